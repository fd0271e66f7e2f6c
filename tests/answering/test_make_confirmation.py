"""`make_confirmation`, from a caller's own quantities and causes."""

import subprocess
import sys
from copy import deepcopy
from datetime import UTC, datetime, timedelta
from decimal import Decimal
from zoneinfo import ZoneInfo

import numpy
import pandas
import polars
import pytest

import esmp
from esmp import Finding
from esmp_bindings.cim import acknowledgement_v8_1, confirmation_v5_0, confirmation_v5_3
from esmp_bindings.ess import confirmation_v2_3
from tests import oracle
from tests.kit import (
    ALDER,
    AUTUMN,
    BIRCH,
    CEDAR,
    DAY,
    DIALECTS,
    GRID,
    HOME,
    NOW,
    PROJECT,
    Xml,
    hours,
    period,
    production,
    schedule,
    series,
)

MIDNIGHT = datetime(2026, 1, 14, 23, tzinfo=UTC)


def at(hour):
    return MIDNIGHT + timedelta(hours=hour)


def made(*arguments, **options):
    data = esmp.write(esmp.make_confirmation(*arguments, **options))
    if oracle.REFERENCE:
        oracle.assert_valid(data)
    return Xml.of(data)


def marks(confirmed):
    return {index: point.codes for index, point in enumerate(confirmed.points) if point.codes}


def series_object(dialect, one):
    document = esmp.read(schedule(dialect, one))
    return (document.time_series if dialect.startswith("cim") else document.schedule_time_series)[0]


@pytest.mark.parametrize("dialect", DIALECTS)
def test_a_changed_series_and_its_points_are_marked(dialect):
    data = schedule(dialect, series(), production(), version=3)
    causes = [Finding("A09", "Birch has booked less.", "S1")]
    reply = made(data, {"S1": {at(7): "8.5", at(8): 12, at(9): "10.000"}}, reasons=causes, final=True)
    changed = reply.confirmed["S1"]
    assert changed.quantities == [10] * 7 + [Decimal("8.5"), 12] + [10] * 15
    assert (changed.codes, marks(changed)) == (["A63", "A09"], {7: ["A44"], 8: ["A43"]})
    assert "Birch has booked less." in changed.text
    assert (reply.confirmed["P1"].codes, reply.confirmed["P1"].quantities) == ([], [10] * 24)
    assert (reply.codes, reply.get("type", "MessageType", "DocumentType")) == (["A07"], "A08")
    assert (reply.field("sender"), reply.field("receiver")) == (GRID, ALDER)
    versions = ("confirmed_MarketDocument.revisionNumber", "ConfirmedMessageVersion", "ConfirmedDocumentVersion")
    assert reply.get(*versions) == "3"


def test_without_a_change_the_schedule_is_accepted_whatever_the_reasons(family):
    reasons = [Finding("A88", "Matched.", "S1"), Finding("A85", "No adjustment."), Finding("A09", "", "S1", (), "warn")]
    reply = made(schedule(family), {"S1": ["10.000"] * 24}, reasons=reasons, clock=lambda: NOW, new_id=lambda: "C1")
    assert (reply.codes, reply.field("type"), reply.field("id")) == (["A06", "A85"], "A07", "C1")
    assert reply.field("created") == "2026-01-14T13:00:00Z"
    assert (reply.confirmed["S1"].codes, marks(reply.confirmed["S1"])) == (["A88"], {})


def test_the_operators_code_alone_makes_a_series_changed(family):
    reply = made(schedule(family), reasons=[Finding("A26", "Ordered.", "S1")])
    assert (reply.codes, reply.confirmed["S1"].codes, marks(reply.confirmed["S1"])) == (["A07"], ["A63", "A26"], {})


def test_zeros_for_lack_of_any_counterpart_refuse_the_schedule(family):
    reply = made(schedule(family), {"S1": [0] * 24}, reasons=[Finding("A28", "Nobody.", "S1")])
    assert (reply.codes, reply.confirmed["S1"].codes, marks(reply.confirmed["S1"])) == (["A08"], ["A63", "A28"], {})


