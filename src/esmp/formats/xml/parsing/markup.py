"""Works on a document's bytes before the parser sees them: their encoding, and the limits that they show."""

import codecs
import re
from collections.abc import Iterator
from itertools import chain, islice

from esmp.errors import Problem, refusal
from esmp.formats import archives
from esmp.formats.xml.fast_path.extraction import POINT_TAG
from esmp.support.limits import MAX_ATTRIBUTES, MAX_FAULTS, MAX_PROLOGUE, MAX_TEXT

NO_ENTITIES = "entities are never expanded: write the value out"
LONGEST_QUOTED_NAME = 80

_WIDE_ENCODINGS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    b"<\0\0\0": "utf-32-le",
    b"\0\0\0<": "utf-32-be",
    b"<\0?\0": "utf-16-le",
    b"\0<\0?": "utf-16-be",
}
"""How a document in UTF-16 or UTF-32 begins. The mark of UTF-32 is tried first, as it begins with that of UTF-16."""
_LATE_DECLARATION = re.compile(rb"(?P<bom>\xef\xbb\xbf|)(?P<blanks>[ \t\r\n]++)(?P<declaration><\?xml\s[^>]*+>)")
_DECLARED_ENCODING = re.compile(rb"""\s*+<\?xml\s[^>]*?encoding\s*=\s*["']([A-Za-z][\w.-]{0,60})["']""")
_CROWDED_TAG = re.compile(
    rb"""<([^\s<>!?]++)(?:\s++[^\s<>=]++\s*+=\s*+(?:"[^<"]*+"|'[^<']*+')){%d,}+""" % (MAX_ATTRIBUTES + 1)
)
"""Matches a start tag with more attributes than the limit. The group is its name."""
_TAG_BODY = rb"""(?:[^<>"']++|"[^"]*+"|'[^']*+')*+"""
_NO_ELEMENT = rb"!--.*?-->|!\[CDATA\[.*?]]>|\?.*?\?>|![A-Z]" + _TAG_BODY
"""What follows the < of a comment, a CDATA section, a processing instruction or a part of a DTD."""
_PROLOGUE = re.compile(rb"(?:[^<]++|<(?:%b))*+<[^!?]" % _NO_ELEMENT, re.DOTALL)
_START_TAG = re.compile(rb"<(?:%b|([^/]%b))" % (_NO_ELEMENT, _TAG_BODY), re.DOTALL)
"""Matches a start tag with its group. It also matches what is no element, so that tags in there are skipped."""
_CUSTOM_ENTITY = re.compile(rb"&(?!(?:amp|lt|gt|quot|apos);)[^\s#&;<]++;")
_ALL_BUT_TAGS_AND_EQUALS = bytes(set(range(256)) - set(b"<="))
_ALL_BUT_NODE_SIGNS = bytes(set(range(256)) - set(b"<=&"))
_TEXT_BYTES_FOR_EACH_NODE = 64
_SEARCHED_FOR_A_CUT = 4_096
"""How many bytes at the end of a block are searched for a point."""


def open_xml(data: bytes, errors: str = "strict") -> tuple[Iterator[bytes], list[Problem]]:
    """Returns a document's XML in blocks, and the deviations in its first bytes.

    An archive is unpacked, and UTF-16 and UTF-32 are converted to UTF-8. `errors` is as for `bytes.decode`.
    """
    blocks = archives.blocks(data)
    first_block = next(blocks, b"")
    if not first_block:
        raise refusal("the file is empty", 1)
    for start, encoding in _WIDE_ENCODINGS.items():
        if first_block.startswith(start):
            blocks = _convert_to_utf_8(chain([first_block], blocks), encoding, errors)
            first_block = declared_as_utf_8(next(blocks))
            break
    if len(first_block) > MAX_PROLOGUE and not _PROLOGUE.match(first_block, 0, MAX_PROLOGUE):
        raise refusal(f"no XML element begins within the limit of {MAX_PROLOGUE // 1000} kB: begin with the root", 1)

    deviations = []
    if late := _LATE_DECLARATION.match(first_block):
        # The blanks are moved and not dropped, which keeps the line numbers.
        first_block = late["bom"] + late["declaration"] + late["blanks"] + first_block[late.end() :]
        deviations.append(Problem("blanks before the XML declaration: remove them", 1))
    return chain([first_block], blocks), deviations


