"""The geometry of a step chart. Floats place the lines; every number that is printed stays a Decimal."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import tzinfo
from decimal import Decimal

from esmp.model.curve import ZERO, Curve, changes, values_at
from esmp.model.time import HOUR, Interval, from_tick, local, to_tick
from esmp.views.reports.words import plain

LEFT, RIGHT, TOP, BOTTOM = 64, 700, 10, 130


@dataclass(frozen=True)
class Chart:
    paths: list[str]
    bands: list[tuple[float, float]]
    """The left edge and width of each interval to mark."""
    times: list[tuple[float, str]]
    levels: list[tuple[float, str]]


def step_chart(
    curves: Sequence[Curve],
    marked: Sequence[Interval],
    span: Interval,
    zone: tzinfo,
    known: Sequence[Sequence[Interval]] | None = None,
) -> Chart:
    """`known` gives, for each curve, the time in which it is drawn. By default that is the whole span."""
    start, end = map(to_tick, span)
    length = max(end - start, 1)
    quantities = [ZERO, *(quantity for curve in curves for quantity in curve.values)]
    lowest, highest = min(quantities), max(quantities)
    height = float(highest) - float(lowest) or 1

    def x(tick: int) -> float:
        return round(LEFT + (RIGHT - LEFT) * (min(max(tick, start), end) - start) / length, 1)

    def y(quantity: Decimal) -> float:
        return round(BOTTOM - (BOTTOM - TOP) * (float(quantity) - float(lowest)) / height, 1)

    def path(curve: Curve, part: Interval) -> str:
        ticks = [to_tick(part.start), *changes(curve, part)]
        first, *rest = zip(map(x, ticks), map(y, values_at(curve, ticks)), strict=True)
        steps = "".join(f"H{left:g}V{top:g}" for left, top in rest)
        return f"M{first[0]:g} {first[1]:g}{steps}H{x(to_tick(part.end)):g}"

    drawn = zip(curves, known or [[span]] * len(curves), strict=True)
    is_a_day = length <= 25 * HOUR
    marks = range(start, start + length + 1, max(length // 8 // HOUR * HOUR if length > 8 * HOUR else length // 4, 1))
    return Chart(
        paths=["".join(path(curve, part) for part in parts) for curve, parts in drawn],
        bands=[(x(to_tick(a)), max(round(x(to_tick(b)) - x(to_tick(a)), 1), 1)) for a, b in marked],
        times=[(x(t), f"{local(from_tick(t), zone):{'%H:%M' if is_a_day else '%d %b'}}") for t in marks],
        levels=[(y(level), plain(level)) for level in sorted({lowest, ZERO, highest})],
    )
