"""A quantity depends on the documents and on the firm and final runs, never on how often somebody looked."""

import os
import sqlite3
from contextlib import closing
from datetime import timedelta
from pathlib import Path

import pytest

import esmp
from tests.kit import ABROAD, ALDER, BIRCH, CEDAR, NEIGHBOUR, NOW, Replies, Xml, hours, schedule, series
from tests.operator.day import Day, at, order, right, rights

pytestmark = pytest.mark.filterwarnings("ignore::esmp.EsmpWarning")


@pytest.fixture(params=[False, True], ids=["unseen", "seen"])
def look(request):
    """Makes an intermediate run, or does not."""
    return lambda day: day.confirm() if request.param else None


@pytest.fixture
def firm_day(day):
    day.trade(50, 50)
    day.confirm("firm")
    return day


def version(day, party, number, points, minute):
    """A version that was created so many minutes after NOW."""
    listed = series("S" if party == ALDER else "B", points, version=number)
    created = f"{NOW + timedelta(minutes=minute):%Y-%m-%dT%H:%M:%SZ}"
    return schedule(day.family, listed, sender=party, version=number, created=created)


def test_what_both_sides_agreed_on_stands_when_one_changes_again(firm_day, look):
    firm_day.trade(20, 20)
    look(firm_day)
    firm_day.trade(35, None)
    assert firm_day.settled("final") == [20] * 24


def test_an_order_that_is_lifted_leaves_nothing_behind(firm_day, look):
    firm_day.trade(None, 55)
    firm_day.operator.impose(order(firm_day.family, [200] * 24, 0, 24))
    look(firm_day)
    firm_day.operator.impose(order(firm_day.family, [], 0, 24, version=2))
    assert firm_day.settled("final") == [50] * 24


def test_an_order_that_a_firm_run_confirmed_stands_until_a_schedule_makes_the_sides_agree(firm_day, look):
    firm_day.operator.impose(order(firm_day.family, [200] * 24, 0, 24))
    firm_day.confirm("firm")
    firm_day.operator.impose(order(firm_day.family, [], 0, 24, version=2))
    look(firm_day)
    firm_day.trade([50] * 12 + [20] * 12, [50] * 12 + [20] * 12)
    firm_day.trade(35, None)
    assert firm_day.settled("final") == [200] * 12 + [20] * 12


def test_agreement_moves_only_the_time_in_which_the_sides_agree(firm_day, look):
    firm_day.trade(20, [20] * 6 + [30] * 18)
    look(firm_day)
    firm_day.trade([35] * 18 + [30] * 6, None)
    firm_day.trade(1, None)
    assert firm_day.settled("final") == [20] * 6 + [50] * 12 + [30] * 6


def test_an_order_in_force_does_not_hide_an_agreement(firm_day, look):
    firm_day.operator.impose(order(firm_day.family, [200] * 24, 0, 24))
    firm_day.trade(20, 20)
    look(firm_day)
    firm_day.trade(35, None)
    firm_day.operator.impose(order(firm_day.family, [], 0, 24, version=2))
    assert firm_day.settled("final") == [20] * 24


def test_a_right_that_was_lower_for_a_while_leaves_nothing_behind(day, look):
    def send(sender, points, **header):
        fields = {"type": "A03", "in_area": ABROAD, "buyer": ALDER, "contract": "A01", "agreement": "AG"}
        day.send(sender, series("X", points, **fields), **header)

    day.operator.grant(rights(day.family, right(100)))
    send(ALDER, 50)
    send(NEIGHBOUR, 50, role="A04")
    day.confirm("firm")
    day.operator.grant(rights(day.family, right(30), version=2))
    send(ALDER, 80)
    send(NEIGHBOUR, 80, role="A04")
    send(ALDER, 10)
    look(day)
    day.operator.grant(rights(day.family, right(100), version=3))
    assert day.confirm("final").confirmation[ALDER].confirmed["X"].quantities == [80] * 24


