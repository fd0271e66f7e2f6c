"""Writes lines of cells as a CSV file or a workbook. No text can become a formula, and no digit is lost."""

import codecs
import io
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from datetime import datetime, timedelta
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple, Self, TypeAlias

from esmp.errors import refusal
from esmp.formats.spreadsheets.formula_guard import guarded
from esmp.formats.spreadsheets.limits import MAX_COLUMNS, MAX_ROWS
from esmp.formats.spreadsheets.workbooks.writer import number_cell, text_cell, write_workbook
from esmp.support.digits import plain_digits
from esmp.support.limits import MAX_CELLS

CellValue: TypeAlias = str | Decimal | int | datetime | None
Line: TypeAlias = list[str | Decimal | None]

_FRAGILE_CODE = re.compile(r"0[0-9]+|[0-9]{12,}")
"""Codes that a spreadsheet would take for numbers, and save with digits lost."""

_NEEDS_QUOTES = re.compile('[,"\r\n]')

# A spreadsheet keeps a number as a binary float, which holds this many digits within this range of exponents.
_DIGITS_OF_A_FLOAT = 15
_EXPONENT_LIMIT_OF_A_FLOAT = 300


class Table(NamedTuple):
    """The cells to write, as `length` lines of `width` cells each."""

    lines: Iterable[Iterable[CellValue]]
    """They may come from a generator, so go through them only once."""
    width: int
    length: int

    @classmethod
    def of(cls, lines: Sequence[Line]) -> Self:
        """A table of these lines, in which the shorter ones are filled up with blanks."""
        width = max(map(len, lines))
        padded_lines = (line + [None] * (width - len(line)) for line in lines)
        return cls(padded_lines, width, len(lines))


def as_csv(table: Table, *, keep_digits: bool) -> bytes:
    """Writes the table as a CSV file in UTF-8, with commas.

    `keep_digits` is for a file that will be saved again from a spreadsheet: it marks codes of digits as text.
    """

    def as_field(value: CellValue) -> str:
        if not isinstance(value, str):
            return _as_text(value)
        needs_text_mark = keep_digits and _FRAGILE_CODE.fullmatch(value)
        text = f"'{value}" if needs_text_mark else guarded(value)
        if _NEEDS_QUOTES.search(text):
            return '"' + text.replace('"', '""') + '"'
        return text

    buffer = io.BytesIO()
    buffer.writelines(f"{','.join(fields)}\r\n".encode() for fields in _rendered_lines(table, as_field))
    content = buffer.getvalue()
    # Excel takes a file without a byte-order mark for the local code page.
    return content if content.isascii() else codecs.BOM_UTF8 + content


def as_workbook(table: Table, title: str, *, labels_in_a_row: bool) -> bytes:
    """Writes the table as an .xlsx file with one sheet named `title`.

    The labels are bold and stay in view. They are the first row if `labels_in_a_row`, and else the first column.
    """
    if table.length > MAX_ROWS or table.width > most_columns_in_workbook(table.length):
        raise refusal(f"{table.length} rows of {table.width} columns are more than the limit of a workbook: use csv")
    rows = _rendered_lines(table, _as_workbook_cell)
    return write_workbook(rows, table.width, title, labels_in_a_row=labels_in_a_row)


def most_columns_in_workbook(row_count: int) -> int:
    """How wide a table of so many rows may be in a workbook."""
    return min(MAX_COLUMNS, MAX_CELLS // row_count)


def _rendered_lines(table: Table, render: Callable[[CellValue], str]) -> Iterator[list[str]]:
    """Yields each line of the table with `render` applied to its cells.

    A cell that holds the same object as the cell above it reuses that cell's text. In a large table most cells do.
    """
    line_above: Iterable[CellValue] = [None] * table.width
    texts = [""] * table.width
    for line in table.lines:
        texts = [
            text_above if value is value_above else render(value)
            for value, value_above, text_above in zip(line, line_above, texts, strict=True)
        ]
        line_above = line
        yield texts


def _as_text(value: CellValue) -> str:
    """Spells a value. A Decimal gets all its digits, and no exponent or negative zero."""
    if isinstance(value, datetime):
        return _instant_as_text(value, value.utcoffset())
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, Decimal):
        return plain_digits(value)
    return "" if value is None else str(value)


@lru_cache(maxsize=2)
def _instant_as_text(moment: datetime, _offset: timedelta | None) -> str:
    """Spells an instant as ISO 8601 does. It is cached, because one row's end is often the next row's start.

    The offset is only for the cache, as times that Python takes for equal can have different offsets.
    """
    return moment.isoformat().replace("+00:00", "Z")


def _as_workbook_cell(value: CellValue) -> str:
    """The XML of a cell, or nothing for a blank. A number that a spreadsheet would shorten goes in as text."""
    text = _as_text(value)
    if isinstance(value, bool):
        return text_cell(text)
    if isinstance(value, Decimal | int) and _survives_a_spreadsheet(Decimal(value)):
        return number_cell(text)
    return text_cell(text) if text else ""


def _survives_a_spreadsheet(number: Decimal) -> bool:
    """Whether a spreadsheet keeps every digit of the number."""
    if not number.is_finite():
        return False
    return len(number.as_tuple().digits) <= _DIGITS_OF_A_FLOAT and abs(number.adjusted()) < _EXPONENT_LIMIT_OF_A_FLOAT
