"""Which way a series' energy flows as its party sees it, and who is at the other end."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from esmp.core.matching.assignment import SideAssignment
from esmp.core.rules.document import direction_of
from esmp.model.documents import BALANCE_RESPONSIBLE, Schedule, relays
from esmp.model.series import Identifier, SeriesKey, is_external
from esmp.trader.building.defaults import header_from
from esmp.trader.history.comparing import counterpart_of
from esmp.trader.history.history import History


class MarketFlows:
    """Finds the direction and the counterpart of each series in one market.

    It needs all the market's schedules, to tell which of the two areas at a border is the operator's own.
    """

    def __init__(self, histories: Sequence[History]) -> None:
        self._schedules = {history: history.accepted or history.latest or stand_in(history) for history in histories}
        self._assignment = SideAssignment(list(self._schedules.values()), histories[0].profile, far_sides={})
        self._senders_of_trade: dict[SeriesKey, list[Schedule]] = defaultdict(list)
        for schedule in self._schedules.values():
            for trade in {series.key.trade for series in schedule.series if is_external(series.key)}:
                self._senders_of_trade[trade].append(schedule)

    def direction_and_counterpart(self, history: History, key: SeriesKey) -> tuple[str, str | None]:
        """Returns `in` or `out` for a positive quantity of a series with this key, and the counterpart if any."""
        schedule, party = self._schedules[history], history.party
        counterpart = counterpart_of(party, key)
        if relays(schedule, key):
            # The sender is the neighbouring operator. What this operator's area imports flows out of the neighbour's.
            return ("out", key.in_party) if self._is_import(key) else ("in", key.out_party)
        # If the party is both buyer and seller, or neither, only the areas show the direction across a border.
        is_on_one_side = (key.in_party == party) != (key.out_party == party)
        if history.profile.is_trade(key) and is_external(key) and not is_on_one_side:
            return "in" if self._is_import(key) else "out", counterpart
        return "out" if direction_of(key, schedule, history.profile) < 0 else "in", counterpart

    def _is_import(self, key: SeriesKey) -> bool:
        return self._assignment.is_import(key, self._senders_of_trade[key.trade])


def stand_in(history: History) -> Schedule:
    """Stands in for a missing schedule, with the parties, the domain and the series of the last report."""
    report = [report for sent in history.sent_versions for report in sent.reports][-1]
    stated = {
        "sender": report.receiver,
        "sender_role": report.receiver_role or BALANCE_RESPONSIBLE,
        "subject": Identifier(history.party),
        "receiver": report.sender,
        "interval": report.interval,
        "domain": report.domain,
    }
    header = header_from(stated, report.dialect, history.profile, previous=None, now=report.created)
    return replace(header, series=report.series)
