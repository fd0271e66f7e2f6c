"""Lays a document's series out as a sheet, side by side. `esmp build` reads a schedule's back."""

from collections.abc import Iterator, Sequence
from dataclasses import fields, replace
from datetime import datetime, tzinfo
from decimal import Decimal
from itertools import count
from typing import Any, NamedTuple

from esmp.errors import DocumentError, refusal, warn
from esmp.formats.dialects.flat import SCHEME
from esmp.formats.dialects.outline import STANDING, Outline
from esmp.formats.sheet_labels import OF_DOCUMENT, OF_SERIES, Label, scheme_label, usual_scheme
from esmp.formats.spreadsheets.dates import time_label
from esmp.formats.spreadsheets.output import Line, Table, as_csv, as_workbook
from esmp.formats.xml.simple_types.times import spell_instant
from esmp.model.documents import Document
from esmp.model.periods import added_steps, check_listing, in_one_period, steps_of
from esmp.model.point_times import USE_BLOCKS
from esmp.model.series import Identifier, Series
from esmp.model.time import Interval, day_of, from_tick, local_day
from esmp.support.limits import MAX_ADDED_STEPS, MAX_CELLS

_PLACED = {"curve_type", "resolution", *(label.field for label in OF_SERIES)}


class _SheetColumn(NamedTuple):
    series: Series
    """In one period that lists every step."""
    quantities: dict[Decimal, Decimal] | None = None
    """If the series holds only the numbers of its points: what each stands for."""
    end: datetime | None = None
    """Where the last step is cut."""

    @property
    def span(self) -> Interval | None:
        spans = (Interval(period.interval.start, self.end or period.interval.end) for period in self.series.periods)
        return next(spans, None)

    def cells(self) -> dict[datetime, Decimal | None]:
        steps = steps_of(self.series)
        if self.quantities is None:
            return {interval.start: quantity for interval, quantity in steps}
        return {interval.start: self.quantities.get(number) for interval, number in steps}


def export(document: Document, series: Sequence[Series], to: str, zone: tzinfo) -> bytes:
    """A document of the scheduling process, where time that no period covers is zero."""
    if any(one.reasons or any(period.reasons for period in one.periods) for one in series):
        warn("a sheet has no place for reasons")
    _check_rows(series)
    if not all(one.is_plain for one in series):
        warn("a sheet has one period and no curve type, so each step is listed, with zeros between periods")
    columns = [_SheetColumn(in_one_period(one)) for one in series]
    for one in (column.series for column in columns):
        if any(len(period.positions) < period.steps for period in one.periods):
            warn(f"series {one.id} lacks positions, which must be filled in before the sheet is built")
    return _sheet(_fields(document), columns, to, zone)


def export_other(outline: Outline, series: Sequence[Series], to: str, zone: tzinfo) -> bytes:
    """Any other document, where such time is unknown and stays blank."""
    if not series:
        advice = "add --long" if any(one.periods for one in outline.series) else "try json"
        raise refusal(f"it holds no series of quantities to set side by side: {advice}")
    try:
        _check_rows(series)
        sheet = _sheet({}, list(map(_with_blank_gaps, series)), to, zone)
    except DocumentError as error:
        # The advice that comes with the cause is for the document's sender.
        cause, _, _ = error.problems[0].message.partition(": ")
        raise refusal(f"{cause}: {USE_BLOCKS}", element=error.problems[0].element) from None
    for name in dict.fromkeys(_without_a_place(outline)):
        warn(f"a sheet has no place for {name}: --long keeps it")
    return sheet


def _check_rows(series: Sequence[Series]) -> None:
    """A row costs far more than a point, so a few variable blocks may not become very many of them."""
    check_listing(series)
    for one in series:
        if not one.is_plain and added_steps(one) > MAX_ADDED_STEPS:
            message = f"a sheet would have more than the limit of {MAX_ADDED_STEPS} rows beyond its points"
            raise refusal(f"{message}: {USE_BLOCKS}", element=f"series {one.id}")


