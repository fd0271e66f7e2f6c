"""Formulas, error values, and the ways in which programs write a workbook."""

import re
from decimal import Decimal

import pytest

import esmp
from esmp.trader.building.sheets.files import read_grid
from tests.fuzz.damage import zipped
from tests.kit import ALDER, BIRCH, swap
from tests.trader.building.sheets.sheets import (
    HOURLY,
    VALUES,
    as_csv,
    as_workbook,
    build,
    by_parts,
    by_xlsxwriter,
    parts,
    quantities,
    table,
    with_value,
)

ZERO = "<c><f>1-1</f><v>0</v></c>"
DEALS = [["Side", "Counterpart", "Start", "End", "Quantity", "Note"], ["buy", BIRCH, "00:00", "01:00", "5", "#N/A"]]


def refused(data, cause):
    with pytest.raises(esmp.DocumentError, match=cause):
        build(data)


@pytest.mark.parametrize(
    ("cell", "data"),
    {
        "B8": by_xlsxwriter(table(values=["=2*5"] * 24)),
        "B7": by_xlsxwriter(table(OutParty="=B2")),
        "B1": by_xlsxwriter(table(Day="=TODAY()+1")),
        "A9": by_xlsxwriter(table([HOURLY[0], "=A8+1/24", *HOURLY[2:]])),
        "B9": by_xlsxwriter(with_value("=2*5"), lambda book, _: book.set_calc_mode("manual")),
        "B10": by_xlsxwriter(table(), lambda _, sheet: sheet.write_formula("B10", "=2*5", None, "")),
        "B11": by_xlsxwriter(table(), lambda _, sheet: sheet.write_array_formula("B11:B13", "{=ROW(B11:B13)}")),
        "C8": by_xlsxwriter(
            [[*row[:1], "", *row[1:]] for row in table()], lambda _, sheet: sheet.write_array_formula("B8:C8", "{=1}")
        ),
    }.items(),
    ids=lambda value: value if isinstance(value, str) else "",
)
@pytest.mark.filterwarnings("ignore:the column of cell B8")
def test_a_stand_in_result_is_refused(cell, data):
    refused(data, f"cell {cell}: .*open the workbook and save it")


@pytest.mark.parametrize("setting", ['fullCalcOnLoad="true"', 'calcCompleted="0"'])
def test_each_sign_that_nothing_was_calculated(setting):
    refused(by_parts(with_value(ZERO), settings=f"<calcPr {setting}/>"), "B9: .*no saved result")


@pytest.mark.parametrize("settings", ["", '<calcPr calcId="191029"/>', '<calcPr calcMode="manual" forceFullCalc="1"/>'])
def test_a_calculated_zero_is_a_quantity(settings):
    assert quantities(by_parts(with_value(ZERO), settings=settings))[:3] == [1, 0, 1]


def test_zeros_that_libreoffice_may_have_kept_get_a_warning():
    saved = '<fileVersion appName="Calc"/>'
    with pytest.warns(esmp.EsmpWarning, match="Recalculate Hard"):
        build(by_parts(table(values=[ZERO] * 24), settings=saved))
    assert quantities(by_parts(table(values=[ZERO, "<c><f>1</f><v>1</v></c>"] * 12), settings=saved)) == [0, 1] * 12


def test_a_result_that_a_program_supplied_is_read():
    data = by_xlsxwriter(with_value(0), lambda _, sheet: sheet.write_formula("B8", "=2*5", None, 10))
    assert quantities(data)[:3] == [10, 0, 1]


@pytest.mark.parametrize("total", ["=SUM(B8:B31)", "#REF!"])
def test_a_cell_that_is_not_used_may_hold_anything(total):
    with pytest.warns(esmp.EsmpWarning, match="Total"):
        assert quantities(by_xlsxwriter([["=TODAY()"], *with_value(2), ["Total", total]]))[:3] == [1, 2, 1]


@pytest.mark.parametrize(
    "data",
    [
        as_workbook(plan=table(OutParty=f'=IF(B1="","","{ALDER}")')),
        by_parts(table(OutParty='<c t="str"><f>IF(B1="","",B2)</f></c>')),
    ],
    ids=["an empty number", "text without a value"],
)
def test_an_uncalculated_formula_is_never_blank(data):
    refused(data, "B7: .*no saved result")


@pytest.mark.parametrize("formula", ['IF(B1="",B2,"")', "T(B40)"])
def test_a_saved_empty_result_is_blank(formula):
    blank = f'<c t="str"><f>{formula}</f><v></v></c>'
    assert build(by_parts(table(InParty=ALDER, OutParty=blank, OutArea=blank))).series["TS001"].field("type") == "A01"


@pytest.mark.parametrize(
    "error",
    [
        *("#N/A", "#REF!", "#DIV/0!", "#NAME?", "#SPILL!", "#NV", "#BEZUG!", "#WERT!", "#N/B", "#¡REF!", "#¿NOMBRE?"),
        *("#I/T", "#PUUTTUU!", "#Н/Д", "#ССЫЛКА!", "#HIÁNYZIK", "Err:502", "#####", "#N/A Requesting Data..."),
    ],
)
def test_an_error_is_no_identification(error):
    for data in (as_csv(table(Series=error)), by_parts(table(Series=error))):
        refused(data, "B8: .*a spreadsheet's error")


@pytest.mark.parametrize("name", ["#1", "#DEAL", "#12!", "N/A", "A#REF!"])
def test_an_identification_may_look_a_little_like_one(name):
    assert list(build(table(Series=name)).series) == [name]


