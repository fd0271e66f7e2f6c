"""Gets the bytes of a path, bytes or a binary file, and unpacks gzip and zip within the size limit."""

import io
import os
import re
import struct
import zipfile
import zlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from itertools import accumulate, chain
from pathlib import Path, PurePosixPath
from typing import IO, NamedTuple, Protocol, TypeAlias, runtime_checkable

from esmp.errors import DocumentError, EsmpError, refusal
from esmp.support.limits import MAX_BYTES, MAX_MEMBERS

ZIP = b"PK\x03\x04"
_GZIP = b"\x1f\x8b"
_ARCHIVES = (_GZIP, ZIP)
_ZIP_ENTRY = b"PK\x01\x02"
_PADDING = re.compile(b"\0*+")
_CHUNK = 1 << 20
_PACKED_CHUNK = 1 << 14
_MAX_WRAPPINGS = 3
_UNPACKED_ON_TRUST = 40_000_000
_MAX_RATIO = 200
"""What an archive may unpack to on top of that, for each of its bytes. A schedule of zeros stays below it."""
_COST_OF_A_FILE = 5_000
"""In bytes, towards the limit on size: zips within a zip could otherwise hold millions of empty files."""


class Payload(NamedTuple):
    """An input exactly as it came."""

    data: bytes
    name: str | None = None


@runtime_checkable
class Finished(Protocol):
    """A draft or a reply: it stands for the file that it would be saved as."""

    @property
    def file_name(self) -> str: ...
    @property
    def xml(self) -> bytes: ...


Source: TypeAlias = str | os.PathLike[str] | bytes | IO[bytes] | Payload | Finished


def load(source: Source) -> Payload:
    if isinstance(source, Payload):
        return source
    if isinstance(source, bytes | bytearray | memoryview):
        check_size(len(source))
        return Payload(bytes(source))
    if isinstance(source, str) and source.lstrip("\ufeff \r\n").startswith("<"):
        raise EsmpError("a str is taken as a path: pass the XML as bytes, so that its encoding holds")
    if isinstance(source, str | os.PathLike):
        try:
            with Path(source).open("rb") as file:
                return load(file)
        except (OSError, ValueError) as error:
            raise EsmpError(f"{source}: {getattr(error, 'strerror', None) or error}") from error
    if isinstance(source, Finished):
        return Payload(source.xml, source.file_name)
    if not hasattr(source, "read") or not isinstance(source.read(0), bytes):
        raise EsmpError(f"expected a path, bytes or a file opened with 'rb', not {type(source).__name__}")
    name = getattr(source, "name", None)
    name = name if isinstance(name, str) else None
    with named(name):
        return Payload(_read_within_limit(source), name)


@contextmanager
def named(name: str | None) -> Iterator[None]:
    """Puts the input's name on whatever is refused inside."""
    try:
        yield
    except DocumentError as error:
        raise type(error)(error.problems, error.source or name) from None


def check_size(size: int) -> None:
    if size > MAX_BYTES:
        raise refusal(f"it holds more than the limit of {MAX_BYTES // 10**6} MB: split the document")


def _read_within_limit(file: IO[bytes]) -> bytes:
    if isinstance(getattr(file, "raw", None), io.FileIO):
        check_size(os.fstat(file.fileno()).st_size)
    buffer = io.BytesIO()
    while chunk := file.read(_CHUNK):
        check_size(buffer.tell() + len(chunk))
        buffer.write(chunk)
    return buffer.getvalue()


def unpack(data: bytes) -> bytes:
    """The document inside any gzip or zip wrapping, told by content and not by name."""
    return _joined(blocks(data)) if data.startswith(_ARCHIVES) else data


def blocks(data: bytes) -> Iterator[bytes]:
    """The same in blocks of about a megabyte, so that a document can be refused before all of it is held."""
    _measure(data)
    yield from unmeasured_blocks(data)


def unmeasured_blocks(data: bytes) -> Iterator[bytes]:
    """Only for what is known to be no compression bomb."""
    for _ in range(_MAX_WRAPPINGS):
        if not data.startswith(_ARCHIVES):
            break
        with _unpacking():
            files = _files_in(data)
            if len(files) != 1:
                raise refusal(f"the zip holds {len(files)} files: it must hold exactly one document")
            first = next(files[0], b"")
            if not first.startswith(_ARCHIVES):
                yield from chain([first], files[0])
                return
            data = _joined(chain([first], files[0]))
    if data.startswith(_ARCHIVES):
        raise refusal(f"it is compressed more than {_MAX_WRAPPINGS} times over")
    yield from (data[start : start + _CHUNK] for start in range(0, len(data), _CHUNK))


def members(payload: Payload) -> list[Payload]:
    """Each document in a zip of several; or else the input itself. What is wrong with one shows when it is read."""
    if payload.data.startswith(_ARCHIVES):
        with suppress(DocumentError):
            _measure(payload.data)
            return _members(payload, _MAX_WRAPPINGS)
    return [payload]


