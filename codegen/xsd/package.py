"""Parses the files of a schema package, follows the links between them, and checks that a schema is valid."""

import copy
import re
from typing import Any, NamedTuple
from urllib.parse import quote, unquote

from lxml import etree

from ..errors import GenerationError
from .files import SchemaFiles
from .nodes import XS, Node


class SchemaLink(NamedTuple):
    """An xs:include or an xs:import, with the file that it leads to."""

    node: Node
    file: str | None
    """None for an import whose namespace the package lacks. That is no fault unless something in it is used."""


class SchemaPackage(etree.Resolver):
    """The parsed XSD files of one package. Nothing outside it is ever opened, whatever a schemaLocation says."""

    def __init__(self, files: SchemaFiles) -> None:
        self._roots: dict[str, Node] = {}
        self._syntax_errors: dict[str, str] = {}
        self._relinked_files: dict[str, bytes] = {}
        parser = etree.XMLParser(resolve_entities="internal", remove_comments=True, remove_pis=True)
        for file, content in files.items():
            try:
                self._roots[file] = etree.fromstring(content, parser)
            except etree.XMLSyntaxError as error:
                self._syntax_errors[file] = f"{file} is not well-formed: {error.msg}"

        self.included_files: set[str] = set()
        """The files that another file includes."""
        for root in self._roots.values():
            self.included_files.update(map(_file_named_by, root.iterchildren(XS + "include")))

    def root_of(self, file: str) -> Node:
        """The xs:schema node of a file. Raises a GenerationError if the file is missing or not well-formed."""
        if file in self._syntax_errors:
            raise GenerationError(self._syntax_errors[file])
        if file not in self._roots:
            raise GenerationError(f"{file} is not in the package")
        return self._roots[file]

    def file_for(self, namespace: str | None, preferred: str) -> str | None:
        """The file that defines a namespace, or None if there is none.

        That is `preferred` if it has the namespace, or else the first such file that is not included by another.
        A preferred file that is not well-formed is also returned, so that the user gets to see its syntax error.
        """
        candidates = [file for file, root in self._roots.items() if root.get("targetNamespace") == namespace]
        if preferred in candidates or preferred in self._syntax_errors:
            return preferred
        return next((file for file in candidates if file not in self.included_files), None)

    def links_in(self, root: Node) -> list[SchemaLink]:
        """The includes and imports of one file. An include is found by its file name, and an import by namespace."""
        links = []
        for node in root.iterchildren(XS + "include", XS + "import"):
            named_file = _file_named_by(node)
            if node.tag == XS + "include":
                links.append(SchemaLink(node, named_file))
            else:
                links.append(SchemaLink(node, self.file_for(node.get("namespace"), named_file)))
        return links

    def check_valid(self, file: str) -> None:
        """Raises a GenerationError unless libxml2 can compile the schema. The generator only walks valid schemas."""
        parser = etree.XMLParser()
        parser.resolvers.add(self)
        try:
            etree.XMLSchema(etree.fromstring(self._relinked(file), parser, base_url=_url_of(file)))
        except etree.XMLSchemaParseError as error:
            cause = next((entry.message for entry in error.error_log.filter_from_errors()), str(error))
            if undefined := re.search(r"([^'}]+)' does not resolve", cause):
                raise undefined_name(undefined[1]) from error
            raise GenerationError(f"it is not a valid schema: {cause}") from error

    def resolve(self, url: str | None, public_id: str | None, context: Any) -> Any:
        """Gives libxml2 the package's file for a URL. lxml calls this for each link while it compiles a schema."""
        file = unquote((url or "").rpartition("/")[2])
        return self.resolve_string(self._relinked(file), context, base_url=url)

    def _relinked(self, file: str) -> bytes:
        """The file's XML for libxml2: without annotations, and with each link pointing into this package or nowhere."""
        if file not in self._relinked_files:
            root = copy.deepcopy(self.root_of(file))
            etree.strip_elements(root, XS + "annotation")
            for link in self.links_in(root):
                link.node.attrib.pop("schemaLocation", "")
                if link.file:
                    link.node.set("schemaLocation", _url_of(link.file))
            self._relinked_files[file] = etree.tostring(root)
        return self._relinked_files[file]


def undefined_name(name: str) -> GenerationError:
    """The error for a schema that refers to a type, element or group that the package lacks."""
    return GenerationError(f"it uses {name}, which the package does not define")


def _file_named_by(link: Node) -> str:
    """The file name at the end of a link's schemaLocation, which may be a URL or a Windows path."""
    location = unquote(link.get("schemaLocation", ""))
    return location.replace("\\", "/").rpartition("/")[2]


def _url_of(file: str) -> str:
    """The made-up URL by which libxml2 asks for a file of the package."""
    return f"package:/{quote(file)}"
