"""Reads any document as series, periods and points. They are found by shape, so no document has code of its own."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, fields, replace
from datetime import tzinfo
from functools import cached_property
from itertools import repeat
from typing import Any

from esmp.errors import DocumentError, quoted, refusal
from esmp.formats.any_document.flat import (
    SCHEME_SUFFIX,
    Values,
    add_without_overwriting,
    flatten,
    keyed_by_model_name,
)
from esmp.formats.any_document.shapes import (
    branches_of,
    descriptive_members,
    flat_points,
    level_of,
    period_elements,
    period_holders,
    period_shape,
    periods_in,
)
from esmp.formats.dialects.reading import compact_positions
from esmp.formats.xml.layout import Layout, Member, children_of, layout_of
from esmp.model.calendar import resolution_of
from esmp.model.point_times import PointTimes
from esmp.model.series import Identifier, Period, Series, SeriesKey
from esmp.model.time import Interval

STATUS_FIELDS = re.compile(r"(doc_|document_)?status|reason")
"""Matches the fields of a document that say whether it is in force, and why."""

_IDENTITY_FIELDS = re.compile(
    r"mrid|revision_number|(process_process_|process_)?type|(message|document)_\w+(?<!date_time)"
)
"""Matches the fields that hold a document's identification, version, type and process type, in CIM and in ESS."""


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
    quantity_key: str | None
    """The key of the quantity in each of `points`, or None if this class of point has no quantity."""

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
        period = self.point_times.period
        with_quantity = [point for point in self.points if self.quantity_key in point]
        if len(with_quantity) < len(self.points):
            period = replace(period, positions=tuple(point[self.position_key] for point in with_quantity))
        if self.quantity_key is None:
            return period
        return replace(period, quantities=tuple(point[self.quantity_key] for point in with_quantity))


@dataclass(frozen=True)
class AnySeries:
    """A series of any kind of document.

    A series with two kinds of period, such as available power and wind power, counts as two series.
    """

    by_model_name: Values
    """The values of the series itself, by the model's names where the model has them."""
    values: Values
    """The same values, by the bindings' field names."""
    outer_values: Values
    """The values of the elements between the series and the root.

    Where a document has several kinds of series or period, `listed_in` gives the path of fields that leads to this one.
    """
    periods: list[AnyPeriod]

    @property
    def id(self) -> str:
        return str(self.by_model_name.get("id", ""))

    def in_model(self) -> Series:
        """The series as the model has it: its quantities, and those of its values that the model has a place for."""
        values = {name: self._value_with_scheme(name) for name in self.by_model_name}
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

    def _value_with_scheme(self, name: str) -> Any:
        """The value that has this model name. A code that has a coding scheme is returned as an Identifier."""
        value = self.by_model_name[name]
        scheme = self.by_model_name.get(name + SCHEME_SUFFIX)
        return Identifier(value, scheme) if scheme else value


@dataclass(frozen=True)
class Outline:
    """Any kind of document, as a header and a list of series."""

    by_model_name: Values
    """All values outside the series, by the model's names where the model has them."""
    identity: Values
    """The document's identification, type, status and reasons, by the bindings' field names."""
    series: list[AnySeries]


def outline_of(document: object, zone: tzinfo) -> Outline:
    """Splits any binding of a document into its header and its series.

    Resolutions of days and months step in `zone`, unless the ends of a period show another zone.
    """
    layout = layout_of(type(document))
    if period_elements(layout):
        # The root holds periods directly, so it is itself the series.
        return Outline({}, {}, list(_series_in(document, layout, "document", {}, (), zone)))
    branches = [member for member in layout.elements if holds_series(member, layout)]
    header = [member for member in layout.elements if member not in branches]
    identifying = {
        key: member
        for key, member in descriptive_members(layout, "document").items()
        if member in header and _identifies_document(member)
    }
    return Outline(
        by_model_name=flatten(document, keyed_by_model_name(header)),
        identity=flatten(document, identifying),
        series=list(_series_in_branches(document, layout, branches, {}, (), zone)),
    )


def other_header_values(document: object) -> Values:
    """The values outside a document's series that `Outline.identity` lacks, by the bindings' field names.

    They include the parties, the area and the time of creation. No key is one that a series or a point can use.
    """
    layout = layout_of(type(document))
    if period_elements(layout):
        return {}  # The root is itself the series, and has all its values there.
    others = {}
    for key, member in descriptive_members(layout, "document").items():
        is_identifying = member in layout.elements and _identifies_document(member)
        if not is_identifying and not holds_series(member, layout):
            others[key] = member
    return flatten(document, others)


