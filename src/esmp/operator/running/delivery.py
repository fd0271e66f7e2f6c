"""Hands a run's replies over, and records which of them were delivered.

Every reply is recorded in the store's outbox first, and leaves it only after it was delivered. So a reply may be sent
twice after a crash, with the same bytes, but it is never lost.
"""

import logging
from collections.abc import Callable, Iterable, Sequence
from typing import TypeAlias

from esmp.errors import EsmpError
from esmp.formats.reply import Reply
from esmp.model.reason_codes import FULLY_REFUSED
from esmp.operator.ledger.store import Store
from esmp.operator.results import Receipt

Send: TypeAlias = Callable[[Sequence[Reply]], object] | None
"""The caller's function that delivers replies. If it raises, they count as not delivered."""

_log = logging.getLogger("esmp")


class PartlyDeliveredError(EsmpError):
    """What a `send` function raises to say that some of the replies were delivered, and the others were not."""

    def __init__(self, message: str, delivered: Sequence[Reply] = ()) -> None:
        super().__init__(message)
        self.delivered = delivered


class Delivery:
    """The replies that earlier runs still owe, and the sending of those and of a run's own."""

    def __init__(self, store: Store, send: Send, only_to: str | None = None) -> None:
        """Reads the outbox. With `only_to`, what is owed to other recipients is left for a later run."""
        self._store = store
        self._send = send
        self.has_send = send is not None
        with store.reading() as transaction:
            undelivered = transaction.replies.undelivered()
        owed = [entry for entry in undelivered if only_to in (None, entry.reply.recipient)]
        self.owed_replies = [entry.reply for entry in owed]
        # An acknowledgement without a stored verdict is the refusal of a status request.
        self.owed_receipts = [
            Receipt(entry.code or FULLY_REFUSED, entry.findings, entry.reply, entry.source)
            for entry in owed
            if entry.reply.kind == "acknowledgement"
        ]
        if owed:
            _log.info("%d replies of earlier runs were not delivered, and are sent first", len(owed))

    def after_owed(self, replies: Iterable[Reply]) -> tuple[Reply, ...]:
        """Returns the owed replies and then the given ones, each reply once."""
        return tuple(dict.fromkeys([*self.owed_replies, *replies]))

    def send(self, replies: Sequence[Reply]) -> None:
        """Passes the replies to the caller's function, if there is one, and then records them as delivered."""
        if self._send is None:
            return
        try:
            self._send(replies)
        except PartlyDeliveredError as error:
            mark_delivered(self._store, error.delivered)
            raise
        mark_delivered(self._store, replies)


def mark_delivered(store: Store, replies: Sequence[Reply]) -> None:
    """Records that replies were delivered. If there are none, the store is not opened, so no ledger is created."""
    if not replies:
        return
    with store.writing() as transaction:
        for reply in replies:
            transaction.replies.mark_delivered(reply)
