"""Gathers from the store all that the rules need to know to judge one schedule."""

from collections.abc import Container
from datetime import datetime

from esmp.answering.judging import with_earlier_schedules
from esmp.answering.rights import span_of_rights
from esmp.core.capacity import Capacity
from esmp.core.matching.context import MatchingContext
from esmp.core.matching.sides import matching_key_of
from esmp.core.rules.book import DayContext, Submission
from esmp.model.documents import Market, Rights, Schedule, Submitter
from esmp.model.profile import Profile
from esmp.model.series import EXPLICIT_CAPACITY, Series
from esmp.model.time import Interval
from esmp.operator.ledger.stored_types import MarketState
from esmp.operator.ledger.transaction import Transaction


def remembered_submission(
    transaction: Transaction, schedule: Schedule, received_at: datetime, profile: Profile
) -> Submission:
    """Returns a schedule as the rules take it: with its previous version, and with what the store knows of its day."""
    states = transaction.market_states(schedule.interval)
    market = market_for(schedule, profile, states)
    state = states.get(market, MarketState())
    final = None if state.is_closed else final_time(market, state)
    needs_capacity = any(series.key.business_type == EXPLICIT_CAPACITY for series in schedule.series)
    context = DayContext(
        final=final,
        confirmed=_confirmed_shares(transaction, schedule, market, profile) if final else {},
        capacity=capacity_in(transaction, schedule.interval, profile) if needs_capacity else Capacity(),
    )
    submission = Submission(
        schedule=schedule, profile=profile, received_at=received_at, after_cut_off=state.is_closed, _context=context
    )
    return with_earlier_schedules(
        submission,
        market,
        states,
        lambda other: transaction.schedule_of(Submitter(other, schedule.sender, schedule.party)),
    )


def market_for(schedule: Schedule, profile: Profile, existing: Container[Market]) -> Market:
    """Returns the market that a schedule belongs to.

    The profile may join several process types into one market. If a market with any of those types exists, the schedule
    goes there. Otherwise a new market gets the first of the types.
    """
    process_types = profile.processes_like(schedule.process_type)
    joined = [schedule.market._replace(process_type=process_type) for process_type in process_types]
    for market in (schedule.market, *joined):
        if market in existing:
            return market
    return joined[0]


def final_time(market: Market, state: MarketState) -> Interval | None:
    """Returns the time that cut-offs for a part of the market have made final, or None if there was no such cut-off."""
    return Interval(market.interval.start, state.final_until) if state.final_until else None


def capacity_in(transaction: Transaction, interval: Interval, profile: Profile) -> Capacity:
    """Returns the stored capacity rights that count for a market's interval."""
    span = span_of_rights(interval, profile.time_zone)
    return Capacity.of(transaction.directives(Rights, span), transaction.directives(Rights, span, replaced=True), span)


def _confirmed_shares(
    transaction: Transaction, schedule: Schedule, market: Market, profile: Profile
) -> dict[str, Series]:
    """Returns what was last confirmed for each series of a schedule, by its identification, where anything was."""
    matching = MatchingContext(profile=profile, far_sides=transaction.far_sides(market.operator))
    shares = {}
    for series in schedule.series:
        if share := matching.share_of(
            schedule, series, transaction.standing_of(market, matching_key_of(series, profile))
        ):
            shares[series.id] = share
    return shares
