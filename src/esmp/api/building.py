"""`esmp.build`, which checks its arguments and hands the deals or the sheet to the trader's builder."""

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
from esmp.trader.building import DraftBuilder, read_previous
from esmp.trader.deals.table import is_data_frame, table_in_grid, table_of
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
    """Builds a schedule from deals or from a schedule's sheet, and checks it. Send the draft only if it is `accepted`.

    Args:
        table: Deals as a data frame, as mappings, or in a CSV file or a workbook; or a schedule's sheet in such a
            file. A file is a path, bytes, or a file opened with 'rb'.
        to: The dialect to write. By default it is that of the previous schedule, or else CIM.
        profile: The market's terms, in any form that `load_profile` takes.
        previous: The schedule of which the draft is the next version, or the folders that hold the schedules sent
            and their replies.
        sheet: The name of the workbook's sheet. By default it is the one that holds a schedule, or else deals.
        decimal_mark: "." or ",", for quantities that leave it open.
        encoding: The encoding of a CSV file that has no byte-order mark. By default it is UTF-8.
        clock: A function that gives the current time, which becomes the time of creation.
        sender: The code of the party that sends the schedule.
        receiver: The code of the operator. It may be left out if the profile names only one.
        day: The delivery day. By default it is the sheet's, or the one on which most deals start.
        area: The code of the area that the schedule is for.
        version: The version, from 1 to 999. By default it is the next one.
        round: The number of decimals that each deal, or each quantity in a sheet, is rounded to.

    Returns:
        The draft, with the schedule's XML and what the rules found in it.

    Raises:
        DocumentError: If the table cannot be read. It names the rows or the cells at fault.
    """
    market_profile = load_profile(profile)
    arguments = {
        "sender": _read_argument("sender", sender, identifier),
        "receiver": _read_argument("receiver", receiver, identifier),
        "domain": _read_argument("area", area, identifier),
        "day": _read_argument("day", day, _read_day),
    }
    builder = DraftBuilder(
        profile=market_profile,
        previous=read_previous(previous, market_profile),
        now=read_clock(clock).replace(microsecond=0),
        to=to,
        arguments={name: value for name, value in arguments.items() if value},
        version=_read_whole_number("version", version, 1, _HIGHEST_VERSION),
        places=_read_whole_number("round", round, 0, MAX_DIGITS),
        decimal_mark=decimal_mark,
    )
    with collector_paused():
        return _build_draft(builder, table, sheet, encoding)


def _build_draft(builder: DraftBuilder, table: Any, sheet: str | None, encoding: str | None) -> Draft:
    """Builds from deals in a data frame or in mappings, or from a file, which may hold deals or a schedule's sheet."""
    if not _is_file(table):
        return builder.from_deals(table_of(table))
    payload = load(table)
    with named(payload.name):
        grid = read_grid(payload.data, sheet, encoding)
        deals = table_in_grid(grid)
        return builder.from_deals(deals) if deals else builder.from_sheet(grid)


def _is_file(table: object) -> bool:
    """Whether the table is given as a path, as bytes or as an open file."""
    if isinstance(table, str | os.PathLike | bytes | bytearray | memoryview | Payload):
        return True
    # A data frame has an attribute for each of its columns, and one of those may be named `read`.
    return not is_data_frame(table) and hasattr(table, "read")


def _read_argument(name: str, value: object, read: Callable[[object], object]) -> object:
    """Applies `read` to an argument unless it is None. A ValueError becomes an EsmpError that names the argument."""
    try:
        return None if value is None else read(value)
    except ValueError as error:
        raise EsmpError(f"{name}: {error}") from None


def _read_day(value: object) -> date:
    """The one day that a date or its text means. Raises ValueError if it means none, or could mean several."""
    days = days_of(value)
    if len(days) > 1:
        raise ValueError(f"{quoted(value)} may be {days[0]} or {days[1]}: write it as YYYY-MM-DD")
    return days[0]


def _read_whole_number(name: str, value: object, lowest: int, highest: int) -> int | None:
    """Returns an optional argument as an int. Refuses any but a whole number from `lowest` to `highest`."""
    if value is None:
        return None
    if isinstance(value, Integral) and not isinstance(value, bool):
        number = int(value)
        if lowest <= number <= highest:
            return number
    raise EsmpError(f"{name} is {quoted(value)}: give a whole number from {lowest} to {highest}")
