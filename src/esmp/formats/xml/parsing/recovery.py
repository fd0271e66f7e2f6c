"""Recovers the start of a document that cannot be read, so that a reply to it can still be addressed.

A value that may have been damaged is left out, because a reply must not echo a wrong one.
"""

import re
from contextlib import suppress
from itertools import islice

from lxml import etree

from esmp.formats.xml.parsing import markup, parser
from esmp.formats.xml.parsing.nodes import Element
from esmp.formats.xml.simple_types.values import NOT_XML

_RECOVERED_BYTES = 1 << 20
_RECOVERED_BLOCKS = 4
"""Enough blocks to hold that many bytes, even after UTF-32 has shrunk to UTF-8."""
_BARE_AMPERSAND = re.compile(rb"&(?!#?\w++;)")
_CUSTOM_ENTITY = re.compile(r"&(?!#|(amp|lt|gt|quot);)")
_CHARACTER_REFERENCE = re.compile(rb"&#(?P<hex>x?+)(?P<digits>[0-9a-fA-F]++);")
_REPLACEMENT_CHARACTER = b"&#xFFFD;"
_DIGITS_BEYOND_UNICODE = 8
"""A number of this many digits is no character, so further digits need not be read."""


def recover_start(data: bytes) -> Element | None:
    """Parses the first megabyte of a document leniently, and returns its root if it has one."""
    blocks, _ = markup.open_xml(data, errors="replace")
    start = b"".join(islice(blocks, _RECOVERED_BLOCKS))[:_RECOVERED_BYTES]
    start = markup.without_crowded_tags(start)
    if not parser.is_safe_encoding(markup.declared_encoding(start)):
        start = markup.declared_as_utf_8(start)
    start = _CHARACTER_REFERENCE.sub(_valid_reference, start)

    root, is_damaged = parser.parse_leniently(start)
    if is_damaged and _BARE_AMPERSAND.search(start):
        # The parser drops a bare & together with the word after it.
        root, is_damaged = parser.parse_leniently(_BARE_AMPERSAND.sub(b"&amp;", start))
    if root is not None and is_damaged:
        *_, last_element = root.iter(etree.Element)
        last_element.text = None  # The file may end in the middle of this value.
    return root


def _valid_reference(reference: re.Match[bytes]) -> bytes:
    """Returns a character reference as it is if XML allows its character, and otherwise the replacement character.

    A recovering parser would take any number for a character, even one that no text can hold.
    """
    digits = reference["digits"].lstrip(b"0")[:_DIGITS_BEYOND_UNICODE]
    with suppress(ValueError, OverflowError):
        character = chr(int(digits, 16 if reference["hex"] else 10))
        if not NOT_XML.match(character):
            return reference[0]
    return _REPLACEMENT_CHARACTER


def remove_values_with_entities(root: Element) -> None:
    """Removes each value that holds an entity. Entities are never expanded, so such a value is not known."""
    if root.getroottree().docinfo.internalDTD is not None:
        # An entity in an attribute has no node of its own, and shows only in the markup.
        for child in list(root):
            if _CUSTOM_ENTITY.search(etree.tostring(child, encoding="unicode")):
                root.remove(child)
    for entity in root.iter(etree.Entity):
        parent = next(entity.iterancestors())
        parent.text = None
        entity.tail = None
    etree.strip_elements(root, etree.Entity)
