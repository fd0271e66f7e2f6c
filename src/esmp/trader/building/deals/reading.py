"""Reads each deal of a table, and finds the steps of the schedule that it covers.

A `frame` is a period without points. It gives only the steps: an interval and a resolution.
"""

from bisect import bisect_left
from collections import Counter
from collections.abc import Iterable
from datetime import tzinfo
from decimal import Decimal
from functools import partial
from typing import NamedTuple, TypeAlias

from esmp.errors import quoted, refusal
from esmp.model.documents import Schedule
from esmp.model.point_times import step_edges
from esmp.model.profile import Profile
from esmp.model.series import Identifier, Period, SeriesKey
from esmp.model.step_limits import too_many_for_a_period
from esmp.model.time import MINUTE, Interval, Resolution, day_of, from_tick, local, local_day, to_tick
from esmp.trader.building.deals.column_reader import ColumnReader
from esmp.trader.building.deals.keys import KEY_FIELDS, DealKeys
from esmp.trader.building.deals.quantities import DealQuantities
from esmp.trader.building.deals.table import DealTable
from esmp.trader.building.deals.times import check_order, deal_tick, read_times, span_text
from esmp.trader.building.deals.values import identifier, text_of

_USUAL_RESOLUTIONS = tuple(Resolution.fixed(minutes * MINUTE) for minutes in (60, 30, 15, 10, 5))
_DEALS_TO_SAMPLE = 1_000

PlacedDeal: TypeAlias = tuple[int, int, Decimal]
"""A deal as (its first step, the step after its last, its MW), with steps counted from 0.

It is a plain tuple, because there may be hundreds of thousands.
"""

DealsByKey: TypeAlias = dict[SeriesKey, list[PlacedDeal]]
"""Deals by the key of their series. Purchases and sales have different keys."""


class Deals(NamedTuple):
    """All deals of one schedule, read and checked."""

    frame: Period
    """The schedule's steps, without quantities."""
    by_area: dict[Identifier, DealsByKey]
    """The deals of each delivery area."""


def usual_day(table: DealTable, zone: tzinfo, default: Interval | None) -> Interval:
    """The local day on which most deals start, judged by the first thousand.

    The majority decides, so that a stray deal is the one that is later refused as outside the day. If no deal shows its
    day, `default` is returned. Without a default, that is refused.
    """
    reader = ColumnReader(table.selection(range(len(table.row_numbers))[:_DEALS_TO_SAMPLE]))
    starts = read_times(reader, "start", deal_tick, None, zone)
    deals_per_day = Counter(local(from_tick(tick), zone).date() for tick in starts if tick is not None)
    if deals_per_day:
        return local_day(max(deals_per_day, key=deals_per_day.__getitem__), zone)
    if default is not None:
        return default
    reader.refuse_faults()
    raise refusal("there is no deal to show the day: give --day")


def read_deals(
    table: DealTable, header: Schedule, default_area: Identifier | None, profile: Profile, quantities: DealQuantities
) -> Deals:
    """Reads the deals for the schedule `header`. `default_area` is needed if any deal names no delivery area.

    Raises one DocumentError that names the rows of the deals that cannot be scheduled.
    """
    reader = ColumnReader(table)
    zone = profile.time_zone
    day = day_of(header.interval, zone)
    by_area: dict[Identifier, DealsByKey] = {}

    def list_for_deal(delivery_area: object, *key_values: object) -> list[PlacedDeal]:
        # Returns the list in `by_area` to which such a deal is appended below. Equal rows share one call of this,
        # which is quicker than looking up each row's key.
        area = identifier(delivery_area) if text_of(delivery_area) else default_area
        assert area is not None
        key = DealKeys(header.party, area, profile).key_of(*key_values)
        return by_area.setdefault(area, {}).setdefault(key, [])

    sides, megawatts = quantities.sides_and_megawatts(reader)
    key_columns = [table.column("delivery_area"), sides, *map(table.column, KEY_FIELDS)]
    deal_lists = reader.convert_rows(list_for_deal, key_columns)
    starts = read_times(reader, "start", deal_tick, day, zone)
    ends = read_times(reader, "end", deal_tick, day, zone)
    if "unit" in table.columns:
        reader.convert_rows(_check_unit, [table.column("unit")], "unit")
    frame = coarsest_frame(header, profile, [tick for tick in {*starts, *ends} if tick is not None])
    step_ranges = reader.convert_rows(partial(_steps_between, frame, zone), [starts, ends])
    reader.refuse_faults()
    for deal_list, (start_step, end_step), quantity in zip(deal_lists, step_ranges, megawatts, strict=True):
        deal_list.append((start_step, end_step, quantity))
    return Deals(frame, by_area)


def _check_unit(value: object) -> None:
    """Raises ValueError unless the unit is blank or megawatts."""
    unit = text_of(value)
    if unit and unit.upper() not in ("MW", "MAW"):
        raise ValueError(f"deals are in MW, not in {quoted(value)}: convert the quantity")


def coarsest_frame(header: Schedule, profile: Profile, ticks: Iterable[int]) -> Period:
    """The schedule's steps at the coarsest allowed resolution that puts an edge at each of the ticks.

    Ticks outside the schedule are ignored. If no resolution has an edge at all the rest, the finest is taken. Refuses a
    profile none of whose resolutions divides the schedule's interval.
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


def _steps_between(frame: Period, zone: tzinfo, start: int | None, end: int | None) -> tuple[int, int] | None:
    """A deal's first step and the step after its last, from its ticks. None if a tick could not be read.

    Raises ValueError unless the deal covers whole steps of the frame.
    """
    if start is None or end is None:
        return None
    check_order(start, end, zone)
    edges = step_edges(frame)
    if start < edges[0] or end > edges[-1]:
        advice = "cut it to the day, or use build --all"
        raise ValueError(f"{span_text(start, end, zone)} is outside the day {day_of(frame.interval, zone)}: {advice}")
    first_step, end_step = bisect_left(edges, start), bisect_left(edges, end)
    if edges[first_step] != start or edges[end_step] != end:
        advice = "correct its start or end"
        raise ValueError(f"{span_text(start, end, zone)} is off the grid of {frame.resolution} steps: {advice}")
    return first_step, end_step
