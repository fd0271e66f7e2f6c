"""Intervals, resolutions and local days.

Curves count time in ticks, which are microseconds since 1970, because whole numbers are exact and quick to compare.
The formats allow the very first and last day that a datetime holds, so results are kept within that range.
"""

import calendar
import math
import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import UTC, date, datetime, time, timedelta, tzinfo
from fractions import Fraction
from functools import lru_cache
from itertools import chain
from typing import NamedTuple, TypeVar

# Lengths of time, in ticks
SECOND = 1_000_000
MINUTE = 60 * SECOND
HOUR = 60 * MINUTE

_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
_TICK = timedelta(microseconds=1)

_DURATION = re.compile(
    r"(?P<minus>-?)P(?:(?P<years>\d+)Y)?(?:(?P<months>\d+)M)?(?:(?P<days>\d+)D)?"
    r"(?:T(?:(?P<hours>\d+)H)?(?:(?P<minutes>\d+)M)?(?:(?P<seconds>\d+(?:\.\d+)?)S)?)?"
)
_LONGEST_DURATION_TEXT = 100

_Date = TypeVar("_Date", bound=date)


def to_tick(moment: datetime) -> int:
    """The number of microseconds from the start of 1970 in UTC to the moment."""
    return (moment - _EPOCH) // _TICK


_FIRST_TICK = to_tick(datetime.min.replace(tzinfo=UTC))
_LAST_TICK = to_tick(datetime(9999, 12, 31, 23, 59, tzinfo=UTC))


def from_tick(tick: int) -> datetime:
    """The tick as a time in UTC. A tick outside the years 1 to 9999 gives the nearest time inside them."""
    return _EPOCH + max(_FIRST_TICK, min(tick, _LAST_TICK)) * _TICK


def local(moment: datetime, zone: tzinfo) -> datetime:
    """The moment in the time zone, or unchanged if its date there would lie outside the years 1 to 9999."""
    try:
        return moment.astimezone(zone)
    except OverflowError:
        return moment


def on_day(day: date, zone: tzinfo, days_later: int = 0, at: time = time()) -> datetime:
    """The moment, in UTC, at which the zone's clocks show the time `at`, on the day or so many days after it."""
    ordinal = max(1, min(day.toordinal() + days_later, date.max.toordinal()))
    local_moment = datetime.combine(date.fromordinal(ordinal), at, zone)
    return from_tick(to_tick(local_moment))


def months_later(start: _Date, months: int) -> _Date:
    """The same day and time so many months later, or that month's last day if it is shorter.

    Raises `ValueError` or `OverflowError` if that lies outside the years 1 to 9999.
    """
    year, months_into_year = divmod(start.year * 12 + start.month - 1 + months, 12)
    month = months_into_year + 1
    _, days_in_month = calendar.monthrange(year, month)
    return start.replace(year, month, min(start.day, days_in_month))


def utc_text(moment: datetime) -> str:
    """The moment in UTC for a message, such as `2026-01-14T23:00Z`. Seconds are shown only if there are any."""
    precision = "auto" if moment.second or moment.microsecond else "minutes"
    return local(moment, UTC).replace(tzinfo=None).isoformat(timespec=precision) + "Z"


def local_text(moment: datetime, zone: tzinfo) -> str:
    """The moment in the zone for a message, such as `2026-01-15 14:30 CET`. Seconds are shown only if there are any."""
    local_moment = local(moment, zone)
    seconds = f":{local_moment.second:02}" if local_moment.second else ""
    return f"{local_moment.date()} {local_moment:%H:%M}{seconds} {local_moment.tzname()}"


class Interval(NamedTuple):
    """A span of time that includes its start and excludes its end."""

    start: datetime
    end: datetime

    def __str__(self) -> str:
        return f"{utc_text(self.start)}/{utc_text(self.end)}"

    @property
    def is_empty(self) -> bool:
        """Whether it holds no time, because it does not end after it starts."""
        return self.end <= self.start


_ALL_TIME = Interval(datetime.min.replace(tzinfo=UTC), datetime.max.replace(tzinfo=UTC))


def interval_of_ticks(start: int, end: int) -> Interval:
    """The interval from one tick to another."""
    return Interval(from_tick(start), from_tick(end))


def local_day(day: date, zone: tzinfo) -> Interval:
    """The interval, in UTC, from the day's midnight in the zone to the next midnight."""
    return Interval(on_day(day, zone), on_day(day, zone, days_later=1))


def day_of(interval: Interval, zone: tzinfo) -> date:
    """The delivery day of an interval: the local date on which most of it lies, or most of its first 24 hours.

    The date of its start would not do, because a day of another time zone may start on the evening before.
    """
    length = min(interval.end - interval.start, timedelta(days=1))
    return local(interval.start + length / 2, zone).date()