@pytest.mark.parametrize("error", ['<c t="e"><f>X()</f><v>#NEW</v></c>', "#REF!"])
def test_an_error_is_refused_wherever_it_is_used(error):
    for row in range(31):
        for column, letter in enumerate("AB"):
            rows = table()
            rows[row][column] = error
            refused(by_parts(rows), f"cell {letter}{row + 1}: .*a spreadsheet's error")


def test_a_truth_value_is_no_party():
    refused(as_workbook(plan=table(InParty=False)), "B6: .*TRUE or FALSE")


@pytest.mark.filterwarnings("ignore:the column 'Note' is passed over")
@pytest.mark.parametrize(("old", "cell"), [(BIRCH, "B2"), ("Note", "F1")])
def test_an_error_in_a_list_of_deals(old, cell):
    rows = [["#REF!" if value == old else value for value in row] for row in DEALS]
    with pytest.raises(esmp.DocumentError, match=f"{cell}: .*a spreadsheet's error"):
        esmp.build(as_csv(rows, ";"))


def test_the_sheet_and_the_separator_of_a_list_of_deals_are_found():
    for grid in (
        read_grid(as_workbook(notes=[["a"]], book=[["Title"], *DEALS]), None, None),
        read_grid(as_csv(DEALS, ";"), None, None),
    ):
        assert grid.rows[-1].cell(1).value == BIRCH
    refused(as_workbook(monday=DEALS, tuesday=DEALS), "several sheets hold deals .monday, tuesday")
    with pytest.warns(esmp.EsmpWarning, match="'plan' is read, and not the deals in 'book'"):
        assert quantities(as_workbook(book=DEALS, plan=with_value(2)))[:3] == [1, 2, 1]


def with_sheet(change, rows=None, **others):
    written = parts(rows or table(), **others)
    return zipped(written | {"xl/sheet.xml": change(written["xl/sheet.xml"])})


SAME = {
    "no names of cells or rows": with_sheet(lambda xml: re.sub(rb' r="\w+"', b"", xml)),
    "a prefix": with_sheet(lambda xml: re.sub(rb"<(/?)", rb"<\1x:", xml).replace(b"xmlns", b"xmlns:x")),
    "line breaks": with_sheet(lambda xml: xml.replace(b"><", b">\n  <")),
    "UTF-16": with_sheet(lambda xml: xml.decode().encode("utf-16")),
    "a control's anchor": with_sheet(lambda xml: swap(xml, "<mergeCells>", "<to><row>3</row></to><mergeCells>")),
    "text in runs": by_parts(
        table(InParty='<c t="s"><v>0</v></c>'),
        texts=f"<si><r><t>{BIRCH[:5]}</t></r><r><t>{BIRCH[5:]}</t></r><rPh><t>x</t></rPh></si>",
    ),
    "days from 1900": by_parts(table(Day='<c s="2"><v>46037</v></c>')),
    "days from 1904": by_parts(table(Day='<c s="2"><v>44575</v></c>'), settings='<workbookPr date1904="1"/>'),
    "a day in ISO 8601": by_parts(table(Day='<c t="d"><v>2026-01-15T00:00:00</v></c>')),
    "times with 17 digits": by_parts(table([f'<c s="1"><v>{hour / 24:.16E}</v></c>' for hour in range(24)])),
    "numbers with 17 digits": by_parts(table(values=[f"<c><v>{float(value):.17g}</v></c>" for value in VALUES])),
    "a vast merged range that is empty": by_parts(table(), merges=["D1:XFD1048576"]),
}


@pytest.mark.parametrize("form", SAME)
def test_each_programs_way_gives_the_same(form):
    read = build(SAME[form])
    assert (read.field("interval"), read.series["TS001"].field("buyer")) == (
        "2026-01-14T23:00Z/2026-01-15T23:00Z",
        BIRCH,
    )
    assert read.series["TS001"].quantities == [Decimal(value) for value in VALUES]


DAMAGED = {
    "a row twice": (by_parts(table(), more_rows='<row r="9"><c><v>1</v></c></row>'), "row 9 twice"),
    "a cell twice": (with_sheet(lambda xml: swap(xml, '"A9"', '"B9"')), "a cell twice"),
    "a text from the end": (by_parts(with_value('<c t="s"><v>-1</v></c>'), texts="<si><t>5</t></si>"), "B9: .*type"),
    "an endless number": (by_parts(with_value("<c><v>1E999</v></c>")), "B9: .*type"),
    "an endless date": (by_parts(table(Day='<c s="2"><v>1E30</v></c>')), "B1: .*type"),
    "half a sheet": (with_sheet(lambda xml: xml[:-30]), "cannot be read"),
    "no sheet": (by_parts([], sheets=0), "no sheet"),
}


@pytest.mark.parametrize("form", DAMAGED)
def test_damage_is_never_read_past(form):
    refused(*DAMAGED[form])


def test_many_rounded_numbers_give_one_warning():
    with pytest.warns(esmp.EsmpWarning, match="B8: .* 24 numbers") as warned:
        assert quantities(by_parts(table(values=[0.7 + 0.1] * 24))) == [Decimal("0.8")] * 24
    assert len(warned) == 1


def test_too_little_memory_is_not_the_workbooks_fault(monkeypatch):
    def exhausted(*_):
        raise MemoryError

    data = by_parts(table())
    monkeypatch.setattr("zipfile.ZipExtFile.read", exhausted)
    with pytest.raises(MemoryError):
        esmp.build(data)
