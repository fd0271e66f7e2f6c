"""A party's net position: what comes in, less what goes out."""

from collections import defaultdict
from collections.abc import Callable, Mapping
from decimal import Decimal
from itertools import pairwise
from operator import attrgetter

from esmp.core.rules.document import direction_of
from esmp.model.curve import EXACT, ZERO
from esmp.trader.history.comparison import Column, SeriesComparison
from esmp.trader.status.flows import stand_in
from esmp.trader.status.progress import ScheduleProgress
from esmp.views.status.entries import Plot


def net_positions(progress: ScheduleProgress) -> list[Plot]:
    """The party's net position for each unit, with each series counted as the rule `balance` counts it.

    A step is unknown if it is unknown in any series.
    """
    if not progress.comparisons:
        return []
    sent_schedule = progress.compared_version.schedule
    schedule = sent_schedule or stand_in(progress.history)
    signs_by_unit: dict[str, dict[SeriesComparison, int]] = defaultdict(dict)
    for comparison in progress.comparisons:
        if sign := direction_of(comparison.series.key, schedule, progress.history.profile):
            signs_by_unit[comparison.series.unit][comparison] = sign

    positions = []
    for unit, signs in signs_by_unit.items():
        edges = sorted({edge for comparison in signs for edge in comparison.edges})
        spans = list(pairwise(edges))
        # Without the schedule, only an anomaly report shows what was sent. It lacks the series that match.
        sent = [_net_quantity(signs, attrgetter("sent"), span) if sent_schedule else None for span in spans]
        confirmed = [_net_quantity(signs, attrgetter("confirmed"), span) for span in spans]
        positions.append(Plot("Net position", None, unit, edges, (sent, [None] * len(spans), confirmed)))
    return positions


def _net_quantity(
    signs: Mapping[SeriesComparison, int], column_of: Callable[[SeriesComparison], Column], span: tuple[int, int]
) -> Decimal | None:
    """The sum of the series' quantities, each with its sign, between two ticks that lie within one step of each.

    None if any of them is unknown. A series is zero outside its own time.
    """
    net = ZERO
    for comparison, sign in signs.items():
        step, column = comparison.step_at(span[0]), column_of(comparison)
        if 0 <= step < len(column):
            quantity = column[step]
            if quantity is None:
                return None
            net = EXACT.fma(comparison.restated(quantity, step, span), sign, net)
    return net
