"""Where the operator keeps its state: a ledger on disk, or the same tables in memory.

This module reads a ledger from outside, and never changes it. `store.py` opens one for the operator, and
docs/ledger.md describes the format.
"""

import json
import os
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path
from typing import Any, TypeAlias

from esmp.errors import EsmpError
from esmp.formats.reply import decompressed
from esmp.formats.sources import Payload
from esmp.operator.ledger.database import read_rows

_ROWS_AT_ONCE = 8


@dataclass(frozen=True)
class LedgerEntry:
    """A received document as it came, and the bytes of each reply to it."""

    name: str | None
    content: bytes
    received_at: datetime
    replies: tuple[bytes, ...]


class Ledger:
    """An operator's record of what it has received and replied. Any number of threads and processes may share it.

    Args:
        path: The ledger's SQLite file. It is created when something is first recorded.
    """

    def __init__(self, path: str | os.PathLike[str]) -> None:
        self.path = Path(path)

    def __repr__(self) -> str:
        return f"Ledger({str(self.path)!r})"

    def entries(self) -> Iterator[LedgerEntry]:
        """Yields every received document, in the order of receipt."""
        documents = _read_table(self.path, "documents", "name, content, received_at")
        for number, name, content, received_at in documents:
            reply_rows = read_rows(self.path, "SELECT content FROM replies WHERE document = ? ORDER BY id", [number])
            replies = tuple(decompressed(reply) for (reply,) in reply_rows)
            yield LedgerEntry(name, content, datetime.fromisoformat(received_at), replies)


LedgerSource: TypeAlias = Ledger | str | os.PathLike[str] | None
"""How a caller names a ledger: as an object or by its path. None means that there is no ledger."""


def path_of(ledger: Ledger | str | os.PathLike[str]) -> Path:
    """Returns the path of a ledger's file, however the caller named the ledger."""
    return ledger.path if isinstance(ledger, Ledger) else Path(ledger)


def correspondence(ledger: LedgerSource) -> Iterator[Payload]:
    """Yields every document that the ledger has received, and then every reply. The oldest of each come first."""
    if ledger is None:
        return
    path = path_of(ledger)
    if not path.is_file():
        raise EsmpError(f"there is no ledger {path}")
    for _, content, name in _read_table(path, "documents", "content, name"):
        yield Payload(content, name)
    for _, content, name in _read_table(path, "replies", "content, file_name"):
        yield Payload(decompressed(content), name)


def last_profile(ledger: LedgerSource) -> str | None:
    """Returns the stored text of the profile of the latest market that has been settled, if there is one."""
    if ledger is None:
        return None
    rows = read_rows(path_of(ledger), "SELECT state FROM markets ORDER BY interval DESC", [], since_format=2)
    for (state,) in rows:
        if profile := json.loads(state).get("profile"):
            return str(profile)
    return None


def _read_table(path: Path, table: str, columns: str) -> Iterator[Any]:
    """Yields the id and the given columns of each row of a table, in the order of the ids.

    It fetches a few rows at a time, so that the file is not held open while the caller works.
    """
    query = f"SELECT id, {columns} FROM {table} WHERE id > ? ORDER BY id LIMIT {_ROWS_AT_ONCE}"
    last_id = 0
    while rows := read_rows(path, query, [last_id]):
        yield from rows
        last_id = rows[-1][0]
