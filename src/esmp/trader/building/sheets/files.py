"""Reads a trader's CSV file or workbook into a grid, and tells whether it holds a schedule or a list of deals."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from enum import Enum, auto
from functools import partial
from itertools import islice
from typing import TYPE_CHECKING

from esmp.errors import nearest, quoted, refusal, warn
from esmp.formats.sheet_labels import label_in, simplified_name
from esmp.formats.spreadsheets.csv_file import read_csv
from esmp.formats.spreadsheets.grid import ROWS_TO_SNIFF, Grid, GridRow
from esmp.formats.spreadsheets.workbooks.reader import is_workbook, open_workbook

if TYPE_CHECKING:
    from esmp.formats.spreadsheets.workbooks.worksheet import Worksheet

COLUMNS_TO_SEARCH_FOR_LABELS = 10
_COLUMNS_TO_SEARCH_FOR_HEADS = 100
_LABELS_THAT_SHOW_A_SCHEDULE = 3
_HEADS_THAT_SHOW_DEALS = 3
_SHEET_NAMES_TO_LIST = 10

_HEADS_ONLY_OF_DEALS = frozenset(("side", "counterpart", "counterparty"))
_MAIN_HEADS_OF_DEALS = _HEADS_ONLY_OF_DEALS | {"start", "end", "quantity", "quantitymw", "bought", "sold"}
FEWEST_COLUMNS_OF_DEALS = 4

HeadTest = Callable[[Sequence[object]], bool]
"""Tells whether a row with these values heads a list of deals."""


class SheetKind(Enum):
    """What a CSV file, or one sheet of a workbook, holds."""

    SCHEDULE = auto()
    DEALS = auto()


def read_grid(data: bytes, sheet_name: str | None, encoding: str | None, are_heads: HeadTest | None = None) -> Grid:
    """The cells of a CSV file, or of one sheet in a workbook. Without `sheet_name`, the content decides which sheet.

    A caller that wants only deals gives `are_heads`, a test of whether a row holds their column names.
    """
    if not is_workbook(data):
        return read_csv(data, encoding, partial(_score_line, are_heads=are_heads or are_deal_heads))
    sheets = open_workbook(data)
    if sheet_name is None:
        sheet_name = _choose_sheet(sheets, are_heads)
        if sheets[sheet_name].entry.is_hidden:
            warn(f"sheet {quoted(sheet_name)} is read, although it is hidden: unhide it, or choose one with --sheet")
    elif sheet_name not in sheets:
        raise refusal(f"there is no sheet {quoted(sheet_name)}; did you mean {nearest(sheet_name, sheets)}?")
    return sheets[sheet_name].read(is_label=lambda value: label_in(value) is not None)


def kind_of(rows: Iterable[GridRow]) -> SheetKind | None:
    """What the first rows show: the heads of deals or a schedule's labels, whichever come first. None for neither."""
    label_count = 0
    for row in islice(rows, ROWS_TO_SNIFF):
        values = list(row.values.values())
        if are_deal_heads(values):
            return SheetKind.DEALS
        if has_label(values):
            label_count += 1
        if label_count >= _LABELS_THAT_SHOW_A_SCHEDULE:
            return SheetKind.SCHEDULE
    return None


def are_deal_heads(values: Sequence[object]) -> bool:
    """Whether a row with these values heads a list of deals.

    Three of the main heads are enough, so that an error can name a missing one. One of them must be the side or the
    counterpart, because a schedule's sheet may have a start and an end too.
    """
    heads = _MAIN_HEADS_OF_DEALS.intersection(map(simplified_name, values[:_COLUMNS_TO_SEARCH_FOR_HEADS]))
    return len(heads) >= _HEADS_THAT_SHOW_DEALS and not heads.isdisjoint(_HEADS_ONLY_OF_DEALS)


def has_label(values: Sequence[object]) -> bool:
    """Whether one of a row's first values is the label of a header row, such as `InArea`."""
    return any(map(label_in, values[:COLUMNS_TO_SEARCH_FOR_LABELS]))


def _score_line(fields: Sequence[str], are_heads: HeadTest) -> int:
    """A score for one line of a CSV file, split at a trial separator. The higher, the likelier that separator is.

    A schedule's label or the heads of deals outweigh all else. Having enough columns for deals only breaks a tie, so
    that a file with unknown heads is still split well enough for an error to list them.
    """
    proofs = int(has_label(fields)) + int(are_heads(fields))
    return proofs * (ROWS_TO_SNIFF + 1) + int(len(fields) >= FEWEST_COLUMNS_OF_DEALS)


def _choose_sheet(sheets: Mapping[str, "Worksheet"], are_heads: HeadTest | None) -> str:
    """The name of the sheet with a schedule or deals, or else of the first. Visible sheets come before hidden ones."""
    visible_names = [name for name, sheet in sheets.items() if not sheet.entry.is_hidden]
    hidden_names = [name for name, sheet in sheets.items() if sheet.entry.is_hidden]
    if len(sheets) > 1:
        for names in (visible_names, hidden_names):
            previews = {name: sheets[name].preview() for name in names}
            chosen_name = _sheet_with_deals(previews, are_heads) if are_heads else _sheet_with_content(previews)
            if chosen_name is not None:
                return chosen_name
    return (visible_names or hidden_names)[0]


def _sheet_with_content(previews: Mapping[str, Iterable[GridRow]]) -> str | None:
    """The name of the sheet that holds a schedule, or else of the one that lists deals. None if there is neither.

    Refuses several sheets of the chosen kind. Warns if deals are passed over for a schedule.
    """
    kinds = {name: kind_of(rows) for name, rows in previews.items()}
    with_schedule = [name for name, kind in kinds.items() if kind is SheetKind.SCHEDULE]
    with_deals = [name for name, kind in kinds.items() if kind is SheetKind.DEALS]
    if with_schedule:
        name = _only_sheet(with_schedule, "a schedule")
        if with_deals:
            warn(f"sheet {quoted(name)} is read, and not the deals in {quoted(with_deals[0])}: choose one with --sheet")
        return name
    if with_deals:
        return _only_sheet(with_deals, "deals")
    return None


def _sheet_with_deals(previews: Mapping[str, Iterable[GridRow]], are_heads: HeadTest) -> str | None:
    """The name of the sheet that has the heads of deals among its first rows. None if none has. Refuses several."""
    with_deals = []
    for name, rows in previews.items():
        if any(are_heads(list(row.values.values())) for row in islice(rows, ROWS_TO_SNIFF)):
            with_deals.append(name)
    return _only_sheet(with_deals, "deals") if with_deals else None


def _only_sheet(names: list[str], content: str) -> str:
    """Returns the one name in the list. Refuses several, saying that they all hold `content`."""
    if len(names) == 1:
        return names[0]
    listing = ", ".join(names[:_SHEET_NAMES_TO_LIST])
    if len(names) > _SHEET_NAMES_TO_LIST:
        listing += ", ..."
    raise refusal(f"several sheets hold {content} ({listing}): choose one with --sheet")
