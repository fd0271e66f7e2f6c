"""A trade, its two sides, and the series in which each side states it."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from esmp.core.matching.parts import Parts
from esmp.model.curve import Curve, scaled, total
from esmp.model.cutting import rejoined, split_steps
from esmp.model.documents import Schedule
from esmp.model.periods import as_repeated_in_replies, with_curve
from esmp.model.profile import Profile
from esmp.model.series import Identifier, Series, SeriesKey, in_direction_of, one_way
from esmp.model.time import Interval
from esmp.model.units import conversion_factor, convertible, in_unit

Detail = tuple[str | None, ...]
"""What tells apart the pairs that share a key.

It is empty for a whole trade. For a piece of a trade that both sides split, it is (aggregation, metering point). For
production, consumption and the like, it is (party, sender).
"""


def matching_key_of(series: Series, profile: Profile) -> SeriesKey:
    """The key under which a series is matched. All series about one trade share it, whoever sends them.

    A signed trade and its mirror also share one key. A series that is no trade keeps its metering point in the key,
    because production at two metering points must not be added up.
    """
    if profile.is_trade(series.key):
        return one_way(series.key.trade)
    return replace(series.key, aggregation=None)


def by_matching_key(all_series: Iterable[Series], profile: Profile) -> dict[SeriesKey, Parts]:
    """Groups series by the key under which they are matched, each in the direction of that key."""
    grouped: dict[SeriesKey, Parts] = defaultdict(tuple)
    for series in all_series:
        key = matching_key_of(series, profile)
        grouped[key] += (in_direction_of(series, key),)
    return grouped


@dataclass(frozen=True, eq=False, slots=True)
class Claim:
    """What one series of one schedule says about a trade."""

    schedule: Schedule
    index: int
    """The series' index in the schedule."""
    series: Series
    """The series in the direction and the unit in which it was sent."""
    normalised: Series
    """The series in the direction and, if it can be converted, the unit and the steps of its trade."""
    step_length: int | None
    """The length in ticks into which the trade's steps of energy are split, if they have to be."""

    @classmethod
    def of(
        cls, schedule: Schedule, index: int, trade_key: SeriesKey, trade_unit: str, step_length: int | None
    ) -> "Claim":
        """Makes the claim for the schedule's series at that index, in a trade with the given key, unit and steps."""
        series = as_repeated_in_replies(schedule.series[index])
        normalised = in_direction_of(series, trade_key)
        if series.unit != trade_unit and convertible(series.unit, trade_unit):
            normalised = in_unit(normalised, trade_unit)
        return cls(schedule, index, series, split_steps(normalised, step_length), step_length)

    @property
    def curve(self) -> Curve:
        """The series' quantities, in the direction and the unit of its trade."""
        return self.normalised.curve

    @property
    def is_mirrored(self) -> bool:
        """Whether the series was sent in the opposite direction to that of its trade, as a signed trade may be."""
        return self.series.key.in_party != self.normalised.key.in_party

    def settled_at(self, curve: Curve) -> Series:
        """The series with the curve's quantities, converted back to its own direction, unit and, if possible, steps."""
        if self.series.unit != self.normalised.unit:
            curve = scaled(curve, conversion_factor(self.normalised.unit, self.series.unit))
        if self.is_mirrored:
            curve = -curve
        settled = with_curve(split_steps(self.series, self.step_length), curve)
        return rejoined(settled, self.series, self.step_length)


class Side:
    """All that one schedule says about one trade. A side without claims is silent: nobody has sent it."""

    __slots__ = ("claims", "curve", "nonzero_series", "party")

    def __init__(self, party: Identifier | None = None, claims: Sequence[Claim] = ()) -> None:
        """Takes the party that is on this side, if one is known, and adds up the quantities of its claims."""
        self.party = party
        self.claims = claims
        """They are all from one schedule. There are several if it splits the trade, by metering point for instance."""
        self.nonzero_series = [claim.normalised for claim in claims if not claim.normalised.curve.is_zero]
        """Its normalised series that are not all zeros. The unit and the steps of the others do not matter."""
        self.curve = total([series.curve for series in self.nonzero_series])

    @property
    def schedule(self) -> Schedule:
        """The schedule that the claims come from. For a silent side, this raises `IndexError`."""
        return self.claims[0].schedule


@dataclass(frozen=True, eq=False, slots=True)
class Pair:
    """The two sides of one trade, before it is settled. The buyer is the in party, and the seller the out party.

    What has no second side is also a pair, with its series as the `buyer`: production, consumption, and a series
    that does not count for the trade that it names.
    """

    key: SeriesKey
    buyer: Side
    seller: Side
    set_by_operator: Sequence[Side] = ()
    """The operator's own series for this trade. There is one entry for each of its documents, the oldest first."""
    detail: Detail = ()
    needs_counterpart: bool = True
    """False for production, consumption and the like."""
    sender_counts: bool = True
    """False if the sender may not send either side of the trade, or is outranked by another sender."""
    opposed: Sequence[Interval] = ()
    """The time for which the silent side has sent the opposite direction of the trade."""
    step_length: int | None = None
    """The length in ticks into which all the trade's steps of energy are split, if they have to be."""

    @property
    def claims(self) -> tuple[Claim, ...]:
        """The buyer's claims, and then the seller's."""
        return (*self.buyer.claims, *self.seller.claims)

    @property
    def sides(self) -> tuple[Side, Side]:
        """The buyer and the seller."""
        return self.buyer, self.seller

    @property
    def has_both_sides(self) -> bool:
        """Whether both the buyer and the seller have sent a series."""
        return bool(self.buyer.claims and self.seller.claims)

    @property
    def nonzero_series(self) -> list[Series]:
        """The normalised series of both sides that are not all zeros, with the buyer's first."""
        return self.buyer.nonzero_series + self.seller.nonzero_series
