"""Finds a list of deals among the cells of a CSV file or a workbook."""

import re
from collections.abc import Iterable, Mapping, Sequence
from datetime import datetime, timedelta
from decimal import Decimal
from fractions import Fraction
from itertools import chain
from typing import Any

from esmp.errors import quoted, refusal, warn
from esmp.formats.spreadsheets.grid import ROWS_TO_SNIFF, Cell, Grid, GridRow, Unusable, column_letters
from esmp.trader.building.deals.heads import QUANTITY_HEADS, TIME_HEADS, ColumnMapping, check_required_heads
from esmp.trader.building.deals.table import DealTable
from esmp.trader.building.deals.times import stated_clock
from esmp.trader.building.sheets.files import FEWEST_COLUMNS_OF_DEALS, has_label

_NUMBER_WITH_COMMA = re.compile(r"[+-]?[0-9. ]+,[0-9.]+")
_DIGIT = re.compile(r"[0-9]")
_MEGAWATTS_OR_NO_UNIT = re.compile(r"\W*(MW|MAW)?\W*", re.IGNORECASE)
_TOTAL = re.compile(r"(grand |sub)?(totals?|sum|summe|gesamt):?", re.IGNORECASE)
_DATE_SERIAL = re.compile(r"[4-6][0-9]{4}([.,][0-9]{1,20})?")
"""A date from 2009 to 2091 as a spreadsheet shows it without a date format: a count of days, such as 46037.25."""
_DAY_ZERO_OF_SERIALS = datetime(1899, 12, 30)  # noqa: DTZ001 (a spreadsheet's times have no zone)
_SECONDS_IN_A_DAY = 24 * 60 * 60


def table_in_grid(grid: Grid, mapping: ColumnMapping) -> DealTable:
    """The deals in a file's cells. Refuses a file without their heads, and says which are missing."""
    head_index = _index_of_heads(grid.rows[:ROWS_TO_SNIFF], mapping)
    head_row = grid.rows[head_index]
    for column in head_row.values:
        head_row.cell(column).usable()  # This raises if the cell holds, say, a formula's error.
    column_by_head = mapping.locate(head_row.values)
    check_required_heads(column_by_head, head_row.values.values())
    _check_no_deal_above_heads(grid.rows[:head_index], column_by_head)
    deal_rows = _rows_with_deals(grid.rows[head_index + 1 :], column_by_head)
    if grid.delimiter == ",":
        quantity_columns = [column_by_head[head] for head in QUANTITY_HEADS if head in column_by_head]
        _check_no_split_quantity(head_row, deal_rows, quantity_columns)
    columns = {head: [row.values.get(column) for row in deal_rows] for head, column in column_by_head.items()}
    unusable_cells = _unusable_cells(columns, deal_rows, column_by_head)
    row_numbers = [row.number for row in deal_rows]
    mapping.warn_of_unread([head_row.values.values()], _columns_without_head(head_row, deal_rows))
    grid.warn_of_hidden(row_numbers, column_by_head.values())
    columns = _with_serials_as_dates(columns)
    return DealTable(columns, row_numbers, delimiter=grid.delimiter, unusable_cells=unusable_cells)


def _rows_with_deals(rows: list[GridRow], column_by_head: Mapping[str, int]) -> list[GridRow]:
    """The rows that hold deals, out of those below the heads.

    A first row of units is checked and left out. Rows of totals, which have no start and no end, are left out too.
    """
    if rows and _is_row_of_units(rows[0], column_by_head):
        _check_units(rows[0], column_by_head)
        rows = rows[1:]
    end_column = column_by_head["end"]
    return [row for row in rows if end_column in row.values or not _is_total(row, column_by_head["start"])]


def _cells_under(heads: Iterable[str], row: GridRow, column_by_head: Mapping[str, int]) -> list[Cell]:
    """The row's cells under these heads, without the blank ones."""
    cells = [row.cell(column_by_head[head]) for head in heads if head in column_by_head]
    return [cell for cell in cells if cell.value is not None]


def _check_no_deal_above_heads(rows: Iterable[GridRow], column_by_head: Mapping[str, int]) -> None:
    """Refuses any of the rows above the heads that looks like a deal: it has a start, an end and a quantity.

    Sorting a file can move its heads below its deals.
    """
    for row in rows:
        has_times = all(_is_time(row.values.get(column_by_head[head])) for head in ("start", "end"))
        quantities = _cells_under(QUANTITY_HEADS, row, column_by_head)
        if has_times and any(_DIGIT.search(cell.short_text) for cell in quantities):
            raise refusal("this deal stands above the heads: move the heads to the top", element=f"row {row.number}")


def _is_time(value: object) -> bool:
    """Whether a cell's value could be a deal's start or end."""
    try:
        stated_clock(value)
    except ValueError:
        return bool(_DATE_SERIAL.fullmatch(str(value)))
    return True


def _is_row_of_units(row: GridRow, column_by_head: Mapping[str, int]) -> bool:
    """Whether the row below the heads gives units, and not a deal: it has no word under `side`, and no digit."""
    if any(cell.short_text.isalpha() for cell in _cells_under(["side"], row, column_by_head)):
        return False
    cells = _cells_under(column_by_head, row, column_by_head)
    return not any(_DIGIT.search(cell.usable().short_text) for cell in cells)


