"""Any document as lines of plain text. Nothing is wrapped or cut, so every identifier stays whole.

A document of the scheduling process is shown from the model, which knows verdicts and the sides of a trade.
Any other is shown from its outline, with every field that it has.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import fields
from datetime import tzinfo
from typing import Any

from esmp.errors import printable
from esmp.formats.any_document.outline import AnyPeriod, Outline, merged_values
from esmp.formats.dialects.reading import to_model
from esmp.formats.xml.catalogue import entry_of
from esmp.model import reason_codes
from esmp.model.calendar import has_known_calendar
from esmp.model.documents import (
    Acknowledgement,
    AnomalyReport,
    Confirmation,
    IntervalError,
    Schedule,
    StatusRequest,
    WithSeries,
)
from esmp.model.point_times import position_faults
from esmp.model.series import FIXED_BLOCKS, Period, Reason, Series
from esmp.model.time import Interval, interval_of_ticks, local_text, merged
from esmp.views.reports.differences import difference_lines
from esmp.views.reports.facts import fact_lines, facts_in_one_line, split_free_text
from esmp.views.reports.words import UNKNOWN_CALENDAR, counted, interval_text, reason_text, title_of, total_text

_SchedulingDocument = Schedule | Acknowledgement | AnomalyReport | Confirmation | StatusRequest

_CODES_OF_VERDICT = {
    "REFUSED": {reason_codes.FULLY_REFUSED, reason_codes.SCHEDULE_REFUSED},
    "PARTLY ACCEPTED": {reason_codes.PARTLY_ACCEPTED, reason_codes.SCHEDULE_PARTLY_ACCEPTED},
    "ACCEPTED": {reason_codes.FULLY_ACCEPTED, reason_codes.SCHEDULE_ACCEPTED},
}
"""The worst verdict comes first."""


def describe(binding: object, zone: tzinfo) -> str:
    """Returns a document as text: its title, its header, and then a paragraph for each verdict and each series."""
    document = to_model(binding, zone)
    if isinstance(document, _SchedulingDocument):
        content = _scheduling_document_lines(document, zone)
    else:
        content = _outline_lines(Outline(binding, zone), zone)
    lines = [title_of(entry_of(binding)), *content]
    return "".join(printable(line) + "\n" for line in lines)


# What all kinds of document share


def _series_heading(title: str, version: object, facts: Mapping[str, Any], zone: tzinfo) -> Iterator[str]:
    """Yields the start of a series' paragraph: an empty line, its title with any version, and its facts."""
    yield ""
    yield title if version is None else f"{title}, version {version}"
    yield from fact_lines(facts, zone)


def _period_line(period: Period, zone: tzinfo) -> str:
    """Returns a period's interval, number of points and resolution, as an indented line."""
    return f"  {interval_text(period.interval, zone)}: {counted(len(period.positions), 'point')} of {period.resolution}"


# Documents of the scheduling process


def _scheduling_document_lines(document: _SchedulingDocument, zone: tzinfo) -> Iterator[str]:
    """Yields the header of a schedule, reply or status request, and then the paragraphs that its kind has."""
    header = {field.name: getattr(document, field.name) for field in fields(document) if field.name != "dialect"}
    yield from fact_lines(header, zone)
    if isinstance(document, Schedule):
        for series in document.series:
            yield from _series_lines("Series", series, zone)
    elif isinstance(document, Acknowledgement):
        yield from _verdict_lines(document.reasons)
        yield from _interval_error_lines(document.interval_errors, zone)
        for rejection in (*document.rejections, *document.rejected_series, *document.rejected_records):
            yield from _series_heading(f"Series {rejection.id}", rejection.version or None, facts={}, zone=zone)
            yield from _reason_lines(rejection.reasons)
            yield from _interval_error_lines(rejection.interval_errors, zone)
    elif isinstance(document, AnomalyReport):
        for anomaly in document.anomalies:
            yield from _series_lines("Series", anomaly.series, zone)
            yield f"  sent by {anomaly.origin_sender} in {anomaly.origin_id}, version {anomaly.origin_version}"
        yield from difference_lines(document.anomalies, zone)
    elif isinstance(document, Confirmation):
        yield from _verdict_lines(document.reasons)
        for series in document.confirmed:
            yield from _series_lines("Confirmed series", series, zone)
        for series in document.imposed:
            yield from _series_lines("Imposed series", series, zone)
    if isinstance(document, WithSeries) and not document.series:
        yield ""
        yield "It holds no series."


