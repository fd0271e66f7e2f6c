"""Bounds on CSV files and workbooks, far above real use. docs/reference/formats.md states them."""

from typing import NamedTuple

from esmp.errors import refusal

MAX_CSV_BYTES = 150_000_000
"""Bytes in a CSV file, after it is unpacked."""

MAX_CELL_LENGTH = 131_072
"""Characters in one cell. It is the bound of Python's CSV reader, and four times Excel's."""

MAX_ROWS = 1_048_576
MAX_COLUMNS = 16_384
"""Rows and columns in a workbook's sheet, as in Excel."""

MAX_SHEETS = 1_000
MAX_PARTS = 20_000
"""Sheets in a workbook, and files in its zip."""

MAX_ELEMENTS = 21_000_000
"""XML elements that are read of a workbook. A number's cell takes two, so the largest allowed sheet of numbers fits."""

MAX_LIST_ELEMENTS = 2_000_000
MAX_LIST_BYTES = 100_000_000
"""XML elements and bytes in what all sheets of a workbook share: texts, of two elements each, and styles."""

MAX_TAG_BYTES = 1_000_000
"""Bytes in one XML tag with its attributes, or in one comment."""

MAX_MERGES = 100_000
MAX_MERGED_CELLS = 500_000
"""Merged ranges in a sheet, and the cells to which they give a value."""

MAX_ADDED_CELLS = 12_000_000
"""Added cells in a long table (a row for each step): those beyond `CELLS_FOR_A_POINT` for each point sent."""

MAX_ADDED_CELLS_IN_A_FILE = {"csv": 6_000_000, "xlsx": 2_000_000}
"""Added cells in a table that is written to a file, where each costs more. Two years of quarter-hours fit."""

HEADER_ALLOWANCE = 3
"""The columns that repeat the document's header in a long table have this many times the others' limit on cells."""

CELLS_FOR_A_POINT = 50
"""Cells of a long table that each point of the document may fill without counting as added."""


class _UnpackingAllowance(NamedTuple):
    """How much a file may unpack to: a fixed amount, and more for each byte of the file."""

    for_any_file: int
    for_each_byte: int


_UNPACKING_ALLOWANCES = {
    "rows": _UnpackingAllowance(50_000, 1),
    "cells": _UnpackingAllowance(300_000, 10),
    "elements": _UnpackingAllowance(300_000, 10),
    "bytes": _UnpackingAllowance(20_000_000, 200),
}


def check_unpacked_size(packed_size: int, **counts: int) -> None:
    """Refuses a file of `packed_size` bytes that unpacks to too many rows, cells, elements or bytes for its size.

    This keeps the cost of reading in proportion to the file. Real sheets pack a cell into two bytes or more.
    """
    for unit, count in counts.items():
        allowance = _UNPACKING_ALLOWANCES[unit]
        limit = allowance.for_any_file + allowance.for_each_byte * packed_size
        if count > limit:
            raise refusal(
                f"it unpacks to more than the limit of {limit} {unit} for a file of {packed_size} bytes:"
                " copy the cells that are in use to a new sheet, or save them as plain CSV"
            )
