import json
import warnings
from datetime import UTC, datetime
from decimal import Decimal

import pandas
import pytest

import esmp
from tests import oracle
from tests.kit import (
    ABROAD,
    ALDER,
    AUTUMN,
    BIRCH,
    DAY,
    DIALECTS,
    GRID,
    HOME,
    Xml,
    export,
    hours,
    period,
    production,
    schedule,
    series,
    status_request,
    swap,
)

POINTS = [f"{n}.125" for n in range(100)]
FULL = series(points=POINTS, resolution="PT15M", meter="METER", contract="A01", agreement="DEAL", buyer="9900000000004")
TARGETS = ["ess-2.3", "ess-3.3", "ess-4.1", "cim"]


def convert(source, to, **options):
    with warnings.catch_warnings(action="ignore", category=esmp.EsmpWarning):
        data = esmp.convert(source, to, **options)
    oracle.assert_valid(data) if oracle.REFERENCE else esmp.read(data, strict=True)
    return data


@pytest.mark.parametrize("target", DIALECTS)
@pytest.mark.parametrize("source", DIALECTS)
def test_a_100_step_day_converts_between_any_two_dialects(source, target):
    original = schedule(source, FULL, interval=AUTUMN)
    there = convert(original, target)
    assert Xml.of(there).series["S1"].quantities == list(map(Decimal, POINTS))
    if "ess-2.3" not in (source, target) or source == target or "cim" in target:
        assert esmp.read(there) == esmp.read(schedule(target, FULL, interval=AUTUMN))


@pytest.mark.parametrize("target", TARGETS)
@pytest.mark.parametrize("source", ["ess-2.3", "cim-5.2"])
def test_replies_convert(source, target):
    files = [schedule(source, series(), production(points=-1)), schedule(source, series(points=7), sender=BIRCH)]
    outcome = esmp.confirm(files, impose=schedule(source, production("SET", 2), sender=GRID, role="A04"))
    receipt, anomalies, confirmation = (Xml.of(convert(r.xml, target)) for r in outcome.replies if r.party == ALDER)
    assert (receipt.codes, receipt.rejected["P1"].errors) == (["A03"], [(DAY, "A46")])
    assert {sender: one.quantities for sender, one in anomalies.anomalies} == {ALDER: [10] * 24, BIRCH: [7] * 24}
    assert (confirmation.confirmed["S1"].points[0].codes, confirmation.imposed["SET"].codes) == (["A44"], ["A26"])


def test_it_says_what_the_target_cannot_hold():
    blocks = series(
        periods=[period([(1, 1)], "PT60M", hours(0, 2)), period([(1, 2)], "PT30M", hours(3, 4))], curve="A03"
    )
    data = schedule("cim-5.2", blocks, matching=DAY, subject=ALDER)
    data = swap(data, "</quantity>", "</quantity><Reason><code>A95</code></Reason>")
    with pytest.warns(esmp.EsmpWarning) as warned:
        one = Xml.of(esmp.convert(data, "ess-2.3")).series["S1"]
    assert (one.resolutions, one.quantities) == (["PT30M"], [1, 1, 1, 1, 0, 0, 2, 2])
    said = " ".join(str(warning.message) for warning in warned)
    assert all(loss in said for loss in ("domain", "matching period", "one period", "reasons of a point"))


def test_cim_keeps_one_reason_for_a_series():
    data = swap(schedule("ess-2.3"), "</Period>", "</Period>" + '<Reason><ReasonCode v="A95"/></Reason>' * 2)
    with pytest.warns(esmp.EsmpWarning, match="only the first"):
        assert Xml.of(esmp.convert(data, "cim")).series["S1"].codes == ["A95"]


MIXED = [period([1], interval=hours(0, 1)), period([1, 1], "PT30M", hours(1, 2))]


@pytest.mark.parametrize(
    ("data", "to", "cause"),
    [
        (schedule(id="x" * 36), "ess-3.3", "35 characters"),
        (schedule("cim-5.2", series(agreement="x" * 36)), "cim-5.1", "35 characters"),
        (schedule("cim-5.2", series(line="L")), "cim-5.0", "line"),
        (schedule(subject=BIRCH), "ess-2.3", "subject"),
        (schedule("cim-5.2", series(curve="A02")), "ess-3.3", "not made of blocks"),
        (schedule("cim-5.2", series(periods=MIXED, unit="MWH")), "ess-3.3", "energy"),
        (schedule("cim-5.2", series(periods=[*MIXED, MIXED[0]])), "ess-3.3", "overlaps"),
        (schedule("cim-5.2", series(points=[(2, 1)], curve="A03")), "ess-3.3", "position 1 is missing"),
        (schedule("cim-5.2", series(points=[1] * 25)), "csv", "past the period"),
        (schedule("cim-5.2", series(resolution="PT7M")), "csv", "does not divide"),
        (schedule("ess-2.3", export()), "cim", "domain"),
        (schedule("ess-2.3", empty=True), "cim", "domain"),
        (schedule(), "cim-5.9", "cim-5.2"),
        (status_request("cim"), "ess-2.3", "json"),
        (status_request("cim"), "csv", "no series"),
    ],
)
def test_it_refuses_to_change_a_quantity_or_an_identity(data, to, cause):
    with pytest.raises(esmp.EsmpError, match=cause):
        convert(data, to)


def test_it_invents_nothing_that_the_target_demands():
    reply = esmp.acknowledge(schedule(id=None)).reply.xml
    with pytest.raises(esmp.DocumentError, match="needs ReceivingMessageIdentification"):
        esmp.convert(reply, "ess-2.3")


@pytest.mark.parametrize(
    ("data", "domain"),
    [
        (schedule("ess-3.3", domain=ABROAD), ABROAD),
        (schedule("ess-2.3", export(), production()), HOME),
        (schedule("ess-2.3", export()), "GIVEN"),
    ],
)
def test_the_domain_comes_from_the_source_then_the_series_then_the_option(data, domain):
    assert Xml.of(convert(data, "cim", domain="GIVEN")).field("domain") == domain


def test_json_keeps_quantities_exact():
    document = json.loads(esmp.convert(schedule("cim-5.2", series(points="0.10")), "JSON"))
    assert document["TimeSeries"][0]["Period"][0]["Point"][0]["quantity"] == "0.10"


def test_pandas_takes_rows_as_they_are(family):
    frame = pandas.DataFrame(esmp.rows(schedule(family, series(points="0.1"), production())))
    assert list(frame.columns) == ["series", "start", "end", "quantity"]
    assert frame.groupby("series").quantity.sum().to_dict() == {"S1": Decimal("2.4"), "P1": 240}
    assert frame.start[0] == datetime(2026, 1, 14, 23, tzinfo=UTC)


def test_rows_of_an_anomaly_report_keep_both_sides_apart(family):
    report = esmp.confirm([schedule(family), schedule(family, series(points=7), sender=BIRCH)]).anomaly_reports[0]
    assert {(row.series, row.quantity) for row in esmp.rows(report)} == {(f"{ALDER}/S1", 10), (f"{BIRCH}/S1", 7)}


def test_a_faulty_binding_loses_no_quantity_on_the_way():
    document = esmp.read(schedule())
    document.mrid = "x" * 70
    assert len(esmp.rows(document)) == 24
    document.time_series[0].period[0].point.append((25, Decimal(1)))
    with pytest.raises(esmp.DocumentError, match="give a"):
        esmp.rows(document)
