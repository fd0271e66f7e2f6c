"""When a deal starts and ends. A local time that the clock shows twice, or never, is not guessed."""

import re
from contextlib import suppress
from datetime import UTC, date, datetime, time, timedelta, timezone, tzinfo

from esmp.errors import DocumentError, quoted
from esmp.formats.spreadsheets.dates import ClockTime, clock_in, days_in, is_repeated
from esmp.formats.spreadsheets.grid import Cell
from esmp.model.time import from_tick, local, to_tick

_MIDNIGHT = re.compile(r"(?<![0-9:+-])24:00")
_OFFSET = re.compile(r"(?:UTC|GMT)?([+-])([0-9]{1,2}?):?([0-9]{2})?")
_ONE_DAY = timedelta(days=1)


def days_of(value: object) -> tuple[date, ...]:
    """Each day that a date could mean."""
    try:
        return days_in(Cell(0, 0, value if isinstance(value, date) else str(value)))
    except DocumentError as error:
        raise ValueError(error.problems[0].message) from None


def tick_of(value: object, day: date | None, zone: tzinfo, *, is_end: bool = False) -> int:
    """A time of day lies on `day`. Raises ValueError, with words for the user."""
    if not isinstance(value, date | time | timedelta):
        value = str(value).strip()
        with suppress(ValueError):
            value = datetime.fromisoformat(value)
    try:
        if isinstance(value, datetime) and value.utcoffset() is not None:
            return to_tick(value)
        clock = _clock(_MIDNIGHT.sub("00:00", value) if isinstance(value, str) else value)
        near = [one for one in clock.days if day and day <= one <= day + _ONE_DAY]
        days = near or clock.days or ([day] if day else [])
        if len(days) != 1:
            raise ValueError(f"{quoted(value)} does not show its day: write that as YYYY-MM-DD, or give --day")
        is_24 = isinstance(value, str) and _MIDNIGHT.search(value)
        is_next_day = is_24 or (is_end and not clock.days and clock.at == time())
        return _tick(datetime.combine(days[0] + _ONE_DAY * bool(is_next_day), clock.at), clock, zone, is_end)
    except OverflowError:
        raise ValueError(f"{quoted(value)} is at the edge of the calendar") from None


def _clock(value: object) -> ClockTime:
    if isinstance(value, timedelta) and not timedelta() <= value <= _ONE_DAY:
        raise ValueError(f"{quoted(value)} is not a time of day")
    clock = clock_in(value)
    if clock is None and not re.fullmatch(r"[0-9.]{,6}", str(value)):
        with suppress(ValueError):
            clock = ClockTime(time(), days_of(value))
    if clock is None or clock.until is not None:
        raise ValueError(f"{quoted(value)} is not a time: write it as 2026-01-15 08:00, or as 08:00")
    # Python's fold=0 is also what a time has that nobody thought about, so only fold=1 tells anything.
    return clock._replace(fold=1) if getattr(value, "fold", 0) else clock


def _tick(moment: datetime, clock: ClockTime, zone: tzinfo, is_end: bool) -> int:
    zone = moment.tzinfo or zone
    if clock.zone in ("Z", "UTC", "GMT"):
        return to_tick(moment.replace(tzinfo=UTC))
    if offset := _OFFSET.fullmatch(clock.zone):
        ahead = timedelta(hours=int(offset[2]), minutes=int(offset[3] or 0))
        return to_tick(moment.replace(tzinfo=timezone(ahead if offset[1] == "+" else -ahead)))
    if clock.fold == 0 and not is_repeated(moment, zone):
        last_instant = moment - timedelta.resolution
        if not is_repeated(last_instant, zone):
            raise ValueError(f"{moment:%Y-%m-%d %H:%M} is not in an hour that the clock repeats: leave out the A")
        return to_tick(last_instant.replace(tzinfo=zone)) + 1  # 03:00A ends the first of the two hours.
    readings = [moment.replace(tzinfo=zone, fold=fold) for fold in ((0, 1) if clock.fold is None else (clock.fold,))]
    ticks = {to_tick(reading) for reading in readings if clock.zone in ("", reading.tzname())}
    # An end belongs to the time before it, so a deal may end at the hour at which the clock jumps.
    before = 1 if is_end and not any(_shows(tick, moment, zone) for tick in ticks) else 0
    ticks = {tick for tick in ticks if _shows(tick - before, moment - before * timedelta.resolution, zone)}
    spelled = f"{moment:%Y-%m-%d %H:%M} {clock.zone}".strip()
    if not ticks:
        raise ValueError(f"there is no {spelled} in {zone}: correct it, or give it in UTC")
    if len(ticks) > 1:
        first, second = (local(from_tick(tick), zone).isoformat(" ", "minutes") for tick in sorted(ticks))
        raise ValueError(f"{spelled} is ambiguous, as the clock in {zone} shows it twice: write {first} or {second}")
    return ticks.pop()


def _shows(tick: int, moment: datetime, zone: tzinfo) -> bool:
    return local(from_tick(tick), zone).replace(tzinfo=None) == moment.replace(tzinfo=None)
