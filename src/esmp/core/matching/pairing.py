"""Sorts the series of one market into pairs: one for each trade, or for each part of one."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from esmp.core.matching.assignment import SideAssignment
from esmp.core.matching.sides import Claim, Detail, Pair, Side, key_of
from esmp.core.matching.terms import Confirmed, Terms
from esmp.model.documents import Schedule
from esmp.model.profile import Profile
from esmp.model.series import CONSUMPTION, PRODUCTION, Identifier, SeriesKey, one_way
from esmp.model.time import Interval


class _Mention(NamedTuple):
    """The series in which one schedule speaks of one trade."""

    schedule: Schedule
    places: list[int]


def pair_up(schedules: Sequence[Schedule], terms: Terms) -> Iterator[Pair]:
    """Each series of each schedule is in exactly one pair. The schedules come with the oldest first."""
    profile = terms.profile
    seating = SideAssignment(schedules, profile, terms.far_sides)
    present = {schedule.party for schedule in schedules}
    sent, decreed = _by_trade(schedules[::-1], profile), _by_trade(terms.imposed, profile)
    for trade in {**sent, **decreed, **terms.confirmed}:
        key, speakers, orders = _sides(trade, sent.get(trade, []), decreed.get(trade, []))
        before = terms.confirmed.get(trade, ())
        is_own_affair = key.in_party and key.in_party == key.out_party and key.in_area == key.out_area
        if not profile.is_trade(key) or is_own_affair:
            yield from _others(key, speakers, orders, before, present)
            continue
        holders = [party for one in before for party in (one.buyer, one.seller)]
        buyer, seller, unheard = seating.seat(key, speakers, holders)
        yield from (Pair(key, speaker, Side(), is_heard=False) for speaker in unheard)
        if not (buyer.claims or seller.claims or orders):
            yield from (Pair(one.key, Side(one.buyer), Side(one.seller), detail=one.detail) for one in before)
        elif buyer.claims and seller.claims:
            yield from _by_detail(Pair(key, buyer, seller, orders), before)
        else:
            silent = seller if buyer.claims else buyer
            yield Pair(key, buyer, seller, orders, opposed=_reported(silent.party, sent.get(key.mirror, []), key))


def _by_trade(schedules: Sequence[Schedule], profile: Profile) -> dict[SeriesKey, list[_Mention]]:
    trades: dict[SeriesKey, list[_Mention]] = defaultdict(list)
    for schedule in schedules:
        for place, series in enumerate(schedule.series):
            mentions = trades[key_of(series, profile)]
            if mentions and mentions[-1].schedule is schedule:
                mentions[-1].places.append(place)
            else:
                mentions.append(_Mention(schedule, [place]))
    return trades


def _sides(
    trade: SeriesKey, sent: Sequence[_Mention], decreed: Sequence[_Mention]
) -> tuple[SeriesKey, list[Side], list[Side]]:
    """The trade's key; and the claims of each schedule and of each of the operator's documents."""
    all_series = [schedule.series[place] for schedule, places in (*sent, *decreed) for place in places]
    if not all_series:
        return trade, [], []
    # Where everybody states a signed trade in the other direction, that is the trade's own.
    key = trade if any(series.key.in_party == trade.in_party for series in all_series) else trade.mirror
    unit = all_series[0].unit

    def side(mention: _Mention) -> Side:
        return Side(mention.schedule.party, [Claim.of(mention.schedule, place, key, unit) for place in mention.places])

    return key, list(map(side, sent)), list(map(side, decreed))


def _reported(party: Identifier | None, mentions: Sequence[_Mention], key: SeriesKey) -> list[Interval]:
    """The time for which the party has sent the other direction of a trade."""
    if one_way(key.mirror) == one_way(key):
        return []
    own = (schedule.series[place] for schedule, places in mentions if schedule.party == party for place in places)
    return [period.interval for series in own if not series.curve.is_zero for period in series.periods]


def _by_detail(pair: Pair, before: Sequence[Confirmed]) -> Iterator[Pair]:
    """Where both sides split a trade in the same way, each part is matched on its own."""
    if len(pair.buyer.claims) == 1:
        yield pair
        return
    buyer, seller = ({_detail(claim): claim for claim in side.claims} for side in pair.sides)
    same_split = buyer.keys() == seller.keys() and len(pair.claims) == 2 * len(buyer)
    # What was confirmed as a whole cannot be told apart any more.
    if not same_split or any(one.detail not in buyer for one in before):
        yield pair
        return
    for detail in buyer:
        parts = Side(pair.buyer.party, [buyer[detail]]), Side(pair.seller.party, [seller[detail]])
        yield Pair(pair.key, *parts, pair.set_by_operator, detail)


def _detail(claim: Claim) -> Detail:
    return claim.series.key.aggregation, claim.series.key.metering_point


def _others(
    key: SeriesKey,
    speakers: Sequence[Side],
    orders: Sequence[Side],
    before: Sequence[Confirmed],
    present: set[Identifier],
) -> Iterator[Pair]:
    """Production, consumption and the like stand as sent, unless the operator sets them."""
    alone = Pair(key, Side(), Side(), needs_counterpart=False)
    owners = _owners(key, speakers, orders, present) if orders else []
    for speaker in speakers:
        detail = speaker.party, speaker.claims[0].schedule.sender
        yield replace(alone, buyer=speaker, set_by_operator=orders if speaker.party in owners else (), detail=detail)
    without_series = {*owners, *(one.buyer for one in before if one.buyer)} - {speaker.party for speaker in speakers}
    for party in sorted(without_series):
        yield replace(alone, buyer=Side(party), set_by_operator=orders if party in owners else (), detail=(party,) * 2)


def _owners(
    key: SeriesKey, speakers: Sequence[Side], orders: Sequence[Side], present: set[Identifier]
) -> list[Identifier]:
    """Whom the operator's series are for. A generating unit may stand in the place of a party, and sends nothing."""
    named = [party for party in (key.in_party, key.out_party) if party]
    if len(named) == 2 and key.business_type in PRODUCTION + CONSUMPTION:
        named = named[:1] if key.business_type in PRODUCTION else named[1:]
    order = orders[-1].claims[0].schedule
    if not named and order.subject:
        return [order.subject]
    # Of several who name one unit: the order's subject, or else those who have scheduled something.
    likeliest = [one for one in speakers if one.party == order.subject] or [one for one in speakers if one.flowing]
    holders = [speaker.party for speaker in likeliest or speakers if speaker.party]
    return [party for party in named if party in present] or holders or named or [order.party]
