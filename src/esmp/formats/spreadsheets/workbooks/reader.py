"""Tells a workbook from other files, and opens its sheets."""

from typing import TYPE_CHECKING

from esmp.errors import refusal
from esmp.formats.archives import is_office_file
from esmp.formats.spreadsheets.workbooks.package import WorkbookPackage

if TYPE_CHECKING:
    from esmp.formats.spreadsheets.workbooks.worksheet import Worksheet

_OLE_SIGNATURE = b"\xd0\xcf\x11\xe0"
"""The first bytes of an old .xls file, and of any workbook with a password."""
_ZIP_SIGNATURE = b"PK\x03\x04"
_SIGNS_OF_OPEN_DOCUMENT = (b"mimetypeapplication/vnd.oasis.opendocument.", b"META-INF/manifest.xml")
"""The first file of such a zip with its content, and the name of its list of files."""


def is_workbook(data: bytes) -> bool:
    """Whether the data looks like a workbook, including the kinds that `open_workbook` refuses."""
    return data.startswith(_OLE_SIGNATURE) or is_office_file(data) or _is_open_document(data)


def _is_open_document(data: bytes) -> bool:
    """Whether the data is in LibreOffice's own format, as an .ods file is."""
    if not data.startswith(_ZIP_SIGNATURE) or is_office_file(data):
        return False
    return any(sign in data for sign in _SIGNS_OF_OPEN_DOCUMENT)


def open_workbook(data: bytes) -> "dict[str, Worksheet]":
    """The sheets of an .xlsx workbook by name, of which there is at least one. Their cells are not read yet."""
    # These import openpyxl, which is slow.
    from esmp.formats.spreadsheets.workbooks.contents import read_contents
    from esmp.formats.spreadsheets.workbooks.worksheet import Worksheet

    if data.startswith(_OLE_SIGNATURE):
        raise refusal("this is an .xls or a protected workbook: save it as .xlsx or CSV, without a password")
    if _is_open_document(data):
        raise refusal("this is an OpenDocument file, such as .ods: save it as .xlsx or CSV")
    package = WorkbookPackage(data)
    contents = read_contents(package)
    return {name: Worksheet(package, entry, contents) for name, entry in contents.sheets.items()}
