"""Cuts runs of plain points out of a document's bytes, so that the parser builds no nodes for them.

Each run is replaced by one placeholder element. The placeholder keeps all the run's line ends, so that line numbers
stay right. This module knows nothing of schemas, comments or namespaces, so an extracted run may yet prove invalid.
"""

import os
import re
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from lxml import etree

POINT_TAG = re.compile(rb"<(?P<tag>(?P<prefix>(?:[A-Za-z_][\w.-]{0,30}+:)?+)(?:Point|Interval))>")
"""Matches the start tag of a point in CIM or ESS. Runs of any other name are read too, only more slowly."""

PLACEHOLDER_TEXT = re.compile(r"extracted-points:[0-9a-f]+:(?P<width>[0-9]{1,9})")
"""Matches the text of a placeholder. `width` counts the characters that it has replaced on its own line."""

_BLANKS = rb"[ \t\r\n]*+"
_END_OF_PARENT = re.compile(_BLANKS + rb"</")
_NUMBER = rb"-?+[0-9]{1,40}+(?:\.[0-9]{1,40}+)?+"
_NAME = rb"[A-Za-z][\w.]{0,60}+"
_NOT_PLAIN = re.compile(rb"[^\t\r\n -}]|[&+\\]|<[!?]|--|\?>|\]\]|xmlns")
"""Matches whatever could end a comment or an instruction, declare a namespace, or depend on the encoding."""
_MAX_RUNS = 4_000
"""The runs that are tried in one block. Where there are more, they are too short to gain from extraction."""
_MAX_SHAPES = 60
"""The shapes that are tried in one document. Compiling the patterns of one costs as much as a thousand points."""
_MAX_NUMBER_ELEMENTS = 12
_MAX_DISTINCT_RESTS = 32
_LONGEST_REST = 2_000


class NumberElement(NamedTuple):
    """An element of a point that holds one number."""

    name: str
    is_attribute: bool
    """Whether the number is the attribute `v`, as in `<Pos v="1"/>`, and not the text."""


class ExtractedRun(NamedTuple):
    """The content of a run of points that was cut out of the bytes."""

    number_elements: tuple[NumberElement, ...]
    """The elements with which each point begins."""
    columns: list[str]
    """For each number element, the numbers of all the points, with a space between."""
    length: int
    """The number of points."""
    rests: Sequence[str]
    """For each point, the markup after its numbers, without prefixes. It is empty if no point has any."""

    def sample_point(self, rest: str) -> etree._Element:
        """Builds a point in no namespace, which holds the first point's numbers and then this markup."""
        numbers = ""
        for (name, is_attribute), column in zip(self.number_elements, self.columns, strict=True):
            number, _, _ = column.partition(" ")
            numbers += f'<{name} v="{number}"/>' if is_attribute else f"<{name}>{number}</{name}>"
        return etree.fromstring(f"<point>{numbers}{rest}</point>")


class _PointShape(NamedTuple):
    """What all the points of one run have in common."""

    prefix: bytes
    """The namespace prefix with its colon, or nothing."""
    tag: bytes
    """The element's name, with that prefix."""
    number_elements: tuple[NumberElement, ...]


class PointExtractor:
    """Extracts the runs for one reading of a document, and keeps them."""

    def __init__(self) -> None:
        self.runs: dict[str, ExtractedRun] = {}
        """The runs that were cut out, by the text of their placeholder."""
        self._token = os.urandom(8).hex()
        """Each placeholder's text holds this token. It is random, so no document can forge one."""
        self._shapes_seen: set[_PointShape] = set()

    def extract(self, block: bytes) -> bytes:
        """Returns a block of the document with a placeholder in place of each run of plain points."""
        pieces = []
        copied_up_to = 0
        position = 0
        for _ in range(_MAX_RUNS):
            start_tag = POINT_TAG.search(block, position)
            if start_tag is None or len(self._shapes_seen) >= _MAX_SHAPES:
                break
            position = start_tag.end()
            if _is_lone_point(block, start_tag):
                continue
            shape = _shape_of_point(block, start_tag)
            self._shapes_seen.add(shape)
            if not shape.number_elements:
                continue
            end_tag = _last_end_tag_pattern(shape.tag).search(block, position)
            if end_tag is None:
                break
            position = end_tag.end()
            points = block[start_tag.start() : position]
            if run := _scanner_for(shape).scan(points):
                pieces += [block[copied_up_to : start_tag.start()], self._placeholder_for(run, shape, points)]
                copied_up_to = position
        return b"".join([*pieces, block[copied_up_to:]])

    def _placeholder_for(self, run: ExtractedRun, shape: _PointShape, points: bytes) -> bytes:
        """Stores a run in `runs`, and returns the element that takes the place of its points."""
        line_ends = "\n" * points.count(b"\n")
        # The run's first and last tag stay, so the text replaces what stands between them on the last line.
        before_text = max(points.find(b">"), points.rfind(b"\n"))
        width = points.rfind(b"<") - before_text - 1
        text = f"extracted-points:{self._token}{len(self.runs)}:{width}"
        self.runs[text] = run
        return b"<%b>%b</%b>" % (shape.tag, (line_ends + text).encode(), shape.tag)


