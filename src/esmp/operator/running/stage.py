"""How far a confirmation binds."""

from dataclasses import dataclass, replace
from datetime import datetime
from typing import Literal

from esmp.errors import EsmpError, nearest, quoted
from esmp.model.documents import FINAL, INTERMEDIATE, Market
from esmp.model.profile import Profile
from esmp.model.time import Interval
from esmp.operator.ledger.store import MarketState
from esmp.support.clock import aware

StageName = Literal["intermediate", "firm", "final"]

_NAMES = ("intermediate", "firm", "final")


@dataclass(frozen=True)
class Stage:
    name: StageName = "intermediate"
    until: datetime | None = None

    @classmethod
    def asked(cls, name: StageName, until: datetime | None) -> "Stage":
        if name not in _NAMES:
            raise EsmpError(f"there is no stage {quoted(name)}; did you mean {nearest(str(name), _NAMES)}?")
        if until is not None and name != "final":
            raise EsmpError("only a cut-off goes up to a time: give until with the final stage")
        return cls(name, None if until is None else aware(until, "until"))

    @property
    def binds(self) -> bool:
        return self.name != "intermediate"

    def reaches(self, market: Market) -> bool:
        return self.until is None or market.interval.start < self.until

    def part_of_day(self, market: Market) -> Interval | None:
        """What a cut-off covers, if that is not the whole market."""
        is_partial = self.until and self.until < market.interval.end
        return Interval(market.interval.start, self.until) if self.until and is_partial else None

    def document_type(self, profile: Profile) -> str:
        return {"intermediate": INTERMEDIATE, "firm": profile.firm_type, "final": FINAL}[self.name]

    def leaves(self, market: Market, state: MarketState) -> MarketState:
        """The market's state after a run of this stage."""
        if part := self.part_of_day(market):
            return replace(state, final_until=max(part.end, state.final_until or part.end))
        return replace(state, is_firm=state.is_firm or self.name == "firm", is_closed=self.name == "final")
