"""Turns a series into one column of a sheet, which has a single period and no curve type."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from decimal import Decimal

from esmp.errors import refusal
from esmp.model.curve import ZERO, ticks_of_change
from esmp.model.periods import check_listing, joined_frame
from esmp.model.point_times import USE_BLOCKS, steps_of
from esmp.model.series import Period, Series, blocks, extent_of, periods_in_order
from esmp.model.step_limits import MAX_ADDED_STEPS, added_steps, too_many_added_to_a_series
from esmp.model.time import Interval, from_tick


@dataclass(frozen=True)
class SeriesColumn:
    """One series, with the steps in which a sheet lists it."""

    series: Series
    frame: Period | None = None
    """The interval and resolution of the column's steps. A series without periods has none."""
    interval: Interval | None = None
    """The interval that the sheet states. It ends before the frame does if the last step is cut short."""
    gap_quantity: Decimal | None = None
    """What a step between two of the series' periods holds. None is a blank cell."""

    def cells(self) -> dict[datetime, Decimal | None]:
        """The column's cells, by the start of their step. A position that the series lacks has no cell."""
        frame = self.frame
        if frame is None or self.series.is_plain:
            return {step.start: quantity for step, quantity in steps_of(self.series)}
        quantities = [self.gap_quantity] * frame.steps
        for period in self.series.periods:
            for start, end, quantity in blocks(period, self.series.curve_type):
                first, last = frame.steps_until(start), frame.steps_until(end)
                quantities[first:last] = [quantity] * (last - first)
        step_starts = frame.moments(0, frame.steps - 1)
        return dict(zip(step_starts, quantities, strict=True))


def check_row_count(all_series: Sequence[Series]) -> None:
    """Refuses series that would need too many rows for their variable blocks, or for the time between their periods.

    A row costs far more than a point.
    """
    check_listing(all_series)
    for series in all_series:
        if not series.is_plain and too_many_added_to_a_series(added_steps(series)):
            fault = f"a sheet would have more than the limit of {MAX_ADDED_STEPS} rows beyond its points"
            raise refusal(f"{fault}: {USE_BLOCKS}", element=f"series {series.id}")


def column_with_zero_gaps(series: Series) -> SeriesColumn:
    """The column for a series of the scheduling process, in which time that no period covers is zero."""
    if not series.periods:
        return SeriesColumn(series)
    interval = extent_of(series)
    if series.is_plain:
        return SeriesColumn(series, series.periods[0], interval)
    frame = joined_frame(series, ticks_of_change(series.curve, interval))
    return SeriesColumn(series, frame, interval, gap_quantity=ZERO)


def column_with_blank_gaps(series: Series) -> SeriesColumn:
    """The column for a series of any other document, in which time that no period covers is unknown."""
    interval = extent_of(series)
    *earlier, last = periods_in_order(series)
    if last.steps:
        # The last period is lengthened to a whole step, so that a step cut short is listed like any other.
        last = replace(last, interval=Interval(last.interval.start, from_tick(last.edge(last.steps))))
    series = replace(series, periods=(*earlier, last))
    if series.is_plain:
        return SeriesColumn(series, series.periods[0], interval)
    # The frame needs every edge, and not only those where the quantity changes, because a blank differs from a zero.
    return SeriesColumn(series, joined_frame(series, series.curve.edges), interval)
