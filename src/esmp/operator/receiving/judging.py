"""Chooses the rules for an incoming document, and runs them."""

from datetime import datetime

from esmp.core.rules.verdict import Verdict, judge
from esmp.model.reason_codes import FULLY_ACCEPTED, FULLY_REFUSED
from esmp.operator.ledger.transaction import Transaction
from esmp.operator.receiving.context import submission_of
from esmp.operator.receiving.incoming import IncomingDocument


def judge_incoming(transaction: Transaction, incoming: IncomingDocument, received_at: datetime) -> Verdict:
    """Runs the rules on a schedule. Any other document is refused if it breaks its schema, and accepted if not."""
    if incoming.schedule:
        return judge(submission_of(transaction, incoming.schedule, received_at, incoming.profile))
    code = FULLY_REFUSED if incoming.problems else FULLY_ACCEPTED
    return Verdict(code, incoming.schema_findings)
