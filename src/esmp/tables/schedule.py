"""The schedule that a sheet describes: its defaults, and its place after an earlier version."""

import itertools
from dataclasses import fields, replace
from datetime import datetime
from typing import Any

from esmp.errors import DocumentError, Problem, quoted, refusal, warn
from esmp.model.curve import Curve
from esmp.model.documents import BALANCE_RESPONSIBLE, FINAL, INTERMEDIATE, SYSTEM_OPERATOR, Dialect, Schedule
from esmp.model.periods import with_curve
from esmp.model.profile import Profile
from esmp.model.series import Identifier, Period, Series, SeriesKey
from esmp.model.time import Interval, day_of, local, local_day
from esmp.tables.grid import Cell, Grid
from esmp.tables.numbers import Numbers
from esmp.tables.sheet import Sheet
from esmp.tables.steps import Steps

_ACTIVE_POWER = "8716867000016"
_MEGAWATT = "MAW"


def schedule_from(
    grid: Grid, dialect: Dialect, profile: Profile, previous: Schedule | None, now: datetime, decimal_mark: str | None
) -> Schedule:
    sheet = Sheet(grid, profile)
    header = _header(sheet, dialect, profile, previous, now)
    if previous and header.submitter != previous.submitter:
        raise refusal("the previous schedule has another sender, subject, receiver, day or process than the sheet")
    series = _named(_all_series(sheet, grid, header, decimal_mark), previous)
    return _after(replace(header, series=series), previous) if previous else replace(header, series=series)


def _header(sheet: Sheet, dialect: Dialect, profile: Profile, previous: Schedule | None, now: datetime) -> Schedule:
    values: dict[str, Any] = {
        "version": 1,
        "type": "A01",
        "process_type": next(iter(profile.process_types), "A01"),
        "classification": "A01",
        "sender_role": BALANCE_RESPONSIBLE,
        "receiver_role": SYSTEM_OPERATOR,
        "created": now,
    }
    if len(profile.operators) == 1:
        values["receiver"] = Identifier(profile.operators[0])
    if previous:
        kept = (
            "type",
            "process_type",
            "classification",
            "sender_role",
            "receiver_role",
            "domain",
            "subject",
            "subject_role",
        )
        values |= {name: getattr(previous, name) for name in kept}
    given = sheet.document_values()
    if given.get("type") in (INTERMEDIATE, FINAL):
        raise sheet.cell("MessageType").refusal("this is the type of a confirmation, not of a schedule")
    values |= given
    if previous:
        values |= {"id": previous.id, "version": previous.version + 1, "created": now}

    values["interval"] = _interval(sheet, values, profile)
    values.pop("day", None)
    if missing := [name for name in ("sender", "receiver") if name not in values]:
        raise DocumentError(Problem(f"no row gives {name.title()}Identification: add it") for name in missing)
    if not values.get("subject"):
        values["subject_role"] = None
    day = day_of(values["interval"], profile.time_zone)
    values.setdefault("id", f"{day:%Y%m%d}_{values['process_type']}_{values.get('subject') or values['sender']}")
    return Schedule(dialect=dialect, **values)


def _interval(sheet: Sheet, values: dict[str, Any], profile: Profile) -> Interval:
    days, interval = values.get("day"), values.get("interval")
    if isinstance(interval, Interval):
        if days and local(interval.start + (interval.end - interval.start) / 2, profile.time_zone).date() not in days:
            raise sheet.cell("ScheduleTimeInterval").refusal("this is not the Day: correct or clear one of them")
        return interval
    if not days:
        raise refusal("no row gives the Day: add it")
    if len(days) > 1:
        cell = sheet.cell("Day")
        raise cell.refusal(f"{quoted(cell.value)} may be {days[0]} or {days[1]}: write it as YYYY-MM-DD")
    return local_day(days[0], profile.time_zone)


