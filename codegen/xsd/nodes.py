"""Looks at single nodes of an XSD file, and refuses the constructs that esmp's reader cannot enforce.

A construct is the kind of a node, such as `sequence` for `<xs:sequence>`. A document that uses an unsupported one is
skipped, because a strict read of it would be inexact. Keys only cause a warning: they change no class.
"""

from typing import TypeAlias
from urllib.parse import quote, unquote

from lxml import etree

from ..errors import GenerationError, not_supported

Node: TypeAlias = etree._Element
"""An XML element of an XSD file."""

XS_NAMESPACE = "http://www.w3.org/2001/XMLSchema"
XS = f"{{{XS_NAMESPACE}}}"
"""What lxml puts before the name of each construct in a tag."""

FACETS = (
    *("enumeration", "pattern", "whiteSpace", "length", "minLength", "maxLength", "totalDigits", "fractionDigits"),
    *("minInclusive", "maxInclusive", "minExclusive", "maxExclusive"),
)
KEYS = ("key", "keyref", "unique")
"""The constructs that compare values across a document. esmp does not check them."""
_SUPPORTED_CONSTRUCTS = {
    *("element", "attribute", "group", "attributeGroup", "sequence", "choice", "all", *KEYS),
    *("complexType", "simpleType", "complexContent", "simpleContent", "extension", "restriction", "union", *FACETS),
}
_UNSUPPORTED_FLAGS = ("mixed", "nillable")
_URL_PREFIX = "package:/"


def construct_of(node: Node) -> str:
    """The kind of the node, such as `sequence` for `<xs:sequence>`."""
    return etree.QName(node).localname


def children(node: Node, *constructs: str) -> list[Node]:
    """The node's children of the given kinds. Raises if the node, or a child of any kind, is not supported.

    Every step through a schema uses this function, so no unsupported construct is passed over in silence.
    """
    for flag in _UNSUPPORTED_FLAGS:
        if is_true(node, flag):
            raise unsupported(node, f"with {flag}")
    all_children = [child for child in node.iterchildren(XS + "*") if child.tag != XS + "annotation"]
    for child in all_children:
        if construct_of(child) not in _SUPPORTED_CONSTRUCTS:
            raise unsupported(child)
    return [child for child in all_children if construct_of(child) in constructs]


def is_true(node: Node, attribute: str) -> bool:
    """Whether a boolean attribute of the node, such as `abstract`, is present and true."""
    return node.get(attribute, "").strip() in ("true", "1")


def occurrences(node: Node) -> tuple[int, int | None]:
    """The node's minOccurs and maxOccurs. Each is 1 if it is absent, and None stands for unbounded."""
    min_occurs = int(node.get("minOccurs", 1))
    max_text = node.get("maxOccurs", "1").strip()
    max_occurs = None if max_text == "unbounded" else int(max_text)
    return min_occurs, max_occurs


def without_prefix(reference: str) -> str:
    """The name in a reference such as `ecl:RoleTypeList`, without its namespace prefix."""
    return reference.rpartition(":")[2]


def url_of(file: str) -> str:
    """The made-up URL of a file of the package. libxml2 asks for files by URL, and `file_of` reads it from a node."""
    return _URL_PREFIX + quote(file)


def file_at(url: str | None) -> str:
    """The file of the package that has this made-up URL."""
    return unquote((url or "").removeprefix(_URL_PREFIX))


def file_of(node: Node) -> str:
    """The file of the package that holds the node."""
    return file_at(node.getroottree().docinfo.URL)


def place_of(node: Node) -> str:
    """The node's file and line, for a message."""
    return f"{file_of(node)}, line {node.sourceline}"


def unsupported(node: Node, detail: str = "") -> GenerationError:
    """The error for a construct that is not supported. `detail` says in what form, as in "without a type"."""
    subject = f"xs:{construct_of(node)} {detail}".rstrip()
    return not_supported(f"{place_of(node)}: {subject}")
