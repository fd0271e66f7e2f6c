"""Reads the period of each series from a sheet's step rows, which are labelled by position or by time.

A row's `place` is its position if the rows are labelled by position, and else the tick of its label.
A `frame` is a period without points. It gives only the steps: an interval and a resolution.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from datetime import tzinfo
from decimal import Decimal
from itertools import count, pairwise

from esmp.errors import DocumentError
from esmp.formats.spreadsheets.dates import time_label
from esmp.formats.spreadsheets.grid import GridRow
from esmp.formats.spreadsheets.numbers import QuantityReader
from esmp.model.series import Period
from esmp.model.step_limits import MAX_STEPS, too_many_for_a_period
from esmp.model.time import HOUR, MINUTE, Interval, Resolution, from_tick, to_tick
from esmp.trader.building.sheets.hour_numbers import with_positions_as_hours
from esmp.trader.building.sheets.step_labels import LabelledRow, with_labels
from esmp.trader.building.sheets.timeline import Timeline

_QUARTER_HOUR = 15 * MINUTE


class StepRows:
    """A sheet's step rows, from which each column's period is read. Blank cells cost no time.

    The rows are kept by their `place`, the number that their label gives: a position, or the tick of a time.
    """

    def __init__(self, rows: Sequence[GridRow], label_column: int, interval: Interval, zone: tzinfo) -> None:
        labelled_rows = with_positions_as_hours(with_labels(rows, label_column), interval)
        _check_labels_are_alike(labelled_rows)
        self._zone = zone
        self._first = labelled_rows[0]
        self._last = labelled_rows[-1]
        self._labels_are_positions = isinstance(self._first.step, int)
        if self._labels_are_positions:
            self._row_by_place = _rows_by_position(labelled_rows)
            self._labels_are_ends = False
        else:
            timeline = Timeline(labelled_rows, interval, zone)
            self._row_by_place = timeline.row_by_tick
            self._labels_are_ends = timeline.labels_are_ends
        places = self._row_by_place.keys()
        self._shortest_gap = min((later - earlier for earlier, later in pairwise(places)), default=0)
        filled_places = [place for place, row in self._row_by_place.items() if len(row.values) > 1]
        self._last_filled_place = max(filled_places, default=0)
        self._filled_places_by_column = _filled_places_by_column(self._row_by_place)
        self._positions_by_frame: dict[tuple[Interval, Resolution], dict[int, int | None]] = defaultdict(dict)
        """The position of each place, kept for each frame because most columns share theirs."""

    def usual_resolution(self, interval: Interval) -> Resolution:
        """The resolution that the rows imply, for a series over this interval that states none."""
        if self._labels_are_positions:
            return self._resolution_from_row_count(interval)
        return self._resolution_from_times(interval)

    def _resolution_from_row_count(self, interval: Interval) -> Resolution:
        """Quarter-hours or hours: the one of which the interval has as many as the highest filled position.

        Refuses a sheet for which neither fits.
        """
        length = to_tick(interval.end) - to_tick(interval.start)
        step_count = self._last_filled_place
        for step_length in (_QUARTER_HOUR, HOUR):
            if step_count * step_length == length:
                return Resolution.fixed(step_length)
        raise self._last.label_cell.refusal(
            f"there are {step_count} steps, but {interval} has {length // HOUR} hours or"
            f" {length // _QUARTER_HOUR} quarter-hours: correct the rows, or add a Resolution row"
        )

    def _resolution_from_times(self, interval: Interval) -> Resolution:
        """The length of the shortest step that the rows' times show. Refuses it if it is more than an hour."""
        start, end = map(to_tick, interval)
        # One step does not lie between two labels: the first step if the labels are ends, and otherwise the last.
        if self._labels_are_ends:
            outer_step = next(iter(self._row_by_place), end) - start
        else:
            outer_step = end - next(reversed(self._row_by_place), start)
        lengths = [length for length in (self._shortest_gap, outer_step, end - start) if length > 0]
        shortest = min(lengths, default=HOUR)
        if shortest > HOUR:
            raise self._first.label_cell.refusal("the rows are more than an hour apart: add rows, or a Resolution row")
        return Resolution.fixed(shortest)

    def period(self, column: int, frame: Period, reader: QuantityReader) -> Period:
        """The frame, filled with the column's quantities.

        Refuses a resolution that does not divide the interval or gives too many steps, a step without a quantity, and a
        quantity in a row that is not a step.
        """
        if not frame.divides or too_many_for_a_period(frame.steps):
            message = f"{frame.resolution} does not divide {frame.interval} into at most {MAX_STEPS} steps"
            raise self._first.row.cell(column).refusal(message)
        quantity_by_position = self._read_quantities(column, frame, reader)
        if len(quantity_by_position) < frame.steps:
            first_missing = next(position for position in count(1) if position not in quantity_by_position)
            raise self._missing_quantity_error(first_missing, column, frame)
        positions = range(1, frame.steps + 1)
        quantities = tuple(quantity_by_position[position] for position in positions)
        return replace(frame, positions=positions, quantities=quantities)

    def _read_quantities(self, column: int, frame: Period, reader: QuantityReader) -> dict[int, Decimal]:
        """The column's quantities by position. Refuses a quantity in a row that is no step of the frame."""
        position_by_place = self._positions_by_frame[frame.interval, frame.resolution]
        quantity_by_position = {}
        for place in self._filled_places_by_column[column]:
            if place not in position_by_place:
                position_by_place[place] = self._position_at(place, frame)
            position = position_by_place[place]
            cell = self._row_by_place[place].cell(column)
            if position is None:
                verb = "ends" if self._labels_are_ends else "starts"
                raise cell.refusal(
                    f"no step {verb} in this row ({frame.interval} has {frame.steps} of {frame.resolution}): clear it"
                )
            try:
                quantity_by_position[position] = reader.quantity(cell.value)
            except ValueError as error:
                raise cell.refusal(str(error)) from None
        return quantity_by_position

    def _missing_quantity_error(self, position: int, column: int, frame: Period) -> DocumentError:
        """The error for a step without a quantity. It names the blank cell, or says that the whole row is missing."""
        if row := self._row_by_place.get(self._place_of(position, frame)):
            return row.cell(column).refusal("it is blank: write 0 where nothing is scheduled")
        start = time_label(from_tick(frame.edge(position - 1)), self._zone, with_date=False)
        return self._last.row.cell(column).refusal(f"no row gives position {position} ({start}): add one")

    def _place_of(self, position: int, frame: Period) -> int:
        """The label that the row for this position would have: the position itself, or the tick of its start or end."""
        if self._labels_are_positions:
            return position
        return frame.edge(position if self._labels_are_ends else position - 1)

    def _position_at(self, place: int, frame: Period) -> int | None:
        """The position in the frame of the row whose label gives `place`, which is a position or a tick.

        None if the label lies outside the frame, or in the middle of a step.
        """
        if self._labels_are_positions:
            position = place
        elif self._labels_are_ends:
            position = frame.steps_until(place)
        else:
            position = frame.steps_until(place) + 1
        is_a_step = 1 <= position <= frame.steps and self._place_of(position, frame) == place
        return position if is_a_step else None


