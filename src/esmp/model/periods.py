"""Lays a curve out as periods again, changing no quantity.

A "frame" is a period of which only the interval and the resolution matter. It is filled with points afterwards.
A "break" is a tick at which a step of the frame must start, as where the quantity changes.
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace
from decimal import Decimal
from itertools import pairwise

from esmp.errors import DocumentError, refusal
from esmp.model.curve import ZERO, Curve, edges_inside, ticks_of_change, values_at
from esmp.model.point_times import check_points, check_step_count
from esmp.model.series import ENERGY_UNITS, VARIABLE_BLOCKS, Period, Series, extent_of, periods_in_order
from esmp.model.step_limits import (
    MAX_LISTED_STEPS,
    MAX_STEPS,
    added_steps,
    common_steps,
    steps_when_joined,
    too_many_added_to_a_series,
    too_many_for_a_period,
    too_many_to_list,
)
from esmp.model.time import Interval, Resolution, interval_of_ticks, merged, to_tick, uncovered
from esmp.model.units import convertible


def with_curve(series: Series, curve: Curve) -> Series:
    """The series with the curve's quantities. It keeps its periods and resolutions wherever they can hold them."""
    has_variable_blocks = series.curve_type == VARIABLE_BLOCKS
    if curve.edges == series.grid and not has_variable_blocks:
        (period,) = series.periods
        return replace(series, periods=(Period(period.interval, period.resolution, period.positions, curve.values),))
    frames = _usable_frames(series, curve)
    frames += _frames_for_gaps(series, curve, frames)
    frames.sort(key=lambda frame: frame.interval)
    fill = _filled_with_blocks if has_variable_blocks else _filled_step_by_step
    periods = tuple(fill(series, frame, curve) for frame in frames)
    curve_type = series.curve_type if series.is_blocks else None
    return replace(series, periods=periods or series.periods, curve_type=curve_type, zeroed=())


def _usable_frames(series: Series, curve: Curve) -> list[Period]:
    """The series' own periods as frames or, if any of them is faulty, new frames that cover the same time."""
    periods = periods_in_order(series)
    overlap = any(earlier.interval.end > later.interval.start for earlier, later in pairwise(periods))
    have_valid_steps = all(period.divides and not too_many_for_a_period(period.steps) for period in periods)
    if have_valid_steps and not overlap:
        return periods
    return [_frame_for_curve(interval, curve) for interval in merged(period.interval for period in periods)]


def _frames_for_gaps(series: Series, curve: Curve, frames: Sequence[Period]) -> list[Period]:
    """More frames, for each interval that the given frames do not cover and where the curve is not all zero."""
    if curve.is_zero:
        return []
    extent = interval_of_ticks(curve.edges[0], curve.edges[-1])
    gaps = [gap for gap in uncovered(extent, (frame.interval for frame in frames)) if _has_quantity(curve, gap)]
    if series.unit in ENERGY_UNITS and series.periods:
        # An amount of energy would mean something else in a step of another length.
        return [Period(gap, series.periods[0].resolution) for gap in gaps]
    return [_frame_for_curve(gap, curve) for gap in gaps]


def _has_quantity(curve: Curve, interval: Interval) -> bool:
    """Whether the curve is other than zero anywhere in the interval."""
    return any(values_at(curve, [to_tick(interval.start), *edges_inside(curve.edges, interval)]))


def in_one_period(series: Series) -> Series:
    """The series as one period that lists every step, which is all that ESS and a sheet can hold.

    The time between its periods becomes zero. The series must have a period.
    """
    frame = joined_frame(series, ticks_of_change(series.curve, extent_of(series)))
    period = _filled_step_by_step(series, frame, series.curve)
    return replace(series, curve_type=None, periods=(period,))


def joined_frame(series: Series, breaks: Sequence[int]) -> Period:
    """One frame that spans all the series' periods, with the edge of a step at each of the breaks.

    Refuses a series whose points are faulty, or whose periods no single resolution can hold.
    """
    check_points(series)
    if len(series.periods) > 1 and not share_a_resolution(series):
        cause = "amounts of energy" if series.unit in ENERGY_UNITS else f"more than {MAX_STEPS} steps"
        raise refusal(f"its periods cannot be joined: they hold {cause}", element=f"series {series.id}")
    frame = Period(extent_of(series), series.periods[0].resolution)
    resolutions = {period.resolution for period in series.periods}
    if len(resolutions) > 1 or not frame.divides:
        frame = _frame_with_breaks(frame.interval, breaks, series.curve.grain)
    return _fine_enough(series, frame, breaks, series.curve.grain)


def in_single_periods(series: Series) -> list[Series]:
    """A list of just the series or, if its periods cannot be joined into one, of one series for each period."""
    if len(series.periods) < 2 or share_a_resolution(series):
        return [series]
    return [replace(series, periods=(period,)) for period in series.periods]


def share_a_resolution(*all_series: Series) -> bool:
    """Whether one period could hold the quantities of any of the series unchanged, within the limit on steps.

    Power can be repeated in finer steps. Energy cannot, so its periods must have the same steps to begin with.
    """
    periods = [period for series in all_series for period in series.periods]
    is_energy = all_series[0].unit in ENERGY_UNITS
    if is_energy and not have_the_same_steps(periods):
        return False
    return not too_many_for_a_period(common_steps(periods))


def have_the_same_steps(periods: Sequence[Period]) -> bool:
    """Whether the periods have one resolution, and each starts a whole number of steps after the earliest."""
    if not periods:
        return True
    earliest = min(periods, key=lambda period: period.interval)
    if any(period.resolution != earliest.resolution for period in periods):
        return False
    return _are_step_edges((to_tick(period.interval.start) for period in periods), earliest)


