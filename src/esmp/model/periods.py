"""Lays a curve out as periods again, changing no quantity."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from decimal import Decimal
from itertools import pairwise, repeat

from esmp.errors import DocumentError, refusal
from esmp.model.curve import ZERO, Curve, changes, edges_inside, values_at
from esmp.model.series import ENERGY_UNITS, VARIABLE_BLOCKS, Period, Series, blocks
from esmp.model.time import Interval, Resolution, between, merged, to_tick, uncovered
from esmp.model.units import convertible
from esmp.support.limits import MAX_ADDED_STEPS, MAX_LISTED_STEPS, MAX_STEPS


def with_curve(series: Series, curve: Curve) -> Series:
    """The series with other quantities. It keeps its periods and resolutions wherever they can hold them."""
    if curve.edges == series.grid and series.curve_type != VARIABLE_BLOCKS:
        (period,) = series.periods
        return replace(series, periods=(Period(period.interval, period.resolution, period.positions, curve.values),))
    frames = sorted(series.periods, key=lambda period: period.interval)
    overlap = any(one.interval.end > other.interval.start for one, other in pairwise(frames))
    if overlap or not all(frame.divides and frame.steps <= MAX_STEPS for frame in frames):
        frames = [_frame(span, curve) for span in merged(frame.interval for frame in frames)]
    if not curve.is_zero:
        gaps = uncovered(between(curve.edges[0], curve.edges[-1]), (frame.interval for frame in frames))
        gaps = tuple(gap for gap in gaps if _has_quantity(curve, gap))
        keeps_steps = series.unit in ENERGY_UNITS and series.periods
        frames += [Period(gap, series.periods[0].resolution) if keeps_steps else _frame(gap, curve) for gap in gaps]
    # Points of variable blocks also stay where they were, so that each is raised or lowered as a whole.
    kept = series.curve.edges if series.curve_type == VARIABLE_BLOCKS else None
    periods = (_fill(series, frame, curve, kept) for frame in sorted(frames, key=lambda frame: frame.interval))
    curve_type = series.curve_type if series.is_blocks else None
    return replace(series, periods=tuple(periods) or series.periods, curve_type=curve_type, zeroed=())


def in_one_period(series: Series) -> Series:
    """The series as one period that lists every step, which is all that ESS and a sheet can hold."""
    if series.is_plain:
        return replace(series, curve_type=None)
    check_points(series)
    if len(series.periods) > 1 and not share_a_resolution(series):
        cause = "amounts of energy" if series.unit in ENERGY_UNITS else f"more than {MAX_STEPS} steps"
        raise refusal(f"its periods cannot be joined: they hold {cause}", element=f"series {series.id}")
    span = Interval(min(p.interval.start for p in series.periods), max(p.interval.end for p in series.periods))
    frame = Period(span, series.periods[0].resolution)
    if len({period.resolution for period in series.periods}) > 1 or not frame.divides:
        frame = _frame(span, series.curve)
    return replace(series, curve_type=None, periods=(_fill(series, frame, series.curve, None),))


def share_a_resolution(*series: Series) -> bool:
    """One period could hold any of their quantities unchanged, within the limit on steps."""
    periods = [period for one in series for period in one.periods]
    if series[0].unit in ENERGY_UNITS and periods:
        first = min(periods, key=lambda period: period.interval)
        starts = (to_tick(period.interval.start) for period in periods)
        if any(period.resolution != first.resolution for period in periods) or not _on_grid(starts, first):
            return False
    return _common_steps(periods) <= MAX_STEPS


def check_listing(all_series: Iterable[Series]) -> None:
    """A few variable blocks could become more points than fit in memory, so they are counted first."""
    parts = (part for series in all_series if not series.is_plain for part in in_single_periods(series))
    steps = sum(_listed_steps(part.periods) for part in parts)
    if steps > MAX_LISTED_STEPS:
        raise refusal(f"listing each step would take {steps} points, more than the limit of {MAX_LISTED_STEPS}")


def added_steps(*series: Series) -> int:
    """How many more points than were sent one period would need, to hold any of their quantities."""
    periods = [period for one in series for period in one.periods]
    return _listed_steps(periods) - sum(len(period.positions) for period in periods)


def comparable(all_series: Sequence[Series]) -> bool:
    """Each of them could hold the others' quantities, in a reply of bounded size."""
    if not all(convertible(series.unit, all_series[0].unit) for series in all_series):
        return False
    frames = [series.grid or [(p.interval, p.resolution) for p in series.periods] for series in all_series]
    if frames.count(frames[0] if frames else []) == len(frames):
        return True
    return share_a_resolution(*all_series) and added_steps(*all_series) <= MAX_ADDED_STEPS


def _listed_steps(periods: Sequence[Period]) -> int:
    return periods[0].steps if len(periods) == 1 else _common_steps(periods)


def _common_steps(periods: Sequence[Period]) -> int:
    ends = sorted(to_tick(end) for period in periods for end in period.interval)
    grain = math.gcd(*(period.resolution.grain for period in periods), *(end - ends[0] for end in ends))
    return (ends[-1] - ends[0]) // grain if grain else 0


