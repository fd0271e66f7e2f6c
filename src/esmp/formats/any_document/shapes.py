"""Recognises periods and series in any binding class by their shape, and gives their values keys that do not clash.

A period has a time interval, a resolution, and repeated elements that each have a position. These points may stand
within a wrapper, such as `PointList`. A series is whatever holds periods. A branch is an element that is a period, or
has a period somewhere inside it.
"""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from typing import Any, NamedTuple

from esmp.formats.any_document.flat import MembersByKey, keyed_by_model_name, possible_keys
from esmp.formats.dialects.names import elements_by_model_name
from esmp.formats.xml.layout import Layout, Member, children_of, members_of

_RESERVED_KEYS = frozenset({"start", "end", "listed_in"})
"""The keys that esmp itself adds to the record of a point."""


class PeriodShape(NamedTuple):
    """The members that make a class a period."""

    interval: Member
    resolution: Member
    points: Member
    point_layout: Layout
    position: Member
    quantity: Member | None
    wrappers: tuple[Member, ...]
    """The elements between the period and its points, such as `PointList`, from the outermost. Most have none."""


@cache
def period_shape(layout: Layout) -> PeriodShape | None:
    """The members that make this class a period, or None if it is not a period."""
    interval = _single_element_ending_in("time_interval", layout)
    resolution = _single_element_ending_in("resolution", layout)
    if interval is None or resolution is None:
        return None
    path = _path_to_points(layout)
    if not path:
        return None
    *wrappers, points = path
    assert isinstance(points.content, Layout)
    in_point = elements_by_model_name(points.content)
    return PeriodShape(
        interval=interval,
        resolution=resolution,
        points=points,
        point_layout=points.content,
        position=in_point["position"],
        quantity=in_point.get("quantity"),
        wrappers=tuple(wrappers),
    )


def point_lists(period: object, shape: PeriodShape) -> list[Any]:
    """The points of a period's binding: one list of them, or one for each of its innermost wrappers."""
    holders = [period]
    for wrapper in shape.wrappers:
        holders = [child for holder in holders for child in children_of(holder, wrapper)]
    return [children_of(holder, shape.points) for holder in holders]


@cache
def period_elements(layout: Layout) -> list[Member]:
    """The elements of the class that are periods. A class that has any is a series."""
    return list(filter(_is_period, layout.elements))


@cache
def period_holders(layout: Layout) -> list[Member]:
    """The elements of the class that are periods, or that only wrap periods, as a `PeriodList` does."""
    return [member for member in layout.elements if _is_period(member) or _wrapped_periods(member)]


def periods_in(series: object, holder: Member) -> Sequence[object]:
    """The bindings of the periods in one of a series' `period_holders`."""
    children: Sequence[object] = children_of(series, holder)
    wrapped = _wrapped_periods(holder)
    if wrapped is None:
        return children
    return [period for wrapper in children for period in children_of(wrapper, wrapped)]


@cache
def branches_of(layout: Layout) -> list[Member]:
    """The elements of the class that are periods, or have periods somewhere inside them."""
    nested = [member for member in layout.elements if isinstance(member.content, Layout)]
    return [member for member in nested if _is_period(member) or branches_of(member.content)]


@cache
def inner_branches(layout: Layout) -> list[Member]:
    """The elements of the class that have further series inside them."""
    return [branch for branch in branches_of(layout) if branch not in period_holders(layout)]


@cache
def members_by_model_name(layout: Layout) -> MembersByKey:
    """The members that describe a series or a period, by the model's names where the model has them."""
    return keyed_by_model_name(_members_beside_structure(layout))


def level_of(branch: Member) -> str:
    """The word for an element that leads to periods: `period` or `series` if it is one, or else its field's name."""
    if _is_period(branch):
        return "period"
    if isinstance(branch.content, Layout) and period_elements(branch.content):
        return "series"
    return branch.field


