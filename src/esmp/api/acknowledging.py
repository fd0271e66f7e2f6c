"""`esmp.acknowledge`."""

from collections.abc import Iterable
from datetime import datetime

from esmp.api.arrival import arrive
from esmp.api.desk import Desk, LedgerSource, NewId
from esmp.api.results import Receipt
from esmp.clock import Clock
from esmp.documents import Input, accepted_part
from esmp.errors import EsmpError, warn
from esmp.profiles import ProfileSource, load_profile
from esmp.rules.book import Check


def acknowledge(
    source: Input,
    *,
    profile: ProfileSource = None,
    previous: Input | None = None,
    received_at: datetime | None = None,
    ledger: LedgerSource = None,
    rules: Iterable[Check] = (),
    clock: Clock = None,
    new_id: NewId = None,
) -> Receipt:
    """Checks one document as the operator would, and builds the acknowledgement.

    The last accepted version comes from `previous` or from a `ledger`, which also records the answer.
    A broken file is answered too; only one that names no sender raises, with `NoReplyError`.
    """
    if previous is not None and ledger is not None:
        raise EsmpError("give a previous version or a ledger, not both: the ledger knows the previous version")
    desk = Desk(load_profile(profile, rules=rules), ledger, received_at, clock, new_id)
    arrival = arrive(source, desk.profile)
    if previous is not None:
        earlier = accepted_part(previous, desk.profile)
        desk.in_force[earlier.submitter] = earlier
        if arrival.schedule and arrival.schedule.submitter != earlier.submitter:
            warn("the previous schedule has another sender, subject, receiver, day or process, so it is not used")
    return desk.receive(arrival)
