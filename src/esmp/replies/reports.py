"""The anomaly report and the confirmation of one party's statement."""

from typing import Any

from esmp.model.documents import (
    BALANCE_RESPONSIBLE,
    FINAL,
    INTERMEDIATE,
    SYSTEM_OPERATOR,
    AnomalyReport,
    Confirmation,
    Dialect,
    Market,
)
from esmp.model.profile import Profile
from esmp.model.series import Reason
from esmp.replies.stamp import Stamp, reply_dialect
from esmp.replies.statements import NO_COUNTERPART, Statement


def anomaly_report(
    statement: Statement, market: Market, dialect: Dialect, profile: Profile, stamp: Stamp
) -> AnomalyReport:
    return AnomalyReport(
        dialect=reply_dialect(dialect, "anomaly_report", profile),
        anomalies=tuple(statement.anomalies),
        **_header(statement, market, dialect, stamp),
    )


def confirmation(
    statement: Statement, market: Market, dialect: Dialect, profile: Profile, stamp: Stamp, *, final: bool
) -> Confirmation:
    own = None if statement.sent_nothing else statement.schedule
    return Confirmation(
        dialect=reply_dialect(dialect, "confirmation", profile),
        type=FINAL if final else INTERMEDIATE,
        confirmed_id=own.id if own else None,
        confirmed_version=own.version if own else None,
        subject=own.subject if own else None,
        subject_role=own.subject_role if own else None,
        reasons=(_headline(statement),),
        confirmed=tuple(statement.confirmed),
        imposed=tuple(statement.imposed),
        **_header(statement, market, dialect, stamp),
    )


def _header(statement: Statement, market: Market, dialect: Dialect, stamp: Stamp) -> dict[str, Any]:
    schedule = statement.schedule
    is_receiver = schedule.receiver == market.operator
    operator = schedule.receiver if is_receiver else schedule.sender
    stand_in = schedule.home_area or operator  # CIM demands a domain, which an ESS schedule need not name.
    return {
        "id": stamp.new_id(),
        "created": stamp.now,
        "sender": operator,
        "sender_role": SYSTEM_OPERATOR if statement.sent_nothing else schedule.receiver_role,
        "receiver": statement.party if statement.sent_nothing else schedule.sender,
        "receiver_role": BALANCE_RESPONSIBLE if statement.sent_nothing else schedule.sender_role,
        "interval": market.interval,
        "process_type": market.process_type,
        "domain": schedule.domain or (stand_in if dialect.family == "cim" else None),
    }


def _headline(statement: Statement) -> Reason:
    if not statement.imposed and not any(series.reasons for series in statement.confirmed):
        return Reason("A06", "Schedule accepted")
    if not statement.imposed and all(NO_COUNTERPART in series.reasons for series in statement.confirmed):
        return Reason("A08", "Schedule rejected")
    return Reason("A07", "Schedule partially accepted")
