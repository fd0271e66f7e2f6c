"""Judges one incoming document, records the verdict, and builds the acknowledgement."""

import logging
from collections.abc import Iterable
from dataclasses import replace
from datetime import datetime

from esmp.answering.acknowledging import Receipt, receipt_for
from esmp.answering.incoming import IncomingDocument, ReceivedAt
from esmp.answering.judging import judge_incoming
from esmp.answering.rights import unchecked_borders
from esmp.core.matching.policies import Policy
from esmp.core.replies.stamp import Stamp
from esmp.core.rules.verdict import Verdict, refusals
from esmp.errors import Problem, warn
from esmp.formats.loading import Input
from esmp.model.documents import InForce, Market, Submitter
from esmp.model.reason_codes import FULLY_REFUSED
from esmp.operator.environment import Environment
from esmp.operator.ledger.stored_types import ReceiptKey, ReceiptRecord, ReceivedConfirmation, StoredVerdict
from esmp.operator.ledger.transaction import Transaction
from esmp.operator.receiving import directives
from esmp.operator.receiving.context import capacity_in, market_for, remembered_submission
from esmp.operator.receiving.incoming import read_incoming, time_of_receipt
from esmp.operator.receiving.neighbours import border_trades_in, time_confirmed_by_neighbour
from esmp.operator.receiving.replacements import record_replacements

_log = logging.getLogger("esmp")

_REOPENED = "reopened"
_TOO_EARLY = "Send it again then."
"""How the rule `gate` ends a finding on a gate that has not opened."""


def acknowledge_on_ledger(
    environment: Environment, source: Input, received_at: ReceivedAt, rights: Input | Iterable[Input]
) -> Receipt:
    """Stores any capacity rights and answers one source, for `esmp.acknowledge` with a ledger."""
    stamp = environment.new_stamp()
    incoming = read_incoming(environment, source, received_at)
    rights_count = directives.grant(environment, rights)
    if rights_count and incoming.schedule:
        with environment.store.reading() as transaction:
            capacity = capacity_in(transaction, incoming.schedule.interval, incoming.profile)
        for warning in unchecked_borders([incoming.schedule], capacity):
            warn(warning)
    return acknowledge_incoming(environment, incoming, stamp)


def acknowledge_incoming(
    environment: Environment, incoming: IncomingDocument, stamp: Stamp, policy: Policy | None = None
) -> Receipt:
    """Answers a single document, and records the acknowledgement as delivered, because the caller gets it at once.

    A neighbour's confirmation is also compared with our quantities, as the `policy` settles them. A document that
    cannot be answered is archived all the same, and then raises `NoReplyError`.
    """
    with environment.store.writing() as transaction:
        receipt = record_receipt(environment, transaction, incoming, stamp)
        if receipt:
            transaction.replies.mark_delivered(receipt.reply)
    if receipt is None:
        raise incoming.no_reply_error()
    if interval := time_confirmed_by_neighbour(incoming):
        from esmp.operator.running.run import Run  # Imported here, because no other document needs a market settled.

        for warning in Run(environment, policy).compare_with_neighbours([interval]):
            warn(warning)
    return receipt


def record_receipt(
    environment: Environment, transaction: Transaction, incoming: IncomingDocument, stamp: Stamp
) -> Receipt | None:
    """Judges a document and records all that follows from it. Returns None if it cannot be answered.

    An acknowledgement is due once for each content and time of receipt. So if the same bytes arrive at a new time,
    they are answered again, even if the answer is the earlier one.
    """
    name = incoming.payload.name or "a document"
    earlier = transaction.verdict_on(incoming.sha256, incoming.payload.name)
    if earlier and not incoming.received_at and not _came_too_early(earlier, incoming):
        received_at = earlier.received_at  # Judging a document again must not make it late.
    else:
        received_at = time_of_receipt(environment, incoming, stamp)
    if isinstance(incoming.header, Problem):
        transaction.archive_unanswered(incoming.payload, received_at, incoming.sha256)
        transaction.put_receipt_record(incoming.sha256, received_at, ReceiptRecord())
        _log.info("received %s at %s: it gets no reply", name, received_at)
        return None

    market = None
    if schedule := incoming.schedule:
        market = market_for(schedule, incoming.profile, transaction.market_states(schedule.interval))
    receipt = _answer(environment, transaction, incoming, stamp, earlier, received_at, market)
    if transaction.receipt_record(key_of(incoming)) is None:
        transaction.replies.mark_undelivered(receipt.reply)
    record = ReceiptRecord(market, is_accepted=market is not None and receipt.code != FULLY_REFUSED)
    transaction.put_receipt_record(incoming.sha256, received_at, record)
    _log.info("received %s from %s at %s: %s", name, receipt.reply.recipient, received_at, receipt.reply.summary)
    return receipt


