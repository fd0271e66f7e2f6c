"""Writes the quantities of one series into another for some of its time, whatever their units and steps."""

import math
from collections.abc import Sequence
from dataclasses import replace

from esmp.core.rules.changes import changes_in
from esmp.model.curve import common_grain, spliced
from esmp.model.periods import share_a_resolution, with_curve
from esmp.model.point_times import step_edges
from esmp.model.series import ENERGY_UNITS, Series
from esmp.model.time import Interval, Resolution, time_in_both, to_tick
from esmp.model.units import measure_of
from esmp.trader.energy import as_energy, as_power


def overwritten(series: Series, source: Series | None, intervals: Sequence[Interval], step_length: int = 0) -> Series:
    """The series with the source's quantities during the intervals, or with zeros there if `source` is None.

    The series keeps its unit, and its steps if they can hold the result. Otherwise it gets finer steps, whose length
    divides the steps of both series and `step_length` (in ticks). If nothing changes, or the units measure different
    things, the same object is returned.
    """
    if source is None or not time_in_both(source.curve.where(bool), intervals):
        source = replace(series, periods=(), zeroed=())
    if measure_of(source.unit) != measure_of(series.unit):
        return series
    source = in_other_unit(source, series.unit)
    changed = time_in_both(changes_in(source, series), intervals)
    if not changed:
        return series
    if series.unit in ENERGY_UNITS:
        series, source = _in_the_same_steps(series, source, changed)
    curve = spliced(series.curve, source.curve, changed)
    return with_curve(series, replace(curve, grain=math.gcd(curve.grain, step_length)))


def in_other_unit(series: Series, unit: str) -> Series:
    """Restates a series of power or energy in another such unit."""
    if series.unit == unit:
        return series
    if not series.periods:
        return replace(series, unit=unit)
    if unit in ENERGY_UNITS:
        return as_energy(series, unit, Resolution.fixed(series.curve.grain))
    return as_power(series, unit)


def _in_the_same_steps(series: Series, source: Series, intervals: Sequence[Interval]) -> tuple[Series, Series]:
    """Restates two series of energy in one resolution, so that each of the intervals is made of whole steps."""
    periods = (*series.periods, *source.periods)
    ends = {to_tick(moment) for interval in intervals for moment in interval}
    edges = {edge for period in periods for edge in step_edges(period)}
    if share_a_resolution(series, source) and ends <= edges:
        return series, source
    bounds = ends | {to_tick(moment) for period in periods for moment in period.interval}
    first = min(bounds)
    step_length = math.gcd(common_grain([series.curve, source.curve]), *(tick - first for tick in bounds))
    resolution = Resolution.fixed(step_length)
    return as_energy(series, series.unit, resolution), as_energy(source, series.unit, resolution)
