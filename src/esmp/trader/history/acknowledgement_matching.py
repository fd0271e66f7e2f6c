"""Finds the version of a schedule that each acknowledgement answers.

An acknowledgement names no day. Senders use one identification for every day, and one version number again after a
refusal, so several versions may fit.
"""

from pathlib import PureWindowsPath

from esmp.formats.file_names import name_stem
from esmp.model.documents import UNKNOWN, Acknowledgement
from esmp.model.profile import Profile
from esmp.model.reason_codes import UNREADABLE
from esmp.trader.history.correspondence import LoadedDocuments, ReplyFile
from esmp.trader.history.history import History, HistoryIndex
from esmp.trader.history.sent_version import SentVersion, codes

_STATUS_REQUEST_TYPE = "A59"


def add_acknowledgements(documents: LoadedDocuments, index: HistoryIndex, profile: Profile) -> None:
    """Adds each acknowledgement of a schedule to the version that it answers, the oldest first."""
    for file in sorted(documents.acknowledgements, key=lambda file: file.document.created):
        acknowledgement = file.document
        histories = index[acknowledgement.sender, acknowledgement.receiver]
        if not _answers_another_kind(acknowledgement, documents, histories):
            _version_answered_by(file, histories, profile).acknowledgements.append(acknowledgement)


def _answers_another_kind(
    acknowledgement: Acknowledgement, documents: LoadedDocuments, histories: list[History]
) -> bool:
    """Whether the acknowledgement answers a status request, or another document that is not a schedule.

    If a schedule and a bid share an identification, the acknowledgement counts as the schedule's, unless it names
    another document type.
    """
    if acknowledgement.received_type == _STATUS_REQUEST_TYPE:
        return True
    identification = acknowledgement.received_id
    with_same_id = [sent for history in histories for sent in history.sent_versions if sent.has_id(identification)]
    if not with_same_id:
        return (acknowledgement.receiver, identification) in documents.other_documents
    known_types = {sent.type for sent in with_same_id if sent.type}
    if not known_types or acknowledgement.received_type is None:
        return False
    return acknowledgement.received_type not in known_types


def _version_answered_by(file: ReplyFile[Acknowledgement], histories: list[History], profile: Profile) -> SentVersion:
    """Returns the version that the acknowledgement answers, in the histories of its operator and sender.

    If no known version fits, one is made from what the acknowledgement repeats of it. It joins the likeliest history
    that has the same identification, or else a new history, which is appended to `histories`.
    """
    acknowledgement = file.document
    identification = None if acknowledgement.received_id == UNKNOWN else acknowledgement.received_id
    process = acknowledgement.received_process_type
    history_of: dict[SentVersion, History] = {}
    for history in histories:
        for sent in history.sent_versions if history.has_process(process) else ():
            is_named = sent.has_id(identification) if identification else _names_file(acknowledgement, sent, history)
            if is_named:
                history_of[sent] = history

    def likelihood(sent: SentVersion) -> tuple[float, ...]:
        return _likelihood(file, sent, history_of[sent])

    if possible := [sent for sent in history_of if _may_answer(acknowledgement, sent)]:
        return max(possible, key=likelihood)
    if history_of:
        history = history_of[max(history_of, key=likelihood)]
    else:
        sender = acknowledgement.receiver
        history = History(acknowledgement.sender, sender, party=sender, interval=None, process=process, profile=profile)
        histories.append(history)
    # A version number means nothing without the identification.
    version = acknowledgement.received_version if identification else None
    history.sent_versions.append(SentVersion(identification, version, acknowledgement.received_created))
    return history.sent_versions[-1]


def _likelihood(file: ReplyFile[Acknowledgement], sent: SentVersion, history: History) -> tuple[float, ...]:
    """A key that is higher the likelier the acknowledgement answers this version. The strongest sign is first."""
    acknowledgement = file.document
    echoes_its_time = sent.created is not None and sent.created == acknowledgement.received_created
    echoes_its_file = acknowledgement.received_title == sent.file_name
    file_names_its_day = history.day is not None and f"{history.day:%Y%m%d}" == file.day
    is_broken = sent.schedule is None and sent.type is not None
    fits_its_state = is_broken == (UNREADABLE in codes(acknowledgement.reasons))
    is_first_reply = not sent.acknowledgements
    # Of the versions that were created before the acknowledgement, the newest is the likeliest.
    recency = sent.timestamp if sent.timestamp <= acknowledgement.created.timestamp() else 0
    return echoes_its_time, echoes_its_file, file_names_its_day, fits_its_state, is_first_reply, recency


def _names_file(acknowledgement: Acknowledgement, sent: SentVersion, history: History) -> bool:
    """Whether the title that the acknowledgement repeats is the name of this version's file, or its customary name.

    A sender may use one name every day, so any but the customary name counts only if the version is not newer.
    """
    title = PureWindowsPath(acknowledgement.received_title or "").name
    if history.day and title.startswith(name_stem(history.day, history.party, history.operator, sent.version)):
        return True
    return bool(title) and title == sent.file_name and sent.timestamp <= acknowledgement.created.timestamp()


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
