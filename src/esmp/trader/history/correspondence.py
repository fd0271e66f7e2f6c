"""Reads the files of a party's outbox and inbox, and keeps the schedules and the replies among them."""

import hashlib
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import tzinfo
from itertools import chain, compress
from pathlib import Path, PureWindowsPath
from typing import Any, Generic, NamedTuple, TypeVar

from esmp.errors import DocumentError, EsmpError, LostReplyWarning, refusal, warn
from esmp.formats.archives import unpack
from esmp.formats.dialects.reading import to_model
from esmp.formats.dialects.salvage import is_reply, salvage_header
from esmp.formats.loading import payload_of
from esmp.formats.sources import Payload, members, named
from esmp.formats.spreadsheets.workbooks.reader import is_workbook
from esmp.formats.xml.reader import decode
from esmp.formats.xml.simple_types.values import EVERY_CODE
from esmp.model.documents import Acknowledgement, AnomalyReport, Confirmation, Document, Received, Schedule
from esmp.model.step_limits import MAX_ADDED_STEPS, MAX_LISTED_STEPS, has_too_many_unlisted_steps
from esmp.model.time import Interval
from esmp.support.files import files_in, is_folder
from esmp.trader.history.other_days import HeaderSummary, bearing_on, summary_of, summary_of_file
from esmp.trader.history.sent_version import Report

_Reply_co = TypeVar("_Reply_co", covariant=True)

_USUAL_FILE_NAME = re.compile(r"(?P<day>[0-9]{8})_TPS_[^_/\\]+_[^_/\\]+_(?P<version>[0-9]{3,9})_[^/\\]*$")
"""The customary name of a reply's file, as in 20260115_TPS_<party>_<operator>_001_ACK.xml."""
_REPLY_FILE_NAME = re.compile(r"_(ACK|ANO|CNF)[_.][^/\\]*$")


@dataclass(frozen=True)
class ReplyFile(Generic[_Reply_co]):
    """A reply, with the day and the version that its file name gives. The document itself may lack both."""

    document: _Reply_co
    day: str | None
    """The delivery day, as YYYYMMDD."""
    version: int | None
    """The version of the schedule that the reply answers."""


@dataclass
class LoadedDocuments:
    """The documents of an outbox and an inbox by their kind, each kind in the order in which it was read."""

    schedules: list[tuple[Schedule, str]] = field(default_factory=list)
    """Each with the name of its file."""
    broken_schedules: list[tuple[Received, str]] = field(default_factory=list)
    """Schedules of which only the header can be read. They were sent all the same."""
    acknowledgements: list[ReplyFile[Acknowledgement]] = field(default_factory=list)
    reports: list[ReplyFile[Report]] = field(default_factory=list)
    other_documents: set[tuple[str, str | None]] = field(default_factory=set)
    """The sender and identification of each document of another kind, such as a bid. It may be acknowledged too."""


def load_correspondence(
    sources: Sequence[Any], zone: tzinfo, kept: Iterable[Payload] = (), day: Interval | None = None
) -> LoadedDocuments:
    """Reads the documents in these files and folders, and then those that are `kept` in a ledger.

    Identical documents count once. A file that cannot be read is passed over with a warning, unless it is the only
    source and nothing else was read: then its error is raised.

    If a `day` is given, the files whose headers show that they are about other days are skipped. The result may still
    hold some documents of other days.
    """
    loader = _Loader(zone)
    files = [loader.documents_in(source, skims=day is not None) for source in sources]
    all_files: Iterable[_InputFile] = chain(*files, (_InputFile(payload, is_from_ledger=True) for payload in kept))
    if day is not None:
        all_files = list(all_files)
        all_files = compress(all_files, bearing_on(day, [file.summary() for file in all_files]))
    for file in all_files:
        loader.load(file)

    is_single_file = len(sources) == 1 and not is_folder(sources[0])
    for error, is_lost_reply in loader.errors:
        if is_single_file and not loader.checksums:
            raise error
        first_line = str(error).partition("\n")[0]
        if is_lost_reply:
            warn(f"a reply is passed over, so ask for it again: {first_line}", LostReplyWarning)
        else:
            warn(f"a file is passed over: {first_line}")
    return loader.documents


class _InputFile(NamedTuple):
    """One document that is yet to be parsed."""

    source: Payload | Path
    """Its bytes or, if only its header has been read so far, its file."""
    header: HeaderSummary | None = None
    is_from_ledger: bool = False

    def summary(self) -> HeaderSummary | None:
        """What the document's first bytes say that it is about, or None if they do not show that."""
        return self.header if isinstance(self.source, Path) else summary_of(self.source.data)


