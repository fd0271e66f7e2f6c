"""From a binding of any dialect to the model."""

from collections.abc import Callable, Sequence
from datetime import tzinfo
from decimal import Decimal
from functools import cache, lru_cache
from operator import attrgetter
from typing import Any, NamedTuple

from esmp.errors import refusal
from esmp.formats.dialects.names import FIELDS, carrier, members
from esmp.formats.dialects.versions import MODELS, dialect_of
from esmp.formats.xml.catalogue import entry_of
from esmp.formats.xml.fast_path.columns import Columns, run_of
from esmp.formats.xml.layout import Layout, Member, layout_of
from esmp.formats.xml.simple_types.times import IntervalText, interval_ends
from esmp.formats.xml.simple_types.values import InvalidValueError, Value
from esmp.model.calendar import resolution_of
from esmp.model.documents import Anomaly, Document, IntervalError, Rejection, Rights
from esmp.model.series import Identifier, Period, Reason, Series, SeriesKey
from esmp.model.time import Interval


def to_model(document: object, zone: tzinfo) -> Document | None:
    """None for a document outside the scheduling process. Days and months step in `zone`."""
    entry = entry_of(document)
    if entry.kind not in MODELS:
        return None
    values = _values(document, zone)
    values |= _requested(values.pop("components", ()))
    return _make(MODELS[entry.kind], values | {"dialect": dialect_of(entry)})  # type: ignore[no-any-return]


def leaves(item: object) -> dict[str, Any]:
    """The plain values directly in any binding, by the model's names where it has them."""
    values = {}
    for name, field, plain in _plan(layout_of(type(item))).leaves:
        if (value := getattr(item, field)) is not None and (value := plain(value) if plain else value) is not None:
            values[name] = value
    return values


def _children(item: object, member: Member) -> list[Any]:
    value = getattr(item, member.field)
    return value if member.is_list else [] if value is None else [value]


class _Plan(NamedTuple):
    """How the elements of one class become the model's values. It is worked out once, as a day has many series."""

    leaves: list[tuple[str, str, Callable[[Any], Any] | None]]
    """The model's name, the binding's field, and what makes the value plain unless it already is."""
    nested: list[tuple[str, Member]]


@cache
def _plan(layout: Layout) -> _Plan:
    plan = _Plan([], [])
    for name, member in members(layout).items():
        content = member.content
        if not member.is_list and (isinstance(content, Value) or "start" in content.by_name or carrier(content)):
            plan.leaves.append((name, member.field, _plain(name, member)))
        elif isinstance(content, Layout) and content.elements:
            plan.nested.append((name, member))
    return plan


def _plain(name: str, member: Member) -> Callable[[Any], Any] | None:
    content = member.content
    if isinstance(content, Layout) and "start" in content.by_name:
        return lambda value: Interval(value.start, value.end)
    inner = carrier(content) if isinstance(content, Layout) else None
    if inner and isinstance(inner.content, IntervalText):
        return lambda value: _interval(getattr(value, inner.field))
    is_version = name.endswith("version")

    def plain(value: Any) -> Any:
        if inner:
            scheme, value = getattr(value, "coding_scheme", None), getattr(value, inner.field)
            if scheme:
                value = _identifier(value, scheme)
        if value == "" and not member.min_occurs:
            return None
        return int(value) if is_version else value

    return plain if inner or is_version or not member.min_occurs else None


_identifier = lru_cache(maxsize=4_096, typed=True)(Identifier)
"""One object for each party and area, however many series name it."""


@lru_cache(maxsize=256)
def _interval(text: str) -> Interval:
    return Interval(*interval_ends(text))


def _values(item: object, zone: tzinfo) -> dict[str, Any]:
    values = leaves(item)
    for name, member in _plan(layout_of(type(item))).nested:
        if children := _children(item, member):
            values[name] = tuple([_nested(name, child, zone) for child in children])
    return values


def _nested(name: str, item: object, zone: tzinfo) -> Any:
    if name == "periods":
        return _period(item, zone)
    values = _values(item, zone)
    match name:
        case "reasons":
            return Reason(**values)
        case "series" | "imposed" | "confirmed":
            return _series(values)
        case "rejections" | "rejected_series" | "rejected_records":
            return _make(Rejection, values)
        case "interval_errors":
            return _make(IntervalError, values)
        case "anomalies" if "series" in values:
            # CIM nests the series inside its document; ESS lists both side by side.
            origin = {"origin_id": values["id"], "origin_version": values["version"]}
            return _make(Anomaly, values | origin | {"series": values["series"][0]})
        case "anomalies":
            return _make(Anomaly, values | {"series": _series(values)})
    return values


def _make(model: Any, values: dict[str, Any]) -> Any:
    return model(**{name: values[name] for name in model.__dataclass_fields__ if name in values})


def _series(values: dict[str, Any]) -> Series:
    values["key"] = _make(SeriesKey, values)
    series: Series = _make(Series, values)
    return series


def _period(item: object, zone: tzinfo) -> Period:
    values, member = leaves(item), members(layout_of(type(item)))["points"]
    positions, quantities, reasons = _points(getattr(item, member.field), member)
    if not isinstance(positions, range):
        counting = range(1, len(positions) + 1)
        positions = counting if list(positions) == list(counting) else tuple(positions)
    resolution = resolution_of(str(values["resolution"]), values["interval"], zone)
    return Period(values["interval"], resolution, positions, quantities, reasons)


def _points(points: Any, member: Member) -> tuple[Sequence[int], Sequence[Decimal], dict[int, tuple[Reason, ...]]]:
    run = run_of(member)
    assert run is not None
    places = members(run.layout)
    columns = points if isinstance(points, Columns) else None
    by_member = {
        column.member: columns.values[index] if columns else tuple(map(attrgetter(column.path), points))
        for index, column in enumerate(run.columns)
        if column.member.min_occurs
    }
    reasons = {} if columns or "reasons" not in places else _reasons_of(points, places["reasons"])
    return by_member[places["position"]], by_member[places["quantity"]], reasons


def _reasons_of(points: list[Any], place: Member) -> dict[int, tuple[Reason, ...]]:
    listed = enumerate(_children(point, place) for point in points)
    return {index: tuple([Reason(**leaves(reason)) for reason in found]) for index, found in listed if found}


def _requested(components: tuple[dict[str, str], ...]) -> dict[str, Any]:
    """A CIM status request says what it asks for in pairs of an element's name and a value."""
    values: dict[str, Any] = {}
    for component in components:
        name, text = FIELDS.get(component["attribute"].strip()), component["attribute_value"].strip()
        if name == "interval":
            try:
                values[name] = Interval(*interval_ends(text))
            except InvalidValueError as error:
                raise refusal(str(error), element="attributeValue") from None
        elif name in ("subject", "process_type"):
            values[name] = Identifier(text) if name == "subject" else text
    return values


def rights_of(document: object, zone: tzinfo) -> Rights:
    entry = entry_of(document)
    if entry.kind != "rights":
        raise refusal("a rights document is needed here", element=entry.root)
    values = _values(document, zone)
    if entry.family == "cim":
        values["status"] = values["status"][0]["value"]
    return _make(Rights, values | {"dialect": dialect_of(entry)})  # type: ignore[no-any-return]
