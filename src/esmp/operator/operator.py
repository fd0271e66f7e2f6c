"""`esmp.Operator`, which receives documents and runs the stages of a delivery day."""

import logging
from collections.abc import Iterable, Sequence
from datetime import date, datetime

from esmp.core.matching.policies import Policy
from esmp.core.rules.book import Check
from esmp.errors import EsmpError, warn
from esmp.formats.loading import Input
from esmp.formats.reply import Reply
from esmp.model.documents import Schedule
from esmp.model.time import utc_text
from esmp.operator.environment import Environment, NewId
from esmp.operator.ledger import LedgerSource
from esmp.operator.receiving import directives
from esmp.operator.receiving.acknowledger import acknowledge_incoming
from esmp.operator.receiving.batch import Batch, receive_all
from esmp.operator.receiving.incoming import IncomingDocument, ReceivedAt, read_incoming
from esmp.operator.results import Outcome, Receipt
from esmp.operator.running.cautions import imposed_without_parties, orders_missing_intraday, several_days_closed
from esmp.operator.running.delivery import Delivery, Send, mark_delivered
from esmp.operator.running.markets import find_markets, markets_for_imposed
from esmp.operator.running.reopening import reopen_markets
from esmp.operator.running.requests import RequestAnswerer, sender_of_request
from esmp.operator.running.run import Run
from esmp.operator.running.selection import MarketSelection, choose_markets
from esmp.operator.running.stage import INTERMEDIATE_STAGE, Stage, StageName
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
            answerer = RequestAnswerer(run, INTERMEDIATE_STAGE)
            answerer.answer(incoming)
            replies = (*(refusal.reply for refusal in answerer.refusals), *answerer.reports)
            mark_delivered(self._environment.store, replies)
            return replies
        receipt = acknowledge_incoming(self._environment, incoming, run.stamp)
        return (receipt.reply,)

    def impose(self, source: Input) -> None:
        """Sets the series of a schedule of the operator's own, for the time that their periods cover.

        They hold until a higher version of that document replaces them. A version without series lifts them.

        Args:
            source: A path, bytes, a binary file, a draft, or a document from `esmp_bindings`.
        """
        imposed, is_new = directives.impose(self._environment, source)
        self._just_imposed.append(imposed)
        if not is_new:
            return
        cautions = []
        with self._environment.store.reading() as transaction:
            overviews = find_markets(self._environment, transaction, imposed.interval)
            for market in markets_for_imposed(imposed, overviews, self._environment.profile):
                if market in overviews and overviews[market].state.is_closed:
                    cautions.append(f"nothing more is imposed on {market.interval}: its cut-off is past")
                cautions += orders_missing_intraday(transaction, market, overviews)
        self._just_warned += cautions
        for caution in cautions:
            warn(caution)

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
        send: Send = None,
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
        run.given_cautions, self._just_warned = self._just_warned, []
        status_request, requester = None, None
        if request is not None:
            status_request = read_incoming(self._environment, request, received_at)
            requester = sender_of_request(status_request)
        delivery = Delivery(self._environment.store, send, only_to=requester)
        inputs = None
        if sources is not None:
            inputs = receive_all(self._environment, sources, received_at, run.stamp, only_new=changes_only)
        batch = inputs or Batch()
        run.received = batch.schedules
        run.errors += batch.errors

        if status_request:
            return _answer_without_settling(run, status_request, batch, requested_stage, delivery)
        selection = MarketSelection(day, process, inputs, self._just_imposed)
        self._just_imposed = []
        try:
            _settle_selection(run, selection, requested_stage)
        except EsmpError:
            delivery.send(delivery.after_owed(run.replies_with(batch.receipts)))  # Recorded replies are still owed.
            run.give_warnings()
            raise
        return _finish(run, batch.receipts, batch.requests, INTERMEDIATE_STAGE, delivery)


