"""Finds the time zone in which a period's days, weeks or months are counted.

A document gives its times in UTC and names no zone, but the length of a day depends on one. So the zone is inferred
from where the period starts and ends.
"""

from datetime import datetime, time, tzinfo
from functools import lru_cache
from zoneinfo import ZoneInfo

from esmp.errors import refusal
from esmp.model.series import Period
from esmp.model.time import Interval, Resolution, local

_MARKET_ZONES = (
    "UTC",
    "Atlantic/Azores",
    "Europe/Lisbon",
    "Europe/Brussels",
    "Europe/Helsinki",
    "Europe/Istanbul",
    "Asia/Tbilisi",
)
"""One time zone for each local time that Europe's markets keep."""

_DAYS_BETWEEN_SAMPLES = 30
_MOST_SAMPLES = 24


def resolution_of(text: str, interval: Interval, zone: tzinfo) -> Resolution:
    """Parses a period's resolution, and gives it the time zone that fits the period's interval.

    If no single zone fits, it gets the profile's `zone`, and `check_calendar` later refuses the period.
    """
    resolution = Resolution.parse(text, zone)
    if not resolution.follows_calendar:
        return resolution
    return Resolution.parse(text, _infer_zone(text, interval, zone) or zone)


def has_known_calendar(period: Period) -> bool:
    """Whether the times of the period's steps are certain: they have a fixed length, or one time zone fits them."""
    resolution = period.resolution
    if not resolution.follows_calendar:
        return True
    return _infer_zone(resolution.text, period.interval, resolution.zone) is not None


def check_calendar(period: Period, where: str) -> None:
    """Refuses a period if the times of its steps could only be guessed."""
    if not has_known_calendar(period):
        message = f"the steps of {period.resolution} in {period.interval} fit no one time zone"
        raise refusal(f"{message}: set time_zone in a profile to the zone where they start at midnight", element=where)


@lru_cache(maxsize=256)
def _infer_zone(resolution_text: str, interval: Interval, profile_zone: tzinfo) -> tzinfo | None:
    """The time zone in which a period's days or months are counted, or None if that is ambiguous.

    The first choice is a zone in which the period starts and ends at midnight, and the second is one in which it only
    starts at midnight. In each case, the profile's zone is tried before the European ones. The profile's zone is also
    taken if the period starts there at another hour, and no other zone fits better.
    """
    starts_at_midnight = _is_midnight(interval.start, profile_zone)
    if starts_at_midnight and _is_midnight(interval.end, profile_zone):
        return profile_zone
    zones_by_start = [zone for zone in map(ZoneInfo, _MARKET_ZONES) if _is_midnight(interval.start, zone)]
    zones_by_both_ends = [zone for zone in zones_by_start if _is_midnight(interval.end, zone)]
    if zones_by_both_ends:
        return _unambiguous_zone(resolution_text, interval, zones_by_both_ends)
    if starts_at_midnight:
        return profile_zone
    # Days and months may also start at another hour of the profile's zone, as they do for gas.
    local_period = Period(interval, Resolution.parse(resolution_text, profile_zone))
    has_no_better_fit = local_period.divides or not zones_by_start
    if has_no_better_fit and not _months_start_on_another_day(local_period):
        return profile_zone
    return _unambiguous_zone(resolution_text, interval, zones_by_start)


def _is_midnight(moment: datetime, zone: tzinfo) -> bool:
    return local(moment, zone).time() == time()


def _months_start_on_another_day(period: Period) -> bool:
    """Whether the period has several steps of months that do not start on the 1st, in its resolution's zone.

    If months seem to start on the 30th, the zone is wrong: they start on the 1st in another zone.
    """
    if not period.resolution.months or period.steps <= 1:
        return False
    return local(period.interval.start, period.resolution.zone).day != 1


def _unambiguous_zone(resolution_text: str, interval: Interval, zones: list[ZoneInfo]) -> tzinfo | None:
    """The first of the zones, if they all give the period the same steps. None if they differ, or there are none."""
    periods = [Period(interval, Resolution.parse(resolution_text, zone)) for zone in zones]
    distinct_edges = set(map(_sample_edges, periods))
    return zones[0] if len(distinct_edges) == 1 else None


def _sample_edges(period: Period) -> tuple[int, ...]:
    """The ticks of about one step's start in each month, which is enough to tell zones apart by their summer time."""
    stride = 1 if period.resolution.months else max(1, _DAYS_BETWEEN_SAMPLES // period.resolution.days)
    sampled_steps = range(0, period.steps, stride)[:_MOST_SAMPLES]
    return tuple(map(period.edge, sampled_steps))
