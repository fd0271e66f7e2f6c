"""Parses the files of a schema package, follows the links between them, and checks that a schema is valid."""

import copy
import re
from collections.abc import Iterator
from functools import cache
from posixpath import basename, dirname, join, normpath, relpath
from typing import Any
from urllib.parse import unquote

from lxml import etree

from ..errors import GenerationError
from .files import SchemaFiles
from .nodes import XS, Node, file_at, file_of, url_of


class SchemaPackage(etree.Resolver):
    """The parsed XSD files of one package. Nothing outside it is ever opened, whatever a schemaLocation says."""

    def __init__(self, files: SchemaFiles) -> None:
        self._files = list(files)
        self._roots: dict[str, Node] = {}
        self._syntax_errors: dict[str, str] = {}
        self._relinked = cache(self._relink)
        parser = etree.XMLParser(resolve_entities="internal", remove_comments=True, remove_pis=True)
        for file, content in files.items():
            try:
                self._roots[file] = etree.fromstring(content, parser, base_url=url_of(file))
            except etree.XMLSyntaxError as error:
                self._syntax_errors[file] = f"{file} is not well-formed: {error.msg}"

        includes = [link for root in self._roots.values() for link in root.iterchildren(XS + "include")]
        self.included_files = set(map(self.linked_file, includes))
        """The files that another file includes."""

    def root_of(self, file: str) -> Node:
        """The xs:schema node of a file. Raises a GenerationError if the file is missing or not well-formed."""
        if file in self._syntax_errors:
            raise GenerationError(self._syntax_errors[file])
        if file not in self._roots:
            raise GenerationError(f"{file} is not in the package")
        return self._roots[file]

    def files_for(self, namespace: str | None, preferred_name: str) -> list[str]:
        """The files that may define a namespace.

        Those are the ones with the preferred name, or else all that have the namespace and are not included by another.
        A preferred file that is not well-formed also counts, so that the user gets to see its syntax error.
        """
        candidates = [file for file, root in self._roots.items() if root.get("targetNamespace") == namespace]
        preferred = [file for file in (*candidates, *self._syntax_errors) if basename(file) == preferred_name]
        return preferred or [file for file in candidates if file not in self.included_files]

    def count_declarations(self, namespace: str, element: str) -> int:
        """How many files declare a top-level element with this namespace and name."""
        in_namespace = [root for root in self._roots.values() if root.get("targetNamespace", "") == namespace]
        return sum(root.find(f"{XS}element[@name='{element}']") is not None for root in in_namespace)

    def linked_file(self, link: Node) -> str | None:
        """The file that an xs:include or an xs:import means: the one at its path, or else the nearest that fits.

        An include is fitted by any file with the same name. If there is none, the path itself is returned, and
        `root_of` reports it as missing. An import is fitted by the files that `files_for` gives. If there are none, the
        result is None, which is no fault unless something in that namespace is used.
        """
        # The location may be a URL or a Windows path. Then only the file name at its end may be of use.
        location = unquote(link.get("schemaLocation", "")).replace("\\", "/")
        path = normpath(join(dirname(file_of(link)), location))
        if link.tag == XS + "import":
            return _nearest_to(path, link, self.files_for(link.get("namespace"), basename(path)))
        same_name = [file for file in self._files if basename(file) == basename(path)]
        return _nearest_to(path, link, same_name) or path

    def check_valid(self, file: str) -> None:
        """Raises a GenerationError unless libxml2 can compile the schema. The generator only walks valid schemas."""
        parser = etree.XMLParser()
        parser.resolvers.add(self)
        try:
            etree.XMLSchema(etree.fromstring(self._relinked(file), parser, base_url=url_of(file)))
        except etree.XMLSchemaParseError as error:
            raise _invalid_schema_error(file, error) from error

    def resolve(self, url: str | None, public_id: str | None, context: Any) -> Any:
        """Gives libxml2 the package's file for a URL. lxml calls this for each link while it compiles a schema."""
        return self.resolve_string(self._relinked(file_at(url)), context, base_url=url)

    def _relink(self, file: str) -> bytes:
        """The file's XML for libxml2: without annotations, and with each link pointing into this package or nowhere."""
        root = copy.deepcopy(self.root_of(file))
        etree.strip_elements(root, XS + "annotation")
        for original, link in zip(links_in(self.root_of(file)), links_in(root), strict=True):
            link.attrib.pop("schemaLocation", "")
            if linked_file := self.linked_file(original):
                link.set("schemaLocation", url_of(linked_file))
        return etree.tostring(root)


def links_in(root: Node) -> Iterator[Node]:
    """The includes and imports of one file."""
    return root.iterchildren(XS + "include", XS + "import")


def undefined_name(name: str, subject: str = "it") -> GenerationError:
    """The error for a schema that refers to a type, element or group that the package lacks."""
    return GenerationError(f"{subject} uses {name}, which the package does not define: add the XSD that does")


def _invalid_schema_error(file: str, error: etree.XMLSchemaParseError) -> GenerationError:
    """The error for a schema that libxml2 cannot compile. It names the faulty file if that is a linked one."""
    subject = "it"
    cause = str(error)
    if entry := next(iter(error.error_log.filter_from_errors()), None):
        cause = entry.message
        if entry.filename.startswith(url_of("")) and file_at(entry.filename) != file:
            subject = file_at(entry.filename)
    if undefined := re.search(r"([^'}]+)' does not resolve", cause):
        return undefined_name(undefined[1], subject)
    return GenerationError(f"{subject} is not a valid schema: {cause}")


def _nearest_to(path: str, link: Node, files: list[str]) -> str | None:
    """Of these files, the one at the link's path, or else the first that is nearest to the link's own file."""
    if path in files:
        return path

    def distance(file: str) -> tuple[int, int]:
        """How many folders up from the link's file, and then how many steps in all, the file lies."""
        steps = relpath(f"/{file}", f"/{dirname(file_of(link))}").split("/")
        return steps.count(".."), len(steps)

    return min(files, key=distance, default=None)
