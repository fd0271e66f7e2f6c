"""Where the operator keeps its state: a ledger on disk, or the same tables in memory.

This module and `archive.py` read a ledger from outside, and never change it. `store.py` opens one for the operator, and
docs/operator/ledger.md describes the format.
"""

import os
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, datetime
from pathlib import Path
from typing import TypeAlias

from esmp.formats.reply import Reply, decompressed
from esmp.operator.ledger.archive import Archive
from esmp.support.clock import parse_day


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
        archive = Archive(self.path)
        for document_id, name, content, received_at in archive.documents():
            replies = tuple(map(decompressed, archive.replies_to(document_id)))
            yield LedgerEntry(name, content, datetime.fromisoformat(received_at), replies)

    def replies(self, day: date | str | None = None, party: str | None = None) -> list[Reply]:
        """Gives the stored replies again, exactly as they were written, whether or not they were delivered.

        Args:
            day: Only the replies for this delivery day, given as a date or as YYYY-MM-DD.
            party: Only the replies about this party's schedules, including those that went to its agent.

        Returns:
            The acknowledgements, anomaly reports and confirmations, the oldest first.
        """
        return list(Archive(self.path).replies(parse_day(day), party))


LedgerSource: TypeAlias = Ledger | str | os.PathLike[str] | None
"""How a caller names a ledger: as an object or by its path. None means that there is no ledger."""


def path_of(ledger: Ledger | str | os.PathLike[str]) -> Path:
    """Returns the path of a ledger's file, however the caller named the ledger."""
    return ledger.path if isinstance(ledger, Ledger) else Path(ledger)
