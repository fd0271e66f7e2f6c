"""One market at one moment: what the store holds of it, how it settles, and what each party is to be told."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from esmp.core.matching.policies import Policy
from esmp.core.matching.settlement import Settlement
from esmp.core.matching.settling import settle
from esmp.core.matching.terms import Terms
from esmp.core.replies import summary
from esmp.core.replies.reports import Report, Reports
from esmp.core.replies.stamp import Stamp
from esmp.core.replies.statements import Statement, statements
from esmp.errors import DocumentError, EsmpError
from esmp.formats.dialects.versions import KINDS
from esmp.formats.dialects.writing import to_xml
from esmp.formats.file_names import file_name
from esmp.formats.reply import Reply, compressed
from esmp.formats.xml.reader import EVERY_CODE
from esmp.model.cutting import splits_a_step
from esmp.model.documents import AnomalyReport, Dialect, InForce, Schedule
from esmp.model.time import local_text, to_tick
from esmp.operator.ledger.store import Records, ReportKey
from esmp.operator.receiving.context import capacity_in, final_time
from esmp.operator.running.markets import KnownMarket
from esmp.operator.running.stage import Stage


class PendingReport(NamedTuple):
    """A report that is due, but not yet written."""

    topic: ReportKey
    report: Report
    version: int | None


def topic_of(statement: Statement, kind: str) -> ReportKey:
    return ReportKey(str(statement.addressee.recipient), str(statement.party), kind)


@dataclass(frozen=True)
class Snapshot:
    known: KnownMarket
    in_force: list[InForce]
    terms: Terms
    told: Mapping[ReportKey, str]
    has_rights: bool

    @classmethod
    def take(cls, records: Records, known: KnownMarket, policy: Policy | None) -> "Snapshot":
        market, state = known.market, known.state
        in_force = [held for submitter in known.submitters if (held := records.in_force(submitter))]
        in_force.sort(key=lambda held: (held.schedule.created, held.schedule.sender, held.schedule.party))
        terms = Terms(
            profile=known.profile,
            policy=policy,
            imposed=known.imposed,
            capacity=capacity_in(records, market.interval, known.profile),
            far_sides=records.far_sides(market.operator),
            confirmed=records.standing(market),
            is_firm=state.is_firm,
            final=final_time(market, state),
        )
        return cls(known, in_force, terms, records.told(market), records.has_rights())

    @property
    def schedules(self) -> list[Schedule]:
        return [held.schedule for held in self.in_force]

    @cached_property
    def trades(self) -> list[Settlement]:
        return settle(self.schedules, self.terms)

    @cached_property
    def statements(self) -> list[Statement]:
        any_schedule = [*self.terms.imposed, *self.schedules][0]
        return statements(self.in_force, self.trades, self.known.state.silent, any_schedule, self.known.profile)

    def check(self, stage: Stage) -> None:
        """Refuses a run that would bind the parties to something that was not meant."""
        if stage.binds and self.known.state.own_policy and not self.terms.policy:
            raise EsmpError(
                f"{self.known.day} was settled with a policy of your own, which a ledger cannot keep:"
                f" give the same policy to its {stage.name} run, from Python"
            )
        if part := stage.part_of_day(self.known.market):
            for schedule in (*self.schedules, *self.terms.imposed):
                for series in (series for series in schedule.series if splits_a_step(series, to_tick(part.end))):
                    raise EsmpError(
                        f"{local_text(part.end, self.known.profile.time_zone)} lies inside a step of series {series.id}"
                        f" of {schedule.sender}: cut off at a time where every series starts a step"
                    )

    def dialect_of(self, statement: Statement, heard: Mapping[str, Dialect]) -> Dialect:
        """`heard` is what each sender wrote in this run: even a refused schedule shows which dialect it speaks."""
        if not statement.sent_nothing:
            return statement.schedule.dialect
        return heard.get(statement.party) or self.known.state.silent.get(statement.party, statement.schedule.dialect)

    def tellings(self, statement: Statement, dialect: Dialect, stage: Stage, stamp: Stamp) -> Iterator[PendingReport]:
        market = self.known.market
        reports = Reports(market, self.terms, stamp, stage.document_type(self.known.profile), stage.part_of_day(market))
        version = None if statement.sent_nothing else statement.schedule.version
        for report in reports.for_statement(statement, dialect):
            yield PendingReport(topic_of(statement, KINDS[type(report)]), report, version)

    def reply(self, telling: PendingReport, stage: Stage) -> Reply:
        (recipient, party, kind), report, version = telling
        day, part = self.known.day, stage.part_of_day(self.known.market)
        if isinstance(report, AnomalyReport):
            line = summary.of_anomaly_report(report, day)
        else:
            until = (
                f" until {local_text(part.end, self.known.profile.time_zone).removeprefix(f'{day} ')}" if part else ""
            )
            line = summary.of_confirmation(report, stage.name, f"{day}{until}")
        name = file_name(report, day, version)
        try:
            content = compressed(to_xml(report, EVERY_CODE))
        except DocumentError as error:
            raise DocumentError(error.problems, f"{name} cannot be written") from None
        return Reply(kind, recipient, party, name, line, content)
