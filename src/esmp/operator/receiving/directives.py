"""Takes in the directives: the operator's own imposed series, and capacity rights. A fault in either stops the run."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from datetime import date, timedelta, tzinfo

from esmp.core.matching.sides import as_repeated_in_replies
from esmp.core.rules.book import Submission
from esmp.core.rules.verdict import judge
from esmp.errors import DocumentError, Problem, refusal, warn
from esmp.formats.dialects.reading import rights_of
from esmp.formats.loading import Input, binding_of, documents_in, each_source, payload_of
from esmp.formats.sources import Payload, named
from esmp.model.documents import Rights, Schedule
from esmp.model.point_times import check_points
from esmp.model.profile import Profile
from esmp.model.series import Series
from esmp.model.step_limits import fits_a_reply
from esmp.model.time import Interval, day_of, local, overlap
from esmp.operator.environment import Environment
from esmp.operator.ledger.stored_types import Directive
from esmp.operator.receiving.incoming import read_incoming
from esmp.support.digits import has_too_many_digits
from esmp.support.limits import MAX_DIGITS

_SHORTEST_DAY = timedelta(hours=23)


def impose(environment: Environment, source: Input) -> tuple[Schedule, bool]:
    """Checks and stores a schedule of the operator's own. Returns it, and whether it is a new version."""
    incoming = read_incoming(environment, source, received_at=None)
    schedule = incoming.schedule
    if schedule is None:
        raise DocumentError(list(incoming.problems) or [Problem("a schedule is needed here")], incoming.payload.name)
    if faults := _faults_in_imposed(schedule, incoming.profile.time_zone):
        raise DocumentError(faults, incoming.payload.name)
    is_new = _store_if_new(environment, schedule, incoming.payload)
    return schedule, is_new


def _faults_in_imposed(schedule: Schedule, zone: tzinfo) -> list[Problem]:
    """Returns what the default rules refuse in the operator's own schedule. The market's profile does not apply."""
    plain_profile = Profile(time_zone=zone, document_types=(schedule.type,))
    verdict = judge(Submission(schedule=schedule, profile=plain_profile, received_at=schedule.created))
    return [Problem(str(finding)) for finding in verdict.findings if finding.severity == "reject"]


def grant(environment: Environment, sources: Input | Iterable[Input]) -> int:
    """Stores the rights documents in the sources, the lowest versions first, and returns how many there were.

    All are read and checked before the first is stored.
    """
    documents: list[tuple[Rights, Payload]] = []
    for source in each_source(sources):
        for document in documents_in(source):
            documents.append((_read_rights(document, environment.profile), payload_of(document)))
    for rights, payload in sorted(documents, key=lambda rights_and_payload: rights_and_payload[0].version):
        _store_if_new(environment, rights, payload)
    return len(documents)


def _read_rights(source: Input, profile: Profile) -> Rights:
    """Reads a rights document, and raises if one of its rights cannot be used."""
    binding, name = binding_of(source, profile, as_columns=True)
    with named(name):
        rights = rights_of(binding, profile.time_zone)
        for right in rights.series:
            _check_right(right)
    return rights


def _check_right(right: Series) -> None:
    """Raises if a right has misplaced points, has quantities that no reply could hold, or is negative."""
    check_points(right)
    if not fits_a_reply(right) or has_too_many_digits(right.curve.values):
        advice = f"use a coarser resolution, and {MAX_DIGITS} digits at most"
        raise refusal(f"no reply could hold its quantities: {advice}", element=f"series {right.id}")
    if negative := right.curve.where(lambda quantity: quantity < 0):
        raise refusal(f"a right cannot be negative, as it is in {negative[0]}", element=f"series {right.id}")


def _store_if_new(environment: Environment, directive: Directive, payload: Payload) -> bool:
    """Stores a directive in place of its earlier versions, if its version is the highest. Returns whether it did.

    An identification may be used again for another day, so only directives for the same time count as versions. If the
    version is not the highest and the content is new, this raises or warns, as `_object_to_old_version` says.
    """
    directive = replace(directive, series=tuple(map(as_repeated_in_replies, directive.series)))
    zone = environment.profile.time_zone
    with environment.store.writing() as transaction:
        earlier_versions = {
            row_id: stored
            for row_id, stored in transaction.versions_of(directive).items()
            if _share_time_or_day(stored.interval, directive.interval, zone)
        }
        latest_version = max((stored.version for stored in earlier_versions.values()), default=0)
        if directive.version > latest_version:
            transaction.add_directive(directive, payload, environment.new_stamp().now, earlier_versions.keys())
            return True
    if not _repeats_a_version(directive, earlier_versions):
        _object_to_old_version(directive, latest_version, payload.name)
    return False


def _repeats_a_version(directive: Directive, earlier_versions: Mapping[int, Directive]) -> bool:
    """Whether a stored directive has the same version number and the same content as this one."""
    same_version = (stored for stored in earlier_versions.values() if stored.version == directive.version)
    return any(_comparable_content(stored) == _comparable_content(directive) for stored in same_version)


def _object_to_old_version(directive: Schedule | Rights, latest_version: int, source_name: str | None) -> None:
    """Objects to new content under an old version number: raises for the version in force, and warns for a lower."""
    version = f"version {directive.version} of {directive.id}"
    if directive.version == latest_version:
        message = f"{version} was given before, with other content: give this a higher version"
        raise DocumentError([Problem(message)], source_name)
    warn(f"{version} is passed over, because version {latest_version} is in force")


def _share_time_or_day(first: Interval, second: Interval, zone: tzinfo) -> bool:
    """Whether two intervals overlap, or belong to the same delivery day."""
    return overlap(first, second) or not _delivery_days(first, zone).isdisjoint(_delivery_days(second, zone))


def _delivery_days(interval: Interval, zone: tzinfo) -> set[date]:
    """Returns the local days that an interval belongs to.

    A few hours across midnight belong to both days. A whole day or more belongs only to the day on which it starts,
    because it may be one day of another time zone.
    """
    days = {day_of(interval, zone)}
    if interval.end - interval.start < _SHORTEST_DAY:
        last_moment = interval.end - timedelta.resolution
        days.add(local(last_moment, zone).date())
    return days


def _comparable_content(directive: Schedule | Rights) -> object:
    """Returns a value that is equal for two directives if they have the same effect, however they are written."""
    status_or_process = directive.status if isinstance(directive, Rights) else directive.process_type
    all_series = []
    for series in directive.series:
        steps = [(period.interval, period.resolution) for period in series.periods]
        all_series.append((series.key, series.unit, steps, series.curve))
    return directive.interval, status_or_process, all_series
