"""Reads the period of each series from a sheet's step rows, which are labelled by position or by time.

A row's `place` is its position if the rows are labelled by position, and else the tick of its label.
A `frame` is a period without points. It gives only the steps: an interval and a resolution.
"""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace
from decimal import Decimal
from itertools import count, islice, pairwise

from esmp.errors import quoted
from esmp.formats.spreadsheets.dates import MIDNIGHT, days_in, time_label
from esmp.formats.spreadsheets.grid import Cell
from esmp.formats.spreadsheets.numbers import QuantityReader
from esmp.model.series import Period
from esmp.model.step_limits import MAX_STEPS, too_many_for_a_period
from esmp.model.time import HOUR, MINUTE, Interval, Resolution, day_of, from_tick, local, to_tick
from esmp.trader.building.sheets.column_names import check_offset
from esmp.trader.building.sheets.hour_numbers import with_hours_as_times
from esmp.trader.building.sheets.sheet import Sheet
from esmp.trader.building.sheets.step_labels import StepRow
from esmp.trader.building.sheets.timeline import Timeline

_QUARTER_HOUR = 15 * MINUTE


class StepRows:
    """A sheet's step rows, from which each column's period is read."""

    def __init__(self, sheet: Sheet, interval: Interval) -> None:
        self._zone = sheet.stated_zone or sheet.profile.time_zone
        self._rows = with_hours_as_times(sheet.step_rows, interval, self._zone)
        self._labels_are_positions = isinstance(self._rows[0].step, int)
        self._labels_are_ends = False
        for row in self._rows:
            if isinstance(row.step, int) != self._labels_are_positions:
                raise row.label.refusal("the rows mix positions and times: label them all in one way")
        if self._labels_are_positions:
            self._row_by_place = _rows_by_position(self._rows)
            is_other_zone = self._zone != sheet.profile.time_zone
            if is_other_zone and local(interval.start, self._zone).time() != MIDNIGHT:
                message = f"the schedule does not start at midnight in {self._zone}: label the rows with times"
                raise self._rows[0].label.refusal(message)
        else:
            timeline = Timeline(self._rows, interval, self._zone)
            self._row_by_place = timeline.row_by_tick
            self._labels_are_ends = timeline.labels_are_ends
        for place, row in self._row_by_place.items():
            try:
                if sheet.stated_zone:
                    check_offset(row.label.value, self._zone)
                if sheet.rows.date_column is not None:
                    self._check_date(row.row.cell(sheet.rows.date_column), place, interval)
            except ValueError as error:
                raise row.label.refusal(str(error)) from None

    def _check_date(self, cell: Cell, place: int, interval: Interval) -> None:
        """Raises ValueError if the date beside a label is not that of its step. A blank or a weekday is no date."""
        if cell.value is None or cell.short_text.isalpha():
            return
        if self._labels_are_positions:
            days = {day_of(interval, self._zone)}
        else:
            # An end at midnight may have the date of either day.
            days = {local(from_tick(tick), self._zone).date() for tick in (place - 1, place)}
        if days.isdisjoint(days_in(cell.value)):
            raise ValueError(f"this step is on {max(days)}, not on {quoted(cell.value)}: correct the date or the Day")

    def usual_resolution(self, interval: Interval) -> Resolution:
        """The resolution that the rows imply, for a series over this interval that states none.

        Positions must count its hours or its quarter-hours. Times give the most common gap between them, up to an hour.
        """
        start, end = map(to_tick, interval)
        if self._labels_are_positions:
            step_count = max((place for place, row in self._row_by_place.items() if row.values), default=0)
            for step_length in (_QUARTER_HOUR, HOUR):
                if step_count * step_length == end - start:
                    return Resolution.fixed(step_length)
            raise self._rows[-1].label.refusal(
                f"there are {step_count} steps, but {interval} has {(end - start) / HOUR:g} hours: give a row for each"
                " hour or for each quarter-hour, or add a Resolution row"
            )
        edges = [start, *(tick for tick in self._row_by_place if start < tick < end), end]
        gaps = Counter(later - earlier for earlier, later in pairwise(edges))
        usual_gap = max(sorted(gaps), key=gaps.__getitem__)
        if usual_gap > HOUR:
            raise self._rows[0].label.refusal("the rows are more than an hour apart: add rows, or a Resolution row")
        return Resolution.fixed(usual_gap)

    def period(self, column: int, frame: Period, reader: QuantityReader) -> Period:
        """The frame, filled with the column's quantities.

        Refuses a resolution that does not divide the interval or gives too many steps, a step without a quantity, and a
        quantity in a row that is not a step.
        """
        if not frame.divides or too_many_for_a_period(frame.steps):
            message = f"{frame.resolution} does not divide {frame.interval} into at most {MAX_STEPS} steps"
            raise self._rows[0].row.cell(column).refusal(message)
        unread = {place: row for place, row in self._row_by_place.items() if column in row.values}
        quantities: list[Decimal] = []
        for place in islice(self._places_of_steps(frame), frame.steps):
            if place not in self._row_by_place:
                start = time_label(from_tick(frame.edge(len(quantities))), self._zone, with_date=False)
                message = f"no row gives position {len(quantities) + 1} ({start}): add one, or correct this row's time"
                raise next(iter(unread.values()), self._rows[-1]).label.refusal(message)
            row = self._row_by_place[place]
            if not unread.pop(place, None):
                raise row.row.cell(column).refusal("it is blank: write 0 where nothing is scheduled")
            try:
                quantities.append(reader.quantity(row.values[column]))
            except ValueError as error:
                raise row.row.cell(column).refusal(str(error)) from None
        if unread:
            verb = "ends" if self._labels_are_ends else "starts"
            steps = f"{frame.interval} has {frame.steps} of {frame.resolution}"
            raise unread[min(unread)].row.cell(column).refusal(f"no step {verb} in this row ({steps}): clear it")
        return replace(frame, positions=range(1, frame.steps + 1), quantities=tuple(quantities))

    def _places_of_steps(self, frame: Period) -> Iterable[int]:
        """The place of each step's row, in order. It may go on beyond the frame's last step."""
        if self._labels_are_positions:
            return count(1)
        edges = frame.grid or map(frame.edge, count())
        return islice(edges, 1, None) if self._labels_are_ends else edges


def _rows_by_position(rows: Sequence[StepRow]) -> dict[int, StepRow]:
    """Each row by the position in its label. Refuses position 0, and a position that is given twice."""
    row_by_position: dict[int, StepRow] = {}
    for row in rows:
        position = row.step
        assert isinstance(position, int)
        if position == 0:
            raise row.label.refusal("positions count from 1")
        if position in row_by_position:
            earlier_cell = row_by_position[position].label
            raise row.label.refusal(f"position {position} is in {earlier_cell.name} too: give it once")
        row_by_position[position] = row
    return row_by_position
