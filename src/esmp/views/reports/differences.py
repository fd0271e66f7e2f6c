"""Where the two sides in an anomaly report differ."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import tzinfo
from decimal import Decimal
from itertools import groupby

from esmp.model.curve import Curve, align, total
from esmp.model.documents import Anomaly
from esmp.model.series import ENERGY_UNITS, SIGNED_TRADE, Series, SeriesKey
from esmp.model.time import Interval, between
from esmp.views.reports.words import interval_text, plain, why_not_summed

_MAX_PARTS = 100
"""Comparing costs the number of series times all their edges."""

_Sides = dict[str, list[Series]]
"""The series of one trade, by their sender."""


def difference_lines(anomalies: Sequence[Anomaly], zone: tzinfo) -> Iterator[str]:
    for trade, unsorted in _trades(anomalies).items():
        sides = dict(sorted(unsorted.items()))
        titles = [f"{', '.join(one.id for one in series)} of {sender}" for sender, series in sides.items()]
        yield from ("", f"Differences: {' against '.join(titles)}")
        if obstacle := _why_not_compared(sides):
            yield f"  They cannot be listed, because {obstacle}."
            continue
        curves = [total([_curve_towards(trade, one) for one in series]) for series in sides.values()]
        unit = next(iter(sides.values()))[0].unit
        found = list(_differing(curves))
        for interval, values in found:
            both = " against ".join(f"{plain(value)} {unit}" for value in values)
            yield f"  {interval_text(interval, zone)}: {both}"
        if not found:
            yield "  Their quantities are the same."


def _trades(anomalies: Sequence[Anomaly]) -> dict[SeriesKey, _Sides]:
    trades: dict[SeriesKey, _Sides] = {}
    for anomaly in anomalies:
        trade = anomaly.series.key.trade
        # Either side may state a signed trade in the other direction.
        if trade.business_type == SIGNED_TRADE and trade.mirror in trades:
            trade = trade.mirror
        trades.setdefault(trade, defaultdict(list))[anomaly.origin_sender].append(anomaly.series)
    return trades


def _curve_towards(trade: SeriesKey, series: Series) -> Curve:
    return series.curve if series.key.trade == trade else -series.curve


def _why_not_compared(sides: _Sides) -> str | None:
    all_series = [one for series in sides.values() for one in series]
    units = {one.unit for one in all_series}
    if len(sides) == 1:
        return "the report holds no counterpart's series with the same parties, areas and contract"
    if len(all_series) > _MAX_PARTS:
        return f"the trade has more than {_MAX_PARTS} series"
    if len(units) > 1:
        return "the units differ"
    if units.issubset(ENERGY_UNITS) and len({p.resolution for one in all_series for p in one.periods}) > 1:
        return "the amounts of energy are for steps of different lengths"
    if not all(one.is_blocks for one in all_series):
        return "a curve is not made of blocks"
    return next(filter(None, map(why_not_summed, all_series)), None)


def _differing(curves: Sequence[Curve]) -> Iterator[tuple[Interval, tuple[Decimal, ...]]]:
    """Neighbouring steps with the same values are one interval."""
    edges, columns = align(curves)
    first = 0
    for values, steps in groupby(zip(*columns, strict=True)):
        last = first + sum(1 for _ in steps)
        if len(set(values)) > 1:
            yield between(edges[first], edges[last]), values
        first = last
