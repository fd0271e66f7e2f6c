"""Which clock a period's days and months follow.

A document gives its times in UTC and names no zone, so the zone is told from the period's ends.
"""

from datetime import datetime, time, tzinfo
from functools import lru_cache
from zoneinfo import ZoneInfo

from esmp.errors import refusal
from esmp.model.series import Period
from esmp.model.time import Interval, Resolution, local

_CLOCKS = (
    "UTC",
    "Atlantic/Azores",
    "Europe/Lisbon",
    "Europe/Brussels",
    "Europe/Helsinki",
    "Europe/Istanbul",
    "Asia/Tbilisi",
)
"""One zone for each clock that Europe's markets keep."""


def resolution_of(text: str, interval: Interval, zone: tzinfo) -> Resolution:
    """Where no one clock fits, it steps in the profile's `zone`, and `check_calendar` refuses the period."""
    resolution = Resolution.parse(text, zone)
    if not resolution.follows_calendar:
        return resolution
    return Resolution.parse(text, _clock_of(text, interval, zone) or zone)


def has_known_calendar(period: Period) -> bool:
    step = period.resolution
    return not step.follows_calendar or _clock_of(step.text, period.interval, step.zone) is not None


def check_calendar(period: Period, where: str) -> None:
    """Refuses a period whose steps could only be guessed."""
    if not has_known_calendar(period):
        message = f"the steps of {period.resolution} in {period.interval} fit no one time zone"
        raise refusal(f"{message}: set time_zone in a profile to the zone where they start at midnight", element=where)


@lru_cache(maxsize=256)
def _clock_of(text: str, interval: Interval, zone: tzinfo) -> tzinfo | None:
    starts_at_midnight = _is_midnight(interval.start, zone)
    if starts_at_midnight and _is_midnight(interval.end, zone):
        return zone
    by_start = [clock for clock in map(ZoneInfo, _CLOCKS) if _is_midnight(interval.start, clock)]
    if by_both_ends := [clock for clock in by_start if _is_midnight(interval.end, clock)]:
        return _agreed(text, interval, by_both_ends)
    period = Period(interval, Resolution.parse(text, zone))
    # Days and months may start at another hour, as they do for gas. But a month from the 30th is another zone's.
    could_be_local = not period.resolution.months or period.steps <= 1 or local(interval.start, zone).day == 1
    if starts_at_midnight or (could_be_local and (period.divides or not by_start)):
        return zone
    return _agreed(text, interval, by_start)


def _is_midnight(moment: datetime, zone: tzinfo) -> bool:
    return local(moment, zone).time() == time()


def _agreed(text: str, interval: Interval, clocks: list[ZoneInfo]) -> tzinfo | None:
    """Any of the clocks, if they all give the same steps."""
    edges = {_edges_through_a_year(Period(interval, Resolution.parse(text, clock))) for clock in clocks}
    return clocks[0] if len(edges) == 1 else None


def _edges_through_a_year(period: Period) -> tuple[int, ...]:
    """Clocks differ by season, so about one edge in each month tells them apart."""
    stride = 1 if period.resolution.months else max(1, 30 // period.resolution.days)
    return tuple(map(period.edge, range(0, period.steps, stride)[:24]))
