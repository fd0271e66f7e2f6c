import gzip
import io
import zipfile

import pytest

import esmp
from tests import kit
from tests.kit import ALDER, BIRCH, CEDAR, DIALECTS, GRID, HOME, NEIGHBOUR, Xml, schedule, series, swap
from tests.trader.desk import build, day_with, deal, flows, later, versions

TO_BIRCH, TO_CEDAR = f"SELL-{BIRCH}", f"SELL-{CEDAR}"


def sales(birch, cedar):
    return [deal(quantity=birch), deal(counterpart=CEDAR, quantity=cedar)]


@pytest.fixture
def send(tmp_path):
    """Saves a draft and its acknowledgement in `mail`, and gives the operator's verdict."""

    def send(draft, **options):
        receipt = esmp.acknowledge(draft.save(tmp_path / "mail"), ledger=tmp_path / "day.db", clock=later(0), **options)
        receipt.reply.save(tmp_path / "mail")
        return receipt.code

    (tmp_path / "mail").mkdir()
    return send


@pytest.fixture
def mail(tmp_path, send):
    return tmp_path / "mail"


def test_a_draft_serves_as_previous():
    second = esmp.build(sales(10, 6), previous=build(sales(10, 5), "ess-2.3"))
    assert versions(second) == (2, {TO_BIRCH: 1, TO_CEDAR: 2})
    assert Xml.of(second.xml).name == "ScheduleMessage"
    assert versions(build(sales(1, 6), previous=second, version=9)) == (9, {TO_BIRCH: 9, TO_CEDAR: 2})
    assert [finding.code for finding in build(sales(10, 6), previous=second, version=2).findings] == ["A51"]
    with pytest.raises(esmp.DocumentError, match="another sender"):
        build(sales(1, 1), previous=second, receiver=NEIGHBOUR)


def test_a_direction_that_is_netted_away_is_zeros_and_only_a_forgotten_trade_warns():
    first = build(sales(10, 5))
    turned = build([*sales(10, 5), deal("buy", quantity=11)], previous=first)
    assert flows(turned)[ALDER, BIRCH] == [0] * 24
    assert flows(turned)[BIRCH, ALDER] == day_with(h8_10=1)
    with pytest.warns(esmp.EsmpWarning, match=f"{TO_CEDAR} is no longer"):
        assert flows(build([deal()], previous=first))[ALDER, CEDAR] == [0] * 24


def test_deals_continue_a_schedule_from_another_program():
    first = schedule("cim-5.2", series("MINE", aggregation="A03"), kit.production("PLANT", out_area=HOME))
    second = build([deal(), deal("produce", None, "00:00", "24:00")], previous=first)
    assert versions(second) == (2, {"MINE": 2, "PLANT": 1})
    assert kit.ack(second.xml, previous=first).codes == ["A01"]


@pytest.mark.parametrize("dialect", DIALECTS)
def test_after_a_refusal_the_version_is_above_all_and_changes_count_from_the_accepted(dialect, send, mail, profile):
    assert send(build(sales(10, 5), dialect, previous=mail)) == "A01"
    assert send(build(sales(11, 5.55), previous=mail), profile=profile(decimals=1, partial=False)) == "A02"
    third = build(sales(11, 5), previous=mail)
    assert versions(third) == (3, {TO_BIRCH: 3, TO_CEDAR: 1})
    assert send(third) == "A01"


def test_a_refused_series_counts_from_its_last_accepted_version(send, mail, profile):
    send(build(sales(10, 5)))
    assert send(build(sales(11, 5.55), previous=mail), profile=profile(decimals=1)) == "A03"
    assert versions(build(sales(11, 5), previous=mail)) == (3, {TO_BIRCH: 2, TO_CEDAR: 1})
    assert versions(build(sales(11, 5.55), previous=mail)) == (3, {TO_BIRCH: 2, TO_CEDAR: 3})


def test_a_series_with_zeroed_intervals_counts_from_the_zeros(send, mail, profile):
    assert send(build(sales(10, 5.55)), profile=profile(decimals=1, interval_errors="zero")) == "A03"
    assert versions(build(sales(10, 5.55), previous=mail)) == (2, {TO_BIRCH: 1, TO_CEDAR: 2})


@pytest.mark.parametrize("arrived", [True, False])
def test_the_version_after_an_unanswered_one_holds_whether_that_arrived_or_not(arrived, send, mail, tmp_path):
    send(build(sales(10, 5)))
    second = build(sales(11, 6), previous=mail).save(mail)
    if arrived:
        esmp.acknowledge(second, ledger=tmp_path / "day.db")
    third = build(sales(10, 6), previous=mail)
    assert versions(third)[0] == 3
    assert send(third) == "A01"


