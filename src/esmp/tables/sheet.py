"""Sorts a grid's rows into header rows and step rows, and reads the header cells."""

import re
from collections import Counter
from decimal import Decimal
from typing import Any

from esmp.codec.times import instant, interval_ends
from esmp.codec.values import NOT_XML, LocalCode
from esmp.errors import nearest, quoted, refusal, warn
from esmp.model.profile import Profile
from esmp.model.series import Identifier
from esmp.model.time import Interval, Resolution
from esmp.tables.dates import days_in
from esmp.tables.grid import Cell, Grid, Row
from esmp.tables.labels import BY_SPELLING, OF_DOCUMENT, OF_SERIES, Label, label_in, usual_scheme, with_schemes
from esmp.tables.steps import step_in

_EIC = re.compile(r"[0-9]{2}[a-z][a-z0-9-]{13}", re.IGNORECASE)
_FOOTER = re.compile(r"\W*(grand |sub)?(totals?|sum|summe|gesamt)\b.*", re.IGNORECASE)
_SYMBOLS = {"MW": "MAW", "mw": "MAW", "kW": "KWT", "KW": "KWT", "kw": "KWT"}
_NUMBER = re.compile(r"[+-]?[0-9][0-9.,]*")


class Sheet:
    def __init__(self, grid: Grid, profile: Profile) -> None:
        self.profile = profile
        columns = Counter(c for row in grid.rows for c, value in row.values.items() if c < 10 and label_in(value))
        if not columns:
            raise refusal("no row has a label such as Day or SenderIdentification: start from examples/sheet.csv")
        self.label_column = columns.most_common(1)[0][0]
        self.headers: dict[Label, Row] = {}
        self.steps: list[Row] = []
        for row in grid.rows:
            self._sort(row)
        self.columns = self._series_columns()

    def _sort(self, row: Row) -> None:
        cell = row.cell(self.label_column)
        beside = self._beside(row)
        if label := label_in(cell.value):
            if label in self.headers and beside:
                raise cell.refusal(f"{label.name} is in row {self.headers[label].number} too: give it once")
            if beside:
                self.headers[label] = row
        elif self.headers and step_in(cell) is not None:
            self.steps.append(row)
        elif beside and (meant := _meant(cell)):
            raise cell.refusal(f"{quoted(cell.value)} is not a label; did you mean {meant}?")
        elif self.steps and not _FOOTER.fullmatch(str(cell.value)) and any(map(_is_number, beside)):
            raise cell.refusal(
                "the row holds numbers, but this is neither a position nor a start time (00:00 to 23:59)"
            )
        elif beside and (self.headers or cell.value is not None):  # A title stands alone.
            warn(f"row {row.number} is passed over: {quoted(cell.value or '')} is not a label, a position or a time")

    def _beside(self, row: Row) -> list[Cell]:
        return [row.cell(column) for column in row.values if column > self.label_column]

    def _series_columns(self) -> list[int]:
        """A column with neither a header nor a number holds notes."""
        headed = [row for label, row in self.headers.items() if label in with_schemes(OF_SERIES)]
        columns = {cell.column for row in headed for cell in self._beside(row)}
        cells = [cell for row in self.steps for cell in self._beside(row) if cell.column not in columns]
        columns |= {cell.column for cell in cells if _is_number(cell)}
        for note in {cell.column: cell for cell in reversed(cells) if cell.column not in columns}.values():
            warn(f"the column of cell {note.name} is passed over: it has no header and no number")
        return sorted(columns)

    def first_cell(self, column: int) -> Cell:
        return next((row for row in self.steps if column in row.values), self.steps[0]).cell(column)

    def cell(self, name: str) -> Cell:
        """The first value of a header row."""
        return next(self._beside(row)[0] for label, row in self.headers.items() if label.name == name)

    def document_values(self) -> dict[str, Any]:
        cells: dict[Label, Cell] = {}
        for label in with_schemes(OF_DOCUMENT):
            for cell in self._beside(self.headers[label]) if label in self.headers else ():
                if cells.setdefault(label, cell).value == cell.value:
                    continue
                if cell.column in self.columns or cell.column == cells[label].column + 1:
                    raise cell.refusal(f"{label.name} is given in {cells[label].name} already: a sheet has one")
                warn(f"cell {cell.name} is passed over: {label.name} is given in {cells[label].name}")
        return self._values(cells)

    def series_values(self, column: int) -> dict[str, Any]:
        cells = {label: self.headers[label].cell(column) for label in with_schemes(OF_SERIES) if label in self.headers}
        return self._values({label: cell for label, cell in cells.items() if cell.value is not None})

    def _values(self, cells: dict[Label, Cell]) -> dict[str, Any]:
        values = {label.field: self._value(label, cell) for label, cell in cells.items()}
        for field in (label.field for label in cells if label.kind == "identifier"):
            values[field] = Identifier(values[field], values.get(f"{field}_scheme") or usual_scheme(values[field]))
        return {field: value for field, value in values.items() if not field.endswith("_scheme")}

    def _value(self, label: Label, cell: Cell) -> Any:
        text = f"{cell.value:f}" if isinstance(cell.value, Decimal) else str(cell.value)
        if NOT_XML.search(text) or re.fullmatch(r"[0-9][.,][0-9]+E\+[0-9]+", text):
            raise cell.refusal(
                f"{quoted(text)} was damaged by a spreadsheet: format the cell as text, and type it again"
            )
        if not isinstance(label.kind, str):
            return self._code(label.kind, text, cell)
        try:
            match label.kind:
                case "day":
                    return days_in(cell)
                case "moment":
                    return instant(text.upper())
                case "interval":
                    return _interval(text)
                case "resolution":
                    return Resolution.parse(text.upper(), self.profile.time_zone)
                case "version":
                    return _version(text)
                case "identifier":
                    return text.upper() if _EIC.fullmatch(text) else text
        except ValueError as error:
            raise cell.refusal(str(error)) from None
        return text

    def _code(self, code_list: Any, text: str, cell: Cell) -> Any:
        if (code_list.__name__, text) in self.profile.local_codes:
            return LocalCode(text)
        try:
            return code_list(_SYMBOLS.get(text, text).upper())
        except ValueError:
            match = nearest(text, code_list)
            raise cell.refusal(f"{quoted(text)} is not a {code_list.__name__} code; did you mean {match}?") from None


def _interval(text: str) -> Interval:
    interval = Interval(*interval_ends(text.upper()))
    if interval.is_empty:
        raise ValueError(f"{interval} must end after it starts")
    return interval


def _version(text: str) -> int:
    if not (match := re.fullmatch(r"0*([1-9][0-9]{0,2})([.,]0*)?", text)):
        raise ValueError(f"{quoted(text)} is not a version: give a number from 1 to 999")
    return int(match[1])


def _meant(cell: Cell) -> str | None:
    match = nearest(re.sub(r"[\W_]", "", str(cell.value)), BY_SPELLING, 0.85)
    return BY_SPELLING[match].name if match else None


def _is_number(cell: Cell) -> bool:
    return bool(_NUMBER.fullmatch(str(cell.value)))
