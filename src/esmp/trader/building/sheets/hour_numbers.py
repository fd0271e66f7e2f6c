"""Turns hour numbers, such as `H1` to `H24` or `H1Q1` to `H24Q4`, into times.

On the day of a clock change, people number in one of two ways. They count the hours that pass, up to 23 or 25. Or they
follow the clock: they leave out hour 3 in spring, and write it twice in autumn, perhaps as `3A` and `3B`.
"""

from collections.abc import Sequence
from datetime import date, datetime, time, timedelta, tzinfo

from esmp.formats.spreadsheets.dates import ClockTime
from esmp.formats.spreadsheets.local_times import is_skipped
from esmp.model.time import HOUR, MINUTE, Interval, from_tick, on_day, to_tick
from esmp.trader.building.sheets.step_labels import HourNumber, StepRow


def with_positions_as_hours(rows: list[StepRow], interval: Interval) -> list[StepRow]:
    """The rows, with plain numbers as labels read as hour numbers if `_are_numbers_hours`. Otherwise unchanged."""
    if not _are_numbers_hours(rows, interval):
        return rows
    return [row._replace(step=HourNumber(row.step, None)) if isinstance(row.step, int) else row for row in rows]


def _are_numbers_hours(rows: Sequence[StepRow], interval: Interval) -> bool:
    """Whether the rows' plain numbers count hours, and are not positions.

    They do if any other label is an hour number, such as `3A`. They also do on a day of 23 hours if there are 23
    filled rows and the highest number is 24, because the hour that the clock skips was then left out.
    """
    if any(isinstance(row.step, HourNumber) for row in rows):
        return True
    if interval.end - interval.start != timedelta(hours=23):
        return False
    numbers = [row.step for row in rows if isinstance(row.step, int) and row.values]
    return len(numbers) == 23 and max(numbers) == 24


def counts_elapsed_hours(rows: Sequence[StepRow], day: date, zone: tzinfo) -> bool:
    """Whether the hour numbers of the filled rows count the hours that pass, and do not follow the clock.

    They do if they rise without a repeat or a letter, and do not leave out the hour that the clock skips.
    """
    hours = [row.step for row in rows if isinstance(row.step, HourNumber) and row.values]
    if not hours or any(hour.fold is not None for hour in hours):
        return False
    steps = [(hour.number, hour.minutes) for hour in hours]
    if steps != sorted(set(steps)):
        return False
    skipped_numbers = {hour + 1 for hour in range(24) if is_skipped(datetime.combine(day, time(hour)), zone)}
    return skipped_numbers.issubset(hour.number for hour in hours)


def elapsed_hour(hour: HourNumber, day: date, zone: tzinfo) -> ClockTime | None:
    """The start and end, in UTC, of an hour or quarter that is counted from local midnight. None for hour 0."""
    if hour.number == 0:
        return None
    hour_start = to_tick(on_day(day, zone)) + (hour.number - 1) * HOUR
    start, end = (from_tick(hour_start + minute * MINUTE) for minute in hour.minutes)
    return ClockTime(start.time(), days=(start.date(),), zone="UTC", until=end.time())


def clock_hour(hour: HourNumber) -> ClockTime | None:
    """The local start and end of an hour or quarter by the clock: 3 is 02:00 to 03:00. None unless it is 1 to 24."""
    if not 1 <= hour.number <= 24:
        return None
    start_minute, end_minute = hour.minutes
    end = time(hour.number % 24) if end_minute == 60 else time(hour.number - 1, end_minute)
    return ClockTime(time(hour.number - 1, start_minute), fold=hour.fold, until=end)
