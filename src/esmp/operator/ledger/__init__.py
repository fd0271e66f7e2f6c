"""The store of a day's state: a ledger on disk, or the same in memory. docs/ledger.md gives the format."""

import json
import os
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime, tzinfo
from pathlib import Path
from typing import Any, TypeAlias

from esmp.errors import EsmpError
from esmp.formats.reply import decompressed
from esmp.formats.sources import Payload
from esmp.operator.ledger.memory import MemoryStore
from esmp.operator.ledger.store import Store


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
        from esmp.operator.ledger.database import rows

        for number, name, content, received_at in _each(self.path, "documents", "name, content, received_at"):
            replies = rows(self.path, "SELECT content FROM replies WHERE document = ? ORDER BY id", [number])
            answers = tuple(decompressed(reply) for (reply,) in replies)
            yield LedgerEntry(name, content, datetime.fromisoformat(received_at), answers)


LedgerSource: TypeAlias = Ledger | str | os.PathLike[str] | None


def open_store(ledger: LedgerSource, zone: tzinfo) -> Store:
    """A ledger of format 1 does not say which clock its days and months follow, so it takes the `zone`."""
    if ledger is None:
        return MemoryStore()
    from esmp.operator.ledger.disk import DiskStore

    return DiskStore(_path(ledger), zone)


def correspondence(ledger: LedgerSource) -> Iterator[Payload]:
    """Every document that was received, then every reply that was given, the oldest first. Only reads."""
    if ledger is None:
        return
    if not (path := _path(ledger)).is_file():
        raise EsmpError(f"there is no ledger {path}")
    yield from (Payload(content, name) for _, content, name in _each(path, "documents", "content, name"))
    for _, content, name in _each(path, "replies", "content, file_name"):
        yield Payload(decompressed(content), name)


def last_profile(ledger: LedgerSource) -> str | None:
    """That of the latest market that has been settled. Only reads."""
    if ledger is None:
        return None
    from esmp.operator.ledger.database import rows

    states = rows(_path(ledger), "SELECT state FROM markets ORDER BY interval DESC", [], since_format=2)
    return next(filter(None, (json.loads(state).get("profile") for (state,) in states)), None)


def _path(ledger: Ledger | str | os.PathLike[str]) -> Path:
    return ledger.path if isinstance(ledger, Ledger) else Path(ledger)


def _each(path: Path, table: str, columns: str) -> Iterator[Any]:
    """A few rows at a time, so that the file is not held open while the caller works."""
    from esmp.operator.ledger.database import rows

    query, last = f"SELECT id, {columns} FROM {table} WHERE id > ? ORDER BY id LIMIT 8", 0
    while found := rows(path, query, [last]):
        yield from found
        last = found[-1][0]
