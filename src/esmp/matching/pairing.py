"""Finds, for each trade in one market, who speaks for its two sides."""

from collections import defaultdict
from collections.abc import Container, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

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


class _Border(NamedTuple):
    """What tells the home side of an external trade from the neighbour's."""

    listed_areas: Container[str | None]
    used_areas: Container[str | None]
    local_parties: Container[str | None]


def pair_up(schedules: Sequence[Schedule], imposed: Sequence[Schedule], profile: Profile) -> Iterator[Pair]:
    """Each series of each schedule is in exactly one pair. Where two schedules compete, the later counts."""
    local = [schedule for schedule in schedules if schedule.sender_role != SYSTEM_OPERATOR]
    border = _Border(profile.areas, set(_areas_within(local)), {schedule.party for schedule in local})
    sent, decreed = _by_trade(schedules[::-1]), _by_trade(imposed)
    for key in sent | decreed:
        speakers, orders = sent.get(key, []), tuple(claim for claims in decreed.get(key, []) for claim in claims)
        if all(claim.mirrored for claims in [*speakers, orders] for claim in claims):
            # Everybody states it in the other direction, so that is the trade's own.
            key, orders = key.mirror, tuple(replace(claim, mirrored=False) for claim in orders)
            speakers = [tuple(replace(claim, mirrored=False) for claim in claims) for claims in speakers]
        is_own_affair = key.in_party and key.in_party == key.out_party and key.in_area == key.out_area
        if key.business_type in TRADES and not is_own_affair:
            yield from _trades(key, speakers, orders, border)
        else:
            yield from _others(key, speakers, orders)


def _areas_within(schedules: Sequence[Schedule]) -> Iterator[str]:
    for schedule in schedules:
        inland = (series.key for series in schedule.series if series.key.business_type not in EXTERNAL_TRADES)
        yield from filter(None, [schedule.domain, *(key.in_area or key.out_area for key in inland)])


def _by_trade(schedules: Sequence[Schedule]) -> dict[SeriesKey, list[tuple[Claim, ...]]]:
    """For each trade, the claims of each schedule that mentions it."""
    trades: dict[SeriesKey, list[tuple[Claim, ...]]] = defaultdict(list)
    for schedule in schedules:
        own: dict[SeriesKey, list[Claim]] = defaultdict(list)
        for series in schedule.series:
            # Outside trading, another metering point is another thing altogether.
            key = series.key.trade if series.key.business_type in TRADES else replace(series.key, aggregation=None)
            mirrored = key.business_type == SIGNED_TRADE and (key.in_party or "") > (key.out_party or "")
            own[key.mirror if mirrored else key].append(Claim(schedule, series, mirrored))
        for key, claims in own.items():
            trades[key].append(tuple(claims))
    return trades


def _trades(
    key: SeriesKey, speakers: list[tuple[Claim, ...]], orders: tuple[Claim, ...], border: _Border
) -> Iterator[Pair]:
    home = _home_seat(key, speakers, border)
    seats: list[tuple[Claim, ...]] = [(), ()]
    # The parties take their seats first; a neighbouring operator fills one that is left.
    for claims in sorted(speakers, key=lambda claims: _is_neighbour(claims[0].schedule, key)):
        seat = next((seat for seat in _seats_for(claims[0].schedule, key, home, border) if not seats[seat]), None)
        if seat is None:
            yield Pair(key, Side(claims[0].schedule.party, claims), Side(), has_standing=False)
        else:
            seats[seat] = claims
    parties = [key.in_party, key.out_party]
    if key.in_party == key.out_party:
        parties[1 - home] = None  # One party on both sides of a border: the far side is the neighbour's.
    buyer, seller = (
        Side(claims[0].schedule.party if claims else party, claims)
        for party, claims in zip(parties, seats, strict=True)
    )
    if buyer.claims or seller.claims or orders:
        yield from _by_detail(Pair(key, buyer, seller, orders))


def _home_seat(key: SeriesKey, speakers: list[tuple[Claim, ...]], border: _Border) -> int:
    for areas in (border.listed_areas, border.used_areas):
        if (key.in_area in areas) != (key.out_area in areas):
            return IN if key.in_area in areas else OUT
    abroad = [claims[0].schedule.domain for claims in speakers if _is_neighbour(claims[0].schedule, key)]
    return OUT if key.in_area in abroad else IN


def _is_neighbour(schedule: Schedule, key: SeriesKey) -> bool:
    is_named = schedule.sender in (key.in_party, key.out_party)
    return key.business_type in EXTERNAL_TRADES and schedule.sender_role == SYSTEM_OPERATOR and not is_named


def _seats_for(schedule: Schedule, key: SeriesKey, home: int, border: _Border) -> list[int]:
    """The sides that a schedule may speak for, the likeliest first."""
    parties, far = (key.in_party, key.out_party), 1 - home
    if _is_neighbour(schedule, key):
        return [far] if parties[home] in border.local_parties else [far, home]
    if key.business_type in EXTERNAL_TRADES and not any(parties):
        return [home]
    return [seat for seat in (home, far) if parties[seat] == schedule.party][:1]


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
        yield Pair(key, Side(party, claims), Side(), orders if party in owners else (), needs_counterpart=False)
    for owner in owners:
        if all(claims[0].schedule.party != owner for claims in speakers):
            yield Pair(key, Side(owner), Side(), orders, needs_counterpart=False)
