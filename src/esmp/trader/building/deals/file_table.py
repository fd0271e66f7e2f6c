"""Finds a list of deals among the cells of a CSV file or a workbook."""

import re
from collections.abc import Iterable, Mapping, Sequence
from datetime import datetime, timedelta
from decimal import Decimal
from fractions import Fraction
from itertools import chain

from esmp.errors import quoted, refusal, warn
from esmp.formats.spreadsheets.grid import ROWS_TO_SNIFF, Cell, Grid, GridRow, column_letters
from esmp.trader.building.deals.column_mapping import QUANTITY_FIELDS, TIME_FIELDS, ColumnMapping
from esmp.trader.building.deals.table import DealTable
from esmp.trader.building.deals.times import stated_clock
from esmp.trader.building.sheets.column_names import bare_name, zones_in
from esmp.trader.building.sheets.files import FEWEST_COLUMNS_OF_DEALS, has_label, kind_of

_NUMBER_WITH_COMMA = re.compile(r"[+-]?[0-9. ]+,[0-9.]+")
_DIGIT = re.compile(r"[0-9]")
_MEGAWATTS_OR_NO_UNIT = re.compile(r"\W*(MW|MAW)?\W*", re.IGNORECASE)
_TOTAL = re.compile(r"(grand |sub)?(totals?|sum|summe|gesamt):?", re.IGNORECASE)
_DATE_SERIAL = re.compile(r"[4-6][0-9]{4}([.,][0-9]{1,20})?")
"""A date from 2009 to 2091 as a spreadsheet shows it without a date format: a count of days, such as 46037.25."""
_DAY_ZERO_OF_SERIALS = datetime(1899, 12, 30)  # noqa: DTZ001 (a spreadsheet's times have no zone)
_SECONDS_IN_A_DAY = 86_400


def holds_deals(grid: Grid) -> bool:
    """Whether a file is a list of deals, and not a schedule's sheet.

    A list with unknown column names counts too, so that an error can say which it lacks. It has a row of words, and no
    other row has a label of a sheet. The row of words may hold one, since a list may have a column `Day` or `Product`.
    """
    rows = grid.rows[:ROWS_TO_SNIFF]
    if kind_of(rows) == "deals":
        return True
    words_row = next(filter(_is_row_of_words, rows), None)
    return words_row is not None and not any(has_label(row.values.values()) for row in rows if row is not words_row)


def table_in_grid(grid: Grid, mapping: ColumnMapping) -> DealTable:
    """The deals in a file's cells. Refuses a file that lacks the names of their columns, and says which are missing."""
    names_row = _row_of_names(grid.rows[:ROWS_TO_SNIFF], mapping)
    name_cells = [names_row.cell(column).usable() for column in names_row.values]
    names = [cell.value for cell in name_cells]
    column_by_field = {field: name_cells[index].column for field, index in mapping.locate(names).items()}
    names_index = grid.rows.index(names_row)
    _check_no_deal_above_names(grid.rows[:names_index], column_by_field)
    rows = grid.rows[names_index + 1 :]
    time_cells = _cells_under(TIME_FIELDS, names_row, column_by_field)
    if rows and _is_row_of_units(rows[0], column_by_field):
        _check_units(rows[0], column_by_field)
        time_cells += _cells_under(TIME_FIELDS, rows.pop(0), column_by_field)
    end_column = column_by_field["end"]
    rows = [row for row in rows if end_column in row.values or not _is_total(row, column_by_field["start"])]
    if grid.delimiter == ",":
        _check_no_split_quantity(names_row, rows, column_by_field)
    columns = {field: [row.values.get(column) for row in rows] for field, column in column_by_field.items()}
    time_names = [cell.value for cell in time_cells]
    table = DealTable(
        columns, [row.number for row in rows], time_names, delimiter=grid.delimiter, index_by_field=column_by_field
    )
    mapping.warn_of_unread(names, _columns_without_name(names_row, rows))
    grid.warn_of_hidden(table.row_numbers, column_by_field.values())
    return _with_serials_as_dates(table)


def _cells_under(fields: Iterable[str], row: GridRow, column_by_field: Mapping[str, int]) -> list[Cell]:
    """The row's cells for these fields, without the blank ones."""
    cells = [row.cell(column_by_field[field]) for field in fields if field in column_by_field]
    return [cell for cell in cells if cell.value is not None]


def _check_no_deal_above_names(rows: Iterable[GridRow], column_by_field: Mapping[str, int]) -> None:
    """Refuses any of the rows above the column names that looks like a deal: it has a start, an end and a quantity.

    Sorting a file can move its names below its deals.
    """
    for row in rows:
        has_times = all(_is_time(row.values.get(column_by_field[field])) for field in ("start", "end"))
        quantities = _cells_under(QUANTITY_FIELDS, row, column_by_field)
        if has_times and any(_DIGIT.search(cell.short_text) for cell in quantities):
            raise refusal("this deal stands above the heads: move the heads to the top", element=f"row {row.number}")


