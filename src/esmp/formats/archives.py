"""Unpacks gzip and zip, within limits that keep a compression bomb from filling the memory.

An archive is recognised by its first bytes, never by its name. It may hold another archive, and each such layer is
called a wrapping.
"""

import io
import re
import struct
import zipfile
import zlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from itertools import accumulate, chain
from pathlib import PurePosixPath
from typing import NamedTuple

from esmp.errors import DocumentError, refusal
from esmp.support.files import is_hidden
from esmp.support.limits import MAX_BYTES, MAX_MEMBERS

BLOCK_SIZE = 1 << 20
MAX_WRAPPINGS = 3

_GZIP_START = b"\x1f\x8b"
_ZIP_START = b"PK\x03\x04"
_ZIP_DIRECTORY_ENTRY = b"PK\x01\x02"
_ZIP_ENCRYPTED_FLAG = 1
_GZIP_FORMAT = 16 + zlib.MAX_WBITS
"""The `wbits` with which zlib expects a gzip header."""
_GZIP_INPUT_SIZE = 1 << 14
_GZIP_PADDING = re.compile(b"\0*+")
_ZLIB_OUT_OF_MEMORY = "Error -4 "
_DAMAGE = (OSError, EOFError, OverflowError, RuntimeError, ValueError, struct.error, zipfile.BadZipFile, zlib.error)
"""What zipfile and zlib raise for a damaged archive."""

_ALWAYS_ALLOWED_BYTES = 40_000_000
"""What any archive may unpack to, however small it is."""
_MAX_RATIO = 200
"""What an archive may unpack to on top of that, for each of its bytes. A schedule of zeros stays below it."""
_COST_OF_A_FILE = 5_000
"""The bytes that each file counts for. Zips within a zip could otherwise hold millions of empty files."""


class StartedFile(NamedTuple):
    """A file in an archive, of which the first block has been unpacked."""

    is_archive: bool
    blocks: Iterator[bytes]
    """All of the file's blocks, including the first."""


def is_archive(data: bytes) -> bool:
    return data.startswith((_GZIP_START, _ZIP_START))


def is_office_file(data: bytes) -> bool:
    """Whether this is a workbook, or another Office file. Such a file is a zip too."""
    return data.startswith(_ZIP_START) and b"[Content_Types].xml" in data


def check_size(size: int) -> None:
    """Refuses an input of this many bytes, if that is over the limit."""
    if size > MAX_BYTES:
        raise refusal(f"it holds more than the limit of {MAX_BYTES // 10**6} MB: split the document")


def check_packing(members: list[zipfile.ZipInfo]) -> None:
    """Refuses the files of a zip if they are encrypted, too large, or packed by an unusual method."""
    # Python bounds each read only for deflate. Other methods could fill the memory in one call.
    if any(member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for member in members):
        raise refusal("the zip uses an unusual compression method: pack it with deflate")
    if any(member.flag_bits & _ZIP_ENCRYPTED_FLAG for member in members):
        raise refusal("the zip is encrypted: pack it without a password")
    check_size(sum(member.file_size for member in members))
    # Files may overlap, so their packed sizes can add up to more than the size of the zip.
    check_size(sum(member.compress_size for member in members))


def check_unpacked_size(data: bytes) -> None:
    """Refuses an archive that unpacks to too much. What is unpacked is only counted, so a bomb fills no memory."""
    limit = min(MAX_BYTES, _ALWAYS_ALLOWED_BYTES + _MAX_RATIO * len(data))
    # A zip of several documents may lie MAX_WRAPPINGS archives deep, and each document in it as deep again.
    sizes = _unpacked_sizes(data, 2 * MAX_WRAPPINGS)
    if any(total > limit for total in accumulate(sizes)):
        raise refusal(
            f"it unpacks to more than the limit of {MAX_BYTES // 10**6} MB, or of {_ALWAYS_ALLOWED_BYTES // 10**6} MB"
            f" beyond {_MAX_RATIO} times its own size: split the document, or send it unpacked"
        )


def _unpacked_sizes(data: bytes, wrappings_left: int) -> Iterator[int]:
    """Yields the size of each block of every file in an archive, and a fixed cost for each file.

    Archives within the archive are followed, `wrappings_left` levels deep. Damage is ignored here, because it is
    reported when the document is read.
    """
    if wrappings_left == 0 or not is_archive(data):
        return
    files = []
    with suppress(DocumentError), refusing_damage():
        files = files_in(data)
    for file in files:
        yield _COST_OF_A_FILE
        with suppress(DocumentError), refusing_damage():
            started = start_file(file)
            inner_archive = io.BytesIO()
            for block in started.blocks:
                yield len(block)
                if started.is_archive:
                    inner_archive.write(block)
            yield from _unpacked_sizes(inner_archive.getvalue(), wrappings_left - 1)