@pytest.mark.parametrize("dialect", ["ess-2.3", "cim"])
def test_one_version_sent_twice_counts_as_it_was_accepted(dialect, send, mail, profile):
    strict = profile(decimals=1, partial=False)
    assert [send(build(sales(10, q), dialect), profile=strict) for q in (5.55, 5, 7)] == ["A02", "A01", "A02"]
    assert versions(build(sales(10, 5), previous=mail)) == (2, {TO_BIRCH: 1, TO_CEDAR: 1})


def test_a_folder_may_hold_anything(send, mail):
    first = build(sales(10, 5))
    send(first)
    for other in ({"day": "2026-01-16"}, {"receiver": NEIGHBOUR}, {"sender": kit.ELM}):
        send(build(sales(1, 1), version=40, **other))
    second = build(sales(10, 6), previous=first)
    (mail / "second.gz").write_bytes(gzip.compress(second.xml))
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        archive.writestr("copy.xml", first.xml)
        archive.writestr("broken.xml", build(sales(1, 1), previous=second).xml[:-200])
    (mail / "old.zip").write_bytes(packed.getvalue())
    (mail / "notes.txt").write_text("Ring the operator")
    with pytest.warns(esmp.EsmpWarning, match="notes.txt"):
        assert versions(build(sales(10, 6), previous=mail)) == (4, {TO_BIRCH: 1, TO_CEDAR: 2})


def test_an_accepted_version_that_is_missing_makes_every_series_new(send, mail):
    send(build(sales(10, 5)))
    second = build(sales(11, 5), previous=mail)
    send(second)
    (mail / second.file_name).unlink()
    with pytest.warns(esmp.EsmpWarning, match="version 2 was accepted and is not at hand"):
        third = build(sales(10, 5), previous=mail)
    assert versions(third) == (3, {TO_BIRCH: 3, TO_CEDAR: 3})
    assert send(third) == "A01"


def sheet(**rows):
    rows = {"Day": "2026-01-15", "Sender": ALDER, "Receiver": GRID, "InArea": HOME, "InParty": ALDER} | rows
    lines = [f"{label},{value}" for label, value in rows.items() if value] + [f"{n},1.25" for n in range(1, 25)]
    return "\n".join(lines).encode()


def test_a_sheet_follows_a_folder_and_takes_the_arguments(send, mail):
    send(esmp.build(sheet(MessageIdentification="MINE")))
    second = build(sheet(Day=None, Sender=None), previous=[mail], round=1)
    assert (Xml.of(second.xml).field("id"), versions(second)) == ("MINE", (2, {"TS001": 2}))
    assert str(flows(second)[None, ALDER][0]) == "1.3"
    assert versions(build(sheet(), version=5)) == (5, {"TS001": 5})
    for other in ({"day": "2026-01-16"}, {"sender": BIRCH}):
        with pytest.raises(esmp.DocumentError, match="which was given too"):
            build(sheet(), **other)


def test_versions_rise_across_process_types_only_if_they_are_one_schedule(send, mail, profile):
    send(esmp.build(sheet()))
    intraday = sheet(ProcessType="A18")
    assert versions(esmp.build(intraday, previous=mail))[0] == 1
    assert versions(esmp.build(intraday, previous=mail, profile=profile(same_schedule=["A01", "A18"])))[0] == 2


def test_an_acknowledgement_counts_only_for_its_own_operator(mail):
    first = build(sales(10, 5))
    refusal = swap(swap(esmp.acknowledge(first.xml).reply.xml, GRID, NEIGHBOUR), "<code>A01", "<code>A02")
    assert versions(build(sales(10, 5), previous=[first, refusal])) == (2, {TO_BIRCH: 1, TO_CEDAR: 1})


def test_the_area_comes_from_the_previous_version_only_where_that_leaves_no_doubt():
    export, with_oneself = [deal(area=kit.ABROAD)], [deal(counterpart=ALDER, area=kit.ABROAD)]
    for deals, dialect in ((export, "ess-2.3"), (with_oneself, "cim")):
        assert list(versions(esmp.build(deals, previous=build(deals, dialect)))[1].values()) == [1]
    with pytest.raises(esmp.DocumentError, match="--area"):
        esmp.build(with_oneself, previous=build(with_oneself, "ess-2.3"))
