"""Power and energy. An amount of energy belongs to its step; power holds at every moment of it."""

import math
from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from itertools import pairwise

from esmp.model.curve import EXACT, Curve, from_blocks, scaled, zeroed
from esmp.model.series import ENERGY_UNITS, Series, blocks
from esmp.model.time import HOUR

# Each unit in megawatts, or in megawatt-hours.
_POWER = {"WTT": Decimal("1E-6"), "KWT": Decimal("1E-3"), "MAW": Decimal(1), "A90": Decimal(1000)}
_ENERGY = {"KWH": Decimal("1E-3"), "MWH": Decimal(1), "GWH": Decimal(1000)}
_SIZES = _POWER | _ENERGY


POWER_UNITS = {"WTT": "Wh", "KWT": "kWh", "MAW": "MWh", "A90": "GWh"}
"""Each unit of power, with the symbol of the energy that it comes to in an hour."""


def size_of(unit: str) -> Decimal | None:
    """What 1 of the unit is in MW or, for energy, in MWh. None for a unit that is neither."""
    return _SIZES.get(unit)


def measure_of(unit: str) -> str:
    """Units with one measure can be set against each other as rates."""
    return "MAW" if unit in _SIZES else unit


def convertible(unit: str, other: str) -> bool:
    """Amounts in kWh and in MWh are matched with each other. Other units must be equal."""
    return unit == other or (unit in _ENERGY and other in _ENERGY)


def conversion(unit: str, other: str) -> Decimal:
    """What 1 of a unit is in another that is `convertible`."""
    return (
        Decimal(1) if unit == other else EXACT.scaleb(Decimal(1), _ENERGY[unit].adjusted() - _ENERGY[other].adjusted())
    )


def in_unit(series: Series, unit: str) -> Series:
    if series.unit == unit:
        return series
    factor = conversion(series.unit, unit)
    periods = (replace(p, quantities=tuple(EXACT.multiply(q, factor) for q in p.quantities)) for p in series.periods)
    return replace(series, unit=unit, periods=tuple(periods))


def rates(all_series: Sequence[Series]) -> tuple[list[Curve], Fraction]:
    """Curves that can be compared and added at each moment, whatever the series' units and steps; and what a 1
    in them is in the first series' unit (for energy, in an hour). All the series have one measure."""
    unit = all_series[0].unit
    if unit not in ENERGY_UNITS and all(series.unit == unit for series in all_series):
        return [series.curve for series in all_series], Fraction(1)
    # What flows in a time that every step divides is a whole multiple of the step's amount, so nothing is rounded.
    amounts = [_amounts(series) if series.unit in ENERGY_UNITS else [] for series in all_series]
    span = math.lcm(HOUR, *{step for listed in amounts for *_, step in listed})
    curves = []
    for series, listed in zip(all_series, amounts, strict=True):
        if series.unit in ENERGY_UNITS:
            flows = ((start, end, EXACT.multiply(amount, span // step)) for start, end, amount, step in listed)
            curve = zeroed(from_blocks(flows, series.curve.grain), series.zeroed)
        else:
            curve = scaled(series.curve, Decimal(span // HOUR))
        curves.append(scaled(curve, _SIZES.get(series.unit, Decimal(1))))
    return curves, Fraction(HOUR, span) / Fraction(_SIZES.get(unit, 1))


def _amounts(series: Series) -> list[tuple[int, int, Decimal, int]]:
    """Each block as (start, end, the amount in one of its steps, the length of that step)."""
    listed = []
    for period in sorted(series.periods, key=lambda period: period.interval):
        for start, end, amount in blocks(period, series.curve_type):
            if not period.resolution.follows_calendar:
                listed.append((start, end, amount, period.resolution.ticks))
                continue
            edges = map(period.edge, range(period.steps_until(start), period.steps_until(end) + 1))
            listed += [(first, last, amount, last - first) for first, last in pairwise(edges) if last > first]
    return listed


def rounded_down(quantity: Fraction, decimals: int) -> Decimal:
    """Towards zero, and without trailing zeros."""
    digits = math.trunc(quantity * 10**decimals)
    while decimals and not digits % 10:
        digits, decimals = digits // 10, decimals - 1
    return EXACT.scaleb(Decimal(digits), -decimals)
