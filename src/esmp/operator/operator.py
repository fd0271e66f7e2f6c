"""`esmp.Operator`, which receives documents and runs the stages of a delivery day."""

import logging
from collections.abc import Iterable
from datetime import date, datetime

from esmp.answering.acknowledging import Receipt
from esmp.answering.incoming import ReceivedAt
from esmp.answering.target import NewId
from esmp.core.matching.policies import Policy
from esmp.core.rules.book import Check
from esmp.errors import EsmpError, warn
from esmp.formats.loading import Input
from esmp.formats.reply import Reply
from esmp.model.documents import Schedule
from esmp.model.time import utc_text
from esmp.operator.environment import Environment
from esmp.operator.ledger import LedgerSource
from esmp.operator.receiving import directives
from esmp.operator.receiving.acknowledger import acknowledge_incoming
from esmp.operator.receiving.batch import Batch, receive_all
from esmp.operator.receiving.incoming import read_incoming
from esmp.operator.results import Outcome
from esmp.operator.running import orders
from esmp.operator.running.markets import find_markets
from esmp.operator.running.reopening import reopen_markets
from esmp.operator.running.requests import RequestAnswerer, sender_of_request
from esmp.operator.running.run import Run, Send
from esmp.operator.running.selection import markets_of_day, markets_of_inputs
from esmp.operator.running.stage import INTERMEDIATE_STAGE, Stage, StageName
from esmp.operator.running.warnings import imposed_without_parties
from esmp.profiles import ProfileSource
from esmp.support.clock import Clock, parse_day

_log = logging.getLogger("esmp")