def _is_time(value: object) -> bool:
    """Whether a cell's value could be a deal's start or end."""
    try:
        stated_clock(value)
    except ValueError:
        return bool(_DATE_SERIAL.fullmatch(str(value)))
    return True


def _is_row_of_units(row: GridRow, column_by_field: Mapping[str, int]) -> bool:
    """Whether the row below the names gives units, and not a deal: it has no word under `side`, and no digit."""
    if any(cell.short_text.isalpha() for cell in _cells_under(["side"], row, column_by_field)):
        return False
    cells = _cells_under(column_by_field, row, column_by_field)
    return not any(_DIGIT.search(bare_name(cell.usable().short_text)) for cell in cells)


def _check_units(row: GridRow, column_by_field: Mapping[str, int]) -> None:
    """Refuses a row of units that gives another unit than MW. Warns of a word under a time that is no zone."""
    for cell in _cells_under([*QUANTITY_FIELDS, "unit"], row, column_by_field):
        if not _MEGAWATTS_OR_NO_UNIT.fullmatch(cell.short_text):
            raise cell.refusal(f"deals are in MW, not in {quoted(cell.value)}: convert the quantities")
    for cell in _cells_under(("start", "end"), row, column_by_field):
        if bare_name(cell.value) and not zones_in(cell.value):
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


def _with_serials_as_dates(table: DealTable) -> DealTable:
    """Turns each serial number among the times, such as 46037.25, into a local date and time to the nearest second.

    Warns if there is any, because its days are taken to count from 1900, and some workbooks count from 1904.
    """
    moment_by_serial = {}
    for value in dict.fromkeys(chain.from_iterable(table.columns.get(field, ()) for field in TIME_FIELDS)):
        if isinstance(value, str | Decimal) and _DATE_SERIAL.fullmatch(str(value)):
            days = Fraction(str(value).replace(",", "."))
            moment_by_serial[value] = _DAY_ZERO_OF_SERIALS + timedelta(seconds=round(days * _SECONDS_IN_A_DAY))
    if not moment_by_serial:
        return table
    serial, moment = next(iter(moment_by_serial.items()))
    warn(f"times such as {serial} are read as a spreadsheet's count of days, here {moment}: format them as dates")
    return table.with_times_replaced(moment_by_serial)


def _row_of_names(rows: Sequence[GridRow], mapping: ColumnMapping) -> GridRow:
    """The row that names the columns. Refuses an empty file.

    If no row has known names, the first row of words is taken, or else the first row, so that an error can list them.
    """
    if not rows:
        raise refusal("the file is empty: a list without deals still needs its heads")
    with_known_names = (row for row in rows if mapping.are_names(row.values.values()))
    return next(chain(with_known_names, filter(_is_row_of_words, rows), rows))


def _is_row_of_words(row: GridRow) -> bool:
    """Whether a row could name the columns of deals: it has enough cells, and none holds a number or a time."""
    if len(row.values) < FEWEST_COLUMNS_OF_DEALS:
        return False
    return all(isinstance(value, str) and not value[0].isdigit() for value in row.values.values())


def _columns_without_name(names_row: GridRow, deal_rows: Sequence[GridRow]) -> list[str]:
    """The letters of each column that has values but no name.

    A column that stands left of all the names and holds only whole numbers is left out, because it numbers the rows.
    """
    used_columns = set(chain.from_iterable(row.values for row in deal_rows))
    letters = []
    for column in sorted(used_columns.difference(names_row.values)):
        is_leftmost = column < min(names_row.values)
        numbers_the_rows = is_leftmost and all(str(row.values.get(column)).isdigit() for row in deal_rows)
        if not numbers_the_rows:
            letters.append(column_letters(column))
    return letters


def _check_no_split_quantity(
    names_row: GridRow, deal_rows: Sequence[GridRow], column_by_field: Mapping[str, int]
) -> None:
    """Refuses a row in which a decimal comma may have split a quantity: 12,5 without quotes would be read as 12.

    That is a row with a value to the right of the last name. It is also a row that is longer than the row of names, if
    its quantity and the next cell look like the two halves of one number.
    """
    last_named_column = max(names_row.values)
    for row in deal_rows:
        if row.width <= last_named_column + 1:
            continue
        has_value_without_name = max(row.values) > last_named_column
        quantities = _cells_under(QUANTITY_FIELDS, row, column_by_field) if row.width > names_row.width else []
        is_split = any(
            _NUMBER_WITH_COMMA.fullmatch(f"{cell.value},{row.values.get(cell.column + 1)}") for cell in quantities
        )
        if has_value_without_name or is_split:
            message = "it has more cells than there are heads: put a decimal comma in quotes, or add a head"
            raise refusal(message, element=f"row {row.number}")
