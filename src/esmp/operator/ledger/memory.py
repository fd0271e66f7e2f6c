"""The store without a ledger. It keeps what decides later replies, and no archive."""

import threading
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from datetime import datetime
from typing import Any, TypeVar

from esmp.core.matching.terms import Confirmed
from esmp.formats.reply import Reply
from esmp.formats.sources import Payload
from esmp.model.documents import InForce, Market, Rights, Submitter
from esmp.model.series import Border, SeriesKey
from esmp.model.time import Interval
from esmp.operator.ledger.store import (
    ConfirmedTrades,
    Directive,
    MarketState,
    Records,
    ReportKey,
    StoredVerdict,
    span_of,
    touches,
)

_T = TypeVar("_T")


class MemoryStore:
    def __init__(self) -> None:
        self.lock = threading.RLock()
        self.records = MemoryRecords()

    @contextmanager
    def writing(self) -> Iterator[Records]:
        """Nothing is undone: callers do all that can fail before their first write."""
        with self.lock:
            yield self.records

    reading = writing

    def to_keep(self, payload: Payload) -> Payload:
        return Payload(b"", payload.name)

    def time_of_receipt(self, created: datetime, now: datetime) -> datetime:
        return created

    def beside_request(self, receipts: Sequence[_T], final: bool) -> tuple[Sequence[_T], bool]:
        """It starts empty, so what is given with a request stands in for what happened before."""
        return (), final

    def why_empty(self) -> str:
        return "no such market is known"


class MemoryRecords:
    def __init__(self) -> None:
        self._answers: dict[str, StoredVerdict] = {}
        self._in_force: dict[Market, dict[Submitter, InForce]] = defaultdict(dict)
        self._states: dict[Market, MarketState] = {}
        self._standing: dict[Market, dict[SeriesKey, Sequence[Confirmed]]] = defaultdict(dict)
        self._far_sides: dict[str, dict[Border, str]] = defaultdict(dict)
        self._directives: list[Any] = []
        self._replaced: set[int] = set()
        self._final_replies: dict[Market, list[Reply]] = {}
        self._told: dict[Market, dict[ReportKey, str]] = defaultdict(dict)

    def answer_to(self, sha256: str) -> StoredVerdict | None:
        return self._answers.get(sha256)

    def add_document(
        self,
        payload: Payload,
        received_at: datetime,
        replies: Sequence[Reply] = (),
        answer: StoredVerdict | None = None,
    ) -> int:
        if answer:
            self._answers[answer.sha256] = answer
        return len(self._answers)

    def add_unanswered(self, payload: Payload, received_at: datetime, sha256: str) -> None:
        pass

    def in_force(self, submitter: Submitter) -> InForce | None:
        return self._in_force[submitter.market].get(submitter)

    def put_in_force(self, submitter: Submitter, held: InForce, document: int) -> None:
        self._states.setdefault(submitter.market, MarketState())
        self._in_force[submitter.market][submitter] = held

    def submitters(self, market: Market) -> list[Submitter]:
        return list(self._in_force[market])

    def markets(self, near: Interval | None) -> dict[Market, MarketState]:
        return {market: state for market, state in self._states.items() if touches(market.interval, near)}

    def put_state(self, market: Market, state: MarketState) -> None:
        self._states[market] = state

    def standing(self, market: Market, trades: Iterable[SeriesKey] | None = None) -> ConfirmedTrades:
        known = self._standing[market]
        return dict(known) if trades is None else {trade: known[trade] for trade in trades if trade in known}

    def put_standing(self, market: Market, changes: ConfirmedTrades) -> None:
        self._standing[market] = {trade: one for trade, one in {**self._standing[market], **changes}.items() if one}

    def far_sides(self, operator: str) -> Mapping[Border, str]:
        return dict(self._far_sides[operator])

    def hold_far_side(self, operator: str, border: Border, sender: str) -> None:
        self._far_sides[operator].setdefault(border, sender)

    def directives(self, kind: type[Directive], near: Interval | None, *, replaced: bool = False) -> list[Directive]:
        asked = (one for number, one in enumerate(self._directives) if (number in self._replaced) == replaced)
        return [one for one in asked if isinstance(one, kind) and touches(span_of(one), near)]

    def versions(self, document: Directive) -> dict[int, Directive]:
        name = type(document), document.sender, document.id
        return {number: one for number, one in enumerate(self._directives) if (type(one), one.sender, one.id) == name}

    def add_directive(self, document: Directive, payload: Payload, at: datetime, replaces: Iterable[int]) -> None:
        self._directives.append(document)
        self._replaced.update(replaces)

    def has_rights(self) -> bool:
        return any(isinstance(one, Rights) for one in self._directives)

    def add_reports(self, market: Market, at: datetime, replies: Sequence[Reply], *, closing: bool = False) -> None:
        if closing:
            self._final_replies[market] = list(replies)

    def final_replies(self, market: Market) -> list[Reply]:
        return self._final_replies[market]

    def told(self, market: Market) -> dict[ReportKey, str]:
        return dict(self._told[market])

    def put_told(self, market: Market, gists: Mapping[ReportKey, str | None]) -> None:
        self._told[market] = {topic: gist for topic, gist in {**self._told[market], **gists}.items() if gist}
