"""All that decides a market's quantities, beside its schedules."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from esmp.core.capacity import Capacity
from esmp.core.matching.assignment import may_relay
from esmp.core.matching.parts import gathered
from esmp.core.matching.policies import Policy
from esmp.core.matching.sides import Detail, Pair
from esmp.model.documents import Schedule, relays
from esmp.model.profile import Profile
from esmp.model.series import Border, Identifier, Series, SeriesKey, facing, one_way
from esmp.model.time import Interval


class Holder(NamedTuple):
    """A series that has a share in a trade."""

    sender: str
    party: str
    id: str


@dataclass(frozen=True)
class Confirmed:
    """What one pair was last confirmed at."""

    key: SeriesKey
    detail: Detail
    buyer: Identifier | None
    seller: Identifier | None
    parts: tuple[Series, ...]
    shares: Mapping[Holder, Series | None]
    """None for a series that held the whole."""
    asked: Series | None = None
    """What it weighed in the sharing of a capacity right, if it got less."""


@dataclass(frozen=True, kw_only=True)
class Terms:
    profile: Profile
    policy: Policy | None = None
    """The user's own, in place of the profile's `mismatch`."""
    imposed: Sequence[Schedule] = ()
    capacity: Capacity = field(default_factory=Capacity)
    far_sides: Mapping[Border, str] = field(default_factory=dict)
    """The operator that first spoke for the far side of each border."""
    confirmed: Mapping[SeriesKey, Sequence[Confirmed]] = field(default_factory=dict)
    is_firm: bool = False
    """What was last confirmed is the standing value."""
    final: Interval | None = None
    """In this time, what was last confirmed cannot change."""

    def before(self, pair: Pair) -> list[Confirmed]:
        """A trade that is now matched as a whole takes all its former parts along."""
        found = self.confirmed.get(one_way(pair.key), ()) if self.confirmed and pair.is_heard else ()
        if pair.needs_counterpart:
            return [one for one in found if pair.detail in ((), one.detail)]
        # What a party was given without a series of its own goes on in the series that it then sends.
        given = [one for one in found if one.buyer == pair.buyer.party and not one.shares]
        return [one for one in found if one.detail == pair.detail] or given

    def last_confirmed(self, pair: Pair) -> tuple[Series, ...]:
        return gathered([facing(part, pair.key) for one in self.before(pair) for part in one.parts])

    def share_of(self, schedule: Schedule, series: Series, confirmed: Sequence[Confirmed]) -> Series | None:
        """What was confirmed for a series, in its direction. A side that had none for the trade was given the whole."""
        holder = Holder(schedule.sender, schedule.party, series.id)
        for one in confirmed:
            if holder in one.shares:
                return facing(one.shares[holder] or one.parts[0], series.key)
        for one in confirmed:
            had_series = any(other[:2] == holder[:2] for other in one.shares)
            if not had_series and self._could_take_over(schedule, one):
                return facing(one.parts[0], series.key)
        return None

    def _could_take_over(self, schedule: Schedule, confirmed: Confirmed) -> bool:
        """Anybody else could find the quantities out, by trying which are accepted."""
        if relays(schedule, confirmed.key):
            return may_relay(schedule.sender, confirmed.key, self.profile, self.far_sides)
        party_spoke = any(other.sender == other.party == schedule.party for other in confirmed.shares)
        is_outranked = party_spoke and self.profile.mandates is None
        return schedule.party in (confirmed.buyer, confirmed.seller) and not is_outranked
