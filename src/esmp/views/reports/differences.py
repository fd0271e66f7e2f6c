"""Says in words where the two sides of each trade in an anomaly report differ."""

from collections.abc import Iterator, Sequence
from datetime import tzinfo
from itertools import chain

from esmp.model.curve import Curve, differing_intervals, total
from esmp.model.documents import Anomaly
from esmp.model.series import ENERGY_UNITS, SIGNED_TRADE, Series, SeriesKey, mirrored
from esmp.views.reports.words import interval_text, plain, why_not_summed

_MOST_SERIES_OF_A_TRADE = 100
"""A trade with more is not compared, because comparing costs the number of series times all their edges."""

_SeriesBySender = dict[str, list[Series]]
"""The series of one trade. Each sender is one side of it."""


def difference_lines(anomalies: Sequence[Anomaly], zone: tzinfo) -> Iterator[str]:
    """Yields a paragraph for each trade in an anomaly report, with the intervals in which its sides differ."""
    for trade, series_by_sender in _group_by_trade(anomalies).items():
        sides = dict(sorted(series_by_sender.items()))
        side_titles = [_side_title(sender, side) for sender, side in sides.items()]
        yield ""
        yield f"Differences: {' against '.join(side_titles)}"
        yield from _comparison_lines(trade, list(sides.values()), zone)


def _group_by_trade(anomalies: Sequence[Anomaly]) -> dict[SeriesKey, _SeriesBySender]:
    """Groups the report's series by trade, and then by sender.

    Either side may state a signed trade in the other direction. The direction that comes first is the group's key.
    """
    trades: dict[SeriesKey, _SeriesBySender] = {}
    for anomaly in anomalies:
        trade = anomaly.series.key.trade
        if trade.business_type == SIGNED_TRADE and trade.mirror in trades:
            trade = trade.mirror
        series_by_sender = trades.setdefault(trade, {})
        series_by_sender.setdefault(anomaly.origin_sender, []).append(anomaly.series)
    return trades


def _side_title(sender: str, side: Sequence[Series]) -> str:
    """Names one side of a trade by its series and their sender: `S1, S2 of 99XALDER-WIND--B`."""
    return f"{', '.join(series.id for series in side)} of {sender}"


def _comparison_lines(trade: SeriesKey, sides: Sequence[Sequence[Series]], zone: tzinfo) -> list[str]:
    """Returns a line for each interval in which the sides' totals differ, or one line that says why there is none."""
    obstacle = _why_not_compared(sides)
    if obstacle:
        return [f"  They cannot be listed, because {obstacle}."]
    first_side = sides[0]
    unit = first_side[0].unit
    lines = []
    for interval, quantities in differing_intervals([_total_of_side(side, trade) for side in sides]):
        comparison = " against ".join(f"{plain(quantity)} {unit}" for quantity in quantities)
        lines.append(f"  {interval_text(interval, zone)}: {comparison}")
    return lines or ["  Their quantities are the same."]


def _total_of_side(side: Sequence[Series], trade: SeriesKey) -> Curve:
    """Adds up one side's series, after mirroring those that run against the direction of `trade`."""
    in_one_direction = [series if series.key.trade == trade else mirrored(series) for series in side]
    return total([series.curve for series in in_one_direction])


def _why_not_compared(sides: Sequence[Sequence[Series]]) -> str | None:
    """Returns the reason why the sides of a trade cannot be compared step by step, or None if they can."""
    if len(sides) == 1:
        return "the report holds no counterpart's series with the same parties, areas and contract"
    all_series = list(chain.from_iterable(sides))
    if len(all_series) > _MOST_SERIES_OF_A_TRADE:
        return f"the trade has more than {_MOST_SERIES_OF_A_TRADE} series"
    unit = all_series[0].unit
    if any(series.unit != unit for series in all_series):
        return "the units differ"
    resolutions = {period.resolution for series in all_series for period in series.periods}
    if unit in ENERGY_UNITS and len(resolutions) > 1:
        return "the amounts of energy are for steps of different lengths"
    if not all(series.is_blocks for series in all_series):
        return "a curve is not made of blocks"
    for series in all_series:
        if obstacle := why_not_summed(series):
            return obstacle
    return None
