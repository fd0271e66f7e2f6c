"""The long table: one record, which is a plain dict, for each step or each point of any document with periods."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import tzinfo
from decimal import Decimal
from functools import cached_property
from itertools import chain

from esmp.errors import refusal, warn
from esmp.formats.any_document.flat import Values
from esmp.formats.any_document.outline import AnyPeriod, Outline, merged_values
from esmp.formats.any_document.shapes import prefixed_keys
from esmp.formats.sources import named
from esmp.formats.spreadsheets.grid import listed
from esmp.formats.spreadsheets.output import CellValue, Table, most_columns_in_workbook
from esmp.formats.xml.layout import layout_of
from esmp.model.calendar import check_calendar
from esmp.model.point_times import USE_BLOCKS
from esmp.support.limits import CELLS_FOR_A_POINT, MAX_TABLE_CELLS, MAX_TABLE_TEXT
from esmp.views.tables.empty import warn_of_empty
from esmp.views.tables.frames import fit_for_frames
from esmp.views.tables.plain_values import keys_in, make_plain

_TIME_KEYS = ("start", "end")


@dataclass(frozen=True)
class PeriodRecords:
    """All that is needed to make the records of one period, so that their size can be checked before they exist."""

    period: AnyPeriod
    outer_values: tuple[Values, ...]
    """The values of the period, of its series, of the elements around that, and those that identify the document."""
    header_values: Values
    """The other values of the document's header. All periods of one document share this dict."""
    blocks: bool
    """Whether each point gives one record, even if it spans several steps."""
    record_count: int

    @cached_property
    def shared_values(self) -> Values:
        """The outer values in one dict. Every record of the period repeats them."""
        return merged_values(*self.outer_values)

    @property
    def most_characters(self) -> int:
        """An upper bound on the length of the text that would be written for the period's records."""
        longest_point = max(map(_text_length, self.period.points))
        return self.record_count * (longest_point + _text_length(self.shared_values))


def _text_length(values: Values) -> int:
    return sum(map(len, map(str, values.values())))


def period_records_of(
    documents: Sequence[tuple[object, str | None]], zone: tzinfo, *, blocks: bool
) -> list[PeriodRecords]:
    """Returns what is needed to make the records of each period in some documents, each given with its file's name.

    A field has one key in all the documents: if any of their classes needs its level in front, all get that.
    """
    prefixed = frozenset(key for binding, _ in documents for key in prefixed_keys(layout_of(type(binding))))
    periods: list[PeriodRecords] = []
    for binding, name in documents:
        with named(name):
            outline = Outline(binding, zone, prefixed)
            warn_of_empty(outline, name)
            periods += _periods_with_records(outline, blocks=blocks)
    return periods


def _periods_with_records(outline: Outline, *, blocks: bool) -> Iterator[PeriodRecords]:
    """Yields each period that has records. Refuses one whose steps cannot be listed, and warns of faulty positions."""
    identity, header_values = outline.header_values()
    for series in outline.series:
        where = f"series {series.id}".strip()
        for period in sorted(series.periods, key=lambda period: period.point_times.period.interval):
            times = period.point_times
            check_calendar(times.period, where)
            record_count = len(period.points) if blocks else times.count_steps(where)
            if times.strays:
                warn(f"{where} has positions outside {times.period.interval}: their records have no start or end")
            if times.has_repeats:
                warn(f"{where} repeats a position in {times.period.interval}: each of those points is listed")
            if record_count:
                outer_values = (period.values, series.values, series.outer_values, identity)
                yield PeriodRecords(period, outer_values, header_values, blocks, record_count)


def long_table(periods: Sequence[PeriodRecords], to: str) -> Table:
    """The records under their column names, for a file in the format `to`. Lines are made as they are written.

    Refuses a table with too many cells, or with too much text. Records in memory share the values that they repeat, but
    a file writes each of them out in full.
    """
    table = _LongTable(periods)
    characters_left = MAX_TABLE_TEXT - sum(period.most_characters for period in periods)
    if characters_left < 0:
        raise refusal(f"the table would hold more than the limit of {MAX_TABLE_TEXT // 10**6} MB: {USE_BLOCKS}")
    line_count = 1 + table.row_count
    max_width = min(table.max_width, most_columns_in_workbook(line_count)) if to == "xlsx" else table.max_width
    if len(table.blank_record) <= max_width:  # Otherwise the workbook is refused when it is written.
        table.add_headers(max_width, characters_left / line_count)
    lines: Iterable[Iterable[CellValue]] = chain([table.blank_record.keys()], map(dict.values, table.records()))
    return Table(lines, len(table.blank_record), line_count)


