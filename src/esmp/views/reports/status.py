"""The HTML report of `status`: one page, with no script and nothing to fetch."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import tzinfo
from decimal import Decimal
from typing import NamedTuple

from esmp.model.curve import ZERO, Curve, intervals_where
from esmp.model.time import Interval, merged
from esmp.views.reports import chart, words


class Cut(NamedTuple):
    """For one counterpart: the steps that differ, and the MWh by which the confirmation is lower and higher."""

    counterpart: str
    steps: int
    cut: Decimal | None
    added: Decimal | None


class Stretch(NamedTuple):
    interval: Interval
    quantities: tuple[Decimal | None, ...]


@dataclass(frozen=True)
class Plot:
    series: str
    counterpart: str | None
    unit: str
    edges: Sequence[int]
    columns: Sequence[Sequence[Decimal | None]]
    """What was sent, what the counterpart sent, and what was confirmed. None is not known."""
    stretches: Sequence[Stretch]


@dataclass(frozen=True)
class StatusEntry:
    facts: object
    """Has the attributes that `esmp.status` promises."""
    interval: Interval | None
    zone: tzinfo
    reasons: Sequence[str]
    cuts: Sequence[Cut]
    plots: Sequence[Plot]
    positions: Sequence[Plot]


def render(entries: Sequence[StatusEntry]) -> str:
    from esmp.views.reports.templates import environment  # Jinja is slow to import, and the terminal needs none.

    templates = environment()
    templates.filters.update(interval=words.interval_text)
    return templates.get_template("status.html.jinja").render(entries=entries, draw=_draw)


def _draw(plot: Plot, interval: Interval, zone: tzinfo) -> chart.Chart:
    """A curve is drawn only in the time in which it is known."""
    marked = merged(span for span, quantities in plot.stretches if len(set(quantities) - {None}) > 1)
    curves = [Curve(plot.edges, [quantity or ZERO for quantity in column]) for column in plot.columns]
    known = [intervals_where(plot.edges, (quantity is not None for quantity in column)) for column in plot.columns]
    return chart.step_chart(curves, marked, interval, zone, known)
