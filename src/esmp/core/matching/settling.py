"""Decides the quantities that both sides of each trade will hold, in five steps."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby

from esmp.core.capacity import Use, holders
from esmp.core.matching.pairing import pair_up
from esmp.core.matching.parts import Parts, curve_of, gathered, only, time_of, without
from esmp.core.matching.policies import by_own_policy, by_setting
from esmp.core.matching.settlement import Authority, Fault, Settlement
from esmp.core.matching.sides import Pair, Side
from esmp.core.matching.terms import Terms
from esmp.model.curve import ZERO, Curve, combine, differences, divided, spliced, total
from esmp.model.documents import Schedule
from esmp.model.periods import comparable, with_curve
from esmp.model.profile import Profile
from esmp.model.series import Series
from esmp.model.time import Interval, merged, shared


def settle(schedules: Sequence[Schedule], terms: Terms) -> list[Settlement]:
    """Settles one market. The schedules are each party's in force, the oldest first."""
    trades = [two_sides(pair, terms) for pair in pair_up(schedules, terms)]
    trades = [policy_or_standing_value(trade, terms) for trade in trades]
    trades = capacity_rights(trades, terms)
    trades = operators_series(trades)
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
        stands = None if standing is None else curve_of(standing, flowing[0].unit)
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
    uses = {trade: [_use(part, trade, terms) for part in trade.parts] for trade in checked}
    shares = iter(terms.capacity.allowed([use for listed in uses.values() for use in listed]))
    cut = {trade: _cut(trade, listed, [next(shares) for _ in listed]) for trade, listed in uses.items()}
    return [cut.get(trade, trade) for trade in trades]


def _use(part: Series, trade: Settlement, terms: Terms) -> Use:
    """A standing value that a right has cut keeps its earlier weight. Or else each run would cut it again."""
    pair, weight = trade.pair, part
    is_standing = terms.is_firm and trade.fault and not priority_side(pair, terms.profile)
    earlier = [one.asked for one in terms.before(pair) if one.asked] if is_standing else []
    if earlier and comparable([part, *earlier]):
        disputed = differences(pair.buyer.curve, pair.seller.curve) if trade.fault is Fault.MISMATCH else None
        heavier = combine(max, part.curve, curve_of(earlier, part.unit))
        weight = with_curve(part, heavier if disputed is None else spliced(part.curve, heavier, disputed))
    parties = holders(pair.key, pair.buyer.party, pair.seller.party)
    return Use(weight, parties, terms.profile.decimals_for(pair.claims[0].schedule, part))


def _cut(trade: Settlement, uses: Sequence[Use], shares: Sequence[Curve]) -> Settlement:
    parts: list[Series] = []
    where: list[Interval] = []
    asked = None
    for part, use, share in zip(trade.parts, uses, shares, strict=True):
        curve = combine(lambda quantity, most: max(min(quantity, most), ZERO), part.curve, share)
        parts += [] if curve.is_zero else [with_curve(part, curve)]
        where += differences(part.curve, curve)
        asked = asked if use.series.curve == curve else use.series
    trade = replace(trade, asked=asked)
    return trade.ruled(Authority.CAPACITY, merged(where), tuple(parts)) if where else trade


def operators_series(trades: list[Settlement]) -> list[Settlement]:
    """They set the time that their periods cover, and no other. Of two documents, the later holds."""
    result = []
    # The parts of a split trade come one after another, and share the operator's series for it.
    for _, group in groupby(trades, key=_ordered_trade):
        pieces = list(group)
        for order in pieces[0].pair.set_by_operator:
            pieces = _set(pieces, gathered([claim.stated for claim in order.claims]))
        result += pieces
    return result


def _ordered_trade(trade: Settlement) -> object:
    return trade.pair.key if trade.pair.set_by_operator and trade.pair.needs_counterpart else trade


def _set(pieces: list[Settlement], given: Parts) -> list[Settlement]:
    """The operator sets a trade's total. Earlier pieces keep their quantities first."""
    where, order = merged(time_of(given)), given[0]
    portions: list[Parts] = [()] * (len(pieces) - 1) + [given]
    if len(pieces) > 1 and len(given) == 1 and comparable([order, *(part for one in pieces for part in one.parts)]):
        wishes = [curve_of(only(piece.parts, where), order.unit) for piece in pieces]
        portions = [(with_curve(order, curve),) for curve in divided(order.curve, wishes)]
    return [
        piece.ruled(Authority.OPERATOR, where, gathered([*without(piece.parts, where), *portion]))
        for piece, portion in zip(pieces, portions, strict=True)
    ]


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
