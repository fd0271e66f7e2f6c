"""The XML parts in a workbook's zip. Each is measured before it is parsed, and none is ever held whole.

openpyxl cannot be bounded so: it builds all texts, all styles and each whole row before it gives the first cell.
"""

import io
import posixpath
import re
import zipfile
import zlib
from collections.abc import Container, Iterator
from contextlib import contextmanager
from itertools import islice
from typing import NamedTuple
from xml.parsers import expat

from esmp.errors import DocumentError, quoted, refusal
from esmp.formats.sources import check_packing, check_size
from esmp.formats.spreadsheets import limits
from esmp.support.limits import MAX_DEPTH

_CHUNK = 1 << 16
_CHUNKS_IN_A_HEAD = 16
_ROW_END = re.compile(rb"row>(?<!<row>)")
_DIRECTORY_ENTRY = b"PK\x01\x02"

Element = tuple[str, str, dict[str, str], str]
"""Its parent's name, its own name, its attributes and its text. The names are without a prefix."""


class Link(NamedTuple):
    kind: str
    part: str


def unreadable(cause: object) -> DocumentError:
    return refusal(f"the workbook cannot be read ({cause}): save it again as .xlsx")


@contextmanager
def _unzipping() -> Iterator[None]:
    try:
        yield
    except (OSError, EOFError, OverflowError, RuntimeError, ValueError, zipfile.BadZipFile, zlib.error) as error:
        raise unreadable(str(error) or "it is cut short") from error


class WorkbookPackage:
    def __init__(self, data: bytes) -> None:
        if data.count(_DIRECTORY_ENTRY) > limits.MAX_PARTS:
            raise refusal(f"the workbook has more than the limit of {limits.MAX_PARTS} parts: copy the sheet out")
        with _unzipping():
            self._archive = zipfile.ZipFile(io.BytesIO(data))
        check_packing(self._archive.infolist())
        self._parts = {part.filename.lower(): part for part in self._archive.infolist()}
        self._packed = len(data)
        self._bytes = self._elements = self._rows = 0

    def __contains__(self, part: str) -> bool:
        return part.lower() in self._parts

    def links(self, part: str) -> dict[str, Link]:
        """The parts that this one refers to, by their keys. The package's own are those of ''."""
        folder, name = posixpath.split(part)
        links = {}
        for _, _, link, _ in self.listed(posixpath.join(folder, "_rels", f"{name}.rels"), {"Relationship"}):
            target = posixpath.normpath(posixpath.join("/", folder, link.get("Target", "")))
            links[link.get("Id", "")] = Link(link.get("Type", "").rpartition("/")[2], target.lstrip("/"))
        return links

    def listed(self, part: str, names: Container[str]) -> Iterator[Element]:
        """From a part that all sheets share. These are all read before the first sheet."""
        for _ in self._counted(part, head=False):
            if self._elements > limits.MAX_LIST_ELEMENTS or self._bytes > limits.MAX_LIST_BYTES:
                raise refusal(
                    f"the workbook's texts and styles pass the limit of {limits.MAX_LIST_ELEMENTS} XML elements or"
                    f" {limits.MAX_LIST_BYTES // 10**6} MB: copy the sheet to a new workbook"
                )
        return self.elements(part, names)

    def measure(self, part: str, *, head: bool = False) -> None:
        """Refuses a sheet, or its first megabyte, that would cost too much on top of what was measured before."""
        for _ in self._counted(part, head):
            if self._elements > limits.MAX_ELEMENTS:
                raise refusal(f"the workbook has more than the limit of {limits.MAX_ELEMENTS} XML elements: split it")

    def elements(self, part: str, names: Container[str], *, head: bool = False) -> Iterator[Element]:
        """Those with one of the names, each when it ends, and so after its children."""
        parser = _Parser(names)
        try:
            for chunk in self._chunks(part, head):
                yield from parser.feed(chunk)
            if not head:
                yield from parser.feed(b"")
        except (expat.ExpatError, LookupError, ValueError) as error:  # The last two are for an encoding.
            raise unreadable(f"{quoted(part)}: {error}") from error

    def _counted(self, part: str, head: bool) -> Iterator[None]:
        for chunk in self._chunks(part, head):
            self._bytes += len(chunk)
            self._elements += chunk.count(b"<") - chunk.count(b"</")
            self._rows += len(_ROW_END.findall(chunk))
            check_size(self._bytes)
            limits.check_unfolding(self._packed, bytes=self._bytes, elements=self._elements, rows=self._rows)
            yield

    def _chunks(self, part: str, head: bool) -> Iterator[bytes]:
        if part not in self:
            raise unreadable(f"it lacks {quoted(part)}")
        with _unzipping(), self._archive.open(self._parts[part.lower()]) as stream:
            yield from islice(iter(lambda: stream.read(_CHUNK), b""), _CHUNKS_IN_A_HEAD if head else None)


class _Parser:
    """Leaves namespaces alone: the strict and the usual format differ only in them."""

    def __init__(self, names: Container[str]) -> None:
        self._names = names
        self._open: list[tuple[str, dict[str, str]]] = [("", {})]
        self._ended: list[Element] = []
        self._text: list[str] = []
        self._fed = 0
        self._expat = expat.ParserCreate(intern=None)
        self._expat.buffer_text = True
        self._expat.StartDoctypeDeclHandler = self._doctype
        self._expat.StartElementHandler = self._start
        self._expat.CharacterDataHandler = self._text.append
        self._expat.EndElementHandler = self._end

    def feed(self, chunk: bytes) -> list[Element]:
        """An empty chunk ends the part."""
        self._expat.Parse(chunk, not chunk)
        self._fed += len(chunk)
        # With each chunk, expat reads an unfinished tag again from its start.
        if chunk and self._fed - self._expat.CurrentByteIndex > limits.MAX_TAG_BYTES:
            raise unreadable(f"a tag is longer than the limit of {limits.MAX_TAG_BYTES} bytes")
        if sum(map(len, self._text)) > limits.MAX_CELL_LENGTH + _CHUNK:
            self._text[:] = ["".join(self._text)[: limits.MAX_CELL_LENGTH + 1]]  # Enough for its cell to be refused.
        ended, self._ended = self._ended, []
        return ended

    def _doctype(self, *_: object) -> None:
        raise unreadable("it declares a document type, whose entities are never expanded")

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        if len(self._open) > MAX_DEPTH:
            raise unreadable(f"its elements nest deeper than the limit of {MAX_DEPTH}")
        self._open.append((name.rpartition(":")[2] if ":" in name else name, attributes))
        self._text.clear()

    def _end(self, _: str) -> None:
        name, attributes = self._open.pop()
        if name in self._names:
            self._ended.append((self._open[-1][0], name, attributes, "".join(self._text)))
        self._text.clear()
