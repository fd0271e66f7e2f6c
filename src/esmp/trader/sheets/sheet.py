"""Sorts a grid's rows into header rows and step rows, and reads the header cells."""

import re
from collections import Counter
from collections.abc import Iterator
from decimal import Decimal
from itertools import dropwhile, islice
from typing import Any

from esmp.errors import nearest, quoted, refusal, warn
from esmp.formats.sheet_labels import (
    BY_SPELLING,
    FROM_AND_TO,
    OF_DOCUMENT,
    OF_SERIES,
    Label,
    label_in,
    plain,
    usual_scheme,
    with_schemes,
)
from esmp.formats.spreadsheets.dates import ClockTime, days_in
from esmp.formats.spreadsheets.grid import Cell, Grid, GridRow, Unusable
from esmp.formats.spreadsheets.limits import MAX_HEADER_LENGTH, MAX_PASSED_OVER
from esmp.formats.xml.simple_types.times import instant, interval_ends
from esmp.formats.xml.simple_types.values import NOT_XML, LocalCode
from esmp.model.profile import Profile
from esmp.model.series import Identifier
from esmp.model.time import Interval, Resolution
from esmp.support.limits import MAX_CELLS
from esmp.trader.sheets.step_labels import DayEnd, HourNumber, are_from_and_to, step_in, with_spans

_EIC = re.compile(r"[0-9]{2}[a-z][a-z0-9-]{13}", re.IGNORECASE)
_FOOTER = re.compile(r"\W*(grand |sub)?(totals?|sum|summe|gesamt)\b.*", re.IGNORECASE)
_SYMBOLS = {"MW": "MAW", "mw": "MAW", "kW": "KWT", "KW": "KWT", "kw": "KWT"}
_NUMBER = re.compile(r"[+-]?[0-9][0-9.,]*")
_OF_SERIES = with_schemes(OF_SERIES)
_TIMES_TO_SAY = 20
"""How often one sheet gets a warning, or a guess at a code. Each costs far more than its cell."""