class Operator:
    """Runs delivery days: receives documents, and settles their markets again and again.

    Args:
        profile: A profile, as `load_profile` takes it. Without one, a market keeps the profile that it was last
            settled under, and a new market takes that of its operator's latest market.
        ledger: A `Ledger` or its path, which remembers the day between calls. Without one, this object
            remembers it in memory.
        rules: Your own rules, which run beside the built-in ones.
        policy: Your own function that settles a mismatch, in place of the profile's `mismatch`.
        clock: A function that gives the current time as an aware datetime, in place of the system's clock.
        new_id: A function that gives the identification of each reply, in place of a random one.
    """

    def __init__(
        self,
        profile: ProfileSource = None,
        ledger: LedgerSource = None,
        *,
        rules: Iterable[Check] = (),
        policy: Policy | None = None,
        clock: Clock = None,
        new_id: NewId = None,
    ) -> None:
        self._environment = Environment(profile, ledger, rules, clock, new_id)
        self._policy = policy
        self._just_imposed: list[Schedule] = []  # The next run settles the markets of these too.
        self._just_warned: list[str] = []  # The next run does not repeat these warnings.

    def receive(self, source: Input, received_at: ReceivedAt = None) -> tuple[Reply, ...]:
        """Answers one document.

        Args:
            source: A path, bytes, a binary file, a draft, or a document from `esmp_bindings`.
            received_at: The time of receipt, or "file" for a file's modification time. Without one, it is now if
                there is a ledger, and otherwise the time at which the document was created.

        Returns:
            The replies: the document's acknowledgement, or the reports that a status request asks for.
        """
        run = Run(self._environment, self._policy)
        incoming = read_incoming(self._environment, source, received_at)
        if incoming.request:
            RequestAnswerer(run, INTERMEDIATE_STAGE).answer(incoming)
            run.mark_delivered(run.replies)
            return run.replies
        return (acknowledge_incoming(self._environment, incoming, run.stamp, self._policy).reply,)

    def impose(self, source: Input) -> None:
        """Sets the series of a schedule of the operator's own, for the time that their periods cover.

        They hold until a higher version of that document replaces them. A version without series lifts them.

        A confirmation from one of the profile's `neighbours` sets its series for the border with that neighbour. Of
        several, the one that was created last holds, for the time that it covers.

        Args:
            source: A path, bytes, a binary file, a draft, or a document from `esmp_bindings`.
        """
        order, warnings = orders.impose(self._environment, source)
        self._just_imposed.append(order)
        self._just_warned += warnings
        for warning in warnings:
            warn(warning)

    def grant(self, rights: Input | Iterable[Input]) -> None:
        """Takes in capacity rights. A higher version of a rights document replaces the earlier ones.

        Args:
            rights: Rights documents, or folders of them.
        """
        directives.grant(self._environment, rights)

    def reopen(self, day: date | str, process: str | None = None) -> None:
        """Undoes a cut-off: returns a day's final markets to the firm stage, with the final quantities as standing.

        It deletes nothing and sends nothing. The next run gives every party a new confirmation. If no time of that
        day is final, it raises `EsmpError`.

        Args:
            day: The delivery day, as a date or as YYYY-MM-DD.
            process: A process type. Only its markets are reopened.
        """
        parsed_day = parse_day(day)
        if parsed_day is None:
            raise EsmpError("name the day to reopen")
        reopen_markets(self._environment, parsed_day, process)

    def confirm(
        self,
        day: date | str | None = None,
        *,
        process: str | None = None,
        stage: StageName = "intermediate",
        until: datetime | None = None,
        changes_only: bool = False,
        sources: Input | Iterable[Input] | None = None,
        request: Input | None = None,
        received_at: ReceivedAt = None,
        send: Send | None = None,
    ) -> Outcome:
        """Settles markets, and gives each party's anomaly report and confirmation.

        Args:
            day: The delivery day, as a date or as YYYY-MM-DD. Without one, the run is for the markets of the
                sources, and with neither, for all markets.
            process: A process type. Only its markets are settled.
            stage: An "intermediate" confirmation binds nobody. A "firm" one stands until both sides agree on
                another value. A "final" one closes the market.
            until: With the final stage, makes only the time before this final.
            changes_only: True passes over the files that were answered before with the same time of receipt. An
                intermediate run then also leaves out what a party has been told already.
            sources: Documents or folders to receive first.
            request: A status request. Only its sender then gets reports.
            received_at: The time of receipt of the sources and the request, as for `receive`.
            send: A function to which the replies are passed. If it raises, they are recorded as not delivered,
                and the next run sends them first. Without one, the replies count as delivered when they are returned.

        Returns:
            An `Outcome`, with the receipts, all replies to send, and the errors that did not stop the run.
        """
        requested_stage = Stage.from_arguments(stage, until)
        day = parse_day(day)
        run = Run(self._environment, self._policy, changes_only=changes_only)
        status_request, requester = None, None
        if request is not None:
            status_request = read_incoming(self._environment, request, received_at)
            requester = sender_of_request(status_request)
        with self._environment.store.reading() as transaction:
            run.undelivered = transaction.replies.undelivered(requester)
        if run.undelivered:
            _log.info("%d replies of earlier runs were not delivered, and are sent first", len(run.undelivered))
        inputs = None
        if sources is not None:
            inputs = receive_all(self._environment, sources, received_at, run.stamp, only_new=changes_only)
        batch = inputs or Batch()
        run.received = batch.schedules
        run.receipts += batch.receipts
        run.errors += batch.errors

        answer_stage = INTERMEDIATE_STAGE
        if status_request:
            batch.requests.append(status_request)
            if not self._environment.has_ledger:
                # The inputs stand in for what was received before, so their acknowledgements are not sent again. And
                # only the stage can say that the cut-off is past.
                run.mark_delivered([receipt.reply for receipt in run.receipts if receipt.reply not in run.undelivered])
                run.receipts.clear()
                if stage == "final":
                    answer_stage = requested_stage
        else:
            try:
                self._settle(run, day, process, inputs, requested_stage)
            except EsmpError:
                self._hand_over(run, send)  # The replies that are recorded by now must still go out.
                raise
        bound_time = [market.interval for market in run.settled if requested_stage.binds]
        run.warnings += run.compare_with_neighbours(bound_time + batch.confirmed_by_neighbours)
        answerer = RequestAnswerer(run, answer_stage)
        for incoming in batch.requests:
            answerer.answer(incoming)
        for error in run.errors:
            _log.info("error: %s", error)
        self._hand_over(run, send)
        if send is None:
            # This comes last, because a warning may raise, and then the caller does not get the replies.
            run.mark_delivered(run.replies)
        _log.info("run ended with %d replies and %d errors", len(run.replies), len(run.errors))
        return _outcome_of(run)

    def _settle(self, run: Run, day: date | None, process: str | None, inputs: Batch | None, stage: Stage) -> None:
        """Settles the markets of the day. Without a day it settles those of the inputs, and with neither, all.

        Markets of another process are left out, and so are those that start after a cut-off.
        """
        just_imposed, self._just_imposed = self._just_imposed, []
        if inputs and inputs.is_empty:
            if stage.binds and not day:
                run.errors.append(EsmpError("there is nothing to settle: the inputs hold no file, and no day is named"))
                return
            inputs = None
        if stage.binds and inputs and inputs.may_lack_a_schedule:
            run.errors.append(EsmpError(f"nothing is {stage.name}, because a schedule might be left out: run again"))
            stage = INTERMEDIATE_STAGE

        with self._environment.store.reading() as transaction:
            if day:
                overviews = markets_of_day(self._environment, transaction, day)
            elif inputs:
                overviews = markets_of_inputs(self._environment, transaction, inputs, just_imposed, stage)
            else:
                overviews = list(find_markets(self._environment, transaction, near=None).values())
        chosen = [each for each in overviews if each.takes_process(process) and stage.reaches(each.market)]
        if not chosen:
            _explain_idle_run(run, day, inputs, stage)
        run.settle(chosen, stage)
        run.warnings += imposed_without_parties(chosen)
        if len(run.closed_days) > 1:
            days = ", ".join(map(str, sorted(run.closed_days)))
            run.warnings.append(f"no day was named, so these are all closed now: {days}")

    def _hand_over(self, run: Run, send: Send | None) -> None:
        """Sends a run's replies, and then gives each of its warnings once, unless `impose` has just given it."""
        just_warned, self._just_warned = self._just_warned, []
        try:
            if send is not None:
                run.deliver(send)
        finally:  # The next run sends the replies again, but some warnings come only from the first run.
            for warning in dict.fromkeys(run.warnings):
                if warning not in just_warned:
                    warn(warning)


