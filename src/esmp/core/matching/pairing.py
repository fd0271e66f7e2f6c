"""Sorts the series of one market into pairs: one for each trade, or for each piece of a trade that both sides split."""

from collections import defaultdict
from collections.abc import Container, Iterator, Mapping, Sequence
from typing import NamedTuple

from esmp.core.matching.assignment import SideAssignment
from esmp.core.matching.sides import Claim, Detail, Pair, Side, matching_key_of
from esmp.core.matching.terms import Confirmed, Terms
from esmp.model.documents import Schedule
from esmp.model.profile import Profile
from esmp.model.series import CONSUMPTION, PRODUCTION, Identifier, SeriesKey, one_way
from esmp.model.time import Interval


class _ScheduleEntry(NamedTuple):
    """The series that one schedule has for one key, by their indices in the schedule."""

    schedule: Schedule
    indices: list[int]


class _UnpairedTrade(NamedTuple):
    """All that a market has for one key, which is that of a trade, or of production, consumption or the like."""

    key: SeriesKey
    submissions: list[Side]
    """What each party's schedule says about it, the latest first."""
    set_by_operator: list[Side]
    """What each of the operator's own documents says about it, the oldest first."""
    confirmed: Sequence[Confirmed]
    """What was last confirmed for it."""


def pair_up(schedules: Sequence[Schedule], terms: Terms) -> Iterator[Pair]:
    """Sorts each series of the schedules, which come with the oldest first, into exactly one pair.

    A trade that no party sends also gets a pair, if the operator sets it or it was confirmed before.
    """
    profile = terms.profile
    assignment = SideAssignment(schedules, profile, terms.far_sides)
    parties_with_schedule = {schedule.party for schedule in schedules}
    sent = _group_by_key(schedules[::-1], profile)
    imposed = _group_by_key(terms.imposed, profile)
    all_keys = {**sent, **imposed, **terms.confirmed}.keys()
    for key in all_keys:
        trade = _collect_trade(key, sent.get(key, []), imposed.get(key, []), terms.confirmed.get(key, ()))
        if _needs_counterpart(trade.key, profile):
            yield from _pairs_with_counterpart(trade, assignment, sent)
        else:
            yield from _pairs_without_counterpart(trade, parties_with_schedule)


def _group_by_key(schedules: Sequence[Schedule], profile: Profile) -> dict[SeriesKey, list[_ScheduleEntry]]:
    """Groups all series by the key under which they are matched. A key gets one entry for each schedule that has it."""
    entries_by_key: dict[SeriesKey, list[_ScheduleEntry]] = defaultdict(list)
    for schedule in schedules:
        for index, series in enumerate(schedule.series):
            entries = entries_by_key[matching_key_of(series, profile)]
            if entries and entries[-1].schedule is schedule:
                entries[-1].indices.append(index)
            else:
                entries.append(_ScheduleEntry(schedule, [index]))
    return entries_by_key


def _collect_trade(
    key: SeriesKey, sent: Sequence[_ScheduleEntry], imposed: Sequence[_ScheduleEntry], confirmed: Sequence[Confirmed]
) -> _UnpairedTrade:
    """Turns the parties' and the operator's series for one key into claims, all in one direction and unit.

    The unit is that of the first series. The direction is the key's, unless every series is sent as its mirror.
    """
    all_series = [entry.schedule.series[index] for entry in (*sent, *imposed) for index in entry.indices]
    if not all_series:
        return _UnpairedTrade(key, [], [], confirmed)
    if all(series.key.in_party != key.in_party for series in all_series):
        key = key.mirror
    unit = all_series[0].unit
    submissions = [_side_from_entry(entry, key, unit) for entry in sent]
    set_by_operator = [_side_from_entry(entry, key, unit) for entry in imposed]
    return _UnpairedTrade(key, submissions, set_by_operator, confirmed)


def _side_from_entry(entry: _ScheduleEntry, trade_key: SeriesKey, trade_unit: str) -> Side:
    """A side for the schedule's party, with a claim for each series that the schedule has for the trade."""
    claims = [Claim.of(entry.schedule, index, trade_key, trade_unit) for index in entry.indices]
    return Side(entry.schedule.party, claims)


def _needs_counterpart(key: SeriesKey, profile: Profile) -> bool:
    """Whether a series with this key must be matched. Every trade must, but a party's with itself in one area."""
    if not profile.is_trade(key):
        return False
    is_with_itself = bool(key.in_party) and key.in_party == key.out_party
    return not (is_with_itself and key.in_area == key.out_area)


def _pairs_with_counterpart(
    trade: _UnpairedTrade, assignment: SideAssignment, all_sent: Mapping[SeriesKey, Sequence[_ScheduleEntry]]
) -> Iterator[Pair]:
    """Pairs the buyer and the seller of one trade. Each submission that does not count gets a pair of its own."""
    key = trade.key
    confirmed_parties = [party for record in trade.confirmed for party in (record.buyer, record.seller)]
    buyer, seller, outranked = assignment.assign(key, trade.submissions, confirmed_parties)
    for submission in outranked:
        yield Pair(key, submission, Side(), sender_counts=False)
    if buyer.claims and seller.claims:
        yield from _split_by_detail(Pair(key, buyer, seller, trade.set_by_operator), trade.confirmed)
        return
    has_any_series = buyer.claims or seller.claims or trade.set_by_operator
    if has_any_series:
        silent = seller if buyer.claims else buyer
        opposed = _time_sent_in_reverse(key, silent.party, all_sent)
        yield Pair(key, buyer, seller, trade.set_by_operator, opposed=opposed)
        return
    # Nobody sends the trade any more, but what was confirmed may be final, so it still has to be settled.
    for record in trade.confirmed:
        yield Pair(record.key, Side(record.buyer), Side(record.seller), detail=record.detail)


