"""The types of a schema as the generator sees them, with references, groups and derivations written out."""

from dataclasses import dataclass, field
from typing import Literal

from .nodes import Node


@dataclass(frozen=True)
class Enumeration:
    """A list of text codes."""

    node: Node
    """The definition that lists the codes. It identifies the enumeration."""
    title: str
    """What its class is named after."""
    labels: dict[str, str] = field(compare=False)
    """The short title of each code. A title may be empty."""
    unpadded: tuple[str, ...] = ()
    """The codes that may have no blanks round them, in a union whose other codes may."""
    open_to: tuple["SimpleType", ...] = field(default=(), compare=False)
    """If the list is open, the types whose every value it also allows."""


@dataclass(frozen=True)
class SimpleType:
    """The type of a text or an attribute, with all the steps of its derivation folded into one."""

    name: str | None
    """None for an inline type."""
    base: str
    """The built-in type at the start of the derivation. Each kind of integer is `integer` with bounds."""
    white_space: str = "collapse"
    facets: dict[str, str] = field(default_factory=dict)
    """The limits on length, range and digits, by their names in XSD."""
    patterns: tuple[str, ...] = ()
    """A value must match them all."""
    enumeration: Enumeration | None = None
    allowed: tuple[str, ...] = ()
    """If not empty, the only valid values: a part of the enumeration, or those listed for a type such as integer."""


@dataclass(frozen=True)
class TypeMember:
    """An element, an attribute, or the text of a complex type. Each becomes one field of a class."""

    role: Literal["Element", "Attribute", "Text"]
    name: str
    type: "SimpleType | ComplexType"
    min_occurs: int = 1
    max_occurs: int | None = 1
    """None if there is no limit."""
    default: str | None = None
    """The text of its default value, or of its fixed value."""
    is_fixed: bool = False
    choice: tuple[str, ...] = ()
    """Each way to fill the choice that it is part of, as element names. A name that ends in ? may be left out."""
    unordered: str | None = None
    """If it is in a group whose elements may come in any order, the name of that group's first element."""


@dataclass(frozen=True, eq=False)
class ComplexType:
    """The type of an element that has child elements or attributes. Each becomes one class."""

    name: str | None
    """None for an inline type."""
    title: str
    """What its class is named after: the type, or the element of an inline type."""
    content: list[TypeMember]
    """Its elements, or its text."""
    attributes: list[TypeMember]

    @property
    def members(self) -> list[TypeMember]:
        """Its elements or its text, and then its attributes."""
        return self.content + self.attributes

    @property
    def is_named_after_element(self) -> bool:
        """Whether its class takes the name of an element, and not a name that the schema gives to the type."""
        return self.name != self.title