def key_of(incoming: IncomingDocument) -> ReceiptKey:
    """Returns a file's checksum and given time of receipt, which tell a new file from one that a poll has seen."""
    return ReceiptKey(incoming.sha256, incoming.received_at)


def _answer(
    environment: Environment,
    transaction: Transaction,
    incoming: IncomingDocument,
    stamp: Stamp,
    earlier: StoredVerdict | None,
    received_at: datetime,
    market: Market | None,
) -> Receipt:
    """Returns the earlier receipt for the same bytes, if it still holds. Otherwise judges and records the document."""
    checksum = environment.checksum_of(incoming.profile)
    if market and (reopenings := transaction.reopening_count(market)):
        checksum += f" {_REOPENED} {reopenings}"
    if earlier and not _deserves_another_look(environment, earlier, incoming, checksum):
        return earlier.receipt
    submission = None
    if incoming.schedule:
        submission = remembered_submission(transaction, incoming.schedule, received_at, incoming.profile)
    verdict = judge_incoming(incoming, submission, received_at)
    if earlier and _upholds_refusal(earlier, incoming, verdict, received_at):
        return earlier.receipt

    receipt = build_receipt(transaction, incoming, verdict, stamp, received_at)
    document_id = transaction.add_verdict(
        incoming.payload, incoming.sha256, StoredVerdict(receipt, received_at, checksum)
    )
    if incoming.schedule and verdict.in_force and market:
        submitter = Submitter(market, incoming.schedule.sender, incoming.schedule.party)
        by_clock = environment.has_ledger and not incoming.received_at
        record_replacements(
            transaction, submitter, verdict.in_force, received_at, incoming.profile, is_timed_by_clock=by_clock
        )
        refused = refusals(incoming.schedule, verdict.findings, verdict.refused) if verdict.refused else ()
        accepted = InForce(verdict.in_force, refused).after(transaction.in_force(submitter))
        transaction.put_in_force(submitter, accepted, document_id)
        transaction.claim_far_sides(accepted.schedule)
    if verdict.code != FULLY_REFUSED and time_confirmed_by_neighbour(incoming):
        transaction.add_directive(border_trades_in(incoming, ReceivedConfirmation), incoming.payload, received_at, ())
    return receipt


def _deserves_another_look(
    environment: Environment, earlier: StoredVerdict, incoming: IncomingDocument, profile_checksum: str
) -> bool:
    """Whether a document that has had a verdict is judged again.

    Only a refused one is, and only if a cause of the refusal may be gone: the profile or the given time of receipt
    has changed, its market was reopened, or its gate may have opened.
    """
    if earlier.receipt.code != FULLY_REFUSED:
        return False
    if incoming.received_at not in (None, earlier.received_at) or _came_too_early(earlier, incoming):
        return True
    if earlier.profile_checksum is None:
        # Format 1 kept no checksum, so the only sign of another profile is that the caller names one.
        return environment.is_profile_named or _REOPENED in profile_checksum
    return earlier.profile_checksum != profile_checksum


def _came_too_early(earlier: StoredVerdict, incoming: IncomingDocument) -> bool:
    """Whether a document was refused before its gate opened, and has come again without a given time of receipt."""
    if incoming.received_at or earlier.receipt.code != FULLY_REFUSED:
        return False
    return any(finding.text.endswith(_TOO_EARLY) for finding in earlier.receipt.findings)


def _upholds_refusal(
    earlier: StoredVerdict, incoming: IncomingDocument, verdict: Verdict, received_at: datetime
) -> bool:
    """Whether a document that was judged again keeps its earlier reply, because nothing is known to have changed.

    That is so if its gate is still not open. It also is if a ledger of format 1, which kept no checksum of the profile,
    had refused it for the same time of receipt, and it is refused again.
    """
    if _came_too_early(earlier, incoming):
        return verdict.findings == earlier.receipt.findings
    is_from_format_1 = earlier.profile_checksum is None
    is_refused_again = verdict.code == FULLY_REFUSED and received_at == earlier.received_at
    return is_from_format_1 and is_refused_again


def build_receipt(
    transaction: Transaction, incoming: IncomingDocument, verdict: Verdict, stamp: Stamp, received_at: datetime
) -> Receipt:
    """Writes the acknowledgement that gives a verdict, and returns it as a receipt. It records nothing.

    It is never dated before the party's last report, whose time may be ahead of the clock. Otherwise a refusal that
    follows a final confirmation would seem to precede it.
    """
    if last_report_time := transaction.replies.last_report_time(incoming.party):
        stamp = replace(stamp, moment=max(stamp.moment, last_report_time))
    return receipt_for(incoming, verdict, stamp, received_at)