class _RunScanner:
    """Splits the bytes of a run into columns, with regular expressions for points of one shape."""

    def __init__(self, shape: _PointShape) -> None:
        self.shape = shape
        tag = re.escape(shape.tag)
        start = b"<%b>%b" % (tag, _BLANKS)
        for number_element in shape.number_elements:
            start += _number_element_pattern(shape.prefix, number_element) + _BLANKS
        anything_but_the_end_tag = b"[^<]*+(?:<(?!/%b>)[^<]*+)*+" % tag
        end = b"</%b>%b" % (tag, _BLANKS)
        self.point_of_numbers = re.compile(start + end)
        """Matches a point that holds only numbers, with a group for each."""
        self.point_with_rest = re.compile(b"%b(%b)%b" % (start, anything_but_the_end_tag, end))
        """Matches any point of this shape, with a group for each number and a last one for the rest."""

    def scan(self, points: bytes) -> ExtractedRun | None:
        """Returns the content of a run, or None if any of its points has another shape or is not plain."""
        rests: list[str] = []
        columns = _groups_as_columns(self.point_of_numbers, points) if self.point_of_numbers.match(points) else []
        if not columns:
            columns = _groups_as_columns(self.point_with_rest, points)
            rests = _plain_rests(self.shape.prefix, columns.pop()) if columns else []
            if not rests:
                return None
        texts = [b" ".join(numbers).decode() for numbers in columns]
        return ExtractedRun(self.shape.number_elements, texts, len(columns[0]), rests)


_scanner_for = lru_cache(maxsize=64)(_RunScanner)


def _groups_as_columns(point: re.Pattern[bytes], points: bytes) -> list[list[bytes]]:
    """Returns, for each group of the pattern, what it matches in every point. It is empty if anything is unmatched."""
    # `split` gives the bytes before the first match, that match's groups, the bytes before the next match, and so on.
    parts = point.split(points)
    stride = point.groups + 1
    between_points = parts[::stride]
    if any(between_points):
        return []
    return [parts[group::stride] for group in range(1, stride)]


def _is_lone_point(block: bytes, start_tag: re.Match[bytes]) -> bool:
    """Whether this tag begins a short point that is alone in its period, as in a bid.

    Such a point is quicker to parse than to extract. A point at the very start of a block does not count, because it
    may be the last of a long run.
    """
    end_tag = b"</%b>" % start_tag["tag"]
    end_tag_start = block.find(end_tag, start_tag.end(), start_tag.end() + _LONGEST_REST)
    if start_tag.start() == 0 or end_tag_start < 0:
        return False
    return _END_OF_PARENT.match(block, end_tag_start + len(end_tag)) is not None


def _shape_of_point(block: bytes, start_tag: re.Match[bytes]) -> _PointShape:
    """Returns the shape of the point that begins with this tag, by reading the number elements at its start."""
    prefix = start_tag["prefix"]
    pattern = _any_number_element_pattern(prefix)
    number_elements: list[NumberElement] = []
    position = start_tag.end()
    while len(number_elements) < _MAX_NUMBER_ELEMENTS:
        element = pattern.match(block, position)
        if element is None:
            break
        name, attribute = element.groups()
        number_elements.append(NumberElement(name.decode(), bool(attribute)))
        position = element.end()
    return _PointShape(prefix, start_tag["tag"], tuple(number_elements))


@lru_cache(maxsize=64)
def _any_number_element_pattern(prefix: bytes) -> re.Pattern[bytes]:
    """Returns a pattern for `<name>1</name>` or `<name v="1"/>`. Its groups are the name and the `v`, if any."""
    prefix = re.escape(prefix)
    number_as_text = rb">%b</%b\1>" % (_NUMBER, prefix)
    number_as_attribute = rb' (v)="%b"(?: ?/>|></%b\1>)' % (_NUMBER, prefix)
    return re.compile(b"%b<%b(%b)(?:%b|%b)" % (_BLANKS, prefix, _NAME, number_as_text, number_as_attribute))


def _number_element_pattern(prefix: bytes, element: NumberElement) -> bytes:
    """Returns the source of a pattern for this one element. Its group is the number."""
    tag = re.escape(prefix + element.name.encode())
    if element.is_attribute:
        return b'<%b v="(%b)"(?:/>| />|></%b>)' % (tag, _NUMBER, tag)
    return b"<%b>(%b)</%b>" % (tag, _NUMBER, tag)


@lru_cache(maxsize=64)
def _last_end_tag_pattern(tag: bytes) -> re.Pattern[bytes]:
    """Returns a pattern for the end of a run: a point's end tag that no further point follows."""
    return re.compile(b"</%b>(?!%b<%b>)" % (re.escape(tag), _BLANKS, re.escape(tag)))


def _plain_rests(prefix: bytes, rests: list[bytes]) -> list[str]:
    """Returns each point's rest without prefixes. It is empty if the rests are too varied, too long or not plain."""
    distinct_rests = set(rests)
    if len(distinct_rests) > _MAX_DISTINCT_RESTS or max(map(len, distinct_rests)) > _LONGEST_REST:
        return []
    markup_by_rest = {}
    for rest in distinct_rests:
        markup = _plain_rest(prefix, rest)
        if markup is None:
            return []
        markup_by_rest[rest] = markup
    return list(map(markup_by_rest.__getitem__, rests))


@lru_cache(maxsize=256)
def _plain_rest(prefix: bytes, rest: bytes) -> str | None:
    """Returns one rest without its prefixes, if it is plain and well-formed, and every tag has the point's prefix."""
    if _NOT_PLAIN.search(rest):
        return None
    tag_with_prefix = re.compile(b"(</?+)" + re.escape(prefix) + rb"(?=[\w.]++[\s/>])")
    markup, tags_with_prefix = tag_with_prefix.subn(rb"\1", rest)
    if tags_with_prefix != rest.count(b"<"):
        return None
    try:
        etree.fromstring(b"<rest>%b</rest>" % markup)
    except etree.XMLSyntaxError:
        return None
    return markup.decode()
