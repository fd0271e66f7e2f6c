import io
from datetime import date, datetime, time, timedelta
from decimal import Decimal

import openpyxl
import pytest
from lxml import etree

import esmp
from tests.kit import (
    ABROAD,
    ALDER,
    AUTUMN,
    BIRCH,
    CEDAR,
    DAY,
    ELM,
    GRID,
    HOME,
    NEIGHBOUR,
    NOW,
    PROJECT,
    SPRING,
    Xml,
    hours,
    production,
    run,
    schedule,
    series,
    swap,
)
from tests.trader.building.sheets.sheets import HOURLY, VALUES, as_csv, as_workbook, build, table, with_value


def test_day_parties_areas_and_numbers_are_enough():
    expected = schedule("cim-5.2", series("TS001", VALUES), id=f"20260115_A01_{ALDER}", created="2026-01-14T13:00:00Z")
    assert esmp.build(as_csv(table()), clock=lambda: NOW).document == esmp.read(expected)


COMMAS = [value.replace(".", ",") for value in VALUES]
SAME = {
    "semicolons and decimal commas": as_csv(table(values=COMMAS), ";"),
    "semicolons and decimal points": as_csv(table(), ";"),
    "quoted decimal commas": as_csv(table(values=COMMAS)),
    "grouped thousands": as_csv(table(values=["0,1", "12,5", "1.234,5"] * 8), ";"),
    "spaced thousands": as_csv(table(values=["0,1", "12,5", "1\u00a0234,5"] * 8), ";"),
    "tabs in UTF-16": as_csv(table(), "\t", "utf-16"),
    "byte-order mark": as_csv(table(), encoding="utf-8-sig"),
    "a separator hint": b"sep=;\r\n" + as_csv(table(), ";"),
    "titles and blank rows": as_csv([["Schedule, draft 2", ""], [], *(r for row in table() for r in (row, [""]))]),
    "an empty first column": as_csv([["", *row] for row in table()]),
    "lower case and blanks": as_csv([[f" {cell.lower()} " for cell in row] for row in table(Resolution="PT60M")]),
    "positions": as_csv(table(range(1, 25))),
    "positions backwards": as_csv(table([f"Pos.{n}" for n in range(24, 0, -1)], VALUES[::-1])),
    "ranges": as_csv(table([f"{hour}:00 - {hour + 1}:00" for hour in range(24)])),
    "dated ranges": as_csv(table([hours(h, h + 1).replace("/", " - ") for h in range(24)])),
    "MW for MAW": as_csv(table(Unit="MW")),
    "a twelve-hour clock": as_csv(table([f"{time(hour):%I:%M:%S %p}" for hour in range(24)])),
    "dated times": as_csv(table([f"15.01.2026 {label}" for label in HOURLY])),
    "UTC times": as_csv(table([hours(hour, hour)[:17] for hour in range(24)])),
    "an interval for a day": as_csv(table(Day=None, ScheduleTimeInterval=DAY)),
    "a workbook": as_workbook(plan=table([time(h) for h in range(24)], map(float, VALUES), Day=date(2026, 1, 15))),
    "a workbook of durations": as_workbook(plan=table([timedelta(hours=h) for h in range(24)])),
    "a workbook of timestamps": as_workbook(plan=table([datetime(2026, 1, 15, h) for h in range(24)])),
    **{
        spelling: as_csv(table(Day=spelling))
        for spelling in (
            *("15.01.2026", "15.1.26", "15/01/2026", "1/15/2026", "2026/01/15", "20260115", "15-Jan-26"),
            *("Thursday, January 15th, 2026", "2026-01-15 00:00:00", "Do, 15.01.2026"),
        )
    },
}


@pytest.mark.parametrize("form", SAME)
def test_other_spellings_give_the_clean_result(form):
    assert esmp.build(SAME[form], clock=lambda: NOW) == esmp.build(as_csv(table()), clock=lambda: NOW)


