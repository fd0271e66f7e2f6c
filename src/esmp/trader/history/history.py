"""One schedule through its day: each version that was sent, and what is in force after the replies to them."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from datetime import tzinfo
from typing import Self

from esmp.core.rules.intraday import day_ahead_positions, follows_day_ahead
from esmp.core.rules.verdict import judge
from esmp.errors import warn
from esmp.model.documents import DAY_AHEAD, FINAL, Confirmation, Rejection, Schedule
from esmp.model.profile import Profile
from esmp.model.reason_codes import SERIES_PARTLY_ACCEPTED
from esmp.model.time import Interval, day_of, local_day, merged, uncovered
from esmp.trader.building.versions import EarlierVersions
from esmp.trader.history.sent_version import SentVersion, codes
from esmp.trader.history.submissions import submission_for, without_openings


@dataclass(eq=False)
class History:
    """All the versions that one sender sent to one operator, for one party, day and process."""

    operator: str
    sender: str
    party: str
    interval: Interval | None
    """The delivery day. None if only acknowledgements are at hand, which do not name it."""
    process: str | None
    """None if no document at hand names it."""
    sent_versions: list[SentVersion] = field(default_factory=list)
    """The oldest first, once `sort_versions` has been called."""
    day_ahead: Schedule | None = None
    """What is in force in the day-ahead process, if this is the intraday total that follows it."""

    @classmethod
    def empty_for(cls, schedule: Schedule) -> Self:
        """A history with the schedule's parties, day and process, and no versions."""
        return cls(schedule.receiver, schedule.sender, schedule.party, schedule.interval, schedule.process_type)

    @property
    def schedules(self) -> tuple[Schedule, ...]:
        """The versions whose documents are at hand and can be read, the oldest first."""
        return tuple(sent.schedule for sent in self.sent_versions if sent.schedule)

    @property
    def last_accepted(self) -> SentVersion | None:
        """The latest version that the operator accepted wholly or in part, or None if there is none."""
        return next((sent for sent in reversed(self.sent_versions) if sent.is_accepted), None)

    def whole_interval(self, zone: tzinfo) -> Interval | None:
        """The time that the schedule is for, or None if no document names it.

        If no schedule is at hand, and the reports cover only the first hours of a day, that whole day is returned.
        """
        if self.interval is None or self.schedules:
            return self.interval
        whole_day = local_day(day_of(self.interval, zone), zone)
        is_first_part = self.interval.start == whole_day.start and self.interval.end < whole_day.end
        return whole_day if is_first_part else self.interval

    def final_confirmations(self, zone: tzinfo) -> list[Confirmation]:
        """The final confirmations that still hold, the oldest first.

        No reply says that an operator has reopened a day, so that is inferred. Once the whole day is final, only a
        reopening explains a later confirmation that is not final, or the acceptance of a later version. After either
        of those, the final confirmations before it are dropped.
        """
        day = self.whole_interval(zone)
        finals: list[Confirmation] = []
        for sent in self.sent_versions:
            if sent.is_accepted and _cover(finals, day):
                finals = []
            for confirmation in sent.confirmations:
                if confirmation.type == FINAL:
                    finals.append(confirmation)
                elif _cover(finals, day) and confirmation.created > finals[-1].created:
                    finals = []
        return finals

    def has_id(self, identification: str | None) -> bool:
        """Whether any version was sent under this identification. False if the identification is None."""
        if identification is None:
            return False
        return any(sent.id == identification for sent in self.sent_versions)

    def sort_versions(self) -> None:
        """Puts the versions in the order in which they were most likely sent, which is that of their numbers.

        There is one exception. If the version that was created last has an old number and was not accepted, it is moved
        to the end, so that its refusal is not missed. It is not moved if a higher version has no known time of
        creation, because that one may be newer still.
        """
        self.sent_versions.sort(key=_order_by_number)
        newest = self._created_last()
        if newest is None or newest.is_accepted:
            return
        sorted_after_it = self.sent_versions[self.sent_versions.index(newest) + 1 :]
        is_surely_the_newest = all(sent.created for sent in sorted_after_it)
        if is_surely_the_newest:
            self.sent_versions.remove(newest)
            self.sent_versions.append(newest)

    def _created_last(self) -> SentVersion | None:
        """The version that was created after all the others. None if two tie, or fewer than two have a known time."""
        dated = [sent for sent in self.sent_versions if sent.created]
        dated.sort(key=lambda sent: sent.timestamp)
        if len(dated) < 2 or dated[-1].timestamp == dated[-2].timestamp:
            return None
        return dated[-1]

    def in_force(self, judge_unanswered_by: Profile | None = None) -> Schedule | None:
        """The series that hold after the accepted versions at hand, as one schedule. None if there is no such version.

        If a profile is given, each unanswered version is checked with its rules, on the assumption that the operator
        will decide the same. Otherwise such a version is left out.
        """
        in_force = None
        for sent in self.sent_versions:
            if sent.schedule is None:
                continue
            if sent.is_accepted:
                in_force = _in_force_after(sent.schedule, sent.rejections, in_force, self.day_ahead)
            elif sent.is_unanswered and judge_unanswered_by:
                in_force = self._expected_after(sent.schedule, in_force, judge_unanswered_by) or in_force
        return in_force

    def _expected_after(self, schedule: Schedule, before: Schedule | None, profile: Profile) -> Schedule | None:
        """What the rules would put in force for an unanswered version, or None if they would refuse all of it.

        The version is judged as if it had arrived when it was created. It may have arrived later, but not earlier. So a
        gate that had closed by then counts, and a gate that had not yet opened is ignored.
        """
        finals = [final for final in self.final_confirmations(profile.time_zone) if final.created < schedule.created]
        submission = submission_for(
            schedule, without_openings(profile), in_force=before, day_ahead=self.day_ahead, final_confirmations=finals
        )
        return judge(submission).in_force

    def earlier_versions(self, profile: Profile) -> EarlierVersions | None:
        """What the next version has to build on: the identification, the highest number and what is in force.

        Returns None if no version has a known identification and no time is final. Warns if the version that was last
        accepted is not at hand.
        """
        finals = self.final_confirmations(profile.time_zone)
        identified = [sent for sent in self.sent_versions if sent.id]
        if not identified:
            if not finals:
                return None
            return EarlierVersions(id="", highest_version=0, sent=(), in_force=None, final_confirmations=finals)
        in_force = self.in_force(judge_unanswered_by=profile)
        accepted = self.last_accepted
        is_certain = True
        if accepted and _is_missing(accepted, in_force):
            warn(f"version {accepted.version} was accepted and is not at hand, so every series counts as changed")
            is_certain = False
        return EarlierVersions(
            id=_first_id_among(accepted, in_force, identified[-1]),
            highest_version=max(sent.version or 1 for sent in identified),
            sent=self.schedules,
            in_force=in_force,
            is_certain=is_certain,
            final_confirmations=finals,
        )


