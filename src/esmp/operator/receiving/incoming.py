"""Reads one incoming file as far as it can be read, before anything is decided about it."""

import hashlib
import os
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from typing import Literal, TypeAlias

from esmp.core.replies.acknowledgement import header_of
from esmp.core.replies.stamp import Stamp
from esmp.core.rules.book import Finding
from esmp.core.rules.marks import classes_of, is_one_of
from esmp.errors import DocumentError, EsmpError, NoReplyError, Problem
from esmp.formats.any_document.timings import any_document_of
from esmp.formats.dialects.reading import to_model
from esmp.formats.dialects.salvage import salvage_header
from esmp.formats.loading import Input
from esmp.formats.sources import Payload, load
from esmp.formats.xml.catalogue import entry_of, is_document, is_unsupported
from esmp.formats.xml.reader import decode
from esmp.formats.xml.writer import encode_with_problems
from esmp.model.any_document import AnyDocument
from esmp.model.documents import Document, Market, Received, Schedule, StatusRequest
from esmp.model.profile import Profile
from esmp.model.reason_codes import UNREADABLE
from esmp.operator.environment import Environment, remembered_profile
from esmp.support.clock import checked_utc

ReceivedAt: TypeAlias = datetime | Literal["file"] | None
"""How a caller gives a time of receipt: as the time itself, or as "file" for the file's modification time."""


@dataclass(frozen=True)
class IncomingDocument:
    """A received file, and all that could be read from it."""

    payload: Payload
    sha256: str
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
    binding: object = None
    """The document as its generated class, if one of the user's rules is marked with that class."""

    @property
    def schedule(self) -> Schedule | None:
        """The document, if it is a schedule."""
        return self.document if isinstance(self.document, Schedule) else None

    @property
    def request(self) -> StatusRequest | None:
        """The document, if it is a status request."""
        return self.document if isinstance(self.document, StatusRequest) else None

    @property
    def schema_findings(self) -> tuple[Finding, ...]:
        """The file's problems, as findings for whoever runs esmp."""
        return tuple(map(_schema_finding, self.problems))

    @property
    def schema_findings_for_sender(self) -> tuple[Finding, ...]:
        """The file's problems, as findings for its acknowledgement. They hold only advice that its sender can take."""
        return tuple(_schema_finding(_worded_for_sender(problem)) for problem in self.problems)

    def no_reply_error(self) -> NoReplyError:
        """Returns the error that says why this file cannot be answered."""
        causes = list(self.problems)
        if isinstance(self.header, Problem):
            causes.append(self.header)
        return NoReplyError(causes, self.payload.name)


def _schema_finding(problem: Problem) -> Finding:
    return Finding(UNREADABLE, str(problem), rule="schema")


def _worded_for_sender(problem: Problem) -> Problem:
    """Returns a problem as the document's sender is told it. Only that of an unsupported document is reworded.

    Its advice to generate bindings is of no use to a sender, who is asked for another kind of document instead.
    """
    if not is_unsupported(problem):
        return problem
    cause, _, _ = problem.message.rpartition(": ")
    advice = "send a kind and version of document that the receiver takes, with no other element round it"
    return replace(problem, message=f"{cause}: {advice}")


def read_incoming(environment: Environment, source: Input, received_at: ReceivedAt) -> IncomingDocument:
    """Reads a source under the profile that holds for its market. A file that breaks its schema does not raise.

    Only the document's header shows which market that is. So the source is read a second time if the market's stored
    profile has other local codes or another time zone than the operator's own.
    """
    own_profile = environment.profile
    incoming = _read_under(own_profile, source, received_at)
    if environment.is_profile_named or isinstance(incoming.header, Problem):
        return incoming
    profile = environment.profile_for(_remembered_profile_for(environment, incoming.header))
    if profile.local_codes == own_profile.local_codes and profile.time_zone == own_profile.time_zone:
        return replace(incoming, profile=profile)
    # A stream cannot be read twice, so a file's bytes are taken from the first reading.
    same_source = source if is_document(source) else incoming.payload
    return _read_under(profile, same_source, incoming.received_at)


def _remembered_profile_for(environment: Environment, header: Received) -> str | None:
    """Returns the stored profile of the market that a header names or, without an interval, its receiver's latest."""
    if not header.receiver:
        return None
    with environment.store.reading() as transaction:
        if not header.interval:
            return transaction.latest_profile(header.receiver)
        market = Market(header.receiver, header.interval, header.process_type or "")
        return remembered_profile(transaction, market, transaction.market_states(market.interval))


def _read_under(profile: Profile, source: Input, received_at: ReceivedAt) -> IncomingDocument:
    """Reads a source with a profile's local codes and time zone. Of a broken file, only the header is recovered."""
    if is_document(source):
        # A binding is written as XML and read back, so that it gets the same verdict as a file and can be recorded.
        data, problems = encode_with_problems(source, profile.local_codes)
        payload = Payload(data)
    else:
        payload, problems = load(source), []
    binding = document = other = None
    if not problems:
        try:
            binding, _ = decode(payload.data, strict=True, local_codes=profile.local_codes, as_columns=True)
            document = _schedule_or_request(binding, profile)
        except DocumentError as error:
            binding, problems = None, list(error.problems)
    header = header_of(document) if document else salvage_header(payload.data, profile.local_codes)
    is_other_document = binding is not None and not isinstance(document, Schedule)
    if is_other_document and isinstance(header, Received):
        other = any_document_of(binding, header, profile.time_zone)
    return IncomingDocument(
        payload=payload,
        sha256=hashlib.sha256(payload.data).hexdigest(),
        received_at=given_time_of_receipt(received_at, source),
        profile=profile,
        header=header,
        document=document,
        problems=tuple(problems),
        other=other,
        binding=_binding_for_user_rules(binding, payload.data, profile),
    )


def _schedule_or_request(binding: object, profile: Profile) -> Document | None:
    """Returns a binding's model, or None if it is neither a schedule nor a status request, or its sender is blank."""
    if entry_of(binding).kind not in ("schedule", "status_request"):
        return None
    document = to_model(binding, profile.time_zone, profile.local_codes)
    if document is None or not document.sender.strip():
        return None
    return document


def _binding_for_user_rules(compact_binding: object, data: bytes, profile: Profile) -> object:
    """Returns a document as `esmp.read` would if one of the user's rules is marked with its class, and else None.

    The data is read again, because `compact_binding` holds its points as columns of numbers, and not as objects.
    """
    if not any(is_one_of(classes_of(check), compact_binding) for check in profile.own_rules):
        return None
    binding, _ = decode(data, strict=True, local_codes=profile.local_codes)
    return binding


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


def time_of_receipt(environment: Environment, incoming: IncomingDocument, stamp: Stamp) -> datetime:
    """Returns when a document counts as received. A time that the caller gave always holds.

    Otherwise an operator with a ledger receives the document now. Without a ledger, the files may be from any earlier
    day, so each counts as received when it was created. A broken one has no such time, and counts as received now.
    """
    if incoming.received_at:
        return incoming.received_at
    if environment.has_ledger:
        return stamp.moment
    if incoming.problems or isinstance(incoming.header, Problem):
        return stamp.now
    return incoming.header.created or stamp.now
