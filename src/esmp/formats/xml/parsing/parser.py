"""Runs libxml2 safely, and turns its errors into advice. No entity is expanded, no DTD loaded, no network touched."""

import io
import re
from contextlib import suppress
from functools import lru_cache
from itertools import islice

from lxml import etree

from esmp.errors import DocumentError, refusal
from esmp.formats.xml.fast_path.extraction import PLACEHOLDER_TEXT
from esmp.formats.xml.parsing.markup import NO_ENTITIES
from esmp.formats.xml.parsing.nodes import Element
from esmp.support.limits import MAX_DEPTH

TOO_DEEP = f"elements are nested deeper than the limit of {MAX_DEPTH}"

_LONGEST_CAUSE = 200
_ADVICE = {
    "EntityRef|CharRef: invalid (hexa)?decimal": "there is a bare & near column {column}: write it as &amp;",
    "invalid element name|Unescaped '<'": "there is a bare < near column {column}: write it as &lt;",
    "Entity '.*' not defined": "{cause}, at column {column}; write the character itself, and a bare & as &amp;",
    "(?i)encoding": "{cause}, at column {column}; save it in the encoding that its XML declaration names, or in UTF-8",
    "": "{cause}, at column {column}",
}
"""What to tell the sender, by a pattern for libxml2's message. The last pattern matches any."""


def parse_whole(text: bytes) -> Element:
    """Parses a complete document, and returns its root. It is refused if it is malformed or uses entities."""
    parser = _new_parser()
    try:
        root = _run_parser(parser, text)
    except etree.XMLSyntaxError as error:
        raise _malformed_error(error, text) from None
    # With a DOCTYPE that it has not loaded, libxml2 drops an unknown entity and only warns.
    for entry in parser.error_log:
        if "ENTITY" in entry.type_name:
            raise refusal(f"{entry.message}; {NO_ENTITIES}", entry.line)
    _refuse_declared_entities(root)
    return root


def parse_beginning(text: bytes) -> Element:
    """Parses the beginning of a document, and returns its root. Every fault is refused, except the missing end."""
    _check_well_formed_so_far(text)
    root, _ = parse_leniently(text)
    if root is None:
        return parse_whole(text)  # This raises the error that says what is wrong.
    if next(root.iter(etree.Entity), None) is not None:
        raise refusal(NO_ENTITIES)
    _refuse_declared_entities(root)
    return root


def parse_leniently(text: bytes) -> tuple[Element | None, bool]:
    """Parses as much as can be recovered. Returns the root, if there is one, and whether the text was damaged."""
    parser = _new_parser(recover=True)
    try:
        root = _run_parser(parser, text)
    except etree.XMLSyntaxError:
        return None, True
    return root, bool(parser.error_log.filter_from_errors())


def check_encoding(declared: str | None) -> None:
    """Refuses a document that declares an encoding which cannot be read safely."""
    if not is_safe_encoding(declared):
        cause = f"its declaration names the encoding {declared}, but it cannot be read as that"
        raise refusal(f'not well-formed XML: {cause}: save it in UTF-8, and write encoding="UTF-8"', 1)


@lru_cache(maxsize=32)
def is_safe_encoding(encoding: str | None) -> bool:
    """Whether libxml2 knows the encoding, and markup is written in it exactly as in ASCII.

    The limits are checked on the bytes, so a second way to write a tag would get past them.
    """
    # The probe holds a < written in UTF-7, and another as a Java escape. An unsafe encoding decodes one of them, which
    # makes the probe malformed.
    probe = rf'<?xml version="1.0" encoding="{encoding or "UTF-8"}"?><a>+ADw-\u003c</a>'
    try:
        _run_parser(_new_parser(), probe.encode())
    except etree.XMLSyntaxError:
        return False
    return True


def _new_parser(*, recover: bool = False) -> etree.XMLParser:
    """Makes a parser that reads nothing but the text, and drops comments and processing instructions."""
    return etree.XMLParser(
        resolve_entities=False,
        load_dtd=False,
        no_network=True,
        huge_tree=True,  # This removes libxml2's own bounds on size and depth. esmp.support.limits sets ours.
        remove_comments=True,
        remove_pis=True,
        recover=recover,
    )


def _run_parser(parser: etree.XMLParser, text: bytes) -> Element:
    """Parses the text, and raises MemoryError if libxml2 runs out of memory.

    libxml2 reports that like a fault of the document, but the sender must not be blamed for it.
    """
    try:
        return etree.fromstring(text, parser)
    except etree.XMLSyntaxError as error:
        if text and not parser.error_log:  # There was not even the memory to record the error.
            raise MemoryError from error
        raise
    finally:
        if any(entry.type == etree.ErrorTypes.ERR_NO_MEMORY for entry in parser.error_log):
            raise MemoryError


def _check_well_formed_so_far(text: bytes) -> None:
    """Refuses the beginning of a document if it is malformed.

    `feed` raises for a fault, but not for the missing end. A recovering parser could not tell the two apart.
    """
    parser = _new_parser()
    try:
        parser.feed(text)
    except etree.XMLSyntaxError as error:
        if error.code == etree.ErrorTypes.ERR_NO_MEMORY or not parser.feed_error_log:
            raise MemoryError from error
        raise _malformed_error(error, text) from None
    with suppress(etree.XMLSyntaxError):
        parser.close()


def _refuse_declared_entities(root: Element) -> None:
    """Refuses a document whose DOCTYPE declares an entity."""
    dtd = root.getroottree().docinfo.internalDTD
    if dtd is not None and dtd.entities():
        raise refusal(f"an entity is declared; {NO_ENTITIES}", root.sourceline, "DOCTYPE")


def _malformed_error(error: etree.XMLSyntaxError, text: bytes) -> DocumentError:
    """Turns libxml2's error into one that tells the sender where the fault is, and what to change."""
    if "Excessive depth" in error.msg:
        return refusal(TOO_DEEP, error.lineno)
    if "amplification" in error.msg or "entity reference loop" in error.msg:
        return refusal(NO_ENTITIES, error.lineno)
    line, column = error.position
    # The column must be that in the sender's file, where points stand in place of each placeholder.
    faulty_line = b"".join(islice(io.BytesIO(text), max(line - 1, 0), line)).decode(errors="replace")
    for placeholder in PLACEHOLDER_TEXT.finditer(faulty_line, 0, column):
        column += int(placeholder["width"]) - len(placeholder[0])
    without_position = re.sub(r", line \d+, column \d+", "", error.msg)
    cause = " ".join(without_position.split())[:_LONGEST_CAUSE]
    advice = next(advice for symptom, advice in _ADVICE.items() if re.search(symptom, cause))
    return refusal(f"not well-formed XML: {advice.format(cause=cause, column=column)}", line)