def merged_values(*mappings: Values) -> Values:
    """Merges flat mappings into one and loses no value: a key that is taken gets an underscore appended."""
    together: Values = {}
    for values in mappings:
        for key, value in values.items():
            add_without_overwriting(together, key, value)
    return together


def holds_series(member: Member, root: Layout) -> bool:
    """Whether an element of the root holds series.

    A list of series counts even if its class has no periods, as in a configuration document.
    """
    is_list_of_series = member.is_list and member.field.endswith("series")
    return is_list_of_series or member in branches_of(root)


def _identifies_document(member: Member) -> bool:
    """Whether an element of the header gives the document's identification, version, type, status or reasons."""
    return bool(_IDENTITY_FIELDS.fullmatch(member.field) or STATUS_FIELDS.fullmatch(member.field))


def _series_in_branches(
    binding: object, layout: Layout, branches: list[Member], outer_values: Values, path: tuple[str, ...], zone: tzinfo
) -> Iterator[AnySeries]:
    """Every series in the given elements of a binding. `outer_values` and `path` are as for `_series_in`."""
    for branch in branches:
        if not isinstance(branch.content, Layout):
            continue
        branch_path = _extended_path(path, branch, layout)
        for child in children_of(binding, branch):
            yield from _series_in(child, branch.content, level_of(branch), outer_values, branch_path, zone)


def _series_in(
    binding: object, layout: Layout, level: str, outer_values: Values, path: tuple[str, ...], zone: tzinfo
) -> Iterator[AnySeries]:
    """Yields the binding itself if it is a series, and then every series nested in it.

    A binding is a series if it holds periods directly, or has no series nested in it. It is yielded once for each kind
    of period that it holds, or once without periods.
    `level` is the word for the binding, such as `series`. `outer_values` are the values of the elements round it, and
    `path` is as `_extended_path` builds it on the way from the root.
    """
    period_members = period_holders(layout)
    other_branches = [branch for branch in branches_of(layout) if branch not in period_members]
    described_by = descriptive_members(layout, level)
    values = flatten(binding, described_by)

    is_series = bool(period_members) or not other_branches
    if is_series:
        by_model_name = flatten(binding, keyed_by_model_name(described_by.values()))
        members_with_periods = [member for member in period_members if periods_in(binding, member)]
        for member in members_with_periods:
            periods = [_read_period(child, by_model_name, zone) for child in periods_in(binding, member)]
            listed_in = "/".join(_extended_path(path, member, layout))
            location = {"listed_in": listed_in} if listed_in else {}
            yield AnySeries(by_model_name, values, outer_values | location, periods)
        if not members_with_periods:
            yield AnySeries(by_model_name, values, outer_values, [])
    if other_branches:
        yield from _series_in_branches(binding, layout, other_branches, merged_values(values, outer_values), path, zone)


def _extended_path(path: tuple[str, ...], branch: Member, layout: Layout) -> tuple[str, ...]:
    """The path of fields for `listed_in`, continued into one branch: an element of `layout` that leads to periods.

    The branch's field is added only if the class has several branches. Otherwise there is nothing to tell apart.
    """
    if len(branches_of(layout)) > 1:
        return (*path, branch.field)
    return path


def _read_period(binding: object, series_values: Values, zone: tzinfo) -> AnyPeriod:
    """Reads the binding of a period, with its points. Raises a DocumentError if they cannot be placed in time."""
    layout = layout_of(type(binding))
    shape = period_shape(layout)
    assert shape
    timing = flatten(binding, {"interval": shape.interval, "resolution": shape.resolution})
    points = flat_points(binding, shape)
    position_key = shape.position.field
    positions: list[Any] = list(map(dict.get, points, repeat(position_key)))

    has_timing = isinstance(timing.get("interval"), Interval) and "resolution" in timing
    if not has_timing or None in positions:
        raise _timeless_points("a period lacks its interval in UTC, its resolution or a position", series_values)
    try:
        resolution = resolution_of(str(timing["resolution"]), timing["interval"], zone)
    except ValueError:  # A user's own schema may allow any text.
        cause = f"the resolution {quoted(timing['resolution'])} is no ISO 8601 duration"
        raise _timeless_points(cause, series_values) from None

    period = Period(timing["interval"], resolution, compact_positions(positions))
    values = flatten(binding, descriptive_members(layout, "period"))
    curve_type = series_values.get("curve_type") or values.get("curve_type")
    quantity_key = shape.quantity.field if shape.quantity else None
    return AnyPeriod(PointTimes(period, curve_type), values, points, position_key, quantity_key)


def _timeless_points(cause: str, series_values: Values) -> DocumentError:
    """The error for a series whose points cannot be placed in time."""
    message = f"{cause}, so its points have no time: convert the document to json"
    return refusal(message, element=f"series {series_values.get('id', '')}")
