"""The documents of the scheduling process."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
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
"""Stands where a reply must name something that the sender did not."""

# Types of confirmation
INTERMEDIATE = "A07"
FINAL = "A08"


class Dialect(NamedTuple):
    """`cim` or `ess`, and a version. Without one, the usual version for each kind of document."""

    family: str
    version: str | None = None

    def __str__(self) -> str:
        return " ".join(filter(None, [self.family.upper(), self.version]))


class Market(NamedTuple):
    """Schedules that share these are matched with each other."""

    operator: str
    interval: Interval
    process_type: str


class Submitter(NamedTuple):
    """Schedules that share these are versions of each other."""

    market: Market
    sender: str
    party: str


@dataclass(frozen=True, kw_only=True)
class Document:
    dialect: Dialect
    id: str
    created: datetime
    sender: Identifier
    sender_role: str
    receiver: Identifier
    receiver_role: str | None = None


@dataclass(frozen=True, kw_only=True)
class Schedule(Document):
    version: int
    type: str
    process_type: str
    classification: str
    interval: Interval
    domain: Identifier | None = None
    subject: Identifier | None = None
    subject_role: str | None = None
    matching_period: Interval | None = None
    series: tuple[Series, ...] = ()

    @property
    def party(self) -> Identifier:
        """Whose schedule it is: the subject party, or else the sender."""
        return self.subject or self.sender

    @property
    def market(self) -> Market:
        return Market(self.receiver, self.interval, self.process_type)

    @property
    def submitter(self) -> Submitter:
        return Submitter(self.market, self.sender, self.party)

    @cached_property
    def home_area(self) -> Identifier | None:
        """The area that the schedule is about: its domain if a series lies there, else the most used."""
        areas = Counter(area for s in self.series for area in (s.key.in_area, s.key.out_area) if area)
        if self.domain in areas or not areas:
            return self.domain
        return areas.most_common(1)[0][0]


def concurrent(market: Market, markets: Iterable[Market]) -> list[Market]:
    """The same operator's other markets that share some of its time, in order."""
    own = (other for other in sorted(markets) if other.operator == market.operator and other != market)
    return [other for other in own if overlap(other.interval, market.interval)]


def relays(schedule: Schedule, key: SeriesKey) -> bool:
    """The sender gives this trade as a neighbouring operator, not as one of its parties."""
    is_named = schedule.sender in (key.in_party, key.out_party)
    return schedule.sender_role in OPERATOR_ROLES and is_external(key) and not is_named


def far_sides_in(schedule: Schedule) -> set[Border]:
    """The borders whose far side the sender speaks for."""
    is_operator = schedule.sender_role in OPERATOR_ROLES
    return {border_of(series.key) for series in schedule.series if is_operator and relays(schedule, series.key)}


@dataclass(frozen=True)
class Refusal:
    """A series that the acknowledgement refused, in a schedule that it accepted."""

    place: int
    """Its index in the schedule as that was sent."""
    zeros: Series
    cause: str


@dataclass(frozen=True)
class InForce:
    """A party's last accepted schedule, with each refused series at its last accepted version, if it has one."""

    schedule: Schedule
    refusals: tuple[Refusal, ...] = ()


@dataclass(frozen=True, kw_only=True)
class Received:
    """What is known of a document that is to be acknowledged. Of a broken one, that may be little."""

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
    interval: Interval
    reasons: tuple[Reason, ...]


@dataclass(frozen=True, kw_only=True)
class Rejection:
    id: str
    version: int | None = None
    reasons: tuple[Reason, ...] = ()
    interval_errors: tuple[IntervalError, ...] = ()


@dataclass(frozen=True, kw_only=True)
class Acknowledgement(Document):
    received_id: str | None = None
    received_version: int | None = None
    received_type: str | None = None
    received_process_type: str | None = None
    received_title: str | None = None
    received_created: datetime | None = None
    received_at: datetime | None = None
    reasons: tuple[Reason, ...]
    rejections: tuple[Rejection, ...] = ()
    rejected_series: tuple[Rejection, ...] = ()
    rejected_records: tuple[Rejection, ...] = ()
    interval_errors: tuple[IntervalError, ...] = ()


@dataclass(frozen=True, kw_only=True)
class Anomaly:
    """A series, and the document that it came in."""

    origin_sender: Identifier
    origin_id: str
    origin_version: int
    series: Series


@dataclass(frozen=True, kw_only=True)
class AnomalyReport(Document):
    interval: Interval
    domain: Identifier | None = None
    process_type: str | None = None
    anomalies: tuple[Anomaly, ...] = ()

    @property
    def series(self) -> tuple[Series, ...]:
        return tuple(anomaly.series for anomaly in self.anomalies)


@dataclass(frozen=True, kw_only=True)
class Confirmation(Document):
    type: str
    interval: Interval
    confirmed_id: str | None = None
    confirmed_version: int | None = None
    related_id: str | None = None
    related_version: int | None = None
    domain: Identifier | None = None
    subject: Identifier | None = None
    subject_role: str | None = None
    process_type: str | None = None
    reasons: tuple[Reason, ...]
    imposed: tuple[Series, ...] = ()
    confirmed: tuple[Series, ...] = ()

    @property
    def series(self) -> tuple[Series, ...]:
        return self.confirmed + self.imposed


WithSeries: TypeAlias = Schedule | AnomalyReport | Confirmation
"""The documents that schedule quantities, or answer with them."""


@dataclass(frozen=True, kw_only=True)
class StatusRequest(Document):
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
