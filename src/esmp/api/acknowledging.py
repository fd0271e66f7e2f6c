"""`esmp.acknowledge`, which checks one document as the operator would."""

from collections.abc import Iterable

from esmp.core.rules.book import Check, context_of
from esmp.core.rules.verdict import accepted_part
from esmp.errors import EsmpError, warn
from esmp.formats.loading import Input, read_schedule
from esmp.model.documents import InForce, Schedule
from esmp.model.profile import Profile
from esmp.operator.environment import Environment, NewId
from esmp.operator.ledger import LedgerSource
from esmp.operator.receiving import directives
from esmp.operator.receiving.acknowledger import acknowledge_incoming
from esmp.operator.receiving.context import capacity_in, submission_of, unchecked_borders
from esmp.operator.receiving.incoming import ReceivedAt, read_incoming
from esmp.operator.results import Receipt
from esmp.profiles import ProfileSource
from esmp.support.clock import Clock

_NO_DOCUMENT = 0
"""Stands for the id of a received document, for a schedule that the store did not receive itself."""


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

    A schedule is checked by the rules for schedules. Any other document, such as a bid, gets the checks that hold for
    every kind, and is accepted wholly or not at all.

    A broken file is answered too. Only a file that cannot be answered, such as one that names no sender, raises
    `NoReplyError`.

    Args:
        source: A path, bytes, a binary file, a draft, or a document from `esmp_bindings`.
        profile: A profile, as `load_profile` takes it. Without one, a market keeps the profile that it was last
            settled under.
        previous: The last accepted version of the schedule. It cannot be given together with a ledger.
        received_at: The time of receipt, or "file" for a file's modification time. Without one, it is now if there
            is a ledger, and otherwise the time at which the document was created.
        ledger: A `Ledger` or its path. It knows the last accepted version, and records the answer.
        rules: Your own rules, which run beside the built-in ones. One without `applies_to` is for schedules.
        clock: A function that gives the current time as an aware datetime, in place of the system's clock.
        new_id: A function that gives the identification of each reply, in place of a random one.
        rights: Capacity rights, as documents or folders of them. A finding warns of each trade that exceeds them.

    Returns:
        A `Receipt`, with the verdict, the findings and the reply to send.
    """
    if previous is not None and ledger is not None:
        raise EsmpError("give a previous version or a ledger, not both: the ledger knows the previous version")
    environment = Environment(profile, ledger, rules, clock, new_id)
    stamp = environment.new_stamp()
    incoming = read_incoming(environment, source, received_at)
    if previous is not None:
        _put_previous_in_force(environment, previous)
        if incoming.schedule:
            _warn_if_previous_is_unrelated(environment, incoming.schedule)
    rights_count = directives.grant(environment, rights)
    if rights_count and incoming.schedule:
        _warn_of_unchecked_borders(environment, incoming.schedule, incoming.profile)
    return acknowledge_incoming(environment, incoming, stamp)


def _put_previous_in_force(environment: Environment, previous: Input) -> None:
    """Stores the series of the caller's previous version that pass the rules, as if they had been accepted before."""
    profile = environment.profile
    schedule = accepted_part(read_schedule(previous, profile), profile)
    with environment.store.writing() as transaction:
        transaction.put_in_force(profile.submitter_of(schedule), InForce(schedule), _NO_DOCUMENT)


def _warn_if_previous_is_unrelated(environment: Environment, schedule: Schedule) -> None:
    """Warns if no rule will compare the schedule with the caller's `previous`, the only schedule in the store."""
    with environment.store.reading() as transaction:
        submission = submission_of(transaction, schedule, schedule.created, environment.profile)
    context = context_of(submission)
    is_related = submission.previous or context.day_ahead or context.interval_with_same_id
    if not is_related:
        warn("the previous schedule has another sender, subject, receiver, day or process, so it is not used")


def _warn_of_unchecked_borders(environment: Environment, schedule: Schedule, profile: Profile) -> None:
    """Warns of each border on which a schedule uses capacity, although no rights are given for it."""
    with environment.store.reading() as transaction:
        capacity = capacity_in(transaction, schedule.interval, profile)
    for caution in unchecked_borders([schedule], capacity):
        warn(caution)
