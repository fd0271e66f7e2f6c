"""How a simple value appears in a binding: its annotation, its default, and the metadata for esmp's reader."""

import base64
import re
from decimal import Decimal
from typing import Any

from .patterns import python_pattern, utc_format
from .xsd.built_ins import BINARY_TYPES, PARTIAL_DATE_TYPES, TEXT_TYPES, normalized
from .xsd.definitions import Enumeration, SimpleType, TypeMember

_ANNOTATIONS = {
    **dict.fromkeys(TEXT_TYPES, "str"),
    **dict.fromkeys(PARTIAL_DATE_TYPES, "XmlPeriod"),
    **dict.fromkeys(BINARY_TYPES, "bytes"),
    **dict.fromkeys(("decimal", "float", "double"), "Decimal"),
    "integer": "int",
    "boolean": "bool",
    "date": "XmlDate",
    "time": "XmlTime",
    "duration": "XmlDuration",
    # A time without a zone cannot be a Timestamp, so it is read as an XmlDateTime.
    "dateTime": "Timestamp | XmlDateTime",
}
"""The Python type for each built-in type, as source code."""

_LENGTH_FACETS = {"minLength": "min_length", "maxLength": "max_length", "length": "length"}
_RANGE_FACETS = {"minInclusive": "min_inclusive", "maxInclusive": "max_inclusive"}
_DIGIT_FACETS = {"totalDigits": "total_digits", "fractionDigits": "fraction_digits"}
_READER_FACETS = {
    **dict.fromkeys(TEXT_TYPES, _LENGTH_FACETS),
    **dict.fromkeys(("integer", "decimal"), _RANGE_FACETS | _DIGIT_FACETS),
}
"""For each built-in type, the facets that esmp's reader checks itself, with xsdata's names. libxml2 checks the rest."""

_TYPES_CHECKED_BY_LIBXML2 = ("language", "Name", "NCName", "NMTOKEN", "anyURI", *PARTIAL_DATE_TYPES, *BINARY_TYPES)
"""The built-in types whose form the reader leaves to libxml2, even where they have no facet."""

_INTERVAL_TYPE = "UtcInterval"
"""The ESS schemas define this type as a string with a pattern. The bindings mark it as a time interval."""

_INSTANT = re.compile(r"\d{4}-.*T(?!24).*(Z|[+-]\d\d:\d\d)")
"""Matches an xs:dateTime that an aware `datetime` can hold: it has a zone, a year of four digits, and no hour 24."""


def annotation(simple_type: SimpleType) -> str:
    """The Python type, as source code, for a simple type that is not an enumeration."""
    return "Timestamp" if utc_format(simple_type) else _ANNOTATIONS[simple_type.base]


def literal(simple_type: SimpleType, text: str) -> str:
    """Python source code for the value that a text has in this type, such as `Decimal('1.5')` for `1.5`."""
    text = normalized(text, simple_type.white_space)
    python_type = annotation(simple_type)
    match python_type:
        case "Timestamp" | "Timestamp | XmlDateTime":
            constructor = "datetime.fromisoformat" if _INSTANT.fullmatch(text) else "XmlDateTime.from_string"
            return f"{constructor}({text!r})"
        case "str":
            return repr(text)
        case "int":
            return str(int(text))
        case "bool":
            return str(text in ("true", "1"))
        case "bytes":
            return repr(bytes.fromhex(text) if simple_type.base == "hexBinary" else base64.b64decode(text))
        case "XmlDate" | "XmlTime":
            return f"{python_type}.from_string({text!r})"
    return f"{python_type}({text!r})"


def is_constant(member: TypeMember) -> bool:
    """Whether the member is a required attribute of type `str` with a fixed value, such as a version.

    Every document has the same value there, so the constructor of the class takes no argument for it.
    """
    is_required_attribute = member.role == "Attribute" and member.min_occurs > 0
    has_fixed_text = member.is_fixed and bool(member.default)
    if not is_required_attribute or not has_fixed_text:
        return False
    return isinstance(member.type, SimpleType) and annotation(member.type) == "str"


def facet_metadata(member: TypeMember, simple_type: SimpleType) -> dict[str, Any]:
    """The field metadata that says which values are valid.

    What the reader checks itself has xsdata's usual keys. What it hands to libxml2 is under `xsd_facets`, by the names
    that XSD has for it.
    """
    metadata: dict[str, Any] = {}
    for_libxml2: dict[str, Any] = dict(simple_type.facets)
    reader_facets = {} if simple_type.enumeration else _READER_FACETS.get(simple_type.base, {})
    for facet, key in reader_facets.items():
        if text := for_libxml2.pop(facet, None):
            is_decimal_bound = facet in _RANGE_FACETS and simple_type.base == "decimal"
            metadata[key] = Decimal(text) if is_decimal_bound else int(text)
    if reader_pattern := python_pattern(simple_type):
        metadata["pattern"] = reader_pattern
    if _needs_normalizing(simple_type):
        metadata["white_space"] = simple_type.white_space

    if other_patterns := [pattern for pattern in simple_type.patterns if pattern != reader_pattern]:
        for_libxml2["pattern"] = other_patterns
    if simple_type.allowed:
        for_libxml2["enumeration"] = list(simple_type.allowed)
    if member.is_fixed and not is_constant(member):
        for_libxml2["fixed"] = normalized(member.default or "", simple_type.white_space)
    form_needs_libxml2 = simple_type.base in _TYPES_CHECKED_BY_LIBXML2 and not simple_type.enumeration
    if for_libxml2 or form_needs_libxml2:
        metadata["xsd_facets"] = {"base": simple_type.base} | for_libxml2
    return metadata


def format_metadata(simple_type: SimpleType) -> dict[str, Any]:
    """The field metadata that says how a value is written, where its Python type alone leaves that open."""
    if simple_type.enumeration:
        return {
            "xsd_unpadded": list(simple_type.enumeration.unpadded) or None,
            "xsd_base": None if simple_type.white_space == "collapse" else "string",
            "xsd_open": open_metadata(simple_type.enumeration) or None,
        }
    if simple_type.name == _INTERVAL_TYPE and simple_type.base == "string":
        return {"xsd_base": "interval"}
    time_format = utc_format(simple_type)
    if simple_type.base == "dateTime":
        return {"format": time_format or "%Y-%m-%dT%H:%M:%S.%fZ"}
    if time_format:
        return {"xsd_base": "string", "format": time_format}
    if simple_type.base in BINARY_TYPES:
        return {"format": "base16" if simple_type.base == "hexBinary" else "base64"}
    if simple_type.base in ("float", "double"):
        return {"xsd_base": "float"}
    return {}


def open_metadata(enumeration: Enumeration) -> list[dict[str, Any]]:
    """Returns the metadata of the other types that a code list accepts.

    An open list accepts values of other types as well as its own codes. A closed list does not, so its result is empty.
    """
    # Metadata belongs to a field, so each type is described as if it were the text of an element.
    return [facet_metadata(TypeMember(role="Text", name="value", type=other), other) for other in enumeration.open_to]


def _needs_normalizing(simple_type: SimpleType) -> bool:
    """Whether the reader must apply the type's rule for white space to a text before it checks the text.

    An enumeration needs that only if one of its codes contains a space.
    """
    if simple_type.base not in TEXT_TYPES or simple_type.white_space == "preserve":
        return False
    if simple_type.enumeration:
        return any(" " in code for code in simple_type.enumeration.labels)
    return True