def declared_encoding(text: bytes) -> str | None:
    """Returns the encoding that the XML declaration names, if it names one."""
    match = _DECLARED_ENCODING.match(text)
    return match[1].decode() if match else None


def declared_as_utf_8(text: bytes) -> bytes:
    """Returns the text with UTF-8 in place of the encoding that its XML declaration names. Nothing is converted."""
    match = _DECLARED_ENCODING.match(text)
    if not match:
        return text
    return text[: match.start(1)] + b"UTF-8" + text[match.end(1) :]


def _convert_to_utf_8(blocks: Iterator[bytes], encoding: str, errors: str) -> Iterator[bytes]:
    """Converts blocks of UTF-16 or UTF-32. Bytes that break the encoding are refused, with their line."""
    decoder = codecs.getincrementaldecoder(encoding)(errors)
    line = 1
    try:
        for block in blocks:
            text = decoder.decode(block)
            line += text.count("\n")
            yield text.encode()
        yield decoder.decode(b"", final=True).encode()
    except UnicodeDecodeError as error:
        line += error.object[: error.start].decode(error.encoding, "replace").count("\n")
        message = f"it begins as {encoding.upper()}, but breaks that encoding here: save it in UTF-8"
        raise refusal(f"not well-formed XML: {message}", line) from None


def cut_before_tags(blocks: Iterator[bytes]) -> Iterator[bytes]:
    """Yields the same bytes, in blocks that never end inside a tag or a text. A text over the limit is refused.

    Where possible, a block ends just before a point, so that the fast path finds each point whole.
    """
    carried_over = bytearray()
    block = next(blocks)
    for next_block in filter(None, blocks):
        points = POINT_TAG.finditer(block, max(len(block) - _SEARCHED_FOR_A_CUT, 0))
        cut = max((point.start() for point in points), default=block.rfind(b"<"))
        if cut >= 0:
            yield b"".join([carried_over, block[:cut]])
            carried_over.clear()
            block = block[cut:]
        carried_over += block
        if len(carried_over) > MAX_TEXT:
            raise refusal(f"it holds a text or a tag that is longer than the limit of {MAX_TEXT // 10**6} MB")
        block = next_block
    yield b"".join([carried_over, block])


def check_entity_count(block: bytes, first_line: int) -> None:
    """Refuses a block with a flood of entities. The parser would make a node for each, even within one text."""
    if block.count(b"&") <= MAX_FAULTS:
        return
    for entity_over_the_limit in islice(_CUSTOM_ENTITY.finditer(block), MAX_FAULTS, None):
        raise refusal(NO_ENTITIES, first_line + block.count(b"\n", 0, entity_over_the_limit.start()))


def check_attribute_count(block: bytes, first_line: int) -> None:
    """Refuses a block in which a tag has too many attributes. The time to parse them grows with their square."""
    if tag := _first_crowded_tag(block):
        line = first_line + block.count(b"\n", 0, tag.start())
        _, _, name = tag[1].rpartition(b":")
        element = name[:LONGEST_QUOTED_NAME].decode(errors="replace")
        raise refusal(f"it has more attributes and namespaces than the limit of {MAX_ATTRIBUTES}", line, element)


def without_crowded_tags(text: bytes) -> bytes:
    """Removes the attributes of each tag that has too many, so that what follows the tag can still be read."""
    return _CROWDED_TAG.sub(rb"<\1", text) if _first_crowded_tag(text) else text


def _first_crowded_tag(text: bytes) -> re.Match[bytes] | None:
    """Finds the first tag that has more attributes than the limit."""
    # The search is slow. It is needed only if that many equals signs stand between one < and the next.
    tags_and_equals = text.translate(None, _ALL_BUT_TAGS_AND_EQUALS)
    if b"=" * (MAX_ATTRIBUTES + 1) not in tags_and_equals:
        return None
    return _CROWDED_TAG.search(text)


def estimate_nodes(block: bytes) -> int:
    """Estimates how many nodes the parser will make for tags, attributes and entities. Long text counts too."""
    return len(block.translate(None, _ALL_BUT_NODE_SIGNS)) + len(block) // _TEXT_BYTES_FOR_EACH_NODE


def start_tag_ends(text: bytes) -> Iterator[int]:
    """Yields the offset at which each element's start tag ends. The text must be well-formed."""
    return (tag.end() for tag in _START_TAG.finditer(text) if tag.lastindex)
