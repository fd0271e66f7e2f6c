"""How far one schedule has got: the replies that still hold, and the state that they add up to."""

from collections import defaultdict
from collections.abc import Container, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import repeat
from typing import Literal

from esmp.model.documents import FINAL, Confirmation, Schedule
from esmp.model.reason_codes import DEADLINE_PASSED, FULLY_ACCEPTED
from esmp.model.series import Reason, one_way
from esmp.trader.history.comparing import compare
from esmp.trader.history.comparison import SeriesComparison
from esmp.trader.history.confirmations import covers_day, header_says_adjusted, shows_a_mismatch, shows_a_refusal
from esmp.trader.history.history import History
from esmp.trader.history.sent_version import SentVersion, codes, verdict_of
from esmp.trader.history.trades import changes_by_trade, trade_of

State = Literal["unanswered", "refused", "accepted", "mismatched", "confirmed", "final"]


@dataclass(eq=False)
class ScheduleProgress:
    """Works out from a schedule's history what `esmp.status` says of it."""

    history: History

    @property
    def last_sent(self) -> SentVersion:
        """The version that was sent last, whatever became of it."""
        return self.history.sent_versions[-1]

    @property
    def compared_version(self) -> SentVersion:
        """The version whose quantities are shown as sent.

        That is the last one if it was refused and is among the files, and else the one that the reports are about.
        """
        if self.last_sent.is_refused and self.last_sent.schedule:
            return self.last_sent
        return self.history.last_accepted

    @cached_property
    def comparisons(self) -> list[SeriesComparison]:
        """Each series of the `compared_version`, step by step beside the counterpart's and the confirmed one."""
        return self._compare(self.compared_version.schedule, self.compared_version.rejected_ids)

    def _compare(self, schedule: Schedule | None, rejected_ids: Container[str] = ()) -> list[SeriesComparison]:
        """As `compare`. But if the replies report a mismatch that no step shows, the disputed series all differ."""
        comparisons = compare(self.history, schedule, rejected_ids)
        no_step_differs = not any(comparison.differing_steps for comparison in comparisons)
        if no_step_differs and self._replies_show_a_mismatch(comparisons):
            for comparison in self._disputed_among(comparisons):
                comparison.count_all_steps_as_differing()
        return comparisons

    @cached_property
    def unresolved(self) -> dict[SeriesComparison, History]:
        """The differences in the reports on earlier versions that nothing has ended, each with the history until then.

        A step stops differing once a later version changes it, or a later confirmation covers it. A later anomaly
        report takes the place of all those before it.
        """
        history = later = self.history
        confirmations: list[Confirmation] = []
        has_later_anomalies = False
        unresolved: dict[SeriesComparison, History] = {}
        for earlier in history.as_reported():
            confirmations += later.confirmations
            has_later_anomalies |= bool(later.anomalies)
            if covers_day(confirmations, history.whole_interval):
                break
            if earlier.last_accepted is history.last_accepted:
                continue
            if has_later_anomalies:
                earlier.anomalies = ()
            comparisons = ScheduleProgress(earlier)._compare(earlier.accepted)
            sent_then = [each.series for each in comparisons if each.is_own and each.sent_curve is not None]
            ended_time = defaultdict(list, changes_by_trade(history.accepted, sent_then) if history.accepted else {})
            for listed in (*self.comparisons, *unresolved):
                ended_time[trade_of(listed.series.key)] += listed.differing_time()
            for comparison in comparisons:
                ended = comparison.steps_in(ended_time[trade_of(comparison.series.key)])
                ended |= comparison.steps_in(confirmation.interval for confirmation in confirmations)
                comparison.differing_steps = [step for step in comparison.differing_steps if step not in ended]
                if comparison.differing_steps:
                    unresolved[comparison] = earlier
            later = earlier
        return unresolved

    @cached_property
    def differing(self) -> list[SeriesComparison]:
        """The comparisons in which some step differs."""
        return [comparison for comparison in (*self.comparisons, *self.unresolved) if comparison.differing_steps]

    @cached_property
    def state(self) -> State:
        """One word for where the schedule stands. The first that applies is taken, in the order below."""
        history = self.history
        if self.last_sent.is_unanswered:
            return "unanswered"
        if covers_day(history.final_confirmations, history.whole_interval) and not self._is_refused_after_cut_off():
            return "final"
        if self._is_refused():
            return "refused"
        if self._is_mismatched():
            return "mismatched"
        if covers_day(history.confirmations, history.whole_interval):
            return "confirmed"
        return "accepted"

    def reasons(self) -> Iterator[tuple[Reason, str | None]]:
        """Yields each reason in the replies that hold, with the identification of its series, or None for a header."""
        answered = self.last_sent if self.last_sent.acknowledgement else self.history.last_accepted
        if answered.acknowledgement:
            yield from answered.reasons(self.history.zone)
        yield from self._reasons_in_reports()
        for earlier in dict.fromkeys(self.unresolved.values()):
            series_ids = {comparison.series.id for comparison, until in self.unresolved.items() if until is earlier}
            yield from (pair for pair in ScheduleProgress(earlier)._reasons_in_reports() if pair[1] in series_ids)

    def _reasons_in_reports(self) -> Iterator[tuple[Reason, str | None]]:
        """As `reasons`, for the reports alone. A counterpart's series is left out if an own one shows the trade."""
        history = self.history
        own_trades = {anomaly.series.key.trade for anomaly in history.anomalies if history.is_own(anomaly)}
        for anomaly in history.anomalies:
            if history.is_own(anomaly) or anomaly.series.key.trade not in own_trades:
                yield from zip(anomaly.series.reasons, repeat(anomaly.series.id))
        for confirmation in history.confirmations:
            yield from zip(confirmation.reasons, repeat(None))
            for series in confirmation.series:
                yield from zip(series.reasons, repeat(series.id))

    def _is_refused_after_cut_off(self) -> bool:
        """Whether the last version was refused after the last final confirmation was made.

        The state must then be "refused" and not "final", because the sender expects quantities that will not hold.
        """
        acknowledgement = self.last_sent.acknowledgement
        if acknowledgement is None or not self.last_sent.is_refused:
            return False
        cut_off = self.history.confirmations[-1].created
        if acknowledgement.created == cut_off:
            # Both were made in the same second. A refusal for a passed deadline shows that the cut-off came first.
            return DEADLINE_PASSED in codes(acknowledgement.reasons)
        return acknowledgement.created > cut_off

    def _is_refused(self) -> bool:
        """Whether the last version's acknowledgement, or the accepted one's last confirmation, refuses anything."""
        acknowledgement = self.last_sent.acknowledgement
        if acknowledgement and verdict_of(acknowledgement) != FULLY_ACCEPTED:
            return True
        confirmations = self.history.last_accepted.confirmations
        return bool(confirmations) and shows_a_refusal(confirmations[-1])

    def _is_mismatched(self) -> bool:
        """Whether a step differs outside final time, where the party can still act.

        If no step differs at all, it is whether the replies report a mismatch all the same.
        """
        if self.differing:
            final_time = self.history.final_time
            return any(not each.steps_in(final_time).issuperset(each.differing_steps) for each in self.differing)
        return self._replies_show_a_mismatch(self.comparisons)

    def _replies_show_a_mismatch(self, comparisons: Sequence[SeriesComparison]) -> bool:
        """Whether an anomaly is open, or a confirmation that is not final says that something was changed.

        What the confirmations say is ignored if every step can be compared, because the quantities then decide.
        """
        if self.history.anomalies:
            return True
        not_final = [confirmation for confirmation in self.history.confirmations if confirmation.type != FINAL]
        is_comparable = self.history.accepted and all(confirmation.series for confirmation in not_final)
        if is_comparable and not any(None in comparison.confirmed for comparison in comparisons):
            return False
        return any(header_says_adjusted(each) or any(map(shows_a_mismatch, each.series)) for each in not_final)

    def _disputed_among(self, comparisons: Sequence[SeriesComparison]) -> list[SeriesComparison]:
        """The series that a mismatch is about: those that a reply marks, or else those that are not fully confirmed."""
        marked = [anomaly.series for anomaly in self.history.anomalies]
        for confirmation in self.history.confirmations:
            marked += filter(shows_a_mismatch, confirmation.series)
        if marked:
            marked_trades = {one_way(series.key.trade) for series in marked}
            return [comparison for comparison in comparisons if one_way(comparison.series.key.trade) in marked_trades]
        return [comparison for comparison in comparisons if None in comparison.confirmed]
