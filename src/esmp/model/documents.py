"""The documents of the scheduling process, in a form that is the same for every dialect."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import datetime
from functools import cached_property
from typing import NamedTuple, TypeAlias

from esmp.model.series import Border, Identifier, Reason, Series, SeriesKey, border_of, is_external
from esmp.model.time import Interval, overlap

# Roles
SYSTEM_OPERATOR = "A04"
BALANCE_RESPONSIBLE = "A08"
OPERATOR_ROLES = (SYSTEM_OPERATOR, "A49")

# Process types
DAY_AHEAD = "A01"
WHOLE_DAY = "A17"
INTRADAY_TOTAL = "A18"

UNKNOWN = "UNKNOWN"
"""The placeholder where a reply must name something that the sender did not state."""

# Types of confirmation
INTERMEDIATE = "A07"
FINAL = "A08"


class Dialect(NamedTuple):
    """The XML format of a document: the family `cim` or `ess`, and a version of it."""

    family: str
    version: str | None = None
    """None stands for the usual version of each kind of document."""

    def __str__(self) -> str:
        family = self.family.upper()
        return f"{family} {self.version}" if self.version else family


class Market(NamedTuple):
    """One operator's process for one interval. The schedules of one market are matched with each other."""

    operator: str
    interval: Interval
    process_type: str


class Submitter(NamedTuple):
    """One sender, sending for one party in one market. The schedules of one submitter are versions of each other."""

    market: Market
    sender: str
    party: str


@dataclass(frozen=True, kw_only=True)
class Document:
    """The header that all the documents have in common."""

    dialect: Dialect
    id: str
    created: datetime
    sender: Identifier
    sender_role: str
    receiver: Identifier
    receiver_role: str | None = None


@dataclass(frozen=True, kw_only=True)
class Schedule(Document):
    """What one party plans to trade, produce and consume in an interval, as it tells the operator."""

    version: int
    type: str
    process_type: str
    classification: str
    interval: Interval
    domain: Identifier | None = None
    subject: Identifier | None = None
    """The party whose schedule it is, if the document names one. The sender may be its agent."""
    subject_role: str | None = None
    matching_period: Interval | None = None
    """The last part of the interval, which this version may change. The time before it must stay as it was."""
    series: tuple[Series, ...] = ()

    @property
    def party(self) -> Identifier:
        """Whose schedule it is: the subject party, or else the sender."""
        return self.subject or self.sender

    @property
    def market(self) -> Market:
        """The market that its header names. `Profile.market_of` also allows for process types that form one market."""
        return Market(self.receiver, self.interval, self.process_type)

    @property
    def submitter(self) -> Submitter:
        """Its market, sender and party. `Profile.submitter_of` also allows for process types that form one market."""
        return Submitter(self.market, self.sender, self.party)

    @cached_property
    def home_area(self) -> Identifier | None:
        """The area that the schedule is about: its domain, unless its series name only other areas.

        In that case, it is the area that they name most often.
        """
        areas: list[Identifier | None] = []
        for series in self.series:
            areas += [series.key.in_area, series.key.out_area]
        uses = Counter(filter(None, areas))
        if self.domain in uses or not uses:
            return self.domain
        return max(uses, key=uses.__getitem__)


def concurrent_markets(market: Market, markets: Iterable[Market]) -> list[Market]:
    """The same operator's other markets that share some of its time, in order."""
    same_operator = [other for other in sorted(markets) if other.operator == market.operator]
    return [other for other in same_operator if other != market and overlap(other.interval, market.interval)]


def relays(schedule: Schedule, key: SeriesKey) -> bool:
    """Whether the sender passes this cross-border trade on as a neighbouring operator, and is no party to it."""
    if schedule.sender_role not in OPERATOR_ROLES:
        return False
    is_party_to_trade = schedule.sender in (key.in_party, key.out_party)
    return is_external(key) and not is_party_to_trade


def borders_relayed_in(schedule: Schedule) -> set[Border]:
    """The borders across which the schedule relays trades, as the neighbouring operator that sends their far side."""
    if schedule.sender_role not in OPERATOR_ROLES:
        return set()
    return {border_of(series.key) for series in schedule.series if relays(schedule, series.key)}


@dataclass(frozen=True)
class Refusal:
    """A series that the acknowledgement refused, in a schedule that it accepted."""

    place: int
    """Its index in the schedule as that was sent."""
    zeros: Series
    """The series with zero throughout the schedule's interval, as a confirmation lists it."""
    cause: str
    """Why it was refused, in words for its sender."""


