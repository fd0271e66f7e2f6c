"""Writes lines of cells as a CSV file or a workbook. No text can become a formula, and no digit is lost."""

import csv
import io
import re
from collections.abc import Sequence
from decimal import Decimal
from typing import Any

from esmp.errors import refusal
from esmp.limits import MAX_CELLS
from esmp.tables.guard import guarded

Line = list[str | Decimal | None]

_FRAGILE = re.compile(r"0[0-9]+|[0-9]{12,}")
"""Codes that a spreadsheet would take for numbers, and save with digits lost."""

_WORKBOOK_COLUMNS = 16_384
_WORKBOOK_ROWS = 1_048_576


def as_csv(lines: Sequence[Line], *, keep_digits: bool) -> bytes:
    """`keep_digits` is for a file that will be saved again from a spreadsheet: it marks long codes as text."""

    def text(value: str | Decimal | None) -> str:
        if isinstance(value, Decimal):
            return f"{value:f}"
        return f"'{value}" if keep_digits and _FRAGILE.fullmatch(value or "") else guarded(value or "")

    width, buffer = max(map(len, lines)), io.StringIO(newline="")
    csv.writer(buffer).writerows([*map(text, line), *[""] * (width - len(line))] for line in lines)
    # Excel takes a file without a byte-order mark for the local code page.
    return buffer.getvalue().encode("ascii" if buffer.getvalue().isascii() else "utf-8-sig")


def as_workbook(lines: Sequence[Line], title: str, *, labels_in_a_row: bool) -> bytes:
    """The labels, in the first row or else the first column, are bold and stay in view."""
    import openpyxl
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    width = max(map(len, lines))
    if width > _WORKBOOK_COLUMNS or len(lines) > _WORKBOOK_ROWS or width * len(lines) > MAX_CELLS:
        raise refusal(f"{len(lines)} rows of {width} columns are more than the limit of a workbook: use csv")
    book = openpyxl.Workbook(write_only=True)
    sheet = book.create_sheet(title)
    sheet.freeze_panes = "A2" if labels_in_a_row else "B1"
    for column in range(1, width + 1):
        sheet.column_dimensions[get_column_letter(column)].width = 34 if column == 1 and not labels_in_a_row else 22

    def cell(value: str | Decimal | None, is_label: bool) -> Any:
        if value is None:
            return None
        # The digits go in as they are. A number longer than a spreadsheet keeps goes in as text.
        written = WriteOnlyCell(sheet, f"{value:f}" if isinstance(value, Decimal) else value)
        if isinstance(value, Decimal) and _fits_a_cell(value):
            written.data_type = "n"
        else:
            written.data_type, written.number_format = "s", "@"
        if is_label:
            written.font = Font(bold=True)
        return written

    for row, line in enumerate(lines):
        sheet.append([cell(value, (row if labels_in_a_row else column) == 0) for column, value in enumerate(line)])
    buffer = io.BytesIO()
    book.save(buffer)
    return buffer.getvalue()


def _fits_a_cell(number: Decimal) -> bool:
    return number.is_finite() and len(number.as_tuple().digits) <= 15 and abs(number.adjusted()) < 300
