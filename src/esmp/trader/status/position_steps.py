"""The quantities of each series in one part of a day, step by step, as the rows of `positions` give them."""

from collections.abc import Container, Iterator
from dataclasses import replace
from functools import lru_cache
from typing import Any

from esmp.model.curve import Curve
from esmp.model.cutting import clipped
from esmp.model.periods import counts_as_sent
from esmp.model.series import Series
from esmp.model.time import Interval, from_tick, overlap, to_tick
from esmp.trader.energy import EnergyAligner
from esmp.trader.history.comparing import joined_by_id
from esmp.trader.history.comparison import SeriesComparison, can_be_compared
from esmp.trader.history.confirmations import ConfirmedSeries
from esmp.trader.history.history import History
from esmp.trader.status.last_confirmations import PartOfDay

_time_at = lru_cache(maxsize=1024)(from_tick)
"""All the series of a day have the same few edges, so their rows share the objects."""


def comparisons_in(part: PartOfDay, history: History) -> Iterator[SeriesComparison]:
    """Compares each confirmed series, then each accepted one that the confirmation omits, then the imposed ones.

    Unlike `status`, this keeps each series as the confirmation lists it: under its identification and in its unit.
    """
    version, confirmation = part.version, part.confirmation
    in_force, sent = {}, {}
    if version.schedule:
        rejected_ids = version.rejected_ids
        for series in version.schedule.series:
            # The points of a series that is not accepted may have no clear times.
            if (version.is_accepted and series.id not in rejected_ids) or counts_as_sent(series):
                sent[series.id] = series
        if version.is_accepted:
            in_force = {series.id: series for series in history.until(version).series_in_force}
    confirmed = {series.id: series for series in joined_by_id(confirmation.confirmed if confirmation else ())}
    for series_id in dict.fromkeys([*confirmed, *(in_force if version.is_accepted else sent)]):
        versions = [by_id.get(series_id) for by_id in (confirmed, in_force, sent)]
        # The first version that has periods gives the key, the unit and the time.
        if leading := next((series for series in versions if series and series.periods), None):
            comparison = _compare(part, leading, *versions)
            if series_id in version.rejected_ids and in_force and series_id not in in_force:
                comparison.in_force_curve = Curve()
            yield comparison
    for imposed in joined_by_id(confirmation.imposed if confirmation else ()):
        yield replace(_compare(part, imposed, listed=imposed, in_force=None, sent=None), is_own=False)


def _compare(
    part: PartOfDay, leading: Series, listed: Series | None, in_force: Series | None, sent: Series | None
) -> SeriesComparison:
    """Compares what a confirmation has `listed` of one series with what is in force and was sent, in a part of the day.

    Any of them counts as unknown if it is about another trade than `leading`, or in a unit that cannot be compared.
    """
    aligner = EnergyAligner(_cut(series, part.interval) for series in (leading, in_force, sent) if series)
    series = aligner.aligned(_cut(leading, part.interval))

    def if_comparable(other: Series | None) -> Series | None:
        if other is None or other.key.trade != series.key.trade:
            return None
        other = aligner.aligned(_cut(other, part.interval))
        return other if can_be_compared(series, other) else None

    sent, in_force = if_comparable(sent), if_comparable(in_force)
    parts = [series if listed is leading else listed] if listed else []
    return SeriesComparison(
        series=series,
        counterpart=None,
        is_own=True,
        sent_curve=sent.curve if sent else None,
        in_force_curve=in_force.curve if in_force else None,
        related_series=[own for own in (sent, in_force) if own],
        confirmed_series=[ConfirmedSeries(part.confirmation, parts)] if part.confirmation else [],
    )


def _cut(series: Series, interval: Interval) -> Series:
    """The part of the series that lies in the interval. It has no periods if the series lies wholly outside."""
    periods = tuple(period for period in series.periods if overlap(period.interval, interval))
    if len(periods) < len(series.periods):
        series = replace(series, periods=periods)
    return clipped(series, interval)


def step_values(comparison: SeriesComparison, part: PartOfDay) -> Iterator[dict[str, Any]]:
    """Yields the cells that change from step to step. The time between two periods has no steps."""
    first, last = map(to_tick, part.interval)
    times = [_time_at(min(max(edge, first), last)) for edge in comparison.edges]
    reasons, explained_steps = _reasons_and_their_steps(comparison)
    for step in sorted(comparison.steps_in(period.interval for period in comparison.series.periods)):
        start, end = times[step], times[step + 1]
        if start < end:
            yield {
                "start": start,
                "end": end,
                "sent": comparison.sent[step],
                "confirmed": comparison.confirmed[step],
                "final": part.is_final,
                "in_force": comparison.in_force[step],
                "reasons": reasons if step in explained_steps else None,
            }


def _reasons_and_their_steps(comparison: SeriesComparison) -> tuple[str, Container[int]]:
    """The codes on a confirmed series as one text, and the steps in which it is imposed or not what the party sent."""
    listed = [series for entry in comparison.confirmed_series for series in entry.parts]
    reasons = " ".join(dict.fromkeys(reason.code for series in listed for reason in series.reasons))
    if not reasons:
        return reasons, ()
    if not comparison.is_own:
        return reasons, range(len(comparison.edges))
    if comparison.sent_curve is None:
        return reasons, comparison.marked_steps()
    steps = enumerate(zip(comparison.confirmed, comparison.sent, comparison.in_force, strict=True))
    return reasons, {step for step, quantities in steps if len(set(quantities) - {None}) > 1}
