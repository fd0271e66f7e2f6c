"""Reads the schedule that a confirmation or an anomaly report is about."""

from esmp.errors import refusal
from esmp.formats.dialects.reading import to_model
from esmp.formats.loading import Input, read_schedule
from esmp.formats.xml.catalogue import is_document
from esmp.formats.xml.writer import encode_with_problems
from esmp.model.documents import Schedule
from esmp.model.periods import as_repeated_in_replies
from esmp.model.point_times import check_points
from esmp.model.profile import Profile
from esmp.model.series import Series


def schedule_in(source: Input, profile: Profile) -> Schedule:
    """Returns the model of any source that holds a schedule. A valid binding is taken as it is, and not parsed."""
    if is_document(source):
        _, problems = encode_with_problems(source, profile.local_codes)
        document = None if problems else to_model(source, profile.time_zone, is_from_caller=True)
        if isinstance(document, Schedule):
            return document
    return read_schedule(source, profile)


def series_by_id(schedule: Schedule) -> dict[str, list[Series]]:
    """Groups a schedule's series by their identification, in the schedule's order. A sound one has one in each."""
    groups: dict[str, list[Series]] = {}
    for series in schedule.series:
        groups.setdefault(series.id, []).append(series)
    return groups


def as_sent(same_id: list[Series]) -> Series:
    """Returns the only series with some identification, without its sender's reasons.

    Raises a DocumentError if there are several, or if a step has no clear quantity. No reply could repeat that.
    """
    series, *others = same_id
    if others:
        raise refusal("several series have this identification: refuse them with A20", element=f"series {series.id}")
    check_points(series)
    return as_repeated_in_replies(series)
