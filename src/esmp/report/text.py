"""Any document as lines of plain text. Nothing is wrapped or cut, so every identifier stays whole."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import fields
from datetime import datetime, tzinfo
from typing import Any

from esmp.errors import printable
from esmp.model.documents import Acknowledgement, AnomalyReport, Confirmation, Document, IntervalError
from esmp.model.periods import position_faults
from esmp.model.series import Reason, Series
from esmp.model.time import Interval, between, day_of, local_day, merged
from esmp.report.words import code_text, interval_text, moment_text, reason_text, total_text

# The worst comes first and counts, so that no refusal is missed.
_VERDICTS = {"REFUSED": {"A02", "A08"}, "PARTLY ACCEPTED": {"A03", "A07"}, "ACCEPTED": {"A01", "A06"}}
_CAPTIONS = {"id": "identification", "received_id": "received document", "confirmed_id": "confirmed document"}


def describe(
    title: str, document: Document | None, header: Mapping[str, Any], series: Sequence[Series], zone: tzinfo
) -> str:
    """`header` and `series` are for a document outside the scheduling process, which has no model."""
    if document:
        header = {field.name: getattr(document, field.name) for field in fields(document) if field.name != "dialect"}
    lines = [title, *_facts(header, zone), *_body(document, series, zone)]
    return "".join(printable(line) + "\n" for line in lines)


def _facts(values: Mapping[str, Any], zone: tzinfo) -> Iterator[str]:
    facts = {}
    for name, value in values.items():
        if isinstance(value, Interval):
            day = day_of(value, zone)
            if name == "interval" and value == local_day(day, zone):
                facts["day"] = f"{day:%A} {day}"
            value = interval_text(value, zone)
        if value is not None and type(value) is not tuple:
            caption = _CAPTIONS.get(name, name.replace("_", " "))
            facts[caption] = moment_text(value, zone) if isinstance(value, datetime) else code_text(value)
    width = max(map(len, facts), default=0)
    return (f"  {caption:{width}}  {text}" for caption, text in facts.items())


def _body(document: Document | None, others: Sequence[Series], zone: tzinfo) -> Iterator[str]:
    if isinstance(document, Acknowledgement | Confirmation):
        given = {reason.code for reason in document.reasons}
        verdict = next((word for word, codes in _VERDICTS.items() if codes & given), "see the reasons")
        yield from ("", f"Verdict: {verdict}", *_reasons(document.reasons))
    if isinstance(document, Acknowledgement):
        yield from _interval_errors(document.interval_errors, zone)
        for rejection in (*document.rejections, *document.rejected_series, *document.rejected_records):
            version = f", version {rejection.version}" if rejection.version else ""
            yield from ("", f"Series {rejection.id}{version}", *_reasons(rejection.reasons))
            yield from _interval_errors(rejection.interval_errors, zone)
    elif isinstance(document, AnomalyReport):
        for anomaly in document.anomalies:
            yield from _series("Series", anomaly.series, zone)
            yield f"  sent by {anomaly.origin_sender} in {anomaly.origin_id}, version {anomaly.origin_version}"
    elif isinstance(document, Confirmation):
        for heading, listed in (("Confirmed series", document.confirmed), ("Imposed series", document.imposed)):
            yield from (line for series in listed for line in _series(heading, series, zone))
    else:
        yield from (line for series in others for line in _series("Series", series, zone))
    if getattr(document, "series", None) == ():
        yield from ("", "It holds no series.")


def _reasons(reasons: Iterable[Reason]) -> Iterator[str]:
    return (f"  {reason_text(reason)}" for reason in reasons)


def _interval_errors(errors: Iterable[IntervalError], zone: tzinfo) -> Iterator[str]:
    for error in errors:
        yield from (f"  {interval_text(error.interval, zone)}: {reason_text(reason)}" for reason in error.reasons)


def _series(heading: str, series: Series, zone: tzinfo) -> Iterator[str]:
    yield from ("", f"{heading} {series.id}, version {series.version}")
    key = {field.name: getattr(series.key, field.name) or None for field in fields(series.key)}
    yield from _facts(key | {"curve_type": series.curve_type, "total": total_text(series)}, zone)
    for period in series.periods:
        is_faulty = series.is_blocks and (not period.divides or any(position_faults(period, series.curve_type)))
        points = f"{len(period.positions)} points of {period.resolution}"
        yield f"  {interval_text(period.interval, zone)}: {points}{', which do not fill it' if is_faulty else ''}"
        spans: dict[Reason, list[Interval]] = {}
        for index, reasons in period.reasons.items():
            position = period.positions[index]
            for reason in reasons:
                spans.setdefault(reason, []).append(between(period.edge(position - 1), period.edge(position)))
        errors = (IntervalError(interval=span, reasons=(why,)) for why in spans for span in merged(spans[why]))
        yield from _interval_errors(sorted(errors, key=lambda error: error.interval), zone)
    yield from _reasons(series.reasons)
