"""Reads the header of a document that is broken, or is not a schedule, to address its acknowledgement."""

from typing import Any

from esmp.errors import Problem
from esmp.formats.dialects.names import ELEMENTS, members
from esmp.formats.dialects.versions import entry_for
from esmp.formats.xml import tree
from esmp.formats.xml.layout import Layout, layout_of
from esmp.formats.xml.simple_types.times import interval_ends
from esmp.formats.xml.simple_types.values import BLANKS, InvalidValueError, Value
from esmp.model.documents import Dialect, Received
from esmp.model.series import Identifier
from esmp.model.time import Interval

# Each value is checked against the place in an acknowledgement that would echo it.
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


NEVER_ACKNOWLEDGED = Problem("an acknowledgement is never acknowledged")
NO_SENDER = Problem("no reply can be made, because the file names no valid sender")


def salvage_header(data: bytes) -> Received | Problem:
    """Only those values that are valid; or the reason why there is nobody to answer."""
    root = tree.salvage(data)
    if root is not None and tree.local_name(root).startswith("Acknowledgement"):
        return NEVER_ACKNOWLEDGED
    values = {} if root is None else {name: _valid(root, name) for name in _ECHOED_AS}
    if root is None or not values["sender"]:
        return NO_SENDER
    return Received(dialect=_dialect(root), interval=_interval(root), **values)


def is_reply(data: bytes) -> bool:
    """Going by its root alone."""
    root = tree.salvage(data)
    return root is not None and tree.local_name(root).startswith(("Acknowledgement", "Anomaly", "Confirmation"))


def _find(root: tree.Element, name: str) -> tree.Element | None:
    paths = ("{*}" + element.replace("/", "/{*}") for element in ELEMENTS[name].split())
    return next((node for path in paths for node in root.iterfind(path)), None)


def _text(node: tree.Element | None) -> str:
    return "" if node is None or len(node) else node.get("v", node.text or "").strip(BLANKS)


def _valid(root: tree.Element, name: str) -> Any:
    node = _find(root, name)
    place = members(layout_of(entry_for("acknowledgement", Dialect("cim")).load()))[_ECHOED_AS[name]].content
    if node is None or not _text(node):
        return None
    if isinstance(place, Value):
        value = _parsed(place, _text(node))
        return int(value) if value and name == "version" else value
    assert place.text is not None
    code = _parsed(place.text.content, _text(node))
    scheme = _parsed(place.attributes["codingScheme"].content, node.get("codingScheme", ""))
    return code and Identifier(code, scheme or "A01")


def _parsed(kind: Value | Layout, text: str) -> Any:
    assert isinstance(kind, Value)
    try:
        return kind.parse(text)
    except InvalidValueError:
        return None


def _interval(root: tree.Element) -> Interval | None:
    node = _find(root, "interval")
    try:
        return None if node is None else Interval(*interval_ends(_text(node) or "/".join(map(_text, node))))
    except InvalidValueError:
        return None


def _dialect(root: tree.Element) -> Dialect:
    if root.find("{*}SenderIdentification") is None:
        return Dialect("cim")
    if root.find("{*}DocumentIdentification") is not None or tree.local_name(root).endswith("Document"):
        return Dialect("ess", "4.1")
    return Dialect("ess", "3.3" if root.get("DtdVersion", "").strip(BLANKS) == "3" else "2.3")
