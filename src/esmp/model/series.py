"""A series: what it is about (its key), and its periods as they were sent."""

import math
from bisect import bisect_left
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta
from decimal import Decimal
from functools import cached_property, lru_cache
from itertools import accumulate, repeat
from typing import NamedTuple, Self

from esmp.model.curve import EXACT, Curve, from_blocks, zeroed
from esmp.model.time import HOUR, Interval, Resolution, from_tick, to_tick

PRODUCTION = ("A01", "A93", "A94")
CONSUMPTION = ("A04",)
INTERNAL_TRADES = ("A02", "A08")
EXTERNAL_TRADES = ("A03", "A06")
TRADES = (*INTERNAL_TRADES, *EXTERNAL_TRADES, "A30", "B03", "C10")
SIGNED_TRADE = "A08"
SIGNED_PRODUCTION = "A07"
EXPLICIT_CAPACITY = "A03"

FIXED_BLOCKS = "A01"
VARIABLE_BLOCKS = "A03"

ENERGY_UNITS = ("KWH", "MWH", "GWH", "MAH")
"""An amount per step: unlike power, it means something else when repeated at a finer resolution."""


class Identifier(str):
    """The code of a party, area, point or line. It equals its text, and carries its coding `scheme`."""

    scheme: str

    def __new__(cls, code: str, scheme: str = "A01") -> Self:
        identifier = super().__new__(cls, code)
        identifier.scheme = scheme
        return identifier


class Reason(NamedTuple):
    code: str
    text: str | None = None


@dataclass(frozen=True, slots=True, kw_only=True)
class SeriesKey:
    """Energy flows from out to in: the out party sells, and the in party buys."""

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
        return SeriesKey(
            business_type=self.business_type,
            product=self.product,
            in_area=self.in_area,
            out_area=self.out_area,
            in_party=self.in_party,
            out_party=self.out_party,
            contract_type=self.contract_type,
            agreement=self.agreement,
            line=self.line,
        )

    @property
    def mirror(self) -> "SeriesKey":
        """The same in the other direction."""
        return replace(
            self, in_area=self.out_area, out_area=self.in_area, in_party=self.out_party, out_party=self.in_party
        )


Border = frozenset[str]
"""Two areas, in either direction."""


def border_of(key: SeriesKey) -> Border:
    return frozenset((key.in_area or "", key.out_area or ""))


def is_external(key: SeriesKey) -> bool:
    """Of a trade: it crosses a border. Where its business type does not say so, its areas do."""
    crosses = bool(key.in_area and key.out_area and key.in_area != key.out_area)
    return key.business_type in EXTERNAL_TRADES or (crosses and key.business_type not in INTERNAL_TRADES)


