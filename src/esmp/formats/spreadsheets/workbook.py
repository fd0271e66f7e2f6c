"""Tells a workbook from other files, and opens its sheets."""

from typing import TYPE_CHECKING

from esmp.errors import refusal
from esmp.formats.archives import is_office_file
from esmp.formats.spreadsheets.workbook_package import WorkbookPackage

if TYPE_CHECKING:
    from esmp.formats.spreadsheets.worksheet import Worksheet

_OLE_SIGNATURE = b"\xd0\xcf\x11\xe0"
"""The first bytes of an old .xls file, and of any workbook with a password."""


def is_workbook(data: bytes) -> bool:
    """Whether the data looks like a workbook, including the kinds that `open_workbook` refuses."""
    return data.startswith(_OLE_SIGNATURE) or is_office_file(data)


def open_workbook(data: bytes) -> "dict[str, Worksheet]":
    """The sheets of an .xlsx workbook by name, of which there is at least one. Their cells are not read yet."""
    # These import openpyxl, which is slow.
    from esmp.formats.spreadsheets.workbook_contents import read_contents
    from esmp.formats.spreadsheets.worksheet import Worksheet

    if data.startswith(_OLE_SIGNATURE):
        raise refusal("this is an .xls or a protected workbook: save it as .xlsx or CSV, without a password")
    package = WorkbookPackage(data)
    contents = read_contents(package)
    return {name: Worksheet(package, part, contents) for name, part in contents.sheet_parts.items()}
