"""A trade, its two sides, and the series in which each side states it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from esmp.model.curve import Curve, scaled, total
from esmp.model.documents import Schedule
from esmp.model.periods import as_counted
from esmp.model.profile import Profile
from esmp.model.series import Identifier, Series, SeriesKey, facing, one_way
from esmp.model.time import Interval
from esmp.model.units import conversion, convertible, in_unit

Detail = tuple[str | None, ...]
"""What tells apart the pairs that share a key: the part of a split trade, or whose production it is."""


def key_of(series: Series, profile: Profile) -> SeriesKey:
    """What all series about one trade share. A signed trade and its mirror have the same."""
    key = series.key
    if not profile.is_trade(key):
        return replace(key, aggregation=None)  # Outside trading, another metering point is another thing altogether.
    return one_way(key.trade)


def as_accepted(series: Series) -> Series:
    """With the quantities that count, and without the sender's own reasons."""
    series = as_counted(series)
    if series.reasons or any(period.reasons for period in series.periods):
        return replace(series, periods=tuple(replace(period, reasons={}) for period in series.periods), reasons=())
    return series


@dataclass(frozen=True, eq=False, slots=True)
class Claim:
    """One series of one schedule."""

    schedule: Schedule
    place: int
    series: Series
    stated: Series
    """The same, in the direction and the unit of its trade."""

    @classmethod
    def of(cls, schedule: Schedule, place: int, key: SeriesKey, unit: str) -> "Claim":
        series = as_accepted(schedule.series[place])
        stated = facing(series, key)
        if series.unit != unit and convertible(series.unit, unit):
            stated = in_unit(stated, unit)
        return cls(schedule, place, series, stated)

    @property
    def curve(self) -> Curve:
        return self.stated.curve

    @property
    def mirrored(self) -> bool:
        return self.series.key.in_party != self.stated.key.in_party

    def in_own_terms(self, curve: Curve) -> Curve:
        """Quantities of the trade, in the direction and the unit in which this series was sent."""
        if self.series.unit != self.stated.unit:
            curve = scaled(curve, conversion(self.stated.unit, self.series.unit))
        return -curve if self.mirrored else curve


class Side:
    __slots__ = ("claims", "curve", "flowing", "party")

    def __init__(self, party: Identifier | None = None, claims: Sequence[Claim] = ()) -> None:
        self.party = party
        self.claims = claims
        """All from one schedule. There are several where it splits a trade, by metering point for instance."""
        self.flowing = [claim.stated for claim in claims if not claim.stated.curve.is_zero]
        """Its series that are not all zeros. The unit and steps of the others do not matter."""
        self.curve = total([series.curve for series in self.flowing])


@dataclass(frozen=True, eq=False, slots=True)
class Pair:
    key: SeriesKey
    buyer: Side
    seller: Side
    set_by_operator: Sequence[Side] = ()
    """The operator's series for it, document by document, the oldest first."""
    detail: Detail = ()
    needs_counterpart: bool = True
    is_heard: bool = True
    """False for series from somebody who cannot speak for either side, or is outranked."""
    opposed: Sequence[Interval] = ()
    """Where a side without a series for it has reported the opposite direction."""

    @property
    def claims(self) -> tuple[Claim, ...]:
        return (*self.buyer.claims, *self.seller.claims)

    @property
    def sides(self) -> tuple[Side, Side]:
        return self.buyer, self.seller
