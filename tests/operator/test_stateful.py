"""Seeded random days, run beside the model. ESMP_DAYS sets how many."""

import itertools
import os
from datetime import datetime, timedelta
from decimal import Decimal
from functools import cache
from random import Random

import pytest

import esmp
from tests.kit import ALDER, BIRCH, CEDAR, DIALECTS, FAMILIES, GRID, HOME, NEIGHBOUR, NOW, Xml, hours, status_request
from tests.operator.model import HOURS, QUARTERS, ZEROS, Day, Right, filled
from tests.operator.short_market import (
    HOLDERS,
    MARKET,
    RIGHTS_DIALECTS,
    SENDERS,
    TRADES,
    as_rights,
    as_schedule,
    curves_of,
    id_of,
    trade_of,
)

pytestmark = pytest.mark.filterwarnings("ignore::esmp.EsmpWarning")

DAYS = int(os.environ.get("ESMP_DAYS", "18"))
STEPS = 40
QUANTITIES = [0, 10, 20, 35, 50, Decimal("7.5")]
# Nothing says which of two orders for one trade counts, so each has trades of its own.
ORDERS = {"ORDER-1": TRADES[::2], "ORDER-2": TRADES[1::2]}


class Operators:
    """One with a memory. Given a folder, also one with a ledger, and one that opens its ledger anew for each call."""

    def __init__(self, profile, folder):
        self.profile, self.now = profile, NOW
        self._all = [cache(self._opener(None))]
        if folder:
            self._all += [cache(self._opener(folder / "kept.db")), self._opener(folder / "reopened.db")]

    def _opener(self, ledger):
        numbers = itertools.count()
        return lambda: esmp.Operator(self.profile, ledger, clock=lambda: self.now, new_id=lambda: f"R{next(numbers)}")

    def call(self, action):
        """The replies, which must be the same from all."""
        self.now += timedelta(minutes=1)
        results = [action(operator()) or () for operator in self._all]
        in_memory, *from_ledgers = ([(one.file_name, one.xml) for one in replies] for replies in results)
        for from_ledger in from_ledgers:
            assert from_ledger == in_memory
        return results[0]

    def confirm(self, **options):
        def action(operator):
            outcome = operator.confirm("2026-01-15", **options)
            assert not outcome.errors
            return outcome.replies

        return self.call(action)


