"""Translates a scheduling document from a user's package into the built-in version that is most like its own.

The model relies on what the built-in schemas guarantee: that a series has a unit, that a quantity is a finite number,
that a time is in UTC. Another version may guarantee less, so each value is checked on its way. An object that a caller
has made or edited takes the same way, because it may hold a local time, or an int for a Decimal.
"""

from collections.abc import Iterator, Sequence
from functools import cache
from typing import Any

from esmp.errors import EsmpError, refusal, warn
from esmp.formats.dialects.names import MODEL_NAMES
from esmp.formats.xml.catalogue import entries_in_module_of, entry_of
from esmp.formats.xml.fast_path.columns import Columns, absent_value, run_layout_of
from esmp.formats.xml.layout import Layout, Member, children_of, layout_of, members_of, wrapped_member
from esmp.formats.xml.packages import built_in_versions_of, is_built_in
from esmp.formats.xml.simple_types.values import CodeValue, InvalidValueError, LocalCode, LocalCodes, Text, Value
from esmp_bindings.registry import Entry

_PARTS_OF_A_VALUE = {"start", "end", "value", "v", "codingScheme"}
"""The members within an element that the model takes as one value, such as an interval or an identifier."""
_DTD_NAMES = ("DtdVersion", "DtdRelease")
_DISPENSABLE = {"domain"}
"""What the built-in schemas may require, and the model can do without."""
_CONTENT = {"series", "periods", "anomalies", "imposed", "confirmed", "components"}
"""Elements that a user's schema must declare, even if optional. Otherwise all its documents would seem to be empty."""


def translated(document: object, local_codes: LocalCodes | None) -> Any:
    """Returns a built-in binding with what the model reads of a document, each value as the reader would give it.

    Raises a DocumentError that names the element, if the model needs one that is missing or has an unusable value.
    With `local_codes`, every code and time must also be one that a reply can repeat.
    """
    entry = entry_of(document)
    return _Translator(local_codes).translate(document, layout_of(type(document)), _most_alike(entry), entry.root)


def translated_series(series: object, local_codes: LocalCodes) -> Any:
    """As `translated`, for one series of any class of schedule. Any other object raises EsmpError."""
    for entry in entries_in_module_of(type(series)):
        own = _members_for_model(layout_of(entry.load())).get("series")
        if entry.kind == "schedule" and own and isinstance(own.content, Layout) and own.content.binding is type(series):
            target = _members_for_model(_most_alike(entry))["series"].content
            assert isinstance(target, Layout)
            return _Translator(local_codes).translate(series, own.content, target, own.name)
    raise EsmpError(f"expected a series of a schedule's class, such as TimeSeries, not {type(series).__name__}")


def unread_names(document: object) -> list[str]:
    """Returns the names of the elements and attributes in a scheduling document that the model does not read."""
    entry = entry_of(document)
    if is_built_in(entry):
        return []
    return list(dict.fromkeys(_unread_in(document, layout_of(type(document)), _most_alike(entry))))


def _unread_in(binding: object, own: Layout, target: Value | Layout) -> Iterator[str]:
    """Yields the name of each member with a value, at any depth, for which the built-in `target` has no place."""
    known = _members_for_model(target) if isinstance(target, Layout) else {}
    for member in members_of(own):
        children = children_of(binding, member)
        target_member = known.get(MODEL_NAMES.get(member.name, member.name))
        if target_member and isinstance(member.content, Layout):
            for child in children:
                yield from _unread_in(child, member.content, target_member.content)
        elif children and not target_member and member is not wrapped_member(own) and member.name not in _DTD_NAMES:
            yield member.name


@cache
def _most_alike(entry: Entry) -> Layout:
    """Returns the layout of the built-in version that differs from the entry's in the fewest elements."""
    if is_built_in(entry):
        return layout_of(entry.load())
    own_paths = set(_paths_in(layout_of(entry.load())))
    layouts = [layout_of(built_in.load()) for built_in in reversed(built_in_versions_of(entry))]
    return min(layouts, key=lambda layout: len(own_paths ^ set(_paths_in(layout))))


def _paths_in(layout: Layout) -> Iterator[tuple[str, ...]]:
    """Yields the path of model names to each member that the model reads, at any depth."""
    for name, member in _members_for_model(layout).items():
        yield (name,)
        if isinstance(member.content, Layout):
            yield from ((name, *path) for path in _paths_in(member.content))


@cache
def _members_for_model(layout: Layout) -> dict[str, Member]:
    """Returns the members of a class that the model reads, by names that are the same in every version."""
    members = {}
    for member in members_of(layout):
        if member.name in MODEL_NAMES or member.name in _PARTS_OF_A_VALUE:
            members[MODEL_NAMES.get(member.name, member.name)] = member
    return members


@cache
def _possible_renamings(own: Layout, target: Layout) -> dict[Member, str]:
    """Finds the elements of the user's class, `own`, that may be new names for those of the built-in class, `target`.

    They are the elements that neither the model nor `target` knows. Each maps to the names that `own` lacks, joined
    with "or". The result is empty if `own` lacks nothing that the model reads.
    """
    own_members = _members_for_model(own)
    lost = [member.name for name, member in _members_for_model(target).items() if name not in own_members]
    if not lost:
        return {}
    unread = [member for member in own.elements if member not in own_members.values()]
    return {member: " or ".join(lost) for member in unread if member.name not in target.by_name}


