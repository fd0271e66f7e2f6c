"""A list of deals as named columns, whether it came as a sheet, a data frame or mappings."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import UTC
from itertools import chain
from typing import TYPE_CHECKING, Any, Self

from esmp.errors import EsmpError, refusal
from esmp.formats.spreadsheets.grid import ROWS_TO_SNIFF, Grid, GridRow, Unusable, column_letters
from esmp.model.time import from_tick
from esmp.trader.deals.heads import QUANTITY_HEADS, ColumnMapping, check_required_heads
from esmp.trader.sheets.files import FEWEST_COLUMNS_OF_DEALS, has_label

if TYPE_CHECKING:
    import narwhals

_NUMBER_WITH_COMMA = re.compile(r"[+-]?[0-9. ]+,[0-9.]+")
_BYTES_OF_A_FLOAT = 8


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


def table_in_grid(grid: Grid, mapping: ColumnMapping) -> DealTable:
    """The deals in a file's cells. Refuses a file without their heads, and says which are missing."""
    head_index = _index_of_heads(grid.rows[:ROWS_TO_SNIFF], mapping)
    head_row = grid.rows[head_index]
    deal_rows = grid.rows[head_index + 1 :]
    for column in head_row.values:
        head_row.cell(column).usable()
    column_by_head = mapping.locate(head_row.values)
    check_required_heads(column_by_head, head_row.values.values())
    if grid.delimiter == ",":
        quantity_columns = [column_by_head[head] for head in QUANTITY_HEADS if head in column_by_head]
        _check_no_split_quantity(head_row, deal_rows, quantity_columns)
    columns = {head: [row.values.get(column) for row in deal_rows] for head, column in column_by_head.items()}
    for head, values in columns.items():
        _check_cells_are_usable(values, deal_rows, column_by_head[head])
    mapping.warn_of_unread([head_row.values.values()], _columns_without_head(head_row, deal_rows))
    grid.warn_of_hidden((row.number for row in deal_rows), column_by_head.values())
    return DealTable(columns, [row.number for row in deal_rows], delimiter=grid.delimiter)


def has_unknown_heads(grid: Grid) -> bool:
    """Whether a file looks like a list with heads of its own: it has a row of words, and no schedule's labels.

    That row itself may hold a label, since a list may have a column `Day` or `Product`.
    """
    rows = grid.rows[:ROWS_TO_SNIFF]
    head_row = next(filter(_is_row_of_words, rows), None)
    if head_row is None:
        return False
    return not any(has_label(list(row.values.values())) for row in rows if row is not head_row)


def _index_of_heads(rows: Sequence[GridRow], mapping: ColumnMapping) -> int:
    """The index of the row that heads the deals. Failing that, the likeliest, so that an error can list its heads."""
    if not rows:
        raise refusal("the file is empty: a list without deals still needs its heads")
    for index, row in enumerate(rows):
        if mapping.are_heads(list(row.values.values())):
            return index
    return next((index for index, row in enumerate(rows) if _is_row_of_words(row)), 0)


def _is_row_of_words(row: GridRow) -> bool:
    """Whether a row could head a list of deals: it has enough cells, and none holds a number or a time."""
    if len(row.values) < FEWEST_COLUMNS_OF_DEALS:
        return False
    return all(isinstance(value, str) and not value[0].isdigit() for value in row.values.values())


def _columns_without_head(head_row: GridRow, deal_rows: Sequence[GridRow]) -> list[str]:
    """The letters of each column that has values under a blank head, unless it only numbers the rows at their left."""
    used_columns = set(chain.from_iterable(row.values for row in deal_rows))
    letters = []
    for column in sorted(used_columns.difference(head_row.values)):
        is_leftmost = column < min(head_row.values)
        numbers_the_rows = is_leftmost and all(str(row.values.get(column)).isdigit() for row in deal_rows)
        if not numbers_the_rows:
            letters.append(column_letters(column))
    return letters


