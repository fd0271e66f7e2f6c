"""What the reader and the writer need to know of a binding's class, compiled once from its field metadata."""

import dataclasses
import typing
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal
from enum import Enum
from functools import cache, cached_property
from types import NoneType
from typing import Any

from xsdata.models.datatype import XmlDate, XmlDateTime, XmlDuration, XmlPeriod, XmlTime

from esmp.formats.xml.code_lists import code_value
from esmp.formats.xml.simple_types.facets import RESTRICTIONS, Binary, PartialDate, Restricted
from esmp.formats.xml.simple_types.times import DateOrTime, Duration, IntervalText, Timestamp
from esmp.formats.xml.simple_types.values import Boolean, Number, Text, Value

_SIMPLE_TYPES: dict[type, type[Value]] = {
    str: Text,
    int: Number,
    Decimal: Number,
    bool: Boolean,
    XmlDuration: Duration,
    XmlDate: DateOrTime,
    XmlTime: DateOrTime,
    XmlDateTime: DateOrTime,
    XmlPeriod: PartialDate,
    bytes: Binary,
}


@dataclass(eq=False)
class Member:
    """One field of a class: a child element, an attribute, or the element's own text."""

    field: str
    """Its name in Python."""
    name: str
    """Its name in XML."""
    rank: int
    """Its index in the order of the elements. Elements that may stand in any order have the same rank."""
    content: "Value | Layout"
    """Its simple type, or the layout of its class."""
    is_list: bool
    min_occurs: int
    max_occurs: int | None
    """None means that there is no bound."""
    fixed: str | None
    """The only text that it may have, if the schema fixes one."""
    xsd_type: str | None
    """The name of its type in the schema, which an xsi:type attribute may repeat."""
    speaks_when_empty: bool = False
    """Whether it means something even when empty: it has a default, is a mere flag, or decides a choice."""

    def count_fault(self, count: int) -> str | None:
        """Says what is wrong if a list of so many elements is too short or too long. Otherwise returns None."""
        if count < self.min_occurs:
            return f"give at least {self.min_occurs}"
        if self.max_occurs is not None and count > self.max_occurs:
            return f"there are {count}: at most {self.max_occurs} fit"
        return None


class _Alternative:
    """One set of elements that satisfies a choice, given as names with spaces between. A name with ? is optional."""

    def __init__(self, marked_names: str) -> None:
        self.names = marked_names.replace("?", "").split()
        self.required = [name for name in marked_names.split() if not name.endswith("?")]

    def describe(self) -> str:
        """Lists the elements for a message, as in "a and perhaps b"."""
        words = [name if name in self.required else f"perhaps {name}" for name in self.names]
        return " and ".join(words) or "none of them"


class Choice:
    """An xs:choice: the alternative sets of elements that may stand together."""

    def __init__(self, alternatives: Sequence[str]) -> None:
        self.alternatives = list(map(_Alternative, alternatives))
        self.members: list[Member] = []
        """The elements that take part in the choice."""

    def fault(self, is_present: Callable[[Member], bool]) -> str | None:
        """Says what is wrong if the elements that are present fit no alternative. Otherwise returns None."""
        names = [member.name for member in self.members if is_present(member)]
        if any(set(option.required) <= set(names) <= set(option.names) for option in self.alternatives):
            return None
        if not names:
            needed = dict.fromkeys(" and ".join(alternative.required) for alternative in self.alternatives)
            return f"it needs {', or '.join(needed)}: add one"
        allowed = ", or ".join(alternative.describe() for alternative in self.alternatives)
        return f"it holds {' and '.join(names)}: give {allowed}"


@dataclass(eq=False)
class Layout:
    """How one class of a binding is written in XML."""

    binding: type
    elements: list[Member]
    """The child elements, in the schema's order."""
    attributes: dict[str, Member]
    """The attributes, by their names in XML."""
    text: Member | None
    """The field that holds the element's own text, if the class has one."""
    choices: dict[tuple[str, ...], Choice] = dataclasses.field(default_factory=dict)
    """The choices among the child elements, by their alternatives."""

    @cached_property
    def by_name(self) -> dict[str, Member]:
        """The child elements, by their names in XML."""
        return {member.name: member for member in self.elements}

    @cached_property
    def bounded_elements(self) -> list[Member]:
        """The child elements that are required, or that are lists with a greatest length."""
        return [member for member in self.elements if member.min_occurs or (member.is_list and member.max_occurs)]

    def shallow_copy(self, instance: Any) -> Any:
        """Copies an instance of this class, faster than `copy.copy`. The copy shares the values of its fields."""
        duplicate: Any = object.__new__(self.binding)
        for field in instance.__dataclass_fields__:
            setattr(duplicate, field, getattr(instance, field))
        return duplicate

    def choice_faults(self, is_present: Callable[[Member], bool]) -> Sequence[str]:
        """Returns a message for each choice that the elements which are present do not satisfy."""
        if not self.choices:
            return ()
        faults = (choice.fault(is_present) for choice in self.choices.values())
        return [fault for fault in faults if fault]


