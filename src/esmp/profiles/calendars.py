"""Parses the `[calendar]` table of a profile, which says which days are working days."""

import re
from collections.abc import Mapping
from dataclasses import replace
from datetime import date
from typing import Any

from esmp.errors import refusal
from esmp.model.gates import Calendar
from esmp.profiles.parsers import invalid_value, list_of, one_of

_MOST_YEARLY_DAYS_OFF = 180
_LEAP_YEAR = 2000


def parse_day_off(value: Any, key: str) -> str:
    """Parses a day off: `12-24` for that day of every year, or `2026-12-24` for a single day."""
    day_off = str(value)
    has_right_form = re.fullmatch(r"([0-9]{4}-)?[0-9]{2}-[0-9]{2}", day_off)
    if not has_right_form or not _exists(day_off):
        raise invalid_value(value, key, 'a day such as "12-24" or "2026-12-24"')
    return day_off


def _is_yearly(day_off: str) -> bool:
    """Whether a day off names no year, and so holds in every year."""
    return len(day_off) == len("MM-DD")


def _exists(day_off: str) -> bool:
    """Whether the calendar has such a day. A yearly one is tried in a leap year, so that `02-29` passes."""
    full_date = f"{_LEAP_YEAR}-{day_off}" if _is_yearly(day_off) else day_off
    try:
        date.fromisoformat(full_date)
    except ValueError:
        return False
    return True


def parse_country(value: Any, key: str) -> Any:
    """Parses the ISO code of a country whose public holidays are known."""
    is_code = isinstance(value, str) and re.fullmatch("[A-Z]{2}", value)
    if not is_code or _regions_of(value) is None:
        raise invalid_value(value, key, "a country's ISO code of two capitals")
    return value


def _regions_of(country: str) -> tuple[str, ...] | None:
    """Returns the codes of a country's regions, or None if the `holidays` package does not know the country."""
    import holidays

    try:
        return holidays.country_holidays(country).subdivisions
    except NotImplementedError:
        return None


def extended_calendar(base: Calendar, changes: Mapping[str, Any]) -> Calendar:
    """Returns the base calendar with the parsed keys of a `[calendar]` table laid over it, and checks the whole."""
    if changes.get("country", base.country) != base.country:
        base = replace(base, regions=())  # The base's regions belong to the country that is replaced.
    calendar = replace(base, **changes)
    yearly_days_off = {day_off for day_off in calendar.days_off if _is_yearly(day_off)}
    if len(yearly_days_off) > _MOST_YEARLY_DAYS_OFF:
        message = f"too few working days are left: give at most {_MOST_YEARLY_DAYS_OFF} days for every year"
        raise refusal(message, element="calendar.days_off")
    if calendar.regions:
        _check_regions(calendar)
    return calendar


def _check_regions(calendar: Calendar) -> None:
    """Raises unless the calendar names a country, and each of its regions lies in that country."""
    key = "calendar.regions"
    given_regions = ", ".join(calendar.regions)
    if not calendar.country:
        raise invalid_value(given_regions, key, "their country too")
    valid_regions = _regions_of(calendar.country)
    if not valid_regions:
        raise invalid_value(given_regions, key, "none for this country")
    parse_regions = list_of(one_of(valid_regions))
    parse_regions(list(calendar.regions), key)
