"""When a series may be changed, and which series a setting is for."""

import calendar
from bisect import bisect_left
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta, tzinfo
from functools import lru_cache

from esmp.model.documents import OPERATOR_ROLES, Schedule, relays
from esmp.model.series import Series
from esmp.model.time import MINUTE, from_tick, local, on_day, to_tick

_LAST_DAY = date.max.toordinal()
_DAYS_IN_A_MONTH = 30.44


@dataclass(frozen=True, kw_only=True)
class Scope:
    """Conditions on a series, all of which must hold. An empty list is no condition."""

    business_types: tuple[str, ...] = ()
    process_types: tuple[str, ...] = ()
    contract_types: tuple[str, ...] = ()
    other_areas: tuple[str, ...] = ()
    units: tuple[str, ...] = ()
    sender_roles: tuple[str, ...] = ()
    except_sender_roles: tuple[str, ...] = ()

    def covers(self, schedule: Schedule, series: Series) -> bool:
        key, role = series.key, schedule.sender_role
        # A trader cannot escape its own terms by calling itself an operator.
        if role in self.except_sender_roles and (role not in OPERATOR_ROLES or relays(schedule, key)):
            return False
        if self.other_areas and key.in_area not in self.other_areas and key.out_area not in self.other_areas:
            return False
        conditions = (
            (key.business_type, self.business_types),
            (schedule.process_type, self.process_types),
            (key.contract_type, self.contract_types),
            (series.unit, self.units),
            (role, self.sender_roles),
        )
        return all(value in listed for value, listed in conditions if listed)

    def covers_all_of(self, schedule: Schedule) -> bool:
        """Whichever series it may hold."""
        return self == Scope(process_types=self.process_types) and (
            not self.process_types or schedule.process_type in self.process_types
        )


@dataclass(frozen=True, kw_only=True)
class Calendar:
    """Working days are Monday to Friday, but for the public holidays of any of the regions, and the days off."""

    country: str | None = None
    regions: tuple[str, ...] = ()
    days_off: tuple[str, ...] = ()
    """As `12-24` for every year, or as `2026-12-24`."""

    def is_working_day(self, day: date) -> bool:
        is_off = day.isoformat() in self.days_off or day.isoformat()[5:] in self.days_off
        return day.weekday() < calendar.SATURDAY and not is_off and day not in _holidays(self, day.year)

    def working_days_after(self, day: date, count: int) -> date:
        """A negative count goes backwards."""
        left = abs(count)
        while left and 1 < day.toordinal() < _LAST_DAY:
            day += timedelta(days=1 if count > 0 else -1)
            left -= self.is_working_day(day)
        return day


@lru_cache(maxsize=64)
def _holidays(where: Calendar, year: int) -> frozenset[date]:
    if where.country is None:
        return frozenset()
    import holidays

    regions = where.regions or (None,)
    return frozenset(day for one in regions for day in holidays.country_holidays(where.country, one, years=year))


@dataclass(frozen=True, kw_only=True)
class Deadline:
    """So many minutes before each step, or a local time on a day that is counted from the step's."""

    minutes_before: int | None = None
    months: int = 0
    day: int = 0
    working_days: int = 0
    at: time = time()

    def of_step(self, start: datetime, zone: tzinfo, days: Calendar) -> datetime:
        if self.minutes_before is not None:
            return from_tick(to_tick(start) - self.minutes_before * MINUTE)
        return self._of_day(local(start, zone).date(), zone, days)

    def passed_until(self, moment: datetime, zone: tzinfo, days: Calendar) -> datetime:
        """The deadline of each step that starts before this lies before the moment."""
        if self.minutes_before is not None:
            return from_tick(to_tick(moment) + self.minutes_before * MINUTE)

        def deadline_of(ordinal: int) -> datetime:
            return self._of_day(date.fromordinal(ordinal), zone, days)

        # Each year's holidays are slow to work out, so the search starts near the answer and widens as it must.
        guess = local(moment, zone).toordinal() - self.day - round(_DAYS_IN_A_MONTH * self.months)
        first = last = max(1, min(guess, _LAST_DAY))
        while first > 1 and deadline_of(first) >= moment:
            first = max(1, first - (last - first + 1))
        while last < _LAST_DAY and deadline_of(last) < moment:
            last = min(_LAST_DAY, last + (last - first + 1))
        first_open = first + bisect_left(range(first, last), moment, key=deadline_of)
        return on_day(date.fromordinal(first_open), zone)

    def _of_day(self, day: date, zone: tzinfo, days: Calendar) -> datetime:
        year, month = divmod(day.year * 12 + day.month - 1 + self.months, 12)
        if date.min.year <= year <= date.max.year:
            day = date(year, month + 1, min(day.day, calendar.monthrange(year, month + 1)[1]))
        else:
            day = date.min if self.months < 0 else date.max
        return on_day(days.working_days_after(day, self.working_days), zone, self.day, self.at)


@dataclass(frozen=True, kw_only=True)
class Gate:
    scope: Scope = Scope()
    first_version: bool = False
    """It holds only until a version has been accepted."""
    opens: Deadline | None = None
    closes: Deadline | None = None
