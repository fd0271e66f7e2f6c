"""Sheets and `validate`, for documents outside the scheduling process."""

import csv
import io
import warnings

import pytest

import esmp
from esmp.formats.spreadsheets.formula_guard import unguarded
from tests.kit import period as part
from tests.kit import run, schedule, series
from tests.views.tables.published import between, generation, outage, period, plant, prices, window, zipped

FORMULAS = ["x;=1+1;", "x,+1", "x\t@A1", "x|-1", "x; =1", 'x;"=1"', "x;'=1", "x\n=1", "=1;=2", "x;;=1"]


def sheet(data):
    """Its step rows, its header rows and its warnings."""
    with warnings.catch_warnings(record=True, action="always") as caught:
        lines = list(csv.reader(io.StringIO(esmp.convert(data, "csv").decode())))
    steps = [tuple(line) for line in lines if line[0][:1].isdigit()]
    return steps, {line[0]: line[1] for line in lines}, [str(warning.message) for warning in caught]


def test_a_gap_is_blank_and_a_zero_stays():
    steps, _, _ = sheet(outage(window([0], between("00:00", "01:00")), window([9], between("03:00", "04:00"))))
    assert steps == [("01:00", "0"), ("02:00", ""), ("03:00", ""), ("04:00", "9")]


def test_a_gap_in_a_schedule_is_zero():
    parts = [part([4], interval=between("00:00", "01:00")), part([9], interval=between("02:00", "03:00"))]
    assert sheet(schedule("cim-5.2", series(periods=parts)))[0] == [("01:00", "4"), ("02:00", "0"), ("03:00", "9")]


def test_a_sheet_ends_where_the_period_does():
    steps, header, _ = sheet(outage(window([5], between("00:00", "01:20"))))
    assert (steps, header["ScheduleTimeInterval"]) == ([("01:00", "5"), ("02:00", "5")], between("00:00", "01:20"))


def test_a_sheet_warns_of_each_field_that_it_has_no_place_for():
    *_, said = sheet(generation(plant("1", period([9])), plant("2", period([3]), side="out"), plant("3")))
    lost = ["in_bidding_zone_domain_mrid", "mkt_psr_type_psr_type", "out_bidding_zone_domain_mrid", "series 3"]
    assert [name in message for name, message in zip(lost, said, strict=True)] == [True] * 4
    assert any("doc_status" in message for message in sheet(outage(window([0]), status="A09"))[2])


@pytest.mark.parametrize("long", [False, True])
@pytest.mark.parametrize("text", FORMULAS)
def test_text_is_no_formula_under_any_separator(family, text, long):
    written = esmp.convert(schedule(family, series(text)), "csv", long=long).decode()
    for separator in ",;\t|":
        cells = [cell for line in csv.reader(io.StringIO(written, newline=""), delimiter=separator) for cell in line]
        assert [cell for cell in cells if cell.lstrip(' "').startswith(("=", "+", "-", "@"))] == []
    assert text in [unguarded(cell) for line in csv.reader(io.StringIO(written, newline="")) for cell in line]


@pytest.mark.parametrize("text", FORMULAS)
def test_guarded_text_reads_back(family, text):
    data = schedule(family, series(text))
    assert esmp.build(esmp.convert(data, "csv"), family).document == esmp.read(data)


def test_validate_judges_each_member_of_a_zip(file):
    result = run("validate", file("all.zip", zipped(a=prices([1]), b=b"<junk", c=generation(plant("G")))))
    verdicts = [line.partition("all.zip/")[2] for line in result.stderr.splitlines() if not line.startswith(" ")]
    assert verdicts == [
        "a.xml: valid CIM publication 7.3",
        "b.xml: invalid",
        "c.xml: valid CIM generation and load 3.0",
    ]
    assert result.exit_code == 1


def test_a_family_without_a_binding_is_not_called_invalid():
    result = run("validate", "-", input=b'<Meter_MarketDocument xmlns="urn:example:meter:1"/>')
    assert (result.exit_code, result.stderr.splitlines()[0]) == (1, "-: not supported")
    assert ("urn:example:meter:1" in result.stderr, "esmp generate" in result.stderr) == (True, True)
