"""A schedule's sheet: which of its columns are series, and what its header rows say."""

from collections.abc import Iterator
from typing import Any

from esmp.errors import quoted, refusal
from esmp.formats.sheet_labels import DOCUMENT_LABELS, LABEL_BY_SPELLING, SERIES_LABELS, Label, with_schemes
from esmp.formats.spreadsheets.grid import Cell, Grid
from esmp.model.profile import Profile
from esmp.support.limits import MAX_CELLS
from esmp.trader.building.defaults import MEGAWATT
from esmp.trader.building.sheets.column_names import stated_unit, stated_zone, warning_for
from esmp.trader.building.sheets.header_values import header_values
from esmp.trader.building.sheets.row_sorting import SortedRows, cells_right_of, looks_like_number
from esmp.trader.building.sheets.step_labels import StepRow, from_and_to, join_from_and_to, runs_from_and_to

_DOCUMENT_ROW_LABELS = with_schemes(DOCUMENT_LABELS)
_SERIES_ROW_LABELS = with_schemes(SERIES_LABELS)
_UNIT_LABEL = LABEL_BY_SPELLING["unit"]
_ID_LABEL = LABEL_BY_SPELLING["series"]


class Sheet:
    """A grid that is understood as a schedule: header rows, then a row for each step, with a column for each series."""

    def __init__(self, grid: Grid, profile: Profile) -> None:
        self.profile = profile
        self.rows = SortedRows(grid.rows)
        header_rows = self.rows.header_rows
        self._series_rows = {label: row for label, row in header_rows.items() if label in _SERIES_ROW_LABELS}
        columns_with_header = {
            cell.column for row in self._series_rows.values() for cell in cells_right_of(row, self.rows.label_column)
        }
        self._time_columns = {self.rows.step_column}
        self.step_rows = self._with_single_labels(self.rows, columns_with_header)
        if self.rows.date_column is not None:
            self._time_columns.add(self.rows.date_column)
        time_names = [cell for column in sorted(self._time_columns) for cell in self.rows.names[column]]
        self.stated_zone = stated_zone((cell.value for cell in time_names), profile.time_zone)
        """The zone that the names of the columns of times state, if any."""
        self._warn_of_names(time_names, unit=None, holds_times=True)
        self._first_row_by_column: dict[int, StepRow] = {}
        """For each column, the first step row that has a value in it."""
        for row in reversed(self.step_rows):
            self._first_row_by_column.update(dict.fromkeys(row.values, row))
        self.series_columns = self._find_series_columns(columns_with_header)
        if len(self.step_rows) * len(self.series_columns) > MAX_CELLS:
            raise refusal(f"the sheet's steps and series span more than the limit of {MAX_CELLS} cells")
        read_rows = [*header_rows.values(), *(row.row for row in self.step_rows if row.values)]
        grid.warn_of_hidden((row.number for row in read_rows), self.series_columns)

    def _with_single_labels(self, rows: SortedRows, columns_with_header: set[int]) -> list[StepRow]:
        """The step rows, each with one label. If two columns give each step's start and end, they are joined."""
        if rows.from_column is None:
            from_column = rows.step_column
            has_two_labels = runs_from_and_to(rows.step_rows, from_column)
        else:
            from_column = rows.from_column
            has_two_labels = any(from_and_to(row.row, from_column) for row in rows.step_rows[:1])
        if has_two_labels and from_column + 1 not in columns_with_header:
            self._time_columns |= {from_column, from_column + 1}
            return join_from_and_to(rows.step_rows, from_column)
        if rows.from_column is not None:
            self.rows.pass_over("the heads From and To are passed over: the first step has no two times below them")
        return rows.step_rows

    def _find_series_columns(self, columns_with_header: set[int]) -> list[int]:
        """The columns that have a series' header or a number, in order. Any other column is passed over as notes."""
        other_columns = self._first_row_by_column.keys() - columns_with_header
        columns_with_number = {cell.column for cell in self.step_cells(other_columns) if looks_like_number(cell)}
        for column in sorted(other_columns - columns_with_number):
            cell = self.first_step_cell(column)
            self.rows.pass_over(f"the column of cell {cell.name} is passed over: it has no header and no number")
        return sorted(columns_with_header | columns_with_number)

    def step_cells(self, columns: set[int]) -> Iterator[Cell]:
        """Yields the cells of the step rows in these columns, row by row, without the blanks."""
        for row in self.step_rows:
            for column, value in row.values.items():
                if column in columns:
                    yield Cell(row.label.row, column, value)

    def first_step_cell(self, column: int) -> Cell:
        """The column's first filled cell in the step rows, or its cell in the first step row if all are blank."""
        return self._first_row_by_column.get(column, self.step_rows[0]).row.cell(column)

    def header_cell(self, label_name: str) -> Cell:
        """The first filled cell beside the label with this name. The sheet must have that header row."""
        row = self.rows.header_rows[LABEL_BY_SPELLING[label_name.lower()]]
        return cells_right_of(row, self.rows.label_column)[0]

    def document_values(self) -> dict[str, Any]:
        """What the header rows say of the whole document, by the name of the model's field."""
        labels = [label for label in _DOCUMENT_ROW_LABELS if label in self.rows.header_rows]
        return header_values({label: self._only_value_cell(label) for label in labels}, self.profile)

    def _only_value_cell(self, label: Label) -> Cell:
        """The first filled cell in a header row of the document. Other cells in the row may repeat its value.

        A different value is refused if it stands next to the first, or above a series. Elsewhere it is passed over.
        """
        first_cell, *other_cells = cells_right_of(self.rows.header_rows[label], self.rows.label_column)
        columns_for_values = {first_cell.column + 1, *self.series_columns}
        for cell in other_cells:
            if cell.value == first_cell.value:
                continue
            if cell.column in columns_for_values:
                # If either cell holds a formula's error, that is the fault to report.
                first_cell.usable()
                cell.usable()
                raise cell.refusal(f"{label.name} is given in {first_cell.name} already: a sheet has one")
            self.rows.pass_over(f"cell {cell.name} is passed over: {label.name} is given in {first_cell.name}")
        return first_cell

    def series_values(self, column: int) -> dict[str, Any]:
        """What the header rows and the names above a column say of its series, by the name of the model's field."""
        cell_by_label = {label: row.cell(column) for label, row in self._series_rows.items() if column in row.values}
        values = header_values(cell_by_label, self.profile)
        for cell in self.rows.names[column]:
            unit = stated_unit(cell.value)
            if unit and values.setdefault("unit", unit) != unit:
                raise cell.refusal(f"{quoted(cell.value)} contradicts the unit {values['unit']}: correct one of them")
        self._warn_of_names(self.rows.names[column], values.get("unit"), holds_times=False)
        if "unit" not in values and _ID_LABEL in cell_by_label:
            self._warn_of_names([cell_by_label[_ID_LABEL]], MEGAWATT, holds_times=True)
        return values

    def _warn_of_names(self, names: list[Cell], unit: str | None, *, holds_times: bool) -> None:
        """Warns of each name with a unit or a zone that does not count."""
        for cell in names:
            if warning := warning_for(cell.value, unit, holds_times=holds_times):
                self.rows.pass_over(f"cell {cell.name}: {warning}")

    def unit_cell(self, column: int) -> Cell:
        """The column's cell in the row of units, or in the first step row if there is no such row."""
        return self._series_rows.get(_UNIT_LABEL, self.step_rows[0].row).cell(column)
