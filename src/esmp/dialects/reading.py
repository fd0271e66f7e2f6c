"""From a binding of any dialect to the model."""

from collections.abc import Iterator, Sequence
from datetime import tzinfo
from decimal import Decimal
from operator import attrgetter
from typing import Any

from esmp.codec.catalogue import entry_of
from esmp.codec.layout import Layout, Member, layout_of
from esmp.codec.runs import Columns, run_of
from esmp.codec.times import IntervalText, interval_ends
from esmp.codec.values import InvalidValueError
from esmp.dialects.names import FIELDS, carrier, members
from esmp.dialects.versions import MODELS, dialect_of
from esmp.errors import refusal
from esmp.model.calendar import resolution_of
from esmp.model.documents import Anomaly, Document, IntervalError, Rejection
from esmp.model.series import Identifier, Period, Reason, Series, SeriesKey
from esmp.model.time import Interval
from esmp.packed import Packed

_NUMBERS = ("position", "quantity")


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
    for name, member in members(layout_of(type(item))).items():
        value = getattr(item, member.field)
        if value is not None and not member.is_list and (value := _plain(name, member, value)) is not None:
            values[name] = value
    return values


def series_in(item: object, zone: tzinfo) -> Iterator[Series]:
    """Every series with quantities in a binding of any kind, at any depth."""
    periods = []
    for member in layout_of(type(item)).elements:
        if isinstance(member.content, Layout) and not carrier(member.content):
            children = _children(item, member)
            points = members(member.content).get("points")
            if points and isinstance(points.content, Layout) and "resolution" in members(member.content):
                if set(_NUMBERS) <= members(points.content).keys():
                    periods += [_period(child, zone) for child in children]
            else:
                for child in children:
                    yield from series_in(child, zone)
    if any(period.positions for period in periods):
        yield _series({"id": ""} | leaves(item) | {"periods": tuple(periods)})


def _children(item: object, member: Member) -> list[Any]:
    value = getattr(item, member.field)
    return value if member.is_list else [] if value is None else [value]


def _plain(name: str, member: Member, value: Any) -> Any:
    if isinstance(member.content, Layout):
        if "start" in member.content.by_name:
            return Interval(value.start, value.end)
        if not (inner := carrier(member.content)):
            return None
        scheme, value = getattr(value, "coding_scheme", None), getattr(value, inner.field)
        if isinstance(inner.content, IntervalText):
            return Interval(*interval_ends(value))
        if scheme:
            value = Identifier(value, scheme)
    if value == "" and not member.min_occurs:
        return None
    return int(value) if name.endswith("version") else value


def _values(item: object, zone: tzinfo) -> dict[str, Any]:
    values = leaves(item)
    for name, member in members(layout_of(type(item))).items():
        is_nested = name not in values and isinstance(member.content, Layout) and member.content.elements
        if is_nested and (children := _children(item, member)):
            values[name] = tuple(_nested(name, child, zone) for child in children)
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
    return model(**{name: value for name, value in values.items() if name in model.__dataclass_fields__})


def _series(values: dict[str, Any]) -> Series:
    series: Series = _make(Series, values | {"key": _make(SeriesKey, values)})
    return series


def _period(item: object, zone: tzinfo) -> Period:
    values, member = leaves(item), members(layout_of(type(item)))["points"]
    if "interval" not in values or "resolution" not in values:
        raise refusal("a period names no interval or no resolution, so its points have no time")
    positions, quantities, reasons = _points(getattr(item, member.field), member)
    if not isinstance(positions, range):
        counting = range(1, len(positions) + 1)
        positions = counting if positions == list(counting) else tuple(positions)
    resolution = resolution_of(str(values["resolution"]), values["interval"], zone)
    return Period(values["interval"], resolution, positions, quantities, reasons)


def _points(points: Any, member: Member) -> tuple[Sequence[int], Sequence[Decimal], dict[int, tuple[Reason, ...]]]:
    assert isinstance(member.content, Layout)
    places = members(member.content)
    if isinstance(points, Columns) and (run := run_of(member)):
        columns = {column.member: values for column, values in zip(run.columns, points.values, strict=True)}
        if isinstance(packed := columns.get(places["quantity"]), Packed):
            return columns[places["position"]], packed, {}
        points = run.build(points.values)
    # Outside the scheduling process, a point may hold other things and no quantity.
    points = [point for point in points if getattr(point, places["quantity"].field) is not None]
    paths = (places[name].field + (".v" if isinstance(places[name].content, Layout) else "") for name in _NUMBERS)
    positions, quantities = (list(map(attrgetter(path), points)) for path in paths)
    listed = (_children(point, places["reasons"]) for point in points) if "reasons" in places else ()
    reasons = {index: tuple(Reason(**leaves(r)) for r in found) for index, found in enumerate(listed) if found}
    return positions, tuple(quantities), reasons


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
