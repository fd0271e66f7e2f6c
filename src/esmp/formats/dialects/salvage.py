"""Reads the header of a document that is broken, or is not a schedule, to address its acknowledgement."""

from typing import Any

from esmp.errors import Problem, quoted
from esmp.formats.dialects.names import ELEMENT_NAMES, elements_by_model_name, unwrapped_content
from esmp.formats.dialects.versions import entry_for
from esmp.formats.xml import tree
from esmp.formats.xml.layout import Layout, layout_of
from esmp.formats.xml.parsing.envelopes import documents_in, is_envelope
from esmp.formats.xml.simple_types.times import interval_ends
from esmp.formats.xml.simple_types.values import BLANKS, CodeValue, InvalidValueError, LocalCodes, Value
from esmp.model.documents import Dialect, Received
from esmp.model.series import Identifier
from esmp.model.time import Interval

NEVER_ACKNOWLEDGED = Problem("an acknowledgement is never acknowledged")
NO_SENDER = Problem("no reply can be made, because the file names no valid sender")

_USUAL_HEADER_BYTES = 64_000

_ECHOED_AS = {
    "sender": "receiver",
    "sender_role": "receiver_role",
    "receiver": "sender",
    "receiver_role": "sender_role",
    "id": "received_id",
    "version": "received_version",
    "type": "received_type",
    "process_type": "received_process_type",
    "created": "received_created",
}
"""For each value of a header, the field of an acknowledgement that repeats it."""


def salvage_header(data: bytes, local_codes: LocalCodes = ()) -> Received | Problem:
    """The valid values in the header of a document, or else the reason why it cannot be acknowledged.

    A header nearly always lies in the first bytes, so those are tried first. They suffice if they hold a sender and
    a time of creation.
    """
    if len(data) > _USUAL_HEADER_BYTES:
        header = _header_in(data[:_USUAL_HEADER_BYTES], local_codes)
        if isinstance(header, Received) and header.created:
            return header
    return _header_in(data, local_codes)


def _header_in(data: bytes, local_codes: LocalCodes) -> Received | Problem:
    """The header in a document or in its beginning, or else the reason why it gives nobody to answer."""
    root = tree.salvage(data)
    if root is None:
        return NO_SENDER
    if tree.local_name(root).startswith("Acknowledgement"):
        return NEVER_ACKNOWLEDGED
    values = {model_name: _valid_value(root, model_name, local_codes) for model_name in _ECHOED_AS}
    if not values["sender"]:
        return _why_no_sender(root)
    return Received(dialect=_apparent_dialect(root), interval=_valid_interval(root), **values)


def _why_no_sender(root: tree.Element) -> Problem:
    """The problem to report for a file in which no sender was found.

    If the file holds no known document, the problem says so, because the root may be an envelope round a document that
    does name a sender.
    """
    if documents_in(root):
        return NO_SENDER
    if is_envelope(root):
        return Problem("no reply can be made, because the envelope holds no known document")
    cause = f"the root {quoted(tree.local_name(root))} is neither a known document nor a known envelope"
    return Problem(f"no reply can be made, because {cause}: if it holds a document, take that out first")


def is_reply(data: bytes) -> bool:
    """Whether the name of the root element is that of an acknowledgement, an anomaly report or a confirmation."""
    root = tree.salvage(data)
    return root is not None and tree.local_name(root).startswith(("Acknowledgement", "Anomaly", "Confirmation"))


def _find_element(root: tree.Element, model_name: str) -> tree.Element | None:
    """The header element that holds a field of the model, under any dialect's name and in any namespace."""
    for path in ELEMENT_NAMES[model_name].split():
        element = root.find("{*}" + path.replace("/", "/{*}"))
        if element is not None:
            return element
    return None


def _text_of(element: tree.Element) -> str:
    """An element's value, from its attribute `v` (ESS) or its text (CIM). It is empty if the element has children."""
    if len(element):
        return ""
    return element.get("v", element.text or "").strip(BLANKS)


def _valid_value(root: tree.Element, model_name: str, local_codes: LocalCodes) -> Any:
    """One value of the header, or None if it is missing or an acknowledgement could not validly repeat it."""
    element = _find_element(root, model_name)
    if element is None or not (text := _text_of(element)):
        return None
    acknowledgement = layout_of(entry_for("acknowledgement", Dialect("cim")).load())
    echo = elements_by_model_name(acknowledgement)[_ECHOED_AS[model_name]]
    simple_type = unwrapped_content(echo)
    if isinstance(simple_type, CodeValue) and simple_type.is_local_code(text, local_codes):
        return text
    value = _parse_or_none(simple_type, text)
    if value and isinstance(echo.content, Layout):  # This is a party. A missing or invalid scheme is taken as EIC.
        scheme = _parse_or_none(echo.content.attributes["codingScheme"].content, element.get("codingScheme", ""))
        return Identifier(value, scheme) if scheme else Identifier(value)
    if value and model_name == "version":
        return int(value)
    return value


def _parse_or_none(simple_type: Value | Layout, text: str) -> Any:
    """The value of the text, or None if the text is not valid for this simple type."""
    assert isinstance(simple_type, Value)
    try:
        return simple_type.parse(text)
    except InvalidValueError:
        return None


def _valid_interval(root: tree.Element) -> Interval | None:
    """The document's time interval, or None if it is missing or invalid."""
    element = _find_element(root, "interval")
    if element is None:
        return None
    # ESS gives `start/end` as one value, and CIM gives a child element for each.
    text = _text_of(element) or "/".join(map(_text_of, element))
    try:
        return Interval(*interval_ends(text))
    except InvalidValueError:
        return None


def _apparent_dialect(root: tree.Element) -> Dialect:
    """The dialect to answer in, going by the names of the elements, since the namespace may be wrong or missing."""
    if root.find("{*}SenderIdentification") is None:
        return Dialect("cim")
    # ESS 4.1 says "Document" where the earlier versions say "Message".
    if root.find("{*}DocumentIdentification") is not None or tree.local_name(root).endswith("Document"):
        return Dialect("ess", "4.1")
    if root.get("DtdVersion", "").strip(BLANKS) == "3":
        return Dialect("ess", "3.3")
    return Dialect("ess", "2.3")