def test_what_is_passed_over_or_assumed_is_said():
    rows = [*table(MessageIdentification="Müller", Remark="see mail"), ["Total", "9976.8"]]
    with pytest.warns(esmp.EsmpWarning) as warned:
        assert build(as_csv(rows, encoding="cp1252")).field("id") == "Müller"
    assert [word in str(w.message) for word, w in zip(("1252", "Remark", "Total"), warned, strict=True)] == [True] * 3
    assert (
        build(as_csv(table(MessageIdentification="Łódź"), encoding="cp1250"), encoding="cp1250").field("id") == "Łódź"
    )


FAULTS = {
    "a day either way round": (table(Day="02/01/2026"), "B1: .* may be 2026-01-02 or 2026-02-01"),
    "a short year first or last": (table(Day="26-01-15"), "B1: .* may be 2015-01-26 or 2026-01-15"),
    "a range that ends early": (table([f"{h}:00-{h}:15" for h in range(24)]), "A8: no row covers"),
    "one hour for a day": (table(["00:00-01:00"], ["5"]), "A8: no row covers"),
    "one row for a day": (table(["00:00"], ["5"]), "A8: .* Resolution row"),
    "a confirmation": (table(MessageType="A08"), "B8: .* confirmation"),
    "no real day": (table(Day="2026-02-30"), "B1: .* not a day"),
    "a serial number": (table(Day="46037"), "B1: .* not a day"),
    "no day": (table(Day=None), "Day"),
    "no sender": (table(SenderIdentification=None), "SenderIdentification"),
    "two senders": (table(SenderIdentification=[ALDER, BIRCH]), "C2: .* B2"),
    "day against interval": (table(ScheduleTimeInterval=AUTUMN), "B8: .* not the Day"),
    "a backwards interval": (table(ScheduleTimeInterval=hours(2, 1)), "B8: .* must end after"),
    "a label twice": ([*table(), ["InParty", CEDAR]], "A32: .* row 6"),
    "a misspelt label": (table(Resolutoin="PT60M"), "A8: .* did you mean Resolution"),
    "an unknown code": (table(BusinessType="A2"), "B8: .* BusinessType"),
    "a mangled product": (table(Product="8.71687E+12"), "B8: .* as text"),
    "a bad version": (table(MessageVersion="0"), "B8: .* 1 to 999"),
    "a bad resolution": (table(Resolution="60"), "B8: .* PT15M"),
    "a resolution that does not fit": (table(Resolution="PT7M"), "does not divide"),
    "a thousand or one, with commas": (with_value("1,234"), "B9: .* may be 1.234 or 1234"),
    "a thousand or one, with semicolons": (as_csv(with_value("1.234"), ";"), "B9: .* may be 1.234 or 1234"),
    "two decimal marks": (table(values=["1.5", "1,5"] + ["1"] * 22), "B9: .* another decimal mark than B8"),
    "a blank": (with_value(""), "B9: it is blank"),
    **{text: (with_value(text), "B9: .* not a quantity") for text in ("NaN", "1E+2", "1_000", "5 MW", "1 5", "-")},
    "a missing row": (table(HOURLY[:-1], VALUES[:-1]), "position 24"),
    "rows labelled by their end": (table([*HOURLY[1:], "00:00"]), "A31"),
    "a row too many": (table(range(1, 25), Day="2026-03-29", Resolution="PT60M"), "B32: no step starts"),
    "too few rows to tell": (table(range(1, 24), VALUES[:23]), "23 steps"),
    "an hour that never was": (table(Day="2026-03-29"), "A10"),
    "one autumn hour for two": (table(Day="2026-10-25"), "position 4 .02:00 UTC.01:00"),
    "a position twice": (table([1, *range(1, 24)]), "A9: .* A8"),
    "position zero": (table(range(24)), "A8: .* from 1"),
    "positions and times": (table([1, *HOURLY[1:]]), "A9: .* mix"),
    "numbers without a label": (table([*HOURLY[:-1], "late"]), "A31"),
    "a column without a header": (table(values=[[value, "5"] for value in VALUES]), "C8: .* areas and parties"),
    "no steps": (table([], []), "no quantities"),
    "no labels": (b"a,b\n1,2\n", "no row has a label"),
    "an old workbook": (b"\xd0\xcf\x11\xe0junk", ".xlsx"),
    "a damaged workbook": (as_workbook(plan=table())[:-30], "cannot be read"),
    "a formula without a result": (as_workbook(plan=with_value("=1+1")), "B9: .* no saved result"),
    "a date for a quantity": (as_workbook(plan=with_value(date(2026, 5, 1))), "B9: .* not a quantity"),
    "two sheets": (as_workbook(one=table(), two=table()), "one, two"),
}