def comparable(all_series: Sequence[Series]) -> bool:
    """Whether the series can be compared and added up: their units convert, and their steps fit together.

    Steps fit if they are the same in all series. Otherwise the series must be split to a resolution that they share,
    and that must not add more steps than the limit allows.
    """
    if not all(convertible(series.unit, all_series[0].unit) for series in all_series):
        return False
    layouts = [_step_layout(series) for series in all_series]
    if all(layout == layouts[0] for layout in layouts):
        return True
    return share_a_resolution(*all_series) and not too_many_added_to_a_series(added_steps(*all_series))


def _step_layout(series: Series) -> object:
    """A value that two series share only if their periods have the same intervals and steps."""
    return series.grid or [(period.interval, period.resolution) for period in series.periods]


def check_listing(all_series: Iterable[Series]) -> None:
    """Refuses the series if writing a point for each of their steps would exceed the limit for one document.

    A few variable blocks could become more points than fit in memory, so they are counted first.
    """
    steps = 0
    for series in all_series:
        if not series.is_plain:
            steps += sum(steps_when_joined(part.periods) for part in in_single_periods(series))
    if too_many_to_list(steps):
        raise refusal(f"listing each step would take {steps} points, more than the limit of {MAX_LISTED_STEPS}")


def as_counted(series: Series) -> Series:
    """Returns the series with points that state the quantities in force.

    Usually they already do. If the operator has set some of them to zero, or they have a fault that the rules let pass,
    the points are made anew from the series' curve.
    """
    return series if counts_as_sent(series) else with_curve(series, series.curve)


def as_repeated_in_replies(series: Series) -> Series:
    """The series as replies repeat it: with the quantities that count, and without the sender's own reasons."""
    series = as_counted(series)
    has_reasons = series.reasons or any(period.reasons for period in series.periods)
    if not has_reasons:
        return series
    periods = tuple(replace(period, reasons={}) for period in series.periods)
    return replace(series, periods=periods, reasons=())


def counts_as_sent(series: Series) -> bool:
    """Whether the series' points state exactly the quantities that are in force.

    They do not if the operator zeroed some of them, or if they have a fault that the rules let pass.
    """
    if series.grid:
        return True
    try:
        check_points(series)
    except DocumentError:
        return False
    return not series.zeroed


def _are_step_edges(ticks: Iterable[int], period: Period) -> bool:
    """Whether each tick lies a whole number of steps after the period's start."""
    return all(period.edge(period.steps_until(tick)) == tick for tick in ticks)


def _frame_for_curve(interval: Interval, curve: Curve) -> Period:
    """A frame for the interval in which the curve changes only at the edges of steps."""
    return _frame_with_breaks(interval, ticks_of_change(curve, interval), curve.grain)


def _frame_with_breaks(interval: Interval, breaks: Iterable[int], preferred_length: int) -> Period:
    """A frame of equal steps for the interval, in which a step starts at each of the ticks in `breaks`.

    The steps also divide `preferred_length`, unless that would make too many of them.
    """
    start, end = map(to_tick, interval)
    longest_step = math.gcd(end - start, *(tick - start for tick in breaks))
    preferred_step = math.gcd(longest_step, preferred_length)
    if too_many_for_a_period((end - start) // preferred_step):
        return Period(interval, Resolution.fixed(longest_step))
    return Period(interval, Resolution.fixed(preferred_step))


def _fine_enough(series: Series, frame: Period, breaks: Sequence[int], preferred_length: int) -> Period:
    """The frame, with shorter steps if any of the ticks in `breaks` lies inside a step.

    Refuses the series if the frame then has too many steps.
    """
    if not _are_step_edges(breaks, frame):
        # An extra break one grain after the start makes the new steps divide the old ones, so no old edge is lost.
        old_edge = to_tick(frame.interval.start) + frame.resolution.grain
        frame = _frame_with_breaks(frame.interval, [old_edge, *breaks], preferred_length)
    check_step_count(frame, f"series {series.id}")
    return frame


def _filled_step_by_step(series: Series, frame: Period, curve: Curve) -> Period:
    """The frame as a period of the series, with one point for each step that holds the curve's quantity there."""
    if curve.edges == frame.grid:
        quantities = curve.values
    else:
        frame = _fine_enough(series, frame, ticks_of_change(curve, frame.interval), curve.grain)
        quantities = _quantity_of_each_step(frame, curve)
    return Period(frame.interval, frame.resolution, range(1, frame.steps + 1), quantities)


def _quantity_of_each_step(frame: Period, curve: Curve) -> Sequence[Decimal]:
    if not curve.edges:
        return (ZERO,) * frame.steps
    return values_at(curve, map(frame.edge, range(frame.steps)))


def _filled_with_blocks(series: Series, frame: Period, curve: Curve) -> Period:
    """The frame as a period of variable blocks, with a point at its start and wherever the curve changes.

    The series' own points also stay where they were, so that each of its blocks is raised or lowered as a whole.
    """
    breaks = ticks_of_change(curve, frame.interval)
    frame = _fine_enough(series, frame, breaks, curve.grain)
    old_starts = edges_inside(series.curve.edges, frame.interval)
    block_starts = [to_tick(frame.interval.start), *breaks, *old_starts]
    positions = tuple(sorted({frame.steps_until(tick) + 1 for tick in block_starts}))
    quantities = values_at(curve, (frame.edge(position - 1) for position in positions))
    return Period(frame.interval, frame.resolution, positions, quantities)
