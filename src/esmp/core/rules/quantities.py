"""Rules on the quantities themselves. Their findings name the intervals at fault."""

import re
from collections import defaultdict
from collections.abc import Iterator
from decimal import Decimal
from itertools import repeat
from operator import ne

from esmp.core.capacity import Use, holders
from esmp.core.rules.book import Finding, Submission, context_of, listing, rule, series_rule
from esmp.core.rules.guards import fits_a_reply
from esmp.model.curve import EXACT, combine, differences, intervals_where, spelled, total
from esmp.model.periods import position_faults
from esmp.model.series import CONSUMPTION, EXTERNAL_TRADES, PRODUCTION, Series, SeriesKey
from esmp.model.time import between, shared

_UNSIGNED = (*PRODUCTION, *CONSUMPTION, "A02", *EXTERNAL_TRADES)


@series_rule("A49")
def positions(series: Series, submission: Submission) -> Iterator[Finding]:
    """A position is missing, repeated or past the end of its period. Curve type A03 needs position 1 only."""
    for period in series.periods:
        if not period.divides or not series.is_blocks:
            continue
        missing, repeated, past_end = position_faults(period, series.curve_type)
        if missing:
            named = listing(gap[0] if gap[0] == gap[-1] else f"{gap[0]} to {gap[-1]}" for gap in missing)
            spans = [between(period.edge(gap[0] - 1), period.edge(gap[-1])) for gap in missing]
            yield Finding("A49", f"Positions are missing: {named}. Give each a quantity.", intervals=spans)
        if repeated:
            spans = [between(period.edge(n - 1), period.edge(n)) for n in repeated if n <= period.steps]
            yield Finding("A49", f"Positions are repeated: {listing(repeated)}. Give each once.", intervals=spans)
        if past_end:
            yield Finding("A49", f"The period has {period.steps} steps. Remove positions {listing(past_end)}.")


@series_rule("A46", mended_by_zero=True)
def sign(series: Series, submission: Submission) -> Iterator[Finding]:
    """A quantity is negative in business types A01 to A04, A06, A93 or A94."""
    has_a_minus = series.key.business_type in _UNSIGNED and "-" in spelled(series.curve.values)
    if has_a_minus and (negative := series.curve.where(lambda quantity: quantity < 0)):
        text = "Quantities must not be negative. Send the other direction as a series of its own."
        yield Finding("A46", text, intervals=negative)


@series_rule("A42", mended_by_zero=True)
def decimals(series: Series, submission: Submission) -> Iterator[Finding]:
    """A quantity has more significant decimals than the profile's `precisions` or `decimals` allow."""
    allowed, curve = submission.profile.decimals_for(submission.schedule, series), series.curve
    if allowed is not None and re.search(rf"\.[0-9]{{{allowed + 1}}}", spelled(curve.values)):
        rounded = map(EXACT.quantize, curve.values, repeat(Decimal(f"1E-{allowed}")))
        if too_fine := intervals_where(curve.edges, map(ne, curve.values, rounded)):
            yield Finding("A42", f"Round the quantities to {allowed} decimals.", intervals=too_fine)


@rule("A56", mended_by_zero=True)
def netting(submission: Submission) -> Iterator[Finding]:
    """Both directions of one trade are non-zero at once (both series are refused†)."""
    trades = [series for series in submission.schedule.series if submission.profile.is_trade(series.key)]
    ways = {(series.key.in_party, series.key.out_party) for series in trades}
    two_way: dict[SeriesKey, list[Series]] = defaultdict(list)
    for series in trades:
        if (series.key.out_party, series.key.in_party) in ways:
            two_way[series.key.trade].append(series)
    for key, forward in two_way.items():
        backward = two_way.get(key.mirror)
        if not backward or backward is forward:
            continue
        opposed = total([combine(Decimal.copy_abs, series.curve) for series in backward]).where(bool)
        for series in forward:
            if both := shared(series.curve.where(bool), opposed):
                text = f"Series {backward[0].id} runs the other way at the same time. Send only the net."
                yield Finding("A56", text, series.id, both)


@rule("A27", "warn", user_may_override=True)
def capacity(submission: Submission) -> Iterator[Finding]:
    """A trade with explicit capacity (A03) exceeds its right, on a border for which rights are given."""
    schedule, rights = submission.schedule, context_of(submission).capacity
    uses = [
        Use(series, holders(series.key, schedule.party), submission.profile.decimals_for(schedule, series))
        for series in schedule.series
        if rights.checks(series.key) and fits_a_reply(series)
    ]
    for (series, _, _), allowed in zip(uses, rights.allowed(uses), strict=True):
        if over := differences(series.curve, allowed):
            text = f"It exceeds the capacity right of agreement {series.key.agreement} in {listing(over)}. Lower it."
            yield Finding("A27", text, series.id, over)
