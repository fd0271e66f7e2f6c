"""Reads any document as series, periods and points. They are found by shape, so no document has code of its own."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, fields, replace
from datetime import tzinfo
from functools import cached_property
from typing import Any, NamedTuple

from esmp.errors import quoted, refusal
from esmp.formats.any_document.flat import (
    SCHEME_SUFFIX,
    Values,
    add_without_overwriting,
    flatten,
    flatten_each,
    keyed_by_model_name,
)
from esmp.formats.any_document.shapes import (
    branches_of,
    descriptive_members,
    inner_branches,
    level_of,
    members_by_model_name,
    period_elements,
    period_holders,
    period_shape,
    periods_in,
    point_lists,
)
from esmp.formats.dialects.reading import compact_positions
from esmp.formats.xml.fast_path.columns import column_of
from esmp.formats.xml.layout import Layout, Member, children_of, layout_of, single_value
from esmp.formats.xml.simple_types.values import InvalidValueError
from esmp.model.calendar import resolution_of
from esmp.model.point_times import PointTimes
from esmp.model.series import Identifier, Period, Series, SeriesKey
from esmp.model.time import Interval

STATUS_FIELDS = re.compile(r"(doc_|document_)?status|reason")
"""Matches the fields of a document that say whether it is in force, and why."""

_IDENTITY_FIELDS = re.compile(
    r"mrid|revision_number|(process_process_|process_)?type|(message|document)_\w+(?<!date_time)|"
    + STATUS_FIELDS.pattern
)
"""Matches the fields that hold a document's identification, version, type, status and reasons, in CIM and in ESS."""


@dataclass(frozen=True)
class AnyPeriod:
    """A period of any kind of document. Its points may hold prices or anything else, with or without quantities."""

    point_times: PointTimes
    """When each point starts and ends."""
    values: Values
    """The values of the period itself, except its interval."""
    points: list[Values]
    position_key: str
    """The key of the position in each of `points`."""
    quantity_key: str
    """The key of the quantity in each of `points`. It is empty if this class of point has no quantity."""

    @cached_property
    def other_values(self) -> Values:
        """One example of each value that the points hold besides a position and a quantity."""
        examples: Values = {}
        for point in self.points:
            examples.update(point)
        return {key: value for key, value in examples.items() if key not in (self.position_key, self.quantity_key)}

    @cached_property
    def quantity_period(self) -> Period:
        """The period as the model has it, with only those points that hold a quantity."""
        with_quantity = [point for point in self.points if self.quantity_key in point]
        positions = compact_positions([point[self.position_key] for point in with_quantity])
        quantities = tuple(point[self.quantity_key] for point in with_quantity)
        return replace(self.point_times.period, positions=positions, quantities=quantities)


@dataclass(eq=False)
class AnySeries:
    """A series of any kind of document, or an element that encloses series. Its values are read on demand."""

    outline: "Outline"
    binding: object
    layout: Layout
    level: str
    """The word for the element, such as `series`."""
    parent: "AnySeries | None"
    """The element round it, unless that only is the document."""
    path: tuple[str, ...]
    """The fields that lead to it from the root, as `_path_into` notes them."""
    period_holder: Member | None = None
    """The element whose periods it stands for, once it has been split by `by_kind_of_period`."""

    def by_kind_of_period(self) -> list["AnySeries"]:
        """The series once for each kind of period that it holds, such as available and wind power, or else once."""
        holders = [holder for holder in period_holders(self.layout) if periods_in(self.binding, holder)]
        return [replace(self, period_holder=holder) for holder in holders] or [self]

    def series_within(self) -> Iterator["AnySeries"]:
        """Yields the element itself if it holds periods directly or has no series in it, and then those in it."""
        branches = inner_branches(self.layout)
        if period_holders(self.layout) or not branches:
            yield self
        if branches:
            yield from self.series_in(branches, parent=self)

    def series_in(self, branches: list[Member], parent: "AnySeries | None") -> Iterator["AnySeries"]:
        """Yields every series in some of its child elements, and gives those elements this parent."""
        for branch in branches:
            if isinstance(branch.content, Layout):
                level = level_of(branch)
                path = self._path_into(branch)
                for child in children_of(self.binding, branch):
                    yield from AnySeries(self.outline, child, branch.content, level, parent, path).series_within()

    def _path_into(self, branch: Member) -> tuple[str, ...]:
        """Its path, continued into a child element. That is only named if there are several to tell apart."""
        return (*self.path, branch.field) if len(branches_of(self.layout)) > 1 else self.path

    def value(self, model_name: str) -> Any:
        """The single value that has this name in the model, or None."""
        return single_value(self.binding, members_by_model_name(self.layout).get(model_name))

    @property
    def id(self) -> str:
        return str(self.by_model_name.get("id", ""))

    @cached_property
    def by_model_name(self) -> Values:
        """The values of the series itself, by the model's names where the model has them."""
        return flatten(self.binding, members_by_model_name(self.layout))

    @cached_property
    def values(self) -> Values:
        """The same values, by the bindings' field names."""
        return flatten(self.binding, descriptive_members(self.layout, self.level, self.outline.prefixed))

    @cached_property
    def outer_values(self) -> Values:
        """The values of the elements between the series and the root.

        Where a document has several kinds of series or period, `listed_in` gives the path of fields to this one.
        """
        values = self.parent._values_for_children if self.parent else {}
        path = self._path_into(self.period_holder) if self.period_holder else ()
        return values | {"listed_in": "/".join(path)} if path else values

    @cached_property
    def _values_for_children(self) -> Values:
        return merged_values(self.values, self.outer_values)

    @cached_property
    def periods(self) -> list[AnyPeriod]:
        """Its periods, with their points. Raises a DocumentError if those cannot be placed in time."""
        bindings = periods_in(self.binding, self.period_holder) if self.period_holder else ()
        return list(map(self._read_period, bindings))

    def in_model(self) -> Series:
        """The series as the model has it: its quantities, and those of its values that the model has a place for."""
        values = dict(self.by_model_name)
        for name, value in self.by_model_name.items():
            if scheme := values.get(name + SCHEME_SUFFIX):
                values[name] = Identifier(value, scheme)
        key_values = {field.name: values[field.name] for field in fields(SeriesKey) if field.name in values}
        version = str(values.get("version", ""))
        return Series(
            id=self.id,
            version=int(version) if re.fullmatch("[0-9]{1,9}", version) else 1,
            key=SeriesKey(**key_values),
            unit=values.get("unit", ""),
            curve_type=values.get("curve_type"),
            periods=tuple(period.quantity_period for period in self.periods if period.quantity_period.positions),
        )

    def _read_period(self, binding: object) -> AnyPeriod:
        try:
            times = timing_of(binding, self.value("curve_type")).point_times(self.outline.zone)
        except InvalidValueError as error:
            message = f"{error}, so its points have no time: convert the document to json"
            raise refusal(message, element=f"series {self.id}") from None
        layout = layout_of(type(binding))
        shape = period_shape(layout)
        assert shape
        values = flatten(binding, descriptive_members(layout, "period", self.outline.prefixed))
        quantity_key = shape.quantity.field if shape.quantity else ""
        point_members = descriptive_members(shape.point_layout, "point")
        points = [point for children in point_lists(binding, shape) for point in flatten_each(children, point_members)]
        return AnyPeriod(times, values, points, shape.position.field, quantity_key)


