"""Gets the bytes of an input, whether it is a path, bytes, a binary file or a zip of several documents."""

import io
import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO, NamedTuple, Protocol, TypeAlias, runtime_checkable

from esmp.errors import DocumentError, EsmpError
from esmp.formats import archives


class Payload(NamedTuple):
    """An input exactly as it came, with the name of its file if it has one."""

    data: bytes
    name: str | None = None


@runtime_checkable
class SavableDocument(Protocol):
    """A draft or a reply. As an input, it stands for the file that it would be saved as."""

    @property
    def file_name(self) -> str: ...
    @property
    def xml(self) -> bytes: ...


Source: TypeAlias = str | os.PathLike[str] | bytes | IO[bytes] | Payload | SavableDocument


def load(source: Source) -> Payload:
    """Returns the bytes and the name of an input. Nothing is unpacked, and an input over the size limit is refused."""
    if isinstance(source, Payload):
        return source
    if isinstance(source, bytes | bytearray | memoryview):
        archives.check_size(len(source))
        return Payload(bytes(source))
    if isinstance(source, str | os.PathLike):
        return _load_path(source)
    if isinstance(source, SavableDocument):
        return Payload(source.xml, source.file_name)
    is_binary_file = hasattr(source, "read") and isinstance(source.read(0), bytes)
    if not is_binary_file:
        raise EsmpError(f"expected a path, bytes or a file opened with 'rb', not {type(source).__name__}")
    return _load_file(source)


def _load_path(path: str | os.PathLike[str]) -> Payload:
    """Reads the file at a path. XML text that was given in place of a path gets an error of its own."""
    if isinstance(path, str) and path.lstrip("\ufeff \r\n").startswith("<"):
        raise EsmpError("a str is taken as a path: pass the XML as bytes, so that its encoding holds")
    try:
        with Path(path).open("rb") as file:
            return _load_file(file)
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or error
        raise EsmpError(f"{path}: {cause}") from error


def _load_file(file: IO[bytes]) -> Payload:
    """Reads an open binary file to its end, and refuses it as soon as it is known to be over the size limit."""
    name = getattr(file, "name", None)
    if not isinstance(name, str):  # A file that was opened by its descriptor has a number for a name.
        name = None
    has_descriptor = isinstance(getattr(file, "raw", None), io.FileIO)
    buffer = io.BytesIO()
    with named(name):
        if has_descriptor:
            archives.check_size(os.fstat(file.fileno()).st_size)
        while block := file.read(archives.BLOCK_SIZE):
            archives.check_size(buffer.tell() + len(block))
            buffer.write(block)
    return Payload(buffer.getvalue(), name)


@contextmanager
def named(name: str | None) -> Iterator[None]:
    """Puts the input's name on any DocumentError that is raised inside, unless the error already names its source."""
    try:
        yield
    except DocumentError as error:
        raise type(error)(error.problems, error.source or name) from None


def members(payload: Payload) -> list[Payload]:
    """Returns each document in a zip of several, or else the input itself.

    Nothing is refused here. What is wrong with an archive or a document shows when it is read.
    """
    documents = []
    with suppress(DocumentError):
        documents = archives.split(payload.data)
    folder = payload.name or "zip"
    return [Payload(content, folder + path) for path, content in documents] or [payload]
