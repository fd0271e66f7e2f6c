"""Answers status requests. A request changes no quantity, and causes no report to anybody else."""

from esmp.core.replies.reports import Report, content_digest
from esmp.core.replies.statements import Statement
from esmp.core.rules.book import Finding
from esmp.core.rules.verdict import Verdict
from esmp.errors import DocumentError, Problem
from esmp.formats.reply import Reply
from esmp.model.documents import WHOLE_DAY, Market, StatusRequest
from esmp.model.periods import in_single_periods
from esmp.model.reason_codes import FULLY_REFUSED, NOT_YET_AVAILABLE
from esmp.model.step_limits import added_steps, too_many_added_to_a_reply
from esmp.model.time import overlap
from esmp.operator.ledger.stored_types import RequestKey
from esmp.operator.receiving.acknowledger import build_receipt
from esmp.operator.receiving.incoming import IncomingDocument, time_of_receipt
from esmp.operator.results import Receipt
from esmp.operator.running.markets import MarketOverview, find_markets
from esmp.operator.running.reporting import PendingReport, ReportWriter
from esmp.operator.running.run import Run
from esmp.operator.running.snapshot import Snapshot
from esmp.operator.running.stage import Stage

_NOTHING_KNOWN = Finding(
    NOT_YET_AVAILABLE,
    "No accepted schedule of yours is known for that operator, interval and process.",
    rule="status-request",
)


def check_is_request(incoming: IncomingDocument) -> None:
    """Raises if a file that was given as a status request cannot be answered, or is a valid document of another kind.

    A broken file passes if it names its sender, because it is owed an acknowledgement.
    """
    if isinstance(incoming.header, Problem):
        raise incoming.no_reply_error()
    if not incoming.problems and not incoming.request:
        raise DocumentError([Problem("a status request is needed here")], incoming.payload.name)


class RequestAnswerer:
    """Answers the status requests of one run, with reports of the given stage, and collects the replies."""

    def __init__(self, run: Run, stage: Stage) -> None:
        self._run = run
        self._stage = stage
        self._environment = run.environment
        self._snapshots: dict[Market, Snapshot] = {}
        self.refusals: list[Receipt] = []
        """The acknowledgements of the requests that got no report."""
        self.reports: list[Reply] = []
        """The reports that were asked for, except those that the run sends anyway."""

    def answer(self, incoming: IncomingDocument) -> None:
        """Answers a request with its sender's own reports, or refuses it if there are none, and archives it.

        A polled inbox shows the same file again and again, so with `changes_only` a request is answered only once.
        """
        key = RequestKey(incoming.sha256, incoming.received_at)
        with self._environment.store.reading() as transaction:
            if self._run.changes_only and transaction.was_answered(key):
                return
        replies = self._reports_asked_for(incoming.request) if incoming.request else []
        self._run.answered_requests.append(key)
        received_at = time_of_receipt(self._environment, incoming, self._run.stamp)
        if not replies:
            verdict = Verdict(FULLY_REFUSED, incoming.schema_findings or (_NOTHING_KNOWN,))
            refusal = build_receipt(incoming, verdict, self._run.stamp, received_at)
            self.refusals.append(refusal)
            replies = [refusal.reply]
        with self._environment.store.writing() as transaction:
            transaction.archive_request(incoming.payload, received_at, replies)

    def _reports_asked_for(self, request: StatusRequest) -> list[Reply]:
        """Returns the sender's reports in every market that a request asks about."""
        with self._environment.store.reading() as transaction:
            overviews = find_markets(self._environment, transaction, request.interval)
        replies = []
        for overview in overviews.values():
            if _asks_about_market(request, overview):
                replies += self._reports_in_market(request, overview)
        return replies

    def _reports_in_market(self, request: StatusRequest, overview: MarketOverview) -> list[Reply]:
        """Returns the sender's reports in one market, and adds them to `reports` unless the run sends them anyway.

        A closed market gives its final confirmation again, as it was stored. An open one gives new reports.
        """
        market = overview.market
        sent_anyway = _replies_asked_for(request, self._run.reports.get(market, []))
        if any(reply.kind == "confirmation" for reply in sent_anyway):
            return sent_anyway
        if overview.state.is_closed:
            with self._environment.store.reading() as transaction:
                final_replies = _replies_asked_for(request, transaction.final_replies(market))
            replies = [reply for reply in final_replies if reply.kind == "confirmation"]
        else:
            replies = self._write_current_reports(request, self._snapshot_of(overview))
        self.reports += replies
        return replies

    def _snapshot_of(self, overview: MarketOverview) -> Snapshot:
        """Returns a market's snapshot. It is taken only once, so that many requests share the work of settling."""
        if overview.market not in self._snapshots:
            with self._environment.store.reading() as transaction:
                self._snapshots[overview.market] = Snapshot.take(transaction, overview, self._run.policy)
        return self._snapshots[overview.market]

    def _write_current_reports(self, request: StatusRequest, snapshot: Snapshot) -> list[Reply]:
        """Writes the sender's reports as an open market stands, and notes their digests in the run.

        An answer at the final stage is a confirmation alone, without an anomaly report.
        """
        writer = ReportWriter(snapshot, self._stage, self._run.stamp)
        replies = []
        for statement in snapshot.statements:
            if not _asks_about_party(request, statement.addressee.recipient, statement.party):
                continue
            for pending in _reports_in_best_dialect(writer, statement, request):
                if pending.key.kind == "confirmation" or not self._stage.binds:
                    self._run.digests[snapshot.overview.market][pending.key] = content_digest(pending.report)
                    replies.append(writer.write(pending))
        return replies


def _reports_in_best_dialect(writer: ReportWriter, statement: Statement, request: StatusRequest) -> list[PendingReport]:
    """Returns a party's reports in its usual dialect, or in the request's if that is of the other family.

    The usual dialect is kept even then if the request's dialect cannot hold the reports.
    """
    usual_dialect = writer.snapshot.dialect_for(statement, dialects_received={})
    if request.dialect.family != usual_dialect.family:
        reports = list(writer.reports_due(statement, request.dialect))
        if all(_fits_its_dialect(pending.report) for pending in reports):
            return reports
    return list(writer.reports_due(statement, usual_dialect))


def _fits_its_dialect(report: Report) -> bool:
    """Whether a report can be written in its dialect.

    CIM can hold any report. ESS lists every step of a series in one period, which the limits on steps may not allow.
    """
    if report.dialect.family == "cim":
        return True
    if any(len(in_single_periods(series)) > 1 for series in report.series):
        return False
    return not too_many_added_to_a_reply(sum(map(added_steps, report.series)))


def _replies_asked_for(request: StatusRequest, replies: list[Reply]) -> list[Reply]:
    """Returns those of the replies that go to a request's sender, and are about a party that it asks about."""
    return [reply for reply in replies if _asks_about_party(request, reply.recipient, reply.party)]


def _asks_about_party(request: StatusRequest, recipient: str, party: str) -> bool:
    """Whether a request comes from this recipient, and either has this party as its subject or names no subject."""
    return request.sender == recipient and request.subject in (None, party)


def _asks_about_market(request: StatusRequest, overview: MarketOverview) -> bool:
    """Whether a request is for a market's operator, time and process. A time or process that it omits fits any.

    The process type for the whole day stands for each market whose process types the profile joins.
    """
    market = overview.market
    if request.receiver != market.operator:
        return False
    if not overlap(market.interval, request.interval or market.interval):
        return False
    if request.process_type is None or overview.takes_process(request.process_type):
        return True
    return request.process_type == WHOLE_DAY and market.process_type in overview.profile.same_schedule
