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
"""What follows when a rule is broken."""


@dataclass(frozen=True, kw_only=True)
class Precision:
    """The most decimals that a quantity may have, in the series that the scope covers."""

    scope: Scope
    decimals: int


@dataclass(frozen=True, kw_only=True)
class Profile:
    """One market's settings. Get one from `esmp.load_profile`.

    Most of its lists say what a schedule may hold. An empty list allows everything, except in `neighbours` and
    `mandates`, where it allows nobody.
    """

    time_zone: tzinfo = field(default_factory=lambda: ZoneInfo("Europe/Brussels"))
    operators: tuple[str, ...] = ()
    """The operators to whom a schedule may be addressed."""
    parties: tuple[str, ...] = ()
    """The register of those who may send schedules."""
    areas: tuple[str, ...] = ()
    domains: tuple[str, ...] = ()
    sender_roles: tuple[str, ...] = ()
    process_types: tuple[str, ...] = ()
    business_types: tuple[str, ...] = ()
    units: tuple[str, ...] = ()
    resolutions: tuple[Resolution, ...] = ()
    decimals: int | None = None
    """The most decimals that a quantity may have, unless one of the `precisions` covers its series."""
    production_party: str | None = None
    """The out party that a series of production must name."""
    consumption_party: str | None = None
    """The in party that a series of consumption must name."""
    partial: bool = True
    """Whether a schedule can be accepted although some of its series are refused."""
    interval_errors: Literal["reject", "zero"] = "reject"
    """Whether a fault of sign, decimals or netting refuses its series, or only sets the faulty steps to zero."""
    local_codes: frozenset[tuple[str, str]] = frozenset()
    """The codes that the market adds to ENTSO-E's lists, each as (the list's name, the code)."""
    gates: tuple[Gate, ...] = ()
    replies: Mapping[str, str] = field(default_factory=dict)
    """The CIM version to reply in, by the kind of reply."""
    severities: Mapping[str, Severity] = field(default_factory=dict)
    """The severities that replace the rules' usual ones, by the name of the rule."""
    own_rules: tuple[Callable[..., Any], ...] = ()
    """The user's rules, which are checked beside the built-in ones."""
    mismatch: str = "minimum"
    """The name of the policy that settles a trade whose two sides differ."""
    unmatched: Literal["zero", "impose"] = "zero"
    """Whether a trade that only one side sent is set to zero, or imposed on the counterpart."""
    priority: tuple[str, ...] = ()
    """Parties whose quantities prevail over their counterparts'. Between two of them, the one listed first prevails."""
    neighbours: tuple[str, ...] | None = None
    """Who may send as an operator, besides the `operators`. None allows anybody."""
    mandates: Mapping[str, tuple[str, ...]] | None = None
    """The parties for whom each agent may send. None allows anybody to send for any party."""
    same_schedule: tuple[str, ...] = ()
    """Process types that form one market, so that a schedule's versions rise across them."""
    document_types: tuple[str, ...] = ()
    trade_types: tuple[str, ...] = ()
    """Business types that are matched as trades, besides the usual ones."""
    one_to_one_areas: tuple[str, ...] = ()
    """Areas between which a party may trade only with itself."""
    operator_areas: Mapping[str, str] = field(default_factory=dict)
    """The area in which the internal trades that are sent to each operator must lie."""
    precisions: tuple[Precision, ...] = ()
    calendar: Calendar = field(default_factory=Calendar)
    firm_type: str = INTERMEDIATE
    """The document type of a firm confirmation."""
    mark_matched: bool = False
    """Whether a confirmation gives each matched trade a reason that says so."""
    _built_in_codes: frozenset[tuple[str, str]] = field(default=frozenset(), repr=False, compare=False)
    """The local codes that come from a built-in profile, and not from the user. A release of esmp may add more."""

    def processes_like(self, process_type: str) -> tuple[str, ...]:
        """All the process types that form one market with this one, including itself."""
        return self.same_schedule if process_type in self.same_schedule else (process_type,)

    def market_of(self, schedule: Schedule) -> Market:
        """The market in which the schedule is matched.

        If the profile joins several process types into one market, the market has the first of those types.
        """
        process_type = self.processes_like(schedule.process_type)[0]
        return Market(schedule.receiver, schedule.interval, process_type)

    def submitter_of(self, schedule: Schedule) -> Submitter:
        """The market, sender and party that all the versions of the schedule share."""
        return Submitter(self.market_of(schedule), schedule.sender, schedule.party)

    def is_trade(self, key: SeriesKey) -> bool:
        """Whether a series with this key is a trade, and so is matched with its counterpart's series."""
        return key.business_type in TRADES or key.business_type in self.trade_types

    def decimals_for(self, schedule: Schedule, series: Series) -> int | None:
        """The most decimals that the series may have, or None for no limit. The first precision to cover it decides."""
        for precision in self.precisions:
            if precision.scope.covers(schedule, series):
                return precision.decimals
        return self.decimals

    def may_operate(self, sender: str) -> bool:
        """Whether the sender may send in the role of an operator."""
        if self.neighbours is None:
            return True
        return sender in self.neighbours or sender in self.operators

    def has_proof(self, sender: str, party: str) -> bool:
        """Whether the sender is known to speak for the party: it is the party, or has a mandate from it."""
        if sender == party:
            return True
        mandates = self.mandates or {}
        return party in mandates.get(sender, ())

    def may_represent(self, sender: str, party: str) -> bool:
        """Whether the sender may send a schedule for the party. Anybody may, if the profile does not list mandates."""
        return self.mandates is None or self.has_proof(sender, party)
