"""Reads the label of a step's row, which schedulers write in many ways: in one cell, or in a from and a to column."""

import re
from collections.abc import Sequence
from datetime import time
from typing import NamedTuple, TypeAlias

from esmp.errors import quoted
from esmp.formats.spreadsheets.dates import ClockTime, clock_in, fold_of
from esmp.formats.spreadsheets.grid import Cell, GridRow

_POSITION = re.compile(r"(?:pos(?:ition)?[\s._]*)?(?P<number>[0-9]{1,7})(?:[.,]0*)?", re.IGNORECASE)
_HOUR_NUMBER = re.compile(
    r"(?:(?:h|he|hr|hour|stunde)[\s._]*)?(?P<number>[0-9]{1,4})\s?(?P<letter>[ab])?", re.IGNORECASE
)
_HOUR_AND_QUARTER = re.compile(r"h(?P<number>[0-9]{1,2})(?P<letter>[ab])?q(?P<quarter>[1-4])", re.IGNORECASE)
_DATE_AND_HOUR = re.compile(r"[0-9]{4}-[0-9]{2}-[0-9]{2}T([01][0-9]|2[0-3])", re.IGNORECASE)
_HOUR_RANGE = re.compile(
    r"""(?P<start>[01]?[0-9]|2[0-3]) \s? (?P<start_letter>[ab])? h?
    \s* [-\u2013] \s*
    (?P<end>[01]?[0-9]|2[0-4]) \s? (?P<end_letter>[ab])? \s? (?:h|uhr)?
    """,
    re.VERBOSE | re.IGNORECASE,
)


class HourNumber(NamedTuple):
    """A label that numbers the hours of the day. `H1` is the hour from midnight, and `H1Q1` its first quarter."""

    number: int
    fold: int | None
    """0 for `3A`, and 1 for `3B`: the first and the second time of the repeated hour."""
    quarter: int | None = None
    """From 1 to 4, or None if the label stands for the whole hour."""

    @property
    def minutes(self) -> tuple[int, int]:
        """The minutes into the hour at which the step starts, and at which it ends."""
        if self.quarter is None:
            return 0, 60
        return 15 * (self.quarter - 1), 15 * self.quarter


class HourRange(ClockTime):
    """A label from one whole hour to another, such as `00-01`."""


class FromAndTo(NamedTuple):
    """The value of a label that was joined from a row's from cell and its to cell."""

    clock: ClockTime
    text: str

    def __str__(self) -> str:
        return self.text


StepLabel: TypeAlias = int | ClockTime | HourNumber
"""What a row's label says of its step. An int is a position."""


def step_in(cell: Cell) -> StepLabel | None:
    """What the cell says as a step's label, or None if it is no such label. A plain number is a position."""
    if isinstance(cell.value, FromAndTo):
        return cell.value.clock
    text = cell.short_text
    if position := _POSITION.fullmatch(text):
        return int(position["number"])
    if _DATE_AND_HOUR.fullmatch(text):
        return clock_in(f"{text}:00")
    return clock_in(cell.value) or _parse_hour_range(text) or _parse_hour_number(text)


def end_clock_of(step: StepLabel | None) -> ClockTime | None:
    """The time that a label gives if it is read as the end of its step. None unless it is one time, or 24:00."""
    if isinstance(step, ClockTime) and step.until is None:
        return step
    return None


def _parse_hour_number(text: str) -> HourNumber | None:
    """Reads a label such as `H1`, `Hour 1`, `3B` or `H1Q1`. None for any other text."""
    if match := _HOUR_AND_QUARTER.fullmatch(text):
        return HourNumber(int(match["number"]), fold_of(match["letter"]), int(match["quarter"]))
    match = _HOUR_NUMBER.fullmatch(text)
    return HourNumber(int(match["number"]), fold_of(match["letter"])) if match else None


