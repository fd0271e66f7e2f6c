"""A party's net position: what comes in, less what goes out."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import reduce
from itertools import pairwise
from typing import NamedTuple

from esmp.core.rules.book import Submission
from esmp.core.rules.document import direction_of
from esmp.model.curve import EXACT, ZERO
from esmp.model.documents import Schedule
from esmp.model.series import ENERGY_UNITS, Identifier
from esmp.trader.building.defaults import header_from
from esmp.trader.energy import amount_during
from esmp.trader.history.comparison import Column, SeriesComparison
from esmp.trader.status.progress import ScheduleProgress


class NetPosition(NamedTuple):
    """The net position in one unit for each step between the edges, as it was sent and as it is confirmed."""

    edges: Sequence[int]
    sent: Column
    confirmed: Column


def net_positions(progress: ScheduleProgress) -> dict[str, NetPosition]:
    """The party's net position for each unit, with each series counted as the rule `balance` counts it.

    A step is unknown if it is unknown in any series.
    """
    if not progress.comparisons:
        return {}
    sent_schedule = progress.compared_version.schedule
    schedule = sent_schedule or _schedule_suggested_by_reports(progress)
    submission = Submission(schedule=schedule, profile=progress.history.profile, received_at=schedule.created)
    signs_by_unit: dict[str, dict[SeriesComparison, int]] = defaultdict(dict)
    for comparison in progress.comparisons:
        if sign := direction_of(comparison.series.key, submission):
            signs_by_unit[comparison.series.unit][comparison] = sign

    positions = {}
    for unit, signs in signs_by_unit.items():
        position = _net_position(signs)
        if sent_schedule is None:
            # Only an anomaly report shows what was sent. It lacks the series that match, so the sum would be wrong.
            position = position._replace(sent=[None] * len(position.sent))
        positions[unit] = position
    return positions


def _schedule_suggested_by_reports(progress: ScheduleProgress) -> Schedule:
    """A stand-in for a schedule that is not at hand, with the parties, the domain and the series of the last report."""
    reports = progress.history.last_accepted.reports or progress.history.confirmations
    report = reports[-1]
    stated = {
        "sender": Identifier(progress.history.party),
        "receiver": report.sender,
        "interval": report.interval,
        "domain": report.domain,
    }
    header = header_from(stated, report.dialect, progress.history.profile, previous=None, now=report.created)
    return replace(header, series=report.series)


def _net_position(signs: Mapping[SeriesComparison, int]) -> NetPosition:
    """Sums series of one unit, in steps that divide all of theirs. A sign is 1 for what comes in, -1 for the rest."""
    edges = sorted({edge for comparison in signs for edge in comparison.edges})
    sent_columns = []
    confirmed_columns = []
    for comparison, sign in signs.items():
        sent = _in_finer_steps(comparison.sent, comparison, edges)
        confirmed = _in_finer_steps(comparison.confirmed, comparison, edges)
        sent_columns.append(_with_sign(sent, sign))
        confirmed_columns.append(_with_sign(confirmed, sign))
    return NetPosition(edges, _sum_of_columns(sent_columns), _sum_of_columns(confirmed_columns))


def _in_finer_steps(column: Column, comparison: SeriesComparison, finer_edges: Sequence[int]) -> Column:
    """Restates one of the comparison's columns in the steps between `finer_edges`.

    Power is repeated in each part of a step, and energy is divided among the parts. A step outside the comparison's
    time is zero.
    """
    is_energy = comparison.series.unit in ENERGY_UNITS
    quantities = []
    for start, end in pairwise(finer_edges):
        step = bisect_right(comparison.edges, start) - 1
        quantity = column[step] if 0 <= step < len(column) else ZERO
        if is_energy and quantity:
            quantity = amount_during(quantity, comparison.span_of(step), (start, end))
        quantities.append(quantity)
    return quantities


def _with_sign(column: Column, sign: int) -> Column:
    """The column itself if the sign is positive, and otherwise the column with each known quantity negated."""
    if sign > 0:
        return column
    return [None if quantity is None else EXACT.minus(quantity) for quantity in column]


def _sum_of_columns(columns: Sequence[Column]) -> Column:
    """The sum in each step, or None where any of the columns is unknown."""
    quantities_by_step = zip(*columns, strict=True)
    return [None if None in quantities else reduce(EXACT.add, quantities) for quantities in quantities_by_step]
