"""A desk sends its book through random days, over a line that delays schedules and loses acknowledgements."""

import os
import random
from collections import Counter
from datetime import timedelta

import pytest

import esmp
from tests.kit import ALDER, BIRCH, CEDAR, DIALECTS, ELM, GRID, HOME, Xml
from tests.trader.market_day import QUARTER, MarketDay, at
from tests.trader.test_against_an_operator import as_deals

pytestmark = pytest.mark.filterwarnings("ignore::esmp.EsmpWarning")

NOTICE = 10
"""A deal is timely if it starts at least so many quarter-hours after it is booked."""


class Desk(MarketDay):
    """The counterparts send nothing, and have Alder's quantities imposed, so a confirmation shows what is in force."""

    def __init__(self, seed, profile):
        chance = self.chance = random.Random(seed)
        terms = {"gates": [{"minutes_before": chance.choice([0, 15])}], "partial": chance.random() < 0.8}
        terms["interval_errors"] = chance.choice(["reject", "reject", "zero"])
        super().__init__(chance.choice(DIALECTS), profile(**terms, matching={"unmatched": "impose"}))
        self.net_sales, self.unsure_steps, self.on_the_line = Counter(), set(), []
        self.checked_drafts = 0
        self.now = at(5)
        self.trade(NOTICE)
        self.send(self.next_draft())
        self.report()

    @property
    def quarter(self):
        return (self.now - at(0)) // QUARTER

    def trade(self, notice):
        counterpart, quantity = self.chance.choice([BIRCH, BIRCH, CEDAR, ELM]), self.chance.choice([-30, -10, 5, 20])
        first = self.quarter + notice
        for quarter in range(first, first + self.chance.choice([1, 1, 4])):
            self.net_sales[counterpart, quarter] += quantity
            if notice < NOTICE:
                self.unsure_steps.add((counterpart, quarter))

    def order(self):
        hour = self.quarter // 4 + 1
        self.impose(self.chance.choice([None, 0, 20]), hour, hour + 1)
        self.unsure_steps |= {(BIRCH, quarter) for quarter in range(4 * hour, 4 * hour + 4)}

    def next_draft(self):
        header = {"sender": ALDER, "receiver": GRID, "area": HOME, "day": "2026-01-15", "profile": self.profile}
        deals = as_deals(self.net_sales, ALDER)
        options = {"previous": self.mail[ALDER], "clock": self.clock, "hold_late": True}
        (draft,) = esmp.build_all(deals, self.dialect, **header, **options)
        return draft

    def build(self, delay):
        """Sends the next draft as the manual says. It arrives after so many minutes."""
        draft = self.next_draft()
        if not (draft.changed and draft.accepted):
            return
        self.mail[ALDER].append(draft)
        is_promised, self.knows_what_is_in_force = self.knows_what_is_in_force, False
        if delay:
            self.on_the_line.append((self.now + timedelta(minutes=delay), draft))
            return
        verdict = self.receive(draft)
        if is_promised:
            assert verdict == "A01"
            self.checked_drafts += 1

    def receive(self, draft):
        (reply,) = self.operator.receive(draft.xml, self.now)
        if self.chance.random() < 0.5:
            self.mail[ALDER].append(reply)
        return Xml.of(reply.xml).codes[0]

    def wait(self, minutes):
        self.now += timedelta(minutes=minutes)
        arrived = [pair for pair in self.on_the_line if pair[0] <= self.now]
        for pair in sorted(arrived, key=lambda pair: pair[0]):
            self.on_the_line.remove(pair)
            self.receive(pair[1])

    def report(self, **options):
        """Returns Alder's confirmation."""
        replies = self.operator.confirm("2026-01-15", **options).replies
        (confirmation,) = [reply for reply in replies if (reply.recipient, reply.kind) == (ALDER, "confirmation")]
        self.mail[ALDER].append(confirmation)
        self.knows_what_is_in_force = not self.on_the_line
        return Xml.of(confirmation.xml)

    def confirmed_sales(self):
        net = Counter()
        for one in self.report(stage="final").confirmed.values():
            sign, counterpart = (1, one.field("buyer")) if one.field("seller") == ALDER else (-1, one.field("seller"))
            for quarter, quantity in enumerate(one.quarters()):
                net[counterpart, quarter] += sign * quantity
        return net


@pytest.mark.parametrize("seed", range(2 * int(os.environ.get("ESMP_DAYS", "4"))))
def test_an_accepted_draft_is_accepted_and_every_timely_deal_is_scheduled(seed, profile):
    desk = Desk(seed, profile)
    chance = desk.chance
    for _ in range(3):
        for _ in range(4):
            desk.trade(chance.choice([1, 1, 2, 2, NOTICE]))
            desk.build(delay=chance.choice([0, 10, 10, 25]))
            desk.wait(chance.choice([5, 12, 20]))
            if chance.random() < 0.15:
                desk.order()
            if chance.random() < 0.4:
                desk.report()
        desk.wait(25)
        desk.report()
        desk.trade(NOTICE)
        desk.build(delay=0)

    confirmed = desk.confirmed_sales()
    timely = desk.net_sales.keys() - desk.unsure_steps
    assert {step: confirmed[step] for step in timely} == {step: desk.net_sales[step] for step in timely}
    assert timely
    assert desk.checked_drafts
