"""Answers status requests. A request changes no quantity, and causes no report to anybody else."""

from collections.abc import Iterator

from esmp.core.replies.reports import content_digest
from esmp.core.replies.statements import Statement
from esmp.core.rules.book import Finding
from esmp.core.rules.verdict import Verdict
from esmp.errors import DocumentError, Problem
from esmp.formats.reply import Reply
from esmp.model.documents import WHOLE_DAY, Market, StatusRequest
from esmp.model.periods import added_steps, in_single_periods
from esmp.model.reason_codes import FULLY_REFUSED
from esmp.model.time import between, overlap
from esmp.operator.ledger.store import ReportKey
from esmp.operator.receiving.acknowledger import receipt_for
from esmp.operator.receiving.incoming import IncomingDocument
from esmp.operator.results import Receipt
from esmp.operator.running.markets import KnownMarket, known_markets
from esmp.operator.running.run import Run
from esmp.operator.running.snapshot import PendingReport, Snapshot
from esmp.operator.running.stage import Stage
from esmp.support.limits import MAX_ADDED_STEPS_IN_ALL

_NO_TIME = between(0, 0)
_NOTHING_KNOWN = Finding(
    "B08", "No accepted schedule of yours is known for that operator, interval and process.", rule="status-request"
)


def check_request(asking: IncomingDocument) -> IncomingDocument:
    """A broken request is let through, since it is owed an acknowledgement."""
    if isinstance(asking.header, Problem):
        raise asking.no_reply()
    if not asking.problems and not asking.request:
        raise DocumentError([Problem("a status request is needed here")], asking.payload.name)
    return asking


class Requests:
    def __init__(self, run: Run, stage: Stage) -> None:
        self.run = run
        self.stage = stage
        self.refusals: list[Receipt] = []
        self.answers: list[Reply] = []
        self._snapshots: dict[Market, Snapshot] = {}

    def answer(self, asking: IncomingDocument) -> None:
        """With the sender's own reports or, if there are none, a refusal."""
        desk, stamp, request = self.run.desk, self.run.stamp, asking.request
        # A polled inbox shows the same file again and again, so the store notes that its answer has gone out.
        asked_of = Market("", _NO_TIME, f"request {asking.sha256}")
        topic = ReportKey("", "", str(asking.received_at))
        with desk.store.reading() as records:
            if self.run.changes_only and topic in records.told(asked_of):
                return
            known = known_markets(desk, records, request.interval).values() if request else ()
        replies = [
            reply for one in known if request and _is_asked_for(one, request) for reply in self._reports(one, request)
        ]
        self.run.gists[asked_of][topic] = "answered"
        received_at = desk.time_of_receipt(asking, stamp)
        if not replies:
            verdict = Verdict(FULLY_REFUSED, asking.findings or (_NOTHING_KNOWN,))
            self.refusals.append(receipt_for(asking, verdict, stamp, received_at))
        with desk.store.writing() as records:
            records.add_document(asking.payload, received_at, replies or [self.refusals[-1].reply])

    def _reports(self, known: KnownMarket, request: StatusRequest) -> list[Reply]:
        """If this run sends them anyway, they are not sent twice."""
        market = known.market
        on_their_way = [reply for reply in self.run.reports.get(market, ()) if _is_own(reply, request)]
        if any(reply.kind == "confirmation" for reply in on_their_way):
            return on_their_way
        with self.run.desk.store.reading() as records:
            if known.state.is_closed:
                final = records.final_replies(market)
                replies = [reply for reply in final if reply.kind == "confirmation" and _is_own(reply, request)]
            elif market not in self._snapshots:
                self._snapshots[market] = Snapshot.take(records, known, self.run.policy)
        if not known.state.is_closed:
            replies = list(self._current(self._snapshots[market], request))
        self.answers += replies
        return replies

    def _current(self, snapshot: Snapshot, request: StatusRequest) -> Iterator[Reply]:
        for statement in snapshot.statements:
            if statement.addressee.recipient == request.sender and request.subject in (None, statement.party):
                for telling in self._tellings(snapshot, statement, request):
                    if telling.topic.kind == "confirmation" or not self.stage.binds:
                        self.run.gists[snapshot.known.market][telling.topic] = content_digest(telling.report)
                        yield snapshot.reply(telling, self.stage)

    def _tellings(self, snapshot: Snapshot, statement: Statement, request: StatusRequest) -> list[PendingReport]:
        """In the request's family, unless that would have to list more steps than a reply may hold."""
        usual = snapshot.dialect_of(statement, {})
        if request.dialect.family != usual.family:
            tellings = list(snapshot.tellings(statement, request.dialect, self.stage, self.run.stamp))
            if all(map(_fits, tellings)):
                return tellings
        return list(snapshot.tellings(statement, usual, self.stage, self.run.stamp))


def _fits(telling: PendingReport) -> bool:
    series = telling.report.series
    listable = all(len(in_single_periods(one)) == 1 for one in series)
    return telling.report.dialect.family == "cim" or (
        listable and sum(map(added_steps, series)) <= MAX_ADDED_STEPS_IN_ALL
    )


def _is_own(reply: Reply, request: StatusRequest) -> bool:
    return request.sender == reply.recipient and request.subject in (None, reply.party)


def _is_asked_for(known: KnownMarket, request: StatusRequest) -> bool:
    market, process = known.market, request.process_type
    is_whole_day = process == WHOLE_DAY and market.process_type in known.profile.same_schedule
    names_process = process is None or is_whole_day or known.continues(process)
    return (
        names_process
        and market.operator == request.receiver
        and overlap(market.interval, request.interval or market.interval)
    )