def test_a_policy_gets_the_same_standing_value_in_every_run(start, look):
    day = start(policy=lambda mismatch: mismatch.standing + 1)
    day.trade(50, 50)
    day.confirm("firm")
    day.trade(20, 30)
    look(day)
    assert day.settled("final") == [51] * 24


def test_agreement_does_not_reach_final_time(firm_day, look):
    firm_day.trade([20] * 24, None)
    firm_day.confirm("final", until=at(12))
    firm_day.trade(None, [50] * 12 + [20] * 12)
    look(firm_day)
    firm_day.trade([20] * 12 + [35] * 12, None)
    assert firm_day.settled("final") == [50] * 12 + [20] * 12


@pytest.mark.parametrize(("buyers_minute", "expected"), [(2, 20), (4, 50)])
def test_schedules_count_in_their_order_of_receipt_and_not_of_handing_in(firm_day, look, buyers_minute, expected):
    for party, number, points, minute in [(ALDER, 2, 20, 1), (ALDER, 3, 35, 3), (BIRCH, 2, 20, buyers_minute)]:
        firm_day.operator.receive(version(firm_day, party, number, points, minute), NOW + timedelta(minutes=minute))
        look(firm_day)
    assert firm_day.settled("final") == [expected] * 24


def test_an_agreement_that_never_held_in_the_order_of_receipt_does_not_stand(firm_day, look):
    for party, number, points, minute in [(ALDER, 2, 20, 1), (BIRCH, 2, 20, 3), (ALDER, 3, 35, 2)]:
        firm_day.operator.receive(version(firm_day, party, number, points, minute), NOW + timedelta(minutes=minute))
        look(firm_day)
    assert firm_day.settled("final") == [50] * 24


@pytest.mark.parametrize("minutes", [(1, 2, 3), (1, 1, 1)])
def test_a_batch_counts_as_its_files_would_one_by_one(firm_day, minutes):
    sent = [(ALDER, 2, 20), (BIRCH, 2, 20), (ALDER, 3, 35)]
    files = [version(firm_day, *each, minute) for each, minute in zip(sent, minutes, strict=True)]
    assert firm_day.settled("final", sources=files[::-1]) == [20] * 24


def test_each_piece_of_a_split_trade_keeps_what_was_agreed(day, look):
    def send(party, name, first, second):
        day.send(party, series(name, first, meter="M1"), series(f"{name}2", second, meter="M2"))

    send(ALDER, "S", 10, 20)
    send(BIRCH, "B", 10, 20)
    day.confirm("firm")
    send(ALDER, "S", 20, 10)
    send(BIRCH, "B", 20, 11)
    look(day)
    send(ALDER, "S", 1, 1)
    confirmed = day.confirm("final").confirmation[ALDER].confirmed
    assert (confirmed["S"].quantities, confirmed["S2"].quantities) == ([20] * 24, [20] * 24)


def test_a_mirrored_trade_keeps_what_was_agreed(day, look):
    def buy(points):
        day.send(BIRCH, series("B", -points, type="A08", buyer=ALDER, seller=BIRCH))

    day.send(ALDER, series("S", 50, type="A08"))
    buy(50)
    day.confirm("firm")
    day.send(ALDER, series("S", -20, type="A08"))
    buy(-20)
    look(day)
    buy(35)
    assert [one.quantities for one in day.both("final")] == [[-20] * 24, [20] * 24]


def test_what_an_agent_agreed_on_stands_when_the_party_takes_over(day, look):
    day.send(CEDAR, series("A", 50), subject=ALDER)
    day.trade(None, 50)
    day.confirm("firm")
    day.send(CEDAR, series("A", 20), subject=ALDER)
    day.trade(None, 20)
    look(day)
    day.trade(35, None)
    assert day.settled("final") == [20] * 24


def test_agreement_in_other_steps_of_energy_stands(day, look):
    day.send(ALDER, series("S", 50, unit="MWH"))
    day.send(BIRCH, series("B", 50, unit="MWH"))
    day.confirm("firm")
    day.send(ALDER, series("S", 20, unit="MWH"))
    day.send(BIRCH, series("B", [5000] * 96, resolution="PT15M", unit="KWH"))
    look(day)
    day.send(BIRCH, series("B", 35, unit="MWH"))
    assert day.settled("final") == [20] * 24


