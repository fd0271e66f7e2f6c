"""Takes time out of a series. If a step of energy is cut in part, the rest of it keeps its share of the amount."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction

from esmp.model.curve import ZERO, Curve, from_blocks, zeroed
from esmp.model.periods import as_counted, with_curve
from esmp.model.point_times import steps_of
from esmp.model.series import ENERGY_UNITS, Period, Series
from esmp.model.time import HOUR, Interval, Resolution, overlap, time_in_both, time_outside, to_tick
from esmp.model.units import rounded_down

_DECIMALS_OF_A_SHARE = 9

_EXTRA_ZERO_STEPS = 100
"""How many more points than were sent a series of zeros may have. The longest day of quarter-hours fits."""


def curve_without(series: Series, intervals: Sequence[Interval]) -> Curve:
    """The series' curve, with the time of the intervals taken out.

    That time becomes zero. But a step of energy that is cut in part stays whole, and its amount shrinks in proportion.
    """
    if not _splits_a_step_of_energy(series, intervals):
        return zeroed(series.curve, intervals)
    remaining_blocks = (
        (to_tick(step.start), to_tick(step.end), _remaining_amount(amount, step, intervals))
        for step, amount in steps_of(as_counted(series))
    )
    return from_blocks(remaining_blocks, series.curve.grain)


def _splits_a_step_of_energy(series: Series, intervals: Sequence[Interval]) -> bool:
    """Whether the series holds energy, and any of the intervals starts or ends in the middle of one of its steps."""
    if series.unit not in ENERGY_UNITS:
        return False
    ticks = {to_tick(moment) for interval in intervals for moment in interval}
    return any(splits_a_step(series, tick) for tick in ticks)


def splits_a_step(series: Series, tick: int) -> bool:
    """Whether the tick lies in the middle of one of the series' steps, and not on an edge."""
    for period in series.periods:
        is_inside = to_tick(period.interval.start) < tick < to_tick(period.interval.end)
        if is_inside and period.edge(period.steps_until(tick)) != tick:
            return True
    return False


def _remaining_amount(amount: Decimal, step: Interval, removed: Sequence[Interval]) -> Decimal:
    """The share of a step's amount of energy that lies outside the removed intervals, rounded towards zero."""
    whole_length = _total_length([step])
    remaining_length = _total_length(time_outside([step], removed))
    if remaining_length == whole_length:
        return amount
    return rounded_down(Fraction(amount) * remaining_length / whole_length, _DECIMALS_OF_A_SHARE)


def _total_length(intervals: Sequence[Interval]) -> int:
    """The sum of the intervals' lengths, in ticks."""
    return sum(to_tick(end) - to_tick(start) for start, end in intervals)


def clipped(series: Series, span: Interval) -> Series:
    """The part of the series that lies in the span. If no period reaches into the span, it is zero throughout that.

    Periods are cut at the span's ends. If that would split a step of energy, they keep their length instead, and only
    lose the amounts that lie outside the span.
    """
    intervals = [period.interval for period in series.periods]
    if all(span.start <= start and end <= span.end for start, end in intervals):
        return series
    periods = [period for period in series.periods if overlap(period.interval, span)]
    if not periods:
        return series_of_zeros(series, span)
    if _splits_a_step_of_energy(series, [span]):
        frames = tuple(Period(period.interval, period.resolution) for period in periods)
    else:
        frames = tuple(Period(time_in_both([period.interval], [span])[0], period.resolution) for period in periods)
    curve = curve_without(series, time_outside(intervals, [span]))
    return with_curve(replace(series, periods=frames, zeroed=()), curve)


def series_of_zeros(series: Series, span: Interval) -> Series:
    """A series with the same identification, version, key and unit that is zero throughout the span."""
    resolution = _resolution_for_zeros(series, span)
    step_count = max(Period(span, resolution).steps, 1)
    period = Period(span, resolution, range(1, step_count + 1), (ZERO,) * step_count)
    return Series(id=series.id, version=series.version, key=series.key, unit=series.unit, periods=(period,))


def _resolution_for_zeros(series: Series, span: Interval) -> Resolution:
    """The resolution of the series' first period, or else an hour, or else the length of the whole span.

    A resolution is passed over if it does not divide the span, or gives many more steps than the series has points.
    """
    most_steps = _EXTRA_ZERO_STEPS + sum(len(period.positions) for period in series.periods)
    candidates = [Resolution.fixed(HOUR)]
    if series.periods:
        candidates.insert(0, series.periods[0].resolution)
    for resolution in candidates:
        frame = Period(span, resolution)
        if frame.divides and frame.steps <= most_steps:
            return resolution
    return Resolution.fixed(max(_total_length([span]), 0))
