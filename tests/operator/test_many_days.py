"""A new day keeps the market's terms, and a costly mistake is noticed and can be undone."""

import os
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

import esmp
from tests.kit import ALDER, BIRCH, CEDAR, Replies, Xml, hours, production, run, schedule, series
from tests.operator.day import at, order

DAY = "2026-01-15"


def mismatch(day_number=0, **fields):
    interval = hours(24 * day_number, 24 * day_number + 24)
    sides = ((ALDER, 10), (BIRCH, 7))
    return [
        schedule("cim-5.2", series(points=points), sender=sender, interval=interval, **fields)
        for sender, points in sides
    ]


def quantity(outcome):
    return Replies(outcome).confirmation[ALDER].confirmed["S1"].quantities[0]


def test_a_new_day_takes_the_profile_of_the_operators_latest_market(ledger, profile):
    esmp.confirm(mismatch(0), ledger=ledger, profile=profile(matching={"mismatch": "zero"}))
    assert quantity(esmp.confirm(mismatch(3), ledger=ledger)) == 0
    with pytest.warns(esmp.EsmpWarning, match="2026-01-19 is new.*another profile"):
        assert (
            quantity(esmp.confirm(mismatch(4), ledger=ledger, profile=profile(matching={"mismatch": "seller"}))) == 10
        )
    assert [quantity(esmp.confirm(mismatch(number), ledger=ledger)) for number in (5, 3)] == [10, 0]


def test_a_new_day_is_judged_under_that_profile_but_another_operator_is_not(ledger, profile):
    esmp.confirm(mismatch(0), ledger=ledger, profile=profile(parties=[ALDER, BIRCH]))
    stranger = {"sender": CEDAR, "interval": hours(24, 48), "empty": True}
    assert esmp.acknowledge(schedule(**stranger), ledger=ledger).code == "A02"
    assert esmp.acknowledge(schedule(**stranger, receiver=BIRCH), ledger=ledger).code == "A01"


def test_a_batch_counts_in_its_order_of_receipt_across_senders(day, file, tmp_path):
    day.trade(50, 50)
    day.confirm("firm")
    # Both sides agree on 20 for one hour, and then the seller alone sends 35.
    for hour, (sender, name, version, points) in enumerate(
        [(ALDER, "S", 2, 20), (BIRCH, "B", 2, 20), (ALDER, "S", 3, 35)]
    ):
        data = schedule(day.family, series(name, points, version=version), sender=sender, version=version)
        os.utime(file(f"in/{9 - hour}.xml", data), (at(hour - 9).timestamp(),) * 2)
    assert day.settled("final", sources=tmp_path / "in", received_at="file") == [20] * 24


def test_a_cut_off_names_the_days_of_its_inputs(day):
    with pytest.warns(esmp.EsmpWarning, match="closed now: 2026-01-15, 2026-01-16"):
        day.confirm("final", sources=mismatch(0) + mismatch(1))


@pytest.mark.filterwarnings("ignore:.*do not pair")
class TestAnOrderForTheDayAheadMarket:
    def test_warns_at_once_of_an_intraday_market(self, day):
        day.confirm(sources=mismatch() + mismatch(process="A18"))
        with pytest.warns(esmp.EsmpWarning, match="SET also runs in process A18"):
            day.operator.impose(order(day.family, [1], 0, 1))
        day.confirm()

    def test_warns_when_the_intraday_market_begins_later(self, day):
        day.operator.impose(order(day.family, [1], 0, 1))
        day.confirm(sources=mismatch())
        with pytest.warns(esmp.EsmpWarning, match="SET also runs in process A18"):
            day.confirm(sources=mismatch(process="A18"))

    def test_is_silent_if_the_trade_is_not_there(self, day):
        day.operator.impose(order(day.family, [1], 0, 1))
        assert day.confirm(sources=[*mismatch(), schedule(day.family, production(), process="A18")]).confirmation

    def test_is_silent_if_both_processes_form_one_market(self, start):
        day = start(same_schedule=["A01", "A18"])
        day.operator.impose(order(day.family, [1], 0, 1))
        assert quantity(day.operator.confirm(sources=mismatch() + mismatch(process="A18", version=2))) == 1


