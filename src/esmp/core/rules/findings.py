"""Checks the findings that come from a user: those that a rule yields, and those given for a reply."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from datetime import UTC, datetime
from typing import Any

from esmp.core.rules.book import Finding
from esmp.errors import EsmpError, nearest, quoted
from esmp.model.any_document import TimedSeries
from esmp.model.cutting import splits_a_step_of_energy
from esmp.model.reason_codes import FULLY_ACCEPTED, SERIES_PARTLY_ACCEPTED
from esmp.model.series import Reason, Series
from esmp.model.time import Interval, merged


class FindingChecker:
    """Checks findings on one document, which has the given series."""

    def __init__(self, all_series: Iterable[Series | TimedSeries]) -> None:
        self._series_by_id = {series.id: series for series in all_series if series.id is not None}

    def checked(self, finding: object, origin: str) -> Finding:
        """Returns the finding with its intervals in UTC and merged. Raises EsmpError if no reply could state it.

        `origin` says where the finding came from, such as `rule credit-limit`, and begins each error.
        """
        advice = f"{origin} must yield findings on the document or one of its series"
        if not isinstance(finding, Finding):
            raise EsmpError(f"{advice}, not {quoted(finding)}")
        if finding.severity not in ("reject", "warn"):
            raise EsmpError(f"{origin} gave the severity {finding.severity!r}: use 'reject' or 'warn'")
        if finding.series is not None:
            if finding.series not in self._series_by_id:
                raise EsmpError(f"{advice}: {unknown_series(finding.series, self._series_by_id)}")
            origin += f", series {finding.series}"
        intervals = merged(as_interval(pair, origin) for pair in finding.intervals or ())
        finding = replace(finding, intervals=intervals)
        if finding.severity == "reject":
            self._check_fault(finding, origin)
        return finding

    def _check_fault(self, fault: Finding, origin: str) -> None:
        """Refuses a fault that says that all is well, or that would set only a part of a step of energy to zero."""
        if fault.code == FULLY_ACCEPTED:
            raise EsmpError(f"{origin}: A01 means fully accepted, and is no fault: leave that finding out")
        series = self._series_by_id.get(fault.series or "")
        if sets_to_zero(fault) and isinstance(series, Series) and splits_a_step_of_energy(series, fault.intervals):
            raise EsmpError(f"{origin}: the intervals of A21 divide a step of energy: give whole steps")


def as_reasons(findings: Iterable[Finding]) -> list[Reason]:
    """The code and the text of each finding, as a reply gives them."""
    return [Reason(finding.code, finding.text) for finding in findings]


def sets_to_zero(finding: Finding) -> bool:
    """Whether a finding says that its series is kept, with zero in the finding's intervals."""
    return finding.code == SERIES_PARTLY_ACCEPTED and bool(finding.intervals)


def unknown_series(series_id: object, known_ids: Iterable[str]) -> str:
    """Says that a document has no such series, and suggests the most similar one."""
    if not isinstance(series_id, str):
        return f"give the identification {series_id!r} as a str"
    suggestion = nearest(series_id, known_ids)
    return f"there is no series {quoted(series_id)}" + (f"; did you mean {suggestion}?" if suggestion else "")


def as_interval(pair: Any, origin: str) -> Interval:
    """Makes an interval in UTC from two aware datetimes, or from two ISO 8601 texts with an offset."""
    with suppress(TypeError, ValueError, AttributeError, OverflowError):
        start, end = (datetime.fromisoformat(moment) if isinstance(moment, str) else moment for moment in pair)
        if start.utcoffset() is not None and end.utcoffset() is not None:
            return Interval(start.astimezone(UTC), end.astimezone(UTC))
    raise EsmpError(f"{origin}: `intervals` takes a list of pairs of times with a time zone, not {quoted(pair)}")
