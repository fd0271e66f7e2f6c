"""Takes out of a trusted document what says nothing, and yet counts against the limits."""

from lxml import etree

from esmp.codec.source import unpack
from esmp.errors import refusal


def without_padding(data: bytes) -> bytes:
    """In UTF-8, without its prologue, its comments, and the namespaces that it does not use."""
    parser = etree.XMLParser(resolve_entities=False, huge_tree=True, remove_comments=True, remove_pis=True)
    try:
        root = etree.fromstring(unpack(data), parser)
    except etree.XMLSyntaxError as error:
        raise refusal(error.msg, error.lineno) from None
    etree.cleanup_namespaces(root)
    return etree.tostring(root, encoding="utf-8")
