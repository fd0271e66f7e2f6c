"""`make_anomaly_report`, from a caller's own findings."""

import io

import pytest

import esmp
from esmp import Finding
from tests import oracle
from tests.kit import ALDER, BIRCH, CEDAR, DIALECTS, GRID, Xml, production, schedule, series

DIFFERS = Finding("A09", "They differ.", "S1")


def made(*arguments, **options):
    data = esmp.write(esmp.make_anomaly_report(*arguments, **options))
    if oracle.REFERENCE:
        oracle.assert_valid(data)
    return Xml.of(data)


def listed(report):
    return [(sender, one.field("id"), one.codes, one.quantities[0]) for sender, one in report.anomalies]


@pytest.mark.parametrize("dialect", DIALECTS)
def test_a_mismatch_lists_both_sides_as_they_were_sent(dialect, family):
    own, theirs = schedule(dialect, production(), series()), schedule(family, series(points=8), sender=BIRCH)
    report = made(own, [(own, DIFFERS), (esmp.read(theirs), DIFFERS)])
    assert listed(report) == [(ALDER, "S1", ["A09"], 10), (BIRCH, "S1", ["A09"], 8)]
    assert (report.field("sender"), report.field("receiver")) == (GRID, ALDER)
    assert report.anomalies[0][1].text == "They differ."


def test_the_first_argument_gives_only_the_header():
    report = made(schedule("cim-5.2", series(points=[1]), sender=CEDAR), [(schedule(), DIFFERS)])
    assert (report.field("receiver"), listed(report)) == (CEDAR, [(ALDER, "S1", ["A09"], 10)])


def test_findings_on_one_series_share_its_entry():
    stream = io.BytesIO(schedule())
    report = made(stream, [(stream, DIFFERS), (schedule(), Finding("A27", "No right.", "S1"))])
    assert listed(report) == [(ALDER, "S1", ["A09", "A27"], 10)]


def test_only_a_refused_series_may_be_faulty():
    faulty = schedule("cim-5.2", series(points=[4]))
    assert listed(made(faulty, [(faulty, Finding("A20", "Refused.", "S1"))])) == [(ALDER, "S1", ["A20"], 4)]
    with pytest.raises(esmp.EsmpError, match="series S1: position 2 is missing"):
        made(faulty, [(faulty, DIFFERS)])


@pytest.mark.parametrize(
    ("anomaly", "message"),
    [
        (DIFFERS, "takes pairs of a schedule and a finding"),
        ((schedule(), Finding("A09", "")), "a finding that names a series"),
        ((schedule(), Finding("A09", "", "S9")), "no series 'S9'"),
        ((schedule(), Finding("Q99", "", "S1")), "series S1: the reason 'Q99' is not in the code list"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_mistake(family, anomaly, message):
    with pytest.raises(esmp.EsmpError, match=message):
        esmp.make_anomaly_report(schedule(family), [anomaly])
