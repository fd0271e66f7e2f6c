"""Ledgers of earlier releases open whole and run on. old_ledgers.py says what they hold."""

import sqlite3
from contextlib import closing

import pytest

import esmp
from tests.kit import ALDER, BIRCH, NOW, Replies, Xml, hours, schedule, series
from tests.operator.day import right, rights
from tests.operator.ledger.old_ledgers import QUANTITIES, confirmed_by_day, restore

pytestmark = pytest.mark.filterwarnings("ignore:.*closed")


@pytest.fixture(params=QUANTITIES)
def release(request):
    return request.param


@pytest.fixture
def old(release, ledger):
    return restore(release, ledger)


def everything_in(ledger):
    stored = esmp.Ledger(ledger)
    return list(stored.entries()), stored.replies(), esmp.status(ledger=ledger), esmp.positions(ledger=ledger)


def format_of(ledger):
    with closing(sqlite3.connect(ledger)) as database:
        return database.execute("PRAGMA user_version").fetchone()[0]


def send(ledger, day, party, points, version):
    """Sends the next version of a party's schedule, and gives the acknowledgement's code."""
    first_hour = 24 * (day - 15)
    header = {"sender": party, "id": f"{party[3]}{day - 15}", "interval": hours(first_hour, first_hour + 2)}
    trade = series("S" if party == ALDER else "B", points, version=version)
    return esmp.acknowledge(schedule("ess-2.3", trade, version=version, **header), ledger=ledger, received_at=NOW).code


def settled(ledger, day, stage="intermediate"):
    return confirmed_by_day(esmp.Operator(ledger=ledger).confirm(f"2026-01-{day}", stage=stage).replies)[day]


def test_reading_shows_all_and_changes_nothing(old, release):
    before = old.read_bytes()
    entries, replies, _, _ = everything_in(old)
    assert len(entries) == {"0.1.0": 4, "0.2.0": 20, "0.3.0": 19}[release]
    assert [entry.replies for entry in entries] == [(one.xml,) for one in replies if one.kind == "acknowledgement"]
    assert [entry.state for entry in esmp.status(ledger=old, day="2026-01-16")] == ["final", "final"]
    assert confirmed_by_day(esmp.Ledger(old).replies("2026-01-16")) == {16: [50, 40]}
    assert (old.read_bytes(), list(old.parent.iterdir())) == (before, [old])


def test_positions_are_what_the_earlier_release_told(old, release):
    final_hours = {16: [True, True], 20: [True, False]}
    if release == "0.3.0":
        final_hours |= {18: [True, False], 19: [True, False]}
    for day, quantities in QUANTITIES[release].items():
        rows = esmp.positions(ledger=old, day=f"2026-01-{day}")
        if (release, day) == ("0.1.0", 15):
            quantities = [None, None]
        assert [row["confirmed"] for row in rows] == quantities * 2
        assert [row["final"] for row in rows] == final_hours.get(day, [False, False]) * 2


def test_the_upgrade_keeps_everything(old):
    before = everything_in(old)
    first = before[0][0]
    assert esmp.acknowledge(first.content, ledger=old).reply.xml == first.replies[0]
    assert (format_of(old), everything_in(old)) == (4, before)


@pytest.mark.parametrize("stage", ["intermediate", "firm", "final"])
def test_the_upgrade_moves_no_value(old, release, stage):
    outcome = esmp.Operator(ledger=old).confirm(stage=stage)
    assert (outcome.errors, confirmed_by_day(outcome.replies)) == ((), QUANTITIES[release])


def test_the_upgrade_makes_no_poll_send_anything(old):
    inbox = [entry.content for entry in esmp.Ledger(old).entries()]
    operator = esmp.Operator(ledger=old)
    assert operator.confirm(sources=inbox, received_at=NOW, changes_only=True).replies == ()
    assert operator.confirm(changes_only=True).replies == ()


