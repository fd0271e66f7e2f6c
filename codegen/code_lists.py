"""Reads ENTSO-E's code lists, which all documents share, with the package's local extensions merged in."""

from dataclasses import dataclass, field

from . import names
from .errors import GenerationError
from .xsd.definitions import Enumeration
from .xsd.nodes import XS, Node, without_prefix
from .xsd.package import SchemaPackage
from .xsd.schema import Schema
from .xsd.simple_types import read_simple_type

CODE_LIST_NAMESPACE = "urn:entsoe.eu:wgedi:codelists"
CODE_LIST_FILE = "urn-entsoe-eu-wgedi-codelists.xsd"
_UNKNOWN = "unknown"


@dataclass
class CodeLists:
    """The shared code lists of a package. Each becomes an enumeration class in its `codes` module."""

    version: str = _UNKNOWN
    released: str = _UNKNOWN
    class_names: dict[Node, str] = field(default_factory=dict)
    """The name of each list's class, by the node that defines the list."""
    labels: dict[str, dict[str, str]] = field(default_factory=dict)
    """For the name of each class, its codes with their short titles."""


def read_code_lists(package: SchemaPackage) -> CodeLists:
    """Reads the package's file in ENTSO-E's namespace for code lists. Without such a file, there are no lists."""
    file = package.file_for(CODE_LIST_NAMESPACE, preferred=CODE_LIST_FILE)
    if file is None:
        return CodeLists()
    schema = Schema(file, package)
    try:
        package.check_valid(file)
    except GenerationError as error:
        raise GenerationError(f"{file}: {error}") from error

    class_names = {}
    labels_by_class: dict[str, dict[str, str]] = {}
    for enumeration in _complete_lists(schema):
        class_name = _class_name_for(enumeration, labels_by_class)
        class_names[enumeration.node] = class_name
        labels_by_class[class_name] = enumeration.labels
    return CodeLists(
        version=" ".join(_annotation_text(schema, "Version").split()),
        released=_annotation_text(schema, "ReleaseDate").strip(),
        class_names=class_names,
        labels=dict(sorted(labels_by_class.items())),
    )


def _annotation_text(schema: Schema, element: str) -> str:
    """The text of an element in the annotation at the top of the schema, or "unknown" if it is missing."""
    return schema.root.findtext(f"{XS}annotation//{element}", _UNKNOWN)


def _complete_lists(schema: Schema) -> list[Enumeration]:
    """The enumerations that the schema defines, except those that are only the standard or local part of a union."""
    definitions = schema.definitions("simpleType")
    union_members = _names_of_union_members(definitions)
    enumerations = []
    for definition in definitions:
        if definition.get("name") in union_members:
            continue
        try:
            enumeration = read_simple_type(schema, definition).enumeration
        except GenerationError:
            continue  # The error is reported for each document that uses this type.
        # A type that only restricts another list shares that list's enumeration.
        if enumeration and enumeration.node is definition:
            enumerations.append(enumeration)
    return enumerations


def _names_of_union_members(definitions: list[Node]) -> set[str]:
    """The names of the types that any of these simple types unites."""
    member_names: set[str] = set()
    for definition in definitions:
        for union in definition.iterchildren(XS + "union"):
            member_names.update(map(without_prefix, union.get("memberTypes", "").split()))
    return member_names


def _class_name_for(enumeration: Enumeration, labels_by_class: dict[str, dict[str, str]]) -> str:
    """The short class name for a code list, or its full name if the short one is reserved or has other codes."""
    type_name = enumeration.node.attrib["name"]
    short_name = names.code_list_name(type_name)
    has_other_codes = short_name in labels_by_class and labels_by_class[short_name] != enumeration.labels
    if has_other_codes or short_name in names.RESERVED_CLASSES:
        return names.unused(names.class_name(type_name), {*labels_by_class, *names.RESERVED_CLASSES})
    return short_name