class Sheet:
    def __init__(self, grid: Grid, profile: Profile) -> None:
        self.profile = profile
        columns = Counter(c for row in grid.rows for c, value in row.values.items() if c < 10 and label_in(value))
        if not columns:
            raise refusal("no row has a label such as Day or SenderIdentification: start from examples/sheet.csv")
        self.label_column = columns.most_common(1)[0][0]
        self.headers: dict[Label, GridRow] = {}
        self.steps: list[GridRow] = []
        self._from_column: int | None = None
        self._passed_over = self._guesses = 0
        self._has_usual_steps = self._any_position_or_time(grid.rows)
        for row in grid.rows:
            self._sort(row)
        self._join_from_and_to()
        self._first_rows: dict[int, GridRow] = {column: row for row in reversed(self.steps) for column in row.values}
        self.columns = self._series_columns()
        if len(self.steps) * len(self.columns) > MAX_CELLS:
            raise refusal(f"the sheet's steps and series span more than the limit of {MAX_CELLS} cells")

    def _any_position_or_time(self, rows: list[GridRow]) -> bool:
        labels = (row.cell(self.label_column) for row in rows if len(row.values) > 1)
        below_a_header = dropwhile(lambda label: not label_in(label.value), labels)
        return any(isinstance(step_in(label), int | ClockTime) for label in islice(below_a_header, MAX_PASSED_OVER))

    def _is_step(self, row: GridRow) -> bool:
        step = step_in(row.cell(self.label_column))
        if isinstance(step, DayEnd) or (isinstance(step, HourNumber) and step.fold is not None):
            # Forms have these rows on all days, and they never come first.
            return bool(self.steps) and any(map(_may_be_number, self._beside(row)))
        # Beside positions or times, a label such as `H1` or `08-20` belongs to a note or a summary.
        return isinstance(step, int | ClockTime) or (step is not None and not self._has_usual_steps)

    def _sort(self, row: GridRow) -> None:
        if self.headers and self._is_step(row):
            self.steps.append(row)
            return
        cell, beside = row.cell(self.label_column), self._beside(row)
        if not self.steps and (column := self._headed_from(row)) is not None:
            self._from_column = column
            beside = [one for one in beside if one.column > column + 1 and plain(one.value) not in ("mw", "maw")]
        if not beside:  # A title stands alone.
            return
        if label := label_in(cell.usable().value):
            if label in self.headers:
                raise cell.refusal(f"{label.name} is in row {self.headers[label].number} too: give it once")
            self.headers[label] = row
        elif meant := _meant(cell):
            raise cell.refusal(f"{quoted(cell.value)} is not a label; did you mean {meant}?")
        elif self.steps and not _FOOTER.fullmatch(cell.short_text) and any(map(_is_number, beside)):
            raise cell.refusal("the row holds numbers, but this is no position, time or hour like those above")
        elif self.headers or cell.value is not None:
            self._pass_over(
                f"row {row.number} is passed over: {quoted(cell.short_text)} is not a label, a position or a time"
            )

    def _pass_over(self, warning: str) -> None:
        self._passed_over += 1
        if self._passed_over > MAX_PASSED_OVER:
            raise refusal(f"more than the limit of {MAX_PASSED_OVER} rows, columns and cells hold notes: move them")
        if self._passed_over <= _TIMES_TO_SAY:
            warn(warning + " (no more of these are listed)" * (self._passed_over == _TIMES_TO_SAY))

    def _beside(self, row: GridRow) -> list[Cell]:
        return [row.cell(column) for column in row.values if column > self.label_column]

    def _headed_from(self, row: GridRow) -> int | None:
        """The from column, if this row heads it. The labels may stand above either of the two."""
        for column in (self.label_column, self.label_column - 1):
            if (plain(row.values.get(column)), plain(row.values.get(column + 1))) in FROM_AND_TO:
                return column
        return None

    def _join_from_and_to(self) -> None:
        is_headed = self._from_column is not None
        column = self.label_column if self._from_column is None else self._from_column
        if column + 1 not in self._headed_columns() and are_from_and_to(self.steps, column, is_headed=is_headed):
            self.steps = with_spans(self.steps, column, self.label_column)
        elif is_headed:
            self._pass_over("the heads From and To are passed over: the first step has no two times below them")

    def _headed_columns(self) -> set[int]:
        headed = (row for label, row in self.headers.items() if label in _OF_SERIES)
        return {column for row in headed for column in row.values if column > self.label_column}

    def _series_columns(self) -> list[int]:
        """A column with neither a header nor a number holds notes."""
        columns = self._headed_columns()
        others = {column for column in self._first_rows if column > self.label_column} - columns
        cells = (row.cell(column) for row in self.steps for column in row.values if column in others)
        columns |= {cell.column for cell in cells if _is_number(cell)}
        for note in map(self.first_cell, sorted(others - columns)):
            self._pass_over(f"the column of cell {note.name} is passed over: it has no header and no number")
        return sorted(columns)

    def first_cell(self, column: int) -> Cell:
        return self._first_rows.get(column, self.steps[0]).cell(column)

    def filled_cells(self) -> Iterator[Cell]:
        """Of all series, row by row."""
        columns = set(self.columns)
        return (row.cell(column) for row in self.steps for column in row.values if column in columns)

    def cell(self, name: str) -> Cell:
        """The first value of a header row."""
        return next(self._beside(row)[0] for label, row in self.headers.items() if label.name == name)

    def document_values(self) -> dict[str, Any]:
        cells: dict[Label, Cell] = {}
        columns = set(self.columns)
        for label in with_schemes(OF_DOCUMENT):
            for cell in self._beside(self.headers[label]) if label in self.headers else ():
                if cells.setdefault(label, cell).value == cell.value:
                    continue
                if cell.column in columns or cell.column == cells[label].column + 1:
                    cells[label].usable()
                    raise cell.usable().refusal(
                        f"{label.name} is given in {cells[label].name} already: a sheet has one"
                    )
                self._pass_over(f"cell {cell.name} is passed over: {label.name} is given in {cells[label].name}")
        return self._values(cells)

    def series_values(self, column: int) -> dict[str, Any]:
        cells = {label: self.headers[label].cell(column) for label in _OF_SERIES if label in self.headers}
        return self._values({label: cell for label, cell in cells.items() if cell.value is not None})

    def _values(self, cells: dict[Label, Cell]) -> dict[str, Any]:
        values = {label.field: self._value(label, cell) for label, cell in cells.items()}
        for field in (label.field for label in cells if label.kind == "identifier"):
            values[field] = Identifier(values[field], values.get(f"{field}_scheme") or usual_scheme(values[field]))
        return {field: value for field, value in values.items() if not field.endswith("_scheme")}

    def _value(self, label: Label, cell: Cell) -> Any:
        text = f"{cell.value:f}" if isinstance(cell.value, Decimal) else str(cell.usable().value)
        if len(text) > MAX_HEADER_LENGTH:
            raise cell.refusal(f"{quoted(text)} is longer than the limit of {MAX_HEADER_LENGTH} characters: shorten it")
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
            self._guesses += 1
            guess = f"; did you mean {nearest(text, code_list)}?" if self._guesses <= _TIMES_TO_SAY else ""
            raise cell.refusal(f"{quoted(text)} is not a {code_list.__name__} code{guess}") from None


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
    match = nearest(plain(cell.value), BY_SPELLING, 0.85)
    return BY_SPELLING[match].name if match else None


def _is_number(cell: Cell) -> bool:
    return bool(_NUMBER.fullmatch(cell.short_text))


def _may_be_number(cell: Cell) -> bool:
    return _is_number(cell) or isinstance(cell.value, Unusable)
