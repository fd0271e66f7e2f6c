"""A list of deals as named columns, whether it came as a sheet, a data frame or mappings.

A column's `head` is esmp's name for it, such as `counterpart`. The user's `name` may be spelled in other ways.
"""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import UTC
from itertools import chain, filterfalse
from typing import TYPE_CHECKING, Any

from esmp.errors import DocumentError, EsmpError, Problem, nearest, quoted, refusal, warn
from esmp.formats.sheet_labels import simplified_name
from esmp.formats.spreadsheets.grid import Grid, GridRow, Unusable
from esmp.model.time import from_tick
from esmp.trader.sheets.files import SheetKind, are_deal_heads, kind_of

if TYPE_CHECKING:
    import narwhals

_REQUIRED_HEADS = ("side", "start", "end", "quantity")
_HEADS = (*_REQUIRED_HEADS, "counterpart", "area", "contract_type", "agreement", "day", "unit")
_HEADS_TO_SUGGEST = frozenset(_HEADS) - {"day", "unit"}
_HEAD_BY_SPELLING = {simplified_name(head): head for head in _HEADS} | {
    "counterparty": "counterpart",
    "quantitymw": "quantity",
    "date": "day",
}
_SIMILARITY_OF_A_MISSPELLING = 0.75
_NUMBER_WITH_COMMA = re.compile(r"[0-9. ]+,[0-9.]+")


@dataclass(frozen=True)
class DealTable:
    """The values of all deals, column by column, as the user gave them."""

    columns: Mapping[str, Sequence[Any]]
    """The values by head. Each column has one for each deal."""
    row_numbers: Sequence[int]
    """Each deal's row: as a spreadsheet shows it, or else counted from 1."""
    row_labels: Sequence[Any] | None = None
    """Each deal's index in a data frame or a list. None for a file."""
    delimiter: str | None = None
    """The separator, if the deals came from a CSV file."""

    def column(self, head: str) -> Sequence[Any]:
        """The values under a head. They are all None if the table lacks that column."""
        return self.columns.get(head) or [None] * len(self.row_numbers)

    def row_name(self, index: int) -> str:
        """How an error names the deal at this index, as in `row 3 (index 2)`."""
        name = f"row {self.row_numbers[index]}"
        if self.row_labels is not None:
            name += f" (index {self.row_labels[index]})"
        return name


def table_in_grid(grid: Grid) -> DealTable | None:
    """The deals in a file's cells. None if no row holds the heads of deals, or if a schedule's labels come first."""
    if kind_of(grid.rows) is not SheetKind.DEALS:
        return None
    head_index = next(index for index, row in enumerate(grid.rows) if are_deal_heads(list(row.values.values())))
    head_row = grid.rows[head_index]
    deal_rows = grid.rows[head_index + 1 :]
    _check_cells_are_usable(head_row, deal_rows)
    column_by_head = _locate_heads(head_row.values)
    _check_required_heads(column_by_head)
    _warn_of_misspellings([head_row.values.values()])
    if grid.delimiter == ",":
        _check_no_split_quantity(head_row, deal_rows, column_by_head["quantity"])
    columns = {head: [row.values.get(column) for row in deal_rows] for head, column in column_by_head.items()}
    return DealTable(columns, [row.number for row in deal_rows], delimiter=grid.delimiter)


def _check_cells_are_usable(head_row: GridRow, deal_rows: Sequence[GridRow]) -> None:
    """Refuses an unusable cell, such as a formula's error, among the heads or in a column that will be read."""
    for column in head_row.values:
        head_row.cell(column).usable()
    columns_to_read = {column for column, name in head_row.values.items() if _head_named(name)}
    for row in deal_rows:
        for column, value in row.values.items():
            if isinstance(value, Unusable) and column in columns_to_read:
                raise row.cell(column).refusal(value.why)


def _check_no_split_quantity(head_row: GridRow, deal_rows: Sequence[GridRow], quantity_column: int) -> None:
    """Refuses a row with more cells than heads. In a file with commas, 12,5 without quotes would be read as 12."""
    last_headed_column = max(head_row.values)
    for row in deal_rows:
        has_value_without_head = max(row.values) > last_headed_column
        is_split = row.width > head_row.width and _is_number_with_next_cell(row, quantity_column)
        if has_value_without_head or is_split:
            message = "it has more cells than there are heads: put a decimal comma in quotes, or add a head"
            raise refusal(message, element=f"row {row.number}")


def _is_number_with_next_cell(row: GridRow, column: int) -> bool:
    """Whether this cell and the next, joined by a comma, look like one number."""
    return bool(_NUMBER_WITH_COMMA.fullmatch(f"{row.values.get(column)},{row.values.get(column + 1)}"))


def table_of(deals: Any) -> DealTable:
    """The deals in a data frame, or in any iterable of mappings."""
    if is_data_frame(deals):
        return _table_in_frame(deals)
    if isinstance(deals, Mapping) or not isinstance(deals, Iterable):
        kinds = "a path, bytes, a file opened with 'rb', a data frame or a list of mappings"
        raise EsmpError(f"expected {kinds}, not {type(deals).__name__}")
    return _table_in_mappings(list(deals))


