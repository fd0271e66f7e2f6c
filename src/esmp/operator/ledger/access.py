"""The files that make up a ledger, who may write them, and the lock of a reader who may not.

SQLite writes each change to a log first, the `-wal` file, whose index is the `-shm` file. The last connection to close
merges the log into the main file and removes both. A user who cannot write the main file can create those two, but
cannot remove them, and they then block the ledger's owner.
"""

import os
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

# Each of SQLite's readers locks these bytes of the main file. They are part of its file format.
_FIRST_SHARED_BYTE = 0x40000002
_SHARED_BYTE_COUNT = 510

_ONE_THREAD_AT_A_TIME = threading.Lock()
"""A process loses all its locks on a file as soon as any of its threads closes that file."""


def log_of(path: Path) -> Path:
    """Returns the path of a ledger's `-wal` file, SQLite's write-ahead log, whether or not that file exists."""
    return _with_ending(path, "-wal")


def _with_ending(path: Path, ending: str) -> Path:
    """Returns the name of the ledger's real file with an ending added. SQLite too follows symbolic links first."""
    return Path(os.path.realpath(path) + ending)


def files_of(path: Path) -> list[Path]:
    """Returns the real paths of a ledger's main file, and of those that SQLite may keep beside it."""
    return [_with_ending(path, ending) for ending in ("", "-wal", "-shm", "-journal")]


def unwritable_part(path: Path) -> Path | None:
    """Returns the first of a ledger's files, or else its folder, that exists and that this process cannot write."""
    files = files_of(path)
    return next(filter(_is_read_only, [*files, files[0].parent]), None)


def _is_read_only(path: Path) -> bool:
    """Whether the path exists, and this process cannot write to it.

    Other processes create and remove the `-wal` and `-shm` files at any moment, and `os.access` is also False for a
    file that is gone. So False counts only if the same unchanged file is there before and after the call.
    """
    try:
        while True:
            before = path.stat()
            if os.access(path, os.W_OK, effective_ids=os.access in os.supports_effective_ids):
                return False
            if path.stat().st_ctime_ns == before.st_ctime_ns:
                return True
    except OSError:
        return False


def has_unmerged_writes(path: Path) -> bool:
    """Whether some changes are not yet in the main file, but in SQLite's `-wal` file or format 1's `-journal` file."""
    for ending in ("-wal", "-journal"):
        with suppress(FileNotFoundError):
            if _with_ending(path, ending).stat().st_size:
                return True
    return False


@contextmanager
def shared_lock(path: Path) -> Iterator[None]:
    """Holds the lock of an SQLite reader for a `with` block. Writers go on, but cannot remove the `-wal` file.

    Only a process that cannot write the ledger may call this. Locks belong to the whole process, so releasing this one
    would also release that of a thread that is writing. On Windows, the file is only held open.
    """
    with _ONE_THREAD_AT_A_TIME, path.open("rb") as file:
        if sys.platform != "win32":
            import fcntl

            fcntl.lockf(file, fcntl.LOCK_SH, _SHARED_BYTE_COUNT, _FIRST_SHARED_BYTE)
        yield
