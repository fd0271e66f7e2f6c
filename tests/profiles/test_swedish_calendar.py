"""Sweden's three eves are days off, whichever release of `holidays` is installed."""

from datetime import date

import pytest

import esmp


@pytest.mark.parametrize("day", ["2026-06-19", "2027-06-25", "2028-06-23", "2026-12-24", "2026-12-31"])
def test_an_eve_is_no_working_day_in_sweden(day, profile):
    swedish, german = (esmp.load_profile(profile(calendar={"country": code})).calendar for code in ("SE", "DE"))
    assert not swedish.is_working_day(date.fromisoformat(day))
    assert german.is_working_day(date.fromisoformat(day))


@pytest.mark.parametrize("day", ["2026-06-18", "2026-06-26", "2027-06-18", "2026-12-23", "2026-12-30"])
def test_the_days_around_the_eves_are_working_days(day, profile):
    assert esmp.load_profile(profile(calendar={"country": "SE"})).calendar.is_working_day(date.fromisoformat(day))
