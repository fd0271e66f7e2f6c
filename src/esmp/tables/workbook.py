"""Reads one sheet of an .xlsx workbook."""

import io
import re
import zipfile
from decimal import Decimal
from typing import Any

from esmp.codec.source import ZIP, check_packing
from esmp.errors import EsmpError, nearest, quoted, refusal, warn
from esmp.tables.grid import Cell, Grid, Row, labels_in, rows_of
from esmp.tables.labels import label_in

_OLD_WORKBOOK = b"\xd0\xcf\x11\xe0"


def is_workbook(data: bytes) -> bool:
    return data.startswith(_OLD_WORKBOOK) or (data.startswith(ZIP) and b"[Content_Types].xml" in data)


def read_workbook(data: bytes, wanted: str | None) -> Grid:
    import openpyxl

    if data.startswith(_OLD_WORKBOOK):
        raise refusal("this is an .xls or a protected workbook: save it as .xlsx or CSV, without a password")
    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
        check_packing(archive.infolist())
        results, formulas = (
            openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=only) for only in (True, False)
        )
        name = _choose_sheet(results, wanted)
        ranges = _merged_ranges(archive, results[name])
        rows, typed = (rows_of(_values(book[name])) for book in (results, formulas))
    except EsmpError:
        raise
    except Exception as error:  # openpyxl lets through whatever its XML and zip readers raise.
        raise refusal(f"the workbook cannot be read ({error}): save it again as .xlsx") from error
    calculated = {row.number: row for row in rows}
    for row in typed:
        for column, value in row.values.items():
            if column not in calculated.get(row.number, Row(0, {})).values and '""' not in str(value):
                raise row.cell(column).refusal("the formula has no saved result: open the workbook and save it")
    _spread(calculated, ranges)
    return Grid([Row(row.number, {c: _exact(row.cell(c)) for c in sorted(row.values)}) for row in rows])


def _merged_ranges(archive: zipfile.ZipFile, sheet: Any) -> list[Any]:
    """openpyxl's streaming mode, which keeps memory low, does not give these."""
    from openpyxl.utils import range_boundaries

    spans = re.findall(rb'mergeCell ref="([A-Z]+[0-9]+:[A-Z]+[0-9]+)"', archive.read(sheet._worksheet_path))
    return [range_boundaries(span.decode()) for span in spans]


def _spread(rows: dict[int, Row], merged: list[Any]) -> None:
    """A merged cell's value is stored in its first corner, and meant for all that it covers."""
    width, height = max((max(row.values) + 1 for row in rows.values()), default=0), max(rows, default=0)
    for left, top, right, bottom in merged:
        value = rows[top].values.get(left - 1) if top in rows else None
        if value is not None and left > 1 and not label_in(value):
            for row in (rows[number] for number in range(top, min(bottom, height) + 1) if number in rows):
                row.values.update(dict.fromkeys(range(left - 1, min(right, width)), value))


def _values(sheet: Any) -> Any:
    sheet.reset_dimensions()  # Some programs state a wrong size, which would cut rows off.
    return sheet.iter_rows(values_only=True)


def _choose_sheet(book: Any, wanted: str | None) -> str:
    if wanted is not None:
        if wanted not in book.sheetnames:
            raise refusal(f"there is no sheet {quoted(wanted)}; did you mean {nearest(wanted, book.sheetnames)}?")
        return wanted
    names = [str(sheet.title) for sheet in book.worksheets if labels_in(_values(sheet)) > 2]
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
