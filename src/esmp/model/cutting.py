"""Takes time out of a series. Of energy, a step that is cut in part keeps its share of the amount."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction

from esmp.model.curve import ZERO, Curve, from_blocks, zeroed
from esmp.model.periods import as_counted, with_curve
from esmp.model.point_times import steps_of
from esmp.model.series import ENERGY_UNITS, Period, Series
from esmp.model.time import HOUR, Interval, Resolution, outside, overlap, shared, to_tick
from esmp.model.units import rounded_down

_FINEST_SHARE = 9
_USUAL_STEPS = 100


def curve_without(series: Series, intervals: Sequence[Interval]) -> Curve:
    edges = {to_tick(edge) for interval in intervals for edge in interval}
    if series.unit not in ENERGY_UNITS or not any(splits_a_step(series, edge) for edge in edges):
        return zeroed(series.curve, intervals)
    steps = steps_of(as_counted(series))
    kept = ((to_tick(step.start), to_tick(step.end), _rest(amount, step, intervals)) for step, amount in steps)
    return from_blocks(kept, series.curve.grain)


def _rest(amount: Decimal, step: Interval, intervals: Sequence[Interval]) -> Decimal:
    left, whole = _length(outside([step], intervals)), _length([step])
    return amount if left == whole else rounded_down(Fraction(amount) * left / whole, _FINEST_SHARE)


def _length(intervals: Sequence[Interval]) -> int:
    return sum(to_tick(end) - to_tick(start) for start, end in intervals)


def splits_a_step(series: Series, tick: int) -> bool:
    around = (p for p in series.periods if to_tick(p.interval.start) < tick < to_tick(p.interval.end))
    return any(period.edge(period.steps_until(tick)) != tick for period in around)


def clipped(series: Series, span: Interval) -> Series:
    """The series with periods that end at the span's ends. If none lies in it, it has zeros there."""
    if all(span.start <= period.interval.start and period.interval.end <= span.end for period in series.periods):
        return series
    inside = [period for period in series.periods if overlap(period.interval, span)]
    if not inside:
        return zeros(series, span)
    frames = tuple(Period(shared([period.interval], [span])[0], period.resolution) for period in inside)
    if series.unit in ENERGY_UNITS and any(splits_a_step(series, to_tick(edge)) for edge in span):
        frames = tuple(Period(period.interval, period.resolution) for period in inside)
    rest = outside((period.interval for period in series.periods), [span])
    return with_curve(replace(series, periods=frames, zeroed=()), curve_without(series, rest))


def zeros(series: Series, span: Interval) -> Series:
    """Zero throughout the span, in the series' own steps if they fit and are not many more than it sent."""
    most = _USUAL_STEPS + sum(len(period.positions) for period in series.periods)
    choices = [period.resolution for period in series.periods[:1]] + [Resolution.fixed(HOUR)]
    frames = (Period(span, resolution) for resolution in choices)
    whole = Period(span, Resolution.fixed(max(_length([span]), 0)))
    frame = next((frame for frame in frames if frame.divides and frame.steps <= most), whole)
    count = max(frame.steps, 1)
    period = Period(span, frame.resolution, range(1, count + 1), (ZERO,) * count)
    return Series(id=series.id, version=series.version, key=series.key, unit=series.unit, periods=(period,))
