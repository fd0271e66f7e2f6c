"""Works out the start and end time of each point in a period, and finds the points that have none.

`PointTimes` takes any period as it is, because a recipient cannot correct the document: a last partial step is cut at
the period's end, and a missing position is left out. `steps_of` is for a series that must be free of such faults.
"""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import datetime, tzinfo
from decimal import Decimal
from functools import cached_property, lru_cache
from itertools import count, pairwise
from typing import NamedTuple

from esmp.errors import refusal
from esmp.model.series import BLOCK_TYPES, VARIABLE_BLOCKS, Period, Series, periods_in_order, point_spans
from esmp.model.step_limits import MAX_STEPS, too_many_for_a_period
from esmp.model.time import Interval, Resolution, from_tick, to_tick

USE_BLOCKS = "records(blocks=True), or convert --long --blocks, gives one row for each point"
"""The advice for a recipient whose document cannot be listed step by step."""


@dataclass(frozen=True)
class PointTimes:
    """The times of one period's points. Each point is named by its index in the period's `positions`."""

    period: Period
    curve_type: str | None

    @property
    def is_instants(self) -> bool:
        """Whether each point holds for one moment only. Such a curve type says nothing of the time between points."""
        return self.curve_type not in BLOCK_TYPES

    @cached_property
    def strays(self) -> list[int]:
        """The indices of the points whose position lies outside the period."""
        if self.period.is_complete:
            return []
        valid_positions = range(1, self._last_position + 1)
        return [index for index, position in enumerate(self.period.positions) if position not in valid_positions]

    @property
    def has_repeats(self) -> bool:
        """Whether two points have the same position."""
        return bool(position_faults(self.period, self.curve_type).repeated)

    def blocks(self) -> Iterator[tuple[int, datetime, datetime]]:
        """Each point once, as (index, start, end), in order of time. Points outside the period are left out."""
        if self._is_regular:
            edges = list(self.period.moments(0, self.period.steps))
            return zip(count(), edges, edges[1:], strict=False)
        return ((index, self._time_after(first), self._time_after(last)) for index, first, last in self._spans)

    def steps(self) -> Iterable[tuple[int, datetime, datetime]]:
        """The same as `blocks`, except that a variable block is repeated for each step that it spans."""
        if not self._may_span_steps:
            return self.blocks()
        return (
            (index, start, end)
            for index, first, last in self._spans
            for start, end in pairwise(self.period.moments(first, last))
        )

    def count_steps(self, where: str) -> int:
        """How many items `steps` gives. Refuses a period with a point outside it, or with too many steps to list."""
        period = self.period
        if self.strays:
            position = period.positions[self.strays[0]]
            fault = f"position {position} lies outside {period.interval} at {period.resolution}"
            raise refusal(f"{fault}: {USE_BLOCKS}", element=where)
        if not self._may_span_steps:
            return len(period.positions)
        check_step_count(period, where, advice=USE_BLOCKS)
        return sum(last - first for _, first, last in self._spans)

    @cached_property
    def _is_regular(self) -> bool:
        """Whether this is the usual period, which is quick to handle: one block for each of its equally long steps."""
        has_equal_steps = not self.period.resolution.follows_calendar
        return self.period.is_complete and has_equal_steps and not self.is_instants

    @property
    def _may_span_steps(self) -> bool:
        """Whether one point may stand for several steps."""
        return self.curve_type == VARIABLE_BLOCKS and not self._is_regular

    @cached_property
    def _last_position(self) -> int:
        """The highest position that lies inside the period, or 0 if none does."""
        period = self.period
        if not period.resolution.is_positive:
            # A lone point needs no resolution: it stands for the whole period.
            has_room = self.is_instants or not period.interval.is_empty
            return 1 if has_room and len(period.positions) == 1 else 0
        ends_on_an_edge = period.divides or period.interval.start == period.interval.end
        if self.is_instants and ends_on_an_edge:
            # One more instant may lie at the very end of the period.
            return period.steps + 1
        return period.steps

    @cached_property
    def _spans(self) -> list[tuple[int, int, int]]:
        """Each point inside the period as (index, steps before its start, steps before its end)."""
        spans = point_spans(self.period.positions, self.curve_type, self._last_position)
        if self.is_instants:
            return [(index, first, first) for index, first, _ in spans]
        return spans

    def _time_after(self, steps: int) -> datetime:
        """The time that lies so many steps after the period's start, but not past the period's end."""
        is_inside = steps < max(self.period.steps, 1)
        return from_tick(self.period.edge(steps)) if is_inside else self.period.interval.end