def _with_blank_gaps(series: Series) -> _SheetColumn:
    """Joining periods fills their gaps with zero, so the points go through it as numbers that start from 1."""
    numbers, periods = map(Decimal, count(1)), []
    quantities: dict[Decimal, Decimal] = {}
    for period in sorted(series.periods, key=lambda period: period.interval):
        own = {next(numbers): quantity for quantity in period.quantities}
        periods.append(replace(period, quantities=tuple(own)))
        quantities |= own
    # The last step may be cut short. It is listed like any other, and the interval says where it ends.
    last = periods[-1]
    if last.steps:
        periods[-1] = replace(last, interval=Interval(last.interval.start, from_tick(last.edge(last.steps))))
    return _SheetColumn(in_one_period(replace(series, periods=tuple(periods))), quantities, last.interval.end)


def _without_a_place(outline: Outline) -> Iterator[str]:
    yield from (f"the document's {key}" for key in outline.named if STANDING.match(key))
    for series in outline.series:
        if not series.in_model().periods:
            yield f"series {series.id}, which holds no quantity"
        keys = [
            *series.named,
            *(f"the element {kind}" if key == "listed_in" else key for key, kind in series.holders.items()),
        ]
        for period in series.periods:
            keys += [*period.values, *period.other_values]
        yield from (key for key in keys if key not in _PLACED and not key.endswith(SCHEME))


def _sheet(header: dict[str, Any], columns: Sequence[_SheetColumn], to: str, zone: tzinfo) -> bytes:
    spans = [column.span for column in columns if column.span]
    whole = header.get("interval") or Interval(min(s.start for s in spans), max(s.end for s in spans))
    if whole == local_day(day_of(whole, zone), zone):
        header["day"] = day_of(whole, zone)
    lines = [
        *_header_lines(OF_DOCUMENT, [header | {"interval": whole}]),
        [],
        *_header_lines(OF_SERIES, [_series_fields(column, whole) for column in columns]),
        [],
        *_step_lines(columns, whole, zone),
    ]
    table = Table.of(lines)
    return as_csv(table, keep_digits=True) if to == "csv" else as_workbook(table, "Schedule", labels_in_a_row=False)


def _fields(item: Any) -> dict[str, Any]:
    return {field.name: getattr(item, field.name) for field in fields(item)}


def _series_fields(column: _SheetColumn, whole: Interval) -> dict[str, Any]:
    values = _fields(column.series) | _fields(column.series.key)
    for period in column.series.periods:
        values |= {"resolution": period.resolution, "interval": None if column.span == whole else column.span}
    return values


def _header_lines(labels: Sequence[Label], columns: list[dict[str, Any]]) -> Iterator[Line]:
    for label in labels:
        values = [column.get(label.field) for column in columns]
        if any(values):
            yield [label.name, *map(_text, values)]
        if any(isinstance(value, Identifier) and value.scheme != usual_scheme(value) for value in values):
            yield [scheme_label(label).name, *(_text(value and value.scheme) for value in values)]


def _text(value: object) -> str | None:
    if isinstance(value, datetime):
        return spell_instant(value, seconds=True)
    return str(value) if value else None


def _step_lines(columns: Sequence[_SheetColumn], whole: Interval, zone: tzinfo) -> Iterator[Line]:
    """A series at a coarser resolution leaves the rows between its steps blank."""
    longest = max((period.steps for column in columns for period in column.series.periods), default=0)
    _check_cells(longest * len(columns))
    all_cells = [column.cells() for column in columns]
    starts = sorted({start for cells in all_cells for start in cells})
    _check_cells(len(starts) * len(columns))
    day = local_day(day_of(whole, zone), zone)
    with_date = not all(day.start <= start < day.end for start in starts)
    for start in starts:
        yield [time_label(start, zone, with_date=with_date), *(cells.get(start) for cells in all_cells)]


def _check_cells(cells: int) -> None:
    if cells > MAX_CELLS:
        raise refusal(f"the sheet would have more than the limit of {MAX_CELLS} cells")
