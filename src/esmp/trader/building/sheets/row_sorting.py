"""Sorts a sheet's rows into header rows, step rows and notes, by what stands in their label column."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import dropwhile, islice

from esmp.errors import nearest, quoted, refusal, warn
from esmp.formats.sheet_labels import LABEL_BY_SPELLING, Label, label_in, simplified_name
from esmp.formats.spreadsheets.dates import ClockTime
from esmp.formats.spreadsheets.grid import Cell, GridRow, Unusable
from esmp.trader.building.sheets.files import COLUMNS_TO_SEARCH_FOR_LABELS
from esmp.trader.building.sheets.limits import MAX_HINTS, MAX_PASSED_OVER
from esmp.trader.building.sheets.step_labels import HourNumber, StepLabel, StepRow, step_in

_FROM_AND_TO_HEADS = {("from", "to"), ("from", "until"), ("start", "end"), ("von", "bis"), ("timefrom", "timeto")}
_UNIT_HEADS = ("mw", "maw")
_TOTAL = re.compile(r"\W*(grand |sub)?(totals?|sum|summe|gesamt)\b.*", re.IGNORECASE)
_NUMBER = re.compile(r"[+-]?[0-9][0-9.,]*")
_SIMILARITY_OF_A_MISSPELLING = 0.85


class NoteCounter:
    """Counts the notes in one sheet: the rows, columns and cells that hold something, but are not read."""

    def __init__(self) -> None:
        self._count = 0

    def pass_over(self, warning: str) -> None:
        """Counts one note. The first few are warned of, and a sheet with too many is refused."""
        self._count += 1
        if self._count > MAX_PASSED_OVER:
            raise refusal(f"more than the limit of {MAX_PASSED_OVER} rows, columns and cells hold notes: move them")
        if self._count < MAX_HINTS:
            warn(warning)
        elif self._count == MAX_HINTS:
            warn(f"{warning} (no more of these are listed)")


class SortedRows:
    """A sheet's header rows and step rows. Making it refuses a row that looks like a mistake, and passes over notes."""

    def __init__(self, rows: Sequence[GridRow], notes: NoteCounter) -> None:
        self.label_column = _find_label_column(rows)
        self.header_rows: dict[Label, GridRow] = {}
        self.step_rows: list[StepRow] = []
        self.from_column: int | None = None
        """The column that is headed From, if the next one is headed To."""
        self._notes = notes
        self._has_positions_or_times = _has_positions_or_times(rows, self.label_column)
        for row in rows:
            label = row.cell(self.label_column)
            step = step_in(label) if self.header_rows else None
            if step is not None and self._is_step(step, row):
                values = {column: value for column, value in row.values.items() if column > label.column}
                self.step_rows.append(StepRow(row, label, step, values))
            else:
                self._sort_other_row(row)

    def _is_step(self, step: StepLabel, row: GridRow) -> bool:
        """Whether the row's label names a step, given what the rest of the sheet looks like."""
        if _is_position_or_time(step):
            return True
        is_lettered_hour = isinstance(step, HourNumber) and step.fold is not None
        if is_lettered_hour or (isinstance(step, ClockTime) and step.ends_day):
            # A template for all days has rows such as 3B and 24:00 even when they are not needed. Such a row is a step
            # only if it holds a number, and comes after another step.
            cells = cells_right_of(row, self.label_column)
            may_hold_number = any(looks_like_number(cell) or isinstance(cell.value, Unusable) for cell in cells)
            return bool(self.step_rows) and may_hold_number
        # A label such as `H1` or `08-20` is a step only if no row has a position or a time. Otherwise it is a note.
        return not self._has_positions_or_times

    def _sort_other_row(self, row: GridRow) -> None:
        """Records a row that is not a step as a header row, or as the heads From and To. Skips titles and notes.

        Refuses a header row whose label was given before.
        """
        value_cells = cells_right_of(row, self.label_column)
        from_column = None if self.step_rows else self._column_headed_from(row)
        if from_column is not None:
            self.from_column = from_column
            beyond_to = [cell for cell in value_cells if cell.column > from_column + 1]
            value_cells = [cell for cell in beyond_to if simplified_name(cell.value) not in _UNIT_HEADS]
        if not value_cells:  # Nothing is right of the label, so this is a title, or only the heads From and To.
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
            self._notes.pass_over(f"row {label_cell.row} is passed over: {text} is not a label, a position or a time")

    def _column_headed_from(self, row: GridRow) -> int | None:
        """The column of From, if this row has the heads From and To. Either of them may be in the label column."""
        for column in (self.label_column, self.label_column - 1):
            heads = (simplified_name(row.values.get(column)), simplified_name(row.values.get(column + 1)))
            if heads in _FROM_AND_TO_HEADS:
                return column
        return None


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


def _has_positions_or_times(rows: Sequence[GridRow], label_column: int) -> bool:
    """Whether any row below the first header row is labelled with a position or a time of day, and has a value."""
    label_cells = (row.cell(label_column) for row in rows if len(row.values) > 1)
    from_first_header = dropwhile(lambda cell: not label_in(cell.value), label_cells)
    return any(_is_position_or_time(step_in(cell)) for cell in islice(from_first_header, MAX_PASSED_OVER))


def _is_position_or_time(step: StepLabel | None) -> bool:
    """Whether a label can only be meant as a step. A range of hours such as `08-20`, or 24:00, may label a note."""
    return isinstance(step, int) or (type(step) is ClockTime and not step.ends_day)


def cells_right_of(row: GridRow, label_column: int) -> list[Cell]:
    """The row's cells to the right of its label, without the blanks."""
    return [row.cell(column) for column in row.values if column > label_column]


def looks_like_number(cell: Cell) -> bool:
    """Whether the cell holds only digits, points and commas, perhaps after a sign."""
    return bool(_NUMBER.fullmatch(cell.short_text))
