"""Sorts a sheet's rows into header rows, step rows and notes, by what stands in their label column."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from functools import cached_property
from itertools import islice

from esmp.errors import nearest, quoted, refusal, warn
from esmp.formats.sheet_labels import LABEL_BY_SPELLING, Label, label_in, simplified_name
from esmp.formats.spreadsheets.dates import ClockTime
from esmp.formats.spreadsheets.grid import Cell, GridRow, Unusable
from esmp.trader.building.sheets.column_names import bare_name, stated_unit, zones_in
from esmp.trader.building.sheets.files import COLUMNS_TO_SEARCH_FOR_LABELS
from esmp.trader.building.sheets.limits import MAX_PASSED_OVER, MAX_WARNINGS
from esmp.trader.building.sheets.step_labels import HourNumber, StepLabel, StepRow, step_in

_TIME_NAME = re.compile(
    r"(date|datum)?(local|delivery|liefer|time|stamp|uhr|zeit|stempel|raum|hours?|ending|viertel|stunde|quarter|position"
    r"|pos|period|interval|step|mtu|isp|ptu|from|to|until|start|end|von|bis|hhmm)+"
)
_DATE_NAME = re.compile(r"(delivery|liefer)?(date|day|datum|tag)")
_FROM_AND_TO_NAMES = re.compile(r"(time)?(from|start|von)(time)? (time)?(to|until|end|bis)(time)?")
_TOTAL = re.compile(r"\W*(grand |sub)?(totals?|sum|summe|gesamt)\b.*", re.IGNORECASE)
_NUMBER = re.compile(r"[+-]?[0-9][0-9.,]*")
_NUMBER_OR_TIME = re.compile(r"[0-9.,:/+ TZ-]*[0-9][0-9.,:/+ TZ-]*")
_SIMILARITY_OF_A_MISSPELLING = 0.85


class SortedRows:
    """A sheet's header rows, column names and step rows.

    Making it refuses a row that looks like a mistake, and passes over notes.
    """

    def __init__(self, rows: Sequence[GridRow]) -> None:
        self.label_column = _find_label_column(rows)
        self.step_column = self.label_column
        """The column of the steps' labels. It is the next one if the column of the other labels holds their dates."""
        self.date_column: int | None = None
        self.from_column: int | None = None
        """The column that is named From, if the next one is named To."""
        self.header_rows: dict[Label, GridRow] = {}
        self.names: dict[int, list[Cell]] = defaultdict(list)
        """The cells that name each column, such as `Time` and `MW`."""
        self.step_rows: list[StepRow] = []
        self._rows = rows
        self._note_count = 0
        for row in rows:
            label = row.cell(self.step_column)
            may_be_step = self.header_rows and not label_in(row.values.get(self.label_column))
            step = step_in(label) if may_be_step else None
            if step is not None and self._is_step(step, row):
                values = {column: value for column, value in row.values.items() if column > label.column}
                self.step_rows.append(StepRow(row, label, step, values))
            elif not self.step_rows and self._names_columns(row):
                self._record_names(row)
            else:
                self._sort_other_row(row)

    def pass_over(self, warning: str) -> None:
        """Counts a note: a row, column or cell that is not read. The first few are warned of, and too many refused."""
        self._note_count += 1
        if self._note_count > MAX_PASSED_OVER:
            raise refusal(f"more than the limit of {MAX_PASSED_OVER} rows, columns and cells hold notes: move them")
        if self._note_count < MAX_WARNINGS:
            warn(warning)
        elif self._note_count == MAX_WARNINGS:
            warn(f"{warning} (no more of these are listed)")

    def _is_step(self, step: StepLabel, row: GridRow) -> bool:
        """Whether the row's label names a step, given what the rest of the sheet looks like."""
        if _is_position_or_time(step):
            return True
        is_lettered_hour = isinstance(step, HourNumber) and step.fold is not None
        if is_lettered_hour or (isinstance(step, ClockTime) and step.ends_day):
            # A template for all days has rows such as 3B and 24:00 even when they are not needed. Such a row is a step
            # only if it holds a number, and comes after another step.
            cells = cells_right_of(row, self.step_column)
            may_hold_number = any(looks_like_number(cell) or isinstance(cell.value, Unusable) for cell in cells)
            return bool(self.step_rows) and may_hold_number
        # A label such as `H1` or `08-20` is a step only if no row has a position or a time. Otherwise it is a note.
        return not self._has_positions_or_times

    @cached_property
    def _has_positions_or_times(self) -> bool:
        """Whether any row below the first header row is labelled with a position or a time of day, and has a value."""
        first_header = next(iter(self.header_rows.values()))
        rows = (row for row in self._rows if row.number > first_header.number and len(row.values) > 1)
        return any(_is_position_or_time(step_in(row.cell(self.step_column))) for row in islice(rows, MAX_PASSED_OVER))

    def _names_columns(self, row: GridRow) -> bool:
        """Whether a row above the steps names the columns: it has a word for time, a unit, or a time zone."""
        label = row.values.get(self.label_column)
        left_name, name, right_name = (bare_name(row.values.get(self.label_column + shift)) for shift in (-1, 0, 1))
        if _DATE_NAME.fullmatch(name):  # This is the header row Day, unless more shows that it names a column.
            name = right_name
        elif label_in(label):
            return False
        may_name_party = name in ("from", "to", "von") and not any(map(_TIME_NAME.fullmatch, (left_name, right_name)))
        if _TIME_NAME.fullmatch(name) and not may_name_party:
            return True
        cells = cells_right_of(row, self.label_column)
        has_unit = any(stated_unit(cell.value) for cell in cells)
        # A zone may also stand in a title, and in a note such as `Exported 10:00 UTC`.
        has_zone = bool(self.header_rows and zones_in(label)) and name.isalpha()
        is_note_with_number = any(_NUMBER_OR_TIME.fullmatch(cell.short_text) for cell in cells)
        return (has_unit or has_zone) and not is_note_with_number

    def _record_names(self, row: GridRow) -> None:
        """Records a row of column names, and which of the columns hold the steps' dates, starts and ends."""
        for column, value in row.values.items():
            self.names[column].append(row.cell(column))
            name, next_name = bare_name(value), bare_name(row.values.get(column + 1))
            if column <= self.label_column and _DATE_NAME.fullmatch(name) and _TIME_NAME.fullmatch(next_name):
                self.date_column = column
                self.step_column = max(self.label_column, column + 1)
            elif self.step_column in (column, column + 1) and _FROM_AND_TO_NAMES.fullmatch(f"{name} {next_name}"):
                self.from_column = column

    def _sort_other_row(self, row: GridRow) -> None:
        """Records a header row, or passes over a title or a note. Refuses a header row that was given before."""
        value_cells = cells_right_of(row, self.label_column)
        if not value_cells:  # Nothing is right of the label, so this is a title.
            return
        label_cell = row.cell(self.label_column).usable()
        label = label_in(label_cell.value)
        if label is None:
            self._pass_over_row(label_cell, value_cells)
        elif label in self.header_rows:
            raise label_cell.refusal(f"{label.name} is in row {self.header_rows[label].number} too: give it once")
        else:
            self.header_rows[label] = row

    def _pass_over_row(self, label_cell: Cell, value_cells: Sequence[Cell]) -> None:
        """Passes over a row with an unknown label. Refuses it if it may be a misspelt header row or step row."""
        if spelling := nearest(simplified_name(label_cell.value), LABEL_BY_SPELLING, _SIMILARITY_OF_A_MISSPELLING):
            similar_label = LABEL_BY_SPELLING[spelling]
            raise label_cell.refusal(f"{quoted(label_cell.value)} is not a label; did you mean {similar_label.name}?")
        may_be_step = bool(self.step_rows) and not _TOTAL.fullmatch(label_cell.short_text)
        if may_be_step and any(map(looks_like_number, value_cells)):
            raise label_cell.refusal("the row holds numbers, but this is no position, time or hour like those above")
        is_part_of_title = not self.header_rows and label_cell.value is None
        if not is_part_of_title:
            text = quoted(label_cell.short_text)
            self.pass_over(f"row {label_cell.row} is passed over: {text} is not a label, a position or a time")


def _find_label_column(rows: Sequence[GridRow]) -> int:
    """The column, among the first few, that holds the most labels. Refuses a sheet that has no label."""
    labels_per_column = Counter(
        column
        for row in rows
        for column, value in row.values.items()
        if column < COLUMNS_TO_SEARCH_FOR_LABELS and label_in(value)
    )
    if not labels_per_column:
        raise refusal("no row has a label such as Day or SenderIdentification: start from examples/sheet.csv")
    return max(labels_per_column, key=labels_per_column.__getitem__)


def _is_position_or_time(step: StepLabel | None) -> bool:
    """Whether a label can only be meant as a step. A range of hours such as `08-20`, or 24:00, may label a note."""
    return isinstance(step, int) or (type(step) is ClockTime and not step.ends_day)


def cells_right_of(row: GridRow, label_column: int) -> list[Cell]:
    """The row's cells to the right of its label, without the blanks."""
    return [row.cell(column) for column in row.values if column > label_column]


def looks_like_number(cell: Cell) -> bool:
    """Whether the cell holds only digits, points and commas, perhaps after a sign."""
    return bool(_NUMBER.fullmatch(cell.short_text))
