"""What the operator itself brings in: its own series, and capacity rights. A fault in either stops the run."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import date, timedelta, tzinfo

from esmp.core.matching.sides import as_accepted
from esmp.core.rules.book import Submission
from esmp.core.rules.guards import fits_a_reply, has_long_number
from esmp.core.rules.verdict import judge
from esmp.errors import DocumentError, Problem, refusal, warn
from esmp.formats.dialects.reading import rights_of
from esmp.formats.loading import Input, binding_of, documents_in, each_source, payload_of
from esmp.formats.sources import Payload, named
from esmp.model.documents import Rights, Schedule
from esmp.model.periods import check_points
from esmp.model.profile import Profile
from esmp.model.series import Series
from esmp.model.time import Interval, day_of, local, overlap
from esmp.operator.ledger.store import Directive
from esmp.operator.receiving.acknowledger import Acknowledger
from esmp.support.limits import MAX_DIGITS

_SHORTEST_DAY = timedelta(hours=23)


def impose(desk: Acknowledger, source: Input) -> tuple[Schedule, bool]:
    """The operator's schedule, and whether it is news. It is bound by no market setting."""
    arrival = desk.open(source, None)
    problems = list(arrival.problems)
    if schedule := arrival.schedule:
        plain = Profile(time_zone=arrival.profile.time_zone, document_types=(schedule.type,))
        verdict = judge(Submission(schedule=schedule, profile=plain, received_at=schedule.created))
        problems = [Problem(str(finding)) for finding in verdict.findings if finding.severity == "reject"]
    if problems or not schedule:
        raise DocumentError(problems or [Problem("a schedule is needed here")], arrival.payload.name)
    return schedule, _enter(desk, schedule, arrival.payload)


def grant(desk: Acknowledger, sources: Input | Iterable[Input]) -> int:
    """How many documents there were. All are read before any counts."""
    documents = []
    for source in (one for given in each_source(sources) for one in documents_in(given)):
        binding, name = binding_of(source, desk.profile, as_columns=True)
        with named(name):
            rights = rights_of(binding, desk.profile.time_zone)
            for series in rights.series:
                _check_right(series)
        documents.append((rights, payload_of(source)))
    for rights, payload in sorted(documents, key=lambda document: document[0].version):
        _enter(desk, rights, payload)
    return len(documents)


def _check_right(series: Series) -> None:
    check_points(series)
    if not fits_a_reply(series) or has_long_number(series):
        advice = f"use a coarser resolution, and {MAX_DIGITS} digits at most"
        raise refusal(f"no reply could hold its quantities: {advice}", element=f"series {series.id}")
    if negative := series.curve.where(lambda quantity: quantity < 0):
        raise refusal(f"a right cannot be negative, as it is in {negative[0]}", element=f"series {series.id}")


def _enter(desk: Acknowledger, document: Directive, payload: Payload) -> bool:
    """A higher version takes the place of the lower ones. An identification may be used again for another day."""
    document = replace(document, series=tuple(map(as_accepted, document.series)))
    zone = desk.profile.time_zone
    with desk.store.writing() as records:
        earlier = {
            number: other
            for number, other in records.versions(document).items()
            if overlap(other.interval, document.interval)
            or _days_of(other.interval, zone) & _days_of(document.interval, zone)
        }
        latest = max((other.version for other in earlier.values()), default=0)
        if document.version > latest:
            records.add_directive(document, payload, desk.stamp().now, earlier)
            return True
    same = [other for other in earlier.values() if other.version == document.version]
    if any(_meaning(other) == _meaning(document) for other in same):
        return False
    if document.version == latest:
        message = f"version {latest} of {document.id} was given before, with other content: give this a higher version"
        raise DocumentError([Problem(message)], payload.name)
    warn(f"version {document.version} of {document.id} is passed over, because version {latest} is in force")
    return False


def _days_of(interval: Interval, zone: tzinfo) -> set[date]:
    """A few hours across midnight belong to both days. A whole day of another zone is still one day."""
    days = {day_of(interval, zone)}
    if interval.end - interval.start < _SHORTEST_DAY:
        days.add(local(interval.end - timedelta.resolution, zone).date())
    return days


def _meaning(document: Schedule | Rights) -> object:
    status = document.status if isinstance(document, Rights) else document.process_type
    frames = [[(p.interval, p.resolution) for p in one.periods] for one in document.series]
    return document.interval, status, frames, [(one.key, one.unit, one.curve) for one in document.series]
