"""Decides which version holds, of a document of capacity rights or of a schedule of the operator's own series."""

from collections.abc import Collection
from datetime import date, timedelta, tzinfo

from esmp.errors import DocumentError, Problem, warn
from esmp.model.documents import Rights, Schedule
from esmp.model.time import Interval, day_of, local, overlap

_SHORTEST_DAY = timedelta(hours=23)


def is_version_of(document: Schedule | Rights, other: Schedule | Rights, zone: tzinfo) -> bool:
    """Whether two documents are versions of each other. An identification may be used again for another day."""
    if (document.sender, document.id) != (other.sender, other.id):
        return False
    share_a_day = _delivery_days(document.interval, zone) & _delivery_days(other.interval, zone)
    return overlap(document.interval, other.interval) or bool(share_a_day)


def replaces(document: Schedule | Rights, earlier_versions: Collection[Schedule | Rights], name: str | None) -> bool:
    """Whether a document takes the place of its earlier versions, because its version is the highest.

    New content under the version that is in force raises, and under a lower version it warns. `name` is the file's.
    """
    latest_version = max((earlier.version for earlier in earlier_versions), default=0)
    if document.version > latest_version:
        return True
    same_version = [earlier for earlier in earlier_versions if earlier.version == document.version]
    if _comparable_content(document) in map(_comparable_content, same_version):
        return False
    version = f"version {document.version} of {document.id}"
    if document.version == latest_version:
        message = f"{version} was given before, with other content: give this a higher version"
        raise DocumentError([Problem(message)], name)
    warn(f"{version} is passed over, because version {latest_version} is in force")
    return False


def _delivery_days(interval: Interval, zone: tzinfo) -> set[date]:
    """Returns the local days that an interval belongs to.

    A few hours across midnight belong to both days. A whole day or more belongs only to its delivery day, because
    it may be one day of another time zone.
    """
    if interval.end - interval.start >= _SHORTEST_DAY:
        return {day_of(interval, zone)}
    return {local(moment, zone).date() for moment in (interval.start, interval.end - timedelta.resolution)}


def _comparable_content(document: Schedule | Rights) -> object:
    """Returns a value that is equal for two documents if they have the same effect, however they are written."""
    status_or_process = document.status if isinstance(document, Rights) else document.process_type
    all_series = []
    for series in document.series:
        steps = [(period.interval, period.resolution) for period in series.periods]
        all_series.append((series.key, series.unit, steps, series.curve))
    return document.interval, status_or_process, all_series
