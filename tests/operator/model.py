"""The rules of a running day, one quarter-hour at a time. It shares no code with the library, and knows no XML.

A curve is a list with a quantity for each quarter-hour, or None for one that no period covers.
"""

from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from itertools import product
from math import floor
from typing import NamedTuple

HOURS = 4
QUARTERS = range(4 * HOURS)
ZEROS = [0] * len(QUARTERS)


class Trade(NamedTuple):
    seller: str
    buyer: str
    selling_side: str
    """Who schedules the sale: the seller, or the neighbouring operator if the seller is abroad."""
    buying_side: str
    agreement: str | None = None

    @property
    def sides(self):
        return self.selling_side, self.buying_side

    @property
    def opposite(self):
        return Trade(self.buyer, self.seller, self.buying_side, self.selling_side, self.agreement)


class Right(NamedTuple):
    agreement: str
    holder: str
    curve: list

    def belongs_to(self, trade):
        return self.agreement == trade.agreement and self.holder in (trade.seller, trade.buyer)


def filled(curve):
    return [quantity or 0 for quantity in curve]


@dataclass
class Day:
    trades: list
    mismatch: str
    unmatched: str
    priority: list
    decimals: int

    versions: dict = field(default_factory=dict)
    """The last accepted version of each party's schedule, each order and each rights document."""
    sent: dict = field(default_factory=dict)
    """The curve in force for each party and trade."""
    timely: dict = field(default_factory=dict)
    """For each party and trade, and then each quarter-hour, the last curve that came before its gate closed."""
    orders: dict = field(default_factory=dict)
    rights: dict = field(default_factory=dict)
    confirmed: dict = field(default_factory=dict)
    """The standing values, and in final time the final ones."""
    weights: dict = field(default_factory=dict)
    """What each trade counted for in the last sharing of a right, by quarter-hour."""
    is_firm: bool = False
    final_quarters: int = 0
    late_quarters: int = 0
    """How many quarter-hours have their gate closed."""

    @property
    def is_closed(self):
        return self.final_quarters == len(QUARTERS)

    def receive(self, party, version, curves):
        """The trades whose series are accepted."""
        if self.is_closed or version <= self.versions.get(party, 0):
            return []
        if any(sender == party and trade not in curves for sender, trade in self.sent):
            return []
        accepted = [trade for trade in curves if not self._is_refused(party, trade, curves)]
        if accepted:
            self.versions[party] = version
        for trade in accepted:
            self._accept(party, trade, curves[trade])
        return accepted

    def _accept(self, party, trade, curve):
        """The curve counts where the gate is open, and moves a standing value where it makes the sides agree."""
        self.sent[party, trade] = curve
        timely = self.timely.setdefault((party, trade), [None] * len(QUARTERS))
        for quarter in QUARTERS[self.late_quarters :]:
            said_before = self.says(party, trade, quarter)
            timely[quarter] = curve
            sold, bought = (self.says(side, trade, quarter) for side in trade.sides)
            if self.is_firm and quarter >= self.final_quarters and sold == bought != said_before:
                self.confirmed[trade][quarter] = sold
                self.weights[quarter][trade] = 0
        self._forget_weights_of_empty_trades()

    def _forget_weights_of_empty_trades(self):
        """A trade that stands at zero all day has no claim on a right."""
        for trade, weights in product(self.confirmed, self.weights.values()):
            if not any(self.confirmed[trade]):
                weights[trade] = 0

    def _is_refused(self, party, trade, curves):
        curve, opposite = filled(curves[trade]), curves.get(trade.opposite, ZEROS)
        before, confirmed = filled(self.sent.get((party, trade), ZEROS)), self.confirmed.get(trade, ZEROS)
        is_negative = min(curve) < 0
        is_not_netted = any(curve[quarter] and opposite[quarter] for quarter in QUARTERS)
        changes_final = any(curve[q] not in (before[q], confirmed[q]) for q in range(self.final_quarters))
        is_too_late = any(curve[q] != before[q] for q in range(self.final_quarters, self.late_quarters))
        return is_negative or is_not_netted or changes_final or is_too_late

    def impose(self, document, version, curves):
        if version > self.versions.get(document, 0):
            self.versions[document], self.orders[document] = version, curves

    def grant(self, document, version, rights):
        if version > self.versions.get(document, 0):
            self.versions[document], self.rights[document] = version, rights

    def confirm(self, stage, until):
        """A firm or final run moves the standing values. A final one fixes the quarter-hours before `until`."""
        if stage == "intermediate":
            return
        weights, confirmed = {quarter: self._weights(quarter) for quarter in QUARTERS}, self.settle()
        for trade in self.trades:
            if all(self._allowed(trade, weights[quarter], quarter) == weights[quarter][trade] for quarter in QUARTERS):
                for quarter in QUARTERS:
                    weights[quarter][trade] = 0  # No right has cut it.
        # Nobody is told anything about the time after a cut-off. If it was never firm, it stands only once reopened.
        for quarter in QUARTERS[until:]:
            weights[quarter] = self.weights[quarter] if self.is_firm else dict.fromkeys(self.trades, 0)
            for trade in self.trades:
                confirmed[trade][quarter] = self._standing_after_cut_off(trade, quarter)
        self.confirmed, self.weights = confirmed, weights
        self._forget_weights_of_empty_trades()
        self.is_firm |= stage == "firm"
        if stage == "final":
            self.final_quarters = until

    def _standing_after_cut_off(self, trade, quarter):
        return self.confirmed[trade][quarter] if self.is_firm else self._matched(trade, quarter)

    def reopen(self):
        self.final_quarters, self.is_firm = 0, True

    def settle(self):
        """What would hold now."""
        by_quarter = [self._settle(quarter) for quarter in QUARTERS]
        return {trade: [values[trade] for values in by_quarter] for trade in self.trades}

    def _settle(self, quarter):
        if quarter < self.final_quarters:
            return {trade: self.confirmed[trade][quarter] for trade in self.trades}
        weights = self._weights(quarter)
        return {trade: self._allowed(trade, weights, quarter) for trade in self.trades} | self.ordered(quarter)

    def _allowed(self, trade, weights, quarter):
        return min(self._matched(trade, quarter), self._share(trade, weights, quarter))

    def _weights(self, quarter):
        """A standing value weighs what it did when a right last cut it, so that running again changes nothing."""
        weights = {}
        for trade in self.trades:
            sold, bought = (self.says(side, trade, quarter) for side in trade.sides)
            stands = self.is_firm and sold != bought and not set(self.priority) & set(trade.sides)
            earlier = self.weights[quarter][trade] if stands else 0
            weights[trade] = max(self._matched(trade, quarter), earlier)
        return weights

    def says(self, side, trade, quarter):
        """None is silence."""
        curve = self._timely_curve(side, trade, quarter)
        return None if curve is None else curve[quarter] or 0

    def _timely_curve(self, side, trade, quarter):
        return self.timely[side, trade][quarter] if (side, trade) in self.timely else None

    def _matched(self, trade, quarter):
        sold, bought = (self.says(side, trade, quarter) for side in trade.sides)
        if sold == bought:
            return sold or 0
        for party in self.priority:
            if party in trade.sides:
                return self.says(party, trade, quarter) or 0
        if self.is_firm:
            return self.confirmed[trade][quarter]
        if sold is None:
            return bought if self._may_impose_on(trade.selling_side, trade, quarter) else 0
        if bought is None:
            return sold if self._may_impose_on(trade.buying_side, trade, quarter) else 0
        return {"minimum": min(sold, bought), "zero": 0, "seller": sold, "buyer": bought}[self.mismatch]

    def _may_impose_on(self, side, trade, quarter):
        opposite = self._timely_curve(side, trade.opposite, quarter) or ZEROS
        has_spoken = any(opposite) and opposite[quarter] is not None
        return self.unmatched == "impose" and not has_spoken

    def capacity(self, trade, quarter):
        """None if nothing is checked. There is one border, and each agreement has one direction on it."""
        if not (trade.agreement and self.rights):
            return None
        rights = [right for listed in self.rights.values() for right in listed if right.belongs_to(trade)]
        return sum(right.curve[quarter] or 0 for right in rights)

    def sharing(self, trade):
        return [other for other in self.trades if other.agreement == trade.agreement]

    def _share(self, trade, matched, quarter):
        capacity, wanted = self.capacity(trade, quarter), sum(matched[other] for other in self.sharing(trade))
        if capacity is None or wanted <= capacity:
            return matched[trade]
        share = Fraction(matched[trade]) * Fraction(capacity) / Fraction(wanted)
        return Decimal(floor(share * 10**self.decimals)).scaleb(-self.decimals)

    def ordered(self, quarter):
        """What the operator sets."""
        listed = (item for curves in self.orders.values() for item in curves.items())
        return {trade: curve[quarter] for trade, curve in listed if curve[quarter] is not None}
