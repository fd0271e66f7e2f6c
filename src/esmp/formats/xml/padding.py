"""Takes out of a trusted document what says nothing, and yet counts against the limits."""

import re

from lxml import etree

from esmp.errors import refusal
from esmp.formats.archives import unmeasured_blocks

_LEADING_ZEROS = re.compile(r"(?<![0-9.])0{100,}")


def without_padding(data: bytes) -> bytes:
    """In UTF-8, without its prologue, its comments, the namespaces that it does not use, and long leading zeros."""
    parser = etree.XMLParser(resolve_entities=False, huge_tree=True, remove_comments=True, remove_pis=True)
    try:
        root = etree.fromstring(b"".join(unmeasured_blocks(data)), parser)
    except etree.XMLSyntaxError as error:
        raise refusal(error.msg, error.lineno) from None
    for node in root.iter(etree.Element):
        node.text = node.text and _LEADING_ZEROS.sub("0", node.text)
        if "v" in node.attrib:
            node.set("v", _LEADING_ZEROS.sub("0", node.get("v", "")))
    etree.cleanup_namespaces(root)
    return etree.tostring(root, encoding="utf-8")
