"""Bytes to the document's root element. No entity is expanded, no DTD loaded, no network touched."""

import io
import re
import sys
from collections.abc import Collection, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import islice

from lxml import etree

from esmp.errors import DocumentError, Problem, refusal
from esmp.formats.xml.parsing import envelopes, markup
from esmp.formats.xml.parsing.envelopes import local_name as local_name
from esmp.formats.xml.fast_path.extraction import POINT, PointExtractor
from esmp.formats.xml.parsing.markup import NO_ENTITIES
from esmp.formats.xml.simple_types.values import NOT_XML
from esmp.support.limits import MAX_DEPTH, MAX_FAULTS

Element = etree._Element

_TOO_DEEP = f"elements are nested deeper than the limit of {MAX_DEPTH}"
_SALVAGED_BYTES = 1 << 20
_FIRST_LOOK = 700_000
"""The weight that is parsed on trust, which takes up to 250 MB."""
_LAST_KEPT_LINE = 65_535
"""libxml2 keeps an element's line in 16 bits."""
_BARE_AMPERSAND = re.compile(rb"&(?!#?\w++;)")
_CHARACTER_REFERENCE = re.compile(rb"&#(x?+)([0-9a-fA-F]++);")
_ADVICE = {
    "EntityRef|CharRef: invalid (hexa)?decimal": "there is a bare & near column {column}: write it as &amp;",
    "invalid element name|Unescaped '<'": "there is a bare < near column {column}: write it as &lt;",
    "Entity '.*' not defined": "{cause}, at column {column}; write the character itself, and a bare & as &amp;",
    "(?i)encoding": "{cause}, at column {column}; save it in the encoding that its XML declaration names, or in UTF-8",
}


@dataclass(frozen=True)
class Tree:
    """A document or its beginning, and what a strict read would refuse so far."""

    root: Element
    text: bytes
    deviations: list[Problem]
    is_whole: bool = True

    @property
    def has_default_attributes(self) -> bool:
        """A DTD in the document can put an element in a namespace, or change how its attribute is read."""
        return b"<!ATTLIST" in self.text

    def lines_of(self, nodes: Collection[Element]) -> dict[Element, int | None]:
        if self.text.count(b"\n") + 1 < _LAST_KEPT_LINE:
            return {node: node.sourceline for node in nodes}
        lines: dict[Element, int | None] = {}
        wanted, line, counted = set(nodes), 1, 0
        for node, end in zip(self.root.getroottree().iter(etree.Element), markup.start_tags(self.text), strict=False):
            if node in wanted:
                line += self.text.count(b"\n", counted, end)
                lines[node], counted = line, end
                if len(lines) == len(wanted):
                    break
        return lines

    def check_depth(self) -> None:
        try:
            too_deep = self.root.xpath("(" + "/".join("*" * MAX_DEPTH) + ")[1]")
        except etree.XPathEvalError as error:  # The path is sound, so nothing else can be wrong.
            raise MemoryError from error
        for node in too_deep:
            raise refusal(_TOO_DEEP, self.lines_of([node]).get(node), local_name(node)[:80])


def parse(data: bytes) -> tuple[Element, list[Problem]]:
    """The root with all its points, out of any archive or envelope, and what a strict read would refuse so far."""
    whole = next(tree for tree in trees(data, None) if tree.is_whole)
    return whole.root, whole.deviations


def trees(data: bytes, lifter: PointExtractor | None) -> Iterator[Tree]:
    """The document, out of any archive or envelope.

    A heavy one is preceded by ever longer beginnings of it. A node takes thirty times the bytes of `<a/>`, so
    a reader must have the chance to refuse a flood of them before all are built.
    """
    for tree in _growing(data, lifter):
        if not envelopes.is_envelope(tree.root):
            yield tree
        elif not tree.is_whole:
            yield from _begun_in_envelope(tree)
        else:
            tree.check_depth()
            if (compressed := envelopes.compressed_in(tree.root)) is not None:
                yield from _growing(envelopes.decoded(compressed), lifter)
            elif lifter and lifter.runs and not envelopes.documents_in(tree.root):
                yield from trees(data, None)  # Its words are quoted, and a marker is none of them.
            else:
                yield replace(tree, root=envelopes.only_document_in(tree.root))
        del tree  # Before a larger one is built.


