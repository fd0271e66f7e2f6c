"""What lies in an inbox beside whole schedules, and what a poll of it reports."""

import pickle
from datetime import timedelta

import pytest

import esmp
from tests.kit import ALDER, BIRCH, CEDAR, NOW, Xml, hours, run, schedule, series
from tests.operator.day import Day, right, rights


@pytest.mark.parametrize("is_link", [False, True])
def test_the_ledger_is_left_out_of_the_folder_in_which_it_lies(tmp_path, file, is_link):
    inbox = file("in/alder.xml", schedule()).parent
    ledger = (tmp_path if is_link else inbox) / "day.db"
    esmp.confirm(inbox, ledger=ledger)
    if is_link:
        (inbox / "link").symlink_to(ledger)
    assert esmp.confirm(inbox, ledger=ledger).errors == ()
    assert esmp.Operator(ledger=ledger).confirm(sources=inbox, changes_only=True).errors == ()
    assert [entry.name for entry in esmp.Ledger(ledger).entries()] == [str(inbox / "alder.xml")]


def test_the_ledger_is_left_out_of_a_folder_of_rights(file):
    folder = file("rights/one.xml", rights("cim-7.0", right(10))).parent
    for _ in range(2):
        assert esmp.confirm(schedule(), ledger=folder / "day.db", rights=folder).errors == ()


@pytest.mark.parametrize("ending", [".part", ".tmp", ".filepart", ".TMP"])
def test_a_file_that_is_still_being_written_is_passed_over(file, ending):
    inbox = file("in/alder.xml", schedule()).parent
    file(f"in/birch.xml{ending}", schedule(sender=BIRCH)[:900])
    outcome = esmp.confirm(inbox)
    assert ([receipt.reply.party for receipt in outcome.receipts], outcome.errors) == ([ALDER], ())


@pytest.mark.parametrize("length", [50, 900])
def test_a_cut_off_beside_half_a_file_says_how_to_reopen(tmp_path, file, ledger, length):
    file("in/alder.xml", schedule())
    file("in/birch.xml", schedule(sender=BIRCH)[:length])
    command = ["confirm", tmp_path / "in", "--ledger", ledger, "--out", tmp_path / "out"]
    assert "--reopen" not in run(*command).stderr
    assert "--reopen" in run(*command, "--final").stderr
    file("in/birch.xml", schedule(sender=BIRCH))
    assert "--reopen" in run(*command, "--changes-only").stderr
    assert run(*command, "--reopen", "--day", "2026-01-15", "--final").exit_code == 0
    assert {(row["confirmed"], row["final"]) for row in esmp.positions(ledger=ledger)} == {(10, True)}


def test_a_file_that_came_before_its_gate_opened_is_judged_anew(family, ledger, profile):
    day = Day(family, ledger, profile(gates=[{"opens": {"day": -1, "time": "15:00"}}]))
    early = schedule(family)
    (refusal,) = day.operator.receive(early)
    assert Xml.of(refusal.xml).codes == ["A02", "A57"]
    day.now = NOW + timedelta(minutes=30)
    assert day.operator.receive(early) == (refusal,)
    day.now = NOW + timedelta(hours=2)
    assert day.operator.confirm(sources=early, changes_only=True).receipts == ()
    (acceptance,) = day.operator.receive(early)
    assert Xml.of(acceptance.xml).codes == ["A01"]
    assert day.operator.receive(early) == (acceptance,)


class TestTheReportOfAPoll:
    def test_shows_the_market_and_its_parties_if_nothing_is_new(self, day):
        day.trade(50, 40)
        day.confirm()
        outcome = day.operator.confirm(changes_only=True)
        for page in (outcome.report(), pickle.loads(pickle.dumps(outcome)).report()):
            assert ("Mismatches: 1" in page, "Parties: 2" in page) == (True, True)

    @pytest.mark.parametrize("is_polled_again", [False, True])
    def test_does_not_show_what_came_later(self, day, is_polled_again):
        day.trade(50, 50)
        day.confirm()
        outcome = day.operator.confirm(changes_only=True)
        day.send(CEDAR, series(seller=CEDAR))
        if is_polled_again:
            day.confirm(changes_only=True)
        page = outcome.report()
        assert ("changed since this run" in page, CEDAR in page) == (True, False)


def test_a_day_of_another_time_zone_is_the_day_in_which_most_of_it_lies(ledger):
    days = {"2026-01-15": hours(-1, 23), "2026-01-16": hours(23, 47)}
    operator = esmp.Operator(ledger=ledger)
    operator.confirm(sources=[schedule(interval=interval) for interval in days.values()])
    (_, confirmation) = operator.confirm("2026-01-15", stage="final").replies
    assert (Xml.of(confirmation.xml).get("schedule_Period.timeInterval"), confirmation.file_name[:8]) == (
        days["2026-01-15"],
        "20260115",
    )
    assert [(str(entry.day), entry.state == "final") for entry in esmp.status(ledger=ledger)] == [
        ("2026-01-15", True),
        ("2026-01-16", False),
    ]
    assert [{reply.file_name[:8] for reply in esmp.Ledger(ledger).replies(day)} for day in days] == [
        {"20260115"},
        {"20260116"},
    ]
