"""SOAP and IEC 61968-100 envelopes: the document in one, or else what its sender says in its place."""

import base64

from lxml import etree

from esmp.errors import DocumentError, refusal
from esmp.formats.xml.catalogue import ROOTS, installed

_ENVELOPES = {"Envelope", "RequestMessage", "ResponseMessage", "EventMessage", "FaultMessage", "Message"}
_LONGEST_QUOTE = 1_000


def local_name(node: etree._Element) -> str:
    return str(node.tag).rpartition("}")[2]


def is_envelope(root: etree._Element) -> bool:
    return local_name(root) in _ENVELOPES


def compressed_in(envelope: etree._Element) -> etree._Element | None:
    return envelope.find(".//{*}Payload/{*}Compressed")


def decoded(compressed: etree._Element) -> bytes:
    try:
        return base64.b64decode(compressed.text or "")
    except ValueError as error:
        raise refusal("this is not base64", compressed.sourceline, "Compressed") from error


def documents_in(envelope: etree._Element) -> list[etree._Element]:
    return _with_root(ROOTS, envelope) or _with_root({entry.root for entry in installed()}, envelope)


def _with_root(roots: set[str], envelope: etree._Element) -> list[etree._Element]:
    """The outermost ones. lxml does the search, since there may be a flood of other elements."""
    tags = [f"{{*}}{root}" for root in roots]
    found, inside = [], set()
    for node in envelope.iter(tags) if tags else ():
        if node not in inside:
            found.append(node)
            inside = set(node.iterdescendants(tags)) if len(node) else set()
    return found


def only_document_in(envelope: etree._Element) -> etree._Element:
    documents = documents_in(envelope)
    if len(documents) == 1:
        return documents[0]
    if documents:
        message = f"the envelope holds {len(documents)} documents: it must hold exactly one"
        raise refusal(message, envelope.sourceline, local_name(envelope))
    raise _without_a_document(envelope)


def _without_a_document(envelope: etree._Element) -> DocumentError:
    for fault in envelope.iter("{*}Fault"):
        return refusal(f"this is a SOAP fault, and no document. It says: {_words(fault)}", fault.sourceline, "Fault")
    for reply in envelope.iter("{*}Reply"):
        is_ok = (reply.findtext("{*}Result") or "").strip().upper() == "OK"
        what = "the reply holds no known document" if is_ok else "the reply is not OK, and holds no document"
        return refusal(f"{what}. It says: {_words(reply)}", reply.sourceline, "Reply")
    body = next(envelope.iterchildren("{*}Body"), envelope)  # A SOAP header may hold a password.
    message = f"the envelope holds no known document. It says: {_words(body)}"
    return refusal(message, envelope.sourceline, local_name(envelope))


def _words(node: etree._Element) -> str:
    """All that it says, since every operator puts the cause in another element."""
    texts = (" ".join(text[:_LONGEST_QUOTE].split()) for text in map(str.strip, node.itertext()))
    words = "; ".join(dict.fromkeys(filter(None, texts))) or "nothing"
    return repr(words if len(words) <= _LONGEST_QUOTE else words[: _LONGEST_QUOTE - 3] + "...")