def _check_labels_are_alike(rows: Sequence[LabelledRow]) -> None:
    """Refuses a sheet that labels some rows with positions and others with times."""
    first_is_position = isinstance(rows[0].step, int)
    for row in rows:
        if isinstance(row.step, int) != first_is_position:
            raise row.label_cell.refusal("the rows mix positions and times: label them all in one way")


def _rows_by_position(rows: Sequence[LabelledRow]) -> dict[int, GridRow]:
    """Each row by the position in its label. Refuses position 0, and a position that is given twice."""
    row_by_position: dict[int, GridRow] = {}
    for row, label_cell, position in rows:
        assert isinstance(position, int)
        if position == 0:
            raise label_cell.refusal("positions count from 1")
        if position in row_by_position:
            earlier_cell = row_by_position[position].cell(label_cell.column)
            raise label_cell.refusal(f"position {position} is in {earlier_cell.name} too: give it once")
        row_by_position[position] = row
    return row_by_position


def _filled_places_by_column(row_by_place: dict[int, GridRow]) -> defaultdict[int, list[int]]:
    """For each column, the labels (positions or ticks) of the rows that have a value in it."""
    places_by_column: defaultdict[int, list[int]] = defaultdict(list)
    for place, row in row_by_place.items():
        for column in row.values:
            places_by_column[column].append(place)
    return places_by_column
