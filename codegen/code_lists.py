"""Reads the shared code lists, with the package's local extensions merged in."""

from contextlib import suppress
from dataclasses import dataclass, field

from . import names
from .xsd.package import XS, GenerationError, Node, Package
from .xsd.schema import Schema
from .xsd.simple_types import simple_type

NAMESPACE = "urn:entsoe.eu:wgedi:codelists"
FILE = "urn-entsoe-eu-wgedi-codelists.xsd"


@dataclass
class CodeLists:
    version: str = "unknown"
    released: str = "unknown"
    class_names: dict[Node, str] = field(default_factory=dict)
    """The name of each list's enumeration, by its definition."""
    labels: dict[str, dict[str, str]] = field(default_factory=dict)
    """Each enumeration's codes, with their short titles."""


def read_code_lists(package: Package) -> CodeLists:
    """None at all, if the package has no file in ENTSO-E's namespace for them."""
    if (file := package.file_for(NAMESPACE, FILE)) is None:
        return CodeLists()
    schema = Schema(file, package)
    try:
        package.check(file)
    except GenerationError as error:
        raise GenerationError(f"{file}: {error}") from error
    version, released = (
        schema.top.findtext(f"{XS}annotation//{name}", "unknown") for name in ("Version", "ReleaseDate")
    )
    lists = CodeLists(" ".join(version.split()), released.strip())
    types = schema.definitions("simpleType")
    unions = (union for node in types for union in node.iterchildren(XS + "union"))
    members = {name.rpartition(":")[2] for union in unions for name in union.get("memberTypes", "").split()}
    for node in types:
        enumeration = None
        with suppress(GenerationError):  # It is named with each document that uses it.
            enumeration = simple_type(schema, node).enumeration
        if enumeration and enumeration.node is node and node.get("name") not in members:
            name = names.code_list_name(node.attrib["name"])
            if lists.labels.get(name, enumeration.labels) != enumeration.labels or name in names.RESERVED_CLASSES:
                name = names.unused(names.class_name(node.attrib["name"]), {*lists.labels, *names.RESERVED_CLASSES})
            lists.class_names[node], lists.labels[name] = name, enumeration.labels
    lists.labels = dict(sorted(lists.labels.items()))
    return lists
