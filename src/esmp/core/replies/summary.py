"""Sums up a reply in one line, for people."""

from collections import Counter
from collections.abc import Mapping
from datetime import date

from esmp.core.replies.marking import MODIFIED
from esmp.model import reason_codes
from esmp.model.documents import Acknowledgement, AnomalyReport, Confirmation
from esmp.model.series import Series

_VERDICT_WORDS = {
    reason_codes.FULLY_ACCEPTED: "accepted",
    reason_codes.FULLY_REFUSED: "refused",
    reason_codes.PARTLY_ACCEPTED: "partly accepted",
}
_ANOMALY_WORDS = {
    reason_codes.NOT_MATCHING: "not matching",
    reason_codes.NO_COUNTERPART: "without counterpart",
    reason_codes.CAPACITY_EXCEEDED: "beyond the capacity right",
}


def of_acknowledgement(reply: Acknowledgement) -> str:
    """A line such as `S1 version 2: accepted (A01)`."""
    name = reply.received_id or reply.received_title or "a document"
    version = f" version {reply.received_version}" if reply.received_version else ""
    code = reply.reasons[0].code
    return f"{name}{version}: {_VERDICT_WORDS[code]} ({code})"


def of_anomaly_report(reply: AnomalyReport, day: date) -> str:
    """A line such as `anomaly report for 2026-01-15: 2 series not matching, 1 series without counterpart`.

    The report lists both sides of a trade, so only the recipient's own series are counted. A series without a
    counterpart is listed only once, so it is counted no matter who sent it.
    """
    count_by_code: Counter[str] = Counter()
    for anomaly in reply.anomalies:
        is_recipients_own = anomaly.origin_sender == reply.receiver
        for reason in anomaly.series.reasons:
            if is_recipients_own or reason.code == reason_codes.NO_COUNTERPART:
                count_by_code[reason.code] += 1
    counts = {words: count_by_code[code] for code, words in _ANOMALY_WORDS.items()}
    return f"anomaly report for {day}: {_describe_counts(counts)}"


def of_confirmation(reply: Confirmation, stage: str, time: str) -> str:
    """A line such as `firm confirmation for 2026-01-15 (A07): 2 series unchanged, 1 series imposed`."""
    counts = {"unchanged": 0, "changed": 0, "refused": 0, "imposed": len(reply.imposed)}
    for series in reply.confirmed:
        counts[_outcome_of(series)] += 1
    return f"{stage} confirmation for {time} ({reply.reasons[0].code}): {_describe_counts(counts)}"


def _outcome_of(series: Series) -> str:
    """Whether a confirmed series was `refused`, `changed` or `unchanged`, as its reasons tell."""
    if series.reasons and series.reasons[0].code == reason_codes.SERIES_REFUSED:
        return "refused"
    return "changed" if MODIFIED in series.reasons else "unchanged"


def _describe_counts(counts: Mapping[str, int]) -> str:
    """Words such as `2 series unchanged, 1 series imposed`. Counts of zero are left out."""
    phrases = [f"{count} series {words}" for words, count in counts.items() if count]
    return ", ".join(phrases) or "no series"
