"""A second opinion: the official XSDs, run by libxml2."""

from pathlib import Path

from lxml import etree

from esmp.errors import EsmpError, Problem, warn
from esmp.formats.xml import tree

_XS = "{http://www.w3.org/2001/XMLSchema}"


class OfficialSchemas:
    """The XSDs below a folder, found by namespace and root element. Each is compiled once."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.paths: dict[str, Path] = {}
        self.by_namespace: dict[str | None, Path] = {}
        self.compiled: dict[str, etree.XMLSchema] = {}
        for path in sorted(folder.rglob("*.xsd"), key=lambda path: path.name):
            try:
                schema = _parse(path)
            except etree.XMLSyntaxError as error:
                warn(f"{path} is passed over: {error.msg}")
                continue
            namespace = schema.get("targetNamespace")
            self.by_namespace.setdefault(namespace, path)
            for root in schema.iterchildren(_XS + "element"):
                self.paths.setdefault(f"{{{namespace}}}{root.get('name')}", path)

    def schema(self, tag: str) -> etree.XMLSchema:
        if tag not in self.paths:
            raise EsmpError(f"{self.folder} holds no XSD for {tag}")
        if tag not in self.compiled:
            source = _parse(self.paths[tag])
            for needed in source.iterchildren(_XS + "import"):
                if path := self.by_namespace.get(needed.get("namespace")):
                    needed.set("schemaLocation", path.resolve().as_uri())
            try:
                self.compiled[tag] = etree.XMLSchema(source)
            except etree.XMLSchemaParseError as error:
                raise EsmpError(f"{self.paths[tag]} does not compile: {error}") from error
        return self.compiled[tag]

    def problems(self, data: bytes) -> list[Problem]:
        root, _ = tree.parse(data)
        schema = self.schema(str(root.tag))
        schema.validate(root)
        return [Problem(f"the official XSD says: {entry.message}", entry.line) for entry in schema.error_log]


def _parse(path: Path) -> etree._Element:
    return etree.parse(path, etree.XMLParser(resolve_entities=False, no_network=True)).getroot()
