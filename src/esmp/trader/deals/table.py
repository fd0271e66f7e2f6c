"""A list of deals as named columns, whether it came as a sheet, a data frame or mappings."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import UTC
from itertools import filterfalse
from typing import TYPE_CHECKING, Any

from esmp.errors import DocumentError, EsmpError, Problem, nearest, quoted, refusal, warn
from esmp.formats.sheet_labels import plain
from esmp.formats.spreadsheets.grid import ROWS_TO_SNIFF, Grid, GridRow, SheetKind, has_deal_heads, layout_of
from esmp.model.time import from_tick

if TYPE_CHECKING:
    import narwhals

NEEDED = ("side", "start", "end", "quantity")
HEADS = (*NEEDED, "counterpart", "area", "contract_type", "agreement", "day", "unit")

_BY_SPELLING = {head.replace("_", ""): head for head in HEADS} | {
    "counterparty": "counterpart",
    "quantitymw": "quantity",
    "date": "day",
}
_SPLIT_NUMBER = re.compile(r"[0-9. ]+,[0-9.]+")


@dataclass(frozen=True)
class DealTable:
    columns: Mapping[str, Sequence[Any]]
    numbers: Sequence[int]
    """Each row's number: as a spreadsheet shows it, or else counted from 1."""
    labels: Sequence[Any] | None = None
    """Each row's index in a frame or a list."""
    delimiter: str | None = None

    def column(self, head: str) -> Sequence[Any]:
        return self.columns.get(head) or [None] * len(self.numbers)

    def place(self, row: int) -> str:
        return f"row {self.numbers[row]}" + ("" if self.labels is None else f" (index {self.labels[row]})")


def table_in_grid(grid: Grid) -> DealTable | None:
    """None if no row holds the heads of deals, or a schedule's labels come first."""
    if layout_of(list(row.values.values()) for row in grid.rows) is not SheetKind.DEALS:
        return None
    for index, row in enumerate(grid.rows[:ROWS_TO_SNIFF], 1):
        if has_deal_heads(list(row.values.values())):
            deals = grid.rows[index:]
            places = _places(row.values.items())
            _warn_of_misspellings([row.values.values()])
            if grid.delimiter == ",":
                _check_width(row, deals, places["quantity"])
            columns = {head: [deal.values.get(column) for deal in deals] for head, column in places.items()}
            return DealTable(columns, [deal.number for deal in deals], delimiter=grid.delimiter)
    return None


def _check_width(heads: GridRow, deals: Sequence[GridRow], quantity: int) -> None:
    """In a comma file, 12,5 without quotes would be read as 12."""
    last = max(heads.values)
    for deal in deals:
        joined = f"{deal.values.get(quantity)},{deal.values.get(quantity + 1)}"
        if max(deal.values) > last or (deal.width > heads.width and _SPLIT_NUMBER.fullmatch(joined)):
            message = "it has more cells than there are heads: put a decimal comma in quotes, or add a head"
            raise refusal(message, element=f"row {deal.number}")


def table_of(deals: Any) -> DealTable:
    """From a data frame, or any iterable of mappings."""
    if hasattr(type(deals), "columns"):
        return _table_in_frame(deals)
    if isinstance(deals, Mapping) or not isinstance(deals, Iterable):
        kinds = "a path, bytes, a file opened with 'rb', a data frame or a list of mappings"
        raise EsmpError(f"expected {kinds}, not {type(deals).__name__}")
    rows = list(deals)
    table = DealTable({}, range(1, len(rows) + 1), range(len(rows)))
    makes: dict[tuple[Any, ...], None] = {}
    for index, row in enumerate(rows):
        if not isinstance(row, Mapping):
            raise refusal(f"a deal must be a mapping, not {type(row).__name__}", element=table.place(index))
        makes[tuple(row)] = None
    _warn_of_misspellings(makes)
    # A key that no mapping has is a blank in each, and so is reported with its row.
    places = _places(((name, name) for names in makes for name in names), needed=())
    columns = {head: [row.get(name) for row in rows] for head, name in places.items()}
    return DealTable(columns, table.numbers, table.labels)


def _table_in_frame(native: Any) -> DealTable:
    import narwhals

    try:
        frame = narwhals.from_native(native)
        frame = frame.collect() if isinstance(frame, narwhals.LazyFrame) else frame
    except (TypeError, narwhals.exceptions.NarwhalsError) as error:
        raise EsmpError(f"the data frame cannot be read ({error})") from error
    places = _places(((name, name) for name in frame.columns), NEEDED if len(frame) else ())
    _warn_of_misspellings([frame.columns])
    columns = {head: _values(frame.get_column(name)) for head, name in places.items()}
    index = narwhals.maybe_get_index(frame)
    return DealTable(columns, range(1, len(frame) + 1), range(len(frame)) if index is None else index)


def _values(column: "narwhals.Series[Any]") -> list[Any]:
    import narwhals

    if column.dtype == narwhals.Float32:  # Widened to 64 bits, 0.1 would become 0.100000001490116.
        texts = zip(column.cast(narwhals.String).to_list(), column.is_null().to_list(), strict=True)
        return [None if is_blank else float(text) for text, is_blank in texts]
    if isinstance(column.dtype, narwhals.Datetime) and not column.null_count():
        # A day has few different times, and pandas is slow to make an object of each.
        ticks, zone = column.dt.timestamp("us").to_list(), UTC if column.dtype.time_zone else None
        moments = {tick: from_tick(tick).replace(tzinfo=zone) for tick in set(ticks)}
        return list(map(moments.__getitem__, ticks))
    return column.to_list()


def _places(named: Iterable[tuple[Any, Any]], needed: Sequence[str] = NEEDED) -> dict[str, Any]:
    """Where each head is. Other columns, such as prices, are no concern of a schedule."""
    places: dict[str, Any] = {}
    for place, name in named:
        if (head := _head(name)) and places.setdefault(head, place) != place:
            raise refusal(f"two columns give the {head}: keep one")
    if missing := [head for head in needed if head not in places]:
        raise DocumentError(Problem(f"no column is headed {head}: add it") for head in missing)
    return places


def _head(name: object) -> str | None:
    return _BY_SPELLING.get(plain(name))


def _warn_of_misspellings(all_names: Iterable[Collection[Any]]) -> None:
    """A name may stand for a head that is missing beside it. Mappings need not all have the same names."""
    could_mean: dict[Any, set[str]] = defaultdict(set)
    for names in all_names:
        missing = set(HEADS) - set(map(_head, names)) - {"day", "unit"}
        for name in filterfalse(_head, names):
            could_mean[name] |= missing
    for name, heads in could_mean.items():
        if meant := nearest(str(name), sorted(heads), 0.75):
            warn(f"the column {quoted(name)} is passed over; did you mean {meant}?")
