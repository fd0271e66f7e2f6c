"""One run of the operator: settles markets, and records the results with their reports."""

import logging
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from esmp.core.matching.policies import Policy
from esmp.errors import DocumentError, EsmpError, warn
from esmp.formats.reply import Reply, content_of
from esmp.model.documents import Dialect, Market, Schedule
from esmp.operator.environment import Environment
from esmp.operator.ledger.stored_types import MarketState
from esmp.operator.ledger.transaction import Transaction
from esmp.operator.results import Receipt
from esmp.operator.running.cautions import (
    corrections_left_out,
    counterparts_elsewhere,
    doubtful_settings,
    orders_missing_intraday,
    rights_used_elsewhere,
)
from esmp.operator.running.changes import Inputs, SettledMarkets, changed_parties, inputs_of
from esmp.operator.running.markets import MarketOverview, find_markets
from esmp.operator.running.reporting import MarketResult, PartyReports, ReportClock, ReportWriter
from esmp.operator.running.snapshot import Snapshot
from esmp.operator.running.stage import INTERMEDIATE_STAGE, Stage
from esmp.support.collector import collector_paused

_log = logging.getLogger("esmp")

_BYTES_AT_ONCE = 4_000_000
"""Reports that bind nobody are recorded in portions of this size, so that an acknowledgement never waits long."""


