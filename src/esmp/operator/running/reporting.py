"""Writes the anomaly reports and confirmations for one market. Nothing here changes the store."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta

from esmp.core.replies import summary
from esmp.core.replies.reports import Report, content_checksum, reports_for
from esmp.core.replies.stamp import Stamp
from esmp.core.replies.statements import Statement
from esmp.errors import DocumentError, EsmpError
from esmp.formats.dialects.versions import KINDS
from esmp.formats.dialects.writing import to_xml
from esmp.formats.file_names import file_name
from esmp.formats.reply import Reply, compressed
from esmp.formats.xml.simple_types.values import EVERY_CODE
from esmp.model.documents import AnomalyReport, Dialect, Market
from esmp.model.time import local_text
from esmp.operator.ledger.stored_types import ReportKey
from esmp.operator.ledger.transaction import Transaction
from esmp.operator.running.snapshot import Snapshot
from esmp.operator.running.stage import Stage

FINAL_CHECKSUM = "final"
"""Stands in for the checksum of a closed market's report, which no later report is compared with."""


@dataclass
class PartyReports:
    """The reports that one party gets in one run. They are recorded together, or not at all."""

    replies: list[Reply] = field(default_factory=list)
    checksums: dict[ReportKey, str] = field(default_factory=dict)
    """The checksums to store with the replies. An empty one says to forget the stored one."""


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


@dataclass
class ReportWriter:
    """Writes the reports of one stage, for the market of a snapshot."""

    snapshot: Snapshot
    stage: Stage
    stamps: Mapping[str, Stamp]
    """The stamp for each party's reports."""
    errors: list[EsmpError] = field(default_factory=list)
    """One for each report that could not be written."""

    def write_all(self, *, changes_only: bool) -> list[PartyReports]:
        """Writes every party's reports. One that cannot be written becomes an error, and the others go on."""
        parties = []
        for statement in self.snapshot.statements:
            try:
                reports = self.reports_due(statement, self.snapshot.dialect_for(statement))
                parties.append(self.write_for_party(statement, reports, changes_only=changes_only))
            except MemoryError:
                self.errors.append(EsmpError(f"there is not enough memory for the reports to {statement.party}"))
        return parties

    def reports_due(self, statement: Statement, dialect: Dialect) -> list[Report]:
        """Returns one party's reports in a dialect: its anomaly report, if it has anomalies, and its confirmation."""
        market, context = self.snapshot.overview.market, self.snapshot.context
        document_type = self.stage.document_type(context.profile)
        stamp = self.stamps[statement.party]
        return list(
            reports_for(statement, dialect, market, context, stamp, document_type, self.stage.part_of_day(market))
        )

    def write_for_party(self, statement: Statement, reports: Sequence[Report], *, changes_only: bool) -> PartyReports:
        """Writes one party's reports, of which the last is its confirmation.

        With `changes_only`, an intermediate run leaves out what the party was last told. But a confirmation that comes
        without an anomaly report says that no mismatch is left. So a changed confirmation is sent together with the
        anomaly report, and an unchanged one is sent when the last anomaly has ended.
        """
        market, last_told = self.snapshot.overview.market, self.snapshot.last_told
        confirmation_key = ReportKey(str(statement.recipient), str(statement.party), "confirmation")
        anomaly_key = confirmation_key._replace(kind="anomaly_report")
        due = {confirmation_key._replace(kind=KINDS[type(report)]): report for report in reports}
        closes = self.stage.closes(market)
        checksums = {key: FINAL_CHECKSUM if closes else content_checksum(report) for key, report in due.items()}
        ends_an_anomaly = anomaly_key in last_told and anomaly_key not in due
        needs_confirmation = ends_an_anomaly or checksums[confirmation_key] != last_told.get(confirmation_key)
        sends_all = needs_confirmation or self.stage.binds or not changes_only

        written = PartyReports()
        for key, report in due.items():
            if sends_all or checksums[key] != last_told.get(key):
                try:
                    written.replies.append(self._write(statement, key, report))
                    written.checksums[key] = checksums[key]
                except DocumentError as error:
                    self.errors.append(EsmpError(str(error)))
        # A confirmation for a part of the day does not take the place of the one for the whole day.
        if self.stage.part_of_day(market):
            written.checksums.pop(confirmation_key, None)
        # Forget the last anomaly report, so that the same anomaly is reported again if it comes back.
        if ends_an_anomaly and confirmation_key in written.checksums:
            written.checksums[anomaly_key] = ""
        return written

    def _write(self, statement: Statement, key: ReportKey, report: Report) -> Reply:
        """Writes a report as XML, and returns it as a reply that is ready to send."""
        version = None if statement.sent_nothing else statement.schedule.version
        name = file_name(report, self.snapshot.overview.day, version)
        try:
            content = compressed(to_xml(report, EVERY_CODE))
        except DocumentError as error:
            raise DocumentError(error.problems, f"{name} cannot be written") from None
        return Reply(key.kind, key.recipient, key.party, name, self._summarise(report), content)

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
