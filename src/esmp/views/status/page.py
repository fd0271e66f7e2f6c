"""The HTML report of `status`: one page, with no script and nothing to fetch."""

from collections.abc import Sequence
from datetime import tzinfo
from pathlib import Path

from esmp.model.curve import ZERO, Curve, intervals_where
from esmp.model.time import Interval
from esmp.views.reports import words
from esmp.views.reports.chart import Chart, step_chart
from esmp.views.status.entries import Plot, StatusEntry


def as_html(entries: Sequence[StatusEntry]) -> str:
    """Returns the page: a table of all the schedules, and then a section with the details of each."""
    from esmp.views.reports.templates import template_environment  # Jinja is slow to import, and only HTML needs it.

    environment = template_environment()
    environment.filters.update(interval=words.interval_text)
    template = Path(__file__).with_name("page.html.jinja").read_text(encoding="utf-8")
    return environment.from_string(template).render(entries=entries, chart_of=_chart_of)


def _chart_of(plot: Plot, interval: Interval, zone: tzinfo) -> Chart:
    """Lays out a plot's chart. Each curve is drawn only where it is known, and shading shows where they differ."""
    curves = []
    known_intervals = []
    for column in plot.columns:
        curves.append(Curve(plot.edges, [quantity or ZERO for quantity in column]))
        known_intervals.append(intervals_where(plot.edges, (quantity is not None for quantity in column)))
    steps = zip(*plot.columns, strict=True)
    marked = intervals_where(plot.edges, (len(set(quantities) - {None}) > 1 for quantities in steps))
    return step_chart(curves, marked, interval, zone, drawn_in=known_intervals)
