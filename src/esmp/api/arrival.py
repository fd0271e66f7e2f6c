"""Opens one incoming file as far as it can be opened, before anything is decided about it."""

import hashlib
from dataclasses import dataclass, replace

from esmp.codec.catalogue import entry_of, is_document
from esmp.codec.reader import decode
from esmp.codec.source import Payload, load
from esmp.codec.writer import draft
from esmp.dialects.reading import to_model
from esmp.dialects.salvage import salvage_header
from esmp.documents import Input
from esmp.errors import DocumentError, NoReplyError, Problem
from esmp.model.documents import Document, Received, Schedule
from esmp.model.profile import Profile
from esmp.replies.acknowledgement import header_of
from esmp.rules.book import Finding


@dataclass(frozen=True)
class Arrival:
    payload: Payload
    sha256: str
    header: Received | Problem
    """Whom to answer, or why nobody can be."""
    document: Document | None = None
    """A valid schedule or status request."""
    problems: tuple[Problem, ...] = ()

    @property
    def schedule(self) -> Schedule | None:
        return self.document if isinstance(self.document, Schedule) else None

    @property
    def findings(self) -> tuple[Finding, ...]:
        return tuple(Finding("A94", str(problem), rule="schema") for problem in self.problems)

    def no_reply(self) -> NoReplyError:
        causes = [*self.problems, self.header] if isinstance(self.header, Problem) else self.problems
        return NoReplyError(causes, self.payload.name)

    def without_bytes(self) -> "Arrival":
        return replace(self, payload=Payload(b"", self.payload.name))


def arrive(source: Input, profile: Profile) -> Arrival:
    # A binding takes the same road as a file, so that both get the same verdict and can be recorded.
    if is_document(source):
        data, problems = draft(source, profile.local_codes)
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
    return Arrival(payload, hashlib.sha256(payload.data).hexdigest(), header, document, tuple(problems))
