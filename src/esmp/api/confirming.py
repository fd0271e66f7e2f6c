"""`esmp.confirm`: receives a batch of documents, then settles each market."""

import os
from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import nullcontext
from datetime import date, datetime
from typing import Any

from esmp.api.arrival import Arrival, arrive
from esmp.api.desk import Desk, LedgerSource, NewId
from esmp.api.markets import Markets, imposed_series
from esmp.api.requests import answer_request, open_request
from esmp.api.results import Outcome, Receipt
from esmp.clock import Clock
from esmp.codec.catalogue import is_document
from esmp.dialects.salvage import NEVER_ACKNOWLEDGED
from esmp.documents import Input
from esmp.errors import EsmpError, NoReplyError, warn
from esmp.files import files_in
from esmp.ledger import transaction
from esmp.matching.policies import Policy
from esmp.model.documents import Submitter
from esmp.profiles import ProfileSource, load_profile
from esmp.rules.book import Check


def confirm(
    sources: Input | Iterable[Input] = (),
    *,
    profile: ProfileSource = None,
    final: bool = False,
    impose: Input | None = None,
    request: Input | None = None,
    ledger: LedgerSource = None,
    day: date | None = None,
    received_at: datetime | None = None,
    rules: Iterable[Check] = (),
    policy: Policy | None = None,
    clock: Clock = None,
    new_id: NewId = None,
) -> Outcome:
    """Acknowledges each document, matches counterparts, and builds anomaly reports and confirmations.

    `sources` are documents or folders, in any dialects and any order. `impose` is a schedule of series
    that the operator sets. With a status `request`, only its sender is answered. With a `ledger`, the
    markets of the given schedules are settled from all that is in force there; if none is given, every
    market is. `day` chooses the delivery day instead. `policy` replaces the profile's `mismatch`.
    """
    desk = Desk(load_profile(profile, rules=rules), ledger, received_at, clock, new_id)
    imposed = None if impose is None else imposed_series(impose, desk.profile)
    asking = None if request is None else open_request(request, desk.profile)
    arrivals, errors = _open_all(sources, desk)
    receipts = list(_receive_all(arrivals, desk, errors))
    with transaction(desk.ledger) if desk.ledger else nullcontext() as records:
        markets = Markets(desk, records, [a.schedule for a in arrivals if a.schedule], imposed, policy)
        if asking is None:
            reports = [reply for market in markets.chosen(day) for reply in markets.replies(market, final)]
        else:
            refusals, reports = answer_request(asking, markets, final)
            # Without a ledger, files given with a request only stand in for what was received before.
            receipts = (receipts if desk.ledger else []) + refusals
    replies = (*(receipt.reply for receipt in receipts), *reports)
    settled = {} if asking else markets.settled  # One party's answer must not carry the others' trades.
    return Outcome(tuple(receipts), replies, (*errors, *markets.errors), settled, desk.profile.time_zone)


def _open_all(sources: Any, desk: Desk) -> tuple[list[Arrival], list[EsmpError]]:
    is_one = isinstance(sources, str | bytes | os.PathLike) or hasattr(sources, "read") or is_document(sources)
    arrivals: dict[str, Arrival] = {}
    errors: list[EsmpError] = []
    for source in files_in([sources] if is_one else sources):
        try:
            arrival = arrive(source, desk.profile)
        except EsmpError as error:
            errors.append(error)
            continue
        twin = arrivals.get(arrival.sha256)
        if twin is None or (arrival.payload.name or "") < (twin.payload.name or ""):
            arrivals[arrival.sha256] = arrival if desk.ledger else arrival.without_bytes()
    return _in_order_of_sending(list(arrivals.values())), errors


def _in_order_of_sending(arrivals: list[Arrival]) -> list[Arrival]:
    """By content alone: the identification that was used first, then its versions upwards."""
    first_used: dict[tuple[Submitter, str], list[datetime]] = defaultdict(list)
    for schedule in filter(None, (arrival.schedule for arrival in arrivals)):
        first_used[schedule.submitter, schedule.id].append(schedule.created)

    def order(arrival: Arrival) -> tuple[Any, ...]:
        if (sent := arrival.schedule) is None:
            return (1, arrival.sha256)
        since = min(first_used[sent.submitter, sent.id])
        return (0, sent.submitter, since, sent.id, sent.version, sent.created, arrival.sha256)

    return sorted(arrivals, key=order)


def _receive_all(arrivals: list[Arrival], desk: Desk, errors: list[EsmpError]) -> Iterator[Receipt]:
    for arrival in arrivals:
        try:
            yield desk.receive(arrival)
        except NoReplyError as error:
            if arrival.header == NEVER_ACKNOWLEDGED and not arrival.problems:
                warn(str(error))
            else:
                errors.append(error)
