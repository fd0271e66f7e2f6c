"""Writes the quantities of one series into another for some of its time, whatever their units and steps."""

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import chain

from esmp.core.rules.changes import changes_in
from esmp.errors import refusal
from esmp.model.curve import spliced
from esmp.model.cutting import common_step_length, split_steps, splits_a_step_of_energy
from esmp.model.periods import share_a_resolution, with_curve
from esmp.model.series import ENERGY_UNITS, Series
from esmp.model.step_limits import MAX_ADDED_STEPS
from esmp.model.time import Interval, time_in_both
from esmp.model.units import measure_of
from esmp.trader.energy import in_other_unit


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
        length = common_step_length([series, source], chain.from_iterable(changed))
        series, source = split_steps(series, length), split_steps(source, length)
        if not share_a_resolution(series, source) or splits_a_step_of_energy(series, changed):
            message = f"in finer steps it would gain more than the limit of {MAX_ADDED_STEPS} points"
            raise refusal(message, element=f"series {series.id}")
    curve = spliced(series.curve, source.curve, changed)
    return with_curve(series, replace(curve, grain=math.gcd(curve.grain, step_length)))
