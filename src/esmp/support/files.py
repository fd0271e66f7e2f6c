"""The file system: finds input files, tells their encoding, and writes files whole or not at all."""

import codecs
import errno
import os
import re
import shutil
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from itertools import takewhile
from pathlib import Path
from typing import Any

from esmp.errors import EsmpError

_MAX_LINKS = 40
"""The most symbolic links that are followed in a row, as on Linux."""

_HIDDEN_BY_WINDOWS = ("desktop.ini", "thumbs.db")
"""The files that Windows puts into folders, and hides."""

_STILL_BEING_WRITTEN = (".part", ".tmp", ".filepart")
"""The endings that programs give a file until they have transferred all of it."""

_CANNOT_SYNC_A_FOLDER = (errno.EACCES, errno.EPERM, errno.EINVAL, errno.EBADF, errno.ENOTSUP, errno.ENOSYS)
"""The errors of a system that cannot open or sync a folder, as Windows and some network shares cannot."""

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)


def marked_encoding(data: bytes) -> str | None:
    """The encoding that a byte-order mark shows, or that of UTF-16 without one. None if the start shows neither."""
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return encoding
    # In UTF-16, exactly one of the two bytes of an ASCII character is zero.
    if len(data) > 1 and data[:2].count(0) == 1:
        return "utf-16-be" if data[0] == 0 else "utf-16-le"
    return None


def write_whole(path: Path, data: bytes) -> None:
    """Writes a file whole or not at all, by putting a finished copy in its place. An old file's mode is kept.

    A pipe, a device or a name such as /dev/stdout cannot be replaced, so it is written to directly.
    """
    descriptor = _descriptor_behind(path)
    if descriptor is not None or _is_pipe_or_device(path):
        _write_to_stream(path, descriptor, data)
        return
    path = path.resolve()
    with _staged(path.parent, path.name, data) as staged:
        if path.is_file():
            shutil.copymode(path, staged)
        staged.replace(path)


def _is_pipe_or_device(path: Path) -> bool:
    """Whether the path exists, but is neither a regular file nor a folder."""
    return path.exists() and not (path.is_file() or path.is_dir())


def _descriptor_behind(path: Path) -> int | None:
    """The number of this process's open file that a name such as /dev/stdout leads to. None for any other path.

    Such a file must not be opened again, because the shell has chosen whether writing to it appends.
    """
    descriptor_pattern = rf"/(?:dev|proc/{os.getpid()}(?:/task/[0-9]+)?)/fd/([0-9]{{1,9}})"
    for _ in range(_MAX_LINKS):
        folder = Path(os.path.realpath(path.parent))
        if match := re.fullmatch(descriptor_pattern, str(folder / path.name)):
            return int(match[1])
        if not os.path.islink(path):  # noqa: PTH114 (never raises)
            return None
        path = folder / path.readlink()
    return None


def _write_to_stream(path: Path, descriptor: int | None, data: bytes) -> None:
    """Writes to the open file with this descriptor, and leaves it open. Without one, writes to the path directly."""
    target = path if descriptor is None else descriptor
    try:
        with open(target, "wb", closefd=descriptor is None) as stream:
            stream.write(data)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise EsmpError(f"cannot write to {path}: {error.strerror or error}") from error


def write_new(folder: Path, names: Iterable[str], data: bytes) -> Path:
    """Writes a file whole into the folder, under the first of the names that is free, and returns its path.

    No file is overwritten. If a name is taken by a file with exactly this data, that file's path is returned instead.
    The file and its name are on the disk when this returns.
    """
    with _staged(folder, "the reply", data) as staged:
        for name in names:
            path = folder / name
            if _claim_name(staged, path) or _holds(path, data):
                _sync_folder(folder)
                return path
    raise EsmpError(f"{folder}: no free file name")


def _holds(path: Path, data: bytes) -> bool:
    """Whether the path is a file with exactly this content."""
    return path.is_file() and path.read_bytes() == data


def _claim_name(staged: Path, path: Path) -> bool:
    """Makes the staged file appear at the path, unless something is there. Returns whether it did.

    A hard link is tried first, because unlike a rename it fails if another process has just taken the name.
    """
    try:
        os.link(staged, path)
    except FileExistsError:
        return False
    except OSError:  # The file system has no links.
        return _rename_if_free(staged, path)
    return True


def _rename_if_free(staged: Path, path: Path) -> bool:
    """Renames the staged file to the path, unless that exists or another process claims it. Returns whether it did.

    A process claims a name by creating a hidden `.claim` file for it. An empty file under the name itself would also
    do, but whoever collects files from the folder might send that empty file.
    """
    claim = path.with_name(f".{path.name}.claim")
    try:
        claim.touch(exist_ok=False)
    except FileExistsError:
        return False
    try:
        if os.path.lexists(path):
            return False
        staged.rename(path)
        return True
    finally:
        claim.unlink(missing_ok=True)


def _sync_folder(folder: Path) -> None:
    """Puts the folder's list of names on the disk, where the system can, so that a power cut loses no new file."""
    try:
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)
    except OSError as error:
        if error.errno not in _CANNOT_SYNC_A_FOLDER:
            raise


def make_folder(folder: Path) -> None:
    """Creates the folder and any missing ones above it, and syncs them to the disk, so that a power cut loses none."""
    missing_folders = list(takewhile(lambda path: not path.exists(), [folder, *folder.parents]))
    folder.mkdir(parents=True, exist_ok=True)
    for created in missing_folders:
        _sync_folder(created.parent)


@contextmanager
def _staged(folder: Path, name: str, data: bytes) -> Iterator[Path]:
    """Writes the data to a hidden file in the folder, yields its path, and removes it again unless it was renamed.

    Any `OSError`, also from the `with` block, becomes an `EsmpError` that calls the file `name`.
    """
    staged = folder / f".{os.urandom(16).hex()}.part"
    try:
        make_folder(folder)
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
    """Whether the source, which may be any kind of input, is the path of a folder."""
    return isinstance(source, str | os.PathLike) and os.path.isdir(source)  # noqa: PTH112 (never raises)


def files_in(sources: Iterable[Any]) -> Iterator[Any]:
    """Each source, with a folder replaced by all the files below it that are not hidden or unfinished."""
    for source in sources:
        if is_folder(source):
            yield from sorted(_files_below(Path(source)))
        else:
            yield source


def is_hidden(name: str) -> bool:
    """Whether a file or folder of this name is hidden: it starts with a dot, or is one that Windows adds."""
    return name.startswith(".") or name.lower() in _HIDDEN_BY_WINDOWS


def _files_below(folder: Path) -> list[Path]:
    """The files in the folder and in all its subfolders, except for hidden and unfinished ones.

    A folder that cannot be opened is listed as if it were a file. It then fails when it is read, and is not missed.
    """
    paths: list[Path] = []
    for parent, subfolders, names in os.walk(folder, onerror=lambda error: paths.append(Path(error.filename))):
        # Changing this list in place keeps the walk out of hidden folders.
        subfolders[:] = [name for name in subfolders if not is_hidden(name)]
        visible = [
            Path(parent, name)
            for name in names
            if not is_hidden(name) and not name.lower().endswith(_STILL_BEING_WRITTEN)
        ]
        paths.extend(filter(_may_be_a_file, visible))
    return paths


def _may_be_a_file(path: Path) -> bool:
    """Whether the path is a regular file, or cannot be examined to find out."""
    try:
        return path.is_file()
    except OSError:
        return True
