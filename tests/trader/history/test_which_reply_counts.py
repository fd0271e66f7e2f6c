"""A reply counts only for the document that it answers, and a mismatch always says what it is about."""

import re

import pytest
from lxml import html

import esmp
from tests.kit import ABROAD, ALDER, BIRCH, HOME, production, run, schedule, series, swap
from tests.trader.desk import build, deal, replies


def acknowledgement_of(document):
    return esmp.acknowledge(document).reply.xml


def test_an_acknowledgement_of_another_type_of_document_does_not_count():
    own = schedule("cim-5.2")
    of_a_bid = swap(acknowledgement_of(own), "received_MarketDocument.type>A01", "received_MarketDocument.type>A37")
    assert [entry.state for entry in esmp.status([own, of_a_bid])] == ["unanswered"]
    refusal_of_a_bid = swap(of_a_bid, "<code>A01", "<code>A02")
    assert [entry.state for entry in esmp.status([own, acknowledgement_of(own), refusal_of_a_bid])] == ["accepted"]


@pytest.mark.parametrize("field", [{"version": 2}, {"process": "A18"}, {"created": "2026-01-13T11:00:00Z"}])
def test_an_acknowledgement_with_another_contradicting_field_does_not_count(field):
    own = schedule("cim-5.2", version=3)
    entries = esmp.status([own, acknowledgement_of(schedule("cim-5.2", **{"version": 3} | field))])
    assert (entries[0].state, entries[0].sent_version) == ("unanswered", 3)


def test_a_confirmation_for_another_domain_does_not_count():
    own = schedule("cim-5.2", production())
    elsewhere = swap(replies(own)["confirmation"], f"{HOME}</domain.mRID>", f"{ABROAD}</domain.mRID>")
    assert sorted(entry.state for entry in esmp.status([own, elsewhere])) == ["confirmed", "unanswered"]


@pytest.mark.filterwarnings("ignore::esmp.EsmpWarning")
def test_a_refusal_with_a_nil_date_counts():
    own = schedule("cim-5.2", series(points=-1))
    name = b"received_MarketDocument.createdDateTime"
    nil = b"<" + name + b' xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:nil="true"/>'
    refusal, replaced = re.subn(b"<%s>.*</%s>" % (name, name), nil, acknowledgement_of(own))
    assert (replaced, [entry.state for entry in esmp.status([own, refusal])]) == (1, ["refused"])


@pytest.mark.parametrize(("at_hand", "confirmed"), [("anomaly_report confirmation", 10), ("anomaly_report", None)])
def test_a_lone_report_that_is_confirmed_names_its_series_and_counterpart(at_hand, confirmed, family):
    own = build([deal()], family)
    told = replies(own, profile="nordic")
    (entry,) = esmp.status([own, *(told[kind] for kind in at_hand.split())], profile="nordic")
    rows = [(*row[:2], *row[4:]) for row in entry.differences]
    assert (entry.state, rows) == ("mismatched", [(f"SELL-{BIRCH}", BIRCH, 10, None, confirmed)] * 2)


def test_a_mismatch_of_units_names_its_series_and_counterpart():
    own, other = schedule("cim-5.2"), schedule("cim-5.2", series(unit="MWH"), sender=BIRCH)
    (entry,) = esmp.status([own, replies(own, other)["anomaly_report"]])
    assert (entry.state, {row[:2] for row in entry.differences}) == ("mismatched", {("S1", BIRCH)})


def test_the_net_position_divides_an_hour_of_energy_among_its_quarters(tmp_path):
    bought = series("S2", [1] * 96, resolution="PT15M", unit="MWH", buyer=ALDER, seller=BIRCH)
    own = schedule("cim-5.2", production(unit="MWH"), bought)
    (tmp_path / "schedule.xml").write_bytes(own)
    (tmp_path / "ack.xml").write_bytes(acknowledgement_of(own))
    run("status", tmp_path / "schedule.xml", tmp_path / "ack.xml", "--report", tmp_path / "page.html")
    rows = html.parse(tmp_path / "page.html").xpath("//details[@class='more']//tr[td]")
    assert [row[1].text.strip() for row in rows] == ["3.5"] * 96