@pytest.mark.parametrize(("first_hour", "expected"), [(0, 20), (24, 200)])
def test_a_ledger_of_format_2_keeps_what_was_agreed_or_confirmed_last(ledger, first_hour, expected):
    """On both days 50 was firm, and both sides then sent 20. Only on the second did a firm run follow, and set 200."""
    with closing(sqlite3.connect(ledger)) as database:
        database.executescript((Path(__file__).parent / "ledger" / "agreed_in_format_2.sql").read_text())
    alone = schedule("cim-5.2", series("S", [35], version=3), version=3, interval=hours(first_hour, first_hour + 1))
    replies = Replies(esmp.confirm(alone, ledger=ledger, final=True))
    assert replies.confirmation[ALDER].confirmed["S"].quantities == [expected]


class TestACutOffForAPartOfTheDay:
    def test_leaves_the_later_standing_values(self, firm_day, look):
        firm_day.operator.impose(order(firm_day.family, [5] * 6, 18, 24))
        firm_day.confirm("final", until=at(12))
        firm_day.operator.impose(order(firm_day.family, [], 18, 24, version=2))
        look(firm_day)
        firm_day.trade([50] * 12 + [45] * 12, None)
        assert firm_day.settled("final") == [50] * 24

    def test_keeps_what_the_sides_agreed_on_for_the_later_time(self, firm_day, look):
        firm_day.trade(20, 20)
        firm_day.trade(35, None)
        look(firm_day)
        firm_day.confirm("final", until=at(12))
        assert firm_day.settled("final") == [20] * 24

    def test_leaves_no_trace_of_an_order_if_the_day_was_never_firm(self, day):
        day.trade(50, 50)
        day.operator.impose(order(day.family, [5] * 14, 10, 24))
        day.confirm("final", until=at(12))
        day.operator.impose(order(day.family, [], 10, 24, version=2))
        day.operator.reopen("2026-01-15")
        day.trade(45, None)
        assert day.settled("final") == [50] * 10 + [5] * 2 + [50] * 12

    @pytest.mark.parametrize("first_stage", ["firm", "intermediate"])
    def test_leaves_no_trace_of_a_right_that_is_raised_again(self, day, first_stage):
        def send(sender, points, **header):
            fields = {"type": "A03", "in_area": ABROAD, "buyer": ALDER, "contract": "A01", "agreement": "AG"}
            day.send(sender, series("X", points, **fields), **header)

        send(ALDER, 50)
        send(NEIGHBOUR, 50, role="A04")
        day.confirm(first_stage)
        day.operator.grant(rights(day.family, right(5)))
        day.confirm("final", until=at(12))
        day.operator.grant(rights(day.family, right(100), version=2))
        day.operator.reopen("2026-01-15")
        send(ALDER, 45)
        assert day.confirm("final").confirmation[ALDER].confirmed["X"].quantities == [5] * 12 + [50] * 12

    def test_once_undone_it_lets_no_earlier_agreement_reach_the_time_that_was_final(self, day, look):
        day.trade(0, None)
        day.operator.impose(order(day.family, [9] * 24, 0, 24))
        day.confirm("firm")
        day.confirm("final", until=at(12))
        day.operator.impose(order(day.family, [], 0, 24, version=2))
        day.trade(None, 0)
        look(day)
        day.operator.reopen("2026-01-15")
        day.trade(None, 4)
        assert day.settled("final") == [9] * 12 + [0] * 12

    def test_divides_a_step_of_energy_between_what_was_told_and_what_stands(self, day):
        day.send(ALDER, series("S", 50, unit="MWH"))
        day.send(BIRCH, series("B", 50, unit="MWH"))
        day.confirm("firm")
        day.operator.impose(order(day.family, [10], 12, 13, unit="MWH"))
        day.confirm("final", until=at(12.5))
        day.operator.impose(order(day.family, [], 12, 13, version=2))
        day.send(ALDER, series("S", [50] * 13 + [45] * 11, unit="MWH"))
        assert day.settled("final") == [25] * 24 + [5] + [25] * 23


