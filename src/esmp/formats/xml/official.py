"""Validates a document against the official XSDs with libxml2, as a second opinion beside esmp's own reader."""

from functools import cache
from pathlib import Path

from lxml import etree

from esmp.errors import EsmpError, Problem, warn
from esmp.formats.xml import tree

_XS = "{http://www.w3.org/2001/XMLSchema}"


class OfficialSchemas:
    """The XSDs below a folder, found by namespace and root element. Each is compiled once, when it is needed."""

    def __init__(self, folder: Path) -> None:
        """Notes each XSD under its namespace and its root elements. The first file for each wins."""
        self.folder = folder
        self.paths_by_root_tag: dict[str, Path] = {}
        self.paths_by_namespace: dict[str | None, Path] = {}
        self._schema_for = cache(self._compile)
        for path in sorted(folder.rglob("*.xsd"), key=lambda path: path.name):
            try:
                xsd = _parse_xsd(path)
            except etree.XMLSyntaxError as error:
                warn(f"{path} is passed over: {error.msg}")
                continue
            namespace = xsd.get("targetNamespace")
            self.paths_by_namespace.setdefault(namespace, path)
            prefix = f"{{{namespace}}}" if namespace else ""
            for root in xsd.iterchildren(_XS + "element"):
                self.paths_by_root_tag.setdefault(prefix + root.get("name", ""), path)

    def problems(self, data: bytes) -> list[Problem]:
        """Returns all that the official XSD for this document finds wrong with it."""
        root = tree.parse(data)
        schema = self._schema_for(str(root.tag))
        schema.validate(root)
        return [Problem(f"the official XSD says: {entry.message}", entry.line) for entry in schema.error_log]

    def _compile(self, root_tag: str) -> etree.XMLSchema:
        """Compiles the XSD that declares this root element. Its imports are found by namespace, whatever they name."""
        path = self.paths_by_root_tag.get(root_tag)
        if path is None:
            raise EsmpError(f"{self.folder} holds no XSD for {root_tag}")
        xsd = _parse_xsd(path)
        for statement in xsd.iterchildren(_XS + "import"):
            if imported_path := self.paths_by_namespace.get(statement.get("namespace")):
                statement.set("schemaLocation", imported_path.resolve().as_uri())
        try:
            return etree.XMLSchema(xsd)
        except etree.XMLSchemaParseError as error:
            raise EsmpError(f"{path} does not compile: {error}") from error


def _parse_xsd(path: Path) -> tree.Element:
    return etree.parse(path, etree.XMLParser(resolve_entities=False, no_network=True)).getroot()
