"""Reads the cells of one sheet in a workbook, each by its type and its stored value."""

import re
from collections.abc import Callable, Iterator
from datetime import datetime, time
from decimal import Decimal
from functools import lru_cache
from itertools import compress, pairwise
from string import digits
from typing import Any

from openpyxl.utils.cell import column_index_from_string
from openpyxl.utils.datetime import from_excel, from_ISO8601

from esmp.errors import quoted, refusal, warn
from esmp.formats.spreadsheets.dates import LAST_EPOCH_YEAR, MIDNIGHT, zone_with_offset
from esmp.formats.spreadsheets.grid import Grid, GridRow, Unusable, error_value, text_value
from esmp.formats.spreadsheets.limits import MAX_COLUMNS, MAX_MERGED, MAX_ROWS
from esmp.formats.spreadsheets.workbooks.contents import SheetEntry, WorkbookContents
from esmp.formats.spreadsheets.workbooks.escapes import without_escapes
from esmp.formats.spreadsheets.workbooks.merged_ranges import MergedRange, fill_merged_ranges
from esmp.formats.spreadsheets.workbooks.package import Element, WorkbookPackage, unreadable
from esmp.support.floats import float_as_decimal

_ELEMENT_NAMES = frozenset(("col", "row", "c", "f", "v", "t", "mergeCell"))
"""A `c` is a cell. In it, `f` is its formula, `v` its stored value, and each `t` a piece of its own text."""

# The types of a cell, as its attribute `t` gives them.
_NUMBER = "n"
_SHARED_TEXT = "s"
_OWN_TEXT = ("str", "inlineStr")
_ERROR = "e"
_BOOLEAN = "b"
_ISO_DATE = "d"

_RANGE = re.compile(r"([A-Z]{1,3})([0-9]{1,7}):([A-Z]{1,3})([0-9]{1,7})")
_STORED_NUMBER = re.compile(r"[0-9.eE+\- \t\r\n]{1,400}")
_LONGEST_ADDRESS = len("XFD1048576")
_ISO_WITH_ZONE = re.compile(r"(?P<local>[0-9-]{10}|[0-9T:.-]{2,40}?:[0-9]{2}(?:\.[0-9]+)?)\s?(?P<zone>[Z+-].*)")
_ZERO_SIZE = re.compile(r"0+(\.0*)?")

_NO_RESULT = Unusable("=", "the formula has no saved result: open the workbook and save it")
_ZERO_FOR_A_RESULT = Unusable(
    "=",
    "the formula has no saved result, only the 0 that a program puts in its place:"
    " open the workbook and save it (in LibreOffice, after Data > Calculate > Recalculate Hard)",
)


