"""Which markets a run is for. A cut-off closes only what was meant."""

from collections.abc import Container, Sequence
from datetime import date, datetime

from esmp.errors import EsmpError, quoted
from esmp.model.documents import Market, Schedule
from esmp.model.time import Interval, on_day, overlap
from esmp.operator.receiving.acknowledger import Acknowledger
from esmp.operator.receiving.batch import Batch
from esmp.operator.receiving.context import market_for
from esmp.operator.running.markets import KnownMarket, known_markets
from esmp.operator.running.stage import Stage


def day_given(day: date | str | None) -> date | None:
    if isinstance(day, datetime):
        return day.date()
    try:
        return day if day is None or isinstance(day, date) else date.fromisoformat(day)
    except (ValueError, TypeError):
        raise EsmpError(f"{quoted(day)} is not a day: write it as YYYY-MM-DD") from None


def chosen_markets(
    desk: Acknowledger,
    day: date | None,
    process: str | None,
    stage: Stage,
    inputs: Batch | None,
    imposed: Sequence[Schedule],
) -> list[KnownMarket]:
    """Those of the day; else those of the inputs; else all. `imposed` is what the operator has just set."""
    # An empty inbox is a reason to look at all markets, but never to bind them.
    if inputs and inputs.is_empty and not stage.binds:
        inputs = None
    with desk.store.reading() as records:
        everything = known_markets(desk, records, _around(day, inputs, imposed, desk))
    known = list(everything.values())
    if day:
        known = [one for one in known if one.day == day]
    elif inputs:
        known = [one for one in known if _is_concerned(one, everything, stage, inputs, imposed)]
    return [one for one in known if (process is None or one.continues(process)) and stage.reaches(one.market)]


def _around(day: date | None, inputs: Batch | None, imposed: Sequence[Schedule], desk: Acknowledger) -> Interval | None:
    if day:
        return Interval(on_day(day, desk.profile.time_zone, -1), on_day(day, desk.profile.time_zone, 2))
    ends = [end for schedule in (*inputs.schedules, *imposed) for end in schedule.interval] if inputs else []
    return Interval(min(ends), max(ends)) if ends else None


def _is_concerned(
    known: KnownMarket, markets: Container[Market], stage: Stage, inputs: Batch, imposed: Sequence[Schedule]
) -> bool:
    def has_any(schedules: Sequence[Schedule]) -> bool:
        return any(known.holds(one) and market_for(one, known.profile, markets) == known.market for one in schedules)

    is_set = any(given.id == held.id and given.interval == held.interval for given in imposed for held in known.imposed)
    if not stage.binds or known.state.is_closed:
        return is_set or has_any(inputs.schedules)
    # The operator's series may have found no market. They are bound with the schedules of their time.
    goes_along = (
        is_set and not known.submitters and any(overlap(one.interval, known.market.interval) for one in inputs.accepted)
    )
    return goes_along or has_any(inputs.accepted)
