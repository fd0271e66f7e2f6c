"""A trade as the steps of settling hand it on: its quantities, and why they are not what was sent."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import Enum, auto
from typing import NamedTuple

from esmp.core.matching.parts import Parts
from esmp.core.matching.sides import Pair
from esmp.model.curve import Curve, total
from esmp.model.series import Series
from esmp.model.time import Interval


class Fault(Enum):
    MISMATCH = auto()
    INCOMPARABLE = auto()
    """A mismatch that no policy can settle: other units, or steps that cannot be brought together."""
    NO_COUNTERPART = auto()


class Authority(Enum):
    """What can overrule the two sides."""

    CAPACITY = auto()
    OPERATOR = auto()
    FINAL = auto()


class Ruling(NamedTuple):
    by: Authority
    where: Sequence[Interval]
    overruled: Parts
    """What the trade stood at before."""


@dataclass(frozen=True, eq=False, slots=True)
class Settlement:
    pair: Pair
    parts: Parts
    fault: Fault | None = None
    rulings: tuple[Ruling, ...] = ()
    asked: Series | None = None
    """What it weighed in the sharing of a capacity right, if it got less."""

    @property
    def curve(self) -> Curve:
        return total([part.curve for part in self.parts])

    def ruled_by(self, by: Authority) -> list[Interval]:
        return [span for ruling in self.rulings if ruling.by is by for span in ruling.where]

    def ruled(self, by: Authority, where: Sequence[Interval], parts: Parts) -> "Settlement":
        return replace(self, parts=parts, rulings=(*self.rulings, Ruling(by, where, self.parts)))