def _answer_without_settling(
    run: Run, request: IncomingDocument, batch: Batch, stage: Stage, delivery: Delivery
) -> Outcome:
    """Ends a run that was called to answer a status request, and so records no settlement.

    With a ledger, the inputs are acknowledged as usual. The stage is ignored, because the ledger knows whether the
    cut-off is past.

    Without a ledger, the inputs stand in for what was received before, so their acknowledgements are not sent again.
    The final stage then means that the cut-off is past.
    """
    requests = [*batch.requests, request]
    if run.environment.has_ledger:
        return _finish(run, batch.receipts, requests, INTERMEDIATE_STAGE, delivery)
    owed = set(delivery.owed_replies)
    mark_delivered(run.environment.store, [receipt.reply for receipt in batch.receipts if receipt.reply not in owed])
    answer_stage = stage if stage.name == "final" else INTERMEDIATE_STAGE
    return _finish(run, receipts=(), requests=requests, answer_stage=answer_stage, delivery=delivery)


def _settle_selection(run: Run, selection: MarketSelection, stage: Stage) -> None:
    """Chooses the selected markets and settles them. Errors and warnings about that choice are added to the run.

    If an input failed that might have been a valid schedule, the run binds nobody, and is intermediate instead.
    """
    may_lack_a_schedule = selection.inputs is not None and selection.inputs.may_lack_a_schedule
    if stage.binds and may_lack_a_schedule:
        run.errors.append(EsmpError(f"nothing is {stage.name}, because a schedule might be left out: run again"))
        stage = INTERMEDIATE_STAGE
    chosen = choose_markets(run.environment, selection, stage)
    if not chosen:
        _explain_idle_run(run, selection, stage)
        return
    run.settle(chosen, stage)
    run.cautions += imposed_without_parties(chosen)
    if selection.day is None:
        run.cautions += several_days_closed(run.closed)


def _explain_idle_run(run: Run, selection: MarketSelection, stage: Stage) -> None:
    """Adds an error or a warning to a run that found no market to settle, unless its inputs show the reason.

    Nothing is added if the inputs hold no accepted schedule, and either one was refused or failed, or the run is
    intermediate, as for a lone status request. A firm or final run whose inputs all passed must say something, or it
    would seem to have bound the parties.
    """
    day, inputs = selection.day, selection.inputs
    if inputs is None or inputs.accepted_markets:
        run.errors.append(_no_market_error(run.environment, day, stage))
        return
    if inputs.is_empty:
        if stage.binds and not day:
            run.errors.append(EsmpError("there is nothing to settle: the inputs hold no file, and no day is named"))
        else:
            run.errors.append(_no_market_error(run.environment, day, stage))
        return
    all_inputs_passed = not inputs.errors and all(receipt.accepted for receipt in inputs.receipts)
    if not stage.binds or not all_inputs_passed:
        return
    if day:
        run.errors.append(_no_market_error(run.environment, day, stage))
    else:
        run.cautions.append(f"nothing is {stage.name}, because no schedule is among the inputs: name the day")


def _no_market_error(environment: Environment, day: date | None, stage: Stage) -> EsmpError:
    """Returns the error which says that the store holds no market for the day and the cut-off that were asked for."""
    message = "there is nothing to settle"
    if day:
        message += f" for {day}"
    if stage.until:
        message += f" before {utc_text(stage.until)}"
    return EsmpError(f"{message}: {environment.store.explain_missing_market()}")


def _finish(
    run: Run, receipts: Sequence[Receipt], requests: Sequence[IncomingDocument], answer_stage: Stage, delivery: Delivery
) -> Outcome:
    """Answers the status requests at `answer_stage`, delivers all replies of the run, and returns its outcome."""
    answerer = RequestAnswerer(run, answer_stage)
    for request in requests:
        answerer.answer(request)
    own_receipts = (*receipts, *answerer.refusals)
    replies = delivery.after_owed((*run.replies_with(own_receipts), *answerer.reports))
    # Copies of a file share one acknowledgement, and an owed one may have been repeated.
    receipt_by_reply: dict[Reply, Receipt] = {}
    for receipt in (*delivery.owed_receipts, *own_receipts):
        receipt_by_reply.setdefault(receipt.reply, receipt)
    for error in run.errors:
        _log.info("error: %s", error)

    delivery.send(replies)
    run.give_warnings()
    if not delivery.has_send:
        # This comes last, because a warning may raise, and then the caller does not get the replies.
        mark_delivered(run.environment.store, replies)
    _log.info("run ended with %d replies and %d errors", len(replies), len(run.errors))
    zone = run.environment.profile.time_zone
    return Outcome(tuple(receipt_by_reply.values()), replies, tuple(run.errors), run.settled, zone)
