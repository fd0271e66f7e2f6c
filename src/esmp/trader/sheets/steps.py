"""A sheet's step rows, labelled by position or by time, and the period that each column makes of them."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from datetime import timedelta, tzinfo
from decimal import Decimal
from itertools import count, pairwise

from esmp.errors import DocumentError
from esmp.formats.spreadsheets.dates import time_label
from esmp.formats.spreadsheets.grid import GridRow
from esmp.formats.spreadsheets.numbers import QuantityReader
from esmp.model.series import Period
from esmp.model.time import HOUR, MINUTE, Interval, Resolution, from_tick, to_tick
from esmp.support.limits import MAX_STEPS
from esmp.trader.sheets.step_labels import HourNumber, step_in
from esmp.trader.sheets.timeline import Labelled, Timeline


class Steps:
    """A row's place is its position, or the tick of its label. The work follows the cells that are filled."""

    def __init__(self, rows: Sequence[GridRow], label_column: int, interval: Interval, zone: tzinfo) -> None:
        self._zone = zone
        labels = (row.cell(label_column) for row in rows)
        labelled = [
            Labelled(row, label, step)
            for row, label in zip(rows, labels, strict=True)
            if (step := step_in(label)) is not None
        ]
        if _are_hours(labelled, interval):
            labelled = [_as_hour(one) for one in labelled]
        self._first, self._last = labelled[0], labelled[-1]
        self._by_time = not isinstance(self._first.step, int)
        for one in labelled:
            if isinstance(one.step, int) == self._by_time:
                raise one.label.refusal("the rows mix positions and times: label them all in one way")
        timeline = Timeline(labelled, interval, zone) if self._by_time else None
        self._marks_ends = timeline is not None and timeline.marks_ends
        self._rows = timeline.rows if timeline else _by_position(labelled)
        self._gap = min((after - before for before, after in pairwise(self._rows)), default=0)
        self._last_filled = max((place for place, row in self._rows.items() if len(row.values) > 1), default=0)
        self._positions: dict[tuple[Interval, Resolution], dict[int, int | None]] = defaultdict(dict)
        """By place. Most columns share their frame, and so their positions."""
        self._filled: dict[int, list[int]] = defaultdict(list)
        for place, row in self._rows.items():
            for column in row.values:
                self._filled[column].append(place)

    def usual_resolution(self, interval: Interval) -> Resolution:
        """For a column that names none: the time between rows, or the one that their number fits."""
        start, end = map(to_tick, interval)
        if self._by_time:
            outer = next(iter(self._rows), end) - start if self._marks_ends else end - next(reversed(self._rows), start)
            shortest = min((gap for gap in (self._gap, outer, end - start) if gap > 0), default=HOUR)
            if shortest > HOUR:
                raise self._first.label.refusal("the rows are more than an hour apart: add rows, or a Resolution row")
            return Resolution.fixed(shortest)
        for step in (15 * MINUTE, HOUR):
            if self._last_filled * step == end - start:
                return Resolution.fixed(step)
        raise self._last.label.refusal(
            f"there are {self._last_filled} steps, but {interval} has {(end - start) // HOUR} hours or"
            f" {(end - start) // (15 * MINUTE)} quarter-hours: correct the rows, or add a Resolution row"
        )

    def period(self, column: int, frame: Period, numbers: QuantityReader) -> Period:
        """The frame, with a quantity for each of its steps."""
        if not frame.divides or frame.steps > MAX_STEPS:
            message = f"{frame.resolution} does not divide {frame.interval} into at most {MAX_STEPS} steps"
            raise self._first.row.cell(column).refusal(message)
        quantities: dict[int, Decimal] = {}
        known = self._positions[frame.interval, frame.resolution]
        for place in self._filled[column]:
            if place not in known:
                known[place] = self._position(place, frame)
            cell, position = self._rows[place].cell(column), known[place]
            if position is None:
                raise cell.refusal(
                    f"no step {'ends' if self._marks_ends else 'starts'} in this row"
                    f" ({frame.interval} has {frame.steps} of {frame.resolution}): clear it"
                )
            quantities[position] = numbers.quantity(cell)
        if len(quantities) < frame.steps:
            raise self._missing(next(position for position in count(1) if position not in quantities), column, frame)
        positions = range(1, frame.steps + 1)
        return replace(frame, positions=positions, quantities=tuple(quantities[position] for position in positions))

    def _missing(self, position: int, column: int, frame: Period) -> DocumentError:
        if row := self._rows.get(self._place(position, frame)):
            return row.cell(column).refusal("it is blank: write 0 where nothing is scheduled")
        start = time_label(from_tick(frame.edge(position - 1)), self._zone, with_date=False)
        return self._last.row.cell(column).refusal(f"no row gives position {position} ({start}): add one")

    def _place(self, position: int, frame: Period) -> int:
        if not self._by_time:
            return position
        return frame.edge(position if self._marks_ends else position - 1)

    def _position(self, place: int, frame: Period) -> int | None:
        position = frame.steps_until(place) + (0 if self._marks_ends else 1) if self._by_time else place
        return position if 1 <= position <= frame.steps and self._place(position, frame) == place else None


def _are_hours(labelled: Sequence[Labelled], interval: Interval) -> bool:
    """Plain numbers are hours beside a 3A and a 3B, and where they reach 24 but for one on a day of 23 hours."""
    if any(isinstance(one.step, HourNumber) for one in labelled):
        return True
    filled = [one.step for one in labelled if isinstance(one.step, int) and not one.is_blank]
    return interval.end - interval.start == timedelta(hours=23) and len(filled) == 23 and max(filled) == 24


def _as_hour(one: Labelled) -> Labelled:
    return one._replace(step=HourNumber(one.step, None)) if isinstance(one.step, int) else one


def _by_position(labelled: Sequence[Labelled]) -> dict[int, GridRow]:
    rows: dict[int, GridRow] = {}
    for row, label, position in labelled:
        assert isinstance(position, int)
        if not position:
            raise label.refusal("positions count from 1")
        if (earlier := rows.setdefault(position, row)) is not row:
            raise label.refusal(f"position {position} is in {earlier.cell(label.column).name} too: give it once")
    return rows
