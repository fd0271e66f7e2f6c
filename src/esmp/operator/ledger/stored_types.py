"""The types that the store keeps, beside those of the model."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from typing import NamedTuple, TypeVar

from esmp.answering.acknowledging import Receipt
from esmp.core.matching.context import Confirmed
from esmp.model.documents import Dialect, Market, Rights, Schedule
from esmp.model.series import Identifier, SeriesKey

Directive = TypeVar("Directive", Schedule, Rights)
"""A document that the operator itself brings in: a schedule of imposed series, or capacity rights."""

ConfirmedTrades = Mapping[SeriesKey, Sequence[Confirmed]]
"""What was last confirmed for each trade of a market. A trade that was matched in pieces has a record for each."""


class ReceivedConfirmation(Schedule):
    """A neighbouring operator's confirmation that was received. It is stored as a directive, but is only compared."""


@dataclass(frozen=True)
class StoredVerdict:
    """The verdict on a document's bytes, and what it rested on."""

    receipt: Receipt
    received_at: datetime
    profile_checksum: str | None
    """A checksum of the settings and rules that the document was judged under. Format 1 kept none."""


@dataclass(frozen=True, kw_only=True)
class MarketState:
    """How far a market has been settled. The names of these fields are part of the ledger's format."""

    runs: int = 0
    """How often a run has recorded anything. If it rises while a run is working, another run got in between."""
    profile: str | None = None
    """The text of the profile that it was last settled under."""
    own_policy: bool = False
    """Whether it was ever settled with a policy of the user's own."""
    is_firm: bool = False
    final_until: datetime | None = None
    """The end of the time that is final, after a cut-off for a part of the market."""
    is_closed: bool = False
    """Whether all of its time is final."""
    silent: Mapping[Identifier, Dialect] = field(default_factory=dict)
    """The parties that have had a confirmation without sending a schedule, each with the dialect that it got."""
    reported_inputs: str | None = None
    """A checksum of the inputs behind the parties' last reports. None if the next run must settle the whole market."""
    reported_document: int = 0
    """The id of the last schedule that those reports take into account."""
    applied_orders: list[str] = field(default_factory=list)
    """The identification and version of each order that the last run applied."""

    @property
    def has_final_time(self) -> bool:
        """Whether the market has had a cut-off, for all of its time or for a part."""
        return self.is_closed or self.final_until is not None


class ReportKey(NamedTuple):
    """Identifies a report within one market. A newer report with the same key takes the place of the older."""

    recipient: str
    party: str
    kind: str


class ReceiptKey(NamedTuple):
    """Identifies one submission of a file, however often a polled inbox shows it."""

    sha256: str
    received_at: datetime | None
    """The time of receipt, if the caller gave one. Without one, the key matches any earlier receipt of the bytes."""


class ReceiptRecord(NamedTuple):
    """What the store keeps of a submission, so that a later run can choose its markets without reading the file."""

    market: Market | None = None
    """The market of a schedule. It is None for any other file."""
    is_accepted: bool = False
    """Whether the schedule was accepted, wholly or in part."""
