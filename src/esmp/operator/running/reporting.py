"""Writes the anomaly reports and confirmations for one market. Nothing here touches the store."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from esmp.core.replies import summary
from esmp.core.replies.reports import Report, ReportBuilder, content_digest
from esmp.core.replies.stamp import Stamp
from esmp.core.replies.statements import Statement
from esmp.errors import DocumentError, EsmpError
from esmp.formats.dialects.versions import KINDS
from esmp.formats.dialects.writing import to_xml
from esmp.formats.file_names import file_name
from esmp.formats.reply import Reply, compressed
from esmp.formats.xml.reader import EVERY_CODE
from esmp.model.documents import AnomalyReport, Dialect
from esmp.model.time import local_text
from esmp.operator.ledger.stored_types import ReportKey
from esmp.operator.running.snapshot import Snapshot
from esmp.operator.running.stage import Stage

FINAL_DIGEST = "final"
"""Stands in for the digest of a closed market's report. No later report could be compared with a real one."""


class PendingReport(NamedTuple):
    """A report that is due, but is not yet written as XML."""

    key: ReportKey
    report: Report
    version: int | None
    """The version of the schedule that it is about, or None if the party sent none."""


@dataclass
class MarketResult:
    """The reports of one run on one market, before any of it is recorded."""

    snapshot: Snapshot
    stage: Stage
    replies: list[Reply] = field(default_factory=list)
    digests: dict[ReportKey, str | None] = field(default_factory=dict)
    """The digests to store once the replies are delivered. None says to forget the stored one."""
    errors: list[EsmpError] = field(default_factory=list)
    """One for each report that could not be written."""


@dataclass(frozen=True)
class ReportWriter:
    """Writes the reports of one stage, for the market of a snapshot."""

    snapshot: Snapshot
    stage: Stage
    stamp: Stamp

    def write_all(self, dialects_received: Mapping[str, Dialect], *, changes_only: bool) -> MarketResult:
        """Writes every party's reports. One that cannot be written becomes an error, and the others go on."""
        result = MarketResult(self.snapshot, self.stage)
        for statement in self.snapshot.statements:
            # The last anomaly report is forgotten unless the party gets one again below. So an anomaly that ends and
            # then comes back is reported again.
            anomaly_key = _report_key(statement, "anomaly_report")
            if anomaly_key in self.snapshot.delivered_digests:
                result.digests[anomaly_key] = None
            try:
                dialect = self.snapshot.dialect_for(statement, dialects_received)
                for pending in self.reports_due(statement, dialect):
                    self._add_to_result(pending, result, changes_only)
            except MemoryError:
                result.errors.append(EsmpError(f"there is not enough memory for the reports to {statement.party}"))
        return result

    def _add_to_result(self, pending: PendingReport, result: MarketResult, changes_only: bool) -> None:
        """Writes one report, and adds it and its digest to the result.

        With `changes_only`, a report that the party already has is left out, unless it is a firm or final confirmation.
        """
        market, key = self.snapshot.overview.market, pending.key
        is_binding = self.stage.binds and key.kind == "confirmation"
        may_be_left_out = changes_only and not is_binding
        needs_real_digest = may_be_left_out or not self.stage.closes(market)
        digest = content_digest(pending.report) if needs_real_digest else FINAL_DIGEST
        if may_be_left_out and digest == self.snapshot.delivered_digests.get(key):
            result.digests.pop(key, None)  # The stored digest stays as it is.
            return
        try:
            result.replies.append(self.write(pending))
        except DocumentError as error:
            result.errors.append(EsmpError(str(error)))
            return
        # A confirmation for a part of the day does not take the place of the one for the whole day.
        confirms_only_a_part = is_binding and self.stage.part_of_day(market) is not None
        if not confirms_only_a_part:
            result.digests[key] = digest

    def reports_due(self, statement: Statement, dialect: Dialect) -> Iterator[PendingReport]:
        """Yields one party's reports in a dialect: its anomaly report, if it has anomalies, and its confirmation."""
        overview = self.snapshot.overview
        document_type = self.stage.document_type(overview.profile)
        part_of_day = self.stage.part_of_day(overview.market)
        reports = ReportBuilder(overview.market, self.snapshot.terms, self.stamp, document_type, part_of_day)
        version = None if statement.sent_nothing else statement.schedule.version
        for report in reports.for_statement(statement, dialect):
            yield PendingReport(_report_key(statement, KINDS[type(report)]), report, version)

    def write(self, pending: PendingReport) -> Reply:
        """Writes a report as XML, and returns it as a reply that is ready to send."""
        summary_line = self._summarise(pending.report)
        name = file_name(pending.report, self.snapshot.overview.day, pending.version)
        try:
            content = compressed(to_xml(pending.report, EVERY_CODE))
        except DocumentError as error:
            raise DocumentError(error.problems, f"{name} cannot be written") from None
        key = pending.key
        return Reply(key.kind, key.recipient, key.party, name, summary_line, content)

    def _summarise(self, report: Report) -> str:
        """Returns the line that describes a report to a person. For a cut-off within the day, it names the time."""
        overview = self.snapshot.overview
        if isinstance(report, AnomalyReport):
            return summary.of_anomaly_report(report, overview.day)
        time_covered = str(overview.day)
        if part := self.stage.part_of_day(overview.market):
            end = local_text(part.end, overview.profile.time_zone).removeprefix(f"{overview.day} ")
            time_covered += f" until {end}"
        return summary.of_confirmation(report, self.stage.name, time_covered)


def _report_key(statement: Statement, kind: str) -> ReportKey:
    """Returns the key of the report of one kind that a statement leads to."""
    return ReportKey(str(statement.addressee.recipient), str(statement.party), kind)
