"""Converts a binding of any dialect to the model."""

from collections.abc import Callable, Sequence
from datetime import tzinfo
from functools import cache, lru_cache
from typing import Any, TypeAlias, TypeVar

from esmp.errors import refusal
from esmp.formats.dialects.names import MODEL_NAMES, elements_by_model_name
from esmp.formats.dialects.translation import translated, translated_series
from esmp.formats.dialects.versions import MODELS, dialect_of
from esmp.formats.xml.catalogue import entry_of
from esmp.formats.xml.fast_path.columns import column_of
from esmp.formats.xml.layout import Layout, Member, children_of, layout_of, wrapped_member
from esmp.formats.xml.packages import is_built_in
from esmp.formats.xml.simple_types.times import IntervalText, interval_ends
from esmp.formats.xml.simple_types.values import InvalidValueError, LocalCodes, Value
from esmp.model.calendar import resolution_of
from esmp.model.documents import Anomaly, Document, IntervalError, Rejection, Rights
from esmp.model.series import Identifier, Period, Reason, Series, SeriesKey
from esmp.model.time import Interval

_Model = TypeVar("_Model")
_Converter: TypeAlias = Callable[[Any], Any]
"""Turns what a binding holds in one field into the model's value."""


def to_model(
    document: object, zone: tzinfo, local_codes: LocalCodes | None = None, *, is_from_caller: bool = False
) -> Document | None:
    """The model of a document's binding, or None for a document outside the scheduling process.

    Resolutions of days and months step in `zone`, unless the ends of a period show another zone. Give `local_codes` for
    a document that is to be answered. If its binding is from a user's package, it is then refused for any code or time
    that would be invalid in a reply. `is_from_caller` is for a valid binding that does not come from the reader.
    """
    entry = entry_of(document)
    if entry.kind not in MODELS:
        return None
    if is_from_caller or not is_built_in(entry):
        document = translated(document, local_codes)
    values = _all_values(document, zone)
    values |= _values_of_status_request(values.pop("components", ()))
    return _construct(MODELS[entry.kind], values, dialect=dialect_of(entry))


def series_to_model(series: object, zone: tzinfo, local_codes: LocalCodes) -> Series:
    """The model of one series that a caller gives, of any class of schedule."""
    return _construct_series(_all_values(translated_series(series, local_codes), zone))


def rights_of(document: object, zone: tzinfo) -> Rights:
    """The model of a rights document's binding. Raises a DocumentError for any other kind of document."""
    entry = entry_of(document)
    if entry.kind != "rights":
        raise refusal("a rights document is needed here", element=entry.root)
    values = _all_values(document if is_built_in(entry) else translated(document, None), zone)
    if entry.family == "cim":
        # CIM nests the code in an element of its own: <docStatus><value>A02</value></docStatus>.
        (status,) = values["status"]
        values["status"] = status["value"]
    return _construct(Rights, values, dialect=dialect_of(entry))


def single_values(binding: object) -> dict[str, Any]:
    """The single values directly in any binding, by the model's names where the model has them.

    Absent values, and nested parts such as series or reasons, are left out.
    """
    values = {}
    for model_name, field, convert in _simple_elements(layout_of(type(binding))):
        value = getattr(binding, field)
        if value is not None and convert:
            value = convert(value)
        if value is not None:
            values[model_name] = value
    return values


def compact_positions(positions: Sequence[int]) -> Sequence[int]:
    """The positions as a range if they count 1, 2, 3 and so on, or else as a tuple.

    The model is quickest on a range.
    """
    if isinstance(positions, range):
        return positions
    counting = range(1, len(positions) + 1)
    return counting if list(positions) == list(counting) else tuple(positions)


@cache
def _simple_elements(layout: Layout) -> list[tuple[str, str, _Converter | None]]:
    """How to read each element of a class that holds a single value: the model's name, the field, and the converter."""
    members = elements_by_model_name(layout).items()
    return [(name, one.field, _converter_for(name, one)) for name, one in members if _holds_single_value(one)]


@cache
def _nested_elements(layout: Layout) -> dict[str, Member]:
    """The elements of a class that hold parts such as series or reasons, by the model's names."""
    nested = {}
    for model_name, member in elements_by_model_name(layout).items():
        if isinstance(member.content, Layout) and member.content.elements and not _holds_single_value(member):
            nested[model_name] = member
    return nested


def _holds_single_value(member: Member) -> bool:
    """Whether an element cannot repeat, and holds text, a time interval or one wrapped value."""
    if member.is_list:
        return False
    if isinstance(member.content, Value):
        return True
    return "start" in member.content.by_name or wrapped_member(member.content) is not None


