"""Converts the model to a binding of any dialect, and notes all that the dialect cannot hold."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from typing import Any, TypeAlias

from esmp.errors import quoted
from esmp.formats.dialects.identifiers import identifier_lengths, shortened
from esmp.formats.dialects.names import MODEL_NAMES, elements_by_model_name
from esmp.formats.dialects.versions import KINDS, entry_for
from esmp.formats.xml.fast_path.columns import Columns, Rest, RunLayout, run_layout_of
from esmp.formats.xml.layout import Layout, Member, layout_of, wrapped_member
from esmp.formats.xml.simple_types.facets import Restricted
from esmp.formats.xml.simple_types.times import Duration
from esmp.formats.xml.simple_types.values import NOT_XML, CodeValue, LocalCodes, Text, Value
from esmp.formats.xml.writer import encode
from esmp.model.documents import UNKNOWN, Anomaly, Dialect, Document
from esmp.model.periods import check_listing, in_one_period, in_single_periods
from esmp.model.series import Period, Reason, Series
from esmp.model.time import Resolution
from esmp_bindings.registry import Entry

_ESSENTIAL_FIELDS = {"line", "metering_point", "subject", "rejected_series", "rejected_records"}
"""The fields that say who or what is meant. Without one of them, a document would be about something else."""

_DOCUMENT_REFERENCES = {"received_id", "confirmed_id"}
"""The fields that name another document. One that is too long is left out if possible, since a cut name is wrong."""

_ELLIPSIS = "..."


Losses: TypeAlias = dict[str, bool]
"""A message for each thing in a document that its dialect cannot hold, and whether that changes the meaning."""


def to_binding(document: Document, entry: Entry | None = None) -> tuple[Any, Losses]:
    """The document as a binding of its own dialect, and all that was lost. Identifiers and text are cut to fit.

    `entry` names the class, where several have that dialect. An ESS document is refused if writing a point for each
    of its steps would exceed the limit on points.
    """
    if document.dialect.family == "ess":
        # ESS lists every step, and a few variable blocks can stand for more steps than fit in memory.
        check_listing(getattr(document, "series", ()))
    return _build_document(document, entry, for_bytes=False)


def to_xml(document: Document, local_codes: LocalCodes = (), entry: Entry | None = None) -> bytes:
    """The document as XML in its own dialect. Unlike `to_binding`, this sets no limit on the number of points."""
    binding, _ = _build_document(document, entry, for_bytes=True)
    return encode(binding, local_codes)


def _build_document(document: Document, entry: Entry | None, *, for_bytes: bool) -> tuple[Any, Losses]:
    """The binding of a whole document, and all that was lost. `_BindingWriter` explains `for_bytes`."""
    entry = entry or entry_for(KINDS[type(document)], document.dialect)
    layout = layout_of(entry.load())
    values = _values_of(document)
    if values.get("subject") == document.sender and "subject" not in elements_by_model_name(layout):
        del values["subject"]  # Nothing is lost: the sender is the subject of a document that names none.
    writer = _BindingWriter(document.dialect, entry.version, for_bytes)
    return writer.build_binding(layout, values), writer.losses


def _values_of(model_object: Any) -> dict[str, Any]:
    """The fields of a model object, by name. Those of a series' key count as the series' own, as in every dialect."""
    if isinstance(model_object, Reason):
        return model_object._asdict()
    values = {name: getattr(model_object, name) for name in model_object.__dataclass_fields__ if name != "dialect"}
    if isinstance(model_object, Series):
        values |= _values_of(values.pop("key"))
    return values


@cache
def _has_plain_position_and_quantity(run: RunLayout) -> bool:
    """Whether the point's position and quantity are among its columns, and no other number is required."""
    required = {MODEL_NAMES.get(column.member.name) for column in run.columns if column.member.min_occurs}
    return required == {"position", "quantity"}


