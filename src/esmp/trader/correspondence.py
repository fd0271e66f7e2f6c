"""Opens the files of an outbox and an inbox, and keeps what belongs to the scheduling process."""

import hashlib
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import tzinfo
from itertools import chain, repeat
from typing import Any, Generic, TypeVar

from esmp.errors import DocumentError, EsmpError, LostReplyWarning, refusal, warn
from esmp.formats.dialects.reading import to_model
from esmp.formats.dialects.salvage import is_reply, salvage_header
from esmp.formats.loading import payload_of
from esmp.formats.sources import Payload, members, named, unpack
from esmp.formats.spreadsheets.workbook import is_workbook
from esmp.formats.xml.reader import EVERY_CODE, decode
from esmp.model.documents import Acknowledgement, AnomalyReport, Confirmation, Document, Received, Schedule
from esmp.support.files import files_in, is_folder
from esmp.support.limits import MAX_ADDED_STEPS, MAX_LISTED_STEPS

_D = TypeVar("_D", covariant=True)

_USUAL_NAME = re.compile(r"([0-9]{8})_TPS_[^_/\\]+_[^_/\\]+_([0-9]{3,})_[^/\\]*$")
_NAME_OF_A_REPLY = re.compile(r"_(ACK|ANO|CNF)[_.][^/\\]*$")


@dataclass(frozen=True)
class ReplyFile(Generic[_D]):
    """A reply, with what its file name adds. Neither is always in the document."""

    document: _D
    day: str | None
    """As YYYYMMDD."""
    version: int | None


@dataclass
class LoadedDocuments:
    schedules: list[Schedule] = field(default_factory=list)
    broken: list[Received] = field(default_factory=list)
    """Schedules of which only the header can be read. They were sent all the same."""
    acknowledgements: list[ReplyFile[Acknowledgement]] = field(default_factory=list)
    reports: list[ReplyFile[AnomalyReport | Confirmation]] = field(default_factory=list)
    others: set[tuple[str, str | None]] = field(default_factory=set)
    """The sender and identification of each document that is no schedule, and may be acknowledged too."""


def open_mail(sources: Sequence[Any], zone: tzinfo, kept: Iterable[Payload] = ()) -> LoadedDocuments:
    """What cannot be read is passed over with a warning. Identical documents count once."""
    mail, seen = LoadedDocuments(), set()
    unread: list[EsmpError] = []
    lost_replies: set[EsmpError] = set()
    for payload, is_kept in chain(zip(_payloads(sources, unread), repeat(False)), zip(kept, repeat(True))):
        try:
            with named(payload.name):
                data = unpack(payload.data)
                if (digest := hashlib.sha256(data).digest()) not in seen:
                    _sort(Payload(data, payload.name), mail, zone)
                    seen.add(digest)
        except DocumentError as error:
            unread.append(error)
            # What a ledger holds of that kind was received by the operator, and can never be cleared away.
            if not is_kept and (_NAME_OF_A_REPLY.search(payload.name or "") or is_reply(payload.data)):
                lost_replies.add(error)
    if unread and not seen and len(sources) == 1 and not is_folder(sources[0]):
        raise unread[0]
    for problem in unread:
        first_line = str(problem).partition("\n")[0]
        if problem in lost_replies:
            warn(f"a reply is passed over, so ask for it again: {first_line}", LostReplyWarning)
        else:
            warn(f"a file is passed over: {first_line}")
    return mail


def _payloads(sources: Iterable[Any], unread: list[EsmpError]) -> Iterator[Payload]:
    for source in sources:
        for file in files_in([source]):
            try:
                payload = payload_of(file)
                yield from [payload] if is_workbook(payload.data) else members(payload)
            except EsmpError as error:
                if file is source:  # A mistyped path must not look like an empty inbox.
                    raise
                unread.append(error)


def _sort(payload: Payload, mail: LoadedDocuments, zone: tzinfo) -> None:
    try:
        binding, _ = decode(payload.data, strict=False, local_codes=EVERY_CODE, as_columns=True)
        document = to_model(binding, zone)
        _check_steps(document)
    except DocumentError:
        header = salvage_header(payload.data)
        if not isinstance(header, Received) or not _is_of_a_schedule(header):
            raise
        mail.broken.append(header)
        return
    name = _USUAL_NAME.search(payload.name or "")
    day, version = (name[1], int(name[2][:9])) if name else (None, None)
    if isinstance(document, Schedule):
        mail.schedules.append(document)
    elif isinstance(document, Acknowledgement):
        mail.acknowledgements.append(ReplyFile(document, day, version))
    elif isinstance(document, AnomalyReport | Confirmation):
        mail.reports.append(ReplyFile(document, day, version))
    elif isinstance(header := salvage_header(payload.data), Received):
        mail.others.add((header.sender, header.id))


def _is_of_a_schedule(header: Received) -> bool:
    return bool(header.id and header.version and header.receiver and header.interval and header.process_type)


def _check_steps(document: Document | None) -> None:
    """Differences are listed step by step, and a few variable blocks could span more than fit in memory."""
    added = [
        sum(max(period.steps - len(period.positions), 0) for period in series.periods)
        for series in getattr(document, "series", ())
    ]
    if max(added, default=0) > MAX_ADDED_STEPS or sum(added) > MAX_LISTED_STEPS:
        limits = f"{MAX_ADDED_STEPS} in one series, or {MAX_LISTED_STEPS} in all"
        raise refusal(f"it has more steps without a point than the limit of {limits}")
