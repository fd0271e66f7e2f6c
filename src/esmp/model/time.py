"""Intervals, resolutions and local days.

Curves count time in ticks, microseconds since 1970, because whole numbers are exact and quick to compare.
"""

import calendar
import math
import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import UTC, date, datetime, time, timedelta, tzinfo
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

SECOND = 1_000_000
MINUTE = 60 * SECOND
HOUR = 60 * MINUTE

_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
_TICK = timedelta(microseconds=1)
_DURATION = re.compile(r"(-?)P(?:(\d+)Y)?(?:(\d+)M)?(?:(\d+)D)?(?:T(?:(\d+)H)?(?:(\d+)M)?(?:(\d+(?:\.\d+)?)S)?)?")


def to_tick(moment: datetime) -> int:
    return (moment - _EPOCH) // _TICK


_FIRST_TICK = to_tick(datetime.min.replace(tzinfo=UTC))
_LAST_TICK = to_tick(datetime(9999, 12, 31, 23, 59, tzinfo=UTC))


def from_tick(tick: int) -> datetime:
    return _EPOCH + max(_FIRST_TICK, min(tick, _LAST_TICK)) * _TICK


def local(moment: datetime, zone: tzinfo) -> datetime:
    try:
        return moment.astimezone(zone)
    except OverflowError:  # The formats allow the very first and last day that a datetime holds.
        return moment


def on_day(day: date, zone: tzinfo, days_later: int = 0, at: time = time()) -> datetime:
    """A local time of day, in UTC."""
    day = date.fromordinal(max(1, min(day.toordinal() + days_later, date.max.toordinal())))
    return from_tick(to_tick(datetime.combine(day, at, zone)))


def utc_text(moment: datetime) -> str:
    precision = "auto" if moment.second or moment.microsecond else "minutes"
    return local(moment, UTC).replace(tzinfo=None).isoformat(timespec=precision) + "Z"


def local_text(moment: datetime, zone: tzinfo) -> str:
    clock = local(moment, zone)
    return f"{clock.date()} {clock:%H:%M}{f':{clock.second:02}' if clock.second else ''} {clock.tzname()}"


class Interval(NamedTuple):
    """A span of time that includes its start and excludes its end."""

    start: datetime
    end: datetime

    def __str__(self) -> str:
        return f"{utc_text(self.start)}/{utc_text(self.end)}"

    @property
    def is_empty(self) -> bool:
        return self.end <= self.start


def between(start: int, end: int) -> Interval:
    return Interval(from_tick(start), from_tick(end))


def local_day(day: date, zone: tzinfo) -> Interval:
    return Interval(on_day(day, zone), on_day(day, zone, 1))


def day_of(interval: Interval, zone: tzinfo) -> date:
    return local(interval.start, zone).date()


def merged(intervals: Iterable[Interval]) -> tuple[Interval, ...]:
    """In order, with neighbours and overlaps joined."""
    result: list[Interval] = []
    for interval in sorted(interval for interval in intervals if not interval.is_empty):
        if result and interval.start <= result[-1].end:
            result[-1] = Interval(result[-1].start, max(result[-1].end, interval.end))
        else:
            result.append(interval)
    return tuple(result)


def uncovered(whole: Interval, parts: Iterable[Interval]) -> tuple[Interval, ...]:
    gaps, start = [], whole.start
    for part in merged(parts):
        gaps.append(Interval(start, min(part.start, whole.end)))
        start = max(start, part.end)
    return merged([*gaps, Interval(start, whole.end)])


def overlap(one: Interval, other: Interval) -> bool:
    return max(one.start, other.start) < min(one.end, other.end)


def shared(some: Iterable[Interval], others: Iterable[Interval]) -> tuple[Interval, ...]:
    """The time that lies in both."""
    result, ones, theirs = [], list(merged(some)), list(merged(others))
    while ones and theirs:
        one, other = ones[-1], theirs[-1]
        result.append(Interval(max(one.start, other.start), min(one.end, other.end)))
        (ones if one.start >= other.start else theirs).pop()
    return merged(result)


def outside(some: Iterable[Interval], others: Iterable[Interval]) -> tuple[Interval, ...]:
    """The time of the first that lies in none of the others."""
    some = merged(some)
    return shared(some, uncovered(Interval(some[0].start, some[-1].end), others)) if some else ()


@dataclass(frozen=True, slots=True)
class Resolution:
    """The length of a step. `PT1H` equals `PT60M`; days and months follow the clock in `zone`."""

    months: int
    days: int
    ticks: int
    text: str = field(compare=False)
    zone: tzinfo = field(compare=False, default=UTC)

    @classmethod
    @lru_cache(maxsize=256)
    def parse(cls, text: str, zone: tzinfo = UTC) -> "Resolution":
        """A duration that is negative, or finer than a tick, has no length."""
        match = _DURATION.fullmatch(text)
        if not match or not text[-1].isalpha() or text[-1] in "PT":
            raise ValueError(f"{text!r} is not an ISO 8601 duration such as PT15M")
        if match[1] or len(text) > 100:
            return cls(0, 0, 0, text, zone)
        years, months, days, hours, minutes = (int(part or 0) for part in match.groups()[1:6])
        ticks = hours * HOUR + minutes * MINUTE + Fraction(match[7] or 0) * SECOND
        if ticks.denominator != 1:
            return cls(0, 0, 0, text, zone)
        return cls(12 * years + months, days, int(ticks), text, zone)

    @classmethod
    def fixed(cls, ticks: int) -> "Resolution":
        seconds = f"{ticks // SECOND}.{ticks % SECOND:06}".rstrip("0").rstrip(".")
        return cls(0, 0, ticks, f"PT{seconds}S" if ticks % MINUTE else f"PT{ticks // MINUTE}M")

    def __str__(self) -> str:
        return self.text

    @property
    def is_positive(self) -> bool:
        return self.ticks > 0 or self.follows_calendar

    @property
    def follows_calendar(self) -> bool:
        return bool(self.months or self.days)

    @property
    def grain(self) -> int:
        """A fixed length that divides every step."""
        return math.gcd(self.ticks, HOUR if self.follows_calendar else 0)

    def after(self, start: datetime, steps: int) -> int:
        """The tick that lies so many steps after `start`."""
        if self.follows_calendar and steps:
            clock = local(start, self.zone)
            year, month = divmod(clock.year * 12 + clock.month - 1 + self.months * steps, 12)
            try:
                day = min(clock.day, calendar.monthrange(year, month + 1)[1])
                start = clock.replace(year, month + 1, day) + timedelta(days=self.days * steps)
            except (OverflowError, ValueError):
                return _LAST_TICK + 24 * HOUR * steps
        return to_tick(start) + self.ticks * steps
