"""Opens the ledger's SQLite file, waits for its locks, checks its format and explains its errors."""

import sqlite3
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any

from esmp.errors import EsmpError
from esmp.operator.ledger.access import has_unmerged_writes, log_of, shared_lock, unwritable_part

FORMAT = 4
"""The format that this release writes."""

EMPTY = 0
"""The format of a file that has no tables yet."""

APPLICATION_ID = int.from_bytes(b"ESMP")
"""Marks an SQLite file as a ledger."""

_Query = Callable[[sqlite3.Connection], list[Any]]

_OLDEST_SQLITE = (3, 25)
"""The first release that can rename a column, which creating the tables needs."""

_WAIT_SECONDS = 600
_RETRY_SECONDS = 2
"""How long a reader that cannot write tries again, while a writer is setting up or repairing the `-shm` file."""
_PAUSE_SECONDS = 0.005
_ADVICE_BY_ERROR = {
    "FULL": "the disk is full: make room and try again",
    "IOERR": "the disk may be full: make room and try again",
    "BUSY": "another process has held it for too long",
    "CORRUPT": "it is damaged: restore it from a backup",
}
_ERRORS_OF_AN_UNREADY_LOG = ("READONLY", "CANTOPEN", "PROTOCOL")


class StoreError(EsmpError):
    """The store has failed, so nothing more can be answered."""


def check_sqlite_version() -> None:
    """Raises if the SQLite that Python uses is too old for the store."""
    if sqlite3.sqlite_version_info < _OLDEST_SQLITE:
        oldest, actual = (".".join(map(str, numbers)) for numbers in (_OLDEST_SQLITE, sqlite3.sqlite_version_info))
        raise StoreError(f"esmp needs SQLite {oldest} or later, but this Python uses {actual}: install a newer one")


@contextmanager
def connect(path: Path, *, create: bool) -> Iterator[sqlite3.Connection]:
    """Opens the file for the operator, for a `with` block. Whatever is not committed by the block's end is undone.

    A user who cannot write the ledger is refused first, because SQLite would leave files that block later writers.
    """
    with _errors_explained(path, "recorded nothing"):
        if unwritable := unwritable_part(path):
            raise StoreError(f"the ledger {path} recorded nothing: this user needs permission to write {unwritable}")
        with _opened(path, "mode=rwc" if create else _mode_for_reading(path)) as database:
            yield database


@contextmanager
def _errors_explained(path: Path, consequence: str) -> Iterator[None]:
    """Turns SQLite's errors in a `with` block into a `StoreError` with advice."""
    try:
        yield
    except sqlite3.DatabaseError as error:
        if _error_name(error) == "NOTADB":
            raise _not_a_ledger(path) from error
        advice = _ADVICE_BY_ERROR.get(_error_name(error), "check that its folder exists and can be written")
        raise StoreError(f"the ledger {path} {consequence} ({error}); {advice}") from error


def _opened(path: Path, mode: str) -> closing[sqlite3.Connection]:
    """Opens the file for a `with` block. `mode` is the query of SQLite's URI, such as `mode=ro`."""
    check_sqlite_version()
    # SQLite takes a file of one byte for an empty one, and would overwrite it.
    if path.is_file() and path.stat().st_size == 1:
        raise _not_a_ledger(path)
    uri = f"{path.absolute().as_uri()}?{mode}"
    return closing(sqlite3.connect(uri, timeout=0, isolation_level=None, uri=True))


def _mode_for_reading(path: Path) -> str:
    """Returns the mode in which a user who may write the ledger reads it without leaving a trace."""
    if log_of(path).exists():
        # A writer has left a `-wal` file. A connection that may write would merge it into the main file on closing.
        return "mode=ro"
    # SQLite creates an empty `-wal` file even to read, and a read-only connection could not remove it afterwards.
    return "mode=rw"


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


def read_rows(path: Path, statement: str, parameters: Sequence[object], *, since_format: int = 1) -> list[Any]:
    """Returns the rows of one query, without creating or migrating the ledger. Permission to read is enough.

    There are no rows if the file is missing, or if its format is older than `since_format`.
    """
    if not has_file(path):
        return []

    def query(database: sqlite3.Connection) -> list[Any]:
        database.execute("BEGIN")
        if checked_format(database, path) < since_format:
            return []
        return database.execute(statement, parameters).fetchall()

    with _errors_of_reading_explained(path):
        if unwritable_part(path):
            return _read_without_writing(path, query)
        with _opened(path, _mode_for_reading(path)) as database:
            return query(database)


def has_file(path: Path) -> bool:
    """Whether the ledger's file exists. Raises if this user may not look."""
    with _errors_of_reading_explained(path):
        return path.is_file()


@contextmanager
def _errors_of_reading_explained(path: Path) -> Iterator[None]:
    """Turns the errors of SQLite and of the file system in a `with` block into a `StoreError` for a reader."""
    try:
        with _errors_explained(path, "cannot be read"):
            yield
    except PermissionError as error:
        raise StoreError(f"this user needs permission to read the ledger {path}, and to enter its folder") from error
    except OSError as error:
        raise StoreError(f"the ledger {path} cannot be read: {error.strerror}") from error


def _read_without_writing(path: Path, query: _Query) -> list[Any]:
    """Runs a query for a user who cannot write the ledger. It creates no file, and may run beside a writer."""
    deadline = time.monotonic() + _RETRY_SECONDS
    while True:
        with shared_lock(path):
            read = _read_through_log if has_unmerged_writes(path) else _read_file_alone
            rows = read(path, query)
        if rows is not None:
            return rows
        if read is _read_through_log and time.monotonic() > deadline:
            raise StoreError(
                f"the ledger {path} has changes in the files beside it: this user needs permission to read its -wal"
                " and -shm files, or else to write the ledger and its folder"
            )
        time.sleep(_PAUSE_SECONDS)


def _read_file_alone(path: Path, query: _Query) -> list[Any] | None:
    """Reads the main file as if nobody could change it. Returns None if a writer has come meanwhile.

    The caller holds the shared lock, so such a writer cannot have removed its `-wal` file. That file is looked for
    while the connection is still open, because closing the connection gives up the lock.
    """
    with _opened(path, "immutable=1") as database:
        try:
            rows = query(database)
        except sqlite3.DatabaseError:
            if not has_unmerged_writes(path):
                raise
            return None
        return None if has_unmerged_writes(path) else rows


def _read_through_log(path: Path, query: _Query) -> list[Any] | None:
    """Reads the main file together with SQLite's write-ahead log, the -wal file that holds a writer's last changes.

    Returns None if that log would first have to be set up or repaired, which a reader may not do.
    """
    try:
        with _opened(path, "mode=ro&readonly_shm=1") as database:
            return query(database)
    except sqlite3.OperationalError as error:
        if _error_name(error) not in _ERRORS_OF_AN_UNREADY_LOG:
            raise
        return None


def _error_name(error: sqlite3.Error) -> str:
    """Returns the main part of SQLite's name for an error, such as IOERR for SQLITE_IOERR_WRITE, or else ""."""
    full_name: str = getattr(error, "sqlite_errorname", None) or ""
    return full_name.removeprefix("SQLITE_").partition("_")[0]


def _not_a_ledger(path: Path) -> StoreError:
    return StoreError(f"{path} is not an esmp ledger, and is left as it is: name another file")
