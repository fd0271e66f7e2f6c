"""Firm and final confirmations, and the operator's own series."""

import subprocess
import sys
from decimal import Decimal

import pytest

import esmp
from tests.kit import ALDER, BIRCH, CEDAR, ELM, GRID, PROJECT, hours, period, production, schedule, series
from tests.operator.day import at, order


def test_the_example_day():
    printed = subprocess.run(
        [sys.executable, PROJECT / "examples/running_day/run.py"], check=True, capture_output=True, text=True
    )
    assert (printed.stderr, [" ".join(line.split()) for line in printed.stdout.splitlines()]) == (
        "",
        [
            "A mismatch bought 40 50 50 exported 30 30 30",
            "Corrected, and firm bought 50 50 50 exported 30 30 30",
            "Alder alone changes bought 50 50 50 exported 30 30 30",
            "Birch agrees bought 50 35 50 exported 30 30 30",
            "The evening is curtailed bought 50 35 20 exported 30 30 10",
            "Final until noon bought 50 exported 30",
            "The last cut-off bought 50 35 20 exported 30 30 10",
        ],
    )


def test_an_intermediate_confirmation_binds_nobody(day):
    day.trade(50, 50)
    day.confirm()
    day.trade(0, None)
    assert day.settled() == [0] * 24


@pytest.mark.parametrize("stage", ["intermediate", "firm", "final"])
def test_a_seller_alone_cannot_undo_a_firm_trade(day, stage):
    day.trade(50, 50)
    assert day.confirm("firm").confirmation[ALDER].field("type") == "A07"
    day.trade(0, None)
    replies = day.confirm(stage)
    sold, bought = replies.confirmation[ALDER].confirmed["S"], replies.confirmation[BIRCH].confirmed["B"]
    assert (sold.quantities, sold.codes, sold.points[0].codes) == ([50] * 24, ["A63", "A09"], ["A43"])
    assert (bought.quantities, bought.codes, sorted(replies.anomaly)) == ([50] * 24, [], [ALDER, BIRCH])


def test_each_interval_that_is_agreed_becomes_the_standing_value(day):
    day.trade(50, 40)
    day.confirm("firm")
    day.trade([60] * 24, [60] * 12 + [70] * 12)
    assert day.settled() == [60] * 12 + [40] * 12
    day.trade(5, None)
    assert day.settled() == [60] * 12 + [40] * 12


def test_a_new_trade_stands_at_zero_even_where_silence_is_imposed_on(start):
    day = start(matching={"unmatched": "impose"})
    day.trade(50, None)
    day.confirm("firm")
    day.send(ALDER, series("S", 0), series("NEW", 9, buyer=CEDAR))
    replies = day.confirm()
    assert [one.quantities[0] for one in replies.confirmation[ALDER].confirmed.values()] == [50, 0]
    assert replies.confirmation[BIRCH].imposed["S"].quantities == [50] * 24
    assert (sorted(replies.confirmation), replies.confirmation[ALDER].codes) == ([ALDER, BIRCH], ["A07"])


def test_priority_comes_before_the_standing_value(start):
    day = start(matching={"priority": [BIRCH]}, replies={"firm_type": "A09"})
    day.trade(50, 50)
    assert day.confirm("firm").confirmation[ALDER].field("type") == "A09"
    day.trade(None, 20)
    assert day.settled() == [20] * 24


def test_a_policy_is_told_the_standing_value_and_decides(start):
    seen = set()
    day = start(policy=lambda mismatch: seen.add(mismatch.standing) or max(mismatch.buyer, mismatch.seller))
    day.trade(5, 7)
    assert (day.settled("firm"), seen) == ([7] * 24, {None})
    day.trade(9, None)
    assert (day.settled(), seen) == ([9] * 24, {None, 7})


def test_a_change_of_unit_or_direction_undoes_nothing(day):
    day.send(ALDER, series("S", 5, type="A08"))
    day.send(BIRCH, series("B", -5, type="A08", buyer=ALDER, seller=BIRCH))
    day.confirm("firm")
    day.send(BIRCH, series("B", -5, type="A08", buyer=ALDER, seller=BIRCH, unit="KWT"))
    replies = day.confirm()
    own = replies.confirmation[BIRCH]
    assert replies.confirmation[ALDER].confirmed["S"].quantities == [5] * 24
    assert own.confirmed["B"].quantities == [0] * 24
    (imposed,) = own.imposed.values()
    assert (imposed.field("unit"), imposed.quantities) == ("MAW", [5 if imposed.field("buyer") == BIRCH else -5] * 24)


