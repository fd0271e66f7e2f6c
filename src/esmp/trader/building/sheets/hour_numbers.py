"""Turns hour numbers, such as `H1` to `H24` or `H1Q1` to `H24Q4`, into times.

On the day of a clock change, people number in one of two ways. They count the hours that pass, up to 23 or 25. Or they
follow the clock: they leave out hour 3 in spring, and write it twice in autumn, perhaps as `3A` and `3B`.
"""

from collections.abc import Sequence
from datetime import date, datetime, time, timedelta, tzinfo

from esmp.formats.spreadsheets.dates import ClockTime
from esmp.formats.spreadsheets.local_times import is_skipped
from esmp.model.time import HOUR, MINUTE, Interval, from_tick, local, on_day, to_tick
from esmp.trader.building.sheets.step_labels import HourNumber, StepLabel, StepRow


def with_hours_as_times(rows: list[StepRow], interval: Interval, zone: tzinfo) -> list[StepRow]:
    """The rows, with the times that their hour numbers stand for. A number that is no hour stays as it is.

    Plain numbers are positions, with two exceptions. They count hours if any other label is an hour number, such as
    `3A`. They also do on a day of 23 hours if there are 23 filled rows and the highest number is 24, because the hour
    that the clock skips was then left out.
    """
    numbers = [row.step for row in rows if isinstance(row.step, int) and row.values]
    skips_an_hour = interval.end - interval.start == timedelta(hours=23) and len(numbers) == 23 and max(numbers) == 24
    if not skips_an_hour and not any(isinstance(row.step, HourNumber) for row in rows):
        return rows
    rows = [row._replace(step=HourNumber(row.step, None)) if isinstance(row.step, int) else row for row in rows]
    day = local(interval.start, zone).date()
    midnight = to_tick(on_day(day, zone)) if _counts_elapsed_hours(rows, day, zone) else None
    return [row._replace(step=_time_of(row.step, midnight)) for row in rows]


def _counts_elapsed_hours(rows: Sequence[StepRow], day: date, zone: tzinfo) -> bool:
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


def _time_of(step: StepLabel, midnight: int | None) -> StepLabel:
    """The start and end of an hour or its quarter: counted from the tick `midnight`, or else by the clock."""
    if not isinstance(step, HourNumber) or step.number == 0:
        return step
    hour_start = (midnight or 0) + (step.number - 1) * HOUR
    start, end = (from_tick(hour_start + minute * MINUTE) for minute in step.minutes)
    if midnight is not None:
        return ClockTime(start.time(), days=(start.date(),), zone="UTC", until=end.time())
    return ClockTime(start.time(), fold=step.fold, until=end.time()) if step.number <= 24 else step
