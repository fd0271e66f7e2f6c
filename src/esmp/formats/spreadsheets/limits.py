"""Bounds on CSV files and workbooks, far above real use. docs/reference/formats.md states them."""

from esmp.errors import refusal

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

MAX_TAG_BYTES = 1_000_000
"""Bytes in one XML tag with its attributes, or in one comment."""

MAX_MERGED = 500_000
"""Merged ranges in a sheet, and also the cells to which they give a value."""

_CELLS_FOR_ANY_FILE = 1_000_000
_CELLS_FOR_EACH_BYTE = 22
_CELLS_IN_A_ROW = 10
_BYTES_IN_A_CELL = 100


def check_unpacked_size(packed_size: int, size: int, cells: int, rows: int) -> None:
    """Refuses a file of `packed_size` bytes that unpacks to too much for its size.

    This keeps the cost of reading in proportion to the file. Real sheets pack a cell into two bytes or more. The rows
    and the unpacked bytes count as so many further cells, because they take about as long to read.
    """
    limit = _CELLS_FOR_ANY_FILE + _CELLS_FOR_EACH_BYTE * packed_size
    if cells + rows * _CELLS_IN_A_ROW + size // _BYTES_IN_A_CELL > limit:
        raise refusal(
            f"it unpacks to more than the limit of {limit} cells for a file of its size:"
            " copy the cells that are in use to a new sheet, or save them as plain CSV"
        )