@cache
def descriptive_members(layout: Layout, level: str, prefixed: frozenset[str] = frozenset()) -> MembersByKey:
    """The members that describe one level of a document, such as a series, each under a key that no inner level uses.

    The key is the field name. If an inner level uses that too, `level` goes in front of it, as in `document_mrid`.
    So the values of a point and of all the levels round it fit into one record.

    `prefixed` has keys of that form which are to be used even without a clash, because other documents have them.
    """
    inner_keys = _keys_of_inner_levels(layout, prefixed)
    members_by_key: MembersByKey = {}
    for member in _members_beside_structure(layout):
        with_level = f"{level}_{member.field}"
        key = with_level if with_level in prefixed else member.field
        while key in members_by_key or not inner_keys.isdisjoint(possible_keys(key, member)):
            key = f"{level}_{key}"
        members_by_key[key] = member
    return members_by_key


@cache
def prefixed_keys(layout: Layout, level: str = "document") -> frozenset[str]:
    """The keys of this level, and of the levels inside it, that have their level in front of the field name."""
    keys = {key for key, member in descriptive_members(layout, level).items() if key != member.field}
    for branch in branches_of(layout):
        keys |= prefixed_keys(branch.content, level_of(branch))
    return frozenset(keys)


def _members_beside_structure(layout: Layout) -> list[Member]:
    """The members that describe the class itself.

    For a period, those are all but its interval and its points. For any other class, they are all but the elements that
    lead to periods.
    """
    shape = period_shape(layout)
    if shape is None:
        return [member for member in members_of(layout) if member not in branches_of(layout)]
    pruned = _without_points(layout, shape)
    return [member for member in members_of(pruned) if member is not shape.interval]


def _without_points(layout: Layout, shape: PeriodShape) -> Layout:
    """The layout of a period or a wrapper without the points. Each wrapper stays, with whatever else it holds."""
    elements = []
    for member in layout.elements:
        if member in shape.wrappers:
            assert isinstance(member.content, Layout)
            elements.append(replace(member, content=_without_points(member.content, shape)))
        elif member is not shape.points:
            elements.append(member)
    return replace(layout, elements=elements)


def _path_to_points(layout: Layout) -> list[Member]:
    """The elements that lead from a class to its points, with the points last. It is empty if there are none.

    Points directly in the class are preferred to those in a wrapper. The points of a nested period do not count.
    """
    nested = {member: member.content for member in layout.elements if isinstance(member.content, Layout)}
    for member, content in nested.items():
        if member.is_list and "position" in elements_by_model_name(content):
            return [member]
    for member, content in nested.items():
        if period_shape(content):
            continue
        if inner_path := _path_to_points(content):
            return [member, *inner_path]
    return []


def _keys_of_inner_levels(layout: Layout, prefixed: frozenset[str]) -> set[str]:
    """Returns the names under which the series, periods and points inside this class can put values in a record.

    For any class but a period, the result also has the names that esmp itself adds to a record.
    """
    if shape := period_shape(layout):
        return _keys_from_level(shape.point_layout, "point", frozenset())
    keys = set(_RESERVED_KEYS)
    for branch in branches_of(layout):
        keys |= _keys_from_level(branch.content, level_of(branch), prefixed)
    return keys


@cache
def _keys_from_level(layout: Layout, level: str, prefixed: frozenset[str]) -> set[str]:
    """Every key that this level, or a level inside it, can use."""
    keys = set(_keys_of_inner_levels(layout, prefixed))
    for key, member in descriptive_members(layout, level, prefixed).items():
        keys.update(possible_keys(key, member))
    return keys


def _single_element_ending_in(ending: str, layout: Layout) -> Member | None:
    """The first element that cannot repeat and whose field name has this ending."""
    for member in layout.elements:
        if member.field.endswith(ending) and not member.is_list:
            return member
    return None


def _is_period(member: Member) -> bool:
    return isinstance(member.content, Layout) and period_shape(member.content) is not None


@cache
def _wrapped_periods(member: Member) -> Member | None:
    """For a wrapper such as `PeriodList`, the member that holds its periods. None for any other element.

    A wrapper cannot repeat, and holds nothing but periods.
    """
    if member.is_list or not isinstance(member.content, Layout):
        return None
    inner = members_of(member.content)
    return inner[0] if len(inner) == 1 and _is_period(inner[0]) else None
