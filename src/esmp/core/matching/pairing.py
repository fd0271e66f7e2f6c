"""Sorts the series of one market into pairs: one for each trade, or for each piece of a trade that both sides split."""

from collections import defaultdict
from collections.abc import Container, Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import datetime
from functools import cached_property
from typing import NamedTuple

from esmp.core.matching.assignment import SideAssignment
from esmp.core.matching.context import Confirmed, MatchingContext
from esmp.core.matching.parts import period_intervals
from esmp.core.matching.replacements import SenderAndParty, TradeSchedules, both_directions
from esmp.core.matching.sides import Claim, Detail, Pair, Side, matching_key_of
from esmp.model.curve import ticks_of_change
from esmp.model.cutting import common_step_length
from esmp.model.documents import Schedule
from esmp.model.profile import Profile
from esmp.model.series import CONSUMPTION, ENERGY_UNITS, PRODUCTION, Identifier, Series, SeriesKey, one_way
from esmp.model.time import Interval, from_tick, to_tick


class _ScheduleEntry(NamedTuple):
    """The series that one schedule has for one key, by their indices in the schedule."""

    schedule: Schedule
    indices: list[int]


class _UnpairedTrade(NamedTuple):
    """All that a market has for one key, which is that of a trade, or of production, consumption or the like."""

    key: SeriesKey
    candidates: list[Side]
    """What each party's schedule says about it, the latest first."""
    set_by_operator: list[Side]
    """What each of the operator's own documents says about it, the oldest first."""
    confirmed: Sequence[Confirmed]
    """What was last confirmed for it."""
    step_length: int | None
    """The length in ticks into which its steps of energy are split, if they have to be."""


def oldest_first(schedule: Schedule) -> tuple[datetime, str, str]:
    """The sort key that puts a market's schedules in the order in which matching takes them."""
    return schedule.created, schedule.sender, schedule.party