@pytest.mark.parametrize("form", FAULTS)
def test_what_is_unclear_names_its_cell(form):
    data, cause = FAULTS[form]
    with pytest.raises(esmp.DocumentError, match=cause):
        build(data)


def test_options_settle_what_is_unclear():
    for mark, expected in ((",", "1234"), (".", "1.234")):
        one = build(as_csv(with_value("1.234"), ";"), decimal_mark=mark).series["TS001"]
        assert one.quantities[1] == Decimal(expected)
    assert build(as_workbook(one=table(), two=with_value(9)), sheet="two").series["TS001"].quantities[1] == 9
    for options, cause in (
        ({"decimal_mark": ","}, "decimal comma"),
        ({"encoding": "x"}, "no encoding"),
        ({"encoding": "ascii"}, "line 8"),
    ):
        with pytest.raises(esmp.EsmpError, match=cause):
            build(table(MessageIdentification="ü"), **options)
    with pytest.raises(esmp.EsmpError, match="did you mean one"):
        build(as_workbook(one=table()), sheet="on")


@pytest.mark.parametrize(
    "twice", [["02:00", "02:00"], ["02:00+02:00", "02:00+01:00"], ["2A:00", "2B:00"], ["02:00 CEST", "02:00 CET"]]
)
def test_the_repeated_autumn_hour(twice):
    rows = table([*HOURLY[:2], *twice, *HOURLY[3:]], range(25), Day="2026-10-25")
    assert build(rows).series["TS001"].quantities == list(range(25))
    if twice[0] != twice[1]:
        with pytest.raises(esmp.DocumentError, match="A11"):
            build(table([*HOURLY[:2], *twice[::-1], *HOURLY[3:]], range(25), Day="2026-10-25"))


def test_a_workbooks_number_is_what_it_shows():
    assert str(build(as_workbook(plan=with_value(0.1))).series["TS001"].quantities[1]) == "0.1"
    with pytest.warns(esmp.EsmpWarning, match="B9"):
        assert str(build(as_workbook(plan=with_value(0.7 + 0.1))).series["TS001"].quantities[1]) == "0.8"


def test_the_business_type_follows_from_areas_and_parties():
    columns = {
        "InArea": [HOME, "", ABROAD, ABROAD, HOME],
        "OutArea": ["", HOME, HOME, HOME, HOME],
        "InParty": ["", "", ALDER, ALDER, ALDER],
        "OutParty": ["", "", ALDER, ALDER, ELM],
        "CapacityContractType": ["", "", "", "A01"],
        "CapacityAgreementIdentification": ["", "", "", "DEAL"],
    }
    rows = table(values=[["1"] * 5] * 24, **columns)
    assert [one.field("type") for one in build(rows).series.values()] == ["A01", "A04", "A06", "A03", "A02"]
    pseudo = table(
        values=[["1", "1"]] * 24,
        InArea=[HOME] * 2,
        OutArea=[HOME] * 2,
        InParty=[ALDER, CEDAR],
        OutParty=[ELM, ALDER],
        ReceiverIdentification=None,
    )
    settings = esmp.Profile(production_party=ELM, consumption_party=CEDAR, operators=(GRID,))
    assert [one.field("type") for one in build(pseudo, profile=settings).series.values()] == ["A01", "A04"]


