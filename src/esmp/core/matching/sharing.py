"""Shares a settled trade out among the series of each side, and makes the records that later runs need."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from esmp.core.matching.context import Confirmed, Holder, MatchingContext
from esmp.core.matching.parts import Parts
from esmp.core.matching.settlement import Settlement
from esmp.core.matching.sides import Claim, Side
from esmp.model.curve import Curve, differences, divided, spliced, total
from esmp.model.cutting import split_steps
from esmp.model.periods import comparable, with_curve
from esmp.model.series import Series, SeriesKey, one_way
from esmp.model.time import time_outside
from esmp.model.units import in_unit


class Shares(NamedTuple):
    """How a trade's settled quantities fall to the series of one side."""

    curves: dict[Claim, Curve]
    """The quantities of each of the side's series, in the direction and the unit of the trade."""
    imposed: list[Series]
    """The parts of the trade that none of the side's series can hold, and that it gets as extra series."""


def share_out(trade: Settlement, side: Side, context: MatchingContext) -> Shares:
    """Divides a trade's settled quantities among the series of one side. Each series holds one part at most.

    A part that fits none of the side's series is returned as imposed.
    """
    is_settled_as_sent = not trade.disagreement and not trade.rulings
    # In final time, quantities may not even move from one series of a side to another.
    must_keep_final_shares = context.final and len(side.claims) > 1
    if is_settled_as_sent and not must_keep_final_shares:
        return Shares({claim: claim.curve for claim in side.claims}, imposed=[])
    curves: dict[Claim, Curve] = {}
    imposed = []
    for part in trade.parts:
        free_claims = [claim for claim in side.claims if claim not in curves]
        fitting_claims = [claim for claim in free_claims if comparable([claim.normalised, part])]
        if fitting_claims:
            curves.update(_divide_part(part, fitting_claims, trade, context))
        else:
            imposed.append(part)
    return Shares({claim: curves.get(claim, Curve()) for claim in side.claims}, imposed)


def _divide_part(
    part: Series, claims: Sequence[Claim], trade: Settlement, context: MatchingContext
) -> dict[Claim, Curve]:
    """Divides one part of a trade among claims. Earlier claims are served first, and the last takes the rest."""
    whole = in_unit(part, claims[0].normalised.unit).curve
    if len(claims) == 1:
        return {claims[0]: whole}
    shares = divided(whole, _preferred_shares(claims, whole, trade, context))
    return dict(zip(claims, shares, strict=True))


def _preferred_shares(
    claims: Sequence[Claim], whole: Curve, trade: Settlement, context: MatchingContext
) -> list[Curve]:
    """The share that each of a side's series should get, as far as the settled `whole` reaches.

    That is what the series sent. In final time, and wherever a standing value holds, it is the share that was last
    confirmed for the series.
    """
    sent = [claim.curve for claim in claims]
    may_be_at_standing_value = context.is_firm and trade.disagreement
    if not context.final and not may_be_at_standing_value:
        return sent
    records = context.records_for(trade.pair)
    earlier = [_earlier_share(claim, records, context) for claim in claims]
    keep_earlier_in = [context.final] if context.final else []
    if may_be_at_standing_value:
        # The standing value holds where the trade is not what this side sent, but is what it had before.
        differs_from_sent = differences(total(sent), whole)
        differs_from_earlier = differences(total(earlier), whole)
        keep_earlier_in += time_outside(differs_from_sent, differs_from_earlier)
    return [
        spliced(sent_curve, earlier_curve, keep_earlier_in)
        for sent_curve, earlier_curve in zip(sent, earlier, strict=True)
    ]


def _earlier_share(claim: Claim, records: Sequence[Confirmed], context: MatchingContext) -> Curve:
    """The quantities last confirmed for a claim's series. They count as zero if its unit or steps cannot hold them."""
    share = context.share_of(claim.schedule, claim.normalised, records)
    if share is None:
        return Curve()
    share = split_steps(share, claim.step_length)
    if not comparable([claim.normalised, share]):
        return Curve()
    return in_unit(share, claim.normalised.unit).curve


def confirmed_records(trades: Iterable[Settlement], context: MatchingContext) -> dict[SeriesKey, tuple[Confirmed, ...]]:
    """Makes the records of settled trades that later runs build on. A trade at zero needs none."""
    records: dict[SeriesKey, tuple[Confirmed, ...]] = defaultdict(tuple)
    for trade in trades:
        parts = tuple(part for part in trade.parts if not part.curve.is_zero)
        if not parts:
            continue
        pair = trade.pair
        shares = _shares_to_record(trade, parts, context)
        record = Confirmed(pair.key, pair.detail, pair.buyer.party, pair.seller.party, parts, shares, trade.asked)
        records[one_way(pair.key)] += (record,)
    return dict(records)


def _shares_to_record(trade: Settlement, nonzero_parts: Parts, context: MatchingContext) -> dict[Holder, Series | None]:
    """The share of each series on both sides of a trade. It is None if the series holds the whole, to save space."""
    shares: dict[Holder, Series | None] = {}
    for side in trade.pair.sides:
        is_undivided = len(side.claims) == 1 and len(nonzero_parts) == 1
        for claim, curve in share_out(trade, side, context).curves.items():
            holder = Holder(claim.schedule.sender, claim.schedule.party, claim.series.id)
            holds_the_whole = is_undivided and not curve.is_zero
            shares[holder] = None if holds_the_whole else with_curve(claim.normalised, curve)
    return shares
