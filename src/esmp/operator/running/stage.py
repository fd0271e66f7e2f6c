"""The stage of a run, which says how far its confirmations bind the parties."""

from dataclasses import dataclass, replace
from datetime import datetime
from typing import Literal, get_args

from esmp.errors import EsmpError, nearest, quoted
from esmp.model.documents import FINAL, INTERMEDIATE, Market
from esmp.model.profile import Profile
from esmp.model.time import Interval
from esmp.operator.ledger.stored_types import MarketState
from esmp.support.clock import checked_utc

StageName = Literal["intermediate", "firm", "final"]


@dataclass(frozen=True)
class Stage:
    """An intermediate run binds nobody, a firm run sets standing values, and a final run is a cut-off."""

    name: StageName
    until: datetime | None = None
    """For a cut-off that makes only a part of the day final, the end of that part."""

    @classmethod
    def from_arguments(cls, name: StageName, until: datetime | None) -> "Stage":
        """Returns the stage that a caller asks for. Raises if there is no such stage, or if `until` does not fit it."""
        names = get_args(StageName)
        if name not in names:
            raise EsmpError(f"there is no stage {quoted(name)}; did you mean {nearest(str(name), names)}?")
        if until is None:
            return cls(name)
        if name != "final":
            raise EsmpError("only a cut-off goes up to a time: give until with the final stage")
        return cls(name, checked_utc(until, "until"))

    @property
    def binds(self) -> bool:
        """Whether the stage is firm or final."""
        return self.name != "intermediate"

    def reaches(self, market: Market) -> bool:
        """Whether the stage covers any of a market's time. A cut-off does not, if it ends before the market starts."""
        return self.until is None or market.interval.start < self.until

    def part_of_day(self, market: Market) -> Interval | None:
        """Returns the time that a cut-off covers, if it ends before the market does. Otherwise returns None."""
        if self.until is None or self.until >= market.interval.end:
            return None
        return Interval(market.interval.start, self.until)

    def closes(self, market: Market) -> bool:
        """Whether the stage makes all of a market's time final."""
        return self.name == "final" and self.part_of_day(market) is None

    def document_type(self, profile: Profile) -> str:
        """Returns the code for the type of this stage's confirmations."""
        return {"intermediate": INTERMEDIATE, "firm": profile.firm_type, "final": FINAL}[self.name]

    def state_after(self, market: Market, state: MarketState) -> MarketState:
        """Returns the state of an open market after a run of this stage. What was firm or final stays so."""
        if part := self.part_of_day(market):
            return replace(state, final_until=max(part.end, state.final_until or part.end))
        return replace(state, is_firm=state.is_firm or self.name == "firm", is_closed=self.closes(market))


INTERMEDIATE_STAGE = Stage("intermediate")