class Worksheet:
    """Reads one sheet of a workbook. On the way it notes what is merged or hidden, and what calls for a warning."""

    def __init__(self, package: WorkbookPackage, entry: SheetEntry, contents: WorkbookContents) -> None:
        self.entry = entry
        self._package = package
        self._contents = contents
        self._merged_ranges: list[MergedRange] = []
        self._hidden_rows: set[int] = set()
        self._is_column_hidden = bytearray(MAX_COLUMNS)
        """1 or 0 for each column. A range of thousands of columns is marked in one step."""
        self._rounded_numbers = 0
        self._rounding_warning = ""
        self._formula_results = 0
        self._zero_results = 0
        self._first_zero_cell = ""

    def preview(self) -> Iterator[GridRow]:
        """The first rows, to tell what the sheet holds. Their size is checked now, and they are parsed on iteration."""
        elements = self._package.elements(self.entry.part, _ELEMENT_NAMES, preview=True)
        # Another reader parses them, so that this one notes nothing twice.
        return Worksheet(self._package, self.entry, self._contents)._rows(elements)

    def read(self, is_label: Callable[[object], object]) -> Grid:
        """Reads all rows, and warns of rounded numbers and of doubtful formula results.

        A merged cell's value is copied to each cell that it covers, unless `is_label` is true of the value or the
        merged cell starts in the first column.
        """
        elements = self._package.elements(self.entry.part, _ELEMENT_NAMES)
        rows = sorted(self._rows(elements), key=lambda row: row.number)
        for row, next_row in pairwise(rows):
            if row.number == next_row.number:
                raise unreadable(f"it has row {row.number} twice")
        fill_merged_ranges(rows, self._merged_ranges, is_label)
        if self._rounded_numbers:
            others = f"; so are {self._rounded_numbers} numbers in all" if self._rounded_numbers > 1 else ""
            warn(self._rounding_warning + others)
        # When LibreOffice saves a workbook that was never calculated, it keeps the zeros but drops the mark.
        if self._contents.is_from_libreoffice and 0 < self._zero_results == self._formula_results:
            warn(
                f"{self._first_zero_cell}every formula's result is 0:"
                " if that is wrong, use Data > Calculate > Recalculate Hard, and save"
            )
        hidden_columns = set(compress(range(MAX_COLUMNS), self._is_column_hidden))
        return Grid(rows, hidden_rows=self._hidden_rows, hidden_columns=hidden_columns)

    def _rows(self, elements: Iterator[Element]) -> Iterator[GridRow]:
        """Yields each row that has a value, in the order of the file.

        An element comes after its children. So the pieces of a cell are gathered until its `c` comes, and the cells
        of a row until its `row` comes. This runs for every element, which is why it is one loop with local variables.
        """
        row_number = 0
        # What is gathered of the current row:
        column = -1
        values: dict[int, Any] = {}
        # What is gathered of the current cell:
        stored: str | None = None
        formula: dict[str, str] | None = None
        text_pieces: list[str] = []
        for parent, name, attributes, text in elements:
            if name == "v" and parent == "c":
                stored = without_escapes(text) if "_" in text else text
            elif name == "c" and parent == "row":
                column = _column_index(attributes["r"].rstrip(digits)) if "r" in attributes else column + 1
                if column >= MAX_COLUMNS:
                    raise unreadable(f"a row has more than the limit of {MAX_COLUMNS} columns")
                if text_pieces:
                    stored = "".join(text_pieces)
                    text_pieces = []
                if stored is None and formula is None:
                    continue
                if column in values:
                    raise unreadable(f"the row after row {row_number} has a cell twice")
                value = self._cell_value(attributes, stored, formula)
                if value is not None:
                    values[column] = value
                stored = formula = None
            elif name == "f" and parent == "c":
                formula = attributes
            elif name == "t" and parent in ("is", "r"):
                text_pieces.append(without_escapes(text))
            elif name == "row" and parent == "sheetData":
                row_number = _parse_row_number(attributes.get("r", str(row_number + 1)))
                if values:
                    if _is_hidden(attributes, size_name="ht"):
                        self._hidden_rows.add(row_number)
                    yield GridRow.in_column_order(row_number, values)
                column = -1
                values = {}
            elif name == "mergeCell":
                self._note_merged_range(attributes.get("ref", ""))
            elif name == "col" and _is_hidden(attributes, size_name="width"):
                self._note_hidden_columns(attributes.get("min", ""), attributes.get("max", ""))

    def _cell_value(self, attributes: dict[str, str], stored: str | None, formula: dict[str, str] | None) -> Any:
        """What a cell holds, by the type in its attributes: a value, None for a blank, or an Unusable."""
        cell_type = attributes.get("t", _NUMBER)
        if formula is not None:
            missing_result = self._missing_result(cell_type, stored, attributes)
            if missing_result:
                if formula.get("t") == "array":
                    # The other cells of an array formula would look blank. As a merged range, they become Unusable too.
                    self._note_merged_range(formula.get("ref", ""))
                return missing_result
        if not stored:
            return None
        try:
            if cell_type == _NUMBER:
                return self._number_or_time(stored, attributes)
            if cell_type == _SHARED_TEXT and stored.isascii() and stored.strip().isdigit():
                return self._contents.texts[int(stored)]
            if cell_type in _OWN_TEXT:
                return text_value(stored)
            if cell_type == _ERROR:
                return error_value(stored)
            if cell_type == _BOOLEAN:
                return Unusable(stored, "it holds TRUE or FALSE, which is no value here: correct it")
            if cell_type == _ISO_DATE:
                return _parse_iso_date(stored)
        except (ValueError, IndexError, OverflowError):
            pass
        return Unusable(stored, f"{quoted(stored)} does not fit the cell's type or format: type it again")

    def _missing_result(self, cell_type: str, stored: str | None, attributes: dict[str, str]) -> Unusable | None:
        """An Unusable if a formula's result was not saved, and else None. It counts the results for a later warning.

        A program that cannot calculate stores no result, an empty one, or 0. So an empty result counts as missing
        unless it is text, and a 0 counts as missing if the workbook says that it was not calculated.
        """
        if stored is None:
            return _NO_RESULT
        result = stored.strip()
        if not result and cell_type not in _OWN_TEXT:
            return _NO_RESULT
        self._formula_results += 1
        is_zero = cell_type != _SHARED_TEXT and result in ("0", "0.0")
        if not is_zero:
            return None
        if not self._zero_results:
            self._first_zero_cell = _cell_prefix(attributes)
        self._zero_results += 1
        return None if self._contents.is_calculated else _ZERO_FOR_A_RESULT

    def _number_or_time(self, stored: str, attributes: dict[str, str]) -> Any:
        """Reads a stored number. It is a date, a time or a duration if the cell's style shows it as one."""
        number, is_rounded = _parse_number(stored)
        is_duration = self._contents.time_styles.get(attributes.get("s", "0"))
        if is_duration is not None:
            return from_excel(float(stored), self._contents.epoch, is_duration)
        if is_rounded:
            if not self._rounded_numbers:
                change = f"{float(stored)!r} is read as {number:f}, the 15 digits that a spreadsheet shows"
                self._rounding_warning = _cell_prefix(attributes) + change
            self._rounded_numbers += 1
        return number

    def _note_merged_range(self, reference: str) -> None:
        """Notes a range such as `B2:D2`. Any other reference is ignored."""
        if corners := _RANGE.fullmatch(reference):
            left, top, right, bottom = corners.groups()
            self._merged_ranges.append((_column_index(left), int(top), _column_index(right), int(bottom)))
        if len(self._merged_ranges) > MAX_MERGED:
            raise refusal(f"the sheet has more than the limit of {MAX_MERGED} merged ranges: unmerge them")

    def _note_hidden_columns(self, first: str, last: str) -> None:
        """Marks the columns from `first` to `last` as hidden. They count from 1. Invalid numbers are ignored."""
        if not re.fullmatch(r"[1-9][0-9]{0,6} [0-9]{1,7}", f"{first} {last}"):
            return
        columns = range(MAX_COLUMNS)[int(first) - 1 : int(last)]
        self._is_column_hidden[columns.start : columns.stop] = b"\1" * len(columns)


