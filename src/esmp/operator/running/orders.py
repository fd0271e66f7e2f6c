"""Takes in an order: a schedule of series that the operator sets, or a neighbour's confirmation that it adopts."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import datetime

from esmp.answering.incoming import IncomingDocument
from esmp.core.matching.assignment import is_registered
from esmp.core.matching.parts import Parts, period_intervals, where_parts_differ
from esmp.core.matching.sides import by_matching_key
from esmp.core.rules.book import Submission, local_listing
from esmp.core.rules.verdict import judge
from esmp.errors import DocumentError, Problem, refusal
from esmp.formats.loading import Input
from esmp.formats.sources import named
from esmp.model.documents import BALANCE_RESPONSIBLE, Schedule
from esmp.model.periods import as_repeated_in_replies
from esmp.model.profile import Profile
from esmp.model.series import SeriesKey, border_of, is_external
from esmp.model.time import Interval, local, local_day, merged, span_of, time_in_both, time_outside
from esmp.operator.environment import Environment
from esmp.operator.receiving.directives import store_if_new
from esmp.operator.receiving.incoming import read_incoming
from esmp.operator.receiving.neighbours import are_rivals, border_trades_in, time_confirmed_by_neighbour
from esmp.operator.receiving.replacements import gates_closed_at
from esmp.operator.running.markets import MarketOverview, could_be_for, find_markets, markets_for_imposed
from esmp.operator.running.warnings import orders_missing_intraday


def impose(environment: Environment, source: Input) -> tuple[Schedule, list[str]]:
    """Checks and stores an order. Returns it, with the warnings that it gives cause for if it is a new version."""
    incoming = read_incoming(environment, source, received_at=None)
    with named(incoming.payload.name):
        order = _checked_order(environment, incoming)
    order = replace(order, series=tuple(map(as_repeated_in_replies, order.series)))
    # The version that it replaces may be for other hours of the same days.
    zone = environment.profile.time_zone
    days = span_of(local_day(local(moment, zone).date(), zone) for moment in order.interval)
    with environment.store.reading() as transaction:
        before = find_markets(environment, transaction, days)
    for market in markets_for_imposed(order, before, environment.profile):
        profile = before[market].profile if market in before else incoming.profile
        if strangers := list(_strangers_in(order, profile)):
            raise DocumentError(strangers, incoming.payload.name)
    if not store_if_new(environment, order, incoming.payload):
        return order, []

    warnings = []
    with environment.store.reading() as transaction:
        after = find_markets(environment, transaction, days)
        for market in markets_for_imposed(order, after, environment.profile):
            if market in after and after[market].state.is_closed:
                warnings.append(f"nothing more is imposed on {market.interval}: its cut-off is past")
            warnings += orders_missing_intraday(transaction, market, after)
    now = environment.new_stamp().moment
    for market in before.keys() & after.keys():
        warnings += _closed_time_changed(order, before[market], after[market], now)
    return order, warnings


def _checked_order(environment: Environment, incoming: IncomingDocument) -> Schedule:
    """Returns the order in a document, or raises. The default rules check it, and not those of the market's profile."""
    if incoming.schedule:
        order, to_check = incoming.schedule, [incoming.schedule]
    elif time_confirmed_by_neighbour(incoming):
        order = _adopted(environment, border_trades_in(incoming, Schedule))
        # Unlike a schedule, a confirmation may list one trade twice, so each series is checked alone.
        to_check = [replace(order, series=(replace(series, version=1),)) for series in order.series]
    else:
        needed = Problem("a schedule is needed here, or a confirmation to this operator from one of its `neighbours`")
        raise DocumentError(list(incoming.problems) or [needed])
    plain_profile = Profile(time_zone=incoming.profile.time_zone, document_types=(order.type,))
    for schedule in to_check:
        verdict = judge(Submission(schedule=schedule, profile=plain_profile, received_at=schedule.created))
        if faults := [Problem(str(finding)) for finding in verdict.findings if finding.severity == "reject"]:
            raise DocumentError(faults)
    return order


def _adopted(environment: Environment, confirmation: Schedule) -> Schedule:
    """Returns a neighbour's confirmation with its market's process, and without the borders of other neighbours."""
    with environment.store.reading() as transaction:
        overviews = find_markets(environment, transaction, confirmation.interval).values()
        far_sides = transaction.far_sides(confirmation.receiver)
    processes = {overview.market.process_type for overview in overviews if could_be_for(confirmation, overview)}
    if not confirmation.process_type and len(processes) != 1:
        raise refusal("it names no process, and no single market shows it: impose its series as a schedule")
    neighbour = confirmation.sender
    own = [series for series in confirmation.series if far_sides.get(border_of(series.key), neighbour) == neighbour]
    if not own:
        raise refusal(f"it has no series for a border with {neighbour}")
    return replace(confirmation, process_type=confirmation.process_type or processes.pop(), series=tuple(own))


def _strangers_in(order: Schedule, profile: Profile) -> Iterator[Problem]:
    """Yields a problem for each party of an inland trade that the profile does not know, if that has a register."""
    with_mandate = {party for agent, parties in (profile.mandates or {}).items() for party in (agent, *parties)}
    for series in order.series:
        if profile.is_trade(series.key) and not is_external(series.key):
            for party in (series.key.out_party, series.key.in_party):
                if party and not is_registered(party, profile) and party not in with_mandate:
                    yield Problem(f"series {series.id} is a trade with {party}: correct that, or add it to `parties`")


def _closed_time_changed(
    order: Schedule, before: MarketOverview, after: MarketOverview, now: datetime
) -> Iterator[str]:
    """Yields a warning if a new version of an order changes time that the parties can no longer change.

    Time that is final stays as it is. On a day without closed gates that is being delivered, the past counts as closed.
    """
    market, profile = after.market, after.profile
    if after.state.is_closed or not _versions_in_force(order, before):
        return
    old, new = _series_by_trade(order, before), _series_by_trade(order, after)
    gates = gates_closed_at(profile, now, market.interval.start)
    as_a_party = replace(order, sender_role=BALANCE_RESPONSIBLE)
    changed: list[Interval] = []
    for trade in old | new:
        earlier, later = old[trade], new[trade]
        covered = period_intervals(earlier), period_intervals(later)
        different = [*where_parts_differ(earlier, later), *time_outside(*covered), *time_outside(*reversed(covered))]
        series = (earlier or later)[0]
        closings = [
            end for gate, end in gates.items() if not gate.first_version and gate.scope.covers(as_a_party, series)
        ]
        closed_until = max(closings, default=now if now < market.interval.end else market.interval.start)
        changed += time_in_both(different, [Interval(after.state.final_until or market.interval.start, closed_until)])
    if changed:
        times = local_listing(merged(changed), profile.time_zone)
        yield (
            f"version {order.version} of the imposed {order.id} changes {times}, whose gate has closed:"
            " to keep that time as it was, repeat it in a new order"
        )


def _series_by_trade(order: Schedule, overview: MarketOverview) -> dict[SeriesKey, Parts]:
    """Returns what the versions of an order that are in force in a market set for each trade."""
    all_series = [series for version in _versions_in_force(order, overview) for series in version.series]
    return by_matching_key(all_series, overview.profile)


def _versions_in_force(order: Schedule, overview: MarketOverview) -> list[Schedule]:
    """Returns the versions of an order that hold in a market. A neighbour's confirmations count as one order's."""
    return [imposed for imposed in overview.imposed if imposed.id == order.id or are_rivals(order, imposed)]
