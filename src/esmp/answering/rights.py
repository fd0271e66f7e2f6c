"""Reads documents of capacity rights, and says which of them count for a schedule."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from datetime import tzinfo

from esmp.core.capacity import Capacity
from esmp.core.document_versions import is_version_of, replaces
from esmp.errors import refusal
from esmp.formats.dialects.reading import rights_of
from esmp.formats.loading import Input, binding_of, documents_in, each_source, payload_of
from esmp.formats.sources import Payload, named
from esmp.model.documents import Rights, Schedule
from esmp.model.periods import as_repeated_in_replies
from esmp.model.point_times import check_points
from esmp.model.profile import Profile
from esmp.model.series import EXPLICIT_CAPACITY, Series, border_of
from esmp.model.step_limits import fits_a_reply
from esmp.model.time import Interval, day_of, local_day
from esmp.support.digits import has_too_many_digits
from esmp.support.limits import MAX_DIGITS


def read_all_rights(sources: Input | Iterable[Input], profile: Profile) -> list[tuple[Rights, Payload]]:
    """Reads and checks the rights documents in the sources. Returns each with its bytes, the lowest versions first."""
    documents = []
    for source in each_source(sources):
        for document in documents_in(source):
            documents.append((_read_rights(document, profile), payload_of(document)))
    return sorted(documents, key=lambda rights_and_payload: rights_and_payload[0].version)


def capacity_from(documents: Iterable[tuple[Rights, Payload]], interval: Interval, zone: tzinfo) -> Capacity:
    """Returns the capacity that the latest versions of some documents grant for a market's interval."""
    current: list[Rights] = []
    replaced: list[Rights] = []
    for rights, payload in documents:
        earlier = [other for other in (*current, *replaced) if is_version_of(rights, other, zone)]
        if replaces(rights, earlier, payload.name):
            replaced += [other for other in current if other in earlier]
            current = [*(other for other in current if other not in earlier), rights]
    return Capacity.of(current, replaced, span_of_rights(interval, zone))


def span_of_rights(interval: Interval, zone: tzinfo) -> Interval:
    """Widens a market's interval to its whole delivery day.

    So a market of a few hours is checked on each border that has rights at any time of its day.
    """
    ends = (*interval, *local_day(day_of(interval, zone), zone))
    return Interval(min(ends), max(ends))


def unchecked_borders(schedules: Sequence[Schedule], capacity: Capacity) -> Iterator[str]:
    """Yields a warning for each border on which the schedules use capacity, although no rights are given for it."""
    used_borders = set()
    for schedule in schedules:
        for series in schedule.series:
            if series.key.business_type == EXPLICIT_CAPACITY and not series.curve.is_zero:
                used_borders.add(border_of(series.key))
    for areas in sorted(sorted(border) for border in used_borders - capacity.borders):
        yield f"no capacity rights are given between {' and '.join(areas)} for that day, so none are checked there"


def _read_rights(source: Input, profile: Profile) -> Rights:
    """Reads a rights document, and raises if one of its rights cannot be used."""
    binding, name = binding_of(source, profile, as_columns=True)
    with named(name):
        rights = rights_of(binding, profile.time_zone)
        for right in rights.series:
            _check_right(right)
    return replace(rights, series=tuple(map(as_repeated_in_replies, rights.series)))


def _check_right(right: Series) -> None:
    """Raises if a right has misplaced points, has quantities that no reply could hold, or is negative."""
    check_points(right)
    if not fits_a_reply(right) or has_too_many_digits(right.curve.values):
        advice = f"use a coarser resolution, and {MAX_DIGITS} digits at most"
        raise refusal(f"no reply could hold its quantities: {advice}", element=f"series {right.id}")
    if negative := right.curve.where(lambda quantity: quantity < 0):
        raise refusal(f"a right cannot be negative, as it is in {negative[0]}", element=f"series {right.id}")
