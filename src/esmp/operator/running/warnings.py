"""Finds what the operator should be warned of after a run, although none of it stops the run."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from esmp.answering.rights import unchecked_borders
from esmp.core.capacity import Capacity
from esmp.core.matching.parts import period_intervals
from esmp.core.matching.settlement import Disagreement
from esmp.core.matching.sides import Pair, matching_key_of
from esmp.core.replies.confirmed_series import confirmed_and_imposed
from esmp.core.rules.book import BOOK, Submission, listing
from esmp.core.rules.verdict import CUT_OFF_RULE
from esmp.model.documents import (
    DAY_AHEAD,
    INTRADAY_TOTAL,
    OPERATOR_ROLES,
    Market,
    Schedule,
    borders_relayed_in,
    concurrent_markets,
    relays,
)
from esmp.model.profile import Profile
from esmp.model.series import SeriesKey, one_way
from esmp.model.time import time_in_both
from esmp.operator.environment import Environment
from esmp.operator.ledger.transaction import Transaction
from esmp.operator.running.markets import MarketOverview, find_markets
from esmp.operator.running.snapshot import Snapshot
from esmp.operator.running.stage import Stage
from esmp.profiles.stored import chosen_terms


def warnings_on_market(
    environment: Environment, transaction: Transaction, snapshot: Snapshot, stage: Stage
) -> Iterator[str]:
    """Yields every warning that a market gives cause for, once a run has settled it."""
    overview = snapshot.overview
    yield from _doubtful_settings(snapshot)
    overviews = find_markets(environment, transaction, overview.market.interval)
    for other_market in concurrent_markets(overview.market, overviews):
        yield from _counterparts_elsewhere(transaction, snapshot, other_market)
        yield from _rights_used_elsewhere(transaction, snapshot, other_market)
    yield from _orders_for_unsent_trades(snapshot)
    if stage.binds:
        yield from _corrections_left_out(transaction, overview)
        yield from _unbalanced_parties(snapshot, stage)
    yield from orders_missing_intraday(transaction, overview.market, overviews)


def _doubtful_settings(snapshot: Snapshot) -> Iterator[str]:
    """Yields a warning for each setting that has changed since the market's last run, or that leaves a check out."""
    overview, schedules = snapshot.overview, snapshot.schedules
    remembered = overview.remembered_profile
    if remembered and chosen_terms(remembered) != chosen_terms(overview.profile_text):
        settled = overview.day if overview.state.profile else f"{overview.day} is new, and its operator's latest market"
        yield f"{settled} was last settled under another profile; the one that is given holds from now on"
    if overview.state.own_policy and not snapshot.context.policy:
        yield f"{overview.day} was settled with a policy of your own, and this run has none"
    if overview.profile.neighbours is None and any(map(borders_relayed_in, schedules)):
        yield "a sender has an operator's role, which anybody may claim: list the real ones in the profile's neighbours"
    if overview.profile.mandates is None and any(map(_is_from_an_agent, schedules)):
        yield "a sender speaks for another party, which anybody may claim: list the agents in the profile's mandates"
    if snapshot.has_rights:
        yield from unchecked_borders(schedules, snapshot.context.capacity)


def _is_from_an_agent(schedule: Schedule) -> bool:
    """Whether a schedule is sent for another party, and not only as a neighbouring operator's side of its trades."""
    if schedule.sender == schedule.party:
        return False
    return not all(relays(schedule, series.key) for series in schedule.series)


