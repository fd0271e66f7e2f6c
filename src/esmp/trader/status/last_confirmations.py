"""Divides a schedule's day into parts, each with the last confirmation that the party got for it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from operator import itemgetter
from typing import NamedTuple

from esmp.model.documents import FINAL, Confirmation, Market
from esmp.model.time import Interval, merged, time_in_both, time_outside
from esmp.trader.history.history import History
from esmp.trader.history.sent_version import Report, SentVersion


class PartOfDay(NamedTuple):
    """An interval of a schedule's day, with the last confirmation that covers it."""

    interval: Interval
    confirmation: Confirmation | None
    """None if no confirmation covers this time."""
    version: SentVersion
    """The version that the confirmation answers or, without one, the last that was accepted, or else sent."""
    is_final: bool


def ranks_of(reports: Sequence[Report], *, is_in_order: bool) -> dict[int, int]:
    """Numbers the reports in the order in which they were sent, and returns each number by the report's `id()`.

    A ledger has them in order already, even if its clock once stepped back. Files are ordered by their creation time.
    """
    if not is_in_order:
        reports = sorted(reports, key=_likely_order)
    return {id(report): rank for rank, report in enumerate(reports)}


def _likely_order(report: Report) -> tuple[float, bool, int]:
    """A key that sorts by creation time. Within one second, a final confirmation or a higher version is later."""
    if not isinstance(report, Confirmation):
        return report.created.timestamp(), False, 0
    return report.created.timestamp(), report.type == FINAL, report.confirmed_version or 0


@dataclass(frozen=True)
class LastConfirmations:
    """Decides which confirmation was the last for each moment, and whether that moment is final."""

    ranks: Mapping[int, int]
    """The result of `ranks_of`."""
    open_time: Mapping[Market, Interval]
    """The time that a ledger knows not to be final. After `reopen`, the last confirmation may still call it final."""

    def parts_of_day(self, history: History, market: Market, to_agents: Sequence[Confirmation]) -> list[PartOfDay]:
        """Returns the parts of a schedule's day, in order of time.

        `to_agents` are the confirmations that the party's agents got for the same market. A party that sent nothing
        gets confirmations of what is imposed on it. Where an agent got a later confirmation, the party's own is out of
        date, and that time is left out.
        """
        answered = [(self.ranks[id(each)], each, sent) for sent in history.sent_versions for each in sent.confirmations]
        final_time = time_outside(history.final_time, filter(None, [self.open_time.get(market)]))
        parts = []
        left: Sequence[Interval] = merged([market.interval, *(each.interval for _, each, _ in answered)])
        for rank, confirmation, version in sorted(answered, key=itemgetter(0), reverse=True):
            valid_time = time_in_both(left, [confirmation.interval])
            left = time_outside(left, valid_time)
            answers_no_schedule = not confirmation.confirmed_id and not confirmation.confirmed
            if answers_no_schedule:
                later = [other.interval for other in to_agents if self.ranks[id(other)] > rank]
                valid_time = time_outside(valid_time, later)
            for interval in time_in_both(valid_time, final_time):
                parts.append(PartOfDay(interval, confirmation, version, is_final=True))
            for interval in time_outside(valid_time, final_time):
                parts.append(PartOfDay(interval, confirmation, version, is_final=False))
        latest = history.last_accepted if history.last_accepted.is_accepted else history.sent_versions[-1]
        parts += [PartOfDay(interval, None, latest, is_final=False) for interval in left]
        return sorted(parts, key=lambda part: part.interval)
