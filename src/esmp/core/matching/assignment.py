"""Decides whose series count for the buyer's side of a trade, and whose for the seller's.

A side may be sent by the party itself, by an agent that names the party as its subject, or by a neighbouring operator
that relays a trade across its border. If several send the same side, one counts and the others are outranked.

A candidate is a `Side` with all that one schedule says about the trade, before it becomes buyer or seller. Of
a trade across a border, the home side lies in the operator's own area, and the far side in the neighbour's.
"""

from collections.abc import Collection, Container, Iterable, Iterator, Mapping, Sequence
from copy import copy
from enum import Enum, auto
from functools import cached_property

from esmp.core.matching.replacements import SenderAndParty
from esmp.core.matching.sides import Side
from esmp.model.documents import OPERATOR_ROLES, Schedule, relays
from esmp.model.profile import Profile
from esmp.model.series import Border, Identifier, SeriesKey, border_of, is_external


class TradeSide(Enum):
    """One of the two sides of a pair."""

    BUYER = auto()
    SELLER = auto()

    @property
    def other(self) -> "TradeSide":
        """The seller's side for the buyer's, and the reverse."""
        return TradeSide.SELLER if self is TradeSide.BUYER else TradeSide.BUYER

    def party_in(self, key: SeriesKey) -> Identifier | None:
        """The party that the key names for this side: the in party buys, and the out party sells."""
        return key.in_party if self is TradeSide.BUYER else key.out_party


class SideAssignment:
    """Assigns the sides of each trade in one market."""

    def __init__(self, schedules: Sequence[Schedule], profile: Profile, far_sides: Mapping[Border, str]) -> None:
        """Takes the market's schedules, and the operator that first sent the far side of each border."""
        self._profile = profile
        self._far_sides = far_sides
        # A local party is one that has a schedule here from itself or an agent, and not just from an operator.
        self._schedules_of_local_party: dict[str | None, list[Schedule]] = {}
        for schedule in schedules:
            if schedule.sender_role not in OPERATOR_ROLES:
                self._schedules_of_local_party.setdefault(schedule.party, []).append(schedule)
        self._parties_that_send = {schedule.party for schedule in schedules if schedule.sender == schedule.party}
        self._cached_inland_areas: dict[str | None, set[str]] = {}
        self._absent: Container[SenderAndParty] = ()

    def without(self, absent: Container[SenderAndParty]) -> "SideAssignment":
        """A copy that ignores the schedules of the `absent` senders and parties, as if they had not yet been sent."""
        earlier = copy(self)
        earlier._absent = absent
        return earlier

    def assign(
        self, key: SeriesKey, candidates: Sequence[Side], confirmed_parties: Container[str | None]
    ) -> tuple[Side, Side, list[Side]]:
        """Returns the buyer's and the seller's side of a trade, which may be silent, and the outranked candidates.

        Each candidate is all that one schedule says about the trade. A side goes to the best-ranked one that may take
        it. The candidates come with the latest first, which decides between equal ranks. `confirmed_parties` are those
        for which the trade was last confirmed.
        """
        own: dict[str | None, Side] = {side.party: side for side in candidates if side.schedule.sender == side.party}
        only_the_parties_send = len(own) == len(candidates) == 2 and own.keys() == {key.in_party, key.out_party}
        if only_the_parties_send:  # This is the usual case, and needs no ranks.
            return own[key.in_party], own[key.out_party], []
        is_import = self.is_import(key, [candidate.schedule for candidate in candidates])
        home_side = TradeSide.BUYER if is_import else TradeSide.SELLER
        if not _names_a_party(key):
            candidates = _likeliest_first(key, candidates, confirmed_parties)
        assigned: dict[TradeSide, Side] = {}
        outranked = []
        for candidate in sorted(candidates, key=lambda candidate: self._rank(candidate.schedule, key)):
            schedule = candidate.schedule
            permitted = self._permitted_sides(schedule, key, home_side, assigned)
            free_sides = [side for side in permitted if side not in assigned]
            if not free_sides:
                outranked.append(candidate)
            elif relays(schedule, key):
                # A neighbouring operator stands on that side itself, whichever party its schedule is about.
                assigned[free_sides[0]] = Side(schedule.sender, candidate.claims)
            else:
                assigned[free_sides[0]] = candidate
        buyer, seller = (assigned.get(side) or _silent_side(side, key, home_side) for side in TradeSide)
        return buyer, seller, outranked

    def _rank(self, schedule: Schedule, key: SeriesKey) -> int:
        """The rank of a schedule among those that send one trade. The lowest number chooses its side first.

        A party or an agent with a known mandate has 0, a neighbouring operator has 1, and any other agent has 2.
        """
        if relays(schedule, key):
            return 1
        return 0 if self._profile.has_proof(schedule.sender, schedule.party) else 2

    def _permitted_sides(
        self, schedule: Schedule, key: SeriesKey, home_side: TradeSide, assigned: Mapping[TradeSide, Side]
    ) -> list[TradeSide]:
        """The sides of a trade that the schedule may take, the likeliest first, whether or not they are still free."""
        if relays(schedule, key):
            return self._sides_for_neighbour(schedule.sender, key, home_side, assigned)
        if not self._may_send_for_its_party(schedule):
            return []
        if is_external(key) and not _names_a_party(key):
            return [home_side]
        # A party that is named on both sides takes only the home side.
        for side in (home_side, home_side.other):
            if side.party_in(key) == schedule.party:
                return [side]
        return []

    def _sides_for_neighbour(
        self, neighbour: str, key: SeriesKey, home_side: TradeSide, assigned: Mapping[TradeSide, Side]
    ) -> list[TradeSide]:
        """The sides that a neighbouring operator may take in a trade that it relays, the likeliest first.

        Only one operator counts in a trade. It may take the home side, in the receiving operator's area, only if that
        side's party has no schedule here from itself or an agent.
        """
        has_an_operator = any(relays(side.schedule, key) for side in assigned.values())
        if has_an_operator or not may_relay(neighbour, key, self._profile, self._far_sides):
            return []
        home_party = home_side.party_in(key)
        home_schedules = self._schedules_of_local_party.get(home_party, ())
        if any((schedule.sender, schedule.party) not in self._absent for schedule in home_schedules):
            return [home_side.other]
        return [home_side.other, home_side]

    def _may_send_for_its_party(self, schedule: Schedule) -> bool:
        """Whether the schedule's sender is its party, or an agent that counts for that party.

        If the profile lists no mandates, any agent counts, unless the party has sent a schedule itself.
        """
        if self._profile.has_proof(schedule.sender, schedule.party):
            return True
        party = schedule.party
        party_sends_itself = party in self._parties_that_send and (party, party) not in self._absent
        return self._profile.mandates is None and not party_sends_itself

    def is_import(self, key: SeriesKey, schedules: Sequence[Schedule]) -> bool:
        """Whether a trade flows into the operator's own area, so that its buyer is the home side.

        It is also True for an internal trade, and if nothing shows which area is the operator's. The schedules are
        those that have the trade.
        """
        if not is_external(key):
            return True
        for home_areas in self._clues_to_home_areas(key, schedules):
            in_area_is_home, out_area_is_home = key.in_area in home_areas, key.out_area in home_areas
            if in_area_is_home != out_area_is_home:
                return in_area_is_home
        return True

    def _clues_to_home_areas(self, key: SeriesKey, schedules: Sequence[Schedule]) -> Iterator[Collection[str | None]]:
        """Yields sets of areas that are probably the operator's own, the surest first.

        The schedules are those that have the trade.
        """
        # The areas that the profile lists for the market, and then those that it lists for the receivers.
        yield self._profile.areas
        yield [self._profile.operator_areas.get(schedule.receiver) for schedule in schedules]
        # The areas in which the trade's own parties have their other business.
        sending_parties = [schedule.party for schedule in schedules if not relays(schedule, key)]
        yield self._inland_areas_of({key.in_party, key.out_party, *sending_parties})
        # The area that a neighbouring operator does not give as its own domain.
        neighbours_domains = {schedule.domain for schedule in schedules if relays(schedule, key)}
        yield {key.in_area, key.out_area} - neighbours_domains
        # Last, the areas of all parties with a schedule, even those that have nothing to do with the trade.
        yield self._all_inland_areas

    def _inland_areas_of(self, parties: Iterable[str | None]) -> set[str]:
        """The domains of those parties' schedules, and the areas of their series that cross no border. It is cached."""
        areas: set[str] = set()
        for party in parties:
            if party not in self._cached_inland_areas:
                self._cached_inland_areas[party] = _inland_areas_in(self._schedules_of_local_party.get(party, ()))
            areas |= self._cached_inland_areas[party]
        return areas

    @cached_property
    def _all_inland_areas(self) -> set[str]:
        """The same as `_inland_areas_of`, for all parties that have a schedule from themselves or an agent."""
        return self._inland_areas_of(self._schedules_of_local_party)


