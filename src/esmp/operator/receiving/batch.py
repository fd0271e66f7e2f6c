"""Receives many files at once. Whatever goes wrong with one of them, the others are answered."""

import hashlib
import os
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from datetime import datetime
from typing import NamedTuple

from esmp.answering.acknowledging import Receipt
from esmp.answering.incoming import IncomingDocument, ReceivedAt, given_time_of_receipt
from esmp.core.replies.stamp import Stamp
from esmp.errors import DocumentError, EsmpError, EsmpWarning, warn
from esmp.formats.dialects.salvage import NEVER_ACKNOWLEDGED
from esmp.formats.loading import Input, documents_in, payload_of
from esmp.formats.sources import Payload
from esmp.model.documents import Market, Schedule, Submitter
from esmp.model.time import Interval
from esmp.operator.environment import Environment
from esmp.operator.ledger.database import StoreError
from esmp.operator.ledger.store import in_portions
from esmp.operator.ledger.stored_types import ReceiptKey, ReceiptRecord
from esmp.operator.receiving.acknowledger import key_of, record_receipt
from esmp.operator.receiving.incoming import read_incoming
from esmp.operator.receiving.neighbours import time_confirmed_by_neighbour


@dataclass
class Batch:
    """What came of receiving the inputs of one run."""

    is_empty: bool = True
    """Whether the inputs held no file at all."""
    receipts: list[Receipt] = field(default_factory=list)
    requests: list[IncomingDocument] = field(default_factory=list)
    """The status requests, which are still to be answered."""
    schedules: list[Schedule] = field(default_factory=list)
    """Every schedule that got an acknowledgement in this run, whatever the verdict."""
    confirmed_by_neighbours: list[Interval] = field(default_factory=list)
    """The time of each confirmation of a neighbouring operator that got one."""
    markets: set[Market] = field(default_factory=set)
    """The markets of all schedules among the inputs, including those that were not answered again."""
    accepted_markets: set[Market] = field(default_factory=set)
    """The markets of the schedules that were accepted wholly or in part, in this run or an earlier one."""
    errors: list[EsmpError] = field(default_factory=list)
    may_lack_a_schedule: bool = False
    """Whether an input failed through no fault of its own, so that a valid schedule may have been missed."""

    def add_market(self, record: ReceiptRecord | None) -> None:
        """Notes the market of a received file, if that file is a schedule."""
        if record is None or record.market is None:
            return
        self.markets.add(record.market)
        if record.is_accepted:
            self.accepted_markets.add(record.market)


class _UnreadDocument(NamedTuple):
    """One document of an input, before it is parsed."""

    document: Input
    received_at: datetime | None
    """The time of receipt, if the caller gave one."""


def receive_all(
    environment: Environment, sources: Input | Iterable[Input], received_at: ReceivedAt, stamp: Stamp, *, only_new: bool
) -> Batch:
    """Reads all sources, and acknowledges each document. Status requests are only set aside, to be answered later.

    The schedules are judged in their order of receipt, and their receipts are listed by sender. With `only_new`, a
    file is passed over if the store has had the same bytes with the same time of receipt.
    """
    batch = Batch()
    unread = _load_all(environment.each_source(sources), received_at, batch)
    if only_new:
        unread = _without_known(environment, unread, batch)
    documents = _read_all(environment, unread, batch)
    batch.requests = [incoming for incoming in documents if incoming.request]
    schedules = _in_order_of_receipt(documents)
    others = [incoming for incoming in documents if not incoming.schedule and not incoming.request]

    receipts: dict[ReceiptKey, Receipt] = {}
    for incoming in (*schedules, *others):
        with _recording_failure(incoming.payload.name, batch):
            if receipt := _acknowledge_in_batch(environment, incoming, stamp, batch, only_new=only_new):
                receipts[key_of(incoming)] = receipt

    keys_by_sender = map(key_of, (*sorted(schedules, key=_submitter_of), *others))
    batch.receipts = [receipts[key] for key in keys_by_sender if key in receipts]
    return batch


def _acknowledge_in_batch(
    environment: Environment, incoming: IncomingDocument, stamp: Stamp, batch: Batch, *, only_new: bool
) -> Receipt | None:
    """Acknowledges a document, adds a schedule to the batch, and returns the receipt.

    Returns None if another poll has just answered the file. It also does if the file is itself a valid acknowledgement,
    which gets no reply and causes only a warning. Any other file that cannot be answered raises.
    """
    with environment.store.writing() as transaction:
        if only_new and (record := transaction.receipt_record(key_of(incoming))):
            batch.add_market(record)
            return None
        receipt = record_receipt(environment, transaction, incoming, stamp)
        record = transaction.receipt_record(key_of(incoming))
    if receipt is None:
        is_valid_acknowledgement = incoming.header == NEVER_ACKNOWLEDGED and not incoming.problems
        if not is_valid_acknowledgement:
            raise incoming.no_reply_error()
        warn(str(incoming.no_reply_error()))
    if incoming.schedule:
        batch.schedules.append(incoming.schedule)
        batch.add_market(record)
    elif interval := time_confirmed_by_neighbour(incoming):
        batch.confirmed_by_neighbours.append(interval)
    return receipt


