"""Opens the ledger's SQLite file, waits for its locks, checks its format and explains its errors."""

import os
import sqlite3
import time
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any

from esmp.errors import EsmpError

FORMAT = 2
"""The format that this release writes."""

EMPTY = 0
"""The format of a file that has no tables yet."""

APPLICATION_ID = int.from_bytes(b"ESMP")
"""Marks an SQLite file as a ledger."""

_WAIT_SECONDS = 600
_PAUSE_SECONDS = 0.005
_ADVICE_BY_ERROR = {
    "FULL": "the disk is full: make room and try again",
    "IOERR": "the disk may be full: make room and try again",
    "BUSY": "another process has held it for too long",
    "CORRUPT": "it is damaged: restore it from a backup",
}


class StoreError(EsmpError):
    """The store has failed, so nothing more can be answered."""


@contextmanager
def connect(path: Path, *, create: bool) -> Iterator[sqlite3.Connection]:
    """Opens the file for the length of a `with` block, and turns SQLite's errors into a `StoreError` with advice.

    Whatever the block has not committed is undone when it ends.
    """
    try:
        # SQLite takes a file of one byte for an empty one, and would overwrite it.
        if path.is_file() and path.stat().st_size == 1:
            raise _not_a_ledger(path)
        with closing(sqlite3.connect(_uri_for(path, create), timeout=0, isolation_level=None, uri=True)) as database:
            yield database
    except sqlite3.DatabaseError as error:
        if _error_name(error) == "NOTADB":
            raise _not_a_ledger(path) from error
        advice = _ADVICE_BY_ERROR.get(_error_name(error), "check that its folder exists and can be written")
        raise StoreError(f"the ledger {path} recorded nothing ({error}); {advice}") from error


def _uri_for(path: Path, create: bool) -> str:
    """Returns the URI under which SQLite is to open the file. A reader gets the mode that leaves no trace."""
    if create:
        mode = "mode=rwc"
    elif Path(f"{path}-wal").exists():
        # A connection that may write would, on closing, move what a writer has left in this log into the file.
        mode = "mode=ro"
    elif os.access(path.parent, os.W_OK):
        # A reader needs an empty log, and a read-only connection could not remove that log afterwards.
        mode = "mode=rw"
    else:
        mode = "immutable=1"
    return f"{path.absolute().as_uri()}?{mode}"


def execute_when_unlocked(database: sqlite3.Connection, statement: str) -> list[Any]:
    """Executes a statement and returns its rows. While another process holds the lock, it tries again.

    The waiting is done here because Ctrl-C would not interrupt a wait inside SQLite.
    """
    deadline = time.monotonic() + _WAIT_SECONDS
    while True:
        try:
            return database.execute(statement).fetchall()
        except sqlite3.OperationalError as error:
            if _error_name(error) != "BUSY" or time.monotonic() > deadline:
                raise
        time.sleep(_PAUSE_SECONDS)


def checked_format(database: sqlite3.Connection, path: Path) -> int:
    """Returns the number of the file's format, or `EMPTY`. Raises if the file is no ledger, or is too new."""
    query = "SELECT *, (SELECT count(*) FROM sqlite_master) FROM pragma_application_id, pragma_user_version"
    ((application_id, version, table_count),) = execute_when_unlocked(database, query)
    is_in_use = application_id or version or table_count
    if is_in_use and application_id != APPLICATION_ID:
        raise _not_a_ledger(path)
    if version > FORMAT:
        raise StoreError(f"the ledger {path} has format {version}, from a newer release: upgrade esmp")
    return int(version)


def read_rows(path: Path, query: str, parameters: Sequence[object], *, since_format: int = 1) -> list[Any]:
    """Returns the rows of one query, without creating or migrating the ledger.

    There are no rows if the file is missing, or if its format is older than `since_format`.
    """
    if not path.exists():
        return []
    with connect(path, create=False) as database:
        database.execute("BEGIN")
        if checked_format(database, path) < since_format:
            return []
        return database.execute(query, parameters).fetchall()


def _error_name(error: sqlite3.Error) -> str:
    """Returns the main part of SQLite's name for an error, such as IOERR for SQLITE_IOERR_WRITE, or else ""."""
    full_name: str = getattr(error, "sqlite_errorname", None) or ""
    return full_name.removeprefix("SQLITE_").partition("_")[0]


def _not_a_ledger(path: Path) -> StoreError:
    return StoreError(f"{path} is not an esmp ledger, and is left as it is: name another file")
