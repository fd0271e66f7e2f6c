"""Receives many files at once. Whatever goes wrong with one of them, the others are answered."""

import os
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from datetime import datetime
from typing import Any

from esmp.core.replies.stamp import Stamp
from esmp.errors import DocumentError, EsmpError, EsmpWarning, NoReplyError, warn
from esmp.formats.dialects.salvage import NEVER_ACKNOWLEDGED
from esmp.formats.loading import Input, documents_in, each_source
from esmp.formats.sources import Payload
from esmp.model.documents import Schedule, Submitter
from esmp.model.reason_codes import FULLY_REFUSED
from esmp.operator.environment import Environment
from esmp.operator.ledger.database import StoreError
from esmp.operator.receiving.acknowledger import acknowledge_incoming
from esmp.operator.receiving.incoming import IncomingDocument, ReceivedAt, given_time_of_receipt, read_incoming
from esmp.operator.results import Receipt


@dataclass
class Batch:
    """What came of receiving the inputs of one run."""

    is_empty: bool = True
    """Whether the inputs held no file at all."""
    receipts: list[Receipt] = field(default_factory=list)
    requests: list[IncomingDocument] = field(default_factory=list)
    """The status requests, which are still to be answered."""
    schedules: list[Schedule] = field(default_factory=list)
    """Every schedule that got an acknowledgement, whatever the verdict."""
    accepted: list[Schedule] = field(default_factory=list)
    """The schedules that were accepted wholly or in part, in this run or an earlier one."""
    errors: list[EsmpError] = field(default_factory=list)
    may_lack_a_schedule: bool = False
    """Whether an input failed through no fault of its own, so that a valid schedule may have been missed."""


def receive_all(
    environment: Environment, sources: Input | Iterable[Input], received_at: ReceivedAt, stamp: Stamp
) -> Batch:
    """Reads all sources, and acknowledges each document. Status requests are only set aside, to be answered later.

    The documents are judged in the order in which they were sent, because the first sender to speak for the far side
    of a border keeps it. Their receipts are listed by sender.
    """
    batch = Batch()
    documents = sorted(_read_all(environment, sources, received_at, batch), key=lambda incoming: incoming.sha256)
    batch.requests = [incoming for incoming in documents if incoming.request]
    schedules = _in_order_of_sending(documents)
    others = [incoming for incoming in documents if not incoming.schedule and not incoming.request]

    receipts: dict[str, Receipt] = {}
    for incoming in (*schedules, *others):
        with _recording_failure(incoming.payload.name, batch):
            if receipt := _acknowledge_in_batch(environment, incoming, stamp, batch):
                receipts[incoming.sha256] = receipt

    by_sender = (*sorted(schedules, key=_submitter_of), *others)
    batch.receipts = [receipts[incoming.sha256] for incoming in by_sender if incoming.sha256 in receipts]
    return batch


def _acknowledge_in_batch(
    environment: Environment, incoming: IncomingDocument, stamp: Stamp, batch: Batch
) -> Receipt | None:
    """Acknowledges a document and returns its receipt. A schedule is also added to the batch's lists.

    A valid acknowledgement among the inputs is owed no reply, so it causes only a warning, and has no receipt.
    """
    try:
        receipt = acknowledge_incoming(environment, incoming, stamp)
    except NoReplyError as error:
        is_valid_acknowledgement = incoming.header == NEVER_ACKNOWLEDGED and not incoming.problems
        if not is_valid_acknowledgement:
            raise
        warn(str(error))
        return None
    if incoming.schedule:
        batch.schedules.append(incoming.schedule)
        if receipt.code != FULLY_REFUSED:
            batch.accepted.append(incoming.schedule)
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
    except MemoryError:
        failure = EsmpError(f"{name} was not answered: there is not enough memory for it")
    except Exception as error:  # noqa: BLE001 (it is reported, and the others are still owed their replies)
        failure = EsmpError(f"{name} was not answered, because of an internal error: {error!r}")
    batch.errors.append(failure)
    is_fault_of_input = isinstance(failure, DocumentError) or isinstance(failure.__cause__, FileNotFoundError)
    if not is_fault_of_input:
        batch.may_lack_a_schedule = True


def _read_all(
    environment: Environment, sources: Input | Iterable[Input], received_at: ReceivedAt, batch: Batch
) -> Iterable[IncomingDocument]:
    """Reads each document in the sources, and notes in the batch what fails. Of identical files, one is returned."""
    by_checksum: dict[str, IncomingDocument] = {}
    for source in each_source(sources):
        batch.is_empty = False
        with _recording_failure(source, batch):
            for document in documents_in(source):
                with _recording_failure(getattr(document, "name", None), batch):
                    incoming = read_incoming(environment, document, given_time_of_receipt(received_at, source))
                    copy = by_checksum.get(incoming.sha256)
                    if copy is None or _rank_among_copies(incoming) < _rank_among_copies(copy):
                        by_checksum[incoming.sha256] = _without_needless_bytes(environment, incoming)
    return by_checksum.values()


def _rank_among_copies(incoming: IncomingDocument) -> tuple[float, str]:
    """Returns a sort key that is lowest for the copy of a file that counts: the first received, then by name."""
    seconds = incoming.received_at.timestamp() if incoming.received_at else 0
    return seconds, incoming.payload.name or ""


def _without_needless_bytes(environment: Environment, incoming: IncomingDocument) -> IncomingDocument:
    """Drops a file's bytes unless a ledger is to archive them, because all files of a batch are held at once."""
    if environment.has_ledger:
        return incoming
    return replace(incoming, payload=Payload(b"", incoming.payload.name))


def _in_order_of_sending(documents: Sequence[IncomingDocument]) -> list[IncomingDocument]:
    """Returns the documents that are schedules, in the order in which they count as sent.

    All versions of one schedule stay together, the lowest first. They take the place of the version that was received
    first or, where no time of receipt is given, created first.
    """
    schedules = [(incoming, incoming.schedule) for incoming in documents if incoming.schedule]
    times: dict[tuple[Submitter, str], list[tuple[datetime, datetime]]] = defaultdict(list)
    for incoming, schedule in schedules:
        sent_at = incoming.received_at or schedule.created
        times[_submitter_of(incoming), schedule.id].append((sent_at, schedule.created))

    sort_keys: dict[str, tuple[Any, ...]] = {}
    for incoming, schedule in schedules:
        first_sent = min(times[_submitter_of(incoming), schedule.id])
        tie_breakers = (schedule.created, schedule.process_type, incoming.sha256)
        sort_keys[incoming.sha256] = (first_sent, schedule.id, schedule.version, *tie_breakers)
    return sorted((incoming for incoming, _ in schedules), key=lambda incoming: sort_keys[incoming.sha256])


def _submitter_of(incoming: IncomingDocument) -> Submitter:
    """Returns the market, sender and party of an incoming document, which must be a schedule."""
    assert incoming.schedule
    return incoming.profile.submitter_of(incoming.schedule)
