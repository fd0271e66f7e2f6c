"""From the model to a binding of any dialect, noting all that the dialect cannot hold."""

import hashlib
from collections.abc import Callable
from dataclasses import replace
from functools import cache
from operator import attrgetter
from typing import Any, NamedTuple

from esmp.errors import quoted
from esmp.formats.dialects.names import carrier, members
from esmp.formats.dialects.versions import KINDS, entry_for
from esmp.formats.xml.fast_path.columns import Columns, Rest, run_of
from esmp.formats.xml.layout import Layout, Member, layout_of
from esmp.formats.xml.reader import LocalCodes
from esmp.formats.xml.simple_types.times import Duration
from esmp.formats.xml.simple_types.values import NOT_XML, CodeValue, Text, Value
from esmp.formats.xml.writer import encode
from esmp.model.documents import UNKNOWN, Anomaly, Dialect, Document
from esmp.model.periods import check_listing, in_one_period, in_single_periods
from esmp.model.series import Identifier, Period, Reason, Series, SeriesKey
from esmp.model.time import Resolution

# Losing one of these would make the document say something else about somebody else.
_IDENTITIES = {"line", "metering_point", "subject", "rejected_series", "rejected_records"}
# A document is better left unnamed than named wrongly.
_REFERENCES = {"received_id", "confirmed_id"}


class Loss(NamedTuple):
    message: str
    changes_meaning: bool = False


def to_binding(document: Document) -> tuple[Any, list[Loss]]:
    """The binding in the document's own dialect, with identifiers and text cut to fit."""
    check_size(document)
    return _bound(document, for_bytes=False)


def to_xml(document: Document, local_codes: LocalCodes = ()) -> bytes:
    """The bytes of that binding, however many points it lists."""
    return encode(_bound(document, for_bytes=True)[0], local_codes)


def _bound(document: Document, *, for_bytes: bool) -> tuple[Any, list[Loss]]:
    entry = entry_for(KINDS[type(document)], document.dialect)
    writer = _BindingWriter(document.dialect, entry.version, for_bytes)
    values = _fields(document)
    if values.get("subject") == document.sender and "subject" not in members(layout_of(entry.load())):
        del values["subject"]  # The sender is the subject where none is named.
    return writer.instance(layout_of(entry.load()), values), list(writer.losses)


def check_size(document: Document) -> None:
    if document.dialect.family == "ess":
        check_listing(getattr(document, "series", ()))


def _fields(item: Any) -> dict[str, Any]:
    if isinstance(item, Reason):
        return item._asdict()
    names, getter = _fields_of(item.__class__)
    return dict(zip(names, getter(item), strict=True))


@cache
def _fields_of(model: Any) -> tuple[list[str], Callable[[Any], tuple[Any, ...]]]:
    """A series' key is spread among its own fields, as it is in every dialect."""
    paths = [name for name in model.__dataclass_fields__ if name not in ("dialect", "key")]
    if issubclass(model, Series):
        paths += [f"key.{name}" for name in SeriesKey.__dataclass_fields__]
    return [path.rpartition(".")[2] for path in paths], attrgetter(*paths)