def _explain_idle_run(run: Run, day: date | None, inputs: Batch | None, stage: Stage) -> None:
    """Adds an error or a warning to a run that found no market to settle, unless its inputs show the reason.

    Nothing is added if the inputs hold no accepted schedule, and either one was refused or failed, or the run is
    intermediate, as for a lone status request. A firm or final run whose inputs all passed must say something, or it
    would seem to have bound the parties.
    """
    if inputs and not inputs.accepted_markets:
        all_inputs_passed = not inputs.errors and all(receipt.accepted for receipt in inputs.receipts)
        if not stage.binds or not all_inputs_passed:
            return
        if not day:
            run.warnings.append(f"nothing is {stage.name}, because no schedule is among the inputs: name the day")
            return
    message = "there is nothing to settle"
    if day:
        message += f" for {day}"
    if stage.until:
        message += f" before {utc_text(stage.until)}"
    run.errors.append(EsmpError(f"{message}: {run.environment.store.explain_missing_market()}"))


def _outcome_of(run: Run) -> Outcome:
    """Returns what a run hands back. An acknowledgement that was given several times has one receipt."""
    receipts: dict[Reply, Receipt] = {}
    for receipt in filter(None, [*run.undelivered.values(), *run.receipts]):
        receipts.setdefault(receipt.reply, receipt)
    zone = run.environment.profile.time_zone
    return Outcome(tuple(receipts.values()), run.replies, tuple(run.errors), run.settled, run.parties, zone)
