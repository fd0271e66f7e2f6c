"""Reads and writes days and times of day as people spell them."""

import re
from contextlib import suppress
from datetime import UTC, date, datetime, time, timedelta, timezone, tzinfo
from itertools import count
from typing import NamedTuple

from esmp.errors import quoted
from esmp.model.time import local, to_tick

ONE_DAY = timedelta(days=1)
MIDNIGHT = time()

_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_MONTH_BY_START = dict(zip(_MONTHS, count(1))) | {"mär": 3, "mrz": 3, "mai": 5, "okt": 10, "dez": 12}
"""The number of each month, by the first three letters of its English or German name."""
ENGLISH_ZONES = {"MEZ": "CET", "MESZ": "CEST", "OEZ": "EET", "OESZ": "EEST"}
_WEEKDAY = re.compile(r"^(mo|tu|di|we|mi|th|do|fr|sa|su|so)[a-z]*[.,]?\s+", re.IGNORECASE)
_ORDINAL_SUFFIX = re.compile(r"(?<=[0-9])(st|nd|rd|th)\b")
_NUMBER_OR_WORD = re.compile(r"[0-9]+|[^\W\d]+")
_CLOCK = re.compile(
    r"""(?:(?P<day>.*?[0-9a-z.])(?:T|,?\s+))??
    (?P<hour>[0-9]{1,2})(?P<letter_after_hour>[AB])?
    :(?P<minute>[0-5][0-9])(?::(?P<second>[0-5][0-9](?:\.[0-9]{1,6})?))?
    (?:\s*(?P<am_or_pm>[AP]M)|\s*(?P<letter>[AB]))?
    (?:\s*(?P<zone>Z|(?:UTC|GMT)(?:[+-][0-9]{1,2}(?::?[0-9]{2})?)?|\+[0-9]{2}(?::?[0-9]{2})?|[A-Z]{1,2}E?S?T|MES?Z))?
    """,
    re.VERBOSE | re.IGNORECASE,
)
_RANGE = re.compile(r"(?P<start>.*:[0-9]{2}[^-\u2013]*?)\s*[-\u2013]\s*(?P<end>.*[0-9AB]:[0-9]{2}.*)", re.IGNORECASE)
_NAMES_OF_UTC = ("Z", "UTC", "GMT")
_OFFSET = re.compile(r"(?:UTC|GMT)?(?P<sign>[+-])(?P<hours>[0-9]{1,2}?)(?::?(?P<minutes>[0-5][0-9]))?")
_GREATEST_OFFSET = timedelta(hours=14)
_OFFSET_AT_END = re.compile(r"[+-][0-9:.]+$")
_LONGEST_TIME_TEXT = 80
LAST_EPOCH_YEAR = 1904
"""A workbook counts its days from 1900 or from 1904. A time on such a date was entered without a date."""


class ClockTime(NamedTuple):
    """A time of day, with whatever else its cell says of it."""

    at: time
    days: tuple[date, ...] = ()
    """Each day that the cell's date could mean. Empty if the cell has no date."""
    zone: str = ""
    """The zone as the cell names it, such as `CET` or `UTC+01:00`."""
    fold: int | None = None
    """For the hour that the clock repeats in autumn: 0 for the first time (A), and 1 for the second (B)."""
    until: time | None = None
    """The end of a range such as `00:00-00:15`."""
    ends_day: bool = False
    """Whether the cell says 24:00. `at` is then midnight, and `days` are the days that end at it."""


def fold_of(letter: str | None) -> int | None:
    """0 for the letter A and 1 for B, which mark the first and the second time of a repeated hour."""
    return "AB".index(letter.upper()) if letter else None


def zone_with_offset(text: str) -> tzinfo | None:
    """The zone for a text such as `Z`, `UTC` or `+02:00`. None for any other text, and for an impossible offset."""
    if text in _NAMES_OF_UTC:
        return UTC
    match = _OFFSET.fullmatch(text)
    if not match:
        return None
    offset = timedelta(hours=int(match["hours"]), minutes=int(match["minutes"] or 0))
    if offset > _GREATEST_OFFSET:
        return None
    return timezone(offset if match["sign"] == "+" else -offset)


def parse_iso_moment(text: str) -> datetime:
    """Reads a date, perhaps with a time and an offset, in ISO 8601. Raises ValueError for any other text.

    `datetime.fromisoformat` alone would read the impossible offset +01:75 as 135 minutes.
    """
    moment = datetime.fromisoformat(text)
    offset = _OFFSET_AT_END.search(text) if moment.tzinfo else None
    if offset and zone_with_offset(offset[0]) is None:
        raise ValueError(f"{quoted(text)} has an offset that no time zone has")
    return moment


def days_in(value: object) -> tuple[date, ...]:
    """Each day that a date or its text could mean: `01/02/2026` gives two. Raises ValueError if it is no day.

    A date with a time counts as a day only if the time is 00:00.
    """
    clock = clock_in(value) or ClockTime(MIDNIGHT, _possible_days(value))
    if not clock.days or clock.at != MIDNIGHT or clock.ends_day:
        raise ValueError(f"{quoted(value)} is not a day: write it as YYYY-MM-DD")
    return clock.days


