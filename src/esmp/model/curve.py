"""Quantities over time. Curves are compared and combined by time, never by position.

A curve is a row of blocks, each with one quantity. Its edges are the times at which the blocks start and end, in
ticks, which `esmp.model.time` defines.
"""

import decimal
import math
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import chain, compress, groupby
from operator import ne
from typing import TypeVar

from esmp.model.time import Interval, interval_of_ticks, merged, to_tick
from esmp.support.packed import Packed

ZERO = Decimal(0)

EXACT = decimal.Context(prec=decimal.MAX_PREC, Emax=decimal.MAX_EMAX, Emin=decimal.MIN_EMIN)
"""A context in which sums and products never round, whatever the caller's own decimal context says."""

_MOST_SUMMED_AT_ONCE = 16
"""The most curves that are summed in one pass, which lays each of them over the edges of all."""

_T = TypeVar("_T")


@dataclass(frozen=True, slots=True, eq=False)
class Curve:
    """A step function, zero outside its edges. Iterating gives each block as (interval, quantity).

    A block of curve type A03 stays one block, however many steps it spans.
    """

    edges: Sequence[int] = ()
    """The ticks at which the blocks start, and then the tick at which the last block ends."""
    values: Sequence[Decimal] = ()
    """The quantity of each block."""
    grain: int = 0
    """A length in ticks that divides each step of the periods that the curve came from, or 0 if there were none."""

    def __iter__(self) -> Iterator[tuple[Interval, Decimal]]:
        return zip(map(interval_of_ticks, self.edges, self.edges[1:]), self.values, strict=True)

    def __eq__(self, other: object) -> bool:
        """Whether both curves have the same quantity at every moment, however they are divided into blocks."""
        if not isinstance(other, Curve):
            return NotImplemented
        _, (own, others) = align([self, other])
        if type(own) is type(others):
            return own == others
        return tuple(own) == tuple(others)  # A list would never equal a tuple.

    def __neg__(self) -> "Curve":
        return Curve(self.edges, tuple(map(EXACT.minus, self.values)), self.grain)

    @property
    def is_zero(self) -> bool:
        """Whether the quantity is zero at every moment."""
        return self.values.is_zero if isinstance(self.values, Packed) else not any(self.values)

    def where(self, test: Callable[[Decimal], object]) -> tuple[Interval, ...]:
        """The intervals whose quantity passes the test, with neighbours merged."""
        return intervals_where(self.edges, map(test, self.values))


def from_blocks(blocks: Iterable[tuple[int, int, Decimal]], grain: int = 0) -> Curve:
    """Makes a curve from blocks of (start tick, end tick, quantity), which must be in order of their start.

    A gap between blocks becomes zero. Where blocks overlap, the earlier one holds.
    """
    edges: list[int] = []
    values: list[Decimal] = []
    for start, end, quantity in blocks:
        if not edges:
            edges.append(start)
        elif start > edges[-1]:
            edges.append(start)
            values.append(ZERO)
        if end > edges[-1]:
            edges.append(end)
            values.append(quantity)
    return Curve(tuple(edges), tuple(values), grain) if values else Curve()


def values_at(curve: Curve, ticks: Iterable[int]) -> Sequence[Decimal]:
    """The curve's quantity at each of the ticks. At an edge, that is the quantity of the block that starts there."""
    values = tuple(curve.values)
    block_count = len(values)
    block_numbers = (bisect_right(curve.edges, tick) for tick in ticks)
    return tuple(values[number - 1] if 0 < number <= block_count else ZERO for number in block_numbers)


def edges_inside(edges: Sequence[int], interval: Interval) -> Sequence[int]:
    """Those of the ascending ticks that lie after the interval's start and before its end."""
    start, end = map(to_tick, interval)
    return edges[bisect_right(edges, start) : bisect_left(edges, end)]


def ticks_of_change(curve: Curve, interval: Interval) -> list[int]:
    """The ticks inside the interval at which the quantity changes."""
    edges = edges_inside(curve.edges, interval)
    values = values_at(curve, [to_tick(interval.start), *edges])
    differs_from_previous = map(ne, values, values[1:])
    return list(compress(edges, differs_from_previous))


def align(curves: Sequence[Curve]) -> tuple[Sequence[int], list[Sequence[Decimal]]]:
    """Lays the curves over the same edges. Returns those edges, and each curve's quantities between them."""
    if not curves:
        return (), []
    if all(curve.edges == curves[0].edges for curve in curves):
        return curves[0].edges, [curve.values for curve in curves]
    edges = _all_edges(curves)
    return edges, [values_at(curve, edges[:-1]) for curve in curves]


def _all_edges(curves: Iterable[Curve]) -> tuple[int, ...]:
    """Each tick that is an edge of any of the curves, in ascending order."""
    # Many curves share one sequence of edges, which then needs to be gone through only once.
    distinct_edges = {id(curve.edges): curve.edges for curve in curves}
    return tuple(sorted(set(chain.from_iterable(distinct_edges.values()))))


