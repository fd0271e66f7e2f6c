"""A list of deals as named columns, and how it is taken from a data frame or from mappings."""

from collections.abc import Callable, Container, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from itertools import chain
from typing import Any, Self

from esmp.errors import EsmpError, refusal
from esmp.formats.frames import frame_of, is_data_frame, python_values
from esmp.formats.spreadsheets.grid import Cell, Unusable
from esmp.trader.building.deals.column_mapping import TIME_FIELDS, ColumnMapping


@dataclass(frozen=True)
class DealTable:
    """The values of all deals, column by column, as the user gave them."""

    columns: Mapping[str, Sequence[Any]]
    """The values by field. Each column has one for each deal."""
    row_numbers: Sequence[int]
    """Each deal's row: as a spreadsheet shows it, or else counted from 1."""
    time_names: Sequence[object]
    """What stands above the columns of times, which may name their zone."""
    row_labels: Sequence[Any] | None = None
    """The index of every row of a data frame or a list, including rows that were not selected. None for a file."""
    delimiter: str | None = None
    """The separator, if the deals came from a CSV file."""
    index_by_field: Mapping[str, int] | None = None
    """Where each column stands, if the deals came from a file."""

    def refuse_unusable_cells(self, fields: Container[str] | None = None) -> None:
        """Refuses a file's cell that holds no value but, say, a formula's error: in these columns, or else in any."""
        for field, index in (self.index_by_field or {}).items():
            is_checked = fields is None or field in fields
            if is_checked and Unusable in set(map(type, self.columns[field])):
                for number, value in zip(self.row_numbers, self.columns[field], strict=True):
                    Cell(number, index, value).usable()

    def column(self, field: str) -> Sequence[Any]:
        """The values of a field. They are all None if the table lacks that column."""
        return self.columns.get(field) or [None] * len(self.row_numbers)

    def row_name(self, index: int) -> str:
        """How an error names the deal at this index, as in `row 3 (index 2)`."""
        number = self.row_numbers[index]
        if self.row_labels is None:
            return f"row {number}"
        return f"row {number} (index {self.row_labels[number - 1]})"

    def selection(self, indexes: Sequence[int]) -> Self:
        """The deals at these indexes. Each keeps the name of its row."""
        columns = {field: [values[index] for index in indexes] for field, values in self.columns.items()}
        return replace(self, columns=columns, row_numbers=[self.row_numbers[index] for index in indexes])

    def with_columns(self, columns: Mapping[str, Sequence[Any]]) -> Self:
        """The same deals, with other values for these fields."""
        return replace(self, columns={**self.columns, **columns})

    def with_times_replaced(self, new_by_old: Mapping[Any, Any]) -> Self:
        """The same deals, with new values in place of these texts and numbers in the columns of times."""

        def replaced(values: Sequence[Any]) -> list[Any]:
            return [new_by_old.get(value, value) if isinstance(value, str | Decimal) else value for value in values]

        return self.with_columns({field: replaced(self.column(field)) for field in TIME_FIELDS})


def table_of(deals: Any, mapping: ColumnMapping) -> DealTable:
    """The deals in a data frame, or in any iterable of mappings. A key that a mapping lacks counts as a blank."""
    if is_data_frame(deals):
        import narwhals

        frame = frame_of(deals)
        index = narwhals.maybe_get_index(frame)
        row_labels = range(len(frame)) if index is None else index

        def values_under(name: str, field: str) -> list[Any]:
            # A day keeps its own time zone, because it would be no midnight in UTC.
            return frame[name].to_list() if field == "day" else python_values(frame[name])

        return _table_with(frame.columns, values_under, row_labels, mapping)
    if isinstance(deals, Mapping) or not isinstance(deals, Iterable):
        kinds = "a path, bytes, a file opened with 'rb', a data frame or a list of mappings"
        raise EsmpError(f"expected {kinds}, not {type(deals).__name__}")
    rows = list(deals)
    for number, row in enumerate(rows, 1):
        if not isinstance(row, Mapping):
            row_name = f"row {number} (index {number - 1})"
            raise refusal(f"a deal must be a mapping, not {type(row).__name__}", element=row_name)
    names = list(dict.fromkeys(chain.from_iterable(rows)))
    return _table_with(names, lambda name, _: [row.get(name) for row in rows], range(len(rows)), mapping)


def _table_with(
    names: Sequence[Any], values_under: Callable[..., list[Any]], row_labels: Sequence[Any], mapping: ColumnMapping
) -> DealTable:
    """The deals in the columns with these names. Only the columns that are read are asked for their values."""
    index_by_field = mapping.locate(names, has_deals=len(row_labels) > 0)
    mapping.warn_of_unread(names)
    columns = {field: values_under(names[index], field) for field, index in index_by_field.items()}
    time_names = [names[index] for field, index in index_by_field.items() if field in TIME_FIELDS]
    return DealTable(columns, range(1, len(row_labels) + 1), time_names, row_labels)
