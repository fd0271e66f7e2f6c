"""Chooses the markets that a run settles, so that a cut-off closes only what was meant."""

from collections.abc import Sequence
from datetime import date

from esmp.model.documents import Schedule
from esmp.model.time import Interval, on_day, overlap, span_of
from esmp.operator.environment import Environment
from esmp.operator.ledger.transaction import Transaction
from esmp.operator.receiving.batch import Batch
from esmp.operator.running.markets import MarketOverview, find_markets
from esmp.operator.running.stage import Stage


def markets_of_day(environment: Environment, transaction: Transaction, day: date) -> list[MarketOverview]:
    """Returns the markets of a delivery day. One may follow another time zone, so three days are searched."""
    zone = environment.profile.time_zone
    overviews = find_markets(environment, transaction, Interval(on_day(day, zone, -1), on_day(day, zone, 2)))
    return [overview for overview in overviews.values() if overview.day == day]


def markets_of_inputs(
    environment: Environment, transaction: Transaction, inputs: Batch, just_imposed: Sequence[Schedule], stage: Stage
) -> list[MarketOverview]:
    """Returns the markets that a run's inputs select, or the orders that were given since the last run.

    In an intermediate run, or if a market is closed, any of those schedules for it selects it, even a refused one. A
    firm or final run selects an open market if a party's schedule for it was accepted, or for its time if the market
    has only new orders.
    """
    new_orders = {(order.id, order.interval) for order in just_imposed}

    def is_selected(overview: MarketOverview) -> bool:
        has_new_order = any((order.id, order.interval) in new_orders for order in overview.imposed)
        if not stage.binds or overview.state.is_closed:
            return has_new_order or overview.market in inputs.markets
        if has_new_order and not overview.submitters:
            return any(overlap(market.interval, overview.market.interval) for market in inputs.accepted_markets)
        return overview.market in inputs.accepted_markets

    intervals = [market.interval for market in inputs.markets] + [order.interval for order in just_imposed]
    span = span_of(intervals) if intervals else None
    return list(filter(is_selected, find_markets(environment, transaction, span).values()))