def _verdict_lines(reasons: Sequence[Reason]) -> Iterator[str]:
    """Yields a paragraph with a reply's verdict and all the reasons that it gives for the whole document.

    The verdict is the worst that any reason gives, so that an acceptance cannot hide a refusal.
    """
    given_codes = {reason.code for reason in reasons}
    verdicts = (verdict for verdict, codes in _CODES_OF_VERDICT.items() if codes & given_codes)
    yield ""
    yield f"Verdict: {next(verdicts, 'see the reasons')}"
    yield from _reason_lines(reasons)


def _reason_lines(reasons: Iterable[Reason]) -> Iterator[str]:
    """Yields each reason in words, indented."""
    for reason in reasons:
        yield from split_free_text(f"  {reason_text(reason)}")


def _interval_error_lines(errors: Iterable[IntervalError], zone: tzinfo) -> Iterator[str]:
    """Yields each reason that is about an interval in words, indented and after that interval."""
    for error in errors:
        for reason in error.reasons:
            yield from split_free_text(f"  {interval_text(error.interval, zone)}: {reason_text(reason)}")


def _series_lines(heading: str, series: Series, zone: tzinfo) -> Iterator[str]:
    """Yields the paragraph of a series of the scheduling process: its key and total, its periods, and its reasons."""
    facts = {field.name: getattr(series.key, field.name) or None for field in fields(series.key)}
    facts |= {"unit": series.unit, "curve_type": series.curve_type, "total": total_text(series)}
    yield from _series_heading(f"{heading} {series.id}", series.version, facts, zone)
    for period in series.periods:
        line = _period_line(period, zone)
        if series.is_blocks and (not period.divides or any(position_faults(period, series.curve_type))):
            verb = "does" if len(period.positions) == 1 else "do"
            line += f", which {verb} not fill it"
        yield line
        yield from _interval_error_lines(_point_reasons_by_interval(period), zone)
    yield from _reason_lines(series.reasons)


def _point_reasons_by_interval(period: Period) -> list[IntervalError]:
    """Returns the reasons on a period's points in order of time. Neighbouring steps with one reason are joined."""
    steps_by_reason: dict[Reason, list[Interval]] = {}
    for point_index, reasons in period.reasons.items():
        position = period.positions[point_index]
        step = interval_of_ticks(period.edge(position - 1), period.edge(position))
        for reason in reasons:
            steps_by_reason.setdefault(reason, []).append(step)
    errors: list[IntervalError] = []
    for reason, steps in steps_by_reason.items():
        errors.extend(IntervalError(interval=interval, reasons=(reason,)) for interval in merged(steps))
    return sorted(errors, key=lambda error: error.interval)


# Any other document


def _outline_lines(outline: Outline, zone: tzinfo) -> Iterator[str]:
    """Yields the header of a document outside the scheduling process, and then each series with all its fields."""
    yield from fact_lines(outline.by_model_name, zone)
    for series in outline.series:
        facts = merged_values(series.by_model_name, series.outer_values)
        version = facts.pop("version", None)
        title = f"Series {facts.pop('id', '')}".strip()
        quantities = series.in_model()
        if quantities.periods:
            facts = merged_values(facts, {"total": total_text(quantities)})
        yield from _series_heading(title, version, facts, zone)
        for period in series.periods:
            yield _period_line(period.point_times.period, zone)
            yield from fact_lines({name: value for name, value in period.values.items() if name != "resolution"}, zone)
            if not _total_stands_for_points(period):
                yield from _point_lines(period, zone)


def _total_stands_for_points(period: AnyPeriod) -> bool:
    """Whether the series' total is shown instead of this period's points.

    It is if each point is only a quantity for one step of the period. Prices, outages and the like are listed point by
    point.
    """
    if period.other_values or period.point_times.strays:
        return False
    return period.point_times.curve_type in (None, FIXED_BLOCKS)


def _point_lines(period: AnyPeriod, zone: tzinfo) -> Iterator[str]:
    """Yields a line for each point: its time, or its position if it has no time, and then all its other values."""
    times = period.point_times
    labels = {}
    if has_known_calendar(times.period):
        for index, start, end in times.blocks():
            labels[index] = local_text(start, zone) if start == end else interval_text(Interval(start, end), zone)
        for index in times.strays:
            labels[index] = f"position {times.period.positions[index]}, outside the period"
    else:
        yield f"    The points have no times, because {UNKNOWN_CALENDAR}."
        labels = {index: f"position {position}" for index, position in enumerate(times.period.positions)}
    for index, label in labels.items():
        values = {name: value for name, value in period.points[index].items() if name != period.position_key}
        yield from split_free_text(f"    {label}: {facts_in_one_line(values, zone)}")
