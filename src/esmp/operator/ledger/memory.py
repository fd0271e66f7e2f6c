"""The store of an operator without a ledger: the ledger's tables, in an SQLite database in memory.

It differs from a ledger in two ways, both to save memory and time on a large day. It keeps no archive, only what
decides later replies. And it keeps schedules as the objects that they already are, where a ledger writes
them as JSON.
"""

import atexit
import sqlite3
import threading
import weakref
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from datetime import UTC, datetime
from functools import cache

from esmp.formats.reply import Reply
from esmp.formats.sources import Payload
from esmp.model.documents import InForce, Submitter
from esmp.operator.ledger.database import EMPTY, check_sqlite_version
from esmp.operator.ledger.migrations import migrate
from esmp.operator.ledger.replies import ReplyTableWithoutArchive
from esmp.operator.ledger.transaction import Transaction


@cache
def _empty_tables() -> sqlite3.Connection:
    """Returns a database with the ledger's tables and no rows. Copying it is much quicker than creating them."""
    database = sqlite3.connect(":memory:", isolation_level=None, check_same_thread=False)
    atexit.register(database.close)
    migrate(database, EMPTY, UTC)
    return database


class MemoryStore:
    """A store that lasts as long as this object. Threads may share it, and take turns."""

    def __init__(self) -> None:
        check_sqlite_version()
        self._lock = threading.RLock()
        self._database = sqlite3.connect(":memory:", isolation_level=None, check_same_thread=False)
        weakref.finalize(self, self._database.close)
        _empty_tables().backup(self._database)
        self._in_force: dict[Submitter, InForce] = {}

    @contextmanager
    def writing(self) -> Iterator[Transaction]:
        """Gives a transaction that is kept when the block ends, or is undone if the block raises."""
        with self._lock, self._database:
            self._database.execute("BEGIN")
            in_force = dict(self._in_force)
            yield MemoryTransaction(self._database, in_force)
            self._in_force = in_force

    @contextmanager
    def reading(self) -> Iterator[Transaction]:
        """Gives the contents, which no other thread can change until the block ends."""
        with self._lock:
            yield MemoryTransaction(self._database, self._in_force)

    def explain_missing_market(self) -> str:
        """Returns the end of an error message that says why no market was found."""
        return "no such market is known"


class MemoryTransaction(Transaction):
    """A transaction that archives nothing, and keeps schedules as objects beside their rows."""

    def __init__(self, database: sqlite3.Connection, in_force: dict[Submitter, InForce]) -> None:
        super().__init__(database)
        self.replies = ReplyTableWithoutArchive(database)
        self._in_force = in_force

    def archive_request(self, payload: Payload, received_at: datetime, replies: Sequence[Reply]) -> None:
        """Keeps only the replies to a status request, because there is no archive in memory."""
        self.replies.add(replies)

    def _content_column(self, payload: Payload) -> bytes:
        """Returns no bytes in place of the document, because there is no archive in memory."""
        return b""

    def in_force(self, submitter: Submitter) -> InForce | None:
        """Returns the submitter's schedule in force, if it has one."""
        return self._in_force.get(submitter)

    def put_in_force(self, submitter: Submitter, in_force: InForce, document_id: int) -> None:
        """Makes a schedule the submitter's one in force. Its row only shows that the submitter has a schedule."""
        self._put_in_force_row(submitter, document_id, schedule_json="")
        self._in_force[submitter] = in_force
