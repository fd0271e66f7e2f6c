"""Answers status requests. A request changes no quantity, and causes no report to anybody else."""

import logging
from dataclasses import replace

from esmp.answering.incoming import IncomingDocument
from esmp.core.replies.reports import Report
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
from esmp.operator.ledger.stored_types import ReceiptRecord
from esmp.operator.ledger.transaction import Transaction
from esmp.operator.receiving.acknowledger import build_receipt, key_of
from esmp.operator.receiving.incoming import time_of_receipt
from esmp.operator.running.markets import MarketOverview, find_markets
from esmp.operator.running.reporting import ReportWriter
from esmp.operator.running.run import Run
from esmp.operator.running.snapshot import Snapshot
from esmp.operator.running.stage import Stage

_log = logging.getLogger("esmp")

_NOTHING_KNOWN = Finding(
    NOT_YET_AVAILABLE,
    "No accepted schedule of yours is known for that operator, interval and process.",
    rule="status-request",
)


def sender_of_request(incoming: IncomingDocument) -> str:
    """Returns who sent a file that was given as a status request.

    It raises if the file cannot be answered, or is a valid document of another kind. A broken file passes if it names
    its sender, because it gets an acknowledgement.
    """
    if isinstance(incoming.header, Problem):
        raise incoming.no_reply_error()
    if not incoming.problems and not incoming.request:
        raise DocumentError([Problem("a status request is needed here")], incoming.payload.name)
    return str(incoming.header.sender)


class RequestAnswerer:
    """Answers the status requests of one run, with reports of the given stage, and adds the replies to it."""

    def __init__(self, run: Run, stage: Stage) -> None:
        self._run = run
        self._stage = stage
        self._environment = run.environment
        self._snapshots: dict[Market, Snapshot] = {}

    def answer(self, incoming: IncomingDocument) -> None:
        """Answers a request with its sender's own reports, or refuses it if there are none, and records that.

        A polled inbox shows the same file again and again, so with `changes_only` a request is answered only once.
        """
        store, stamp = self._environment.store, self._run.stamp
        if incoming.request:
            self._settle_in_advance(incoming.request)
        received_at = time_of_receipt(self._environment, incoming, stamp)
        with store.writing() as transaction:
            if self._run.changes_only and transaction.receipt_record(key_of(incoming)) is not None:
                return
            replies = self._reports_asked_for(transaction, incoming.request) if incoming.request else []
            if not replies:
                verdict = Verdict(FULLY_REFUSED, incoming.schema_findings or (_NOTHING_KNOWN,))
                refusal = build_receipt(transaction, incoming, verdict, stamp, received_at)
                self._run.receipts.append(refusal)
                replies = [refusal.reply]
            transaction.archive_request(incoming.payload, received_at, replies)
            transaction.put_receipt_record(incoming.sha256, received_at, ReceiptRecord())
        name = incoming.payload.name or "a status request"
        _log.info("received %s from %s at %s: %s", name, replies[-1].recipient, received_at, replies[-1].summary)

    def _markets_asked_about(self, transaction: Transaction, request: StatusRequest) -> list[MarketOverview]:
        overviews = find_markets(self._environment, transaction, request.interval)
        return [overview for overview in overviews.values() if _asks_about_market(request, overview)]

    def _settle_in_advance(self, request: StatusRequest) -> None:
        """Settles the open markets that a request needs, without the write lock, so that nobody waits for that work."""
        with self._environment.store.reading() as transaction:
            snapshots = [
                self._snapshot_of(transaction, overview)
                for overview in self._markets_asked_about(transaction, request)
                if not overview.state.is_closed and not self._sent_anyway(request, overview.market)
            ]
        for snapshot in snapshots:
            _ = snapshot.statements  # Reading this cached property settles the market.

    def _reports_asked_for(self, transaction: Transaction, request: StatusRequest) -> list[Reply]:
        """Returns the sender's reports in every market that a request asks about, and adds them to the run.

        A closed market gives its final confirmation again, as it was stored. An open one gives new reports.
        """
        replies = []
        for overview in self._markets_asked_about(transaction, request):
            if sent_anyway := self._sent_anyway(request, overview.market):
                replies += sent_anyway
            elif overview.state.is_closed:
                final_replies = _replies_asked_for(request, transaction.final_replies(overview.market))
                replies += [reply for reply in final_replies if reply.kind == "confirmation"]
            else:
                replies += self._write_current_reports(transaction, request, overview)
        self._run.answers += replies
        return replies

    def _sent_anyway(self, request: StatusRequest, market: Market) -> list[Reply]:
        """Returns the run's own reports that answer a request for a market, or none if they hold no confirmation."""
        replies = _replies_asked_for(request, self._run.reports.get(market, []))
        return replies if any(reply.kind == "confirmation" for reply in replies) else []

    def _snapshot_of(self, transaction: Transaction, overview: MarketOverview) -> Snapshot:
        """Returns a market's snapshot. Many requests share one, until another run settles the market."""
        snapshot = self._snapshots.get(overview.market)
        if snapshot is None or snapshot.overview.state.runs != overview.state.runs:
            snapshot = self._snapshots[overview.market] = Snapshot.take(transaction, overview, self._run.policy)
        return snapshot

    def _write_current_reports(
        self, transaction: Transaction, request: StatusRequest, overview: MarketOverview
    ) -> list[Reply]:
        """Writes the sender's reports as an open market stands, and records them as what it was last told.

        An answer at the final stage is a confirmation alone, without an anomaly report.
        """
        snapshot, market = self._snapshot_of(transaction, overview), overview.market
        statements = [
            statement
            for statement in snapshot.statements
            if _asks_about_party(request, statement.recipient, statement.party)
        ]
        writer = ReportWriter(snapshot, self._stage, self._run.clock.stamps_for(transaction, market, statements))
        replies = []
        for statement in statements:
            reports = _reports_in_best_dialect(writer, statement, request)
            written = writer.write_for_party(
                statement, reports[-1:] if self._stage.binds else reports, changes_only=False
            )
            if writer.errors:
                raise writer.errors[0]
            transaction.put_last_told(market, written.checksums)
            replies += written.replies
        if replies and overview.state.reported_inputs:
            # This answer may differ from the last run's reports, so the next poll must settle the whole market.
            transaction.put_state(market, replace(overview.state, reported_inputs=None))
        return replies


def _reports_in_best_dialect(writer: ReportWriter, statement: Statement, request: StatusRequest) -> list[Report]:
    """Returns a party's reports in its usual dialect, or in the request's if one is ESS and the other is CIM.

    The usual dialect is kept even then if the request's dialect cannot hold the reports.
    """
    usual_dialect = writer.snapshot.dialect_for(statement)
    if request.dialect.family != usual_dialect.family:
        reports = writer.reports_due(statement, request.dialect)
        if all(map(_fits_its_dialect, reports)):
            return reports
    return writer.reports_due(statement, usual_dialect)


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

    A request for the whole-day process (A17) also fits a market whose process type is in the profile's `same_schedule`.
    """
    market = overview.market
    if request.receiver != market.operator:
        return False
    if not overlap(market.interval, request.interval or market.interval):
        return False
    if overview.takes_process(request.process_type):
        return True
    return request.process_type == WHOLE_DAY and market.process_type in overview.profile.same_schedule
