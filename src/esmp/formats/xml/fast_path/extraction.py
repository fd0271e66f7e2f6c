"""Lifts runs of plain points out of the bytes, so that the parser builds no node for them.

Each run leaves one element as its marker, and all its line ends. This knows nothing of schemas, comments or
namespaces, and so proves nothing. The proof comes later: the reader must meet the marker as an element, in a place
where the run is valid. If it does not, the document is read again with that run left in it.
"""

import os
import re
import sys
from collections.abc import Container, Sequence
from functools import lru_cache
from typing import NamedTuple

from lxml import etree

POINT = re.compile(rb"<((?:[A-Za-z_][\w.-]{0,30}+:)?+)(Point|Interval)>")
"""Where to look. Runs of any other name are read all the same, only more slowly."""

EVERY_RUN = range(sys.maxsize)

_BLANKS = rb"[ \t\r\n]*+"
_NUMBER = rb"-?+[0-9]{1,40}+(?:\.[0-9]{1,40}+)?+"
_NAME = rb"[A-Za-z][\w.]{0,60}+"
# Nothing that could end a comment or an instruction, declare a namespace, or depend on the encoding.
_NOT_PLAIN = re.compile(rb"[^\t\r\n -}]|[&+\\]|<[!?]|--|\?>|\]\]|xmlns")
_MAX_RUNS = 4_000
"""In one block. Where there are more, they are too short to gain from this."""
_MAX_SHAPES = 60
"""In one document. Compiling the patterns of each costs as much as reading a thousand points."""
_MAX_CELLS = 12
_MAX_RESTS = 32
_LONGEST_REST = 2_000


class NumberPattern(NamedTuple):
    """An element that holds a number, in its text or in an attribute."""

    name: str
    attribute: str | None


class Lifted(NamedTuple):
    """A run of points that all begin with the same cells."""

    cells: tuple[NumberPattern, ...]
    columns: list[str]
    """The numbers of each cell, with a space between."""
    length: int
    rests: Sequence[str]
    """For each point, the markup after its cells, without prefixes. Empty if no point has any."""

    def sample(self, rest: str) -> etree._Element:
        """The first point's numbers followed by this markup, in no namespace."""
        point = etree.fromstring(f"<point>{rest}</point>")
        for index, (cell, numbers) in enumerate(zip(self.cells, self.columns, strict=True)):
            number = numbers.partition(" ")[0]
            element = etree.Element(cell.name, {cell.attribute: number} if cell.attribute else {})
            element.text = None if cell.attribute else number
            point.insert(index, element)
        return point


class _RunPattern:
    """The patterns for points of one name and prefix that begin with these cells."""

    def __init__(self, prefix: bytes, name: bytes, cells: tuple[NumberPattern, ...]) -> None:
        self.prefix, self.cells = prefix, cells
        tag = re.escape(prefix + name)
        start = _BLANKS.join([b"<%b>" % tag, *(_cell_pattern(prefix, cell) for cell in cells), b""])
        self.bare = re.compile(b"%b</%b>%b" % (start, tag, _BLANKS))
        self.with_rest = re.compile(b"%b([^<]*+(?:<(?!/%b>)[^<]*+)*+)</%b>%b" % (start, tag, tag, _BLANKS))

    def read(self, run: bytes) -> Lifted | None:
        is_bare = self.bare.match(run) is not None
        fields = _fields(self.bare, run) if is_bare else None
        rests: list[str] = []
        if fields is None:
            fields = _fields(self.with_rest, run)
            if fields is None or not (rests := self.plain(fields.pop())):
                return None
        return Lifted(self.cells, [b" ".join(numbers).decode() for numbers in fields], len(fields[0]), rests)

    def plain(self, rests: list[bytes]) -> list[str]:
        distinct = set(rests)
        if len(distinct) > _MAX_RESTS or max(map(len, distinct)) > _LONGEST_REST:
            return []
        texts = {rest: text for rest in distinct if (text := _plain_rest(self.prefix, rest)) is not None}
        return list(map(texts.__getitem__, rests)) if len(texts) == len(distinct) else []