class Pairing:
    """Makes the pairs of one market: from the schedules in force, or from those of an earlier moment."""

    def __init__(self, schedules: Sequence[Schedule], context: MatchingContext) -> None:
        """Takes the schedules in force, the oldest first."""
        self._context = context
        self._schedules = schedules
        self._assignment = SideAssignment(schedules, context.profile, context.far_sides)
        self._parties_with_schedule = {schedule.party for schedule in schedules}
        self._sent = _group_by_key(schedules[::-1], context)
        self._imposed = _group_by_key(context.imposed, context)
        self._step_lengths: dict[SeriesKey, int | None] = {}

    @property
    def interval(self) -> Interval:
        """The market's time. It is known only if some party has a schedule."""
        return self._schedules[0].interval

    def pairs(self) -> Iterator[Pair]:
        """Sorts each series of the schedules into exactly one pair.

        A trade that no party sends also gets a pair, if the operator sets it or it was confirmed before.
        """
        context = self._context
        for key in filter(context.covers, {**self._sent, **self._imposed, **context.confirmed}):
            sent, imposed = self._sent.get(key, []), self._imposed.get(key, [])
            trade = _collect_trade(key, sent, imposed, context.confirmed.get(key, ()), self._step_length(key))
            if _needs_counterpart(trade.key, context.profile):
                yield from _pairs_with_counterpart(trade, self._assignment, self._sent)
            else:
                yield from _pairs_without_counterpart(trade, self._parties_with_schedule)

    def schedules_of(self, key: SeriesKey) -> TradeSchedules:
        """The schedules in force that have a trade in either direction, each with only its series for that trade."""
        schedules: dict[SenderAndParty, Schedule] = {}
        for direction in both_directions(key):
            for entry in self._sent.get(direction, ()):
                source = (entry.schedule.sender, entry.schedule.party)
                of_other_direction = schedules[source].series if source in schedules else ()
                schedules[source] = replace(entry.schedule, series=(*of_other_direction, *_series_in([entry])))
        return schedules

    def pairs_from(self, key: SeriesKey, schedules: TradeSchedules, confirmed: Sequence[Confirmed]) -> list[Pair]:
        """The pairs of one trade if those schedules are in force, without outranked senders and the operator's series.

        There are none if no schedule has the trade, or if it needs no counterpart.
        """
        present = sorted(filter(None, schedules.values()), key=oldest_first, reverse=True)
        sent = _group_by_key(present, self._context)
        # The key that the series give has the coding schemes, which a stored key lacks.
        sent_key = next((sent_key for sent_key in sent if sent_key == one_way(key)), None)
        if sent_key is None or not _needs_counterpart(sent_key, self._context.profile):
            return []
        trade = _collect_trade(sent_key, sent[sent_key], [], confirmed, self._step_length(sent_key))
        assignment = self._assignment.without({source for source, schedule in schedules.items() if schedule is None})
        return [pair for pair in _pairs_with_counterpart(trade, assignment, sent) if pair.sender_counts]

    def _step_length(self, key: SeriesKey) -> int | None:
        """The length into which a trade's steps of energy are split, so that settling never has to cut one of them.

        It is None if the steps are not split.
        """
        if key not in self._step_lengths:
            self._step_lengths[key] = self._find_step_length(key)
        return self._step_lengths[key]

    def _find_step_length(self, key: SeriesKey) -> int | None:
        """The length in ticks that gives a trade's series of energy equal steps, with an edge at each moment of change.

        It is None if they need no splitting, or if that would give too many steps. `_step_length` caches the result.
        """
        of_energy = [series for series in self._all_series_of(key) if series.unit in ENERGY_UNITS]
        moments = self._moments_of_change(key) if of_energy else []
        has_equal_steps = all(series.grid and series.grid == of_energy[0].grid for series in of_energy)
        if has_equal_steps and not moments:
            return None
        # If there would be too many steps, try again without the series of zeros, which fit any steps.
        not_all_zeros = (series for series in of_energy if not series.curve.is_zero)
        return common_step_length(of_energy, moments) or common_step_length(not_all_zeros, moments)

    def _all_series_of(self, key: SeriesKey) -> list[Series]:
        """Each series that may give a trade its quantities: sent, imposed, confirmed or replaced."""
        all_series = _series_in([*self._sent.get(key, ()), *self._imposed.get(key, ())])
        for record in self._context.confirmed.get(key, ()):
            all_series += filter(None, [*record.parts, *record.shares.values(), record.asked])
        for replacement in self._context.replacements_of(key):
            if replacement.before:
                all_series += replacement.before.series
        return all_series

    def _moments_of_change(self, key: SeriesKey) -> list[datetime]:
        """The moments at which a gate, a cut-off, the opposite direction or a right may change a trade's quantity."""
        context = self._context
        moments = [
            replacement.open_from for replacement in context.replacements_of(key) if replacement.bears_on_closed_time
        ]
        if context.final:
            moments.append(context.final.end)
        if context.cut_off:
            moments.append(context.cut_off)
        for interval in period_intervals(_series_in(self._sent.get(key.mirror, ()))):
            moments += [end for end in interval if end not in self.interval]
        if context.capacity.checks(key):
            moments += map(from_tick, self._edges_by_agreement[key.agreement])
        return moments

    @cached_property
    def _edges_by_agreement(self) -> dict[str | None, set[int]]:
        """For each capacity agreement, the ticks at which a right, or a trade that may share it, changes."""
        all_series = list(self._context.capacity.rights)
        for key, entries in self._sent.items():
            if self._context.capacity.checks(key):
                all_series += _series_in(entries)
        edges: dict[str | None, set[int]] = defaultdict(set)
        for series in all_series:
            for period in series.periods:
                changes = ticks_of_change(series.curve, period.interval)
                edges[series.key.agreement].update(changes, map(to_tick, period.interval))
        return edges


def _series_in(entries: Sequence[_ScheduleEntry]) -> list[Series]:
    return [entry.schedule.series[index] for entry in entries for index in entry.indices]


def _group_by_key(schedules: Sequence[Schedule], context: MatchingContext) -> dict[SeriesKey, list[_ScheduleEntry]]:
    """Groups the series to settle by their matching key. A key gets one entry for each schedule that has it."""
    entries_by_key: dict[SeriesKey, list[_ScheduleEntry]] = defaultdict(list)
    for schedule in schedules:
        for index, series in enumerate(schedule.series):
            if not context.covers(series.key):
                continue
            entries = entries_by_key[matching_key_of(series, context.profile)]
            if entries and entries[-1].schedule is schedule:
                entries[-1].indices.append(index)
            else:
                entries.append(_ScheduleEntry(schedule, [index]))
    return entries_by_key


def _collect_trade(
    key: SeriesKey,
    sent: Sequence[_ScheduleEntry],
    imposed: Sequence[_ScheduleEntry],
    confirmed: Sequence[Confirmed],
    step_length: int | None,
) -> _UnpairedTrade:
    """Turns the parties' and the operator's series for one key into claims, all in one direction and unit.

    The unit is that of the first series. The direction is the key's, unless every series is sent as its mirror.
    """
    all_series = _series_in([*sent, *imposed])
    if not all_series:
        return _UnpairedTrade(key, [], [], confirmed, step_length)
    if all(series.key.in_party != key.in_party for series in all_series):
        key = key.mirror
    unit = all_series[0].unit

    def side_from(entry: _ScheduleEntry) -> Side:
        """A side for the schedule's party, with a claim for each series that the schedule has for the trade."""
        claims = [Claim.of(entry.schedule, index, key, unit, step_length) for index in entry.indices]
        return Side(entry.schedule.party, claims)

    return _UnpairedTrade(key, list(map(side_from, sent)), list(map(side_from, imposed)), confirmed, step_length)


