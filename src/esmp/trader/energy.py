"""Restates series of power and energy in another unit or in other steps.

An amount of energy belongs to its step, so two series of energy can be compared only in the same steps.
"""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction

from esmp.errors import refusal
from esmp.model.curve import combine
from esmp.model.cutting import common_step_length, split_steps
from esmp.model.periods import with_curve
from esmp.model.series import ENERGY_UNITS, Period, Series, SeriesKey
from esmp.model.step_limits import MAX_ADDED_STEPS, too_many_added_to_a_series
from esmp.model.time import HOUR, Resolution
from esmp.model.units import convertible, in_unit, rates, rounded_down

_MAX_DECIMALS = 30
"""Amounts are rounded down to so many decimals. Only endless ones have more, such as 1 MW for a third of an hour."""


def in_other_unit(series: Series, unit: str, resolution: Resolution | None = None) -> Series:
    """Restates a series of power or energy in another such unit.

    Amounts of energy get one point for each step of the `resolution`, by default the series' own. The series must not
    change within such a step. Refuses a series that would gain too many points.
    """
    if series.unit == unit:
        return series
    # `rates` converts to the unit of the first series that it is given, so an empty series in `unit` goes first.
    (_, rate_curve), factor = rates([Series(id="", key=series.key, unit=unit), series])
    if unit in ENERGY_UNITS:
        resolution = resolution or Resolution.fixed(series.curve.grain)
        factor *= Fraction(resolution.ticks, HOUR)
        frames = tuple(Period(period.interval, resolution) for period in series.periods)
        for frame, period in zip(frames, series.periods, strict=True):
            if too_many_added_to_a_series(frame.steps - len(period.positions)):
                message = f"in steps of {resolution} it would gain more than the limit of {MAX_ADDED_STEPS} points"
                raise refusal(message, element=f"series {series.id}")
        series = replace(series, curve_type=None, periods=frames)
    curve = combine(lambda rate: rounded_down(Fraction(rate) * factor, _MAX_DECIMALS), rate_curve)
    return with_curve(replace(series, unit=unit), curve)


def scaled_amount(amount: Decimal, factor: Fraction) -> Decimal:
    """An amount of energy times a factor, such as the share of its step that another step takes up."""
    return amount if factor == 1 else rounded_down(Fraction(amount) * factor, _MAX_DECIMALS)


class EnergyAligner:
    """Brings all the series of energy that state one trade to one unit and one resolution, so they can be compared."""

    def __init__(self, all_series: Iterable[Series]) -> None:
        """Groups the series of energy by their trade. The first series of each trade sets its unit."""
        self._series_by_trade: dict[frozenset[SeriesKey], list[Series]] = defaultdict(list)
        for series in all_series:
            if series.unit in ENERGY_UNITS:
                self._series_by_trade[_both_directions(series)].append(series)

    def aligned(self, series: Series) -> Series:
        """The series in the unit of its trade, and in steps that divide those of all the series of that trade.

        The steps are split as matching splits them. The series is returned as it is if it cannot be restated.
        """
        if series.unit not in ENERGY_UNITS:
            return series
        same_trade = self._series_by_trade[_both_directions(series)]
        if not convertible(series.unit, same_trade[0].unit):
            return series
        return split_steps(in_unit(series, same_trade[0].unit), common_step_length(same_trade, moments=()))


def _both_directions(series: Series) -> frozenset[SeriesKey]:
    """The series' trade and its mirror, as one key that is the same for both directions."""
    return frozenset((series.key.trade, series.key.trade.mirror))
