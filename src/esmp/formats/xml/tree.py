"""Turns a document's bytes into a tree of elements, out of any archive or envelope and within the limits."""

import io
from collections.abc import Iterator
from dataclasses import dataclass, replace

from lxml import etree

from esmp.errors import DocumentError, Problem, refusal
from esmp.formats.xml.fast_path.extraction import PointExtractor
from esmp.formats.xml.parsing import envelopes, markup, parser, recovery
from esmp.formats.xml.parsing.nodes import Element as Element
from esmp.formats.xml.parsing.nodes import local_name as local_name
from esmp.formats.xml.parsing.nodes import size_of
from esmp.support.limits import MAX_DEPTH, MAX_FAULTS

_NODES_BEFORE_FIRST_CHECK = 700_000
"""How many nodes are built before the reader first sees the document. They take up to 250 MB."""
_GROWTH_BETWEEN_CHECKS = 4
_LAST_KEPT_LINE = 65_535
"""libxml2 keeps an element's line in 16 bits."""
_FIRST_TOO_DEEP = "(" + "/".join("*" * MAX_DEPTH) + ")[1]"
"""The XPath from the root to the first element that is nested deeper than the limit."""


@dataclass(frozen=True)
class Tree:
    """A parsed document, or the beginning of one."""

    root: Element
    text: bytes
    """The bytes that were parsed. They include any envelope, and placeholders for any extracted points."""
    deviations: list[Problem]
    """What a strict read would refuse before the root, or in the root's namespace."""
    is_whole: bool = True

    def lines_of(self, nodes: set[Element]) -> dict[Element, int | None]:
        """Returns the line of each element.

        If there are more lines than libxml2 can number, the tree's elements are paired with the text's start tags.
        """
        if self.text.count(b"\n") + 1 < _LAST_KEPT_LINE:
            return {node: node.sourceline for node in nodes}
        lines: dict[Element, int | None] = {}
        line = 1
        counted_up_to = 0
        all_nodes = self.root.getroottree().iter(etree.Element)
        for node, tag_end in zip(all_nodes, markup.start_tag_ends(self.text), strict=False):
            if node in nodes:
                line += self.text.count(b"\n", counted_up_to, tag_end)
                counted_up_to = tag_end
                lines[node] = line
                if len(lines) == len(nodes):
                    break
        return lines

    def check_depth(self) -> None:
        """Refuses the document if its elements are nested deeper than the limit."""
        try:
            too_deep = self.root.xpath(_FIRST_TOO_DEEP)
        except etree.XPathEvalError as error:  # The path is correct, so only a lack of memory can make it fail.
            raise MemoryError from error
        if too_deep:
            node = too_deep[0]
            line = self.lines_of({node}).get(node)
            raise refusal(parser.TOO_DEEP, line, local_name(node)[: markup.LONGEST_QUOTED_NAME])


def parse(data: bytes) -> Element:
    """Parses a whole document without the fast path, and returns its root."""
    return next(tree.root for tree in growing_trees(data, None) if tree.is_whole)


def growing_trees(data: bytes, extractor: PointExtractor | None) -> Iterator[Tree]:
    """Yields trees of ever longer beginnings of a large document, and then of all of it. Any envelope is taken off.

    An element as short as `<a/>` takes thirty times its bytes in memory. The partial trees let the reader refuse a
    document with a flood of elements before all of them are built. If an extractor is given, it cuts the points out
    before parsing.
    """
    for tree in _parse_in_stages(data, extractor):
        if not envelopes.is_envelope(tree.root):
            yield tree
        elif not tree.is_whole:
            yield from _trees_in_unfinished_envelope(tree)
        else:
            tree.check_depth()
            if envelopes.has_compressed_payload(tree.root):
                yield from _parse_in_stages(envelopes.compressed_payload(tree.root), extractor)
            else:
                yield replace(tree, root=envelopes.only_document_in(tree.root))
        del tree  # This frees its memory before a larger tree is built.


def _trees_in_unfinished_envelope(envelope: Tree) -> Iterator[Tree]:
    """Yields the first document in a partly parsed envelope, if that document has begun.

    The envelope is refused if it has too many elements and attributes outside that document.
    """
    documents = envelopes.documents_in(envelope.root)
    document_size = size_of(documents[0]) if documents else 0
    if size_of(envelope.root) - document_size > MAX_FAULTS:
        message = f"beside its document, it holds more elements and attributes than the limit of {MAX_FAULTS:,}"
        raise refusal(message, envelope.root.sourceline, local_name(envelope.root))
    if documents:
        yield replace(envelope, root=documents[0])


def _parse_in_stages(data: bytes, extractor: PointExtractor | None) -> Iterator[Tree]:
    """Yields a tree of the text so far whenever it has grown severalfold, and at last the tree of all of it."""
    blocks, deviations = markup.open_xml(data)
    text = io.BytesIO()
    line = 1
    nodes = 0
    nodes_at_next_check = _NODES_BEFORE_FIRST_CHECK
    for block in markup.cut_before_tags(blocks):
        if text.tell() == 0:
            parser.check_encoding(markup.declared_encoding(block))
        if nodes > nodes_at_next_check:
            # No variable here refers to the tree, so that the caller can free it.
            yield Tree(parser.parse_beginning(text.getvalue()), text.getvalue(), deviations, is_whole=False)
            nodes_at_next_check = _GROWTH_BETWEEN_CHECKS * nodes
        if extractor:
            block = extractor.extract(block)
        markup.check_entity_count(block, line)
        markup.check_attribute_count(block, line)
        text.write(block)
        line += block.count(b"\n")
        nodes += markup.estimate_nodes(block)
    yield Tree(parser.parse_whole(text.getvalue()), text.getvalue(), deviations)


def salvage(data: bytes) -> Element | None:
    """Returns the root of a document that may be broken, or None if none can be found. Use it only to address a reply.

    Only the document's start is parsed, and values that may be damaged are left out. If an envelope holds a known
    document, the root is that document's.
    """
    try:
        root = recovery.recover_start(data)
        if root is not None and envelopes.has_compressed_payload(root):
            # The envelope is parsed in full, because its payload cannot be unpacked from the first megabyte alone.
            envelope = next(_parse_in_stages(data, None))
            root = recovery.recover_start(envelopes.compressed_payload(envelope.root))
    except DocumentError:
        return None
    if root is None:
        return None
    documents = envelopes.documents_in(root)
    document = documents[0] if documents else root
    recovery.remove_values_with_entities(document)
    return document
