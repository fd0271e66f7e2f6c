"""Reduces any document to the names of its series and the times of their points, for the rules on any document.

No other value of the outline is read, so thousands of bids, or of reasons, cost little.
"""

import re
from contextlib import suppress
from datetime import tzinfo

from esmp.errors import warn
from esmp.formats.any_document.flat import flatten
from esmp.formats.any_document.outline import AnySeries, Outline, PeriodTiming, timing_of
from esmp.formats.any_document.shapes import branches_of, period_holders, periods_in
from esmp.formats.xml.layout import layout_of
from esmp.formats.xml.simple_types.values import InvalidValueError
from esmp.model.any_document import AnyDocument, TimedSeries
from esmp.model.documents import Received
from esmp.model.point_times import PointTimes
from esmp.model.time import Interval

_TIME_FIELDS = re.compile("interval|period")
"""Matches the fields of a header that may hold a time interval."""
_VERSION = re.compile("[1-9][0-9]{0,2}")
"""Matches the versions that an acknowledgement can repeat."""


def any_document_of(document: object, header: Received, zone: tzinfo) -> AnyDocument:
    """Reduces any binding of a document to its intervals and series. Resolutions of days and months step in `zone`.

    A user's schema may allow a period that cannot be placed in time. Such a period is left out, with a warning.
    """
    # Series whose periods are alike share one list. Thousands of bids have only a few different periods.
    placed: dict[tuple[PeriodTiming, ...], list[PointTimes]] = {}
    groups: dict[AnySeries | None, list[TimedSeries]] = {}
    for series in Outline(document, zone).series_elements():
        curve_type = series.value("curve_type")
        periods_by_kind = []
        for holder in period_holders(series.layout):
            timings = tuple([timing_of(period, curve_type) for period in periods_in(series.binding, holder)])
            if timings not in placed:
                placed[timings] = _placed_in_time(timings, zone)
            periods_by_kind.append(placed[timings])
        groups.setdefault(series.parent, []).append(_timed_series(series, periods_by_kind))
    if any(len(periods) < len(timings) for timings, periods in placed.items()):
        warn("some periods lack an interval in UTC, a resolution or a position, so they are not checked")
    return AnyDocument(header, _intervals_in_header(document), list(groups.values()))


def _placed_in_time(timings: tuple[PeriodTiming, ...], zone: tzinfo) -> list[PointTimes]:
    """The times of each period's points. A period that cannot be placed in time is left out."""
    periods = []
    for timing in timings:
        with suppress(InvalidValueError):
            periods.append(timing.point_times(zone))
    return periods


def _timed_series(series: AnySeries, periods_by_kind: list[list[PointTimes]]) -> TimedSeries:
    """The series with these periods, under the identification and the version that a reply can repeat."""
    identification = series.value("id")
    version = str(series.value("version"))
    return TimedSeries(
        id=None if identification in (None, "") else str(identification),
        version=int(version) if _VERSION.fullmatch(version) else None,
        periods_by_kind=periods_by_kind,
    )


def _intervals_in_header(document: object) -> list[Interval]:
    """The time intervals that a document states outside its series."""
    root = layout_of(type(document))
    single_elements = [member for member in root.elements if not member.is_list and member not in branches_of(root)]
    time_elements = {member.field: member for member in single_elements if _TIME_FIELDS.search(member.field)}
    return [value for value in flatten(document, time_elements).values() if isinstance(value, Interval)]
