"""The HTML report of `status`: one page, with no script and nothing to fetch."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import tzinfo
from decimal import Decimal
from typing import NamedTuple

from esmp.model.curve import ZERO, Curve, intervals_where
from esmp.model.time import Interval, merged
from esmp.views.reports import words
from esmp.views.reports.chart import Chart, step_chart


class Cut(NamedTuple):
    """How the confirmation of the trades with one counterpart differs from what was sent."""

    counterpart: str
    steps: int
    """The number of steps that differ."""
    cut: Decimal | None
    """The MWh by which the confirmation is lower. None if that is not known."""
    added: Decimal | None
    """The MWh by which the confirmation is higher. None if that is not known."""


class PlotStretch(NamedTuple):
    """One row of the table below a chart: an interval in which no quantity changes."""

    interval: Interval
    quantities: tuple[Decimal | None, ...]
    """What was sent, what the counterpart sent, and what was confirmed. None is not known."""


@dataclass(frozen=True)
class Plot:
    """The chart and the table of one series, or of a net position."""

    series: str
    """The series' identification, or a caption."""
    counterpart: str | None
    unit: str
    edges: Sequence[int]
    """The ticks at which the steps start and end."""
    columns: Sequence[Sequence[Decimal | None]]
    """For each step: what was sent, what the counterpart sent, and what was confirmed. None is not known."""
    stretches: Sequence[PlotStretch]


@dataclass(frozen=True)
class StatusEntry:
    """All that is shown of one schedule."""

    facts: object
    """The schedule's entry from `esmp.status`, with its day, party, versions and state."""
    interval: Interval | None
    zone: tzinfo
    reasons: Sequence[str]
    """The reasons in the replies in words, without those that only say that all is well."""
    cuts: Sequence[Cut]
    plots: Sequence[Plot]
    """One for each series that differs."""
    positions: Sequence[Plot]
    """The net position, once for each unit."""


def render(entries: Sequence[StatusEntry]) -> str:
    """Returns the page: a table of all the schedules, and then a section with the details of each."""
    from esmp.views.reports.templates import template_environment  # Jinja is slow to import, and only HTML needs it.

    environment = template_environment()
    environment.filters.update(interval=words.interval_text)
    return environment.get_template("status.html.jinja").render(entries=entries, chart_of=_chart_of)


def _chart_of(plot: Plot, interval: Interval, zone: tzinfo) -> Chart:
    """Lays out a plot's chart. Each curve is drawn only where it is known, and shading shows where they differ."""
    curves = []
    known_intervals = []
    for column in plot.columns:
        curves.append(Curve(plot.edges, [quantity or ZERO for quantity in column]))
        known_intervals.append(intervals_where(plot.edges, (quantity is not None for quantity in column)))
    marked = merged(stretch.interval for stretch in plot.stretches if _known_quantities_differ(stretch))
    return step_chart(curves, marked, interval, zone, drawn_in=known_intervals)


def _known_quantities_differ(stretch: PlotStretch) -> bool:
    known_quantities = set(stretch.quantities) - {None}
    return len(known_quantities) > 1