def _needs_counterpart(key: SeriesKey, profile: Profile) -> bool:
    """Whether a series with this key must be matched: any trade, unless a party trades with itself in one area."""
    if not profile.is_trade(key):
        return False
    is_with_itself = bool(key.in_party) and key.in_party == key.out_party
    return not (is_with_itself and key.in_area == key.out_area)


def _pairs_with_counterpart(
    trade: _UnpairedTrade, assignment: SideAssignment, all_sent: Mapping[SeriesKey, Sequence[_ScheduleEntry]]
) -> Iterator[Pair]:
    """Pairs the buyer and the seller of one trade, piece by piece if both split it in the same way.

    A schedule whose series count for neither side gets a pair of its own. A trade that nobody sends any more gets a
    pair for each record of what was confirmed.
    """
    key, step_length = trade.key, trade.step_length
    confirmed_parties = [party for record in trade.confirmed for party in (record.buyer, record.seller)]
    buyer, seller, outranked = assignment.assign(key, trade.candidates, confirmed_parties)
    for candidate in outranked:
        yield Pair(key, candidate, Side(), sender_counts=False)
    whole = Pair(key, buyer, seller, trade.set_by_operator, step_length=step_length)
    if whole.has_both_sides:
        yield from _split_by_detail(whole, trade.confirmed)
    elif whole.claims or trade.set_by_operator or not trade.confirmed:
        # A pair is made even without any series: the trade may have quantities in time whose gate has closed.
        silent = seller if buyer.claims else buyer
        yield replace(whole, opposed=_time_sent_in_reverse(key, silent.party, all_sent))
    else:
        # Nobody sends the trade any more, but what was confirmed may be final, so it still has to be settled.
        for record in trade.confirmed:
            yield Pair(
                record.key, Side(record.buyer), Side(record.seller), detail=record.detail, step_length=step_length
            )


def _time_sent_in_reverse(
    key: SeriesKey, party: Identifier | None, all_sent: Mapping[SeriesKey, Sequence[_ScheduleEntry]]
) -> list[Interval]:
    """The periods of the party's series for the opposite direction of a trade. Series of zeros do not count."""
    reverse_key = key.mirror
    if one_way(reverse_key) == one_way(key):
        return []  # Both directions of a signed trade are one trade.
    of_party = [entry for entry in all_sent.get(reverse_key, ()) if entry.schedule.party == party]
    return period_intervals([series for series in _series_in(of_party) if not series.curve.is_zero])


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
        pieces.append(replace(pair, buyer=buyer, seller=seller, detail=detail))
    return pieces


def _detail_of(claim: Claim) -> Detail:
    """What tells a series apart from the others into which its side has split a trade."""
    return claim.series.key.aggregation, claim.series.key.metering_point


def _pairs_without_counterpart(trade: _UnpairedTrade, parties_with_schedule: Container[Identifier]) -> Iterator[Pair]:
    """One-sided pairs for production, consumption and the like, which stand as sent unless the operator sets them.

    Each schedule with such a series gets a pair. So does each party that sent none, if the operator sets a series for
    the party, or one was confirmed for it before.
    """
    imposed_on = _parties_imposed_on(trade, parties_with_schedule)

    def one_sided_pair(side: Side, sender: Identifier | None) -> Pair:
        """A pair of just that side, with the operator's series if they are meant for its party."""
        set_by_operator = trade.set_by_operator if side.party in imposed_on else ()
        detail = (side.party, sender)
        return Pair(
            trade.key, side, Side(), set_by_operator, detail, needs_counterpart=False, step_length=trade.step_length
        )

    for candidate in trade.candidates:
        yield one_sided_pair(candidate, candidate.schedule.sender)
    confirmed_parties = {record.buyer for record in trade.confirmed if record.buyer}
    sending_parties = {candidate.party for candidate in trade.candidates}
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
    if senders := _likeliest_owners(trade.candidates, latest_document.subject):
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


def _likeliest_owners(candidates: Sequence[Side], subject: Identifier | None) -> list[Identifier]:
    """Chooses among the parties that sent a series with one key, such as that of one generating unit.

    It takes the `subject` of the operator's document, or else those whose series is not all zeros, or else all.
    """
    of_subject = [candidate for candidate in candidates if candidate.party == subject]
    not_all_zeros = [candidate for candidate in candidates if candidate.nonzero_series]
    chosen = of_subject or not_all_zeros or candidates
    return [candidate.party for candidate in chosen if candidate.party]