def clock_in(value: object) -> ClockTime | None:
    """The time of day, or the range of times, that a cell's value gives. None if it gives neither."""
    if isinstance(value, timedelta):  # A workbook gives a duration for a format such as [h]:mm.
        value = (datetime.min + value % ONE_DAY).time()  # noqa: DTZ901 (only the time is kept)
    if isinstance(value, datetime):
        return _clock_in_datetime(value)
    if isinstance(value, time):
        offset = f"{value:%z}"
        return ClockTime(value.replace(tzinfo=None), zone=offset) if offset else ClockTime(value)
    if not isinstance(value, str) or len(value) > _LONGEST_TIME_TEXT:
        return None
    time_range = _RANGE.fullmatch(value)
    if not time_range:
        return _parse_clock(value)
    start, end = map(_parse_clock, time_range.groups())
    return start._replace(until=end.at) if start and end and not start.ends_day else None


def _clock_in_datetime(moment: datetime) -> ClockTime:
    """The time, day and offset of a datetime. The day is left out if it is only the start of a workbook's calendar.

    The time is rounded to the second, because times that a spreadsheet has filled down drift by fractions of a second.
    """
    if moment.year < date.max.year:  # In the last year, the addition could overflow.
        moment += timedelta(milliseconds=500)
    days = (moment.date(),) if moment.year > LAST_EPOCH_YEAR else ()
    return ClockTime(moment.time().replace(microsecond=0), days, zone=f"{moment:%z}")


def _parse_clock(text: str) -> ClockTime | None:
    """Reads one time, such as `8:15 PM`, `02:00B` or `15.01.2026 08:00 CET`. None if the text is no time."""
    match = _CLOCK.fullmatch(text)
    if not match:
        return None
    hour = int(match["hour"])
    half_of_day = (match["am_or_pm"] or "").upper()
    if half_of_day == "AM":
        if hour > 12:
            return None
        hour %= 12
    elif half_of_day == "PM" and hour < 12:
        hour += 12
    ends_day = hour == 24 and match["minute"] == "00"
    if hour > 23 and not ends_day:
        return None
    days = _possible_days(match["day"]) if match["day"] else ()
    if match["day"] and not days:
        return None
    zone = (match["zone"] or "").upper()
    return ClockTime(
        at=time.fromisoformat(f"{hour % 24:02}:{match['minute']}:{match['second'] or '00'}"),
        days=days,
        zone=ENGLISH_ZONES.get(zone, zone),
        fold=fold_of(match["letter_after_hour"] or match["letter"]),
        ends_day=ends_day,
    )


def _possible_days(value: object) -> tuple[date, ...]:
    """Each real day that a date, or the text of one, could mean, in order. Empty if it is no date."""
    if isinstance(value, date):
        return (date(value.year, value.month, value.day),)
    text = _WEEKDAY.sub("", str(value)).lower()
    if re.fullmatch(r"[0-9]{8}", text):
        text = f"{text[:4]}-{text[4:6]}-{text[6:]}"
    days = set()
    for year, month, day in _date_readings(text):
        with suppress(ValueError):
            days.add(date(year + 2000 if year < 100 else year, month, day))
    return tuple(sorted(days))


def _date_readings(text: str) -> list[tuple[int, int, int]]:
    """Each way to take a lower-case text's three parts as (year, month, day), whether or not that day exists."""
    parts = _NUMBER_OR_WORD.findall(_ORDINAL_SUFFIX.sub("", text))
    if len(parts) != 3:
        return []
    numbers = [int(part) for part in parts if re.fullmatch(r"[0-9]{1,4}", part)]
    months = [_MONTH_BY_START[part[:3]] for part in parts if part[:3] in _MONTH_BY_START]
    if len(months) == 1 and len(numbers) == 2:
        first, second = numbers
        is_year_first = first > 31
        return [(first, months[0], second) if is_year_first else (second, months[0], first)]
    if len(numbers) != 3:
        return []
    first, second, third = numbers
    year_first = (first, second, third)
    day_first = (third, second, first)
    month_first = (third, first, second)
    if len(parts[0]) == 4:
        return [year_first]
    # With points the day comes first everywhere. With slashes or hyphens it depends on the country.
    readings = [day_first]
    if "." not in text:
        readings.append(month_first)
    if "-" in text:
        readings.append(year_first)
    return readings


def is_repeated(local_time: datetime, zone: tzinfo) -> bool:
    """Whether the zone's clock shows this date and time twice."""
    first = to_tick(local_time.replace(tzinfo=zone, fold=0))
    second = to_tick(local_time.replace(tzinfo=zone, fold=1))
    return first < second


def time_label(moment: datetime, zone: tzinfo, *, with_date: bool) -> str:
    """Writes an instant in local time, as in `08:15`. In a repeated hour it adds the offset: `02:15 UTC+01:00`."""
    local_moment = local(moment, zone)
    local_time = local_moment.replace(tzinfo=None)
    precision = "auto" if local_time.second or local_time.microsecond else "minutes"
    label = local_time.isoformat(" ", precision) if with_date else local_time.time().isoformat(precision)
    if is_repeated(local_time, zone):
        offset = local_moment.isoformat()[-len("+01:00") :]
        label += f" UTC{offset}"
    return label
