"""One run of the operator: settles markets, and records what it tells each party."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace

from esmp.core.matching.policies import Policy
from esmp.core.matching.settlement import Settlement
from esmp.core.matching.sharing import confirmed
from esmp.core.replies.reports import content_digest
from esmp.core.replies.stamp import Stamp
from esmp.errors import DocumentError, EsmpError, warn
from esmp.formats.reply import Reply, content_of
from esmp.model.documents import Dialect, Market, Schedule
from esmp.operator.ledger.store import Records, ReportKey
from esmp.operator.receiving.acknowledger import Acknowledger
from esmp.operator.results import Receipt
from esmp.operator.running.cautions import cautions, counterparts_elsewhere, rights_used_elsewhere
from esmp.operator.running.markets import KnownMarket, known_markets
from esmp.operator.running.snapshot import PendingReport, Snapshot, topic_of
from esmp.operator.running.stage import Stage

Send = Callable[[Sequence[Reply]], object] | None

_FINAL = "final"
"""Stands for the gist of a closed market's reply."""

_BYTES_AT_ONCE = 4_000_000
"""Reports that bind nobody are recorded in portions, so that an acknowledgement never waits long."""


@dataclass
class _Result:
    """What one market comes to. Nothing of it is recorded yet."""

    snapshot: Snapshot
    stage: Stage
    replies: list[Reply] = field(default_factory=list)
    gists: dict[ReportKey, str | None] = field(default_factory=dict)
    errors: list[EsmpError] = field(default_factory=list)