@pytest.mark.parametrize("form", ["csv", "xlsx"])
@pytest.mark.parametrize("dialect", ["ess-2.3", "cim-5.2"])
@pytest.mark.parametrize(("interval", "steps"), [(AUTUMN, 100), (SPRING, 92), (hours(6, 54), 192)])
def test_a_schedule_goes_to_a_sheet_and_back_unchanged(form, dialect, interval, steps):
    fine = series("=1+1", [f"{n}.1" for n in range(steps)], resolution="PT15M", agreement="'@0012", meter="0012")
    coarse = production("-Müller", ["1234567890.0123456789"] * (steps // 4))
    data = swap(schedule(dialect, fine, coarse, interval=interval), 'codingScheme="A01"', 'codingScheme="NDE"')
    assert esmp.build(esmp.convert(data, form), dialect).document == esmp.read(data)


def test_text_is_never_written_as_a_formula():
    data = schedule("cim-5.2", series("=1+1", "-0.1", type="A08"))
    lines = esmp.convert(data, "csv").decode().splitlines()
    assert {"SendersTimeSeriesIdentification,'=1+1", "00:00,-0.1"} <= set(lines)
    cells = {row[0].value: row[1] for row in openpyxl.load_workbook(io.BytesIO(esmp.convert(data, "xlsx"))).active.rows}
    written = [(cells[label].value, cells[label].data_type) for label in ("SendersTimeSeriesIdentification", "00:00")]
    assert written == [("=1+1", "s"), (-0.1, "n")]


def test_the_next_version(family):
    first = schedule(
        family, series("KEPT", VALUES), series("GONE", buyer=ELM), series("EDITED", buyer=CEDAR), version=4
    )
    columns = {
        "InArea": [HOME] * 3,
        "OutArea": [HOME] * 3,
        "InParty": [CEDAR, BIRCH, NEIGHBOUR],
        "OutParty": [ALDER] * 3,
    }
    rows = table(values=[["3", value, "1"] for value in VALUES], **columns)
    with pytest.warns(esmp.EsmpWarning, match="GONE is no longer in the sheet"):
        second = build(rows, previous=first)
    assert (second.name, second.field("id")) == (Xml.of(first).name, f"DOC-{ALDER}")
    assert second.get("revisionNumber", "MessageVersion") == "5"
    found = {name: (one.field("version"), str(one.quantities[0])) for name, one in second.series.items()}
    assert found == {"EDITED": ("5", "3"), "KEPT": ("1", "0.1"), "TS001": ("5", "1"), "GONE": ("5", "0")}
    third = build(rows, previous=etree.tostring(second.node))
    assert [one.field("version") for one in third.series.values()] == ["5", "1", "5", "5"]
    with pytest.raises(esmp.DocumentError, match="another sender"):
        build(table(Day="2026-01-16"), previous=first)


def test_a_schedule_that_the_rules_refuse_is_not_written(file, tmp_path):
    result = run("build", file("sheet.csv", as_csv(with_value("-1"))), "-o", tmp_path / "out.xml")
    assert (result.exit_code, "A46" in result.stderr, (tmp_path / "out.xml").exists()) == (1, True, False)


def test_a_sheet_without_series_says_so(family):
    with pytest.warns(esmp.EsmpWarning, match="no series"):
        assert build(esmp.convert(schedule(family, empty=True), "csv")).series == {}


def two_columns(**header):
    usual = {"InArea": [HOME] * 2, "OutArea": [HOME] * 2, "InParty": [BIRCH, CEDAR], "OutParty": [ALDER] * 2}
    return table(values=[[5, 5]] * 24, **usual | header)


def test_a_merged_cell_counts_for_all_that_it_covers():
    book, buffer = (
        openpyxl.load_workbook(io.BytesIO(as_workbook(plan=two_columns(OutParty=ALDER, Unit="kW")))),
        io.BytesIO(),
    )
    for span in ("B7:C7", "B8:C8"):
        book["plan"].merge_cells(span)
    book.save(buffer)
    assert [(one.field("type"), one.field("unit")) for one in build(buffer.getvalue()).series.values()] == [
        ("A02", "KWT")
    ] * 2


def test_a_unit_is_never_changed_by_default():
    with pytest.raises(esmp.DocumentError, match="C8: it is blank"):
        build(two_columns(Unit="KWT"))
    first = esmp.build(as_csv(table(Unit="KWT"))).document
    assert build(table(), previous=first).series["TS001"].field("unit") == "KWT"


def test_notes_are_passed_over_with_a_warning():
    rows = [["Time zone", "UTC"], *table(Day=["2026-01-15", "", "change daily"], values=[["1", "ramp"]] + ["1"] * 23)]
    with pytest.warns(esmp.EsmpWarning) as warned:
        assert build(rows).series["TS001"].quantities == [1] * 24
    assert [place in str(w.message) for place, w in zip(("row 1", "C9", "D2"), warned, strict=True)] == [True] * 3


def test_ranges_may_cross_a_clock_change_in_either_time():
    for across in ("01:00-02:00", "01:00-03:00"):
        labels = ["00:00-01:00", across, *(f"{h}:00-{h + 1}:00" for h in range(3, 24))]
        assert build(table(labels, range(23), Day="29. März 2026")).series["TS001"].quantities == list(range(23))


def test_an_export_survives_a_spreadsheet():
    data = schedule("cim-5.2", series("001"), interval="2026-02-02T23:00Z/2026-02-03T23:00Z")
    exported = esmp.convert(data, "csv")
    assert (b",'001" in exported, b",'8716867000016" in exported) == (True, True)
    assert esmp.build(swap(exported, "Day,2026-02-03", "Day,2/3/2026")).document == esmp.read(data)


@pytest.mark.parametrize(
    ("one", "cause"), [(series(points=[1]), "lacks positions"), (series(curve="A03"), "no curve type")]
)
def test_an_export_says_what_will_not_come_back(one, cause):
    with pytest.warns(esmp.EsmpWarning, match=cause):
        esmp.convert(schedule("cim-5.2", one), "csv")


def test_the_previous_versions_type_is_kept_whatever_it_is():
    draft = esmp.build(as_csv(table()), previous=schedule(type="A08"))
    assert Xml.of(esmp.write(draft.document)).get("type") == "A08"


def test_a_table_of_deals_below_a_schedule_is_a_note():
    sheet = (PROJECT / "examples/sheet.csv").read_bytes()
    with pytest.warns(esmp.EsmpWarning, match="passed over"):
        draft = esmp.build(sheet + b"side,counterpart,start,end,quantity\n")
    assert {row.series for row in esmp.rows(draft)} == {"FROM-CEDAR", "FURNACE"}


def test_24_hours_on_the_long_day_point_to_the_repeated_one():
    head = f"Day,2026-10-25\nSenderIdentification,{ALDER}\nReceiverIdentification,{GRID}\nInArea,{HOME}\n"
    with pytest.raises(esmp.DocumentError, match="check that the repeated hour has two rows"):
        esmp.build((head + "".join(f"H{hour},1\n" for hour in range(1, 25))).encode())


@pytest.mark.parametrize("day", ["2026-01-15", "2026-01-16"])
def test_a_sheet_for_three_days_may_name_the_first_or_the_middle_one(day):
    rows = table(range(1, 73), ["1"] * 72, Day=day, ScheduleTimeInterval=hours(0, 72))
    assert build(rows).series["TS001"].quantities == [1] * 72
