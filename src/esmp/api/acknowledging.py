"""`esmp.acknowledge`, which checks one document as the operator would."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

from esmp.answering.acknowledging import Receipt, receipt_for
from esmp.answering.incoming import ReceivedAt, read_document
from esmp.answering.judging import judge_incoming, submission_after
from esmp.answering.rights import capacity_from, read_all_rights, unchecked_borders
from esmp.answering.target import NewId, new_stamp
from esmp.core.rules.book import Check
from esmp.core.rules.verdict import accepted_part
from esmp.errors import EsmpError, warn
from esmp.formats.loading import Input, read_schedule
from esmp.profiles import ProfileSource, load_profile
from esmp.support.clock import Clock

if TYPE_CHECKING:
    from esmp.operator.ledger import LedgerSource


def acknowledge(
    source: Input,
    *,
    profile: ProfileSource = None,
    previous: Input | None = None,
    received_at: ReceivedAt = None,
    ledger: "LedgerSource" = None,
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
    if ledger is not None:
        # Imported here, because nothing of the operator is needed without a ledger.
        from esmp.operator.environment import Environment
        from esmp.operator.receiving.acknowledger import acknowledge_on_ledger

        return acknowledge_on_ledger(Environment(profile, ledger, rules, clock, new_id), source, received_at, rights)

    profile = load_profile(profile, rules=rules)
    stamp = new_stamp(clock, new_id)
    incoming = read_document(source, profile, received_at)
    time_of_receipt = incoming.time_of_receipt(stamp.now)
    accepted = None if previous is None else accepted_part(read_schedule(previous, profile), profile)
    all_rights = read_all_rights(rights, profile)
    submission = None
    if schedule := incoming.schedule:
        capacity = capacity_from(all_rights, schedule.interval, profile.time_zone)
        submission = submission_after(accepted, schedule, capacity, profile, time_of_receipt)
        if all_rights:
            for warning in unchecked_borders([schedule], capacity):
                warn(warning)
    verdict = judge_incoming(incoming, submission, time_of_receipt)
    return receipt_for(incoming, verdict, stamp, time_of_receipt)
