"""One run of the operator: settles markets, records the results with their reports, and delivers the replies.

Every reply is recorded in the store's outbox first, and leaves it only after it was delivered. So a reply may be sent
twice after a crash, with the same bytes, but it is never lost.
"""

import logging
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from datetime import date
from typing import TypeAlias

from esmp.answering.acknowledging import Receipt
from esmp.core.matching.policies import Policy
from esmp.core.matching.settlement import Settlement
from esmp.errors import DocumentError, EsmpError
from esmp.formats.reply import Reply, content_of
from esmp.model.documents import Dialect, Market, Schedule
from esmp.model.time import MINUTE, Interval, merged, overlap, to_tick, utc_text
from esmp.operator.environment import Environment
from esmp.operator.ledger.store import in_portions
from esmp.operator.ledger.stored_types import MarketState, ReceivedConfirmation, ReportKey
from esmp.operator.ledger.transaction import Transaction
from esmp.operator.running.borders import border_differences
from esmp.operator.running.changes import SettledMarkets, changed_parties, checksum_of_inputs
from esmp.operator.running.markets import MarketOverview, could_be_for, find_markets
from esmp.operator.running.reopening import final_settlements
from esmp.operator.running.reporting import PartyReports, ReportClock, ReportWriter
from esmp.operator.running.snapshot import Snapshot
from esmp.operator.running.stage import INTERMEDIATE_STAGE, Stage
from esmp.operator.running.warnings import name_of_order, warnings_on_market
from esmp.support.collector import collector_paused

Send: TypeAlias = Callable[[Sequence[Reply]], object]
"""The caller's function that delivers replies. If it raises, they count as not delivered."""

_log = logging.getLogger("esmp")


