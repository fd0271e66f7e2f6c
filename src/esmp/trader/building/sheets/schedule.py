"""Reads the header values and the series that a sheet describes."""

from dataclasses import fields, replace
from datetime import date
from typing import Any

from esmp.errors import DocumentError, Problem, quoted, refusal, warn
from esmp.formats.spreadsheets.grid import Grid
from esmp.formats.spreadsheets.numbers import QuantityReader, samples_of
from esmp.model.documents import FINAL, INTERMEDIATE, Schedule
from esmp.model.series import Period, Series, SeriesKey
from esmp.model.time import Interval, day_of, local, local_day
from esmp.support.limits import MAX_PROBLEMS
from esmp.trader.building.defaults import LABEL_BY_ARGUMENT, MEGAWATT, USUAL_KEY, business_type_of
from esmp.trader.building.sheets.sheet import Sheet
from esmp.trader.building.sheets.steps import StepRows

_CONTRADICTION = "this is not {}, which was given too: leave one out"


def stated_header_values(sheet: Sheet, arguments: dict[str, Any]) -> dict[str, Any]:
    """The values of the schedule's header fields that the sheet states, always with the interval.

    The caller's `arguments` (sender, receiver, domain and day) supply what the sheet leaves out. One that contradicts
    the sheet is refused, and so is the sheet of a confirmation.
    """
    values = sheet.document_values()
    if values.get("type") in (INTERMEDIATE, FINAL):
        raise sheet.header_cell("MessageType").refusal("this is the type of a confirmation, not of a schedule")
    possible_days = values.pop("day", ())
    if given_day := arguments.get("day"):
        if possible_days and given_day not in possible_days:
            raise sheet.header_cell("Day").refusal(_CONTRADICTION.format(given_day))
        possible_days = (given_day,)
    for name, label_name in LABEL_BY_ARGUMENT.items():
        if name in arguments and values.setdefault(name, arguments[name]) != arguments[name]:
            raise sheet.header_cell(label_name).refusal(_CONTRADICTION.format(arguments[name]))
    values["interval"] = _schedule_interval(sheet, values.get("interval"), possible_days)
    return values


def _schedule_interval(sheet: Sheet, stated_interval: Interval | None, possible_days: tuple[date, ...]) -> Interval:
    """The stated interval, or else the whole local day. If both are given, they must have the same delivery day.

    A sheet for several days may instead name the day in their middle.
    `possible_days` has two days if the date is ambiguous, as 01/02/2026 is. Without a stated interval, a missing or
    ambiguous date is refused.
    """
    zone = sheet.profile.time_zone
    if stated_interval is not None:
        middle = stated_interval.start + (stated_interval.end - stated_interval.start) / 2
        fitting_days = {day_of(stated_interval, zone), local(middle, zone).date()}
        if possible_days and fitting_days.isdisjoint(possible_days):
            raise sheet.header_cell("ScheduleTimeInterval").refusal("this is not the Day: correct or clear one of them")
        return stated_interval
    if not possible_days:
        raise refusal("no row gives the Day: add it")
    if len(possible_days) > 1:
        cell = sheet.header_cell("Day")
        raise cell.refusal(
            f"{quoted(cell.value)} may be {possible_days[0]} or {possible_days[1]}: write it as YYYY-MM-DD"
        )
    return local_day(possible_days[0], zone)


def series_in_sheet(sheet: Sheet, grid: Grid, header: Schedule, decimal_mark: str | None) -> list[Series]:
    """Reads a series from each column. An identification or a unit that the sheet leaves out is the empty text.

    Raises one DocumentError with the first fault of each faulty column.
    """
    if not sheet.series_columns:
        warn("the sheet holds no series")
        return []
    if not sheet.step_rows:
        raise refusal("no row is labelled with a position or a time of day, so there are no quantities")
    steps = StepRows(sheet, header.interval)
    reader = QuantityReader(samples_of(sheet.step_cells(set(sheet.series_columns))), grid.delimiter, decimal_mark)
    all_series = []
    problems: list[Problem] = []
    for column in sheet.series_columns:
        try:
            all_series.append(_read_series(sheet, column, header, steps, reader))
        except DocumentError as error:
            problems += error.problems
            if len(problems) >= MAX_PROBLEMS:
                break
    if problems:
        raise DocumentError(dict.fromkeys(problems))
    _check_blank_units(sheet, all_series)
    return all_series


def _read_series(sheet: Sheet, column: int, header: Schedule, steps: StepRows, reader: QuantityReader) -> Series:
    """The series in one column. Unless it states its own, it has the version and the interval of the schedule."""
    values = sheet.series_values(column)
    key = replace(USUAL_KEY, **{field.name: values[field.name] for field in fields(SeriesKey) if field.name in values})
    business_type = key.business_type or business_type_of(key, sheet.profile)
    if not business_type:
        message = "this column's areas and parties do not show what it is: add them, or delete the column"
        raise sheet.first_step_cell(column).refusal(message)
    interval = values.get("interval", header.interval)
    resolution = values.get("resolution") or steps.usual_resolution(interval)
    return Series(
        id=values.get("id", ""),
        version=values.get("version", header.version),
        key=replace(key, business_type=business_type),
        unit=values.get("unit", ""),
        periods=(steps.period(column, Period(interval, resolution), reader),),
    )


def _check_blank_units(sheet: Sheet, all_series: list[Series]) -> None:
    """Refuses a series without a unit if another is not in MW, because it is then unclear which unit is meant."""
    units = [series.unit for series in all_series]
    has_other_unit = any(unit not in ("", MEGAWATT) for unit in units)
    if "" in units and has_other_unit:
        cell = sheet.unit_cell(sheet.series_columns[units.index("")])
        raise cell.refusal(
            "it is blank, or its column names no unit, while other series are not in MAW: give each its unit"
        )
