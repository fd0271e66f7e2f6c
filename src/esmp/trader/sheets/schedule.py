"""The schedule that a sheet describes, and the defaults of any schedule that is built."""

from dataclasses import fields, replace
from datetime import datetime
from typing import Any

from esmp.errors import DocumentError, Problem, quoted, refusal, warn
from esmp.formats.spreadsheets.grid import Cell, Grid
from esmp.formats.spreadsheets.numbers import QuantityReader
from esmp.model.documents import BALANCE_RESPONSIBLE, FINAL, INTERMEDIATE, SYSTEM_OPERATOR, Dialect, Schedule
from esmp.model.profile import Profile
from esmp.model.series import Identifier, Period, Series, SeriesKey
from esmp.model.time import Interval, day_of, local, local_day
from esmp.support.limits import MAX_PROBLEMS
from esmp.trader.sheets.sheet import Sheet
from esmp.trader.sheets.steps import Steps

MEGAWATT = "MAW"
USUAL_KEY = SeriesKey(product="8716867000016", aggregation="A01")
"""Active power, summed for an area."""

_KEPT = (
    "sender",
    "receiver",
    "type",
    "process_type",
    "classification",
    "sender_role",
    "receiver_role",
    "domain",
    "subject",
    "subject_role",
)
_LABELS = {"sender": "SenderIdentification", "receiver": "ReceiverIdentification", "domain": "Domain"}


def header_from(
    stated: dict[str, Any], dialect: Dialect, profile: Profile, previous: Schedule | None, now: datetime
) -> Schedule:
    """A schedule without series. What is not stated stays as it was in `previous`, or has its default."""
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
        values |= {name: getattr(previous, name) for name in _KEPT}
    values |= stated
    if missing := [name for name in ("sender", "receiver") if name not in values]:
        raise DocumentError(
            Problem(f"the {name} is not known: give --{name}, or a {_LABELS[name]} row in a schedule's sheet")
            for name in missing
        )
    if not values.get("subject"):
        values["subject_role"] = None
    day = day_of(values["interval"], profile.time_zone)
    values.setdefault("id", f"{day:%Y%m%d}_{values['process_type']}_{values.get('subject') or values['sender']}")
    return Schedule(dialect=dialect, **values)


def stated_in(sheet: Sheet, arguments: dict[str, Any]) -> dict[str, Any]:
    """What the header rows say. The caller's arguments fill their gaps, and must not contradict them."""
    values = sheet.document_values()
    if values.get("type") in (INTERMEDIATE, FINAL):
        raise sheet.cell("MessageType").refusal("this is the type of a confirmation, not of a schedule")
    for name, label in _LABELS.items():
        if name in arguments and values.setdefault(name, arguments[name]) != arguments[name]:
            raise sheet.cell(label).refusal(f"this is not {arguments[name]}, which was given too: leave one out")
    if day := arguments.get("day"):
        if day not in values.get("day", [day]):
            raise sheet.cell("Day").refusal(f"this is not {day}, which was given too: leave one out")
        values["day"] = (day,)
    values["interval"] = _interval(sheet, values, sheet.profile)
    values.pop("day", None)
    return values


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


def series_in_sheet(sheet: Sheet, grid: Grid, header: Schedule, decimal_mark: str | None) -> list[Series]:
    """An identification or a unit that the sheet leaves out is blank."""
    columns = sheet.columns
    if not columns:
        warn("the sheet holds no series")
        return []
    if not sheet.steps:
        raise refusal("no row is labelled with a position or a time of day, so there are no quantities")
    profile = sheet.profile
    steps = Steps(sheet.steps, sheet.label_column, header.interval, profile.time_zone)
    numbers = QuantityReader(sheet.filled_cells(), grid.delimiter, decimal_mark)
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
        raise DocumentError(list(dict.fromkeys(problems))[:MAX_PROBLEMS])
    units = [one.unit for one in series]
    if "" in units and set(units) - {"", MEGAWATT}:
        blank = sheet.cell("MeasurementUnit")._replace(column=columns[units.index("")], value=None)
        raise blank.refusal("it is blank, while other series are not in MAW: give each its unit")
    return series


def _key(values: dict[str, Any], first: Cell, profile: Profile) -> SeriesKey:
    given = {field.name: values[field.name] for field in fields(SeriesKey) if field.name in values}
    key = replace(USUAL_KEY, **given)
    if not (business_type := key.business_type or business_type_of(key, profile)):
        raise first.refusal("this column's areas and parties do not show what it is: add them, or delete the column")
    return replace(key, business_type=business_type)


def business_type_of(key: SeriesKey, profile: Profile) -> str | None:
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
