"""Reads a simple type, and folds all the restrictions and unions of its derivation into one description."""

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

    labels: dict[str, str] = {}
    for facet in children(restriction, "enumeration"):
        code = normalized(facet.attrib["value"], base.white_space)
        # A code that is listed twice keeps the first label that is not empty.
        labels[code] = labels.get(code) or " ".join(facet.findtext(".//{*}Title", "").split())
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


def _union_of(members: list[SimpleType], definition: Node, title: str) -> SimpleType:
    """The one type that accepts what any member of a union accepts.

    Several members must all be text, and must either include a code list or differ only in their pattern. Any other
    union raises a GenerationError.
    """
    if len(members) == 1:
        return members[0]
    are_all_text = all(member.base in TEXT_TYPES for member in members)
    if are_all_text and any(member.enumeration for member in members):
        return _union_of_codes(members, definition, title)
    without_patterns = [replace(member, name=None, patterns=()) for member in members]
    are_alike = are_all_text and all(other == without_patterns[0] for other in without_patterns)
    if not are_alike or any(len(member.patterns) > 1 for member in members):
        raise unsupported(children(definition, "union")[0], "of other types than code lists")
    if not all(member.patterns for member in members):
        return without_patterns[0]  # A member without a pattern allows any text.
    return replace(members[0], patterns=("|".join(member.patterns[0] for member in members),))


def _union_of_codes(members: list[SimpleType], definition: Node, title: str) -> SimpleType:
    """One enumeration with the codes of all the members, such as the standard codes and the local ones.

    A member that lists no codes makes the list open: any value of that member is then valid too.
    """
    labels: dict[str, str] = {}
    may_have_blanks: set[str] = set()
    open_to: list[SimpleType] = []
    for member in members:
        if not member.enumeration:
            open_to.append(member)
            continue
        listed = member.enumeration.labels
        codes = [code for code in listed if not member.allowed or code in member.allowed]
        for other in member.enumeration.open_to:
            if member.allowed:
                codes += member.allowed  # A restriction of an open list may allow codes that the list does not name.
            else:
                open_to.append(replace(other, patterns=other.patterns + member.patterns))
        for code in codes:
            labels[code] = labels.get(code) or listed.get(code, "")
            if member.white_space == "collapse":
                may_have_blanks.add(code)
    enumeration = Enumeration(definition, title, labels, open_to=tuple(open_to))
    if not may_have_blanks:
        white_space = next(member.white_space for member in members if member.enumeration)
        return SimpleType(None, "string", white_space, enumeration=enumeration)
    unpadded = tuple(code for code in labels if code not in may_have_blanks)
    return SimpleType(None, "string", "collapse", enumeration=replace(enumeration, unpadded=unpadded))
