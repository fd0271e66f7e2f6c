"""What a workbook holds besides its cells: its sheets' names, its texts, its styles and its settings."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from openpyxl.styles.numbers import BUILTIN_FORMATS, is_date_format, is_timedelta_format
from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH

from esmp.errors import refusal
from esmp.formats.spreadsheets.grid import text_value
from esmp.formats.spreadsheets.limits import MAX_SHEETS
from esmp.formats.spreadsheets.workbook_package import WorkbookPackage, unreadable

_TRUE = ("1", "true")
_LONGEST = 255
"""Excel allows no longer name or number format, and openpyxl's patterns take time by the square."""


@dataclass(frozen=True)
class Shared:
    texts: list[Any]
    time_styles: dict[str, bool]
    """The styles that show a number as a date or a time, and whether it is a duration."""
    epoch: datetime
    is_calculated: bool
    is_from_libreoffice: bool


def contents(package: WorkbookPackage) -> tuple[dict[str, str], Shared]:
    """The part of each sheet, by its name, and what they share."""
    roots = package.links("").values() if "_rels/.rels" in package else ()
    main = next((link.part for link in roots if link.kind == "officeDocument"), "xl/workbook.xml")
    links = package.links(main)
    sheets: dict[str, str] = {}
    settings: dict[str, str] = {}
    for parent, name, attributes, _ in package.listed(main, {"sheet", "workbookPr", "calcPr", "fileVersion"}):
        if parent == "workbook":
            settings |= attributes
        elif name == "sheet":
            link = links.get(next((value for key, value in attributes.items() if key.endswith(":id")), ""))
            if link and link.kind == "worksheet":
                sheets[attributes.get("name", "")[:_LONGEST]] = link.part
        if len(sheets) > MAX_SHEETS:
            raise refusal(f"the workbook has more than the limit of {MAX_SHEETS} sheets: copy one to a new workbook")
    if not sheets:
        raise unreadable("it has no sheet")
    parts = {"styles": "xl/styles.xml", "sharedStrings": "xl/sharedStrings.xml"} | dict(links.values())
    return sheets, Shared(
        time_styles=dict(_time_styles(package, parts["styles"])),
        texts=list(_texts(package, parts["sharedStrings"])),
        epoch=MAC_EPOCH if settings.get("date1904") in _TRUE else WINDOWS_EPOCH,
        is_calculated=_is_calculated(settings),
        is_from_libreoffice=settings.get("appName") == "Calc",
    )


def _is_calculated(settings: dict[str, str]) -> bool:
    """A program that cannot calculate asks for it to be done on opening, or says that it was not done on saving."""
    return (
        settings.get("fullCalcOnLoad") not in _TRUE
        and settings.get("calcCompleted", "1") in _TRUE
        and (settings.get("calcOnSave", "1") in _TRUE or settings.get("calcMode") != "manual")
    )


def _texts(package: WorkbookPackage, part: str) -> Iterator[Any]:
    runs: list[str] = []
    for parent, name, _, text in package.listed(part, {"si", "t"}) if part in package else ():
        if name == "si":
            yield text_value("".join(runs).replace("x005F_", ""))
            runs.clear()
        elif parent != "rPh":  # That is a guide to pronunciation.
            runs.append(text)


def _time_styles(package: WorkbookPackage, part: str) -> Iterator[tuple[str, bool]]:
    formats = {str(key): code for key, code in BUILTIN_FORMATS.items()}
    styles = []
    for parent, _, attributes, _ in package.listed(part, {"numFmt", "xf"}) if part in package else ():
        if parent == "numFmts":
            formats[attributes.get("numFmtId", "")] = attributes.get("formatCode", "")[:_LONGEST]
        elif parent == "cellXfs":
            styles.append(formats.get(attributes.get("numFmtId", "0"), ""))
    is_duration = {code: is_timedelta_format(code) for code in set(styles) if is_date_format(code)}
    return ((str(number), is_duration[code]) for number, code in enumerate(styles) if code in is_duration)