def records_for_frames(periods: Sequence[PeriodRecords]) -> list[Values]:
    """The records of all the periods, in a list that pandas and polars take as it is."""
    table = _LongTable(periods)
    table.add_headers(table.max_width, max_characters=math.inf)
    return fit_for_frames(list(table.records()), table.keys_to_fit)


class _LongTable:
    """Finds the columns for the records of some periods, and turns the periods' values into built-in types.

    The times come first, then the values of the points, then those that a period's records share, and last the headers.
    """

    def __init__(self, periods: Sequence[PeriodRecords]) -> None:
        """Finds all columns but those of the headers. Refuses the table if they have more cells than the limit."""
        self._periods = periods
        self._points = [point for period in periods for point in period.period.points]
        self.row_count = sum(period.record_count for period in periods)
        allowed_cells = MAX_TABLE_CELLS + CELLS_FOR_A_POINT * len(self._points)
        self.max_width = allowed_cells // max(self.row_count, 1)
        self.blank_record: Values = dict.fromkeys(_TIME_KEYS)
        """A record with the key of every column, in order, and no values."""
        has_rows_without_times = any(period.period.point_times.strays for period in periods)
        self.keys_to_fit = list(_TIME_KEYS) if has_rows_without_times else []
        """The columns whose type the first rows may not show, and which `fit_for_frames` must therefore look at."""

        # Merging the outer values is costly too, so the size is first checked with a quick estimate of the width.
        self._check_width(max((sum(map(len, period.outer_values)) for period in periods), default=0))
        shared_values = [period.shared_values for period in periods]
        shared_keys = keys_in(shared_values)
        self._check_width(len({*keys_in(self._points), *shared_keys}))
        self._add_columns(self._points)
        for key in self.blank_record:
            # Few points have a reason, and they may come late. With empty text in the other rows, the first rows show
            # the column's type, so `fit_for_frames` need not move a row to the front.
            if key.startswith("reason_") and key not in shared_keys:
                self.blank_record[key] = ""
        self._add_columns(shared_values)

    def add_headers(self, max_width: int, max_characters: float) -> None:
        """Adds the other fields of the documents' headers, as far as they fit, and warns of those that are left out.

        `max_characters` bounds the text of one header.
        """
        headers = list({id(period.header_values): period.header_values for period in self._periods}.values())
        keys = set(self.blank_record)
        left_out: Values = {}
        for header in headers:
            make_plain([header])
            characters_left = max_characters
            for key, value in list(header.items()):
                has_column = key in keys or len(keys) < max_width
                if has_column and len(str(value)) <= characters_left:
                    keys.add(key)
                    characters_left -= len(str(value))
                else:
                    left_out[key] = header.pop(key)
        if left_out:
            fields = listed(list(left_out))
            warn(f"the table is too large to hold the header's {fields}: use blocks, or convert to json")
        self._add_columns(headers)

    def records(self) -> Iterator[Values]:
        """Makes the records of each period in order of time. Points outside it come last, and have no start or end."""
        for source in self._periods:
            template = self.blank_record | source.header_values | source.shared_values
            points, times = source.period.points, source.period.point_times
            with_times = times.blocks() if source.blocks else times.steps()
            without_times = ((index, None, None) for index in times.strays)
            for index, start, end in chain(with_times, without_times):
                record = template | points[index]
                record["start"], record["end"] = start, end
                yield record

    def _add_columns(self, mappings: list[Values]) -> None:
        """Adds a column for each key of these mappings, and changes their values into built-in types."""
        for key, types in make_plain(mappings).items():
            self.blank_record.setdefault(key, None)
            if len(types) > 1 or Decimal in types:
                self.keys_to_fit.append(key)

    def _check_width(self, width: int) -> None:
        """Refuses the table if so many columns have more cells than are allowed."""
        if width > self.max_width:
            advice = USE_BLOCKS if self.row_count > len(self._points) else "convert the document to json"
            size = f"{self.row_count} rows of {width} columns"
            raise refusal(f"{size} are more than the limit of {MAX_TABLE_CELLS} cells: {advice}")