@contextmanager
def _recording_failure(source: object, batch: Batch) -> Iterator[None]:
    """Catches a failure in the work on one input, and adds it to the batch's errors, so that the others can go on.

    A failure of esmp or of the machine says nothing about the sender, so the input gets no verdict and can be given
    again. A failure of the store, and a warning that the caller has made an error, still stop everything.
    """
    name = source if isinstance(source, str | os.PathLike) else "an input"
    try:
        yield
        return
    except (StoreError, EsmpWarning):
        raise
    except EsmpError as error:
        failure = error
    except MemoryError as error:
        # The traceback holds the input's bytes. In newer Pythons it is part of a cycle, and would not be freed at once.
        error.__traceback__ = None
        failure = EsmpError(f"{name} was not answered: there is not enough memory for it")
    except Exception as error:  # noqa: BLE001 (it is reported, and the others must still get their replies)
        failure = EsmpError(f"{name} was not answered, because of an internal error: {error!r}")
    batch.errors.append(failure)
    is_fault_of_input = isinstance(failure, DocumentError) or isinstance(failure.__cause__, FileNotFoundError)
    if not is_fault_of_input:
        batch.may_lack_a_schedule = True


def _load_all(sources: Iterable[Input], received_at: ReceivedAt, batch: Batch) -> Iterator[_UnreadDocument]:
    """Yields each document in the sources, and notes in the batch what cannot be loaded. A zip may hold several."""
    for source in sources:
        batch.is_empty = False
        unread = []
        with _recording_failure(source, batch):
            documents = documents_in(source)
            given_time = given_time_of_receipt(received_at, source)
            unread = [_UnreadDocument(document, given_time) for document in documents]
        yield from unread


def _without_known(
    environment: Environment, documents: Iterable[_UnreadDocument], batch: Batch
) -> Iterator[_UnreadDocument]:
    """Yields the documents that the store has not received before. Of the others, the batch notes only the market."""

    def with_bytes() -> Iterator[tuple[bytes, _UnreadDocument]]:
        for unread in documents:
            with _recording_failure(None, batch):
                data = payload_of(unread.document).data
                yield data, unread

    for portion in in_portions(with_bytes(), lambda pair: len(pair[0])):
        new = []
        with environment.store.reading() as transaction:
            for data, unread in portion:
                record = transaction.receipt_record(ReceiptKey(hashlib.sha256(data).hexdigest(), unread.received_at))
                batch.add_market(record)
                if record is None:
                    new.append(unread)
        yield from new


def _read_all(environment: Environment, documents: Iterable[_UnreadDocument], batch: Batch) -> list[IncomingDocument]:
    """Parses each document, and notes in the batch what fails. The result is sorted by checksum and time of receipt.

    Of files with the same bytes and the same time of receipt, only the first by name is returned.
    """
    by_key: dict[ReceiptKey, IncomingDocument] = {}
    for document, given_time in documents:
        with _recording_failure(getattr(document, "name", None), batch):
            incoming = read_incoming(environment, document, given_time)
            copy = by_key.get(key_of(incoming))
            if copy is None or (incoming.payload.name or "") < (copy.payload.name or ""):
                by_key[key_of(incoming)] = _without_needless_bytes(environment, incoming)
        del document  # If it was too large to read, its bytes must not crowd out the next one.
    return [by_key[key] for key in sorted(by_key)]


def _without_needless_bytes(environment: Environment, incoming: IncomingDocument) -> IncomingDocument:
    """Drops a file's bytes unless they are to be archived or read again, as all files of a batch are held at once."""
    if environment.has_ledger or time_confirmed_by_neighbour(incoming):
        return incoming
    return replace(incoming, payload=Payload(b"", incoming.payload.name))


def _in_order_of_receipt(documents: Sequence[IncomingDocument]) -> list[IncomingDocument]:
    """Returns the documents that are schedules, in their order of receipt or, where that does not tell, of creation.

    Versions of one schedule with the same time of receipt, or with none, go upwards. A lower one that was created later
    is moved to just before the higher.
    """
    schedules = [(incoming, incoming.schedule) for incoming in documents if incoming.schedule]
    highest_first = sorted(schedules, key=lambda pair: (pair[1].version, pair[1].created), reverse=True)
    earliest: dict[object, tuple[datetime, datetime]] = {}
    keyed_documents = []
    for incoming, schedule in highest_first:
        times = (incoming.received_at or schedule.created, schedule.created)
        # Each version is sorted by its own times, or by those of a higher version if they are earlier.
        versions = (_submitter_of(incoming), schedule.id, incoming.received_at)
        earliest[versions] = min(earliest.get(versions, times), times)
        tie_breakers = (schedule.id, times, schedule.process_type, incoming.sha256)
        keyed_documents.append(((earliest[versions], schedule.version, tie_breakers), incoming))
    return [incoming for _, incoming in sorted(keyed_documents, key=lambda pair: pair[0])]


def _submitter_of(incoming: IncomingDocument) -> Submitter:
    """Returns the market, sender and party of an incoming document, which must be a schedule."""
    assert incoming.schedule
    return incoming.profile.submitter_of(incoming.schedule)
