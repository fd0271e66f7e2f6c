"""Builds the acknowledgement of a schedule, of any other document, or of a broken file."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import fields, replace
from datetime import datetime

from esmp.core.replies.marking import led_by
from esmp.core.replies.stamp import Stamp
from esmp.core.rules.book import Finding
from esmp.core.rules.findings import as_reasons
from esmp.core.rules.verdict import Verdict, faults_by_series
from esmp.model import reason_codes
from esmp.model.any_document import AnyDocument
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
from esmp.model.series import Identifier, Reason
from esmp.model.time import MINUTE, Interval, interval_of_ticks, merged, to_tick

_ESS_2_3 = Dialect("ess", "2.3")

_VERDICT_TEXTS = {
    reason_codes.FULLY_ACCEPTED: "Message fully accepted",
    reason_codes.FULLY_REFUSED: "Message fully rejected",
    reason_codes.PARTLY_ACCEPTED: "Message contains errors at the time series level",
}
_SERIES_REFUSED = Reason(reason_codes.SERIES_REFUSED, "Time series fully rejected")
_SERIES_ZEROED = Reason(
    reason_codes.SERIES_PARTLY_ACCEPTED, "Time series accepted, with the intervals in error set to zero"
)
_VERDICT_CODES = (*_VERDICT_TEXTS, _SERIES_REFUSED.code, _SERIES_ZEROED.code)


def header_of(document: Document) -> Received:
    """Copies the header fields that an acknowledgement repeats, as far as this kind of document has them."""
    names = [field.name for field in fields(Received) if hasattr(document, field.name)]
    return Received(**{name: getattr(document, name) for name in names})


def acknowledgement(
    received: Received,
    verdict: Verdict,
    profile: Profile,
    stamp: Stamp,
    *,
    received_at: datetime,
    document: Schedule | AnyDocument | None = None,
    title: str | None = None,
) -> Acknowledgement:
    """Builds the acknowledgement that tells a document's sender the verdict and each fault. Warnings are left out.

    It is in the dialect that `received` names. `document` is what was judged, if the file was valid. `title` is the
    name of a file that could not be read.
    """
    faults = faults_by_series(verdict.findings)
    document_faults = _under_one_verdict(faults.get(None, []), verdict.code)
    verdict_text = _VERDICT_TEXTS[verdict.code]
    if received.dialect == _ESS_2_3:
        received = _with_fields_that_ess_2_3_requires(received)
        if title:
            verdict_text += f": {title}"  # This dialect has no element for the file's name.
    return Acknowledgement(
        dialect=received.dialect,
        id=stamp.new_id(),
        created=stamp.now,
        sender=received.receiver or _default_operator(profile),
        sender_role=received.receiver_role or SYSTEM_OPERATOR,
        receiver=received.sender,
        receiver_role=received.sender_role or None,
        received_id=received.id or None,
        received_version=received.version or None,
        received_type=received.type,
        received_process_type=received.process_type,
        received_title=title,
        received_created=received.created,
        received_at=received_at,
        reasons=led_by(Reason(verdict.code, verdict_text), as_reasons(document_faults)),
        interval_errors=_interval_errors(document_faults),
        rejections=_series_rejections(document, faults, verdict.zeroed, received.dialect) if document else (),
    )


def _with_fields_that_ess_2_3_requires(received: Received) -> Received:
    """Fills in stand-ins for what a broken document did not give, but an acknowledgement in ESS 2.3 must repeat."""
    return replace(
        received,
        sender_role=received.sender_role or BALANCE_RESPONSIBLE,
        id=received.id or UNKNOWN,
        version=received.version or 1,
    )


def _default_operator(profile: Profile) -> Identifier:
    """Who answers a document whose receiver is not known: the profile's only operator, or else `UNKNOWN`."""
    return Identifier(profile.operators[0] if len(profile.operators) == 1 else UNKNOWN)


def _series_rejections(
    document: Schedule | AnyDocument,
    faults: Mapping[str | None, Sequence[Finding]],
    zeroed_ids: frozenset[str],
    dialect: Dialect,
) -> tuple[Rejection, ...]:
    """One entry for each series with faults, in the document's order.

    For a schedule, the entry first says whether the series was refused or zeroed. Any other document is accepted
    wholly or not at all, so its entries hold only the faults.
    """
    # Series that share an identification get one entry between them.
    version_by_id = {series.id: series.version for series in document.series}
    rejections = []
    for series_id, version in version_by_id.items():
        if series_id is None or series_id not in faults:
            continue
        outcome = _SERIES_ZEROED if series_id in zeroed_ids else _SERIES_REFUSED
        series_faults = _under_one_verdict(faults[series_id], outcome.code)
        reasons = tuple(as_reasons(series_faults))
        if isinstance(document, Schedule):
            reasons = led_by(outcome, reasons)
        if version is None and dialect.family == "ess":
            version = 1  # ESS requires a version here, although some of its series have none.
        interval_errors = _interval_errors(series_faults)
        rejections.append(Rejection(id=series_id, version=version, reasons=reasons, interval_errors=interval_errors))
    return tuple(rejections)


def _under_one_verdict(faults: Iterable[Finding], verdict_code: str) -> list[Finding]:
    """The faults of a document or a series. One whose code is itself a verdict takes the verdict that was reached."""
    return [replace(fault, code=verdict_code) if fault.code in _VERDICT_CODES else fault for fault in faults]


def _interval_errors(findings: Iterable[Finding]) -> tuple[IntervalError, ...]:
    """Lists the faulty intervals of the findings in order of time, each with the reason codes that apply to it.

    Intervals with the same code are joined where they touch.
    """
    intervals_by_code: dict[str, list[Interval]] = defaultdict(list)
    for finding in findings:
        intervals_by_code[finding.code] += map(_widen_to_whole_minutes, finding.intervals)
    reasons_by_interval: dict[Interval, list[Reason]] = defaultdict(list)
    for code, intervals in intervals_by_code.items():
        for interval in merged(intervals):
            reasons_by_interval[interval].append(Reason(code))
    in_order = sorted(reasons_by_interval.items())
    return tuple(IntervalError(interval=interval, reasons=tuple(reasons)) for interval, reasons in in_order)


def _widen_to_whole_minutes(interval: Interval) -> Interval:
    """Rounds the start down and the end up to a whole minute, because the formats have no seconds in an interval."""
    start, end = map(to_tick, interval)
    since_last_minute = start % MINUTE
    until_next_minute = -end % MINUTE
    return interval_of_ticks(start - since_last_minute, end + until_next_minute)
