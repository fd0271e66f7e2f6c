"""What the reader and the writer need to know of a class, compiled once from its field metadata."""

import dataclasses
import typing
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal
from enum import Enum
from functools import cache, cached_property
from typing import Any

from xsdata.models.datatype import XmlDate, XmlDateTime, XmlDuration, XmlPeriod, XmlTime

from esmp.formats.xml.simple_types.facets import RESTRICTIONS, Binary, PartialDate, Restricted
from esmp.formats.xml.simple_types.times import DateOrTime, Duration, IntervalText, Timestamp
from esmp.formats.xml.simple_types.values import Boolean, CodeValue, Number, Text, Value

_VALUES: dict[type, type[Value]] = {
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
    """An element, an attribute, or the text of a class."""

    field: str
    name: str
    rank: int
    """Its place in the order. Elements that may stand in any order share one."""
    content: "Value | Layout"
    is_list: bool
    min_occurs: int
    max_occurs: int | None
    fixed: str | None
    xsd_type: str | None
    speaks_when_empty: bool = False
    """Its presence alone says something: it has a default, is a mere flag, or settles a choice."""


class Choice:
    """The ways in which some elements may stand together. A name that ends in ? may be left out of its way."""

    def __init__(self, ways: Sequence[str]) -> None:
        self.ways = [way.split() for way in ways]
        self.required = [{name for name in way if not name.endswith("?")} for way in self.ways]
        self.allowed = [{name.rstrip("?") for name in way} for way in self.ways]
        self.members: list[Member] = []

    def misfit(self, present: Callable[[Member], object]) -> str | None:
        names = [member.name for member in self.members if present(member)]
        if any(least <= set(names) <= most for least, most in zip(self.required, self.allowed, strict=True)):
            return None
        if not names:
            needed = (" and ".join(name for name in way if not name.endswith("?")) for way in self.ways)
            return f"it needs {', or '.join(dict.fromkeys(needed))}: add one"
        ways = (" and ".join(f"perhaps {n[:-1]}" if n.endswith("?") else n for n in way) for way in self.ways)
        return f"it holds {' and '.join(names)}: give {', or '.join(way or 'none of them' for way in ways)}"


@dataclass(eq=False)
class Layout:
    binding: type
    elements: list[Member]
    attributes: dict[str, Member]
    text: Member | None
    choices: dict[tuple[str, ...], Choice] = dataclasses.field(default_factory=dict)

    @cached_property
    def by_name(self) -> dict[str, Member]:
        return {member.name: member for member in self.elements}

    @cached_property
    def bounded(self) -> list[Member]:
        """The elements that can occur too seldom or, as a list, too often."""
        return [member for member in self.elements if member.min_occurs or (member.is_list and member.max_occurs)]

    def copy(self, binding: Any) -> Any:
        """Of a binding that holds no elements."""
        twin: Any = object.__new__(self.binding)
        for field in binding.__dataclass_fields__:
            setattr(twin, field, getattr(binding, field))
        return twin

    def misfits(self, present: Callable[[Member], object]) -> Sequence[str]:
        """What is wrong with the elements that are present together."""
        if not self.choices:
            return ()
        return [misfit for choice in self.choices.values() if (misfit := choice.misfit(present))]


def layout_of(binding: type) -> Layout:
    return _compile(binding)


@cache
def _compile(binding: type) -> Layout:
    layout = Layout(binding, [], {}, None)
    hints = typing.get_type_hints(binding)
    for rank, field in enumerate(dataclasses.fields(binding)):
        member = _member(field, rank, hints[field.name])
        if field.metadata.get("type") == "Element":
            if field.metadata.get("xsd_unordered", member.name) != member.name:
                member.rank = layout.elements[-1].rank
            if ways := tuple(field.metadata.get("xsd_choice", ())):
                layout.choices.setdefault(ways, Choice(ways)).members.append(member)
            layout.elements.append(member)
        elif field.metadata.get("type") == "Attribute":
            layout.attributes[member.name] = member
        else:
            layout.text = member
    return layout


def _member(field: dataclasses.Field[Any], rank: int, hint: Any) -> Member:
    is_list = typing.get_origin(hint) is list
    choices = _choices(typing.get_args(hint)[0] if is_list else hint)
    python_type = [choice for choice in choices if choice is not type(None)][-1]
    content = _content(python_type, field)
    if isinstance(content, Value) and any(key in field.metadata for key in RESTRICTIONS):
        content = Restricted(content, field.metadata)
    has_default = field.default is not dataclasses.MISSING or field.default_factory is not dataclasses.MISSING
    is_implied = has_default and field.metadata.get("type") == "Attribute" and not field.metadata.get("required")
    is_required = type(None) not in choices and not is_implied
    return Member(
        field=field.name,
        name=field.metadata.get("name", field.name),
        rank=rank,
        content=content,
        is_list=is_list,
        min_occurs=field.metadata.get("min_occurs", 0) if is_list else int(is_required),
        max_occurs=field.metadata.get("max_occurs") if is_list else 1,
        fixed=None if field.init else str(field.default),
        xsd_type=field.metadata.get("xsd_type"),
        speaks_when_empty="xsd_choice" in field.metadata or _needs_no_text(content),
    )


def _needs_no_text(content: Value | Layout) -> bool:
    if isinstance(content, Value):
        return isinstance(content, Restricted) and content.default is not None
    return _needs_no_text(content.text.content) if content.text else not content.elements and not content.attributes


def _choices(hint: Any) -> tuple[Any, ...]:
    return typing.get_args(hint) or (hint,)


def _content(python_type: type, field: dataclasses.Field[Any]) -> Value | Layout:
    if dataclasses.is_dataclass(python_type):
        return layout_of(python_type)
    if issubclass(python_type, Enum):
        return CodeValue(python_type, field.metadata)
    if issubclass(python_type, datetime):
        return Timestamp(python_type, field.metadata)
    if field.metadata.get("xsd_base") == "interval":
        return IntervalText(python_type, field.metadata)
    return _VALUES[python_type](python_type, field.metadata)
