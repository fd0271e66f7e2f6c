"""What a spreadsheet does not show: hidden rows, columns and sheets, escapes, offsets and stand-in results."""

import io
import zipfile

import pytest

import esmp
from tests.fuzz.damage import zipped
from tests.kit import ALDER, BIRCH, GRID, HOME, NOW, run, schedule, series
from tests.trader.building.sheets.sheets import (
    HOURLY,
    as_csv,
    build,
    by_parts,
    by_xlsxwriter,
    quantities,
    table,
    with_value,
)

HIDDEN = {"hidden": True}
HEADS = ["Side", "Counterpart", "Start", "End", "Quantity"]
DEAL = ["buy", BIRCH, "06:00", "07:00", 5]


def deal_steps(data, **options):
    """The hour in UTC and the quantity of each step that is not zero."""
    draft = esmp.build(data, sender=ALDER, receiver=GRID, area=HOME, day="2026-01-15", clock=lambda: NOW, **options)
    return {(row.start.hour, row.quantity) for row in esmp.rows(draft.document) if row.quantity}


def hiding_rows(*numbers):
    return lambda _, sheet: [sheet.set_row(number - 1, None, None, HIDDEN) for number in numbers]


def test_a_hidden_step_counts_with_a_warning():
    with pytest.warns(esmp.EsmpWarning, match="row 9 is hidden, but is read"):
        assert quantities(by_xlsxwriter(with_value(500), hiding_rows(9)))[:3] == [1, 500, 1]


def test_many_hidden_rows_get_one_warning():
    with pytest.warns(esmp.EsmpWarning, match="rows 7, 8, .* 26 and 5 more are hidden") as warnings:
        build(by_xlsxwriter(table(), hiding_rows(*range(7, 32))))
    assert len(warnings) == 1


def test_a_row_without_height_is_hidden():
    last_step = '<row r="31" ht="0" customHeight="1"><c t="inlineStr"><is><t>23:00</t></is></c><c><v>500</v></c></row>'
    with pytest.warns(esmp.EsmpWarning, match="row 31 is hidden"):
        assert quantities(by_parts(table()[:-1], more_rows=last_step))[-1] == 500


def test_a_hidden_series_counts_with_a_warning():
    data = by_xlsxwriter(with_value(500), lambda _, sheet: sheet.set_column("B:XFD", None, None, HIDDEN))
    with pytest.warns(esmp.EsmpWarning, match="column B is hidden, but is read"):
        assert quantities(data)[1] == 500


def test_what_is_hidden_and_not_read_gets_no_warning():
    def hide(book, sheet):
        hiding_rows(1, 33, 40)(book, sheet)
        sheet.set_column("C:F", None, None, HIDDEN)

    assert len(quantities(by_xlsxwriter([["A title"], *table(), ["24:00"]], hide))) == 24


def with_hidden_sheet(visible_rows, hidden_rows):
    def add_visible_sheet(book, first_sheet):
        sheet = book.add_worksheet()
        for number, row in enumerate(visible_rows):
            sheet.write_row(number, 0, row)
        sheet.activate()
        first_sheet.hide()

    return by_xlsxwriter(hidden_rows, add_visible_sheet)


def test_visible_sheets_come_first():
    assert deal_steps(with_hidden_sheet([HEADS, DEAL], table())) == {(5, 5)}
    two_schedules = with_hidden_sheet(with_value(7), with_value(500))
    assert quantities(two_schedules)[1] == 7
    assert quantities(two_schedules, sheet="Sheet1")[1] == 500


def test_a_hidden_sheet_is_the_last_resort():
    with pytest.warns(esmp.EsmpWarning, match="sheet 'Sheet1' is read, although it is hidden"):
        assert quantities(with_hidden_sheet([["Notes"]], with_value(500)))[1] == 500


