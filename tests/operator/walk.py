"""Random steps on one delivery day. Each gives the operators and the model the same thing, and compares the results."""

import itertools
from datetime import date, datetime, timedelta
from decimal import Decimal

from tests.kit import DIALECTS, FAMILIES, GRID, NEIGHBOUR, Xml, status_request
from tests.operator.model import HOURS, QUARTERS, ZEROS, Right, filled
from tests.operator.short_market import (
    HOLDERS,
    RIGHTS_DIALECTS,
    SENDERS,
    TRADES,
    as_rights,
    as_schedule,
    curves_of,
    hours_of,
    id_of,
    trade_of,
)

QUANTITIES = [0, 10, 20, 35, 50, Decimal("7.5")]
# Nothing says which of two orders for one trade counts, so each has trades of its own.
ORDERS = {"ORDER-1": TRADES[::2], "ORDER-2": TRADES[1::2]}


class Walk:
    """One day, so many days after the first. A failing test prints the steps that led to it."""

    def __init__(self, day, operators, model, random):
        self.day, self.operators, self.model, self.random = day, operators, model, random
        self.date = date(2026, 1, 15) + timedelta(days=day)
        self.deals = {trade: self.changed(self.changed(ZEROS)) for trade in TRADES}
        self.versions, self.received, self.directives = {}, [], []
        self.seconds = itertools.count()
        self.told, self.anomalies, self.final = {}, {}, {}

    def chance(self, share):
        return self.random.random() < share

    def start_of(self, hour):
        return datetime.fromisoformat(hours_of(self.day, hour).split("/")[0])

    def time_of_receipt(self):
        """Shortly before the first hour whose gate is open, and a second later than the last time."""
        return self.start_of(self.model.late_quarters // 4) - timedelta(minutes=5, seconds=-next(self.seconds))

    def close_a_gate(self):
        if self.operators.has_gates:
            self.model.late_quarters = min(self.model.late_quarters + 4, len(QUARTERS))
            print("gates have closed for", self.model.late_quarters)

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
            curve = history[0][: self.model.late_quarters] + curve[self.model.late_quarters :]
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

    def send_zeros(self):
        """A party that was silent in a trade objects to it, perhaps too late."""
        silent = [(side, trade) for trade in TRADES for side in trade.sides if (side, trade) not in self.model.sent]
        if silent:
            party, trade = self.random.choice(silent)
            in_force = {one: curve for (sender, one), curve in self.model.sent.items() if sender == party}
            self.send(party, in_force | {trade: ZEROS})

    def send(self, party=None, curves=None):
        party = party or self.random.choice(SENDERS)
        is_stale = party in self.model.versions and self.chance(0.07)
        version = self.random.randint(1, self.model.versions[party]) if is_stale else self.next_version(party)
        curves, now = curves or self.curves_to_send(party), self.time_of_receipt()
        if self.operators.all_have_ledgers and self.chance(0.7):
            # The operator's own clock gives the time, and has often stepped back since the last schedule.
            self.operators.now, now = now - timedelta(seconds=self.random.randint(61, 550)), None
        print("send", party, version, *self.shown(curves), sep="\n  ")
        created = f"{self.operators.now:%Y-%m-%dT%H:%M:%SZ}"
        data = as_schedule(self.day, self.random.choice(DIALECTS), party, version, curves, self.random, created=created)
        [reply] = self.operators.call(lambda operator: operator.receive(data, now))
        answer, accepted = Xml.of(reply.xml), self.model.receive(party, version, curves)
        refused = {id_of(trade) for trade in curves if trade not in accepted}
        if accepted:
            assert (answer.codes[0], set(answer.rejected)) == ("A03" if refused else "A01", refused)
        else:
            assert answer.codes[0] == "A02"
        self.received.append((data, now, reply))

    def overtake(self):
        """A version overtakes the one before it, which would have made the sides agree. One poll finds all three."""
        trade = self.random.choice(TRADES)
        self.deals[trade] = self.changed(self.deals[trade])
        party, counterpart = self.random.sample(trade.sides, 2)
        lower, higher = self.next_version(party), self.next_version(party)
        paths = []
        for sender, version in [(counterpart, self.next_version(counterpart)), (party, higher), (party, lower)]:
            curves = self.curves_to_send(sender)
            if version == higher and trade in curves:
                curves[trade] = self.changed(filled(curves[trade]))
            print("in the inbox", sender, version, *self.shown(curves), sep="\n  ")
            data = as_schedule(self.day, self.random.choice(DIALECTS), sender, version, curves, self.random)
            paths.append(self.operators.put_in_inbox(data, self.time_of_receipt()))
            self.model.receive(sender, version, curves)
        self.run("intermediate", changes_only=True, sources=paths, received_at="file")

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

    def poll(self):
        """A file that still lies in the inbox is not answered again."""
        data, received_at, _ = self.random.choice(self.received)
        replies = self.run("intermediate", changes_only=True, sources=[data], received_at=received_at)
        assert all(reply.kind != "acknowledgement" for reply in replies)

    def send_broken(self):
        party, now = self.random.choice(SENDERS), self.operators.now
        print("broken", party)
        data = as_schedule(self.day, self.random.choice(DIALECTS), party, 900, self.curves_to_send(party), self.random)
        data = data[: -self.random.randint(5, 100)]
        [reply] = self.operators.call(lambda operator: operator.receive(data, now))
        assert Xml.of(reply.xml).codes[:2] == ["A02", "A94"]

    def impose(self):
        document, stretch = self.random.choice(list(ORDERS)), self.some_hours()
        trades = self.random.sample(ORDERS[document], self.random.choice([0, 1, 1, 2]))
        curves = {trade: self.only(stretch, self.changed(self.changed(ZEROS))) for trade in trades}
        version = self.next_version(document)
        interval = self.random.choice([hours_of(self.day), hours_of(self.day, stretch.start // 4, stretch.stop // 4)])
        print("impose", document, version, interval, *self.shown(curves), sep="\n  ")
        dialect = self.random.choice(DIALECTS)
        data = as_schedule(self.day, dialect, GRID, version, curves, self.random, id=document, interval=interval)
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
        data = as_rights(
            self.day, self.random.choice(list(RIGHTS_DIALECTS)), document, version, status, rights, self.random
        )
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
        data = status_request(self.random.choice(FAMILIES), party, hours_of(self.day))
        replies = self.operators.call(lambda operator: operator.receive(data, now), only_looks=True)
        assert {reply.recipient for reply in replies} == {party}
        assert replies[-1].kind == "confirmation"
        self.hear(replies, self.model.settle(), len(QUARTERS))

    def intermediate(self):
        self.run("intermediate")
        if not self.model.is_closed and self.chance(0.3):
            assert not self.operators.confirm(self.date, changes_only=True)

    def fail_to_send(self):
        """The replies of a run that could not send them come first in the next, as they were."""
        stage = self.random.choice(["intermediate", "firm"])
        print("failed send", stage)
        unsent = self.operators.fail_to_send(self.date, stage=stage)
        self.hear(unsent, self.model.settle(), len(QUARTERS))
        if not self.model.is_closed:
            self.model.confirm(stage, len(QUARTERS))
            self.run("intermediate", unsent=unsent)

    def reopen(self):
        if self.model.final_quarters:
            print("reopen")
            self.operators.call(lambda operator: operator.reopen(self.date) and ())
            self.model.reopen()
            self.final = {}
            self.intermediate()

    def cut_off(self):
        self.run("final")

    def firm(self):
        self.run("firm")

    def partial_cut_off(self):
        if open_hours := range(self.model.final_quarters // 4 + 1, HOURS):
            self.run("final", self.random.choice(open_hours[:2]))

    def run(self, stage, until_hour=None, unsent=(), **options):
        model, end = self.model, 4 * (until_hour or HOURS)
        changes_only = options.setdefault("changes_only", self.chance(0.5))
        print("run", stage, until_hour, changes_only)
        until = until_hour and self.start_of(until_hour)
        replies = self.operators.confirm(self.date, stage=stage, until=until, **options)
        assert [reply.xml for reply in replies[: len(unsent)]] == [reply.xml for reply in unsent]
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
        if not model.is_closed:
            model.confirm(stage, end)
        return replies

    def hear(self, replies, expected, end):
        for reply in replies:
            if reply.kind == "acknowledgement":
                continue
            document, party = Xml.of(reply.xml), reply.recipient
            if reply.kind == "anomaly_report":
                shown = {(by, trade_of(one)): one.quarters(hours_of(self.day)) for by, one in document.anomalies}
                self.anomalies[party], seen = shown, [trade for _, trade in shown]
            else:
                seen = curves_of(self.day, document)
                for trade, curve in seen.items():
                    # Until a series of the neighbour's is accepted, the party abroad holds that side.
                    is_held = party != NEIGHBOUR or (party, trade) in self.model.sent
                    assert curve == (expected[trade][:end] + ZEROS[end:] if is_held else ZEROS), (
                        f"{party} {id_of(trade)}: {curve}, not {expected[trade]}"
                    )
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
