"""Takes in the directives: the operator's own imposed series, and capacity rights. A fault in either stops the run."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import tzinfo

from esmp.answering.rights import read_all_rights
from esmp.core.document_versions import is_version_of, replaces
from esmp.core.rules.book import Submission
from esmp.core.rules.verdict import judge
from esmp.errors import DocumentError, Problem
from esmp.formats.loading import Input
from esmp.formats.sources import Payload
from esmp.model.documents import Schedule
from esmp.model.periods import as_repeated_in_replies
from esmp.model.profile import Profile
from esmp.operator.environment import Environment
from esmp.operator.ledger.stored_types import Directive
from esmp.operator.receiving.incoming import read_incoming


def impose(environment: Environment, source: Input) -> tuple[Schedule, bool]:
    """Checks and stores a schedule of the operator's own. Returns it, and whether it is a new version."""
    incoming = read_incoming(environment, source, received_at=None)
    schedule = incoming.schedule
    if schedule is None:
        raise DocumentError(list(incoming.problems) or [Problem("a schedule is needed here")], incoming.payload.name)
    if faults := _faults_in_imposed(schedule, incoming.profile.time_zone):
        raise DocumentError(faults, incoming.payload.name)
    schedule = replace(schedule, series=tuple(map(as_repeated_in_replies, schedule.series)))
    return schedule, _store_if_new(environment, schedule, incoming.payload)


def _faults_in_imposed(schedule: Schedule, zone: tzinfo) -> list[Problem]:
    """Returns what the default rules refuse in the operator's own schedule. The market's profile does not apply."""
    plain_profile = Profile(time_zone=zone, document_types=(schedule.type,))
    verdict = judge(Submission(schedule=schedule, profile=plain_profile, received_at=schedule.created))
    return [Problem(str(finding)) for finding in verdict.findings if finding.severity == "reject"]


def grant(environment: Environment, sources: Input | Iterable[Input]) -> int:
    """Stores the rights documents in the sources, the lowest versions first, and returns how many there were.

    All are read and checked before the first is stored.
    """
    documents = read_all_rights(sources, environment.profile)
    for rights, payload in documents:
        _store_if_new(environment, rights, payload)
    return len(documents)


def _store_if_new(environment: Environment, directive: Directive, payload: Payload) -> bool:
    """Stores a directive in place of its earlier versions, if its version is the highest. Returns whether it did."""
    zone = environment.profile.time_zone
    with environment.store.writing() as transaction:
        same_id = transaction.versions_of(directive)
        earlier = {row_id: stored for row_id, stored in same_id.items() if is_version_of(directive, stored, zone)}
        is_new = replaces(directive, earlier.values(), payload.name)
        if is_new:
            transaction.add_directive(directive, payload, environment.new_stamp().now, earlier.keys())
    return is_new
