"""Places a period's points in time, whatever they hold.

This is for a recipient, who cannot correct the document: a last step is cut at the period's end, and a gap stays a gap.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property
from itertools import count, pairwise

from esmp.errors import refusal
from esmp.model.series import FIXED_BLOCKS, VARIABLE_BLOCKS, Period
from esmp.model.time import from_tick
from esmp.support.limits import MAX_STEPS

USE_BLOCKS = "records(blocks=True), or convert --long --blocks, gives one row for each point"


@dataclass(frozen=True)
class PointTimes:
    """Each point is named by its index in the period's `positions`."""

    period: Period
    curve_type: str | None

    @property
    def is_instants(self) -> bool:
        """Points and breakpoints say nothing of the time between them, so each ends as it starts."""
        return self.curve_type not in (None, FIXED_BLOCKS, VARIABLE_BLOCKS)

    @cached_property
    def strays(self) -> list[int]:
        """The points that lie outside the period."""
        if self.period.is_complete:
            return []
        places = range(1, self._last_position + 1)
        return [index for index, position in enumerate(self.period.positions) if position not in places]

    @property
    def has_repeats(self) -> bool:
        return not self.period.is_complete and len(set(self.period.positions)) < len(self.period.positions)

    def blocks(self) -> Iterator[tuple[int, datetime, datetime]]:
        """Each point once, with its start and end, in order of time. Strays are left out."""
        if self._is_regular:
            return self._regular_steps()
        return ((index, self._edge(first), self._edge(last)) for index, first, last in self._spans)

    def steps(self) -> Iterable[tuple[int, datetime, datetime]]:
        """As `blocks`, but a variable block is repeated for each step that it spans."""
        if self._is_regular or self.curve_type != VARIABLE_BLOCKS:
            return self.blocks()
        return (
            (index, start, end)
            for index, first, last in self._spans
            for start, end in pairwise(self.period.moments(first, last))
        )

    def count_steps(self, where: str) -> int:
        """How many `steps` gives. Refuses a period that cannot be listed so."""
        period = self.period
        if self.strays:
            fault = f"position {period.positions[self.strays[0]]} lies outside {period.interval} at {period.resolution}"
            raise refusal(f"{fault}: {USE_BLOCKS}", element=where)
        if self._is_regular or self.curve_type != VARIABLE_BLOCKS:
            return len(period.positions)
        if period.steps > MAX_STEPS:
            fault = f"{period.interval} at {period.resolution} has more than the limit of {MAX_STEPS} steps"
            raise refusal(f"{fault}: {USE_BLOCKS}", element=where)
        return sum(last - first for _, first, last in self._spans)

    @cached_property
    def _last_position(self) -> int:
        period = self.period
        if not period.resolution.is_positive:
            # A lone point needs no resolution: it stands for the whole period.
            return int(len(period.positions) == 1 and (self.is_instants or not period.interval.is_empty))
        reaches_the_end = period.divides or period.interval.start == period.interval.end
        return period.steps + (self.is_instants and reaches_the_end)

    @cached_property
    def _spans(self) -> list[tuple[int, int, int]]:
        """Each point, with the number of steps before its start and before its end."""
        positions, strays = self.period.positions, set(self.strays)
        inside = sorted((position, index) for index, position in enumerate(positions) if index not in strays)
        if self.curve_type == VARIABLE_BLOCKS:
            following = dict(pairwise([*(position for position, _ in inside), self._last_position + 1]))
            return [(index, position - 1, following[position] - 1) for position, index in inside]
        length = 0 if self.is_instants else 1
        return [(index, position - 1, position - 1 + length) for position, index in inside]

    def _edge(self, steps: int) -> datetime:
        is_inside = steps < max(self.period.steps, 1)
        return from_tick(self.period.edge(steps)) if is_inside else self.period.interval.end

    @cached_property
    def _is_regular(self) -> bool:
        return self.period.is_complete and not self.period.resolution.follows_calendar and not self.is_instants

    def _regular_steps(self) -> Iterator[tuple[int, datetime, datetime]]:
        edges = list(self.period.moments(0, self.period.steps))
        return zip(count(), edges, edges[1:], strict=False)
