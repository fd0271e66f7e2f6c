"""`esmp.confirm`."""

from collections.abc import Iterable
from datetime import date

from esmp.core.matching.policies import Policy
from esmp.core.rules.book import Check
from esmp.formats.loading import Input
from esmp.operator.ledger import LedgerSource
from esmp.operator.operator import Operator
from esmp.operator.receiving.acknowledger import NewId
from esmp.operator.receiving.incoming import ReceivedAt
from esmp.operator.results import Outcome
from esmp.operator.running.stage import StageName
from esmp.profiles import ProfileSource
from esmp.support.clock import Clock


def confirm(
    sources: Input | Iterable[Input] = (),
    *,
    profile: ProfileSource = None,
    final: bool = False,
    impose: Input | None = None,
    request: Input | None = None,
    ledger: LedgerSource = None,
    day: date | None = None,
    received_at: ReceivedAt = None,
    rules: Iterable[Check] = (),
    policy: Policy | None = None,
    clock: Clock = None,
    new_id: NewId = None,
    rights: Input | Iterable[Input] = (),
) -> Outcome:
    """Acknowledges each document, matches counterparts, and builds anomaly reports and confirmations.

    It is one run of an `Operator`. `sources` are documents or folders, in any dialects and any order.
    `impose` is a schedule of series that the operator sets, and `rights` are capacity rights.
    """
    operator = Operator(profile, ledger, rules=rules, policy=policy, clock=clock, new_id=new_id)
    operator.grant(rights)
    if impose is not None:
        operator.impose(impose)
    given = None if isinstance(sources, list | tuple) and not sources else sources
    stage: StageName = "final" if final else "intermediate"
    return operator.confirm(day, stage=stage, sources=given, request=request, received_at=received_at)
