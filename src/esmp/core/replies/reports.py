"""Builds the two reports that a party gets after matching: the anomaly report and the confirmation."""

import hashlib
from collections.abc import Iterator
from dataclasses import dataclass, fields, replace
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
from esmp.model.series import SeriesKey
from esmp.model.time import Interval

Report = AnomalyReport | Confirmation

_values_of_key = attrgetter(*(field.name for field in fields(SeriesKey)))


@dataclass(frozen=True)
class ReportBuilder:
    """Builds the reports of one run on one market."""

    market: Market
    context: MatchingContext
    stamp: Stamp
    type: str
    """The document type of the confirmations, which says whether they are intermediate or final."""
    part_of_day: Interval | None = None
    """The time that a partial cut-off confirms, or None if the whole market is confirmed."""

    def for_statement(self, statement: Statement, dialect: Dialect) -> Iterator[Report]:
        """Yields a party's anomaly report, if it has any anomalies, and then its confirmation.

        `dialect` is the one that the recipient writes.
        """
        profile = self.context.profile
        if anomalies := _anomalies_in(statement):
            anomaly_dialect = reply_dialect(dialect, "anomaly_report", profile)
            yield anomaly_report_on(statement.schedule, anomalies, anomaly_dialect, self.stamp)
        yield self._confirmation(statement, reply_dialect(dialect, "confirmation", profile))

    def _confirmation(self, statement: Statement, dialect: Dialect) -> Confirmation:
        """Builds a party's confirmation. It refers to the party's schedule, unless the party sent none."""
        schedule = self._stand_in_schedule(statement) if statement.sent_nothing else statement.schedule
        confirmed, imposed = confirmed_and_imposed(statement, self.context, self.part_of_day)
        confirmation = confirmation_of(schedule, confirmed, imposed, self.type, dialect, self.stamp)
        if statement.sent_nothing:
            confirmation = replace(confirmation, confirmed_id=None, confirmed_version=None)
        return replace(confirmation, interval=self.part_of_day or self.market.interval)

    def _stand_in_schedule(self, statement: Statement) -> Schedule:
        """Another sender's schedule, addressed as if the party that sent none had sent it."""
        schedule = statement.schedule
        # The operator is the receiver of a party's schedule, but may be the sender of a schedule of its own.
        operator = schedule.receiver if schedule.receiver == self.market.operator else schedule.sender
        return replace(
            schedule,
            sender=statement.party,
            sender_role=BALANCE_RESPONSIBLE,
            receiver=operator,
            receiver_role=SYSTEM_OPERATOR,
            subject=None,
            subject_role=None,
        )


def _anomalies_in(statement: Statement) -> list[Anomaly]:
    """The series of both sides, for each of the party's trades that does not match or exceeds its capacity right.

    A party that sent no schedule gets no anomaly report.
    """
    if statement.sent_nothing:
        return []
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