class HistoryIndex:
    """The histories that have been found so far, by their operator and sender."""

    def __init__(self) -> None:
        self._by_operator_and_sender: dict[tuple[str, str], list[History]] = defaultdict(list)

    def add(self, history: History) -> None:
        """Adds a history after the others of its operator and sender."""
        self._by_operator_and_sender[history.operator, history.sender].append(history)

    def lookup(self, *, operator: str, sender: str) -> list[History]:
        """The histories of what this sender sent to this operator, in the order in which they were added."""
        return self._by_operator_and_sender[operator, sender]

    def all_histories(self) -> list[History]:
        """Every history, with those of one operator and sender together."""
        return [history for group in self._by_operator_and_sender.values() for history in group]


def same_process(process: str | None, other: str | None, profile: Profile) -> bool:
    """Whether two process types belong to one schedule. None means that a reply named no process, and fits any."""
    if process is None or other is None:
        return True
    return process in profile.processes_like(other)


def day_ahead_in_force(intraday: History, candidates: Iterable[History], profile: Profile) -> Schedule | None:
    """What is in force in the day-ahead schedule, among the candidates, that has the same parties and day.

    None if there is no such schedule, or if `intraday` is not an intraday total that follows the day-ahead process.
    """
    if not follows_day_ahead(intraday.process, profile):
        return None
    for candidate in candidates:
        if candidate.process == DAY_AHEAD and _parties_and_day(candidate) == _parties_and_day(intraday):
            return candidate.in_force(judge_unanswered_by=profile)
    return None


def _cover(confirmations: Sequence[Confirmation], day: Interval | None) -> bool:
    """Whether the day is known, and the confirmations together leave none of it out."""
    if day is None or not confirmations:
        return False
    return not uncovered(day, [confirmation.interval for confirmation in confirmations])


def _parties_and_day(history: History) -> tuple[str, str, str, Interval | None]:
    return history.operator, history.sender, history.party, history.interval


def _order_by_number(sent: SentVersion) -> tuple[int, bool, bool]:
    """A key that sorts versions by their number.

    Under one number, the refused attempts come first, then the one that was not refused, and last the attempts that
    were refused because the number was taken.
    """
    return sent.version or 0, sent.has_version_conflict, not sent.is_refused


def _is_missing(accepted: SentVersion, in_force: Schedule | None) -> bool:
    """Whether the accepted version is known only from a reply, so that `in_force` may be out of date.

    False if the reply gives no identification, or if `in_force` is a higher version.
    """
    if accepted.schedule or not accepted.id:
        return False
    if in_force is None:
        return True
    return in_force.version <= (accepted.version or 0)


def _first_id_among(*documents: SentVersion | Schedule | None) -> str:
    """The identification of the first of these documents that exists and has one, or else the empty text."""
    for document in documents:
        if document and document.id:
            return document.id
    return ""


def _in_force_after(
    accepted: Schedule, rejections: Iterable[Rejection], before: Schedule | None, day_ahead: Schedule | None
) -> Schedule:
    """What is in force once the operator has accepted this schedule, except for the rejections.

    A partly accepted series has its faulty intervals set to zero. A refused series stays as it was `before` or, if it
    is new, as it is in the `day_ahead` schedule. If it is in neither, it is left out.
    """
    rejection_by_id = {rejection.id: rejection for rejection in rejections}
    fallback_by_id = {series.id: series for series in before.series} if before else {}
    fallback_by_id |= day_ahead_positions(accepted, rejection_by_id, before, day_ahead)
    in_force = []
    for series in accepted.series:
        rejection = rejection_by_id.get(series.id)
        if rejection is None:
            in_force.append(series)
        elif SERIES_PARTLY_ACCEPTED in codes(rejection.reasons):
            faulty_intervals = merged(error.interval for error in rejection.interval_errors)
            in_force.append(replace(series, zeroed=faulty_intervals))
        elif series.id in fallback_by_id:
            # A fallback is used once, even if the schedule repeats the identification.
            in_force.append(fallback_by_id.pop(series.id))
    return replace(accepted, series=tuple(in_force))
