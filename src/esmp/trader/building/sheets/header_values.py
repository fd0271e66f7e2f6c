"""Reads the cells of a sheet's header rows as codes, identifiers, days, intervals and so on."""

import re
from collections.abc import Mapping
from decimal import Decimal
from typing import Any

from esmp.errors import quoted
from esmp.formats.sheet_labels import Label, capitalized_if_eic, scheme_label, usual_scheme
from esmp.formats.spreadsheets.dates import days_in
from esmp.formats.spreadsheets.grid import Cell
from esmp.formats.xml.simple_types.times import instant, interval_ends
from esmp.model.profile import Profile
from esmp.model.series import Identifier
from esmp.model.time import Interval, Resolution
from esmp.trader.building.sheets.codes import code_in, is_damaged
from esmp.trader.building.sheets.column_names import CODE_BY_SYMBOL
from esmp.trader.building.sheets.limits import MAX_HEADER_LENGTH

_VERSION = re.compile(r"0*(?P<number>[1-9][0-9]{0,2})([.,]0*)?")


def header_values(cell_by_label: Mapping[Label, Cell], profile: Profile) -> dict[str, Any]:
    """The values of header cells, by the name of the model's field. A coding scheme becomes part of its identifier.

    Refuses a cell that does not hold what its label calls for.
    """
    values = {}
    for label, cell in cell_by_label.items():
        try:
            values[label.field] = _read_value(label, cell.usable().value, profile)
        except ValueError as error:
            raise cell.refusal(str(error)) from None
    for label in cell_by_label:
        if label.kind == "identifier":
            code = capitalized_if_eic(values[label.field])
            values[label.field] = Identifier(code, values.get(scheme_label(label).field) or usual_scheme(code))
    return {field: value for field, value in values.items() if not field.endswith("_scheme")}


def _read_value(label: Label, value: object, profile: Profile) -> Any:
    """A cell's value in the type that the label's kind calls for. Raises ValueError if it is none of that kind."""
    text = f"{value:f}" if isinstance(value, Decimal) else str(value)
    if len(text) > MAX_HEADER_LENGTH:
        raise ValueError(f"{quoted(text)} is longer than the limit of {MAX_HEADER_LENGTH} characters: shorten it")
    if is_damaged(text):
        raise ValueError(f"{quoted(text)} was damaged by a spreadsheet: format the cell as text, and type it again")
    match label.kind:
        case "text" | "identifier":
            return text
        case "day":
            return days_in(value)
        case "moment":
            return instant(text.upper())
        case "interval":
            return _read_interval(text)
        case "resolution":
            return Resolution.parse(text.upper(), profile.time_zone)
        case "version":
            return _read_version(text)
    return code_in(label.kind, CODE_BY_SYMBOL.get(text.upper(), text), profile)


def _read_interval(text: str) -> Interval:
    """Reads a start and an end with a slash between them. Raises ValueError unless the end comes after the start."""
    interval = Interval(*interval_ends(text.upper()))
    if interval.is_empty:
        raise ValueError(f"{interval} must end after it starts")
    return interval


def _read_version(text: str) -> int:
    """Reads a version from 1 to 999, which may be written as `002` or `2.0`. Raises ValueError for anything else."""
    match = _VERSION.fullmatch(text)
    if not match:
        raise ValueError(f"{quoted(text)} is not a version: give a number from 1 to 999")
    return int(match["number"])
