"""Finds the moment that each step row stands for. Rows run forwards, which tells a repeated hour's halves apart."""

import re
from collections.abc import Iterator, Sequence
from datetime import UTC, date, datetime, time, timedelta, timezone, tzinfo
from itertools import pairwise
from typing import NamedTuple

from esmp.errors import DocumentError, quoted
from esmp.formats.spreadsheets.dates import ClockTime, time_label
from esmp.formats.spreadsheets.grid import Cell, GridRow
from esmp.formats.spreadsheets.limits import MAX_IDLE_ROWS
from esmp.model.time import HOUR, SECOND, Interval, day_of, from_tick, local, on_day, to_tick
from esmp.trader.sheets.step_labels import DayEnd, HourNumber, HourRange, Step, are_from_and_to, is_day_end, with_spans


class Labelled(NamedTuple):
    row: GridRow
    label: Cell
    step: Step

    @property
    def is_blank(self) -> bool:
        return max(self.row.values) <= self.label.column


class Timeline:
    """`rows` has each row by the tick at which its step starts, or ends if `marks_ends`."""

    def __init__(self, labelled: Sequence[Labelled], interval: Interval, zone: tzinfo) -> None:
        self._interval, self._zone = interval, zone
        self._idle_rows = 0
        self.marks_ends = False
        try:
            self.rows = self._by_starts(labelled)
        except DocumentError:
            # Only what cannot be starts is tried as ends, so that no sheet has two readings.
            rows, column = [one.row for one in labelled], labelled[0].label.column
            if are_from_and_to(rows, column - 1):
                spans = (row.cell(column) for row in with_spans(rows, column - 1, column))
                self.rows = self._by_starts([Labelled(r, s, s.value.clock) for r, s in zip(rows, spans, strict=True)])
            elif self._are_ends(labelled):
                self.marks_ends = True
                self.rows = self._by_ends(labelled)
            else:
                raise

    def _by_starts(self, labelled: Sequence[Labelled]) -> dict[int, GridRow]:
        latest, end = to_tick(self._interval.start) - 1, to_tick(self._interval.end)
        placed: dict[int, tuple[Labelled, ClockTime]] = {}
        for one, clock in zip(labelled, self._start_clocks(labelled), strict=True):
            if clock and (ticks := [tick for tick in self._readings(clock, latest) if latest < tick < end]):
                latest = min(ticks)
                placed[latest] = one, clock
            else:
                self._leave_out(one, "its start, or else with its end up to 24:00")
        for (one, clock), span in zip(placed.values(), pairwise([*placed, end]), strict=True):
            self._check_end(one.label, clock, *span)
        return {tick: one.row for tick, (one, _) in placed.items()}

    def _start_clocks(self, labelled: Sequence[Labelled]) -> Iterator[ClockTime | None]:
        counts = self._counts_hours([one.step for one in labelled if not one.is_blank])
        for step in (one.step for one in labelled):
            if isinstance(step, HourNumber):
                yield self._counted_hour(step) if counts else _clock_hour(step)
            elif isinstance(step, HourRange):
                yield step.clock
            else:
                yield step if isinstance(step, ClockTime) else None

    def _counts_hours(self, steps: Sequence[Step]) -> bool:
        """On the day of a clock change, hour numbers run on to 23 or 25, or else they follow the clock."""
        hours = [step for step in steps if isinstance(step, HourNumber)]
        numbers = [hour.number for hour in hours]
        if not hours or any(hour.fold is not None for hour in hours) or numbers != sorted(set(numbers)):
            return False
        day = day_of(self._interval, self._zone)
        skipped = {hour + 1 for hour in range(24) if not _exists(datetime.combine(day, time(hour), self._zone))}
        return skipped <= set(numbers)

    def _counted_hour(self, hour: HourNumber) -> ClockTime | None:
        midnight = to_tick(on_day(day_of(self._interval, self._zone), self._zone))
        start, end = (from_tick(midnight + number * HOUR) for number in (hour.number - 1, hour.number))
        return ClockTime(start.time(), (start.date(),), "UTC", until=end.time()) if hour.number else None

    def _check_end(self, label: Cell, clock: ClockTime, start: int, end: int) -> None:
        """A row labelled with a range must end where the next one starts."""
        if clock.until is None:
            return
        # Across a clock change, people write either the old time or the new.
        length = (from_tick(end) - from_tick(start)) % timedelta(days=1)
        unchanged = (datetime.combine(date(2000, 1, 1), clock.at) + length).time()
        if clock.until not in (unchanged, local(from_tick(end), self._zone).time()):
            until = time_label(from_tick(end), self._zone, with_date=False)
            advice = "add zeros"
            if self._interval.end - self._interval.start == timedelta(hours=25):
                advice = "this day has 25 hours, so check that the repeated hour has two rows; then add zeros"
            raise label.refusal(f"no row covers the time from this one's end until {until}: {advice}")

    def _are_ends(self, labelled: Sequence[Labelled]) -> bool:
        """The last row says 24:00, or names the next day's midnight. A bare 00:00 might be a start out of order."""
        last = labelled[-1]
        first, clock = _end_clock(labelled[0].step), _end_clock(last.step)
        if first is None or clock is None or clock.at != time() or not (clock.days or is_day_end(last.label)):
            return False
        start, end = map(to_tick, self._interval)
        return start not in self._readings(first, start) and end in self._readings(clock, end)

    def _by_ends(self, labelled: Sequence[Labelled]) -> dict[int, GridRow]:
        latest, end = map(to_tick, self._interval)
        rows = {}
        for one in labelled:
            clock = _end_clock(one.step)
            if clock and (ticks := [tick for tick in self._end_readings(clock, latest) if latest < tick <= end]):
                latest = min(ticks)
                rows[latest] = one.row
            else:
                self._leave_out(one, "its end, as the last one is")
        return rows

    def _leave_out(self, one: Labelled, advice: str) -> None:
        """A form for all days has a blank row for the hour that this day lacks."""
        self._idle_rows += 1
        if one.is_blank and self._idle_rows <= MAX_IDLE_ROWS:
            return
        if isinstance(one.step, HourNumber):
            advice = "its hour, from 1"
        raise one.label.refusal(
            f"{quoted(one.label.value)} is no time in {self._zone} after the row above and within {self._interval}:"
            f" label each row with {advice}, in order, and leave out what a clock change skips"
        )

    def _end_readings(self, clock: ClockTime, latest: int) -> Iterator[int]:
        """A step that ends as the clocks change may do so in the old time too."""
        yield from self._readings(clock, latest)
        just_before = datetime.combine(date(2000, 1, 2), clock.at) - timedelta(seconds=1)
        if just_before.day == 2:
            yield from (tick + SECOND for tick in self._readings(clock._replace(at=just_before.time()), latest))

    def _readings(self, clock: ClockTime, latest: int) -> Iterator[int]:
        zone = self._zone_of(clock)
        for day in clock.days or {local(from_tick(latest + hours * HOUR), zone).date() for hours in (0, 12, 24)}:
            for fold in (0, 1) if clock.fold is None else (clock.fold,):
                moment = datetime.combine(day, clock.at, zone).replace(fold=fold)
                if _exists(moment) and (zone is not self._zone or clock.zone in ("", moment.tzname())):
                    yield to_tick(moment)

    def _zone_of(self, clock: ClockTime) -> tzinfo:
        offset = re.search(r"([+-])([0-9]{1,2}?):?([0-9]{2})?$", clock.zone)
        if offset and int(offset[2]) < 23:
            return timezone(int(offset[1] + "1") * timedelta(hours=int(offset[2]), minutes=int(offset[3] or 0) % 60))
        return UTC if clock.zone in ("Z", "UTC", "GMT") else self._zone


def _exists(moment: datetime) -> bool:
    return local(from_tick(to_tick(moment)), moment.tzinfo or UTC).time() == moment.time()


def _clock_hour(hour: HourNumber) -> ClockTime | None:
    if not 1 <= hour.number <= 24:
        return None
    return ClockTime(time(hour.number - 1), fold=hour.fold, until=time(hour.number % 24))


def _end_clock(step: Step) -> ClockTime | None:
    if isinstance(step, DayEnd):
        return step.clock
    return step if isinstance(step, ClockTime) and step.until is None else None