def _parse_hour_range(text: str) -> HourRange | None:
    """Reads a label such as `00-01` or `8-9 Uhr`. None for any other text."""
    match = _HOUR_RANGE.fullmatch(text)
    if not match:
        return None
    start_hour = int(match["start"])
    end_hour = int(match["end"])
    letter = match["start_letter"]
    # In `02-03B` the letter marks the whole hour. In `02-02B` it marks only the end.
    if not letter and start_hour != end_hour:
        letter = match["end_letter"]
    return HourRange(time(start_hour), fold=fold_of(letter), until=time(end_hour % 24))


def _read_from_and_to(row: GridRow, from_column: int) -> FromAndTo | None:
    """Reads the row's cell in `from_column` as a start, and the next as an end. None unless both are times or hours."""
    from_cell = row.cell(from_column)
    to_cell = row.cell(from_column + 1)
    text = f"{from_cell.short_text}-{to_cell.short_text}"
    if hour_range := _parse_hour_range(text):
        return FromAndTo(hour_range, text)
    start = clock_in(from_cell.value)
    if start is None or start.until is not None or start.ends_day:
        return None
    end = end_clock_of(step_in(to_cell))
    if end is None:
        return None
    return FromAndTo(start._replace(until=_exclusive_end(start.at, end.at)), text)


def _exclusive_end(start: time, end: time) -> time:
    """The time at which a step ends. A step's last minute, such as 00:14 or 23:59, gives the minute after it.

    Any time that is one minute before a multiple of five minutes counts as a last minute, unless it is just one
    minute after the start.
    """
    is_one_minute_step = (end.hour, end.minute - 1) == (start.hour, start.minute)
    is_last_minute = end.minute % 5 == 4 and not is_one_minute_step
    if not is_last_minute:
        return end
    hour, minute = divmod(end.hour * 60 + end.minute + 1, 60)
    return time(hour % 24, minute)


def has_from_and_to(row: GridRow, from_column: int) -> bool:
    """Whether the row has a start in `from_column`, and an end in the next."""
    return _read_from_and_to(row, from_column) is not None


def runs_from_and_to(rows: Sequence[GridRow], from_column: int) -> bool:
    """Whether this column and the next hold starts and ends, judged without any heads that say so.

    There must be at least two rows, and each must have both times. The second must start where the first ends, and the
    first start must name no time zone.
    """
    clocks = []
    for row in rows:
        label = _read_from_and_to(row, from_column)
        if label is None:
            return False
        clocks.append(label.clock)
    if len(clocks) < 2:
        return False
    first, second = clocks[:2]
    # If a time names a zone, the next column more likely gives the same time in another zone than the step's end.
    return first.until == second.at and not first.zone


def join_from_and_to(rows: Sequence[GridRow], from_column: int, label_column: int) -> list[GridRow]:
    """Copies the rows, with one label in `label_column` in place of their from and to cells.

    Refuses a row that lacks either time.
    """
    to_column = from_column + 1
    joined_rows = []
    for row in rows:
        from_cell = row.cell(from_column).usable()
        to_cell = row.cell(to_column).usable()
        label = _read_from_and_to(row, from_column)
        if label is None:
            times = f"from {quoted(from_cell.short_text)} to {quoted(to_cell.short_text)}"
            raise to_cell.refusal(f"{times} is no step: give two times")
        quantities = {column: value for column, value in row.values.items() if column > to_column}
        joined_rows.append(GridRow(row.number, {label_column: label, **quantities}))
    return joined_rows


class LabelledRow(NamedTuple):
    """A step's row, with its label's cell and what that says."""

    row: GridRow
    label_cell: Cell
    step: StepLabel

    @property
    def is_blank(self) -> bool:
        """Whether the row has nothing to the right of its label."""
        return max(self.row.values) <= self.label_cell.column


def with_labels(rows: Sequence[GridRow], label_column: int) -> list[LabelledRow]:
    """Reads each row's label. Rows that have no step's label are left out."""
    labelled_rows = []
    for row in rows:
        label_cell = row.cell(label_column)
        step = step_in(label_cell)
        if step is not None:
            labelled_rows.append(LabelledRow(row, label_cell, step))
    return labelled_rows
