"""Takes the series of quantities out of any document, for `rows` and for a sheet."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from datetime import datetime
from decimal import Decimal

from esmp.errors import refusal, warn
from esmp.formats.dialects.flat import check_digits
from esmp.formats.dialects.outline import STANDING, Outline
from esmp.model.calendar import check_calendar
from esmp.model.documents import AnomalyReport, WithSeries
from esmp.model.point_times import USE_BLOCKS, PointTimes
from esmp.model.series import Series
from esmp.model.step_limits import MAX_LISTED_STEPS


def series_in_document(document: WithSeries) -> list[Series]:
    """The series of a schedule, an anomaly report or a confirmation, checked with `check_steps`.

    Both sides in an anomaly report may use one identification, so there each gets its sender's in front.
    """
    if isinstance(document, AnomalyReport):
        all_series = [
            replace(anomaly.series, id=f"{anomaly.origin_sender}/{anomaly.series.id}") for anomaly in document.anomalies
        ]
    else:
        all_series = list(document.series)
    check_steps(all_series)
    return all_series


def series_in_outline(outline: Outline) -> list[Series]:
    """The series that hold quantities in a document outside the scheduling process, checked with `check_steps`."""
    in_model = [series.in_model() for series in outline.series]
    all_series = [series for series in in_model if series.periods]
    check_steps(all_series)
    return all_series


def check_steps(all_series: Iterable[Series]) -> None:
    """Refuses a series if the time of its steps is unknown, or a quantity has too many digits to repeat for each."""
    for series in all_series:
        where = f"series {series.id}"
        for period in series.periods:
            check_calendar(period, where)
            check_digits(period.quantities, where)


_VOID = {"A09": "cancelled", "A13": "withdrawn"}


def series_of_quantities(outline: Outline) -> list[Series]:
    series = [in_model for one in outline.series if (in_model := one.in_model()).periods]
    check_steps(series)
    return series


def quantity_steps(outline: Outline) -> Iterator[tuple[str, datetime, datetime, Decimal]]:
    """For a document outside the scheduling process. Warns of what the quantities do not tell."""
    placed = [
        (series.id, PointTimes(period, series.curve_type))
        for series in series_of_quantities(outline)
        for period in sorted(series.periods, key=lambda period: period.interval)
    ]
    _check_placing(placed)
    if left_out := _beyond_quantities(outline):
        warn(f"rows gives quantities only, and leaves out {', '.join(left_out)}: use records")
    for series_id, placing in placed:
        for index, start, end in placing.steps():
            yield series_id, start, end, placing.period.quantities[index]


def _check_placing(placed: Sequence[tuple[str, PointTimes]]) -> None:
    added = 0
    for series_id, placing in placed:
        where = f"series {series_id}"
        if placing.is_instants:
            raise refusal(f"curve type {placing.curve_type} is not made of blocks: {USE_BLOCKS}", element=where)
        if placing.has_repeats:
            raise refusal(f"a position is repeated: {USE_BLOCKS}", element=where)
        added += placing.count_steps(where) - len(placing.period.positions)
    if added > MAX_LISTED_STEPS:
        raise refusal(f"listing each step would add more than the limit of {MAX_LISTED_STEPS} rows: {USE_BLOCKS}")


def _beyond_quantities(outline: Outline) -> list[str]:
    """The points' other numbers, and a status that makes the quantities void."""
    periods = (period for series in outline.series for period in series.periods)
    numbers = (key for period in periods for key, value in period.other_values.items() if isinstance(value, Decimal))
    statuses = (value for key, value in outline.named.items() if "status" in key and STANDING.match(key))
    void = [f"that the document is {_VOID[status]}" for status in statuses if status in _VOID]
    return [*list(dict.fromkeys(numbers))[:10], *void]