def _converter_for(model_name: str, member: Member) -> _Converter | None:
    """The function that turns the element's content into the model's value, or None if it needs no change."""
    inner = None
    if isinstance(member.content, Layout):
        if "start" in member.content.by_name:
            return lambda element: Interval(element.start, element.end)
        inner = wrapped_member(member.content)
    if inner and isinstance(inner.content, IntervalText):
        return lambda element: _shared_interval(getattr(element, inner.field))

    is_version = model_name.endswith("version")
    is_optional = not member.min_occurs

    def convert(value: Any) -> Any:
        """Unwraps a value with its coding scheme. An empty optional value becomes None, and a version a number."""
        if inner:
            scheme = getattr(value, "coding_scheme", None)
            value = getattr(value, inner.field)
            if scheme:
                value = _shared_identifier(value, scheme)
        if is_optional and value == "":
            return None
        return int(value) if is_version else value

    needs_converting = inner is not None or is_version or is_optional
    return convert if needs_converting else None


_shared_identifier = lru_cache(maxsize=4_096, typed=True)(Identifier)
"""Makes one Identifier for each party and area, however many series name it."""


@lru_cache(maxsize=256)
def _shared_interval(text: str) -> Interval:
    """Parses an ESS time interval, `start/end`. It is cached, because most series of a day have the same one."""
    return Interval(*interval_ends(text))


def _all_values(binding: object, zone: tzinfo) -> dict[str, Any]:
    """All that a binding holds, by the model's names. Each kind of nested part becomes a tuple of model objects."""
    values = single_values(binding)
    for model_name, member in _nested_elements(layout_of(type(binding))).items():
        if children := children_of(binding, member):
            values[model_name] = tuple([_read_part(model_name, child, zone) for child in children])
    return values


def _read_part(model_name: str, binding: object, zone: tzinfo) -> Any:
    """The model object for one nested part, whose class `model_name` decides. A part without a class stays a dict."""
    if model_name == "periods":
        return _read_period(binding, zone)
    values = _all_values(binding, zone)
    match model_name:
        case "reasons":
            return Reason(**values)
        case "series" | "imposed" | "confirmed":
            return _construct_series(values)
        case "rejections" | "rejected_series" | "rejected_records":
            return _construct(Rejection, values)
        case "interval_errors":
            return _construct(IntervalError, values)
        case "anomalies":
            return _construct_anomaly(values)
    return values


def _construct(model_class: type[_Model], values: dict[str, Any], **others: Any) -> _Model:
    """Makes an instance of a dataclass from those of the values for which it has a field, and from the `others`."""
    fields = vars(model_class)["__dataclass_fields__"]
    return model_class(**{name: values[name] for name in fields if name in values} | others)


def _construct_series(values: dict[str, Any]) -> Series:
    """Makes a series. The model gathers its parties, areas and types in a key."""
    return _construct(Series, values, key=_construct(SeriesKey, values))


def _construct_anomaly(values: dict[str, Any]) -> Anomaly:
    """Makes an anomaly, which is a series together with the document that it came from.

    CIM nests the series inside an element for that document. ESS lists the values of both side by side.
    """
    if "series" not in values:
        return _construct(Anomaly, values, series=_construct_series(values))
    series = values["series"][0]
    return _construct(Anomaly, values, origin_id=values["id"], origin_version=values["version"], series=series)


def _read_period(binding: object, zone: tzinfo) -> Period:
    """The model of a period's binding, with the positions, quantities and reasons of its points."""
    values = single_values(binding)
    points_member = elements_by_model_name(layout_of(type(binding)))["points"]
    points = getattr(binding, points_member.field)
    in_point = elements_by_model_name(points_member.content)

    positions = compact_positions(column_of(points, in_point["position"]))
    quantities = column_of(points, in_point["quantity"])
    reasons = {}
    if "reasons" in in_point and any(column_of(points, in_point["reasons"])):
        for index, point in enumerate(points):
            if of_point := children_of(point, in_point["reasons"]):
                reasons[index] = tuple([Reason(**single_values(reason)) for reason in of_point])
    resolution = resolution_of(str(values["resolution"]), values["interval"], zone)
    return Period(values["interval"], resolution, positions, quantities, reasons)


def _values_of_status_request(components: tuple[dict[str, str], ...]) -> dict[str, Any]:
    """The interval, subject and process type that a CIM status request asks about.

    The request gives them as components, each a pair of an element's name and a value. Other components are ignored.
    """
    values: dict[str, Any] = {}
    for component in components:
        model_name = MODEL_NAMES.get(component["attribute"].strip())
        text = component["attribute_value"].strip()
        if model_name == "interval":
            try:
                values[model_name] = Interval(*interval_ends(text))
            except InvalidValueError as error:
                raise refusal(str(error), element="attributeValue") from None
        elif model_name == "subject":
            values[model_name] = Identifier(text)
        elif model_name == "process_type":
            values[model_name] = text
    return values
