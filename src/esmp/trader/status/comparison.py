"""One series step by step: what the party sent, what its counterpart sent, and what was confirmed."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from functools import cached_property, lru_cache

from esmp.model.curve import ZERO, Curve, combine, from_blocks, total, values_at, zeroed
from esmp.model.documents import Confirmation
from esmp.model.periods import share_a_resolution
from esmp.model.series import (
    ENERGY_UNITS,
    VARIABLE_BLOCKS,
    Period,
    Series,
)
from esmp.model.time import Interval, Resolution, to_tick
from esmp.trader.history import NO_COUNTERPART, SERIES_REFUSED, codes

Column = Sequence[Decimal | None]
"""One quantity for each step, or None where it is not known."""

SET_BY_OPERATOR = "A26"
_AS_SENT = {"A06", "A85"}
_CHANGES = {"A09", "A20", "A21", "A26", "A27", "A28", "A29", "A30", "A63", "A86"}
_RIGHT_EXCEEDED = "A27"
_CHANGED_POINT = {"A43", "A44", "A45"}
_ONE = Decimal(1)


@dataclass(eq=False)
class SeriesComparison:
    """One series of the party, or one that it lacks and was told of."""

    series: Series
    counterpart: str | None
    is_own: bool
    as_sent: Curve | None
    in_force: Curve | None = None
    theirs: Curve | None = None
    is_unmatched: bool = False
    is_rejected: bool = False
    sources: list[Series] = field(default_factory=list)
    """Each series that has a say in how fine the steps are."""
    told: list[tuple[Confirmation, list[Series]]] = field(default_factory=list)

    @cached_property
    def edges(self) -> Sequence[int]:
        periods = [period for series in (self.series, *self.sources) for period in series.periods]
        grids = {_edges(period.interval, period.resolution) for period in periods}
        return grids.pop() if len(grids) == 1 else tuple(sorted({edge for grid in grids for edge in grid}))

    @cached_property
    def sent(self) -> Column:
        return self._column(self.as_sent)

    @cached_property
    def counterpart_sent(self) -> Column:
        return self._column(self.theirs)

    @cached_property
    def confirmed(self) -> Column:
        column = list(self._column(None))
        for confirmation, listed in self.told:
            start, end = map(to_tick, confirmation.interval)
            said = zip(self.edges, self._confirmed_by(confirmation, listed), strict=False)
            column = [new if start <= tick < end else old for (tick, new), old in zip(said, column, strict=True)]
        return column

    @cached_property
    def differing(self) -> list[int]:
        """The steps that are known to differ."""
        # Where nothing is confirmed yet, a refusal or a missing counterpart shows what will not hold.
        expected = self._column(Curve() if self.is_unmatched else self.in_force if self.is_rejected else None)
        marked = self._column(self._marks() if self.as_sent is None else None)
        found = []
        for step, (sent, theirs, confirmed) in enumerate(
            zip(self.sent, self.counterpart_sent, self.confirmed, strict=True)
        ):
            known = {sent, theirs, expected[step] if confirmed is None else confirmed} - {None}
            if len(known) > 1 or marked[step] or (sent is None and confirmed is None and theirs):
                found.append(step)
        return found

    @cached_property
    def exceeds_right(self) -> bool:
        return any(_RIGHT_EXCEEDED in codes(series.reasons) for series in self.sources)

    def _column(self, curve: Curve | None) -> Column:
        starts = self.edges[:-1]
        if curve is None:
            return [None] * len(starts)
        return curve.values if tuple(curve.edges) == self.edges else values_at(curve, starts)

    def _confirmed_by(self, confirmation: Confirmation, listed: list[Series]) -> Column:
        reasons = {code for series in listed for code in codes(series.reasons)}
        if not any(series.periods for series in listed):
            if reasons & {SERIES_REFUSED, NO_COUNTERPART} or (self.in_force is not None and self.in_force.is_zero):
                return self._column(Curve())
            # A header speaks for series that are left out only if all are, or if it is known why.
            is_meant = codes(confirmation.reasons) & _AS_SENT and (self.is_rejected or not confirmation.confirmed)
            is_as_sent = not reasons & _CHANGES if listed else is_meant
            return self._column(self.in_force if is_as_sent else None)
        curve = total([series.curve for series in listed])
        if not curve.is_zero and not all(fit_together(self.series, series) for series in listed):
            return self._column(None)
        if SERIES_REFUSED in reasons and SET_BY_OPERATOR not in reasons:
            # Some operators repeat what they refuse. Without the schedule, nobody can tell.
            if self.as_sent is None and not curve.is_zero:
                return self._column(None)
            if self.as_sent == curve:
                return self._column(Curve())
        unlisted = [
            _unlisted(period) for series in listed if series.curve_type != VARIABLE_BLOCKS for period in series.periods
        ]
        if not any(gaps.values for gaps in unlisted):
            return self._column(curve)
        pairs = zip(self._column(curve), self._column(total(unlisted)), strict=True)
        return [None if is_unlisted else quantity for quantity, is_unlisted in pairs]

    def _marks(self) -> Curve:
        """Without the schedule, only the confirmation's reasons show what was changed."""
        masks = []
        for index, (confirmation, listed) in enumerate(self.told):
            overruled = [later.interval for later, _ in self.told[index + 1 :]]
            marks = total([_changed_steps(series, series in confirmation.imposed) for series in listed])
            masks.append(zeroed(marks, overruled))
        return total(masks)


def fit_together(one: Series, other: Series) -> bool:
    return one.unit == other.unit and (one.unit not in ENERGY_UNITS or share_a_resolution(one, other))


@lru_cache(maxsize=64)
def _edges(interval: Interval, resolution: Resolution) -> tuple[int, ...]:
    period, end = Period(interval, resolution), to_tick(interval.end)
    return tuple(min(period.edge(step), end) for step in range(period.steps + 1))


def _unlisted(period: Period) -> Curve:
    """Non-zero in the steps that have no point."""
    missing = () if period.is_complete else sorted(set(range(1, period.steps + 1)) - set(period.positions))
    return from_blocks((period.edge(position - 1), period.edge(position), _ONE) for position in missing)


def _changed_steps(series: Series, is_imposed: bool) -> Curve:
    """Non-zero in the steps that a confirmation marks, or in all if it marks only the series."""
    if is_imposed:
        return combine(Decimal.copy_abs, series.curve)
    flags = [
        [
            _ONE if codes(period.reasons.get(index, ())) & _CHANGED_POINT else ZERO
            for index in range(len(period.positions))
        ]
        for period in series.periods
    ]
    if not any(map(any, flags)):
        return combine(lambda _: _ONE, series.curve) if codes(series.reasons) & _CHANGES else Curve()
    periods = (replace(period, quantities=marks) for period, marks in zip(series.periods, flags, strict=True))
    return replace(series, periods=tuple(periods)).curve
