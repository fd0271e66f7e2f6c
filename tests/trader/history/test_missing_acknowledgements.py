"""Later reports outrank what is assumed of a version without an acknowledgement."""

import pytest

from tests.kit import ALDER, BIRCH, CEDAR, Xml
from tests.trader.desk import deal, versions
from tests.trader.market_day import MarketDay, at, sales, selling

TO_BIRCH, TO_CEDAR = f"SELL-{BIRCH}", f"SELL-{CEDAR}"
NOON = deal(start="12:00", end="13:00", quantity=5)
EVENING = deal(counterpart=CEDAR, start="18:00", end="19:00", quantity=3)


def rules_of(draft):
    return [finding.rule for finding in draft.findings]


@pytest.fixture
def day(family, profile):
    """Version 1 is agreed. It is a minute before the gate for noon closes."""
    day = MarketDay(family, profile(gates=[{"minutes_before": 15}]))
    day.agree(deal())
    day.now = at(11, 44)
    return day


def unanswered(day, deals, arrives_at=None):
    """Sends a draft whose acknowledgement never comes, and returns the operator's verdict if the draft arrives."""
    draft = day.draft(deals, hold_late=True)
    day.mail[ALDER].append(draft)
    if arrives_at is None:
        return None
    day.now = arrives_at
    return Xml.of(day.operator.receive(draft.xml, arrives_at)[0].xml).codes[0]


def test_a_version_that_came_late_stops_counting_once_a_report_names_the_one_before(day):
    assert unanswered(day, [deal(), NOON], arrives_at=at(11, 46)) == "A02"
    assert not day.draft([deal(), NOON]).changed
    day.confirm()
    assert (day.status().state, day.status().accepted_version) == ("unanswered", 1)
    assert not day.draft([deal(), NOON, EVENING]).accepted
    assert day.draft([deal(), EVENING]).accepted
    assert sales(day.adopt()) == selling(8, 10, 10)

    draft = day.draft([deal(), NOON, EVENING], hold_late=True)
    assert sales(draft) == selling(8, 10, 10) | selling(18, 19, 3, CEDAR)
    assert rules_of(draft) == ["held-back", "unacknowledged"]
    assert "Version 2 has no acknowledgement" in draft.findings[1].text
    assert "Sending it again" in draft.findings[1].text
    assert day.send(draft) == "A01"
    again = day.draft([deal(), NOON, EVENING], hold_late=True)
    assert (again.changed, rules_of(again)) == (False, ["held-back"])


def test_a_report_from_before_the_version_changes_nothing(day):
    day.confirm()
    unanswered(day, [deal(), EVENING])
    draft = day.draft([deal(), EVENING])
    assert (draft.changed, draft.findings) == (False, ())


@pytest.mark.filterwarnings("ignore:series .* is no longer")
@pytest.mark.parametrize("arrives", [True, False])
def test_the_next_version_holds_whether_or_not_the_missing_one_still_arrives(day, arrives):
    unanswered(day, [deal(), deal(start="20:00", end="21:00"), EVENING])
    second = day.mail[ALDER][-1]
    day.confirm()
    draft = day.draft([deal()])
    assert (draft.changed, versions(draft)) == (True, (3, {TO_BIRCH: 3, TO_CEDAR: 3}))
    day.mail[ALDER].append(draft)
    assert not day.draft([deal()]).changed
    if arrives:
        day.operator.receive(second.xml, day.now)
    assert day.send(draft) == "A01"


def test_a_market_that_refuses_needless_version_numbers_gets_none(profile):
    day = MarketDay(profile=profile(rules={"unchanged-version": "reject"}))
    day.agree(deal())
    unanswered(day, [deal(quantity=12)])
    day.confirm()
    draft = day.draft([deal(), EVENING])
    assert (versions(draft), day.send(draft)) == ((3, {TO_BIRCH: 1, TO_CEDAR: 3}), "A01")


@pytest.mark.parametrize("arrives", [True, False])
def test_such_a_market_accepts_a_repeat_of_the_missing_version_in_both_cases(profile, arrives):
    day = MarketDay(profile=profile(rules={"unchanged-version": "reject"}))
    day.agree(deal())
    unanswered(day, [deal(quantity=12), NOON | {"side": "buy"}])
    second = day.mail[ALDER][-1]
    day.confirm()
    draft = day.draft([deal(quantity=12), NOON | {"side": "buy"}, EVENING])
    if arrives:
        day.operator.receive(second.xml, day.now)
    assert (draft.accepted, day.send(draft)) == (True, "A01")


@pytest.mark.parametrize("late", [NOON, NOON | {"counterpart": CEDAR}], ids=["a series in force", "a new series"])
def test_a_confirmation_shows_which_version_of_a_refused_series_is_kept(day, late):
    unanswered(day, [deal(), late], arrives_at=at(11, 46))
    book = [deal(), late, deal("produce", None, "18:00", "19:00")]
    assert unanswered(day, book, arrives_at=at(11, 47)) == "A03"
    day.confirm()
    book[-1]["quantity"] = 7
    draft = day.draft(book, hold_late=True)
    assert (draft.accepted, day.send(draft)) == (True, "A01")


def test_a_report_that_lacks_a_trade_of_the_schedule_is_no_sign_that_it_arrived():
    day = MarketDay(profile="nordic")
    unanswered(day, [deal()])
    day.book([deal("buy", ALDER)], BIRCH)
    day.confirm()
    day.mail[ALDER] = [document.xml for document in day.mail[ALDER]]
    assert day.status().state == "unanswered"
