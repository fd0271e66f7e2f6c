"""`build` after a gate has closed or time has become final, with and without `hold_late`."""

import pytest

import esmp
from tests.kit import ALDER, BIRCH, CEDAR, Xml, schedule, series, swap
from tests.trader.desk import build, day_with, deal, versions
from tests.trader.market_day import MarketDay, at, sales, selling, warned

SALE = f"SELL-{BIRCH}"
EVENING = deal(start="18:00", end="19:00", quantity=3)


@pytest.fixture
def gated(profile):
    return profile(gates=[{"minutes_before": 0}])


def test_a_late_hour_is_held_back_and_the_rest_goes_out(family, gated):
    day = MarketDay(family, gated)
    day.agree(deal())
    day.now = at(8, 30)
    deals = [deal(quantity=14), EVENING]
    assert not day.draft(deals).accepted
    draft = day.draft(deals, hold_late=True)
    assert sales(draft) == selling(8, 9, 10) | selling(9, 10, 14) | selling(18, 19, 3)
    assert warned(draft) == [("A57", SALE, [(at(8), at(9))])]
    assert "08:00 CET to 09:00 CET, it has 4 MWh less" in draft.findings[0].text
    assert (draft.accepted, draft.changed, day.send(draft)) == (True, True, "A01")
    assert not day.draft(deals, hold_late=True).changed


@pytest.mark.filterwarnings("ignore:series .* is no longer")
def test_a_series_that_is_wholly_held_back_keeps_its_version(gated):
    day = MarketDay(profile=gated)
    day.agree(deal())
    day.now = at(12)
    draft = day.draft([deal(counterpart=CEDAR, start="18:00", end="19:00")], hold_late=True)
    assert versions(draft) == (2, {SALE: 1, f"SELL-{CEDAR}": 2})
    assert "20 MWh more" in draft.findings[0].text
    assert day.send(draft) == "A01"


def test_both_directions_are_held_back_together(gated):
    day = MarketDay(profile=gated)
    day.agree(deal())
    day.now = at(8, 5)
    draft = day.draft([deal("buy", start="08:15", quantity=4)], hold_late=True)
    assert sales(draft) == selling(8, 8.25, 10) | selling(8.25, 10, -4)
    assert day.send(draft) == "A01"


def test_a_first_version_is_held_back_to_zero(gated):
    draft = build([deal()], profile=gated, clock=lambda: at(8, 30), hold_late=True)
    assert (sales(draft), draft.accepted, versions(draft)) == (selling(9, 10, 10), True, (1, {SALE: 1}))


@pytest.mark.parametrize(("unit", "quantity"), [("MWH", 10), ("KWH", 10_000)])
def test_energy_in_other_steps_and_units_is_held_back(unit, quantity):
    first = schedule("cim-5.2", series(SALE, day_with(h8_10=quantity), unit=unit))
    draft = build([deal(quantity=12)], profile="fi", previous=first, clock=lambda: at(8, 20), hold_late=True)
    assert sales(draft) == selling(8, 8.5, 10) | selling(8.5, 10, 12)
    assert "1 MWh less" in draft.findings[0].text
    assert esmp.acknowledge(draft.xml, profile="fi", previous=first).accepted


def test_a_schedule_in_force_in_kilowatts_is_held_back(gated):
    first = schedule("cim-5.2", series(SALE, day_with(h8_10=10_000), unit="KWT"))
    draft = build([deal(quantity=12)], profile=gated, previous=first, clock=lambda: at(8, 20), hold_late=True)
    assert (sales(draft), draft.accepted) == (selling(8, 9, 10) | selling(9, 10, 12), True)


def test_a_gate_that_only_warns_holds_nothing_back(profile):
    lenient = profile(gates=[{"minutes_before": 0}], rules={"gate": "warn"})
    assert sales(build([deal()], profile=lenient, clock=lambda: at(12), hold_late=True)) == selling(8, 10, 10)