LOCAL_HOURS = pandas.date_range("2026-01-15", periods=24, freq="h", tz="Europe/Berlin")
ROWS = [("S1", at(hour), at(hour + 1), "10.1") for hour in range(24)]
FRAME = {"series": ["S1"] * 24, "start": list(map(at, range(24))), "end": list(map(at, range(1, 25)))}


@pytest.mark.parametrize(
    "quantities",
    [
        {"S1": [10.1] * 24},
        {"S1": numpy.full(24, 10.1, dtype="float32")},
        {"S1": polars.Series([10.1] * 24, dtype=polars.Float32)},
        {"S1": pandas.Series(10.1, LOCAL_HOURS[::-1], dtype="float32")},
        {"S1": {f"2026-01-15T{hour:02}:00+01:00": Decimal("10.1") for hour in range(24)}},
        ROWS[::-1],
        pandas.DataFrame(FRAME | {"quantity": 10.1}).astype({"quantity": "float32"}),
        polars.DataFrame(FRAME | {"quantity": [Decimal("10.1")] * 24}).lazy(),
    ],
    ids=lambda quantities: "",
)
def test_each_form_of_quantities(quantities):
    assert made(schedule(), quantities).confirmed["S1"].quantities == [Decimal("10.1")] * 24


def test_a_frame_of_no_rows_changes_nothing():
    assert made(schedule(), pandas.DataFrame([])).codes == ["A06"]


def test_the_repeated_hour_has_two_starts():
    data = schedule("cim-5.2", series(points=[10] * 25), interval=AUTUMN)
    second = datetime(2026, 10, 25, 2, fold=1, tzinfo=ZoneInfo("Europe/Berlin"))
    assert marks(made(data, {"S1": {second: 1}}).confirmed["S1"]) == {3: ["A44"]}


def test_a_dict_of_local_times_cannot_hold_the_repeated_hour_twice():
    data = schedule("cim-5.2", series(points=[10] * 25), interval=AUTUMN)
    by_local_start = {row.start.astimezone(ZoneInfo("Europe/Berlin")): 5 for row in esmp.rows(data)}
    assert len(by_local_start) == 24
    with pytest.warns(esmp.EsmpWarning, match="series S1: the clocks change at 2026-10-25 02:00:00.*in UTC"):
        made(data, {"S1": by_local_start})
    in_pandas = pandas.Series(5, pandas.date_range("2026-10-25", periods=25, freq="h", tz="Europe/Berlin"))
    assert made(data, {"S1": in_pandas}).confirmed["S1"].quantities == [5] * 25


def test_a_list_runs_through_the_periods_in_order_of_time():
    periods = [period([3, 4], "PT30M", hours(5, 6)), period([1, 2], interval=hours(0, 2))]
    confirmed = made(schedule("cim-5.2", series(periods=periods)), {"S1": [1, 5, 6, 4]}).confirmed["S1"]
    assert (confirmed.quantities, confirmed.resolutions) == ([1, 5, 6, 4], ["PT60M", "PT30M"])
    assert marks(confirmed) == {1: ["A43"], 2: ["A43"]}


def test_one_step_of_a_variable_block_is_changed_by_itself():
    data = schedule("cim-5.2", series(points=[(1, 10), (13, 20)], curve="A03"))
    confirmed = made(data, {"S1": {at(5): 7}}).confirmed["S1"]
    assert [point.get("position") for point in confirmed.points] == ["1", "6", "7", "13"]
    assert (confirmed.quantities, marks(confirmed)) == ([10, 7, 10, 20], {1: ["A44"]})


@pytest.mark.parametrize(("unit", "others", "mark"), [("MAW", 10, "A44"), ("MWH", Decimal("2.5"), "A43")])
def test_a_finer_row_moves_the_series_to_finer_steps(family, unit, others, mark):
    confirmed = made(schedule(family, series(unit=unit)), [("S1", at(1.25), at(1.5), 4)]).confirmed["S1"]
    assert (confirmed.resolutions, confirmed.quantities) == (["PT15M"], [others] * 5 + [4] + [others] * 90)
    assert marks(confirmed) == {5: [mark]}


