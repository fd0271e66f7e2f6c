"""Parses the `[calendar]` table of a profile, which says which days are working days."""

import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from datetime import date
from typing import Any

from esmp.errors import refusal
from esmp.model.gates import Calendar
from esmp.profiles.parsers import invalid_value, list_of, one_of

_MOST_YEARLY_DAYS_OFF = 180
_LEAP_YEAR = 2000
_DAY_OFF = re.compile(r"(?:(?P<year>[0-9]{4})-)?(?P<month>[0-9]{2})-(?P<day>[0-9]{2})")


def parse_day_off(value: Any, key: str) -> str:
    """Parses a day off: `12-24` for that day of every year, or `2026-12-24` for a single day."""
    if match := _DAY_OFF.fullmatch(str(value)):
        with suppress(ValueError):
            date(int(match["year"] or _LEAP_YEAR), int(match["month"]), int(match["day"]))
            return match[0]
    raise invalid_value(value, key, 'a day such as "12-24" or "2026-12-24"')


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
    yearly_days_off = {day_off for day_off in calendar.days_off if len(day_off) == len("MM-DD")}
    if len(yearly_days_off) > _MOST_YEARLY_DAYS_OFF:
        message = f"too few working days are left: give at most {_MOST_YEARLY_DAYS_OFF} days for every year"
        raise refusal(message, element="calendar.days_off")
    if calendar.regions:
        key = "calendar.regions"
        valid_regions = _regions_of(calendar.country) if calendar.country else None
        if not valid_regions:
            wanted = "none for this country" if calendar.country else "their country too"
            raise invalid_value(", ".join(calendar.regions), key, wanted)
        parse_regions = list_of(one_of(valid_regions))
        parse_regions(list(calendar.regions), key)
    return calendar
