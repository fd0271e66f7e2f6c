"""Units of power and of energy. An amount of energy belongs to its whole step, but power holds at every moment."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from itertools import pairwise

from esmp.model.curve import EXACT, Curve, from_blocks, scaled, zeroed
from esmp.model.series import ENERGY_UNITS, Series, blocks, periods_in_order
from esmp.model.time import HOUR

_IN_MEGAWATTS = {"WTT": Decimal("1E-6"), "KWT": Decimal("1E-3"), "MAW": Decimal(1), "A90": Decimal(1000)}
_IN_MEGAWATT_HOURS = {"KWH": Decimal("1E-3"), "MWH": Decimal(1), "GWH": Decimal(1000)}
_SIZES = _IN_MEGAWATTS | _IN_MEGAWATT_HOURS

POWER_UNITS = {"WTT": "Wh", "KWT": "kWh", "MAW": "MWh", "A90": "GWh"}
"""Each unit of power, with the symbol of the energy that it comes to in an hour."""


def size_of(unit: str) -> Decimal | None:
    """What 1 of the unit is in MW or, for energy, in MWh. None for a unit that is neither."""
    return _SIZES.get(unit)


def measure_of(unit: str) -> str:
    """A name that is the same for all units that `rates` can compare.

    That is `MAW` for every unit of active power or energy. Any other unit is a measure of its own.
    """
    return "MAW" if unit in _SIZES else unit


def convertible(unit: str, other_unit: str) -> bool:
    """Whether series in the two units can be matched: the units are equal, or each is one of kWh, MWh and GWh."""
    if unit == other_unit:
        return True
    return unit in _IN_MEGAWATT_HOURS and other_unit in _IN_MEGAWATT_HOURS


def conversion_factor(from_unit: str, to_unit: str) -> Decimal:
    """The factor that turns a quantity in one unit into the other, such as 1000 from MWh to kWh.

    The units must be `convertible`.
    """
    if from_unit == to_unit:
        return Decimal(1)
    # All the sizes are powers of ten, so subtracting their exponents divides them exactly.
    exponent = _IN_MEGAWATT_HOURS[from_unit].adjusted() - _IN_MEGAWATT_HOURS[to_unit].adjusted()
    return EXACT.scaleb(Decimal(1), exponent)


def in_unit(series: Series, unit: str) -> Series:
    """The series with its quantities converted exactly to the unit, which must be `convertible` with its own."""
    if series.unit == unit:
        return series
    factor = conversion_factor(series.unit, unit)
    periods = []
    for period in series.periods:
        quantities = tuple(EXACT.multiply(quantity, factor) for quantity in period.quantities)
        periods.append(replace(period, quantities=quantities))
    return replace(series, unit=unit, periods=tuple(periods))


def rates(all_series: Sequence[Series]) -> tuple[list[Curve], Fraction]:
    """Turns series into curves that can be compared and added, whatever their units and steps.

    The units must have the same `measure_of`. Returns the curves, and the factor that turns their quantities into the
    first series' unit (for energy, per hour).

    If all series have one unit that is not energy, the curves are their own. Otherwise each curve gives the energy that
    would flow during a reference time, which every step divides. That energy is a whole multiple of a step's amount, so
    nothing is rounded.
    """
    unit = all_series[0].unit
    if unit not in ENERGY_UNITS and all(series.unit == unit for series in all_series):
        return [series.curve for series in all_series], Fraction(1)
    of_energy = [series for series in all_series if series.unit in ENERGY_UNITS]
    step_lengths = {step_length for series in of_energy for _, _, _, step_length in _energy_blocks(series)}
    reference_time = math.lcm(HOUR, *step_lengths)
    curves = [_energy_during(reference_time, series) for series in all_series]
    return curves, Fraction(HOUR, reference_time) / Fraction(_SIZES.get(unit, 1))


def _energy_blocks(series: Series) -> Iterator[tuple[int, int, Decimal, int]]:
    """Each run of equal steps in a series of energy, as (start tick, end tick, amount per step, step length)."""
    for period in periods_in_order(series):
        for start, end, amount in blocks(period, series.curve_type):
            if not period.resolution.follows_calendar:
                yield start, end, amount, period.resolution.ticks
                continue
            # Days and months differ in length, so each is a run of its own.
            edges = map(period.edge, range(period.steps_until(start), period.steps_until(end) + 1))
            for step_start, step_end in pairwise(edges):
                if step_end > step_start:
                    yield step_start, step_end, amount, step_end - step_start


def _energy_during(reference_time: int, series: Series) -> Curve:
    """The curve of the MWh that would flow in `reference_time` ticks, at the rate that the series has at each moment.

    A unit without a known size is not converted to MWh.
    """
    if series.unit in ENERGY_UNITS:
        flows = (
            (start, end, EXACT.multiply(amount, reference_time // step_length))
            for start, end, amount, step_length in _energy_blocks(series)
        )
        curve = zeroed(from_blocks(flows, series.curve.grain), series.zeroed)
    else:
        hours = reference_time // HOUR
        curve = scaled(series.curve, Decimal(hours))
    return scaled(curve, _SIZES.get(series.unit, Decimal(1)))


def rounded_down(quantity: Fraction, decimals: int) -> Decimal:
    """The quantity rounded towards zero to at most so many decimals. Trailing zeros after the point are dropped."""
    digits = math.trunc(quantity * 10**decimals)
    while decimals and digits % 10 == 0:
        digits //= 10
        decimals -= 1
    return EXACT.scaleb(Decimal(digits), -decimals)
