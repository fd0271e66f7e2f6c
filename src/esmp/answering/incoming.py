"""Reads one incoming file as far as it can be read, before anything is decided about it."""

import os
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Literal, TypeAlias

from esmp.core.replies.acknowledgement import header_of
from esmp.core.rules.book import Finding
from esmp.core.rules.marks import classes_of, is_one_of
from esmp.errors import DocumentError, EsmpError, NoReplyError, Problem
from esmp.formats.dialects.reading import to_model
from esmp.formats.dialects.salvage import salvage_header
from esmp.formats.loading import Input
from esmp.formats.sources import Payload, load
from esmp.formats.xml.catalogue import entry_of, is_document
from esmp.formats.xml.reader import decode
from esmp.formats.xml.writer import encode_with_problems
from esmp.model.any_document import AnyDocument
from esmp.model.documents import Document, Received, Schedule, StatusRequest
from esmp.model.profile import Profile
from esmp.model.reason_codes import UNREADABLE
from esmp.support.clock import checked_utc
from esmp_bindings.registry import Entry

ReceivedAt: TypeAlias = datetime | Literal["file"] | None
"""How a caller gives a time of receipt: as the time itself, or as "file" for the file's modification time."""


@dataclass(frozen=True)
class IncomingDocument:
    """A received file, and all that could be read from it."""

    payload: Payload
    received_at: datetime | None
    """The time of receipt, if the caller gave one."""
    profile: Profile
    """The profile that it was read under, and is judged under."""
    header: Received | Problem
    """Whom to answer, or why nobody can be answered."""
    document: Document | None = None
    """The content, if the file is a valid schedule or status request that names its sender."""
    problems: tuple[Problem, ...] = ()
    """Where the file breaks its schema."""
    other: AnyDocument | None = None
    """What the rules look at, if the file is valid and can be answered, and is no schedule."""
    entry: Entry | None = None
    """Which kind and version of document it is, if the file is valid."""
    binding: object = None
    """The document as its generated class, if one of the user's rules is marked with that class."""
    sha256: str = ""
    """The checksum of its bytes. Only an operator, which must know a file again, fills it in."""

    @property
    def schedule(self) -> Schedule | None:
        """The document, if it is a schedule."""
        return self.document if isinstance(self.document, Schedule) else None

    @property
    def answerable_header(self) -> Received:
        """The header. Raises NoReplyError if the file cannot be answered."""
        if isinstance(self.header, Problem):
            raise self.no_reply_error()
        return self.header

    @property
    def party(self) -> str:
        """Whom the document is about: a schedule's party, or else the sender."""
        return self.schedule.party if self.schedule else self.answerable_header.sender

    @property
    def request(self) -> StatusRequest | None:
        """The document, if it is a status request."""
        return self.document if isinstance(self.document, StatusRequest) else None

    @property
    def schema_findings(self) -> tuple[Finding, ...]:
        """The file's problems, as findings."""
        return tuple(Finding(UNREADABLE, str(problem), rule="schema") for problem in self.problems)

    def time_of_receipt(self, now: datetime) -> datetime:
        """Returns when the document counts as received, where no ledger records that. A given time always holds.

        The file may be from any earlier day, so otherwise it counts as received when it was created. A broken one has
        no such time, and counts as received now.
        """
        if self.problems or isinstance(self.header, Problem):
            return self.received_at or now
        return self.received_at or self.header.created or now

    def no_reply_error(self) -> NoReplyError:
        """Returns the error that says why this file cannot be answered."""
        causes = list(self.problems)
        if isinstance(self.header, Problem):
            causes.append(self.header)
        return NoReplyError(causes, self.payload.name)


def read_document(source: Input, profile: Profile, received_at: ReceivedAt) -> IncomingDocument:
    """Reads a source with a profile's local codes and time zone. Of a broken file, only the header is recovered."""
    binding: object = None
    if is_document(source):
        # Writing a binding checks it against its schema, and gives the bytes that a ledger keeps.
        data, problems = encode_with_problems(source, profile.local_codes)
        payload, binding = Payload(data), source
    else:
        payload, problems = load(source), []
    document = other = None
    if not problems:
        try:
            binding = binding or _parse(payload, profile, as_columns=True)
            document = _schedule_or_request(binding, profile, is_from_caller=binding is source)
        except DocumentError as error:
            problems = list(error.problems)
    header = header_of(document) if document else salvage_header(payload.data, profile.local_codes)
    if not problems and not isinstance(document, Schedule) and isinstance(header, Received):
        from esmp.formats.any_document.timings import any_document_of  # Imported here, so that `ack` starts sooner.

        other = any_document_of(binding, header, profile.time_zone)
    return IncomingDocument(
        payload=payload,
        received_at=given_time_of_receipt(received_at, source),
        profile=profile,
        header=header,
        document=document,
        problems=tuple(problems),
        other=other,
        entry=None if problems else entry_of(binding),
        binding=None if problems else _binding_for_user_rules(binding, source, payload, profile),
    )


def _parse(payload: Payload, profile: Profile, *, as_columns: bool) -> object:
    binding, _ = decode(payload.data, strict=True, local_codes=profile.local_codes, as_columns=as_columns)
    return binding


def _schedule_or_request(binding: object, profile: Profile, *, is_from_caller: bool) -> Document | None:
    """Returns a binding's model, or None if it is neither a schedule nor a status request, or its sender is blank."""
    if entry_of(binding).kind not in ("schedule", "status_request"):
        return None
    document = to_model(binding, profile.time_zone, profile.local_codes, is_from_caller=is_from_caller)
    if document is None or not document.sender.strip():
        return None
    return document


def _binding_for_user_rules(binding: object, source: Input, payload: Payload, profile: Profile) -> object:
    """Returns a document as `esmp.read` would if one of the user's rules is marked with its class, and else None.

    A file is parsed again, because the first reading left its points as columns of numbers, and not as objects.
    """
    if not any(is_one_of(classes_of(check), binding) for check in profile.own_rules):
        return None
    return binding if binding is source else _parse(payload, profile, as_columns=False)


def given_time_of_receipt(received_at: ReceivedAt, source: Input) -> datetime | None:
    """Returns the time of receipt that the caller gave, if any. For "file", that is the source's modification time."""
    if received_at is None:
        return None
    if received_at != "file":
        return checked_utc(received_at, "received_at")
    path = source if isinstance(source, str | os.PathLike) else getattr(source, "name", None)
    if not isinstance(path, str | os.PathLike) or not os.path.isfile(path):  # noqa: PTH113 (never raises)
        raise EsmpError("only a file has a modification time to take as its time of receipt: give the time itself")
    return datetime.fromtimestamp(os.path.getmtime(path), UTC)  # noqa: PTH204
