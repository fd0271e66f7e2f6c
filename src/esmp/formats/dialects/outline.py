"""Any document as series, periods and points. They are told by their shape, so no document has code of its own."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, fields, replace
from datetime import tzinfo
from functools import cache, cached_property
from itertools import repeat, starmap
from typing import Any, NamedTuple

from esmp.errors import quoted, refusal
from esmp.formats.dialects.flat import (
    SCHEME,
    Naming,
    Values,
    by_model_name,
    children,
    flat,
    flat_each,
    keys_of,
    parts_of,
    put,
)
from esmp.formats.dialects.names import FIELDS
from esmp.formats.xml.layout import Layout, Member, layout_of
from esmp.model.calendar import resolution_of
from esmp.model.point_times import PointTimes
from esmp.model.series import Identifier, Period, Series, SeriesKey
from esmp.model.time import Interval

STANDING = re.compile(r"(doc_|document_)?status|reason")
"""The fields of a document that say whether it holds, and why."""

_IDENTITY = re.compile(r"mrid|revision_number|(process_process_|process_)?type|(message|document)_\w+(?<!date_time)")
_RESERVED = frozenset({"start", "end", "listed_in"})


class _PeriodMembers(NamedTuple):
    """The members that make a class a period."""

    interval: Member
    resolution: Member
    points: Member
    point: Layout
    position: Member
    quantity: Member | None


@dataclass(frozen=True)
class AnyPeriod:
    placing: PointTimes
    values: Values
    """Its own, but for its interval."""
    points: list[Values]
    position_key: str
    quantity_key: str | None

    @cached_property
    def other_values(self) -> Values:
        """One example of each value that its points hold besides a position and a quantity."""
        found = {key: value for point in self.points for key, value in point.items()}
        return {key: value for key, value in found.items() if key not in (self.position_key, self.quantity_key)}

    @cached_property
    def of_quantities(self) -> Period:
        """The points that hold a quantity, as the model has them."""
        period = self.placing.period
        held = [point for point in self.points if self.quantity_key in point]
        if len(held) < len(self.points):
            period = replace(period, positions=tuple(point[self.position_key] for point in held))
        return replace(period, quantities=tuple(point[self.quantity_key or ""] for point in held))


@dataclass(frozen=True)
class AnySeries:
    """A series with two kinds of period, such as available and wind power, counts as two."""

    named: Values
    """Its own values, by the model's names where it has them."""
    values: Values
    """Its own values, by the bindings' field names."""
    holders: Values
    """The values of what lies between it and the root, and `listed_in` where the document has several kinds."""
    periods: list[AnyPeriod]

    @property
    def id(self) -> str:
        return str(self.named.get("id", ""))

    def in_model(self) -> Series:
        """Its quantities, and what the model has a place for."""
        known = {name: self._identified(name) for name in self.named}
        key = SeriesKey(**{field.name: known[field.name] for field in fields(SeriesKey) if field.name in known})
        version = str(known.get("version", ""))
        return Series(
            id=self.id,
            version=int(version) if re.fullmatch("[0-9]{1,9}", version) else 1,
            key=key,
            unit=known.get("unit", ""),
            curve_type=known.get("curve_type"),
            periods=tuple(period.of_quantities for period in self.periods if period.of_quantities.positions),
        )

    def _identified(self, name: str) -> Any:
        scheme = self.named.get(name + SCHEME)
        return Identifier(self.named[name], scheme) if scheme else self.named[name]


@dataclass(frozen=True)
class Outline:
    named: Values
    """All that lies outside its series, by the model's names where it has them."""
    identity: Values
    """Its identification, type, status and reasons, by the bindings' field names."""
    series: list[AnySeries]


def outline_of(document: object, zone: tzinfo) -> Outline:
    """Days and months step in `zone`, unless a period's ends show another."""
    layout = layout_of(type(document))
    if _period_members(layout):
        return Outline({}, {}, list(_series(document, layout, "document", {}, (), zone)))
    # A series is listed even if its class has no periods, as in a configuration document.
    branches = [m for m in layout.elements if _leads_to_periods(m) or (m.is_list and m.field.endswith("series"))]
    header = [member for member in layout.elements if member not in branches]
    identity = {
        key: member
        for key, member in _naming(layout, "document").items()
        if member in header and (_IDENTITY.fullmatch(member.field) or STANDING.fullmatch(member.field))
    }
    series = _series_below(document, layout, branches, {}, (), zone)
    return Outline(flat(document, by_model_name(header)), flat(document, identity), list(series))


def _series_below(
    item: object, layout: Layout, branches: list[Member], holders: Values, path: tuple[str, ...], zone: tzinfo
) -> Iterator[AnySeries]:
    for member in branches:
        if not isinstance(below := member.content, Layout):
            continue
        deeper = _path_through(member, layout, path)
        for child in children(item, member):
            yield from _series(child, below, _level_of(member), holders, deeper, zone)


