"""Writes sheets: as CSV, through openpyxl and XlsxWriter, or part by part."""

import csv
import io
from xml.sax.saxutils import escape

import openpyxl
import xlsxwriter
from openpyxl.utils import get_column_letter

import esmp
from tests.fuzz.damage import zipped
from tests.kit import ALDER, BIRCH, GRID, HOME, NOW, Xml

HOURLY = [f"{hour:02}:00" for hour in range(24)]
VALUES = ["0.1", "12.5", "1234.5"] * 8


def table(labels=HOURLY, values=VALUES, **header):
    rows = {"Day": "2026-01-15", "SenderIdentification": ALDER, "ReceiverIdentification": GRID}
    rows |= {"InArea": HOME, "OutArea": HOME, "InParty": BIRCH, "OutParty": ALDER} | header
    pairs = [*rows.items(), *zip(labels, values, strict=True)]
    return [[label, *(value if isinstance(value, list) else [value])] for label, value in pairs if value is not None]


def as_csv(rows, delimiter=",", encoding="utf-8"):
    buffer = io.StringIO(newline="")
    csv.writer(buffer, delimiter=delimiter).writerows(rows)
    return buffer.getvalue().encode(encoding)


def as_workbook(**sheets):
    book, buffer = openpyxl.Workbook(), io.BytesIO()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(buffer)
    return buffer.getvalue()


def build(data, *to, **options):
    draft = esmp.build(as_csv(data) if isinstance(data, list) else data, *to, clock=lambda: NOW, **options)
    assert draft.accepted, draft.findings
    return Xml.of(esmp.write(draft.document))


def with_value(value):
    return table(values=["1", value] + ["1"] * 22)


def quantities(data, **options):
    return build(data, **options).series["TS001"].quantities


def by_xlsxwriter(rows, change=lambda book, sheet: None):
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer, {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        for number, row in enumerate(rows):
            sheet.write_row(number, 0, row)
        change(book, sheet)
    return buffer.getvalue()


MAIN = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"'
_KINDS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"


def _links(*targets):
    links = (f'<Relationship Id="r{n}" Type="{_KINDS}/{kind}" Target="{to}"/>' for n, (kind, to) in enumerate(targets))
    namespace = "http://schemas.openxmlformats.org/package/2006/relationships"
    return f'<Relationships xmlns="{namespace}">{"".join(links)}</Relationships>'


def _cell(name, value):
    """Text that starts with `<c` is the cell's own XML, without its name."""
    if not isinstance(value, str):
        return f'<c r="{name}"><v>{value}</v></c>'
    if value.startswith("<c"):
        return f'<c r="{name}"{value[2:]}'
    return f'<c r="{name}" t="inlineStr"><is><t>{escape(value)}</t></is></c>'


def parts(rows, *, more_rows="", merges=(), texts="", styles="", settings="", sheets=1):
    """A workbook's parts, the same bytes each time. Style 1 is a time of day, and 2 a date."""
    lines = (
        f'<row r="{number}">{"".join(_cell(f"{get_column_letter(n)}{number}", v) for n, v in enumerate(row, 1))}</row>'
        for number, row in enumerate(rows, 1)
    )
    merged = "".join(f'<mergeCell ref="{area}"/>' for area in merges)
    names = "".join(f'<sheet name="S{number}" sheetId="{number + 1}" r:id="r0"/>' for number in range(sheets))
    written = {
        "[Content_Types].xml": '<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types"/>',
        "_rels/.rels": _links(("officeDocument", "xl/workbook.xml")),
        "xl/workbook.xml": f'<workbook {MAIN} xmlns:r="{_KINDS}"><sheets>{names}</sheets>{settings}</workbook>',
        "xl/_rels/workbook.xml.rels": _links(
            ("worksheet", "sheet.xml"), ("styles", "styles.xml"), ("sharedStrings", "/xl/texts.xml")
        ),
        "xl/styles.xml": f'<styleSheet {MAIN}><numFmts><numFmt numFmtId="164" formatCode="dd.mm.yyyy"/></numFmts>'
        f'<cellXfs><xf numFmtId="0"/><xf numFmtId="20"/><xf numFmtId="164"/>{styles}</cellXfs></styleSheet>',
        "xl/texts.xml": f"<sst {MAIN}>{texts}</sst>",
        "xl/sheet.xml": f"<worksheet {MAIN}><sheetData>{''.join(lines)}{more_rows}</sheetData>"
        f"<mergeCells>{merged}</mergeCells></worksheet>",
    }
    return {name: text.encode() for name, text in written.items()}


def by_parts(rows, **others):
    return zipped(parts(rows, **others))
