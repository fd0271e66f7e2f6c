"""A document's bytes before the parser sees them: their encoding, and the limits that can be told from them."""

import codecs
import re
from collections.abc import Iterator
from itertools import chain, islice

from esmp.errors import Problem, refusal
from esmp.formats.archives import blocks
from esmp.support.limits import MAX_ATTRIBUTES, MAX_FAULTS, MAX_PROLOGUE, MAX_TEXT

NO_ENTITIES = "entities are never expanded: write the value out"

_WIDE_ENCODINGS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (b"<\0\0\0", "utf-32-le"),
    (b"\0\0\0<", "utf-32-be"),
    (b"<\0?\0", "utf-16-le"),
    (b"\0<\0?", "utf-16-be"),
)
_LATE_DECLARATION = re.compile(rb"(\xef\xbb\xbf|)([ \t\r\n]++)(<\?xml\s[^>]*+>)")
_ENCODING = re.compile(rb"""\s*+<\?xml\s[^>]*?encoding\s*=\s*["']([A-Za-z][\w.-]{0,60})["']""")
_CROWDED_TAG = re.compile(
    rb"""<([^\s<>!?]++)(?:\s++[^\s<>=]++\s*+=\s*+(?:"[^<"]*+"|'[^<']*+')){%d,}+""" % (MAX_ATTRIBUTES + 1)
)
_TAG_BODY = rb"""(?:[^<>"']++|"[^"]*+"|'[^']*+')*+"""
_NO_ELEMENT = rb"!--.*?-->|!\[CDATA\[.*?]]>|\?.*?\?>|![A-Z]" + _TAG_BODY
_PROLOGUE = re.compile(rb"(?:[^<]++|<(?:%b))*+<[^!?]" % _NO_ELEMENT, re.DOTALL)
_START_TAG = re.compile(rb"<(?:%b|([^/]%b))" % (_NO_ELEMENT, _TAG_BODY), re.DOTALL)
_ENTITY = re.compile(rb"&(?!(?:amp|lt|gt|quot|apos);)[^\s#&;<]++;")
_ALL_BUT_TAGS = bytes(set(range(256)) - set(b"<="))
_ALL_BUT_NODES = bytes(set(range(256)) - set(b"<=&"))


def opened(data: bytes, errors: str = "strict") -> tuple[Iterator[bytes], list[Problem]]:
    """The XML in blocks, out of any archive and never in UTF-16, and what a strict read would refuse so far."""
    rest = blocks(data)
    first = next(rest, b"")
    if not first:
        raise refusal("the file is empty", 1)
    for start, encoding in _WIDE_ENCODINGS:
        if first.startswith(start):
            rest = _in_utf_8(chain([first], rest), encoding, errors)
            first = declared_as_utf_8(next(rest))
            break
    if len(first) > MAX_PROLOGUE and not _PROLOGUE.match(first, 0, MAX_PROLOGUE):
        raise refusal(f"no XML element begins within the limit of {MAX_PROLOGUE // 1000} kB: begin with the root", 1)
    if late := _LATE_DECLARATION.match(first):
        # The blanks are moved and not dropped, which keeps the line numbers.
        first = late[1] + late[3] + late[2] + first[late.end() :]
    return chain([first], rest), [Problem("blanks before the XML declaration: remove them", 1)] if late else []


def declared_encoding(text: bytes) -> str | None:
    match = _ENCODING.match(text)
    return match[1].decode() if match else None


def declared_as_utf_8(text: bytes) -> bytes:
    match = _ENCODING.match(text)
    return text[: match.start(1)] + b"UTF-8" + text[match.end(1) :] if match else text


def _in_utf_8(parts: Iterator[bytes], encoding: str, errors: str) -> Iterator[bytes]:
    decoder, line = codecs.getincrementaldecoder(encoding)(errors), 1
    try:
        for part in parts:
            text = decoder.decode(part)
            line += text.count("\n")
            yield text.encode()
        yield decoder.decode(b"", final=True).encode()
    except UnicodeDecodeError as error:
        line += error.object[: error.start].decode(error.encoding, "replace").count("\n")
        message = f"it begins as {encoding[:6].upper()}, but breaks that encoding here: save it in UTF-8"
        raise refusal(f"not well-formed XML: {message}", line) from None


def with_whole_tags(parts: Iterator[bytes], preferred: re.Pattern[bytes]) -> Iterator[bytes]:
    """The same bytes, cut only before a tag, and before a preferred one where that is near."""
    held: list[bytes] = []
    length = 0
    part = next(parts)
    for following in filter(None, parts):
        near = [match.start() for match in preferred.finditer(part, max(len(part) - 4096, 0))]
        cut = near[-1] if near else part.rfind(b"<")
        if cut >= 0:
            yield b"".join([*held, part[:cut]])
            held, length, part = [], 0, part[cut:]
        held.append(part)
        length += len(part)
        if length > MAX_TEXT:
            raise refusal(f"it holds a text or a tag that is longer than the limit of {MAX_TEXT // 10**6} MB")
        part = following
    yield b"".join([*held, part])


def check_crowding(block: bytes, first_line: int) -> None:
    """Entities take a node each even within one text. Attributes take a time that grows with their square."""
    if block.count(b"&") > MAX_FAULTS and next(islice(_ENTITY.finditer(block), MAX_FAULTS, None), None):
        raise refusal(NO_ENTITIES, first_line + block.count(b"\n", 0, next(_ENTITY.finditer(block)).start()))
    if tag := _crowded_tag(block):
        line = first_line + block.count(b"\n", 0, tag.start())
        name = tag[1].rpartition(b":")[2][:80].decode(errors="replace")
        raise refusal(f"it has more attributes and namespaces than the limit of {MAX_ATTRIBUTES}", line, name)


def without_crowded_tags(text: bytes) -> bytes:
    """Such a tag loses its attributes, so that what follows it can still be read."""
    return _CROWDED_TAG.sub(rb"<\1", text) if _crowded_tag(text) else text


def _crowded_tag(text: bytes) -> re.Match[bytes] | None:
    could_be = b"=" * (MAX_ATTRIBUTES + 1) in text.translate(None, _ALL_BUT_TAGS)
    return _CROWDED_TAG.search(text) if could_be else None


def weight(block: bytes) -> int:
    """Roughly the nodes that the parser will make: for tags, attributes, entities and long text."""
    return len(block.translate(None, _ALL_BUT_NODES)) + len(block) // 64


def start_tags(text: bytes) -> Iterator[int]:
    """Where each element's start tag ends, in well-formed text."""
    return (tag.end() for tag in _START_TAG.finditer(text) if tag.lastindex)
