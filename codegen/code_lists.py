"""Reads ENTSO-E's code lists, which all documents share, with the package's local extensions merged in."""

import re
from dataclasses import dataclass, field
from posixpath import basename
from typing import Any

from . import names, values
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
    open_lists: dict[str, list[dict[str, Any]]] = field(default_factory=dict)
    """For the name of each class whose list is open, the metadata of the other types that it allows."""
    files: list[str] = field(default_factory=list)
    """The files that define the lists, from the newest version to the oldest."""

    def add(self, enumeration: Enumeration) -> None:
        """Gives a code list its class name: the short one from `names.code_list_name`, such as `BusinessType`.

        If that name is reserved, or belongs to a list with other codes, the type's full name is used. Lists from
        several files that have the same name and the same codes share one class.
        """
        type_name = enumeration.node.attrib["name"]
        taken = {name for name, labels in self.labels.items() if labels != enumeration.labels} | names.RESERVED_CLASSES
        class_name = names.code_list_name(type_name)
        if class_name in taken:
            class_name = names.unused(names.class_name(type_name), taken)
        self.class_names[enumeration.node] = class_name
        if class_name in self.labels:
            return
        self.labels[class_name] = enumeration.labels
        if enumeration.open_to:
            self.open_lists[class_name] = values.open_metadata(enumeration)


def read_code_lists(package: SchemaPackage) -> CodeLists:
    """Reads the package's file in ENTSO-E's namespace for code lists. Without such a file, there are no lists.

    Several folders may each have a version of that file. Then the lists of the newest get the usual names.
    """
    files = package.files_for(CODE_LIST_NAMESPACE, CODE_LIST_FILE)
    schemas = [Schema(file, package) for file in files if basename(file) == basename(files[0])]
    if not schemas:
        return CodeLists()
    schemas.sort(key=_version_numbers, reverse=True)
    lists = CodeLists(
        version=" ".join(_annotation_text(schemas[0], "Version").split()),
        released=_annotation_text(schemas[0], "ReleaseDate").strip(),
        files=[schema.file for schema in schemas],
    )
    for schema in schemas:
        try:
            package.check_valid(schema.file)
        except GenerationError as error:
            raise GenerationError(f"{schema.file}: {error}") from error
        for enumeration in _complete_lists(schema):
            lists.add(enumeration)
    lists.labels = dict(sorted(lists.labels.items()))
    return lists


def _version_numbers(schema: Schema) -> list[int]:
    """The numbers in the version that a file of code lists states, for sorting."""
    return [int(number) for number in re.findall("[0-9]+", _annotation_text(schema, "Version"))]


def _annotation_text(schema: Schema, element: str) -> str:
    """The text of an element in the annotation at the top of the schema, or "unknown" if it is missing."""
    return schema.root.findtext(f"{XS}annotation//{element}", _UNKNOWN)


def _complete_lists(schema: Schema) -> list[Enumeration]:
    """The enumerations that the schema defines, except those that are only the standard or local part of a union."""
    definitions = schema.definitions("simpleType")
    unions = [union for definition in definitions for union in definition.iterchildren(XS + "union")]
    union_members = {without_prefix(name) for union in unions for name in union.get("memberTypes", "").split()}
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