def _begun_in_envelope(tree: Tree) -> Iterator[Tree]:
    documents = envelopes.documents_in(tree.root)[:1]
    if size_of(tree.root) - sum(map(size_of, documents)) > MAX_FAULTS:
        message = f"beside its document, it holds more elements and attributes than the limit of {MAX_FAULTS:,}"
        raise refusal(message, tree.root.sourceline, local_name(tree.root))
    return (replace(tree, root=root) for root in documents)


def size_of(node: Element) -> int:
    """Its elements and attributes, at any depth."""
    return sum(1 + len(below.attrib) for below in node.iter())


def salvage(data: bytes) -> Element | None:
    """The start of any document, as far as it can be trusted. Only for addressing a reply."""
    with suppress(DocumentError):
        root = _start_of(data)
        if root is not None and envelopes.is_envelope(root) and envelopes.compressed_in(root) is not None:
            # It can be unpacked only from the whole envelope.
            compressed = envelopes.compressed_in(next(_growing(data, None)).root)
            root = None if compressed is None else _start_of(envelopes.decoded(compressed))
        return None if root is None else _without_entities(next(iter(envelopes.documents_in(root)), root))
    return None


def _start_of(data: bytes) -> Element | None:
    parts, _ = markup.opened(data, errors="replace")
    start = markup.without_crowded_tags(b"".join(islice(parts, 4))[:_SALVAGED_BYTES])
    if not _is_readable_as(markup.declared_encoding(start)):
        start = markup.declared_as_utf_8(start)
    start = _CHARACTER_REFERENCE.sub(_if_allowed, start)
    root, is_damaged = _recovered(start)
    if is_damaged and _BARE_AMPERSAND.search(start):  # The parser drops it with the word after it.
        root, is_damaged = _recovered(_BARE_AMPERSAND.sub(b"&amp;", start))
    if root is not None and is_damaged:
        *_, last = root.iter(etree.Element)
        last.text = None  # The file may end in the middle of this value.
    return root


def _if_allowed(reference: re.Match[bytes]) -> bytes:
    """A recovering parser would take any number for a character, even one that no text can hold."""
    digits = reference[2].lstrip(b"0")[:8] or b"0"
    number = int(digits, 16) if reference[1] else int(digits) if digits.isdigit() else 0
    return reference[0] if number <= sys.maxunicode and not NOT_XML.match(chr(number)) else b"&#xFFFD;"


def _without_entities(root: Element) -> Element:
    """A value that holds an entity is not known, so it is left out."""
    if root.getroottree().docinfo.internalDTD is not None:
        for child in list(root):
            if re.search(r"&(?!#|(amp|lt|gt|quot);)", etree.tostring(child, encoding="unicode")):
                root.remove(child)
    for entity in root.iter(etree.Entity):
        next(entity.iterancestors()).text = entity.tail = None
    etree.strip_elements(root, etree.Entity)
    return root


def _growing(data: bytes, lifter: PointExtractor | None) -> Iterator[Tree]:
    parts, deviations = markup.opened(data)
    text, line, weight, next_look = io.BytesIO(), 1, 0, _FIRST_LOOK
    for block in markup.with_whole_tags(parts, POINT):
        if not text.tell():
            _check_encoding(markup.declared_encoding(block))
        if weight > next_look:
            yield Tree(_beginning(text.getvalue(), lifter), text.getvalue(), deviations, is_whole=False)
            next_look = 4 * weight
        block = lifter.lift(block) if lifter else block
        markup.check_crowding(block, line)
        text.write(block)
        line, weight = line + block.count(b"\n"), weight + markup.weight(block)
    yield Tree(_whole(text.getvalue(), lifter), text.getvalue(), deviations)


def _check_encoding(declared: str | None) -> None:
    if not _is_readable_as(declared):
        cause = f"its declaration names the encoding {declared}, but it cannot be read as that"
        raise refusal(f'not well-formed XML: {cause}: save it in UTF-8, and write encoding="UTF-8"', 1)


