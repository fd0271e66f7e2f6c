"""Days and times of day as people spell them."""

import re
from datetime import date, datetime, time, timedelta, tzinfo
from typing import NamedTuple

from esmp.errors import quoted
from esmp.formats.spreadsheets.grid import Cell
from esmp.model.time import local, to_tick

_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_WEEKDAY = re.compile(r"^(mo|tu|di|we|mi|th|do|fr|sa|su|so)[a-z]*[.,]?\s+", re.IGNORECASE)
_CLOCK = re.compile(
    r"""(?:(?P<day>.*?[0-9a-z.])(?:T|,?\s+))??
    (?P<hour>[0-9]{1,2})(?P<early_half>[AB])?:(?P<minute>[0-5][0-9])(?::(?P<second>[0-5][0-9](?:\.[0-9]{1,6})?))?
    (?:\s*(?P<noon>[AP]M)|\s*(?P<half>[AB]))?
    (?:\s*(?P<zone>Z|(?:UTC|GMT)(?:[+-][0-9]{1,2}(?::?[0-9]{2})?)?|\+[0-9]{2}(?::?[0-9]{2})?|[A-Z]{1,2}E?S?T|MES?Z))?
    """,
    re.VERBOSE | re.IGNORECASE,
)


_RANGE = re.compile(r"(.*:[0-9]{2}[^-\u2013]*?)\s*[-\u2013]\s*(.*[0-9AB]:[0-9]{2}.*)", re.IGNORECASE)
_GERMAN = {"mär": "mar", "mrz": "mar", "mai": "may", "okt": "oct", "dez": "dec", "MEZ": "CET", "MESZ": "CEST"}


class ClockTime(NamedTuple):
    """A time of day, with whatever else the cell says of it."""

    at: time
    days: tuple[date, ...] = ()
    """Each day that the cell's date could be."""
    zone: str = ""
    fold: int | None = None
    """0 for the first of a repeated hour (A), and 1 for the second (B)."""
    until: time | None = None
    """The end of a range such as `00:00-00:15`."""


def days_in(cell: Cell) -> tuple[date, ...]:
    """Each day that the cell could mean."""
    clock = clock_in(cell.usable())
    days = clock.days if clock else _days(cell.value)
    if not days or (clock and clock.at != time()):
        raise cell.refusal(f"{quoted(cell.value)} is not a day: write it as YYYY-MM-DD")
    return days


def clock_in(cell: Cell) -> ClockTime | None:
    value = cell.value
    if isinstance(value, timedelta):
        value = (datetime.min + value % timedelta(days=1)).time()  # noqa: DTZ901 (only the time is kept)
    if isinstance(value, datetime):
        if value.year < date.max.year:
            value += timedelta(milliseconds=500)  # A filled-down column drifts by fractions of a second.
        return ClockTime(value.time().replace(microsecond=0), (value.date(),) if value.year > 1904 else ())
    if isinstance(value, time):
        return ClockTime(value)
    if not isinstance(value, str) or len(value) > 80:
        return None
    if not (ends := _RANGE.fullmatch(value)):
        return _clock(value)
    start, end = _clock(ends[1]), _clock(re.sub(r"\b24:00", "00:00", ends[2]))
    return start._replace(until=end.at) if start and end else None


def _clock(text: str) -> ClockTime | None:
    match = _CLOCK.fullmatch(text)
    if not match:
        return None
    hour = int(match["hour"])
    if match["noon"]:
        hour = hour % 12 + (12 if match["noon"].upper() == "PM" else 0)
    days = _days(match["day"]) if match["day"] else ()
    if hour > 23 or (match["day"] and not days):
        return None
    half = (match["early_half"] or match["half"] or "").upper()
    at = time.fromisoformat(f"{hour:02}:{match['minute']}:{match['second'] or '00'}")
    zone = (match["zone"] or "").upper()
    return ClockTime(at, days, _GERMAN.get(zone, zone), "AB".index(half) if half else None)


def _days(value: object) -> tuple[date, ...]:
    if isinstance(value, date):
        return (date(value.year, value.month, value.day),)
    text = _WEEKDAY.sub("", str(value)).lower()
    if re.fullmatch(r"[0-9]{8}", text):
        text = f"{text[:4]}-{text[4:6]}-{text[6:]}"
    parts = re.findall(r"[0-9]+|[^\W\d]+", re.sub(r"(?<=[0-9])(st|nd|rd|th)\b", "", text))
    words = [_GERMAN.get(part[:3], part[:3]) for part in parts]
    months = [_MONTHS.index(word) + 1 for word in words if word in _MONTHS]
    numbers = [int(part) for part in parts if part.isascii() and part.isdigit() and len(part) < 5]
    if len(parts) != 3 or len(months) + len(numbers) != 3 or len(months) > 1:
        return ()
    if months:
        year, day = numbers if numbers[0] > 31 else numbers[::-1]
        readings = [(year, months[0], day)]
    elif len(parts[0]) == 4:
        readings = [(numbers[0], numbers[1], numbers[2])]
    else:
        # With points the day comes first everywhere. With slashes or hyphens it depends on the country.
        readings = [(numbers[2], numbers[1], numbers[0])]
        readings += [] if "." in text else [(numbers[2], numbers[0], numbers[1])]
        readings += [(numbers[0], numbers[1], numbers[2])] if "-" in text else []
    return tuple(sorted({real for reading in readings if (real := _date(*reading))}))


def _date(year: int, month: int, day: int) -> date | None:
    try:
        return date(year + 2000 if year < 100 else year, month, day)
    except ValueError:
        return None


def is_repeated(moment: datetime, zone: tzinfo) -> bool:
    """The zone's clock shows this date and time twice."""
    first, second = (to_tick(moment.replace(tzinfo=zone, fold=fold)) for fold in (0, 1))
    return first < second


def time_label(moment: datetime, zone: tzinfo, *, with_date: bool) -> str:
    """In local time, with the offset wherever the clock shows the same time twice."""
    clock = local(moment, zone)
    precision = "auto" if clock.second or clock.microsecond else "minutes"
    label = clock.replace(tzinfo=None).isoformat(" ", precision)[0 if with_date else 11 :]
    if is_repeated(clock, zone):
        label += f" UTC{clock.isoformat()[-6:]}"
    return label