class Walk:
    """Each step sends the operators and the model the same thing. A failing test prints the steps that led to it."""

    def __init__(self, seed, profile, folder):
        self.random = random = Random(seed)
        matching = {
            "mismatch": ["minimum", "zero", "buyer", "seller"][seed % 4],
            "unmatched": random.choice(["zero", "impose"]),
            "priority": random.sample([ALDER, BIRCH, CEDAR], random.choice([0, 0, 0, 1, 2])),
        }
        settings = random.choice([{}, {"decimals": 1}]) | random.choice([{}, {"neighbours": [NEIGHBOUR]}])
        print(matching, settings)
        self.operators = Operators(esmp.load_profile(profile(areas=[HOME], matching=matching, **settings)), folder)
        self.model = Day(TRADES, **matching, decimals=settings.get("decimals", 3))
        self.deals = {trade: self.changed(self.changed(ZEROS)) for trade in TRADES}
        self.versions, self.received, self.directives = {}, [], []
        self.told, self.anomalies, self.final = {}, {}, {}

    def chance(self, share):
        return self.random.random() < share

    def some_hours(self):
        first, end = sorted(self.random.sample(range(HOURS + 1), 2))
        return range(4 * first, 4 * end)

    def changed(self, curve):
        stretch = self.some_hours()[:: self.random.choice([1, 1, 1, 3])]
        quantity = self.random.choice(QUANTITIES)
        return [quantity if quarter in stretch else curve[quarter] for quarter in QUARTERS]

    def only(self, stretch, curve):
        return [curve[quarter] if quarter in stretch else None for quarter in QUARTERS]

    def next_version(self, document):
        self.versions[document] = self.versions.get(document, 0) + self.random.choice([1, 1, 2])
        return self.versions[document]

    def curve_to_send(self, party, trade):
        curve = self.changed(self.deals[trade]) if self.chance(0.3) else self.deals[trade]
        if self.chance(0.9):
            history = [filled(self.model.sent.get((party, trade), ZEROS)), self.model.confirmed.get(trade, ZEROS)]
            curve = self.random.choice(history)[: self.model.final_quarters] + curve[self.model.final_quarters :]
        if self.chance(0.07):
            return [*curve[:-1], -5]
        return self.only(self.some_hours(), curve) if self.chance(0.1) else curve

    def curves_to_send(self, party):
        own = [trade for trade in TRADES if party in trade.sides]
        listed = [trade for trade in own if self.chance(0.98 if (party, trade) in self.model.sent else 0.55)]
        curves = {trade: self.curve_to_send(party, trade) for trade in listed or own}
        for trade in self.random.sample(list(curves), len(curves)):
            if trade.opposite in curves and self.chance(0.9):
                pairs = zip(curves[trade], curves[trade.opposite], strict=True)
                curves[trade] = [0 if quantity and opposite else quantity for quantity, opposite in pairs]
        return curves

    def send(self, party=None):
        party = party or self.random.choice(SENDERS)
        is_stale = party in self.model.versions and self.chance(0.07)
        version = self.random.randint(1, self.model.versions[party]) if is_stale else self.next_version(party)
        curves, now = self.curves_to_send(party), self.operators.now
        print("send", party, version, *self.shown(curves), sep="\n  ")
        created = f"{now:%Y-%m-%dT%H:%M:%SZ}"
        data = as_schedule(self.random.choice(DIALECTS), party, version, curves, self.random, created=created)
        [reply] = self.operators.call(lambda operator: operator.receive(data, now))
        answer, accepted = Xml.of(reply.xml), self.model.receive(party, version, curves)
        refused = {id_of(trade) for trade in curves if trade not in accepted}
        if accepted:
            assert (answer.codes[0], set(answer.rejected)) == ("A03" if refused else "A01", refused)
        else:
            assert answer.codes[0] == "A02"
        self.received.append((data, now, reply))

    def agree(self):
        trade = self.random.choice(TRADES)
        self.deals[trade] = self.changed(self.deals[trade])
        for side in trade.sides:
            self.send(side)

    def send_again(self):
        data, received_at, reply = self.random.choice(self.received)
        print("again", reply.summary)
        [again] = self.operators.call(lambda operator: operator.receive(data, received_at))
        assert again.xml == reply.xml

    def send_broken(self):
        party, now = self.random.choice(SENDERS), self.operators.now
        print("broken", party)
        data = as_schedule(self.random.choice(DIALECTS), party, 900, self.curves_to_send(party), self.random)
        data = data[: -self.random.randint(5, 100)]
        [reply] = self.operators.call(lambda operator: operator.receive(data, now))
        assert Xml.of(reply.xml).codes[:2] == ["A02", "A94"]

    def impose(self):
        document, stretch = self.random.choice(list(ORDERS)), self.some_hours()
        trades = self.random.sample(ORDERS[document], self.random.choice([0, 1, 1, 2]))
        curves = {trade: self.only(stretch, self.changed(self.changed(ZEROS))) for trade in trades}
        version = self.next_version(document)
        interval = self.random.choice([MARKET, hours(stretch.start // 4, stretch.stop // 4)])
        print("impose", document, version, interval, *self.shown(curves), sep="\n  ")
        dialect = self.random.choice(DIALECTS)
        data = as_schedule(dialect, GRID, version, curves, self.random, id=document, interval=interval)
        self.direct(lambda operator: operator.impose(data))
        self.model.impose(document, version, curves)

    def grant(self):
        document, status = (
            self.random.choice(["RIGHTS-1", "RIGHTS-2"]),
            self.random.choice(["A02"] * 6 + ["A09", "A13"]),
        )
        rights = [self.right() for _ in range(self.random.randint(1, 3))]
        version = self.next_version(document)
        print("grant", document, version, status, *rights, sep="\n  ")
        data = as_rights(self.random.choice(list(RIGHTS_DIALECTS)), document, version, status, rights, self.random)
        self.direct(lambda operator: operator.grant(data))
        self.model.grant(document, version, rights if status == "A02" else [])

    def right(self):
        agreement = self.random.choice(list(HOLDERS))
        holder = HOLDERS[agreement] if self.chance(0.9) else NEIGHBOUR
        curve = self.changed([self.random.choice([10, 25, 40])] * len(QUARTERS))
        return Right(agreement, holder, self.only(self.some_hours(), curve) if self.chance(0.3) else curve)

    def direct(self, action):
        self.operators.call(action)
        self.directives.append(action)

    def direct_again(self):
        """An order or a right that is known, or has been replaced, changes nothing."""
        if self.directives:
            print("an order or a right again")
            self.operators.call(self.random.choice(self.directives))

    def ask(self):
        party, now = self.random.choice(sorted(set(SENDERS) & set(self.model.versions))), self.operators.now
        print("ask", party)
        data = status_request(self.random.choice(FAMILIES), party, MARKET)
        replies = self.operators.call(lambda operator: operator.receive(data, now))
        assert {reply.recipient for reply in replies} == {party}
        assert replies[-1].kind == "confirmation"
        self.hear(replies, self.model.settle(), len(QUARTERS))

    def intermediate(self):
        standing = self.model.confirmed
        self.run("intermediate")
        is_at_rest = not self.model.is_firm or self.model.confirmed == standing
        if is_at_rest and not self.model.is_closed and self.chance(0.3):
            assert not self.operators.confirm(changes_only=True)

    def firm(self):
        self.run("firm")

    def partial_cut_off(self):
        if open_hours := range(self.model.final_quarters // 4 + 1, HOURS):
            self.run("final", self.random.choice(open_hours[:2]))

    def run(self, stage, until_hour=None):
        model, changes_only, end = self.model, self.chance(0.5), 4 * (until_hour or HOURS)
        print("run", stage, until_hour, changes_only)
        until = until_hour and datetime.fromisoformat(hours(0, until_hour).split("/")[1])
        replies = self.operators.confirm(stage=stage, until=until, changes_only=changes_only)
        expected = model.settle()
        self.hear(replies, expected, end)
        if not model.is_closed and (stage != "intermediate" or not changes_only):
            confirmed_to = {reply.recipient for reply in replies if reply.kind == "confirmation"}
            assert confirmed_to >= set(SENDERS) & set(model.versions)
        held = {trade: self.held_by_both_sides(trade, end) for trade in TRADES}
        assert held == {trade: curve[:end] for trade, curve in expected.items()}
        for trade, quarter in itertools.product(TRADES, range(end)):
            self.check_promises(trade, quarter, held)
            if stage == "final":
                self.final[trade, quarter] = held[trade][quarter]
        self.check_mismatches_are_known(end)
        model.confirm(stage, end)

    def hear(self, replies, expected, end):
        for reply in replies:
            document, party = Xml.of(reply.xml), reply.recipient
            if reply.kind == "anomaly_report":
                shown = {(by, trade_of(one)): one.quarters(MARKET) for by, one in document.anomalies}
                self.anomalies[party], seen = shown, [trade for _, trade in shown]
            else:
                seen = curves_of(document)
                for trade, curve in seen.items():
                    # Until a series of the neighbour's is accepted, the party abroad holds that side.
                    is_held = party != NEIGHBOUR or (party, trade) in self.model.sent
                    assert curve == (expected[trade][:end] + ZEROS[end:] if is_held else ZEROS), (party, trade)
                assert set(seen) >= {trade for sender, trade in self.model.sent if sender == party}
                before = self.told.get(party, {})
                self.told[party] = {one: seen.get(one, ZEROS)[:end] + before.get(one, ZEROS)[end:] for one in TRADES}
            assert all(party in (*trade.sides, trade.seller, trade.buyer) for trade in seen)

    def held_by_both_sides(self, trade, end):
        """What each was last told. A neighbour that is silent has its party abroad told in its place."""
        held = []
        for side, party in zip(trade.sides, (trade.seller, trade.buyer), strict=True):
            told = [self.told.get(one, {}).get(trade, ZEROS)[:end] for one in (side, party)]
            held.append(told[0] if (side, trade) in self.model.sent else max(told, key=any))
        assert held[0] == held[1], trade
        return held[0]

    def check_promises(self, trade, quarter, held):
        """These hold whatever the model works out."""
        model, quantity = self.model, held[trade][quarter]
        if (trade, quarter) in self.final:
            assert quantity == self.final[trade, quarter]
            return
        ordered, capacity = model.ordered(quarter), model.capacity(trade, quarter)
        if trade in ordered:
            assert quantity == ordered[trade]
            return
        if capacity is not None:
            assert sum(held[other][quarter] for other in model.sharing(trade) if other not in ordered) <= capacity
        sold, bought = (model.says(side, trade, quarter) for side in trade.sides)
        if model.is_firm and sold != bought and not set(model.priority) & set(trade.sides):
            standing = model.confirmed[trade][quarter]
            assert quantity == standing or (capacity is not None and quantity < standing)

    def check_mismatches_are_known(self, end):
        still_open = slice(self.model.final_quarters, end)
        for trade in TRADES:
            if all((side, trade) in self.model.sent for side in trade.sides):
                sent = [filled(self.model.sent[side, trade])[still_open] for side in trade.sides]
                for party in trade.sides if sent[0] != sent[1] else ():
                    assert [self.anomalies[party][side, trade][still_open] for side in trade.sides] == sent

    def shown(self, curves):
        return (f"{id_of(trade)} {' '.join(map(str, curve))}" for trade, curve in curves.items())


@pytest.mark.parametrize("seed", range(DAYS))
def test_a_random_day_goes_as_the_model_says(seed, profile, tmp_path):
    # The ledgers cost four fifths of a day's time, so they take part in every third.
    walk = Walk(seed, profile, tmp_path if seed % 3 == 0 else None)
    while not walk.model.sent:
        walk.send()
    weights = {walk.send: 8, walk.agree: 3, walk.send_again: 1, walk.send_broken: 1, walk.ask: 2}
    weights |= {walk.impose: 3, walk.grant: 2, walk.direct_again: 1}
    weights |= {walk.intermediate: 7, walk.firm: 1.5, walk.partial_cut_off: 1.5}
    for step in walk.random.choices(list(weights), list(weights.values()), k=STEPS):
        step()
    walk.run("final")
    for step in (walk.send, walk.impose, walk.grant, walk.ask, walk.intermediate):
        step()
