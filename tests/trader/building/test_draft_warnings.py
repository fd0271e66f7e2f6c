"""A draft says when it repeats what failed."""

import pytest

import esmp
from tests.kit import ABROAD, ALDER, BIRCH, CEDAR, GRID, HOME, NEIGHBOUR, NOW, Xml
from tests.trader.desk import deal
from tests.trader.market_day import MarketDay, at, sales, selling, warned

SALE = f"SELL-{BIRCH}"


def test_a_book_that_undoes_an_adoption_is_warned_of(family):
    day = MarketDay(family)
    day.book([deal()])
    day.book([deal("buy", ALDER, quantity=8)], BIRCH)
    day.confirm()
    assert not day.draft([deal(), deal("produce", None)]).findings
    day.send(day.adopt())
    day.confirm()
    draft = day.draft([deal(end="09:00", quantity=9), deal(start="09:00")])
    assert (draft.accepted, warned(draft)) == (True, [("A09", SALE, [(at(9), at(10))])])
    assert "mismatched or cut. In 2026-01-15 09:00 CET to 10:00 CET, it has 2 MWh more" in draft.findings[0].text


@pytest.mark.filterwarnings("ignore:series .* is no longer")
def test_so_is_one_that_drops_an_adopted_trade():
    day = MarketDay()
    day.book([deal("produce", None)])
    day.book([deal("buy", ALDER)], BIRCH)
    day.confirm()
    day.send(day.adopt())
    assert warned(day.draft([deal("produce", None)])) == [("A09", SALE, [(at(8), at(10))])]


def test_a_quantity_that_was_cut_is_warned_of_until_it_has_been_confirmed():
    day = MarketDay()
    day.agree(deal(quantity=30))
    day.impose(20)
    day.confirm()
    day.book([deal(quantity=20)])
    back = day.draft([deal(quantity=30)])
    assert [finding.rule for finding in back.findings] == ["mismatched-before"]
    day.impose(None)
    day.send(back)
    day.confirm()
    day.book([deal(quantity=20)])
    assert not day.draft([deal(quantity=30)]).findings


@pytest.mark.parametrize(("partial", "verdict"), [(True, "A03"), (False, "A02")])
def test_a_draft_that_repeats_a_refusal_gives_the_operators_reason(family, profile, partial, verdict):
    day = MarketDay(family, profile(decimals=1, partial=partial))
    day.profile = None
    book = [deal(quantity="1.55"), deal(counterpart=CEDAR)]
    assert day.book(book) == verdict
    draft = day.draft(book)
    (finding,) = draft.findings
    assert (draft.accepted, draft.changed, finding.rule) == (True, True, "refused-before")
    assert "in version 1" in finding.text
    assert "Round the quantities to 1 decimals" in finding.text
    assert not day.draft([deal(quantity="1.5"), book[1]]).findings
    assert bool(day.draft([book[0], deal(counterpart=CEDAR, quantity=11)]).findings) == partial


def test_a_refusal_is_no_longer_named_once_the_same_content_is_in_force(profile):
    day = MarketDay(profile=profile(gates=[{"opens": {"day": -1, "time": "22:00"}, "minutes_before": 0}]))
    day.now = at(-20)
    assert day.book([deal()]) == "A02"
    day.now = at(1)
    assert day.book([deal()]) == "A01"
    assert not day.draft([deal()]).findings


def test_both_directions_in_closed_time_do_not_block_the_next_draft(family, profile):
    day = MarketDay(family, profile(gates=[{"minutes_before": 0}]))
    day.agree(deal())
    day.now = at(7, 59)
    book = [deal("buy", start="09:00", quantity=4)]
    # The sale's cancellation arrives too late for 08:00, and the purchase in time for 09:00.
    assert day.send(day.draft(book), received_at=at(8, 1)) == "A03"
    day.now = at(9, 30)
    draft = day.draft([*book, deal(start="18:00", end="19:00")], hold_late=True)
    assert (draft.accepted, day.send(draft)) == (True, "A01")
    assert sales(draft) == selling(8, 9, 10) | selling(9, 10, 6) | selling(18, 19, 10)
    assert Xml.of(draft.xml).series[f"BUY-{BIRCH}"].quantities[9] == 4


OUT = deal("sell", ALDER, delivery_area=HOME, area=ABROAD)
IN = deal("buy", ALDER, delivery_area=ABROAD, area=HOME)


@pytest.mark.parametrize(
    ("book", "texts"),
    [
        ([OUT, IN], [None, None]),
        ([OUT], ["20 MWh more"]),
        ([OUT, deal(delivery_area=ABROAD)], ["20 MWh more", None]),
        ([OUT, IN | {"quantity": 7}], ["6 MWh more", "6 MWh less"]),
        ([OUT, IN | {"side": "sell"}], ["20 MWh more", "20 MWh more"]),
        ([OUT | {"counterpart": BIRCH}], [None]),
        ([OUT | {"area": "10YFR-RTE------C"}], [None]),
    ],
    ids=["alike", "one side", "other deals", "other quantity", "both sell", "another party", "a foreign area"],
)
def test_a_transfer_must_be_booked_alike_with_both_operators(book, texts, profile):
    terms = profile(operator_areas={GRID: HOME, NEIGHBOUR: ABROAD})
    drafts = esmp.build_all(book, sender=ALDER, day="2026-01-15", profile=terms, clock=lambda: NOW)
    for draft, text in zip(drafts, texts, strict=True):
        found = [(one.rule, one.severity, one.intervals, text in one.text) for one in draft.findings]
        assert found == ([("transfer", "warn", ((at(8), at(10)),), True)] if text else [])
