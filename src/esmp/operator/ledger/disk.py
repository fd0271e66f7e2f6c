"""The store on disk: one SQLite file, with a write-ahead log so that readers and the writer pass each other."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from datetime import datetime, tzinfo
from pathlib import Path
from typing import TypeVar

from esmp.formats.sources import Payload
from esmp.operator.ledger.database import FORMAT, connection, format_of, patiently
from esmp.operator.ledger.memory import MemoryRecords
from esmp.operator.ledger.migrations import migrate
from esmp.operator.ledger.store import Records
from esmp.operator.ledger.transaction import DiskRecords

_T = TypeVar("_T")


class DiskStore:
    def __init__(self, path: Path, zone: tzinfo) -> None:
        self.path = path
        self.zone = zone

    @contextmanager
    def writing(self) -> Iterator[Records]:
        with connection(self.path, create=True) as database:
            format_of(database, self.path)  # Another kind of file must not even have its journal changed.
            patiently(database, "PRAGMA journal_mode = WAL")
            patiently(database, "PRAGMA synchronous = EXTRA")
            patiently(database, "BEGIN IMMEDIATE")
            if (found := format_of(database, self.path)) < FORMAT:
                migrate(database, found, self.zone)
            yield DiskRecords(database)
            patiently(database, "COMMIT")

    @contextmanager
    def reading(self) -> Iterator[Records]:
        found = 0
        if self.path.exists():
            with connection(self.path, create=False) as database:
                database.execute("BEGIN")
                if (found := format_of(database, self.path)) == FORMAT:
                    yield DiskRecords(database)
                    return
        if not found:
            yield MemoryRecords()
            return
        with self.writing() as records:  # The operator reads in order to write, so this is the time to migrate.
            yield records

    def to_keep(self, payload: Payload) -> Payload:
        return payload

    def time_of_receipt(self, created: datetime, now: datetime) -> datetime:
        return now

    def beside_request(self, receipts: Sequence[_T], final: bool) -> tuple[Sequence[_T], bool]:
        """It knows what it has answered, and whether cut-off is past."""
        return receipts, False

    def why_empty(self) -> str:
        return f"the ledger {self.path} {'holds no such market' if self.path.exists() else 'does not exist'}"
