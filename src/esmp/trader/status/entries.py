"""Prepares what the terminal and the HTML report show of a schedule: its reasons, its totals and its charts."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from decimal import Decimal
from functools import reduce

from esmp.model.curve import EXACT, ZERO, equal_stretches, from_blocks
from esmp.model.reason_codes import CONFIRMED_WITHOUT_ADJUSTMENT, FULLY_ACCEPTED, SCHEDULE_ACCEPTED, SERIES_MATCHED
from esmp.model.series import Reason
from esmp.model.time import interval_of_ticks
from esmp.model.units import POWER_UNITS, size_of
from esmp.trader.history.comparison import SeriesComparison
from esmp.trader.status.net_position import NetPosition, net_positions
from esmp.trader.status.results import Status, StatusReason, progress_of
from esmp.views.reports import words
from esmp.views.reports.status import Cut, Plot, PlotStretch, StatusEntry

_ALL_IS_WELL = {FULLY_ACCEPTED, SCHEDULE_ACCEPTED, CONFIRMED_WITHOUT_ADJUSTMENT, SERIES_MATCHED}

_StepMeasure = Callable[[Decimal, Decimal], Decimal]
"""Takes a step's sent and confirmed quantities, and gives the amount that was cut, or the amount that was added."""


def entry_for(status: Status, *, with_net_position: bool) -> StatusEntry:
    """What the views show of one schedule. Reasons that only say that all is well are left out."""
    progress = progress_of(status)
    differing = [comparison for comparison in progress.comparisons if comparison.differing_steps]
    positions = net_positions(progress) if with_net_position else {}
    return StatusEntry(
        facts=status,
        interval=progress.history.whole_interval,
        zone=progress.history.profile.time_zone,
        reasons=[_reason_line(reason) for reason in status.reasons if reason.code not in _ALL_IS_WELL],
        cuts=_cuts_by_counterpart(differing),
        plots=[_plot_of_series(comparison) for comparison in differing],
        positions=[_plot_of_net_position(position, unit) for unit, position in positions.items()],
    )


def _reason_line(reason: StatusReason) -> str:
    """The reason in words, after the identification of its series if it has one."""
    text = words.reason_text(Reason(reason.code, reason.text))
    return f"{reason.series}: {text}" if reason.series else text


def _cuts_by_counterpart(comparisons: Sequence[SeriesComparison]) -> list[Cut]:
    """For each counterpart, how many steps differ and how many MWh were cut and added.

    A series without a counterpart, such as production, has a row of its own.
    """
    by_counterpart: dict[str, list[SeriesComparison]] = defaultdict(list)
    for comparison in comparisons:
        label = comparison.counterpart or f"none ({comparison.series.id})"
        by_counterpart[label].append(comparison)
    cuts = []
    for label, group in by_counterpart.items():
        differing_starts = {comparison.edges[step] for comparison in group for step in comparison.differing_steps}
        cut = _total_megawatt_hours(group, _amount_cut)
        added = _total_megawatt_hours(group, _amount_added)
        cuts.append(Cut(label, len(differing_starts), cut, added))
    return cuts


def _total_megawatt_hours(comparisons: Sequence[SeriesComparison], measure: _StepMeasure) -> Decimal | None:
    """The MWh that were cut from these series, or added to them, as `measure` decides. None if no series shows it."""
    energies = [_megawatt_hours(comparison, measure) for comparison in comparisons]
    known_energies = [energy for energy in energies if energy is not None]
    if not known_energies:
        return None
    return EXACT.normalize(reduce(EXACT.add, known_energies))


def _megawatt_hours(comparison: SeriesComparison, measure: _StepMeasure) -> Decimal | None:
    """Measures each differing step of one series, and returns the sum in MWh.

    None if no such step shows both the sent and the confirmed quantity, or if the unit is neither power nor energy.
    """
    blocks = []
    for step in comparison.differing_steps:
        sent, confirmed = comparison.sent[step], comparison.confirmed[step]
        if sent is not None and confirmed is not None:
            start, end = comparison.span_of(step)
            blocks.append((start, end, measure(sent, confirmed)))
    unit = comparison.series.unit
    unit_size = size_of(unit)
    if not blocks or unit_size is None:
        return None
    if unit in POWER_UNITS:
        energy = words.hours_times(from_blocks(blocks))
    else:
        energy = reduce(EXACT.add, (amount for _start, _end, amount in blocks))
    return EXACT.multiply(energy, unit_size)


def _amount_cut(sent: Decimal, confirmed: Decimal) -> Decimal:
    """How much of the sent quantity is not confirmed. If a signed quantity changes its sign, all of it is cut."""
    if (sent < 0) != (confirmed < 0):
        return sent.copy_abs()
    return max(EXACT.subtract(sent.copy_abs(), confirmed.copy_abs()), ZERO)


def _amount_added(sent: Decimal, confirmed: Decimal) -> Decimal:
    """How much of the confirmed quantity was not sent. It is `_amount_cut` with the two quantities swapped."""
    return _amount_cut(sent=confirmed, confirmed=sent)


def _plot_of_series(comparison: SeriesComparison) -> Plot:
    """The chart of one series. Its table has a row for each run of differing steps with the same quantities."""
    columns = (comparison.sent, comparison.counterpart_sent, comparison.confirmed)
    differing_steps = set(comparison.differing_steps)
    quantities_if_differing = (
        quantities if step in differing_steps else None for step, quantities in enumerate(zip(*columns, strict=True))
    )
    stretches = [
        PlotStretch(interval, quantities)
        for interval, quantities in equal_stretches(comparison.edges, quantities_if_differing)
        if quantities is not None
    ]
    series = comparison.series
    return Plot(series.id, comparison.counterpart, series.unit, comparison.edges, columns, stretches)


def _plot_of_net_position(position: NetPosition, unit: str) -> Plot:
    """The chart of the net position in one unit. Its table has a row for every step."""
    no_counterpart = [None] * len(position.sent)
    columns = (position.sent, no_counterpart, position.confirmed)
    stretches = []
    for step, quantities in enumerate(zip(*columns, strict=True)):
        interval = interval_of_ticks(position.edges[step], position.edges[step + 1])
        stretches.append(PlotStretch(interval, quantities))
    return Plot("Net position", None, unit, position.edges, columns, stretches)