@dataclass(frozen=True)
class Period:
    interval: Interval
    resolution: Resolution
    positions: Sequence[int] = ()
    quantities: Sequence[Decimal] = ()
    reasons: Mapping[int, tuple[Reason, ...]] = field(default_factory=dict)
    """By the point's index in `positions`."""

    def edge(self, steps: int) -> int:
        """The tick at which position `steps` ends, and the next one starts."""
        return self.resolution.after(self.interval.start, steps)

    def moments(self, first: int, last: int) -> Iterator[datetime]:
        """The edges from one number of steps to another, with both. A last partial step ends with the period."""
        inner = range(first, min(last + 1, max(self.steps, 1)))
        if self.resolution.follows_calendar or len(inner) < 2:
            yield from (from_tick(self.edge(steps)) for steps in inner)
        else:
            step = timedelta(microseconds=self.resolution.ticks)
            yield from accumulate(repeat(step, len(inner) - 1), initial=from_tick(self.edge(first)))
        yield from repeat(self.interval.end, last + 1 - first - len(inner))

    def steps_until(self, tick: int) -> int:
        length = tick - to_tick(self.interval.start)
        if length <= 0 or not self.resolution.is_positive:
            return 0
        if self.resolution.follows_calendar:
            return bisect_left(range(length // (22 * HOUR) + 2), tick, key=self.edge)
        return -(-length // self.resolution.ticks)

    @property
    def grid(self) -> range | None:
        """The edges of its steps, if those are equally long and fill it."""
        step = self.resolution
        return None if step.months or step.days else _grid(self.interval, step.ticks)

    @property
    def steps(self) -> int:
        """How many steps the period has, counting a last partial one."""
        grid = self.grid
        return (grid.stop - 1 - grid.start) // grid.step if grid else self._steps

    @cached_property
    def _steps(self) -> int:
        return self.steps_until(to_tick(self.interval.end))

    @property
    def divides(self) -> bool:
        return bool(self.grid) or (self.steps > 0 and self.edge(self.steps) == to_tick(self.interval.end))

    @property
    def is_complete(self) -> bool:
        """It lists each of its steps once, in order."""
        return self.positions == range(1, self.steps + 1) and self.divides


@lru_cache(maxsize=1024)
def _grid(interval: Interval, step: int) -> range | None:
    """Remembered, as nearly all of a day's periods have the same."""
    start, end = map(to_tick, interval)
    return range(start, end + 1, step) if step > 0 and end > start and not (end - start) % step else None


@dataclass(frozen=True, kw_only=True)
class Series:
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
        return self.curve_type in (None, FIXED_BLOCKS, VARIABLE_BLOCKS)

    @property
    def is_plain(self) -> bool:
        """It has the form of an ESS series: at most one period, in which each point is one step."""
        return not self.periods or (len(self.periods) == 1 and self.curve_type in (None, FIXED_BLOCKS))

    @cached_property
    def grid(self) -> range | None:
        """The edges of its steps, in the usual case: one period that lists each of them, with nothing zeroed."""
        if len(self.periods) != 1 or self.zeroed or not self.is_blocks:
            return None
        grid, positions = self.periods[0].grid, self.periods[0].positions
        return grid if grid and positions == range(1, (grid.stop - 1 - grid.start) // grid.step + 1) else None

    @cached_property
    def curve(self) -> Curve:
        """The quantities over time. Time that no point covers is zero."""
        if grid := self.grid:
            return Curve(grid, self.periods[0].quantities, grid.step)
        periods = sorted(self.periods, key=lambda period: period.interval)
        grain = math.gcd(*(period.resolution.grain for period in periods))
        curve = from_blocks((block for period in periods for block in blocks(period, self.curve_type)), grain)
        return zeroed(curve, self.zeroed) if self.zeroed else curve


def one_way(key: SeriesKey) -> SeriesKey:
    """One key for a signed trade and its mirror, which state the same trade. Any other key stays as it is."""
    is_mirrored = key.business_type == SIGNED_TRADE and (key.in_party or "") > (key.out_party or "")
    return key.mirror if is_mirrored else key


def facing(series: Series, key: SeriesKey) -> Series:
    """The series in the direction of the key. A series that runs the other way is mirrored and negated."""
    if series.key.in_party == key.in_party:
        return series
    return mirrored(series)


def mirrored(series: Series) -> Series:
    """The same flow, stated in the other direction: the key is mirrored, and each quantity negated."""
    periods = (replace(period, quantities=tuple(map(EXACT.minus, period.quantities))) for period in series.periods)
    return replace(series, key=series.key.mirror, periods=tuple(periods))


def blocks(period: Period, curve_type: str | None) -> Iterator[tuple[int, int, Decimal]]:
    """Each point as (start, end, quantity), in order of time."""
    points = sorted(dict(zip(period.positions, period.quantities, strict=True)).items())
    points = [point for point in points if point[0] <= period.steps]
    end = to_tick(period.interval.end)
    for index, (position, quantity) in enumerate(points, 1):
        last = position
        if curve_type == VARIABLE_BLOCKS:
            last = points[index][0] - 1 if index < len(points) else period.steps
        yield period.edge(position - 1), min(period.edge(last), end), quantity
