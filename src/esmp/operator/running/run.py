"""One run of the operator: settles markets, records the results, and delivers the replies."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from typing import TypeAlias

from esmp.core.matching.policies import Policy
from esmp.core.matching.settlement import Settlement
from esmp.core.matching.sharing import confirmed_records
from esmp.errors import DocumentError, EsmpError, warn
from esmp.formats.reply import Reply, content_of
from esmp.model.documents import Dialect, Market, Schedule
from esmp.operator.environment import Environment
from esmp.operator.ledger.stored_types import ConfirmedTrades, ReportKey, RequestKey
from esmp.operator.ledger.transaction import Transaction
from esmp.operator.results import Receipt
from esmp.operator.running.cautions import counterparts_elsewhere, doubtful_settings, rights_used_elsewhere
from esmp.operator.running.markets import MarketOverview, find_markets
from esmp.operator.running.reporting import FINAL_DIGEST, MarketResult, ReportWriter
from esmp.operator.running.snapshot import Snapshot
from esmp.operator.running.stage import INTERMEDIATE_STAGE, Stage

Send: TypeAlias = Callable[[Sequence[Reply]], object] | None
"""The caller's function that delivers replies. If it raises, they count as not delivered."""

_BYTES_AT_ONCE = 4_000_000
"""Reports that bind nobody are archived in portions of this size, so that an acknowledgement never waits long."""


