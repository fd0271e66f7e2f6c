"""Reads one sheet of an .xlsx workbook."""

from collections.abc import Iterable

from esmp.errors import nearest, quoted, refusal, warn
from esmp.formats.sources import is_office_file
from esmp.formats.spreadsheets.grid import Grid, GridRow, SheetKind, grid_of, layout_of
from esmp.formats.spreadsheets.workbook_package import WorkbookPackage

_OLD_WORKBOOK = b"\xd0\xcf\x11\xe0"


def is_workbook(data: bytes) -> bool:
    return data.startswith(_OLD_WORKBOOK) or is_office_file(data)


def read_workbook(data: bytes, wanted: str | None) -> Grid:
    from esmp.formats.spreadsheets.worksheet import worksheets  # It imports openpyxl, which is slow.

    if data.startswith(_OLD_WORKBOOK):
        raise refusal("this is an .xls or a protected workbook: save it as .xlsx or CSV, without a password")
    sheets = worksheets(WorkbookPackage(data))
    if wanted is None and len(sheets) > 1:
        wanted = _choose_sheet({name: sheet.head() for name, sheet in sheets.items()})
    elif wanted is None:
        (wanted,) = sheets
    elif wanted not in sheets:
        raise refusal(f"there is no sheet {quoted(wanted)}; did you mean {nearest(wanted, sheets)}?")
    return grid_of(sheets[wanted].read())


def _choose_sheet(heads: dict[str, Iterable[GridRow]]) -> str:
    """The one that holds a schedule, or else the one that lists deals, or else the first."""
    layouts = {name: layout_of(list(row.values.values()) for row in rows) for name, rows in heads.items()}
    schedules, deals = (
        [name for name in heads if layouts[name] is kind] for kind in (SheetKind.SCHEDULE, SheetKind.DEALS)
    )
    names = schedules or deals or list(heads)[:1]
    if len(names) > 1:
        listed = ", ".join(names[:10]) + ", ..." * (len(names) > 10)
        raise refusal(
            f"several sheets hold {'a schedule' if schedules else 'deals'} ({listed}): choose one with --sheet"
        )
    if schedules and deals:
        warn(f"sheet {quoted(names[0])} is read, and not the deals in {quoted(deals[0])}: choose one with --sheet")
    return names[0]
