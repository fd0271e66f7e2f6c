"""What the operator asks of a store, whichever kind it is."""

from collections.abc import Iterable, Mapping, Sequence
from contextlib import AbstractContextManager
from dataclasses import dataclass, field
from datetime import datetime
from typing import NamedTuple, Protocol, TypeVar

from esmp.core.matching.terms import Confirmed
from esmp.core.rules.book import Finding
from esmp.errors import EsmpError
from esmp.formats.reply import Reply
from esmp.formats.sources import Payload
from esmp.model.documents import Dialect, InForce, Market, Rights, Schedule, Submitter
from esmp.model.series import Border, Identifier, SeriesKey
from esmp.model.time import Interval

Directive = TypeVar("Directive", Schedule, Rights)
"""A document that the operator itself brings in: its own series, or capacity rights."""

ConfirmedTrades = Mapping[SeriesKey, Sequence[Confirmed]]

_T = TypeVar("_T")


class StoreError(EsmpError):
    """The store has failed, so nothing more can be answered."""


@dataclass(frozen=True)
class StoredVerdict:
    """The verdict on a document's bytes, and what it rested on."""

    sha256: str
    code: str
    findings: tuple[Finding, ...]
    reply: Reply
    received_at: datetime
    profile: str | None
    """A checksum of the settings. Format 1 kept none."""


@dataclass(frozen=True, kw_only=True)
class MarketState:
    runs: int = 0
    """How often it was settled. A run that finds it raised has been overtaken by another."""
    profile: str | None = None
    own_policy: bool = False
    is_firm: bool = False
    final_until: datetime | None = None
    is_closed: bool = False
    silent: Mapping[Identifier, Dialect] = field(default_factory=dict)
    """The parties that have had a confirmation without sending a schedule."""


class ReportKey(NamedTuple):
    """Something that a party is told again and again."""

    recipient: str
    party: str
    kind: str


class Records(Protocol):
    """The store's contents, within one transaction."""

    def answer_to(self, sha256: str) -> StoredVerdict | None: ...

    def add_document(
        self,
        payload: Payload,
        received_at: datetime,
        replies: Sequence[Reply] = (),
        answer: StoredVerdict | None = None,
    ) -> int:
        """With an `answer`, the same bytes will find it from now on."""

    def add_unanswered(self, payload: Payload, received_at: datetime, sha256: str) -> None:
        """Once, however often a polled inbox shows it."""

    def in_force(self, submitter: Submitter) -> InForce | None: ...

    def put_in_force(self, submitter: Submitter, held: InForce, document: int) -> None: ...

    def submitters(self, market: Market) -> list[Submitter]: ...

    def markets(self, near: Interval | None) -> dict[Market, MarketState]:
        """At least all those that overlap or touch the interval."""

    def put_state(self, market: Market, state: MarketState) -> None: ...

    def standing(self, market: Market, trades: Iterable[SeriesKey] | None = None) -> ConfirmedTrades: ...

    def put_standing(self, market: Market, changes: ConfirmedTrades) -> None:
        """An empty sequence removes a trade."""

    def far_sides(self, operator: str) -> Mapping[Border, str]: ...

    def hold_far_side(self, operator: str, border: Border, sender: str) -> None:
        """Unless somebody holds it already."""

    def directives(self, kind: type[Directive], near: Interval | None, *, replaced: bool = False) -> list[Directive]:
        """Those in force, or else those that were replaced; in the order in which they were given."""

    def versions(self, document: Directive) -> dict[int, Directive]:
        """All that have its kind, sender and identification, by their number in the store."""

    def add_directive(self, document: Directive, payload: Payload, at: datetime, replaces: Iterable[int]) -> None: ...

    def has_rights(self) -> bool: ...

    def add_reports(self, market: Market, at: datetime, replies: Sequence[Reply], *, closing: bool = False) -> None: ...

    def final_replies(self, market: Market) -> list[Reply]: ...

    def told(self, market: Market) -> dict[ReportKey, str]:
        """The gist of the last report on each topic that is known to have gone out."""

    def put_told(self, market: Market, gists: Mapping[ReportKey, str | None]) -> None: ...


class Store(Protocol):
    def reading(self) -> AbstractContextManager[Records]:
        """One moment's contents. It creates nothing, and holds up no writer."""

    def writing(self) -> AbstractContextManager[Records]:
        """Writers take turns. What is written is safe on the way out."""

    def to_keep(self, payload: Payload) -> Payload:
        """As much of an input as `add_document` will need."""

    def time_of_receipt(self, created: datetime, now: datetime) -> datetime:
        """For a document that is given without one."""

    def beside_request(self, receipts: Sequence[_T], final: bool) -> tuple[Sequence[_T], bool]:
        """For a run that only answers a status request: the receipts to send, and whether its answer is final."""

    def why_empty(self) -> str: ...


def touches(one: Interval, other: Interval | None) -> bool:
    return other is None or (min(one) <= max(other) and min(other) <= max(one))


def span_of(document: Schedule | Rights) -> Interval:
    """The time that a directive may bear on."""
    ends = [*document.interval, *(end for series in document.series for p in series.periods for end in p.interval)]
    return Interval(min(ends), max(ends))
