"""`adopt` changes a step only for a reason that is about that step, and says what it changed."""

import pytest

import esmp
from tests.kit import ABROAD, ALDER, BIRCH, CEDAR, HOME
from tests.trader.desk import deal
from tests.trader.market_day import MarketDay, at, sales, selling, warned
from tests.trader.test_running_day import rights

SALE = f"SELL-{BIRCH}"
MORNING = [(at(8), at(10))]


def purchase(quantity, start="08:00", end="10:00", **more):
    return deal("buy", ALDER, start, end, quantity, **more)


@pytest.mark.parametrize("partial", [False, True])
@pytest.mark.parametrize("evening_counterpart", [BIRCH, CEDAR])
def test_a_late_deal_is_undone_and_a_deal_in_time_is_kept(evening_counterpart, partial, family, profile):
    day = MarketDay(family, profile(gates=[{"minutes_before": 0}], partial=partial))
    day.agree(deal())
    day.confirm()
    day.now = at(11, 59)
    noon, evening = deal(start="12:00", end="13:00", quantity=5), deal("sell", evening_counterpart, "18:00", "19:00", 7)
    second = day.draft([deal(), noon, evening])
    day.now = at(12, seconds=5)
    assert (second.accepted, day.send(second) != "A01") == (True, True)
    third = day.adopt()
    assert sales(third) == selling(8, 10, 10) | selling(18, 19, 7, evening_counterpart)
    assert warned(third) == [("A57", SALE, [(at(12), at(13))])]
    assert "5 MWh less than version 2" in third.findings[0].text
    assert day.send(third) == "A01"


def test_a_mismatch_in_the_morning_does_not_undo_a_refused_deal_in_the_evening(profile):
    day = MarketDay(profile=profile(gates=[{"minutes_before": 0}]))
    day.book([deal()])
    day.book([purchase(8)], BIRCH)
    day.confirm()
    day.now = at(2)
    assert day.book([deal(), deal(start="01:00", end="02:00"), deal(start="18:00", end="19:00")]) == "A02"
    draft = day.adopt()
    assert sales(draft) == selling(8, 10, 8) | selling(18, 19, 10)
    assert sorted(warned(draft)) == [("A09", SALE, MORNING), ("A57", SALE, [(at(1), at(2))])]


@pytest.mark.parametrize("stage", ["intermediate", "firm"])
@pytest.mark.parametrize("imposed", [0, 20, 45])
def test_what_the_operator_set_is_adopted_each_time(imposed, stage, family):
    day = MarketDay(family)
    day.agree(deal(quantity=30))
    day.impose(imposed)
    for expected_findings in ([("A26", SALE, MORNING)], [], []):
        day.confirm(stage=stage)
        draft = day.adopt()
        assert (sales(draft), warned(draft)) == (selling(8, 10, imposed) if imposed else {}, expected_findings)
        day.send(draft)


@pytest.mark.filterwarnings("ignore:the imposed .* which neither party has sent")
@pytest.mark.parametrize("profile", [None, "nordic"])
@pytest.mark.parametrize("sold", [0, 10])
def test_what_the_operator_set_is_kept_although_the_counterpart_sends_the_opposite_direction(sold, profile):
    day = MarketDay(profile=profile)
    day.book([deal(quantity=sold)])
    day.book([deal("sell", ALDER, quantity=8)], BIRCH)
    day.impose(20)
    for expected_findings in ([("A26", SALE, MORNING)], [], []):
        day.confirm()
        draft = day.adopt()
        assert (sales(draft), warned(draft)) == (selling(8, 10, 20), expected_findings)
        day.send(draft)


def test_a_cut_off_for_the_night_does_not_hide_what_the_operator_set(profile):
    day = MarketDay(profile=profile(gates=[{"minutes_before": 0}]))
    day.agree(deal(quantity=30))
    day.impose(20)
    day.confirm()
    day.confirm(stage="final", until=at(3))
    day.now = at(8, 30)
    day.send(day.adopt())
    day.confirm()
    assert sales(day.adopt()) == selling(8, 9, 30) | selling(9, 10, 20)


def test_what_the_operator_set_is_kept_without_the_earlier_replies():
    day = MarketDay()
    day.book([deal(quantity=20)])
    day.book([purchase(30)], BIRCH)
    day.impose(20)
    day.confirm()
    assert (day.status().state, day.adopt().changed) == ("mismatched", False)


