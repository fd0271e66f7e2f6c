"""Decides the quantities that both sides of each trade will hold, in five steps."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import Enum, auto
from typing import NamedTuple

from esmp.matching.pairing import pair_up
from esmp.matching.parts import Parts, gathered, only, time_of, without
from esmp.matching.policies import by_own_policy, by_setting
from esmp.matching.sides import Pair, Side
from esmp.matching.terms import Terms
from esmp.model.capacity import Use, holders
from esmp.model.curve import Curve, differences, total
from esmp.model.documents import Schedule
from esmp.model.periods import comparable, with_curve
from esmp.model.profile import Profile
from esmp.model.time import Interval, merged, shared
from esmp.model.units import in_unit


class Fault(Enum):
    MISMATCH = auto()
    INCOMPARABLE = auto()
    """A mismatch that no policy can settle: other units, or steps that cannot be brought together."""
    NO_COUNTERPART = auto()


class Authority(Enum):
    """What can overrule the two sides."""

    CAPACITY = auto()
    OPERATOR = auto()
    FINAL = auto()


class Ruling(NamedTuple):
    by: Authority
    where: Sequence[Interval]
    overruled: Parts
    """What the trade stood at before."""


@dataclass(frozen=True, eq=False, slots=True)
class Settlement:
    pair: Pair
    parts: Parts
    fault: Fault | None = None
    rulings: tuple[Ruling, ...] = ()

    @property
    def curve(self) -> Curve:
        return total([part.curve for part in self.parts])

    def ruled(self, by: Authority, where: Sequence[Interval], parts: Parts) -> "Settlement":
        return replace(self, parts=parts, rulings=(*self.rulings, Ruling(by, where, self.parts)))


def settle(schedules: Sequence[Schedule], terms: Terms) -> list[Settlement]:
    """Settles one market. The schedules are each party's in force, the oldest first."""
    trades = [two_sides(pair, terms) for pair in pair_up(schedules, terms)]
    trades = [policy_or_standing_value(trade, terms) for trade in trades]
    trades = capacity_rights(trades, terms)
    trades = [operators_series(trade) for trade in trades]
    return [already_final(trade, terms) for trade in trades]


def two_sides(pair: Pair, terms: Terms) -> Settlement:
    """What they agree on holds. If they do not agree, nothing holds yet."""
    buyer, seller = pair.sides
    flowing = buyer.flowing + seller.flowing
    if not pair.needs_counterpart:
        return Settlement(pair, gathered(flowing))
    if not comparable(flowing):
        return Settlement(pair, (), Fault.INCOMPARABLE)
    if buyer.claims and seller.claims:
        agree = buyer.curve == seller.curve
        return Settlement(pair, gathered(buyer.flowing)) if agree else Settlement(pair, (), Fault.MISMATCH)
    # Zeros need no counterpart, unless they would undo a firm trade.
    matters = flowing or (terms.is_firm and pair.claims and terms.last_confirmed(pair))
    return Settlement(pair, (), Fault.NO_COUNTERPART if matters else None)


def policy_or_standing_value(trade: Settlement, terms: Terms) -> Settlement:
    pair = trade.pair
    if trade.fault is None or not pair.is_heard:
        return trade
    standing = terms.last_confirmed(pair) if terms.is_firm else None
    if trade.fault is Fault.INCOMPARABLE:
        parts = standing or ()
    elif ruling := priority_side(pair, terms.profile):
        parts = gathered(ruling.flowing)
    elif trade.fault is Fault.MISMATCH:
        parts = _despite_mismatch(pair, standing, terms)
    else:
        parts = _despite_silence(pair, terms.profile) if standing is None else standing
    return Settlement(pair, parts, trade.fault)


def priority_side(pair: Pair, profile: Profile) -> Side | None:
    for party in profile.priority:
        for side in pair.sides:
            if side.party == party:
                return side
    return None


def _despite_mismatch(pair: Pair, standing: Parts | None, terms: Terms) -> Parts:
    flowing = pair.buyer.flowing + pair.seller.flowing
    if terms.policy and comparable([*flowing, *(standing or ())]):
        stands = None if standing is None else total([in_unit(part, flowing[0].unit).curve for part in standing])
        curve = by_own_policy(pair, terms.policy, stands)
    elif standing is None:
        curve = by_setting(pair, terms.profile.mismatch)
    else:
        disputed = differences(pair.buyer.curve, pair.seller.curve)
        return gathered([*without(gathered(pair.buyer.flowing), disputed), *only(standing, disputed)])
    return () if curve.is_zero else (with_curve(flowing[0], curve),)


def _despite_silence(pair: Pair, profile: Profile) -> Parts:
    if profile.unmatched == "impose" and pair.buyer.party and pair.seller.party:
        return without(gathered(pair.buyer.flowing + pair.seller.flowing), pair.opposed)
    return ()


def capacity_rights(trades: list[Settlement], terms: Terms) -> list[Settlement]:
    """All trades at once, since several may share one right."""
    checked = [trade for trade in trades if terms.capacity.checks(trade.pair.key) and trade.parts]
    uses = []
    for pair, parts in ((trade.pair, trade.parts) for trade in checked):
        parties = holders(pair.key, pair.buyer.party, pair.seller.party)
        uses += [Use(part, parties, terms.profile.decimals_for(pair.claims[0].schedule, part)) for part in parts]
    allowed = iter(terms.capacity.allowed(uses))
    cut = {}
    for trade in checked:
        curves = [(part, next(allowed)) for part in trade.parts]
        if where := merged(span for part, curve in curves for span in differences(part.curve, curve)):
            parts = tuple(with_curve(part, curve) for part, curve in curves if not curve.is_zero)
            cut[trade] = trade.ruled(Authority.CAPACITY, where, parts)
    return [cut.get(trade, trade) for trade in trades]


def operators_series(trade: Settlement) -> Settlement:
    """They set the time that their periods cover, and no other. Of two documents, the later holds."""
    for order in trade.pair.set_by_operator:
        given = [claim.stated for claim in order.claims]
        where = merged(time_of(given))
        trade = trade.ruled(Authority.OPERATOR, where, gathered([*without(trade.parts, where), *given]))
    return trade


def already_final(trade: Settlement, terms: Terms) -> Settlement:
    if terms.final is None:
        return trade
    final = terms.last_confirmed(trade.pair)
    where = shared([terms.final], _changes(trade.parts, final))
    if not where:
        return trade
    return trade.ruled(Authority.FINAL, where, gathered([*without(trade.parts, where), *only(final, where)]))


def _changes(parts: Parts, others: Parts) -> Sequence[Interval]:
    both = (*parts, *others)
    if len({part.unit for part in both}) > 1 or not comparable(both):
        return time_of(both)
    return differences(total([part.curve for part in parts]), total([part.curve for part in others]))
