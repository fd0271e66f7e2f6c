"""Shares a settled trade out among the series of each side, and notes what is to be remembered of it."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable, Sequence
from decimal import Decimal
from typing import NamedTuple

from esmp.matching.settling import Settlement
from esmp.matching.sides import Claim, Side, one_way
from esmp.matching.terms import Confirmed, Holder, Terms, share_of
from esmp.model.curve import EXACT, ZERO, Curve, common_grain, spliced, total, values_at
from esmp.model.periods import comparable, with_curve
from esmp.model.series import Series, SeriesKey
from esmp.model.units import in_unit


class Shares(NamedTuple):
    curves: dict[Claim, Curve]
    """For each of the side's series, in the direction and unit of the trade."""
    imposed: list[Series]
    """The parts that none of its series can hold."""


def shares(trade: Settlement, side: Side, terms: Terms) -> Shares:
    if not (trade.fault or trade.rulings or (terms.final and len(side.claims) > 1)):
        return Shares({claim: claim.curve for claim in side.claims}, [])
    curves: dict[Claim, Curve] = {}
    imposed = []
    for part in trade.parts:
        if holding := [claim for claim in side.claims if claim not in curves and comparable([claim.stated, part])]:
            whole = in_unit(part, holding[0].stated.unit).curve
            wishes = [_wish(claim, trade, terms) for claim in holding] if len(holding) > 1 else [whole]
            curves.update(zip(holding, _divided(whole, wishes), strict=True))
        else:
            imposed.append(part)
    return Shares({claim: curves.get(claim, Curve()) for claim in side.claims}, imposed)


def _wish(claim: Claim, trade: Settlement, terms: Terms) -> Curve:
    """What was sent; but in the final time, the share that was confirmed."""
    if terms.final is None:
        return claim.curve
    share = share_of(claim.schedule, claim.stated, terms.before(trade.pair))
    fits = share and comparable([claim.stated, share])
    return spliced(claim.curve, in_unit(share, claim.stated.unit).curve if share and fits else Curve(), [terms.final])


def _divided(whole: Curve, wishes: Sequence[Curve]) -> list[Curve]:
    """Earlier series keep their quantities first, and the last takes the rest."""
    if len(wishes) == 1 or whole == total(wishes):
        return list(wishes)
    edges = tuple(sorted({edge for grid in {curve.edges for curve in (whole, *wishes)} for edge in grid}))
    rest, grain = list(values_at(whole, edges[:-1])), common_grain([whole, *wishes])
    given = []
    for wish in wishes[:-1]:
        first, last = (bisect_left(edges, wish.edges[end]) if wish.edges else 0 for end in (0, -1))
        taken = tuple(map(_as_far_as, values_at(wish, edges[first:last]), rest[first:last]))
        rest[first:last] = map(EXACT.subtract, rest[first:last], taken)
        given.append(Curve(edges[first : last + 1], taken, grain) if taken else Curve())
    return [*given, Curve(edges, tuple(rest), grain)]


def _as_far_as(own: Decimal, rest: Decimal) -> Decimal:
    return max(min(rest, ZERO), min(own, max(rest, ZERO)))


def confirmed(trades: Iterable[Settlement], terms: Terms) -> dict[SeriesKey, tuple[Confirmed, ...]]:
    """What later runs must know of these. A trade at zero needs no note."""
    notes: dict[SeriesKey, tuple[Confirmed, ...]] = defaultdict(tuple)
    for trade in trades:
        pair, parts = trade.pair, tuple(part for part in trade.parts if not part.curve.is_zero)
        if not parts:
            continue
        held: dict[Holder, Series | None] = {}
        for side in pair.sides:
            is_whole = len(side.claims) == len(parts) == 1
            for claim, curve in shares(trade, side, terms).curves.items():
                holder = Holder(claim.schedule.sender, claim.schedule.party, claim.series.id)
                held[holder] = None if is_whole and not curve.is_zero else with_curve(claim.stated, curve)
        notes[one_way(pair.key)] += (
            Confirmed(pair.key, pair.detail, pair.buyer.party, pair.seller.party, parts, held),
        )
    return dict(notes)
