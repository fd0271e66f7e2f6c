"""Quantities over time. Curves are compared and combined by time, never by position."""

import decimal
import math
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import compress, groupby
from operator import ne
from typing import TypeVar

from esmp.model.time import Interval, between, merged, to_tick
from esmp.support.packed import Packed

ZERO = Decimal(0)

EXACT = decimal.Context(prec=decimal.MAX_PREC, Emax=decimal.MAX_EMAX, Emin=decimal.MIN_EMIN)
"""Sums and products that never round, whatever the caller's decimal context says."""

_SUMMED_AT_ONCE = 64
_T = TypeVar("_T")


@dataclass(frozen=True, slots=True, eq=False)
class Curve:
    """A step function, zero outside its edges. Iterating gives each block as (interval, quantity).

    A block of curve type A03 stays one block, however many steps it spans.
    """

    edges: Sequence[int] = ()
    values: Sequence[Decimal] = ()
    grain: int = 0
    """The finest step of the periods that it came from, in ticks."""

    def __iter__(self) -> Iterator[tuple[Interval, Decimal]]:
        return zip(map(between, self.edges, self.edges[1:]), self.values, strict=True)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Curve):
            return NotImplemented
        mine, theirs = (self.values, other.values) if self.edges == other.edges else align([self, other])[1]
        return _comparable(mine) == _comparable(theirs)

    def __neg__(self) -> "Curve":
        return Curve(self.edges, tuple(map(EXACT.minus, self.values)), self.grain)

    @property
    def is_zero(self) -> bool:
        return self.values.is_zero if isinstance(self.values, Packed) else not any(self.values)

    def where(self, test: Callable[[Decimal], object]) -> tuple[Interval, ...]:
        """The intervals whose quantity passes the test, with neighbours merged."""
        return intervals_where(self.edges, map(test, self.values))


def _comparable(values: Sequence[Decimal]) -> Sequence[Decimal]:
    return values if isinstance(values, Packed) else tuple(values)


def values_at(curve: Curve, ticks: Iterable[int]) -> Sequence[Decimal]:
    values, count = tuple(curve.values), len(curve.values)
    indices = (bisect_right(curve.edges, tick) for tick in ticks)
    return tuple(values[index - 1] if 0 < index <= count else ZERO for index in indices)


def edges_inside(edges: Sequence[int], interval: Interval) -> Sequence[int]:
    start, end = map(to_tick, interval)
    return edges[bisect_right(edges, start) : bisect_left(edges, end)]


def changes(curve: Curve, interval: Interval) -> list[int]:
    """The ticks inside the interval at which the quantity changes."""
    edges = edges_inside(curve.edges, interval)
    values = values_at(curve, [to_tick(interval.start), *edges])
    return list(compress(edges, map(ne, values, values[1:])))


def align(curves: Sequence[Curve]) -> tuple[Sequence[int], list[Sequence[Decimal]]]:
    """The edges of all the curves together, and each curve's quantities between them."""
    if all(curve.edges == curves[0].edges for curve in curves):
        return curves[0].edges if curves else (), [curve.values for curve in curves]
    edges = sorted({edge for grid in {curve.edges for curve in curves} for edge in grid})
    return tuple(edges), [values_at(curve, edges[:-1]) for curve in curves]


def combine(function: Callable[..., Decimal], *curves: Curve) -> Curve:
    edges, columns = align(curves)
    return Curve(edges, tuple(map(function, *columns)), common_grain(curves))


def common_grain(curves: Iterable[Curve]) -> int:
    return math.gcd(*(curve.grain for curve in curves))