def _counterparts_elsewhere(transaction: Transaction, snapshot: Snapshot, other_market: Market) -> Iterator[str]:
    """Yields a warning if a concurrent market holds the counterparts which series of this market lack.

    Two sides that chose different process types or intervals are never matched with each other.
    """
    lone_pairs = {}
    for settlement in snapshot.settlements:
        if settlement.disagreement is Disagreement.NO_COUNTERPART and settlement.pair.sender_counts:
            lone_pairs[one_way(settlement.pair.key)] = settlement.pair
    if not lone_pairs:
        return
    missed = []
    for schedule in _schedules_in(transaction, other_market):
        for series in schedule.series:
            pair = lone_pairs.get(matching_key_of(series, snapshot.overview.profile))
            if pair and _could_be_missing_side(schedule, pair):
                lone = pair.claims[0]
                missed.append(f"{lone.series.id} of {lone.schedule.sender} with {series.id} of {schedule.sender}")
    if missed:
        where = f"series in {_describe(snapshot.overview.market)} have their counterparts in {_describe(other_market)}"
        yield f"{where}, so they do not pair: {listing(missed)}"


def _could_be_missing_side(schedule: Schedule, pair: Pair) -> bool:
    """Whether a schedule could speak for a pair's silent side: it is that party's, or an operator sent it.

    The sender of the side that is present does not count.
    """
    if schedule.sender == pair.claims[0].schedule.sender:
        return False
    silent_side = pair.seller if pair.buyer.claims else pair.buyer
    return schedule.party == silent_side.party or schedule.sender_role in OPERATOR_ROLES


def _rights_used_elsewhere(transaction: Transaction, snapshot: Snapshot, other_market: Market) -> Iterator[str]:
    """Yields a warning if a concurrent market of the same process uses the same capacity rights.

    Each market may use a right in full. That is intended when a later process follows an earlier one, but two intervals
    of one process could together exceed the right.
    """
    market, capacity = snapshot.overview.market, snapshot.context.capacity
    if not capacity.borders or other_market.process_type != market.process_type:
        return
    used_there = _agreements_used(_schedules_in(transaction, other_market), capacity)
    if used_in_both := used_there & _agreements_used(snapshot.schedules, capacity):
        markets = " and ".join(sorted([_describe(market), _describe(other_market)]))
        agreements = listing(sorted(used_in_both))
        yield f"the rights of agreement {agreements} count in full in both {markets}: check their sum"


def _agreements_used(schedules: Sequence[Schedule], capacity: Capacity) -> set[str]:
    """Returns the agreements named by the series that are checked against capacity rights, and are not all zeros."""
    agreements = set()
    for schedule in schedules:
        for series in schedule.series:
            uses_capacity = capacity.checks(series.key) and not series.curve.is_zero
            if uses_capacity and series.key.agreement:
                agreements.add(series.key.agreement)
    return agreements


def imposed_without_parties(chosen: Sequence[MarketOverview]) -> Iterator[str]:
    """Yields a warning for each imposed schedule that is alone in its market, if the run has markets with parties too.

    Such a schedule was probably meant for one of those, and has a mistake in its header.
    """
    if not any(overview.submitters for overview in chosen):
        return
    for overview in chosen:
        if overview.submitters:
            continue
        for imposed in overview.imposed:
            if imposed.series:
                yield f"no schedule shares the operator, interval and process type of the imposed {imposed.id}"


def orders_missing_intraday(
    transaction: Transaction, market: Market, overviews: Mapping[Market, MarketOverview]
) -> Iterator[str]:
    """Yields a warning for each day-ahead order whose trades are also in an intraday market, with no order there.

    `market` may be the day-ahead or the intraday one. The intraday total is what gets delivered, so such an order has
    no effect.
    """
    for other in concurrent_markets(market, overviews):
        by_process = {each.process_type: overviews[each] for each in (market, other) if each in overviews}
        if by_process.keys() == {DAY_AHEAD, INTRADAY_TOTAL}:
            yield from _untouched_trades(transaction, by_process[DAY_AHEAD], by_process[INTRADAY_TOTAL])


