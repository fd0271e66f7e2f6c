"""Reads the label of a step's row, which schedulers write in many ways: in one cell, or in a from and a to column."""

import re
from collections.abc import Sequence
from datetime import time
from typing import Any, NamedTuple, TypeAlias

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
    minutes: tuple[int, int] = (0, 60)
    """The minutes into the hour at which the step starts, and at which it ends."""


class HourRange(ClockTime):
    """A label from one whole hour to another, such as `00-01`."""


StepLabel: TypeAlias = int | ClockTime | HourNumber
"""What a row's label says of its step. An int is a position."""


class StepRow(NamedTuple):
    """The row of a step."""

    row: GridRow
    label: Cell
    step: StepLabel
    """What the label says."""
    values: dict[int, Any]
    """The values to the right of the label, by column."""


def step_in(cell: Cell) -> StepLabel | None:
    """What the cell says as a step's label, or None if it is no such label. A plain number is a position."""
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
        end = 15 * int(match["quarter"])
        return HourNumber(int(match["number"]), fold_of(match["letter"]), (end - 15, end))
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


def from_and_to(row: GridRow, from_column: int) -> ClockTime | None:
    """Reads the row's cell in `from_column` as a start, and the next as an end. None unless both are times or hours."""
    from_cell = row.cell(from_column)
    to_cell = row.cell(from_column + 1)
    if hour_range := _parse_hour_range(f"{from_cell.short_text}-{to_cell.short_text}"):
        return hour_range
    start = clock_in(from_cell.value)
    end = end_clock_of(step_in(to_cell))
    if end is None or start is None or start.until is not None or start.ends_day:
        return None
    return start._replace(until=exclusive_end(start.at, end.at))


def exclusive_end(start: time, end: time) -> time:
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


def runs_from_and_to(rows: Sequence[StepRow], from_column: int) -> bool:
    """Whether this column and the next hold starts and ends, judged without any column names that say so.

    There must be at least two rows, and each must have both times. The second must start where the first ends, and the
    first start must name no time zone.
    """
    if len(rows) < 2:
        return False
    first, second = (from_and_to(row.row, from_column) for row in rows[:2])
    # If a time names a zone, the next column more likely gives the same time in another zone than the step's end.
    if first is None or second is None or first.zone:
        return False
    return first.until == second.at and all(from_and_to(row.row, from_column) for row in rows)


def join_from_and_to(rows: Sequence[StepRow], from_column: int) -> list[StepRow]:
    """The rows, each with one label for its from cell and its to cell. Refuses a row that lacks either time."""
    joined_rows = []
    for row, label, _, values in rows:
        from_text = row.cell(from_column).usable().short_text
        to_cell = row.cell(from_column + 1).usable()
        clock = from_and_to(row, from_column)
        if clock is None:
            times = f"from {quoted(from_text)} to {quoted(to_cell.short_text)}"
            raise to_cell.refusal(f"{times} is no step: give two times")
        joined_label = label._replace(value=f"{from_text}-{to_cell.short_text}")
        quantities = {column: value for column, value in values.items() if column != to_cell.column}
        joined_rows.append(StepRow(row, joined_label, clock, quantities))
    return joined_rows