class Run:
    """Settles markets one by one, and collects their reports, errors and warnings until they are delivered."""

    def __init__(self, environment: Environment, policy: Policy | None, *, changes_only: bool = False) -> None:
        self.environment = environment
        self.policy = policy
        self.stamp = environment.new_stamp()
        self.changes_only = changes_only
        self.received: Sequence[Schedule] = ()
        """The schedules among the run's inputs, accepted or not."""
        self.reports: dict[Market, list[Reply]] = defaultdict(list)
        self.digests: dict[Market, dict[ReportKey, str | None]] = defaultdict(dict)
        """The digests to store once the reports are delivered."""
        self.answered_requests: list[RequestKey] = []
        self.settled: dict[Market, list[Settlement] | None] = {}
        """How each market's trades settled. It is None for a market that an earlier run has closed."""
        self.closed: list[MarketOverview] = []
        """The markets that this run has closed."""
        self.errors: list[EsmpError] = []
        self.cautions: list[str] = []
        """The warnings to give once the replies are delivered."""

    def settle(self, markets: Sequence[Market], stage: Stage) -> None:
        """Settles each market at a stage. One that fails becomes an error, and the others go on.

        If a firm or final run cannot write all of a market's reports, that market gets an intermediate run instead.
        """
        if stage.binds and len(markets) > 1:
            self._check_all_may_bind(markets, stage)
        for market in markets:
            try:
                is_bound = stage.binds and self._settle_binding(market, stage)
                if not is_bound:
                    self._settle_intermediate(market)
            except DocumentError as error:
                self.errors.append(EsmpError(f"{market.interval} was not settled: {error}"))
            except MemoryError:
                self.errors.append(EsmpError(f"{market.interval} was not settled: there is not enough memory"))

    def _check_all_may_bind(self, markets: Sequence[Market], stage: Stage) -> None:
        """Raises if one of the markets would refuse a firm or final run, before any of the others is bound."""
        for market in markets:
            with self.environment.store.reading() as transaction:
                overview = self._current_overview(transaction, market)
                could_refuse = stage.until is not None or overview.state.own_policy
                if could_refuse and not overview.state.is_closed:
                    Snapshot.take(transaction, overview, self.policy).check_may_bind(stage)

    def _settle_binding(self, market: Market, stage: Stage) -> bool:
        """Settles a market at the firm or final stage. Returns False, and records nothing, if a report is missing.

        It holds the write lock throughout, so that no schedule can be accepted and then left out. A market that is
        closed already repeats its final replies.
        """
        with self.environment.store.writing() as transaction:
            overview = self._current_overview(transaction, market)
            if overview.state.is_closed:
                self._repeat_final_replies(transaction, market, only_undelivered=False)
                return True
            snapshot = Snapshot.take(transaction, overview, self.policy)
            snapshot.check_may_bind(stage)
            result = self._write_reports(snapshot, stage)
            if result.errors:
                self.errors.append(EsmpError(f"{overview.day} is not {stage.name}, because a reply would be missing"))
                return False
            self._record(transaction, result)
            if stage.closes(market):
                transaction.add_cut_off(market, self.stamp.now, result.replies)
            else:
                transaction.archive_reports(result.replies)
        if stage.closes(market):
            self.closed.append(overview)
        self._collect(result)
        return True

    def _settle_intermediate(self, market: Market) -> None:
        """Settles a market at the intermediate stage. A market that is closed already repeats its final replies.

        The work is done on a snapshot, without the write lock. If another run settles the market in the meantime, the
        work starts again.
        """
        store = self.environment.store
        while True:
            with store.reading() as transaction:
                overview = self._current_overview(transaction, market)
                if overview.state.is_closed:
                    self._repeat_final_replies(transaction, market, only_undelivered=self.changes_only)
                    return
                snapshot = Snapshot.take(transaction, overview, self.policy)
            result = self._write_reports(snapshot, INTERMEDIATE_STAGE)
            with store.writing() as transaction:
                if not _was_settled_since(transaction, overview):
                    self._record(transaction, result)
                    break
        for portion in _in_portions(result.replies):
            with store.writing() as transaction:
                transaction.archive_reports(portion)
        self._collect(result)

    def _current_overview(self, transaction: Transaction, market: Market) -> MarketOverview:
        """Reads a chosen market's overview anew. Raises if another run has left that market without any use."""
        overviews = find_markets(self.environment, transaction, market.interval)
        if market not in overviews:
            raise EsmpError(f"another run has just changed the market of {market.interval}: run again")
        return overviews[market]

    def _repeat_final_replies(self, transaction: Transaction, market: Market, *, only_undelivered: bool) -> None:
        """Adds the stored replies of a closed market to this run's reports."""
        delivered = transaction.delivered_digests(market) if only_undelivered else {}
        self.settled[market] = None
        for reply in transaction.final_replies(market):
            key = ReportKey(reply.recipient, reply.party, reply.kind)
            if key not in delivered:
                self.reports[market].append(reply)
                self.digests[market][key] = FINAL_DIGEST

    def _write_reports(self, snapshot: Snapshot, stage: Stage) -> MarketResult:
        """Settles a snapshot and writes each party's reports, without recording anything."""
        writer = ReportWriter(snapshot, stage, self.stamp)
        return writer.write_all(self._dialects_received(snapshot.overview), changes_only=self.changes_only)

    def _dialects_received(self, overview: MarketOverview) -> dict[str, Dialect]:
        """Returns the dialect in which each sender wrote its last schedule for a market, among this run's inputs."""
        return {schedule.sender: schedule.dialect for schedule in self.received if overview.takes_schedule(schedule)}

    def _record(self, transaction: Transaction, result: MarketResult) -> None:
        """Stores a market's new state and, while it is open and has been bound, its new standing values.

        It also forgets the digests of the reports that are being replaced. Until the new reports are known to be
        delivered, nobody can say which of them each party holds.
        """
        snapshot, overview = result.snapshot, result.snapshot.overview
        dialects_received = self._dialects_received(overview)
        silent = [statement for statement in snapshot.statements if statement.sent_nothing]
        state = replace(
            result.stage.state_after(overview.market, overview.state),
            runs=overview.state.runs + 1,
            profile=self.environment.text_of(overview.profile),
            own_policy=overview.state.own_policy or self.policy is not None,
            silent={statement.party: snapshot.dialect_for(statement, dialects_received) for statement in silent},
        )
        moves_standing_values = state.is_firm or result.stage.binds
        if moves_standing_values and not state.is_closed:
            transaction.put_standing(overview.market, _changed_standing_values(snapshot))
        transaction.put_state(overview.market, state)
        transaction.put_delivered_digests(overview.market, dict.fromkeys(result.digests))

    def _collect(self, result: MarketResult) -> None:
        """Adds a market's recorded result to what this run hands back, with the warnings that it gives cause for."""
        snapshot, overview = result.snapshot, result.snapshot.overview
        self.reports[overview.market] += result.replies
        self.digests[overview.market] |= result.digests
        self.settled[overview.market] = snapshot.settlements
        self.errors += result.errors
        self.cautions += doubtful_settings(snapshot, self.environment.text_of(overview.profile))
        with self.environment.store.reading() as transaction:
            self.cautions += counterparts_elsewhere(transaction, snapshot)
            self.cautions += rights_used_elsewhere(transaction, snapshot)

    def replies_with(self, receipts: Iterable[Receipt]) -> tuple[Reply, ...]:
        """Returns the acknowledgements of the given receipts, and then this run's reports, market by market."""
        replies = [receipt.reply for receipt in receipts]
        for market in self.settled:
            replies += self.reports[market]
        return tuple(replies)

    def deliver(self, replies: Sequence[Reply], send: Send) -> None:
        """Passes the replies to `send`, then records them as delivered, and then gives each of the run's warnings once.

        If `send` raises, or the process dies before it returns, nothing counts as delivered, so no report is lost.
        """
        if send:
            send(replies)
        for market, digests in self.digests.items():
            if any(digests.values()):
                with self.environment.store.writing() as transaction:
                    transaction.put_delivered_digests(market, digests)
        for request in self.answered_requests:
            with self.environment.store.writing() as transaction:
                transaction.mark_answered(request)
        for caution in dict.fromkeys(self.cautions):
            warn(caution)


def _was_settled_since(transaction: Transaction, overview: MarketOverview) -> bool:
    """Whether another run has settled a market since this overview of it was read."""
    state = transaction.market_states(overview.market.interval).get(overview.market)
    return state is not None and state.runs != overview.state.runs


def _changed_standing_values(snapshot: Snapshot) -> ConfirmedTrades:
    """Returns each trade that settles at other values than were last confirmed. One that is gone has no values."""
    before = snapshot.terms.confirmed
    after = confirmed_records(snapshot.settlements, snapshot.terms)
    all_trades = {**before, **after}.keys()
    return {trade: after.get(trade, ()) for trade in all_trades if after.get(trade) != before.get(trade)}


def _in_portions(replies: Sequence[Reply]) -> Iterator[list[Reply]]:
    """Splits replies into consecutive lists, each of which ends as soon as it holds `_BYTES_AT_ONCE`."""
    portion: list[Reply] = []
    size = 0
    for reply in replies:
        portion.append(reply)
        size += len(content_of(reply))
        if size >= _BYTES_AT_ONCE:
            yield portion
            portion, size = [], 0
    if portion:
        yield portion
