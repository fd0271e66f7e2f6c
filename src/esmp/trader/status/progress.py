"""Where a schedule stands: which replies still hold, and the state that they add up to."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property
from itertools import takewhile
from typing import Literal, cast

from esmp.model.documents import FINAL, Acknowledgement, Anomaly, AnomalyReport, Confirmation, Rejection
from esmp.model.profile import Profile
from esmp.model.reason_codes import FULLY_ACCEPTED
from esmp.model.series import Reason, Series
from esmp.model.time import Interval, day_of, local, local_day, merged, to_tick, uncovered
from esmp.trader.history import SERIES_REFUSED, History, SentVersion, codes, verdict_of
from esmp.trader.status.comparing import Evidence, compare
from esmp.trader.status.comparison import SET_BY_OPERATOR, SeriesComparison

State = Literal["unanswered", "refused", "accepted", "mismatched", "confirmed", "final"]

_LATE = "A57"
_REJECTED = {"A02", "A08"}
_ADJUSTED = {"A07", "A08", "A86", "A87"}
_CHANGED = {"A30", "A63"}
_FAULTS = {"A09", "A27", "A28", "A29"}


@dataclass(eq=False)
class ScheduleProgress:
    history: History
    profile: Profile

    @property
    def latest(self) -> SentVersion:
        return self.history.sendings[-1]

    @cached_property
    def answered(self) -> SentVersion:
        """The version in force. Reports on an earlier one no longer hold."""
        return self.history.accepted or SentVersion(None, None)

    @property
    def shown(self) -> SentVersion:
        """Whose quantities count as sent: a refused last version's, or else those that the reports are about."""
        return self.latest if self.latest.is_refused and self.latest.schedule else self.answered

    @cached_property
    def interval(self) -> Interval | None:
        """Without the schedule, a confirmation of the first hours of a day is taken to be of a part."""
        known, zone = self.history.interval, self.profile.time_zone
        if known is None or self.history.schedules:
            return known
        day = local_day(day_of(known, zone), zone)
        return day if known.start == day.start and known.end < day.end else known

    @property
    def day(self) -> date | None:
        """Without its profile, a day of another time zone starts the evening before. Its middle is right."""
        if self.interval is None:
            return None
        start, end = self.interval
        return local(start + min(end - start, timedelta(days=1)) / 2, self.profile.time_zone).date()

    @cached_property
    def confirmations(self) -> list[Confirmation]:
        """Those that still have a say. What is final stays, whichever version it was said of."""
        finals = [one for sending in self.history.sendings for one in sending.confirmations if one.type == FINAL]
        own = self.answered.confirmations
        partial = [one for one in finals if not self._covers([one.interval]) and not any(one is mine for mine in own)]
        ordered = [*(one for one in own if one.type != FINAL), *partial, *(one for one in own if one.type == FINAL)]
        return [
            one
            for index, one in enumerate(ordered, 1)
            if uncovered(one.interval, (later.interval for later in ordered[index:]))
        ]

    @cached_property
    def final_time(self) -> tuple[Interval, ...]:
        return merged(one.interval for one in self.confirmations if one.type == FINAL)

    @cached_property
    def anomalies(self) -> tuple[Anomaly, ...]:
        """No report says that a mismatch is over. A later confirmation shows it, by confirming the trade as sent."""
        reports = self.answered.reports
        places = [place for place, report in enumerate(reports) if isinstance(report, AnomalyReport)]
        if not places:
            return ()
        last = cast("AnomalyReport", reports[places[-1]])
        since = [one for one in reports[places[-1] :] if isinstance(one, Confirmation) and self._covers([one.interval])]
        # A run sends both kinds in one second. If several runs share it, a folder lists their anomaly reports first.
        of_one_second = takewhile(
            lambda one: isinstance(one, AnomalyReport) and one.created == last.created, reports[places[-1] :: -1]
        )
        if len(since) <= len(list(of_one_second)) and all(one.created == last.created for one in since):
            return last.anomalies
        explained = any(series.reasons for series in since[-1].series)
        if codes(since[-1].reasons) & _ADJUSTED and not explained:
            return last.anomalies
        still_cut = {series.key.trade for series in since[-1].series if _shows_a_fault(series)}
        still_cut |= {trade.mirror for trade in still_cut}
        return tuple(one for one in last.anomalies if one.series.key.trade in still_cut)

    @cached_property
    def lines(self) -> list[SeriesComparison]:
        is_at_hand = self.answered.schedule or not self.history.accepted
        held = self.history.in_force()
        own = [one for one in self.anomalies if self._is_own(one)]
        evidence = Evidence(
            party=self.history.party,
            schedule=self.shown.schedule,
            in_force=(held.series if held else ()) if is_at_hand else None,
            rejected=frozenset(rejection.id for rejection in self.shown.rejections),
            own_anomalies=own,
            other_anomalies=[one for one in self.anomalies if not self._is_own(one)],
            confirmations=self.confirmations,
        )
        return compare(evidence)

    @cached_property
    def state(self) -> State:
        if not self.latest.is_accepted and not self.latest.is_refused:
            return "unanswered"
        if self._covers(self.final_time) and not self._is_refused_after_cut_off():
            return "final"
        if self._is_refused():
            return "refused"
        if self._is_mismatched():
            return "mismatched"
        return "confirmed" if self._covers([one.interval for one in self.confirmations]) else "accepted"

    def is_final(self, tick: int) -> bool:
        return any(to_tick(start) <= tick < to_tick(end) for start, end in self.final_time)

    def reasons(self) -> Iterator[tuple[Reason, str | None]]:
        """Each with the series that it is about."""
        if answer := self.latest.acknowledgement or self.answered.acknowledgement:
            yield from ((reason, None) for reason in _reasons_in(answer))
            yield from ((reason, one.id) for one in answer.rejections for reason in _reasons_in(one))
        own_trades = {one.series.key.trade for one in self.anomalies if self._is_own(one)}
        for anomaly in self.anomalies:
            if self._is_own(anomaly) or anomaly.series.key.trade not in own_trades:
                yield from ((reason, anomaly.series.id) for reason in anomaly.series.reasons)
        for confirmation in self.confirmations:
            yield from ((reason, None) for reason in confirmation.reasons)
            yield from ((reason, series.id) for series in confirmation.series for reason in series.reasons)

    def _is_own(self, anomaly: Anomaly) -> bool:
        return (anomaly.origin_sender, anomaly.origin_id) == (self.history.sender, self.answered.id)

    def _covers(self, parts: Sequence[Interval]) -> bool:
        return self.interval is not None and bool(parts) and not uncovered(self.interval, parts)

    def _is_refused_after_cut_off(self) -> bool:
        """The sender of a late version believes in quantities that will not hold."""
        answer, cut_off = self.latest.acknowledgement, self.confirmations[-1].created
        if answer is None or not self.latest.is_refused:
            return False
        return answer.created > cut_off or (answer.created == cut_off and _LATE in codes(answer.reasons))

    def _is_refused(self) -> bool:
        answer = self.latest.acknowledgement
        if answer and verdict_of(answer) != FULLY_ACCEPTED:
            return True
        for confirmation in self.answered.confirmations[-1:]:
            of_series = {code for series in confirmation.series for code in codes(series.reasons)}
            # A schedule whose every series lacks its counterpart is called rejected too.
            if SERIES_REFUSED in of_series or (codes(confirmation.reasons) & _REJECTED and not of_series & _FAULTS):
                return True
        return False

    def _is_mismatched(self) -> bool:
        """Time that is final needs no action."""
        ticks = [line.edges[step] for line in self.lines for step in line.differing]
        if ticks:
            return not all(map(self.is_final, ticks))
        open_ones = [one for one in self.confirmations if one.type != FINAL]
        is_compared = self.answered.schedule and all(one.series for one in open_ones)
        is_compared = is_compared and not any(None in line.confirmed for line in self.lines)
        is_adjusted = any(codes(one.reasons) & _ADJUSTED or any(map(_shows_a_fault, one.series)) for one in open_ones)
        return bool(self.anomalies) or (is_adjusted and not is_compared)


def _shows_a_fault(series: Series) -> bool:
    said = codes(series.reasons)
    return bool(said & _FAULTS or (said & _CHANGED and SET_BY_OPERATOR not in said))


def _reasons_in(part: Acknowledgement | Rejection) -> list[Reason]:
    of_intervals = (reason for error in part.interval_errors for reason in error.reasons)
    return [*part.reasons, *(reason for reason in of_intervals if reason.code not in codes(part.reasons))]
