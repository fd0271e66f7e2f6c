"""Which markets there are, and which of them the operator's series are for."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date

from esmp.model.cutting import clipped
from esmp.model.documents import OPERATOR_ROLES, Market, Schedule, Submitter
from esmp.model.profile import Profile
from esmp.model.time import Interval, day_of, local_day, overlap
from esmp.operator.ledger.store import MarketState, Records
from esmp.operator.receiving.acknowledger import Acknowledger


@dataclass(frozen=True)
class KnownMarket:
    market: Market
    state: MarketState
    profile: Profile
    submitters: Sequence[Submitter]
    imposed: Sequence[Schedule]

    @property
    def day(self) -> date:
        return day_of(self.market.interval, self.profile.time_zone)

    def continues(self, process_type: str) -> bool:
        return process_type in self.profile.processes_like(self.market.process_type)

    def holds(self, schedule: Schedule) -> bool:
        return self.market[:2] == schedule.market[:2] and self.continues(schedule.process_type)


def known_markets(desk: Acknowledger, records: Records, near: Interval | None) -> dict[Market, KnownMarket]:
    """Those that have a schedule, a series of the operator's, or a cut-off; in order."""
    orders = records.directives(Schedule, near)
    ends = [end for span in (near, *(order.interval for order in orders)) if span for end in span]
    states = records.markets(Interval(min(ends), max(ends)) if near else None)
    known = {
        m: KnownMarket(m, state, desk.profile_of(m, states), records.submitters(m), ()) for m, state in states.items()
    }
    imposed: dict[Market, list[Schedule]] = defaultdict(list)
    for order in orders:
        for market in markets_of_order(order, known, desk.profile):
            imposed[market].append(_part_of(order, market.interval))
    for market, listed in imposed.items():
        state = states.get(market, MarketState())
        submitters = known[market].submitters if market in known else ()
        known[market] = KnownMarket(market, state, desk.profile_of(market, states), submitters, listed)
    return {m: one for m, one in sorted(known.items()) if one.submitters or one.imposed or one.state.is_closed}


def markets_of_order(order: Schedule, known: Mapping[Market, KnownMarket], profile: Profile) -> list[Market]:
    """The operator may write its schedule to itself, from itself, or both; for a part of a day, or across midnight."""
    fitting = [
        one
        for market, one in known.items()
        if market.operator in (order.receiver, order.sender)
        and overlap(market.interval, order.interval)
        and one.continues(order.process_type)
        and one.submitters
    ]
    named = {party for series in order.series for party in (series.key.in_party, series.key.out_party)}

    def claim(one: KnownMarket) -> tuple[int, bool, int, bool, Market]:
        """A schedule for an odd interval must not draw the order away from the parties' market."""
        proven = {party for _, sender, party in one.submitters if one.profile.has_proof(sender, party)}
        is_whole_day = one.market.interval == local_day(one.day, one.profile.time_zone)
        return len(proven & named), is_whole_day, len(one.submitters), one.market.operator == order.receiver, one.market

    chosen: list[Market] = []
    for one in sorted(fitting, key=claim, reverse=True):
        if not any(overlap(one.market.interval, other.interval) for other in chosen):
            chosen.append(one.market)
    operator = order.receiver if order.receiver_role in OPERATOR_ROLES else order.sender
    return chosen or [profile.market_of(order)._replace(operator=operator)]


def _part_of(order: Schedule, span: Interval) -> Schedule:
    inside = (one for one in order.series if any(overlap(period.interval, span) for period in one.periods))
    return replace(order, series=tuple(clipped(series, span) for series in inside))
