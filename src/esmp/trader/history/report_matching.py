"""Finds the schedule, and then the version of it, that each anomaly report and confirmation is about."""

from collections import Counter
from collections.abc import Iterable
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


class PlacedReport:
    """A report, with the schedule that it names, if any, and the history that it is about."""

    def __init__(
        self, file: ReplyFile[Report], reference: VersionReference | None, index: HistoryIndex, profile: Profile
    ) -> None:
        """Finds the likeliest history, and of equally likely ones the last. If none fits, adds one to the index.

        The history gains what only the report shows: the process, more of the day, or a version that is missing.
        """
        report = self._report = file.document
        self._file = file
        self._reference = reference
        self._subject = report.subject if isinstance(report, Confirmation) else None
        histories = index[report.sender, report.receiver]
        if fitting := list(filter(self._fits, histories)):
            history = max(reversed(fitting), key=self._likelihood)
        else:
            party = self._subject or report.receiver
            history = History(report.sender, report.receiver, party, report.interval, None, profile)
            histories.append(history)
        history.process = history.process or report.process_type
        if history.interval and not history.schedules:
            history.interval = _extent(history.interval, report.interval)
        if reference and not self._versions_named_in(history):
            history.sent_versions.append(SentVersion(reference.id, reference.version))
        self._history = history

    def add_to_version(self) -> None:
        """Adds the report to the version that it is about. If no version of its history fits, one is added for it.

        Of several that the report names, an accepted one is preferred, then one that is not refused, then one whose
        schedule is among the files, and then the latest.
        """
        if named := self._versions_named_in(self._history):
            sent = max(reversed(named), key=lambda each: (each.is_accepted, not each.is_refused, bool(each.schedule)))
        elif likeliest := _likeliest_version(self._history, self._file):
            sent = likeliest
        else:
            sent = SentVersion(id=None, version=self._file.version or None)
            self._history.sent_versions.append(sent)
        sent.reports.append(self._report)
        named_version = self._reference.version if self._reference else self._file.version
        if named_version is not None:
            sent.last_named = self._report.created.timestamp()

    def _versions_named_in(self, history: History) -> list[SentVersion]:
        """The versions with the identification that the report names and, if it names a number, with that too."""
        if self._reference is None:
            return []
        identification, version = self._reference
        return [sent for sent in history.sent_versions if sent.id == identification and version in (None, sent.version)]

    def _fits(self, history: History) -> bool:
        """Whether the history has the report's party, day and process, and no other domain."""
        return (
            self._fits_party(history)
            and _is_same_day(history.interval, self._report.interval)
            and history.has_process(self._report.process_type)
            and not self._has_another_domain(history)
        )

    def _has_another_domain(self, history: History) -> bool:
        """Whether the version that the report names is among the files, and is for another domain than the report."""
        domains = {sent.schedule.domain if sent.schedule else None for sent in self._versions_named_in(history)}
        return bool(domains and self._report.domain) and domains.isdisjoint({self._report.domain, None})

    def _fits_party(self, history: History) -> bool:
        """Whether the report can be about the history's party.

        A report that names no subject is about its receiver, or about a party whose agent the receiver is. Such a
        party is known by the identification of its schedule or, if the report names none, by the report's series.
        """
        if self._subject:
            return history.party == self._subject
        if history.party == self._report.receiver:
            return True
        if self._reference:
            return history.has_id(self._reference.id)
        # A confirmation that names no schedule and confirms no series is about its receiver, and no other party.
        confirms_no_series = isinstance(self._report, Confirmation) and not self._report.confirmed
        return self._names_party(history) and not confirms_no_series

    def _names_party(self, history: History) -> bool:
        """Whether the history's party is the buyer or the seller in any of the report's series."""
        return any(history.party in (series.key.in_party, series.key.out_party) for series in self._report.series)

    def _likelihood(self, history: History) -> tuple[bool, ...]:
        """A key that is higher the likelier the report is about this history. The strongest sign is first."""
        has_the_version = any((sent.id, sent.version) == self._reference for sent in history.sent_versions)
        has_the_id = self._reference is not None and history.has_id(self._reference.id)
        return has_the_version, has_the_id, history.interval == self._report.interval, self._names_party(history)


def place_reports(files: Iterable[ReplyFile[Report]], index: HistoryIndex, profile: Profile) -> list[PlacedReport]:
    """Finds or adds the history of each report, the oldest report first.

    A report that is about two schedules is returned twice, once with each history.
    """
    # The sort is stable, so reports of one second stay in the order of their file names, or of the ledger.
    in_order = sorted(files, key=lambda file: file.document.created)
    return [PlacedReport(file, named, index, profile) for file in in_order for named in _references_in(file.document)]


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


def _is_same_day(schedule_interval: Interval | None, report_interval: Interval) -> bool:
    """Whether one interval contains the other. After a partial cut-off, a confirmation covers only part of its day."""
    if schedule_interval is None:
        return False
    extent = _extent(schedule_interval, report_interval)
    return extent in (schedule_interval, report_interval)


def _extent(interval: Interval, other: Interval) -> Interval:
    """The shortest interval that contains both."""
    return Interval(min(interval.start, other.start), max(interval.end, other.end))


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
