"""Gathers from the store all that the rules need to know of one schedule."""

from collections.abc import Container, Iterator, Mapping, Sequence
from datetime import datetime

from esmp.core.capacity import Capacity
from esmp.core.matching.sides import key_of
from esmp.core.matching.terms import Terms
from esmp.core.rules.book import DayContext, Submission
from esmp.core.rules.intraday import follows_day_ahead
from esmp.model.documents import DAY_AHEAD, Market, Rights, Schedule, Submitter, concurrent
from esmp.model.profile import Profile
from esmp.model.series import EXPLICIT_CAPACITY, Series, border_of
from esmp.model.time import Interval, local, local_day
from esmp.operator.ledger.store import MarketState, Records


def market_for(schedule: Schedule, profile: Profile, markets: Container[Market]) -> Market:
    """A market that has begun goes on, whichever of the process types of one schedule began it."""
    alike = [schedule.market._replace(process_type=one) for one in profile.processes_like(schedule.process_type)]
    return next((market for market in (schedule.market, *alike) if market in markets), alike[0])


def final_time(market: Market, state: MarketState) -> Interval | None:
    return Interval(market.interval.start, state.final_until) if state.final_until else None


def capacity_in(records: Records, interval: Interval, profile: Profile) -> Capacity:
    """A market of a few hours is checked on each border that has rights on its day."""
    middle = local(interval.start + (interval.end - interval.start) / 2, profile.time_zone)
    ends = (*interval, *local_day(middle.date(), profile.time_zone))
    span = Interval(min(ends), max(ends))
    return Capacity.of(records.directives(Rights, span), records.directives(Rights, span, replaced=True), span)


def unchecked_borders(schedules: Sequence[Schedule], capacity: Capacity) -> Iterator[str]:
    explicit = (one for schedule in schedules for one in schedule.series if one.key.business_type == EXPLICIT_CAPACITY)
    borders = {border_of(series.key) for series in explicit if not series.curve.is_zero} - capacity.borders
    for border in sorted(map(sorted, borders)):
        yield f"no capacity rights are given between {' and '.join(border)} for that day, so none are checked there"


def submission_of(
    schedule: Schedule, received_at: datetime, profile: Profile, records: Records, markets: Mapping[Market, MarketState]
) -> Submission:
    def accepted_in(market: Market) -> Schedule | None:
        held = records.in_force(Submitter(market, schedule.sender, schedule.party)) if market in markets else None
        return held.schedule if held else None

    market = market_for(schedule, profile, markets)
    state = markets.get(market, MarketState())
    others = (accepted_in(other) for other in concurrent(market, markets) if other.interval != market.interval)
    is_total = follows_day_ahead(schedule.process_type, profile)
    needs_capacity = any(series.key.business_type == EXPLICIT_CAPACITY for series in schedule.series)
    final = None if state.is_closed else final_time(market, state)
    known = DayContext(
        interval_with_same_id=next((other.interval for other in others if other and other.id == schedule.id), None),
        day_ahead=accepted_in(market._replace(process_type=DAY_AHEAD)) if is_total else None,
        final=final,
        confirmed=_confirmed_for(schedule, market, profile, records) if final else {},
        capacity=capacity_in(records, schedule.interval, profile) if needs_capacity else Capacity(),
    )
    return Submission(
        schedule=schedule,
        profile=profile,
        received_at=received_at,
        previous=accepted_in(market),
        after_cut_off=state.is_closed,
        _context=known,
    )


def _confirmed_for(schedule: Schedule, market: Market, profile: Profile, records: Records) -> dict[str, Series]:
    keys = [key_of(series, profile) for series in schedule.series]
    standing = records.standing(market, keys)
    terms = Terms(profile=profile, far_sides=records.far_sides(market.operator))
    shares = (
        terms.share_of(schedule, series, standing.get(key, ()))
        for series, key in zip(schedule.series, keys, strict=True)
    )
    return {series.id: share for series, share in zip(schedule.series, shares, strict=True) if share}
