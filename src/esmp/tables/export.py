"""Writes a document's series as a CSV file or a workbook that `esmp build` reads back."""

import csv
import io
import re
from collections.abc import Iterator, Sequence
from dataclasses import fields
from datetime import datetime, tzinfo
from decimal import Decimal
from typing import Any

from esmp.codec.times import spell_instant
from esmp.errors import refusal, warn
from esmp.limits import MAX_CELLS
from esmp.model.documents import Document
from esmp.model.periods import check_listing, in_one_period, steps_of
from esmp.model.series import Identifier, Series
from esmp.model.time import Interval, day_of, local_day
from esmp.tables.csv_file import GUARDED
from esmp.tables.labels import OF_DOCUMENT, OF_SERIES, Label, scheme_label, usual_scheme
from esmp.tables.steps import time_label

Line = list[str | Decimal | None]

_FRAGILE = re.compile(r"0[0-9]+|[0-9]{12,}")
"""Codes that a spreadsheet would take for numbers, and save with digits lost."""

_WORKBOOK_COLUMNS = 16_384
_WORKBOOK_ROWS = 1_048_576


def export(document: Document | None, series: Sequence[Series], to: str, zone: tzinfo) -> bytes:
    if not series and not hasattr(document, "series"):
        raise refusal("it holds no series of quantities, so there is no table to write: try json")
    if any(one.reasons or any(period.reasons for period in one.periods) for one in series):
        warn("a sheet has no place for reasons")
    check_listing(series)
    if not all(one.is_plain for one in series):
        warn("a sheet has one period and no curve type, so each step is listed, with zeros between periods")
    series = [in_one_period(one) for one in series]
    for one in series:
        if any(len(period.positions) < period.steps for period in one.periods):
            warn(f"series {one.id} lacks positions, which must be filled in before the sheet is built")
    header = _fields(document) if document else {}
    spans = [period.interval for one in series for period in one.periods]
    whole = header.get("interval") or Interval(min(s.start for s in spans), max(s.end for s in spans))
    if whole == local_day(day_of(whole, zone), zone):
        header["day"] = day_of(whole, zone)
    lines = [
        *_header_lines(OF_DOCUMENT, [header | {"interval": whole}]),
        [],
        *_header_lines(OF_SERIES, [_series_fields(one, whole) for one in series]),
        [],
        *_step_lines(series, whole, zone),
    ]
    return _csv(lines) if to == "csv" else _workbook(lines)


def _fields(item: Any) -> dict[str, Any]:
    return {field.name: getattr(item, field.name) for field in fields(item)}


def _series_fields(series: Series, whole: Interval) -> dict[str, Any]:
    values = _fields(series) | _fields(series.key)
    for period in series.periods:
        values |= {"resolution": period.resolution, "interval": None if period.interval == whole else period.interval}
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


def _step_lines(series: Sequence[Series], whole: Interval, zone: tzinfo) -> Iterator[Line]:
    """A series at a coarser resolution leaves the rows between its steps blank."""
    longest = max((period.steps for one in series for period in one.periods), default=0)
    if longest * len(series) > MAX_CELLS:
        raise refusal(f"the sheet would have more than the limit of {MAX_CELLS} cells")
    columns = [{interval.start: quantity for interval, quantity in steps_of(one)} for one in series]
    starts = sorted({start for column in columns for start in column})
    day = local_day(day_of(whole, zone), zone)
    with_date = not all(day.start <= start < day.end for start in starts)
    for start in starts:
        yield [time_label(start, zone, with_date=with_date), *(column.get(start) for column in columns)]


def _csv(lines: list[Line]) -> bytes:
    def text(value: str | Decimal | None) -> str:
        if isinstance(value, Decimal):
            return f"{value:f}"
        return f"'{value}" if value and (value.startswith(GUARDED) or _FRAGILE.fullmatch(value)) else value or ""

    width, buffer = max(map(len, lines)), io.StringIO(newline="")
    csv.writer(buffer).writerows([*map(text, line), *[""] * (width - len(line))] for line in lines)
    # Excel takes a file without a byte-order mark for the local code page.
    return buffer.getvalue().encode("ascii" if buffer.getvalue().isascii() else "utf-8-sig")


def _workbook(lines: list[Line]) -> bytes:
    import openpyxl
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    width = max(map(len, lines))
    if width > _WORKBOOK_COLUMNS or len(lines) > _WORKBOOK_ROWS:
        raise refusal(f"a workbook cannot hold {len(lines)} rows of {width} columns: use csv")
    book = openpyxl.Workbook(write_only=True)
    sheet = book.create_sheet("Schedule")
    sheet.freeze_panes = "B1"
    for column in range(1, width + 1):
        sheet.column_dimensions[get_column_letter(column)].width = 34 if column == 1 else 22

    def cell(value: str | Decimal | None, is_label: bool) -> Any:
        if value is None:
            return None
        # The digits go in as they are. A number longer than a spreadsheet keeps goes in as text.
        written = WriteOnlyCell(sheet, f"{value:f}" if isinstance(value, Decimal) else value)
        if isinstance(value, Decimal) and len(value.as_tuple().digits) <= 15 and abs(value.adjusted()) < 300:
            written.data_type = "n"
        else:
            written.data_type, written.number_format = "s", "@"
        if is_label:
            written.font = Font(bold=True)
        return written

    for line in lines:
        sheet.append([cell(value, index == 0) for index, value in enumerate(line)])
    buffer = io.BytesIO()
    book.save(buffer)
    return buffer.getvalue()
