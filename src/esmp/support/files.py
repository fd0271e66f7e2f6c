"""The file system: finds input files, tells their encoding, and writes files whole or not at all."""

import codecs
import os
import re
import shutil
import uuid
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from esmp.errors import EsmpError

_MAX_LINKS = 40
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)


def marked_encoding(data: bytes) -> str | None:
    """The encoding that the bytes themselves show."""
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return encoding
    if len(data) > 1 and (data[0] == 0) != (data[1] == 0):
        return "utf-16-be" if data[0] == 0 else "utf-16-le"
    return None


def write_whole(path: Path, data: bytes) -> None:
    descriptor = _descriptor_behind(path)
    if descriptor is not None or (path.exists() and not path.is_file() and not path.is_dir()):
        _write_to_stream(path, descriptor, data)
        return
    path = path.resolve()
    with _staged(path.parent, path.name, data) as staged:
        if path.is_file():
            shutil.copymode(path, staged)
        staged.replace(path)


def _descriptor_behind(path: Path) -> int | None:
    """The open file that a name such as /dev/stdout stands for. The shell has chosen whether that appends."""
    descriptors = rf"/(?:dev|proc/{os.getpid()}(?:/task/[0-9]+)?)/fd/([0-9]{{1,9}})"
    for _ in range(_MAX_LINKS):
        folder = Path(os.path.realpath(path.parent))
        if own := re.fullmatch(descriptors, str(folder / path.name)):
            return int(own[1])
        if not os.path.islink(path):  # noqa: PTH114 (never raises)
            return None
        path = folder / path.readlink()
    return None


def _write_to_stream(path: Path, descriptor: int | None, data: bytes) -> None:
    """An open file, a pipe or a device must be written to, not replaced."""
    try:
        with path.open("wb") if descriptor is None else open(descriptor, "wb", closefd=False) as stream:
            stream.write(data)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise EsmpError(f"cannot write to {path}: {error.strerror or error}") from error


def write_new(folder: Path, names: Iterable[str], data: bytes) -> Path:
    """Takes the first of the names that is free, or already holds exactly this."""
    with _staged(folder, "the reply", data) as staged:
        for path in (folder / name for name in names):
            if _link(staged, path) or (path.is_file() and path.read_bytes() == data):
                return path
    raise EsmpError(f"{folder}: no free file name")


def _link(staged: Path, path: Path) -> bool:
    try:
        os.link(staged, path)
    except OSError:  # The name is taken, or the file system has no links.
        if os.path.lexists(path):
            return False
        staged.rename(path)
    return True


@contextmanager
def _staged(folder: Path, name: str, data: bytes) -> Iterator[Path]:
    staged = folder / f".{uuid.uuid4().hex}.part"
    try:
        folder.mkdir(parents=True, exist_ok=True)
        with staged.open("xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        yield staged
    except OSError as error:
        raise EsmpError(f"cannot write {name} in {folder}: {error.strerror or error}") from error
    finally:
        with suppress(OSError):
            staged.unlink()


def is_folder(source: object) -> bool:
    return isinstance(source, str | os.PathLike) and os.path.isdir(source)  # noqa: PTH112 (never raises)


def files_in(sources: Iterable[Any]) -> Iterator[Any]:
    """Each source, with a folder replaced by all the files below it that are not hidden."""
    for source in sources:
        if is_folder(source):
            yield from sorted(_files_below(Path(source)))
        else:
            yield source


def _files_below(folder: Path) -> list[Path]:
    """What cannot be looked into is listed too, so that it fails when it is read, and is not missed in silence."""
    found: list[Path] = []
    for parent, folders, names in os.walk(folder, onerror=lambda error: found.append(Path(error.filename))):
        folders[:] = [name for name in folders if not name.startswith(".")]
        found.extend(filter(_may_be_a_file, (Path(parent, name) for name in names if not name.startswith("."))))
    return found


def _may_be_a_file(path: Path) -> bool:
    try:
        return path.is_file()
    except OSError:
        return True
