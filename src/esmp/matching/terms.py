"""All that decides a market's quantities, beside its schedules."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from esmp.matching.parts import gathered
from esmp.matching.policies import Policy
from esmp.matching.sides import Detail, Pair, facing, one_way
from esmp.model.capacity import Capacity
from esmp.model.documents import Schedule
from esmp.model.profile import Profile
from esmp.model.series import Border, Identifier, Series, SeriesKey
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


def share_of(schedule: Schedule, series: Series, confirmed: Sequence[Confirmed]) -> Series | None:
    """What was confirmed for a series, in its direction. A party that had none for the trade was given the whole."""
    holder = Holder(schedule.sender, schedule.party, series.id)
    for one in confirmed:
        if holder in one.shares and one.parts:
            return facing(one.shares[holder] or one.parts[0], series.key)
    for one in confirmed:
        had_series = any(other[:2] == holder[:2] for other in one.shares)
        if one.parts and not had_series and schedule.party in (one.buyer, one.seller):
            return facing(one.parts[0], series.key)
    return None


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
