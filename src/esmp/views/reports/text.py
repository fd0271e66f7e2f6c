"""Any document as lines of plain text. Nothing is wrapped or cut, so every identifier stays whole."""

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import fields
from datetime import datetime, tzinfo
from decimal import Decimal
from typing import Any

from esmp.errors import printable
from esmp.formats.dialects.flat import SCHEME, Values
from esmp.formats.dialects.outline import AnyPeriod, AnySeries, joined, outline_of
from esmp.formats.dialects.reading import to_model
from esmp.formats.xml.catalogue import entry_of
from esmp.model.calendar import has_known_calendar
from esmp.model.documents import Acknowledgement, AnomalyReport, Confirmation, IntervalError, Schedule, StatusRequest
from esmp.model.periods import position_faults
from esmp.model.series import FIXED_BLOCKS, Identifier, Period, Reason, Series
from esmp.model.time import Interval, between, day_of, local_day, local_text, merged
from esmp.support.digits import has_too_many_digits
from esmp.views.reports.differences import difference_lines
from esmp.views.reports.words import (
    UNKNOWN_CALENDAR,
    code_text,
    counted,
    interval_text,
    plain,
    reason_text,
    title_of,
    total_text,
)

_OfTheProcess = Schedule | Acknowledgement | AnomalyReport | Confirmation | StatusRequest

# The worst comes first and counts, so that no refusal is missed.
_VERDICTS = {"REFUSED": {"A02", "A08"}, "PARTLY ACCEPTED": {"A03", "A07"}, "ACCEPTED": {"A01", "A06"}}
_CAPTIONS = {"id": "identification", "received_id": "received document", "confirmed_id": "confirmed document"}
_FILLER = re.compile(r"_mrid(?=_|$)|_date_and_or_time(?=_)|(?<=status)_value$|(time_)?period_time_(?=interval$)")
"""What the bindings' field names say for the schema's sake only."""
_EIC = "A01"
_WIDEST_CAPTION = 40
_GOING_ON = " " * 8
"""Deeper than any line of ours, so that a document's own words cannot pass for a verdict or a series."""


def describe(binding: object, zone: tzinfo) -> str:
    document = to_model(binding, zone)
    if isinstance(document, _OfTheProcess):
        header = {field.name: getattr(document, field.name) for field in fields(document) if field.name != "dialect"}
        body = _body(document, zone)
    else:
        outline = outline_of(binding, zone)
        header = outline.named
        body = (line for series in outline.series for line in _any_series(series, zone))
    lines = [title_of(entry_of(binding)), *_facts(header, zone), *body]
    return "".join(printable(line) + "\n" for line in lines)


def _facts(values: Mapping[str, Any], zone: tzinfo) -> Iterator[str]:
    facts = []
    for name, value in _worth_showing(values).items():
        if name == "interval" and isinstance(value, Interval) and value == local_day(day := day_of(value, zone), zone):
            facts.append(("day", f"{day:%A} {day}"))
        facts.append((_caption(name), _value_text(value, zone)))
    width = min(max((len(caption) for caption, _ in facts), default=0), _WIDEST_CAPTION)
    for caption, text in facts:
        line = f"  {caption:{width}}  {text}"
        yield from _broken(line) if caption.endswith(("text", "description")) else [line]


def _worth_showing(values: Mapping[str, Any]) -> Values:
    """Nearly every code is an EIC, so only another coding scheme is named."""
    return {
        name: value
        for name, value in values.items()
        if value is not None and type(value) is not tuple and not (name.endswith(SCHEME) and value == _EIC)
    }


def _caption(name: str) -> str:
    return _CAPTIONS.get(name, _FILLER.sub("", name).replace("_", " "))


def _value_text(value: object, zone: tzinfo) -> str:
    if isinstance(value, Interval):
        return interval_text(value, zone)
    if isinstance(value, Identifier) and value.scheme != _EIC:
        return f"{value} (coding scheme {code_text(value.scheme)})"
    if isinstance(value, Decimal) and not has_too_many_digits([value]):
        return plain(value)
    return local_text(value, zone) if isinstance(value, datetime) else code_text(value)