def test_a_whole_step_of_energy_is_shared_out_if_another_is_divided():
    rows = [("S1", at(0), at(1), 8), ("S1", at(1), at(1.5), 1)]
    assert made(schedule("cim-5.2", series(unit="MWH")), rows).confirmed["S1"].quantities[:5] == [4, 4, 1, 5, 5]


@pytest.mark.parametrize(("unit", "half", "whole"), [("MAW", 8, 8), ("MWH", 4, 8)])
def test_finer_rows_that_are_equal_keep_the_steps(unit, half, whole):
    rows = [("S1", at(0), at(0.5), half), ("S1", at(0.5), at(1), half)]
    assert made(schedule("cim-5.2", series(unit=unit)), rows).confirmed["S1"].quantities == [whole] + [10] * 23


def test_a_refused_series_is_zero_where_no_quantity_is_given(family):
    faulty = series(points=[(1, 5), (3, -1)])
    reasons = [Finding("A49", "Positions.", "S1"), Finding("A20", "Mend it.", "S1")]
    reply = made(schedule(family, faulty, production(), faulty), {"S1": {at(2): 4}}, reasons=reasons)
    refused = reply.confirmed["S1"]
    assert (refused.codes, refused.quantities) == (["A20", "A26", "A49"], [0, 0, 4] + [0] * 21)
    assert (reply.codes, len(reply.all("Confirmed_TimeSeries", "TimeSeriesConfirmation"))) == (["A07"], 2)


def test_a21_sets_its_intervals_to_zero_where_no_quantity_is_given(family):
    reasons = [Finding("A21", "Too much.", "S1", [(at(1), at(4))])]
    confirmed = made(schedule(family), {"S1": {at(2): 4}}, reasons=reasons).confirmed["S1"]
    assert (confirmed.codes, confirmed.quantities) == (["A63", "A21"], [10, 0, 4, 0] + [10] * 20)


@pytest.mark.parametrize("source", DIALECTS)
def test_a_series_of_any_class_is_imposed(family, source):
    imposed = [series_object(source, series(name, 3, buyer=CEDAR)) for name in ("X1", "X2")]
    reply = made(schedule(family), imposed=imposed, reasons=[Finding("A30", "From Cedar.", "X2")])
    assert {name: one.codes for name, one in reply.imposed.items()} == {"X1": ["A26"], "X2": ["A30"]}
    assert (reply.imposed["X1"].quantities, reply.imposed["X1"].field("buyer")) == ([3] * 24, CEDAR)
    assert (reply.codes, reply.confirmed["S1"].codes) == (["A07"], [])


@pytest.mark.parametrize("code", ["A26", "A30"])
def test_the_code_tells_an_imposed_series_from_an_own_one_of_the_same_name(code):
    imposed = [series_object("cim-5.2", series(buyer=CEDAR))]
    reply = made(schedule(), imposed=imposed, reasons=[Finding(code, "Imposed.", "S1"), Finding("A88", "Own.", "S1")])
    assert (reply.confirmed["S1"].codes, reply.imposed["S1-2"].codes) == (["A88"], [code])


def test_no_argument_is_changed_and_nothing_is_shared_with_the_result():
    arguments = {
        "schedule": esmp.read(schedule()),
        "quantities": {"S1": {at(0): 1}},
        "imposed": [series_object("cim-5.2", series("X1"))],
        "reasons": [Finding("A21", "Zero.", "S1", [(at(1), at(2))])],
    }
    before = deepcopy(arguments)
    result = esmp.make_confirmation(**arguments)
    result.confirmed_time_series[0].in_domain_mrid.value = "OTHER"
    assert (arguments, result.imposed_time_series[0].in_domain_mrid.value) == (before, HOME)


def test_an_edited_object_counts_as_its_xml_would():
    document = esmp.read(schedule("cim-5.2", series(points=[10] * 25), interval=AUTUMN))
    (only,) = document.time_series[0].period
    only.time_interval.start = only.time_interval.start.astimezone(ZoneInfo("Europe/Berlin"))
    only.point[0].quantity = 12345678901234567
    stamp = {"clock": lambda: NOW, "new_id": lambda: "C1"}
    assert esmp.make_confirmation(document, **stamp) == esmp.make_confirmation(esmp.write(document), **stamp)


