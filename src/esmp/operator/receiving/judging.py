"""Chooses the rules for an incoming document, and runs them."""

from datetime import datetime

from esmp.core.rules.verdict import Verdict, judge, judge_other
from esmp.model.reason_codes import FULLY_REFUSED
from esmp.operator.ledger.transaction import Transaction
from esmp.operator.receiving.context import submission_of
from esmp.operator.receiving.incoming import IncomingDocument


def judge_incoming(transaction: Transaction, incoming: IncomingDocument, received_at: datetime) -> Verdict:
    """Runs the rules for a schedule, or those for any other document. A file that breaks its schema is refused."""
    if incoming.schedule:
        return judge(submission_of(transaction, incoming.schedule, received_at, incoming.profile), incoming.binding)
    if incoming.other:
        return judge_other(incoming.other, incoming.binding, incoming.profile, received_at)
    return Verdict(FULLY_REFUSED, incoming.schema_findings)
