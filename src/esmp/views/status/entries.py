"""What the terminal and the HTML report show of a schedule: its reasons, its totals and its series."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import tzinfo
from decimal import Decimal
from functools import reduce
from typing import Any, NamedTuple

from esmp.model.curve import EXACT, ZERO, equal_intervals, from_blocks
from esmp.model.reason_codes import CONFIRMED_WITHOUT_ADJUSTMENT, FULLY_ACCEPTED, SCHEDULE_ACCEPTED, SERIES_MATCHED
from esmp.model.series import Reason
from esmp.model.time import Interval, interval_of_ticks
from esmp.model.units import POWER_UNITS, size_of
from esmp.views.reports import words

_ALL_IS_WELL = {FULLY_ACCEPTED, SCHEDULE_ACCEPTED, CONFIRMED_WITHOUT_ADJUSTMENT, SERIES_MATCHED}

# Indices of a plot's columns
_SENT = 0
_CONFIRMED = 2

Quantities = Sequence[Decimal | None]
"""None stands for a quantity that is not known."""


class Plot(NamedTuple):
    """The chart and the table of one series, or of a net position."""

    series: str
    """The series' identification, or a caption."""
    counterpart: str | None
    unit: str
    edges: Sequence[int]
    """The ticks at which the steps start and end."""
    columns: Sequence[Quantities]
    """For each step: what was sent, what the counterpart sent, and what was confirmed."""
    differing_steps: Sequence[int] = ()

    def each_step(self) -> Iterator[tuple[Interval, Quantities]]:
        """Yields each step's interval and its three quantities."""
        return zip(map(interval_of_ticks, self.edges, self.edges[1:]), zip(*self.columns, strict=True), strict=True)

    def differences(self) -> list[tuple[Interval, Quantities]]:
        """The steps that differ, with neighbours that have the same quantities joined."""
        differing = set(self.differing_steps)
        steps = enumerate(zip(*self.columns, strict=True))
        if_differing = (quantities if step in differing else None for step, quantities in steps)
        return [(interval, values) for interval, values in equal_intervals(self.edges, if_differing) if values]


@dataclass(frozen=True)
class StatusEntry:
    """All that is shown of one schedule."""

    status: Any
    """The schedule's `esmp.Status`, with its day, party, versions, state and reasons."""
    interval: Interval | None
    zone: tzinfo
    plots: Sequence[Plot]
    """One for each series that differs."""
    positions: Sequence[Plot]
    """The net position, once for each unit."""

    def reasons(self) -> list[str]:
        """The reasons in words, each after its series. Those that only say that all is well are left out."""
        lines = []
        for reason in self.status.reasons:
            if reason.code not in _ALL_IS_WELL:
                text = words.reason_text(Reason(reason.code, reason.text))
                lines.append(f"{reason.series}: {text}" if reason.series else text)
        return lines

    def totals(self) -> list[tuple[str, int, Decimal | None, Decimal | None]]:
        """Each counterpart, with the number of steps that differ, the MWh that were cut and the MWh that were added.

        A series without a counterpart, such as production, has a row of its own.
        """
        by_counterpart = defaultdict(list)
        for plot in self.plots:
            by_counterpart[plot.counterpart or f"none ({plot.series})"].append(plot)
        totals = []
        for counterpart, plots in by_counterpart.items():
            starts = {plot.edges[step] for plot in plots for step in plot.differing_steps}
            cut, added = _megawatt_hours_less(plots, _SENT, _CONFIRMED), _megawatt_hours_less(plots, _CONFIRMED, _SENT)
            totals.append((counterpart, len(starts), cut, added))
        return totals


def _megawatt_hours_less(plots: Sequence[Plot], before: int, after: int) -> Decimal | None:
    """The MWh by which the plots' column `after` falls short of their column `before`, in the steps that differ.

    None if no such step shows both quantities in a unit of power or energy.
    """
    energies = []
    for plot in plots:
        blocks = []
        for step in plot.differing_steps:
            old, new = plot.columns[before][step], plot.columns[after][step]
            if old is not None and new is not None:
                blocks.append((plot.edges[step], plot.edges[step + 1], _amount_lost(old, new)))
        if blocks and (unit_size := size_of(plot.unit)):
            lost = from_blocks(blocks)
            energy = words.hours_times(lost) if plot.unit in POWER_UNITS else reduce(EXACT.add, lost.values)
            energies.append(EXACT.multiply(energy, unit_size))
    return EXACT.normalize(reduce(EXACT.add, energies)) if energies else None


def _amount_lost(old: Decimal, new: Decimal) -> Decimal:
    """How much of the old quantity the new one lacks. If a signed quantity changes its sign, all of it is lost."""
    if (old < 0) != (new < 0):
        return old.copy_abs()
    return max(EXACT.subtract(old.copy_abs(), new.copy_abs()), ZERO)