def _series(
    item: object, layout: Layout, level: str, holders: Values, path: tuple[str, ...], zone: tzinfo
) -> Iterator[AnySeries]:
    """The item itself if it is a series, and every series that it holds."""
    period_members = _period_members(layout)
    branches = [member for member in _branches(layout) if member not in period_members]
    naming = _naming(layout, level)
    values = flat(item, naming)
    if period_members or not branches:
        named = flat(item, by_model_name(naming.values()))
        filled = [member for member in period_members if children(item, member)]
        for member in filled:
            periods = [_period(child, named, zone) for child in children(item, member)]
            listed_in = "/".join(_path_through(member, layout, path))
            yield AnySeries(named, values, holders | ({"listed_in": listed_in} if listed_in else {}), periods)
        if not filled:
            yield AnySeries(named, values, holders, [])
    if branches:
        yield from _series_below(item, layout, branches, joined(values, holders), path, zone)


def _path_through(member: Member, layout: Layout, path: tuple[str, ...]) -> tuple[str, ...]:
    return (*path, member.field) if len(_branches(layout)) > 1 else path


def joined(*all_values: Values) -> Values:
    together: Values = {}
    for values in all_values:
        for key, value in values.items():
            put(together, key, value)
    return together


def _period(item: object, series: Values, zone: tzinfo) -> AnyPeriod:
    layout = layout_of(type(item))
    shape = _shape_of(layout)
    assert shape
    frame = flat(item, {"interval": shape.interval, "resolution": shape.resolution})
    points = flat_each(item, shape.points, _naming(shape.point, "point"))
    positions: list[Any] = list(map(dict.get, points, repeat(shape.position.field)))
    if not isinstance(frame.get("interval"), Interval) or "resolution" not in frame or None in positions:
        message = "a period lacks its interval in UTC, its resolution or a position, so its points have no time"
        raise refusal(f"{message}: convert the document to json", element=f"series {series.get('id', '')}")
    try:
        resolution = resolution_of(str(frame["resolution"]), frame["interval"], zone)
    except ValueError:  # A user's own schema may allow any text.
        message = f"the resolution {quoted(frame['resolution'])} is no ISO 8601 duration, so its points have no time"
        raise refusal(f"{message}: convert the document to json", element=f"series {series.get('id', '')}") from None
    counting = range(1, len(points) + 1)
    period = Period(frame["interval"], resolution, counting if positions == list(counting) else tuple(positions))
    values = flat(item, _naming(layout, "period"))
    placing = PointTimes(period, series.get("curve_type") or values.get("curve_type"))
    return AnyPeriod(placing, values, points, shape.position.field, shape.quantity.field if shape.quantity else None)


@cache
def _shape_of(layout: Layout) -> _PeriodMembers | None:
    """A period has a time interval, a resolution, and repeated elements that each have a position."""
    interval, resolution = (
        next((member for member in layout.elements if member.field.endswith(ending) and not member.is_list), None)
        for ending in ("time_interval", "resolution")
    )
    for member in layout.elements:
        if interval and resolution and member.is_list and isinstance(point := member.content, Layout):
            known = {FIELDS.get(part.name): part for part in point.elements}
            if "position" in known:
                return _PeriodMembers(interval, resolution, member, point, known["position"], known.get("quantity"))
    return None


def _is_period(member: Member) -> bool:
    return isinstance(member.content, Layout) and _shape_of(member.content) is not None


def _leads_to_periods(member: Member) -> bool:
    return isinstance(member.content, Layout) and (_is_period(member) or bool(_branches(member.content)))


@cache
def _branches(layout: Layout) -> list[Member]:
    return list(filter(_leads_to_periods, layout.elements))


@cache
def _period_members(layout: Layout) -> list[Member]:
    return list(filter(_is_period, layout.elements))


@cache
def _naming(layout: Layout, level: str) -> Naming:
    """A class's own members. One whose key is also used further in gets the `level` in front: `document_mrid`."""
    taken, naming = _keys_further_in(layout), {}
    for member in _own_members(layout):
        key = member.field
        while key in naming or not taken.isdisjoint(keys_of(key, member)):
            key = f"{level}_{key}"
        naming[key] = member
    return naming


def _own_members(layout: Layout) -> list[Member]:
    shape = _shape_of(layout)
    others = [shape.interval, shape.points] if shape else _branches(layout)
    return [member for member in parts_of(layout) if member not in others]


@cache
def _keys_further_in(layout: Layout) -> frozenset[str]:
    shape, keys = _shape_of(layout), set(_RESERVED)
    levels = [(shape.point, "point")] if shape else [(m.content, _level_of(m)) for m in _branches(layout)]
    for below, level in levels:
        assert isinstance(below, Layout)
        keys.update(_keys_further_in(below), *starmap(keys_of, _naming(below, level).items()))
    return frozenset(keys)


def _level_of(member: Member) -> str:
    if _is_period(member):
        return "period"
    return "series" if isinstance(member.content, Layout) and _period_members(member.content) else member.field
