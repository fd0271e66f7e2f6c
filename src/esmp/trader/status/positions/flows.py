"""Which way a series' energy flows as its party sees it, and who is at the other end."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Literal, NamedTuple

from esmp.core.matching.assignment import SideAssignment
from esmp.core.rules.book import Submission
from esmp.core.rules.document import direction_of
from esmp.model.documents import BALANCE_RESPONSIBLE, Schedule, relays
from esmp.model.profile import Profile
from esmp.model.series import Identifier, SeriesKey, is_external
from esmp.trader.building.defaults import header_from
from esmp.trader.history.comparing import counterpart_of
from esmp.trader.status.progress import ScheduleProgress


class Flow(NamedTuple):
    """The direction in which a positive quantity flows for a party, and the party's counterpart if it has one."""

    direction: Literal["in", "out"]
    counterpart: str | None


class MarketFlows:
    """Finds the direction and the counterpart of each series in one market.

    It needs all the market's schedules, to tell which of the two areas at a border is the operator's own.
    """

    def __init__(self, schedules: Sequence[ScheduleProgress], profile: Profile) -> None:
        self._profile = profile
        self._documents = {schedule: _schedule_or_stand_in(schedule) for schedule in schedules}
        self._assignment = SideAssignment(list(self._documents.values()), profile, far_sides={})
        self._senders_of_trade = _schedules_by_border_trade(list(self._documents.values()))

    def flow(self, schedule: ScheduleProgress, key: SeriesKey) -> Flow:
        """Returns the flow of a series with this key, for the schedule's party."""
        document, party = self._documents[schedule], schedule.history.party
        counterpart = counterpart_of(party, key)
        if relays(document, key):
            # The sender is the neighbouring operator. What this operator's area imports flows out of the neighbour's.
            home_party = key.in_party if self._is_import(key) else key.out_party
            return Flow("out" if self._is_import(key) else "in", home_party)
        # If the party is both buyer and seller, or neither, only the areas show the direction across a border.
        is_on_one_side = (key.in_party == party) != (key.out_party == party)
        if self._profile.is_trade(key) and is_external(key) and not is_on_one_side:
            return Flow("in" if self._is_import(key) else "out", counterpart)
        submission = Submission(schedule=document, profile=self._profile, received_at=document.created)
        return Flow("out" if direction_of(key, submission) < 0 else "in", counterpart)

    def _is_import(self, key: SeriesKey) -> bool:
        return self._assignment.is_import(key, self._senders_of_trade.get(key.trade, []))


def _schedules_by_border_trade(schedules: Sequence[Schedule]) -> Mapping[SeriesKey, list[Schedule]]:
    """Lists, for each trade across a border, the schedules that have a series for it."""
    by_trade: dict[SeriesKey, list[Schedule]] = {}
    for schedule in schedules:
        for trade in {series.key.trade for series in schedule.series if is_external(series.key)}:
            by_trade.setdefault(trade, []).append(schedule)
    return by_trade


def _schedule_or_stand_in(schedule: ScheduleProgress) -> Schedule:
    """Returns the schedule in force or, if no accepted version is at hand, one made from the last confirmation."""
    history = schedule.history
    if in_force := history.accepted:
        return in_force
    confirmation = [reply for sent in history.sent_versions for reply in sent.confirmations][-1]
    stated = {
        "sender": confirmation.receiver,
        "sender_role": confirmation.receiver_role or BALANCE_RESPONSIBLE,
        "subject": Identifier(history.party),
        "receiver": confirmation.sender,
        "interval": confirmation.interval,
        "domain": confirmation.domain,
    }
    header = header_from(stated, confirmation.dialect, history.profile, previous=None, now=confirmation.created)
    return replace(header, series=confirmation.series)
