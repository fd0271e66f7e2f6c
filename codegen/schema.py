"""One document's schema: what it declares, and whether the codec can enforce all of it."""

import re
from dataclasses import dataclass
from functools import cached_property

from lxml import etree

from codegen import code_lists
from codegen.package import XS, GenerationError

# A schema that goes beyond this is skipped by name: generating it would make a strict read inexact.
_SUPPORTED = {
    "schema": {"attributeFormDefault", "elementFormDefault", "targetNamespace", "version", "id"},
    "import": {"namespace", "schemaLocation"},
    "include": {"schemaLocation"},
    "element": {"name", "type", "minOccurs", "maxOccurs"},
    "attribute": {"name", "type", "use", "fixed"},
    "group": {"name", "ref"},
    "complexType": {"name"},
    "simpleType": {"name"},
    "sequence": set(),
    "simpleContent": set(),
    "extension": {"base"},
    "restriction": {"base"},
    **{
        facet: {"value"}
        for facet in (
            *("enumeration", "pattern", "length", "minLength", "maxLength"),
            *("minInclusive", "maxInclusive", "totalDigits", "fractionDigits"),
        )
    },
}
_BASES = {"string", "decimal", "integer", "float", "boolean", "date", "time", "dateTime", "duration"}


@dataclass(frozen=True)
class Declared:
    """The type of an element or attribute."""

    name: str
    base: str | None
    """The built-in type at the end of its derivation; None for a code list or a complex type."""


@dataclass(frozen=True)
class Schema:
    parts: list[etree._Element]
    """The schema, then those it includes, without their annotations."""

    def __post_init__(self) -> None:
        for part in self.parts:
            etree.strip_elements(part, XS + "annotation")

    @property
    def namespace(self) -> str:
        return self.parts[0].get("targetNamespace", "")

    @property
    def root(self) -> str | None:
        """The root element's name; None for a file that holds only types."""
        roots = self.parts[0].findall(XS + "element")
        if len(roots) > 1:
            raise GenerationError("it declares several root elements")
        return roots[0].get("name") if roots else None

    @cached_property
    def _definitions(self) -> dict[str, etree._Element]:
        kinds = (XS + "simpleType", XS + "complexType", XS + "group")
        return {node.attrib["name"]: node for part in self.parts for node in part.iterchildren(*kinds)}

    def check(self, known_lists: dict[str, str]) -> None:
        if self.parts[0].get("elementFormDefault") != "qualified":
            raise GenerationError("its elements are not qualified")
        for node in (node for part in self.parts for node in part.iter(XS + "*")):
            _check_construct(node)
            if reference := node.get("type") or node.get("base"):
                self._check_reference(node, reference, known_lists)

    def _check_reference(self, node: etree._Element, reference: str, known_lists: dict[str, str]) -> None:
        namespace, name = _resolve(node, reference)
        if namespace == code_lists.NAMESPACE:
            if name not in known_lists:
                raise GenerationError(f"it uses {name}, which the package's code lists lack")
        elif name not in (_BASES if f"{{{namespace}}}" == XS else self._definitions):
            raise GenerationError(f"line {node.sourceline}: the type {reference} is unknown or not supported")

    def declared(self, owner: str, member: str | None) -> Declared:
        """The type of a complex type's member, or of its text when `member` is None."""
        definition = self._definitions[owner]
        groups = [self._definitions[group.attrib["ref"]] for group in definition.iter(XS + "group")]
        node = next(
            node
            for holder in (definition, *groups)
            for node in holder.iter(XS + "element", XS + "attribute", XS + "extension")
            if node.get("name") == member
        )
        namespace, name = _resolve(node, node.get("type") or node.attrib["base"])
        return Declared(f"xs:{name}" if f"{{{namespace}}}" == XS else name, self._base(namespace, name))

    def _base(self, namespace: str, name: str) -> str | None:
        if f"{{{namespace}}}" == XS:
            return name
        if namespace == code_lists.NAMESPACE:
            return None
        restriction = self._definitions[name].find(XS + "restriction")
        return None if restriction is None else self._base(*_resolve(restriction, restriction.attrib["base"]))


def _check_construct(node: etree._Element) -> None:
    construct = etree.QName(node).localname
    where = f"line {node.sourceline}: xs:{construct}"
    if construct not in _SUPPORTED:
        raise GenerationError(f"{where} is not supported")
    if extra := {name for name in node.attrib if "{" not in name} - _SUPPORTED[construct]:
        raise GenerationError(f"{where} with {min(extra)} is not supported")
    if construct in ("element", "attribute") and not node.get("type"):
        raise GenerationError(f"{where} without a named type is not supported")
    if construct == "pattern" and re.search(r"\\[pPiIcCwWsS]|-\[[^\]]*\]\]|(?<![\[\\])\^|\$", node.attrib["value"]):
        raise GenerationError(f"{where} means something else in Python")


def _resolve(node: etree._Element, reference: str) -> tuple[str, str]:
    prefix, _, name = reference.rpartition(":")
    return node.nsmap.get(prefix or None, ""), name
