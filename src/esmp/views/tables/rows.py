"""Lists a document's quantities alone, with one row for each step of each series."""

from collections.abc import Iterable, Iterator
from datetime import datetime, tzinfo
from decimal import Decimal

from esmp.errors import refusal, warn
from esmp.formats.any_document.outline import STATUS_FIELDS, Outline
from esmp.formats.dialects.reading import to_model
from esmp.model.documents import WithSeries
from esmp.model.periods import check_listing
from esmp.model.point_times import USE_BLOCKS, PointTimes, check_points, unchecked_steps_of
from esmp.model.series import Series, periods_in_order
from esmp.model.step_limits import MAX_LISTED_STEPS, too_many_to_list
from esmp.views.tables.empty import warn_of_empty
from esmp.views.tables.quantities import series_in_document, series_in_outline

_VOID_STATUSES = {"A09": "cancelled", "A13": "withdrawn"}
"""The statuses of a document whose quantities do not hold."""

_MOST_FIELDS_NAMED = 10


def rows_of(binding: object, name: str | None, zone: tzinfo) -> Iterator[tuple[str, datetime, datetime, Decimal]]:
    """Each step that has a quantity, as (series id, start, end, quantity). `name` is that of the document's file."""
    for series in _series_to_list(binding, name, zone):
        for start, end, quantity in unchecked_steps_of(series):
            yield series.id, start, end, quantity


def _series_to_list(binding: object, name: str | None, zone: tzinfo) -> list[Series]:
    """The document's series of quantities. Refuses those that cannot be listed, and warns of what rows leave out.

    A fault in a document of the scheduling process is refused, so that it gets corrected. Any other document is
    taken as it is wherever its steps have a clear time, because its recipient cannot correct it.
    """
    document = to_model(binding, zone)
    if isinstance(document, WithSeries):
        all_series = series_in_document(document)
        check_listing(all_series)
        for series in all_series:
            check_points(series, gaps_allowed=True)
        return all_series
    outline = Outline(binding, zone)
    warn_of_empty(outline, name)
    all_series = series_in_outline(outline)
    _check_times_are_clear(all_series)
    if left_out := _left_out_of_rows(outline):
        warn(f"rows gives quantities only, and leaves out {', '.join(left_out)}: use records")
    return all_series


def _check_times_are_clear(all_series: Iterable[Series]) -> None:
    """Refuses series whose points are instants or repeat a position, or whose steps would add too many rows."""
    added_rows = 0
    for series in all_series:
        where = f"series {series.id}"
        for period in periods_in_order(series):
            times = PointTimes(period, series.curve_type)
            if times.is_instants:
                raise refusal(f"curve type {series.curve_type} is not made of blocks: {USE_BLOCKS}", element=where)
            if times.has_repeats:
                raise refusal(f"a position is repeated: {USE_BLOCKS}", element=where)
            added_rows += times.count_steps(where) - len(period.positions)
    if too_many_to_list(added_rows):
        raise refusal(f"listing each step would add more than the limit of {MAX_LISTED_STEPS} rows: {USE_BLOCKS}")


def _left_out_of_rows(outline: Outline) -> list[str]:
    """Names what a reader of the rows would miss: the points' other numbers, and a status that voids the quantities."""
    number_fields: list[str] = []
    for series in outline.series:
        for period in series.periods:
            number_fields += [key for key, value in period.other_values.items() if isinstance(value, Decimal)]
    left_out = list(dict.fromkeys(number_fields))[:_MOST_FIELDS_NAMED]
    for key, value in outline.by_model_name.items():
        is_status = "status" in key and STATUS_FIELDS.match(key)
        if is_status and value in _VOID_STATUSES:
            left_out.append(f"that the document is {_VOID_STATUSES[value]}")
    return left_out
