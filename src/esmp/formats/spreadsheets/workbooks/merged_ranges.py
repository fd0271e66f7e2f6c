"""Gives the value of a workbook's merged cell to each of the cells that it covers."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable

from esmp.formats.spreadsheets.grid import GridRow
from esmp.formats.spreadsheets.limits import MAX_MERGED

MergedRange = tuple[int, int, int, int]
"""The left column, top row, right column and bottom row of cells that all take the value of the top left one."""


def fill_merged_ranges(
    rows: list[GridRow], merged_ranges: list[MergedRange], is_label: Callable[[object], object]
) -> None:
    """Copies the value of each merged range, which is stored in its top left cell, to the other cells that it covers.

    Only rows and columns that are in use are filled. A label is not copied, and neither is a range that starts in
    the first column, where titles stand.
    """
    row_numbers = [row.number for row in rows]
    width = max((max(row.values) + 1 for row in rows), default=0)
    filled_cells = 0
    changed_indexes: set[int] = set()
    for left, top, right, bottom in merged_ranges:
        indexes = range(bisect_left(row_numbers, top), bisect_right(row_numbers, bottom))
        columns = range(left, min(right + 1, width))
        if not indexes or not columns:
            continue
        top_row = rows[indexes.start]
        corner = top_row.cell(left)
        is_blank = top_row.number != top or corner.value is None
        if is_blank or left == 0 or is_label(corner.value):
            continue
        filled_cells += len(indexes) * len(columns)
        if filled_cells > MAX_MERGED:
            raise corner.refusal(f"merged ranges cover more than the limit of {MAX_MERGED} cells: unmerge them")
        for index in indexes:
            rows[index].values.update(dict.fromkeys(columns, corner.value))
        changed_indexes.update(indexes)
    for index in changed_indexes:
        rows[index] = GridRow.in_column_order(rows[index].number, rows[index].values)
