"""Reads the XML files, called parts, in a workbook's zip. Each is measured before it is parsed, and never held whole.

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
from esmp.formats.archives import check_packing, check_size
from esmp.formats.spreadsheets import limits
from esmp.support.limits import MAX_DEPTH

_CHUNK_BYTES = 1 << 16
_CHUNKS_IN_A_PREVIEW = 16
"""A preview is the first megabyte of a part."""
_ROW_END = re.compile(rb"row>(?<!<row>)")
_ZIP_DIRECTORY_ENTRY = b"PK\x01\x02"

Element = tuple[str, str, dict[str, str], str]
"""An XML element as (its parent's name, its name, its attributes, its text). The names have no prefix.

It is a plain tuple, because a sheet may have millions.
"""


class Link(NamedTuple):
    """A reference to a part: what kind of part it is, such as `worksheet`, and its path in the zip."""

    kind: str
    part: str


def unreadable(cause: object) -> DocumentError:
    """The error for a damaged workbook, for the caller to raise."""
    return refusal(f"the workbook cannot be read ({cause}): save it again as .xlsx")


@contextmanager
def _refusing_damaged_zip() -> Iterator[None]:
    """Turns each of the many errors that a damaged zip can cause into a DocumentError."""
    try:
        yield
    except (OSError, EOFError, OverflowError, RuntimeError, ValueError, zipfile.BadZipFile, zlib.error) as error:
        raise unreadable(str(error) or "it is cut short") from error


class WorkbookPackage:
    """A workbook's zip. It adds up the size of all that is read from it, and refuses to go beyond the limits."""

    def __init__(self, data: bytes) -> None:
        if data.count(_ZIP_DIRECTORY_ENTRY) > limits.MAX_PARTS:
            raise refusal(f"the workbook has more than the limit of {limits.MAX_PARTS} parts: copy the sheet out")
        with _refusing_damaged_zip():
            self._archive = zipfile.ZipFile(io.BytesIO(data))
        check_packing(self._archive.infolist())
        self._entries = {entry.filename.lower(): entry for entry in self._archive.infolist()}
        self._packed_size = len(data)
        self._total_bytes = 0
        self._total_elements = 0
        self._total_rows = 0

    def __contains__(self, part: str) -> bool:
        return part.lower() in self._entries

    def links(self, part: str) -> dict[str, Link]:
        """The links from this part to others, by their ids. The part '' stands for the package itself."""
        folder, name = posixpath.split(part)
        list_of_links = posixpath.join(folder, "_rels", f"{name}.rels")
        links = {}
        for _, _, attributes, _ in self.elements(list_of_links, {"Relationship"}):
            kind = posixpath.basename(attributes.get("Type", ""))
            target = posixpath.normpath(posixpath.join("/", folder, attributes.get("Target", "")))
            links[attributes.get("Id", "")] = Link(kind, target.lstrip("/"))
        return links

    def elements(self, part: str, names: Container[str], *, preview: bool = False) -> Iterator[Element]:
        """The elements with these names in a part, or with `preview` in its first megabyte.

        The part is measured now, and refused if the totals grow too large. It is parsed on iteration.
        """
        for chunk in self._chunks(part, preview):
            self._total_bytes += len(chunk)
            self._total_elements += chunk.count(b"<") - chunk.count(b"</")
            self._total_rows += len(_ROW_END.findall(chunk))
            check_size(self._total_bytes)
            limits.check_unpacked_size(self._packed_size, self._total_bytes, self._total_elements, self._total_rows)
            if self._total_elements > limits.MAX_ELEMENTS:
                raise refusal(f"the workbook has more than the limit of {limits.MAX_ELEMENTS} XML elements: split it")
        return self._parse(part, names, preview)

    def _parse(self, part: str, names: Container[str], preview: bool) -> Iterator[Element]:
        """Yields the part's elements with these names. Each comes when it ends, so after its children."""
        parser = _ElementCollector(names)
        try:
            for chunk in self._chunks(part, preview):
                yield from parser.feed(chunk)
            if not preview:
                yield from parser.feed(b"")
        except (expat.ExpatError, LookupError, ValueError) as error:  # The last two come from a bad encoding.
            raise unreadable(f"{quoted(part)}: {error}") from error

    def _chunks(self, part: str, preview: bool) -> Iterator[bytes]:
        """Unpacks a part piece by piece: all of it, or with `preview` its first megabyte."""
        if part not in self:
            raise unreadable(f"it lacks {quoted(part)}")
        with _refusing_damaged_zip(), self._archive.open(self._entries[part.lower()]) as stream:
            chunks = iter(lambda: stream.read(_CHUNK_BYTES), b"")
            yield from islice(chunks, _CHUNKS_IN_A_PREVIEW if preview else None)


class _ElementCollector:
    """An XML parser that is fed in chunks, and collects the elements with the wanted names.

    It ignores namespaces, because the strict and the usual format of a workbook differ only in them.
    """

    def __init__(self, wanted_names: Container[str]) -> None:
        self._wanted_names = wanted_names
        self._open_elements: list[tuple[str, dict[str, str]]] = [("", {})]
        """The name and the attributes of each element that has not ended, after a nameless parent for the root."""
        self._collected: list[Element] = []
        self._text_pieces: list[str] = []
        self._bytes_fed = 0
        self._expat = expat.ParserCreate(intern=None)
        self._expat.buffer_text = True
        self._expat.StartDoctypeDeclHandler = self._refuse_doctype
        self._expat.StartElementHandler = self._start_element
        self._expat.CharacterDataHandler = self._text_pieces.append
        self._expat.EndElementHandler = self._end_element

    def feed(self, chunk: bytes) -> list[Element]:
        """Parses the next chunk, and returns the wanted elements that end in it. An empty chunk ends the part."""
        is_last = not chunk
        self._expat.Parse(chunk, is_last)
        self._bytes_fed += len(chunk)
        # With each chunk, expat reads an unfinished tag again from its start, so a huge tag would be very slow.
        unfinished_bytes = self._bytes_fed - self._expat.CurrentByteIndex
        if not is_last and unfinished_bytes > limits.MAX_TAG_BYTES:
            raise unreadable(f"a tag is longer than the limit of {limits.MAX_TAG_BYTES} bytes")
        if sum(map(len, self._text_pieces)) > limits.MAX_CELL_LENGTH + _CHUNK_BYTES:
            # Cutting a huge text to one character over the limit saves memory, and its cell is still refused.
            self._text_pieces[:] = ["".join(self._text_pieces)[: limits.MAX_CELL_LENGTH + 1]]
        collected = self._collected
        self._collected = []
        return collected

    def _refuse_doctype(self, *_: object) -> None:
        raise unreadable("it declares a document type, whose entities are never expanded")

    def _start_element(self, name: str, attributes: dict[str, str]) -> None:
        """Notes an element as open, under its name without a prefix."""
        if len(self._open_elements) > MAX_DEPTH:
            raise unreadable(f"its elements nest deeper than the limit of {MAX_DEPTH}")
        if ":" in name:
            _, _, name = name.rpartition(":")
        self._open_elements.append((name, attributes))
        self._text_pieces.clear()

    def _end_element(self, _name: str) -> None:
        """Closes the innermost open element, and collects it if it is wanted."""
        name, attributes = self._open_elements.pop()
        if name in self._wanted_names:
            parent_name, _ = self._open_elements[-1]
            self._collected.append((parent_name, name, attributes, "".join(self._text_pieces)))
        self._text_pieces.clear()
