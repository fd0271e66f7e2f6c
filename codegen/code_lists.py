"""Reads the shared code lists, with the package's local extensions merged in."""

from dataclasses import dataclass

from lxml import etree

from codegen.names import code_list_name
from codegen.package import XS, Files, GenerationError, with_includes

NAMESPACE = "urn:entsoe.eu:wgedi:codelists"
FILE = "urn-entsoe-eu-wgedi-codelists.xsd"


@dataclass(frozen=True)
class CodeLists:
    version: str
    released: str
    class_names: dict[str, str]
    """The name of each list's enumeration, by its name in the schemas."""
    labels: dict[str, dict[str, str]]
    """Each enumeration's codes, with their short titles."""


def read_code_lists(files: Files) -> CodeLists:
    schemas = with_includes(FILE, files)
    types = {t.attrib["name"]: t for schema in schemas for t in schema.iterchildren(XS + "simpleType")}
    members = {name for simple_type in types.values() for name in _members(simple_type)}
    class_names: dict[str, str] = {}
    labels: dict[str, dict[str, str]] = {}
    for name in types.keys() - members:
        codes = _codes(name, types)
        class_names[name] = code_list_name(name)
        if labels.setdefault(class_names[name], codes) != codes:
            raise GenerationError(f"two different code lists would both be named {class_names[name]}")
    return CodeLists(
        version=schemas[0].findtext(f"{XS}annotation//Version", "unknown").strip(),
        released=schemas[0].findtext(f"{XS}annotation//ReleaseDate", "unknown").strip(),
        class_names=class_names,
        labels=dict(sorted(labels.items())),
    )


def _members(simple_type: etree._Element) -> list[str]:
    unions = simple_type.iterchildren(XS + "union")
    return [name.rpartition(":")[2] for union in unions for name in union.get("memberTypes", "").split()]


def _codes(name: str, types: dict[str, etree._Element]) -> dict[str, str]:
    if name not in types:
        raise GenerationError(f"the code lists use {name}, which they do not define")
    found = [item for member in _members(types[name]) for item in _codes(member, types).items()]
    for code in types[name].iter(XS + "enumeration"):
        found.append((code.attrib["value"].strip(), " ".join(code.findtext(".//{*}Title", "").split())))
    codes: dict[str, str] = {}
    for value, title in found:
        codes[value] = codes.get(value) or title
    if not codes:
        raise GenerationError(f"the code list {name} has no codes")
    return codes
