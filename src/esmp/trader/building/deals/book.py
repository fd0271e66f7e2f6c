"""Takes one day's deals out of a book that spans many days, and cuts those that run past the day."""

import re
from datetime import date, datetime, timedelta, tzinfo
from typing import NamedTuple

from esmp.errors import quoted
from esmp.formats.spreadsheets.dates import ONE_DAY, days_in
from esmp.model.time import from_tick, local_day, to_tick
from esmp.trader.building.deals.column_mapping import TIME_FIELDS
from esmp.trader.building.deals.column_reader import ColumnReader
from esmp.trader.building.deals.table import DealTable
from esmp.trader.building.deals.times import check_order, deal_tick, read_times, span_text, stated_clock
from esmp.trader.building.deals.values import text_of

_DATE_WITH_YEAR_LAST = re.compile(
    r"(?<![0-9/-])(?P<first>[0-9]{1,2})[/-](?P<second>[0-9]{1,2})"
    r"(?:/|-(?=[0-9]{4}))(?P<year>[0-9]{4}|[0-9]{2})(?![0-9])"
)
"""A date such as 01/02/2026, in which either the day or the month may come first."""
_MONTHS_IN_A_YEAR = 12


class _BookTime(NamedTuple):
    """The start or the end of a deal in a book."""

    tick: int
    is_dated: bool
    """False for a time of day that nothing in its row gives a date. It lies on the day that is being built."""


def deals_of_day(book: DealTable, day: date, zone: tzinfo) -> DealTable:
    """The deals that deliver on the day, with their starts and ends cut to it.

    Of the other deals only the times are read. Raises one DocumentError that names the rows of which it cannot be
    told whether they deliver on the day.
    """
    book.refuse_unusable_cells(TIME_FIELDS)
    reader = ColumnReader(_with_day_before_month(book))
    starts = read_times(reader, "start", _book_time, day, zone)
    ends = read_times(reader, "end", _book_time, day, zone)
    day_start, day_end = map(to_tick, local_day(day, zone))

    def part_on_the_day(start: _BookTime | None, end: _BookTime | None) -> tuple[datetime, datetime] | None:
        if start is None or end is None:
            return None
        if start.is_dated != end.is_dated:
            raise ValueError("only one of its start and end shows its day: give the date in both")
        check_order(start.tick, end.tick, zone)
        first, last = max(start.tick, day_start), min(end.tick, day_end)
        if not start.is_dated and (first, last) != (start.tick, end.tick):
            raise ValueError(f"{span_text(start.tick, end.tick, zone)} is not within {day}: give its date")
        return (from_tick(first), from_tick(last)) if first < last else None

    parts = reader.convert_rows(part_on_the_day, [starts, ends])
    reader.refuse_faults()
    indexes = [index for index, part in enumerate(parts) if part]
    deals = book.selection(indexes)
    deals.refuse_unusable_cells()
    cut_starts = [parts[index][0] for index in indexes]
    cut_ends = [parts[index][1] for index in indexes]
    return deals.with_columns({"start": cut_starts, "end": cut_ends})


def _book_time(value: object, deal_day: object, day: date, zone: tzinfo, *, is_end: bool) -> _BookTime:
    """Reads the start or the end of one deal in a book, from which `day` is being built.

    A time with no date, in its cell or in `deal_day`, lies on `day`. But `day` is not used to choose between the
    meanings of a date such as 01/02/2026, as it is in a list of one day's deals.

    An unclear time raises ValueError, unless all its meanings lie before `day`, or all after it. Then it does no harm:
    a start is given as the beginning of its earliest possible day, and an end as the end of its latest.
    """
    try:
        return _BookTime(deal_tick(value, deal_day, None, zone, is_end=is_end), is_dated=True)
    except ValueError:
        if text_of(value) is None:
            raise
        clock = stated_clock(value)
        possible_days = clock.days or (days_in(deal_day) if text_of(deal_day) else ())
        if not possible_days:
            return _BookTime(deal_tick(value, None, day, zone, is_end=is_end), is_dated=False)
        earliest, latest = min(possible_days), max(possible_days)
        # A time in another zone, or at 24:00, may lie on the day before or after its date.
        margin = ONE_DAY if clock.zone or earliest != latest else timedelta()
        if day - latest > margin or earliest - day > margin:
            bound = local_day(latest, zone).end if is_end else local_day(earliest, zone).start
            return _BookTime(to_tick(bound), is_dated=True)
        if earliest != latest:
            text = value if clock.days else deal_day
            raise ValueError(f"{quoted(text)} may be on {earliest} or {latest}: write it as YYYY-MM-DD") from None
        raise


def _with_day_before_month(book: DealTable) -> DealTable:
    """Rewrites dates such as 01/02/2026 as 01.02.2026 or 02.01.2026, if other dates in the book prove their order.

    15/01/2026 proves that the day comes first. A book that proves neither order, or both, is returned as it is.
    """
    texts = {value for field in TIME_FIELDS for value in book.columns.get(field, ()) if isinstance(value, str)}
    dates = [match for match in map(_DATE_WITH_YEAR_LAST.search, texts) if match]
    day_is_first = any(int(match["first"]) > _MONTHS_IN_A_YEAR for match in dates)
    day_is_second = any(int(match["second"]) > _MONTHS_IN_A_YEAR for match in dates)
    if day_is_first == day_is_second:
        return book
    pattern = r"\g<first>.\g<second>.\g<year>" if day_is_first else r"\g<second>.\g<first>.\g<year>"
    return book.with_times_replaced({text: _DATE_WITH_YEAR_LAST.sub(pattern, text) for text in texts})
