"""Makes the acknowledgement of any document, from a caller's findings or from a verdict of the rules."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import datetime
from functools import cached_property
from pathlib import PurePath
from typing import Any, TypeVar, cast, overload

from esmp.answering.incoming import IncomingDocument, ReceivedAt, read_document
from esmp.answering.target import NewId, Target, new_stamp
from esmp.core.replies import summary
from esmp.core.replies.acknowledgement import acknowledgement
from esmp.core.replies.stamp import Stamp, reply_dialect
from esmp.core.rules.book import Finding
from esmp.core.rules.verdict import Verdict, verdict_from
from esmp.errors import Problem
from esmp.formats.dialects.writing import to_xml
from esmp.formats.file_names import file_name
from esmp.formats.loading import Input
from esmp.formats.reply import Reply
from esmp.formats.xml.catalogue import is_unsupported
from esmp.model.documents import Acknowledgement, Dialect
from esmp.model.reason_codes import FULLY_ACCEPTED, FULLY_REFUSED
from esmp.model.time import Interval, day_of
from esmp.profiles import ProfileSource, load_profile
from esmp.support.clock import Clock
from esmp_bindings.registry import AnyAcknowledgement

_Class = TypeVar("_Class")


@dataclass(frozen=True)
class Receipt:
    """The answer to one received document."""

    code: str
    """A01: all accepted. A03: some series are refused or zeroed. A02: the document is refused."""
    findings: tuple[Finding, ...]
    reply: Reply
    source: str | None = None
    """The file's name, if it had one."""

    @property
    def accepted(self) -> bool:
        """Whether nothing at all was refused. Warnings do not count."""
        return self.code == FULLY_ACCEPTED

    @cached_property
    def document(self) -> AnyAcknowledgement:
        """The acknowledgement, as a binding. Editing it does not change `reply`, so pass it to `esmp.write`."""
        return cast("AnyAcknowledgement", self.reply.document)


@overload
def make_acknowledgement(
    document: Input,
    findings: Iterable[Finding] = (),
    *,
    to: type[_Class],
    profile: ProfileSource = None,
    received_at: ReceivedAt = None,
    clock: Clock = None,
    new_id: NewId = None,
) -> _Class: ...
@overload
def make_acknowledgement(
    document: Input,
    findings: Iterable[Finding] = (),
    *,
    to: None = None,
    profile: ProfileSource = None,
    received_at: ReceivedAt = None,
    clock: Clock = None,
    new_id: NewId = None,
) -> AnyAcknowledgement: ...
def make_acknowledgement(
    document: Input,
    findings: Iterable[Finding] = (),
    *,
    to: type | None = None,
    profile: ProfileSource = None,
    received_at: ReceivedAt = None,
    clock: Clock = None,
    new_id: NewId = None,
) -> Any:
    """Makes the acknowledgement of any document from your own findings. It runs no rule.

    A file that breaks its schema gets A02 and A94, whatever the findings. One that cannot be answered raises
    `NoReplyError`.

    Args:
        document: A document from `esmp_bindings` or your own package, a path, bytes or a binary file.
        findings: The faults. One on the document refuses it (A02). One on a series of a schedule refuses that series
            (A20), except that A21 with intervals keeps it. Warnings are left out.
        to: The class of the acknowledgement. Without one, it is the class that `acknowledge` would choose.
        profile: A profile, as `load_profile` takes it. It gives the local codes, the version to reply in, and whether
            a schedule can be accepted in part.
        received_at: The time of receipt, or "file" for a file's modification time. Without one, it is the time at
            which the document was created.
        clock: A function that gives the current time as an aware datetime, in place of the system's clock.
        new_id: A function that gives the identification of the reply, in place of a random one.

    Returns:
        The acknowledgement, as a valid instance of a generated class.
    """
    incoming = read_document(document, load_profile(profile), received_at)
    target = Target("acknowledgement", to, incoming.answerable_header.dialect, incoming.profile)
    stamp = new_stamp(clock, new_id)
    time_of_receipt = incoming.time_of_receipt(stamp.now)
    if judged := incoming.schedule or incoming.other:
        faults = target.faults_among(findings, judged.series, "findings")
        verdict = verdict_from(tuple(faults), judged, incoming.profile, time_of_receipt)
    else:
        verdict = Verdict(FULLY_REFUSED, incoming.schema_findings)
    return target.binding_of(_acknowledgement_of(incoming, verdict, target.dialect, stamp, time_of_receipt))


def receipt_for(incoming: IncomingDocument, verdict: Verdict, stamp: Stamp, received_at: datetime) -> Receipt:
    """Writes the acknowledgement that gives a verdict in the sender's dialect, and returns it as a receipt."""
    header, profile = incoming.answerable_header, incoming.profile
    dialect = reply_dialect(header.dialect, "acknowledgement", profile)
    document = _acknowledgement_of(incoming, verdict, dialect, stamp, received_at)
    day = day_of(header.interval or Interval(received_at, received_at), profile.time_zone)
    name = file_name(document, day, header.version)
    summary_line = summary.of_acknowledgement(document)
    content = to_xml(document, profile.local_codes)
    reply = Reply("acknowledgement", str(header.sender), str(incoming.party), name, summary_line, content)
    return Receipt(verdict.code, verdict.findings, reply, incoming.payload.name)


def _acknowledgement_of(
    incoming: IncomingDocument, verdict: Verdict, dialect: Dialect, stamp: Stamp, received_at: datetime
) -> Acknowledgement:
    """Builds the model of an acknowledgement. That of a broken file names the file, and says what its sender can do."""
    title = None
    if incoming.problems:
        for_sender = replace(incoming, problems=tuple(map(_worded_for_sender, incoming.problems)))
        verdict = Verdict(FULLY_REFUSED, for_sender.schema_findings)
        if path := incoming.payload.name:
            title = PurePath(path).name.encode(errors="replace").decode()  # A name may hold bytes that are not UTF-8.
    header = replace(incoming.answerable_header, dialect=dialect)
    judged = incoming.schedule or incoming.other
    return acknowledgement(
        header, verdict, incoming.profile, stamp, received_at=received_at, document=judged, title=title
    )


def _worded_for_sender(problem: Problem) -> Problem:
    """Returns a problem as the document's sender is told it. Only that of an unsupported document is reworded.

    Its advice to generate bindings is of no use to a sender, who is asked for another kind of document instead.
    """
    if not is_unsupported(problem):
        return problem
    cause, _, _ = problem.message.rpartition(": ")
    advice = "send a kind and version of document that the receiver takes, with no other element round it"
    return replace(problem, message=f"{cause}: {advice}")
