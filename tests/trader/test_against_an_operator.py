"""Alder trades through random days, with gates, refusals, curtailments, cut-offs and lost replies."""

import random
from collections import Counter
from datetime import timedelta

import pytest

from tests.kit import ALDER, BIRCH, CEDAR, DIALECTS, Xml
from tests.trader.desk import deal
from tests.trader.market_day import QUARTER, MarketDay, at, sales

pytestmark = pytest.mark.filterwarnings("ignore::esmp.EsmpWarning")


def as_deals(net_sales, party):
    """Alder's net sales as the deals of one party, with a deal of nothing so that the list is never empty."""
    deals = [deal("buy", BIRCH if party == ALDER else ALDER, quantity=0)]
    for (counterpart, quarter), quantity in net_sales.items():
        if party in (ALDER, counterpart):
            side = "sell" if (quantity > 0) == (party == ALDER) else "buy"
            other = counterpart if party == ALDER else ALDER
            start = at(0) + quarter * QUARTER
            deals.append(deal(side, other, start, start + QUARTER, abs(quantity)))
    return deals


def named_steps(draft):
    """The counterparts and quarter-hours that the draft's warnings name."""
    all_series = Xml.of(draft.xml).series
    steps = set()
    for finding in draft.findings:
        if finding.series and finding.severity == "warn":
            assert "MWh" in finding.text
            (counterpart,) = {all_series[finding.series].field(side) for side in ("buyer", "seller")} - {ALDER}
            for start, end in finding.intervals:
                steps |= {(counterpart, n) for n in range((start - at(0)) // QUARTER, (end - at(0)) // QUARTER)}
    return steps


def differing_steps(first, second):
    return {step for step in {*first, *second} if first.get(step, 0) != second.get(step, 0)}


class TradingDay(MarketDay):
    """Each public method is one event. `deals` has each party's view of Alder's net sales."""

    def __init__(self, seed, profile):
        self.random = random.Random(seed)
        terms = {"gates": [{"minutes_before": self.random.choice([0, 45])}], "partial": self.random.random() < 0.5}
        matching = {"mismatch": self.random.choice(["minimum", "zero", "buyer"])}
        matching["unmatched"] = self.random.choice(["zero", "impose"])
        super().__init__(self.random.choice(DIALECTS), profile(**terms, matching=matching))
        self.deals = {party: Counter() for party in self.mail}
        self.lost, self.last_sent, self.final_until, self.is_final = [], None, at(0), False
        self.trade(first=7 * 4)
        self.build_and_send()
        self.now = at(6)

    def trade(self, first=None):
        """A deal near the present, which the counterpart may book differently."""
        counterpart, steps = self.random.choice([BIRCH, BIRCH, CEDAR]), self.random.choice([1, 4])
        first = first or ((self.now - at(0)) // QUARTER + self.random.randint(-2, 12)) // steps * steps
        quantity = self.random.choice([-10, 5, 30])
        their_quantity = quantity + self.random.choice([0, 0, 2, -2])
        for quarter in range(first, min(first + steps * self.random.randint(1, 3), 96)):
            self.deals[ALDER][counterpart, quarter] += quantity
            self.deals[counterpart][counterpart, quarter] += their_quantity
        deals = as_deals(self.deals[counterpart], counterpart)
        self.send(self.draft(deals, counterpart, hold_late=True), counterpart)

    def build_and_send(self):
        hold_late = self.random.random() < 0.7
        draft = self.draft(as_deals(self.deals[ALDER], ALDER), hold_late=hold_late)
        assert differing_steps(sales(draft), self.deals[ALDER]) <= named_steps(draft)
        if hold_late and not self.is_final and not self.lost:
            assert draft.accepted
        self._send_checked(draft)

    def adopt_and_send(self):
        draft = self.adopt()
        assert differing_steps(sales(draft), sales(self.last_sent)) <= named_steps(draft)
        if not self.is_final and not self.lost:
            assert draft.accepted
        self.mail[ALDER].append(draft)
        again = self.adopt()
        self.mail[ALDER].pop()
        assert (sales(again), named_steps(again)) == (sales(draft), set())
        self._send_checked(draft)

    def run(self):
        self._losing_some(lambda: self.confirm(stage=self.random.choice(["intermediate", "intermediate", "firm"])))

    def cut_off(self):
        if self.random.random() < 0.15:
            self._losing_some(lambda: self.confirm(stage="final"))
            self.is_final = True
        elif self.now > self.final_until + QUARTER and not self.is_final:
            self.final_until = at(0) + (self.now - at(0)) // QUARTER * QUARTER + self.random.choice([0, 5]) * QUARTER
            self._losing_some(lambda: self.confirm(stage="final", until=self.final_until))

    def reopen(self):
        if self.is_final:
            self.operator.reopen("2026-01-15")
            self.is_final = False
            self.run()

    def curtail(self):
        first = (self.now - at(0)) // timedelta(hours=1) + 1
        if not self.is_final:
            self.impose(self.random.choice([None, 0, 20]), first, first + 2)
            self.run()

    def wait(self):
        self.now += timedelta(minutes=self.random.choice([7, 20, 50]))

    def find_lost_replies(self):
        self.mail[ALDER] += self.lost
        self.lost = []

    def _send_checked(self, draft):
        is_sent_at_once, has_all_replies = self.random.random() < 0.75, not self.lost
        if not is_sent_at_once and self.last_sent:
            self.wait()
        verdict = self._losing_some(lambda: self.send(draft))
        if is_sent_at_once and has_all_replies:
            assert (verdict == "A01") == draft.accepted
        self.last_sent = draft

    def _losing_some(self, action):
        """Runs the action, and then takes some of the new replies out of Alder's mail."""
        count_before = len(self.mail[ALDER])
        result = action()
        for document in self.mail[ALDER][count_before:]:
            if hasattr(document, "recipient") and self.random.random() < 0.1:
                self.mail[ALDER].remove(document)
                self.lost.append(document)
        return result


EVENTS = {
    TradingDay.trade: 4,
    TradingDay.build_and_send: 4,
    TradingDay.adopt_and_send: 4,
    TradingDay.run: 3,
    TradingDay.wait: 2,
    TradingDay.cut_off: 2,
    TradingDay.curtail: 2,
    TradingDay.reopen: 2,
    TradingDay.find_lost_replies: 2,
}


@pytest.mark.parametrize("seed", range(12))
def test_no_accepted_draft_is_refused_and_no_deal_is_lost_in_silence(seed, profile):
    day = TradingDay(seed, profile)
    for event in day.random.choices(list(EVENTS), list(EVENTS.values()), k=20):
        event(day)
