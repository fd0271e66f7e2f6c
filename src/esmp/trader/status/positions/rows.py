"""The table of positions: one plain dict for each party, series and step."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any

from esmp.model.documents import OPERATOR_ROLES, Confirmation, Market
from esmp.model.series import SeriesKey
from esmp.model.time import from_tick
from esmp.trader.status.positions.flows import MarketFlows
from esmp.trader.status.positions.last_confirmations import LastConfirmations
from esmp.trader.status.positions.quantities import StepQuantities, StretchReader
from esmp.trader.status.progress import ScheduleProgress

KEYS = (
    *("day", "operator", "process", "party"),
    *("series", "business_type", "in_area", "out_area", "counterpart", "direction"),
    *("start", "end", "unit", "sent", "confirmed", "final"),
)
KEYS_THAT_MAY_BE_EMPTY = ("process", "in_area", "out_area", "counterpart", "sent", "confirmed")

_UNKNOWN_PROCESS = ""

_SeriesIdentity = tuple[str, SeriesKey, str]
"""A series' identification, key and unit."""

_time_at = lru_cache(maxsize=1024)(from_tick)
"""All the series of a day have the same few edges, so their rows share the objects."""


def position_rows(
    schedules: Sequence[ScheduleProgress], last_confirmations: LastConfirmations
) -> Iterator[dict[str, Any]]:
    """Yields the rows of these schedules, ordered by market, party, series and time."""
    by_market = _by_market([schedule for schedule in schedules if _was_accepted_or_confirmed(schedule)])
    for market in sorted(by_market, key=lambda market: (market.interval, market)):
        yield from _MarketRows(market, by_market[market], last_confirmations).rows()


def _was_accepted_or_confirmed(schedule: ScheduleProgress) -> bool:
    """Whether an accepted version or a confirmation is at hand. Without either, no quantity is known to hold."""
    return any(sent.confirmations or (sent.schedule and sent.is_accepted) for sent in schedule.history.sent_versions)


def _by_market(schedules: Sequence[ScheduleProgress]) -> dict[Market, list[ScheduleProgress]]:
    """Groups schedules by their market.

    In ESS 2.3, a confirmation to a party that sent nothing names no process. If the operator has exactly one market for
    that interval, such a party is put in it. A schedule whose interval is not known is left out.
    """
    by_market = defaultdict(list)
    for schedule in schedules:
        history = schedule.history
        process = schedule.history.profile.processes_like(history.process)[0] if history.process else _UNKNOWN_PROCESS
        if history.whole_interval:
            by_market[Market(history.operator, history.whole_interval, process)].append(schedule)
    for unnamed in [market for market in by_market if market.process_type == _UNKNOWN_PROCESS]:
        named = [market for market in by_market if market.process_type]
        candidates = [market for market in named if market._replace(process_type=_UNKNOWN_PROCESS) == unnamed]
        if len(candidates) == 1:
            by_market[candidates[0]] += by_market.pop(unnamed)
    return by_market


@dataclass(frozen=True)
class _MarketRows:
    """Makes the rows of one market's schedules."""

    market: Market
    schedules: Sequence[ScheduleProgress]
    last_confirmations: LastConfirmations

    def rows(self) -> Iterator[dict[str, Any]]:
        """Yields the rows, party by party."""
        flows = MarketFlows(self.schedules, self.schedules[0].history.profile)
        for schedule in sorted(self.schedules, key=lambda schedule: (schedule.history.party, schedule.history.sender)):
            for (series_id, key, unit), steps in self._steps_by_series(schedule).items():
                flow = flows.flow(schedule, key)
                series_values = dict.fromkeys(KEYS) | {
                    "day": schedule.day,
                    "operator": _plain(self.market.operator),
                    "process": _plain(self._process_of(schedule)),
                    "party": _plain(schedule.history.party),
                    "series": _plain(series_id),
                    "business_type": _plain(key.business_type),
                    "in_area": _plain(key.in_area),
                    "out_area": _plain(key.out_area),
                    "counterpart": _plain(flow.counterpart),
                    "direction": flow.direction,
                    "unit": _plain(unit),
                }
                for step in steps:
                    yield series_values | _step_values(step)

    def _process_of(self, schedule: ScheduleProgress) -> str:
        """The process that the party's accepted schedule names, or else its replies, or else the market."""
        if accepted := schedule.history.last_accepted.schedule:
            return accepted.process_type
        return schedule.history.process or self.market.process_type

    def _steps_by_series(self, schedule: ScheduleProgress) -> dict[_SeriesIdentity, list[StepQuantities]]:
        """Returns the steps of a schedule's series in order of time."""
        to_agents = self._confirmations_to_agents.get(schedule.history.party, [])
        stretches = self.last_confirmations.stretches(schedule, self.market, to_agents)
        steps_by_series: dict[_SeriesIdentity, list[StepQuantities]] = defaultdict(list)
        for stretch in sorted(stretches, key=lambda stretch: stretch.interval):
            for series, steps in StretchReader(schedule.history, stretch).all_series():
                steps_by_series[series.id, series.key, series.unit] += steps
        return steps_by_series

    @cached_property
    def _confirmations_to_agents(self) -> dict[str, list[Confirmation]]:
        """For each party, the confirmations about it that went to an agent who may represent it."""
        by_party: dict[str, list[Confirmation]] = defaultdict(list)
        for schedule in self.schedules:
            sender, party = schedule.history.sender, schedule.history.party
            if sender == party or not schedule.history.profile.may_represent(sender, party):
                continue
            for sent in schedule.history.sent_versions:
                by_party[party] += [reply for reply in sent.confirmations if reply.receiver_role not in OPERATOR_ROLES]
        return by_party


def _step_values(step: StepQuantities) -> dict[str, Any]:
    """The cells of a row that change from step to step."""
    return {
        "start": _time_at(step.start),
        "end": _time_at(step.end),
        "sent": step.sent,
        "confirmed": step.confirmed,
        "final": step.is_final,
    }


def _plain(code: str | None) -> str | None:
    """An identifier or a code list's member as an exact `str`, which data frames take best. None if it is empty."""
    return str.__str__(code) if code else None
