"""Finds the instant that each step row stands for.

The rows must be in order of time. That order tells apart the two passes of the hour that the clock repeats.
"""

from collections.abc import Sequence
from datetime import date, datetime, timedelta, tzinfo
from itertools import pairwise

from esmp.errors import DocumentError, quoted
from esmp.formats.spreadsheets.dates import MIDNIGHT, ONE_DAY, ClockTime, time_label, zone_with_offset
from esmp.formats.spreadsheets.local_times import ticks_at, ticks_on_reaching
from esmp.model.time import HOUR, Interval, from_tick, local, to_tick
from esmp.trader.building.sheets.limits import MAX_PASSED_OVER
from esmp.trader.building.sheets.step_labels import (
    StepLabel,
    StepRow,
    end_clock_of,
    exclusive_end,
    join_from_and_to,
    runs_from_and_to,
)

_ANY_DAY = date(2000, 1, 1)


class Timeline:
    """Gives each step row that is labelled with a time or an hour its instant within the schedule's interval."""

    row_by_tick: dict[int, StepRow]
    """Each row by the tick at which its step starts, or at which it ends if `labels_are_ends`."""

    def __init__(self, rows: Sequence[StepRow], interval: Interval, zone: tzinfo) -> None:
        self._interval = interval
        self._start, self._end = map(to_tick, interval)
        self._zone = zone
        self.labels_are_ends = False
        try:
            self.row_by_tick = self._place(rows)
        except DocumentError:
            # Only labels that cannot be starts are tried as ends, so that no sheet has two readings.
            column_to_the_left = rows[0].label.column - 1
            if runs_from_and_to(rows, column_to_the_left):
                rows = join_from_and_to(rows, column_to_the_left)
            else:
                self.labels_are_ends = True
                if not self._can_be_ends(rows):
                    raise
            self.row_by_tick = self._place(rows)

    def _place(self, rows: Sequence[StepRow]) -> dict[int, StepRow]:
        """The rows by the tick of their label: the first that the label can mean after the row above.

        A row with no such tick in the schedule's interval is refused, unless it is blank. A template for all days has a
        blank row for the hour that this day lacks.
        """
        previous_tick, last_tick = self._start, self._end
        if not self.labels_are_ends:
            previous_tick, last_tick = self._start - 1, self._end - 1
        row_by_tick = {}
        idle_rows = 0
        for row in rows:
            ticks = [tick for tick in self._ticks_near(row.step, previous_tick) if previous_tick < tick <= last_tick]
            if ticks:
                previous_tick = min(ticks)
                row_by_tick[previous_tick] = row
            elif row.values or idle_rows == MAX_PASSED_OVER:
                raise row.label.refusal(
                    f"{quoted(row.label.value)} is no time in {self._zone} after the row above and within"
                    f" {self._interval}: label the rows in order, all with their start, or with their end up to 24:00,"
                    " or with their hour from 1, and leave out what a clock change skips"
                )
            else:
                idle_rows += 1
        for start, next_start in pairwise([*row_by_tick, self._end]):
            self._check_range_end(row_by_tick[start], start, next_start)
        return row_by_tick

    def _check_range_end(self, row: StepRow, start: int, next_start: int) -> None:
        """Refuses a row whose label is a range, such as 08:00-09:00, that does not end where the next row starts."""
        clock = row.step
        if not isinstance(clock, ClockTime) or clock.until is None:
            return
        # If the clock changes as a step ends, its label may give the time before the change, or the time after it.
        length = (from_tick(next_start) - from_tick(start)) % ONE_DAY
        end_in_old_time = (datetime.combine(_ANY_DAY, clock.at) + length).time()
        end_in_new_time = local(from_tick(next_start), self._zone).time()
        if {clock.until, exclusive_end(clock.at, clock.until)} & {end_in_old_time, end_in_new_time}:
            return
        next_label = time_label(from_tick(next_start), self._zone, with_date=False)
        advice = "add zeros. On a day of 25 hours, first check that the repeated hour has two rows"
        raise row.label.refusal(f"no row covers the time from this one's end until {next_label}: {advice}")

    def _can_be_ends(self, rows: Sequence[StepRow]) -> bool:
        """Whether the last label is the schedule's end, and the first label is not the schedule's start.

        If so, the labels can be read as the ends of their steps. The last must say 24:00, or name the next day's
        midnight. A bare 00:00 might be a start that is out of order.
        """
        first_clock = end_clock_of(rows[0].step)
        last_clock = end_clock_of(rows[-1].step)
        if first_clock is None or last_clock is None:
            return False
        # A workbook stores 24:00 as one whole day. That is read back as a duration, or as midnight with a date.
        value = rows[-1].label.value
        is_whole_day = value > ONE_DAY / 2 if isinstance(value, timedelta) else isinstance(value, datetime)
        shows_next_day = last_clock.ends_day or last_clock.days or is_whole_day
        if last_clock.at != MIDNIGHT or not shows_next_day:
            return False
        first_is_start = self._start in self._ticks_near(first_clock, self._start)
        last_is_end = self._end in self._ticks_near(last_clock, self._end)
        return last_is_end and not first_is_start

    def _ticks_near(self, clock: StepLabel, nearby_tick: int) -> set[int]:
        """The instants that a label can mean. One without a date lies on the day of `nearby_tick`, or on the next.

        A label of an end may also give the time at which the clock is changed, such as 02:00 in spring.
        """
        if not isinstance(clock, ClockTime) or (self.labels_are_ends and clock.until is not None):
            return set()
        if clock.ends_day and not self.labels_are_ends:
            return set()
        zone = zone_with_offset(clock.zone) or self._zone
        stated_days = [day + ONE_DAY for day in clock.days if day < date.max] if clock.ends_day else clock.days
        days = stated_days or {local(from_tick(nearby_tick + hours * HOUR), zone).date() for hours in (0, 12, 24)}
        ticks = set()
        for day in days:
            local_time = datetime.combine(day, clock.at)
            ticks |= ticks_at(local_time, clock, self._zone)
            if self.labels_are_ends:
                ticks |= ticks_on_reaching(local_time, clock, self._zone)
        return ticks