def is_registered(party: str, profile: Profile) -> bool:
    """Whether a party may send schedules. Any may, unless the profile has a register."""
    if not profile.parties:
        return True
    return party in profile.parties or party in profile.operators or party in (profile.neighbours or ())


def may_relay(sender: str, key: SeriesKey, profile: Profile, far_sides: Mapping[Border, str]) -> bool:
    """Whether the sender may send a trade across a border as the neighbouring operator.

    If the profile lists its neighbours, that list decides. Otherwise the first operator to send a border's far side
    keeps it, and `far_sides` says who that was.
    """
    if profile.neighbours is not None:
        return profile.may_operate(sender)
    first_operator = far_sides.get(border_of(key))
    return first_operator is None or first_operator == sender


def _names_a_party(key: SeriesKey) -> bool:
    return bool(key.in_party or key.out_party)


def _likeliest_first(
    key: SeriesKey, candidates: Sequence[Side], confirmed_parties: Container[str | None]
) -> list[Side]:
    """Sorts the candidates for a trade that names no party, and that any party could therefore claim.

    A party for which the trade was last confirmed comes first, and then one whose quantities the neighbouring
    operator has also sent. Otherwise the order is kept.
    """
    relayed_curves = [candidate.curve for candidate in candidates if relays(candidate.schedule, key)]
    matching_parties = set()
    for candidate in candidates:
        if not relays(candidate.schedule, key) and candidate.curve in relayed_curves:
            matching_parties.add(candidate.party)
    # False sorts before True.
    return sorted(
        candidates, key=lambda side: (side.party not in confirmed_parties, side.party not in matching_parties)
    )


def _silent_side(side: TradeSide, key: SeriesKey, home_side: TradeSide) -> Side:
    """An empty `Side` for a buyer or seller that nobody sent. It names the party that should have sent it, if known."""
    # If one party is on both sides of a border, the far side is for the neighbouring operator to send.
    if key.in_party == key.out_party and side is home_side.other:
        return Side(party=None)
    return Side(side.party_in(key))


def _inland_areas_in(schedules: Iterable[Schedule]) -> set[str]:
    """The schedules' domains, and the areas of all their series that cross no border."""
    areas: set[str | None] = set()
    for schedule in schedules:
        areas.add(schedule.domain)
        for series in schedule.series:
            if not is_external(series.key):
                areas.add(series.key.in_area or series.key.out_area)
    return {area for area in areas if area}