def _broken(line: str) -> list[str]:
    """A line that ends in free text, with that text's own line breaks."""
    first, *others = re.split(r"\r\n?|\n", line.replace("\t", " "))
    return [first.rstrip(), *(_GOING_ON + other.strip() for other in others if other.strip())]


def _body(document: _OfTheProcess, zone: tzinfo) -> Iterator[str]:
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
        yield from difference_lines(document.anomalies, zone)
    elif isinstance(document, Confirmation):
        for heading, listed in (("Confirmed series", document.confirmed), ("Imposed series", document.imposed)):
            yield from (line for series in listed for line in _series(heading, series, zone))
    elif isinstance(document, Schedule):
        yield from (line for series in document.series for line in _series("Series", series, zone))
    if getattr(document, "series", None) == ():
        yield from ("", "It holds no series.")


def _reasons(reasons: Iterable[Reason]) -> Iterator[str]:
    return (line for reason in reasons for line in _broken(f"  {reason_text(reason)}"))


def _interval_errors(errors: Iterable[IntervalError], zone: tzinfo) -> Iterator[str]:
    for error in errors:
        for reason in error.reasons:
            yield from _broken(f"  {interval_text(error.interval, zone)}: {reason_text(reason)}")


def _series(heading: str, series: Series, zone: tzinfo) -> Iterator[str]:
    yield from ("", f"{heading} {series.id}, version {series.version}")
    key = {field.name: getattr(series.key, field.name) or None for field in fields(series.key)}
    yield from _facts(key | {"unit": series.unit, "curve_type": series.curve_type, "total": total_text(series)}, zone)
    for period in series.periods:
        is_faulty = series.is_blocks and (not period.divides or any(position_faults(period, series.curve_type)))
        verb = "does" if len(period.positions) == 1 else "do"
        yield _period_line(period, zone) + (f", which {verb} not fill it" if is_faulty else "")
        spans: dict[Reason, list[Interval]] = {}
        for index, reasons in period.reasons.items():
            position = period.positions[index]
            for reason in reasons:
                spans.setdefault(reason, []).append(between(period.edge(position - 1), period.edge(position)))
        errors = (IntervalError(interval=span, reasons=(why,)) for why in spans for span in merged(spans[why]))
        yield from _interval_errors(sorted(errors, key=lambda error: error.interval), zone)
    yield from _reasons(series.reasons)


def _period_line(period: Period, zone: tzinfo) -> str:
    return f"  {interval_text(period.interval, zone)}: {counted(len(period.positions), 'point')} of {period.resolution}"


def _any_series(series: AnySeries, zone: tzinfo) -> Iterator[str]:
    """A series outside the scheduling process, with every field that it has."""
    values = joined(series.named, series.holders)
    version = f", version {values.pop('version')}" if "version" in values else ""
    yield from ("", f"Series {values.pop('id', '')}".strip() + version)
    if (quantities := series.in_model()).periods:
        values = joined(values, {"total": total_text(quantities)})
    yield from _facts(values, zone)
    for period in series.periods:
        yield _period_line(period.placing.period, zone)
        yield from _facts({key: value for key, value in period.values.items() if key != "resolution"}, zone)
        # A total stands for a plain run of quantities. Prices, outages and the like are read one by one.
        if period.other_values or period.placing.curve_type not in (None, FIXED_BLOCKS) or period.placing.strays:
            yield from _points(period, zone)


def _points(period: AnyPeriod, zone: tzinfo) -> Iterator[str]:
    placing = period.placing
    if not has_known_calendar(placing.period):
        yield f"    The points have no times, because {UNKNOWN_CALENDAR}."
        places = [(index, f"position {position}") for index, position in enumerate(placing.period.positions)]
    else:
        places = [
            (index, local_text(start, zone) if start == end else interval_text(Interval(start, end), zone))
            for index, start, end in placing.blocks()
        ]
        places += [
            (index, f"position {placing.period.positions[index]}, outside the period") for index in placing.strays
        ]
    for index, place in places:
        values = (item for item in _worth_showing(period.points[index]).items() if item[0] != period.position_key)
        yield from _broken(f"    {place}: " + ", ".join(f"{_caption(key)} {_value_text(v, zone)}" for key, v in values))
