"""The ways in which schedulers label a step's row, in one cell or in a from and a to column."""

import re
from collections.abc import Sequence
from datetime import date, datetime, time, timedelta
from typing import NamedTuple

from esmp.errors import quoted
from esmp.formats.spreadsheets.dates import ClockTime, clock_in
from esmp.formats.spreadsheets.grid import Cell, GridRow

_POSITION = re.compile(r"(?:pos(?:ition)?[\s._]*)?([0-9]{1,7})(?:[.,]0*)?", re.IGNORECASE)
_HOUR_NUMBER = re.compile(r"(?:(?:h|he|hr|hour|stunde)[\s._]*)?([0-9]{1,4})\s?([ab])?", re.IGNORECASE)
_HOUR = r"([01]?[0-9]|2[0-4])\s?([ab])?"
_HOUR_RANGE = re.compile(rf"{_HOUR}h?\s*[-\u2013]\s*{_HOUR}\s?(?:h|uhr)?", re.IGNORECASE)
_MIDNIGHT = re.compile(r"(?<![0-9:+-])24:00(?=$|:00|[^0-9:])")
_DAY = timedelta(days=1)


class HourNumber(NamedTuple):
    """`H1` is the hour from midnight."""

    number: int
    fold: int | None
    """0 for `3A`, and 1 for `3B`."""


class HourRange(NamedTuple):
    """`00-01`."""

    clock: ClockTime


class DayEnd(NamedTuple):
    """`24:00`, at which no step starts."""

    clock: ClockTime


class Span(NamedTuple):
    """A from and a to cell, as the value of one label."""

    clock: ClockTime
    text: str

    def __str__(self) -> str:
        return self.text


Step = int | ClockTime | HourNumber | HourRange | DayEnd


def step_in(cell: Cell) -> Step | None:
    """A plain number is a position."""
    if isinstance(cell.value, Span):
        return cell.value.clock
    if position := _POSITION.fullmatch(cell.short_text):
        return int(position[1])
    return clock_in(cell.value) or _day_end(cell) or _hour_range(cell.short_text) or _hour_number(cell.short_text)


def is_day_end(cell: Cell) -> bool:
    """A workbook keeps 24:00 as one whole day, which is also how it keeps the start of a second day."""
    if isinstance(cell.value, timedelta):
        return cell.value > _DAY / 2
    return isinstance(cell.value, datetime) or _day_end(cell) is not None


def _day_end(cell: Cell) -> DayEnd | None:
    text, found = _MIDNIGHT.subn("00:00", cell.short_text)
    clock = clock_in(text) if found else None
    if clock is None or clock.until is not None:
        return None
    return DayEnd(clock._replace(days=tuple(day + _DAY for day in clock.days if day < date.max)))


def _fold(letter: str | None) -> int | None:
    return "AB".index(letter.upper()) if letter else None


def _hour_number(text: str) -> HourNumber | None:
    match = _HOUR_NUMBER.fullmatch(text)
    return HourNumber(int(match[1]), _fold(match[2])) if match else None


def _hour_range(text: str) -> HourRange | None:
    match = _HOUR_RANGE.fullmatch(text)
    if not match or match[1] == "24":
        return None
    start, end = int(match[1]), int(match[3])
    # In `02-03B` the letter marks the whole hour. In `02-02B` it marks only the end.
    letter = match[2] or (match[4] if start != end else None)
    return HourRange(ClockTime(time(start), fold=_fold(letter), until=time(end % 24)))


def _span(start: Cell, end: Cell) -> Span | None:
    text = f"{start.short_text}-{end.short_text}"
    if hours := _hour_range(text):
        return Span(hours.clock, text)
    first, last = clock_in(start.value), step_in(end)
    last = last.clock if isinstance(last, DayEnd) else last
    if first is None or first.until is not None or not isinstance(last, ClockTime) or last.until is not None:
        return None
    until = last.at
    if until.minute % 5 == 4:  # The last minute of the step, as in 23:59.
        until = time((until.hour + (until.minute == 59)) % 24, (until.minute + 1) % 60)
    return Span(first._replace(until=until), text)


def are_from_and_to(rows: Sequence[GridRow], column: int, *, is_headed: bool = False) -> bool:
    """Without heads that say so, this column and the next must run on from row to row as starts and ends do."""
    if is_headed:
        return any(_span(row.cell(column), row.cell(column + 1)) for row in rows[:1])
    spans = []
    for row in rows:
        if (span := _span(row.cell(column), row.cell(column + 1))) is None:
            return False
        spans.append(span.clock)
    # Beside a time with a zone stands the same time in another, more often than its end.
    return len(spans) > 1 and spans[0].until == spans[1].at and not spans[0].zone


def with_spans(rows: Sequence[GridRow], column: int, label_column: int) -> list[GridRow]:
    """The rows, with one label in place of their from in `column` and their to in the next."""
    joined = []
    for row in rows:
        start, end = row.cell(column), row.cell(column + 1)
        if (span := _span(start.usable(), end.usable())) is None:
            raise end.refusal(f"from {quoted(start.short_text)} to {quoted(end.short_text)} is no step: give two times")
        others = {place: value for place, value in row.values.items() if place > column + 1}
        joined.append(GridRow(row.number, {label_column: span, **others}))
    return joined
