"""Lays a document's series out side by side, as a sheet. `esmp build` reads the sheet of a schedule back.

A sheet has three parts, with an empty line between them: the document's header, a header with a column for each
series, and a line for each step.
"""

from collections.abc import Iterator, Sequence
from dataclasses import fields
from datetime import datetime, tzinfo
from typing import Any

from esmp.errors import DocumentError, refusal, warn
from esmp.formats.any_document.flat import SCHEME_SUFFIX
from esmp.formats.any_document.outline import STATUS_FIELDS, AnySeries, Outline
from esmp.formats.dialects.reading import to_model
from esmp.formats.sheet_labels import DOCUMENT_LABELS, SERIES_LABELS, Label, scheme_label, usual_scheme
from esmp.formats.spreadsheets.dates import time_label
from esmp.formats.spreadsheets.output import Line, Table, as_csv, as_workbook
from esmp.formats.xml.simple_types.times import format_instant
from esmp.model.documents import WithSeries
from esmp.model.point_times import USE_BLOCKS
from esmp.model.series import Identifier, extent_of
from esmp.model.time import Interval, day_of, local_day
from esmp.support.limits import MAX_CELLS
from esmp.views.tables.quantities import series_in_document, series_in_outline
from esmp.views.tables.sheet_columns import SeriesColumn, check_row_count, column_with_blank_gaps, column_with_zero_gaps

_FIELDS_IN_A_SHEET = {"curve_type", "resolution", *(label.field for label in SERIES_LABELS)}
"""The fields of a series that a sheet keeps, either in its header or in the way that it lists the steps."""


def sheet_of(binding: object, to: str, zone: tzinfo) -> bytes:
    """Any document as a sheet in the format `to`, which is `csv` or `xlsx`. Warns of what a sheet cannot hold."""
    document = to_model(binding, zone)
    if isinstance(document, WithSeries):
        return _sheet_of_document(document, to, zone)
    return _sheet_of_outline(Outline(binding, zone), to, zone)


def _sheet_of_document(document: WithSeries, to: str, zone: tzinfo) -> bytes:
    """The sheet of a schedule, an anomaly report or a confirmation."""
    all_series = series_in_document(document)
    if any(series.reasons or any(period.reasons for period in series.periods) for series in all_series):
        warn("a sheet has no place for reasons")
    check_row_count(all_series)
    if not all(series.is_plain for series in all_series):
        warn("a sheet has one period and no curve type, so each step is listed, with zeros between periods")
    columns = [column_with_zero_gaps(series) for series in all_series]
    for series in all_series:
        if series.is_plain and any(len(period.positions) < period.steps for period in series.periods):
            warn(f"series {series.id} lacks positions, which must be filled in before the sheet is built")
    return _write_sheet(_field_values(document), columns, to, zone)


def _sheet_of_outline(outline: Outline, to: str, zone: tzinfo) -> bytes:
    """The sheet of a document outside the scheduling process. Its header states only the interval."""
    all_series = series_in_outline(outline)
    if not all_series:
        has_other_points = any(series.periods for series in outline.series)
        advice = "add --long" if has_other_points else "try json"
        raise refusal(f"it holds no series of quantities to set side by side: {advice}")
    try:
        check_row_count(all_series)
        starts, ends = zip(*map(extent_of, all_series), strict=True)
        header = {"interval": Interval(min(starts), max(ends))}
        sheet = _write_sheet(header, list(map(column_with_blank_gaps, all_series)), to, zone)
    except DocumentError as error:
        # The advice after the colon is for the document's sender. A recipient cannot correct the document.
        problem = error.problems[0]
        cause, _, _ = problem.message.partition(": ")
        raise refusal(f"{cause}: {USE_BLOCKS}", element=problem.element) from None
    for name in dict.fromkeys(_left_out_of_sheet(outline)):
        warn(f"a sheet has no place for {name}: --long keeps it")
    return sheet


