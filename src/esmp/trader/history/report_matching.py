"""Finds the schedule, and then the version of it, that each anomaly report and confirmation is about."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from esmp.model.documents import Confirmation
from esmp.model.profile import Profile
from esmp.model.reason_codes import NO_COUNTERPART
from esmp.model.time import Interval
from esmp.trader.history.correspondence import ReplyFile
from esmp.trader.history.history import History, HistoryIndex
from esmp.trader.history.sent_version import Report, SentVersion, codes


class VersionReference(NamedTuple):
    """How a report names the schedule that it is about. It may leave out the version."""

    id: str
    version: int | None

    def fits(self, sent: SentVersion) -> bool:
        """Whether the sent version has this identification and, if one is named, this version number."""
        if sent.id != self.id:
            return False
        return self.version is None or sent.version == self.version


class PlacedReport(NamedTuple):
    """A report whose history has been found, but not yet its version in that history."""

    file: ReplyFile[Report]
    reference: VersionReference | None
    """None if the report does not name the schedule."""
    history: History


def place_reports(files: Iterable[ReplyFile[Report]], index: HistoryIndex, profile: Profile) -> list[PlacedReport]:
    """Finds or adds the history of each report, the oldest report first.

    A report that is about two schedules is returned twice, once with each history.
    """
    placed_reports = []
    # The sort is stable, so reports of one second stay in the order of their file names, or of the ledger.
    for file in sorted(files, key=lambda file: file.document.created):
        for reference in _references_in(file.document):
            history = _HistoryFinder(file.document, reference, profile).find_or_add(index)
            _complete_history(history, file.document, reference)
            placed_reports.append(PlacedReport(file, reference, history))
    return placed_reports


def add_to_version(placed: PlacedReport) -> None:
    """Adds the report to the version that it is about. If no version of its history fits, one is added for it."""
    if placed.reference:
        sent: SentVersion | None = _referenced_version(placed.history, placed.reference)
    else:
        sent = _likeliest_version(placed.history, placed.file)
    if sent is None:
        sent = SentVersion(id=None, version=placed.file.version or None)
        placed.history.sent_versions.append(sent)
    sent.reports.append(placed.file.document)


def _references_in(report: Report) -> list[VersionReference | None]:
    """The schedules of its receiver that the report is about. The list is [None] if the report names none."""
    if isinstance(report, Confirmation):
        if not report.confirmed_id:
            return [None]
        return [VersionReference(report.confirmed_id, report.confirmed_version)]
    own_anomalies = [anomaly for anomaly in report.anomalies if anomaly.origin_sender == report.receiver]
    if not own_anomalies:
        return [None]
    # If an agent sent both sides of a trade, the counterpart's schedule is named too. The report's own schedule has a
    # series in every trade, so it is the one that is named most often.
    mentions = Counter(VersionReference(anomaly.origin_id, anomaly.origin_version) for anomaly in own_anomalies)
    most_mentions = max(mentions.values())
    return [reference for reference, count in mentions.items() if count == most_mentions]


@dataclass(frozen=True)
class _HistoryFinder:
    """Chooses the history that one report is about, given the schedule that the report names, if any."""

    report: Report
    reference: VersionReference | None
    profile: Profile

    def find_or_add(self, index: HistoryIndex) -> History:
        """Returns the likeliest history, and of equally likely ones the last. If none fits, adds an empty one."""
        operator, sender = self.report.sender, self.report.receiver
        fitting = [history for history in index[operator, sender] if self._fits(history)]
        if fitting:
            return max(reversed(fitting), key=self._likelihood)
        history = History(operator, sender, self._subject or sender, self.report.interval, None, self.profile)
        index[operator, sender].append(history)
        return history

    @property
    def _subject(self) -> str | None:
        """The party that the report says it is about. Only a confirmation can say so."""
        return self.report.subject if isinstance(self.report, Confirmation) else None

    @property
    def _confirms_no_series(self) -> bool:
        """Whether the report is a confirmation whose series, if it has any, are all imposed."""
        return isinstance(self.report, Confirmation) and not self.report.confirmed

    @cached_property
    def _parties_in_series(self) -> set[str | None]:
        """Every buyer and seller in the report's series."""
        return {party for series in self.report.series for party in (series.key.in_party, series.key.out_party)}

    def _fits(self, history: History) -> bool:
        """Whether the history has the report's party, day and process, and no other domain."""
        return (
            self._fits_party(history)
            and _is_same_day(history.interval, self.report.interval)
            and history.has_process(self.report.process_type)
            and not self._has_another_domain(history)
        )

    def _has_another_domain(self, history: History) -> bool:
        """Whether the version that the report names is at hand, and is for another domain than the report."""
        if self.reference is None or self.report.domain is None:
            return False
        named = [sent.schedule for sent in history.sent_versions if self.reference.fits(sent)]
        domains = {schedule.domain if schedule else None for schedule in named}
        return bool(domains) and domains.isdisjoint({self.report.domain, None})

    def _fits_party(self, history: History) -> bool:
        """Whether the report can be about the history's party.

        A report that names no subject is about its receiver, or about a party whose agent the receiver is. Such a
        party is known by the identification of its schedule or, if the report names none, by the report's series.
        """
        if self._subject:
            return history.party == self._subject
        if history.party == self.report.receiver:
            return True
        if self.reference:
            return history.has_id(self.reference.id)
        # A confirmation that names no schedule and confirms no series is about its receiver, and no other party.
        return history.party in self._parties_in_series and not self._confirms_no_series

    def _likelihood(self, history: History) -> tuple[bool, ...]:
        """A key that is higher the likelier the report is about this history. The strongest sign is first."""
        has_the_version = any((sent.id, sent.version) == self.reference for sent in history.sent_versions)
        has_the_id = self.reference is not None and history.has_id(self.reference.id)
        has_the_interval = history.interval == self.report.interval
        party_is_in_series = history.party in self._parties_in_series
        return has_the_version, has_the_id, has_the_interval, party_is_in_series