def _members(payload: Payload, wrappings: int) -> list[Payload]:
    """Such a zip may be packed again. A workbook in it is one file, although it is a zip too."""
    data, folder = payload.data, payload.name or "zip"
    if not wrappings or not data.startswith(_ARCHIVES) or (wrappings < _MAX_WRAPPINGS and is_office_file(data)):
        return [payload]
    with suppress(DocumentError), _unpacking():
        files = _files_in(data)
        if len(files) > 1:
            archive, listed = _opened(data)
            held = [Payload(_content(data, archive, one), f"{folder}/{one.filename}") for one in listed]
            return [member for one in held for member in _members(one, wrappings - 1)]
        if files and (first := next(files[0], b"")).startswith(_ARCHIVES):
            within = _members(Payload(_joined(chain([first], files[0])), payload.name), wrappings - 1)
            return within if len(within) > 1 else [payload]
    return [payload]


def is_office_file(data: bytes) -> bool:
    return data.startswith(ZIP) and b"[Content_Types].xml" in data


def check_packing(members: list[zipfile.ZipInfo]) -> None:
    # Python bounds each read only for deflate; other methods could fill the memory in one call.
    if any(member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for member in members):
        raise refusal("the zip uses an unusual compression method: pack it with deflate")
    if any(member.flag_bits & 1 for member in members):
        raise refusal("the zip is encrypted: pack it without a password")
    check_size(sum(member.file_size for member in members))
    check_size(sum(member.compress_size for member in members))  # Members may overlap.


@contextmanager
def _unpacking() -> Iterator[None]:
    damage = (OSError, EOFError, OverflowError, RuntimeError, ValueError, struct.error, zipfile.BadZipFile, zlib.error)
    try:
        yield
    except damage as error:
        if isinstance(error, zlib.error) and str(error).startswith("Error -4 "):
            raise MemoryError from error
        raise refusal(f"the archive cannot be unpacked ({str(error) or 'it ends early'}): send it again") from error


def _joined(parts: Iterable[bytes]) -> bytes:
    """Takes half the memory of `bytes.join`."""
    buffer = io.BytesIO()
    buffer.writelines(parts)
    return buffer.getvalue()


def _measure(data: bytes) -> None:
    """Unpacks without keeping the documents, so that a compression bomb costs no memory."""
    limit = min(MAX_BYTES, _UNPACKED_ON_TRUST + _MAX_RATIO * len(data))
    # Each of the `members` may have as many wrappings again.
    if any(size > limit for size in accumulate(_sizes_within(data, 2 * _MAX_WRAPPINGS))):
        raise refusal(
            f"it unpacks to more than the limit of {MAX_BYTES // 10**6} MB, or of {_UNPACKED_ON_TRUST // 10**6} MB"
            f" beyond {_MAX_RATIO} times its own size: split the document, or send it unpacked"
        )


def _sizes_within(data: bytes, wrappings: int) -> Iterator[int]:
    """The size of each block, in every file of every wrapping. Damage is left for the reading to report."""
    files = []
    with suppress(DocumentError), _unpacking():
        files = _files_in(data) if wrappings and data.startswith(_ARCHIVES) else []
    for file in files:
        yield _COST_OF_A_FILE
        with suppress(DocumentError), _unpacking():
            first, inner = next(file, b""), io.BytesIO()
            for block in chain([first], file):
                yield len(block)
                if first.startswith(_ARCHIVES):
                    inner.write(block)
            yield from _sizes_within(inner.getvalue(), wrappings - 1)


def _files_in(data: bytes) -> list[Iterator[bytes]]:
    if data.startswith(_GZIP):
        return [_gunzipped(data)]
    archive, listed = _opened(data)
    return [_unzipped(archive, member) for member in listed]


def _gunzipped(data: bytes) -> Iterator[bytes]:
    """Uses zlib, because the gzip module goes through a header or padding one byte at a time."""
    at, block = 0, bytearray()
    for _ in range(MAX_MEMBERS):
        inflater = zlib.decompressobj(wbits=16 + zlib.MAX_WBITS)
        while not inflater.eof:
            if not (packed := inflater.unconsumed_tail):
                packed = data[at : at + _PACKED_CHUNK]
                at += len(packed)
            part = inflater.decompress(packed, _CHUNK)
            if not (part or packed or inflater.eof):
                raise EOFError
            block += part
            if len(block) >= _CHUNK:
                yield bytes(block)
                block.clear()
        padding = _PADDING.match(data, at - len(inflater.unused_data))
        if not padding or (at := padding.end()) == len(data):
            yield bytes(block)
            return
    raise refusal(f"the gzip has more parts than the limit of {MAX_MEMBERS:,}: pack it in one")


def _opened(data: bytes) -> tuple[zipfile.ZipFile, list[zipfile.ZipInfo]]:
    """The archive, and its files that are not hidden."""
    if data.count(_ZIP_ENTRY) > MAX_MEMBERS:
        raise refusal(f"the zip holds more files than the limit of {MAX_MEMBERS:,}: split it")
    archive = zipfile.ZipFile(io.BytesIO(data))
    files = (member for member in archive.infolist() if not member.filename.endswith("/"))
    listed = [member for member in files if not PurePosixPath(member.filename).name.startswith(".")]
    check_packing(listed)
    return archive, listed


def _unzipped(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> Iterator[bytes]:
    with archive.open(member) as stream:
        while block := stream.read(_CHUNK):
            yield block


def _content(data: bytes, archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> bytes:
    with suppress(DocumentError), _unpacking():
        return _joined(_unzipped(archive, member))
    # A damaged member must not cost the others their turn. Its own bytes are refused as a broken zip.
    start = max(member.header_offset, 0) + len(ZIP)
    return ZIP + data[start : start + member.compress_size]
