"""Receives many files at once. Whatever one of them causes, the others are answered."""

import os
from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from datetime import datetime
from typing import Any

from esmp.core.replies.stamp import Stamp
from esmp.errors import DocumentError, EsmpError, EsmpWarning, NoReplyError, warn
from esmp.formats.dialects.salvage import NEVER_ACKNOWLEDGED
from esmp.formats.loading import Input, documents_in, each_source
from esmp.model.documents import Schedule, Submitter
from esmp.model.reason_codes import FULLY_REFUSED
from esmp.operator.ledger.store import StoreError
from esmp.operator.receiving.acknowledger import Acknowledger
from esmp.operator.receiving.incoming import IncomingDocument, ReceivedAt, time_given
from esmp.operator.results import Receipt


@dataclass
class Batch:
    is_empty: bool = True
    receipts: list[Receipt] = field(default_factory=list)
    requests: list[IncomingDocument] = field(default_factory=list)
    schedules: list[Schedule] = field(default_factory=list)
    accepted: list[Schedule] = field(default_factory=list)
    """Wholly or in part, now or earlier."""
    errors: list[EsmpError] = field(default_factory=list)
    may_lack_a_schedule: bool = False
    """An input failed through no fault of its own."""


def receive_all(desk: Acknowledger, sources: Input | Iterable[Input], received_at: ReceivedAt, stamp: Stamp) -> Batch:
    batch = Batch()
    arrivals = _open_all(desk, sources, received_at, batch)
    batch.requests = sorted((arrival for arrival in arrivals if arrival.request), key=lambda arrival: arrival.sha256)
    order = _order_of_sending([arrival for arrival in arrivals if not arrival.request])
    receipts = {}
    # Who came first decides who holds a border's far side, so they are taken by time, and listed by sender.
    for arrival in sorted((one for one in arrivals if not one.request), key=lambda one: order[one.sha256][1:]):
        with _on_its_own(arrival.payload.name, batch):
            try:
                receipts[arrival.sha256] = receipt = desk.acknowledge(arrival, stamp)
            except NoReplyError as error:
                if arrival.header != NEVER_ACKNOWLEDGED or arrival.problems:
                    raise
                warn(str(error))
                continue
            if arrival.schedule:
                batch.schedules.append(arrival.schedule)
                batch.accepted += [] if receipt.code == FULLY_REFUSED else [arrival.schedule]
    batch.receipts = [receipts[sha256] for sha256 in sorted(receipts, key=order.__getitem__)]
    return batch


@contextmanager
def _on_its_own(name: object, batch: Batch) -> Iterator[None]:
    """A failure of ours or of the machine is no verdict on the sender, so it gets none, and can be given again."""
    about = f"{name if isinstance(name, str | os.PathLike) else 'an input'} was not answered"
    try:
        yield
        return
    except (StoreError, EsmpWarning):
        raise
    except EsmpError as error:
        failure = error
    except MemoryError:
        failure = EsmpError(f"{about}: there is not enough memory for it")
    except Exception as error:  # noqa: BLE001 (it is reported, and the others are still owed their replies)
        failure = EsmpError(f"{about}, because of an internal error: {error!r}")
    batch.errors.append(failure)
    if not isinstance(failure, DocumentError) and not isinstance(failure.__cause__, FileNotFoundError):
        batch.may_lack_a_schedule = True


def _open_all(
    desk: Acknowledger, sources: Input | Iterable[Input], received_at: ReceivedAt, batch: Batch
) -> list[IncomingDocument]:
    """Identical files count once."""
    arrivals: dict[str, IncomingDocument] = {}
    for source in each_source(sources):
        batch.is_empty = False
        with _on_its_own(source, batch):
            for document in documents_in(source):
                with _on_its_own(getattr(document, "name", None), batch):
                    arrival = desk.open(document, time_given(received_at, source))
                    twin = arrivals.get(arrival.sha256)
                    if twin is None or _precedence(arrival) < _precedence(twin):
                        arrivals[arrival.sha256] = replace(arrival, payload=desk.store.to_keep(arrival.payload))
    return list(arrivals.values())


def _precedence(arrival: IncomingDocument) -> tuple[float, str]:
    return arrival.received_at.timestamp() if arrival.received_at else 0, arrival.payload.name or ""


def _order_of_sending(arrivals: list[IncomingDocument]) -> dict[str, tuple[Any, ...]]:
    """For each arrival: its sender; then the identification that came first, and its versions upwards."""
    times: dict[tuple[Submitter, str], list[tuple[datetime, datetime]]] = defaultdict(list)
    for arrival in arrivals:
        if sent := arrival.schedule:
            times[arrival.profile.submitter_of(sent), sent.id].append(
                (arrival.received_at or sent.created, sent.created)
            )

    def order(arrival: IncomingDocument) -> tuple[Any, ...]:
        if (sent := arrival.schedule) is None:
            return (1,), 1, arrival.sha256
        submitter = arrival.profile.submitter_of(sent)
        since = min(times[submitter, sent.id])
        return (0, submitter), 0, since, sent.id, sent.version, sent.created, sent.process_type, arrival.sha256

    return {arrival.sha256: order(arrival) for arrival in arrivals}
