"""The one place that reads the time."""

from collections.abc import Callable
from datetime import UTC, date, datetime
from typing import TypeAlias

from esmp.errors import EsmpError, quoted

Clock: TypeAlias = Callable[[], datetime] | None
"""A function that gives the current time. None stands for the system's clock."""


def read_clock(clock: Clock) -> datetime:
    """The current time in UTC, from the given clock or else from the system's."""
    return checked_utc(clock(), "the clock") if clock else datetime.now(UTC)


def checked_utc(moment: datetime, name: str) -> datetime:
    """The moment in UTC. Refuses anything but a datetime with a time zone, in an error that calls it `name`."""
    if not isinstance(moment, datetime) or moment.utcoffset() is None:
        raise EsmpError(f"{name} gives {moment}, which is not an aware datetime: give it a time zone")
    try:
        return moment.astimezone(UTC)
    except OverflowError:  # In UTC it would lie before the first or after the last day that a datetime holds.
        return moment


def parse_day(day: date | str | None) -> date | None:
    """Returns the delivery day that a caller gave as a date, a datetime or text. None stays None."""
    if isinstance(day, datetime):
        return day.date()
    if day is None or isinstance(day, date):
        return day
    try:
        return date.fromisoformat(day)
    except (ValueError, TypeError):
        raise EsmpError(f"{quoted(day)} is not a day: write it as YYYY-MM-DD") from None
