"""The result of settling one trade: its quantities, and why they are not what was sent."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import Enum, auto
from typing import NamedTuple

from esmp.core.matching.parts import Parts, replace_within, where_parts_differ
from esmp.core.matching.sides import Pair
from esmp.model.curve import Curve, total
from esmp.model.series import Series
from esmp.model.time import Interval, time_in_both


class Disagreement(Enum):
    """Why the two sides of a trade do not match."""

    MISMATCH = auto()
    """Their quantities differ."""
    INCOMPARABLE = auto()
    """They have different units, or steps that cannot be brought together. No policy can settle that."""
    NO_COUNTERPART = auto()
    """Only one side has sent the trade."""


class Authority(Enum):
    """What can overrule the two sides."""

    GATE = auto()
    """A schedule came after the gate had closed, so the time is settled without it."""
    CAPACITY = auto()
    """The trade exceeds its capacity right."""
    OPERATOR = auto()
    """The operator has set the quantities with a series of its own."""
    FINAL = auto()
    """The time was final already."""


class Ruling(NamedTuple):
    """A record that an authority overruled a trade's quantities in some intervals."""

    authority: Authority
    intervals: Sequence[Interval]
    parts_before: Parts
    """The trade's quantities before this ruling."""


@dataclass(frozen=True, eq=False, slots=True)
class Settlement:
    """One trade and the quantities that both its sides will hold. Each step of settling hands one on to the next."""

    pair: Pair
    parts: Parts
    """The settled quantities. There are no parts if the trade is settled at zero."""
    disagreement: Disagreement | None = None
    rulings: tuple[Ruling, ...] = ()
    """The rulings in the order in which they were made."""
    time_at_standing_value: Sequence[Interval] = ()
    """The time in which it keeps a standing value that a capacity right had cut, because its sides do not agree."""
    keeps_standing_value: bool = False
    """Whether its standing value decides where its sides do not agree."""
    asked: Series | None = None
    """The quantities that the trade asked of its capacity right, if it got less than that."""

    @property
    def curve(self) -> Curve:
        """The settled quantities of all parts, added up."""
        return total([part.curve for part in self.parts])

    def ruled_by(self, authority: Authority) -> list[Interval]:
        """The intervals in which that authority overruled the trade."""
        intervals: list[Interval] = []
        for ruling in self.rulings:
            if ruling.authority is authority:
                intervals += ruling.intervals
        return intervals

    def kept_at(self, kept: Parts, interval: Interval) -> "Settlement":
        """The trade with the `kept` quantities in an interval in which it may not change."""
        changed = time_in_both([interval], where_parts_differ(self.parts, kept))
        if not changed:
            return self
        return self.overrule(Authority.FINAL, changed, replace_within(self.parts, kept, changed))

    def overrule(self, authority: Authority, intervals: Sequence[Interval], new_parts: Parts) -> "Settlement":
        """A copy that has the new parts, and records that the authority changed the trade in those intervals."""
        ruling = Ruling(authority, intervals, parts_before=self.parts)
        return replace(self, parts=new_parts, rulings=(*self.rulings, ruling))
