"""How a simple value appears in Python: its annotation, its default, and the metadata for the codec."""

import base64
import re
import warnings
from decimal import Decimal
from typing import Any

from .xsd.groups import Member
from .xsd.simple_types import BINARIES, PERIODS, TEXTS, SimpleType, normalized

_ANNOTATIONS = {
    **dict.fromkeys(TEXTS, "str"),
    **dict.fromkeys(PERIODS, "XmlPeriod"),
    **dict.fromkeys(BINARIES, "bytes"),
    **dict.fromkeys(("decimal", "float", "double"), "Decimal"),
    "integer": "int",
    "boolean": "bool",
    "date": "XmlDate",
    "time": "XmlTime",
    "duration": "XmlDuration",
    # Where the zone is optional, a time without one is no instant.
    "dateTime": "Timestamp | XmlDateTime",
}

# The facets that the codec checks itself, with xsdata's names for them. It hands the others to libxml2.
_LENGTHS = {"minLength": "min_length", "maxLength": "max_length", "length": "length"}
_RANGE = {"minInclusive": "min_inclusive", "maxInclusive": "max_inclusive"}
_DIGITS = {"totalDigits": "total_digits", "fractionDigits": "fraction_digits"}
_OWN_FACETS = {**dict.fromkeys(TEXTS, _LENGTHS), "integer": _RANGE | _DIGITS, "decimal": _RANGE | _DIGITS}
_FORMS_LEFT_TO_LIBXML2 = ("language", "Name", "NCName", "NMTOKEN", "anyURI", *PERIODS, *BINARIES)

# The schemas spell these as patterned strings; the bindings give them a meaning.
_MINUTE_TIMESTAMP = "YMDHM_DateTime"
_INTERVAL = "UtcInterval"
_CLOCKS = ("T10:00Z", "T10:00:00Z", " 10:00:00Z", "T10:00", "T10:00:00", "T10:00:00.000Z", "T10:00:00+01:00")


def annotation(simple: SimpleType) -> str:
    return "Timestamp" if _utc_format(simple) else _ANNOTATIONS[simple.base]


def literal(simple: SimpleType, text: str) -> str:
    """Python source for the value of a text."""
    text, python_type = normalized(text, simple.white_space), annotation(simple)
    if python_type.startswith("Timestamp"):
        is_instant = re.fullmatch(r"\d{4}-.*T(?!24).*(Z|[+-]\d\d:\d\d)", text)
        return f"datetime.fromisoformat({text!r})" if is_instant else f"XmlDateTime.from_string({text!r})"
    match python_type:
        case "str":
            return repr(text)
        case "int":
            return str(int(text))
        case "bool":
            return str(text in ("true", "1"))
        case "bytes":
            return repr(bytes.fromhex(text) if simple.base == "hexBinary" else base64.b64decode(text))
        case "XmlDate" | "XmlTime":
            return f"{python_type}.from_string({text!r})"
    return f"{python_type}({text!r})"


def is_constant(member: Member) -> bool:
    """A fixed attribute that every document has, such as a version, is no argument of its class."""
    simple = member.type
    if not (member.role == "Attribute" and member.min_occurs and member.is_fixed and isinstance(simple, SimpleType)):
        return False
    return bool(member.default) and annotation(simple) == "str"


def facets(member: Member, simple: SimpleType) -> dict[str, Any]:
    own = {} if simple.enumeration else _OWN_FACETS.get(simple.base, {})
    metadata: dict[str, Any] = {}
    for facet, key in own.items():
        if text := simple.facets.get(facet):
            metadata[key] = Decimal(text) if facet in _RANGE and simple.base == "decimal" else int(text)
    if pattern := _own_pattern(simple):
        metadata["pattern"] = pattern
    if _needs_normalizing(simple):
        metadata["white_space"] = simple.white_space

    further: dict[str, Any] = {facet: text for facet, text in simple.facets.items() if facet not in own}
    if patterns := [other for other in simple.patterns if other != pattern]:
        further["pattern"] = patterns
    if simple.allowed:
        further["enumeration"] = list(simple.allowed)
    if member.is_fixed and not is_constant(member):
        further["fixed"] = normalized(member.default or "", simple.white_space)
    if further or (simple.base in _FORMS_LEFT_TO_LIBXML2 and not simple.enumeration):
        metadata["xsd_facets"] = {"base": simple.base} | further
    return metadata


def spelling(simple: SimpleType) -> dict[str, Any]:
    """What the Python type alone does not say of the text."""
    if simple.enumeration:
        if simple.enumeration.unpadded:
            return {"xsd_unpadded": list(simple.enumeration.unpadded)}
        return {} if simple.white_space == "collapse" else {"xsd_base": "string"}
    if simple.name == _INTERVAL and simple.base == "string":
        return {"xsd_base": "interval"}
    if simple.base == "dateTime":
        return {"format": _utc_format(simple) or "%Y-%m-%dT%H:%M:%S.%fZ"}
    if utc_format := _utc_format(simple):
        return {"xsd_base": "string", "format": utc_format}
    if simple.base in BINARIES:
        return {"format": "base16" if simple.base == "hexBinary" else "base64"}
    return {"xsd_base": "float"} if simple.base in ("float", "double") else {}


def _needs_normalizing(simple: SimpleType) -> bool:
    if simple.base not in TEXTS or simple.white_space == "preserve":
        return False
    return not simple.enumeration or any(" " in code for code in simple.enumeration.labels)


def _utc_format(simple: SimpleType) -> str | None:
    """The one form of a timestamp whose pattern demands UTC, to the minute or to the second."""
    if not (pattern := _own_pattern(simple)):
        return None
    allowed = [clock for clock in _CLOCKS if re.fullmatch(pattern, f"2026-01-15{clock}")]
    if simple.base == "dateTime" and allowed == ["T10:00:00Z"]:
        return "%Y-%m-%dT%H:%M:%SZ"
    if (simple.name, simple.base, allowed) == (_MINUTE_TIMESTAMP, "string", ["T10:00Z"]):
        return "%Y-%m-%dT%H:%MZ"
    return None


def _own_pattern(simple: SimpleType) -> str | None:
    if simple.enumeration or simple.base in (*PERIODS, *BINARIES):
        return None
    return next(filter(_means_the_same_in_python, simple.patterns), None)


def _means_the_same_in_python(pattern: str) -> bool:
    escapes = set(re.findall(r"\\(.)", pattern))
    bare = re.sub(r"\\.", "x", pattern)
    if escapes & set("pPiIcCwWsS") or re.search(r"\[[^\]]*\[", bare) or set(re.sub(r"\[.*?\]", "", bare)) & set(".^$"):
        return False
    with warnings.catch_warnings(action="error"):
        try:
            return bool(re.compile(pattern))
        except (re.error, FutureWarning):
            return False
