"""Judges one incoming document, records the verdict, and builds the acknowledgement."""

from dataclasses import replace
from datetime import datetime
from pathlib import PurePath

from esmp.core.replies import summary
from esmp.core.replies.acknowledgement import acknowledgement
from esmp.core.replies.stamp import Stamp
from esmp.core.rules.verdict import Verdict, refusals
from esmp.errors import Problem
from esmp.formats.dialects.writing import to_xml
from esmp.formats.file_names import file_name
from esmp.formats.reply import Reply
from esmp.model.documents import InForce, Submitter, borders_relayed_in
from esmp.model.reason_codes import FULLY_REFUSED
from esmp.model.time import day_of, local
from esmp.operator.environment import Environment
from esmp.operator.ledger.stored_types import StoredVerdict
from esmp.operator.ledger.transaction import Transaction
from esmp.operator.receiving.context import market_for
from esmp.operator.receiving.incoming import IncomingDocument, time_of_receipt
from esmp.operator.receiving.judging import judge_incoming
from esmp.operator.results import Receipt


def acknowledge_incoming(environment: Environment, incoming: IncomingDocument, stamp: Stamp) -> Receipt:
    """Judges a document and records the verdict, in one transaction, and returns the receipt.

    A document that cannot be answered is archived all the same, and then raises `NoReplyError`.
    """
    with environment.store.writing() as transaction:
        if not isinstance(incoming.header, Problem):
            return _answer(environment, transaction, incoming, stamp)
        received_at = time_of_receipt(environment, incoming, stamp)
        transaction.archive_unanswered(incoming.payload, received_at, incoming.sha256)
    raise incoming.no_reply_error()


def _answer(environment: Environment, transaction: Transaction, incoming: IncomingDocument, stamp: Stamp) -> Receipt:
    """Returns the earlier receipt for the same bytes, if it still holds. Otherwise judges and records the document."""
    checksum = environment.checksum_of(incoming.profile)
    earlier = transaction.verdict_on(incoming.sha256)
    if earlier and not _deserves_another_look(environment, earlier, incoming, checksum):
        return _repeat_receipt(earlier, incoming)

    if earlier and not incoming.received_at:
        received_at = earlier.received_at  # A second look must not make a document late.
    else:
        received_at = time_of_receipt(environment, incoming, stamp)
    verdict = judge_incoming(transaction, incoming, received_at)
    if earlier and _upholds_refusal_of_format_1(earlier, verdict, received_at):
        return _repeat_receipt(earlier, incoming)

    receipt = build_receipt(incoming, verdict, stamp, received_at)
    stored = StoredVerdict(incoming.sha256, receipt.code, receipt.findings, receipt.reply, received_at, checksum)
    document_id = transaction.add_verdict(incoming.payload, stored)
    _put_in_force(transaction, incoming, verdict, document_id)
    return receipt


def _deserves_another_look(
    environment: Environment, earlier: StoredVerdict, incoming: IncomingDocument, profile_checksum: str
) -> bool:
    """Whether a document that has had a verdict is judged again.

    Only a refused one is, and only if the profile or the given time of receipt has changed, because the refusal may
    have been due to either.
    """
    if earlier.code != FULLY_REFUSED:
        return False
    if incoming.received_at not in (None, earlier.received_at):
        return True
    if earlier.profile_checksum is None:
        # Format 1 kept no checksum, so the only sign of a change is that the caller names a profile.
        return environment.is_profile_named
    return earlier.profile_checksum != profile_checksum


def _upholds_refusal_of_format_1(earlier: StoredVerdict, verdict: Verdict, received_at: datetime) -> bool:
    """Whether a second look refuses what a ledger of format 1 had refused, for the same time of receipt.

    That format kept no checksum of the profile, so nothing is known to have changed, and the earlier reply stays.
    """
    is_from_format_1 = earlier.profile_checksum is None
    is_refused_again = verdict.code == FULLY_REFUSED and received_at == earlier.received_at
    return is_from_format_1 and is_refused_again


def _repeat_receipt(earlier: StoredVerdict, incoming: IncomingDocument) -> Receipt:
    """Returns a receipt with the stored verdict and reply, under the name that the file has this time."""
    return Receipt(earlier.code, earlier.findings, earlier.reply, incoming.payload.name)


def _put_in_force(transaction: Transaction, incoming: IncomingDocument, verdict: Verdict, document_id: int) -> None:
    """Stores what a verdict accepted of a schedule, if anything, and claims the far sides that it speaks for."""
    sent, accepted = incoming.schedule, verdict.in_force
    if sent is None or accepted is None:
        return
    refused = refusals(sent, verdict.findings, verdict.refused) if verdict.refused else ()
    market = market_for(accepted, incoming.profile, transaction.market_states(accepted.interval))
    submitter = Submitter(market, accepted.sender, accepted.party)
    transaction.put_in_force(submitter, InForce(accepted, refused), document_id)
    for border in borders_relayed_in(accepted):
        transaction.claim_far_side(accepted.receiver, border, accepted.sender)


def build_receipt(incoming: IncomingDocument, verdict: Verdict, stamp: Stamp, received_at: datetime) -> Receipt:
    """Writes the acknowledgement that gives a verdict, and returns it as a receipt. It records nothing."""
    header, schedule, profile = incoming.header, incoming.schedule, incoming.profile
    if isinstance(header, Problem):
        raise incoming.no_reply_error()
    title = _title_of_broken_file(incoming)
    told = replace(verdict, findings=incoming.schema_findings_for_sender) if incoming.problems else verdict
    judged = schedule or incoming.other
    document = acknowledgement(header, told, profile, stamp, received_at=received_at, document=judged, title=title)
    if header.interval:
        day = day_of(header.interval, profile.time_zone)
    else:
        day = local(received_at, profile.time_zone).date()
    party = schedule.party if schedule else header.sender
    name = file_name(document, day, header.version)
    summary_line = summary.of_acknowledgement(document)
    content = to_xml(document, profile.local_codes)
    reply = Reply("acknowledgement", str(header.sender), str(party), name, summary_line, content)
    return Receipt(verdict.code, verdict.findings, reply, incoming.payload.name)


def _title_of_broken_file(incoming: IncomingDocument) -> str | None:
    """Returns the file name by which an acknowledgement refers to a broken file. A valid file needs none."""
    if not incoming.problems or not incoming.payload.name:
        return None
    name = PurePath(incoming.payload.name).name
    return name.encode(errors="replace").decode()  # A file's name may hold bytes that are not UTF-8.