def _left_out_of_sheet(outline: Outline) -> Iterator[str]:
    """Names what a sheet loses: the document's status and reasons, series without quantities, and other fields."""
    for key in outline.by_model_name:
        if STATUS_FIELDS.match(key):
            yield f"the document's {key}"
    for series in outline.series:
        if not series.in_model().periods:
            yield f"series {series.id}, which holds no quantity"
        for name in _field_names(series):
            if name not in _FIELDS_IN_A_SHEET and not name.endswith(SCHEME_SUFFIX):
                yield name


def _field_names(series: AnySeries) -> Iterator[str]:
    """The names of the values of the series, of the elements around it, of its periods, and of its points."""
    yield from series.by_model_name
    for key, value in series.outer_values.items():
        yield f"the element {value}" if key == "listed_in" else key
    for period in series.periods:
        yield from period.values
        yield from period.other_values


def _write_sheet(header: dict[str, Any], columns: Sequence[SeriesColumn], to: str, zone: tzinfo) -> bytes:
    """The file with the three parts of a sheet. `header` holds the document's values, by the model's field names."""
    interval = header["interval"]
    day = day_of(interval, zone)
    if interval == local_day(day, zone):
        header["day"] = day
    lines = [
        *_header_lines(DOCUMENT_LABELS, [header]),
        [],
        *_header_lines(SERIES_LABELS, [_series_header(column, interval) for column in columns]),
        [],
        *_step_lines(columns, local_day(day, zone), zone),
    ]
    table = Table.of(lines)
    if to == "csv":
        return as_csv(table, keep_digits=True)
    return as_workbook(table, "Schedule", labels_in_a_row=False)


def _field_values(item: Any) -> dict[str, Any]:
    """A dataclass's values by field name. Unlike `asdict`, this copies nothing."""
    return {field.name: getattr(item, field.name) for field in fields(item)}


def _series_header(column: SeriesColumn, sheet_interval: Interval) -> dict[str, Any]:
    """The values at the top of a column, by field name. It has an interval only if that is not the sheet's."""
    header = _field_values(column.series) | _field_values(column.series.key)
    if column.frame:
        header["resolution"] = column.frame.resolution
    if column.interval != sheet_interval:
        header["interval"] = column.interval
    return header


def _header_lines(labels: Sequence[Label], headers: Sequence[dict[str, Any]]) -> Iterator[Line]:
    """A line for each label that has a value in any of the headers, with one cell for each header.

    A line of coding schemes follows a line of identifiers if any of them has an unusual scheme.
    """
    for label in labels:
        values = [header.get(label.field) for header in headers]
        if any(values):
            yield [label.name, *map(_cell_text, values)]
        if any(isinstance(value, Identifier) and value.scheme != usual_scheme(value) for value in values):
            schemes = [value.scheme if value else None for value in values]
            yield [scheme_label(label).name, *map(_cell_text, schemes)]


def _cell_text(value: object) -> str | None:
    """A value of a header as text, or None for a blank cell."""
    if isinstance(value, datetime):
        return format_instant(value, seconds=True)
    return str(value) if value else None


def _step_lines(columns: Sequence[SeriesColumn], first_day: Interval, zone: tzinfo) -> Iterator[Line]:
    """A line for each time at which a step of any column starts. A column with longer steps is blank in between.

    The lines are labelled with their local time, and with a date too if any of them lies outside the first day.
    """
    # The sheet has at least as many lines as its longest column has steps. Check that before any cell is made.
    most_steps = max((column.frame.steps for column in columns if column.frame), default=0)
    _check_cell_count(most_steps * len(columns))
    cells_by_column = [column.cells() for column in columns]
    starts = sorted({start for cells in cells_by_column for start in cells})
    _check_cell_count(len(starts) * len(columns))
    with_date = not all(first_day.start <= start < first_day.end for start in starts)
    for start in starts:
        yield [time_label(start, zone, with_date=with_date), *(cells.get(start) for cells in cells_by_column)]


def _check_cell_count(cells: int) -> None:
    if cells > MAX_CELLS:
        raise refusal(f"the sheet would have more than the limit of {MAX_CELLS} cells")
