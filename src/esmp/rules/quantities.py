"""Rules on the quantities themselves. Their findings name the intervals at fault."""

from collections import defaultdict
from collections.abc import Iterator
from decimal import Decimal
from itertools import repeat
from operator import ne

from esmp.model.curve import EXACT, ZERO, Curve, combine, common_grain, differences, intervals_where, total
from esmp.model.periods import position_faults
from esmp.model.series import TRADES, Series, SeriesKey
from esmp.model.time import Interval, between, merged, to_tick, utc_text
from esmp.rules.book import Finding, Submission, listing, rule, series_rule

_UNSIGNED = ("A01", "A02", "A03", "A04", "A06")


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


@series_rule("A46")
def sign(series: Series, submission: Submission) -> Iterator[Finding]:
    """A quantity is negative in business types A01 to A04 or A06."""
    if series.key.business_type in _UNSIGNED and min(series.curve.values, default=ZERO) < 0:
        text = "Quantities must not be negative. Send the other direction as a series of its own."
        yield Finding("A46", text, intervals=series.curve.where(lambda quantity: quantity < 0))


@series_rule("A42")
def decimals(series: Series, submission: Submission) -> Iterator[Finding]:
    """A quantity has more significant decimals than the profile's `decimals`."""
    allowed = submission.profile.decimals
    if allowed is not None:
        curve = series.curve
        rounded = map(EXACT.quantize, curve.values, repeat(Decimal(f"1E-{allowed}")))
        if too_fine := intervals_where(curve.edges, map(ne, curve.values, rounded)):
            yield Finding("A42", f"Round the quantities to {allowed} decimals.", intervals=too_fine)


@rule("A56")
def netting(submission: Submission) -> Iterator[Finding]:
    """Both directions of one trade are non-zero at once (both series are refused†)."""
    trades: dict[SeriesKey, list[Series]] = defaultdict(list)
    for series in submission.schedule.series:
        if series.key.business_type in TRADES:
            trades[series.key.trade].append(series)
    for key, forward in trades.items():
        backward = trades.get(key.mirror)
        if not backward or backward is forward:
            continue
        opposed = total([combine(Decimal.copy_abs, series.curve) for series in backward])
        for series in forward:
            if both := combine(lambda one, other: one and other, series.curve, opposed).where(bool):
                text = f"Series {backward[0].id} runs the other way at the same time. Send only the net."
                yield Finding("A56", text, series.id, both)


@rule("A57")
def gate(submission: Submission) -> Iterator[Finding]:
    """A quantity changed after the profile's deadline for its interval and business type. A first version
    and a new series are changes from zero."""
    profile, received_at = submission.profile, submission.received_at
    deadlines = [(gate.business_types, gate.open_from(received_at, profile.time_zone)) for gate in profile.gates]
    for series in submission.schedule.series:
        closing = [until for kinds, until in deadlines if not kinds or series.key.business_type in kinds]
        if closing and (late := _changes_before(to_tick(max(closing)), series, submission.earlier(series))):
            text = f"At {utc_text(received_at)} the gate was closed for {listing(late)}. Undo the changes there."
            yield Finding("A57", text, series.id, late)


def _changes_before(open_from: int, series: Series, earlier: Series | None) -> tuple[Interval, ...]:
    before = earlier.curve if earlier else Curve()
    if all(not curve.values or curve.edges[0] >= open_from for curve in (series.curve, before)):
        return ()
    changed = differences(series.curve, before)
    if earlier and earlier.unit != series.unit:
        changed = merged([*series.curve.where(bool), *before.where(bool)])
    # A step that starts too early is closed to its end.
    step = common_grain([series.curve, before]) or 1
    spans = ((to_tick(start), to_tick(end)) for start, end in changed)
    return merged(between(start, min(end, open_from + (start - open_from) % step)) for start, end in spans)
