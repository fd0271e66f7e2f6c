"""The long table: one record, which is a plain dict, for each step or each point of any document with periods."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import tzinfo
from decimal import Decimal
from functools import cached_property
from itertools import chain
from typing import NamedTuple

from esmp.errors import refusal, warn
from esmp.formats.any_document.flat import Values
from esmp.formats.any_document.outline import AnyPeriod, Outline, merged_values
from esmp.formats.spreadsheets.limits import (
    CELLS_FOR_A_POINT,
    HEADER_ALLOWANCE,
    MAX_ADDED_CELLS,
    MAX_ADDED_CELLS_IN_A_FILE,
)
from esmp.formats.spreadsheets.output import CellValue, Table, most_columns_in_workbook
from esmp.model.calendar import check_calendar
from esmp.model.point_times import USE_BLOCKS, PointTimes
from esmp.support.limits import MAX_BYTES
from esmp.views.tables.empty import warn_of_empty
from esmp.views.tables.frames import fit_for_frames
from esmp.views.tables.header_columns import fit_headers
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

    def records(self, blank_record: Values) -> Iterator[Values]:
        """Makes the records, each with all the keys of `blank_record`.

        They come in order of time. Points outside the period come last, and have no start or end.
        """
        template = blank_record | self.header_values | self.shared_values
        points, times = self.period.points, self.period.point_times
        with_times = times.blocks() if self.blocks else times.steps()
        without_times = ((index, None, None) for index in times.strays)
        for index, start, end in chain(with_times, without_times):
            record = template | points[index]
            record["start"], record["end"] = start, end
            yield record


def _text_length(values: Values) -> int:
    return sum(map(len, map(str, values.values())))


def period_records_of(binding: object, name: str | None, zone: tzinfo, *, blocks: bool) -> Iterator[PeriodRecords]:
    """Yields what is needed to make the records of each period of a document, except for periods that have none.

    Refuses a period whose steps cannot be listed, and warns of faulty positions. `name` is that of the document's file.
    """
    outline = Outline(binding, zone)
    warn_of_empty(binding, outline, name, zone)
    identity, header_values = outline.header_values()
    for series in outline.series:
        where = f"series {series.id}".strip()
        for period in sorted(series.periods, key=lambda period: period.point_times.period.interval):
            times = period.point_times
            check_calendar(times.period, where)
            record_count = len(period.points) if blocks else times.count_steps(where)
            _warn_of_faulty_positions(times, where)
            if record_count:
                outer_values = (period.values, series.values, series.outer_values, identity)
                yield PeriodRecords(period, outer_values, header_values, blocks, record_count)


def _warn_of_faulty_positions(times: PointTimes, where: str) -> None:
    """Warns of positions that lie outside the period, and of positions that are repeated."""
    if times.strays:
        warn(f"{where} has positions outside {times.period.interval}: their records have no start or end")
    if times.has_repeats:
        warn(f"{where} repeats a position in {times.period.interval}: each of those points is listed")


def long_table(periods: Sequence[PeriodRecords], to: str) -> Table:
    """The records as a table with a line of heads, for a file in the format `to`. Lines are made as they are written.

    Refuses a table with too many cells, or with too much text. Records in memory share the values that they repeat, but
    a file writes each of them out in full.
    """
    blank_record = _prepare_columns(periods, to).blank_record
    if sum(period.most_characters for period in periods) > MAX_BYTES:
        raise refusal(f"the table would hold more than the limit of {MAX_BYTES // 10**6} MB: {USE_BLOCKS}")
    record_lines = map(dict.values, _make_records(periods, blank_record))
    lines: Iterable[Iterable[CellValue]] = chain([blank_record.keys()], record_lines)
    line_count = 1 + sum(period.record_count for period in periods)
    return Table(lines, len(blank_record), line_count)


def records_for_frames(periods: Sequence[PeriodRecords]) -> list[Values]:
    """The records of all the periods, in a list that pandas and polars take as it is."""
    columns = _prepare_columns(periods, file_format=None)
    records = list(_make_records(periods, columns.blank_record))
    return fit_for_frames(records, columns.keys_to_fit)


def _make_records(periods: Sequence[PeriodRecords], blank_record: Values) -> Iterator[Values]:
    return chain.from_iterable(period.records(blank_record) for period in periods)


class _TableColumns(NamedTuple):
    """The columns of a long table."""

    blank_record: Values
    """A record with the key of every column, in order, and no values."""
    keys_to_fit: list[str]
    """The columns whose type the first rows may not show, and which `fit_for_frames` must therefore look at."""


def _prepare_columns(periods: Sequence[PeriodRecords], file_format: str | None) -> _TableColumns:
    """Finds the table's columns, and turns the periods' values into built-in types. Refuses a table over the limit."""
    cell_limit = MAX_ADDED_CELLS_IN_A_FILE[file_format] if file_format else MAX_ADDED_CELLS
    # Merging the outer values is costly too, so the size is first checked with a quick estimate of the width.
    least_width = max((sum(map(len, period.outer_values)) for period in periods), default=0)
    _check_size(periods, least_width, cell_limit)
    points = [point for period in periods for point in period.period.points]
    shared_values = [period.shared_values for period in periods]
    _check_size(periods, len({*keys_in(points), *keys_in(shared_values)}), cell_limit)

    point_types = make_plain(points)
    shared_types = make_plain(shared_values)
    keys_to_fit = _keys_to_fit(point_types, shared_types)
    if any(period.period.point_times.strays for period in periods):
        keys_to_fit = [*_TIME_KEYS, *keys_to_fit]
    blank_record = _blank_record(point_types, shared_types)

    header_types = _prepare_headers(periods, len(blank_record), cell_limit, file_format)
    for key, types in header_types.items():
        blank_record.setdefault(key, None)
        if len(types) > 1 or Decimal in types:
            keys_to_fit.append(key)
    return _TableColumns(blank_record, keys_to_fit)


def _prepare_headers(
    periods: Sequence[PeriodRecords], other_columns: int, cell_limit: int, file_format: str | None
) -> dict[str, set[type]]:
    """Fits the documents' headers into the room that the table has for them, and returns the types of each key."""
    row_count = sum(period.record_count for period in periods)
    if not row_count:
        return {}
    max_columns = HEADER_ALLOWANCE * _allowed_cells(periods, cell_limit) // row_count
    if file_format == "xlsx":
        max_columns = min(max_columns, most_columns_in_workbook(1 + row_count) - other_columns)
    max_characters = MAX_BYTES // row_count if file_format else None
    header_by_id = {id(period.header_values): period.header_values for period in periods}
    return fit_headers(list(header_by_id.values()), max_columns, max_characters)


