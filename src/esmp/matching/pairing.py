"""Finds, for each trade in one market, who speaks for its two sides."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from esmp.model.curve import Curve, total
from esmp.model.documents import SYSTEM_OPERATOR, Schedule
from esmp.model.profile import Profile
from esmp.model.series import (
    CONSUMPTION,
    EXTERNAL_TRADES,
    PRODUCTION,
    SIGNED_TRADE,
    TRADES,
    Identifier,
    Series,
    SeriesKey,
)

IN, OUT = 0, 1


@dataclass(frozen=True, eq=False)
class Claim:
    """One series, seen in the direction of its trade."""

    schedule: Schedule
    series: Series
    mirrored: bool = False

    @property
    def curve(self) -> Curve:
        return -self.series.curve if self.mirrored else self.series.curve


@dataclass(frozen=True, eq=False)
class Side:
    party: Identifier | None = None
    claims: tuple[Claim, ...] = ()
    """All from one schedule. There are several where it splits a trade, by metering point for instance."""

    @cached_property
    def curve(self) -> Curve:
        return total([claim.curve for claim in self.claims])


@dataclass(frozen=True, eq=False)
class Pair:
    key: SeriesKey
    buyer: Side
    seller: Side
    set_by_operator: tuple[Claim, ...] = ()
    needs_counterpart: bool = True
    has_standing: bool = True
    """False for a series from somebody who cannot speak for either side."""

    @property
    def claims(self) -> tuple[Claim, ...]:
        return self.buyer.claims + self.seller.claims


def pair_up(schedules: Sequence[Schedule], imposed: Sequence[Schedule], profile: Profile) -> Iterator[Pair]:
    """Each series of each schedule is in exactly one pair. Where two schedules compete, the later counts."""
    sent, decreed = _by_trade(schedules[::-1]), _by_trade(imposed)
    for key in sent | decreed:
        speakers, orders = (sent.get(key, []), tuple(claim for claims in decreed.get(key, []) for claim in claims))
        if not any(not claim.mirrored for claims in [*speakers, orders] for claim in claims):
            # Everybody states it in the other direction, so that is the trade's own.
            key, orders = key.mirror, tuple(replace(claim, mirrored=False) for claim in orders)
            speakers = [tuple(replace(claim, mirrored=False) for claim in claims) for claims in speakers]
        is_own_affair = key.in_party and key.in_party == key.out_party and key.in_area == key.out_area
        if key.business_type in TRADES and not is_own_affair:
            yield from _trades(key, speakers, orders, profile)
        else:
            yield from _others(key, speakers, orders)


def _by_trade(schedules: Sequence[Schedule]) -> dict[SeriesKey, list[tuple[Claim, ...]]]:
    """For each trade, the claims of each schedule that mentions it."""
    trades: dict[SeriesKey, list[tuple[Claim, ...]]] = defaultdict(list)
    for schedule in schedules:
        own: dict[SeriesKey, list[Claim]] = defaultdict(list)
        for series in schedule.series:
            key = series.key.trade
            mirrored = key.business_type == SIGNED_TRADE and (key.in_party or "") > (key.out_party or "")
            own[key.mirror if mirrored else key].append(Claim(schedule, series, mirrored))
        for key, claims in own.items():
            trades[key].append(tuple(claims))
    return trades


def _trades(
    key: SeriesKey, speakers: list[tuple[Claim, ...]], orders: tuple[Claim, ...], profile: Profile
) -> Iterator[Pair]:
    parties = (key.in_party, key.out_party)
    seats: list[tuple[Claim, ...]] = [(), ()]
    # The named parties take their seats first; a neighbouring operator fills one that is left.
    for claims in sorted(speakers, key=lambda claims: claims[0].schedule.party not in parties):
        seat = next((seat for seat in _seats_for(claims[0].schedule, key, profile) if not seats[seat]), None)
        if seat is None:
            yield Pair(key, Side(claims[0].schedule.party, claims), Side(), has_standing=False)
        else:
            seats[seat] = claims
    buyer, seller = (
        Side(claims[0].schedule.party if claims else party, claims)
        for party, claims in zip(parties, seats, strict=True)
    )
    if seller.party == buyer.party:
        # One party on both sides of a border: the silent side is the neighbouring operator's.
        buyer, seller = (Side(), seller) if seller.claims and not buyer.claims else (buyer, _unnamed(seller))
    if buyer.claims or seller.claims or orders:
        yield from _by_detail(Pair(key, buyer, seller, orders))


def _unnamed(side: Side) -> Side:
    return side if side.claims else Side()


def _seats_for(schedule: Schedule, key: SeriesKey, profile: Profile) -> list[int]:
    """The sides that a schedule may speak for, the likeliest first."""
    parties = (key.in_party, key.out_party)
    if key.business_type not in EXTERNAL_TRADES:
        return [seat for seat in (IN, OUT) if parties[seat] == schedule.party]
    home_first = [OUT, IN] if schedule.home_side(key, profile.areas) == key.out_area else [IN, OUT]
    if named := [seat for seat in home_first if parties[seat] == schedule.party]:
        return named[:1]
    if schedule.sender_role == SYSTEM_OPERATOR:
        # The profile's areas are ours, so the neighbour speaks for the other side.
        return home_first[::-1] if profile.areas else home_first
    return [] if any(parties) else home_first


def _by_detail(pair: Pair) -> Iterator[Pair]:
    """Where both sides split a trade in the same way, each part is matched on its own."""
    buyer, seller = (
        {(claim.series.key.aggregation, claim.series.key.metering_point): claim for claim in side.claims}
        for side in (pair.buyer, pair.seller)
    )
    same_split = buyer.keys() == seller.keys() and len(pair.claims) == 2 * len(buyer) > 2
    if not same_split or pair.set_by_operator:
        yield pair
        return
    for detail in buyer:
        yield Pair(pair.key, Side(pair.buyer.party, (buyer[detail],)), Side(pair.seller.party, (seller[detail],)))


def _others(key: SeriesKey, speakers: list[tuple[Claim, ...]], orders: tuple[Claim, ...]) -> Iterator[Pair]:
    """Production, consumption and the like stand as sent, unless the operator sets them."""
    named = [party for party in (key.in_party, key.out_party) if party]
    if len(named) == 2 and key.business_type in PRODUCTION + CONSUMPTION:
        named = named[:1] if key.business_type in PRODUCTION else named[1:]
    owners = dict.fromkeys(named or [orders[0].schedule.party]) if orders else {}
    for claims in speakers:
        party = claims[0].schedule.party
        is_set = party in owners
        owners.pop(party, None)
        yield Pair(key, Side(party, claims), Side(), orders if is_set else (), needs_counterpart=False)
    for owner in owners:
        yield Pair(key, Side(owner), Side(), orders, needs_counterpart=False)
