"""Gathers from the store all that the rules need to know to judge one schedule."""

from collections.abc import Collection, Container, Iterator, Sequence
from datetime import datetime

from esmp.core.capacity import Capacity
from esmp.core.matching.sides import matching_key_of
from esmp.core.matching.terms import Terms
from esmp.core.rules.book import DayContext, Submission
from esmp.core.rules.intraday import follows_day_ahead
from esmp.model.documents import DAY_AHEAD, Market, Rights, Schedule, Submitter, concurrent_markets
from esmp.model.profile import Profile
from esmp.model.series import EXPLICIT_CAPACITY, Series, border_of
from esmp.model.time import Interval, local, local_day
from esmp.operator.ledger.stored_types import MarketState
from esmp.operator.ledger.transaction import Transaction


def submission_of(transaction: Transaction, schedule: Schedule, received_at: datetime, profile: Profile) -> Submission:
    """Returns a schedule as the rules take it: with its previous version, and with what the store knows of its day."""
    states = transaction.market_states(schedule.interval)
    market = market_for(schedule, profile, states)
    state = states.get(market, MarketState())

    day_ahead = None
    if follows_day_ahead(schedule.process_type, profile):
        day_ahead = _last_accepted(transaction, market._replace(process_type=DAY_AHEAD), schedule)
    final = None if state.is_closed else final_time(market, state)
    needs_capacity = any(series.key.business_type == EXPLICIT_CAPACITY for series in schedule.series)
    context = DayContext(
        interval_with_same_id=_other_interval_with_same_id(transaction, schedule, market, states),
        day_ahead=day_ahead,
        final=final,
        confirmed=_confirmed_shares(transaction, schedule, market, profile) if final else {},
        capacity=capacity_in(transaction, schedule.interval, profile) if needs_capacity else Capacity(),
    )
    return Submission(
        schedule=schedule,
        profile=profile,
        received_at=received_at,
        previous=_last_accepted(transaction, market, schedule),
        after_cut_off=state.is_closed,
        _context=context,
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
    """Returns the capacity rights for an interval, widened to the whole local day in which its middle lies.

    So a market of a few hours is checked on each border that has rights at any time of its day.
    """
    middle = local(interval.start + (interval.end - interval.start) / 2, profile.time_zone)
    ends = (*interval, *local_day(middle.date(), profile.time_zone))
    span = Interval(min(ends), max(ends))
    return Capacity.of(transaction.directives(Rights, span), transaction.directives(Rights, span, replaced=True), span)


def unchecked_borders(schedules: Sequence[Schedule], capacity: Capacity) -> Iterator[str]:
    """Yields a warning for each border on which the schedules use capacity, although no rights are given for it."""
    used_borders = set()
    for schedule in schedules:
        for series in schedule.series:
            if series.key.business_type == EXPLICIT_CAPACITY and not series.curve.is_zero:
                used_borders.add(border_of(series.key))
    for areas in sorted(sorted(border) for border in used_borders - capacity.borders):
        yield f"no capacity rights are given between {' and '.join(areas)} for that day, so none are checked there"


def _last_accepted(transaction: Transaction, market: Market, schedule: Schedule) -> Schedule | None:
    """Returns what is in force in a market from the same sender, and for the same party, as the given schedule."""
    in_force = transaction.in_force(Submitter(market, schedule.sender, schedule.party))
    return in_force.schedule if in_force else None


def _other_interval_with_same_id(
    transaction: Transaction, schedule: Schedule, market: Market, existing: Collection[Market]
) -> Interval | None:
    """Returns a different but overlapping interval for which the sender has used this schedule's identification."""
    for other_market in concurrent_markets(market, existing):
        if other_market.interval == market.interval:
            continue
        other_schedule = _last_accepted(transaction, other_market, schedule)
        if other_schedule and other_schedule.id == schedule.id:
            return other_schedule.interval
    return None


def _confirmed_shares(
    transaction: Transaction, schedule: Schedule, market: Market, profile: Profile
) -> dict[str, Series]:
    """Returns what was last confirmed for each series of a schedule, by its identification, where anything was."""
    trades = [matching_key_of(series, profile) for series in schedule.series]
    standing = transaction.standing(market, trades)
    terms = Terms(profile=profile, far_sides=transaction.far_sides(market.operator))
    shares = {}
    for series, trade in zip(schedule.series, trades, strict=True):
        if share := terms.share_of(schedule, series, standing.get(trade, ())):
            shares[series.id] = share
    return shares
