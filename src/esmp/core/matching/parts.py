"""A trade's settled quantities, as series.

There is one such part, or none for zero. There are more only where no single series could hold them: where the
operator sets two hours in another unit, for instance.
"""

from collections.abc import Sequence

from esmp.model.curve import Curve, total
from esmp.model.cutting import curve_without
from esmp.model.periods import comparable, with_curve
from esmp.model.series import Series
from esmp.model.time import Interval, outside
from esmp.model.units import in_unit

Parts = tuple[Series, ...]


def gathered(all_series: Sequence[Series]) -> Parts:
    """Their sum, in as few series as can hold it."""
    if len(all_series) < 2:
        return tuple(all_series)
    groups: list[list[Series]] = [list(all_series)] if comparable(all_series) else []
    for series in () if groups else all_series:
        if group := next((group for group in groups if comparable([*group, series])), None):
            group.append(series)
        else:
            groups.append([series])
    return tuple(map(_summed, groups))


def _summed(group: Sequence[Series]) -> Series:
    first = group[0]
    return first if len(group) == 1 else with_curve(first, curve_of(group, first.unit))


def without(parts: Parts, where: Sequence[Interval]) -> Parts:
    """A part that loses all its quantities is left out."""
    left = ((part, curve_without(part, where)) for part in parts)
    return tuple(part if curve == part.curve else with_curve(part, curve) for part, curve in left if not curve.is_zero)


def only(parts: Parts, where: Sequence[Interval]) -> Parts:
    return without(parts, outside(time_of(parts), where))


def curve_of(parts: Sequence[Series], unit: str) -> Curve:
    """Of parts that are `comparable` with a series in that unit."""
    return total([in_unit(part, unit).curve for part in parts])


def time_of(all_series: Sequence[Series]) -> list[Interval]:
    return [period.interval for series in all_series for period in series.periods]