def layout_of(binding: type) -> Layout:
    """Returns the layout of a binding's class. Each class has one layout, so layouts can be compared by identity."""
    # The cache is on a second function, because mypy does not let callers pass `type(value)` to a cached one.
    return _compile_layout(binding)


@cache
def _compile_layout(binding: type) -> Layout:
    """Sorts the fields of a class into child elements, attributes and text."""
    layout = Layout(binding, elements=[], attributes={}, text=None)
    hints = typing.get_type_hints(binding)
    ranks: dict[object, int] = {}
    for field in dataclasses.fields(binding):
        # The elements of an unordered group all name the same element, and so share a rank.
        rank = ranks.setdefault(field.metadata.get("xsd_unordered", field), len(ranks))
        member = _compile_member(field, rank, hints[field.name])
        role = field.metadata.get("type")
        if role == "Element":
            layout.elements.append(member)
        elif role == "Attribute":
            layout.attributes[member.name] = member
        else:
            layout.text = member
        if alternatives := tuple(field.metadata.get("xsd_choice", ())):
            layout.choices.setdefault(alternatives, Choice(alternatives)).members.append(member)
    return layout


def _compile_member(field: dataclasses.Field[Any], rank: int, hint: Any) -> Member:
    """Describes one field, from its metadata and its type hint."""
    metadata = field.metadata
    is_list = typing.get_origin(hint) is list
    item_hint = typing.get_args(hint)[0] if is_list else hint
    union = typing.get_args(item_hint) or (item_hint,)
    # Where a union has several types beside None, the last one is the schema's.
    python_type = [option for option in union if option is not NoneType][-1]
    content = _plain_content(python_type, metadata)
    if isinstance(content, Value) and any(key in metadata for key in RESTRICTIONS):
        content = Restricted(content, metadata)

    # A document may leave out an attribute that has a default, but not an element.
    has_default = field.default is not dataclasses.MISSING or field.default_factory is not dataclasses.MISSING
    may_use_default = has_default and metadata.get("type") == "Attribute" and not metadata.get("required")
    is_optional = NoneType in union or may_use_default
    return Member(
        field=field.name,
        name=metadata.get("name", field.name),
        rank=rank,
        content=content,
        is_list=is_list,
        min_occurs=metadata.get("min_occurs", 0) if is_list else int(not is_optional),
        max_occurs=metadata.get("max_occurs") if is_list else 1,
        fixed=None if field.init else str(field.default),
        xsd_type=metadata.get("xsd_type"),
        speaks_when_empty="xsd_choice" in metadata or _needs_no_text(content),
    )


def _needs_no_text(content: Value | Layout) -> bool:
    """Whether an empty element with this content is complete: its text has a default, or it never holds anything."""
    if isinstance(content, Value):
        return isinstance(content, Restricted) and content.default is not None
    if content.text:
        return _needs_no_text(content.text.content)
    return not content.elements and not content.attributes


def _plain_content(python_type: type, metadata: Mapping[str, Any]) -> Value | Layout:
    """Returns what a field of this Python type holds: the layout of a class, or the simple type that reads it."""
    if dataclasses.is_dataclass(python_type):
        return layout_of(python_type)
    if issubclass(python_type, Enum):
        return code_value(python_type, metadata)
    if issubclass(python_type, datetime):
        return Timestamp(python_type, metadata)
    if metadata.get("xsd_base") == "interval":
        return IntervalText(python_type, metadata)
    return _SIMPLE_TYPES[python_type](python_type, metadata)


@cache
def members_of(layout: Layout) -> list[Member]:
    """Every member of a class: its text if it has one, then its elements, then its attributes."""
    text = [layout.text] if layout.text else []
    return [*text, *layout.elements, *layout.attributes.values()]


def children_of(binding: object, member: Member) -> Any:
    """What a binding holds in one member, as a sequence, even if the member cannot repeat.

    The result is `Columns` where the reader left a period's points in that form.
    """
    value = getattr(binding, member.field)
    if member.is_list:
        return value
    return () if value is None else (value,)


def wrapped_member(layout: Layout) -> Member | None:
    """The member in which a class that wraps one value keeps it: its text (CIM) or its attribute `v` (ESS)."""
    return layout.text or layout.attributes.get("v")


def single_value(binding: object, member: Member | None) -> Any:
    """The one value in a binding's member, out of any wrapper. It is None if the member or the value is absent."""
    if member is None or member.is_list:
        return None
    value = getattr(binding, member.field)
    if value is not None and isinstance(member.content, Layout):
        return single_value(value, wrapped_member(member.content))
    return value