def test_a_partial_cut_off_covers_the_time_before_it(day):
    day.trade([10] * 24, [8] * 6 + [10] * 12 + [9] * 6)
    replies = day.confirm("final", until=at(12))
    confirmation = replies.confirmation[ALDER]
    assert confirmation.get("schedule_Period.timeInterval", "ScheduleTimeInterval") == hours(0, 12)
    assert (confirmation.field("type"), confirmation.confirmed["S"].quantities) == ("A08", [8] * 6 + [10] * 6)
    assert day.trade(None, [8] * 6 + [10] * 6 + [3] * 12)[0].codes == ["A01"]
    assert day.settled() == day.settled("final") == [8] * 6 + [10] * 6 + [3] * 12


def test_final_time_may_be_repeated_as_sent_or_as_confirmed(start):
    day = start(gates=[{"day": 0, "time": "00:00"}])
    day.trade(10, 8)
    day.confirm("final", until=at(12))
    for points in ([10] * 24, [8] * 6 + [10] * 18):
        assert day.trade(points, None)[0].codes == ["A01"]
    late = schedule(day.family, series("S", [8] * 12 + [10] * 12, version=7), version=7)
    assert "accepted (A01)" in day.operator.receive(late, received_at=at(20))[0].summary
    day.versions[ALDER] = 7
    (refused,) = day.trade([8] * 11 + [9] * 13, None)
    assert (refused.codes, refused.rejected["S"].errors) == (["A02"], [(hours(11, 12), "A57")])


def test_nothing_changes_final_time(start):
    day = start(rules={"gate": "off", "series-dropped": "off"})
    day.trade(10, 8)
    day.confirm("final", until=at(12))
    day.operator.impose(order(day.family, [1] * 4, 10, 14))
    assert day.settled() == [8] * 12 + [1] * 2 + [8] * 10
    assert day.settled("final", until=at(6)) == [8] * 6
    assert "A57" in day.send(CEDAR, production(buyer=CEDAR)).rejected["P1"].codes
    day.operator.impose(order(day.family, [], 10, 14, version=2))
    for party in (ALDER, BIRCH):
        day.send(party, empty=True)
    for confirmation in day.confirm("final").confirmation.values():
        assert [one.quarters() for one in confirmation.imposed.values()] == [[8] * 48 + [0] * 48]


def test_the_parts_of_a_split_trade_keep_their_final_shares(day):
    parts = [series("S", 6, meter="M1"), series("S2", 4, meter="M2")]
    day.send(ALDER, *parts)
    day.trade(None, 7)
    day.confirm("final", until=at(12))
    day.send(ALDER, *parts[::-1])
    confirmed = day.confirm().confirmation[ALDER].confirmed
    assert (confirmed["S"].quantities, confirmed["S2"].quantities) == ([6] * 12 + [3] * 12, [1] * 12 + [4] * 12)


def test_a_time_inside_a_minute_is_an_error_and_changes_nothing(day):
    day.trade(10, 10)
    with pytest.raises(esmp.EsmpError, match=r"cannot end at 2026-01-15T11:30:20Z: cut off at a whole minute"):
        day.confirm("final", until=at(12.5).replace(second=20))
    assert day.trade(1, 1)[0].codes == ["A01"]
    assert not day.confirm("final", until=at(0)).confirmation
    assert day.settled("final", until=at(30)) == [1] * 24
    assert day.trade(1, None)[0].codes == ["A02", "A57"]


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"stage": "frim"}, "did you mean firm"),
        ({"until": at(1)}, "final stage"),
        ({"stage": "final", "until": at(1).replace(tzinfo=None)}, "time zone"),
        ({"day": "tomorrow"}, "YYYY-MM-DD"),
        ({"sources": schedule(), "request": b"<", "received_at": "file"}, "only a file"),
    ],
)
def test_misuse_gets_a_clear_error(options, cause):
    with pytest.raises(esmp.EsmpError, match=cause):
        esmp.Operator().confirm(**options)


