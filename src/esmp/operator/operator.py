"""`esmp.Operator`."""

from collections.abc import Iterable
from datetime import date, datetime

from esmp.core.matching.policies import Policy
from esmp.core.rules.book import Check
from esmp.errors import EsmpError, warn
from esmp.formats.loading import Input
from esmp.formats.reply import Reply
from esmp.model.documents import Schedule
from esmp.model.time import utc_text
from esmp.operator.ledger import LedgerSource
from esmp.operator.receiving import directives
from esmp.operator.receiving.acknowledger import Acknowledger, NewId
from esmp.operator.receiving.batch import Batch, receive_all
from esmp.operator.receiving.incoming import ReceivedAt
from esmp.operator.results import Outcome
from esmp.operator.running.markets import KnownMarket, known_markets, markets_of_order
from esmp.operator.running.requests import Requests, check_request
from esmp.operator.running.run import Run, Send
from esmp.operator.running.selection import chosen_markets, day_given
from esmp.operator.running.stage import Stage, StageName
from esmp.profiles import ProfileSource
from esmp.support.clock import Clock


class Operator:
    """Runs delivery days. It remembers them in the `ledger`, or else in memory.

    Without a `profile`, each market goes on under the one that it was last settled under. `rules` are
    your own, and a `policy` takes the place of the profile's `mismatch`.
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
        self._desk = Acknowledger(profile, ledger, rules, clock, new_id)
        self._policy = policy
        self._just_imposed: list[Schedule] = []

    def receive(self, source: Input, received_at: ReceivedAt = None) -> tuple[Reply, ...]:
        """The replies to one document: a schedule's acknowledgement, or the reports that a status request asks for."""
        desk, stamp = self._desk, self._desk.stamp()
        arrival = desk.open(source, received_at)
        if not arrival.request:
            return (desk.acknowledge(arrival, stamp).reply,)
        requests = Requests(Run(desk, self._policy, stamp), Stage())
        requests.answer(arrival)
        replies = (*(receipt.reply for receipt in requests.refusals), *requests.answers)
        requests.run.deliver(replies, None)
        return replies

    def impose(self, source: Input) -> None:
        """Sets the series of a schedule of the operator's own, for the time that their periods cover.

        They hold until a higher version of that document replaces them. One without series lifts them.
        """
        order, is_news = directives.impose(self._desk, source)
        self._just_imposed.append(order)
        with self._desk.store.reading() as records:
            known = known_markets(self._desk, records, order.interval)
        for market in markets_of_order(order, known, self._desk.profile):
            if is_news and market in known and known[market].state.is_closed:
                warn(f"nothing more is imposed on {market.interval}: its cut-off is past")

    def grant(self, rights: Input | Iterable[Input]) -> None:
        """Takes rights documents, or folders of them. A higher version of one replaces the earlier."""
        directives.grant(self._desk, rights)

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
        """Settles the markets of the `day`, and gives each party's anomaly report and confirmation.

        A `firm` confirmation stands until both sides agree on another value. A `final` one closes the market,
        or only the time before `until`. `changes_only` leaves out what a party has been told already.

        `sources` are documents or folders to receive first. Without a day, the run is for their markets; with
        neither, for all. With a status `request`, only its sender is answered. `send` is given the replies, and
        no party counts as told unless it returns.
        """
        desk, asked, day = self._desk, Stage.asked(stage, until), day_given(day)
        run = Run(desk, self._policy, desk.stamp(), changes_only=changes_only)
        asking = None if request is None else check_request(desk.open(request, received_at))
        inputs = None if sources is None else receive_all(desk, sources, received_at, run.stamp)
        batch = inputs or Batch()
        run.received, run.errors = batch.schedules, list(batch.errors)

        if asking:
            receipts, is_final = desk.store.beside_request(batch.receipts, stage == "final")
            requests = Requests(run, asked if is_final else Stage())
        else:
            receipts, requests = batch.receipts, Requests(run, Stage())
            try:
                self._settle(run, day, process, asked, inputs)
            except EsmpError:
                run.deliver(run.with_reports(receipts), send)  # What is recorded is owed all the same.
                raise
        for one in (*batch.requests, *filter(None, [asking])):
            requests.answer(one)

        receipts = (*receipts, *requests.refusals)
        replies = (*run.with_reports(receipts), *requests.answers)
        run.deliver(replies, send)
        return Outcome(receipts, replies, tuple(run.errors), run.settled, desk.profile.time_zone)

    def _settle(self, run: Run, day: date | None, process: str | None, stage: Stage, inputs: Batch | None) -> None:
        if stage.binds and inputs and inputs.may_lack_a_schedule:
            run.errors.append(EsmpError(f"nothing is {stage.name}, because a schedule might be left out: run again"))
            stage = Stage()
        imposed, self._just_imposed = self._just_imposed, []
        chosen = chosen_markets(self._desk, day, process, stage, inputs, imposed)
        if not chosen:
            self._explain_idle_run(run, day, stage, inputs)
        run.check([one.market for one in chosen], stage)
        for one in chosen:
            run.settle(one.market, stage)
        run.cautions |= dict.fromkeys(_about_the_choice(chosen, run.closed if not (day or inputs) else []))

    def _explain_idle_run(self, run: Run, day: date | None, stage: Stage, inputs: Batch | None) -> None:
        """A refusal among the inputs is explanation enough, and a request alone asks for no settling."""
        looks_done = stage.binds and inputs and not inputs.errors and all(one.accepted for one in inputs.receipts)
        if inputs and inputs.is_empty and stage.binds and not day:
            run.errors.append(EsmpError("there is nothing to settle: the inputs hold no file, and no day is named"))
        elif inputs is None or inputs.is_empty or inputs.accepted or (looks_done and day):
            asked = (f" for {day}" if day else "") + (f" before {utc_text(stage.until)}" if stage.until else "")
            run.errors.append(EsmpError(f"there is nothing to settle{asked}: {self._desk.store.why_empty()}"))
        elif looks_done:
            run.cautions[f"nothing is {stage.name}, because no schedule is among the inputs: name the day"] = None


def _about_the_choice(chosen: list[KnownMarket], closed_unnamed: list[KnownMarket]) -> Iterable[str]:
    if any(one.submitters for one in chosen):
        for order in (order for one in chosen if not one.submitters for order in one.imposed if order.series):
            yield f"no schedule shares the operator, interval and process type of the imposed {order.id}"
    if len(days := sorted({one.day for one in closed_unnamed})) > 1:
        yield f"no day was named, so these are all closed now: {', '.join(map(str, days))}"
