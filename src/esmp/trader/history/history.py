"""One schedule through its day: each version that was sent, and what holds after the replies to them."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from datetime import date, tzinfo
from functools import cached_property
from typing import Self

from esmp.core.rules.book import Submission
from esmp.core.rules.changes import in_force_for
from esmp.core.rules.intraday import follows_day_ahead
from esmp.core.rules.verdict import judge, schedule_in_force
from esmp.errors import warn
from esmp.model.documents import DAY_AHEAD, FINAL, Anomaly, Confirmation, Schedule
from esmp.model.profile import Profile
from esmp.model.reason_codes import SERIES_PARTLY_ACCEPTED, SERIES_REFUSED, SET_BY_OPERATOR
from esmp.model.series import Series
from esmp.model.time import Interval, day_of, local_day, merged
from esmp.trader.history.anomalies import open_anomalies
from esmp.trader.history.confirmations import covers_day, is_listed_as, without_overruled
from esmp.trader.history.sent_version import SentVersion, codes
from esmp.trader.history.submissions import submission_for, without_openings
from esmp.trader.splicing import overwritten


@dataclass(eq=False)
class History:
    """All the versions that one sender sent to one operator, for one party, day and process.

    `status`, `build`, `hold_late` and `adopt` all take from here what is in force. The properties are cached, so do not
    read one before `build_histories` has added all that it depends on.
    """

    operator: str
    sender: str
    party: str
    interval: Interval | None
    """The time that the documents name. None if there are only acknowledgements, which name none."""
    process: str | None
    """None if no document names it."""
    profile: Profile
    sent_versions: list[SentVersion] = field(default_factory=list)
    """The oldest first, once `sort_versions` has been called."""
    day_ahead: Schedule | None = None
    """What is in force in the day-ahead process, if this is the intraday total that follows it."""

    @classmethod
    def empty_for(cls, schedule: Schedule, profile: Profile) -> Self:
        """A history with the schedule's parties, day and process, and no versions."""
        parties = schedule.receiver, schedule.sender, schedule.party
        return cls(*parties, schedule.interval, schedule.process_type, profile)

    def until(self, sent: SentVersion) -> Self:
        """The history without the versions after this one."""
        return replace(self, sent_versions=self.sent_versions[: self.sent_versions.index(sent) + 1])

    def as_reported(self) -> Iterator[Self]:
        """Yields the history until each accepted version that has reports, the newest first."""
        return (self.until(sent) for sent in reversed(self.sent_versions) if sent.reports and sent.is_accepted)

    @property
    def zone(self) -> tzinfo:
        """The market's time zone."""
        return self.profile.time_zone

    @property
    def schedules(self) -> list[Schedule]:
        """The versions whose documents are among the files and can be read, the oldest first."""
        return [sent.schedule for sent in self.sent_versions if sent.schedule]

    def has_id(self, identification: str | None) -> bool:
        """Whether any version was sent under this identification."""
        return any(sent.has_id(identification) for sent in self.sent_versions)

    def has_process(self, process: str | None) -> bool:
        """Whether a document of this process type can belong here. If either type is not known, it can."""
        if process is None or self.process is None:
            return True
        return self.process in self.profile.processes_like(process)

    def sort_versions(self) -> None:
        """Puts the versions in the order in which they were most likely sent, which is that of their numbers.

        There is one exception. If the version that was created last has an old number and was not accepted, it is moved
        to the end, so that its refusal is not missed. It is not moved if a higher version has no known time of
        creation, because that one may be newer still.
        """
        self.sent_versions.sort(key=_order_by_number)
        dated = sorted((sent for sent in self.sent_versions if sent.created), key=lambda sent: sent.timestamp)
        if len(dated) < 2 or dated[-1].created == dated[-2].created:
            return
        newest = dated[-1]
        sorted_after_it = self.sent_versions[self.sent_versions.index(newest) :]
        if not newest.is_accepted and all(sent.created for sent in sorted_after_it):
            self.sent_versions.remove(newest)
            self.sent_versions.append(newest)

    @cached_property
    def whole_interval(self) -> Interval | None:
        """The time that the schedule is for, or None if no document names it.

        If there are only reports, and they cover just the first hours of a day, that whole day is returned.
        """
        if self.interval is None or self.schedules:
            return self.interval
        whole_day = local_day(day_of(self.interval, self.zone), self.zone)
        is_first_part = self.interval.start == whole_day.start and self.interval.end < whole_day.end
        return whole_day if is_first_part else self.interval

    @cached_property
    def day(self) -> date | None:
        """The delivery day, or None if no document names it."""
        return None if self.whole_interval is None else day_of(self.whole_interval, self.zone)

    @cached_property
    def last_accepted(self) -> SentVersion:
        """The latest version that the operator accepted wholly or in part, or a blank one if there is none."""
        accepted = (sent for sent in reversed(self.sent_versions) if sent.is_accepted)
        return next(accepted, SentVersion(id=None, version=None))

    @cached_property
    def final_confirmations(self) -> list[Confirmation]:
        """The final confirmations that still hold, the oldest first.

        No reply says that an operator has reopened a day, so that is inferred. Once the whole day is final, only a
        reopening explains a later confirmation that is not final, or the acceptance of a later version. After either
        of those, the final confirmations before it are dropped.
        """
        finals: list[Confirmation] = []
        for sent in self.sent_versions:
            if sent.is_accepted and covers_day(finals, self.whole_interval):
                finals = []
            for confirmation in sent.confirmations:
                if confirmation.type == FINAL:
                    finals.append(confirmation)
                elif covers_day(finals, self.whole_interval) and confirmation.created > finals[-1].created:
                    finals = []
        return finals

    @cached_property
    def final_time(self) -> tuple[Interval, ...]:
        """The time that final confirmations cover."""
        return merged(confirmation.interval for confirmation in self.final_confirmations)

    @cached_property
    def confirmations(self) -> list[Confirmation]:
        """The confirmations that hold for the last accepted version, in an order in which a later overrules an earlier.

        They are its own, and the final ones of any version, because a later version cannot change final time. A final
        confirmation overrules any that is not final, unless the day was reopened since.
        """
        not_final = [confirmation for confirmation in self.last_accepted.confirmations if confirmation.type != FINAL]
        return without_overruled([*not_final, *self.final_confirmations])

    @cached_property
    def anomalies(self) -> tuple[Anomaly, ...]:
        """The anomalies that were reported on the last accepted version, and are not over."""
        return open_anomalies(self.last_accepted.reports, self.whole_interval)

    def is_own(self, anomaly: Anomaly) -> bool:
        """Whether the anomaly shows a series of this schedule, and not one of a counterpart's."""
        return anomaly.origin_sender == self.sender and anomaly.origin_id == self.last_accepted.id

    @cached_property
    def in_force(self) -> Schedule | None:
        """The series that hold after the versions among the files, as one schedule. None if no version holds.

        A version that has no reply is checked with the rules, on the assumption that the operator decides the same.
        That ends once a later report names an earlier version.
        """
        # A version that was accepted whole replaces all before it, so those need not be gone through.
        first = 0
        for index, sent in enumerate(self.sent_versions):
            if sent.schedule and sent.is_accepted and not sent.rejected_ids:
                first = index
        in_force = None
        for sent in self.sent_versions[first:]:
            if sent.schedule and sent.is_accepted:
                in_force = self._accepted_part(sent.schedule, sent, self._as_confirmation_shows(sent, in_force))
            elif sent.schedule and sent.is_unanswered and not self._is_passed_over(sent):
                in_force = self._expected_after(sent.schedule, in_force) or in_force
        return in_force

    def _is_passed_over(self, sent: SentVersion) -> bool:
        """Whether this version is unanswered, and a report that was made after it names an earlier one."""
        if not sent.is_unanswered:
            return False
        return any(each.last_named > sent.timestamp for each in self.until(sent).sent_versions)

    @cached_property
    def may_still_arrive(self) -> list[Schedule]:
        """The unanswered versions that later reports passed over, but that the operator could yet accept."""
        highest = max(self.last_accepted.version or 0, self.in_force.version if self.in_force else 0)
        passed_over = (sent.schedule for sent in self.sent_versions if self._is_passed_over(sent))
        return [schedule for schedule in passed_over if schedule and schedule.version > highest]

    @cached_property
    def accepted(self) -> Schedule | None:
        """What was in force once the last accepted version had come. None unless that version is among the files."""
        return self.until(self.last_accepted).in_force if self.last_accepted.schedule else None

    def _as_confirmation_shows(self, sent: SentVersion, before: Schedule | None) -> Schedule | None:
        """What was in force before a version, corrected by what its confirmation says is kept of each refused series.

        Where an acknowledgement is missing, `before` rests on an assumption about the time of arrival.
        """
        earlier = [each for each in self.sent_versions[: self.sent_versions.index(sent)] if not each.is_refused]
        if not sent.schedule or not sent.confirmations or all(each.acknowledgements for each in earlier):
            return before
        confirmation = sent.confirmations[-1]
        kept = {series.id: series for series in before.series} if before else {}
        for listed in confirmation.confirmed:
            if codes(listed.reasons) >= {SERIES_REFUSED, SET_BY_OPERATOR}:
                schedules = [each.schedule for each in earlier if listed.id not in each.rejected_ids]
                candidates = [series for each in (*schedules, before) if each for series in each.series]
                kept.pop(listed.id, None)
                kept |= {series.id: series for series in candidates if is_listed_as(series, listed, confirmation)}
        return replace(sent.schedule, series=tuple(kept.values()))

    def _accepted_part(self, schedule: Schedule, sent: SentVersion, before: Schedule | None) -> Schedule:
        """What is in force once the operator has accepted this version, except for what its replies refuse.

        A partly accepted series has its faulty intervals set to zero. A refused series stays as it was `before`, and
        so does time that is refused in all series.
        """
        rejection_by_id = {rejection.id: rejection for rejection in sent.rejections}
        submission = submission_for(schedule, self.profile, before, self.day_ahead)
        all_series = []
        refused_ids = set()
        for series in schedule.series:
            rejection = rejection_by_id.get(series.id)
            if rejection and SERIES_PARTLY_ACCEPTED in codes(rejection.reasons):
                series = replace(series, zeroed=merged(error.interval for error in rejection.interval_errors))
            elif rejection:
                refused_ids.add(series.id)
            elif sent.refused_time:
                series = overwritten(series, in_force_for(series, submission), sent.refused_time)
            all_series.append(series)
        submission = replace(submission, schedule=replace(schedule, series=tuple(all_series)))
        return schedule_in_force(submission, frozenset(refused_ids))

    def _expected_after(self, schedule: Schedule, before: Schedule | None) -> Schedule | None:
        """What the rules would put in force for an unanswered version, or None if they would refuse all of it.

        The version is judged as if it had arrived when it was created. It may have arrived later, but not earlier. So a
        gate that had closed by then counts, and a gate that had not yet opened is ignored.
        """
        finals = [final for final in self.final_confirmations if final.created < schedule.created]
        return judge(without_openings(submission_for(schedule, self.profile, before, self.day_ahead, finals))).in_force

    def submission_of(self, next_version: Schedule) -> Submission:
        """The next version as the operator would judge it, if it arrived at its creation time."""
        return submission_for(next_version, self.profile, self.in_force, self.day_ahead, self.final_confirmations)

    @property
    def series_in_force(self) -> tuple[Series, ...]:
        """The series that hold at present. There are none if no version is in force."""
        return self.in_force.series if self.in_force else ()

    @property
    def latest(self) -> Schedule | None:
        """The schedule whose header the next version continues: the one in force, or else the last among the files."""
        return self.in_force or next(reversed(self.schedules), None)

    @property
    def id(self) -> str | None:
        """The identification that the next version keeps. None if nothing is known to have been sent."""
        documents = [self.last_accepted, self.in_force, *reversed(self.sent_versions)]
        return next((document.id for document in documents if document and document.id), None)

    @property
    def is_certain(self) -> bool:
        """False if `in_force` may be out of date, because a later version was accepted and is not among the files."""
        accepted = self.last_accepted
        if accepted.schedule or not accepted.id:
            return True
        return self.in_force is not None and self.in_force.version > (accepted.version or 0)

    def warn_if_uncertain(self) -> None:
        """Warns that the next version cannot be compared with what is in force, if that is so."""
        if not self.is_certain:
            version = self.last_accepted.version
            warn(f"version {version} was accepted and is not at hand, so every series counts as changed")


def day_ahead_in_force(intraday: History, candidates: Iterable[History]) -> Schedule | None:
    """What is in force in the day-ahead schedule, among the candidates, that has the same parties and day.

    None if there is no such schedule, or if `intraday` is not an intraday total that follows the day-ahead process.
    """
    if not follows_day_ahead(intraday.process, intraday.profile):
        return None
    for candidate in candidates:
        if candidate.process == DAY_AHEAD and _parties_and_day(candidate) == _parties_and_day(intraday):
            return candidate.in_force
    return None


def _parties_and_day(history: History) -> tuple[str, str, str, Interval | None]:
    return history.operator, history.sender, history.party, history.interval


def _order_by_number(sent: SentVersion) -> tuple[int, bool, bool]:
    """A key that sorts versions by their number.

    Under one number, the refused attempts come first, then the one that was not refused, and last the attempts that
    were refused because the number was taken.
    """
    return sent.version or 0, sent.has_version_conflict, not sent.is_refused


HistoryIndex = dict[tuple[str, str], list[History]]
"""The histories that have been found so far, by their operator and sender. It is always a `defaultdict`."""
