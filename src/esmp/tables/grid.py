"""A CSV file or a workbook as rows of cells."""

import csv
import io
import re
import zipfile
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from decimal import Decimal
from itertools import islice
from typing import Any, NamedTuple

from esmp.codec.source import ZIP, check_packing, unpack
from esmp.errors import DocumentError, EsmpError, nearest, quoted, refusal, warn
from esmp.files import marked_encoding
from esmp.limits import MAX_CELLS
from esmp.tables.labels import label_in

GUARDED = ("=", "+", "-", "@", "'", "\t", "\r")
"""A spreadsheet would run text that starts so as a formula. In CSV it stands behind an apostrophe."""

_OLD_WORKBOOK = b"\xd0\xcf\x11\xe0"
_ROWS_TO_SNIFF = 500


class Cell(NamedTuple):
    row: int
    column: int
    value: Any
    """Trimmed text, a Decimal, a date or time, or None for a blank."""

    @property
    def name(self) -> str:
        letters, rest = "", self.column + 1
        while rest:
            rest, digit = divmod(rest - 1, 26)
            letters = chr(ord("A") + digit) + letters
        return f"{letters}{self.row}"

    def refusal(self, message: str) -> DocumentError:
        return refusal(message, element=f"cell {self.name}")


class Row(NamedTuple):
    number: int
    values: dict[int, Any]
    """By column, without the blanks."""

    def cell(self, column: int) -> Cell:
        return Cell(self.number, column, self.values.get(column))


@dataclass(frozen=True)
class Grid:
    rows: list[Row]
    delimiter: str | None = None
    """None for a workbook."""


def read_grid(data: bytes, sheet: str | None, encoding: str | None) -> Grid:
    if data.startswith(_OLD_WORKBOOK):
        raise refusal("this is an .xls or a protected workbook: save it as .xlsx or CSV, without a password")
    if data.startswith(ZIP) and b"[Content_Types].xml" in data:
        return _read_workbook(data, sheet)
    return _read_csv(_decode(unpack(data), encoding))


def _rows(lines: Iterable[Iterable[Any]]) -> list[Row]:
    rows, cells = [], 0
    for number, line in enumerate(lines, 1):
        values = [value.strip() if isinstance(value, str) else value for value in line]
        cells += len(values) or 1
        if cells > MAX_CELLS:
            raise refusal(f"the sheet has more than the limit of {MAX_CELLS} cells")
        if filled := {column: value for column, value in enumerate(values) if value not in (None, "")}:
            rows.append(Row(number, filled))
    return rows


def _labels_in(lines: Iterable[Iterable[Any]]) -> int:
    return sum(any(map(label_in, islice(line, 10))) for line in islice(lines, _ROWS_TO_SNIFF))


def _decode(data: bytes, encoding: str | None) -> str:
    chosen = marked_encoding(data) or encoding
    try:
        return data.decode(chosen or "utf-8")
    except LookupError:
        raise EsmpError(f"there is no encoding named {quoted(encoding)}: try utf-8 or cp1252") from None
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        if chosen:
            raise refusal(f"this is not {chosen}: name its real encoding", line) from None
        warn(f"line {line} is not UTF-8, so the sheet is read as Windows-1252: name the encoding if it is another")
        return data.decode("cp1252", errors="replace")


def _read_csv(text: str) -> Grid:
    def lines(delimiter: str) -> Iterator[list[str]]:
        return csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True)

    text = text.rstrip("\x1a")  # DOS marks the end of a file so.
    try:
        hint = re.match(r'"?sep=(.)"?[\r\n]', text, re.IGNORECASE)
        delimiter = hint[1] if hint else max(",;\t|", key=lambda delimiter: _labels_in(lines(delimiter)))
        return Grid(_rows(map(_unguarded, line) for line in lines(delimiter)), delimiter)
    except (csv.Error, ValueError) as error:
        raise refusal(f"this is not a CSV file or a workbook ({error})") from None


def _unguarded(text: str) -> str:
    if formula := re.fullmatch(r'="([^"]*)"', text):  # How exporters keep a long number as text.
        return formula[1]
    return text[1:] if text.startswith("'") and (text[1:].startswith(GUARDED) or text[1:].isdigit()) else text


def _read_workbook(data: bytes, wanted: str | None) -> Grid:
    import openpyxl

    try:
        check_packing(zipfile.ZipFile(io.BytesIO(data)).infolist())
        results, formulas = (
            openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=only) for only in (True, False)
        )
        name = _choose_sheet(results, wanted)
        rows, typed = (_rows(_values(book[name])) for book in (results, formulas))
    except EsmpError:
        raise
    except Exception as error:  # openpyxl lets through whatever its XML and zip readers raise.
        raise refusal(f"the workbook cannot be read ({error}): save it again as .xlsx") from error
    calculated = {row.number: row for row in rows}
    for row in typed:
        for column, value in row.values.items():
            if column not in calculated.get(row.number, Row(0, {})).values and '""' not in str(value):
                raise row.cell(column).refusal("the formula has no saved result: open the workbook and save it")
    return Grid([Row(row.number, {c: _exact(row.cell(c)) for c in row.values}) for row in rows])


def _values(sheet: Any) -> Any:
    sheet.reset_dimensions()  # Some programs state a wrong size, which would cut rows off.
    return sheet.iter_rows(values_only=True)


def _choose_sheet(book: Any, wanted: str | None) -> str:
    if wanted is not None:
        if wanted not in book.sheetnames:
            raise refusal(f"there is no sheet {quoted(wanted)}; did you mean {nearest(wanted, book.sheetnames)}?")
        return wanted
    names = [str(sheet.title) for sheet in book.worksheets if _labels_in(_values(sheet)) > 2]
    if len(names) > 1:
        raise refusal(f"several sheets hold a schedule ({', '.join(names)}): choose one with --sheet")
    return names[0] if names else str(book.worksheets[0].title)


def _exact(cell: Cell) -> Any:
    """A workbook keeps a number in binary, and means its first 15 digits."""
    if type(cell.value) is not float:
        return Decimal(cell.value) if type(cell.value) is int else cell.value
    shown = Decimal(f"{cell.value:.15g}")
    if shown != Decimal(repr(cell.value)):
        warn(f"cell {cell.name}: {cell.value!r} is read as {shown:f}, the 15 digits that a spreadsheet shows")
    return shown
