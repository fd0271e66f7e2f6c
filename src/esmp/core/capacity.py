"""How much of each trade across a border fits into the capacity rights."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from esmp.model.curve import ZERO, Curve, align, combine, edges_inside, from_blocks, total, values_at
from esmp.model.documents import Rights
from esmp.model.periods import as_counted, steps_of
from esmp.model.series import ENERGY_UNITS, EXPLICIT_CAPACITY, Border, Series, SeriesKey, border_of
from esmp.model.time import Interval, overlap, to_tick
from esmp.model.units import measure_of, rates, rounded_down

_VOID = ("A09", "A13")  # Cancelled, and withdrawn.
_USUAL_DECIMALS = 3
_ALL_DECIMALS = 30


class _Title(NamedTuple):
    """What a right and a series that uses it share."""

    agreement: str | None
    contract_type: str | None
    in_area: str | None
    out_area: str | None
    measure: str
    holder: str | None


def _title(series: Series, holder: str | None) -> _Title:
    key = series.key
    return _Title(key.agreement, key.contract_type, key.in_area, key.out_area, measure_of(series.unit), holder)


def holders(key: SeriesKey, *senders: str | None) -> tuple[str | None, ...]:
    """Whose rights a trade may use: those of its parties or, if it names none, of those who send it."""
    return (key.in_party, key.out_party) if key.in_party or key.out_party else senders


class Use(NamedTuple):
    """A trade that needs capacity."""

    series: Series
    parties: Collection[str | None]
    decimals: int | None


@dataclass(frozen=True)
class Capacity:
    """The rights for one market's time."""

    rights: tuple[Series, ...] = ()
    borders: frozenset[Border] = frozenset()
    """Where rights are given for that time, even if they have all been taken back."""

    @classmethod
    def of(cls, current: Sequence[Rights], replaced: Sequence[Rights], span: Interval) -> "Capacity":
        granting = [document for document in current if document.status not in _VOID]
        mentioned = (
            series
            for document in (*current, *replaced)
            for series in document.series
            if overlap(document.interval, span) or any(overlap(period.interval, span) for period in series.periods)
        )
        rights = tuple(series for document in granting for series in document.series)
        return cls(rights, frozenset(border_of(series.key) for series in mentioned))

    def checks(self, key: SeriesKey) -> bool:
        return key.business_type == EXPLICIT_CAPACITY and border_of(key) in self.borders

    def allowed(self, uses: Sequence[Use]) -> list[Curve]:
        """Each trade as far as its rights reach. A right is shared in proportion to the trades that use it."""
        rights: dict[_Title, list[Series]] = defaultdict(list)
        for right in self.rights:
            rights[_title(right, right.key.in_party)].append(right)
        users: dict[_Title, list[int]] = defaultdict(list)
        for index, use in enumerate(uses):
            for title in {_title(use.series, party) for party in use.parties} & rights.keys():
                users[title].append(index)

        covers: list[list[_Cover]] = [[] for _ in uses]
        for title, indices in users.items():
            cover = _Cover.of(rights[title], [uses[index].series for index in indices])
            for index in indices:
                covers[index].append(cover)
        return [_cut(use, found) for use, found in zip(uses, covers, strict=True)]


class _Cover(NamedTuple):
    """Over time: how much one right holds, how much its trades ask for, and how many of them ask."""

    held: Curve
    asked: Curve
    askers: Curve

    @classmethod
    def of(cls, rights: Sequence[Series], trades: Sequence[Series]) -> "_Cover":
        curves, _ = rates([*rights, *trades])
        flows = [combine(lambda quantity: max(quantity, ZERO), curve) for curve in curves[len(rights) :]]
        askers = [combine(lambda quantity: Decimal(bool(quantity)), flow) for flow in flows]
        return cls(total(curves[: len(rights)]), total(flows), total(askers))


def _cut(use: Use, covers: Sequence[_Cover]) -> Curve:
    series = use.series
    edges, (quantities, *columns) = align([series.curve, *(curve for cover in covers for curve in cover)])
    values = []
    for quantity, *cells in zip(quantities, *columns, strict=True):
        held, asked, askers = cells[0::3], cells[1::3], cells[2::3]
        part = sum(Fraction(has) / Fraction(wants) for has, wants in zip(held, asked, strict=True) if wants)
        usual = _USUAL_DECIMALS if max(askers, default=0) > 1 else _ALL_DECIMALS
        if quantity > 0 and part < 1:
            quantity = rounded_down(Fraction(quantity) * part, usual if use.decimals is None else use.decimals)
        values.append(max(quantity, ZERO))
    curve = Curve(edges, tuple(values), series.curve.grain)
    return _lowest_in_each_step(curve, series) if series.unit in ENERGY_UNITS else curve


def _lowest_in_each_step(curve: Curve, series: Series) -> Curve:
    """An amount of energy cannot change within its step, so the tightest moment of the step decides."""

    def lowest(step: Interval) -> Decimal:
        return min(values_at(curve, [to_tick(step.start), *edges_inside(curve.edges, step)]))

    steps = (step for step, _ in steps_of(as_counted(series)))
    return from_blocks(((to_tick(step.start), to_tick(step.end), lowest(step)) for step in steps), curve.grain)