def _all_series(sheet: Sheet, grid: Grid, header: Schedule, decimal_mark: str | None) -> list[Series]:
    columns = sheet.columns
    if not columns:
        warn("the sheet holds no series")
        return []
    if not sheet.steps:
        raise refusal("no row is labelled with a position or a time of day, so there are no quantities")
    profile = sheet.profile
    steps = Steps(sheet.steps, sheet.label_column, header.interval, profile.time_zone)
    numbers = Numbers((row.cell(column) for row in sheet.steps for column in columns), grid.delimiter, decimal_mark)
    series = []
    problems: list[Problem] = []
    for column in columns:
        try:
            values: dict[str, Any] = {"id": "", "version": header.version, "unit": ""} | sheet.series_values(column)
            key = _key(values, sheet.first_cell(column), profile)
            interval = values.get("interval", header.interval)
            frame = Period(interval, values.get("resolution") or steps.usual_resolution(interval))
            periods = (steps.period(column, frame, numbers),)
            series.append(
                Series(id=values["id"], version=values["version"], key=key, unit=values["unit"], periods=periods)
            )
        except DocumentError as error:
            problems += error.problems
    if problems:
        raise DocumentError(dict.fromkeys(problems))
    units = [one.unit for one in series]
    if "" in units and set(units) - {"", _MEGAWATT}:
        blank = sheet.cell("MeasurementUnit")._replace(column=columns[units.index("")], value=None)
        raise blank.refusal("it is blank, while other series are not in MAW: give each its unit")
    return series


def _key(values: dict[str, Any], first: Cell, profile: Profile) -> SeriesKey:
    given = {field.name: values[field.name] for field in fields(SeriesKey) if field.name in values}
    key = replace(SeriesKey(product=_ACTIVE_POWER, aggregation="A01"), **given)
    if not (business_type := key.business_type or _business_type(key, profile)):
        raise first.refusal("this column's areas and parties do not show what it is: add them, or delete the column")
    return replace(key, business_type=business_type)


def _business_type(key: SeriesKey, profile: Profile) -> str | None:
    if key.out_party and key.out_party == profile.production_party:
        return "A01"
    if key.in_party and key.in_party == profile.consumption_party:
        return "A04"
    if key.in_area and key.out_area and key.in_area != key.out_area:
        return "A03" if key.agreement else "A06"
    if key.in_party and key.out_party:
        return "A02"
    comes_in, goes_out = (key.in_party, key.out_party) if key.in_party or key.out_party else (key.in_area, key.out_area)
    return None if bool(comes_in) == bool(goes_out) else "A01" if comes_in else "A04"


def _named(all_series: list[Series], previous: Schedule | None) -> tuple[Series, ...]:
    """A column without an identification or a unit keeps what its key had before, wherever it now stands."""
    earlier = {series.key: series for series in previous.series} if previous else {}
    taken = {series.id for series in (*all_series, *earlier.values())}
    fresh = (name for number in itertools.count(1) if (name := f"TS{number:03}") not in taken)

    def completed(series: Series) -> Series:
        name, unit = (before.id, before.unit) if (before := earlier.get(series.key)) else ("", _MEGAWATT)
        return replace(series, id=series.id or name or next(fresh), unit=series.unit or unit)

    return tuple(map(completed, all_series))


def _after(schedule: Schedule, previous: Schedule) -> Schedule:
    """Removed series are sent as zeros, and only changed series take the new version."""
    earlier, present = ({series.id: series for series in previous.series}, {series.id for series in schedule.series})
    absent = [series for series in previous.series if series.id not in present]
    for series in absent:
        if not series.curve.is_zero:
            warn(f"series {series.id} is no longer in the sheet, so it is sent as zeros")
    removed = [with_curve(series, Curve()) for series in absent]

    def versioned(series: Series) -> Series:
        before = earlier.get(series.id)
        if before and (before.curve, before.unit, before.key) == (series.curve, series.unit, series.key):
            return replace(series, version=before.version)
        return replace(series, version=schedule.version)

    return replace(schedule, series=tuple(map(versioned, (*schedule.series, *removed))))
