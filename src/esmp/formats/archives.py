"""Unpacks gzip and zip, within limits that keep a compression bomb from filling the memory.

An archive is recognised by its first bytes, never by its name. It may hold other archives.
"""

import io
import re
import struct
import zlib
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from itertools import chain
from typing import TYPE_CHECKING, NamedTuple

from esmp.errors import DocumentError, refusal
from esmp.support.files import is_hidden
from esmp.support.limits import MAX_BYTES, MAX_MEMBERS

if TYPE_CHECKING:
    import zipfile  # It is slow to import, so each function that needs it does that.

BLOCK_SIZE = 1 << 20

_MAX_NESTING = 6
_GZIP_START = b"\x1f\x8b"
_ZIP_START = b"PK\x03\x04"
_ZIP_DIRECTORY_ENTRY = b"PK\x01\x02"
_ZIP_ENCRYPTED_FLAG = 1
_GZIP_FORMAT = 16 + zlib.MAX_WBITS
"""The `wbits` with which zlib expects a gzip header."""
_GZIP_INPUT_SIZE = 1 << 14
_NOT_PADDING = re.compile(b"[^\0]")
_ZLIB_OUT_OF_MEMORY = "Error -4 "
_DAMAGE = (OSError, EOFError, OverflowError, RuntimeError, ValueError, struct.error, zlib.error)
"""What zipfile and zlib raise for a damaged archive, beside BadZipFile."""

_ALWAYS_ALLOWED_BYTES = 40_000_000
"""What any archive may unpack to, however small it is."""
_MAX_RATIO = 200
"""What an archive may unpack to on top of that, for each of its bytes. A schedule of zeros stays below it."""
_COST_OF_A_FILE = 5_000
"""The bytes that each file counts for. Zips within a zip could otherwise hold millions of empty files."""
_TOO_MUCH = (
    f"it unpacks to more than the limit of {MAX_BYTES // 10**6} MB, or of {_ALWAYS_ALLOWED_BYTES // 10**6} MB"
    f" beyond {_MAX_RATIO} times its own size: split the document, or send it unpacked"
)


class _PackedFile(NamedTuple):
    """A file in a gzip or a zip."""

    path: str
    blocks: Callable[[], Iterator[bytes]]
    """Unpacks the file from its start, one block at a time."""
    packed: memoryview
    """Its bytes as they lie in the archive."""


def is_archive(data: bytes) -> bool:
    return data.startswith((_GZIP_START, _ZIP_START))


def is_office_file(data: bytes) -> bool:
    """Whether this is a workbook, or another Office file. Such a file is a zip too."""
    return data.startswith(_ZIP_START) and b"[Content_Types].xml" in data


def check_size(size: int) -> None:
    """Refuses an input of this many bytes, if that is over the limit."""
    if size > MAX_BYTES:
        raise refusal(f"it holds more than the limit of {MAX_BYTES // 10**6} MB: split the document")


def check_packing(members: "list[zipfile.ZipInfo]") -> None:
    """Refuses the files of a zip if they are encrypted, too large, or packed by an unusual method."""
    import zipfile

    # Python bounds each read only for deflate. Other methods could fill the memory in one call.
    if any(member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for member in members):
        raise refusal("the zip uses an unusual compression method: pack it with deflate")
    if any(member.flag_bits & _ZIP_ENCRYPTED_FLAG for member in members):
        raise refusal("the zip is encrypted: pack it without a password")
    check_size(sum(member.file_size for member in members))
    # Files may overlap, so their packed sizes can add up to more than the size of the zip.
    check_size(sum(member.compress_size for member in members))


def unpack(data: bytes) -> bytes:
    """Returns the one document in an archive. Data that is no archive is returned as it is."""
    return _joined(blocks(data)) if is_archive(data) else data


def blocks(data: bytes) -> Iterator[bytes]:
    """Yields the unpacked document in blocks of about a megabyte, so it can be refused before all of it is held."""
    if is_archive(data):
        _ArchiveSurvey(len(data)).documents_in(data)
    yield from unmeasured_blocks(data)


def unmeasured_blocks(data: bytes) -> Iterator[bytes]:
    """Yields the unpacked document in blocks, with no check of its size. The data must be known to be no bomb."""
    while is_archive(data):
        with _refusing_damage():
            files = _files_in(data)
            if len(files) != 1:
                raise refusal(f"the zip holds {len(files)} files: it must hold exactly one document")
            later_blocks = files[0].blocks()
            first_block = next(later_blocks, b"")
            all_blocks = chain([first_block], later_blocks)
            if not is_archive(first_block):
                yield from all_blocks
                return
            data = _joined(all_blocks)
    for start in range(0, len(data), BLOCK_SIZE):
        yield data[start : start + BLOCK_SIZE]


def split(data: bytes) -> list[tuple[str, bytes]]:
    """Returns the path and the content of each document in a zip of several, which may lie within other archives.

    Each path begins with a slash. The list is empty for any other input. An archive over the limits is refused.
    """
    documents = _ArchiveSurvey(len(data)).documents_in(data) if is_archive(data) else []
    return [(file.path, _content_of(file)) for file in documents] if len(documents) > 1 else []