class PartlyDeliveredError(EsmpError):
    """What a `send` function raises to say that some of the replies were delivered, and the others were not."""

    def __init__(self, message: str, delivered: Sequence[Reply] = ()) -> None:
        super().__init__(message)
        self.delivered = delivered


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
        self.undelivered: dict[Reply, Receipt | None] = {}
        """The replies that earlier runs have not delivered."""
        self.receipts: list[Receipt] = []
        self.reports: dict[Market, list[Reply]] = {}
        self.answers: list[Reply] = []
        """The reports that status requests asked for. Some may be among `reports` too."""
        self.settled = SettledMarkets(environment)
        self.parties: set[str] = set()
        """The parties that have a schedule in one of the run's markets."""
        self.closed_days: set[date] = set()
        """The days of the markets that this run has closed."""
        self.errors: list[EsmpError] = []
        self.warnings: list[str] = []
        """The warnings to give once the replies are delivered."""

    @property
    def replies(self) -> tuple[Reply, ...]:
        """Each reply once: the undelivered ones, the acknowledgements, the reports by market, and the answers."""
        replies = [*self.undelivered, *(receipt.reply for receipt in self.receipts)]
        for reports in self.reports.values():
            replies += reports
        return tuple(dict.fromkeys(replies + self.answers))

    def deliver(self, send: Send) -> None:
        """Passes the replies to the caller's function, and then records them as delivered."""
        try:
            send(self.replies)
        except PartlyDeliveredError as error:
            self.mark_delivered(error.delivered)
            raise
        self.mark_delivered(self.replies)

    def mark_delivered(self, replies: Sequence[Reply]) -> None:
        """Records that replies were delivered. If there are none, the store is not opened, so no ledger is created."""
        if replies:
            with self.environment.store.writing() as transaction:
                for reply in replies:
                    transaction.replies.mark_delivered(reply)

    def settle(self, overviews: Sequence[MarketOverview], stage: Stage) -> None:
        """Settles each market at a stage. One that fails becomes an error, and the others go on."""
        unchanged = []
        if stage.binds:
            for overview in overviews:  # If one market refuses the run, none may be bound.
                self._check_may_bind(overview, stage)
        elif self.changes_only:
            with self.environment.store.reading() as transaction:
                unchanged = [each.market for each in overviews if self._changed_parties(transaction, each) == set()]
        for overview in overviews:
            self.parties.update(submitter.party for submitter in overview.submitters)
            if overview.state.is_closed:
                self._repeat_final_replies(overview, stage)
            elif overview.market in unchanged:
                self.settled.known[overview.market] = overview.state
            else:
                self._settle_market(overview.market, stage)

    def compare_with_neighbours(self, intervals: Iterable[Interval]) -> list[str]:
        """Returns a warning for each trade in that time that differs from the neighbours' latest confirmations."""
        warnings: list[str] = []
        for interval in merged(intervals):
            with self.environment.store.reading() as transaction:
                for market, overview in find_markets(self.environment, transaction, interval).items():
                    stored = transaction.directives(ReceivedConfirmation, market.interval)
                    theirs = [confirmation for confirmation in stored if could_be_for(confirmation, overview)]
                    if theirs and overlap(market.interval, interval):
                        warnings += border_differences(overview, self._trades_of(transaction, overview), theirs)
        return warnings

    def _trades_of(self, transaction: Transaction, overview: MarketOverview) -> list[Settlement]:
        """Returns how a market's trades stand after this run: at least those that cross a border."""
        if isinstance(settlements := self.settled.known.get(overview.market), list):
            return settlements
        if overview.state.is_closed:
            return final_settlements(transaction, overview)
        return Snapshot.take(transaction, overview, self.policy, changed_parties=()).settlements

    def _check_may_bind(self, overview: MarketOverview, stage: Stage) -> None:
        """Raises if a firm or final run would bind the parties of an open market to something that was not meant.

        That is so if the run lacks the user's policy that settled the market before, or if its cut-off is not at a
        whole minute.
        """
        if overview.state.is_closed:
            return
        if overview.state.own_policy and not self.policy:
            raise EsmpError(
                f"{overview.day} was settled with a policy of your own, which a ledger cannot keep:"
                f" give the same policy to its {stage.name} run, from Python"
            )
        part = stage.part_of_day(overview.market)
        if part and to_tick(part.end) % MINUTE:
            raise EsmpError(f"a confirmation cannot end at {utc_text(part.end)}: cut off at a whole minute")

    def _changed_parties(self, transaction: Transaction, overview: MarketOverview) -> set[str] | None:
        """Returns the parties with a new schedule since the last reports, or None if the whole market must be settled.

        It must be unless the run is for changes only and nothing but schedules has changed. It must also be with a
        user's policy, which may decide differently each time. The sender of a refused schedule counts too, because that
        schedule may show a silent party's dialect.
        """
        if self.policy or not self.changes_only:
            return None
        parties = changed_parties(transaction, overview)
        if parties is None:
            return None
        return parties.union(self._dialects_received(overview))

    def _settle_market(self, market: Market, stage: Stage) -> None:
        """Settles one market. If a firm or final run cannot write all its reports, it gets an intermediate run."""
        try:
            with collector_paused():
                is_done = stage.binds and self._settle_binding(market, stage)
                while not is_done:
                    is_done = self._settle_intermediate(market)
        except DocumentError as error:
            self.errors.append(EsmpError(f"{market.interval} was not settled: {error}"))
        except MemoryError:
            self.errors.append(EsmpError(f"{market.interval} was not settled: there is not enough memory"))

    def _settle_binding(self, market: Market, stage: Stage) -> bool:
        """Settles a market at the firm or final stage. Returns False, and records nothing, if a report is missing.

        It holds the write lock throughout, so that no schedule can be accepted and then left out.
        """
        with self.environment.store.writing() as transaction:
            overview = self._current_overview(transaction, market)
            if overview.state.is_closed:
                self._repeat_final_replies(overview, stage)
                return True
            self._check_may_bind(overview, stage)
            transaction.replacements.forget_agreed(market)  # What binds never rests on what a poll has stored.
            dialects = self._dialects_received(overview)
            snapshot = Snapshot.take(transaction, overview, self.policy, dialects, cut_off=stage.until)
            writer = ReportWriter(snapshot, stage, self.clock.stamps_for(transaction, market, snapshot.statements))
            parties = writer.write_all(changes_only=False)
            if writer.errors:
                self.errors.append(EsmpError(f"{overview.day} is not {stage.name}, because a reply would be missing"))
                return False
            state = self._state_after(snapshot, stage)
            if stage.name == "firm" and self.policy is None and snapshot.reads_the_same_once_firm:
                inputs, last_document = checksum_of_inputs(transaction, overview), transaction.last_document(market)
                state = replace(state, reported_inputs=inputs, reported_document=last_document)
            cut_off_id = transaction.add_cut_off(market, self.stamp.now) if state.is_closed else None
            replies = _record(transaction, market, state, parties, cut_off_id)
            # An open market needs its standing values. `reopen` rebuilds those of a closed one from its confirmations,
            # so they are stored only if there are capacity rights: none shows what a trade asked of its right.
            if not state.is_closed or snapshot.has_rights:
                snapshot.store_standing_values(transaction, state.final_until if stage.part_of_day(market) else None)
        self.reports[market] = replies
        if state.is_closed:
            self.closed_days.add(overview.day)
        self._collect(writer, state)
        return True

    def _settle_intermediate(self, market: Market) -> bool:
        """Settles a market at the intermediate stage. Returns False if another run gets in between.

        The work is done on a snapshot, without the write lock. It is recorded in portions, so that an acknowledgement
        never waits long. The reports that are recorded stay among this run's, even if it has to start again.
        """
        store = self.environment.store
        with store.reading() as transaction:
            overview = self._current_overview(transaction, market)
            if overview.state.is_closed:
                self._repeat_final_replies(overview, INTERMEDIATE_STAGE)
                return True
            dialects, changed = self._dialects_received(overview), self._changed_parties(transaction, overview)
            snapshot = Snapshot.take(transaction, overview, self.policy, dialects, changed_parties=changed)
            inputs = checksum_of_inputs(transaction, overview)
            last_document = transaction.last_document(market)
        statements = snapshot.statements
        with store.reading() as transaction:
            writer = ReportWriter(snapshot, INTERMEDIATE_STAGE, self.clock.stamps_for(transaction, market, statements))
        portions = list(in_portions(writer.write_all(changes_only=self.changes_only), _size_of))
        is_repeatable = self.policy is None and not writer.errors

        state = self._state_after(snapshot, INTERMEDIATE_STAGE)
        # Each portion counts as a run, so that other runs notice it too.
        for expected_runs, portion in enumerate(portions, start=overview.state.runs):
            state = replace(state, runs=expected_runs + 1)
            if is_repeatable and portion is portions[-1]:
                # All parties have their reports now, so the next poll need only look at what has changed since.
                state = replace(state, reported_inputs=inputs, reported_document=last_document)
            with store.writing() as transaction:
                if transaction.market_states(market.interval).get(market, MarketState()).runs != expected_runs:
                    return False
                replies = _record(transaction, market, state, portion)
                if portion is portions[-1] and transaction.last_document(market) == last_document:
                    transaction.replacements.put_agreed(market, overview.profile_checksum, snapshot.agreed)
            self.reports.setdefault(market, []).extend(replies)
        self._collect(writer, state)
        return True

    def _current_overview(self, transaction: Transaction, market: Market) -> MarketOverview:
        """Reads a chosen market's overview anew. Raises if the market is gone, because another run has emptied it."""
        overviews = find_markets(self.environment, transaction, market.interval)
        if market not in overviews:
            raise EsmpError(f"another run has just changed the market of {market.interval}: run again")
        return overviews[market]

    def _repeat_final_replies(self, overview: MarketOverview, stage: Stage) -> None:
        """Adds the stored replies of a closed market to this run's reports, unless it is a poll for changes."""
        self.settled.known[overview.market] = "cut-off was in an earlier run, whose replies are repeated without charts"
        if stage.binds or not self.changes_only:
            with self.environment.store.reading() as transaction:
                self.reports.setdefault(overview.market, []).extend(transaction.final_replies(overview.market))

    def _dialects_received(self, overview: MarketOverview) -> dict[str, Dialect]:
        """Returns the dialect in which each sender wrote its last schedule for a market, among this run's inputs."""
        return {schedule.sender: schedule.dialect for schedule in self.received if overview.takes_schedule(schedule)}

    def _state_after(self, snapshot: Snapshot, stage: Stage) -> MarketState:
        """Returns the state that a market is left in: one more run, under this run's profile and policy.

        `reported_inputs` is cleared. It says that all parties have their reports, which may not all be recorded yet.
        """
        overview = snapshot.overview
        return replace(
            stage.state_after(overview.market, overview.state),
            runs=overview.state.runs + 1,
            profile=overview.profile_text,
            own_policy=overview.state.own_policy or self.policy is not None,
            silent=snapshot.silent_parties(),
            reported_inputs=None,
            applied_orders=list(map(name_of_order, overview.imposed)),
        )

    def _collect(self, writer: ReportWriter, state: MarketState) -> None:
        """Adds a market whose reports are recorded to what this run hands back, with its errors and warnings."""
        snapshot, overview = writer.snapshot, writer.snapshot.overview
        market = overview.market
        _log.info("%s run for %s: %d reports", writer.stage.name, overview.description, len(self.reports[market]))
        self.settled.known[market] = snapshot.settlements if snapshot.only_parties is None else state
        self.errors += writer.errors
        with self.environment.store.reading() as transaction:
            self.warnings += warnings_on_market(self.environment, transaction, snapshot, writer.stage)


def _record(
    transaction: Transaction,
    market: Market,
    state: MarketState,
    parties: Sequence[PartyReports],
    cut_off_id: int | None = None,
) -> list[Reply]:
    """Records a market's state, and some reports as what their parties were last told. Returns those reports."""
    replies = []
    checksums: dict[ReportKey, str] = {}
    for party in parties:
        replies += party.replies
        checksums |= party.checksums
    transaction.put_state(market, state)
    transaction.replies.add(replies, cut_off_id=cut_off_id)
    transaction.put_last_told(market, checksums)
    return replies


def _size_of(party: PartyReports) -> int:
    return sum(len(content_of(reply)) for reply in party.replies)