def test_nothing_is_held_back_if_the_accepted_version_is_missing(gated):
    day = MarketDay(profile=gated)
    day.agree(deal())
    day.confirm()
    day.now = at(12)
    with pytest.warns(esmp.EsmpWarning, match="not at hand"):
        draft = day.draft([deal(), EVENING], previous=day.mail[ALDER][1:], hold_late=True)
    assert (sales(draft), draft.accepted) == (selling(8, 10, 10) | selling(18, 19, 3), False)


def test_an_intraday_total_keeps_a_day_ahead_series_that_it_leaves_out(gated):
    day = MarketDay(profile=gated)
    day.agree(deal(end="20:00"))
    xml = build([deal("produce", None, "18:00", "19:00")], clock=lambda: at(12)).xml
    sheet = esmp.convert(swap(xml, "Type>A01</process.p", "Type>A18</process.p"), "csv")
    draft = esmp.build(sheet, profile=gated, previous=day.mail[ALDER], clock=lambda: at(12), hold_late=True)
    assert Xml.of(draft.xml).series[SALE].quantities == day_with(h8_12=10)
    assert day.send(draft, received_at=at(12)) == "A01"


@pytest.mark.parametrize(("minutes", "held_until"), [(0, 9), (15, 9.25), (20, 9.5)])
def test_final_time_is_held_back(minutes, held_until, family):
    day = MarketDay(family)
    day.agree(deal())
    day.confirm(stage="final", until=at(9, minutes))
    assert not day.draft([deal(quantity=12)]).accepted
    draft = day.draft([deal(quantity=12)], hold_late=True)
    assert sales(draft) == selling(8, held_until, 10) | selling(held_until, 10, 12)
    assert day.send(draft) == "A01"
    assert not day.draft([deal(quantity=12)]).accepted


def test_what_was_confirmed_may_be_repeated_in_final_time():
    day = MarketDay()
    day.book([deal()])
    day.book([deal("buy", ALDER, quantity=8)], BIRCH)
    day.confirm(stage="final", until=at(12))
    assert [day.draft([deal(quantity=quantity)]).accepted for quantity in (8, 9, 10)] == [True, False, True]
    assert day.send(day.draft([deal(quantity=8), EVENING], hold_late=True)) == "A01"


@pytest.mark.parametrize("hold_late", [False, True])
def test_nothing_is_accepted_after_the_final_confirmation(hold_late):
    day = MarketDay()
    day.agree(deal())
    day.confirm(stage="final")
    draft = day.draft([deal(), EVENING], hold_late=hold_late)
    assert (draft.accepted, draft.changed, day.send(draft)) == (False, not hold_late, "A02")


@pytest.mark.parametrize("until", [None, at(12)])
def test_final_time_holds_for_a_party_that_sent_nothing(until):
    day = MarketDay(profile="nordic")
    day.book([deal("buy", ALDER)], BIRCH)
    day.confirm(stage="final", until=until)
    assert not day.draft([deal(quantity=12)]).accepted
    assert day.draft([deal(), EVENING]).accepted == (until is not None)


def test_a_reopened_day_takes_changes_again():
    day = MarketDay()
    day.agree(deal())
    day.confirm(stage="final", until=at(9))
    day.confirm(stage="final")
    day.operator.reopen("2026-01-15")
    day.confirm()
    assert day.status().state == "confirmed"
    draft = day.draft([deal(quantity=12)])
    assert (draft.accepted, day.send(draft)) == (True, "A01")
    day.confirm(stage="final")
    assert day.status().state == "final"


def test_an_unanswered_first_version_that_the_rules_refuse_is_not_in_force(profile):
    whole = profile(decimals=0, partial=False)
    first = build([deal(), deal("produce", None, quantity=1.5)], profile=whole)
    second = build([deal()], profile=whole, previous=[first])
    assert (versions(second), second.changed) == ((2, {SALE: 2}), True)


def test_an_unanswered_version_that_was_late_is_not_in_force(gated):
    day = MarketDay(profile=gated)
    day.agree(deal())
    day.now = at(12)
    day.mail[ALDER].append(day.draft([deal(quantity=12)]))
    draft = day.draft([deal(quantity=12), EVENING], hold_late=True)
    assert (sales(draft), day.send(draft)) == (selling(8, 10, 10) | selling(18, 19, 3), "A01")
