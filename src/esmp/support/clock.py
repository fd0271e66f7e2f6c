"""The one place that reads the time."""

from collections.abc import Callable
from datetime import UTC, datetime
from typing import TypeAlias

from esmp.errors import EsmpError

Clock: TypeAlias = Callable[[], datetime] | None


def read_clock(clock: Clock) -> datetime:
    return aware(clock(), "the clock") if clock else datetime.now(UTC)


def aware(moment: datetime, name: str) -> datetime:
    if not isinstance(moment, datetime) or moment.utcoffset() is None:
        raise EsmpError(f"{name} gives {moment}, which is not an aware datetime: give it a time zone")
    try:
        return moment.astimezone(UTC)
    except OverflowError:  # In UTC it would lie before the first or after the last day that a datetime holds.
        return moment
