"""Reads a trader's CSV file or workbook into a grid, and tells whether it holds a schedule or a list of deals."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial
from itertools import islice
from typing import TYPE_CHECKING, Literal

from esmp.errors import nearest, quoted, refusal, warn
from esmp.formats.sheet_labels import label_in
from esmp.formats.spreadsheets.csv_file import read_csv
from esmp.formats.spreadsheets.grid import ROWS_TO_SNIFF, Grid, GridRow, listed
from esmp.formats.spreadsheets.workbooks.reader import is_workbook, open_workbook
from esmp.trader.building.sheets.column_names import bare_name

if TYPE_CHECKING:
    from esmp.formats.spreadsheets.workbooks.worksheet import Worksheet

COLUMNS_TO_SEARCH_FOR_LABELS = 10
_COLUMNS_TO_SEARCH_FOR_NAMES = 100
_LABELS_THAT_SHOW_A_SCHEDULE = 3
_NAMES_THAT_SHOW_DEALS = 3

_NAMES_ONLY_OF_DEALS = frozenset(("side", "counterpart", "counterparty"))
_MAIN_NAMES_OF_DEALS = _NAMES_ONLY_OF_DEALS | {"start", "end", "quantity", "bought", "sold"}
FEWEST_COLUMNS_OF_DEALS = 4

NamesTest = Callable[[Iterable[object]], bool]
"""Tells whether a row with these values names the columns of a list of deals."""


def read_grid(data: bytes, sheet_name: str | None, encoding: str | None, are_names: NamesTest | None = None) -> Grid:
    """The cells of a CSV file, or of one sheet in a workbook. Without `sheet_name`, the content decides which sheet.

    A caller that wants only deals gives `are_names`, a test of whether a row holds their column names.
    """
    if not is_workbook(data):
        return read_csv(data, encoding, partial(_score_line, are_names=are_names or are_names_of_deals))
    sheets = open_workbook(data)
    if sheet_name is None:
        sheet_name = _choose_sheet(sheets, are_names)
        if sheets[sheet_name].entry.is_hidden:
            warn(f"sheet {quoted(sheet_name)} is read, although it is hidden: unhide it, or choose one with --sheet")
    elif sheet_name not in sheets:
        raise refusal(f"there is no sheet {quoted(sheet_name)}; did you mean {nearest(sheet_name, sheets)}?")
    return sheets[sheet_name].read(is_label=label_in)


def kind_of(rows: Iterable[GridRow], are_names: NamesTest | None = None) -> Literal["a schedule", "deals"] | None:
    """What the first rows show: the column names of deals or a schedule's labels, whichever come first, or else None.

    With `are_names`, only deals are looked for.
    """
    label_count = 0
    for row in islice(rows, ROWS_TO_SNIFF):
        if (are_names or are_names_of_deals)(row.values.values()):
            return "deals"
        label_count += has_label(row.values.values())
        if label_count >= _LABELS_THAT_SHOW_A_SCHEDULE and not are_names:
            return "a schedule"
    return None


def are_names_of_deals(values: Iterable[object]) -> bool:
    """Whether a row with these values names the columns of a list of deals.

    Three of the main names are enough, so that an error can name a missing one. One of them must be the side or the
    counterpart, because a schedule's sheet may have a start and an end too.
    """
    names = _MAIN_NAMES_OF_DEALS.intersection(map(bare_name, islice(values, _COLUMNS_TO_SEARCH_FOR_NAMES)))
    return len(names) >= _NAMES_THAT_SHOW_DEALS and not names.isdisjoint(_NAMES_ONLY_OF_DEALS)


def has_label(values: Iterable[object]) -> bool:
    """Whether one of a row's first values is the label of a header row, such as `InArea`."""
    return any(map(label_in, islice(values, COLUMNS_TO_SEARCH_FOR_LABELS)))


def _score_line(fields: Sequence[str], are_names: NamesTest) -> int:
    """A score for one line of a CSV file, split at a trial separator. The higher, the likelier that separator is.

    A schedule's label or the column names of deals outweigh all else. Having enough columns for deals only breaks a
    tie, so that a file with unknown names is still split well enough for an error to list them.
    """
    proofs = has_label(fields) + are_names(fields)
    return proofs * (ROWS_TO_SNIFF + 1) + (len(fields) >= FEWEST_COLUMNS_OF_DEALS)


def _choose_sheet(sheets: Mapping[str, "Worksheet"], are_names: NamesTest | None) -> str:
    """The name of the sheet with a schedule, or else with deals, or else of the first. Visible sheets come first.

    Refuses several sheets of the chosen kind. Warns if deals are passed over for a schedule.
    """
    if len(sheets) == 1:
        return next(iter(sheets))
    for is_hidden in (False, True):
        previews = {name: sheet.preview() for name, sheet in sheets.items() if sheet.entry.is_hidden == is_hidden}
        kinds = {name: kind_of(rows, are_names) for name, rows in previews.items()}
        with_schedule = [name for name in kinds if kinds[name] == "a schedule"]
        with_deals = [name for name in kinds if kinds[name] == "deals"]
        names = with_schedule or with_deals
        if len(names) > 1:
            raise refusal(f"several sheets hold {kinds[names[0]]} ({listed(names)}): choose one with --sheet")
        if with_schedule and with_deals:
            advice = "choose one with --sheet"
            warn(f"sheet {quoted(names[0])} is read, and not the deals in {quoted(with_deals[0])}: {advice}")
        if names:
            return names[0]
    return min(sheets, key=lambda name: sheets[name].entry.is_hidden)
