"""Which markets a run is for. A cut-off closes only what was meant."""

from collections.abc import Sequence
from datetime import date, datetime

from esmp.errors import EsmpError, quoted
from esmp.model.documents import Schedule
from esmp.model.time import Interval, on_day
from esmp.operator.batch import Batch
from esmp.operator.desk import Desk
from esmp.operator.markets import KnownMarket, known_markets
from esmp.operator.stage import Stage


def day_given(day: date | str | None) -> date | None:
    if isinstance(day, datetime):
        return day.date()
    try:
        return day if day is None or isinstance(day, date) else date.fromisoformat(day)
    except (ValueError, TypeError):
        raise EsmpError(f"{quoted(day)} is not a day: write it as YYYY-MM-DD") from None


def chosen_markets(
    desk: Desk, day: date | None, process: str | None, stage: Stage, inputs: Batch | None, imposed: Sequence[Schedule]
) -> list[KnownMarket]:
    """Those of the day; else those of the inputs; else all. `imposed` is what the operator has just set."""
    # An empty inbox is a reason to look at all markets, but never to bind them.
    if inputs and inputs.is_empty and not stage.binds:
        inputs = None
    with desk.store.reading() as records:
        known = list(known_markets(desk, records, _around(day, inputs, imposed, desk)).values())
    if day:
        known = [one for one in known if one.day == day]
    elif inputs:
        known = [one for one in known if _is_concerned(one, stage, inputs, imposed)]
    return [one for one in known if (process is None or one.continues(process)) and stage.reaches(one.market)]


def _around(day: date | None, inputs: Batch | None, imposed: Sequence[Schedule], desk: Desk) -> Interval | None:
    if day:
        return Interval(on_day(day, desk.profile.time_zone, -1), on_day(day, desk.profile.time_zone, 2))
    ends = [end for schedule in (*inputs.schedules, *imposed) for end in schedule.interval] if inputs else []
    return Interval(min(ends), max(ends)) if ends else None


def _is_concerned(known: KnownMarket, stage: Stage, inputs: Batch, imposed: Sequence[Schedule]) -> bool:
    is_set = any(given.id == held.id and given.interval == held.interval for given in imposed for held in known.imposed)
    if not stage.binds or known.state.is_closed:
        return is_set or any(map(known.holds, inputs.schedules))
    return any(map(known.holds, inputs.accepted)) or (is_set and bool(inputs.accepted) and not known.submitters)
