"""A sheet's step rows, labelled by position or by local time, and the period that each column makes of them."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import UTC, date, datetime, timedelta, timezone, tzinfo
from decimal import Decimal
from itertools import pairwise

from esmp.errors import quoted
from esmp.limits import MAX_STEPS
from esmp.model.series import Period
from esmp.model.time import HOUR, MINUTE, Interval, Resolution, from_tick, local, to_tick
from esmp.tables.dates import Clock, clock_in
from esmp.tables.grid import Cell, Row
from esmp.tables.numbers import Numbers

_POSITION = re.compile(r"(?:pos(?:ition)?[\s._]*)?([0-9]{1,7})(?:[.,]0*)?", re.IGNORECASE)


def step_in(cell: Cell) -> int | Clock | None:
    position = _POSITION.fullmatch(str(cell.value))
    return int(position[1]) if position else clock_in(cell)


def time_label(moment: datetime, zone: tzinfo, *, with_date: bool) -> str:
    """In local time, with the offset wherever the clock shows the same time twice."""
    clock = local(moment, zone)
    precision = "auto" if clock.second or clock.microsecond else "minutes"
    label = clock.replace(tzinfo=None).isoformat(" ", precision)[0 if with_date else 11 :]
    if clock.utcoffset() != clock.replace(fold=1 - clock.fold).utcoffset():
        label += f" UTC{clock.isoformat()[-6:]}"
    return label


class Steps:
    def __init__(self, rows: Sequence[Row], label_column: int, interval: Interval, zone: tzinfo) -> None:
        self.rows = rows
        self.zone = zone
        self.labels = [row.cell(label_column) for row in rows]
        steps = [step_in(label) for label in self.labels]
        self.by_time = isinstance(steps[0], Clock)
        for label, step in zip(self.labels, steps, strict=True):
            if isinstance(step, Clock) != self.by_time:
                raise label.refusal("the rows mix positions and times: label them all in one way")
        self.places = list(self._ticks(steps, interval) if self.by_time else self._positions(steps))
        self._check_ends(steps, interval)

    def _positions(self, steps: Sequence[object]) -> Iterator[int]:
        seen: dict[int, Cell] = {}
        for label, position in zip(self.labels, steps, strict=True):
            assert isinstance(position, int)
            if not position:
                raise label.refusal("positions count from 1")
            if seen.setdefault(position, label) is not label:
                raise label.refusal(f"position {position} is in {seen[position].name} too: give it once")
            yield position

    def _ticks(self, steps: Sequence[object], interval: Interval) -> Iterator[int]:
        """Rows run forwards in time, so the order tells the two halves of a repeated hour apart."""
        latest, end = to_tick(interval.start) - 1, to_tick(interval.end)
        for label, clock in zip(self.labels, steps, strict=True):
            assert isinstance(clock, Clock)
            ticks = [tick for tick in self._readings(clock, latest) if latest < tick < end]
            if not ticks:
                raise label.refusal(
                    f"{quoted(label.value)} is no time in {self.zone} after the row above and within {interval}:"
                    " label each row with the start of its step, in order, and leave out what a clock change skips"
                )
            latest = min(ticks)
            yield latest

    def _check_ends(self, steps: Sequence[object], interval: Interval) -> None:
        """A row labelled with a range must end where the next one starts."""
        spans = pairwise([*self.places, to_tick(interval.end)])
        for label, clock, (start, end) in zip(self.labels, steps, spans, strict=True):
            if isinstance(clock, Clock) and clock.until is not None:
                # Across a clock change, people write either the old time or the new.
                unchanged = datetime.combine(date(2000, 1, 1), clock.at) + (from_tick(end) - from_tick(start))
                if clock.until not in (unchanged.time(), local(from_tick(end), self.zone).time()):
                    until = time_label(from_tick(end), self.zone, with_date=False)
                    raise label.refusal(f"no row covers the time from this one's end until {until}: add zeros")

    def _readings(self, clock: Clock, latest: int) -> Iterator[int]:
        offset = re.search(r"([+-])([0-9]{1,2}?):?([0-9]{2})?$", clock.zone)
        zone: tzinfo = UTC if clock.zone in ("Z", "UTC", "GMT") else self.zone
        if offset and int(offset[2]) < 23:
            zone = timezone(int(offset[1] + "1") * timedelta(hours=int(offset[2]), minutes=int(offset[3] or 0) % 60))
        for day in clock.days or [local(from_tick(latest + hours * HOUR), zone).date() for hours in (0, 12, 24)]:
            for fold in (0, 1) if clock.fold is None else (clock.fold,):
                moment = datetime.combine(day, clock.at, zone).replace(fold=fold)
                exists = local(from_tick(to_tick(moment)), zone).time() == clock.at
                if exists and (zone is not self.zone or clock.zone in ("", moment.tzname())):
                    yield to_tick(moment)

    def usual_resolution(self, interval: Interval) -> Resolution:
        """For a column that names none: the time between rows, or the one that their number fits."""
        start, end = map(to_tick, interval)
        if self.by_time:
            gaps = [after - before for before, after in pairwise([*self.places, end])]
            shortest = min(gap for gap in (*gaps, end - start) if gap > 0)
            if shortest > HOUR:
                raise self.labels[0].refusal("the rows are more than an hour apart: add rows, or a Resolution row")
            return Resolution.fixed(shortest)
        filled = max(
            (place for place, row in zip(self.places, self.rows, strict=True) if len(row.values) > 1), default=0
        )
        for step in (15 * MINUTE, HOUR):
            if filled * step == end - start:
                return Resolution.fixed(step)
        raise self.labels[-1].refusal(
            f"there are {filled} steps, but {interval} has {(end - start) // HOUR} hours or"
            f" {(end - start) // (15 * MINUTE)} quarter-hours: correct the rows, or add a Resolution row"
        )

    def period(self, column: int, frame: Period, numbers: Numbers) -> Period:
        """The frame, with a quantity for each of its steps."""
        if not frame.divides or frame.steps > MAX_STEPS:
            message = f"{frame.resolution} does not divide {frame.interval} into at most {MAX_STEPS} steps"
            raise self.rows[0].cell(column).refusal(message)
        quantities: dict[int, Decimal] = {}
        for place, row in zip(self.places, self.rows, strict=True):
            cell, position = row.cell(column), self._position(place, frame)
            if position and cell.value is None:
                raise cell.refusal("it is blank: write 0 where nothing is scheduled")
            if position:
                quantities[position] = numbers.quantity(cell)
            elif cell.value is not None:
                raise cell.refusal(
                    f"no step starts in this row ({frame.interval} has {frame.steps} of {frame.resolution}): clear it"
                )
        positions = range(1, frame.steps + 1)
        if missing := next((position for position in positions if position not in quantities), None):
            start = time_label(from_tick(frame.edge(missing - 1)), self.zone, with_date=False)
            raise self.rows[-1].cell(column).refusal(f"no row gives position {missing} ({start}): add one")
        return replace(frame, positions=positions, quantities=tuple(quantities[position] for position in positions))

    def _position(self, place: int, frame: Period) -> int | None:
        position = frame.steps_until(place) + 1 if self.by_time else place
        starts_here = not self.by_time or frame.edge(position - 1) == place
        return position if starts_here and position <= frame.steps else None
