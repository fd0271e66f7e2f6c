"""Finds the version of a schedule that each acknowledgement answers.

An acknowledgement names no day. Senders use one identification for every day, and one version number again after a
refusal, so several versions may fit.
"""

from typing import NamedTuple

from esmp.core.rules.verdict import expected_in_force
from esmp.model.documents import UNKNOWN, Acknowledgement
from esmp.model.profile import Profile
from esmp.model.reason_codes import FULLY_REFUSED
from esmp.model.time import day_of
from esmp.trader.history.correspondence import LoadedDocuments, ReplyFile
from esmp.trader.history.history import History, HistoryIndex
from esmp.trader.history.sent_version import SentVersion, verdict_of

_STATUS_REQUEST_TYPE = "A59"


def add_acknowledgements(documents: LoadedDocuments, index: HistoryIndex, profile: Profile) -> None:
    """Adds each acknowledgement of a schedule to the version that it answers, the oldest first."""
    matcher = _AcknowledgementMatcher(index, profile)
    for file in sorted(documents.acknowledgements, key=lambda file: file.document.created):
        if not _answers_another_kind(file.document, documents, index):
            matcher.version_answered_by(file).acknowledgements.append(file.document)


def _answers_another_kind(acknowledgement: Acknowledgement, documents: LoadedDocuments, index: HistoryIndex) -> bool:
    """Whether the acknowledgement answers a status request, or another document that is not a schedule.

    If a schedule and a bid share an identification, the acknowledgement counts as the schedule's, unless it names
    another document type.
    """
    if acknowledgement.received_type == _STATUS_REQUEST_TYPE:
        return True
    sender, identification = acknowledgement.receiver, acknowledgement.received_id
    with_same_id: list[SentVersion] = []
    for history in index[acknowledgement.sender, sender]:
        with_same_id += [sent for sent in history.sent_versions if sent.id and sent.id == identification]
    if not with_same_id:
        return (sender, identification) in documents.other_documents
    known_types = {sent.type for sent in with_same_id if sent.type}
    if not known_types or acknowledgement.received_type is None:
        return False
    return acknowledgement.received_type not in known_types


class _VersionInHistory(NamedTuple):
    """A version that an acknowledgement may answer, and the history that it belongs to."""

    history: History
    sent: SentVersion


