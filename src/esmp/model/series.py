"""A series: what it is about (its key), and its periods as they were sent.

A period is divided into steps. A point gives the quantity of the step that its position names, counted from 1.
Times are given in ticks, which `esmp.model.time` defines.
"""

import math
from bisect import bisect_left
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta
from decimal import Decimal
from functools import cached_property, lru_cache
from itertools import accumulate, pairwise, repeat
from typing import NamedTuple, Self

from esmp.model.curve import EXACT, Curve, from_blocks, zeroed
from esmp.model.time import HOUR, Interval, Resolution, from_tick, to_tick

# Business types
PRODUCTION = ("A01", "A93", "A94")
CONSUMPTION = ("A04",)
INTERNAL_TRADES = ("A02", "A08")
EXTERNAL_TRADES = ("A03", "A06")
TRADES = (*INTERNAL_TRADES, *EXTERNAL_TRADES, "A30", "B03", "C10")
SIGNED_TRADE = "A08"
SIGNED_PRODUCTION = "A07"
EXPLICIT_CAPACITY = "A03"
NEVER_NEGATIVE = (*PRODUCTION, *CONSUMPTION, "A02", *EXTERNAL_TRADES)
"""The business types that are not signed. Each direction is a series of its own."""

# Curve types
FIXED_BLOCKS = "A01"
"""Each point holds for one step."""
VARIABLE_BLOCKS = "A03"
"""Each point holds until the next point, or until the period's end."""
BLOCK_TYPES = (None, FIXED_BLOCKS, VARIABLE_BLOCKS)
"""The curve types whose points hold for some time. A series without a curve type has fixed blocks."""

ENERGY_UNITS = ("KWH", "MWH", "GWH", "MAH")
"""Units of an amount per step. Unlike power, an amount means something else when repeated at a finer resolution."""

_SHORTEST_DAY = 22 * HOUR
"""No step that follows the calendar is shorter, even when the clocks go forward."""


class Identifier(str):
    """The code of a party, area, point or line. It equals its text, and carries its coding `scheme`."""

    scheme: str

    def __new__(cls, code: str, scheme: str = "A01") -> Self:
        identifier = super().__new__(cls, code)
        identifier.scheme = scheme
        return identifier


class Reason(NamedTuple):
    """A code from ENTSO-E's list of reasons, and perhaps a text that explains it."""

    code: str
    text: str | None = None


@dataclass(frozen=True, slots=True, kw_only=True)
class SeriesKey:
    """What a series is about. Energy flows from out to in: the out party sells, and the in party buys."""

    business_type: str = ""
    product: str = ""
    aggregation: str | None = None
    in_area: Identifier | None = None
    out_area: Identifier | None = None
    metering_point: Identifier | None = None
    in_party: Identifier | None = None
    out_party: Identifier | None = None
    contract_type: str | None = None
    agreement: str | None = None
    line: Identifier | None = None

    @property
    def trade(self) -> "SeriesKey":
        """The part of the key that both sides of a trade must share."""
        return replace(self, aggregation=None, metering_point=None)

    @property
    def mirror(self) -> "SeriesKey":
        """The key of the opposite direction, in which the areas and the parties change places."""
        return replace(
            self, in_area=self.out_area, out_area=self.in_area, in_party=self.out_party, out_party=self.in_party
        )


Border = frozenset[str]
"""Two areas, in either direction."""


def border_of(key: SeriesKey) -> Border:
    """The two areas of the key, without a direction. An area that is missing is the empty text."""
    return frozenset((key.in_area or "", key.out_area or ""))


def is_external(key: SeriesKey) -> bool:
    """Whether a trade crosses a border. Its business type decides or, where that does not say, its areas do."""
    if key.business_type in EXTERNAL_TRADES:
        return True
    if key.business_type in INTERNAL_TRADES:
        return False
    names_both_areas = bool(key.in_area and key.out_area)
    return names_both_areas and key.in_area != key.out_area


