"""Reads a simple type, and folds all the restrictions and unions of its derivation into one description."""

import re
from dataclasses import replace

from .built_ins import TEXT_TYPES, built_in_type, normalized
from .definitions import Enumeration, SimpleType
from .nodes import FACETS, Node, children, construct_of, unsupported
from .schema import Schema

_OTHER_FORM_OF_BOUND = {
    "minInclusive": "minExclusive",
    "minExclusive": "minInclusive",
    "maxInclusive": "maxExclusive",
    "maxExclusive": "maxInclusive",
}


def _referenced_type(schema: Schema, node: Node, reference: str) -> SimpleType:
    """The simple type that a reference in this node means. It may be built in, or defined in the schema."""
    if name := schema.built_in_name(node, reference):
        return built_in_type(name)
    return read_simple_type(schema, schema.find(node, reference, "simpleType"))


def read_simple_type(schema: Schema, definition: Node, inline_title: str = "") -> SimpleType:
    """Reads an xs:simpleType node. If it has no name, an enumeration in it is named after `inline_title`."""
    title = definition.get("name", inline_title)
    (derivation,) = children(definition, "restriction", "union")
    inline_types = [read_simple_type(schema, child, title) for child in children(derivation, "simpleType")]
    if construct_of(derivation) == "union":
        references = derivation.get("memberTypes", "").split()
        named_types = [_referenced_type(schema, derivation, reference) for reference in references]
        derived = _union_of(named_types + inline_types, definition, title)
    elif inline_types:
        derived = restricted(inline_types[0], derivation, definition, title)
    else:
        base = _referenced_type(schema, derivation, derivation.attrib["base"])
        derived = restricted(base, derivation, definition, title)
    return replace(derived, name=definition.get("name"))


def restricted(base: SimpleType, restriction: Node, definition: Node, title: str) -> SimpleType:
    """The base type with the facets of an xs:restriction node applied.

    If the restriction starts an enumeration, `definition` identifies that enumeration and `title` names it.
    """
    facets = _combined_facets(base.facets, restriction)
    white_space = facets.pop("whiteSpace", base.white_space)
    derived = replace(base, white_space=white_space, facets=facets)

    # A value must match one pattern of each restriction.
    if patterns := [facet.attrib["value"] for facet in children(restriction, "pattern")]:
        derived = replace(derived, patterns=(*base.patterns, "|".join(patterns)))

    labels = _enumerated_values(restriction, base.white_space)
    if not labels:
        return derived
    if base.base in TEXT_TYPES and not base.enumeration:
        return replace(derived, enumeration=Enumeration(definition, title, labels))
    return replace(derived, allowed=tuple(labels))


def _combined_facets(inherited: dict[str, str], restriction: Node) -> dict[str, str]:
    """The inherited facets, overridden by those of the restriction. Patterns and enumerated values are left out."""
    facets = dict(inherited)
    for facet in children(restriction, *FACETS):
        name = construct_of(facet)
        if name in ("pattern", "enumeration"):
            continue
        if name in _OTHER_FORM_OF_BOUND:
            # A new bound replaces the inherited one on that side, whether that was inclusive or exclusive.
            facets.pop(name, None)
            facets.pop(_OTHER_FORM_OF_BOUND[name], None)
        facets[name] = facet.attrib["value"].strip()
    return facets


def _enumerated_values(restriction: Node, white_space: str) -> dict[str, str]:
    """The values that a restriction lists, each with the short title from its annotation."""
    labels: dict[str, str] = {}
    for facet in children(restriction, "enumeration"):
        code = normalized(facet.attrib["value"], white_space)
        label = " ".join(facet.findtext(".//{*}Title", "").split())
        _add_label(labels, code, label)
    return labels


def _add_label(labels: dict[str, str], code: str, label: str) -> None:
    """Adds a code with its label. A code that is listed twice keeps the first label that is not empty."""
    if not labels.get(code):
        labels[code] = label


def _union_of(members: list[SimpleType], definition: Node, title: str) -> SimpleType:
    """The one type that accepts what any member of a union accepts. Only codes and patterns can be united."""
    if len(members) == 1:
        return members[0]
    if all(member.enumeration for member in members):
        return _union_of_enumerations(members, definition, title)
    if _is_open_code_list(members):
        return _union_as_pattern(members)
    raise unsupported(children(definition, "union")[0], "of other types than code lists")


def _union_of_enumerations(members: list[SimpleType], definition: Node, title: str) -> SimpleType:
    """One enumeration with the codes of all the members, such as the standard codes and the local ones."""
    labels: dict[str, str] = {}
    may_have_blanks: set[str] = set()
    for member in members:
        for code, label in _valid_codes(member).items():
            _add_label(labels, code, label)
            if member.white_space == "collapse":
                may_have_blanks.add(code)
    if not may_have_blanks:
        return SimpleType(None, "string", members[0].white_space, enumeration=Enumeration(definition, title, labels))
    unpadded = tuple(code for code in labels if code not in may_have_blanks)
    return SimpleType(None, "string", "collapse", enumeration=Enumeration(definition, title, labels, unpadded))


def _is_open_code_list(members: list[SimpleType]) -> bool:
    """Whether a union allows listed codes or else any text of a pattern, as a list that is open to local codes does.

    All members must be the same kind of text, with the same rule for white space.
    """
    first = members[0]
    if first.base not in TEXT_TYPES:
        return False
    for member in members:
        if member.base != first.base or member.white_space != first.white_space:
            return False
        is_only_a_pattern = len(member.patterns) == 1 and not member.facets
        if not member.enumeration and not is_only_a_pattern:
            return False
    return True


def _union_as_pattern(members: list[SimpleType]) -> SimpleType:
    """A text type with one pattern, which matches each member's codes and each member's pattern."""
    alternatives: list[str] = []
    for member in members:
        alternatives.extend(map(_escaped_for_pattern, _valid_codes(member)))
    alternatives.extend(member.patterns[0] for member in members if not member.enumeration)
    return SimpleType(None, members[0].base, members[0].white_space, patterns=("|".join(alternatives),))


def _escaped_for_pattern(code: str) -> str:
    """The XSD pattern that matches exactly this code."""
    return re.sub(r"[\\|.?*+(){}\[\]^]", r"\\\g<0>", code)


def _valid_codes(simple_type: SimpleType) -> dict[str, str]:
    """The codes of the type's enumeration that the type allows, with their labels. Empty if it has no enumeration."""
    if not simple_type.enumeration:
        return {}
    labels = simple_type.enumeration.labels
    if not simple_type.allowed:
        return labels
    return {code: label for code, label in labels.items() if code in simple_type.allowed}