class PointExtractor:
    """Lifts the runs of one reading. They are numbered in the order in which they are found."""

    def __init__(self, left: Container[int] = ()) -> None:
        self.left = left
        self.token = os.urandom(8).hex()  # So that no document can forge a marker.
        self.runs: dict[int, Lifted] = {}
        self.found = 0
        self.shapes: set[tuple[bytes, bytes, tuple[NumberPattern, ...]]] = set()
        self.shortened: dict[int, int] = {}
        """For each run, how much shorter its last line has become."""

    def number_of(self, marker: etree._Element) -> int | None:
        _, token, number = (marker.text or "").partition(self.token)
        return int(number) if token and number.isdecimal() else None

    def lifted_from(self, line: str) -> int:
        """How many characters are missing from this line, or from this beginning of it."""
        return sum(self.shortened[int(number)] for number in re.findall(self.token + "([0-9]+)<", line))

    def lift(self, block: bytes) -> bytes:
        kept, done, at = [], 0, 0
        for _ in range(_MAX_RUNS):
            if len(self.shapes) >= _MAX_SHAPES or not (first := POINT.search(block, at)):
                break
            prefix, name = first.groups()
            cells = _cells_at(block, first.end(), prefix)
            self.shapes.add((prefix, name, cells))
            last = _end_of_run(prefix + name).search(block, first.end()) if cells else first
            if last is None:
                break
            at = last.end()
            points = block[first.start() : at]
            if cells and (run := _shape(prefix, name, cells).read(points)):
                self.found += 1
                if self.found not in self.left:
                    self.runs[self.found] = run
                    line_ends = b"\n" * points.count(b"\n")
                    marker = b"".join([first[0], line_ends, f"{self.token}{self.found}".encode(), last[0]])
                    self.shortened[self.found] = _last_line(points) - _last_line(marker)
                    kept += [block[done : first.start()], marker]
                    done = at
        return b"".join([*kept, block[done:]])


def _last_line(text: bytes) -> int:
    return len(text) - text.rfind(b"\n")


def _fields(point: re.Pattern[bytes], run: bytes) -> list[list[bytes]] | None:
    """Each group of the pattern for all the points, if the run holds nothing else."""
    parts, stride = point.split(run), point.groups + 1
    return None if any(parts[::stride]) else [parts[group::stride] for group in range(1, stride)]


def _cells_at(block: bytes, at: int, prefix: bytes) -> tuple[NumberPattern, ...]:
    cells: list[NumberPattern] = []
    while len(cells) < _MAX_CELLS and (cell := _any_cell(prefix).match(block, at)):
        cells.append(NumberPattern(cell[1].decode(), cell[2].decode() if cell[2] else None))
        at = cell.end()
    return tuple(cells)


@lru_cache(maxsize=64)
def _any_cell(prefix: bytes) -> re.Pattern[bytes]:
    tag, number = re.escape(prefix), _NUMBER
    in_text, in_attribute = rb">%b</%b\1>" % (number, tag), rb' (v)="%b"(?: ?/>|></%b\1>)' % (number, tag)
    return re.compile(b"%b<%b(%b)(?:%b|%b)" % (_BLANKS, tag, _NAME, in_text, in_attribute))


def _cell_pattern(prefix: bytes, cell: NumberPattern) -> bytes:
    tag = re.escape(prefix + cell.name.encode())
    if cell.attribute:
        return b'<%b %b="(%b)"(?:/>| />|></%b>)' % (tag, cell.attribute.encode(), _NUMBER, tag)
    return b"<%b>(%b)</%b>" % (tag, _NUMBER, tag)


@lru_cache(maxsize=64)
def _end_of_run(tag: bytes) -> re.Pattern[bytes]:
    return re.compile(b"</%b>(?!%b<%b>)" % (re.escape(tag), _BLANKS, re.escape(tag)))


_shape = lru_cache(maxsize=64)(_RunPattern)


@lru_cache(maxsize=256)
def _plain_rest(prefix: bytes, rest: bytes) -> str | None:
    """The markup without its prefixes, if it is plain, well-formed, and all in the namespace of its point."""
    own = re.compile(b"(</?+)" + re.escape(prefix) + rb"(?=[\w.]++[\s/>])")
    markup, count = own.subn(rb"\1", rest)
    if _NOT_PLAIN.search(rest) or count != rest.count(b"<"):
        return None
    try:
        etree.fromstring(b"<rest>%b</rest>" % markup)
    except etree.XMLSyntaxError:
        return None
    return markup.decode()