class Outline:
    """Any binding of a document, as a header and a list of series. Values are only read when they are asked for.

    Resolutions of days and months step in `zone`, unless the ends of a period show another zone. `prefixed` is as for
    `descriptive_members`.
    """

    def __init__(self, document: object, zone: tzinfo, prefixed: frozenset[str] = frozenset()) -> None:
        self.zone = zone
        self.prefixed = prefixed
        self.document = document
        self._layout = layout_of(type(document))
        self._root_is_series = bool(period_elements(self._layout))
        # A list of series counts even if its class has no periods, as in a configuration document.
        self._branches = [
            member
            for member in self._layout.elements
            if member in branches_of(self._layout) or (member.is_list and member.field.endswith("series"))
        ]

    @cached_property
    def by_model_name(self) -> Values:
        """The values of all elements outside the series, by the model's names where the model has them."""
        return flatten(self.document, keyed_by_model_name(filter(self._is_in_header, self._layout.elements)))

    def header_values(self) -> tuple[Values, Values]:
        """The document's identification, type, status and reasons, and then all other values outside its series.

        Both are keyed by the bindings' field names. No key is one that a series or a point can use.
        """
        identifying = {}
        others = {}
        for key, member in descriptive_members(self._layout, "document", self.prefixed).items():
            if not self._is_in_header(member):
                continue
            if member in self._layout.elements and _IDENTITY_FIELDS.fullmatch(member.field):
                identifying[key] = member
            else:
                others[key] = member
        return flatten(self.document, identifying), flatten(self.document, others)

    def series_elements(self) -> Iterator[AnySeries]:
        """Yields each element that is a series, in the document's order, without reading any of its values."""
        root = AnySeries(self, self.document, self._layout, "document", None, ())
        return root.series_within() if self._root_is_series else root.series_in(self._branches, parent=None)

    @cached_property
    def series(self) -> list[AnySeries]:
        """Every series. One with two kinds of period counts as two series."""
        return [series for element in self.series_elements() for series in element.by_kind_of_period()]

    def _is_in_header(self, member: Member) -> bool:
        return not self._root_is_series and member not in self._branches


class PeriodTiming(NamedTuple):
    """What a period says of its time. A user's own schema may allow that to be too little to place its points."""

    interval: object
    resolution: str | None
    positions: Sequence[int] | None
    """None unless every point has a whole number as its position."""
    curve_type: str | None

    def point_times(self, zone: tzinfo) -> PointTimes:
        """The times of the period's points. Raises InvalidValueError if they have none."""
        if not isinstance(self.interval, Interval) or self.resolution is None or self.positions is None:
            raise InvalidValueError("a period lacks its interval in UTC, its resolution or a position")
        try:
            resolution = resolution_of(self.resolution, self.interval, zone)
        except ValueError:
            raise InvalidValueError(f"the resolution {quoted(self.resolution)} is no ISO 8601 duration") from None
        return PointTimes(Period(self.interval, resolution, self.positions), self.curve_type)


def timing_of(period: object, series_curve_type: str | None) -> PeriodTiming:
    """Reads the timing from the binding of a period. Its curve type is that of its series, or else its own."""
    layout = layout_of(type(period))
    shape = period_shape(layout)
    assert shape
    numbers = [number for points in point_lists(period, shape) for number in column_of(points, shape.position)]
    positions = compact_positions(numbers)
    are_whole = isinstance(positions, range) or set(map(type, positions)) == {int}
    resolution = single_value(period, shape.resolution)
    return PeriodTiming(
        interval=flatten(period, {"interval": shape.interval}).get("interval"),
        resolution=None if resolution is None else str(resolution),
        positions=positions if are_whole else None,
        curve_type=series_curve_type or single_value(period, members_by_model_name(layout).get("curve_type")),
    )


def merged_values(*mappings: Values) -> Values:
    """Merges flat mappings into one and loses no value: a key that is taken gets an underscore appended."""
    together: Values = {}
    for values in mappings:
        for key, value in values.items():
            add_without_overwriting(together, key, value)
    return together
