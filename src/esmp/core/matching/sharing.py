"""Shares a settled trade out among the series of each side, and notes what is to be remembered of it."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from esmp.core.matching.settlement import Settlement
from esmp.core.matching.sides import Claim, Side
from esmp.core.matching.terms import Confirmed, Holder, Terms
from esmp.model.curve import Curve, differences, divided, spliced, total
from esmp.model.periods import comparable, with_curve
from esmp.model.series import Series, SeriesKey, one_way
from esmp.model.time import outside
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
            wishes = _wishes(holding, whole, trade, terms) if len(holding) > 1 else [whole]
            curves.update(zip(holding, divided(whole, wishes), strict=True))
        else:
            imposed.append(part)
    return Shares({claim: curves.get(claim, Curve()) for claim in side.claims}, imposed)


def _wishes(claims: Sequence[Claim], whole: Curve, trade: Settlement, terms: Terms) -> list[Curve]:
    """What each series sent. But in the final time, and where a standing value holds, the share that it had."""
    sent, stands = [claim.curve for claim in claims], terms.is_firm and trade.fault
    if not (terms.final or stands):
        return sent
    before = terms.before(trade.pair)
    earlier = [_earlier_share(claim, terms.share_of(claim.schedule, claim.stated, before)) for claim in claims]
    kept = [terms.final] if terms.final else []
    if stands:
        kept += outside(differences(total(sent), whole), differences(total(earlier), whole))
    return [spliced(own, share, kept) for own, share in zip(sent, earlier, strict=True)]


def _earlier_share(claim: Claim, share: Series | None) -> Curve:
    return in_unit(share, claim.stated.unit).curve if share and comparable([claim.stated, share]) else Curve()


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
            Confirmed(pair.key, pair.detail, pair.buyer.party, pair.seller.party, parts, held, trade.asked),
        )
    return dict(notes)
