"""Arithmetic on a trade's settled quantities, which are held as a tuple of series called its parts.

Usually there is one part, or none if the trade is zero. There are more only where no single series could hold the
quantities: where the operator sets two hours in another unit, for instance.
"""

from collections.abc import Sequence

from esmp.model.curve import Curve, differences, total
from esmp.model.cutting import curve_without
from esmp.model.periods import comparable, with_curve
from esmp.model.series import Series
from esmp.model.time import Interval, time_outside
from esmp.model.units import in_unit

Parts = tuple[Series, ...]


def add_up(all_series: Sequence[Series]) -> Parts:
    """The sum of the series, in as few series as can hold it. It takes several if units or steps do not go together."""
    if len(all_series) < 2:
        return tuple(all_series)
    if comparable(all_series):
        return (_sum_as_one_series(all_series),)

    # Each series joins the first group whose units and steps go together with its own.
    groups: list[list[Series]] = []
    for series in all_series:
        fitting_group = next((group for group in groups if comparable([*group, series])), None)
        if fitting_group is None:
            groups.append([series])
        else:
            fitting_group.append(series)
    return tuple(map(_sum_as_one_series, groups))


def _sum_as_one_series(group: Sequence[Series]) -> Series:
    """The first of some comparable series, with the quantities of all of them added up."""
    first = group[0]
    if len(group) == 1:
        return first
    return with_curve(first, total_in_unit(group, first.unit))


def parts_outside(parts: Parts, intervals: Sequence[Interval]) -> Parts:
    """The parts with their quantities set to zero in the intervals. A part that is then all zeros is left out."""
    remaining = []
    for part in parts:
        curve = curve_without(part, intervals)
        if curve.is_zero:
            continue
        remaining.append(part if curve == part.curve else with_curve(part, curve))
    return tuple(remaining)


def parts_within(parts: Parts, intervals: Sequence[Interval]) -> Parts:
    """The parts with their quantities kept only in the intervals. A part that is then all zeros is left out."""
    other_time = time_outside(period_intervals(parts), intervals)
    return parts_outside(parts, other_time)


def replace_within(parts: Parts, replacement: Parts, intervals: Sequence[Interval]) -> Parts:
    """Parts that have the replacement's quantities in the intervals, and the given parts' quantities elsewhere."""
    return add_up([*parts_outside(parts, intervals), *parts_within(replacement, intervals)])


def where_parts_differ(parts: Parts, other_parts: Parts) -> Sequence[Interval]:
    """The time in which the totals of two sets of parts differ.

    If their units differ or their steps cannot be compared, that is all the time that their periods cover.
    """
    all_parts = (*parts, *other_parts)
    units = {part.unit for part in all_parts}
    if len(units) > 1 or not comparable(all_parts):
        return period_intervals(all_parts)
    return differences(total([part.curve for part in parts]), total([part.curve for part in other_parts]))


def total_in_unit(parts: Sequence[Series], unit: str) -> Curve:
    """The sum of the parts' quantities, in the given unit. The parts must be `comparable` with a series in it."""
    return total([in_unit(part, unit).curve for part in parts])


def period_intervals(all_series: Sequence[Series]) -> list[Interval]:
    """The interval of each period of each series. They may overlap."""
    return [period.interval for series in all_series for period in series.periods]
