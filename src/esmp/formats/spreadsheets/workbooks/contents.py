"""Reads what a workbook holds besides its cells: its sheets' names, its texts, its styles and its settings."""

from dataclasses import dataclass
from datetime import datetime
from typing import NamedTuple

from openpyxl.styles.numbers import BUILTIN_FORMATS, is_date_format, is_timedelta_format
from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH

from esmp.errors import refusal
from esmp.formats.spreadsheets.grid import Unusable, text_value
from esmp.formats.spreadsheets.limits import MAX_SHEETS
from esmp.formats.spreadsheets.workbooks.escapes import without_escapes
from esmp.formats.spreadsheets.workbooks.package import WorkbookPackage, unreadable

_TRUE = ("1", "true")
_LONGEST_NAME_OR_FORMAT = 255
"""Excel allows nothing longer, and openpyxl's patterns take time by the square of the length."""
_PRONUNCIATION_GUIDE = "rPh"


class SheetEntry(NamedTuple):
    """What a workbook's list of sheets says of one."""

    part: str
    """The path of the sheet's file in the zip."""
    is_hidden: bool


@dataclass(frozen=True)
class WorkbookContents:
    """The list of a workbook's sheets, and all that is needed to understand their cells."""

    sheets: dict[str, SheetEntry]
    """The sheets of cells, by their names."""
    texts: list[str | Unusable | None]
    """The texts that all sheets share. A cell refers to one by its index."""
    time_styles: dict[str, bool]
    """For each style that shows a number as a date or a time, by its index: whether it shows a duration."""
    epoch: datetime
    """The day from which dates are counted."""
    is_calculated: bool
    """Whether the saved results of formulas can be trusted."""
    is_from_libreoffice: bool


def read_contents(package: WorkbookPackage) -> WorkbookContents:
    """Reads the list of sheets, the settings, the styles and the shared texts, but no cell."""
    main_part = _main_part(package)
    links = package.links(main_part)
    sheets: dict[str, SheetEntry] = {}
    settings: dict[str, str] = {}
    for parent, name, attributes, _ in package.elements(main_part, {"sheet", "workbookPr", "calcPr", "fileVersion"}):
        if parent == "workbook":
            settings |= attributes
        elif name == "sheet":
            link = links.get(next((value for key, value in attributes.items() if key.endswith(":id")), ""))
            if link and link.kind == "worksheet":
                sheet_name = without_escapes(attributes.get("name", "")[:_LONGEST_NAME_OR_FORMAT])
                sheets[sheet_name] = SheetEntry(link.part, attributes.get("state") in ("hidden", "veryHidden"))
        if len(sheets) > MAX_SHEETS:
            raise refusal(f"the workbook has more than the limit of {MAX_SHEETS} sheets: copy one to a new workbook")
    if not sheets:
        raise unreadable("it has no sheet")
    part_by_kind = {link.kind: link.part for link in links.values()}
    return WorkbookContents(
        sheets=sheets,
        time_styles=_read_time_styles(package, part_by_kind.get("styles", "xl/styles.xml")),
        texts=_read_texts(package, part_by_kind.get("sharedStrings", "xl/sharedStrings.xml")),
        epoch=MAC_EPOCH if settings.get("date1904") in _TRUE else WINDOWS_EPOCH,
        is_calculated=_is_calculated(settings),
        is_from_libreoffice=settings.get("appName") == "Calc",
    )


def _main_part(package: WorkbookPackage) -> str:
    """The path of the file that lists the sheets: the one that the package links to, or else the usual one."""
    if "_rels/.rels" in package:
        for link in package.links("").values():
            if link.kind == "officeDocument":
                return link.part
    return "xl/workbook.xml"


def _is_calculated(settings: dict[str, str]) -> bool:
    """Whether the program that saved the workbook calculated its formulas.

    A program that cannot calculate asks for it to be done on opening, or says that it was not done on saving.
    """
    asks_for_calculation = settings.get("fullCalcOnLoad") in _TRUE
    is_incomplete = settings.get("calcCompleted", "1") not in _TRUE
    skipped_on_saving = settings.get("calcMode") == "manual" and settings.get("calcOnSave", "1") not in _TRUE
    return not (asks_for_calculation or is_incomplete or skipped_on_saving)


def _read_texts(package: WorkbookPackage, part: str) -> list[str | Unusable | None]:
    """The shared texts, in order. Each is an `si` element, with a `t` element for each piece in its own font."""
    if part not in package:
        return []
    texts = []
    pieces: list[str] = []
    for parent, name, _, text in package.elements(part, {"si", "t"}):
        if name == "si":
            texts.append(text_value("".join(pieces)))
            pieces.clear()
        elif parent != _PRONUNCIATION_GUIDE:
            pieces.append(without_escapes(text))
    return texts


def _read_time_styles(package: WorkbookPackage, part: str) -> dict[str, bool]:
    """For each style that shows a number as a date or a time, by its index: whether it shows a duration."""
    if part not in package:
        return {}
    format_by_id = {str(format_id): code for format_id, code in BUILTIN_FORMATS.items()}
    style_formats = []
    for parent, _, attributes, _ in package.elements(part, {"numFmt", "xf"}):
        if parent == "numFmts":
            format_by_id[attributes.get("numFmtId", "")] = attributes.get("formatCode", "")[:_LONGEST_NAME_OR_FORMAT]
        elif parent == "cellXfs":
            style_formats.append(format_by_id.get(attributes.get("numFmtId", "0"), ""))
    # Many styles share a format, so each format is examined only once.
    is_duration = {code: is_timedelta_format(code) for code in set(style_formats) if is_date_format(code)}
    return {str(index): is_duration[code] for index, code in enumerate(style_formats) if code in is_duration}
