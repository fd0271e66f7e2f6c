"""What the command line's arguments stand for: a stream to read, a time, or a place to write."""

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


def parse_time(text: str) -> datetime:
    """Returns the instant that the text spells. Any other text raises a ValueError."""
    return instant(text)


def write_output(data: bytes, path: Path) -> None:
    """Writes the data to a file, which is replaced whole or not at all."""
    write_whole(path, data)
