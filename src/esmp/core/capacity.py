"""How much of each trade across a border fits into the capacity rights.

A right lets its holder move up to some quantity from one area to another, under one agreement. Several trades may
use one right. If together they ask for more than it grants, each is cut by the same proportion.
"""

from collections import defaultdict
from collections.abc import Collection, Hashable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from itertools import chain
from typing import NamedTuple

from esmp.model.curve import ZERO, Curve, align, combine, edges_inside, from_blocks, total, values_at
from esmp.model.documents import Rights
from esmp.model.periods import as_counted
from esmp.model.point_times import steps_of
from esmp.model.series import ENERGY_UNITS, EXPLICIT_CAPACITY, Border, Series, SeriesKey, border_of
from esmp.model.time import Interval, overlap, to_tick
from esmp.model.units import measure_of, rates, rounded_down

# The statuses in which a rights document grants nothing
_CANCELLED = "A09"
_WITHDRAWN = "A13"

# The decimals of a cut quantity, if the profile sets none. A trade that is alone on its right gets all of the right.
_DECIMALS_IF_SHARED = 3
_DECIMALS_IF_ALONE = 30


class CapacityUse(NamedTuple):
    """A trade that needs capacity."""

    series: Series
    holders: Collection[str | None]
    """The parties whose rights it may use."""
    decimals: int | None
    """How many decimals the profile allows in its quantities, if it sets a limit."""


def possible_holders(key: SeriesKey, *senders: str | None) -> tuple[str | None, ...]:
    """The parties whose rights a trade may use: those that its key names or, if it names none, those who send it."""
    if key.in_party or key.out_party:
        return key.in_party, key.out_party
    return senders


@dataclass(frozen=True)
class Capacity:
    """The capacity rights that apply to one market."""

    rights: tuple[Series, ...] = ()
    """Each right is a series, whose in party is the holder."""
    borders: frozenset[Border] = frozenset()
    """The borders for which rights were given in the market's time, even if they have all been taken back."""

    @classmethod
    def of(cls, current: Sequence[Rights], replaced: Sequence[Rights], span: Interval) -> "Capacity":
        """Collects the rights of the `current` documents, and the borders that are checked during the span.

        Documents that are cancelled, withdrawn or `replaced` by a higher version grant nothing. Their borders are
        still checked, so that taking a right away does not lift the limit.
        """
        rights: list[Series] = []
        for document in current:
            if document.status not in (_CANCELLED, _WITHDRAWN):
                rights += document.series
        borders = set()
        for document in (*current, *replaced):
            for right in document.series:
                intervals = [document.interval, *(period.interval for period in right.periods)]
                if any(overlap(interval, span) for interval in intervals):
                    borders.add(border_of(right.key))
        return cls(tuple(rights), frozenset(borders))

    def checks(self, key: SeriesKey) -> bool:
        """Whether a trade is limited by rights: it uses explicit capacity, on a border for which rights were given."""
        return key.business_type == EXPLICIT_CAPACITY and border_of(key) in self.borders

    def allowed(self, uses: Sequence[CapacityUse]) -> list[Curve]:
        """The quantities of each trade, cut to what its rights allow. The curves are in the order of `uses`."""
        rights_by_key: dict[Hashable, list[Series]] = defaultdict(list)
        for right in self.rights:
            rights_by_key[_right_key(right, holder=right.key.in_party)].append(right)

        keys_by_use = [
            {_right_key(use.series, holder) for holder in use.holders} & rights_by_key.keys() for use in uses
        ]
        trades_by_key = defaultdict(list)
        for use, keys in zip(uses, keys_by_use, strict=True):
            for key in keys:
                trades_by_key[key].append(use.series)
        loads = {key: _measure_load(rights_by_key[key], trades) for key, trades in trades_by_key.items()}
        return [_allowed_curve(use, [loads[key] for key in keys]) for use, keys in zip(uses, keys_by_use, strict=True)]


def _right_key(series: Series, holder: str | None) -> Hashable:
    """What a trade must have in common with a right of one holder to use it. Rights with the same key add up."""
    key = series.key
    return key.agreement, key.contract_type, key.in_area, key.out_area, measure_of(series.unit), holder


class _RightLoad(NamedTuple):
    """How much one right grants at each moment, and how much is asked of it."""

    granted: Curve
    requested: Curve
    """The sum of the trades that use the right, on the same scale as `granted`."""
    trade_count: Curve
    """How many of those trades are above zero."""


def _measure_load(rights: Sequence[Series], trades: Sequence[Series]) -> _RightLoad:
    """Adds up the rights that have one key, and the trades that use them. A negative quantity needs no capacity."""
    curves, _ = rates([*rights, *trades])
    right_curves, trade_curves = curves[: len(rights)], curves[len(rights) :]
    requests = [combine(lambda quantity: max(quantity, ZERO), curve) for curve in trade_curves]
    ones_where_requested = [combine(lambda quantity: Decimal(bool(quantity)), request) for request in requests]
    return _RightLoad(granted=total(right_curves), requested=total(requests), trade_count=total(ones_where_requested))


def _allowed_curve(use: CapacityUse, loads: Sequence[_RightLoad]) -> Curve:
    """One trade's quantities, cut to its share of its rights. Negative quantities become zero.

    `loads` says, for each right that the trade may use, how much is granted and how much all trades ask for.
    """
    series = use.series
    edges, columns = align([series.curve, *chain.from_iterable(loads)])
    quantities = []
    for quantity, *load_values in zip(*columns, strict=True):
        # `load_values` holds the first right's granted, requested and trade_count, then the second's, and so on.
        granted, requested, trade_counts = load_values[0::3], load_values[1::3], load_values[2::3]
        fraction = _granted_fraction(granted, requested)
        if quantity > 0 and fraction < 1:
            quantity = rounded_down(Fraction(quantity) * fraction, _decimals_of_cut(use, trade_counts))
        quantities.append(max(quantity, ZERO))
    curve = Curve(edges, tuple(quantities), series.curve.grain)
    if series.unit in ENERGY_UNITS:
        return _lowest_in_each_step(curve, series)
    return curve


def _granted_fraction(granted: Sequence[Decimal], requested: Sequence[Decimal]) -> Fraction:
    """The fraction of a trade that its rights cover at one moment. It is 1 or more if they cover all of it.

    Both lists have one value for each right that the trade may use. Without any right, the fraction is 0.
    """
    fraction = Fraction(0)
    for granted_quantity, requested_quantity in zip(granted, requested, strict=True):
        if requested_quantity:
            fraction += Fraction(granted_quantity) / Fraction(requested_quantity)
    return fraction


def _decimals_of_cut(use: CapacityUse, trade_counts: Sequence[Decimal]) -> int:
    """How many decimals a cut quantity keeps. `trade_counts` says how many trades use each of the trade's rights."""
    if use.decimals is not None:
        return use.decimals
    shares_a_right = any(count > 1 for count in trade_counts)
    return _DECIMALS_IF_SHARED if shares_a_right else _DECIMALS_IF_ALONE


def _lowest_in_each_step(curve: Curve, series: Series) -> Curve:
    """A curve that holds, throughout each step of the series, the lowest value that the given curve has in that step.

    `Pairing` splits a step of energy wherever a right may change. If that would give too many steps, the step stays
    whole, and is limited by the moment at which the right allows least.
    """
    blocks = []
    for step, _ in steps_of(as_counted(series)):
        start, end = map(to_tick, step)
        lowest = min(values_at(curve, [start, *edges_inside(curve.edges, step)]))
        blocks.append((start, end, lowest))
    return from_blocks(blocks, curve.grain)
