"""A reply counts only for the document that it answers, and a mismatch always says what it is about."""

import json
import re
from itertools import permutations

import pytest
from lxml import html

import esmp
from tests.kit import ABROAD, ALDER, BIRCH, GRID, HOME, Xml, production, run, schedule, series, swap
from tests.trader.desk import build, deal, later, replies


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


def handmade_acknowledgement(received, verdict, created="2026-01-14T13:01:00Z"):
    """An acknowledgement as another operator writes it. `received` has the elements that name the document."""
    parties = "".join(
        f'<{side}_MarketParticipant.mRID codingScheme="A01">{code}</{side}_MarketParticipant.mRID>'
        f"<{side}_MarketParticipant.marketRole.type>{role}</{side}_MarketParticipant.marketRole.type>"
        for side, code, role in (("sender", GRID, "A04"), ("receiver", ALDER, "A08"))
    )
    names = "".join("<{0}>{1}</{0}>".format(f"received_MarketDocument.{name}", text) for name, text in received.items())
    return (
        '<Acknowledgement_MarketDocument xmlns="urn:iec62325.351:tc57wg16:451-1:acknowledgementdocument:8:1">'
        f"<mRID>REPLY</mRID><createdDateTime>{created}</createdDateTime>{parties}{names}{verdict}"
        "</Acknowledgement_MarketDocument>"
    ).encode()


def reasons(*codes):
    return "".join(f"<Reason><code>{code}</code></Reason>" for code in codes)


@pytest.mark.parametrize("day", [None, "2026-01-15"])
@pytest.mark.parametrize("title", [f"20260115_TPS_{ALDER}_{GRID}_002.xml", "second.xml", "C:\\in\\second.xml"])
@pytest.mark.parametrize(("codes", "state"), [(["A02", "A94"], "refused"), (["A01"], "accepted")])
def test_an_acknowledgement_may_name_only_the_file(file, day, title, codes, state):
    first = build([deal()])
    files = [first, acknowledgement_of(first), file("second.xml", build([deal(quantity=9)], previous=first).xml)]
    (entry,) = esmp.status([*files, handmade_acknowledgement({"title": title}, reasons(*codes))], day=day)
    assert (entry.state, entry.sent_version, entry.reasons) == (state, 2, codes)


@pytest.mark.parametrize(
    ("title", "created"),
    [(f"20260114_TPS_{ALDER}_{GRID}_001.xml", "2026-01-14T13:01:00Z"), ("today.xml", "2026-01-13T13:01:00Z")],
    ids=["another day's name", "yesterday's file of that name"],
)
def test_an_acknowledgement_of_another_file_does_not_count(file, title, created):
    files = [
        file("today.xml", build([deal()]).xml),
        handmade_acknowledgement({"title": title}, reasons("A01"), created),
    ]
    assert [entry.state for entry in esmp.status(files, day="2026-01-15")] == ["unanswered"]


def test_an_hour_that_is_refused_in_all_series_is_named_and_stays_as_it_was(file):
    first = build([deal()])
    second = build([deal(quantity=12)], previous=first)
    hour = "<timeInterval><start>2026-01-15T07:00Z</start><end>2026-01-15T08:00Z</end></timeInterval>"
    verdict = f"{reasons('A03')}<InError_Period>{hour}{reasons('A57')}</InError_Period>"
    refusal = handmade_acknowledgement({"mRID": Xml.of(first.xml).field("id"), "revisionNumber": 2}, verdict)
    documents = [first.xml, acknowledgement_of(first), second.xml, refusal]
    files = [file(f"{number}.xml", data) for number, data in enumerate(documents)]
    assert (
        "A57 Deadline limit exceeded/Gate not open: (2026-01-15 08:00 CET to 09:00 CET)" in run("status", *files).stdout
    )
    (entry,) = json.loads(run("status", *files, "--json").stdout)
    assert (entry["state"], entry["reasons"][1]["text"]) == ("refused", "(2026-01-15 08:00 CET to 09:00 CET)")
    assert [(row["start"], row["sent"]) for row in entry["differences"]] == [("2026-01-15T07:00Z", "12")]
    assert not build([deal(end="09:00"), deal(start="09:00", quantity=12)], previous=files).changed


def test_the_refused_time_of_a_series_is_named(family, profile):
    own = build([deal(quantity="1.55")], family)
    (entry,) = esmp.status([own, esmp.acknowledge(own, profile=profile(decimals=1)).reply])
    assert entry.reasons[-1].text == "Round the quantities to 1 decimals. (2026-01-15 08:00 CET to 10:00 CET)"


@pytest.mark.parametrize("keeps_the_half", [False, True])
@pytest.mark.parametrize("minutes", [0, 1])
def test_an_acceptance_outranks_the_refusal_of_an_unreadable_copy(family, keeps_the_half, minutes):
    whole = build([deal()], family).xml
    half = whole[: len(whole) // 2]
    answers = [
        esmp.acknowledge(whole, clock=later(0)).reply.xml,
        esmp.acknowledge(half, clock=later(minutes)).reply.xml,
    ]
    assert Xml.of(answers[1]).codes == ["A02", "A94"]
    for files in permutations([whole, *answers, *[half] * keeps_the_half]):
        assert [(entry.state, entry.accepted_version) for entry in esmp.status(files)] == [("accepted", 1)]
