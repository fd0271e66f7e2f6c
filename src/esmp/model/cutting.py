"""Takes time out of a series, and splits its steps.

Power holds at every moment, so it can be cut anywhere. An amount of energy belongs to its whole step, and has to be
shared out among the pieces of that step. The shares always add up to the amount.
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import datetime
from decimal import Decimal
from fractions import Fraction
from functools import reduce
from itertools import islice, pairwise

from esmp.model.curve import EXACT, ZERO, Curve, from_blocks, values_at, zeroed
from esmp.model.periods import as_counted, have_the_same_steps, with_curve
from esmp.model.point_times import step_edges, steps_of
from esmp.model.series import ENERGY_UNITS, Period, Series, periods_in_order
from esmp.model.step_limits import too_many_added_to_a_series, too_many_for_a_period
from esmp.model.time import HOUR, Interval, Resolution, overlap, time_in_both, time_outside, to_tick
from esmp.model.units import rounded_down, size_of
from esmp.support.limits import MAX_DIGITS

_DECIMALS_OF_A_SHARE = 9
"""The decimals, in MWh, of a share that cannot be written exactly."""

_EXTRA_ZERO_STEPS = 100
"""How many more points than were sent a series of zeros may have. The longest day of quarter-hours fits."""


def common_step_length(all_series: Iterable[Series], moments: Iterable[datetime]) -> int | None:
    """The step length, in ticks, that gives all series of energy equal steps, with an edge at each of the moments.

    Series in other units are ignored. The result is None if no step needs splitting, or if splitting would give more
    steps than a reply may list.
    """
    of_energy = [as_counted(series) for series in all_series if series.unit in ENERGY_UNITS]
    periods = [period for series in of_energy for period in series.periods]
    ticks = [tick for tick in map(to_tick, moments) if any(_splits_a_step(series, tick) for series in of_energy)]
    if not ticks and have_the_same_steps(periods):
        return None
    ticks += [to_tick(end) for period in periods for end in period.interval]
    first, last = min(ticks), max(ticks)
    length = math.gcd(*(period.resolution.grain for period in periods), *(tick - first for tick in ticks))
    steps = (last - first) // length
    points_sent = sum(len(period.positions) for period in periods)
    if too_many_for_a_period(steps) or too_many_added_to_a_series(steps - points_sent):
        return None
    return length


def split_steps(series: Series, length: int | None) -> Series:
    """A series of energy split into steps of `length` ticks. Each amount is shared out among its new steps.

    The series is not split if `length` is None, if its unit is not energy, or if `length` does not divide its steps.
    """
    if length is None or series.unit not in ENERGY_UNITS:
        return series
    resolution = Resolution.fixed(length)
    if all(period.resolution == resolution for period in series.periods):
        return series
    series = as_counted(series)
    if any(period.resolution.grain % length for period in series.periods):
        return series
    periods = []
    for period in periods_in_order(series):
        edges = step_edges(period)
        shares: list[Decimal] = []
        for (start, end), amount in zip(pairwise(edges), values_at(series.curve, edges[:-1]), strict=True):
            shares += shares_of(amount, (end - start) // length, series.unit)
        periods.append(Period(period.interval, resolution, range(1, len(shares) + 1), tuple(shares)))
    return replace(series, periods=tuple(periods))


def shares_of(amount: Decimal, count: int, unit: str) -> list[Decimal]:
    """Divides an amount of energy into `count` shares that add up to it exactly.

    The shares are equal if the quotient can be written exactly as a decimal. Otherwise their running total is rounded
    towards zero, to the same precision in MWh whatever the unit. So two sides that agree get the same total up to any
    moment, whatever their units and steps.
    """
    share = Fraction(amount) / count
    equal_share = rounded_down(share, MAX_DIGITS // 2)
    if Fraction(equal_share) == share:
        return [equal_share] * count
    decimals = _decimals_of_a_share(unit)
    totals = [*(rounded_down(share * number, decimals) for number in range(count)), amount]
    return [EXACT.subtract(later, earlier) for earlier, later in pairwise(totals)]


def _decimals_of_a_share(unit: str) -> int:
    """The decimals to which a share is rounded in this unit, so that it is equally precise in every unit."""
    return _DECIMALS_OF_A_SHARE + (size_of(unit) or Decimal(1)).adjusted()


def rejoined(series: Series, original: Series, length: int | None) -> Series:
    """Undoes `split_steps(original, length)`: adds the amounts of `series` up into the original's steps.

    `series` is returned as it is if the original was not split, or if splitting the sums would not give its amounts
    back.
    """
    was_split = split_steps(original, length) is not original
    if length is None or not was_split or series.unit not in ENERGY_UNITS:
        return series
    blocks = []
    for period in periods_in_order(original):
        edges = step_edges(period)
        shares = iter(values_at(series.curve, range(edges[0], edges[-1], length)))
        for start, end in pairwise(edges):
            amount = reduce(EXACT.add, islice(shares, (end - start) // length), ZERO)
            blocks.append((start, end, _without_trailing_zeros(amount)))
    frame = replace(series, periods=original.periods, curve_type=original.curve_type)
    joined = with_curve(frame, from_blocks(blocks, original.curve.grain))
    return joined if split_steps(joined, length).curve == series.curve else series


def _without_trailing_zeros(quantity: Decimal) -> Decimal:
    """The same quantity, without the zeros that adding shares up leaves at the end of its decimals."""
    return EXACT.add(EXACT.normalize(quantity), ZERO)


def curve_without(series: Series, intervals: Sequence[Interval]) -> Curve:
    """The series' curve, with the time of the intervals taken out.

    That time becomes zero. But a step of energy that is cut in part stays whole, and its amount shrinks in proportion.
    """
    if not splits_a_step_of_energy(series, intervals):
        return zeroed(series.curve, intervals)
    remaining_blocks = (
        (to_tick(step.start), to_tick(step.end), _remaining_amount(amount, series.unit, step, intervals))
        for step, amount in steps_of(as_counted(series))
    )
    return from_blocks(remaining_blocks, series.curve.grain)


def splits_a_step_of_energy(series: Series, intervals: Sequence[Interval]) -> bool:
    """Whether the series holds energy, and any of the intervals starts or ends in the middle of one of its steps."""
    if series.unit not in ENERGY_UNITS:
        return False
    return any(_splits_a_step(series, to_tick(moment)) for interval in intervals for moment in interval)


def _splits_a_step(series: Series, tick: int) -> bool:
    """Whether the tick lies in the middle of one of the series' steps, and not on an edge."""
    for period in series.periods:
        is_inside = to_tick(period.interval.start) < tick < to_tick(period.interval.end)
        if is_inside and period.edge(period.steps_until(tick)) != tick:
            return True
    return False