class _BindingWriter:
    """Builds the bindings of one document from the model's values, and collects the losses."""

    def __init__(self, dialect: Dialect, version: str, for_bytes: bool) -> None:
        self.dialect = dialect
        self.dtd_release = version.partition(".")[2]
        self.for_bytes = for_bytes
        """Whether only the XML writer will see the binding. If so, points stay columns, and equal parts are shared."""
        self.losses: Losses = {}
        self._point_reasons: dict[tuple[Member, tuple[Reason, ...]], Rest] = {}
        self._shared_elements: dict[tuple[Member, Any, str | None], Any] = {}

    def build_binding(self, layout: Layout, values: dict[str, Any]) -> Any:
        """Makes an instance of a binding class from values that have the model's names."""
        members = elements_by_model_name(layout)
        self._fit_identifiers(layout, values)
        for model_name in sorted(values.keys() - members.keys()):
            if values[model_name] not in (None, ()):
                self._note_dropped_value(model_name, values[model_name])

        arguments = {}
        for model_name, member in members.items():
            value = values.get(model_name)
            if value is not None and value != ():
                arguments[member.field] = self._build_field(model_name, member, value)
            elif member.min_occurs:
                self._note_loss(f"needs {member.name}, which the source does not give", changes_meaning=True)
                arguments[member.field] = [] if member.is_list else None
        release = layout.attributes.get("DtdRelease")
        if release and not release.fixed:
            arguments[release.field] = self.dtd_release
        return layout.binding(**arguments)

    def _note_loss(self, message: str, *, changes_meaning: bool = False) -> None:
        """Records a loss. The dialect's name is put before the message, as the subject of its sentence."""
        self.losses[f"{self.dialect} {message}"] = changes_meaning

    def _note_dropped_value(self, model_name: str, value: Any) -> None:
        """Records that the dialect has no element for a value."""
        message = f"has no place for the {model_name.replace('_', ' ')}"
        if model_name in _ESSENTIAL_FIELDS:
            self._note_loss(f"{message} {quoted(value)}: choose a later version", changes_meaning=True)
        else:
            self._note_loss(message)

    def _fit_identifiers(self, layout: Layout, values: dict[str, Any]) -> None:
        """Changes each identifier in `values` that the dialect cannot hold, and notes the loss.

        An empty one in ESS becomes UNKNOWN. One that is too long is shortened, or is left out if it is an optional
        reference to another document. If `values` has reasons, the long identifier is added in full to the first one's
        text.
        """
        members = elements_by_model_name(layout)
        for model_name, max_length in identifier_lengths(layout).items():
            identifier, member = values.get(model_name), members[model_name]
            if identifier == "" and self.dialect.family == "ess":
                self._note_loss(f"needs a value in {member.name}", changes_meaning=True)
                values[model_name] = UNKNOWN
            elif isinstance(identifier, str) and len(identifier) > max_length:
                message = f"holds {max_length} characters in {member.name}, too few for {identifier!r}"
                self._note_loss(message, changes_meaning=True)
                is_left_out = model_name in _DOCUMENT_REFERENCES and not member.min_occurs
                values[model_name] = None if is_left_out else shortened(identifier, max_length)
                if values.get("reasons"):
                    first, *others = values["reasons"]
                    text = f"{member.name} in full: {identifier}. {first.text or ''}".strip()
                    values["reasons"] = (Reason(first.code, text), *others)

    def _build_field(self, model_name: str, member: Member, value: Any) -> Any:
        """What one field of a binding holds for a value of the model: points, a single value, or nested parts."""
        if model_name == "points":
            return self._build_points(member, value)
        # Nested parts come as a plain tuple. A named tuple, such as an Interval, is a single value.
        if type(value) is tuple:
            return self._build_parts(member, value)
        may_share = self.for_bytes or isinstance(member.content, Value)  # Nobody can change a simple value.
        element = self._shared_element(member, value) if may_share else self._build_element(member, value)
        return [element] if member.is_list else element

    def _build_parts(self, member: Member, parts: tuple[Any, ...]) -> Any:
        """The list of bindings for nested parts, such as series. A member that cannot repeat gets only the first."""
        layout = member.content
        assert isinstance(layout, Layout)
        bindings = [self.build_binding(layout, values) for part in parts for values in self._arranged(layout, part)]
        if member.is_list:
            return bindings
        if len(bindings) > 1:
            self._note_loss(f"holds one {member.name} here, so only the first is kept")
        return bindings[0]

    def _arranged(self, layout: Layout, part: Any) -> Iterator[dict[str, Any]]:
        """Yields the values of a period, a series, an anomaly or another part, as the binding class needs them.

        An ESS series has one period. If a series' periods cannot be joined, its anomaly is yielded once for each.
        """
        if isinstance(part, Period):
            yield {"interval": part.interval, "resolution": part.resolution, "points": part}
        elif isinstance(part, Series):
            yield _values_of(self._fit_series(layout, part))
        elif not isinstance(part, Anomaly):
            yield _values_of(part)
        elif "series" in elements_by_model_name(layout):
            # CIM nests the series inside an element for the document that it came from.
            yield {
                "id": part.origin_id,
                "version": part.origin_version,
                "origin_sender": part.origin_sender,
                "series": (part.series,),
            }
        else:
            # ESS lists the values of that document and of the series side by side.
            origin = _values_of(part)
            for series in in_single_periods(origin.pop("series")):
                yield origin | _values_of(self._fit_series(layout, series))

    def _fit_series(self, layout: Layout, series: Series) -> Series:
        """The series in a form that the class can hold, noting any loss.

        If the class has no curve type, as in ESS, the series becomes one period with a point for every step.
        """
        if "curve_type" in elements_by_model_name(layout):
            return series
        if series.is_plain:
            return replace(series, curve_type=None) if series.curve_type else series
        self._note_loss("has one period and no curve type, so each step of such series is listed")
        if any(period.reasons for period in series.periods):
            self._note_loss("needs the points laid out anew, which drops the reasons of a point")
        return in_one_period(series)

    def _build_points(self, member: Member, period: Period) -> Columns | list[Any]:
        """The points of a period: as columns if only the XML writer will see them, or else as one binding each."""
        run = run_layout_of(member)
        if run is None or not _has_plain_position_and_quantity(run):
            return self._build_each_point(member, period)
        in_point = elements_by_model_name(run.layout)
        numbers = {in_point["position"]: period.positions, in_point["quantity"]: period.quantities}
        absent = (None,) * len(period.positions)
        columns = [numbers.get(column.member, absent) for column in run.columns]
        reasons = self._reasons_of_each_point(in_point.get("reasons"), period)
        points = Columns(columns, reasons, run)
        return points if self.for_bytes else list(points)

    def _build_each_point(self, member: Member, period: Period) -> list[Any]:
        """The points of a period, for a class from a user's package whose points cannot be held as columns."""
        assert isinstance(member.content, Layout)
        points = []
        for index, (position, quantity) in enumerate(zip(period.positions, period.quantities, strict=True)):
            values = {"position": position, "quantity": quantity, "reasons": period.reasons.get(index)}
            points.append(self.build_binding(member.content, values))
        return points

    def _reasons_of_each_point(self, reasons_member: Member | None, period: Period) -> list[Rest | None]:
        """For each point, the bindings of its reasons or None. The list is empty if no reasons are to be written."""
        if not period.reasons:
            return []
        if reasons_member is None:
            self._note_loss("has no place for the reasons of a point")
            return []
        # A period has many points and few different reasons, so each is built once and then looked up.
        reasons_by_point = list(map(period.reasons.get, range(len(period.positions))))
        built: dict[tuple[Reason, ...] | None, Rest] = {
            reasons: self._shared_reasons(reasons_member, reasons) for reasons in set(reasons_by_point) if reasons
        }
        return list(map(built.get, reasons_by_point))

    def _shared_reasons(self, member: Member, reasons: tuple[Reason, ...]) -> Rest:
        """The bindings for one point's reasons. All points of the document that have equal reasons share them."""
        key = (member, reasons)
        if key not in self._point_reasons:
            self._point_reasons[key] = Rest({member.field: self._build_parts(member, reasons)})
        return self._point_reasons[key]

    def _shared_element(self, member: Member, value: Any) -> Any:
        """As `_build_element`, but values that are written alike are built once and share the result."""
        # Equal resolutions can differ in their text, and equal identifiers in their coding scheme.
        as_written = value.text if isinstance(value, Resolution) else value
        key = (member, as_written, getattr(value, "scheme", None))
        element = self._shared_elements.get(key)
        if element is None:
            element = self._shared_elements[key] = self._build_element(member, value)
        return element

    def _build_element(self, member: Member, value: Any) -> Any:
        """What a member holds for a single value: the value itself, a time interval, or a wrapper round the value."""
        content = member.content
        if isinstance(content, Value):
            return self._fit_simple_value(content, value)
        inner = wrapped_member(content)
        if inner is None:
            return content.binding(start=value.start, end=value.end)
        arguments = {inner.field: self._build_element(inner, value)}
        if scheme := content.attributes.get("codingScheme"):
            arguments[scheme.field] = self._build_element(scheme, value.scheme)
        return content.binding(**arguments)

    def _fit_simple_value(self, simple_type: Value, value: Any) -> Any:
        """Converts a value of the model to the Python type that the binding uses for it."""
        if isinstance(simple_type, Restricted):
            return self._fit_simple_value(simple_type.plain, value)
        if isinstance(simple_type, CodeValue):
            return simple_type.members.get(value, value)
        if isinstance(simple_type, Duration):
            return simple_type.parse(str(value))
        if isinstance(simple_type, Text):
            return self._fit_text(str(value), simple_type.longest)
        return str(value) if simple_type.python_type is str else value

    def _fit_text(self, text: str, max_length: int | None) -> str:
        """Replaces the characters that XML forbids, and cuts a text that is too long."""
        text = NOT_XML.sub("\ufffd", text)
        if max_length and len(text) > max_length:
            self._note_loss(f"holds {max_length} characters of text, so a longer one is cut")
            return text[: max_length - len(_ELLIPSIS)] + _ELLIPSIS
        return text