class _BindingWriter:
    def __init__(self, dialect: Dialect, version: str, for_bytes: bool) -> None:
        self.for_bytes = for_bytes
        """Only the codec will see the binding, so its points can stay columns, and equal parts be one object."""
        self.rests: dict[tuple[Member, tuple[Reason, ...]], Rest] = {}
        self.elements: dict[tuple[Member, Any, str | None], Any] = {}
        self.dialect = dialect
        self.release = version.partition(".")[2]
        self.losses: dict[Loss, None] = {}

    def lose(self, message: str, changes_meaning: bool = False) -> None:
        self.losses[Loss(f"{self.dialect} {message}", changes_meaning)] = None

    def instance(self, layout: Layout, values: dict[str, Any]) -> Any:
        places = members(layout)
        self.fit_identifiers(layout, values)
        for name in sorted(values.keys() - places.keys()):
            if values[name] not in (None, ()):
                vital = name in _IDENTITIES
                advice = f" {quoted(values[name])}: choose a later version" if vital else ""
                self.lose(f"has no place for the {name.replace('_', ' ')}{advice}", vital)
        arguments = {}
        for name, member in places.items():
            value = values.get(name)
            if value is not None and value != ():
                arguments[member.field] = self.member(name, member, value)
            elif member.min_occurs:
                self.lose(f"needs {member.name}, which the source does not give", True)
                arguments[member.field] = [] if member.is_list else None
        if (release := layout.attributes.get("DtdRelease")) and not release.fixed:
            arguments[release.field] = self.release
        return layout.binding(**arguments)

    def fit_identifiers(self, layout: Layout, values: dict[str, Any]) -> None:
        for name, member, longest in _identifiers(layout):
            text = values.get(name)
            if text == "" and self.dialect.family == "ess":
                self.lose(f"needs a value in {member.name}", True)
                values[name] = UNKNOWN
            elif isinstance(text, str) and len(text) > longest:
                self.lose(f"holds {longest} characters in {member.name}, too few for {text!r}", True)
                values[name] = None if name in _REFERENCES and not member.min_occurs else _shortened(text, longest)
                if reasons := values.get("reasons"):
                    said = f"{member.name} in full: {text}. {reasons[0].text or ''}".strip()
                    values["reasons"] = (Reason(reasons[0].code, said), *reasons[1:])

    def member(self, name: str, member: Member, value: Any) -> Any:
        if name == "points":
            return self.points(member, value)
        if type(value) is not tuple:
            return self.shared(member, value) if self.for_bytes else self.element(member, value)
        assert isinstance(member.content, Layout)
        items = [self.nested(member.content, part) for item in value for part in _parts(member.content, item)]
        if not member.is_list and len(items) > 1:
            self.lose(f"holds one {member.name} here, so only the first is kept")
        return items if member.is_list else items[0]

    def nested(self, layout: Layout, item: Any) -> Any:
        values: dict[str, Any]
        if isinstance(item, Period):
            values = {"interval": item.interval, "resolution": item.resolution, "points": item}
        elif isinstance(item, Series):
            values = _fields(self.adapted(layout, item))
        elif isinstance(item, Anomaly) and "series" in members(layout):
            origin = {"id": item.origin_id, "version": item.origin_version}
            values = origin | {"origin_sender": item.origin_sender, "series": (item.series,)}
        elif isinstance(item, Anomaly):
            values = _fields(item)
            values |= _fields(self.adapted(layout, values.pop("series")))
        else:
            values = _fields(item)
        return self.instance(layout, values)

    def adapted(self, layout: Layout, series: Series) -> Series:
        if "curve_type" in members(layout) or (series.is_plain and series.curve_type is None):
            return series
        if not series.is_plain:
            self.lose("has one period and no curve type, so each step of such series is listed")
            if any(period.reasons for period in series.periods):
                self.lose("needs the points laid out anew, which drops the reasons of a point")
        return in_one_period(series)

    def points(self, member: Member, period: Period) -> Columns | list[Any]:
        run = run_of(member)
        assert run is not None
        places = members(run.layout)
        numbers = {places["position"]: period.positions, places["quantity"]: period.quantities}
        columns = [numbers.get(column.member, (None,) * len(period.positions)) for column in run.columns]
        rests: list[Rest | None] = []
        if period.reasons and "reasons" not in places:
            self.lose("has no place for the reasons of a point")
        elif period.reasons:
            of_each = list(map(period.reasons.get, range(len(period.positions))))
            alike = {reasons: self.rest(places["reasons"], reasons) if reasons else None for reasons in set(of_each)}
            rests = list(map(alike.__getitem__, of_each))
        return Columns(columns, rests) if self.for_bytes else run.build(columns, rests)

    def rest(self, place: Member, reasons: tuple[Reason, ...]) -> Rest:
        """Points with equal reasons share it, as a day's changes have only a few."""
        if (place, reasons) not in self.rests:
            self.rests[place, reasons] = Rest({place.field: self.member("reasons", place, reasons)})
        return self.rests[place, reasons]

    def shared(self, member: Member, value: Any) -> Any:
        # Identifiers and resolutions can be equal and yet be written differently.
        key = member, value.text if isinstance(value, Resolution) else value, getattr(value, "scheme", None)
        if (element := self.elements.get(key)) is None:
            element = self.elements[key] = self.element(member, value)
        return element

    def element(self, member: Member, value: Any) -> Any:
        layout = member.content
        if isinstance(layout, Value):
            return self.value(layout, value)
        inner = carrier(layout)
        if inner is None:
            return layout.binding(start=value.start, end=value.end)
        arguments = {inner.field: self.element(inner, value)}
        if scheme := layout.attributes.get("codingScheme"):
            arguments[scheme.field] = self.element(scheme, value.scheme)
        return layout.binding(**arguments)

    def value(self, kind: Value, value: Any) -> Any:
        if isinstance(kind, CodeValue):
            return kind.members.get(value, value)
        if isinstance(kind, Duration):
            return kind.parse(str(value))
        if isinstance(kind, Text):
            text = NOT_XML.sub("\ufffd", str(value))
            if kind.longest and len(text) > kind.longest:
                self.lose(f"holds {kind.longest} characters of text, so a longer one is cut")
                return text[: kind.longest - 3] + "..."
            return text
        return str(value) if kind.python_type is str else value


@cache
def _identifiers(layout: Layout) -> list[tuple[str, Member, int]]:
    found = []
    for name, member in members(layout).items():
        inner = carrier(member.content) if isinstance(member.content, Layout) else None
        kind = (inner or member).content
        if isinstance(kind, Text) and kind.is_identifier and kind.longest:
            found.append((name, member, kind.longest))
    return found


def _shortened(text: str, longest: int) -> str:
    """Ends in a checksum of the whole, so that two identifiers with one beginning stay apart."""
    short = f"{text[: longest - 9]}~{hashlib.sha256(text.encode(errors='replace')).hexdigest()[:8]}"
    return Identifier(short, text.scheme) if isinstance(text, Identifier) else short


def _parts(layout: Layout, item: Any) -> list[Any]:
    """An ESS anomaly report can list a series once for each period, where one period will not do."""
    if isinstance(item, Anomaly) and "series" not in members(layout):
        return [replace(item, series=part) for part in in_single_periods(item.series)]
    return [item]