def _time_sent_in_reverse(
    key: SeriesKey, party: Identifier | None, all_sent: Mapping[SeriesKey, Sequence[_ScheduleEntry]]
) -> list[Interval]:
    """The periods of the party's series for the opposite direction of a trade. Series of zeros do not count."""
    reverse_key = key.mirror
    if one_way(reverse_key) == one_way(key):
        return []  # Both directions of a signed trade are one trade.
    intervals: list[Interval] = []
    for schedule, indices in all_sent.get(reverse_key, ()):
        if schedule.party != party:
            continue
        for index in indices:
            series = schedule.series[index]
            if not series.curve.is_zero:
                intervals += [period.interval for period in series.periods]
    return intervals


def _split_by_detail(pair: Pair, confirmed: Sequence[Confirmed]) -> list[Pair]:
    """One pair for each piece, if both sides split the trade in the same way. Otherwise just the pair as it is."""
    if len(pair.buyer.claims) == 1:
        return [pair]
    buyer_claims = {_detail_of(claim): claim for claim in pair.buyer.claims}
    seller_claims = {_detail_of(claim): claim for claim in pair.seller.claims}
    repeats_a_detail = len(buyer_claims) + len(seller_claims) != len(pair.claims)
    if repeats_a_detail or buyer_claims.keys() != seller_claims.keys():
        return [pair]
    # What was confirmed as a whole, or in other pieces, cannot be divided among these pieces.
    if any(record.detail not in buyer_claims for record in confirmed):
        return [pair]
    pieces = []
    for detail in buyer_claims:
        buyer = Side(pair.buyer.party, [buyer_claims[detail]])
        seller = Side(pair.seller.party, [seller_claims[detail]])
        pieces.append(Pair(pair.key, buyer, seller, pair.set_by_operator, detail))
    return pieces


def _detail_of(claim: Claim) -> Detail:
    """What tells a series apart from the others into which its side has split a trade."""
    return claim.series.key.aggregation, claim.series.key.metering_point


def _pairs_without_counterpart(trade: _UnpairedTrade, parties_with_schedule: Container[Identifier]) -> Iterator[Pair]:
    """One-sided pairs for production, consumption and the like, which stand as sent unless the operator sets them.

    Each submission gets one. So does each party that sent no such series, if the operator sets one for it, or one
    was confirmed for it before.
    """
    imposed_on = _parties_imposed_on(trade, parties_with_schedule)

    def one_sided_pair(side: Side, sender: Identifier | None) -> Pair:
        """A pair of just that side, with the operator's series if they are meant for its party."""
        set_by_operator = trade.set_by_operator if side.party in imposed_on else ()
        return Pair(trade.key, side, Side(), set_by_operator, detail=(side.party, sender), needs_counterpart=False)

    for submission in trade.submissions:
        yield one_sided_pair(submission, submission.schedule.sender)
    confirmed_parties = {record.buyer for record in trade.confirmed if record.buyer}
    sending_parties = {submission.party for submission in trade.submissions}
    for party in sorted(confirmed_parties.union(imposed_on) - sending_parties):
        yield one_sided_pair(Side(party), sender=party)


def _parties_imposed_on(trade: _UnpairedTrade, parties_with_schedule: Container[Identifier]) -> list[Identifier]:
    """The parties for which the operator's series for production, consumption or the like are meant.

    The key does not always say: it may name nobody, or a generating unit that sends no schedule itself.
    """
    if not trade.set_by_operator:
        return []
    latest_document = trade.set_by_operator[-1].schedule
    named = _owners_named_in(trade.key)
    if not named and latest_document.subject:
        return [latest_document.subject]
    if named_with_schedule := [party for party in named if party in parties_with_schedule]:
        return named_with_schedule
    if senders := _likeliest_owners(trade.submissions, latest_document.subject):
        return senders
    return named or [latest_document.party]


def _owners_named_in(key: SeriesKey) -> list[Identifier]:
    """The parties that a key names. Of two, production belongs to the in party, and consumption to the out party."""
    if key.in_party and key.out_party:
        if key.business_type in PRODUCTION:
            return [key.in_party]
        if key.business_type in CONSUMPTION:
            return [key.out_party]
    return [party for party in (key.in_party, key.out_party) if party]


def _likeliest_owners(submissions: Sequence[Side], subject: Identifier | None) -> list[Identifier]:
    """Chooses among the parties that sent a series with one key, such as that of one generating unit.

    It takes the `subject` of the operator's document, or else those whose series is not all zeros, or else all.
    """
    of_subject = [submission for submission in submissions if submission.party == subject]
    not_all_zeros = [submission for submission in submissions if submission.nonzero_series]
    chosen = of_subject or not_all_zeros or submissions
    return [submission.party for submission in chosen if submission.party]
