"""The anomaly report and the confirmation of one party's statement."""

import hashlib
from collections.abc import Iterator
from dataclasses import dataclass
from operator import attrgetter
from typing import Any

from esmp.core.matching.terms import Terms
from esmp.core.replies.reasons import MATCHED, MODIFIED, NO_COUNTERPART, anomalies, confirmed_and_imposed
from esmp.core.replies.stamp import Stamp, reply_dialect
from esmp.core.replies.statements import Statement
from esmp.model.curve import spelled
from esmp.model.documents import BALANCE_RESPONSIBLE, SYSTEM_OPERATOR, AnomalyReport, Confirmation, Dialect, Market
from esmp.model.series import Reason, Series, SeriesKey
from esmp.model.time import Interval

Report = AnomalyReport | Confirmation

_KEY = attrgetter(*SeriesKey.__dataclass_fields__)


@dataclass(frozen=True)
class Reports:
    """Builds the reports of one run on one market."""

    market: Market
    terms: Terms
    stamp: Stamp
    type: str
    part_of_day: Interval | None = None
    """What a partial cut-off confirms."""

    def for_statement(self, statement: Statement, dialect: Dialect) -> Iterator[Report]:
        if listed := anomalies(statement):
            yield AnomalyReport(
                dialect=reply_dialect(dialect, "anomaly_report", self.terms.profile),
                interval=self.market.interval,
                anomalies=tuple(listed),
                **self._header(statement, dialect),
            )
        own = None if statement.sent_nothing else statement.schedule
        confirmed, imposed = confirmed_and_imposed(statement, self.terms, self.part_of_day)
        yield Confirmation(
            dialect=reply_dialect(dialect, "confirmation", self.terms.profile),
            type=self.type,
            interval=self.part_of_day or self.market.interval,
            confirmed_id=own.id if own else None,
            confirmed_version=own.version if own else None,
            subject=own.subject if own else None,
            subject_role=own.subject_role if own else None,
            reasons=(_headline(confirmed, imposed),),
            confirmed=tuple(confirmed),
            imposed=tuple(imposed),
            **self._header(statement, dialect),
        )

    def _header(self, statement: Statement, dialect: Dialect) -> dict[str, Any]:
        schedule, sent_nothing = statement.schedule, statement.sent_nothing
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


def _headline(confirmed: list[Series], imposed: list[Series]) -> Reason:
    if not imposed and all(series.reasons in ((), (MATCHED,)) for series in confirmed):
        return Reason("A06", "Schedule accepted")
    if not imposed and all(s.reasons == (MODIFIED, NO_COUNTERPART) and s.curve.is_zero for s in confirmed):
        return Reason("A08", "Schedule rejected")
    return Reason("A07", "Schedule partially accepted")


def content_digest(report: Report) -> str:
    """Equal for two reports that say the same, whatever their own identification, time, stage and dialect."""
    lines: list[object]
    if isinstance(report, AnomalyReport):
        lines = [f"{one.origin_sender} {one.origin_id} {one.origin_version}" for one in report.anomalies]
    else:
        lines = [report.interval, report.confirmed_id, report.confirmed_version, len(report.imposed)]
    for series in report.series:
        lines += [series.id, series.version, series.unit, series.curve_type, *_KEY(series.key), *series.reasons]
        for period in series.periods:
            lines += [
                series.grid or f"{period.interval} {period.resolution} {list(period.positions)}",
                spelled(period.quantities),
            ]
    return hashlib.sha256("\n".join([f"{line}" for line in lines]).encode(errors="replace")).hexdigest()