def test_an_open_day_runs_on(old):
    assert send(old, 15, BIRCH, [50, 45], version=1) == "A02"
    assert send(old, 15, BIRCH, [50, 45], version=2) == "A01"
    assert confirmed_by_day(esmp.Operator(ledger=old).confirm(changes_only=True).replies) == {15: [50, 45]}
    assert settled(old, 15, "final") == [50, 45]


def test_a_closed_day_stays_closed_until_it_is_reopened(old):
    operator, final_replies = esmp.Operator(ledger=old), esmp.Ledger(old).replies("2026-01-16")[2:]
    assert list(operator.confirm("2026-01-16").replies) == final_replies
    assert send(old, 16, BIRCH, [50, 50], version=2) == "A02"
    operator.reopen("2026-01-16")
    assert send(old, 16, BIRCH, [10, 50], version=3) == "A01"
    replies = operator.confirm("2026-01-16", stage="final").replies
    assert confirmed_by_day(replies) == {16: [50, 50]}
    assert not {Xml.of(reply.xml).field("id") for reply in replies} & {
        Xml.of(reply.xml).field("id") for reply in final_replies
    }


@pytest.mark.parametrize("day", [17, 18, 19])
def test_a_firm_value_stands_until_both_sides_agree(ledger, day):
    restore("0.2.0", ledger)
    assert send(ledger, day, ALDER, [7, 50], version=9) == "A01"
    assert settled(ledger, day) == QUANTITIES["0.2.0"][day]
    assert send(ledger, day, BIRCH, [7, 50], version=9) == "A01"
    assert settled(ledger, day, "final") == [7, 50]


def test_a_partly_final_day_changes_only_after_its_cut_off(ledger):
    restore("0.2.0", ledger)
    assert send(ledger, 20, BIRCH, [50, 50], version=2) != "A01"
    assert send(ledger, 20, BIRCH, [40, 30], version=3) == "A01"
    assert settled(ledger, 20, "final") == [40, 30]


def test_a_day_that_was_left_in_the_middle_is_finished(ledger):
    operator = esmp.Operator(ledger=restore("0.3.0", ledger))
    assert send(ledger, 19, BIRCH, [10, 25], version=5) == "A02"
    assert send(ledger, 19, BIRCH, [50, 26], version=6) == "A01"
    told = Replies(operator.confirm(changes_only=True)).confirmation
    assert (list(told), told[BIRCH].confirmed["B"].quantities) == ([BIRCH], [50, 20])
    assert settled(ledger, 19, "final") == [50, 20]
    assert {row["final"] for row in esmp.positions(ledger=ledger, day="2026-01-19")} == {True}


def test_a_report_is_not_repeated_because_its_text_now_names_the_standing_value(ledger):
    operator = esmp.Operator(ledger=restore("0.3.0", ledger))
    operator.grant(rights("cim-7.0", right(1)))  # This makes the poll settle every market anew.
    assert operator.confirm(changes_only=True).replies == ()
    assert any(b"standing value" in reply.xml for reply in operator.confirm("2026-01-17").replies)


@pytest.mark.parametrize("is_migrated", [False, True])
def test_replies_that_are_named_after_the_start_of_their_day_are_found(ledger, is_migrated):
    restore("0.3.0", ledger, "named_by_start_in_format_3.sql")
    stored = esmp.Ledger(ledger).replies()
    if is_migrated:
        assert esmp.Operator(ledger=ledger).confirm("2026-01-15", changes_only=True).replies == ()
    for day, name in [(14, None), (15, "20260114"), (16, "20260115"), (17, None)]:
        expected = [reply for reply in stored if reply.file_name[:8] == name]
        assert (esmp.Ledger(ledger).replies(f"2026-01-{day}"), len(expected)) == (expected, 3 if name else 0)
    assert {row["sent"] for row in esmp.positions(ledger=ledger, day="2026-01-16")} == {16}