def in_single_periods(series: Series) -> list[Series]:
    """The series itself, or one series for each period where a single period could not hold them all."""
    if len(series.periods) < 2 or share_a_resolution(series):
        return [series]
    return [replace(series, periods=(period,)) for period in series.periods]


def as_counted(series: Series) -> Series:
    """The series with the quantities that count: it differs if they were zeroed, or a rule let a fault pass."""
    return series if counts_as_sent(series) else with_curve(series, series.curve)


def counts_as_sent(series: Series) -> bool:
    if series.grid:
        return True
    try:
        check_points(series)
    except DocumentError:
        return False
    return not series.zeroed


def steps_of(series: Series) -> Iterator[tuple[Interval, Decimal]]:
    """Each step that has a quantity. Variable blocks are repeated for each step that they span."""
    check_points(series, gaps_allowed=True)
    for period in sorted(series.periods, key=lambda period: period.interval):
        for start, end, quantity in blocks(period, series.curve_type):
            edges = period.moments(period.steps_until(start), period.steps_until(end))
            yield from zip(map(Interval._make, pairwise(edges)), repeat(quantity))


def position_faults(period: Period, curve_type: str | None) -> tuple[list[range], list[int], list[int]]:
    """The positions that are missing, those that are repeated, and those past the end."""
    if period.is_complete:
        return [], [], []
    counts = Counter(period.positions)
    inside = [*sorted(position for position in counts if position <= period.steps), period.steps + 1]
    gaps = [range(before + 1, after) for before, after in pairwise([0, *inside])]
    missing = [gap for gap in (gaps[:1] if curve_type == VARIABLE_BLOCKS else gaps) if gap]
    repeated = sorted(position for position, count in counts.items() if count > 1)
    return missing, repeated, sorted(position for position in counts if position > period.steps)


def check_points(series: Series, *, gaps_allowed: bool = False) -> None:
    """Refuses a series whose points cannot be placed in time without losing or inventing a quantity."""
    where = f"series {series.id}"
    if not series.is_blocks:
        raise refusal(f"curve type {series.curve_type} is not made of blocks", element=where)
    previous_end = None
    for period in sorted(series.periods, key=lambda period: period.interval):
        if not period.divides:
            raise refusal(f"{period.resolution} does not divide the period {period.interval}", element=where)
        _check_steps(series, period)
        missing, repeated, past_end = position_faults(period, series.curve_type)
        if repeated or past_end or (missing and not gaps_allowed):
            position = [*repeated, *past_end, *(gap[0] for gap in missing)][0]
            fault = "repeated" if repeated else "past the period's end" if past_end else "missing"
            raise refusal(f"position {position} is {fault}: correct the document first", element=where)
        if previous_end and period.interval.start < previous_end:
            raise refusal(f"the period {period.interval} overlaps another", element=where)
        previous_end = period.interval.end


def _check_steps(series: Series, period: Period) -> None:
    if period.steps > MAX_STEPS:
        message = f"{period.interval} at {period.resolution} has more than the limit of {MAX_STEPS} steps"
        raise refusal(f"{message}: use a coarser resolution or a shorter period", element=f"series {series.id}")


def _has_quantity(curve: Curve, interval: Interval) -> bool:
    return bool(values_at(curve, [to_tick(interval.start)])[0] or changes(curve, interval))


def _on_grid(ticks: Iterable[int], period: Period) -> bool:
    return all(period.edge(period.steps_until(tick)) == tick for tick in ticks)


def _frame(interval: Interval, curve: Curve, grain: int = 0) -> Period:
    """An empty period at a resolution fine enough for the curve."""
    start, end = map(to_tick, interval)
    needed = math.gcd(grain, end - start, *(tick - start for tick in changes(curve, interval)))
    usual = math.gcd(needed, curve.grain)
    return Period(interval, Resolution.fixed(usual if (end - start) // usual <= MAX_STEPS else needed))


def _fill(series: Series, frame: Period, curve: Curve, kept: Sequence[int] | None) -> Period:
    if not curve.edges and kept is None and frame.steps <= MAX_STEPS:
        return Period(frame.interval, frame.resolution, range(1, frame.steps + 1), (ZERO,) * frame.steps)
    if curve.edges == frame.grid and kept is None:
        return Period(frame.interval, frame.resolution, range(1, frame.steps + 1), curve.values)
    start, breaks = to_tick(frame.interval.start), changes(curve, frame.interval)
    if not _on_grid(breaks, frame):
        frame = _frame(frame.interval, curve, frame.resolution.grain)
    _check_steps(series, frame)
    positions = (
        range(1, frame.steps + 1)
        if kept is None
        else tuple(sorted({frame.steps_until(t) + 1 for t in (start, *breaks, *edges_inside(kept, frame.interval))}))
    )
    quantities = values_at(curve, (frame.edge(position - 1) for position in positions))
    return Period(frame.interval, frame.resolution, positions, quantities)
