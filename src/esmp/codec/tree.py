"""Bytes to the document's root element. No entity is expanded, no DTD loaded, no network touched."""

import base64
import binascii
import codecs
import re
from collections.abc import Iterator

from lxml import etree

from esmp.codec.catalogue import ROOTS
from esmp.codec.source import unpack
from esmp.errors import DocumentError, Problem, refusal
from esmp.limits import MAX_DEPTH

Element = etree._Element

_ENVELOPES = {"Envelope", "RequestMessage", "ResponseMessage", "EventMessage", "Message"}
_TOO_DEEP = f"elements are nested deeper than the limit of {MAX_DEPTH}"
_NO_ENTITIES = "entities are never expanded: write the value out"
_SALVAGED_BYTES = 1 << 20


def local_name(node: Element) -> str:
    return str(node.tag).rpartition("}")[2]


def parse(data: bytes) -> tuple[Element, list[Problem]]:
    """The document's root, out of any archive or envelope, and what a strict read would refuse so far."""
    root, deviations = _parse_xml(unpack(data))
    if local_name(root) in _ENVELOPES:
        check_depth(root)
        for packed in root.iterfind(".//{*}Payload/{*}Compressed"):
            try:
                return _parse_xml(unpack(base64.b64decode(packed.text or "")))
            except (binascii.Error, ValueError) as error:
                raise refusal("this is not base64", packed.sourceline, "Compressed") from error
        documents = list(_documents_in(root))
        if len(documents) != 1:
            message = f"the envelope holds {len(documents)} known documents: it must hold exactly one"
            raise refusal(message, root.sourceline, local_name(root))
        root = documents[0]
    return root, deviations


def check_depth(root: Element) -> None:
    for node in root.xpath("(" + "/".join("*" * MAX_DEPTH) + ")[1]"):
        raise refusal(_TOO_DEEP, node.sourceline, local_name(node))


def salvage(data: bytes) -> Element | None:
    """The start of a broken document, as far as it can be trusted. Only for addressing a reply."""
    try:
        return parse(data)[0]
    except DocumentError:
        pass
    try:
        start = _declaration_first(unpack(data)[:_SALVAGED_BYTES])[0]
        root = etree.fromstring(start, _parser(recover=True))
    except (DocumentError, etree.XMLSyntaxError):
        return None
    if root is None:
        return None
    *_, last = root.iter()
    last.text = None  # The file may end in the middle of this value.
    return _without_entities(next(_documents_in(root), root))


def _without_entities(root: Element) -> Element:
    if root.getroottree().docinfo.internalDTD is not None:
        for child in list(root):
            if re.search(r"&(?!#|(amp|lt|gt|quot);)", etree.tostring(child, encoding="unicode")):
                root.remove(child)
    return root


def _parser(*, recover: bool = False) -> etree.XMLParser:
    # huge_tree lifts libxml2's own bounds on size and depth; esmp.limits sets ours.
    return etree.XMLParser(
        resolve_entities=False,
        load_dtd=False,
        no_network=True,
        huge_tree=True,
        remove_comments=True,
        remove_pis=True,
        recover=recover,
    )


def _parse_xml(data: bytes) -> tuple[Element, list[Problem]]:
    if not data:
        raise refusal("the file is empty", 1)
    data, deviations = _declaration_first(data)
    parser = _parser()
    try:
        root = etree.fromstring(data, parser)
    except etree.XMLSyntaxError as error:
        raise refusal(_explain(error.msg), error.lineno) from None
    # With a DOCTYPE that it has not loaded, libxml2 drops an unknown entity and only warns.
    for entry in parser.error_log:
        if "ENTITY" in entry.type_name:
            raise refusal(f"{entry.message}; {_NO_ENTITIES}", entry.line)
    dtd = root.getroottree().docinfo.internalDTD
    if dtd is not None and dtd.entities():
        raise refusal(f"an entity is declared; {_NO_ENTITIES}", root.sourceline, "DOCTYPE")
    return root, deviations


def _explain(message: str) -> str:
    if "Excessive depth" in message:
        return _TOO_DEEP
    if "amplification" in message or "entity reference loop" in message:
        return _NO_ENTITIES
    cause = " ".join(re.sub(r", line \d+, column", ", at column", message).split())
    if "encoding" in message.lower():
        cause += "; save it in the encoding that its XML declaration names, or in UTF-8"
    return f"not well-formed XML: {cause}"


def _declaration_first(data: bytes) -> tuple[bytes, list[Problem]]:
    """Moves blanks from before the XML declaration to after it, which keeps the line numbers."""
    encodings = {codecs.BOM_UTF16_LE: "utf-16-le", codecs.BOM_UTF16_BE: "utf-16-be"}
    encoding = encodings.get(data[:2], "latin-1")
    start = data[:4096].decode(encoding, errors="replace")
    match = re.match(r"(\ufeff|\xef\xbb\xbf|)([ \t\r\n]+)(<\?xml\s[^>]*>)", start)
    if not match:
        return data, []
    moved = (match[1] + match[3] + match[2]).encode(encoding)
    return moved + data[len(moved) :], [Problem("blanks before the XML declaration: remove them", 1)]


def _documents_in(node: Element) -> Iterator[Element]:
    if local_name(node) in ROOTS:
        yield node
    else:
        for child in node:
            yield from _documents_in(child)
