"""The geometry of a step chart in SVG. Floats place the lines; every number that is printed stays a Decimal."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import tzinfo
from decimal import Decimal
from typing import NamedTuple

from esmp.model.curve import ZERO, Curve, ticks_of_change, values_at
from esmp.model.time import HOUR, Interval, from_tick, local, to_tick
from esmp.views.reports.words import plain

# The edges of the area that the curves are drawn in. In SVG, y grows downwards.
LEFT = 64
RIGHT = 700
TOP = 10
BOTTOM = 130

_DAY = 24 * HOUR
_LONGEST_DAY = 25 * HOUR
_NARROWEST_BAND = 1


class ShadedBand(NamedTuple):
    """A shaded strip over the chart's whole height, which marks an interval."""

    left: float
    width: float


class AxisLabel(NamedTuple):
    """A text, and its coordinate along its axis."""

    coordinate: float
    text: str


@dataclass(frozen=True)
class Chart:
    """All that a template needs to draw one chart."""

    paths: list[str]
    """The SVG path data of each curve."""
    bands: list[ShadedBand]
    time_labels: list[AxisLabel]
    quantity_labels: list[AxisLabel]


class _ChartAxes:
    """Turns times and quantities into coordinates, so that the span and all the curves fill the chart."""

    def __init__(self, span: Interval, curves: Sequence[Curve]) -> None:
        self.start = to_tick(span.start)
        self.end = to_tick(span.end)
        self.duration = max(self.end - self.start, 1)
        quantities = [ZERO]
        for curve in curves:
            quantities.extend(curve.values)
        self.lowest = min(quantities)
        self.highest = max(quantities)
        quantity_range = float(self.highest) - float(self.lowest)
        self.quantity_range = quantity_range or 1  # Curves that are zero throughout must not divide by zero.

    def x(self, tick: int) -> float:
        """Returns the horizontal coordinate of a time. A time outside the span is moved to the nearer edge."""
        tick_in_span = min(max(tick, self.start), self.end)
        return round(LEFT + (RIGHT - LEFT) * (tick_in_span - self.start) / self.duration, 1)

    def y(self, quantity: Decimal) -> float:
        """Returns the vertical coordinate of a quantity."""
        return round(BOTTOM - (BOTTOM - TOP) * (float(quantity) - float(self.lowest)) / self.quantity_range, 1)


def step_chart(
    curves: Sequence[Curve],
    marked: Sequence[Interval],
    span: Interval,
    zone: tzinfo,
    drawn_in: Sequence[Sequence[Interval]] | None = None,
) -> Chart:
    """Lays out a chart of the curves over the time `span`, with the `marked` intervals shaded.

    `drawn_in` gives, for each curve, the intervals in which it is drawn. By default that is the whole span.
    """
    axes = _ChartAxes(span, curves)
    if not drawn_in:
        drawn_in = [[span] for _ in curves]
    paths = []
    for curve, intervals in zip(curves, drawn_in, strict=True):
        paths.append("".join(_path_data(curve, interval, axes) for interval in intervals))
    labelled_quantities = sorted({axes.lowest, ZERO, axes.highest})
    return Chart(
        paths=paths,
        bands=[_band(interval, axes) for interval in marked],
        time_labels=_time_labels(axes, zone),
        quantity_labels=[AxisLabel(axes.y(quantity), plain(quantity)) for quantity in labelled_quantities],
    )


def _path_data(curve: Curve, interval: Interval, axes: _ChartAxes) -> str:
    """Returns the SVG path of a curve within an interval: a level line, with a vertical one at each change."""
    ticks = [to_tick(interval.start), *ticks_of_change(curve, interval)]
    corners = zip(map(axes.x, ticks), map(axes.y, values_at(curve, ticks)), strict=True)
    first_x, first_y = next(corners)
    steps = "".join(f"H{x:g}V{y:g}" for x, y in corners)
    last_x = axes.x(to_tick(interval.end))
    return f"M{first_x:g} {first_y:g}{steps}H{last_x:g}"


def _band(interval: Interval, axes: _ChartAxes) -> ShadedBand:
    """Returns the shaded strip for an interval, wide enough to be seen however short the interval is."""
    left = axes.x(to_tick(interval.start))
    right = axes.x(to_tick(interval.end))
    return ShadedBand(left, max(round(right - left, 1), _NARROWEST_BAND))


def _time_labels(axes: _ChartAxes, zone: tzinfo) -> list[AxisLabel]:
    """Returns evenly spaced labels for the time axis: local times for a span of up to a day, and else dates."""
    time_format = "%H:%M" if axes.duration <= _LONGEST_DAY else "%d %b"
    ticks = range(axes.start, axes.start + axes.duration + 1, _label_spacing(axes.duration))
    return [AxisLabel(axes.x(tick), local(from_tick(tick), zone).strftime(time_format)) for tick in ticks]


def _label_spacing(duration: int) -> int:
    """Returns the time between two labels of the time axis, in ticks.

    That is an eighth of the duration, rounded down to whole hours, or up to whole days where the labels are dates. For
    8 hours or less, it is a quarter of the duration.
    """
    if duration > _LONGEST_DAY:
        return math.ceil(duration / 8 / _DAY) * _DAY
    if duration > 8 * HOUR:
        whole_hours = duration // 8 // HOUR
        return whole_hours * HOUR
    return max(duration // 4, 1)
