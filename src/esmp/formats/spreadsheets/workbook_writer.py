"""Writes a workbook of one sheet, with numbers and texts. openpyxl would take twenty times as long over each cell."""

import io
import zipfile
from collections.abc import Iterable, Iterator
from html import escape

from esmp.errors import refusal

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

_AS_TEXT, _AS_LABEL = ' s="1"', ' s="2"'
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


def number(digits: str) -> str:
    """A cell's markup from its name on."""
    return f"><v>{digits}</v></c>"


def text(value: str) -> str:
    """The same for a text, which stays one when it is edited."""
    if len(value) > _LONGEST_TEXT:
        raise refusal(f"a text is longer than the limit of {_LONGEST_TEXT} characters in a workbook's cell: use csv")
    escaped = escape(value, quote=False).replace("\r", "&#13;")
    space = "" if value == value.strip() else ' xml:space="preserve"'
    return f'{_AS_TEXT} t="inlineStr"><is><t{space}>{escaped}</t></is></c>'


def workbook(rows: Iterable[list[str]], width: int, title: str, *, labels_in_a_row: bool) -> bytes:
    """Each cell is a `number`, a `text`, or empty."""
    sheets = f'<sheets><sheet name="{escape(title)}" sheetId="1" r:id="rId1"/></sheets>'
    parts = {
        "[Content_Types].xml": [_CONTENT_TYPES],
        "_rels/.rels": _relations(officeDocument="xl/workbook.xml"),
        "xl/workbook.xml": [
            f'<workbook {_MAIN} xmlns:r="{_RELATIONS}"><bookViews><workbookView/></bookViews>{sheets}</workbook>'
        ],
        "xl/_rels/workbook.xml.rels": _relations(worksheet=_SHEET, styles="styles.xml"),
        "xl/styles.xml": [_STYLES],
        f"xl/{_SHEET}": _worksheet(rows, width, labels_in_a_row),
    }
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED, compresslevel=3) as archive:
        for name, pieces in parts.items():
            with io.TextIOWrapper(archive.open(name, "w"), "utf-8", newline="") as part:
                part.write(_DECLARATION)
                part.writelines(pieces)
    return buffer.getvalue()


def _relations(**targets: str) -> Iterator[str]:
    yield f'<Relationships xmlns="{_SCHEMAS}/package/2006/relationships">'
    for index, (kind, target) in enumerate(targets.items(), 1):
        yield f'<Relationship Id="rId{index}" Type="{_RELATIONS}/{kind}" Target="{target}"/>'
    yield "</Relationships>"


def _worksheet(rows: Iterable[list[str]], width: int, labels_in_a_row: bool) -> Iterator[str]:
    in_a_row = 'ySplit="1" topLeftCell="A2" activePane="bottomLeft"'
    in_a_column = 'xSplit="1" topLeftCell="B1" activePane="topRight"'
    yield f'<worksheet {_MAIN}><sheetViews><sheetView workbookViewId="0">'
    yield f'<pane {in_a_row if labels_in_a_row else in_a_column} state="frozen"/></sheetView></sheetViews><cols>'
    for column in range(1, width + 1):
        characters = 34 if column == 1 and not labels_in_a_row else 22
        yield f'<col min="{column}" max="{column}" width="{characters}" customWidth="1"/>'
    yield "</cols><sheetData>"
    columns = list(map(_letters, range(1, width + 1)))
    for index, row in enumerate(rows):
        labels = 1 if not labels_in_a_row else width if index == 0 else 0
        styled, line = [*(cell.replace(_AS_TEXT, _AS_LABEL, 1) for cell in row[:labels]), *row[labels:]], str(index + 1)
        cells = [f'<c r="{column}{line}"{cell}' for column, cell in zip(columns, styled, strict=True) if cell]
        yield f'<row r="{line}">{"".join(cells)}</row>'
    yield "</sheetData></worksheet>"


def _letters(column: int) -> str:
    before, letter = divmod(column - 1, 26)
    return (_letters(before) if before else "") + chr(ord("A") + letter)