@dataclass(frozen=True)
class InForce:
    """A party's last accepted schedule, with each refused series at its last accepted version, if it has one."""

    schedule: Schedule
    refusals: tuple[Refusal, ...] = ()
    former_keys: tuple[SeriesKey, ...] = ()
    """The series keys that earlier versions had, and that this one lacks."""

    @property
    def keys(self) -> list[SeriesKey]:
        """The keys that this version or an earlier one has."""
        return [*(series.key for series in self.schedule.series), *self.former_keys]

    def after(self, earlier: "InForce | None") -> "InForce":
        """A copy whose `former_keys` are the keys that `earlier`, the version before, had and that this one lacks."""
        if earlier is None:
            return self
        present = set(self.keys)
        return replace(self, former_keys=tuple(key for key in earlier.keys if key not in present))


@dataclass(frozen=True, kw_only=True)
class Received:
    """The header of a document that is to be acknowledged, as far as it could be read."""

    dialect: Dialect
    sender: Identifier
    sender_role: str | None = None
    receiver: Identifier | None = None
    receiver_role: str | None = None
    id: str | None = None
    version: int | None = None
    type: str | None = None
    process_type: str | None = None
    created: datetime | None = None
    interval: Interval | None = None


@dataclass(frozen=True, kw_only=True)
class IntervalError:
    """An interval that an acknowledgement finds fault with, and the reasons. It is not a Python exception."""

    interval: Interval
    reasons: tuple[Reason, ...]


@dataclass(frozen=True, kw_only=True)
class Rejection:
    """What an acknowledgement says of one series or record that it does not fully accept."""

    id: str
    version: int | None = None
    reasons: tuple[Reason, ...] = ()
    interval_errors: tuple[IntervalError, ...] = ()


@dataclass(frozen=True, kw_only=True)
class Acknowledgement(Document):
    """The reply that says whether a document was accepted. The `received_` fields identify that document."""

    received_id: str | None = None
    received_version: int | None = None
    received_type: str | None = None
    received_process_type: str | None = None
    received_title: str | None = None
    received_created: datetime | None = None
    received_at: datetime | None = None
    reasons: tuple[Reason, ...]
    rejections: tuple[Rejection, ...] = ()
    """The time series that were not fully accepted."""
    rejected_series: tuple[Rejection, ...] = ()
    """The same for CIM's `Rejected_Series`, which are series of other kinds of document."""
    rejected_records: tuple[Rejection, ...] = ()
    """The same for CIM's `Rejected_MktActivityRecord`."""
    interval_errors: tuple[IntervalError, ...] = ()


@dataclass(frozen=True, kw_only=True)
class Anomaly:
    """A series that an anomaly report lists, with the sender, identification and version of its schedule."""

    origin_sender: Identifier
    origin_id: str
    origin_version: int
    series: Series


@dataclass(frozen=True, kw_only=True)
class AnomalyReport(Document):
    """The reply that tells a party, before the cut-off, which of its trades do not match."""

    interval: Interval
    domain: Identifier | None = None
    process_type: str | None = None
    anomalies: tuple[Anomaly, ...] = ()

    @property
    def series(self) -> tuple[Series, ...]:
        """The series of all the anomalies, whichever side sent them."""
        return tuple(anomaly.series for anomaly in self.anomalies)


@dataclass(frozen=True, kw_only=True)
class Confirmation(Document):
    """The reply that tells a party which quantities hold after matching."""

    type: str
    interval: Interval
    confirmed_id: str | None = None
    """The identification of the schedule that is confirmed."""
    confirmed_version: int | None = None
    related_id: str | None = None
    related_version: int | None = None
    domain: Identifier | None = None
    subject: Identifier | None = None
    subject_role: str | None = None
    process_type: str | None = None
    reasons: tuple[Reason, ...]
    imposed: tuple[Series, ...] = ()
    """Series that the party did not send, but that the operator holds it to."""
    confirmed: tuple[Series, ...] = ()
    """The party's own series, with the quantities that hold."""

    @property
    def series(self) -> tuple[Series, ...]:
        """The confirmed series, and then the imposed ones."""
        return self.confirmed + self.imposed


WithSeries: TypeAlias = Schedule | AnomalyReport | Confirmation
"""The documents that schedule quantities, or answer with them."""


@dataclass(frozen=True, kw_only=True)
class StatusRequest(Document):
    """A party's request for a reply on the present state of its schedule."""

    type: str
    interval: Interval | None = None
    process_type: str | None = None
    subject: Identifier | None = None


@dataclass(frozen=True, kw_only=True)
class Rights(Document):
    """Capacity that an allocator has granted. The in party of each series is its holder."""

    version: int
    interval: Interval
    status: str
    series: tuple[Series, ...] = ()
