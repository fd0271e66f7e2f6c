"""Finds the instant that each step row stands for.

The rows must be in order of time. That order tells apart the two passes of the hour that the clock repeats.
"""

from collections.abc import Iterator, Sequence
from datetime import date, datetime, timedelta, tzinfo
from itertools import pairwise

from esmp.errors import DocumentError, quoted
from esmp.formats.spreadsheets.dates import MIDNIGHT, ONE_DAY, ClockTime, time_label, zone_with_offset
from esmp.formats.spreadsheets.grid import Cell, GridRow
from esmp.formats.spreadsheets.local_times import ticks_at, ticks_on_reaching
from esmp.model.time import HOUR, Interval, day_of, from_tick, local, to_tick
from esmp.trader.building.sheets.hour_numbers import clock_hour, counts_elapsed_hours, elapsed_hour
from esmp.trader.building.sheets.limits import MAX_PASSED_OVER
from esmp.trader.building.sheets.step_labels import (
    HourNumber,
    LabelledRow,
    end_clock_of,
    join_from_and_to,
    runs_from_and_to,
    with_labels,
)

_ANY_DAY = date(2000, 1, 1)


class Timeline:
    """Gives each step row that is labelled with a time or an hour its instant within the schedule's interval."""

    row_by_tick: dict[int, GridRow]
    """Each row by the tick at which its step starts, or at which it ends if `labels_are_ends`."""

    def __init__(self, rows: Sequence[LabelledRow], interval: Interval, zone: tzinfo) -> None:
        self._interval = interval
        self._start, self._end = map(to_tick, interval)
        self._zone = zone
        self._rows_left_out = 0
        self.labels_are_ends = False
        try:
            self.row_by_tick = self._place_by_starts(rows)
        except DocumentError:
            # Only labels that cannot be starts are tried as ends, so that no sheet has two readings.
            if rows_with_starts := _with_starts_from_the_left(rows):
                self.row_by_tick = self._place_by_starts(rows_with_starts)
            elif self._can_be_ends(rows):
                self.labels_are_ends = True
                self.row_by_tick = self._place_by_ends(rows)
            else:
                raise

    def _place_by_starts(self, rows: Sequence[LabelledRow]) -> dict[int, GridRow]:
        """The rows by the tick at which their step starts: the first that the label can mean after the row above.

        A row with no such tick in the schedule's interval is skipped if it is blank, and otherwise refused.
        """
        previous_tick = self._start - 1
        row_by_tick = {}
        labels: list[tuple[Cell, ClockTime]] = []
        for row, clock in zip(rows, self._start_clocks(rows), strict=True):
            candidates = self._ticks_near(clock, previous_tick) if clock else set()
            ticks = [tick for tick in candidates if previous_tick < tick < self._end]
            if clock is None or not ticks:
                self._leave_out(row, "its start, or else with its end up to 24:00")
                continue
            previous_tick = min(ticks)
            row_by_tick[previous_tick] = row.row
            labels.append((row.label_cell, clock))
        for (label_cell, clock), (start, next_start) in zip(labels, pairwise([*row_by_tick, self._end]), strict=True):
            self._check_range_end(label_cell, clock, start, next_start)
        return row_by_tick

    def _start_clocks(self, rows: Sequence[LabelledRow]) -> Iterator[ClockTime | None]:
        """Yields the time at which each row's step starts, or None for a label that gives no start, such as 24:00."""
        day = day_of(self._interval, self._zone)
        hours_are_elapsed = counts_elapsed_hours(rows, day, self._zone)
        for row in rows:
            if isinstance(row.step, HourNumber):
                yield elapsed_hour(row.step, day, self._zone) if hours_are_elapsed else clock_hour(row.step)
            else:
                yield row.step if isinstance(row.step, ClockTime) and not row.step.ends_day else None

    def _check_range_end(self, label_cell: Cell, clock: ClockTime, start: int, next_start: int) -> None:
        """Refuses a row whose label is a range, such as 08:00-09:00, that does not end where the next row starts."""
        if clock.until is None:
            return
        # If the clock changes as a step ends, its label may give the time before the change, or the time after it.
        length = (from_tick(next_start) - from_tick(start)) % ONE_DAY
        end_in_old_time = (datetime.combine(_ANY_DAY, clock.at) + length).time()
        end_in_new_time = local(from_tick(next_start), self._zone).time()
        if clock.until in (end_in_old_time, end_in_new_time):
            return
        next_label = time_label(from_tick(next_start), self._zone, with_date=False)
        advice = "add zeros"
        if self._interval.end - self._interval.start == timedelta(hours=25):
            advice = "this day has 25 hours, so check that the repeated hour has two rows; then add zeros"
        raise label_cell.refusal(f"no row covers the time from this one's end until {next_label}: {advice}")

    def _can_be_ends(self, rows: Sequence[LabelledRow]) -> bool:
        """Whether the last label is the schedule's end, and the first label is not the schedule's start.

        If so, the labels can be read as the ends of their steps. The last must say 24:00, or name the next day's
        midnight. A bare 00:00 might be a start that is out of order.
        """
        first_clock = end_clock_of(rows[0].step)
        last_clock = end_clock_of(rows[-1].step)
        if first_clock is None or last_clock is None:
            return False
        # A workbook stores 24:00 as one whole day. That is read back as a duration, or as midnight with a date.
        value = rows[-1].label_cell.value
        is_whole_day = value > ONE_DAY / 2 if isinstance(value, timedelta) else isinstance(value, datetime)
        shows_next_day = last_clock.ends_day or last_clock.days or is_whole_day
        if last_clock.at != MIDNIGHT or not shows_next_day:
            return False
        first_is_start = self._start in self._ticks_near(first_clock, self._start)
        last_is_end = self._end in self._ticks_near(last_clock, self._end)
        return last_is_end and not first_is_start

    def _place_by_ends(self, rows: Sequence[LabelledRow]) -> dict[int, GridRow]:
        """The rows by the tick at which their step ends: the first that the label can mean after the row above.

        A row with no such tick in the schedule's interval is skipped if it is blank, and otherwise refused.
        """
        previous_tick = self._start
        row_by_tick = {}
        for row in rows:
            clock = end_clock_of(row.step)
            candidates = self._ticks_near(clock, previous_tick, is_end=True) if clock else set()
            ticks = [tick for tick in candidates if previous_tick < tick <= self._end]
            if not ticks:
                self._leave_out(row, "its end, as the last one is")
                continue
            previous_tick = min(ticks)
            row_by_tick[previous_tick] = row.row
        return row_by_tick

    def _leave_out(self, row: LabelledRow, expected_label: str) -> None:
        """Deals with a row whose label fits no time in the schedule: skips it if it is blank, and otherwise refuses it.

        A template for all days has a blank row for the hour that this day lacks. Too many blank rows are refused too.
        `expected_label` tells the user in the error what a label should give.
        """
        self._rows_left_out += 1
        if row.is_blank and self._rows_left_out <= MAX_PASSED_OVER:
            return
        if isinstance(row.step, HourNumber):
            expected_label = "its hour, from 1"
        raise row.label_cell.refusal(
            f"{quoted(row.label_cell.value)} is no time in {self._zone} after the row above"
            f" and within {self._interval}: label each row with {expected_label}, in order,"
            " and leave out what a clock change skips"
        )

    def _ticks_near(self, clock: ClockTime, nearby_tick: int, *, is_end: bool = False) -> set[int]:
        """The instants that a label can mean. One without a date lies on the day of `nearby_tick`, or on the next.

        With `is_end`, a label may also give the time at which the clock is changed, such as 02:00 in spring.
        """
        zone = zone_with_offset(clock.zone) or self._zone
        stated_days = [day + ONE_DAY for day in clock.days if day < date.max] if clock.ends_day else clock.days
        days = stated_days or {local(from_tick(nearby_tick + hours * HOUR), zone).date() for hours in (0, 12, 24)}
        ticks = set()
        for day in days:
            wall_time = datetime.combine(day, clock.at)
            ticks |= ticks_at(wall_time, clock, self._zone)
            if is_end:
                ticks |= ticks_on_reaching(wall_time, clock, self._zone)
        return ticks


def _with_starts_from_the_left(rows: Sequence[LabelledRow]) -> list[LabelledRow] | None:
    """The rows, each with a new label that joins a start in the column to the left with the end in its own label.

    None unless those two columns hold starts and ends.
    """
    grid_rows = [row.row for row in rows]
    label_column = rows[0].label_cell.column
    if not runs_from_and_to(grid_rows, label_column - 1):
        return None
    return with_labels(join_from_and_to(grid_rows, label_column - 1, label_column), label_column)
