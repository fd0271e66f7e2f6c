"""One series step by step: what the party sent, what its counterpart sent, and what was confirmed."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from functools import cached_property

from esmp.model.curve import Curve, total, values_at
from esmp.model.periods import share_a_resolution
from esmp.model.point_times import step_edges
from esmp.model.reason_codes import NO_COUNTERPART, SERIES_REFUSED, SET_BY_OPERATOR
from esmp.model.series import ENERGY_UNITS, Period, Series
from esmp.model.time import Interval, interval_of_ticks, to_tick
from esmp.trader.energy import scaled_amount
from esmp.trader.history.confirmations import ConfirmedSeries, header_says_as_sent, time_without_points
from esmp.trader.history.sent_version import codes_on

Column = Sequence[Decimal | None]
"""One quantity for each step, or None where it is not known."""


@dataclass(eq=False)
class SeriesComparison:
    """Compares one series of the party, or one that it lacks and that a reply shows, with the replies.

    `comparing.compare` fills in the fields. The properties are cached, so do not read them before it has returned.
    A curve that is not known is None. Steps are counted from 0.
    """

    series: Series
    """The party's own series or, if that is missing, the first that a reply shows of it."""
    counterpart: str | None
    is_own: bool
    """Whether the party sent the series. It did not if the series is imposed, or only the counterpart sent it."""
    sent_curve: Curve | None
    in_force_curve: Curve | None
    counterpart_curve: Curve | None = None
    lacks_counterpart: bool = False
    """Whether an anomaly report says that the counterpart sent no such series."""
    is_rejected: bool = False
    """Whether the operator refused the series, wholly or in part."""
    related_series: list[Series] = field(default_factory=list)
    """The same series as it is in force, as it is confirmed, and as the counterpart sent it."""
    confirmed_series: list[ConfirmedSeries] = field(default_factory=list)
    """One for each confirmation that still holds. Where they overlap, the last one counts."""

    @property
    def periods(self) -> list[Period]:
        """The periods of the series, and then those of its related series."""
        return [period for series in (self.series, *self.related_series) for period in series.periods]

    @cached_property
    def edges(self) -> Sequence[int]:
        """The ticks between the steps that are compared: every edge of a step in the series or a related one."""
        grids = {step_edges(period) for period in self.periods}
        if len(grids) == 1:
            return grids.pop()
        return tuple(sorted({edge for grid in grids for edge in grid}))

    def span_of(self, step: int) -> tuple[int, int]:
        """The ticks at which a step starts and ends."""
        return self.edges[step], self.edges[step + 1]

    def step_at(self, tick: int) -> int:
        """The step in which the tick lies. Before the first edge that is -1, and after the last it is one too many."""
        return bisect_right(self.edges, tick) - 1

    def steps_in(self, intervals: Iterable[Interval]) -> set[int]:
        """The steps that start within any of the intervals."""
        starts = self.edges[:-1]
        steps: set[int] = set()
        for start, end in intervals:
            steps.update(range(bisect_left(starts, to_tick(start)), bisect_left(starts, to_tick(end))))
        return steps

    def restated(self, quantity: Decimal, step: int, span: tuple[int, int]) -> Decimal:
        """A step's quantity for the time between two other ticks. Power stays the same, and energy is scaled."""
        if self.series.unit not in ENERGY_UNITS:
            return quantity
        return scaled_amount(quantity, Fraction(span[1] - span[0], self.edges[step + 1] - self.edges[step]))

    @cached_property
    def sent(self) -> Column:
        """What the party sent for each step."""
        return self._column_of(self.sent_curve)

    @cached_property
    def in_force(self) -> Column:
        """What the operator has accepted for each step."""
        return self._column_of(self.in_force_curve)

    @cached_property
    def counterpart_sent(self) -> Column:
        """What the counterpart sent for each step."""
        return self._column_of(self.counterpart_curve)

    @cached_property
    def confirmed(self) -> Column:
        """What is confirmed for each step, by the last confirmation whose interval holds the step's start."""
        column = list(self._column_of(None))
        for listed in self.confirmed_series:
            confirmed = self._confirmed_by(listed)
            for step in self.steps_in([listed.confirmation.interval]):
                column[step] = confirmed[step]
        return column

    @cached_property
    def differing_steps(self) -> list[int]:
        """The steps in which the sent, the counterpart's and the confirmed quantity are known not to be all equal.

        Where nothing is confirmed yet, the quantity that is expected to hold is compared instead, if there is one.

        If what the party sent is unknown, a step also counts where a confirmation marks it as changed, or where nothing
        is confirmed and the counterpart's quantity is not zero. If the counterpart sent no such series, every step that
        the party did not send as zero counts, even if it is confirmed.
        """
        expected = self._column_of(self._expected_curve())
        marked_steps = self.marked_steps() if self.sent_curve is None else set()
        columns = zip(self.sent, self.counterpart_sent, self.confirmed, strict=True)
        steps = []
        for step, (sent, counterpart_sent, confirmed) in enumerate(columns):
            outcome = expected[step] if confirmed is None else confirmed
            quantities = {sent, counterpart_sent, outcome} - {None}
            only_counterpart_trades = sent is None and confirmed is None and bool(counterpart_sent)
            only_party_trades = self.lacks_counterpart and bool(sent)
            is_one_sided = only_counterpart_trades or only_party_trades
            if len(quantities) > 1 or step in marked_steps or is_one_sided:
                steps.append(step)
        return steps

    def differing_time(self) -> list[Interval]:
        """The intervals of the steps that differ."""
        return [interval_of_ticks(*self.span_of(step)) for step in self.differing_steps]

    def count_all_steps_as_differing(self) -> None:
        """Marks as differing each step in which any quantity is not zero or, if there is no such step, every step.

        This is for a mismatch that the replies report, but that the quantities do not show.
        """
        quantities_by_step = list(zip(self.sent, self.counterpart_sent, self.confirmed, strict=True))
        with_quantity = [step for step, quantities in enumerate(quantities_by_step) if any(quantities)]
        self.differing_steps = with_quantity or list(range(len(quantities_by_step)))

    def _column_of(self, curve: Curve | None) -> Column:
        """The curve's quantity in each step. Without a curve, every step is unknown."""
        if curve is None:
            return [None] * len(self.edges[:-1])
        if tuple(curve.edges) == self.edges:
            return curve.values
        return values_at(curve, self.edges[:-1])

    def _expected_curve(self) -> Curve | None:
        """The quantities that will hold where nothing is confirmed yet, or None if they cannot be foreseen.

        They are zero if the counterpart sent no such series, and those in force if the series was refused.
        """
        if self.lacks_counterpart:
            return Curve()
        if self.is_rejected:
            return self.in_force_curve
        return None

    def marked_steps(self) -> set[int]:
        """The steps that a confirmation marks as changed. Where several overlap, the last one counts.

        Without the schedule, only these marks show where the confirmed quantities differ from the sent ones.
        """
        steps: set[int] = set()
        for listed in self.confirmed_series:
            steps -= self.steps_in([listed.confirmation.interval])
            steps |= self.steps_in(listed.changed_time())
        return steps

    def _confirmed_by(self, listed: ConfirmedSeries) -> Column:
        """The quantity that one confirmation gives the series in each step, or None where that is unknown.

        It is unknown in a step without a point, and throughout if the unit or the steps cannot be compared with the
        schedule's. A refused series that only repeats what was sent is zero throughout.
        """
        if not listed.has_quantities:
            return self._column_of(self._curve_implied_by(listed))
        listed_curve = total([series.curve for series in listed.parts])
        is_comparable = all(can_be_compared(self.series, series) for series in listed.parts)
        if not is_comparable and not listed_curve.is_zero:
            return self._column_of(None)

        listed_codes = codes_on(listed.parts)
        if SERIES_REFUSED in listed_codes and SET_BY_OPERATOR not in listed_codes:
            # Some operators list the quantities that they refuse, and others those that hold. Only a comparison with
            # what was sent tells which these are.
            if self.sent_curve is None and not listed_curve.is_zero:
                return self._column_of(None)
            if self.sent_curve == listed_curve:
                return self._column_of(Curve())
        column: list[Decimal | None] = list(self._column_of(listed_curve))
        for series in listed.parts:
            for step in self.steps_in(time_without_points(series)):
                column[step] = None
        return column

    def _curve_implied_by(self, listed: ConfirmedSeries) -> Curve | None:
        """The confirmed quantities of a series for which the confirmation gives none, or None if they are unknown.

        They are zero if the series is refused, lacks its counterpart, or is zero in force. They are those in force if
        the series is listed with no sign of a change, or is left out while the header says "confirmed as sent".
        """
        if codes_on(listed.parts) & {SERIES_REFUSED, NO_COUNTERPART}:
            return Curve()
        if self.in_force_curve is not None and self.in_force_curve.is_zero:
            return Curve()
        if listed.parts:
            return None if listed.is_marked_as_changed else self.in_force_curve
        # The series is left out. The header applies to it only if all series are left out, or if this one was refused.
        header_applies = not listed.confirmation.confirmed or self.is_rejected
        if header_applies and header_says_as_sent(listed.confirmation):
            return self.in_force_curve
        return None


def can_be_compared(series: Series, other: Series) -> bool:
    """Whether two series can be compared step by step: they have one unit and, if that is energy, the same steps."""
    if series.unit != other.unit:
        return False
    return series.unit not in ENERGY_UNITS or share_a_resolution(series, other)
