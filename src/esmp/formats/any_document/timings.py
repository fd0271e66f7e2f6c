"""Reads the names of any document's series and the times of their points, for the rules on any document.

It finds series and periods by the same shapes as `outline.py`. It skips all other values, so that thousands of bids,
or of reasons, cost little.
"""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from datetime import tzinfo
from functools import cache
from typing import Any, NamedTuple

from esmp.errors import warn
from esmp.formats.any_document.flat import flatten
from esmp.formats.any_document.outline import holds_series
from esmp.formats.any_document.shapes import (
    PeriodShape,
    branches_of,
    period_elements,
    period_holders,
    period_shape,
    periods_in,
    point_holders,
)
from esmp.formats.dialects.names import elements_by_model_name
from esmp.formats.dialects.reading import compact_positions
from esmp.formats.xml.fast_path.columns import column_of
from esmp.formats.xml.layout import Layout, Member, children_of, layout_of, single_value
from esmp.model.any_document import AnyDocument, TimedSeries
from esmp.model.calendar import resolution_of
from esmp.model.documents import Received
from esmp.model.point_times import PointTimes
from esmp.model.series import Period
from esmp.model.time import Interval

_TIME_FIELDS = re.compile("interval|period")
"""Matches the fields of a header that may hold a time interval."""
_VERSION = re.compile("[1-9][0-9]{0,2}")
"""Matches the versions that an acknowledgement can repeat."""


def any_document_of(document: object, header: Received, zone: tzinfo) -> AnyDocument:
    """Reduces any binding of a document to its intervals and series. Resolutions of days and months step in `zone`.

    A user's schema may allow a period that cannot be placed in time. Such a period is left out, with a warning.
    """
    layout = layout_of(type(document))
    reader = _SeriesReader(zone)
    if period_elements(layout):
        # The root holds periods directly, so it is itself the series.
        groups = [[reader.read_series(document, _plan_of(layout))]]
    else:
        branches = [member for member in layout.elements if holds_series(member, layout)]
        groups = list(reader.groups_in(document, branches))
    if reader.has_skipped_periods:
        warn("some periods lack an interval in UTC, a resolution or a position, so they are not checked")
    return AnyDocument(header, _intervals_in_header(document, layout), groups)


def _intervals_in_header(document: object, root: Layout) -> list[Interval]:
    """The time intervals that a document states outside its series."""
    single_elements = [member for member in root.elements if not member.is_list and member not in branches_of(root)]
    time_elements = {member.field: member for member in single_elements if _TIME_FIELDS.search(member.field)}
    return [value for value in flatten(document, time_elements).values() if isinstance(value, Interval)]


class _SeriesPlan(NamedTuple):
    """Where the class of a series, or of an element round series, keeps what is read from it."""

    id: Member | None
    version: Member | None
    curve_type: Member | None
    periods: list[Member]
    inner_branches: list[Member]
    """The elements that hold further series."""


@cache
def _plan_of(layout: Layout) -> _SeriesPlan:
    members = elements_by_model_name(layout)
    periods = period_holders(layout)
    inner_branches = [branch for branch in branches_of(layout) if branch not in periods]
    return _SeriesPlan(members.get("id"), members.get("version"), members.get("curve_type"), periods, inner_branches)


class _SentPeriod(NamedTuple):
    """What a period says of its time, before it is known whether that is enough to place its points."""

    interval: object
    resolution_text: str
    positions: Sequence[int] | None
    curve_type: str | None


class _SeriesReader:
    """Reads the series of one document."""

    def __init__(self, zone: tzinfo) -> None:
        self.zone = zone
        self.has_skipped_periods = False
        self._shared_periods: dict[tuple[_SentPeriod, ...], list[PointTimes]] = {}
        """Series whose periods are alike share one list. Thousands of bids have only a few different periods."""

    def groups_in(self, parent: object, branches: Sequence[Member]) -> Iterator[list[TimedSeries]]:
        """Yields the series in the given elements of `parent`, as one list for each element that encloses series.

        The lists for nested elements come first. The last list has the parent's own series, and may be empty.
        """
        group = []
        for branch in branches:
            if not isinstance(branch.content, Layout):
                continue
            plan = _plan_of(branch.content)
            is_series = bool(plan.periods) or not plan.inner_branches
            for child in children_of(parent, branch):
                if is_series:
                    group.append(self.read_series(child, plan))
                if plan.inner_branches:
                    yield from self.groups_in(child, plan.inner_branches)
        yield group

    def read_series(self, series: object, plan: _SeriesPlan) -> TimedSeries:
        """Reads the binding of one series, without any series that are nested in it."""
        curve_type = single_value(series, plan.curve_type)
        periods_by_kind = []
        for member in plan.periods:
            sent = tuple([_read_period(period, curve_type) for period in periods_in(series, member)])
            if sent not in self._shared_periods:
                self._shared_periods[sent] = self._placed_in_time(sent)
            periods_by_kind.append(self._shared_periods[sent])
        identification = single_value(series, plan.id)
        version = str(single_value(series, plan.version))
        return TimedSeries(
            id=None if identification in (None, "") else str(identification),
            version=int(version) if _VERSION.fullmatch(version) else None,
            periods_by_kind=periods_by_kind,
        )

    def _placed_in_time(self, sent_periods: Sequence[_SentPeriod]) -> list[PointTimes]:
        """The times of each period's points. A period that cannot be placed in time is left out, and that is noted."""
        placed = []
        for interval, resolution_text, positions, curve_type in sent_periods:
            if not isinstance(interval, Interval) or positions is None:
                continue
            with suppress(ValueError):  # A user's own schema may allow any text as a resolution.
                resolution = resolution_of(resolution_text, interval, self.zone)
                placed.append(PointTimes(Period(interval, resolution, positions), curve_type))
        if len(placed) < len(sent_periods):
            self.has_skipped_periods = True
        return placed


def _read_period(period: object, series_curve_type: str | None) -> _SentPeriod:
    """Reads the binding of one period. Its curve type is that of its series, or else its own."""
    layout = layout_of(type(period))
    shape = period_shape(layout)
    assert shape
    return _SentPeriod(
        interval=flatten(period, {"interval": shape.interval}).get("interval"),
        resolution_text=str(single_value(period, shape.resolution)),
        positions=_positions_in(period, shape),
        curve_type=series_curve_type or single_value(period, _plan_of(layout).curve_type),
    )


def _positions_in(period: object, shape: PeriodShape) -> Sequence[int] | None:
    """The position of each point in a period's binding, or None unless every point has a whole number there."""
    positions: list[Any] = []
    for holder in point_holders(period, shape):
        positions += column_of(children_of(holder, shape.points), shape.position)
    are_all_integers = set(map(type, positions)) <= {int}
    if not are_all_integers:
        return None
    return compact_positions(positions)
