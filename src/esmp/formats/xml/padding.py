"""Removes the parts of a trusted document that mean nothing, but count against the limits."""

import re

from lxml import etree

from esmp.errors import refusal
from esmp.formats.archives import unmeasured_blocks

_MANY_LEADING_ZEROS = re.compile(r"(?<![0-9.])0{100,}")


def without_padding(data: bytes) -> bytes:
    """Returns the document in UTF-8, without its prologue, comments, unused namespaces and long leading zeros.

    The limits are not applied here, so the document must be one that is already trusted.
    """
    parser = etree.XMLParser(resolve_entities=False, huge_tree=True, remove_comments=True, remove_pis=True)
    try:
        root = etree.fromstring(b"".join(unmeasured_blocks(data)), parser)
    except etree.XMLSyntaxError as error:
        raise refusal(error.msg, error.lineno) from None
    for node in root.iter(etree.Element):
        if node.text:
            node.text = _MANY_LEADING_ZEROS.sub("0", node.text)
        if ess_value := node.get("v"):
            node.set("v", _MANY_LEADING_ZEROS.sub("0", ess_value))
    etree.cleanup_namespaces(root)
    return etree.tostring(root, encoding="utf-8")