def _blank_record(point_keys: Collection[str], shared_keys: Collection[str]) -> Values:
    """A record with the times first, then the points' keys, then the shared keys. Its cells are None or empty text."""
    record: Values = dict.fromkeys([*_TIME_KEYS, *point_keys, *shared_keys])
    for key in point_keys:
        # Few points have a reason, and they may come late. With empty text in the other rows, the first rows show the
        # column's type, so `fit_for_frames` need not move a row to the front.
        if key.startswith("reason_") and key not in shared_keys:
            record[key] = ""
    return record


def _keys_to_fit(point_types: dict[str, set[type]], shared_types: dict[str, set[type]]) -> list[str]:
    """The columns that `fit_for_frames` must look at: all of the points', and the shared ones that are not all text."""
    not_always_text = [key for key, types in shared_types.items() if types != {str}]
    return [*point_types, *not_always_text]


def _allowed_cells(periods: Sequence[PeriodRecords], cell_limit: int) -> int:
    """The most cells that the table may have: `cell_limit`, plus an allowance for each point in the documents."""
    return cell_limit + CELLS_FOR_A_POINT * sum(len(period.period.points) for period in periods)


def _check_size(periods: Sequence[PeriodRecords], width: int, cell_limit: int) -> None:
    """Refuses a table of this width if it has more cells than are allowed."""
    row_count = sum(period.record_count for period in periods)
    point_count = sum(len(period.period.points) for period in periods)
    if row_count * width > _allowed_cells(periods, cell_limit):
        advice = USE_BLOCKS if row_count > point_count else "convert the document to json"
        raise refusal(f"{row_count} rows of {width} columns are more than the limit of {cell_limit} cells: {advice}")