@cache
def _have_same_numbers(own: Member, target: Member) -> bool:
    """Whether two kinds of point hold the same numbers, of the same types. Then their columns are interchangeable."""

    def describe_numbers(points: Member) -> list[object]:
        run = run_layout_of(points)
        columns = run.columns if run else []
        return [(column.member.name, column.member.min_occurs, vars(column.number)) for column in columns]

    return describe_numbers(own) == describe_numbers(target)


def _numbers_as_read(points: list[Any], member: Member) -> list[Sequence[Any]] | None:
    """Returns the columns of numbers that the reader would give for these points, which saves a step for each point.

    The result is None if a point holds more than numbers, or if a number may be invalid.
    """
    run = run_layout_of(member)
    columns = run.columns_of(points) if run else None
    if not run or not columns or columns.rests:
        return None
    all_numbers = []
    for column, values in zip(run.columns, columns.values, strict=True):
        texts = column.write(values)
        numbers = column.read(" ".join(texts)) if texts else None
        if numbers is None:
            return None
        all_numbers.append(numbers)
    return all_numbers


class _Translator:
    """Translates one document. In each method, `own` describes the user's class, and `target` the built-in one."""

    def __init__(self, local_codes: LocalCodes | None) -> None:
        self._local_codes = local_codes
        self._values_by_text: dict[tuple[Member, str], Any] = {}
        self._warned_of: set[Member] = set()

    def translate(self, binding: object, own: Layout, target: Layout, element: str) -> Any:
        """Returns an instance of the built-in class, with the binding's values. `element` is its name in XML."""
        arguments = {member.field: absent_value(member) for member in members_of(target) if not member.fixed}
        for name, target_member in _members_for_model(target).items():
            own_member = _members_for_model(own).get(name)
            children = children_of(binding, own_member) if own_member else ()
            is_required = target_member.min_occurs > 0 and name not in _DISPENSABLE
            is_content_lost = own_member is None and name in _CONTENT
            if is_content_lost or (is_required and not children):
                message = f"it is missing from {element}, and the scheduling process needs it"
                raise refusal(message, element=target_member.name)
            if own_member and children and not target_member.fixed:
                arguments[target_member.field] = self._translate_field(children, own_member, target_member, element)
        self._warn_of_renamed(binding, own, target)
        return target.binding(**arguments)

    def _translate_field(self, children: Any, own: Member, target: Member, parent: str) -> Any:
        """Returns what the built-in field holds for all the occurrences of one member within the element `parent`."""
        run = run_layout_of(target)
        if run and _have_same_numbers(own, target):
            numbers = children.values if isinstance(children, Columns) else _numbers_as_read(children, own)
            if numbers:
                return Columns(numbers, (), run)
        element = parent if own.name in _PARTS_OF_A_VALUE else own.name
        if len(children) > 1 and not target.is_list:
            raise refusal("it is repeated, and the scheduling process can use only one", element=element)
        translated = [self._translate_child(child, own, target, element) for child in children]
        return translated if target.is_list else translated[0]

    def _translate_child(self, child: Any, own: Member, target: Member, element: str) -> Any:
        """Translates one occurrence of a member.

        Where the built-in version has a plain value, the user's may have a wrapper round it, which is taken off. Any
        other difference in form raises a DocumentError.
        """
        if isinstance(target.content, Layout):
            if isinstance(own.content, Layout):
                return self.translate(child, own.content, target.content, element)
        elif isinstance(own.content, Value):
            return self._translate_value(child, own.content, target, element)
        elif inner := wrapped_member(own.content):
            return self._translate_child(getattr(child, inner.field), inner, target, element)
        raise refusal("this version gives it in a form that the scheduling process cannot use", element=element)

    def _translate_value(self, value: Any, own_type: Value, target: Member, element: str) -> Any:
        """Translates a simple value by way of its text."""
        assert isinstance(target.content, Value)
        try:
            text = str(value) if isinstance(value, str) else own_type.usual_text(value)
            if (target, text) not in self._values_by_text:
                is_trusted = isinstance(value, LocalCode) and self._local_codes is None
                self._values_by_text[target, text] = value if is_trusted else self._read(text, target.content)
        except InvalidValueError as error:
            raise refusal(f"the scheduling process cannot use it: {error}", element=element) from None
        return self._values_by_text[target, text]

    def _read(self, text: str, built_in_type: Value) -> Any:
        """Parses a text as a built-in type, or repairs it as a tolerant read would, or raises InvalidValueError.

        If the document is to be answered (`_local_codes` is set), a repaired value must also be valid in a reply.
        """
        try:
            return built_in_type.parse(text)
        except InvalidValueError:
            value = built_in_type.repair(text)
        # A text needs no further check, because a reply cuts one that is too long.
        if self._local_codes is None or isinstance(built_in_type, Text):
            return value
        if isinstance(built_in_type, CodeValue) and built_in_type.is_local_code(value, self._local_codes):
            return LocalCode(value)
        built_in_type.render(value)  # This raises if no reply could hold the value.
        return value

    def _warn_of_renamed(self, binding: object, own: Layout, target: Layout) -> None:
        """Warns once of each element in the binding that is not read, and may be a renamed optional element."""
        for member, lost_names in _possible_renamings(own, target).items():
            if member not in self._warned_of and children_of(binding, member):
                self._warned_of.add(member)
                warn(f"{member.name} is not read; if it is a new name for {lost_names}, that value is left out")