class Run:
    """Settles markets one by one, and collects their reports, errors and warnings until they are delivered."""

    def __init__(self, environment: Environment, policy: Policy | None, *, changes_only: bool = False) -> None:
        self.environment = environment
        self.policy = policy
        self.stamp = environment.new_stamp()
        self.clock = ReportClock(self.stamp)
        self.changes_only = changes_only
        self.received: Sequence[Schedule] = ()
        """The schedules among the run's inputs, accepted or not."""
        self.reports: dict[Market, list[Reply]] = {}
        self.settled = SettledMarkets(environment)
        self.closed: list[MarketOverview] = []
        """The markets that this run has closed."""
        self.errors: list[EsmpError] = []
        self.cautions: list[str] = []
        """The warnings to give once the replies are delivered."""
        self.given_cautions: Sequence[str] = ()
        """The warnings that `Operator.impose` has given since the last run."""

    def settle(self, overviews: Sequence[MarketOverview], stage: Stage) -> None:
        """Settles each market at a stage. One that fails becomes an error, and the others go on."""
        markets = [overview.market for overview in overviews]
        if stage.binds and len(markets) > 1:
            self._check_all_may_bind(markets, stage)
        is_poll = self.changes_only and not stage.binds
        unchanged = self._unchanged_markets(overviews) if is_poll else set()
        for overview in overviews:
            if is_poll and overview.state.is_closed:
                self.settled.add(overview.market, None)
            elif overview.market in unchanged:
                self.settled.add_passed_over(overview.market)
            else:
                self._settle_market(overview.market, stage)

    def _unchanged_markets(self, overviews: Sequence[MarketOverview]) -> set[Market]:
        """Returns the markets in which nothing has changed since their parties last got reports."""
        with self.environment.store.reading() as transaction:
            return {each.market for each in overviews if self._changed_parties(transaction, each) == set()}

    def _changed_parties(self, transaction: Transaction, overview: MarketOverview) -> set[str] | None:
        """Returns the parties with a new schedule since the last reports, or None if the whole market must be settled.

        It must be unless the run is for changes only and nothing but schedules has changed. It must also be with a
        user's policy, which may decide differently each time. The sender of a refused schedule counts too, because that
        schedule may show a silent party's dialect.
        """
        if self.policy or not self.changes_only:
            return None
        parties = changed_parties(self.environment, transaction, overview)
        if parties is None:
            return None
        return parties.union(self._dialects_received(overview))

    def _settle_market(self, market: Market, stage: Stage) -> None:
        """Settles one market. If a firm or final run cannot write all its reports, it gets an intermediate run."""
        try:
            with collector_paused():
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
                self._repeat_final_replies(transaction, market, stage)
                return True
            snapshot = Snapshot.take(transaction, overview, self.policy)
            snapshot.check_may_bind(stage)
            stamps = self.clock.stamps_for(transaction, market, snapshot.statements)
            result = self._write_reports(ReportWriter(snapshot, stage, stamps))
            if result.errors:
                self.errors.append(EsmpError(f"{overview.day} is not {stage.name}, because a reply would be missing"))
                return False
            self._record_binding(transaction, result)
        self.reports[market] = result.replies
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
                    self._repeat_final_replies(transaction, market, INTERMEDIATE_STAGE)
                    return
                snapshot = Snapshot.take(transaction, overview, self.policy)
                inputs = inputs_of(self.environment, transaction, overview)
                changed = self._changed_parties(transaction, overview)
            if changed is not None:
                snapshot = snapshot.reached_by(changed)
            statements = snapshot.statements
            with store.reading() as transaction:
                stamps = self.clock.stamps_for(transaction, market, statements)
            result = self._write_reports(ReportWriter(snapshot, INTERMEDIATE_STAGE, stamps))
            is_repeatable = self.policy is None and not result.errors
            if self._record_in_portions(result, inputs if is_repeatable else None):
                self._collect(result)
                return

    def _record_in_portions(self, result: MarketResult, inputs: Inputs | None) -> bool:
        """Records an intermediate result in several transactions. Returns False if another run gets in between.

        The reports that are recorded by then are still owed, so they stay among this run's. The last portion stores the
        `inputs` that all reports were based on, so that the next poll need only look at what has changed since.
        """
        market = result.snapshot.overview.market
        expected_runs = result.snapshot.overview.state.runs
        portions = list(_in_portions(result.parties))
        for portion in portions:
            replies = [reply for party in portion for reply in party.replies]
            is_last = portion is portions[-1]
            with self.environment.store.writing() as transaction:
                state = transaction.market_states(market.interval).get(market, MarketState())
                if state.runs != expected_runs:
                    return False
                expected_runs += 1  # Each portion counts as a run, so that other runs notice it too.
                new_state = replace(self._state_after(result), runs=expected_runs)
                if is_last and inputs:
                    checksum, last_document = inputs
                    new_state = replace(new_state, reported_inputs=checksum, reported_document=last_document)
                transaction.put_state(market, new_state)
                transaction.replies.add(replies)
                _record_digests(transaction, market, portion)
            self.reports.setdefault(market, []).extend(replies)
        return True

    def _current_overview(self, transaction: Transaction, market: Market) -> MarketOverview:
        """Reads a chosen market's overview anew. Raises if the market is gone, because another run has emptied it."""
        overviews = find_markets(self.environment, transaction, market.interval)
        if market not in overviews:
            raise EsmpError(f"another run has just changed the market of {market.interval}: run again")
        return overviews[market]

    def _repeat_final_replies(self, transaction: Transaction, market: Market, stage: Stage) -> None:
        """Adds the stored replies of a closed market to this run's reports, unless it is a poll for changes."""
        self.settled.add(market, None)
        if stage.binds or not self.changes_only:
            self.reports.setdefault(market, []).extend(transaction.final_replies(market))

    def _write_reports(self, writer: ReportWriter) -> MarketResult:
        """Writes each party's reports, without recording anything."""
        dialects_received = self._dialects_received(writer.snapshot.overview)
        return writer.write_all(dialects_received, changes_only=self.changes_only)

    def _dialects_received(self, overview: MarketOverview) -> dict[str, Dialect]:
        """Returns the dialect in which each sender wrote its last schedule for a market, among this run's inputs."""
        return {schedule.sender: schedule.dialect for schedule in self.received if overview.takes_schedule(schedule)}

    def _state_after(self, result: MarketResult) -> MarketState:
        """Returns the state that a result leaves its market in: one more run, under this run's profile and policy.

        `reported_inputs` is cleared. It says that all parties have their reports, which may not all be recorded yet.
        """
        snapshot, overview = result.snapshot, result.snapshot.overview
        return replace(
            result.stage.state_after(overview.market, overview.state),
            runs=overview.state.runs + 1,
            profile=self.environment.text_of(overview.profile),
            own_policy=overview.state.own_policy or self.policy is not None,
            silent=snapshot.silent_parties(self._dialects_received(overview)),
            reported_inputs=None,
        )

    def _record_binding(self, transaction: Transaction, result: MarketResult) -> None:
        """Records a firm or final result: the market's state, its reports and its standing values."""
        market = result.snapshot.overview.market
        state = self._state_after(result)
        transaction.put_state(market, state)
        _record_digests(transaction, market, result.parties)
        if state.is_closed:
            transaction.add_cut_off(market, self.stamp.now, result.replies)
        else:
            transaction.replies.add(result.replies)
        # An open market needs its standing values. `reopen` rebuilds those of a closed one from its confirmations, so
        # they are stored only if there are capacity rights: no confirmation shows what a trade asked of its right.
        if not state.is_closed or result.snapshot.has_rights:
            result.snapshot.store_standing_values(transaction)

    def _collect(self, result: MarketResult) -> None:
        """Adds a market's recorded result to what this run hands back, with the warnings that it gives cause for."""
        snapshot, overview = result.snapshot, result.snapshot.overview
        market = overview.market
        _log.info("%s run for %s: %d reports", result.stage.name, overview.description, len(result.replies))
        if snapshot.only_parties is None:
            self.settled.add(market, snapshot.settlements)
        else:
            self.settled.add_passed_over(market)
        self.errors += result.errors
        self.cautions += doubtful_settings(snapshot, self.environment.text_of(overview.profile))
        with self.environment.store.reading() as transaction:
            self.cautions += counterparts_elsewhere(transaction, snapshot)
            self.cautions += rights_used_elsewhere(transaction, snapshot)
            if result.stage.binds:
                self.cautions += corrections_left_out(transaction, overview)
            neighbouring = find_markets(self.environment, transaction, market.interval)
            self.cautions += orders_missing_intraday(transaction, market, neighbouring)

    def replies_with(self, receipts: Iterable[Receipt]) -> tuple[Reply, ...]:
        """Returns the acknowledgements of the given receipts, and then this run's reports, market by market."""
        replies = [receipt.reply for receipt in receipts]
        for reports in self.reports.values():
            replies += reports
        return tuple(replies)

    def give_warnings(self) -> None:
        """Gives each of the run's warnings once, unless it was given just before the run."""
        for caution in dict.fromkeys(self.cautions):
            if caution not in self.given_cautions:
                warn(caution)


def _record_digests(transaction: Transaction, market: Market, parties: Iterable[PartyReports]) -> None:
    """Records these reports as what each party was last told. They need not be delivered yet, as they stay owed."""
    for party in parties:
        if party.digests:
            transaction.put_delivered_digests(market, party.digests)


def _in_portions(parties: Sequence[PartyReports]) -> Iterator[list[PartyReports]]:
    """Splits the parties' reports into one or more lists, each of which ends as soon as it holds `_BYTES_AT_ONCE`."""
    portion: list[PartyReports] = []
    size = 0
    for party in parties:
        if size >= _BYTES_AT_ONCE:
            yield portion
            portion, size = [], 0
        portion.append(party)
        size += sum(len(content_of(reply)) for reply in party.replies)
    yield portion