@lru_cache(maxsize=32)
def _is_readable_as(encoding: str | None) -> bool:
    """It is known, it extends ASCII, and it has no second way to spell a tag, which would pass the limits unseen."""
    probe = rf'<?xml version="1.0" encoding="{encoding or "UTF-8"}"?><a>+ADw-\u003c</a>'
    try:
        _parsed(probe.encode(), _parser())
    except etree.XMLSyntaxError:
        return False
    return True


def _parser(*, recover: bool = False) -> etree.XMLParser:
    # huge_tree lifts libxml2's own bounds on size and depth; esmp.support.limits sets ours.
    return etree.XMLParser(
        resolve_entities=False,
        load_dtd=False,
        no_network=True,
        huge_tree=True,
        remove_comments=True,
        remove_pis=True,
        recover=recover,
    )


def _parsed(text: bytes, parser: etree.XMLParser) -> Element:
    try:
        return etree.fromstring(text, parser)
    except etree.XMLSyntaxError as error:
        if not parser.error_log and text:  # Not even the error could be recorded.
            raise MemoryError from error
        raise
    finally:
        # libxml2 reports this like a fault of the document, but it is none of the sender's.
        if any(entry.type == etree.ErrorTypes.ERR_NO_MEMORY for entry in parser.error_log):
            raise MemoryError


def _whole(text: bytes, lifter: PointExtractor | None) -> Element:
    parser = _parser()
    try:
        root = _parsed(text, parser)
    except etree.XMLSyntaxError as error:
        raise _malformed(error, text, lifter) from None
    # With a DOCTYPE that it has not loaded, libxml2 drops an unknown entity and only warns.
    for entry in parser.error_log:
        if "ENTITY" in entry.type_name:
            raise refusal(f"{entry.message}; {NO_ENTITIES}", entry.line)
    return _checked_for_entities(root)


def _checked_for_entities(root: Element) -> Element:
    dtd = root.getroottree().docinfo.internalDTD
    if dtd is not None and dtd.entities():
        raise refusal(f"an entity is declared; {NO_ENTITIES}", root.sourceline, "DOCTYPE")
    return root


def _beginning(text: bytes, lifter: PointExtractor | None) -> Element:
    parser = _parser()
    try:
        parser.feed(text)  # Unlike a parser that recovers, this tells a fault from the missing end.
    except etree.XMLSyntaxError as error:
        if error.code == etree.ErrorTypes.ERR_NO_MEMORY or not parser.feed_error_log:
            raise MemoryError from error
        raise _malformed(error, text, lifter) from None
    with suppress(etree.XMLSyntaxError):
        parser.close()
    root, _ = _recovered(text)
    if root is None:
        return _whole(text, lifter)  # Which says what is wrong.
    if next(root.iter(etree.Entity), None) is not None:
        raise refusal(NO_ENTITIES)
    return _checked_for_entities(root)


def _recovered(text: bytes) -> tuple[Element | None, bool]:
    """The root, and whether the text was damaged."""
    parser = _parser(recover=True)
    try:
        return _parsed(text, parser), bool(parser.error_log.filter_from_errors())
    except etree.XMLSyntaxError:
        return None, True


def _malformed(error: etree.XMLSyntaxError, text: bytes, lifter: PointExtractor | None) -> DocumentError:
    if "Excessive depth" in error.msg:
        return refusal(_TOO_DEEP, error.lineno)
    if "amplification" in error.msg or "entity reference loop" in error.msg:
        return refusal(NO_ENTITIES, error.lineno)
    line, column = error.position
    if lifter and lifter.runs and line > 0:
        kept = next(islice(io.BytesIO(text), line - 1, None), b"").decode(errors="replace")
        column += lifter.lifted_from(kept[:column])
    cause = " ".join(re.sub(r", line \d+, column \d+", "", error.msg).split())[:200]
    advice = next((advice for symptom, advice in _ADVICE.items() if re.search(symptom, cause)), None)
    said = f"{cause}, at column {column}" if advice is None else advice.format(cause=cause, column=column)
    return refusal(f"not well-formed XML: {said}", line)
