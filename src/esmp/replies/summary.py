"""One line that says what a reply says."""

from datetime import date

from esmp.model.documents import FINAL, Acknowledgement, AnomalyReport, Confirmation

_VERDICTS = {"A01": "accepted", "A02": "refused", "A03": "partly accepted"}


def summary(reply: Acknowledgement | AnomalyReport | Confirmation, day: date) -> str:
    if isinstance(reply, Acknowledgement):
        name = reply.received_id or reply.received_title or "a document"
        version = f" version {reply.received_version}" if reply.received_version else ""
        return f"{name}{version}: {_VERDICTS[reply.reasons[0].code]} ({reply.reasons[0].code})"
    if isinstance(reply, AnomalyReport):
        listed = [(anomaly.series.reasons[0].code, anomaly.origin_sender) for anomaly in reply.anomalies]
        alone = sum(code == "A28" for code, _ in listed)
        counts = {"not matching": listed.count(("A09", reply.receiver)), "without counterpart": alone}
        return f"anomaly report for {day}: {_counted(counts)}"
    changed = sum(bool(series.reasons) for series in reply.confirmed)
    counts = {"unchanged": len(reply.confirmed) - changed, "changed": changed, "imposed": len(reply.imposed)}
    stage = "final" if reply.type == FINAL else "intermediate"
    return f"{stage} confirmation for {day} ({reply.reasons[0].code}): {_counted(counts)}"


def _counted(counts: dict[str, int]) -> str:
    return ", ".join(f"{count} series {what}" for what, count in counts.items() if count) or "no series"