def merged(intervals: Iterable[Interval]) -> tuple[Interval, ...]:
    """The intervals in order of time, with those that touch or overlap joined into one. Empty ones are dropped."""
    result: list[Interval] = []
    for interval in sorted(interval for interval in intervals if not interval.is_empty):
        if result and interval.start <= result[-1].end:
            result[-1] = Interval(result[-1].start, max(result[-1].end, interval.end))
        else:
            result.append(interval)
    return tuple(result)


def span_of(intervals: Iterable[Interval]) -> Interval:
    """The shortest interval that holds both ends of all the given ones, of which there must be at least one."""
    ends = list(chain.from_iterable(intervals))
    return Interval(min(ends), max(ends))


def uncovered(whole: Interval, parts: Iterable[Interval]) -> tuple[Interval, ...]:
    """The parts of the whole interval that none of the given ones covers, in order of time."""
    return time_outside([whole], parts)


def overlap(first: Interval, second: Interval) -> bool:
    """Whether the two intervals have any time in common. It is not enough that one ends where the other starts."""
    return max(first.start, second.start) < min(first.end, second.end)


def time_in_both(intervals: Iterable[Interval], others: Iterable[Interval]) -> tuple[Interval, ...]:
    """The time that lies both in one of the intervals and in one of the others, in order."""
    left, right = list(merged(intervals)), list(merged(others))
    common = []
    # Both lists are gone through from the end. The interval that starts later cannot overlap anything that remains.
    while left and right:
        last_left, last_right = left[-1], right[-1]
        common.append(Interval(max(last_left.start, last_right.start), min(last_left.end, last_right.end)))
        if last_left.start >= last_right.start:
            left.pop()
        else:
            right.pop()
    return merged(common)  # This drops the empty intervals of pairs that do not overlap.


def time_outside(intervals: Iterable[Interval], others: Iterable[Interval]) -> tuple[Interval, ...]:
    """The time that lies in one of the intervals but in none of the others, in order."""
    ends = [_ALL_TIME.start, *chain.from_iterable(merged(others)), _ALL_TIME.end]
    gaps = map(Interval, ends[::2], ends[1::2])
    return time_in_both(intervals, gaps)


@dataclass(frozen=True, slots=True)
class Resolution:
    """The length of a step: so many months, days and ticks together. `PT1H` equals `PT60M`."""

    months: int
    days: int
    ticks: int
    text: str = field(compare=False)
    """The ISO 8601 duration as it was written."""
    zone: tzinfo = field(compare=False, default=UTC)
    """The time zone in which its days and months are counted."""

    @classmethod
    @lru_cache(maxsize=256)
    def parse(cls, text: str, zone: tzinfo = UTC) -> "Resolution":
        """Reads an ISO 8601 duration such as `PT15M`, and raises `ValueError` for any other text.

        A duration that is negative, absurdly long or finer than a tick gets the length zero, which the rules refuse.
        """
        match = _DURATION.fullmatch(text)
        # Each part of the pattern is optional, so it also matches a text that stops after its P or its T.
        if not match or text.endswith(("P", "T")):
            raise ValueError(f"{text!r} is not an ISO 8601 duration such as PT15M")
        if match["minus"] or len(text) > _LONGEST_DURATION_TEXT:
            return cls(0, 0, 0, text, zone)
        parts = match.groupdict(default="0")
        ticks = int(parts["hours"]) * HOUR + int(parts["minutes"]) * MINUTE + Fraction(parts["seconds"]) * SECOND
        if ticks.denominator != 1:
            return cls(0, 0, 0, text, zone)
        months = 12 * int(parts["years"]) + int(parts["months"])
        return cls(months, int(parts["days"]), int(ticks), text, zone)

    @classmethod
    def fixed(cls, ticks: int) -> "Resolution":
        """The resolution of so many ticks. Its text is in minutes if they are whole, and otherwise in seconds."""
        if ticks % MINUTE == 0:
            return cls(0, 0, ticks, f"PT{ticks // MINUTE}M")
        seconds = f"{ticks // SECOND}.{ticks % SECOND:06}".rstrip("0").rstrip(".")
        return cls(0, 0, ticks, f"PT{seconds}S")

    def __str__(self) -> str:
        return self.text

    @property
    def is_positive(self) -> bool:
        """Whether a step has any length."""
        return self.ticks > 0 or self.follows_calendar

    @property
    def follows_calendar(self) -> bool:
        """Whether it counts days or months, so that its steps may differ in length."""
        return bool(self.months or self.days)

    @property
    def grain(self) -> int:
        """A fixed length in ticks that divides every step. Days and months are taken to be whole hours long."""
        return math.gcd(self.ticks, HOUR if self.follows_calendar else 0)

    def after(self, start: datetime, steps: int) -> int:
        """The tick that lies so many steps after `start`. Past the year 9999, it may be only a stand-in."""
        if self.follows_calendar and steps:
            try:
                start = months_later(local(start, self.zone), self.months * steps) + timedelta(days=self.days * steps)
            except (OverflowError, ValueError):
                # No date is that late. The result still grows with `steps`, so that a binary search on it works.
                return _LAST_TICK + 24 * HOUR * steps
        return to_tick(start) + self.ticks * steps
