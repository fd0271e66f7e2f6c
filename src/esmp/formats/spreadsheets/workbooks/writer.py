"""Writes a workbook of one sheet, with numbers and texts. openpyxl would take twenty times as long over each cell."""

import io
import zipfile
from collections.abc import Iterable, Iterator
from html import escape

from esmp.errors import refusal
from esmp.formats.spreadsheets.grid import column_letters
from esmp.formats.spreadsheets.workbooks.escapes import with_escapes

_LONGEST_TEXT = 32_767
_SCHEMAS = "http://schemas.openxmlformats.org"
_MAIN = f'xmlns="{_SCHEMAS}/spreadsheetml/2006/main"'
_RELATIONS = f"{_SCHEMAS}/officeDocument/2006/relationships"
_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml"
_DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'
_SHEET = "worksheets/sheet1.xml"

_CONTENT_TYPES = f"""<Types xmlns="{_SCHEMAS}/package/2006/content-types">
<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>
<Default Extension="xml" ContentType="application/xml"/>
<Override PartName="/xl/workbook.xml" ContentType="{_TYPE}.sheet.main+xml"/>
<Override PartName="/xl/styles.xml" ContentType="{_TYPE}.styles+xml"/>
<Override PartName="/xl/{_SHEET}" ContentType="{_TYPE}.worksheet+xml"/>
</Types>"""

_COLUMN_WIDTH = 22
_LABEL_COLUMN_WIDTH = 34
_FREEZE_FIRST_ROW = 'ySplit="1" topLeftCell="A2" activePane="bottomLeft"'
_FREEZE_FIRST_COLUMN = 'xSplit="1" topLeftCell="B1" activePane="topRight"'

# A cell names its style by its index in `cellXfs` below. Number format 49 is text.
_TEXT_STYLE = ' s="1"'
_BOLD_TEXT_STYLE = ' s="2"'
_STYLES = f"""<styleSheet {_MAIN}>
<fonts count="2"><font><sz val="11"/><name val="Calibri"/></font>
<font><b/><sz val="11"/><name val="Calibri"/></font></fonts>
<fills count="2"><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill></fills>
<borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>
<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs>
<cellXfs count="3"><xf numFmtId="0" fontId="0" fillId="0" borderId="0" xfId="0"/>
<xf numFmtId="49" fontId="0" fillId="0" borderId="0" xfId="0" applyNumberFormat="1"/>
<xf numFmtId="49" fontId="1" fillId="0" borderId="0" xfId="0" applyNumberFormat="1" applyFont="1"/></cellXfs>
<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles>
</styleSheet>"""


def number_cell(digits: str) -> str:
    """The XML of a cell that holds a number, without the opening `<c r="A1"`, which is added with its row."""
    return f"><v>{digits}</v></c>"


def text_cell(text: str) -> str:
    """The XML of a cell that holds text, without the opening `<c r="A1"`. Its style keeps it text when edited."""
    if len(text) > _LONGEST_TEXT:
        raise refusal(f"a text is longer than the limit of {_LONGEST_TEXT} characters in a workbook's cell: use csv")
    escaped = escape(with_escapes(text), quote=False).replace("\r", "&#13;")
    keep_spaces = "" if text == text.strip() else ' xml:space="preserve"'
    return f'{_TEXT_STYLE} t="inlineStr"><is><t{keep_spaces}>{escaped}</t></is></c>'


def write_workbook(rows: Iterable[list[str]], width: int, title: str, *, labels_in_a_row: bool) -> bytes:
    """The .xlsx file of one sheet named `title`. Each cell comes from `number_cell` or `text_cell`, or is empty."""
    sheets = f'<sheets><sheet name="{escape(title)}" sheetId="1" r:id="rId1"/></sheets>'
    pieces_by_part = {
        "[Content_Types].xml": [_CONTENT_TYPES],
        "_rels/.rels": _relationships_xml(officeDocument="xl/workbook.xml"),
        "xl/workbook.xml": [
            f'<workbook {_MAIN} xmlns:r="{_RELATIONS}"><bookViews><workbookView/></bookViews>{sheets}</workbook>'
        ],
        "xl/_rels/workbook.xml.rels": _relationships_xml(worksheet=_SHEET, styles="styles.xml"),
        "xl/styles.xml": [_STYLES],
        f"xl/{_SHEET}": _worksheet_xml(rows, width, labels_in_a_row),
    }
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED, compresslevel=3) as archive:
        for name, pieces in pieces_by_part.items():
            with io.TextIOWrapper(archive.open(name, "w"), "utf-8", newline="") as part:
                part.write(_DECLARATION)
                part.writelines(pieces)
    return buffer.getvalue()


def _relationships_xml(**targets: str) -> Iterator[str]:
    """Yields the pieces of a .rels file, which links to other files in the zip. Each keyword is a kind of link."""
    yield f'<Relationships xmlns="{_SCHEMAS}/package/2006/relationships">'
    for index, (kind, target) in enumerate(targets.items(), 1):
        yield f'<Relationship Id="rId{index}" Type="{_RELATIONS}/{kind}" Target="{target}"/>'
    yield "</Relationships>"


def _worksheet_xml(rows: Iterable[list[str]], width: int, labels_in_a_row: bool) -> Iterator[str]:
    """Yields the pieces of the sheet's XML. The labels, in the first row or the first column, are bold and frozen."""
    frozen_pane = _FREEZE_FIRST_ROW if labels_in_a_row else _FREEZE_FIRST_COLUMN
    yield f'<worksheet {_MAIN}><sheetViews><sheetView workbookViewId="0">'
    yield f'<pane {frozen_pane} state="frozen"/></sheetView></sheetViews><cols>'
    for column in range(1, width + 1):
        holds_labels = column == 1 and not labels_in_a_row
        characters = _LABEL_COLUMN_WIDTH if holds_labels else _COLUMN_WIDTH
        yield f'<col min="{column}" max="{column}" width="{characters}" customWidth="1"/>'
    yield "</cols><sheetData>"
    all_letters = list(map(column_letters, range(width)))
    for number, row in enumerate(rows, 1):
        if number == 1 or not labels_in_a_row:
            labels = row if labels_in_a_row else row[:1]
            row = [cell.replace(_TEXT_STYLE, _BOLD_TEXT_STYLE, 1) for cell in labels] + row[len(labels) :]
        row_name = str(number)
        cells = [f'<c r="{letters}{row_name}"{cell}' for letters, cell in zip(all_letters, row, strict=True) if cell]
        yield f'<row r="{row_name}">{"".join(cells)}</row>'
    yield "</sheetData></worksheet>"
