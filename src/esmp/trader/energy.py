"""An amount of energy belongs to its step, so it must be restated before it can stand beside another."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import replace
from fractions import Fraction

from esmp.errors import refusal
from esmp.model.curve import values_at
from esmp.model.series import ENERGY_UNITS, Period, Series, SeriesKey
from esmp.model.time import HOUR, Resolution, to_tick
from esmp.model.units import convertible, rates, rounded_down
from esmp.support.limits import MAX_ADDED_STEPS

_DECIMALS = 30
"""Only a third of an hour and the like need so many, and would need more."""


def as_energy(series: Series, unit: str, resolution: Resolution) -> Series:
    """Power or energy as amounts in this unit, for steps within which the series does not change."""
    if series.unit == unit and all(period.resolution == resolution for period in series.periods):
        return series
    (_, rate), worth = rates([Series(id="", key=series.key, unit=unit), series])
    factor = worth * Fraction(resolution.ticks, HOUR)

    def restated(period: Period) -> Period:
        frame = Period(period.interval, resolution)
        if frame.steps > len(period.positions) + MAX_ADDED_STEPS:
            message = f"in steps of {resolution} it would gain more than the limit of {MAX_ADDED_STEPS} points"
            raise refusal(message, element=f"series {series.id}")
        flows = values_at(rate, map(frame.edge, range(frame.steps)))
        amounts = tuple(rounded_down(Fraction(flow) * factor, _DECIMALS) for flow in flows)
        return replace(frame, positions=range(1, frame.steps + 1), quantities=amounts)

    return replace(series, unit=unit, curve_type=None, periods=tuple(map(restated, series.periods)), zeroed=())


def common_form(everything: Iterable[Series]) -> Callable[[Series], Series]:
    """Restates the series of one trade in the unit of the first of them, and in steps that divide all of theirs."""
    trades: dict[frozenset[SeriesKey], list[Series]] = defaultdict(list)
    for series in everything:
        if series.unit in ENERGY_UNITS:
            trades[_either_way(series)].append(series)

    def restate(series: Series) -> Series:
        alike = trades.get(_either_way(series), []) if series.unit in ENERGY_UNITS else []
        forms = {(one.unit, period.resolution) for one in alike for period in one.periods}
        if len(forms) < 2 or not convertible(series.unit, alike[0].unit):
            return series
        step = math.gcd(*(resolution.grain for _, resolution in forms))
        length = sum(to_tick(period.interval.end) - to_tick(period.interval.start) for period in series.periods)
        return (
            as_energy(series, alike[0].unit, Resolution.fixed(step)) if 0 < length <= step * MAX_ADDED_STEPS else series
        )

    return restate


def _either_way(series: Series) -> frozenset[SeriesKey]:
    return frozenset((series.key.trade, series.key.trade.mirror))
