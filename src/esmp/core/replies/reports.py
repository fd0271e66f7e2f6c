"""Builds the two reports that a party gets after matching: the anomaly report and the confirmation."""

import hashlib
from collections.abc import Iterator
from dataclasses import fields, replace
from operator import attrgetter

from esmp.core.matching.context import MatchingContext
from esmp.core.replies.confirmed_series import confirmed_and_imposed
from esmp.core.replies.reasons import as_in_checksums, reasons_for_anomaly
from esmp.core.replies.report_headers import anomaly_report_on, as_anomaly, confirmation_of
from esmp.core.replies.stamp import Stamp, reply_dialect
from esmp.core.replies.statements import Statement
from esmp.model.curve import join_quantities
from esmp.model.documents import (
    BALANCE_RESPONSIBLE,
    SYSTEM_OPERATOR,
    Anomaly,
    AnomalyReport,
    Confirmation,
    Dialect,
    Market,
    Schedule,
)
from esmp.model.series import Identifier, SeriesKey
from esmp.model.time import Interval

Report = AnomalyReport | Confirmation

_values_of_key = attrgetter(*(field.name for field in fields(SeriesKey)))


def reports_for(
    statement: Statement,
    dialect: Dialect,
    market: Market,
    context: MatchingContext,
    stamp: Stamp,
    document_type: str,
    part_of_day: Interval | None,
) -> Iterator[Report]:
    """Yields a party's anomaly report, if it has any anomalies, and then its confirmation, of the given type.

    `dialect` is the one that the recipient writes. `part_of_day` is the time that a partial cut-off confirms.
    """
    schedule = statement.schedule
    if statement.sent_nothing:
        schedule = _as_if_sent_by(statement.party, schedule, market)
    elif anomalies := _anomalies_in(statement):
        yield anomaly_report_on(schedule, anomalies, reply_dialect(dialect, "anomaly_report", context.profile), stamp)
    confirmed, imposed = confirmed_and_imposed(statement, context, part_of_day)
    dialect = reply_dialect(dialect, "confirmation", context.profile)
    confirmation = confirmation_of(schedule, confirmed, imposed, document_type, dialect, stamp)
    if statement.sent_nothing:
        confirmation = replace(confirmation, confirmed_id=None, confirmed_version=None)
    yield replace(confirmation, interval=part_of_day or market.interval)


def _as_if_sent_by(party: Identifier, schedule: Schedule, market: Market) -> Schedule:
    """Another sender's schedule, addressed as if a party that sent none had sent it."""
    # The operator is the receiver of a party's schedule, but may be the sender of a schedule of its own.
    operator = schedule.receiver if schedule.receiver == market.operator else schedule.sender
    return replace(
        schedule,
        sender=party,
        sender_role=BALANCE_RESPONSIBLE,
        receiver=operator,
        receiver_role=SYSTEM_OPERATOR,
        subject=None,
        subject_role=None,
    )


def _anomalies_in(statement: Statement) -> list[Anomaly]:
    """The series of both sides, for each of the party's trades that does not match or exceeds its capacity right."""
    anomalies = []
    for trade, _ in statement.trades:
        if reasons := reasons_for_anomaly(trade):
            anomalies += [as_anomaly(claim.schedule, claim.series, reasons) for claim in trade.pair.claims]
    return anomalies


def content_checksum(report: Report) -> str:
    """A checksum of what a report says, whatever its identification, time, stage and dialect.

    Ledgers store it, to tell whether a party has had a report already. So the text that is hashed must never change,
    and that includes the way in which a `Reason`, an `Interval` and a `Resolution` are printed.
    """
    values: list[object]
    if isinstance(report, AnomalyReport):
        values = [f"{entry.origin_sender} {entry.origin_id} {entry.origin_version}" for entry in report.anomalies]
    else:
        values = [report.interval, report.confirmed_id, report.confirmed_version, len(report.imposed)]
    for series in report.series:
        values += [series.id, series.version, series.unit, series.curve_type]
        values += _values_of_key(series.key)
        values += as_in_checksums(series.reasons)
        for period in series.periods:
            steps = series.grid or f"{period.interval} {period.resolution} {list(period.positions)}"
            values += [steps, join_quantities(period.quantities)]
    text = "\n".join([f"{value}" for value in values])
    return hashlib.sha256(text.encode(errors="replace")).hexdigest()
