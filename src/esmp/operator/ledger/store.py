"""Opens the store that an operator works on: the ledger that the caller names, or else one in memory."""

from datetime import tzinfo
from typing import TypeAlias

from esmp.operator.ledger import LedgerSource, path_of
from esmp.operator.ledger.disk import DiskStore
from esmp.operator.ledger.memory import MemoryStore

Store: TypeAlias = DiskStore | MemoryStore
"""Both kinds have the same tables, and give a `Transaction` on them from `reading()` and `writing()`."""


def open_store(ledger: LedgerSource, zone: tzinfo) -> Store:
    """Returns the store for a ledger, or a new one in memory. `zone` is needed only to migrate format 1."""
    if ledger is None:
        return MemoryStore()
    return DiskStore(path_of(ledger), zone)