def _untouched_trades(transaction: Transaction, day_ahead: MarketOverview, intraday: MarketOverview) -> Iterator[str]:
    """Yields a warning for each day-ahead order with trades that the intraday market has too, but has no order for."""
    if not day_ahead.imposed:
        return
    profile = intraday.profile
    sent = _trades_in(_schedules_in(transaction, intraday.market), profile)
    unordered = sent - _trades_in(intraday.imposed, profile)
    for order in day_ahead.imposed:
        series_ids = [
            series.id
            for series in order.series
            if matching_key_of(series, profile) in unordered
            and time_in_both(period_intervals([series]), [intraday.market.interval])
        ]
        if series_ids:
            yield (
                f"the imposed {order.id} is for process {DAY_AHEAD}, but the trade of {listing(series_ids)} also runs"
                f" in {_describe(intraday.market)}, which it does not touch: impose it for that process too"
            )


def _trades_in(schedules: Sequence[Schedule], profile: Profile) -> set[SeriesKey]:
    return {matching_key_of(series, profile) for schedule in schedules for series in schedule.series}


def _orders_for_unsent_trades(snapshot: Snapshot) -> Iterator[str]:
    """Yields a warning for each trade that no party has sent, and that an order sets for the first time.

    The order may be meant to make that trade. But it may as well have a mistyped party, or the two in the wrong order.
    """
    for settlement in snapshot.settlements:
        pair = settlement.pair
        if pair.claims or not (pair.needs_counterpart and pair.key.in_party and pair.key.out_party):
            continue
        for side in pair.set_by_operator:
            if name_of_order(side.schedule) not in snapshot.overview.state.applied_orders:
                yield (
                    f"the imposed {side.schedule.id} sets {trade_in_words(pair.key)}, which neither party has sent:"
                    f" check the parties and the direction of series {side.claims[0].series.id}"
                )


def name_of_order(order: Schedule) -> str:
    """Returns what a market's state keeps of an order that a run has applied."""
    return f"{order.id} {order.version}"


def trade_in_words(key: SeriesKey) -> str:
    """Returns the words by which a warning names a trade."""
    words = (
        f"the trade from {key.out_party or 'a party'} in {key.out_area} to {key.in_party or 'a party'} in {key.in_area}"
    )
    return f"{words} under agreement {key.agreement}" if key.agreement else words


def _unbalanced_parties(snapshot: Snapshot, stage: Stage) -> Iterator[str]:
    """Yields a warning that names the parties whose confirmed quantities break the rule `balance`, if that is on."""
    overview = snapshot.overview
    if overview.profile.severities.get("balance", "off") == "off":
        return
    schedules: dict[str, Schedule] = {}
    for statement in snapshot.statements:
        confirmed, imposed = confirmed_and_imposed(statement, snapshot.context, stage.part_of_day(overview.market))
        own = [
            series
            for series in confirmed + imposed
            if statement.sent_nothing or not relays(statement.schedule, series.key)
        ]
        from_other_senders = schedules[statement.party].series if statement.party in schedules else ()
        schedules[statement.party] = replace(
            statement.schedule, subject=statement.party, series=(*from_other_senders, *own)
        )
    unbalanced = [
        party
        for party, schedule in schedules.items()
        if any(
            BOOK["balance"].check(Submission(schedule=schedule, profile=overview.profile, received_at=schedule.created))
        )
    ]
    if unbalanced:
        yield f"matching leaves these parties unbalanced on {overview.day}: {', '.join(unbalanced)}"


def _corrections_left_out(transaction: Transaction, overview: MarketOverview) -> Iterator[str]:
    """Yields a warning if a reopened market still lacks schedules that it refused because its time was final."""
    if not transaction.reopening_count(overview.market):
        return
    refused = transaction.refused_schedules(overview.market)
    names = [name for name, findings in refused if any(finding.rule == CUT_OFF_RULE.name for finding in findings)]
    if names:
        yield (
            f"refused while {overview.day} was final, and still left out: {listing(names)}. To have a file judged"
            " again, give it while the day is open, without --changes-only"
        )


def _schedules_in(transaction: Transaction, market: Market) -> list[Schedule]:
    return [in_force.schedule for in_force in transaction.all_in_force(market)]


def _describe(market: Market) -> str:
    """Returns the words by which a warning names a market."""
    return f"process {market.process_type} for {market.interval}"
