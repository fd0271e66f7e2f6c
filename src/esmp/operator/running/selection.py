"""Chooses the markets that a run settles, so that a cut-off closes only what was meant."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, tzinfo

from esmp.model.documents import Schedule
from esmp.model.time import Interval, on_day, overlap
from esmp.operator.environment import Environment
from esmp.operator.receiving.batch import Batch
from esmp.operator.running.markets import MarketOverview, find_markets, span_of
from esmp.operator.running.stage import Stage


@dataclass(frozen=True)
class MarketSelection:
    """All that the caller has said about which markets to settle."""

    day: date | None
    process: str | None
    inputs: Batch | None
    """What came of the run's sources, or None if the caller gave none."""
    just_imposed: Sequence[Schedule]
    """The schedules that the operator has imposed since its last run."""


def choose_markets(environment: Environment, selection: MarketSelection, stage: Stage) -> list[MarketOverview]:
    """Returns the markets of the selected day. Without a day it returns those of the inputs, and with neither, all.

    Markets of another process than the selected one are left out, and so are those that start after a cut-off.
    """
    inputs = selection.inputs
    # With an empty inbox, an intermediate run takes all markets. A firm or final run must not bind them all.
    if inputs and inputs.is_empty and not stage.binds:
        inputs = None
    with environment.store.reading() as transaction:
        overviews = find_markets(environment, transaction, _time_to_search(selection, environment.profile.time_zone))

    chosen = list(overviews.values())
    if selection.day:
        chosen = [overview for overview in chosen if overview.day == selection.day]
    elif inputs:
        chosen = [overview for overview in chosen if _is_concerned(overview, stage, inputs, selection.just_imposed)]
    if selection.process is not None:
        chosen = [overview for overview in chosen if overview.takes_process(selection.process)]
    return [overview for overview in chosen if stage.reaches(overview.market)]


def _time_to_search(selection: MarketSelection, zone: tzinfo) -> Interval | None:
    """Returns a span of time that every selected market touches, or None if all markets have to be looked at."""
    if selection.day:
        # A market may follow another time zone, so the days before and after are searched too.
        return Interval(on_day(selection.day, zone, -1), on_day(selection.day, zone, 2))
    if selection.inputs is None or selection.inputs.is_empty:
        return None
    return span_of(
        [market.interval for market in selection.inputs.markets]
        + [imposed.interval for imposed in selection.just_imposed]
    )


def _is_concerned(overview: MarketOverview, stage: Stage, inputs: Batch, just_imposed: Sequence[Schedule]) -> bool:
    """Whether a run's inputs, or what the operator has just imposed, select a market.

    In an intermediate run, or if the market is closed, any of those schedules for it selects it, even a refused one. A
    firm or final run selects an open market if a party's schedule for it was accepted, or for its time if the market
    has only imposed series.
    """
    has_new_imposed = _holds_any_imposed(overview, just_imposed)
    if not stage.binds or overview.state.is_closed:
        return has_new_imposed or overview.market in inputs.markets
    if overview.market in inputs.accepted_markets:
        return True
    # A market with only newly imposed series is selected too, if a schedule was accepted for some of its time.
    if has_new_imposed and not overview.submitters:
        return any(overlap(market.interval, overview.market.interval) for market in inputs.accepted_markets)
    return False


def _holds_any_imposed(overview: MarketOverview, imposed: Sequence[Schedule]) -> bool:
    """Whether one of these schedules, known by its identification and its interval, is imposed on the market."""
    in_market = {(schedule.id, schedule.interval) for schedule in overview.imposed}
    return any((schedule.id, schedule.interval) in in_market for schedule in imposed)
