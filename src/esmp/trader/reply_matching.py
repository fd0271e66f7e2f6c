"""Files each reply under the schedule and the version that it answers. Real replies leave much of that unsaid."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from datetime import datetime
from functools import cache, partial

from esmp.core.rules.verdict import expected
from esmp.model.documents import UNKNOWN, Acknowledgement, AnomalyReport, Confirmation, Received, Schedule
from esmp.model.profile import Profile
from esmp.model.reason_codes import FULLY_REFUSED
from esmp.model.time import Interval, day_of
from esmp.trader.correspondence import LoadedDocuments, ReplyFile
from esmp.trader.history import NO_COUNTERPART, History, SentVersion, codes, day_ahead_of, verdict_of

Report = AnomalyReport | Confirmation

_STATUS_REQUEST = "A59"


def histories(mail: LoadedDocuments, profile: Profile) -> list[History]:
    cabinet = ReplyMatcher(profile)
    for schedule in mail.schedules:
        cabinet.add_schedule(schedule)
    for header in mail.broken:
        cabinet.add_broken(header)
    # Replies of one second stay in the order of their names, or of the ledger.
    reports = sorted(mail.reports, key=lambda letter: letter.document.created)
    # Reports name their day, so they come first: an acknowledgement may be known by nothing else.
    places = [
        (letter, about, cabinet.history_for(letter.document, about))
        for letter in reports
        for about in _answered(letter.document)
    ]
    for letter in sorted(mail.acknowledgements, key=lambda letter: letter.document.created):
        answer = letter.document
        if answer.received_type != _STATUS_REQUEST and not cabinet.is_about_another_kind(answer, mail):
            cabinet.sending_for(letter).acknowledgements.append(answer)
    everything = [history for drawer in cabinet.drawers.values() for history in drawer]
    for history in everything:
        history.put_in_order()
    for report, about, history in places:
        sending = _named_sending(history, about) if about else _likely_sending(history, report)
        sending.reports.append(report.document)
    for history in everything:
        history.put_in_order()
    for history in everything:
        history.day_ahead = day_ahead_of(history, cabinet.drawers[history.operator, history.sender], profile)
    return everything


def same_process(one: str | None, other: str | None, profile: Profile) -> bool:
    """What a reply leaves unsaid fits any."""
    return one is None or other is None or one in profile.processes_like(other)


class ReplyMatcher:
    def __init__(self, profile: Profile) -> None:
        self.profile = profile
        self.drawers: dict[tuple[str, str], list[History]] = defaultdict(list)
        """By operator and sender."""
        self._would_be_refused = cache(partial(_would_be_refused, profile=profile))

    def add_schedule(self, schedule: Schedule) -> None:
        history = self._history_of(schedule, schedule.party)
        if not any(_is_a_copy(schedule, other) for other in history.schedules):
            history.sendings.append(SentVersion(schedule.id, schedule.version, schedule.created, schedule))

    def add_broken(self, header: Received) -> None:
        drawer = self.drawers[header.receiver or UNKNOWN, header.sender]
        party = next((history.party for history in drawer if _has(history, header.id)), header.sender)
        self._history_of(header, party).sendings.append(SentVersion(header.id, header.version, header.created))

    def _history_of(self, sent: Schedule | Received, party: str) -> History:
        new = History(sent.receiver or UNKNOWN, sent.sender, party, sent.interval, sent.process_type)
        for history in self.drawers[new.operator, new.sender]:
            is_same_day = (history.party, history.interval) == (party, new.interval)
            if is_same_day and same_process(history.process, new.process, self.profile):
                return history
        return self._add(new)

    def _add(self, history: History) -> History:
        self.drawers[history.operator, history.sender].append(history)
        return history

    def history_for(self, report: Report, about: tuple[str, int | None] | None) -> History:
        subject = report.subject if isinstance(report, Confirmation) else None
        party, (identification, version) = subject or report.receiver, about or (None, None)
        named = {code for series in report.series for code in (series.key.in_party, series.key.out_party)}

        def fits(history: History) -> bool:
            is_by_agent = _has(history, identification) if about else history.party in named
            return (
                (history.party == party or (is_by_agent and not subject))
                and _is_same_day(history, report.interval)
                and same_process(history.process, report.process_type, self.profile)
            )

        def likelihood(history: History) -> tuple[bool, ...]:
            is_sent = any((one.id, one.version) == about for one in history.sendings)
            return is_sent, _has(history, identification), history.interval == report.interval, history.party in named

        fitting = list(filter(fits, self.drawers[report.sender, report.receiver]))
        history = max(reversed(fitting), key=likelihood, default=None)
        history = history or self._add(History(report.sender, report.receiver, party, report.interval, None))
        history.process = history.process or report.process_type
        if history.interval and not history.schedules:
            ends = (*history.interval, *report.interval)
            history.interval = Interval(min(ends), max(ends))
        if about and not any(one.id == identification and version in (None, one.version) for one in history.sendings):
            history.sendings.append(SentVersion(identification, version))
        return history

    def is_about_another_kind(self, answer: Acknowledgement, mail: LoadedDocuments) -> bool:
        is_of_schedule = any(_has(one, answer.received_id) for one in self.drawers[answer.sender, answer.receiver])
        return (answer.receiver, answer.received_id) in mail.others and not is_of_schedule

    def sending_for(self, letter: ReplyFile[Acknowledgement]) -> SentVersion:
        answer = letter.document
        identification = None if answer.received_id == UNKNOWN else answer.received_id
        version, process = answer.received_version if identification else None, answer.received_process_type
        with_that_name = [
            (history, sending)
            for history in self.drawers[answer.sender, answer.receiver]
            for sending in history.sendings
            if identification and sending.id == identification and same_process(history.process, process, self.profile)
        ]
        possible = [(history, sending) for history, sending in with_that_name if _may_answer(answer, sending)]
        if len(possible) == 1:
            return possible[0][1]
        if possible:
            return max(possible, key=lambda place: self._likelihood(letter, *place))[1]
        if with_that_name:
            history, _ = max(with_that_name, key=lambda place: self._likelihood(letter, *place))
        else:
            history = self._add(History(answer.sender, answer.receiver, answer.receiver, None, process))
        history.sendings.append(SentVersion(identification, version, answer.received_created))
        return history.sendings[-1]

    def _likelihood(
        self, letter: ReplyFile[Acknowledgement], history: History, sending: SentVersion
    ) -> tuple[float, ...]:
        """Senders use one identification for every day, and one version again after a refusal."""
        answer, day = letter.document, history.interval and day_of(history.interval, self.profile.time_zone)
        was_there = sending.created is not None and sending.created <= answer.created
        return (
            sending.created is not None and sending.created == answer.received_created,
            day is not None and f"{day:%Y%m%d}" == letter.day,
            not sending.acknowledgements,
            was_there,
            self._would_be_refused(sending) == (verdict_of(answer) == FULLY_REFUSED),
            sending.created.timestamp() if sending.created and was_there else 0,
        )


def _would_be_refused(sending: SentVersion, profile: Profile) -> bool:
    if sending.schedule is None:
        return sending.created is not None
    return expected(sending.schedule, None, profile) is None


def _is_a_copy(one: Schedule, other: Schedule) -> bool:
    return (one.id, one.version, one.created, one.series) == (other.id, other.version, other.created, other.series)


def _has(history: History, identification: str | None) -> bool:
    return identification is not None and any(sending.id == identification for sending in history.sendings)


def _is_same_day(history: History, interval: Interval) -> bool:
    """After a partial cut-off, a confirmation covers only a part of its schedule."""
    return history.interval is not None and (_holds(history.interval, interval) or _holds(interval, history.interval))


def _holds(whole: Interval, part: Interval) -> bool:
    return whole.start <= part.start and part.end <= whole.end


def _may_answer(answer: Acknowledgement, sending: SentVersion) -> bool:
    echoed, created = answer.received_created, sending.created
    # Some operators echo the time without its seconds.
    is_about_an_earlier = echoed and created and echoed < created and echoed != created.replace(second=0)
    versions = {answer.received_version, sending.version} - {None}
    return len(versions) < 2 and not is_about_an_earlier


def _answered(report: Report) -> Sequence[tuple[str, int | None] | None]:
    """The identification and version of the receiver's document, or None if the report does not name it."""
    if isinstance(report, Confirmation):
        return [(report.confirmed_id, report.confirmed_version)] if report.confirmed_id else [None]
    own = Counter((a.origin_id, a.origin_version) for a in report.anomalies if a.origin_sender == report.receiver)
    # An agent may have sent both sides of a trade. The report is about the schedule that is in every trade.
    return [document for document, count in own.items() if count == max(own.values())] or [None]


