"""A market's settings, as the rules and the matching read them. `esmp.profiles` loads them from TOML."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from datetime import datetime, time, timedelta, tzinfo
from typing import Any, Literal
from zoneinfo import ZoneInfo

from esmp.model.time import MINUTE, Resolution, from_tick, local, on_day, to_tick

Severity = Literal["reject", "warn", "off"]


@dataclass(frozen=True)
class Gate:
    """A deadline: so many minutes before each step, or a local time on a day counted from delivery."""

    business_types: tuple[str, ...] = ()
    minutes_before: int | None = None
    day: int = 0
    at: time = time()

    def open_from(self, received_at: datetime, zone: tzinfo) -> datetime:
        """Steps that start before this can no longer change. The deadline itself is still in time."""
        if self.minutes_before is not None:
            return from_tick(to_tick(received_at) + self.minutes_before * MINUTE)
        today = local(received_at, zone).date()
        missed_today = received_at - on_day(today, zone, at=self.at) > timedelta()
        return on_day(today, zone, missed_today - self.day)


@dataclass(frozen=True, kw_only=True)
class Profile:
    """Get one from `esmp.load_profile`. An empty list allows everything."""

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
