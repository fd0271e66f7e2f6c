"""Reads the cells of a sheet's header rows as codes, identifiers, days, intervals and so on."""

import re
from collections.abc import Mapping
from decimal import Decimal
from typing import Any

from esmp.errors import nearest, quoted
from esmp.formats.sheet_labels import Label, capitalized_if_eic, scheme_label, usual_scheme
from esmp.formats.spreadsheets.dates import days_in
from esmp.formats.spreadsheets.grid import Cell
from esmp.formats.xml.code_lists import code_list_in_use
from esmp.formats.xml.simple_types.times import instant, interval_ends
from esmp.formats.xml.simple_types.values import NOT_XML, LocalCode
from esmp.model.profile import Profile
from esmp.model.series import Identifier
from esmp.model.time import Interval, Resolution
from esmp.trader.building.sheets.limits import MAX_HEADER_LENGTH, MAX_HINTS

_UNIT_BY_SYMBOL = {"MW": "MAW", "mw": "MAW", "kW": "KWT", "KW": "KWT", "kw": "KWT"}
_SHORTENED_NUMBER = re.compile(r"[0-9][.,][0-9]+E\+[0-9]+")
"""What a spreadsheet makes of a long code of digits, as in 4.01235E+12."""
_VERSION = re.compile(r"0*(?P<number>[1-9][0-9]{0,2})([.,]0*)?")


class HeaderValueReader:
    """Reads the header cells of one sheet. It refuses a cell that does not hold what its label calls for."""

    def __init__(self, profile: Profile) -> None:
        self._profile = profile
        self._unknown_code_count = 0

    def values(self, cell_by_label: Mapping[Label, Cell]) -> dict[str, Any]:
        """The cells' values, by the name of the model's field. A coding scheme becomes part of its identifier."""
        values = {label.field: self._read_cell(label, cell) for label, cell in cell_by_label.items()}
        for label in cell_by_label:
            if label.kind == "identifier":
                code = values[label.field]
                scheme = values.get(scheme_label(label).field) or usual_scheme(code)
                values[label.field] = Identifier(code, scheme)
        return {field: value for field, value in values.items() if not field.endswith("_scheme")}

    def _read_cell(self, label: Label, cell: Cell) -> Any:
        """The cell's value, in the type that the label's kind calls for."""
        text = _header_text(cell)
        if not isinstance(label.kind, str):
            return self._read_code(label.kind, text, cell)
        try:
            match label.kind:
                case "day":
                    return days_in(cell.value)
                case "moment":
                    return instant(text.upper())
                case "interval":
                    return _read_interval(text)
                case "resolution":
                    return Resolution.parse(text.upper(), self._profile.time_zone)
                case "version":
                    return _read_version(text)
                case "identifier":
                    return capitalized_if_eic(text)
        except ValueError as error:
            raise cell.refusal(str(error)) from None
        return text

    def _read_code(self, code_list: Any, text: str, cell: Cell) -> Any:
        """The member of the code list, or the profile's local code, that the text names. `MW` stands for MAW.

        Refuses an unknown code. Only the first few errors suggest a similar one, because the search is slow.
        """
        code_list = code_list_in_use(code_list)
        if (code_list.__name__, text) in self._profile.local_codes:
            return LocalCode(text)
        try:
            return code_list(_UNIT_BY_SYMBOL.get(text, text).upper())
        except ValueError:
            message = f"{quoted(text)} is not a {code_list.__name__} code"
            self._unknown_code_count += 1
            if self._unknown_code_count <= MAX_HINTS:
                message += f"; did you mean {nearest(text, code_list)}?"
            raise cell.refusal(message) from None


def _header_text(cell: Cell) -> str:
    """The cell's value as text. Refuses one that is unusable, too long, or damaged by a spreadsheet."""
    value = cell.usable().value
    text = f"{value:f}" if isinstance(value, Decimal) else str(value)
    if len(text) > MAX_HEADER_LENGTH:
        raise cell.refusal(f"{quoted(text)} is longer than the limit of {MAX_HEADER_LENGTH} characters: shorten it")
    if NOT_XML.search(text) or _SHORTENED_NUMBER.fullmatch(text):
        raise cell.refusal(f"{quoted(text)} was damaged by a spreadsheet: format the cell as text, and type it again")
    return text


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