@pytest.mark.parametrize(
    ("quantities", "message"),
    [
        ({"S2": [1] * 24}, "no series 'S2'; did you mean S1"),
        ({1: [1] * 24}, "give the identification 1 as a str"),
        ([("S2", at(0), at(1), 1)], "no series 'S2'"),
        ({"S1": [1] * 23}, "series S1: there are 23 values: give one value for each of its 24 steps"),
        ({"S1": [1] * 25}, "series S1: there are 25 values"),
        ({"S1": []}, "series S1: there are 0 values"),
        ({"S1": "1" * 24}, "series S1: .* is a str"),
        ({"S1": None}, "series S1: 'None'"),
        ({"S1": {at(0.5): 1}}, "series S1: no step starts at 2026-01-14T23:30Z"),
        ({"S1": {at(24): 1}}, "series S1: no step starts at 2026-01-15T23:00Z"),
        ({"S1": {datetime(2026, 1, 15, 7): 1}}, "series S1: 2026-01-15 07:00:00 has no time zone"),
        ({"S1": {at(0): 1, "2026-01-15T00:00+01:00": 1}}, "series S1: the step at 2026-01-14T23:00Z is given twice"),
        ([("S1", at(0), at(1), 1), ("S1", at(0.5), at(1), 1)], "the step at 2026-01-14T23:30Z is given twice"),
        ([("S1", at(0), at(2), 1)], "series S1: the row for 2026-01-14T23:00Z/2026-01-15T01:00Z is neither"),
        ([("S1", at(0), at(0.75), 1)], "is neither"),
        ([("S1", at(0.25), at(0.75), 1)], "is neither"),
        ([("S1", at(1), at(0), 1)], "is neither"),
        ({"S1": {at(1): None}}, "series S1: the step at 2026-01-15T00:00Z is blank"),
        ({"S1": {at(1): float("nan")}}, "series S1: the step at 2026-01-15T00:00Z.*NaN"),
        ({"S1": {at(1): Decimal("NaN")}}, "series S1: the step at 2026-01-15T00:00Z.*NaN"),
        ({"S1": {at(1): "1,5"}}, "series S1: the step at 2026-01-15T00:00Z.*not a number"),
        ({"S1": {at(1): True}}, "series S1: the step at 2026-01-15T00:00Z.*bool"),
        ({"S1": {at(1): Decimal("1E+999")}}, "series S1: a number has more than the limit"),
        ({"S1": {at(1): -1}}, "series S1: the step at 2026-01-15T00:00Z is negative"),
        ([1, 2, 3], "`quantities` takes a mapping"),
        (pandas.DataFrame({"S1": [1]}), "needs the columns series, start, end, quantity"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_mistake_in_the_quantities(quantities, message):
    with pytest.raises(esmp.EsmpError, match=message):
        esmp.make_confirmation(schedule(), quantities)


def test_a_negative_quantity_may_be_signed_or_stay_as_sent():
    data = schedule("cim-5.2", series(type="A08"), series("S2", [-1] * 24))
    reply = made(data, {"S1": [-3] * 24, "S2": [5] + [-1] * 23})
    assert [one.quantities[:2] for one in reply.confirmed.values()] == [[-3, -3], [5, -1]]


X1 = series_object("cim-5.2", series("X1"))
X1_OF_NEXT_DAY = series_object("cim-5.2", series("X1", periods=[period([1] * 24, interval=hours(24, 48))]))


@pytest.mark.parametrize(
    ("all_series", "options", "message"),
    [
        ([series(points=[1] * 23)], {}, "series S1: position 24 is missing"),
        ([series(), series(buyer=CEDAR)], {}, "series S1: several series have this identification"),
        ([], {"reasons": [Finding("Q99", "", "S1")]}, "series S1: the reason 'Q99' is not in the code list"),
        ([], {"reasons": [Finding("A01", "", "S1")]}, "series S1: A01 means fully accepted"),
        ([], {"reasons": [Finding("A09", "", "S9")]}, "no series 'S9'"),
        ([], {"reasons": [Finding("A08", "")]}, "the series show the verdict A06"),
        ([], {"reasons": [Finding("A02", "")]}, "leave A02 out"),
        ([], {"reasons": [Finding("A20", "")]}, "A20 in `reasons` names no series"),
        ([], {"reasons": [Finding("A21", "", None, [(at(1), at(2))])]}, "A21 in `reasons` names no series"),
        ([], {"reasons": [Finding("A21", "", "S1", [(at(25), at(26))])]}, "series S1: .*outside the schedule"),
        ([], {"reasons": [Finding("A21", "", "S1", [(at(0), at(1)), (at(3), at(2))])]}, "series S1: .*run backwards"),
        ([], {"imposed": [X1], "reasons": [Finding("A20", "", "X1")]}, "series X1: A20 and A21 are for"),
        ([], {"imposed": [X1], "reasons": [Finding("A21", "", "X1", [(at(1), at(2))])]}, "series X1: A20 and A21"),
        ([], {"imposed": [X1_OF_NEXT_DAY]}, "series X1: it is imposed for 2026-01-15T23:00Z/2026-01-16T23:00Z"),
        ([], {"reasons": [Finding("A63", "", "S1")]}, "series S1: .*A63"),
        ([], {"reasons": [Finding("A21", "", "S1", [(at(2), at(1))])]}, "series S1: .*run backwards"),
        ([series(unit="MWH")], {"reasons": [Finding("A21", "", "S1", [(at(0), at(0.5))])]}, "give whole steps"),
        ([], {"imposed": [esmp.read(schedule())]}, "expected a series of a schedule's class"),
        ([], {"imposed": [series_object("cim-5.2", series("X1", -1))]}, "series X1: .* is negative"),
        ([], {"to": acknowledgement_v8_1.AcknowledgementMarketDocument}, "`to` must be a class of confirmation"),
        ([], {"to": "cim"}, "`to` must be a class of confirmation"),
        ([], {"new_id": lambda: None}, "mRID"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_another_mistake(all_series, options, message):
    with pytest.raises(esmp.EsmpError, match=message):
        esmp.make_confirmation(schedule("cim-5.2", *all_series), **options)


def test_the_profile_gives_the_version_and_the_local_codes(profile):
    terms = profile(replies={"confirmation": "5.0"}, local_codes={"ReasonCode": ["Q99"]})
    result = esmp.make_confirmation(schedule(), reasons=[Finding("Q99", "Ours.")], profile=terms)
    assert type(result) is confirmation_v5_0.ConfirmationMarketDocument
    assert [reason.code for reason in result.reason] == ["A06", "Q99"]


@pytest.mark.parametrize("to", [confirmation_v2_3.ConfirmationReport, confirmation_v5_3.ConfirmationMarketDocument])
def test_to_names_the_class_and_what_no_reply_would_hold_is_no_loss(to):
    assert type(esmp.make_confirmation(schedule("ess-2.3"), to=to)) is to
    assert made(schedule("ess-2.3"), {"S1": [1] * 24}, to=to).confirmed["S1"].field("buyer") == BIRCH


def test_a_class_that_cannot_hold_the_result_is_treated_as_by_convert():
    ess = confirmation_v2_3.ConfirmationReport
    with pytest.raises(esmp.DocumentError, match="has no place for the line"):
        esmp.make_confirmation(schedule("cim-5.2", series(line="99TLINE--------X")), to=ess)
    with pytest.warns(esmp.EsmpWarning) as warnings:
        reply = made(schedule("cim-5.2", series(points=[(1, 7)], curve="A03")), to=ess)
    assert any("each step of such series is listed" in str(warning.message) for warning in warnings)
    assert (reply.confirmed["S1"].quantities, reply.get("ScheduleTimeInterval")) == ([7] * 24, DAY)


def test_the_example_script_writes_the_three_replies(tmp_path):
    script = PROJECT / "examples/own_replies.py"
    done = subprocess.run([sys.executable, script, tmp_path], check=True, capture_output=True, text=True)
    assert done.stdout.splitlines() == ["FROM-ALDER", "TO-CEDAR A63 A09", "OWN-USE A20 A26"]
    assert [Xml.of(path.read_bytes()).codes for path in sorted(tmp_path.iterdir())] == [["A03"], [], ["A07"]]
