"""Opens the ledger's SQLite file: its locks, its errors, and which format it has."""

import os
import sqlite3
import time
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any

from esmp.operator.ledger.store import StoreError

FORMAT = 2
APPLICATION_ID = int.from_bytes(b"ESMP")

_WAIT_SECONDS = 600
_PAUSE_SECONDS = 0.005
_ADVICE = {
    "FULL": "the disk is full: make room and try again",
    "IOERR": "the disk may be full: make room and try again",
    "BUSY": "another process has held it for too long",
    "CORRUPT": "it is damaged: restore it from a backup",
}


@contextmanager
def connection(path: Path, *, create: bool) -> Iterator[sqlite3.Connection]:
    """Closing it undoes whatever was not committed."""
    try:
        # SQLite takes a file of one byte for an empty one, and would overwrite it.
        if path.is_file() and path.stat().st_size == 1:
            raise _not_a_ledger(path)
        with closing(sqlite3.connect(_address(path, create), timeout=0, isolation_level=None, uri=True)) as database:
            yield database
    except sqlite3.DatabaseError as error:
        if _name(error) == "NOTADB":
            raise _not_a_ledger(path) from error
        advice = _ADVICE.get(_name(error), "check that its folder exists and can be written")
        raise StoreError(f"the ledger {path} recorded nothing ({error}); {advice}") from error


def _address(path: Path, create: bool) -> str:
    if create:
        mode = "mode=rwc"
    elif Path(f"{path}-wal").exists():
        mode = "mode=ro"  # Or else closing would move what a writer has left in its log into the file.
    elif os.access(path.parent, os.W_OK):
        mode = "mode=rw"  # Or else the empty log that a reader needs would be left behind.
    else:
        mode = "immutable=1"
    return f"{path.absolute().as_uri()}?{mode}"


def patiently(database: sqlite3.Connection, statement: str) -> list[Any]:
    """Waits for a lock here and not inside SQLite, where Ctrl-C would not be heard."""
    give_up = time.monotonic() + _WAIT_SECONDS
    while True:
        try:
            return database.execute(statement).fetchall()
        except sqlite3.OperationalError as error:
            if _name(error) != "BUSY" or time.monotonic() > give_up:
                raise
        time.sleep(_PAUSE_SECONDS)


def format_of(database: sqlite3.Connection, path: Path) -> int:
    """0 for an empty file. Any file that this release cannot use is refused."""
    asked = "SELECT *, (SELECT count(*) FROM sqlite_master) FROM pragma_application_id, pragma_user_version"
    ((application, version, tables),) = patiently(database, asked)
    if (application or version or tables) and application != APPLICATION_ID:
        raise _not_a_ledger(path)
    if version > FORMAT:
        raise StoreError(f"the ledger {path} has format {version}, from a newer release: upgrade esmp")
    return int(version)


def rows(path: Path, query: str, parameters: Sequence[object], *, since_format: int = 1) -> list[Any]:
    """It creates and migrates nothing, so a file that is too old for the query has no rows."""
    if not path.exists():
        return []
    with connection(path, create=False) as database:
        database.execute("BEGIN")
        return database.execute(query, parameters).fetchall() if format_of(database, path) >= since_format else []


def _name(error: sqlite3.Error) -> str:
    return f"{getattr(error, 'sqlite_errorname', '')}__".split("_")[1]


def _not_a_ledger(path: Path) -> StoreError:
    return StoreError(f"{path} is not an esmp ledger, and is left as it is: name another file")