def test_a_curtailment_sets_its_own_hours_until_it_is_replaced_or_lifted(day):
    day.trade(50, 50)
    first = order(day.family, [20, 25], 18, 20)
    day.operator.impose(first)
    for _ in range(2):
        sold, bought = day.both()
        assert sold.quantities == bought.quantities == [50] * 18 + [20, 25] + [50] * 4
        assert (sold.codes, sold.points[18].codes) == (["A63", "A26"], ["A44"])
    day.operator.impose(order(day.family, [0], 3, 4, version=2))
    day.operator.impose(first)
    assert day.settled() == [50] * 3 + [0] + [50] * 20
    with pytest.raises(esmp.DocumentError, match="higher version"):
        day.operator.impose(order(day.family, [1], 3, 4, version=2))
    day.operator.impose(order(day.family, [], 3, 4, version=4))
    with pytest.warns(esmp.EsmpWarning, match="version 4 is in force"):
        day.operator.impose(order(day.family, [1], 3, 4, version=3))
    assert [one.codes for one in day.both()] == [[], []]


def test_each_step_gives_its_own_reason(day):
    day.trade([50] * 24, [40] + [50] * 23)
    day.operator.impose(order(day.family, [20], 18, 19))
    assert [one.codes for one in day.both()] == [["A63", "A09", "A26"], ["A63", "A26"]]
    assert [one.codes for one in day.both("final", until=at(12))] == [["A63", "A09"], []]


@pytest.mark.filterwarnings("ignore:.*neither party has sent")
def test_a_party_without_a_schedule_hears_that_an_order_is_lifted(day):
    day.send(CEDAR, production(buyer=CEDAR))
    day.operator.impose(order(day.family, [20], 18, 19))
    assert day.confirm().confirmation[BIRCH].imposed["SET"].quantities == [20]
    day.operator.impose(order(day.family, [], 18, 19, version=2))
    assert day.confirm(changes_only=True).confirmation[BIRCH].imposed == {}


def test_an_order_in_another_unit_takes_only_its_share_of_a_step(day):
    for party, name in ((ALDER, "S"), (BIRCH, "B")):
        day.send(party, series(name, 10, unit="MWH"))
    cut = series("SET", periods=[period([4], "PT15M", hours(18, 18.25))])
    day.operator.impose(schedule(day.family, cut, sender=GRID, role="A04"))
    own = day.confirm().confirmation[ALDER]
    assert own.confirmed["S"].quantities == [10] * 18 + [Decimal("7.5")] + [10] * 5
    assert own.imposed["SET"].quantities == [4]


def test_a_cut_goes_to_the_sender_of_a_units_production(day):
    day.send(ALDER, production(buyer=ELM))
    day.operator.impose(schedule(day.family, production("SET", 3, buyer=ELM), sender=GRID, role="A04"))
    replies = day.confirm()
    assert (list(replies.confirmation), replies.confirmation[ALDER].confirmed["P1"].quantities) == ([ALDER], [3] * 24)


def test_amounts_in_kwh_and_mwh_are_matched(day):
    day.send(ALDER, series("S", ["1.5"] * 24, unit="MWH"))
    day.send(BIRCH, series("B", [1500] * 23 + [1250], unit="KWH"))
    sold, bought = day.both()
    assert (sold.quantities, bought.codes) == ([Decimal("1.5")] * 23 + [Decimal("1.25")], [])


def test_an_order_on_a_split_trade_leaves_the_other_hours_to_its_parts(day):
    day.send(ALDER, series("S", 10, meter="M1"), series("S2", 20, meter="M2"))
    day.send(BIRCH, series("B", 20, meter="M1"), series("B2", 10, meter="M2"))
    day.operator.impose(order(day.family, [13], 23, 24))
    for confirmation in day.confirm().confirmation.values():
        assert [one.quantities for one in confirmation.confirmed.values()] == [[10] * 24, [10] * 23 + [3]]


def test_one_side_alone_does_not_move_a_firm_trade_between_its_parts(day):
    day.send(ALDER, series("S", 30, meter="M1"), series("S2", 20, meter="M2"))
    day.trade(None, 50)
    day.confirm("firm")
    day.send(ALDER, series("S", 0, meter="M1"), series("S2", 20, meter="M2"))
    confirmed = day.confirm().confirmation[ALDER].confirmed.values()
    assert [(one.quantities[0], one.codes) for one in confirmed] == [(30, ["A63", "A09"]), (20, [])]


def test_a_partial_cut_off_imposes_nothing_of_the_open_time(start):
    day = start(matching={"unmatched": "impose"})
    day.trade([0] * 12 + [5] * 12, None)
    silent = day.confirm("final", until=at(12)).confirmation[BIRCH]
    assert (silent.imposed, silent.codes) == ({}, ["A06"])
