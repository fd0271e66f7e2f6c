"""`esmp.acknowledge`."""

from collections.abc import Iterable

from esmp.core.rules.book import Check, context_of
from esmp.core.rules.verdict import accepted_part
from esmp.errors import EsmpError, warn
from esmp.formats.loading import Input, read_schedule
from esmp.model.documents import InForce, Schedule
from esmp.operator.ledger import LedgerSource
from esmp.operator.receiving import directives
from esmp.operator.receiving.acknowledger import Acknowledger, NewId
from esmp.operator.receiving.context import capacity_in, submission_of, unchecked_borders
from esmp.operator.receiving.incoming import ReceivedAt
from esmp.operator.results import Receipt
from esmp.profiles import ProfileSource
from esmp.support.clock import Clock


def acknowledge(
    source: Input,
    *,
    profile: ProfileSource = None,
    previous: Input | None = None,
    received_at: ReceivedAt = None,
    ledger: LedgerSource = None,
    rules: Iterable[Check] = (),
    clock: Clock = None,
    new_id: NewId = None,
    rights: Input | Iterable[Input] = (),
) -> Receipt:
    """Checks one document as the operator would, and builds the acknowledgement.

    The last accepted version comes from `previous` or from a `ledger`, which also records the answer.
    With capacity `rights`, it warns of what exceeds them. A broken file is answered too; only one that
    names no sender raises, with `NoReplyError`.
    """
    if previous is not None and ledger is not None:
        raise EsmpError("give a previous version or a ledger, not both: the ledger knows the previous version")
    desk = Acknowledger(profile, ledger, rules, clock, new_id)
    stamp, arrival = desk.stamp(), desk.open(source, received_at)
    if previous is not None:
        _start_from(accepted_part(read_schedule(previous, desk.profile), desk.profile), arrival.schedule, desk)
    if directives.grant(desk, rights) and arrival.schedule:
        with desk.store.reading() as records:
            capacity = capacity_in(records, arrival.schedule.interval, arrival.profile)
        for caution in unchecked_borders([arrival.schedule], capacity):
            warn(caution)
    return desk.acknowledge(arrival, stamp)


def _start_from(earlier: Schedule, schedule: Schedule | None, desk: Acknowledger) -> None:
    with desk.store.writing() as records:
        records.put_in_force(desk.profile.submitter_of(earlier), InForce(earlier), 0)
        seen = schedule and submission_of(schedule, schedule.created, desk.profile, records, records.markets(None))
    if seen and not (seen.previous or context_of(seen).day_ahead or context_of(seen).interval_with_same_id):
        warn("the previous schedule has another sender, subject, receiver, day or process, so it is not used")