def steps_of(series: Series) -> Iterator[tuple[Interval, Decimal]]:
    """Each step that has a quantity, in order of time. A variable block is repeated for each step that it spans.

    Refuses a series with any fault that `check_points` finds, except for missing positions.
    """
    check_points(series, gaps_allowed=True)
    for start, end, quantity in unchecked_steps_of(series):
        yield Interval(start, end), quantity


def unchecked_steps_of(series: Series) -> Iterator[tuple[datetime, datetime, Decimal]]:
    """Each step that has a quantity as (start, end, quantity), period by period in order of time.

    Nothing is refused, so the caller must first have checked for faults, and that the steps are not too many.
    """
    for period in periods_in_order(series):
        quantities = tuple(period.quantities)
        for index, start, end in PointTimes(period, series.curve_type).steps():
            yield start, end, quantities[index]


def step_edges(period: Period) -> tuple[int, ...]:
    """The ticks at which the period's steps start, and then the tick at which the last step ends."""
    return _step_edges(period.interval, period.resolution, period.resolution.zone)


@lru_cache(maxsize=64)
def _step_edges(interval: Interval, resolution: Resolution, _zone: tzinfo) -> tuple[int, ...]:
    """Works out `step_edges` once for all periods with the same steps.

    `_zone` is only a key for the cache. Two resolutions in different zones compare equal, although their days differ.
    """
    period = Period(interval, resolution)
    end = to_tick(interval.end)
    return tuple(min(period.edge(steps), end) for steps in range(period.steps + 1))


class PositionFaults(NamedTuple):
    """What is wrong with the positions of one period. Each list is in ascending order."""

    missing: list[range]
    repeated: list[int]
    past_end: list[int]


def position_faults(period: Period, curve_type: str | None) -> PositionFaults:
    """The runs of positions that are missing, the positions that are repeated, and those past the period's end."""
    if period.is_complete:
        return PositionFaults([], [], [])
    occurrences = Counter(period.positions)
    inside = sorted(position for position in occurrences if position <= period.steps)
    gaps = [range(before + 1, after) for before, after in pairwise([0, *inside, period.steps + 1])]
    if curve_type == VARIABLE_BLOCKS:
        # Each block lasts until the next, so only the steps before the first point can be missing.
        gaps = gaps[:1]
    return PositionFaults(
        missing=[gap for gap in gaps if gap],
        repeated=sorted(position for position, times in occurrences.items() if times > 1),
        past_end=sorted(position for position in occurrences if position > period.steps),
    )


def check_points(series: Series, *, gaps_allowed: bool = False) -> None:
    """Refuses a series whose points cannot be given times without losing or inventing a quantity.

    With `gaps_allowed`, a missing position is no fault.
    """
    where = f"series {series.id}"
    if not series.is_blocks:
        raise refusal(f"curve type {series.curve_type} is not made of blocks", element=where)
    previous_end = None
    for period in periods_in_order(series):
        if not period.divides:
            raise refusal(f"{period.resolution} does not divide the period {period.interval}", element=where)
        check_step_count(period, where)
        if fault := _first_position_fault(period, series.curve_type, gaps_allowed=gaps_allowed):
            raise refusal(f"{fault}: correct the document first", element=where)
        if previous_end and period.interval.start < previous_end:
            raise refusal(f"the period {period.interval} overlaps another", element=where)
        previous_end = period.interval.end


def _first_position_fault(period: Period, curve_type: str | None, *, gaps_allowed: bool) -> str | None:
    """Describes one fault in the period's positions, or gives None if there is none."""
    if period.is_complete:
        return None
    lowest = min(period.positions, default=1)
    if lowest < 1:
        return f"position {lowest} is before the period's start"
    faults = position_faults(period, curve_type)
    if faults.repeated:
        return f"position {faults.repeated[0]} is repeated"
    if faults.past_end:
        return f"position {faults.past_end[0]} is past the period's end"
    if faults.missing and not gaps_allowed:
        return f"position {faults.missing[0].start} is missing"
    return None


def check_step_count(period: Period, where: str, advice: str = "use a coarser resolution or a shorter period") -> None:
    """Refuses a period with more steps than the highest position that the XML formats allow."""
    if too_many_for_a_period(period.steps):
        fault = f"{period.interval} at {period.resolution} has more than the limit of {MAX_STEPS} steps"
        raise refusal(f"{fault}: {advice}", element=where)
