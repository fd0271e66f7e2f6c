"""A party's net position: what comes in, less what goes out."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Sequence
from decimal import Decimal
from functools import reduce
from typing import NamedTuple

from esmp.core.rules.book import Submission
from esmp.core.rules.document import direction_of
from esmp.model.curve import EXACT, ZERO
from esmp.model.documents import Schedule
from esmp.model.series import Identifier
from esmp.trader.sheets.schedule import header_from
from esmp.trader.status.comparison import Column, SeriesComparison
from esmp.trader.status.progress import ScheduleProgress


class Position(NamedTuple):
    edges: Sequence[int]
    sent: Column
    confirmed: Column


def net_position(standing: ScheduleProgress) -> dict[str, Position]:
    """For each unit, as the rule `balance` counts it. A step is unknown if it is so in any series."""
    if not standing.lines:
        return {}
    schedule = _schedule(standing)
    submission = Submission(schedule=schedule, profile=standing.profile, received_at=schedule.created)
    by_unit: dict[str, dict[SeriesComparison, int]] = defaultdict(dict)
    for line in standing.lines:
        if sign := direction_of(line.series.key, submission):
            by_unit[line.series.unit][line] = sign
    positions = {}
    for unit, signs in by_unit.items():
        edges = sorted({edge for line in signs for edge in line.edges})
        sent = [_signed(line, line.sent, sign, edges) for line, sign in signs.items()]
        confirmed = [_signed(line, line.confirmed, sign, edges) for line, sign in signs.items()]
        # An anomaly report shows only some series, and their sum is no position.
        is_whole = standing.shown.schedule is not None
        positions[unit] = Position(edges, _sums(sent) if is_whole else [None] * len(sent[0]), _sums(confirmed))
    return positions


def _schedule(standing: ScheduleProgress) -> Schedule:
    """Where none is at hand, the one that the replies suggest."""
    if standing.shown.schedule:
        return standing.shown.schedule
    report = (standing.answered.reports or standing.confirmations)[-1]
    stated = {
        "sender": Identifier(standing.history.party),
        "receiver": report.sender,
        "interval": report.interval,
        "domain": report.domain,
        "series": report.series,
    }
    return header_from(stated, report.dialect, standing.profile, None, report.created)


def _signed(line: SeriesComparison, column: Column, sign: int, edges: Sequence[int]) -> Column:
    steps = (bisect_right(line.edges, tick) - 1 for tick in edges[:-1])
    quantities = (column[step] if 0 <= step < len(column) else ZERO for step in steps)
    return [quantity if quantity is None or sign > 0 else EXACT.minus(quantity) for quantity in quantities]


def _sums(columns: Sequence[Column]) -> list[Decimal | None]:
    return [None if None in step else reduce(EXACT.add, step) for step in zip(*columns, strict=True)]
