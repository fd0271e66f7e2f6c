"""The store of a day's state: a ledger on disk, or the same in memory. docs/ledger.md gives the format."""

import os
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime, tzinfo
from pathlib import Path
from typing import Any, TypeAlias

from esmp.codec.source import Payload
from esmp.errors import EsmpError
from esmp.ledger.memory import MemoryStore
from esmp.ledger.store import Store
from esmp.outgoing import unsqueezed


@dataclass(frozen=True)
class LedgerEntry:
    """A received document as it came, and the bytes of each reply to it."""

    name: str | None
    content: bytes
    received_at: datetime
    replies: tuple[bytes, ...]


class Ledger:
    """The ledger at `path`, created on first use. Any number of threads and processes may share it."""

    def __init__(self, path: str | os.PathLike[str]) -> None:
        self.path = Path(path)

    def __repr__(self) -> str:
        return f"Ledger({str(self.path)!r})"

    def entries(self) -> Iterator[LedgerEntry]:
        """Every received document, in the order of receipt."""
        from esmp.ledger.database import rows

        for number, name, content, received_at in _each(self, "documents", "name, content, received_at"):
            replies = rows(self.path, "SELECT content FROM replies WHERE document = ? ORDER BY id", [number])
            answers = tuple(unsqueezed(reply) for (reply,) in replies)
            yield LedgerEntry(name, content, datetime.fromisoformat(received_at), answers)


LedgerSource: TypeAlias = Ledger | str | os.PathLike[str] | None


def open_store(ledger: LedgerSource, zone: tzinfo) -> Store:
    """A ledger of format 1 does not say which clock its days and months follow, so it takes the `zone`."""
    if ledger is None:
        return MemoryStore()
    from esmp.ledger.disk import DiskStore

    return DiskStore(ledger.path if isinstance(ledger, Ledger) else Path(ledger), zone)


def correspondence(ledger: Ledger) -> Iterator[Payload]:
    """Every document that was received, then every reply that was given, the oldest first. Only reads."""
    if not ledger.path.is_file():
        raise EsmpError(f"there is no ledger {ledger.path}")
    yield from (Payload(content, name) for _, content, name in _each(ledger, "documents", "content, name"))
    for _, content, name in _each(ledger, "replies", "content, file_name"):
        yield Payload(unsqueezed(content), name)


def _each(ledger: Ledger, table: str, columns: str) -> Iterator[Any]:
    """A few rows at a time, so that the file is not held open while the caller works."""
    from esmp.ledger.database import rows

    query, last = f"SELECT id, {columns} FROM {table} WHERE id > ? ORDER BY id LIMIT 8", 0
    while found := rows(ledger.path, query, [last]):
        yield from found
        last = found[-1][0]
