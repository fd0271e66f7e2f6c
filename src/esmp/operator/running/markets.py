"""Finds the markets that the store holds, and decides which of them the operator's imposed series are for."""

import hashlib
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property

from esmp.core.matching.context import parties_named_in
from esmp.model.cutting import clipped
from esmp.model.documents import OPERATOR_ROLES, Market, Schedule, Submitter
from esmp.model.profile import Profile
from esmp.model.time import Interval, day_of, local_day, overlap, span_of
from esmp.operator.environment import Environment, remembered_profile
from esmp.operator.ledger.stored_types import MarketState
from esmp.operator.ledger.transaction import Transaction
from esmp.operator.receiving.neighbours import FROM_A_CONFIRMATION, with_time_in_effect
from esmp.profiles.stored import profile_text


@dataclass(frozen=True)
class MarketOverview:
    """What is known of a market before the parties' schedules are loaded."""

    market: Market
    state: MarketState
    profile: Profile
    remembered_profile: str | None
    """The text of the profile that holds unless the caller names one: its own, or that of an earlier market."""
    submitters: Sequence[Submitter]
    """Those that have a schedule in force."""
    imposed: Sequence[Schedule] = ()
    """The operator's own schedules, each cut to the market's time."""

    @property
    def day(self) -> date:
        """The delivery day."""
        return day_of(self.market.interval, self.profile.time_zone)

    @cached_property
    def profile_text(self) -> str:
        """The profile, as the text that the store keeps."""
        return profile_text(self.profile)

    @property
    def profile_checksum(self) -> str:
        """A checksum of the profile's settings."""
        return hashlib.sha256(self.profile_text.encode()).hexdigest()

    @property
    def description(self) -> str:
        """The words by which the log names the market."""
        return f"{self.day}, process {self.market.process_type} at {self.market.operator}"

    @property
    def is_in_use(self) -> bool:
        """Whether the market has a party's schedule or an imposed one, or has been closed."""
        return bool(self.submitters or self.imposed or self.state.is_closed)

    def takes_process(self, process_type: str | None) -> bool:
        """Whether a process type is the market's own, or one that the profile joins with it. None fits any."""
        return not process_type or process_type in self.profile.processes_like(self.market.process_type)

    def takes_schedule(self, schedule: Schedule) -> bool:
        """Whether a schedule is for the market's operator and interval, and has a process type that it takes."""
        is_addressed_here = schedule.receiver == self.market.operator and schedule.interval == self.market.interval
        return is_addressed_here and self.takes_process(schedule.process_type)


def find_markets(
    environment: Environment, transaction: Transaction, near: Interval | None
) -> dict[Market, MarketOverview]:
    """Returns an overview of each market in use that overlaps or touches an interval, sorted. None asks for all.

    An imposed schedule may reach beyond the interval, and then the markets that it reaches are returned too. One that
    fits no market of the parties makes a market of its own.
    """
    imposed_schedules = transaction.directives(Schedule, near)
    if near:
        near = span_of([near, *(schedule.interval for schedule in imposed_schedules)])
    states = transaction.market_states(near)

    def overview_of(market: Market) -> MarketOverview:
        """Returns a market's overview, still without the imposed schedules."""
        state = states.get(market, MarketState())
        remembered = remembered_profile(transaction, market, states)
        profile = environment.profile_for(remembered)
        return MarketOverview(market, state, profile, remembered, transaction.submitters(market))

    overviews = {market: overview_of(market) for market in states}
    for market, imposed in _imposed_by_market(imposed_schedules, overviews, environment.profile).items():
        overview = overviews.get(market) or overview_of(market)
        overviews[market] = replace(overview, imposed=imposed)
    return {market: overviews[market] for market in sorted(overviews) if overviews[market].is_in_use}


def _imposed_by_market(
    imposed_schedules: Sequence[Schedule], overviews: Mapping[Market, MarketOverview], profile: Profile
) -> dict[Market, list[Schedule]]:
    """Sorts the operator's own schedules by the markets that they are for, and cuts each to its market's time."""
    by_market: dict[Market, list[Schedule]] = defaultdict(list)
    for imposed, in_effect in with_time_in_effect(imposed_schedules):
        for market in markets_for_imposed(imposed, overviews, profile):
            by_market[market].append(_cut_to(_cut_to(imposed, in_effect), market.interval))
    return by_market


def markets_for_imposed(
    imposed: Schedule, overviews: Mapping[Market, MarketOverview], profile: Profile
) -> list[Market]:
    """Returns the markets that a schedule of the operator's own is for.

    It may cover a part of a day, or run across midnight, so there can be several. Of markets that overlap each other,
    only the likeliest is taken. If no market of the parties fits, the schedule's own header gives one.
    """
    candidates = [overview for overview in overviews.values() if could_be_for(imposed, overview)]
    candidates.sort(key=lambda overview: _likelihood(imposed, overview), reverse=True)
    chosen: list[Market] = []
    for candidate in candidates:
        if not any(overlap(candidate.market.interval, market.interval) for market in chosen):
            chosen.append(candidate.market)
    if chosen:
        return chosen
    operator = imposed.receiver if imposed.receiver_role in OPERATOR_ROLES else imposed.sender
    return [profile.market_of(imposed)._replace(operator=operator)]


def could_be_for(imposed: Schedule, overview: MarketOverview) -> bool:
    """Whether a market has schedules of the parties, and shares its operator, process and time with an imposed one.

    The market's operator may be the sender of an order, its receiver, or both. It is the receiver of a confirmation.
    """
    market = overview.market
    is_own = market.operator == imposed.sender and imposed.type != FROM_A_CONFIRMATION
    if not overview.submitters or not (is_own or market.operator == imposed.receiver):
        return False
    return overlap(market.interval, imposed.interval) and overview.takes_process(imposed.process_type)


def _likelihood(imposed: Schedule, overview: MarketOverview) -> tuple[int, bool, int, bool, Market]:
    """Returns a sort key that is highest for the market that an imposed schedule is most likely meant for.

    What counts most is how many of the parties that it names have a schedule there, from themselves or from an agent
    with a mandate. So a stranger's schedule for an odd interval cannot draw the series away from the real market.
    """
    market, profile = overview.market, overview.profile
    named_parties = {party for series in imposed.series for party in parties_named_in(series.key)}
    proven_parties = {party for _, sender, party in overview.submitters if profile.has_proof(sender, party)}
    is_whole_day = market.interval == local_day(overview.day, profile.time_zone)
    is_receivers_market = market.operator == imposed.receiver
    return len(named_parties & proven_parties), is_whole_day, len(overview.submitters), is_receivers_market, market


def _cut_to(schedule: Schedule, span: Interval) -> Schedule:
    """Returns a schedule with its series cut to a span of time, and without those that lie wholly outside it."""
    inside = [series for series in schedule.series if any(overlap(period.interval, span) for period in series.periods)]
    return replace(schedule, series=tuple(clipped(series, span) for series in inside))
