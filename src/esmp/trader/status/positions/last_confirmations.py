"""Divides a schedule's day into stretches of time, each with the last confirmation that the party got for it."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from esmp.model.documents import FINAL, Confirmation, Market
from esmp.model.time import Interval, merged, time_in_both, time_outside, uncovered
from esmp.trader.history.sent_version import Report, SentVersion
from esmp.trader.status.progress import ScheduleProgress


class Stretch(NamedTuple):
    """An interval of a schedule's day, with the last confirmation that covers it."""

    interval: Interval
    confirmation: Confirmation | None
    """None if no confirmation covers this time."""
    version: SentVersion
    """The version that the confirmation answers or, without one, the last that was accepted."""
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

    def stretches(
        self, schedule: ScheduleProgress, market: Market, to_agents: Sequence[Confirmation]
    ) -> Iterator[Stretch]:
        """Yields the stretches of a schedule's day, in no particular order.

        `to_agents` are the confirmations that the party's agents got for the same market. A party that sent nothing
        gets confirmations of what is imposed on it. Where an agent got a later confirmation, the party's own is out of
        date, and no stretch is yielded for that time.
        """
        answered = [(reply, sent) for sent in schedule.history.sent_versions for reply in sent.confirmations]
        answered.sort(key=lambda pair: self._rank(pair[0]))
        final_time = self._final_time(schedule, market)
        covered_time: tuple[Interval, ...] = ()
        for confirmation, version in reversed(answered):
            valid_time = uncovered(confirmation.interval, covered_time)
            covered_time = merged([*covered_time, confirmation.interval])
            if _answers_no_schedule(confirmation):
                later = [other.interval for other in to_agents if self._rank(other) > self._rank(confirmation)]
                valid_time = time_outside(valid_time, later)
            for interval in time_in_both(valid_time, final_time):
                yield Stretch(interval, confirmation, version, is_final=True)
            for interval in time_outside(valid_time, final_time):
                yield Stretch(interval, confirmation, version, is_final=False)
        for interval in uncovered(market.interval, covered_time):
            yield Stretch(interval, None, schedule.history.last_accepted, is_final=False)

    def _rank(self, confirmation: Confirmation) -> int:
        return self.ranks[id(confirmation)]

    def _final_time(self, schedule: ScheduleProgress, market: Market) -> tuple[Interval, ...]:
        """Returns the time that the schedule's final confirmations cover, less any that the ledger has reopened."""
        final_time = schedule.history.final_time
        if market in self.open_time:
            return time_outside(final_time, [self.open_time[market]])
        return final_time


def _answers_no_schedule(confirmation: Confirmation) -> bool:
    """Whether the confirmation names no schedule and confirms no series, so that it can only impose some."""
    return not confirmation.confirmed_id and not confirmation.confirmed