def unpack(data: bytes) -> bytes:
    """Returns the one document in an archive. Data that is no archive is returned as it is."""
    return join_blocks(blocks(data)) if is_archive(data) else data


def blocks(data: bytes) -> Iterator[bytes]:
    """Yields the unpacked document in blocks of about a megabyte, so it can be refused before all of it is held."""
    check_unpacked_size(data)
    yield from unmeasured_blocks(data)


def unmeasured_blocks(data: bytes) -> Iterator[bytes]:
    """Yields the unpacked document in blocks, with no check of its size. The data must be known to be no bomb."""
    for _ in range(MAX_WRAPPINGS):
        if not is_archive(data):
            break
        with refusing_damage():
            files = files_in(data)
            if len(files) != 1:
                raise refusal(f"the zip holds {len(files)} files: it must hold exactly one document")
            only_file = start_file(files[0])
            if not only_file.is_archive:
                yield from only_file.blocks
                return
            data = join_blocks(only_file.blocks)
    if is_archive(data):
        raise refusal(f"it is compressed more than {MAX_WRAPPINGS} times over")
    for start in range(0, len(data), BLOCK_SIZE):
        yield data[start : start + BLOCK_SIZE]


@contextmanager
def refusing_damage() -> Iterator[None]:
    """Turns the errors of a damaged archive into a DocumentError. A lack of memory becomes a MemoryError."""
    try:
        yield
    except _DAMAGE as error:
        if isinstance(error, zlib.error) and str(error).startswith(_ZLIB_OUT_OF_MEMORY):
            raise MemoryError from error
        cause = str(error) or "it ends early"
        raise refusal(f"the archive cannot be unpacked ({cause}): send it again") from error


def join_blocks(parts: Iterable[bytes]) -> bytes:
    """Joins blocks of bytes, in half the memory that `bytes.join` takes."""
    buffer = io.BytesIO()
    buffer.writelines(parts)
    return buffer.getvalue()


def files_in(data: bytes) -> list[Iterator[bytes]]:
    """Returns an iterator of blocks for each file in a gzip or zip. A block is unpacked only when it is asked for."""
    if data.startswith(_GZIP_START):
        return [_gzip_blocks(data)]
    archive, members = _open_zip(data)
    return [_zip_blocks(archive, member) for member in members]


def start_file(file: Iterator[bytes]) -> StartedFile:
    """Unpacks the first block of a file, to see whether the file is itself an archive."""
    first_block = next(file, b"")
    return StartedFile(is_archive(first_block), chain([first_block], file))


def zip_contents(data: bytes) -> list[tuple[str, bytes]]:
    """Returns the name and the content of each file in a zip."""
    archive, members = _open_zip(data)
    return [(member.filename, _content_of(member, archive, data)) for member in members]


def _content_of(member: zipfile.ZipInfo, archive: zipfile.ZipFile, zip_data: bytes) -> bytes:
    """Unpacks one file of a zip.

    A damaged file must not keep the others from being read. So its packed bytes are returned as a broken zip, which
    is refused when that file's turn comes.
    """
    with suppress(DocumentError), refusing_damage():
        return join_blocks(_zip_blocks(archive, member))
    start = max(member.header_offset, 0) + len(_ZIP_START)
    return _ZIP_START + zip_data[start : start + member.compress_size]


def _open_zip(data: bytes) -> tuple[zipfile.ZipFile, list[zipfile.ZipInfo]]:
    """Opens a zip, and lists its files. Folders and hidden files are left out."""
    if data.count(_ZIP_DIRECTORY_ENTRY) > MAX_MEMBERS:
        raise refusal(f"the zip holds more files than the limit of {MAX_MEMBERS:,}: split it")
    archive = zipfile.ZipFile(io.BytesIO(data))
    members = [member for member in archive.infolist() if _is_visible_file(member.filename)]
    check_packing(members)
    return archive, members


def _is_visible_file(path: str) -> bool:
    is_folder = path.endswith("/")
    return not is_folder and not is_hidden(PurePosixPath(path).name)


def _zip_blocks(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> Iterator[bytes]:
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
        end_of_part = position - len(inflater.unused_data)
        position = _skip_padding(data, end_of_part)
        if position == len(data):
            yield bytes(block)
            return
    raise refusal(f"the gzip has more parts than the limit of {MAX_MEMBERS:,}: pack it in one")


def _skip_padding(data: bytes, position: int) -> int:
    """Returns the position after the zero bytes, if any, that begin at this position."""
    padding = _GZIP_PADDING.match(data, position)
    return padding.end() if padding else position
