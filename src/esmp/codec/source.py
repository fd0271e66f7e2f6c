"""Gets the bytes of a path, bytes or a binary file, and unpacks gzip and zip within the size limit."""

import gzip
import io
import os
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO, NamedTuple, TypeAlias

from esmp.errors import DocumentError, EsmpError, refusal
from esmp.limits import MAX_BYTES

ZIP = b"PK\x03\x04"
_GZIP = b"\x1f\x8b"
_CHUNK = 1 << 20
_MAX_WRAPPINGS = 3


class Payload(NamedTuple):
    """An input exactly as it came."""

    data: bytes
    name: str | None = None


Source: TypeAlias = str | os.PathLike[str] | bytes | IO[bytes] | Payload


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
        raise DocumentError(error.problems, error.source or name) from None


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
    for _ in range(_MAX_WRAPPINGS + 1):
        if not data.startswith((_GZIP, ZIP)):
            return data
        try:
            data = _inflate(_opener(data))
        except (OSError, EOFError, RuntimeError, ValueError, zipfile.BadZipFile, zlib.error) as error:
            raise refusal(f"the archive cannot be unpacked ({error}): send it again") from error
    raise refusal(f"it is compressed more than {_MAX_WRAPPINGS} times over")


def members(payload: Payload) -> list[Payload]:
    """Each document in a zip of several; or else the input itself."""
    with suppress(OSError, EOFError, RuntimeError, ValueError, zipfile.BadZipFile, zlib.error), named(payload.name):
        if payload.data.startswith(ZIP):
            archive = zipfile.ZipFile(io.BytesIO(payload.data))
            listed = [m for m in archive.infolist() if not m.is_dir() and not Path(m.filename).name.startswith(".")]
            if len(listed) > 1:
                check_packing(listed)
                return [Payload(archive.read(m), f"{payload.name or 'zip'}/{m.filename}") for m in listed]
    return [payload]


def _opener(data: bytes) -> Callable[[], IO[bytes] | gzip.GzipFile]:
    if data.startswith(_GZIP):
        return lambda: gzip.GzipFile(fileobj=io.BytesIO(data))
    archive = zipfile.ZipFile(io.BytesIO(data))
    members = [m for m in archive.infolist() if not m.is_dir() and not Path(m.filename).name.startswith(".")]
    if len(members) != 1:
        raise refusal(f"the zip holds {len(members)} files: it must hold exactly one document")
    check_packing(members)
    return lambda: archive.open(members[0])


def check_packing(members: list[zipfile.ZipInfo]) -> None:
    # Python bounds each read only for deflate; other methods could fill the memory in one call.
    if any(member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for member in members):
        raise refusal("the zip uses an unusual compression method: pack it with deflate")
    check_size(sum(member.file_size for member in members))


def _inflate(opener: Callable[[], IO[bytes] | gzip.GzipFile]) -> bytes:
    # Measure first and keep nothing, so that a compression bomb costs no memory.
    size = 0
    with opener() as stream:
        while chunk := stream.read(_CHUNK):
            size += len(chunk)
            check_size(size)
    with opener() as stream:
        return stream.read(size)