class _ArchiveSurvey:
    """Goes through an archive and all archives within it, to find the documents and to count what they unpack to.

    Only the inner archives are kept, so a bomb is refused before it fills the memory. Damage is passed over here,
    because it is reported when the document is read.
    """

    def __init__(self, packed_size: int) -> None:
        self._bytes_left = min(MAX_BYTES, _ALWAYS_ALLOWED_BYTES + _MAX_RATIO * packed_size)

    def documents_in(self, archive: bytes, depth: int = 1) -> list[_PackedFile]:
        """Lists the archive's files. A file that is a zip of several documents is replaced by those."""
        if depth > _MAX_NESTING:
            raise refusal(f"it is compressed more than {_MAX_NESTING} times over")
        files = []
        with suppress(DocumentError), _refusing_damage():
            files = _files_in(archive)
        documents = []
        for file in files:
            inner_archive = self._measure(file)
            if self._bytes_left < 0:
                raise refusal(_TOO_MUCH)
            within = self.documents_in(inner_archive, depth + 1) if inner_archive else []
            # A workbook is one document, although it is a zip too.
            if len(within) > 1 and not is_office_file(inner_archive):
                folder = file.path if len(files) > 1 else ""
                documents += [document._replace(path=folder + document.path) for document in within]
            else:
                documents.append(file)
        return documents

    def _measure(self, file: _PackedFile) -> bytes:
        """Counts a file against the limit. Returns its content if that is a sound archive, and otherwise no bytes."""
        self._bytes_left -= _COST_OF_A_FILE
        inner_archive = io.BytesIO()
        with suppress(DocumentError), _refusing_damage():
            for index, block in enumerate(file.blocks()):
                self._bytes_left -= len(block)
                if self._bytes_left < 0:
                    return b""
                belongs_to_archive = is_archive(block) if index == 0 else inner_archive.tell() > 0
                if belongs_to_archive:
                    inner_archive.write(block)
            return inner_archive.getvalue()
        return b""


def _content_of(file: _PackedFile) -> bytes:
    """Unpacks one file.

    A damaged file must not keep the others from being read. So its packed bytes are returned as a broken zip, which
    is refused when that file's turn comes.
    """
    with suppress(DocumentError), _refusing_damage():
        return _joined(file.blocks())
    return _ZIP_START + file.packed


@contextmanager
def _refusing_damage() -> Iterator[None]:
    """Turns the errors of a damaged archive into a DocumentError. A lack of memory becomes a MemoryError."""
    import zipfile

    try:
        yield
    except (*_DAMAGE, zipfile.BadZipFile) as error:
        if isinstance(error, zlib.error) and str(error).startswith(_ZLIB_OUT_OF_MEMORY):
            raise MemoryError from error
        cause = str(error) or "it ends early"
        raise refusal(f"the archive cannot be unpacked ({cause}): send it again") from error


def _joined(parts: Iterable[bytes]) -> bytes:
    """Joins blocks of bytes, in half the memory that `bytes.join` takes."""
    buffer = io.BytesIO()
    buffer.writelines(parts)
    return buffer.getvalue()


def _files_in(data: bytes) -> list[_PackedFile]:
    """Lists the files in a gzip or a zip, without unpacking any. Folders and hidden files are left out."""
    import zipfile

    if data.startswith(_GZIP_START):
        return [_PackedFile("", partial(_gzip_blocks, data), memoryview(data))]
    if data.count(_ZIP_DIRECTORY_ENTRY) > MAX_MEMBERS:
        raise refusal(f"the zip holds more files than the limit of {MAX_MEMBERS:,}: split it")
    archive = zipfile.ZipFile(io.BytesIO(data))
    paths = {}
    for member in archive.infolist():
        path = "/" + member.filename.replace("\\", "/")  # Some programs on Windows write backslashes.
        _, _, name = path.rpartition("/")
        if name and not is_hidden(name):
            paths[member] = path
    check_packing(list(paths))
    files = []
    for member, path in paths.items():
        start = max(member.header_offset, 0) + len(_ZIP_START)
        packed = memoryview(data)[start : start + member.compress_size]
        files.append(_PackedFile(path, partial(_zip_blocks, archive, member), packed))
    return files


def _zip_blocks(archive: "zipfile.ZipFile", member: "zipfile.ZipInfo") -> Iterator[bytes]:
    """Yields the unpacked content of one file of a zip, in blocks."""
    with archive.open(member) as stream:
        while block := stream.read(BLOCK_SIZE):
            yield block


def _gzip_blocks(data: bytes) -> Iterator[bytes]:
    """Yields the unpacked content of a gzip, in blocks. A gzip may have several parts, with zero bytes between them.

    This uses zlib, because the gzip module goes through a header or padding one byte at a time.
    """
    position = 0
    block = bytearray()
    for _ in range(MAX_MEMBERS):
        inflater = zlib.decompressobj(wbits=_GZIP_FORMAT)
        while not inflater.eof:
            packed = inflater.unconsumed_tail
            if not packed:
                packed = data[position : position + _GZIP_INPUT_SIZE]
                position += len(packed)
            unpacked = inflater.decompress(packed, BLOCK_SIZE)
            has_progressed = bool(packed or unpacked)
            if not has_progressed and not inflater.eof:
                raise EOFError
            block += unpacked
            if len(block) >= BLOCK_SIZE:
                yield bytes(block)
                block.clear()
        next_part = _NOT_PADDING.search(data, position - len(inflater.unused_data))
        if next_part is None:
            yield bytes(block)
            return
        position = next_part.start()
    raise refusal(f"the gzip has more parts than the limit of {MAX_MEMBERS:,}: pack it in one")
