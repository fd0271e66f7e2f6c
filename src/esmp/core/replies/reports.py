"""Builds the two reports that a party gets after matching: the anomaly report and the confirmation."""

import hashlib
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, fields, replace
from operator import attrgetter
from typing import Any

from esmp.core.matching.sides import Claim
from esmp.core.matching.terms import Terms
from esmp.core.replies.confirmed_series import confirmed_and_imposed
from esmp.core.replies.reasons import COUNTERPART_MISSING, MATCHED, MODIFIED, one_for_each_cause, reasons_for_anomaly
from esmp.core.replies.stamp import Stamp, reply_dialect
from esmp.core.replies.statements import Statement
from esmp.model import reason_codes
from esmp.model.curve import join_quantities
from esmp.model.documents import (
    BALANCE_RESPONSIBLE,
    SYSTEM_OPERATOR,
    Anomaly,
    AnomalyReport,
    Confirmation,
    Dialect,
    Market,
)
from esmp.model.series import Reason, Series, SeriesKey
from esmp.model.time import Interval

Report = AnomalyReport | Confirmation

_values_of_key = attrgetter(*(field.name for field in fields(SeriesKey)))


@dataclass(frozen=True)
class ReportBuilder:
    """Builds the reports of one run on one market."""

    market: Market
    terms: Terms
    stamp: Stamp
    type: str
    """The document type of the confirmations, which says whether they are intermediate or final."""
    part_of_day: Interval | None = None
    """The time that a partial cut-off confirms, or None if the whole market is confirmed."""

    def for_statement(self, statement: Statement, dialect: Dialect) -> Iterator[Report]:
        """Yields a party's anomaly report, if it has any anomalies, and then its confirmation.

        `dialect` is the one that the recipient writes.
        """
        if anomalies := _anomalies_in(statement):
            yield AnomalyReport(
                dialect=reply_dialect(dialect, "anomaly_report", self.terms.profile),
                interval=self.market.interval,
                anomalies=tuple(anomalies),
                **self._header_fields(statement, dialect),
            )
        yield self._confirmation(statement, dialect)

    def _confirmation(self, statement: Statement, dialect: Dialect) -> Confirmation:
        """Builds a party's confirmation. It refers to the party's schedule, unless the party sent none."""
        confirmed, imposed = confirmed_and_imposed(statement, self.terms, self.part_of_day)
        confirmation = Confirmation(
            dialect=reply_dialect(dialect, "confirmation", self.terms.profile),
            type=self.type,
            interval=self.part_of_day or self.market.interval,
            reasons=(_overall_reason(confirmed, imposed),),
            confirmed=tuple(confirmed),
            imposed=tuple(imposed),
            **self._header_fields(statement, dialect),
        )
        if statement.sent_nothing:
            return confirmation
        schedule = statement.schedule
        return replace(
            confirmation,
            confirmed_id=schedule.id,
            confirmed_version=schedule.version,
            subject=schedule.subject,
            subject_role=schedule.subject_role,
        )

    def _header_fields(self, statement: Statement, dialect: Dialect) -> dict[str, Any]:
        """The fields that both kinds of report have, as keyword arguments. Each call uses up a new identification."""
        schedule, sent_nothing = statement.schedule, statement.sent_nothing
        # The operator is the receiver of a party's schedule, but may be the sender of a schedule of its own.
        operator = schedule.receiver if schedule.receiver == self.market.operator else schedule.sender
        domain = schedule.domain
        if domain is None and dialect.family == "cim":  # CIM demands a domain, which an ESS schedule need not name.
            domain = schedule.home_area or operator
        return {
            "id": self.stamp.new_id(),
            "created": self.stamp.now,
            "sender": operator,
            "sender_role": SYSTEM_OPERATOR if sent_nothing else schedule.receiver_role,
            "receiver": statement.party if sent_nothing else schedule.sender,
            "receiver_role": BALANCE_RESPONSIBLE if sent_nothing else schedule.sender_role,
            "process_type": schedule.process_type,
            "domain": domain,
        }


def _anomalies_in(statement: Statement) -> list[Anomaly]:
    """The series of both sides, for each of the party's trades that does not match or exceeds its capacity right.

    A party that sent no schedule gets no anomaly report.
    """
    if statement.sent_nothing:
        return []
    anomalies = []
    for trade, _ in statement.trades:
        if reasons := reasons_for_anomaly(trade):
            anomalies += [_as_anomaly(claim, reasons) for claim in trade.pair.claims]
    return anomalies


def _as_anomaly(claim: Claim, reasons: tuple[Reason, ...]) -> Anomaly:
    """An entry of an anomaly report: the series as it was sent, with the reasons and the schedule that it came in."""
    schedule = claim.schedule
    series = replace(claim.series, reasons=reasons)
    return Anomaly(origin_sender=schedule.sender, origin_id=schedule.id, origin_version=schedule.version, series=series)


def _overall_reason(confirmed: Sequence[Series], imposed: Sequence[Series]) -> Reason:
    """The reason in a confirmation's header, which says whether the schedule holds wholly, in part or not at all."""
    if not imposed:
        if all(_is_confirmed_as_sent(series) for series in confirmed):
            return Reason(reason_codes.SCHEDULE_ACCEPTED, "Schedule accepted")
        if all(_is_zero_without_counterpart(series) for series in confirmed):
            return Reason(reason_codes.SCHEDULE_REFUSED, "Schedule rejected")
    return Reason(reason_codes.SCHEDULE_PARTLY_ACCEPTED, "Schedule partially accepted")


def _is_confirmed_as_sent(series: Series) -> bool:
    """Whether a confirmed series has no reason, or only the one that says that it matched."""
    return not series.reasons or series.reasons == (MATCHED,)


def _is_zero_without_counterpart(series: Series) -> bool:
    """Whether a confirmed series was set to zero throughout, for no other reason than a missing counterpart."""
    return series.reasons == (MODIFIED, COUNTERPART_MISSING) and series.curve.is_zero


def content_digest(report: Report) -> str:
    """A hash that is equal for two reports that say the same, whatever their identification, time, stage and dialect.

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
        values += one_for_each_cause(series.reasons)
        for period in series.periods:
            steps = series.grid or f"{period.interval} {period.resolution} {list(period.positions)}"
            values += [steps, join_quantities(period.quantities)]
    text = "\n".join([f"{value}" for value in values])
    return hashlib.sha256(text.encode(errors="replace")).hexdigest()
