"""Opens one incoming file as far as it can be opened, before anything is decided about it."""

import hashlib
import os
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Literal, TypeAlias

from esmp.core.replies.acknowledgement import header_of
from esmp.core.rules.book import Finding
from esmp.errors import DocumentError, EsmpError, NoReplyError, Problem
from esmp.formats.dialects.reading import to_model
from esmp.formats.dialects.salvage import salvage_header
from esmp.formats.loading import Input
from esmp.formats.sources import Payload, load
from esmp.formats.xml.catalogue import entry_of, is_document
from esmp.formats.xml.reader import decode
from esmp.formats.xml.writer import encode_with_problems
from esmp.model.documents import Document, Received, Schedule, StatusRequest
from esmp.model.profile import Profile
from esmp.support.clock import aware

ReceivedAt: TypeAlias = datetime | Literal["file"] | None


@dataclass(frozen=True)
class IncomingDocument:
    payload: Payload
    sha256: str
    received_at: datetime | None
    """If the caller gave one."""
    profile: Profile
    """The one that it was read under, and is judged under."""
    header: Received | Problem
    """Whom to answer, or why nobody can be."""
    document: Document | None = None
    """A valid schedule or status request."""
    problems: tuple[Problem, ...] = ()

    @property
    def schedule(self) -> Schedule | None:
        return self.document if isinstance(self.document, Schedule) else None

    @property
    def request(self) -> StatusRequest | None:
        return self.document if isinstance(self.document, StatusRequest) else None

    @property
    def findings(self) -> tuple[Finding, ...]:
        return tuple(Finding("A94", str(problem), rule="schema") for problem in self.problems)

    def no_reply(self) -> NoReplyError:
        causes = [*self.problems, self.header] if isinstance(self.header, Problem) else self.problems
        return NoReplyError(causes, self.payload.name)


def arrive(source: Input, profile: Profile, received_at: ReceivedAt = None) -> IncomingDocument:
    # A binding takes the same road as a file, so that both get the same verdict and can be recorded.
    if is_document(source):
        data, problems = encode_with_problems(source, profile.local_codes)
        payload = Payload(data)
    else:
        payload, problems = load(source), []
    document = None
    try:
        if not problems:
            binding, _ = decode(payload.data, strict=True, local_codes=profile.local_codes, as_columns=True)
            if entry_of(binding).kind in ("schedule", "status_request"):
                document = to_model(binding, profile.time_zone)
    except DocumentError as error:
        problems = list(error.problems)
    if document and not document.sender.strip():
        document = None
    header = header_of(document) if document else salvage_header(payload.data)
    sha256 = hashlib.sha256(payload.data).hexdigest()
    return IncomingDocument(
        payload, sha256, time_given(received_at, source), profile, header, document, tuple(problems)
    )


def time_given(received_at: ReceivedAt, source: Input) -> datetime | None:
    if received_at != "file":
        return None if received_at is None else aware(received_at, "received_at")
    path = source if isinstance(source, str | os.PathLike) else getattr(source, "name", None)
    if not isinstance(path, str | os.PathLike) or not os.path.isfile(path):  # noqa: PTH113 (never raises)
        raise EsmpError("only a file has a modification time to take as its time of receipt: give the time itself")
    return datetime.fromtimestamp(os.path.getmtime(path), UTC)  # noqa: PTH204
