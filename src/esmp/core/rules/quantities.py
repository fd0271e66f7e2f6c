"""Rules on the quantities themselves. Their findings name the intervals at fault."""

import re
from collections import defaultdict
from collections.abc import Iterator
from decimal import Decimal
from itertools import repeat
from operator import ne

from esmp.core.capacity import CapacityUse, possible_holders
from esmp.core.rules.book import Finding, Submission, context_of, listing, rule, series_rule
from esmp.core.rules.changes import changes_in, in_force_for, refuses, unchangeable_time
from esmp.model.curve import EXACT, Curve, differences, intervals_where, join_quantities
from esmp.model.series import NEVER_NEGATIVE, Series, SeriesKey
from esmp.model.step_limits import fits_a_reply
from esmp.model.time import Interval, merged, time_in_both, time_outside


@series_rule("A46", mended_by_zero=True)
def sign(series: Series, submission: Submission) -> Iterator[Finding]:
    """A quantity is negative in business types A01 to A04, A06, A93 or A94."""
    if series.key.business_type not in NEVER_NEGATIVE:
        return
    # Searching the text is much quicker than comparing each quantity, and is enough in the usual case.
    if "-" not in join_quantities(series.curve.values):
        return
    if negative := series.curve.where(lambda quantity: quantity < 0):
        text = "Quantities must not be negative. Send the other direction as a series of its own."
        yield Finding("A46", text, intervals=negative)


@series_rule("A42", mended_by_zero=True)
def decimals(series: Series, submission: Submission) -> Iterator[Finding]:
    """A quantity has more significant decimals than the profile's `precisions` or `decimals` allow."""
    allowed = submission.profile.decimals_for(submission.schedule, series)
    if allowed is None:
        return
    if too_precise := _where_more_decimals(series.curve, allowed):
        yield Finding("A42", f"Round the quantities to {allowed} decimals.", intervals=too_precise)


def _where_more_decimals(curve: Curve, allowed: int) -> tuple[Interval, ...]:
    """The intervals whose quantity has more than the allowed number of decimals. Trailing zeros do not count."""
    # Searching the text is much quicker than rounding each quantity, and is enough in the usual case.
    one_decimal_too_many = rf"\.[0-9]{{{allowed + 1}}}"
    if not re.search(one_decimal_too_many, join_quantities(curve.values)):
        return ()
    rounded = map(EXACT.quantize, curve.values, repeat(Decimal(f"1E-{allowed}")))
    is_changed_by_rounding = map(ne, curve.values, rounded)
    return intervals_where(curve.edges, is_changed_by_rounding)


@rule("A56", mended_by_zero=True)
def netting(submission: Submission) -> Iterator[Finding]:
    """Both directions of one trade are non-zero at once (both series are refused†)."""
    series_by_trade = _trades_that_may_be_opposed(submission)
    # Each direction has its own turn in this loop, so both get their findings.
    for key, forward in series_by_trade.items():
        backward = series_by_trade.get(key.mirror)
        if backward is None or backward is forward:
            continue
        backward_time = merged(interval for series in backward for interval in series.curve.where(bool))
        for series in forward:
            both_ways = time_in_both(series.curve.where(bool), backward_time)
            if both_ways and refuses("netting", submission.profile):
                # The other direction may have longer steps. Where those have closed, the sender cannot send the net.
                changed = changes_in(series, in_force_for(series, submission))
                both_ways = time_outside(both_ways, time_outside(unchangeable_time(backward, submission), changed))
            if both_ways:
                text = f"Series {backward[0].id} runs the other way at the same time. Send only the net."
                yield Finding("A56", text, series.id, both_ways)


def _trades_that_may_be_opposed(submission: Submission) -> dict[SeriesKey, list[Series]]:
    """The schedule's series by trade, but only for parties between which it has trades in both directions.

    Comparing just the parties is a quick way to leave out most series.
    """
    trades = [series for series in submission.schedule.series if submission.profile.is_trade(series.key)]
    buyers_and_sellers = {(series.key.in_party, series.key.out_party) for series in trades}
    series_by_trade: dict[SeriesKey, list[Series]] = defaultdict(list)
    for series in trades:
        if (series.key.out_party, series.key.in_party) in buyers_and_sellers:
            series_by_trade[series.key.trade].append(series)
    return series_by_trade


@rule("A27", "warn", user_may_override=True)
def capacity(submission: Submission) -> Iterator[Finding]:
    """A trade with explicit capacity (A03) exceeds its right, on a border for which rights are given."""
    schedule, rights = submission.schedule, context_of(submission).capacity
    uses = []
    for series in schedule.series:
        # A series with too many steps for a reply is too costly to check, and is refused anyway.
        if rights.checks(series.key) and fits_a_reply(series):
            holders = possible_holders(series.key, schedule.party)
            uses.append(CapacityUse(series, holders, submission.profile.decimals_for(schedule, series)))
    for use, allowed in zip(uses, rights.allowed(uses), strict=True):
        series = use.series
        if excess := differences(series.curve, allowed):
            text = f"It exceeds the capacity right of agreement {series.key.agreement} in {listing(excess)}. Lower it."
            yield Finding("A27", text, series.id, excess)
