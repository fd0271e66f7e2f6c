"""What the command line's arguments stand for: a stream to read, a time, or a place to write."""

from collections.abc import Collection
from datetime import datetime
from pathlib import Path
from typing import IO, TypeAlias

from esmp.formats.sources import Payload, load
from esmp.formats.xml.simple_types.times import instant
from esmp.support.files import write_whole

STANDARD_STREAM = "-"
"""The file name that stands for standard input or standard output."""

PathOrPayload: TypeAlias = str | Path | Payload
"""An input of a command: the path of a file or folder, or the bytes that came from standard input."""


def read_stream(stream: IO[bytes]) -> Payload:
    """Reads all of a stream, within the limit on size. The result has no name, because `<stdin>` names no file."""
    return Payload(load(stream).data)


def parse_time(text: str, keywords: Collection[str]) -> datetime | str:
    """Returns the instant that the text spells, or the text itself if it is one of the keywords.

    Any other text raises a ValueError that gives an example.
    """
    if text in keywords:
        return text
    try:
        return instant(text)
    except ValueError as error:
        raise ValueError(f"{error}, as in 2026-01-14T13:30Z") from error


def is_same_file(path: Path, other_path: Path) -> bool:
    """Whether two paths lead to the same file, even through a symbolic or hard link. The file need not exist yet."""
    if path.resolve() == other_path.resolve():
        return True
    both_exist = path.is_file() and other_path.is_file()
    return both_exist and path.samefile(other_path)


def write_output(data: bytes, destination: Path | IO[bytes]) -> None:
    """Writes the data to a file, which is replaced whole or not at all, or to an open stream, which is flushed."""
    if isinstance(destination, Path):
        write_whole(destination, data)
    else:
        destination.write(data)
        destination.flush()