class _AcknowledgementMatcher:
    """Chooses among the versions in an index the one that an acknowledgement most likely answers."""

    def __init__(self, index: HistoryIndex, profile: Profile) -> None:
        self._index = index
        self._profile = profile
        self._refused_by_rules: dict[SentVersion, bool] = {}

    def version_answered_by(self, file: ReplyFile[Acknowledgement]) -> SentVersion:
        """Returns the version that the acknowledgement answers.

        If no known version fits, one is made from what the acknowledgement repeats of it. It joins the likeliest
        history that has the same identification, or else a new history in the index.
        """
        acknowledgement = file.document
        with_same_id = self._versions_with_echoed_id(acknowledgement)
        possible = [candidate for candidate in with_same_id if _may_answer(acknowledgement, candidate.sent)]
        if possible:
            return self._likeliest(possible, file).sent
        if with_same_id:
            history = self._likeliest(with_same_id, file).history
        else:
            history = _history_shown_by(acknowledgement, self._profile)
            self._index[history.operator, history.sender].append(history)
        missing_version = _version_echoed_by(acknowledgement)
        history.sent_versions.append(missing_version)
        return missing_version

    def _versions_with_echoed_id(self, acknowledgement: Acknowledgement) -> list[_VersionInHistory]:
        """The versions sent to this operator by this sender, with the acknowledged identification and process."""
        identification = _echoed_id(acknowledgement)
        candidates = []
        for history in self._index[acknowledgement.sender, acknowledgement.receiver]:
            if identification and history.has_process(acknowledgement.received_process_type):
                with_that_id = [sent for sent in history.sent_versions if sent.id == identification]
                candidates += [_VersionInHistory(history, sent) for sent in with_that_id]
        return candidates

    def _likeliest(self, candidates: list[_VersionInHistory], file: ReplyFile[Acknowledgement]) -> _VersionInHistory:
        """The candidate that the acknowledgement most likely answers. Of equally likely ones, the first."""
        if len(candidates) == 1:
            # Working out a likelihood runs the rules, which is slow.
            return candidates[0]
        return max(candidates, key=lambda candidate: self._likelihood(candidate, file))

    def _likelihood(self, candidate: _VersionInHistory, file: ReplyFile[Acknowledgement]) -> tuple[float, ...]:
        """A key that is higher the likelier the acknowledgement answers this version. The strongest sign is first."""
        acknowledgement, sent = file.document, candidate.sent
        echoes_its_time = sent.created is not None and sent.created == acknowledgement.received_created
        file_names_its_day = self._has_day(candidate.history, file.day)
        lacks_acknowledgement = not sent.acknowledgements
        was_created_before = sent.created is not None and sent.created <= acknowledgement.created
        is_a_refusal = verdict_of(acknowledgement) == FULLY_REFUSED
        has_expected_verdict = self._would_be_refused(sent) == is_a_refusal
        recency = sent.timestamp if was_created_before else 0
        return (
            echoes_its_time,
            file_names_its_day,
            lacks_acknowledgement,
            was_created_before,
            has_expected_verdict,
            recency,
        )

    def _has_day(self, history: History, day_in_file_name: str | None) -> bool:
        """Whether the history's delivery day is known, and is the one that a file name gives as YYYYMMDD."""
        if history.interval is None:
            return False
        day = day_of(history.interval, self._profile.time_zone)
        return f"{day:%Y%m%d}" == day_in_file_name

    def _would_be_refused(self, sent: SentVersion) -> bool:
        """Whether the profile's rules would refuse this version as a whole. Each version is judged only once."""
        if sent.schedule is None:
            # With a creation time but no schedule, it is presumably a broken document, which would be refused.
            return sent.created is not None
        if sent not in self._refused_by_rules:
            self._refused_by_rules[sent] = expected_in_force(sent.schedule, None, self._profile) is None
        return self._refused_by_rules[sent]


def _echoed_id(acknowledgement: Acknowledgement) -> str | None:
    """The identification of the acknowledged document, or None if the operator could not read one."""
    return None if acknowledgement.received_id == UNKNOWN else acknowledgement.received_id


def _version_echoed_by(acknowledgement: Acknowledgement) -> SentVersion:
    """Stands in for a version that is not at hand, with the id, number and time that the acknowledgement repeats."""
    identification = _echoed_id(acknowledgement)
    # A version number means nothing without the identification.
    version = acknowledgement.received_version if identification else None
    return SentVersion(identification, version, acknowledgement.received_created)


def _history_shown_by(acknowledgement: Acknowledgement, profile: Profile) -> History:
    """An empty history for a schedule that is known only from this acknowledgement, which names no day or party."""
    return History(
        operator=acknowledgement.sender,
        sender=acknowledgement.receiver,
        party=acknowledgement.receiver,
        interval=None,
        process=acknowledgement.received_process_type,
        profile=profile,
    )


def _may_answer(acknowledgement: Acknowledgement, sent: SentVersion) -> bool:
    """Whether the acknowledgement can answer this version, judged by the type, number and time that it repeats.

    The type and the number must be the version's, where both are known. The time must not be before the version's
    creation. It may be later, because some operators give the time of receipt instead.
    """
    echoed_type = acknowledgement.received_type
    both_have_a_type = echoed_type is not None and sent.type is not None
    if both_have_a_type and echoed_type != sent.type:
        return False
    echoed_version = acknowledgement.received_version
    both_have_a_number = echoed_version is not None and sent.version is not None
    if both_have_a_number and echoed_version != sent.version:
        return False
    echoed_time = acknowledgement.received_created
    if echoed_time is None or sent.created is None:
        return True
    # Some operators echo the time without its seconds.
    return echoed_time >= sent.created or echoed_time == sent.created.replace(second=0)
