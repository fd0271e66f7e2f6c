"""A document of any kind, such as a bid, reduced to what can be checked without knowing what it means."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from esmp.model.documents import Received
from esmp.model.point_times import PointTimes
from esmp.model.time import Interval


class TimedSeries(NamedTuple):
    """A series of any kind of document: its name, and the times of its points, without their values."""

    id: str | None
    """None if the series has no identification, as in a merit order list."""
    version: int | None
    periods_by_kind: Sequence[Sequence[PointTimes]]
    """One list for each kind of period, such as available power and wind power. Different kinds may overlap."""


@dataclass(frozen=True)
class AnyDocument:
    """A valid document that is no schedule."""

    header: Received
    intervals: Sequence[Interval]
    """The time intervals in the header. Most documents have one."""
    series_groups: Sequence[Sequence[TimedSeries]]
    """The series, grouped by the element that holds them. A report that quotes several documents has several groups."""

    @property
    def series(self) -> list[TimedSeries]:
        """The series of all groups."""
        return [series for group in self.series_groups for series in group]
