"""`esmp.confirm`, which runs an operator once."""

from collections.abc import Iterable
from datetime import date

from esmp.answering.incoming import ReceivedAt
from esmp.answering.target import NewId
from esmp.core.matching.policies import Policy
from esmp.core.rules.book import Check
from esmp.formats.loading import Input
from esmp.operator.ledger import LedgerSource
from esmp.operator.operator import Operator
from esmp.operator.results import Outcome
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

    It is one run of an `Operator`.

    Args:
        sources: Documents or folders, in any dialects and any order.
        profile: A profile, as `load_profile` takes it. Without one, a market keeps the profile that it was last
            settled under, and a new market takes that of its operator's latest market.
        final: True gives final confirmations, and closes the markets. Otherwise they are intermediate.
        impose: A schedule of series that the operator sets, whatever the parties sent.
        request: A status request. Only its sender then gets reports.
        ledger: A `Ledger` or its path, which remembers the day between calls.
        day: The delivery day to settle. Without one, it is the markets of the sources, or else all markets.
        received_at: The time of receipt, or "file" for a file's modification time. Without one, it is now if there
            is a ledger, and otherwise the time at which the document was created.
        rules: Your own rules, which run beside the built-in ones.
        policy: Your own function that settles a mismatch, in place of the profile's `mismatch`.
        clock: A function that gives the current time as an aware datetime, in place of the system's clock.
        new_id: A function that gives the identification of each reply, in place of a random one.
        rights: Capacity rights, as documents or folders of them.

    Returns:
        An `Outcome`, with the receipts, all replies to send, and the errors that did not stop the run.
    """
    operator = Operator(profile, ledger, rules=rules, policy=policy, clock=clock, new_id=new_id)
    operator.grant(rights)
    if impose is not None:
        operator.impose(impose)
    # The default, an empty tuple, means that no sources are given. An empty folder is an inbox that holds nothing.
    has_no_sources = isinstance(sources, list | tuple) and not sources
    return operator.confirm(
        day,
        stage="final" if final else "intermediate",
        sources=None if has_no_sources else sources,
        request=request,
        received_at=received_at,
    )
