"""`esmp.acknowledge`."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import datetime

from esmp.api.arrival import arrive
from esmp.api.desk import Clock, Desk, LedgerSource, NewId
from esmp.api.documents import Input, binding_of, schedule_of
from esmp.api.results import Receipt
from esmp.codec.source import named
from esmp.errors import EsmpError, warn
from esmp.model.documents import Schedule
from esmp.model.profile import Profile
from esmp.profiles import ProfileSource, load_profile
from esmp.rules.book import Check, Submission
from esmp.rules.verdict import judge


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


def accepted_part(previous: Input, profile: Profile) -> Schedule:
    """The caller vouches that it was accepted, but not that every series in it was."""
    binding, name = binding_of(previous, profile)
    with named(name):
        schedule = schedule_of(binding, profile)
    # Without the version before it, nothing can be said of its gates.
    submission = Submission(schedule=schedule, profile=replace(profile, gates=()), received_at=schedule.created)
    return judge(submission).in_force or schedule
