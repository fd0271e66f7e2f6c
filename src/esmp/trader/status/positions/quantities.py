"""The sent and the confirmed quantities of each series, in one stretch of time."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property
from typing import NamedTuple

from esmp.model.cutting import clipped
from esmp.model.periods import counts_as_sent
from esmp.model.series import Series
from esmp.model.time import Interval, overlap, time_in_both, to_tick
from esmp.trader.energy import EnergyAligner
from esmp.trader.history.comparison import SeriesComparison, can_be_compared
from esmp.trader.history.confirmations import ConfirmedListing
from esmp.trader.history.history import History
from esmp.trader.status.positions.last_confirmations import Stretch


class StepQuantities(NamedTuple):
    """One step of a series, between two ticks. A quantity that is not known is None."""

    start: int
    end: int
    sent: Decimal | None
    confirmed: Decimal | None
    is_final: bool


class SeriesQuantities(NamedTuple):
    """A series, which gives the identification, key and unit, and its steps in one stretch of time."""

    series: Series
    steps: list[StepQuantities]


@dataclass(frozen=True)
class StretchReader:
    """Reads the quantities of one stretch from its confirmation, and from the version that the confirmation answers."""

    history: History
    stretch: Stretch

    def all_series(self) -> Iterator[SeriesQuantities]:
        """Yields each confirmed series, then each accepted one that the confirmation omits, then the imposed ones."""
        confirmation = self.stretch.confirmation
        confirmed = _parts_by_id(confirmation.confirmed if confirmation else ())
        imposed = _parts_by_id(confirmation.imposed if confirmation else ())
        omitted: dict[str, list[Series]] = {name: [] for name in self._in_force if name not in confirmed}
        for series_id, parts in (confirmed | omitted).items():
            yield from self._quantities(parts, self._in_force.get(series_id), self._as_sent.get(series_id))
        for parts in imposed.values():
            yield from self._quantities(parts, in_force=None, sent=None)

    @cached_property
    def _in_force(self) -> dict[str, Series]:
        """The series in force after the stretch's version, by identification. Empty if that version is not at hand."""
        version = self.stretch.version
        in_force = self.history.until(version).in_force if version.schedule else None
        return {series.id: series for series in in_force.series} if in_force else {}

    @cached_property
    def _as_sent(self) -> dict[str, Series]:
        """The version's series by identification, except for refused ones whose points have no clear times."""
        version = self.stretch.version
        rejected_ids = {rejection.id for rejection in version.rejections}
        all_series = version.schedule.series if version.schedule else ()
        return {series.id: series for series in all_series if series.id not in rejected_ids or counts_as_sent(series)}

    def _quantities(
        self, parts: Sequence[Series], in_force: Series | None, sent: Series | None
    ) -> Iterator[SeriesQuantities]:
        """Yields one series' quantities, unless it has no step in the stretch.

        `parts` is what the confirmation lists for the series. The unit and the time come from the parts that have
        periods, or else from the series in force, or else from the sent one.
        """
        own = [series for series in (in_force, sent) if series]
        leading = [series for series in parts if series.periods] or own[:1]
        periods = [period.interval for series in leading for period in series.periods]
        time = time_in_both(periods, [self.stretch.interval])
        if time:
            comparison = self._compare(leading[0], parts, in_force, sent)
            yield SeriesQuantities(comparison.series, list(self._steps_within(time, comparison)))

    def _compare(
        self, leading: Series, parts: Sequence[Series], in_force: Series | None, sent: Series | None
    ) -> SeriesComparison:
        """Compares the sent and the confirmed quantities of one series, within the stretch.

        `leading` gives the key and the unit. `sent` and `in_force` count as unknown if they are about another trade, or
        cannot be compared with it.
        """
        aligner = EnergyAligner(map(self._cut, filter(None, [leading, *parts, in_force, sent])))
        series = aligner.aligned(self._cut(leading))

        def aligned_if_comparable(other: Series | None) -> Series | None:
            if other is None or other.key.trade != series.key.trade:
                return None
            aligned = aligner.aligned(self._cut(other))
            return aligned if can_be_compared(series, aligned) else None

        sent, in_force = aligned_if_comparable(sent), aligned_if_comparable(in_force)
        parts = [aligner.aligned(self._cut(part)) for part in parts]
        confirmation = self.stretch.confirmation
        return SeriesComparison(
            series=series,
            counterpart=None,
            is_own=sent is not None,
            sent_curve=sent.curve if sent else None,
            in_force_curve=in_force.curve if in_force else None,
            related_series=[*parts, sent] if sent else parts,
            listings=[ConfirmedListing(confirmation, parts)] if confirmation else [],
        )

    def _cut(self, series: Series) -> Series:
        """The part of the series that lies in the stretch. It has no periods if the series lies wholly outside."""
        periods = tuple(period for period in series.periods if overlap(period.interval, self.stretch.interval))
        if len(periods) < len(series.periods):
            series = replace(series, periods=periods)
        return clipped(series, self.stretch.interval)

    def _steps_within(self, time: Sequence[Interval], comparison: SeriesComparison) -> Iterator[StepQuantities]:
        """Yields the comparison's steps, cut to the intervals in `time`. Time between two periods is thus left out."""
        edges = comparison.edges
        steps = list(zip(edges, edges[1:], comparison.sent, comparison.confirmed, strict=False))
        for interval in time:
            first, last = map(to_tick, interval)
            for start, end, sent, confirmed in steps:
                if start < last and first < end:
                    yield StepQuantities(max(start, first), min(end, last), sent, confirmed, self.stretch.is_final)


def _parts_by_id(all_series: Sequence[Series]) -> dict[str, list[Series]]:
    """Groups series by identification. An ESS series has one period, so a report may list a series in several parts."""
    parts = defaultdict(list)
    for series in all_series:
        parts[series.id].append(series)
    return dict(parts)
