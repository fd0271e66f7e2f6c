"""`esmp.build` and `esmp.build_all`, which check their arguments and hand a table to the trader's builder."""

import os
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from datetime import date
from numbers import Integral
from typing import Any, Literal, Protocol, TypeGuard

from esmp.errors import EsmpError, quoted
from esmp.formats.frames import is_data_frame
from esmp.formats.loading import Input
from esmp.formats.sources import Payload, Source, load, named
from esmp.formats.spreadsheets.dates import days_in
from esmp.profiles import ProfileSource, load_profile
from esmp.support.clock import Clock, read_clock
from esmp.support.collector import collector_paused
from esmp.support.limits import MAX_DIGITS
from esmp.trader.building.builder import DraftBuilder
from esmp.trader.building.deals.column_mapping import ColumnMapping
from esmp.trader.building.deals.file_table import holds_deals, table_in_grid
from esmp.trader.building.deals.table import DealTable, table_of
from esmp.trader.building.deals.values import identifier
from esmp.trader.building.draft import Draft
from esmp.trader.building.sheets.files import read_grid
from esmp.trader.history.previous import Previous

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
    columns: Mapping[str, str | None] | None = None,
    hold_late: bool = False,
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
        area: The code of the area that the schedule is for. A deal's `delivery_area` takes its place.
        version: The version, from 1 to 999. By default it is the next one.
        round: The number of decimals that each deal, or each quantity in a sheet, is rounded to.
        columns: For each of your own column names, the column of deals that it means, as in `{"MW": "bought"}`, or
            None to leave it unread. One warning names all other columns that are not read.
        hold_late: Whether steps behind a closed gate, or in final time, keep what is in force, so that all other
            changes can go out. A finding says what was held back.

    Returns:
        The draft, with the schedule's XML and what the rules found in it.

    Raises:
        DocumentError: If the table cannot be read. It names the rows or the cells at fault.
    """
    market_profile = load_profile(profile)
    mapping = ColumnMapping(columns)
    builder = DraftBuilder(
        profile=market_profile,
        arguments=_header_arguments(sender, receiver, area, day),
        previous=Previous(previous, market_profile, may_be_single=True),
        now=read_clock(clock).replace(microsecond=0),
        to=to,
        version=_read_whole_number("version", version, 1, _HIGHEST_VERSION),
        round_to=_read_whole_number("round", round, 0, MAX_DIGITS),
        decimal_mark=decimal_mark,
        hold_late=hold_late,
    )
    with collector_paused():
        if mapping or not _is_file(table):
            with _opened_deals(table, mapping, sheet, encoding) as deals:
                return builder.from_deals(deals)
        payload = load(table)
        with named(payload.name):
            grid = read_grid(payload.data, sheet, encoding)
            # A table with unknown column names is taken for deals, so that the error says which columns it lacks.
            if holds_deals(grid):
                return builder.from_deals(table_in_grid(grid, mapping))
            return builder.from_sheet(grid)


def build_all(
    deals: Source | Frame | Iterable[Mapping[str, Any]],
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
    columns: Mapping[str, str | None] | None = None,
    hold_late: bool = False,
) -> list[Draft]:
    """Builds one day's schedule for each operator from a whole deal book. Send each that is `changed` and `accepted`.

    A deal that runs past the day is cut to it, and deals of other days are left out. A schedule that is in force,
    and has no deal left in the book, gets a version of zeros.

    Args:
        deals: The whole book, as a data frame, as mappings, or in a CSV file or a workbook.
        to: The dialect to write. By default it is that of each previous schedule, or else CIM.
        profile: The market's terms, in any form that `load_profile` takes. Its `operator_areas` say which operator
            gets each delivery area.
        previous: The schedules that were sent and their replies, as folders, files or drafts.
        sheet: The name of the workbook's sheet. By default it is the one that holds deals.
        decimal_mark: "." or ",", for quantities that leave it open.
        encoding: The encoding of a CSV file that has no byte-order mark. By default it is UTF-8.
        clock: A function that gives the current time, which becomes the time of creation.
        sender: The code of the party that sends the schedules. It must be given.
        receiver: The code of the operator of all areas that `operator_areas` does not name. By default it is the
            profile's only operator.
        day: The delivery day. It must be given.
        area: The code of the area of those deals that have no `delivery_area`.
        version: The version of every draft, from 1 to 999. By default each has its next one.
        round: The number of decimals that each deal is rounded to.
        columns: For each of your own column names, the column of deals that it means, as in `{"MW": "bought"}`, or
            None to leave it unread. One warning names all other columns that are not read.
        hold_late: Whether steps behind a closed gate, or in final time, keep what is in force, so that all other
            changes can go out. A finding says what was held back.

    Returns:
        One draft for each operator, in the order of their codes.

    Raises:
        DocumentError: If the book cannot be read, or an area has no operator. It names the rows at fault.
    """
    for name, value in (("sender", sender), ("day", day)):
        if value is None:
            raise EsmpError(f"a whole book does not show the {name}: give --{name}")
    market_profile = load_profile(profile)
    mapping = ColumnMapping(columns)
    builder = DraftBuilder(
        profile=market_profile,
        arguments=_header_arguments(sender, receiver, area, day),
        previous=Previous(previous, market_profile, may_be_single=False),
        now=read_clock(clock).replace(microsecond=0),
        to=to,
        version=_read_whole_number("version", version, 1, _HIGHEST_VERSION),
        round_to=_read_whole_number("round", round, 0, MAX_DIGITS),
        decimal_mark=decimal_mark,
        hold_late=hold_late,
    )
    with collector_paused(), _opened_deals(deals, mapping, sheet, encoding) as book:
        return builder.from_book(book)


@contextmanager
def _opened_deals(source: Any, mapping: ColumnMapping, sheet: str | None, encoding: str | None) -> Iterator[DealTable]:
    """Gives the deals in a data frame, mappings or a file. An error inside the block is given the file's name."""
    if not _is_file(source):
        yield table_of(source, mapping)
        return
    payload = load(source)
    with named(payload.name):
        yield table_in_grid(read_grid(payload.data, sheet, encoding, mapping.are_names), mapping)


def _header_arguments(sender: object, receiver: object, area: object, day: object) -> dict[str, Any]:
    """Reads the arguments that go into a schedule's header, and leaves out those that were not given."""
    arguments = {
        "sender": _read_argument("sender", sender, identifier),
        "receiver": _read_argument("receiver", receiver, identifier),
        "domain": _read_argument("area", area, identifier),
        "day": _read_argument("day", day, _read_day),
    }
    return {name: value for name, value in arguments.items() if value}


def _is_file(table: object) -> TypeGuard[Source]:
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
    days = days_in(value)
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