def _check_units(row: GridRow, column_by_head: Mapping[str, int]) -> None:
    """Refuses a row of units that gives another unit than MW. Warns of a word under a time, which may be its zone."""
    for cell in _cells_under([*QUANTITY_HEADS, "unit"], row, column_by_head):
        if not _MEGAWATTS_OR_NO_UNIT.fullmatch(cell.short_text):
            raise cell.refusal(f"deals are in MW, not in {quoted(cell.value)}: convert the quantities")
    for cell in _cells_under(("start", "end"), row, column_by_head):
        if any(map(str.isalpha, cell.short_text)):
            warn(
                f"cell {cell.name}: {quoted(cell.value)} is passed over, and a time without an offset is read in the"
                " profile's time zone. If that is wrong, give each time its offset. If not, clear the cell"
            )
            return


def _is_total(row: GridRow, start_column: int) -> bool:
    """Whether a row is a total: its first cell is a word such as `Total`, and it has no start time.

    The caller has checked that the row has no end time.
    """
    first_cell = row.cell(min(row.values))
    has_start = bool(_DIGIT.search(row.cell(start_column).short_text))
    return not has_start and bool(_TOTAL.fullmatch(first_cell.short_text))


def _with_serials_as_dates(columns: dict[str, list[Any]]) -> dict[str, list[Any]]:
    """Turns each serial number in the time columns into a date and time. A serial, such as 46037.25, counts days.

    Warns if there is any, because the count is taken to start in 1900, and some workbooks count from 1904.
    """
    time_heads = [head for head in TIME_HEADS if head in columns]
    distinct_values = dict.fromkeys(chain.from_iterable(columns[head] for head in time_heads))
    texts_and_numbers = [value for value in distinct_values if isinstance(value, str | Decimal)]
    moment_by_serial = {value: _moment_of(value) for value in texts_and_numbers if _DATE_SERIAL.fullmatch(str(value))}
    if not moment_by_serial:
        return columns
    serial, moment = next(iter(moment_by_serial.items()))
    warn(f"times such as {serial} are read as a spreadsheet's count of days, here {moment}: format them as dates")
    return columns | {head: [moment_by_serial.get(value, value) for value in columns[head]] for head in time_heads}


def _moment_of(serial: str | Decimal) -> datetime:
    """The local time, to the nearest second, that a spreadsheet's count of days stands for."""
    days = Fraction(str(serial).replace(",", "."))
    return _DAY_ZERO_OF_SERIALS + timedelta(seconds=round(days * _SECONDS_IN_A_DAY))


def has_unknown_heads(grid: Grid) -> bool:
    """Whether a file looks like a list of deals whose column names esmp does not know.

    It does if it has a row of words, and no other row has a label of a schedule's sheet. The row of words itself may
    hold such a label, since a list may have a column `Day` or `Product`.
    """
    rows = grid.rows[:ROWS_TO_SNIFF]
    head_row = next(filter(_is_row_of_words, rows), None)
    if head_row is None:
        return False
    return not any(has_label(list(row.values.values())) for row in rows if row is not head_row)


def _index_of_heads(rows: Sequence[GridRow], mapping: ColumnMapping) -> int:
    """The index of the row that heads the deals. Refuses an empty file.

    If no row has the known heads, the first row of words is taken, or else row 0, so that an error can list its cells.
    """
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
    """The letters of each column that has values under a blank head.

    A column that stands left of all the heads and holds only whole numbers is left out, because it numbers the rows.
    """
    used_columns = set(chain.from_iterable(row.values for row in deal_rows))
    letters = []
    for column in sorted(used_columns.difference(head_row.values)):
        is_leftmost = column < min(head_row.values)
        numbers_the_rows = is_leftmost and all(str(row.values.get(column)).isdigit() for row in deal_rows)
        if not numbers_the_rows:
            letters.append(column_letters(column))
    return letters


def _unusable_cells(
    columns: Mapping[str, Sequence[Any]], deal_rows: Sequence[GridRow], column_by_head: Mapping[str, int]
) -> list[Cell]:
    """The cells that are unusable, such as a formula's error, in the columns that will be read.

    Such a cell in a time column is refused at once, because only its times tell whether a deal is on the day.
    """
    unusable_cells = []
    for head, values in columns.items():
        if Unusable not in set(map(type, values)):
            continue
        cells = [row.cell(column_by_head[head]) for row in deal_rows]
        unusable_in_column = [cell for cell in cells if isinstance(cell.value, Unusable)]
        if head in TIME_HEADS:
            unusable_in_column[0].usable()  # This raises the cell's error.
        unusable_cells += unusable_in_column
    return unusable_cells


def _check_no_split_quantity(head_row: GridRow, deal_rows: Sequence[GridRow], quantity_columns: list[int]) -> None:
    """Refuses a row in which a decimal comma may have split a quantity: 12,5 without quotes would be read as 12.

    That is a row with a value to the right of the last head. It is also a row that is longer than the row of heads, if
    its quantity and the next cell look like the two halves of one number.
    """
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