@dataclass(frozen=True)
class Period:
    """An interval that is divided into steps, and its points as they were sent, with any faults that they have."""

    interval: Interval
    resolution: Resolution
    positions: Sequence[int] = ()
    quantities: Sequence[Decimal] = ()
    reasons: Mapping[int, tuple[Reason, ...]] = field(default_factory=dict)
    """The reasons that points carry, by the point's index in `positions`."""

    def edge(self, steps: int) -> int:
        """The tick that lies so many steps after the period's start. The step with position `steps` ends there."""
        return self.resolution.after(self.interval.start, steps)

    def moments(self, first: int, last: int) -> Iterator[datetime]:
        """The time of each edge from `first` to `last` steps after the period's start, both included.

        A last partial step ends with the period, so the period's end stands for each edge at or past it.
        """
        before_the_end = range(first, min(last + 1, max(self.steps, 1)))
        if self.resolution.follows_calendar or len(before_the_end) < 2:
            yield from (from_tick(self.edge(steps)) for steps in before_the_end)
        else:
            # Adding one step after another is quicker than working out each edge.
            step = timedelta(microseconds=self.resolution.ticks)
            yield from accumulate(repeat(step, len(before_the_end) - 1), initial=from_tick(self.edge(first)))
        edges_left = last + 1 - first - len(before_the_end)
        yield from repeat(self.interval.end, edges_left)

    def steps_until(self, tick: int) -> int:
        """How many steps it takes from the period's start to reach the tick, counting a last partial one."""
        length = tick - to_tick(self.interval.start)
        if length <= 0 or not self.resolution.is_positive:
            return 0
        if self.resolution.follows_calendar:
            # Days and months differ in length, so the number is searched for.
            candidates = range(length // _SHORTEST_DAY + 2)
            return bisect_left(candidates, tick, key=self.edge)
        whole_steps, remainder = divmod(length, self.resolution.ticks)
        return whole_steps + 1 if remainder else whole_steps

    @cached_property
    def grid(self) -> range | None:
        """The ticks of its steps' edges, if the steps are equally long and fill the period. Otherwise None."""
        if self.resolution.follows_calendar:
            return None
        return _grid_of(self.interval, self.resolution.ticks)

    @cached_property
    def steps(self) -> int:
        """How many steps the period has, counting a last partial one."""
        return self.steps_until(to_tick(self.interval.end))

    @property
    def divides(self) -> bool:
        """Whether the resolution divides the interval into one or more whole steps."""
        if self.grid:
            return True
        return self.steps > 0 and self.edge(self.steps) == to_tick(self.interval.end)

    @property
    def is_complete(self) -> bool:
        """Whether the period has whole steps, and lists each of them once, in order."""
        return self.positions == range(1, self.steps + 1) and self.divides


@lru_cache(maxsize=1024)
def _grid_of(interval: Interval, step_length: int) -> range | None:
    """The ticks of the edges of equal steps that fill the interval, or None if such steps do not fill it.

    The result is cached, because nearly all of a day's periods have the same interval and steps.
    """
    start, end = map(to_tick, interval)
    if step_length <= 0 or end <= start:
        return None
    if (end - start) % step_length:
        return None
    return range(start, end + 1, step_length)


@dataclass(frozen=True, kw_only=True)
class Series:
    """The quantities of one trade, production or consumption. `periods` has them as sent, and `curve` over time."""

    id: str
    version: int = 1
    key: SeriesKey
    unit: str = ""
    curve_type: str | None = None
    periods: tuple[Period, ...] = ()
    reasons: tuple[Reason, ...] = ()
    zeroed: tuple[Interval, ...] = ()
    """Intervals that the operator set to zero when it accepted the series."""

    @property
    def is_blocks(self) -> bool:
        """Whether each point holds for some time, and not just for one moment."""
        return self.curve_type in BLOCK_TYPES

    @property
    def is_plain(self) -> bool:
        """Whether it has the form of an ESS series: at most one period, in which each point is one step."""
        if not self.periods:
            return True
        return len(self.periods) == 1 and self.curve_type in (None, FIXED_BLOCKS)

    @cached_property
    def grid(self) -> range | None:
        """The ticks of its steps' edges, if it has one period that lists each of its equal steps, and none is zeroed.

        That is the usual case, which callers handle quickly. Any other series has None.
        """
        if len(self.periods) != 1 or self.zeroed or not self.is_blocks:
            return None
        (period,) = self.periods
        return period.grid if period.is_complete else None

    @cached_property
    def curve(self) -> Curve:
        """The quantities over time. Time that no point covers is zero, and so is time that the operator zeroed."""
        if grid := self.grid:
            return Curve(grid, self.periods[0].quantities, grid.step)
        periods = periods_in_order(self)
        grain = math.gcd(*(period.resolution.grain for period in periods))
        all_blocks = (block for period in periods for block in blocks(period, self.curve_type))
        curve = from_blocks(all_blocks, grain)
        return zeroed(curve, self.zeroed) if self.zeroed else curve


def periods_in_order(series: Series) -> list[Period]:
    """The series' periods in order of time. A document may list them in any order."""
    return sorted(series.periods, key=lambda period: period.interval)


def extent_of(series: Series) -> Interval:
    """The time from the earliest start of the series' periods to the latest end. It must have a period."""
    start = min(period.interval.start for period in series.periods)
    end = max(period.interval.end for period in series.periods)
    return Interval(start, end)


def one_way(key: SeriesKey) -> SeriesKey:
    """The same key for both directions of a signed trade (A08). Any other key is returned as it is.

    A signed trade may be negative, so its mirror with negated quantities states the same trade.
    """
    if key.business_type != SIGNED_TRADE:
        return key
    # Of the two directions, the one whose in party comes first in the alphabet stands for both.
    in_party, out_party = key.in_party or "", key.out_party or ""
    return key.mirror if in_party > out_party else key


def in_direction_of(series: Series, key: SeriesKey) -> Series:
    """The series in the direction of the key. A series that runs the other way is mirrored and negated."""
    if series.key.in_party == key.in_party:
        return series
    return mirrored(series)


def mirrored(series: Series) -> Series:
    """The same flow, stated in the other direction: the key is mirrored, and each quantity negated."""
    periods = (replace(period, quantities=tuple(map(EXACT.minus, period.quantities))) for period in series.periods)
    return replace(series, key=series.key.mirror, periods=tuple(periods))


def point_spans(positions: Sequence[int], curve_type: str | None, last_position: int) -> list[tuple[int, int, int]]:
    """The steps that each point covers, as (its index, steps before its start, steps before its end), in order of time.

    Every function that gives points their times uses this one. A variable block lasts until the next higher position,
    and any other point for one step. Points with a position below 1 or above `last_position` are left out.
    """
    points = sorted((position, index) for index, position in enumerate(positions) if 1 <= position <= last_position)
    if curve_type != VARIABLE_BLOCKS:
        return [(index, position - 1, position) for position, index in points]
    ascending = [position for position, _ in points]
    next_position = dict(pairwise([*ascending, last_position + 1]))
    return [(index, position - 1, next_position[position] - 1) for position, index in points]


def blocks(period: Period, curve_type: str | None) -> Iterator[tuple[int, int, Decimal]]:
    """Each point inside the period as (start tick, end tick, quantity), in order of time.

    Of points with the same position, only the last counts. A last partial step ends with the period.
    """
    quantity_at = dict(zip(period.positions, period.quantities, strict=True))
    positions = list(quantity_at)
    end = to_tick(period.interval.end)
    for index, first, last in point_spans(positions, curve_type, period.steps):
        yield period.edge(first), min(period.edge(last), end), quantity_at[positions[index]]
