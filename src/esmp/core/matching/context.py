"""All that decides a market's quantities beside its schedules, including what earlier runs have confirmed."""

from collections.abc import Container, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from typing import NamedTuple

from esmp.core.capacity import Capacity
from esmp.core.matching.assignment import may_relay
from esmp.core.matching.parts import Parts, add_up
from esmp.core.matching.policies import Policy
from esmp.core.matching.replacements import Replacement, either_way
from esmp.core.matching.sides import Detail, Pair
from esmp.model.cutting import split_steps
from esmp.model.documents import Schedule, relays
from esmp.model.profile import Profile
from esmp.model.series import Border, Identifier, Series, SeriesKey, in_direction_of, one_way
from esmp.model.time import Interval

NamedParties = frozenset[Identifier | None]
"""The in party and the out party of a key, in either order. Keys that name the same two parties form a group."""


def parties_named_in(key: SeriesKey) -> NamedParties:
    """The group of trades that a key belongs to."""
    return frozenset((key.in_party, key.out_party))


class Holder(NamedTuple):
    """Names a series that has a share in a trade: by its schedule's sender and party, and its own identification."""

    sender: str
    party: str
    id: str


@dataclass(frozen=True)
class Confirmed:
    """The record of what was last confirmed for one pair. It is stored, so that later runs can build on it."""

    key: SeriesKey
    detail: Detail
    buyer: Identifier | None
    seller: Identifier | None
    parts: Parts
    """The confirmed quantities."""
    shares: Mapping[Holder, Series | None]
    """The quantities that each series of both sides got. None stands for all of the trade."""
    asked: Series | None = None
    """The quantities that the trade asked of its capacity right, if it got less than that."""


@dataclass(frozen=True, kw_only=True)
class MatchingContext:
    """The settings and the state under which one market is settled."""

    profile: Profile
    policy: Policy | None = None
    """The user's own policy, which takes the place of the profile's `mismatch`."""
    imposed: Sequence[Schedule] = ()
    """The documents with the operator's own series, the oldest first."""
    capacity: Capacity = field(default_factory=Capacity)
    far_sides: Mapping[Border, str] = field(default_factory=dict)
    """The neighbouring operator that first sent the far side of each border."""
    confirmed: Mapping[SeriesKey, Sequence[Confirmed]] = field(default_factory=dict)
    """What was last confirmed, by the key under which each trade is matched."""
    replacements: Mapping[SeriesKey, Sequence[Replacement]] = field(default_factory=dict)
    """What accepted schedules have replaced, the oldest first, by the key that `either_way` gives for each trade."""
    is_firm: bool = False
    """Whether the market has had a firm run, so that what was last confirmed is the standing value."""
    final: Interval | None = None
    """The time in which what was last confirmed cannot change."""
    cut_off: datetime | None = None
    """The end of the time that this run makes final, if it is a cut-off for a part of the market."""
    skipped_groups: Container[NamedParties] = ()
    """The groups of trades that need not be settled, because nothing new has reached them."""

    def covers(self, key: SeriesKey) -> bool:
        """Whether the trade with this key is among those to settle."""
        return not self.skipped_groups or parties_named_in(key) not in self.skipped_groups

    @property
    def pending_trades(self) -> list[SeriesKey]:
        """The trades to settle that have a replacement that `confirmed` does not take into account yet."""
        covered = filter(self.covers, self.replacements)
        return [trade for trade in covered if any(each.is_pending for each in self.replacements[trade])]

    def replacements_of(self, key: SeriesKey) -> Sequence[Replacement]:
        """The replacements of a trade and of its opposite direction, the oldest first."""
        return self.replacements.get(either_way(key), ()) if self.replacements else ()

    def records_for(self, pair: Pair) -> list[Confirmed]:
        """The records of what was last confirmed for a pair. A sender that is outranked has none."""
        if not self.confirmed or not pair.sender_counts:
            return []
        records = self.confirmed.get(one_way(pair.key), ())
        if pair.needs_counterpart and not pair.detail:
            return list(records)  # A trade that is matched as a whole takes over all its former pieces.
        same_detail = [record for record in records if record.detail == pair.detail]
        if same_detail or pair.needs_counterpart:
            return same_detail
        # If production was imposed on a party that sent no series, a series that is sent later inherits that record.
        return [record for record in records if record.buyer == pair.buyer.party and not record.shares]

    def last_confirmed(self, pair: Pair) -> Parts:
        """The quantities that were last confirmed for a pair, added up and in the pair's direction and steps."""
        parts = [part for record in self.records_for(pair) for part in record.parts]
        return add_up([split_steps(in_direction_of(part, pair.key), pair.step_length) for part in parts])

    def asked_when_last_cut(self, pair: Pair) -> Parts:
        """What a pair asked of its capacity right when it was last confirmed, if it got less than that."""
        requests = [record.asked for record in self.records_for(pair) if record.asked]
        return add_up([split_steps(request, pair.step_length) for request in requests])

    def share_of(self, schedule: Schedule, series: Series, confirmed: Sequence[Confirmed]) -> Series | None:
        """What was last confirmed for one series of a schedule, in the series' direction, or None if nothing was.

        `confirmed` has the records of the series' trade. If the schedule had no series in the trade when it was
        confirmed, the series inherits the whole trade, provided that `_may_inherit` allows that to its sender.
        """
        holder = Holder(schedule.sender, schedule.party, series.id)
        for record in confirmed:
            if holder in record.shares:
                share = record.shares[holder] or record.parts[0]
                return in_direction_of(share, series.key)
        for record in confirmed:
            had_other_series = any(
                other.sender == schedule.sender and other.party == schedule.party for other in record.shares
            )
            if not had_other_series and self._may_inherit(schedule, record):
                return in_direction_of(record.parts[0], series.key)
        return None

    def _may_inherit(self, schedule: Schedule, record: Confirmed) -> bool:
        """Whether the schedule's sender may inherit the confirmed quantities, as it could take a side of the trade.

        Others may not, because they could learn the quantities by sending guesses and seeing which are accepted.
        """
        if relays(schedule, record.key):
            return may_relay(schedule.sender, record.key, self.profile, self.far_sides)
        if schedule.party not in (record.buyer, record.seller):
            return False
        # If the profile lists no mandates, a party that sends for itself outranks every agent.
        party_sent_itself = any(holder.sender == holder.party == schedule.party for holder in record.shares)
        is_outranked = party_sent_itself and self.profile.mandates is None
        return not is_outranked