class TestReopen:
    def test_the_final_quantities_stand_until_both_sides_agree(self, day):
        day.trade(10, 7)
        first = day.operator.confirm(stage="final").replies
        day.operator.reopen(DAY)
        assert day.trade(None, 3)[0].codes == ["A01"]
        assert day.settled() == [7] * 24
        day.trade(3, None)
        second = day.operator.confirm(stage="final").replies
        assert {Xml.of(reply.xml).field("id") for reply in first}.isdisjoint(Xml.of(r.xml).field("id") for r in second)
        assert (day.operator.confirm().replies, day.settled()) == (second, [3] * 24)

    def test_what_was_confirmed_stands_whatever_has_changed_since(self, start):
        day = start(policy=lambda mismatch: next(answers, mismatch.standing))
        answers = iter([4] * 24)
        day.trade(10, 7)
        day.operator.impose(order(day.family, [1], 0, 1))
        assert day.settled("final") == [1] + [4] * 23
        answers = iter([])
        with pytest.warns(esmp.EsmpWarning, match="cut-off is past"):
            day.operator.impose(order(day.family, None, 0, 1, version=2))
        day.operator.reopen(DAY)
        assert day.settled("final") == [1] + [4] * 23

    def test_a_quantity_that_was_imposed_on_a_silent_party_stands(self, start):
        day = start(matching={"unmatched": "impose"})
        day.trade(50, None)
        day.confirm("final")
        day.operator.reopen(DAY)
        day.trade(20, 0)
        assert day.settled() == [50] * 24

    def test_each_series_of_a_side_keeps_its_share(self, day):
        def parts(first, second):
            return series("S", first, meter="M1"), series("T", second, meter="M2")

        day.send(ALDER, *parts(4, 6))
        day.trade(None, 10)
        day.confirm("final")
        day.operator.reopen(DAY)
        day.send(ALDER, *parts(20, 1))
        assert [one.quantities[0] for one in day.confirm().confirmation[ALDER].confirmed.values()] == [4, 6]

    @pytest.mark.parametrize("until", [None, at(12)])
    def test_the_next_poll_tells_everybody_and_all_time_is_open(self, day, until):
        day.trade(50, 50)
        day.confirm("firm")
        day.confirm("final", until=until)
        day.operator.reopen(DAY)
        assert [one.field("type") for one in day.confirm(changes_only=True).confirmation.values()] == ["A07"] * 2
        day.trade(5, 5)
        assert day.settled() == [5] * 24

    def test_a_schedule_that_met_the_cut_off_can_be_given_again(self, day):
        day.trade(50, 50)
        day.confirm("final")
        correction = schedule(day.family, series("S", 5, version=2), version=2)
        assert Xml.of(day.operator.receive(correction)[0].xml).codes == ["A02", "A57"]
        day.operator.reopen(DAY)
        assert Xml.of(day.operator.receive(correction)[0].xml).codes == ["A01"]

    def test_closing_again_names_the_corrections_that_the_cut_off_refused(self, ledger, file):
        operator = esmp.Operator(ledger=ledger)
        operator.confirm(sources=[*mismatch(0), schedule(sender=CEDAR, version=0)], stage="final")
        operator.confirm(sources=mismatch(1), stage="final")
        late = file("late.xml", schedule("cim-5.2", series(points=10, version=2), sender=BIRCH, version=2))
        for refused in (late, mismatch(1, version=2)[0]):
            assert Xml.of(operator.receive(refused)[0].xml).codes[:2] == ["A02", "A57"]
        operator.reopen(DAY)
        with pytest.warns(esmp.EsmpWarning, match=r"still left out: \S*late.xml\. To have"):
            assert quantity(operator.confirm(DAY, sources=late, stage="final", changes_only=True)) == 7
        operator.reopen(DAY)
        assert quantity(operator.confirm(sources=late, stage="final")) == 10

    def test_only_the_named_process_is_reopened(self, day):
        day.trade(50, 50)
        day.send(CEDAR, production(buyer=CEDAR), process="A02")
        day.confirm("final")
        day.operator.reopen(DAY, "A02")
        types = {party: one.field("type") for party, one in day.confirm().confirmation.items()}
        assert types == {ALDER: "A08", BIRCH: "A08", CEDAR: "A07"}

    @pytest.mark.parametrize(("named", "message"), [(None, "name the day"), (DAY, "final"), ("2026-03-01", "no such")])
    def test_it_needs_a_day_that_is_final(self, day, named, message):
        day.trade(50, 50)
        with pytest.raises(esmp.EsmpError, match=message):
            day.operator.reopen(named)

    def test_a_command_that_fails_after_reopening_says_so(self, ledger, tmp_path, file):
        esmp.confirm(mismatch(), ledger=ledger, final=True)
        options = ["--ledger", ledger, "--out", tmp_path / "out", "--day", DAY, "--final"]
        failed = run("confirm", "--reopen", "--impose", file("order.xml", b"<broken"), *options)
        assert (failed.exit_code, "run it again without --reopen" in failed.stderr) == (2, True)

    def test_the_command_deletes_nothing_and_is_recorded(self, ledger, tmp_path):
        first = esmp.confirm(mismatch(), ledger=ledger, final=True).replies
        command = ["confirm", "--reopen", "--ledger", ledger, "--out", tmp_path / "out"]
        assert run(*command).exit_code == 2
        assert run(*command, "--day", DAY, "--final").exit_code == 0
        stored = list(esmp.Ledger(ledger).replies())
        assert (stored[:6], len(stored)) == (list(first), 10)
        with closing(sqlite3.connect(ledger)) as database:
            counts = [
                database.execute(f"SELECT count(*) FROM {table}").fetchone() for table in ("cut_offs", "reopenings")
            ]
        assert counts == [(2,), (1,)]

    def test_a_market_that_the_first_release_closed(self, ledger):
        with closing(sqlite3.connect(ledger)) as database:
            database.executescript((Path(__file__).parent / "running_ledger_format_1.sql").read_text())
        operator = esmp.Operator(ledger=ledger)
        assert operator.confirm(changes_only=True).replies == ()
        before = [row["confirmed"] for row in esmp.positions(ledger=ledger, day="2026-01-16")]
        operator.reopen("2026-01-16")
        operator.confirm("2026-01-16", stage="final")
        assert [row["confirmed"] for row in esmp.positions(ledger=ledger, day="2026-01-16")] == before != []