def _cell_prefix(attributes: dict[str, str]) -> str:
    """The start of a warning about a cell, such as `cell B7: `. It is empty if the file gives no address."""
    return f"cell {attributes['r'][:_LONGEST_ADDRESS]}: " if "r" in attributes else ""


def _is_hidden(attributes: dict[str, str], size_name: str) -> bool:
    """Whether a row or a column is marked as hidden, or has the size 0. `size_name` is the attribute of its size."""
    if attributes.get("hidden") in ("1", "true"):
        return True
    return size_name in attributes and bool(_ZERO_SIZE.fullmatch(attributes[size_name]))


def _parse_iso_date(stored: str) -> Any:
    """Reads a date, a time or a duration in ISO 8601. An offset from UTC makes the result aware.

    openpyxl alone would drop the offset. One that no zone has raises ValueError.
    """
    parts = _ISO_WITH_ZONE.fullmatch(stored.strip())
    if not parts:
        return from_ISO8601(stored)
    zone = zone_with_offset(parts["zone"])
    if zone is None:
        raise ValueError("no zone has this offset")
    value: Any = from_ISO8601(parts["local"])
    if isinstance(value, datetime) and value.year <= LAST_EPOCH_YEAR:
        value = value.time()
    if isinstance(value, datetime | time):
        return value.replace(tzinfo=zone)
    return datetime.combine(value, MIDNIGHT, zone)


@lru_cache(maxsize=4096)
def _parse_number(stored: str) -> tuple[Decimal, bool]:
    """Reads a whole number exactly, and any other to the 15 digits that a spreadsheet shows.

    Further digits come from the workbook's binary floats, and not from the user. The second result says whether
    dropping them changed the number. Raises ValueError for a text that is too long, or is no finite number.
    """
    # Python alone would also read `1_0.5`, and the digits of other scripts.
    if not _STORED_NUMBER.fullmatch(stored):
        raise ValueError("no spreadsheet stores a number so")
    if stored.lstrip("+-").isdigit():
        return Decimal(int(stored)), False
    shown = float_as_decimal(float(stored))
    if not shown.is_finite():
        raise ValueError("no spreadsheet stores this")
    return shown, float(shown) != float(stored)


def _column_index(letters: str) -> int:
    """The index of the column with these letters: 0 for A."""
    try:
        return column_index_from_string(letters) - 1
    except ValueError:
        raise unreadable(f"{quoted(letters)} is not a column within the limit of {MAX_COLUMNS} columns") from None


def _parse_row_number(text: str) -> int:
    """Reads a row's number, which some programs write as `7.0`."""
    match = re.fullmatch(r"([0-9]{1,7})(\.0*)?", text)
    if not match or not 0 < int(match[1]) <= MAX_ROWS:
        raise unreadable(f"{quoted(text)} is not a row number within the limit of {MAX_ROWS} rows")
    return int(match[1])
