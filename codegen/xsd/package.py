"""Opens a schema package, which is a folder, a .zip or a .7z, and follows the links between its files."""

import copy
import lzma
import re
import tempfile
import zipfile
import zlib
from pathlib import Path
from typing import Any, TypeAlias
from urllib.parse import quote, unquote

import py7zr
from lxml import etree

XS = "{http://www.w3.org/2001/XMLSchema}"

Files = dict[str, bytes]
Node: TypeAlias = etree._Element


class GenerationError(Exception):
    """The package, or one schema in it, cannot be generated."""


def open_package(path: Path) -> Files:
    """Every XSD of the package, by file name, in the order of the names."""
    if path.is_dir():
        return _schemas_below(path)
    if not path.exists():
        raise GenerationError(f"{path} does not exist")
    if not zipfile.is_zipfile(path) and not py7zr.is_7zfile(path):
        raise GenerationError(f"{path} is not a folder, a .zip or a .7z")
    opener = py7zr.SevenZipFile if py7zr.is_7zfile(path) else zipfile.ZipFile
    with tempfile.TemporaryDirectory() as folder:
        try:
            with opener(path) as archive:
                archive.extractall(folder)
        except (zipfile.BadZipFile, py7zr.exceptions.ArchiveError, lzma.LZMAError, zlib.error) as error:
            raise GenerationError(f"{path} is damaged: {error}") from error
        return _schemas_below(Path(folder))


def _schemas_below(folder: Path) -> Files:
    files: Files = {}
    for path in folder.rglob("*"):
        if path.suffix.lower() != ".xsd" or path.name.startswith(".") or not path.is_file():
            continue
        content = path.read_bytes()
        if files.setdefault(path.name, content) != content:
            raise GenerationError(f"the package holds two different files named {path.name}: keep one")
    return dict(sorted(files.items()))


class Package(etree.Resolver):
    """The parsed schemas. Nothing outside the package is ever opened, whatever a schemaLocation says."""

    def __init__(self, files: Files) -> None:
        self.schemas: dict[str, Node] = {}
        self.broken: dict[str, str] = {}
        self._linked: dict[str, bytes] = {}
        parser = etree.XMLParser(resolve_entities="internal", remove_comments=True, remove_pis=True)
        for name, content in files.items():
            try:
                self.schemas[name] = etree.fromstring(content, parser)
            except etree.XMLSyntaxError as error:
                self.broken[name] = f"{name} is not well-formed: {error.msg}"
        includes = (link for schema in self.schemas.values() for link in schema.iterchildren(XS + "include"))
        self.included = set(map(_located, includes))

    def schema(self, name: str) -> Node:
        if name not in self.schemas:
            raise GenerationError(self.broken.get(name, f"{name} is not in the package"))
        return self.schemas[name]

    def file_for(self, namespace: str | None, preferred: str) -> str | None:
        """The file that defines a namespace."""
        found = [name for name, schema in self.schemas.items() if schema.get("targetNamespace") == namespace]
        if preferred in found or preferred in self.broken:
            return preferred
        return next((name for name in found if name not in self.included), None)

    def links(self, schema: Node) -> list[tuple[Node, str | None]]:
        """Each include and import, with its file. An import that the package lacks may never be needed."""
        return [
            (
                link,
                _located(link) if link.tag == XS + "include" else self.file_for(link.get("namespace"), _located(link)),
            )
            for link in schema.iterchildren(XS + "include", XS + "import")
        ]

    def check(self, name: str) -> None:
        """Has libxml2 compile a schema, so that the generator only ever walks a valid one."""
        parser = etree.XMLParser()
        parser.resolvers.add(self)
        try:
            etree.XMLSchema(etree.fromstring(self._with_links(name), parser, base_url=f"package:/{quote(name)}"))
        except etree.XMLSchemaParseError as error:
            cause = next((entry.message for entry in error.error_log.filter_from_errors()), str(error))
            if unknown := re.search(r"([^'}]+)' does not resolve", cause):
                raise GenerationError(f"it uses {unknown[1]}, which the package does not define") from error
            raise GenerationError(f"it is not a valid schema: {cause}") from error

    def resolve(self, url: str | None, public_id: str | None, context: Any) -> Any:
        name = unquote((url or "").rpartition("/")[2])
        return self.resolve_string(self._with_links(name), context, base_url=url)

    def _with_links(self, name: str) -> bytes:
        if name not in self._linked:
            schema = copy.deepcopy(self.schema(name))
            etree.strip_elements(schema, XS + "annotation")
            for link, file in self.links(schema):
                link.attrib.pop("schemaLocation", "")
                if file:
                    link.set("schemaLocation", f"package:/{quote(file)}")
            self._linked[name] = etree.tostring(schema)
        return self._linked[name]


def _located(link: Node) -> str:
    return unquote(link.get("schemaLocation", "")).replace("\\", "/").rpartition("/")[2]
