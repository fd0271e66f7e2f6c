"""The acknowledgement of a schedule, of any other document, and of a broken file."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import fields
from datetime import datetime

from esmp.core.replies.stamp import Stamp, reply_dialect
from esmp.core.rules.book import Finding
from esmp.core.rules.verdict import Verdict, faults_by_series
from esmp.model.documents import (
    BALANCE_RESPONSIBLE,
    SYSTEM_OPERATOR,
    UNKNOWN,
    Acknowledgement,
    Dialect,
    Document,
    IntervalError,
    Received,
    Rejection,
    Schedule,
)
from esmp.model.profile import Profile
from esmp.model.reason_codes import FULLY_ACCEPTED, FULLY_REFUSED, PARTLY_ACCEPTED
from esmp.model.series import Identifier, Reason
from esmp.model.time import MINUTE, Interval, between, merged, to_tick

_HEADLINES = {
    FULLY_ACCEPTED: "Message fully accepted",
    FULLY_REFUSED: "Message fully rejected",
    PARTLY_ACCEPTED: "Message contains errors at the time series level",
}


def header_of(document: Document) -> Received:
    return Received(**{f.name: getattr(document, f.name) for f in fields(Received) if hasattr(document, f.name)})


def acknowledgement(
    received: Received,
    verdict: Verdict,
    profile: Profile,
    stamp: Stamp,
    *,
    received_at: datetime,
    schedule: Schedule | None = None,
    title: str | None = None,
) -> Acknowledgement:
    """`title` names a file that could not be read."""
    faults = faults_by_series(verdict.findings)
    of_document = faults.pop(None, [])
    versions = {series.id: series.version for series in schedule.series} if schedule else {}

    # ESS 2.3 must name the document and its version, and has no other place for the file's name.
    must_name = received.dialect == Dialect("ess", "2.3")
    headline = _HEADLINES[verdict.code] + (f": {title}" if title and must_name else "")
    only_operator = profile.operators[0] if len(profile.operators) == 1 else UNKNOWN
    return Acknowledgement(
        dialect=reply_dialect(received.dialect, "acknowledgement", profile),
        id=stamp.new_id(),
        created=stamp.now,
        sender=received.receiver or Identifier(only_operator),
        sender_role=received.receiver_role or SYSTEM_OPERATOR,
        receiver=received.sender,
        receiver_role=received.sender_role or (BALANCE_RESPONSIBLE if must_name else None),
        received_id=received.id or (UNKNOWN if must_name else None),
        received_version=received.version or (1 if must_name else None),
        received_type=received.type,
        received_process_type=received.process_type,
        received_title=title,
        received_created=received.created,
        received_at=received_at,
        reasons=(Reason(verdict.code, headline), *_reasons(of_document)),
        interval_errors=_interval_errors(of_document),
        rejections=tuple(
            _rejection(series, version, faults[series], series in verdict.zeroed)
            for series, version in versions.items()
            if series in faults
        ),
    )


def _rejection(series: str, version: int, findings: Sequence[Finding], zeroed: bool) -> Rejection:
    outcome = (
        Reason("A21", "Time series accepted, with the intervals in error set to zero")
        if zeroed
        else Reason("A20", "Time series fully rejected")
    )
    reasons = (outcome, *_reasons(findings))
    return Rejection(id=series, version=version, reasons=reasons, interval_errors=_interval_errors(findings))


def _reasons(findings: Iterable[Finding]) -> list[Reason]:
    return [Reason(finding.code, finding.text) for finding in findings]


def _interval_errors(findings: Iterable[Finding]) -> tuple[IntervalError, ...]:
    by_code: dict[str, list[Interval]] = defaultdict(list)
    for finding in findings:
        by_code[finding.code] += map(_whole_minutes, finding.intervals)
    reasons: dict[Interval, list[Reason]] = defaultdict(list)
    for code, intervals in by_code.items():
        for interval in merged(intervals):
            reasons[interval].append(Reason(code))
    return tuple(IntervalError(interval=span, reasons=tuple(reasons[span])) for span in sorted(reasons))


def _whole_minutes(interval: Interval) -> Interval:
    """The formats have no seconds here, so a finer interval is widened."""
    start, end = map(to_tick, interval)
    return between(start - start % MINUTE, end + -end % MINUTE)
