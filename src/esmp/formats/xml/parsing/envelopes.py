"""Finds the document in a SOAP or IEC 61968-100 envelope, or reports what the sender says in its place."""

import base64

from esmp.errors import DocumentError, refusal
from esmp.formats.xml.catalogue import ROOTS
from esmp.formats.xml.packages import installed
from esmp.formats.xml.parsing.nodes import Element, local_name

_ENVELOPE_ROOTS = {"Envelope", "RequestMessage", "ResponseMessage", "EventMessage", "FaultMessage", "Message"}
_COMPRESSED_PAYLOAD = ".//{*}Payload/{*}Compressed"
_STATEMENTS = {"Fault": "this is a SOAP fault, and no document", "Reply": "the reply holds no known document"}
"""The elements in which a sender says why there is no document, and how an error introduces each."""
_LONGEST_QUOTE = 1_000


def is_envelope(root: Element) -> bool:
    return local_name(root) in _ENVELOPE_ROOTS


def has_compressed_payload(root: Element) -> bool:
    """Whether this is an envelope that holds its document as base64."""
    return is_envelope(root) and root.find(_COMPRESSED_PAYLOAD) is not None


def compressed_payload(envelope: Element) -> bytes:
    """Decodes the base64 in which an envelope holds its document. The result is still packed."""
    try:
        return base64.b64decode(envelope.findtext(_COMPRESSED_PAYLOAD, ""))
    except ValueError as error:
        payload = next(envelope.iterfind(_COMPRESSED_PAYLOAD))
        raise refusal("this is not base64", payload.sourceline, "Compressed") from error


def documents_in(envelope: Element) -> list[Element]:
    """Returns the root of each document in the envelope. A user's own bindings count only if no built-in one fits."""
    if documents := _outermost_named(ROOTS, envelope):
        return documents
    return _outermost_named({entry.root for entry in installed()}, envelope)


def _outermost_named(names: set[str], envelope: Element) -> list[Element]:
    """Returns the elements that have one of these names, except those that lie within another such element.

    lxml does the search, because there may be a flood of other elements.
    """
    if not names:
        return []
    tags = [f"{{*}}{name}" for name in names]
    outermost = []
    within_the_latest: set[Element] = set()
    for node in envelope.iter(tags):
        if node not in within_the_latest:
            outermost.append(node)
            within_the_latest = set(node.iterdescendants(tags)) if len(node) else set()
    return outermost


def only_document_in(envelope: Element) -> Element:
    """Returns the root of the envelope's document. An envelope with none, or with several, is refused."""
    documents = documents_in(envelope)
    if not documents:
        raise _missing_document_error(envelope)
    if len(documents) > 1:
        message = f"the envelope holds {len(documents)} documents: it must hold exactly one"
        raise refusal(message, envelope.sourceline, local_name(envelope))
    return documents[0]


def _missing_document_error(envelope: Element) -> DocumentError:
    """Makes the error for an envelope without a document.

    It quotes the first that exists of the SOAP fault, the reply, and the body or whatever stands in its place.
    """
    for name, cause in _STATEMENTS.items():
        statement = envelope.find(f".//{{*}}{name}")
        if statement is not None:
            return refusal(f"{cause}. It says: {_quote_all_text(statement)}", statement.sourceline, name)

    # A header is never quoted, because it may hold a password.
    contents = [child for child in envelope.iterchildren("*") if local_name(child) != "Header"]
    message = "the envelope holds no known document"
    if contents:
        message += f". It says: {_quote_all_text(contents[-1])}"
    return refusal(message, envelope.sourceline, local_name(envelope))


def _quote_all_text(node: Element) -> str:
    """Quotes each distinct text within an element, because every operator puts the cause in a different element."""
    import textwrap  # Imported here, so that every command starts sooner.

    texts = (text.strip()[:_LONGEST_QUOTE] for text in node.itertext())
    quote = "; ".join(dict.fromkeys(filter(None, texts))) or "nothing"
    return repr(textwrap.shorten(quote[: 2 * _LONGEST_QUOTE], _LONGEST_QUOTE, placeholder="..."))