@dataclass
class _Loader:
    """Collects documents one by one, and the errors of the files that cannot be read."""

    zone: tzinfo
    documents: LoadedDocuments = field(default_factory=LoadedDocuments)
    checksums: set[bytes] = field(default_factory=set)
    """The SHA-256 of each document that was read."""
    errors: list[tuple[EsmpError, bool]] = field(default_factory=list)
    """Each with whether its file seems to be a reply, which the party should ask for again."""

    def documents_in(self, source: Any, *, skims: bool) -> Iterator[_InputFile]:
        """Yields each document in a file, an archive or a folder.

        With `skims`, only the header of a file in a folder is read for now, if that shows what the file is about.
        The error of a file inside a folder is noted. That of the source itself is raised, because a mistyped path must
        not look like an empty inbox.
        """
        for file in files_in([source]):
            header = summary_of_file(file) if skims and file is not source else None
            if header:
                yield _InputFile(file, header)
                continue
            try:
                payload = payload_of(file)
                # A workbook is a zip too, but its members are no documents.
                documents = [payload] if is_workbook(payload.data) else members(payload)
                yield from map(_InputFile, documents)
            except EsmpError as error:
                if file is source:
                    raise
                self.errors.append((error, False))

    def load(self, file: _InputFile) -> None:
        """Adds one document, unless the same bytes were added before. If it cannot be read, its error is noted."""
        try:
            payload = payload_of(file.source)
        except EsmpError as error:
            self.errors.append((error, False))
            return
        try:
            with named(payload.name):
                data = unpack(payload.data)
                checksum = hashlib.sha256(data).digest()
                if checksum not in self.checksums:
                    self._add_by_kind(data, PureWindowsPath(payload.name or "").name)
                    self.checksums.add(checksum)
        except DocumentError as error:
            # A ledger's file is never a lost reply: if it is unreadable, the operator received it and did not send it.
            # Nor could the user ever remove it from the ledger to stop the warning.
            looks_like_a_reply = bool(_REPLY_FILE_NAME.search(payload.name or "")) or is_reply(payload.data)
            self.errors.append((error, looks_like_a_reply and not file.is_from_ledger))

    def _add_by_kind(self, data: bytes, file_name: str) -> None:
        """Reads a document and adds it to those of its kind.

        Of a broken schedule, only the header is added. Raises DocumentError for any other broken document, and for a
        schedule whose header is incomplete too.
        """
        try:
            document = _read_document(data, self.zone)
        except DocumentError:
            header = salvage_header(data)
            if not isinstance(header, Received) or not _is_schedule_header(header):
                raise
            self.documents.broken_schedules.append((header, file_name))
            return
        day, version = _day_and_version_in(file_name)
        if isinstance(document, Schedule):
            self.documents.schedules.append((document, file_name))
        elif isinstance(document, Acknowledgement):
            self.documents.acknowledgements.append(ReplyFile(document, day, version))
        elif isinstance(document, AnomalyReport | Confirmation):
            self.documents.reports.append(ReplyFile(document, day, version))
        else:
            header = salvage_header(data)
            if isinstance(header, Received):
                self.documents.other_documents.add((header.sender, header.id))


def _read_document(data: bytes, zone: tzinfo) -> Document | None:
    """Reads a document tolerantly. Returns None if it is of a kind that the model does not have.

    Refuses one with too many steps that have no point: differences are listed step by step, and a few variable blocks
    could span more steps than fit in memory.
    """
    binding, _ = decode(data, strict=False, local_codes=EVERY_CODE, as_columns=True)
    document = to_model(binding, zone)
    if has_too_many_unlisted_steps(getattr(document, "series", ())):
        limits = f"{MAX_ADDED_STEPS} in one series, or {MAX_LISTED_STEPS} in all"
        raise refusal(f"it has more steps without a point than the limit of {limits}")
    return document


def _is_schedule_header(header: Received) -> bool:
    """Whether the header of a broken document has all that identifies a version of a schedule."""
    return all([header.id, header.version, header.receiver, header.interval, header.process_type])


def _day_and_version_in(file_name: str) -> tuple[str | None, int | None]:
    """The delivery day and the schedule's version in a reply's file name. Both are None if the name is unusual."""
    match = _USUAL_FILE_NAME.search(file_name)
    if match is None:
        return None, None
    return match["day"], int(match["version"])