def is_data_frame(value: object) -> bool:
    """Whether the value's type has `columns`. The value is not asked, because a lazy frame would work them out."""
    return hasattr(type(value), "columns")


def _table_in_mappings(deals: list[Any]) -> DealTable:
    """The deals in a list of mappings, which need not all have the same keys.

    No key is required here. One that is missing counts as a blank, which is later reported with its row.
    """
    columns: dict[str, list[Any]] = {}
    table = DealTable(columns, row_numbers=range(1, len(deals) + 1), row_labels=range(len(deals)))
    for index, deal in enumerate(deals):
        if not isinstance(deal, Mapping):
            raise refusal(f"a deal must be a mapping, not {type(deal).__name__}", element=table.row_name(index))
    distinct_key_lists = list(dict.fromkeys(map(tuple, deals)))
    _warn_of_misspellings(distinct_key_lists)
    key_by_head = _locate_heads({key: key for key in chain.from_iterable(distinct_key_lists)})
    for head, key in key_by_head.items():
        columns[head] = [deal.get(key) for deal in deals]
    return table


def _table_in_frame(native_frame: Any) -> DealTable:
    """The deals in a data frame of any library that narwhals knows. A lazy frame is collected."""
    import narwhals

    try:
        frame = narwhals.from_native(native_frame)
        if isinstance(frame, narwhals.LazyFrame):
            frame = frame.collect()
    except (TypeError, narwhals.exceptions.NarwhalsError) as error:
        raise EsmpError(f"the data frame cannot be read ({error})") from error
    name_by_head = _locate_heads({name: name for name in frame.columns})
    if len(frame):
        _check_required_heads(name_by_head)
    _warn_of_misspellings([frame.columns])
    columns = {head: _python_values(frame.get_column(name)) for head, name in name_by_head.items()}
    frame_index = narwhals.maybe_get_index(frame)
    row_labels = range(len(frame)) if frame_index is None else frame_index
    return DealTable(columns, range(1, len(frame) + 1), row_labels)


def _python_values(column: "narwhals.Series[Any]") -> list[Any]:
    """The values of a data frame's column, as a list of Python objects."""
    import narwhals

    if column.dtype == narwhals.Float32:
        # These go by way of their text. Widened to 64 bits, 0.1 would become 0.100000001490116.
        texts = column.cast(narwhals.String).to_list()
        blanks = column.is_null().to_list()
        return [None if is_blank else float(text) for text, is_blank in zip(texts, blanks, strict=True)]
    if isinstance(column.dtype, narwhals.Datetime) and not column.null_count():
        # A day has few different times, and pandas is slow to make an object for each row.
        ticks = column.dt.timestamp("us").to_list()
        zone = UTC if column.dtype.time_zone else None
        moment_by_tick = {tick: from_tick(tick).replace(tzinfo=zone) for tick in set(ticks)}
        return [moment_by_tick[tick] for tick in ticks]
    return column.to_list()


def _locate_heads(name_by_place: Mapping[Any, Any]) -> dict[str, Any]:
    """The place of each head's column. A place is a column's index in a file, or its key in a frame or a mapping.

    Columns with other names, such as prices, are left out. Refuses two columns with the same head.
    """
    place_by_head: dict[str, Any] = {}
    for place, name in name_by_place.items():
        head = _head_named(name)
        if head is None:
            continue
        if head in place_by_head:
            raise refusal(f"two columns give the {head}: keep one")
        place_by_head[head] = place
    return place_by_head


def _head_named(name: object) -> str | None:
    """The head that a user's name for a column stands for, or None for a column that is not read."""
    return _HEAD_BY_SPELLING.get(simplified_name(name))


def _check_required_heads(heads: Collection[str]) -> None:
    """Refuses a table that lacks a column without which no deal can be read."""
    missing_heads = [head for head in _REQUIRED_HEADS if head not in heads]
    if missing_heads:
        raise DocumentError(Problem(f"no column is headed {head}: add it") for head in missing_heads)


def _warn_of_misspellings(name_lists: Iterable[Collection[Any]]) -> None:
    """Warns of each unknown column name that resembles a head which is missing from the same list of names.

    A file or a frame has one list of names. Mappings may have several.
    """
    missing_heads_by_name: dict[Any, set[str]] = defaultdict(set)
    for names in name_lists:
        missing_heads = _HEADS_TO_SUGGEST.difference(map(_head_named, names))
        for unknown_name in filterfalse(_head_named, names):
            missing_heads_by_name[unknown_name] |= missing_heads
    for name, heads in missing_heads_by_name.items():
        if similar_head := nearest(str(name), sorted(heads), _SIMILARITY_OF_A_MISSPELLING):
            warn(f"the column {quoted(name)} is passed over; did you mean {similar_head}?")
