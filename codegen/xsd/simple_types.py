"""A simple type, with all the steps of its derivation folded into one."""

import re
from dataclasses import dataclass, field, replace

from .package import XS, GenerationError, Node
from .schema import FACETS, Schema, children, construct, unsupported

TEXTS = ("string", "normalizedString", "token", "language", "Name", "NCName", "NMTOKEN", "anyURI")
PERIODS = ("gYear", "gYearMonth", "gMonth", "gMonthDay", "gDay")
BINARIES = ("hexBinary", "base64Binary")
_OTHERS = ("decimal", "float", "double", "boolean", "date", "time", "dateTime", "duration")
_BITS = {"Byte": 8, "Short": 16, "Int": 32, "Long": 64}
_INTEGERS: dict[str, tuple[int | None, int | None]] = {
    "integer": (None, None),
    "positiveInteger": (1, None),
    "nonNegativeInteger": (0, None),
    "negativeInteger": (None, -1),
    "nonPositiveInteger": (None, 0),
    **{size.lower(): (-(2 ** (bits - 1)), 2 ** (bits - 1) - 1) for size, bits in _BITS.items()},
    **{f"unsigned{size}": (0, 2**bits - 1) for size, bits in _BITS.items()},
}


@dataclass(frozen=True)
class Enumeration:
    node: Node
    title: str
    labels: dict[str, str] = field(compare=False)
    """The codes, with their short titles."""
    unpadded: tuple[str, ...] = ()
    """The codes that may have no blanks round them, in a union whose other codes may."""


@dataclass(frozen=True)
class SimpleType:
    name: str | None
    """None for an inline type."""
    base: str
    """The built-in type at the start of the derivation. Each kind of integer is `integer` with bounds."""
    white_space: str = "collapse"
    facets: dict[str, str] = field(default_factory=dict)
    patterns: tuple[str, ...] = ()
    """A value must match them all."""
    enumeration: Enumeration | None = None
    allowed: tuple[str, ...] = ()
    """A part of the enumeration, or the enumerated values of a type that is no text."""


def built_in(name: str) -> SimpleType:
    if name in _INTEGERS:
        bounds = zip(("minInclusive", "maxInclusive"), _INTEGERS[name], strict=True)
        return SimpleType(f"xs:{name}", "integer", facets={key: str(at) for key, at in bounds if at is not None})
    base = "string" if name == "anySimpleType" else name
    if base not in (*TEXTS, *PERIODS, *BINARIES, *_OTHERS):
        raise GenerationError(f"the type xs:{name} is not supported")
    return SimpleType(f"xs:{name}", base, {"string": "preserve", "normalizedString": "replace"}.get(base, "collapse"))


def named(schema: Schema, node: Node, reference: str) -> SimpleType:
    namespace, name = schema.resolve(node, reference)
    if f"{{{namespace}}}" == XS:
        return built_in(name)
    return simple_type(schema, schema.find(node, reference, "simpleType"))


def simple_type(schema: Schema, node: Node, owner: str = "") -> SimpleType:
    """`owner` names an inline type's enumeration."""
    name = node.get("name", owner)
    (step,) = children(node, "restriction", "union")
    inline = [simple_type(schema, inner, name) for inner in children(step, "simpleType")]
    if construct(step) == "union":
        members = [named(schema, step, member) for member in step.get("memberTypes", "").split()]
        derived = _union(members + inline, node, name)
    else:
        derived = restricted(inline[0] if inline else named(schema, step, step.attrib["base"]), step, node, name)
    return replace(derived, name=node.get("name"))


def restricted(base: SimpleType, restriction: Node, definition: Node, name: str) -> SimpleType:
    facets, patterns, listed = dict(base.facets), [], []
    for facet in children(restriction, *FACETS):
        kind, value = construct(facet), facet.attrib["value"]
        if kind == "pattern":
            patterns.append(value)
        elif kind == "enumeration":
            listed.append((normalized(value, base.white_space), " ".join(facet.findtext(".//{*}Title", "").split())))
        else:
            if kind.endswith("clusive"):
                facets = {
                    key: bound
                    for key, bound in facets.items()
                    if key not in (f"{kind[:3]}Inclusive", f"{kind[:3]}Exclusive")
                }
            facets[kind] = value.strip()
    derived = replace(base, white_space=facets.pop("whiteSpace", base.white_space), facets=facets)
    if patterns:
        derived = replace(derived, patterns=(*base.patterns, "|".join(patterns)))
    if listed and base.base in TEXTS and not base.enumeration:
        return replace(derived, enumeration=Enumeration(definition, name, _labels(listed)))
    return replace(derived, allowed=tuple(_labels(listed))) if listed else derived


def normalized(text: str, white_space: str) -> str:
    if white_space == "collapse":
        return re.sub("[ \t\r\n]+", " ", text).strip(" ")
    return re.sub("[\t\r\n]", " ", text) if white_space == "replace" else text


def _union(members: list[SimpleType], node: Node, name: str) -> SimpleType:
    if len(members) == 1:
        return members[0]
    if all(member.enumeration for member in members):
        labels = _labels([item for member in members for item in _codes(member).items()])
        padded = {code for member in members if member.white_space == "collapse" for code in _codes(member)}
        unpadded = tuple(code for code in labels if padded and code not in padded)
        white_space = "collapse" if padded else members[0].white_space
        return SimpleType(None, "string", white_space, enumeration=Enumeration(node, name, labels, unpadded))
    # Codes, or else any text of a pattern: a list that is open to local codes.
    is_open = all(m.enumeration or (len(m.patterns) == 1 and not m.facets) for m in members)
    if is_open and members[0].base in TEXTS and len({(m.base, m.white_space) for m in members}) == 1:
        codes = [re.sub(r"[\\|.?*+(){}\[\]^]", r"\\\g<0>", code) for member in members for code in _codes(member)]
        forms = [member.patterns[0] for member in members if not member.enumeration]
        return SimpleType(None, members[0].base, members[0].white_space, patterns=("|".join(codes + forms),))
    raise unsupported(children(node, "union")[0], "of other types than code lists")


def _codes(member: SimpleType) -> dict[str, str]:
    labels = member.enumeration.labels if member.enumeration else {}
    return {code: labels[code] for code in labels if not member.allowed or code in member.allowed}


def _labels(listed: list[tuple[str, str]]) -> dict[str, str]:
    labels: dict[str, str] = {}
    for code, title in listed:
        labels[code] = labels.get(code) or title
    return labels