def _named_sending(history: History, about: tuple[str, int | None]) -> SentVersion:
    named = [one for one in history.sendings if one.id == about[0] and about[1] in (None, one.version)]
    return max(reversed(named), key=lambda one: (one.is_accepted, not one.is_refused, bool(one.schedule)))


def _likely_sending(history: History, letter: ReplyFile[Report]) -> SentVersion:
    """For a report that names no version: the one in its file name, or else the last that it can have seen."""
    report = letter.document
    possible = [one for one in history.sendings if not one.is_refused and not _contradicts(one, report)]
    by_name = [one for one in possible if letter.version == (one.version or 0)]
    known = [one for one in possible if one.is_accepted] or possible
    seen = [one for one in known if _earliest(one, report.created) <= report.created]
    # Without an acknowledgement only the sender's clock is known, and that may be ahead.
    unacknowledged = [one for one in known[:1] if not one.acknowledgement]
    if likely := by_name or ([] if letter.version is not None else seen or unacknowledged):
        return likely[-1]
    history.sendings.append(SentVersion(None, letter.version or None))
    return history.sendings[-1]


def _earliest(sending: SentVersion, default: datetime) -> datetime:
    """When the operator had it, by the operator's own clock where that is known."""
    return sending.acknowledgement.created if sending.acknowledgement else sending.created or default


def _contradicts(sending: SentVersion, report: Report) -> bool:
    """The report says that the party is silent on a trade which this version holds."""
    if isinstance(report, Confirmation):
        missed = list(report.imposed)
    else:
        missed = [series for series in report.series if NO_COUNTERPART in codes(series.reasons)]
    sent = {series.key.trade for series in sending.schedule.series} if sending.schedule else set()
    return not sending.rejections and any(series.key.trade in sent for series in missed)
