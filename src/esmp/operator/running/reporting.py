"""Writes the anomaly reports and confirmations for one market. Nothing here changes the store."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta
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
from esmp.model.documents import AnomalyReport, Dialect, Market
from esmp.model.time import local_text
from esmp.operator.ledger.stored_types import ReportKey
from esmp.operator.ledger.transaction import Transaction
from esmp.operator.running.snapshot import Snapshot
from esmp.operator.running.stage import Stage

FINAL_DIGEST = "final"
"""Stands in for the digest of a closed market's report. A real one is not needed, as no report is compared with it."""


class PendingReport(NamedTuple):
    """A report that is due, but is not yet written as XML."""

    key: ReportKey
    report: Report
    version: int | None
    """The version of the schedule that it is about, or None if the party sent none."""


@dataclass
class PartyReports:
    """The reports that one party gets in one run. They are recorded together, or not at all."""

    replies: list[Reply] = field(default_factory=list)
    digests: dict[ReportKey, str | None] = field(default_factory=dict)
    """The digests to store with the replies. None says to forget the stored one."""
    errors: list[EsmpError] = field(default_factory=list)
    """One for each report that could not be written."""


@dataclass
class MarketResult:
    """The reports of one run on one market, before any of it is recorded."""

    snapshot: Snapshot
    stage: Stage
    parties: list[PartyReports]

    @property
    def replies(self) -> list[Reply]:
        """The reports of all parties."""
        return [reply for party in self.parties for reply in party.replies]

    @property
    def errors(self) -> list[EsmpError]:
        """One error for each report that could not be written."""
        return [error for party in self.parties for error in party.errors]


class ReportClock:
    """Dates the reports of one run, so that each is later than all that its party got from earlier runs."""

    def __init__(self, stamp: Stamp) -> None:
        self._stamp = stamp
        self._last_given: dict[str, tuple[datetime, Market]] = {}

    def stamps_for(self, transaction: Transaction, market: Market, statements: Iterable[Statement]) -> dict[str, Stamp]:
        """Returns the stamp for the reports in a market, for the party of each statement."""
        parties = {statement.party for statement in statements}
        return {party: replace(self._stamp, moment=self._next_time(transaction, market, party)) for party in parties}

    def _next_time(self, transaction: Transaction, market: Market, party: str) -> datetime:
        """Returns the run's time, or a second after the party's last report if that is later.

        If that last report is this run's own, for another market, its time is used again.
        """
        created = self._stamp.now
        last_time = transaction.replies.last_report_time(party)
        if last_time is not None and last_time >= created:
            own_time, own_market = self._last_given.get(party, (None, None))
            is_own_for_other_market = own_time == last_time and own_market != market
            created = last_time if is_own_for_other_market else last_time + timedelta(seconds=1)
        self._last_given[party] = created, market
        return created


@dataclass(frozen=True)
class ReportWriter:
    """Writes the reports of one stage, for the market of a snapshot."""

    snapshot: Snapshot
    stage: Stage
    stamps: Mapping[str, Stamp]
    """The stamp for each party's reports."""

    def write_all(self, dialects_received: Mapping[str, Dialect], *, changes_only: bool) -> MarketResult:
        """Writes every party's reports. One that cannot be written becomes an error, and the others go on."""
        parties = []
        for statement in self.snapshot.statements:
            try:
                reports = list(self.reports_due(statement, self.snapshot.dialect_for(statement, dialects_received)))
                parties.append(self.write_for_party(reports, changes_only=changes_only))
            except MemoryError:
                error = EsmpError(f"there is not enough memory for the reports to {statement.party}")
                parties.append(PartyReports(errors=[error]))
        return MarketResult(self.snapshot, self.stage, parties)

    def write_for_party(self, reports: Sequence[PendingReport], *, changes_only: bool) -> PartyReports:
        """Writes one party's reports, of which the last is its confirmation.

        With `changes_only`, an intermediate run leaves out what the party already has.
        """
        market = self.snapshot.overview.market
        closes = self.stage.closes(market)
        digests = {pending.key: FINAL_DIGEST if closes else content_digest(pending.report) for pending in reports}
        confirmation_key = reports[-1].key
        if changes_only and not self.stage.binds:
            reports = self._without_repeats(reports, digests)
        written = PartyReports()
        for pending in reports:
            try:
                written.replies.append(self.write(pending))
                written.digests[pending.key] = digests[pending.key]
            except DocumentError as error:
                written.errors.append(EsmpError(str(error)))

        # A confirmation for a part of the day does not take the place of the one for the whole day.
        if self.stage.part_of_day(market):
            written.digests.pop(confirmation_key, None)
        # Forget the last anomaly report, so that the same anomaly is reported again if it comes back.
        if confirmation_key in written.digests and self._ends_an_anomaly(confirmation_key, digests):
            written.digests[_anomaly_key(confirmation_key)] = None
        return written

    def _without_repeats(
        self, reports: Sequence[PendingReport], digests: Mapping[ReportKey, str]
    ) -> Sequence[PendingReport]:
        """Returns those of a party's reports that it must get, given what it was last told.

        Usually those are the reports that have changed. But a confirmation that comes without an anomaly report tells
        the party that no mismatch is left. So a changed confirmation is sent together with the anomaly report, and an
        unchanged one is sent when the last anomaly has ended.
        """
        last_told = self.snapshot.delivered_digests
        changed = [pending for pending in reports if digests[pending.key] != last_told.get(pending.key)]
        confirmation_key = reports[-1].key
        is_confirmation_changed = any(pending.key == confirmation_key for pending in changed)
        if is_confirmation_changed or self._ends_an_anomaly(confirmation_key, digests):
            return reports
        return changed

    def _ends_an_anomaly(self, confirmation_key: ReportKey, digests: Mapping[ReportKey, str]) -> bool:
        """Whether a party was last told of an anomaly, and the reports with these digests hold none."""
        key = _anomaly_key(confirmation_key)
        return key in self.snapshot.delivered_digests and key not in digests

    def reports_due(self, statement: Statement, dialect: Dialect) -> Iterator[PendingReport]:
        """Yields one party's reports in a dialect: its anomaly report, if it has anomalies, and its confirmation."""
        overview = self.snapshot.overview
        document_type = self.stage.document_type(overview.profile)
        part_of_day = self.stage.part_of_day(overview.market)
        stamp = self.stamps[statement.party]
        reports = ReportBuilder(overview.market, self.snapshot.terms, stamp, document_type, part_of_day)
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


def _anomaly_key(confirmation_key: ReportKey) -> ReportKey:
    """Returns the key of the anomaly report that goes with a confirmation."""
    return confirmation_key._replace(kind="anomaly_report")


def _report_key(statement: Statement, kind: str) -> ReportKey:
    """Returns the key of the report of one kind that a statement leads to."""
    return ReportKey(str(statement.addressee.recipient), str(statement.party), kind)