class TestTheOrderOfArrival:
    @pytest.mark.parametrize(
        ("sent", "expected"),
        [
            ([(ALDER, 2, 20, 0), (BIRCH, 2, 20, 1), (ALDER, 3, 35, -1)], 20),
            ([(ALDER, 2, 20, 0), (ALDER, 3, 35, 3), (BIRCH, 2, 20, 1)], 50),
        ],
    )
    def test_survives_a_clock_that_steps_back(self, family, ledger, look, sent, expected):
        day = Day(family, ledger)
        day.trade(50, 50)
        day.confirm("firm")
        for party, number, points, second in sent:
            day.now = NOW + timedelta(seconds=second)
            day.operator.receive(version(day, party, number, points, 0))
            look(day)
        assert day.settled("final") == [expected] * 24
        assert [entry.received_at.second for entry in esmp.Ledger(ledger).entries()][2:] == [
            second % 60 for *_, second in sent
        ]

    @pytest.mark.parametrize("is_polled_between", [False, True])
    def test_a_version_that_was_overtaken_is_refused(self, firm_day, file, tmp_path, is_polled_between):
        for minute, (party, number, points) in enumerate([(BIRCH, 2, 20), (ALDER, 3, 35), (ALDER, 2, 20)]):
            path = file(f"in/{minute}.xml", version(firm_day, party, number, points, number))
            os.utime(path, (NOW.timestamp() + 60 * minute,) * 2)
            if is_polled_between or minute == 2:
                outcome = firm_day.operator.confirm(sources=tmp_path / "in", received_at="file", changes_only=True)
        (overtaken,) = (receipt for receipt in outcome.receipts if receipt.source == str(path))
        assert Xml.of(overtaken.reply.xml).codes[:2] == ["A02", "A51"]
        assert firm_day.settled("final") == [50] * 24

    def test_a_poll_follows_a_schedule_that_is_handed_in_late(self, firm_day):
        sent = [(ALDER, 2, 20, 1, 50), (ALDER, 3, 35, 3, 50), (BIRCH, 2, 20, 2, 20), (BIRCH, 3, 35, 4, 35)]
        told = {}
        for party, number, points, minute, expected in sent:
            firm_day.operator.receive(version(firm_day, party, number, points, minute), NOW + timedelta(minutes=minute))
            told |= firm_day.confirm(changes_only=True).confirmation
            assert told[ALDER].confirmed["S"].quantities == [expected] * 24


class TestTheTextOfAConfirmation:
    def test_says_that_a_standing_value_holds(self, firm_day):
        firm_day.trade(45, None)
        sold, bought = firm_day.both()
        assert (sold.codes, "the standing value holds" in sold.text, bought.codes) == (["A63", "A09"], True, [])

    def test_says_so_to_both_sides_if_one_is_silent(self, start):
        day = start(matching={"unmatched": "impose"})
        day.trade(50, None)
        day.confirm("firm")
        day.trade(45, None)
        confirmations = day.confirm().confirmation
        assert "the standing value holds" in confirmations[ALDER].confirmed["S"].text
        assert "the standing value holds" in confirmations[BIRCH].imposed["S"].text

    @pytest.mark.parametrize(
        ("first_stage", "settings"),
        [
            ("intermediate", {}),
            ("firm", {"matching": {"priority": [BIRCH]}}),
            ("firm", {"policy": lambda mismatch: 1}),
        ],
    )
    def test_does_not_if_something_else_decides(self, start, first_stage, settings):
        day = start(**settings)
        day.trade(50, 50)
        day.confirm(first_stage)
        day.trade(55, None)
        sold, _ = day.both()
        assert (sold.codes, "standing" in sold.text) == (["A63", "A09"], False)
