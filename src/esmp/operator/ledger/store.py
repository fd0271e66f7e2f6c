"""The store of an operator with a ledger. Like the one in memory, it gives transactions for reading and writing."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from datetime import tzinfo
from pathlib import Path
from typing import TypeVar

from esmp.operator.ledger.database import EMPTY, FORMAT, checked_format, connect, execute_when_unlocked
from esmp.operator.ledger.memory import MemoryStore
from esmp.operator.ledger.migrations import migrate
from esmp.operator.ledger.transaction import Transaction

_BYTES_AT_ONCE = 4_000_000

_Item = TypeVar("_Item")


class DiskStore:
    """A ledger, as the operator uses it. Each transaction opens the file anew.

    The file has a write-ahead log, so that readers and the writer do not block each other.
    """

    def __init__(self, path: Path, zone: tzinfo) -> None:
        self.path = path
        self.zone = zone  # Format 1 does not say which time zone its days and months follow.

    @contextmanager
    def writing(self) -> Iterator[Transaction]:
        """Gives a transaction that is safe on the disk when the block ends, or is undone if the block raises.

        Writers take turns. The file is created or migrated first, if it needs that.
        """
        with connect(self.path, create=True) as database:
            checked_format(database, self.path)  # Refuses a file that is no ledger, before a PRAGMA can change it.
            execute_when_unlocked(database, "PRAGMA journal_mode = WAL")
            execute_when_unlocked(database, "PRAGMA synchronous = EXTRA")
            execute_when_unlocked(database, "BEGIN IMMEDIATE")
            file_format = checked_format(database, self.path)
            if file_format < FORMAT:
                migrate(database, file_format, self.zone)
            yield Transaction(database)
            execute_when_unlocked(database, "COMMIT")

    @contextmanager
    def reading(self) -> Iterator[Transaction]:
        """Gives a transaction that sees the contents as they are at one moment, and blocks no writer.

        A missing or empty file reads as an empty store, and is not created. An older format is migrated, because the
        operator only reads in order to write.
        """
        file_format = EMPTY
        if self.path.exists():
            with connect(self.path, create=False) as database:
                database.execute("BEGIN")
                file_format = checked_format(database, self.path)
                if file_format == FORMAT:
                    yield Transaction(database)
                    return
        substitute = MemoryStore().reading() if file_format == EMPTY else self.writing()
        with substitute as transaction:
            yield transaction

    def explain_missing_market(self) -> str:
        """Returns the end of an error message that says why no market was found."""
        if self.path.exists():
            return f"the ledger {self.path} holds no such market"
        return f"the ledger {self.path} does not exist"


def in_portions(items: Iterable[_Item], size_of: Callable[[_Item], int]) -> Iterator[list[_Item]]:
    """Splits work into one or more lists of a few megabytes, each of which is meant for one transaction.

    A transaction for each item would be slow. One for all would hold them all in memory, or keep others waiting.
    """
    portion: list[_Item] = []
    size = 0
    for item in items:
        portion.append(item)
        size += size_of(item)
        if size >= _BYTES_AT_ONCE:
            yield portion
            portion, size = [], 0
    yield portion
