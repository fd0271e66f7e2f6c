"""A mismatch or a curtailment stays listed until a later report ends it, or a later version changes those steps."""

import pytest

import esmp
from tests.kit import ALDER, BIRCH, CEDAR, run
from tests.trader.desk import deal
from tests.trader.market_day import MarketDay, at, sales, selling

ELSEWHERE = deal(counterpart=CEDAR, start="18:00", end="19:00", quantity=1)


def rows_of(day):
    return [(row.counterpart, row.start, *row[4:]) for row in day.status().differences]


def disputed(family="cim", theirs=8):
    """Alder sells 10 MW from 08:00 to 10:00, and has been told that Birch sent another quantity."""
    day = MarketDay(family)
    day.book([deal()])
    day.book([deal("buy", ALDER, quantity=theirs)], BIRCH)
    day.confirm()
    return day


@pytest.mark.parametrize("theirs", [8, 12])
def test_versions_about_other_trades_leave_a_mismatch_listed(family, theirs, tmp_path):
    day = disputed(family, theirs)
    for quantity in (1, 2):
        day.book([deal(), ELSEWHERE | {"quantity": quantity}])
        assert (day.status().state, "A09" in day.status().reasons) == ("mismatched", True)
        assert rows_of(day) == [(BIRCH, at(hour), 10, theirs, min(theirs, 10)) for hour in (8, 9)]
    for document in day.mail[ALDER]:
        document.save(tmp_path)
    assert run("status", tmp_path, "--report", tmp_path.parent / "page.html").exit_code == 1
    assert sales(day.adopt()) == selling(8, 10, theirs) | selling(18, 19, 2, CEDAR)


def test_a_version_ends_the_mismatch_in_the_steps_that_it_changes():
    day = disputed()
    day.book([deal(end="09:00", quantity=9), deal(start="09:00")])
    assert rows_of(day) == [(BIRCH, at(9), 10, 8, 8)]
    assert sales(day.adopt()) == selling(8, 9, 9) | selling(9, 10, 8)
    day.book([deal(quantity=9)])
    assert (day.status().state, day.status().reasons, rows_of(day)) == ("accepted", ["A01"], [])


@pytest.mark.parametrize("changes_only", [False, True])
@pytest.mark.parametrize(("theirs", "state"), [(10, "confirmed"), (12, "mismatched")])
def test_the_next_reports_decide_anew(theirs, state, changes_only):
    day = disputed(theirs=12)
    day.book([deal(), deal("produce", None)])
    day.book([deal("buy", ALDER, quantity=theirs)], BIRCH)
    day.confirm(changes_only=changes_only)
    assert (day.status().state, len(rows_of(day))) == (state, 0 if theirs == 10 else 2)


def test_a_partial_cut_off_ends_nothing_after_it():
    day = disputed()
    day.book([deal(), deal("produce", None)])
    day.confirm(stage="final", until=at(9))
    assert (day.status().state, [row[1] for row in rows_of(day)]) == ("mismatched", [at(8), at(9)])


def test_a_curtailment_outlasts_an_anomaly_report_about_another_trade():
    day = MarketDay()
    day.agree(deal(quantity=30))
    day.impose(20)
    day.confirm()
    day.book([deal(quantity=30), ELSEWHERE])
    cut = [(BIRCH, at(hour), 30, None, 20) for hour in (8, 9)]
    assert (day.status().state, rows_of(day)) == ("mismatched", cut)
    day.confirm()
    assert day.mail[ALDER].pop().kind == "confirmation"
    assert rows_of(day) == [(CEDAR, at(18), 1, None, None), *cut]
    assert sales(day.adopt(counterparts=BIRCH)) == selling(8, 10, 20) | selling(18, 19, 1, CEDAR)


def test_a_trade_that_the_party_lacks_stays_listed_until_it_is_sent():
    day = MarketDay()
    day.book([deal("produce", None)])
    day.book([deal("buy", ALDER)], BIRCH)
    day.confirm()
    day.book([deal("produce", None, quantity=11)])
    assert rows_of(day) == [(BIRCH, at(hour), 0, 10, 0) for hour in (8, 9)]
    day.send(day.adopt())
    assert (day.status().state, rows_of(day)) == ("accepted", [])


def test_the_replies_alone_do_not_show_that_a_version_has_ended_a_mismatch():
    day = disputed()
    day.book([deal(), ELSEWHERE])
    (entry,) = esmp.status([document for document in day.mail[ALDER] if hasattr(document, "recipient")])
    assert (entry.state, entry.accepted_version) == ("mismatched", 2)


@pytest.mark.parametrize(("quantity", "state"), [(8, "accepted"), (10, "mismatched")])
def test_the_anomaly_report_stands_in_for_an_earlier_version_that_is_gone(quantity, state):
    day = disputed()
    day.book([deal(quantity=quantity), ELSEWHERE])
    del day.mail[ALDER][0]
    assert day.status().state == state


def test_a_first_version_ends_what_was_imposed_for_lack_of_one():
    day = MarketDay(profile="nordic")
    day.book([deal("buy", ALDER)], BIRCH)
    day.confirm()
    assert day.status().state == "mismatched"
    day.book([deal()])
    assert (day.status().state, rows_of(day)) == ("accepted", [])