def total(curves: Sequence[Curve]) -> Curve:
    if len(curves) < 2:
        return curves[0] if curves else Curve()
    if len(curves) <= _SUMMED_AT_ONCE and all(curve.edges == curves[0].edges for curve in curves):
        with decimal.localcontext(EXACT):
            sums = map(sum, zip(*(curve.values for curve in curves[1:]), strict=True), curves[0].values)
            return Curve(curves[0].edges, tuple(sums), common_grain(curves))
    # Half by half, so that many curves with edges of their own are not each laid over all the edges.
    half = len(curves) // 2
    return combine(EXACT.add, total(curves[:half]), total(curves[half:]))


def differences(one: Curve, other: Curve) -> tuple[Interval, ...]:
    if one.edges == other.edges and one.values == other.values:
        return ()
    edges, columns = align([one, other])
    return intervals_where(edges, map(ne, *columns))


def intervals_where(edges: Sequence[int], flags: Iterable[object]) -> tuple[Interval, ...]:
    runs: list[list[int]] = []
    for index in compress(range(len(edges) - 1), flags):
        if runs and runs[-1][1] == index:
            runs[-1][1] += 1
        else:
            runs.append([index, index + 1])
    return tuple(between(edges[first], edges[last]) for first, last in runs)


def equal_stretches(edges: Sequence[int], values: Iterable[_T]) -> Iterator[tuple[Interval, _T]]:
    """Joins neighbouring steps that have equal values. There is one value for each step between the edges."""
    first = 0
    for value, steps in groupby(values):
        last = first + sum(1 for _ in steps)
        yield between(edges[first], edges[last]), value
        first = last


def differing_stretches(curves: Sequence[Curve]) -> Iterator[tuple[Interval, tuple[Decimal, ...]]]:
    """Each stretch of time in which the curves are not all equal, with their quantities there."""
    edges, columns = align(curves)
    for interval, quantities in equal_stretches(edges, zip(*columns, strict=True)):
        if len(set(quantities)) > 1:
            yield interval, quantities


def divided(whole: Curve, wishes: Sequence[Curve]) -> list[Curve]:
    """Earlier series keep their quantities first, and the last takes the rest."""
    if len(wishes) == 1 or whole == total(wishes):
        return list(wishes)
    edges = tuple(sorted({edge for grid in {curve.edges for curve in (whole, *wishes)} for edge in grid}))
    rest, grain = list(values_at(whole, edges[:-1])), common_grain([whole, *wishes])
    given = []
    for wish in wishes[:-1]:
        first, last = (bisect_left(edges, wish.edges[end]) if wish.edges else 0 for end in (0, -1))
        taken = tuple(map(_as_far_as, values_at(wish, edges[first:last]), rest[first:last]))
        rest[first:last] = map(EXACT.subtract, rest[first:last], taken)
        given.append(Curve(edges[first : last + 1], taken, grain) if taken else Curve())
    return [*given, Curve(edges, tuple(rest), grain)]


def _as_far_as(own: Decimal, rest: Decimal) -> Decimal:
    return max(min(rest, ZERO), min(own, max(rest, ZERO)))


def from_blocks(blocks: Iterable[tuple[int, int, Decimal]], grain: int = 0) -> Curve:
    """Blocks of (start, end, quantity), in order of start. Gaps are zero; in an overlap the earlier holds."""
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


def spliced(curve: Curve, other: Curve, intervals: Iterable[Interval]) -> Curve:
    """The curve, with the other's quantities in the intervals."""
    mask = from_blocks((to_tick(start), to_tick(end), Decimal(1)) for start, end in merged(intervals))
    return combine(lambda own, theirs, hit: theirs if hit else own, curve, other, mask)


def zeroed(curve: Curve, intervals: Iterable[Interval]) -> Curve:
    return spliced(curve, Curve(), intervals)


def scaled(curve: Curve, factor: Decimal) -> Curve:
    return Curve(curve.edges, tuple(EXACT.multiply(value, factor) for value in curve.values), curve.grain)


def spelled(quantities: Sequence[Decimal]) -> str:
    """In plain digits, with a space between."""
    return quantities.text if isinstance(quantities, Packed) else " ".join([f"{value:f}" for value in quantities])
