"""Writes lines of cells as a CSV file or a workbook. No text can become a formula, and no digit is lost."""

import codecs
import io
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from datetime import datetime
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple, Self, TypeAlias

from esmp.errors import refusal
from esmp.formats.spreadsheets import workbook_writer
from esmp.formats.spreadsheets.formula_guard import guarded
from esmp.formats.spreadsheets.limits import MAX_COLUMNS, MAX_ROWS
from esmp.support.limits import MAX_CELLS

CellValue: TypeAlias = str | Decimal | int | datetime | None
Line: TypeAlias = list[str | Decimal | None]

_FRAGILE = re.compile(r"0[0-9]+|[0-9]{12,}")
"""Codes that a spreadsheet would take for numbers, and save with digits lost."""

_NEEDS_QUOTES = re.compile('[,"\r\n]')


class Table(NamedTuple):
    lines: Iterable[Iterable[CellValue]]
    """All of one width. They can be gone through once."""
    width: int
    length: int

    @classmethod
    def of(cls, lines: Sequence[Line]) -> Self:
        width = max(map(len, lines))
        return cls((line + [None] * (width - len(line)) for line in lines), width, len(lines))


def as_csv(table: Table, *, keep_digits: bool) -> bytes:
    """`keep_digits` is for a file that will be saved again from a spreadsheet: it marks long codes as text."""

    def field(cell: CellValue) -> str:
        if not isinstance(cell, str):
            return _text(cell)
        text = f"'{cell}" if keep_digits and _FRAGILE.fullmatch(cell) else guarded(cell)
        return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text

    buffer = io.BytesIO()
    buffer.writelines(f"{','.join(fields)}\r\n".encode() for fields in _rendered(table, field))
    content = buffer.getvalue()
    # Excel takes a file without a byte-order mark for the local code page.
    return content if content.isascii() else codecs.BOM_UTF8 + content


def as_workbook(table: Table, title: str, *, labels_in_a_row: bool) -> bytes:
    """The labels, in the first row or else the first column, are bold and stay in view."""
    if table.width > MAX_COLUMNS or table.length > MAX_ROWS or table.width * table.length > MAX_CELLS:
        raise refusal(f"{table.length} rows of {table.width} columns are more than the limit of a workbook: use csv")
    return workbook_writer.workbook(
        _rendered(table, _in_a_workbook), table.width, title, labels_in_a_row=labels_in_a_row
    )


def _rendered(table: Table, render: Callable[[CellValue], str]) -> Iterator[list[str]]:
    """Most cells of a large table are the very object that stands above them, and are not rendered again."""
    above: Iterable[CellValue] = [None] * table.width
    texts = [""] * table.width
    for line in table.lines:
        texts = [text if cell is old else render(cell) for cell, old, text in zip(line, above, texts, strict=True)]
        above = line
        yield texts


def _text(cell: CellValue) -> str:
    if isinstance(cell, datetime):
        return _instant(cell)
    if isinstance(cell, bool):
        return str(cell).lower()
    return f"{cell:zf}" if isinstance(cell, Decimal) else "" if cell is None else str(cell)


@lru_cache(maxsize=2)
def _instant(time: datetime) -> str:
    """Remembered, since one step's end is the next one's start."""
    return time.isoformat().replace("+00:00", "Z")


def _in_a_workbook(cell: CellValue) -> str:
    """The digits go in as they are. A number longer than a spreadsheet keeps goes in as text."""
    text = _text(cell)
    if isinstance(cell, Decimal | int) and not isinstance(cell, bool) and _fits_a_cell(Decimal(cell)):
        return workbook_writer.number(text)
    return workbook_writer.text(text) if text else ""


def _fits_a_cell(number: Decimal) -> bool:
    return number.is_finite() and len(number.as_tuple().digits) <= 15 and abs(number.adjusted()) < 300
