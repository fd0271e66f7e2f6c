"""Takes the series of quantities out of any document, for `rows` and for a sheet."""

from collections.abc import Iterable
from dataclasses import replace

from esmp.formats.any_document.flat import check_digits
from esmp.formats.any_document.outline import Outline
from esmp.model.calendar import check_calendar
from esmp.model.documents import AnomalyReport, WithSeries
from esmp.model.series import Series


def series_in_document(document: WithSeries) -> list[Series]:
    """The series of a schedule, an anomaly report or a confirmation, checked with `check_steps`.

    In an anomaly report, both sides may use the same identification, so each series is renamed `sender/id`.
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
    """Refuses a series if the times of its steps are unknown, or if a quantity has too many digits.

    The digits are limited because a table may repeat a quantity for many steps.
    """
    for series in all_series:
        where = f"series {series.id}"
        for period in series.periods:
            check_calendar(period, where)
            check_digits(period.quantities, where)