def test_an_order_for_the_morning_leaves_a_mismatch_in_the_evening_to_the_counterpart():
    day = MarketDay()
    day.book([deal(quantity=30), deal(start="18:00", end="19:00")])
    day.book([purchase(30), purchase(12, "18:00", "19:00")], BIRCH)
    day.impose(20)
    day.confirm()
    draft = day.adopt()
    assert sorted(warned(draft)) == [("A09", SALE, [(at(18), at(19))]), ("A26", SALE, MORNING)]
    day.send(draft)
    day.book([purchase(30), purchase(15, "18:00", "19:00")], BIRCH)
    day.confirm()
    assert sales(day.adopt()) == selling(8, 10, 20) | selling(18, 19, 15)


def test_the_counterparts_value_is_adopted_once_the_order_is_lifted():
    day = MarketDay()
    day.agree(deal(quantity=30))
    day.impose(20)
    day.confirm()
    day.send(day.adopt())
    day.impose(None)
    day.confirm()
    assert sales(day.adopt()) == selling(8, 10, 30)


def test_what_a_capacity_right_allows_is_adopted_each_time():
    day, border = MarketDay(), {"contract_type": "A01", "agreement": "R1"}
    day.book([deal(area=ABROAD, **border)])
    day.send(day.draft([purchase(10, area=HOME, **border)], BIRCH, area=ABROAD), BIRCH)
    day.operator.grant(rights(4))
    for expected_codes in (["A27"], [], []):
        day.confirm()
        draft = day.adopt()
        assert (sales(draft), [one.code for one in draft.findings]) == (selling(8, 10, 4), expected_codes)
        day.send(draft)


def test_final_time_takes_the_confirmed_value_before_any_other():
    day = MarketDay()
    day.book([deal()])
    day.book([purchase(8)], BIRCH)
    day.impose(5, 8, 9)
    day.confirm(stage="final", until=at(9))
    draft = day.adopt()
    assert sales(draft) == selling(8, 9, 5) | selling(9, 10, 8)
    assert sorted(warned(draft)) == [("A09", SALE, [(at(9), at(10))]), ("A57", SALE, [(at(8), at(9))])]
    assert day.send(draft) == "A01"


def test_a_series_that_was_refused_for_its_own_fault_is_not_set_to_zero(profile):
    day = MarketDay(profile=profile(decimals=0))
    assert day.book([deal(quantity=1.5), deal(counterpart=CEDAR, quantity=0), deal("buy", CEDAR)]) == "A03"
    day.book([deal("sell", ALDER)], CEDAR)
    day.confirm()
    draft = day.adopt()
    assert (sales(draft), draft.accepted) == (selling(8, 10, 1.5) | selling(8, 10, -10, CEDAR), False)


def test_both_series_have_a_finding_if_the_direction_turns():
    day = MarketDay()
    day.book([deal("buy")])
    day.book([purchase(8)], BIRCH)
    day.confirm()
    texts = {one.series: one.text for one in day.adopt().findings}
    assert ("20 MWh less" in texts[f"BUY-{BIRCH}"], "16 MWh more" in texts[SALE]) == (True, True)


@pytest.fixture
def two_mismatches():
    day = MarketDay()
    day.book([deal(), deal(counterpart=CEDAR)])
    day.book([purchase(8)], BIRCH)
    day.book([purchase(6)], CEDAR)
    day.confirm()
    return day


@pytest.mark.parametrize(
    ("counterparts", "birch", "cedar"), [(None, 8, 6), ([CEDAR], 10, 6), (BIRCH, 8, 10), ([], 10, 10)]
)
def test_only_the_named_counterparts_are_adopted(counterparts, birch, cedar, two_mismatches):
    draft = two_mismatches.adopt(counterparts=counterparts)
    assert sales(draft) == selling(8, 10, birch) | selling(8, 10, cedar, CEDAR)


def test_a_wrong_counterpart_is_not_passed_over(two_mismatches):
    with pytest.warns(esmp.EsmpWarning, match="has the counterpart '99XBRICH'"):
        assert not two_mismatches.adopt(counterparts=["99XBRICH"]).changed
    with pytest.raises(esmp.EsmpError, match="give a list of parties' codes"):
        two_mismatches.adopt(counterparts=7)
