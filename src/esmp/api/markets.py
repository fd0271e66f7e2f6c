"""Settles the markets that a desk knows of, and keeps their final replies in its ledger."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date

from esmp.api.arrival import arrive
from esmp.api.desk import Desk, stored
from esmp.api.results import Reply
from esmp.dialects.versions import KINDS
from esmp.dialects.writing import check_size
from esmp.documents import Input
from esmp.errors import DocumentError, Problem, warn
from esmp.ledger import Records
from esmp.matching.policies import Policy
from esmp.matching.settling import Settlement, settle
from esmp.model.documents import SYSTEM_OPERATOR, AnomalyReport, Confirmation, Dialect, Market, Schedule, StatusRequest
from esmp.model.profile import Profile
from esmp.model.time import day_of
from esmp.replies.reports import anomaly_report, confirmation
from esmp.replies.stamp import file_name
from esmp.replies.statements import Statement, statements
from esmp.replies.summary import summary
from esmp.rules.book import Submission
from esmp.rules.verdict import judge


def imposed_series(source: Input, profile: Profile) -> Schedule:
    """The operator's own schedule is bound by no market setting, but a fault in it stops the run."""
    arrival = arrive(source, profile)
    problems = list(arrival.problems)
    if schedule := arrival.schedule:
        plain = Profile(time_zone=profile.time_zone)
        verdict = judge(Submission(schedule=schedule, profile=plain, received_at=schedule.created))
        problems = [Problem(str(finding)) for finding in verdict.findings if finding.severity == "reject"]
    if problems or not schedule:
        raise DocumentError(problems or [Problem("a schedule is needed here")], arrival.payload.name)
    return schedule


class Markets:
    def __init__(
        self,
        desk: Desk,
        records: Records | None,
        received: Sequence[Schedule],
        imposed: Schedule | None,
        policy: Policy | None,
    ) -> None:
        self.desk = desk
        self.records = records
        self.policy = policy
        self.dialects = {(schedule.market, schedule.sender): schedule.dialect for schedule in received}
        self.in_force: dict[Market, list[Schedule]] = defaultdict(list)
        for schedule in desk.in_force.values():
            self.in_force[schedule.market].append(schedule)
        self.imposed: dict[Market, list[Schedule]] = {}
        if imposed:
            self.imposed[self._market_of(imposed)] = [imposed]
        self.errors: list[DocumentError] = []
        self.settled: dict[Market, list[Settlement] | None] = {}
        """None for a market whose final replies were given earlier."""

    def chosen(self, day: date | None) -> list[Market]:
        """The markets of that day; else those of the schedules in this run; else all."""
        if day:
            return [m for m in self.known() if day_of(m.interval, self.desk.profile.time_zone) == day]
        if self.dialects:
            return sorted({market for market, _ in self.dialects} | self.imposed.keys())
        return self.known()

    def known(self) -> list[Market]:
        return sorted({*(self.records.markets() if self.records else self.in_force), *self.imposed})

    def replies(self, market: Market, final: bool, request: StatusRequest | None = None) -> list[Reply]:
        if self.records and (cut_off := self.records.cut_off(market)):
            if market in self.imposed:
                warn(f"nothing more is imposed on {market.interval}: its cut-off is past")
            self.settled[market] = None
            return [Reply(*reply) for reply in self.records.final_replies(cut_off)]
        schedules = self._schedules(market)
        settlements = settle(schedules, self.imposed.get(market, []), self.desk.profile, self.policy)
        self.settled[market] = settlements
        is_kept = final and self.records is not None
        replies = []
        for statement in statements(schedules, settlements):
            for document in self._documents(statement, market, final, request):
                reply = self._reply(statement, document)
                try:
                    check_size(document)
                    replies.append(Reply(*stored(reply)) if is_kept else reply)
                except DocumentError as error:
                    self.errors.append(DocumentError(error.problems, f"{reply.file_name} cannot be written"))
        if self.records and is_kept and replies:
            self.records.add_cut_off(market, self.desk.stamp.now, [stored(reply) for reply in replies])
        return replies

    def _schedules(self, market: Market) -> list[Schedule]:
        if self.records:
            schedules = [self.desk.restore(self.records, state) for state in self.records.all_in_force(market)]
        else:
            schedules = self.in_force.get(market, [])
        return sorted(schedules, key=lambda schedule: (schedule.created, schedule.sender, schedule.party))

    def _market_of(self, imposed: Schedule) -> Market:
        """The operator may write its schedule to itself, from itself, or both."""
        own = imposed.market._replace(operator=imposed.sender)
        known = self.known()
        for market in (imposed.market, own):
            if market in known:
                return market
        if known:
            warn(f"no schedule shares the operator, interval and process type of the imposed {imposed.id}")
        return own if imposed.receiver_role != SYSTEM_OPERATOR else imposed.market

    def _documents(
        self, statement: Statement, market: Market, final: bool, request: StatusRequest | None
    ) -> Iterator[AnomalyReport | Confirmation]:
        dialect, profile, stamp = (self._dialect(statement, market, request), self.desk.profile, self.desk.stamp)
        if statement.anomalies:
            yield anomaly_report(statement, market, dialect, profile, stamp)
        yield confirmation(statement, market, dialect, profile, stamp, final=final)

    def _dialect(self, statement: Statement, market: Market, request: StatusRequest | None) -> Dialect:
        dialect, recipient = statement.schedule.dialect, statement.schedule.sender
        if statement.sent_nothing:
            # Even a refused schedule shows which dialect its sender speaks.
            dialect, recipient = self.dialects.get((market, statement.party), dialect), statement.party
        if request and request.sender == recipient and request.dialect.family != dialect.family:
            return request.dialect
        return dialect

    def _reply(self, statement: Statement, document: AnomalyReport | Confirmation) -> Reply:
        day = day_of(document.interval, self.desk.profile.time_zone)
        name = file_name(document, day, None if statement.sent_nothing else statement.schedule.version)
        kind = KINDS[type(document)]
        return Reply(kind, str(document.receiver), str(statement.party), name, summary(document, day), document)
