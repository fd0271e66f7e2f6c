"""One line that says what a reply says."""

from collections import Counter
from datetime import date

from esmp.core.replies.reasons import MODIFIED, REFUSED
from esmp.model.documents import Acknowledgement, AnomalyReport, Confirmation
from esmp.model.series import Series

_VERDICTS = {"A01": "accepted", "A02": "refused", "A03": "partly accepted"}
_ANOMALIES = {"A09": "not matching", "A28": "without counterpart", "A27": "beyond the capacity right"}


def of_acknowledgement(reply: Acknowledgement, *, was_judged: bool) -> str:
    name, code = reply.received_id or reply.received_title or "a document", reply.reasons[0].code
    version = f" version {reply.received_version}" if reply.received_version else ""
    caveat = "" if was_judged else "; it is no schedule, so only its schema was checked"
    return f"{name}{version}: {_VERDICTS[code]} ({code}){caveat}"


def of_anomaly_report(reply: AnomalyReport, day: date) -> str:
    codes = Counter(
        reason.code
        for anomaly in reply.anomalies
        for reason in anomaly.series.reasons
        if anomaly.origin_sender == reply.receiver or reason.code == "A28"
    )
    return f"anomaly report for {day}: {_counted({words: codes[code] for code, words in _ANOMALIES.items()})}"


def of_confirmation(reply: Confirmation, stage: str, time: str) -> str:
    fates = Counter(map(_fate, reply.confirmed))
    counts = {fate: fates[fate] for fate in ("unchanged", "changed", "refused")} | {"imposed": len(reply.imposed)}
    return f"{stage} confirmation for {time} ({reply.reasons[0].code}): {_counted(counts)}"


def _fate(series: Series) -> str:
    if series.reasons and series.reasons[0].code == REFUSED:
        return "refused"
    return "changed" if MODIFIED in series.reasons else "unchanged"


def _counted(counts: dict[str, int]) -> str:
    return ", ".join(f"{count} series {what}" for what, count in counts.items() if count) or "no series"
