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

from xsdata.models.datatype import XmlDate, XmlDateTime, XmlDuration, XmlTime

from esmp.codec.times import Calendar, Duration, IntervalText, Timestamp
from esmp.codec.values import Boolean, Code, Number, Text, Value

_VALUES: dict[type, type[Value]] = {
    str: Text,
    int: Number,
    Decimal: Number,
    bool: Boolean,
    XmlDuration: Duration,
    XmlDate: Calendar,
    XmlTime: Calendar,
    XmlDateTime: Calendar,
}


@dataclass(eq=False)
class Member:
    """An element, an attribute, or the text of a class."""

    field: str
    name: str
    rank: int
    content: "Value | Layout"
    is_list: bool
    min_occurs: int
    max_occurs: int | None
    fixed: str | None
    xsd_type: str | None


@dataclass(eq=False)
class Layout:
    binding: type
    elements: list[Member]
    attributes: dict[str, Member]
    text: Member | None

    @cached_property
    def by_name(self) -> dict[str, Member]:
        return {member.name: member for member in self.elements}

    @cached_property
    def bounded(self) -> list[Member]:
        """The elements that can occur too seldom or, as a list, too often."""
        return [member for member in self.elements if member.min_occurs or (member.is_list and member.max_occurs)]

    @cached_property
    def required(self) -> list[Member]:
        return [member for member in self.elements if member.min_occurs]

    def misfits(self, present: Callable[[Member], object]) -> Sequence[str]:
        """What is wrong with the elements that are present together."""
        return ()

    def instance(self, values: dict[str, Any]) -> Any:
        return self.binding(**values)


def layout_of(binding: type) -> Layout:
    return _compile(binding)


@cache
def _compile(binding: type) -> Layout:
    layout = Layout(binding, [], {}, None)
    hints = typing.get_type_hints(binding)
    for rank, field in enumerate(dataclasses.fields(binding)):
        member = _member(field, rank, hints[field.name])
        if field.metadata.get("type") == "Element":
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
    return Member(
        field=field.name,
        name=field.metadata.get("name", field.name),
        rank=rank,
        content=_content(python_type, field),
        is_list=is_list,
        min_occurs=field.metadata.get("min_occurs", 0) if is_list else int(type(None) not in choices),
        max_occurs=field.metadata.get("max_occurs") if is_list else 1,
        fixed=None if field.init else str(field.default),
        xsd_type=field.metadata.get("xsd_type"),
    )


def _choices(hint: Any) -> tuple[Any, ...]:
    return typing.get_args(hint) or (hint,)


def _content(python_type: type, field: dataclasses.Field[Any]) -> Value | Layout:
    if dataclasses.is_dataclass(python_type):
        return layout_of(python_type)
    if issubclass(python_type, Enum):
        return Code(python_type, field.metadata)
    if issubclass(python_type, datetime):
        return Timestamp(python_type, field.metadata)
    if field.metadata.get("xsd_base") == "interval":
        return IntervalText(python_type, field.metadata)
    return _VALUES[python_type](python_type, field.metadata)
