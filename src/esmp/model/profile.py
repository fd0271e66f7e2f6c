"""A market's settings, as the rules and the matching read them. `esmp.profiles` loads them from TOML."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from datetime import tzinfo
from typing import Any, Literal
from zoneinfo import ZoneInfo

from esmp.model.documents import INTERMEDIATE, Market, Schedule, Submitter
from esmp.model.gates import Calendar, Gate, Scope
from esmp.model.series import TRADES, Series, SeriesKey
from esmp.model.time import Resolution

Severity = Literal["reject", "warn", "off"]


@dataclass(frozen=True, kw_only=True)
class Precision:
    scope: Scope
    decimals: int


@dataclass(frozen=True, kw_only=True)
class Profile:
    """Get one from `esmp.load_profile`. An empty list allows everything, except in `neighbours`."""

    time_zone: tzinfo = field(default_factory=lambda: ZoneInfo("Europe/Brussels"))
    operators: tuple[str, ...] = ()
    parties: tuple[str, ...] = ()
    areas: tuple[str, ...] = ()
    domains: tuple[str, ...] = ()
    sender_roles: tuple[str, ...] = ()
    process_types: tuple[str, ...] = ()
    business_types: tuple[str, ...] = ()
    units: tuple[str, ...] = ()
    resolutions: tuple[Resolution, ...] = ()
    decimals: int | None = None
    production_party: str | None = None
    consumption_party: str | None = None
    partial: bool = True
    interval_errors: Literal["reject", "zero"] = "reject"
    local_codes: frozenset[tuple[str, str]] = frozenset()
    gates: tuple[Gate, ...] = ()
    replies: Mapping[str, str] = field(default_factory=dict)
    severities: Mapping[str, Severity] = field(default_factory=dict)
    own_rules: tuple[Callable[..., Any], ...] = ()
    mismatch: str = "minimum"
    unmatched: Literal["zero", "impose"] = "zero"
    priority: tuple[str, ...] = ()
    neighbours: tuple[str, ...] | None = None
    mandates: Mapping[str, tuple[str, ...]] | None = None
    same_schedule: tuple[str, ...] = ()
    document_types: tuple[str, ...] = ()
    trade_types: tuple[str, ...] = ()
    one_to_one_areas: tuple[str, ...] = ()
    operator_areas: Mapping[str, str] = field(default_factory=dict)
    precisions: tuple[Precision, ...] = ()
    calendar: Calendar = field(default_factory=Calendar)
    firm_type: str = INTERMEDIATE
    mark_matched: bool = False

    def processes_like(self, process_type: str) -> tuple[str, ...]:
        """The process types that continue one schedule with this one."""
        return self.same_schedule if process_type in self.same_schedule else (process_type,)

    def market_of(self, schedule: Schedule) -> Market:
        return Market(schedule.receiver, schedule.interval, self.processes_like(schedule.process_type)[0])

    def submitter_of(self, schedule: Schedule) -> Submitter:
        return Submitter(self.market_of(schedule), schedule.sender, schedule.party)

    def is_trade(self, key: SeriesKey) -> bool:
        return key.business_type in TRADES or key.business_type in self.trade_types

    def decimals_for(self, schedule: Schedule, series: Series) -> int | None:
        """The first precision that covers the series holds, or else `decimals`."""
        return next((one.decimals for one in self.precisions if one.scope.covers(schedule, series)), self.decimals)

    def may_operate(self, sender: str) -> bool:
        return self.neighbours is None or sender in self.neighbours or sender in self.operators

    def has_proof(self, sender: str, party: str) -> bool:
        """The sender is the party itself, or is known to have its mandate."""
        return sender == party or party in (self.mandates or {}).get(sender, ())

    def may_represent(self, sender: str, party: str) -> bool:
        return self.mandates is None or self.has_proof(sender, party)