class Run:
    def __init__(self, desk: Acknowledger, policy: Policy | None, stamp: Stamp, *, changes_only: bool = False) -> None:
        self.desk = desk
        self.policy = policy
        self.stamp = stamp
        self.changes_only = changes_only
        self.received: Sequence[Schedule] = ()
        self.reports: dict[Market, list[Reply]] = defaultdict(list)
        self.gists: dict[Market, dict[ReportKey, str | None]] = defaultdict(dict)
        self.settled: dict[Market, list[Settlement] | None] = {}
        """None for a market whose final replies were given earlier."""
        self.closed: list[KnownMarket] = []
        self.errors: list[EsmpError] = []
        self.cautions: dict[str, None] = {}

    def check(self, markets: Sequence[Market], stage: Stage) -> None:
        """Of several markets, none is bound if one of them must refuse."""
        for market in markets if stage.binds and len(markets) > 1 else ():
            with self.desk.store.reading() as records:
                known = self._context(records, market)
                if not known.state.is_closed and (stage.until or known.state.own_policy):
                    Snapshot.take(records, known, self.policy).check(stage)

    def settle(self, market: Market, stage: Stage) -> None:
        try:
            if not (stage.binds and self._bind(market, stage)):
                self._advise(market)
        except DocumentError as error:
            self.errors.append(EsmpError(f"{market.interval} was not settled: {error}"))
        except MemoryError:
            self.errors.append(EsmpError(f"{market.interval} was not settled: there is not enough memory"))

    def _bind(self, market: Market, stage: Stage) -> bool:
        """Under the write lock throughout, so that no schedule is accepted and then left out."""
        with self.desk.store.writing() as records:
            known = self._context(records, market)
            if known.state.is_closed:
                self._repeat(market, records.final_replies(market))
                return True
            snapshot = Snapshot.take(records, known, self.policy)
            snapshot.check(stage)
            result = self._work_out(snapshot, stage)
            if result.errors:
                self.errors.append(EsmpError(f"{known.day} is not {stage.name}, because a reply would be missing"))
                return False
            self._remember(records, result)
            closing = stage.leaves(market, known.state).is_closed
            records.add_reports(market, self.stamp.now, result.replies, closing=closing)
        self.closed += [known] if closing else []
        self._take(result)
        return True

    def _advise(self, market: Market) -> None:
        """Works on a snapshot, without the lock. If another run gets in between, it starts again."""
        while True:
            with self.desk.store.reading() as records:
                known = self._context(records, market)
                if known.state.is_closed:
                    told = records.told(market) if self.changes_only else {}
                    replies = records.final_replies(market)
                    self._repeat(market, [reply for reply in replies if _topic(reply) not in told])
                    return
                snapshot = Snapshot.take(records, known, self.policy)
            result = self._work_out(snapshot, Stage())
            with self.desk.store.writing() as records:
                state = records.markets(market.interval).get(market)
                if not state or state.runs == known.state.runs:
                    self._remember(records, result)
                    break
        for portion in _portions(result.replies):
            with self.desk.store.writing() as records:
                records.add_reports(market, self.stamp.now, portion)
        self._take(result)

    def _context(self, records: Records, market: Market) -> KnownMarket:
        known = known_markets(self.desk, records, market.interval)
        if market not in known:
            raise EsmpError(f"another run has just changed the market of {market.interval}: run again")
        return known[market]

    def _repeat(self, market: Market, replies: list[Reply]) -> None:
        self.settled[market] = None
        self.reports[market] += replies
        self.gists[market] |= dict.fromkeys(map(_topic, replies), _FINAL)

    def _work_out(self, snapshot: Snapshot, stage: Stage) -> _Result:
        result, heard = _Result(snapshot, stage), self._dialects_heard(snapshot.known)
        for statement in snapshot.statements:
            # Once an anomaly is over, its return is news.
            if (anomalies := topic_of(statement, "anomaly_report")) in snapshot.told:
                result.gists[anomalies] = None
            try:
                for telling in snapshot.tellings(statement, snapshot.dialect_of(statement, heard), stage, self.stamp):
                    self._write(telling, result)
            except MemoryError:
                result.errors.append(EsmpError(f"there is not enough memory for the reports to {statement.party}"))
        return result

    def _write(self, telling: PendingReport, result: _Result) -> None:
        snapshot, stage, topic = result.snapshot, result.stage, telling.topic
        is_partial, is_binding = stage.part_of_day(snapshot.known.market), stage.binds and topic.kind == "confirmation"
        closes = stage.name == "final" and not is_partial
        # Nothing follows the last cut-off that could be compared with it.
        says = _FINAL if closes and (is_binding or not self.changes_only) else content_digest(telling.report)
        if self.changes_only and not is_binding and snapshot.told.get(topic) == says:
            result.gists.pop(topic, None)
            return
        try:
            result.replies.append(snapshot.reply(telling, stage))
        except DocumentError as error:
            result.errors.append(EsmpError(str(error)))
            return
        if not (is_partial and is_binding):
            result.gists[topic] = says

    def _dialects_heard(self, known: KnownMarket) -> dict[str, Dialect]:
        return {schedule.sender: schedule.dialect for schedule in self.received if known.holds(schedule)}

    def _remember(self, records: Records, result: _Result) -> None:
        snapshot, known = result.snapshot, result.snapshot.known
        heard = self._dialects_heard(known)
        state = replace(
            result.stage.leaves(known.market, known.state),
            runs=known.state.runs + 1,
            profile=self.desk.settings_of(known.profile),
            own_policy=known.state.own_policy or self.policy is not None,
            silent={one.party: snapshot.dialect_of(one, heard) for one in snapshot.statements if one.sent_nothing},
        )
        if not state.is_closed and (state.is_firm or result.stage.binds):
            before, now = snapshot.terms.confirmed, confirmed(snapshot.trades, snapshot.terms)
            changes = {trade: now.get(trade, ()) for trade in {**before, **now} if now.get(trade) != before.get(trade)}
            records.put_standing(known.market, changes)
        records.put_state(known.market, state)
        # Until the new reports are known to have gone out, nobody can say what each party holds.
        records.put_told(known.market, dict.fromkeys(result.gists))

    def _take(self, result: _Result) -> None:
        snapshot, market = result.snapshot, result.snapshot.known.market
        self.reports[market] += result.replies
        self.gists[market] |= result.gists
        self.settled[market] = snapshot.trades
        self.errors += result.errors
        self.cautions |= dict.fromkeys(cautions(snapshot, self.desk.settings_of(snapshot.known.profile)))
        with self.desk.store.reading() as records:
            self.cautions |= dict.fromkeys(counterparts_elsewhere(snapshot, records))
            self.cautions |= dict.fromkeys(rights_used_elsewhere(snapshot, records))

    def with_reports(self, receipts: Iterable[Receipt]) -> tuple[Reply, ...]:
        reports = (reply for market in self.settled for reply in self.reports[market])
        return (*(receipt.reply for receipt in receipts), *reports)

    def deliver(self, replies: Sequence[Reply], send: Send) -> None:
        """A party counts as told only once its report is handed over, so a run that dies before that loses none."""
        if send:
            send(replies)
        for market, gists in self.gists.items():
            if any(gists.values()):
                with self.desk.store.writing() as records:
                    records.put_told(market, gists)
        for caution in self.cautions:
            warn(caution)


def _topic(reply: Reply) -> ReportKey:
    return ReportKey(reply.recipient, reply.party, reply.kind)


def _portions(replies: Sequence[Reply]) -> Iterator[list[Reply]]:
    portion: list[Reply] = []
    size = 0
    for reply in replies:
        portion.append(reply)
        size += len(content_of(reply))
        if size >= _BYTES_AT_ONCE or reply is replies[-1]:
            yield portion
            portion, size = [], 0
