"""Who may speak for each side of a trade."""

from collections.abc import Collection, Container, Iterable, Iterator, Mapping, Sequence
from enum import Enum, auto
from functools import cached_property
from typing import NamedTuple

from esmp.core.matching.sides import Side
from esmp.model.documents import OPERATOR_ROLES, Schedule, relays
from esmp.model.profile import Profile
from esmp.model.series import Border, Identifier, SeriesKey, border_of, is_external


class TradeSide(Enum):
    BUYER = auto()
    SELLER = auto()

    def party_in(self, key: SeriesKey) -> Identifier | None:
        return key.in_party if self is TradeSide.BUYER else key.out_party


class _Crossing(NamedTuple):
    home_side: TradeSide
    far_side: TradeSide


_IMPORT, _EXPORT = _Crossing(TradeSide.BUYER, TradeSide.SELLER), _Crossing(TradeSide.SELLER, TradeSide.BUYER)


class Seated(NamedTuple):
    buyer: Side
    seller: Side
    unheard: list[Side]


class SideAssignment:
    """The ranks of one market's senders."""

    def __init__(self, schedules: Sequence[Schedule], profile: Profile, far_sides: Mapping[Border, str]) -> None:
        self.profile = profile
        self.far_sides = far_sides
        self.local: dict[str | None, list[Schedule]] = {}
        for schedule in schedules:
            if schedule.sender_role not in OPERATOR_ROLES:
                self.local.setdefault(schedule.party, []).append(schedule)
        self.speak_for_themselves = {schedule.party for schedule in schedules if schedule.sender == schedule.party}
        self._inland: dict[str | None, set[str]] = {}

    def seat(self, key: SeriesKey, speakers: Sequence[Side], holders: Container[str | None]) -> Seated:
        """Each speaker is the claims of one schedule, the latest first. `holders` were last confirmed for the trade."""
        if by_themselves := _both_parties_alone(key, speakers):
            return by_themselves
        crossing = self._crossing(key, speakers) if is_external(key) else _IMPORT
        if not (key.in_party or key.out_party):
            speakers = _likeliest_first(key, speakers, holders)
        taken: dict[TradeSide, Side] = {}
        unheard = []
        for speaker in sorted(speakers, key=lambda speaker: self._rank(_schedule(speaker), key)):
            schedule = _schedule(speaker)
            free = [seat for seat in self._seats_for(schedule, key, crossing, taken) if seat not in taken]
            if free:
                taken[free[0]] = Side(schedule.sender, speaker.claims) if relays(schedule, key) else speaker
            else:
                unheard.append(speaker)

        def silent(seat: TradeSide) -> Side:
            # With one party on both sides of a border, the far side is the neighbouring operator's.
            is_neighbours = key.in_party == key.out_party and seat is crossing.far_side
            return Side(None if is_neighbours else seat.party_in(key))

        buyer, seller = (taken.get(seat) or silent(seat) for seat in (TradeSide.BUYER, TradeSide.SELLER))
        return Seated(buyer, seller, unheard)

    def _rank(self, schedule: Schedule, key: SeriesKey) -> tuple[bool, bool]:
        """The parties come first, then a neighbouring operator, then an agent whose mandate is not known."""
        is_relayed = relays(schedule, key)
        return not (is_relayed or self.profile.has_proof(schedule.sender, schedule.party)), is_relayed

    def _seats_for(
        self, schedule: Schedule, key: SeriesKey, crossing: _Crossing, taken: Mapping[TradeSide, Side]
    ) -> list[TradeSide]:
        """The sides that a schedule may speak for, the likeliest first."""
        home, far = crossing
        if relays(schedule, key):
            has_relayed = any(relays(_schedule(side), key) for side in taken.values())
            if has_relayed or not may_relay(schedule.sender, key, self.profile, self.far_sides):
                return []
            return [far] if home.party_in(key) in self.local else [far, home]
        is_unopposed = self.profile.mandates is None and schedule.party not in self.speak_for_themselves
        if not (is_unopposed or self.profile.has_proof(schedule.sender, schedule.party)):
            return []
        if is_external(key) and not (key.in_party or key.out_party):
            return [home]
        return [seat for seat in crossing if seat.party_in(key) == schedule.party][:1]

    def _crossing(self, key: SeriesKey, speakers: Sequence[Side]) -> _Crossing:
        for areas in self._home_areas(key, [_schedule(speaker) for speaker in speakers]):
            if (key.in_area in areas) != (key.out_area in areas):
                return _IMPORT if key.in_area in areas else _EXPORT
        return _IMPORT

    def _home_areas(self, key: SeriesKey, schedules: Sequence[Schedule]) -> Iterator[Collection[str | None]]:
        """The signs of which area is home, the surest first. Strangers to the trade are asked last."""
        yield self.profile.areas
        yield [self.profile.operator_areas.get(schedule.receiver) for schedule in schedules]
        parties = {key.in_party, key.out_party, *(one.party for one in schedules if not relays(one, key))}
        yield self._inland_areas(parties)
        abroad = {schedule.domain for schedule in schedules if relays(schedule, key)}
        yield {key.in_area, key.out_area} - abroad
        yield self._all_inland_areas

    def _inland_areas(self, parties: Iterable[str | None]) -> set[str]:
        areas: set[str] = set()
        for party in parties:
            if party not in self._inland:
                self._inland[party] = {area for schedule in self.local.get(party, ()) for area in _inland(schedule)}
            areas |= self._inland[party]
        return areas

    @cached_property
    def _all_inland_areas(self) -> set[str]:
        return self._inland_areas(self.local)


def may_relay(sender: str, key: SeriesKey, profile: Profile, far_sides: Mapping[Border, str]) -> bool:
    if profile.neighbours is None:
        return far_sides.get(border_of(key), sender) == sender
    return profile.may_operate(sender)


def _likeliest_first(key: SeriesKey, speakers: Sequence[Side], holders: Container[str | None]) -> list[Side]:
    """Any party can claim a trade that names none. It stays with its holder, or the one that the far side matches."""
    relayed = [speaker.curve for speaker in speakers if relays(_schedule(speaker), key)]
    matched = {one.party for one in speakers if not relays(_schedule(one), key) and one.curve in relayed}
    return sorted(speakers, key=lambda speaker: (speaker.party not in holders, speaker.party not in matched))


def _both_parties_alone(key: SeriesKey, speakers: Sequence[Side]) -> Seated | None:
    """The usual case, in which there is nobody to rank."""
    if len(speakers) != 2 or any(_schedule(speaker).sender != speaker.party for speaker in speakers):
        return None
    buyer, seller = speakers if speakers[0].party == key.in_party else speakers[::-1]
    return Seated(buyer, seller, []) if (buyer.party, seller.party) == (key.in_party, key.out_party) else None


def _schedule(speaker: Side) -> Schedule:
    return speaker.claims[0].schedule


def _inland(schedule: Schedule) -> Iterator[str]:
    keys = (series.key for series in schedule.series if not is_external(series.key))
    return filter(None, [schedule.domain, *(key.in_area or key.out_area for key in keys)])