@pytest.mark.parametrize(
    ("stored", "text"),
    [
        ("FROM-CEDAR_x000D_", "FROM-CEDAR"),
        ("A_x002d_B", "A-B"),
        ("A_x005F_x000D_", "A_x000D_"),
        ("Ax005F_B", "Ax005F_B"),
        ("A_xD83D__xDE00_", "A\U0001f600"),
    ],
)
def test_escapes_are_decoded_in_each_kind_of_text(stored, text):
    cells = [stored, '<c t="s"><v>0</v></c>', f'<c t="str"><f>Z1</f><v>{stored}</v></c>']
    for cell in cells:
        assert list(build(by_parts(table(Series=cell), texts=f"<si><t>{stored}</t></si>")).series) == [text]


@pytest.mark.parametrize("stored", ["A_x0001_B", "A_xD83D_B"])
def test_an_escape_for_what_xml_cannot_hold_is_refused(stored):
    with pytest.raises(esmp.DocumentError, match="cell B8: .* was damaged"):
        build(by_parts(table(Series=stored)))


def test_a_text_that_looks_like_an_escape_is_escaped():
    data = esmp.convert(schedule("cim-5.2", series("A_x000A_x0041_B")), "xlsx")
    assert b"A_x005F_x000A_x005F_x0041_B" in zipfile.ZipFile(io.BytesIO(data)).read("xl/worksheets/sheet1.xml")
    assert list(build(data).series) == ["A_x000A_x0041_B"]


def iso_cell(text):
    return f'<c t="d"><v>{text}</v></c>'


@pytest.mark.parametrize(
    ("start", "hour_in_utc"),
    [
        ("06:00+02:00", 4),
        ("06:00:00.000+0200", 4),
        ("2026-01-15T06:00:00+02:00", 4),
        ("1899-12-31T06:00:00+02:00", 4),
        ("2026-01-15T03:00:00-01:00", 4),
        ("2026-01-15T04:00:00Z", 4),
        ("2026-01-15-04:00", 4),
        ("2026-01-15T06:00:00", 5),
    ],
)
def test_the_offset_of_a_deal_counts(start, hour_in_utc):
    data = by_parts([HEADS, ["buy", BIRCH, iso_cell(start), "07:00", 5]])
    assert deal_steps(data) == {(hour, 5) for hour in range(hour_in_utc, 6)}


@pytest.mark.parametrize("date", ["", "2026-01-15T"])
def test_the_offset_of_a_step_counts(date):
    labels = [*HOURLY[:5], iso_cell(f"{date}06:00:00+02:00"), *HOURLY[6:]]
    assert quantities(by_parts(table(labels, range(24)))) == list(range(24))


@pytest.mark.parametrize("start", ["06:00+00:60", "2026-01-15T06:00+00:60", "2026-01-15T20:00+15:00", "05:00+1:0"])
def test_an_impossible_offset_is_refused_in_a_step(start):
    for cell in (start, iso_cell(start)):
        with pytest.raises(esmp.DocumentError, match="cell A14"):
            build(by_parts(table([*HOURLY[:6], cell, *HOURLY[7:]])))


def test_one_stand_in_result_from_libreoffice_gets_a_warning():
    rows = [HEADS, DEAL, ["buy", BIRCH, "08:00", "09:00", "<c><f>2*5</f><v>0</v></c>"]]
    with pytest.warns(esmp.EsmpWarning, match="cell E3: .*Recalculate Hard"):
        assert deal_steps(by_parts(rows, settings='<fileVersion appName="Calc"/>')) == {(5, 5)}


def test_an_ods_file_is_told_to_be_saved_in_another_format():
    parts = {"mimetype": b"application/vnd.oasis.opendocument.spreadsheet", "content.xml": as_csv(table())}
    result = run("build", "-", input=zipped(parts | {"META-INF/manifest.xml": b"<manifest/>"}))
    assert (result.exit_code, "save it as .xlsx or CSV" in result.stderr) == (2, True)