def common_grain(curves: Iterable[Curve]) -> int:
    """The longest length in ticks that divides the grain of each of the curves."""
    return math.gcd(*(curve.grain for curve in curves))


def combine(function: Callable[..., Decimal], *curves: Curve) -> Curve:
    """The curve whose quantity at each moment is the function's result for the curves' quantities at that moment."""
    edges, columns = align(curves)
    return Curve(edges, tuple(map(function, *columns)), common_grain(curves))


def total(curves: Sequence[Curve]) -> Curve:
    """The exact sum of the curves at each moment."""
    if not curves:
        return Curve()
    if len(curves) == 1:
        return curves[0]
    if len(curves) <= _MOST_SUMMED_AT_ONCE:
        edges, (first, *others) = align(curves)
        with decimal.localcontext(EXACT):
            # The first curve's quantity is the value that each sum starts from.
            return Curve(edges, tuple(map(sum, zip(*others, strict=True), first)), common_grain(curves))
    # Each half is summed first, so that many curves with edges of their own are not each laid over all the edges.
    half = len(curves) // 2
    return combine(EXACT.add, total(curves[:half]), total(curves[half:]))


def scaled(curve: Curve, factor: Decimal) -> Curve:
    """The curve with each quantity multiplied by the factor, exactly."""
    return Curve(curve.edges, tuple(EXACT.multiply(value, factor) for value in curve.values), curve.grain)


def spliced(curve: Curve, replacement: Curve, intervals: Iterable[Interval]) -> Curve:
    """The curve, with the replacement's quantities in place of its own during the intervals."""
    flags = from_blocks((to_tick(start), to_tick(end), Decimal(1)) for start, end in merged(intervals))
    return combine(lambda old, new, is_replaced: new if is_replaced else old, curve, replacement, flags)


def zeroed(curve: Curve, intervals: Iterable[Interval]) -> Curve:
    """The curve, with zero in place of its quantities during the intervals."""
    return spliced(curve, Curve(), intervals)


def divided(whole: Curve, wishes: Sequence[Curve]) -> list[Curve]:
    """Divides the curve `whole` into one share for each curve in `wishes`, which are the shares that are asked for.

    In order, each wish is granted as far as anything is left, and the last share takes all the rest. So the shares add
    up to `whole` at every moment. The exception is a single wish, which is returned as it is.
    """
    if len(wishes) == 1 or whole == total(wishes):
        return list(wishes)
    edges = _all_edges([whole, *wishes])
    grain = common_grain([whole, *wishes])
    remainder = list(values_at(whole, edges[:-1]))
    shares = []
    for wish in wishes[:-1]:
        # Only the blocks that the wish covers are worked on, since there may be many short wishes.
        first = last = 0
        if wish.edges:
            first, last = bisect_left(edges, wish.edges[0]), bisect_left(edges, wish.edges[-1])
        available = remainder[first:last]
        granted = tuple(map(_granted_quantity, values_at(wish, edges[first:last]), available))
        remainder[first:last] = map(EXACT.subtract, available, granted)
        shares.append(Curve(edges[first : last + 1], granted, grain) if granted else Curve())
    return [*shares, Curve(edges, tuple(remainder), grain)]


def _granted_quantity(wished: Decimal, available: Decimal) -> Decimal:
    """The wished quantity, limited to the range between zero and what is available, which may be negative."""
    lowest, highest = min(available, ZERO), max(available, ZERO)
    return max(lowest, min(wished, highest))


def differences(first: Curve, second: Curve) -> tuple[Interval, ...]:
    """The intervals in which the two curves have different quantities, with neighbours merged."""
    if first.edges == second.edges and first.values == second.values:
        return ()
    edges, columns = align([first, second])
    return intervals_where(edges, map(ne, *columns))


def intervals_where(edges: Sequence[int], flags: Iterable[object]) -> tuple[Interval, ...]:
    """The intervals of the blocks whose flag is true, with neighbours merged. `flags` has one item for each block."""
    return tuple(interval for interval, flag in equal_intervals(edges, map(bool, flags)) if flag)


def equal_intervals(edges: Sequence[int], values: Iterable[_T]) -> Iterator[tuple[Interval, _T]]:
    """Joins neighbouring steps that have equal values. There is one value for each step between the edges."""
    first = 0
    for value, steps in groupby(values):
        last = first + len(list(steps))
        yield interval_of_ticks(edges[first], edges[last]), value
        first = last


def differing_intervals(curves: Sequence[Curve]) -> Iterator[tuple[Interval, tuple[Decimal, ...]]]:
    """Each interval in which the curves are not all equal, with their quantities there."""
    edges, columns = align(curves)
    for interval, quantities in equal_intervals(edges, zip(*columns, strict=True)):
        if len(set(quantities)) > 1:
            yield interval, quantities


def join_quantities(quantities: Sequence[Decimal]) -> str:
    """The quantities as one text, each in plain digits without an exponent, with a space between them."""
    if isinstance(quantities, Packed):
        return quantities.text
    return " ".join([f"{quantity:f}" for quantity in quantities])
