"""`esmp.build`."""

import os
from collections.abc import Callable, Iterable, Mapping
from datetime import date
from numbers import Integral
from typing import Any, Literal, Protocol

from esmp.errors import EsmpError, quoted
from esmp.formats.loading import Input
from esmp.formats.sources import Payload, Source, load, named
from esmp.profiles import ProfileSource, load_profile
from esmp.support.clock import Clock, read_clock
from esmp.support.collector import collector_paused
from esmp.support.limits import MAX_DIGITS
from esmp.trader.building import Builder, read_previous
from esmp.trader.deals.table import table_in_grid, table_of
from esmp.trader.deals.times import days_of
from esmp.trader.deals.values import identifier
from esmp.trader.draft import Draft
from esmp.trader.sheets.files import read_grid

_HIGHEST_VERSION = 999


class Frame(Protocol):
    """A data frame of pandas, polars or any other library that narwhals knows."""

    @property
    def columns(self) -> Any: ...


def build(
    table: Source | Frame | Iterable[Mapping[str, Any]],
    to: str | None = None,
    *,
    profile: ProfileSource = None,
    previous: Input | Iterable[Input] | None = None,
    sheet: str | None = None,
    decimal_mark: Literal[".", ","] | None = None,
    encoding: str | None = None,
    clock: Clock = None,
    sender: str | None = None,
    receiver: str | None = None,
    day: date | str | None = None,
    area: str | None = None,
    version: int | None = None,
    round: int | None = None,
) -> Draft:
    """A schedule from deals or from a schedule's sheet, checked with the rules. Send it only if `accepted`.

    Deals are a data frame, mappings, a CSV file or a workbook. `area` is the one that the schedule is for,
    and `round` the number of decimals that each deal is rounded to.

    `to` is the dialect: by default that of `previous`, or else CIM. With `previous` it is the next version: of
    that schedule, or of the one in those folders of schedules and replies. `sheet`, `decimal_mark` and
    `encoding` settle what a file leaves open.
    """
    settings = load_profile(profile)
    arguments = {
        "sender": _read("sender", sender, identifier),
        "receiver": _read("receiver", receiver, identifier),
        "domain": _read("area", area, identifier),
        "day": _read("day", day, _day),
    }
    builder = Builder(
        profile=settings,
        previous=read_previous(previous, settings),
        now=read_clock(clock).replace(microsecond=0),
        to=to,
        arguments={name: value for name, value in arguments.items() if value},
        version=_whole_number("version", version, 1, _HIGHEST_VERSION),
        places=_whole_number("round", round, 0, MAX_DIGITS),
        decimal_mark=decimal_mark,
    )
    with collector_paused():
        return _built(builder, table, sheet, encoding)


def _built(builder: Builder, table: Any, sheet: str | None, encoding: str | None) -> Draft:
    is_file = isinstance(table, str | os.PathLike | bytes | bytearray | memoryview | Payload)
    if not is_file and (hasattr(type(table), "columns") or not hasattr(table, "read")):
        return builder.from_deals(table_of(table))
    payload = load(table)
    with named(payload.name):
        grid = read_grid(payload.data, sheet, encoding)
        deals = table_in_grid(grid)
        return builder.from_deals(deals) if deals else builder.from_sheet(grid)


def _read(name: str, value: object, read: Callable[[object], object]) -> object:
    try:
        return None if value is None else read(value)
    except ValueError as error:
        raise EsmpError(f"{name}: {error}") from None


def _day(value: object) -> date:
    days = days_of(value)
    if len(days) > 1:
        raise ValueError(f"{quoted(value)} may be {days[0]} or {days[1]}: write it as YYYY-MM-DD")
    return days[0]


def _whole_number(name: str, value: object, lowest: int, highest: int) -> int | None:
    if value is None:
        return None
    if isinstance(value, bool) or not isinstance(value, Integral) or not lowest <= int(value) <= highest:
        raise EsmpError(f"{name} is {quoted(value)}: give a whole number from {lowest} to {highest}")
    return int(value)