def _remaining_amount(amount: Decimal, unit: str, step: Interval, removed: Sequence[Interval]) -> Decimal:
    """The share of a step's amount of energy that lies outside the removed intervals, rounded towards zero."""
    whole_length = _total_length([step])
    remaining_length = _total_length(time_outside([step], removed))
    if remaining_length == whole_length:
        return amount
    return rounded_down(Fraction(amount) * remaining_length / whole_length, _decimals_of_a_share(unit))


def _total_length(intervals: Sequence[Interval]) -> int:
    """The sum of the intervals' lengths, in ticks."""
    return sum(to_tick(end) - to_tick(start) for start, end in intervals)


def clipped(series: Series, span: Interval) -> Series:
    """The part of the series that lies in the span. If no period reaches into the span, it is a series of zeros.

    Periods are cut at the span's ends, and get finer steps if an end lies inside a step. If a series of energy would
    get too many steps that way, its periods keep their length, and only lose the amounts that lie outside the span.
    """
    intervals = [period.interval for period in series.periods]
    if all(span.start <= start and end <= span.end for start, end in intervals):
        return series
    if not any(overlap(interval, span) for interval in intervals):
        return series_of_zeros(series, span)
    if splits_a_step_of_energy(series, [span]):
        series = split_steps(series, common_step_length([series], span))
    frames = [Period(period.interval, period.resolution) for period in series.periods if overlap(period.interval, span)]
    if not splits_a_step_of_energy(series, [span]):
        frames = [replace(frame, interval=time_in_both([frame.interval], [span])[0]) for frame in frames]
    curve = curve_without(series, time_outside(intervals, [span]))
    return with_curve(replace(series, periods=tuple(frames), zeroed=()), curve)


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
    for resolution in [*(period.resolution for period in series.periods[:1]), Resolution.fixed(HOUR)]:
        frame = Period(span, resolution)
        if frame.divides and frame.steps <= most_steps:
            return resolution
    return Resolution.fixed(max(_total_length([span]), 0))
