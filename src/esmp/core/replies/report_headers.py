"""Puts the series of a confirmation or an anomaly report under a header that answers a schedule."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from esmp.core.replies.marking import codes_of, is_zero_without_counterpart
from esmp.core.replies.stamp import Stamp
from esmp.model import reason_codes
from esmp.model.documents import Anomaly, AnomalyReport, Confirmation, Dialect, Schedule
from esmp.model.series import Reason, Series

_NOT_AS_SENT = {reason_codes.SERIES_MODIFIED, reason_codes.SERIES_REFUSED}


def confirmation_of(
    schedule: Schedule,
    confirmed: Sequence[Series],
    imposed: Sequence[Series],
    document_type: str,
    dialect: Dialect,
    stamp: Stamp,
) -> Confirmation:
    """Builds a confirmation from series that have their reasons. `document_type` says whether it is final."""
    return Confirmation(
        type=document_type,
        confirmed_id=schedule.id,
        confirmed_version=schedule.version,
        subject=schedule.subject,
        subject_role=schedule.subject_role,
        reasons=(_overall_reason(confirmed, imposed),),
        confirmed=tuple(confirmed),
        imposed=tuple(imposed),
        **_header_fields(schedule, dialect, stamp),
    )


def anomaly_report_on(
    schedule: Schedule, anomalies: Sequence[Anomaly], dialect: Dialect, stamp: Stamp
) -> AnomalyReport:
    """Builds an anomaly report for the sender of a schedule."""
    return AnomalyReport(anomalies=tuple(anomalies), **_header_fields(schedule, dialect, stamp))


def as_anomaly(schedule: Schedule, series: Series, reasons: Sequence[Reason]) -> Anomaly:
    """An entry of an anomaly report: a series with the reasons, and the schedule that it came in."""
    series = replace(series, reasons=tuple(reasons))
    return Anomaly(origin_sender=schedule.sender, origin_id=schedule.id, origin_version=schedule.version, series=series)


def _header_fields(schedule: Schedule, dialect: Dialect, stamp: Stamp) -> dict[str, Any]:
    """The fields that both kinds of report have, as keyword arguments. Each call uses up a new identification."""
    domain = schedule.domain
    if domain is None and dialect.family == "cim":  # CIM demands a domain, which an ESS schedule need not name.
        domain = schedule.home_area or schedule.receiver
    return {
        "dialect": dialect,
        "id": stamp.new_id(),
        "created": stamp.now,
        "sender": schedule.receiver,
        "sender_role": schedule.receiver_role,
        "receiver": schedule.sender,
        "receiver_role": schedule.sender_role,
        "interval": schedule.interval,
        "process_type": schedule.process_type,
        "domain": domain,
    }


def _overall_reason(confirmed: Sequence[Series], imposed: Sequence[Series]) -> Reason:
    """The reason in a confirmation's header, which says whether the schedule holds wholly, in part or not at all."""
    if not imposed:
        if not any(codes_of(series.reasons) & _NOT_AS_SENT for series in confirmed):
            return Reason(reason_codes.SCHEDULE_ACCEPTED, "Schedule accepted")
        if all(is_zero_without_counterpart(series, codes_of(series.reasons)) for series in confirmed):
            return Reason(reason_codes.SCHEDULE_REFUSED, "Schedule rejected")
    return Reason(reason_codes.SCHEDULE_PARTLY_ACCEPTED, "Schedule partially accepted")
