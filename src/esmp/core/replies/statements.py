"""Sorts a market's settled trades by who is told of them. Each statement later becomes one party's reports."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from esmp.core.matching.assignment import is_registered
from esmp.core.matching.settlement import Settlement
from esmp.core.matching.sides import Side
from esmp.model.documents import OPERATOR_ROLES, InForce, Refusal, Schedule
from esmp.model.profile import Profile
from esmp.model.series import Identifier


@dataclass(eq=False)
class Statement:
    """All that one recipient is told about one party's trades in one market."""

    party: Identifier
    schedule: Schedule
    """The schedule that is confirmed. If the party sent none, another sender's, of which only the header is used."""
    sent_nothing: bool = False
    """Whether the party has no schedule, and is told only of what is imposed on it."""
    refusals: Sequence[Refusal] = ()
    """The series of the schedule that its acknowledgement refused."""
    trades: list[tuple[Settlement, Side]] = field(default_factory=list)
    """Each trade, with the side of it that is this party's."""

    @property
    def recipient(self) -> str:
        """Who gets the reports: whoever sent the schedule or, if there is none, the party itself."""
        return self.party if self.sent_nothing else self.schedule.sender


def make_statements(
    in_force: Sequence[InForce],
    trades: Iterable[Settlement],
    told_before: Iterable[Identifier],
    any_schedule: Schedule,
    profile: Profile,
) -> list[Statement]:
    """Makes one statement for each schedule in force, and enters each side of each trade in its party's statement.

    A party without a schedule gets a statement if something is imposed on it, or if it is in `told_before`, the parties
    on which an earlier run imposed something. It gets none if the profile lists its `parties` and this is not one. Such
    a statement takes its header fields from a schedule with the trade, or else from `any_schedule`. The result is
    sorted by party.
    """
    by_addressee = {}
    for accepted in in_force:
        statement = Statement(accepted.schedule.party, accepted.schedule, refusals=accepted.refusals)
        by_addressee[statement.recipient, statement.party] = statement
    by_party = _main_statement_of_each_party(by_addressee.values(), profile)
    for trade in trades:
        for side in trade.pair.sides:
            if side.claims:
                by_addressee[side.schedule.sender, side.schedule.party].trades.append((trade, side))
            elif side.party in by_party:
                by_party[side.party].trades.append((trade, side))
            elif side.party and trade.parts:
                lent_schedule = _first_schedule_with(trade) or any_schedule
                by_party[side.party] = Statement(side.party, lent_schedule, sent_nothing=True, trades=[(trade, side)])
    for party in told_before:
        by_party.setdefault(party, Statement(party, any_schedule, sent_nothing=True))
    without_schedule = [statement for statement in by_party.values() if statement.sent_nothing]
    registered = [statement for statement in without_schedule if is_registered(statement.party, profile)]
    return sorted([*by_addressee.values(), *registered], key=lambda statement: statement.party)


def _main_statement_of_each_party(candidates: Iterable[Statement], profile: Profile) -> dict[Identifier, Statement]:
    """For each party, the statement that tells it of trades for which it sent no series.

    That is the statement of the party's own schedule or, if it has none, that of the last agent that may send for it.
    An operator does not count as an agent.
    """
    of_agents, of_parties = {}, {}
    for statement in candidates:
        schedule = statement.schedule
        if schedule.sender == statement.party:
            of_parties[statement.party] = statement
        elif schedule.sender_role not in OPERATOR_ROLES and profile.may_represent(schedule.sender, statement.party):
            of_agents[statement.party] = statement
    return of_agents | of_parties


def _first_schedule_with(trade: Settlement) -> Schedule | None:
    """A schedule that has a series for the trade: the buyer's, the seller's or the operator's. None if none has."""
    for side in (*trade.pair.sides, *trade.pair.set_by_operator):
        if side.claims:
            return side.schedule
    return None
