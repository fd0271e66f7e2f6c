"""Reads each deal of a table, and places it on the steps of the schedule.

A `frame` is a period without points. It gives only the steps: an interval and a resolution.
"""

from collections import Counter
from collections.abc import Iterable
from datetime import date, tzinfo
from decimal import Decimal
from typing import NamedTuple, TypeAlias

from esmp.errors import quoted, refusal
from esmp.model.documents import Schedule
from esmp.model.point_times import step_edges
from esmp.model.profile import Profile
from esmp.model.series import Identifier, Period, SeriesKey
from esmp.model.step_limits import too_many_for_a_period
from esmp.model.time import MINUTE, Interval, Resolution, day_of, from_tick, local, local_day, to_tick
from esmp.trader.deals.column_reader import ColumnReader
from esmp.trader.deals.keys import KEY_HEADS, DealKeys
from esmp.trader.deals.table import DealTable
from esmp.trader.deals.times import deal_tick
from esmp.trader.deals.values import text_of

_USUAL_RESOLUTIONS = tuple(Resolution.fixed(minutes * MINUTE) for minutes in (60, 30, 15, 10, 5))
_DEALS_TO_SAMPLE = 1_000

PlacedDeal: TypeAlias = tuple[int, int, Decimal]
"""A deal as (its first step, the step after its last, its MW), with steps counted from 0.

It is a plain tuple, because there may be hundreds of thousands.
"""


class Deals(NamedTuple):
    """All deals of one schedule, read and checked."""

    frame: Period
    """The schedule's steps, without quantities."""
    by_key: dict[SeriesKey, list[PlacedDeal]]
    """The deals by the key of their series. Purchases and sales have different keys."""


def usual_day(table: DealTable, zone: tzinfo, default: Interval | None) -> Interval:
    """The local day on which most of the first deals start, or `default` if no deal shows its day.

    The majority decides, so that a stray deal is the one that is later refused as outside the day.
    """
    reader = ColumnReader(table)
    starts = _read_ticks(reader, "start", None, zone, row_limit=_DEALS_TO_SAMPLE)
    deals_per_day = Counter(local(from_tick(tick), zone).date() for tick in starts if tick is not None)
    if deals_per_day:
        return local_day(max(deals_per_day, key=deals_per_day.__getitem__), zone)
    if default is not None:
        return default
    reader.refuse_faults()
    raise refusal("there is no deal to show the day: give --day")


def read_deals(
    table: DealTable, header: Schedule, area: Identifier, profile: Profile, decimal_mark: str | None, places: int | None
) -> Deals:
    """Reads the deals for the schedule `header` in `area`, each rounded to `places` decimals if that is given.

    Raises one DocumentError that names the rows of the deals that cannot be scheduled.
    """
    reader = ColumnReader(table)
    zone = profile.time_zone
    day = day_of(header.interval, zone)
    keys = DealKeys(header.party, area, profile)
    by_key: dict[SeriesKey, list[PlacedDeal]] = {}

    def list_for_deal(*key_values: object) -> list[PlacedDeal]:
        # Each row gets the list that it belongs in, because to look up a key for every row would be slow.
        return by_key.setdefault(keys.key_of(*key_values), [])

    deal_lists = reader.convert_rows(list_for_deal, [table.column(head) for head in KEY_HEADS])
    starts = _read_ticks(reader, "start", day, zone)
    ends = _read_ticks(reader, "end", day, zone)
    quantities = reader.quantities(decimal_mark, places)
    if "unit" in table.columns:
        reader.convert_rows(_check_unit, [table.column("unit")], "unit")
    frame = coarsest_frame(header, profile, [tick for tick in {*starts, *ends} if tick is not None])
    step_ranges = reader.convert_rows(_StepFinder(frame, zone).steps_between, [starts, ends])
    reader.refuse_faults()
    for deal_list, (start_step, end_step), quantity in zip(deal_lists, step_ranges, quantities, strict=True):
        deal_list.append((start_step, end_step, quantity))
    return Deals(frame, by_key)


def _read_ticks(
    reader: ColumnReader, head: str, schedule_day: date | None, zone: tzinfo, row_limit: int | None = None
) -> list[int | None]:
    """Reads the column `start` or `end` as ticks, up to `row_limit` rows. A faulty time is noted, and gives None."""

    def read_tick(value: object, deal_day: object, _fold: int) -> int:
        return deal_tick(value, deal_day, schedule_day, zone, is_end=head == "end")

    times = reader.table.column(head)[:row_limit]
    deal_days = reader.table.column("day")[:row_limit]
    # Python takes the two times of a repeated hour for equal. Their folds keep them from sharing one result.
    folds = [getattr(value, "fold", 0) for value in times]
    return reader.convert_rows(read_tick, [times, deal_days, folds], head)


def _check_unit(value: object) -> None:
    """Raises ValueError unless the unit is blank or megawatts."""
    unit = text_of(value)
    if unit and unit.upper() not in ("MW", "MAW"):
        raise ValueError(f"deals are in MW, not in {quoted(value)}: convert the quantity")


def coarsest_frame(header: Schedule, profile: Profile, ticks: Iterable[int]) -> Period:
    """The schedule's steps at the coarsest allowed resolution that puts an edge at each of the ticks.

    Ticks outside the schedule are ignored. If no resolution fits the others, the finest is taken.
    """
    start, end = map(to_tick, header.interval)
    ticks_inside = {tick for tick in ticks if start <= tick <= end}
    frames = [Period(header.interval, resolution) for resolution in profile.resolutions or _USUAL_RESOLUTIONS]
    usable_frames = [frame for frame in frames if frame.divides and not too_many_for_a_period(frame.steps)]
    if not usable_frames:
        raise refusal(f"none of the profile's resolutions divides {header.interval}")
    usable_frames.sort(key=lambda frame: frame.steps)
    for frame in usable_frames:
        if ticks_inside.issubset(step_edges(frame)):
            return frame
    return usable_frames[-1]


class _StepFinder:
    """Finds the steps of a frame that a deal covers."""

    def __init__(self, frame: Period, zone: tzinfo) -> None:
        self._frame = frame
        self._zone = zone
        self._step_by_edge = {edge: step for step, edge in enumerate(step_edges(frame))}

    def steps_between(self, start: int | None, end: int | None) -> tuple[int, int] | None:
        """A deal's first step and the step after its last, from its ticks. None if a tick could not be read.

        Raises ValueError unless the deal covers whole steps of the frame.
        """
        if start is None or end is None:
            return None
        is_on_edges = start in self._step_by_edge and end in self._step_by_edge
        if is_on_edges and start < end:
            return self._step_by_edge[start], self._step_by_edge[end]
        raise ValueError(self._describe_misfit(start, end))

    def _describe_misfit(self, start: int, end: int) -> str:
        """Tells the user why a deal between these ticks does not fit the steps."""
        times = f"{_local_time_text(start, self._zone)} to {_local_time_text(end, self._zone)}"
        if end <= start:
            return f"{times} must end after it starts"
        day_start, day_end = map(to_tick, self._frame.interval)
        if start < day_start or end > day_end:
            day = day_of(self._frame.interval, self._zone)
            return f"{times} is outside the day {day}: build each day from its own deals"
        return f"{times} is off the grid of {self._frame.resolution} steps: correct its start or end"


def _local_time_text(tick: int, zone: tzinfo) -> str:
    """Writes a tick as in `2026-01-15 08:00+01:00`."""
    with_seconds = local(from_tick(tick), zone).isoformat(" ")
    return with_seconds.replace(":00+", "+")