def _check_cells_are_usable(values: Sequence[Any], deal_rows: Sequence[GridRow], column: int) -> None:
    """Refuses the first unusable cell, such as a formula's error, among the values of a column that will be read."""
    if Unusable in set(map(type, values)):
        for row in deal_rows:
            row.cell(column).usable()


def _check_no_split_quantity(head_row: GridRow, deal_rows: Sequence[GridRow], quantity_columns: list[int]) -> None:
    """Refuses a row with more cells than heads. In a file with commas, 12,5 without quotes would be read as 12."""
    last_headed_column = max(head_row.values)
    for row in deal_rows:
        if row.width <= last_headed_column + 1:
            continue
        has_value_without_head = max(row.values) > last_headed_column
        is_split = row.width > head_row.width and any(_is_number_with_next_cell(row, at) for at in quantity_columns)
        if has_value_without_head or is_split:
            message = "it has more cells than there are heads: put a decimal comma in quotes, or add a head"
            raise refusal(message, element=f"row {row.number}")


def _is_number_with_next_cell(row: GridRow, column: int) -> bool:
    """Whether this cell and the next, joined by a comma, look like one number."""
    return bool(_NUMBER_WITH_COMMA.fullmatch(f"{row.values.get(column)},{row.values.get(column + 1)}"))


def table_of(deals: Any, mapping: ColumnMapping) -> DealTable:
    """The deals in a data frame, or in any iterable of mappings."""
    if is_data_frame(deals):
        return _table_in_frame(deals, mapping)
    if isinstance(deals, Mapping) or not isinstance(deals, Iterable):
        kinds = "a path, bytes, a file opened with 'rb', a data frame or a list of mappings"
        raise EsmpError(f"expected {kinds}, not {type(deals).__name__}")
    return _table_in_mappings(list(deals), mapping)


def is_data_frame(value: object) -> bool:
    """Whether the value's type has `columns`. The value is not asked, because a lazy frame would work them out."""
    return hasattr(type(value), "columns")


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

    try:
        frame = narwhals.from_native(native_frame)
        if isinstance(frame, narwhals.LazyFrame):
            frame = frame.collect()
    except (TypeError, narwhals.exceptions.NarwhalsError) as error:
        raise EsmpError(f"the data frame cannot be read ({error})") from error
    name_by_head = mapping.locate({name: name for name in frame.columns})
    if len(frame):
        check_required_heads(name_by_head, frame.columns)
    mapping.warn_of_unread([frame.columns])
    columns = {head: _python_values(frame.get_column(name)) for head, name in name_by_head.items()}
    frame_index = narwhals.maybe_get_index(frame)
    row_labels = range(len(frame)) if frame_index is None else frame_index
    return DealTable(columns, range(1, len(frame) + 1), row_labels)


def _python_values(column: "narwhals.Series[Any]") -> list[Any]:
    """The values of a data frame's column, as a list of Python objects.

    Floats of fewer than 64 bits go by way of their text. Widened as they are, 0.1 would become 0.100000001490116.
    """
    import narwhals

    if column.dtype == narwhals.Float32:
        texts = column.cast(narwhals.String).to_list()
        blanks = column.is_null().to_list()
        return [None if is_blank else float(text) for text, is_blank in zip(texts, blanks, strict=True)]
    if isinstance(column.dtype, narwhals.Datetime) and not column.null_count():
        # A day has few different times, and pandas is slow to make an object for each row.
        ticks = column.dt.timestamp("us").to_list()
        zone = UTC if column.dtype.time_zone else None
        moment_by_tick = {tick: from_tick(tick).replace(tzinfo=zone) for tick in set(ticks)}
        return [moment_by_tick[tick] for tick in ticks]
    if column.implementation.is_pandas() and column.dtype != narwhals.String:
        # pandas has narrow floats that narwhals has no type for, such as categorical and sparse ones.
        array = column.to_native().to_numpy()
        if array.dtype.kind == "f" and array.itemsize < _BYTES_OF_A_FLOAT:
            return list(array)
    return column.to_list()
