"""Sorts a market's settlements by who is told of them."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from esmp.core.matching.settlement import Settlement
from esmp.core.matching.sides import Side
from esmp.model.documents import OPERATOR_ROLES, InForce, Refusal, Schedule
from esmp.model.profile import Profile
from esmp.model.series import Identifier


class Addressee(NamedTuple):
    recipient: str
    party: str


@dataclass(eq=False)
class Statement:
    """All that one party is told about one market."""

    party: Identifier
    schedule: Schedule
    """The party's own or, if it sent nothing, its counterpart's, or else the operator's."""
    sent_nothing: bool = False
    refusals: Sequence[Refusal] = ()
    trades: list[tuple[Settlement, Side]] = field(default_factory=list)

    @property
    def addressee(self) -> Addressee:
        return Addressee(self.party if self.sent_nothing else self.schedule.sender, self.party)


def statements(
    in_force: Sequence[InForce],
    trades: Iterable[Settlement],
    told_before: Iterable[Identifier],
    any_schedule: Schedule,
    profile: Profile,
) -> list[Statement]:
    """A party without a schedule gets one if something is imposed on it, or was before."""
    of_sender = {}
    for held in in_force:
        statement = Statement(held.schedule.party, held.schedule, refusals=held.refusals)
        of_sender[statement.addressee] = statement
    # What concerns no series goes to the party's own schedule rather than to an agent's.
    own_last = sorted(of_sender.values(), key=lambda statement: statement.schedule.sender == statement.party)
    of_party = {statement.party: statement for statement in own_last if _speaks_for_party(statement, profile)}
    for trade in trades:
        for side in trade.pair.sides:
            if side.claims:
                schedule = side.claims[0].schedule
                of_sender[Addressee(schedule.sender, schedule.party)].trades.append((trade, side))
            elif side.party:
                if trade.parts and side.party not in of_party:
                    of_party[side.party] = Statement(side.party, _source(trade) or any_schedule, sent_nothing=True)
                if side.party in of_party:
                    of_party[side.party].trades.append((trade, side))
    for party in told_before:
        of_party.setdefault(party, Statement(party, any_schedule, sent_nothing=True))
    everyone = [*of_sender.values(), *(statement for statement in of_party.values() if statement.sent_nothing)]
    return sorted(everyone, key=lambda statement: statement.party)


def _speaks_for_party(statement: Statement, profile: Profile) -> bool:
    sender = statement.schedule.sender
    is_agent = statement.schedule.sender_role not in OPERATOR_ROLES and profile.may_represent(sender, statement.party)
    return sender == statement.party or is_agent


def _source(trade: Settlement) -> Schedule | None:
    sides = (*trade.pair.sides, *trade.pair.set_by_operator)
    return next((side.claims[0].schedule for side in sides if side.claims), None)
