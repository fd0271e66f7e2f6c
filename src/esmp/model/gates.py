"""Gates, which say when a series may be changed, and the conditions that say which series a setting is for."""

import calendar
from bisect import bisect_left
from collections.abc import Callable
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta, tzinfo
from functools import lru_cache

from esmp.model.documents import OPERATOR_ROLES, Schedule, relays
from esmp.model.series import Series, SeriesKey
from esmp.model.time import MINUTE, from_tick, local, months_later, on_day, to_tick

_FIRST_ORDINAL = date.min.toordinal()
_LAST_ORDINAL = date.max.toordinal()
_AVERAGE_DAYS_IN_A_MONTH = 30.44


@dataclass(frozen=True, kw_only=True)
class Scope:
    """Conditions on a series, all of which must hold. An empty list is no condition."""

    business_types: tuple[str, ...] = ()
    process_types: tuple[str, ...] = ()
    contract_types: tuple[str, ...] = ()
    other_areas: tuple[str, ...] = ()
    """The series' in area or its out area must be one of these."""
    units: tuple[str, ...] = ()
    sender_roles: tuple[str, ...] = ()
    except_sender_roles: tuple[str, ...] = ()
    """The sender must have none of these roles."""

    def covers(self, schedule: Schedule, series: Series) -> bool:
        """Whether a series of the schedule meets all the conditions."""
        key = series.key
        if self._exempts(schedule, key) or not self._covers_areas(key):
            return False
        conditions = (
            (key.business_type, self.business_types),
            (schedule.process_type, self.process_types),
            (key.contract_type, self.contract_types),
            (series.unit, self.units),
            (schedule.sender_role, self.sender_roles),
        )
        return all(value in allowed for value, allowed in conditions if allowed)

    def covers_all_of(self, schedule: Schedule) -> bool:
        """Whether the scope covers every series that the schedule could hold.

        That is so only if the scope has no condition except on the process type, and the schedule meets that one.
        """
        has_other_conditions = self != Scope(process_types=self.process_types)
        if has_other_conditions:
            return False
        return not self.process_types or schedule.process_type in self.process_types

    def _exempts(self, schedule: Schedule, key: SeriesKey) -> bool:
        """Whether the sender's role takes the series with this key out of the scope.

        An operator's role exempts only the trades that the sender relays for others. Otherwise a trader could escape
        its own terms by calling itself an operator.
        """
        if schedule.sender_role not in self.except_sender_roles:
            return False
        return schedule.sender_role not in OPERATOR_ROLES or relays(schedule, key)

    def _covers_areas(self, key: SeriesKey) -> bool:
        """Whether the key meets the condition on areas, if there is one."""
        if not self.other_areas:
            return True
        return key.in_area in self.other_areas or key.out_area in self.other_areas


@dataclass(frozen=True, kw_only=True)
class Calendar:
    """A market's working days: Monday to Friday, except for public holidays and the listed days off."""

    country: str | None = None
    regions: tuple[str, ...] = ()
    """Parts of the country. A public holiday in any of them is no working day."""
    days_off: tuple[str, ...] = ()
    """Each is written as `12-24` for every year, or as `2026-12-24` for one."""

    def is_working_day(self, day: date) -> bool:
        """Whether the day is a weekday that is neither a day off nor a public holiday."""
        if day.weekday() >= calendar.SATURDAY:
            return False
        if day.isoformat() in self.days_off or f"{day.month:02}-{day.day:02}" in self.days_off:
            return False
        return day not in _public_holidays(self, day.year)

    def working_days_after(self, day: date, count: int) -> date:
        """The working day that lies `count` working days after the day. A negative count goes back, and 0 stays."""
        one_day = timedelta(days=1 if count > 0 else -1)
        days_left = abs(count)
        while days_left and date.min < day < date.max:
            day += one_day
            if self.is_working_day(day):
                days_left -= 1
        return day


@lru_cache(maxsize=64)
def _public_holidays(market_calendar: Calendar, year: int) -> frozenset[date]:
    """The year's public holidays in any of the calendar's regions or, if it names none, in its whole country."""
    if market_calendar.country is None:
        return frozenset()
    # The package is slow to import, and most profiles have no need of it.
    import holidays

    # The package lists days such as Christmas Eve in Sweden as holidays "de facto", and not as public ones.
    known_categories = holidays.country_holidays(market_calendar.country).supported_categories
    categories = [category for category in (holidays.PUBLIC, holidays.DE_FACTO) if category in known_categories]
    days: set[date] = set()
    for region in market_calendar.regions or (None,):
        days.update(holidays.country_holidays(market_calendar.country, region, years=year, categories=categories))
    return frozenset(days)


@dataclass(frozen=True, kw_only=True)
class Deadline:
    """The time at which a gate opens or closes for a step.

    That is `minutes_before` the step starts, if that is given. Otherwise it is the local time `at`, on the day that
    lies `months`, then `working_days`, and then `day` days after the step's own day. Negative numbers go back.
    """

    minutes_before: int | None = None
    months: int = 0
    day: int = 0
    working_days: int = 0
    at: time = time()

    def of_step(self, start: datetime, zone: tzinfo, days: Calendar) -> datetime:
        """The deadline for the step that begins at `start`."""
        if self.minutes_before is not None:
            return from_tick(to_tick(start) - self.minutes_before * MINUTE)
        return self._of_day(local(start, zone).date(), zone, days)

    def passed_until(self, moment: datetime, zone: tzinfo, days: Calendar) -> datetime:
        """The time such that, at `moment`, the deadline has passed for exactly the steps that start before it."""
        if self.minutes_before is not None:
            return from_tick(to_tick(moment) + self.minutes_before * MINUTE)

        def is_still_open(ordinal: int) -> bool:
            return self._of_day(date.fromordinal(ordinal), zone, days) >= moment

        days_to_deadline = self.day + round(_AVERAGE_DAYS_IN_A_MONTH * self.months)
        guess = local(moment, zone).toordinal() - days_to_deadline
        return on_day(_first_day_where(is_still_open, guess), zone)

    def _of_day(self, day: date, zone: tzinfo, days: Calendar) -> datetime:
        """The deadline for all the steps of a delivery day, if it is given as a local time."""
        try:
            day = months_later(day, self.months)
        except (OverflowError, ValueError):  # The year is outside the range of a date.
            day = date.min if self.months < 0 else date.max
        day = days.working_days_after(day, self.working_days)
        return on_day(day, zone, self.day, self.at)


def _first_day_where(test: Callable[[int], bool], guess: int) -> date:
    """The first day whose ordinal passes the test, which all later days must pass too. If none does, the last date.

    The search starts at the guessed ordinal and doubles its range until that holds the answer. It stays near the
    guess because each further year's holidays are slow to work out.
    """
    first = last = max(_FIRST_ORDINAL, min(guess, _LAST_ORDINAL))
    while first > _FIRST_ORDINAL and test(first):
        first = max(_FIRST_ORDINAL, first - (last - first + 1))
    while last < _LAST_ORDINAL and not test(last):
        last = min(_LAST_ORDINAL, last + (last - first + 1))
    failing_days = bisect_left(range(first, last), True, key=test)
    return date.fromordinal(first + failing_days)


@dataclass(frozen=True, kw_only=True)
class Gate:
    """The window of time in which the series of a scope may be changed. Either of its ends may be missing."""

    scope: Scope = Scope()
    first_version: bool = False
    """Whether the gate holds only until one version of the schedule has been accepted."""
    opens: Deadline | None = None
    closes: Deadline | None = None
