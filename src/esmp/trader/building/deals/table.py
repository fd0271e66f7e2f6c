"""A list of deals as named columns, and how it is taken from a data frame or from mappings."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import chain
from typing import Any, Self

from esmp.errors import EsmpError, refusal
from esmp.formats.frames import frame_of, python_values
from esmp.formats.frames import is_data_frame as is_data_frame
from esmp.formats.spreadsheets.grid import Cell
from esmp.trader.building.deals.heads import ColumnMapping, check_required_heads


@dataclass(frozen=True)
class DealTable:
    """The values of all deals, column by column, as the user gave them."""

    columns: Mapping[str, Sequence[Any]]
    """The values by head. Each column has one for each deal."""
    row_numbers: Sequence[int]
    """Each deal's row: as a spreadsheet shows it, or else counted from 1."""
    row_labels: Sequence[Any] | None = None
    """The index of every row of a data frame or a list, including rows that were not selected. None for a file."""
    delimiter: str | None = None
    """The separator, if the deals came from a CSV file."""
    unusable_cells: Sequence[Cell] = ()
    """A file's cells that hold no value but, say, a formula's error. They do harm only in a deal that is read."""

    def refuse_unusable_cells(self) -> None:
        """Raises a DocumentError that names the first unusable cell of these deals, if there is one."""
        own_rows = set(self.row_numbers) if self.unusable_cells else set()
        for cell in self.unusable_cells:
            if cell.row in own_rows:
                cell.usable()  # This raises the cell's error.

    def column(self, head: str) -> Sequence[Any]:
        """The values under a head. They are all None if the table lacks that column."""
        return self.columns.get(head) or [None] * len(self.row_numbers)

    def row_name(self, index: int) -> str:
        """How an error names the deal at this index, as in `row 3 (index 2)`."""
        number = self.row_numbers[index]
        if self.row_labels is None:
            return f"row {number}"
        return f"row {number} (index {self.row_labels[number - 1]})"

    def selection(self, indexes: Sequence[int]) -> Self:
        """The deals at these indexes. Each keeps the name of its row."""
        columns = {head: [values[index] for index in indexes] for head, values in self.columns.items()}
        return replace(self, columns=columns, row_numbers=[self.row_numbers[index] for index in indexes])

    def with_columns(self, columns: Mapping[str, Sequence[Any]]) -> Self:
        """The same deals, with other values under these heads."""
        return replace(self, columns={**self.columns, **columns})


def table_of(deals: Any, mapping: ColumnMapping) -> DealTable:
    """The deals in a data frame, or in any iterable of mappings."""
    if is_data_frame(deals):
        return _table_in_frame(deals, mapping)
    if isinstance(deals, Mapping) or not isinstance(deals, Iterable):
        kinds = "a path, bytes, a file opened with 'rb', a data frame or a list of mappings"
        raise EsmpError(f"expected {kinds}, not {type(deals).__name__}")
    return _table_in_mappings(list(deals), mapping)


def _table_in_mappings(deals: list[Any], mapping: ColumnMapping) -> DealTable:
    """The deals in a list of mappings, which need not all have the same keys. A missing key counts as a blank."""
    columns: dict[str, list[Any]] = {}
    table = DealTable(columns, row_numbers=range(1, len(deals) + 1), row_labels=range(len(deals)))
    for index, deal in enumerate(deals):
        if not isinstance(deal, Mapping):
            raise refusal(f"a deal must be a mapping, not {type(deal).__name__}", element=table.row_name(index))
    distinct_key_lists = list(dict.fromkeys(map(tuple, deals)))
    all_keys = {key: key for key in chain.from_iterable(distinct_key_lists)}
    key_by_head = mapping.locate(all_keys)
    if deals:
        check_required_heads(key_by_head, all_keys)
    mapping.warn_of_unread(distinct_key_lists)
    for head, key in key_by_head.items():
        columns[head] = [deal.get(key) for deal in deals]
    return table


def _table_in_frame(native_frame: Any, mapping: ColumnMapping) -> DealTable:
    """The deals in a data frame of any library that narwhals knows. A lazy frame is collected."""
    import narwhals

    frame = frame_of(native_frame)
    name_by_head = mapping.locate({name: name for name in frame.columns})
    if len(frame):
        check_required_heads(name_by_head, frame.columns)
    mapping.warn_of_unread([frame.columns])
    columns = {head: python_values(frame.get_column(name)) for head, name in name_by_head.items()}
    frame_index = narwhals.maybe_get_index(frame)
    row_labels = range(len(frame)) if frame_index is None else frame_index
    return DealTable(columns, range(1, len(frame) + 1), row_labels)
