"""Reads when a deal starts and ends. A local time that the clock shows twice, or never, is not guessed.

Each function raises ValueError, with a message for the user, for a value that it cannot read.
"""

import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from datetime import date, datetime, time, timedelta, tzinfo
from functools import partial
from typing import Any

from esmp.errors import quoted
from esmp.formats.spreadsheets.dates import (
    MIDNIGHT,
    ONE_DAY,
    ClockTime,
    clock_in,
    days_in,
    is_repeated,
    parse_iso_moment,
    zone_with_offset,
)
from esmp.formats.spreadsheets.local_times import ticks_at, ticks_on_reaching
from esmp.model.time import from_tick, local, local_day, local_text, to_tick
from esmp.trader.building.deals.column_reader import ColumnReader
from esmp.trader.building.deals.values import text_of
from esmp.trader.building.sheets.column_names import check_offset, stated_zone

_SHORT_NUMBER = re.compile(r"[0-9.]{,6}")
"""A text such as `8.1.26` or `800`, which in a column of times is not taken for a date."""


def deal_tick(value: object, deal_day: object, schedule_day: date | None, zone: tzinfo, *, is_end: bool) -> int:
    """The tick at which a deal starts or ends.

    The day comes from the value itself, or else from `deal_day`, the deal's `day` column, or else from the schedule.
    """
    if text_of(value) is None:
        raise ValueError("it is blank: give the time")
    if not isinstance(value, date | time | timedelta):
        with suppress(ValueError):
            value = parse_iso_moment(str(value).strip())
    if isinstance(value, datetime) and value.utcoffset() is not None:
        return to_tick(value)
    try:
        clock = stated_clock(value)
        days = clock.days if len(clock.days) == 1 else _likely_days(clock, deal_day, schedule_day)
        if len(days) != 1:
            raise ValueError(f"{quoted(value)} does not show its day: write that as YYYY-MM-DD, or give --day")
        ends_at_bare_midnight = is_end and not clock.days and clock.at == MIDNIGHT
        day = days[0] + ONE_DAY if clock.ends_day or ends_at_bare_midnight else days[0]
        return _only_tick(datetime.combine(day, clock.at, tzinfo=None), clock, clock.at.tzinfo or zone, is_end)
    except OverflowError:
        raise ValueError(f"{quoted(value)} is at the edge of the calendar") from None


def read_times(
    reader: ColumnReader, field: str, read: Callable[..., Any], schedule_day: date | None, zone: tzinfo
) -> list[Any]:
    """Reads the column `start` or `end` with a function like `deal_tick`. A faulty time is noted, and gives None.

    Times are in the zone that their column's name states, or else in `zone`.
    """
    column_zone = stated_zone(reader.table.time_names, zone)

    def read_time(value: object, deal_day: object, _fold: int) -> Any:
        if isinstance(deal_day, datetime) and deal_day.tzinfo and deal_day.time() != MIDNIGHT:
            deal_day = local(deal_day, zone)  # A local midnight is often stored in UTC.
        return read(value, deal_day, schedule_day, column_zone or zone, is_end=field == "end")

    times = reader.table.column(field)
    # Python takes the two passes of a repeated hour for equal. With their folds, they do not share one result.
    folds = [getattr(value, "fold", 0) for value in times]
    if column_zone:
        reader.convert_rows(partial(check_offset, zone=column_zone), [times], field)
    return reader.convert_rows(read_time, [times, reader.table.column("day"), folds], field)


def check_order(start: int, end: int, zone: tzinfo) -> None:
    """Raises ValueError unless a deal between these ticks ends after it starts."""
    if end <= start:
        raise ValueError(f"{span_text(start, end, zone)} must end after it starts")


def span_text(start: int, end: int, zone: tzinfo) -> str:
    """Writes two ticks as in `2026-01-15 08:00 CET to 2026-01-15 09:00 CET`."""
    return " to ".join(local_text(from_tick(tick), zone) for tick in (start, end))


def _likely_days(clock: ClockTime, deal_day: object, schedule_day: date | None) -> Sequence[date]:
    """The days on which a time may lie that has no date, or an ambiguous one.

    The deal's `day` column decides, or the schedule's day if that column is blank or can mean it. An ambiguous date
    keeps only the meanings that are that day or the next, if it has any.
    """
    assumed_days = days_in(deal_day) if text_of(deal_day) else ()
    if schedule_day and (not assumed_days or schedule_day in assumed_days):
        assumed_days = (schedule_day,)
    if len(assumed_days) != 1:
        return ()
    near_days = [day for day in clock.days if timedelta() <= day - assumed_days[0] <= ONE_DAY]
    return near_days or clock.days or assumed_days


def stated_clock(value: object) -> ClockTime:
    """The time of day that a value gives. A date alone stands for its midnight, and a range is refused."""
    if isinstance(value, timedelta) and not timedelta() <= value <= ONE_DAY:
        raise ValueError(f"{quoted(value)} is not a time of day")
    if not isinstance(value, date | time | timedelta):
        value = str(value).strip()
    clock = clock_in(value)
    if clock is None and not _SHORT_NUMBER.fullmatch(str(value)):
        with suppress(ValueError):
            clock = ClockTime(MIDNIGHT, days_in(value))
    if clock is None or clock.until is not None:
        raise ValueError(f"{quoted(value)} is not a time: write it as 2026-01-15 08:00, or as 08:00")
    # Only fold=1 is passed on. 0 is Python's default, so it does not show that the first repeated hour is meant.
    return clock._replace(fold=1) if getattr(value, "fold", 0) else clock


def _only_tick(local_time: datetime, clock: ClockTime, zone: tzinfo, is_end: bool) -> int:
    """The one instant that a deal's local start or end means. Raises ValueError if it means none, or two.

    On the day that the clock repeats an hour, the letter A after a time marks the first pass, and B the second. Raises
    ValueError if an A is on another hour of that day.
    """
    is_marked_a = clock.fold == 0 and zone_with_offset(clock.zone) is None
    if is_marked_a and not is_repeated(local_time, zone):
        if is_repeated(local_time - timedelta.resolution, zone):
            # 03:00A is the end of the first pass. The letter decides that, so a zone's name such as CET is ignored.
            return min(ticks_on_reaching(local_time, clock._replace(zone=""), zone))
        day = local_day(local_time.date(), zone)
        if day.end - day.start > ONE_DAY:  # Whoever marks the wrong hour probably counts by another zone's clock.
            raise ValueError(f"{local_time:%Y-%m-%d %H:%M} is not in an hour that the clock repeats: leave out the A")
    ticks = ticks_at(local_time, clock, zone)
    if is_end and not ticks and not is_repeated(local_time, zone):
        # The clock never shows this time. A deal may still end as the clock reaches it, such as at 02:00 in spring.
        ticks = ticks_on_reaching(local_time, clock, zone)
    if len(ticks) == 1:
        return ticks.pop()
    time_text = f"{local_time:%Y-%m-%d %H:%M} {clock.zone}".strip()
    if not ticks:
        raise ValueError(f"there is no {time_text} in {zone}: correct it, or give it in UTC")
    first, second = (local(from_tick(tick), zone).isoformat(" ", "minutes") for tick in sorted(ticks))
    raise ValueError(f"{time_text} is ambiguous, as the clock in {zone} shows it twice: write {first} or {second}")