def _is_same_day(schedule_interval: Interval | None, report_interval: Interval) -> bool:
    """Whether one interval contains the other. After a partial cut-off, a confirmation covers only part of its day."""
    if schedule_interval is None:
        return False
    return _contains(schedule_interval, report_interval) or _contains(report_interval, schedule_interval)


def _contains(whole: Interval, part: Interval) -> bool:
    return whole.start <= part.start and part.end <= whole.end


def _complete_history(history: History, report: Report, reference: VersionReference | None) -> None:
    """Adds to the history what only the report shows: the process, more of the day, or a version not at hand."""
    history.process = history.process or report.process_type
    if history.interval and not history.schedules:
        ends = (*history.interval, *report.interval)
        history.interval = Interval(min(ends), max(ends))
    if reference and not any(reference.fits(sent) for sent in history.sent_versions):
        history.sent_versions.append(SentVersion(reference.id, reference.version))


def _referenced_version(history: History, reference: VersionReference) -> SentVersion:
    """The version that the reference names.

    Of several that fit, an accepted one is preferred, then one that is not refused, then one whose schedule is at hand,
    and then the latest.
    """
    fitting = [sent for sent in history.sent_versions if reference.fits(sent)]
    return max(reversed(fitting), key=lambda sent: (sent.is_accepted, not sent.is_refused, sent.schedule is not None))


def _likeliest_version(history: History, file: ReplyFile[Report]) -> SentVersion | None:
    """The version that a report is about if the report itself names none, or None if no version in the history fits.

    That is the version in the report's file name. If the name has none, it is the last version that the operator can
    have had when it made the report, and accepted ones are preferred. A refused version never fits.
    """
    report = file.document
    possible = [sent for sent in history.sent_versions if not sent.is_refused and not _contradicts(report, sent)]
    if file.version is not None:
        with_that_number = [sent for sent in possible if (sent.version or 0) == file.version]
        return with_that_number[-1] if with_that_number else None

    accepted = [sent for sent in possible if sent.is_accepted]
    candidates = accepted or possible
    received_before = [sent for sent in candidates if _may_have_arrived_before(sent, report)]
    if received_before:
        return received_before[-1]
    # Every candidate seems newer than the report. But if the first has no acknowledgement, its time is from the
    # sender's clock, which may be ahead of the operator's.
    if candidates and not candidates[0].acknowledgement:
        return candidates[0]
    return None


def _may_have_arrived_before(sent: SentVersion, report: Report) -> bool:
    """Whether the operator can have had this version when it made the report.

    The acknowledgement's time is used if there is one, because that comes from the operator's own clock.
    """
    if acknowledgement := sent.acknowledgement:
        return acknowledgement.created <= report.created
    return sent.created is None or sent.created <= report.created


def _contradicts(report: Report, sent: SentVersion) -> bool:
    """Whether the report shows that the party did not send a trade which this version has, and so is about another.

    Always false for a version with rejected series, because the operator may lack the trade for that reason.
    """
    if sent.schedule is None or sent.rejections:
        return False
    if isinstance(report, Confirmation):
        not_sent = list(report.imposed)
    else:
        not_sent = [series for series in report.series if NO_COUNTERPART in codes(series.reasons)]
    sent_trades = {series.key.trade for series in sent.schedule.series}
    return any(series.key.trade in sent_trades for series in not_sent)
