"""Compares two versions of a schedule trade by trade, whatever their series are called."""

from collections.abc import Iterable

from esmp.core.rules.changes import changes_in
from esmp.model.documents import Schedule
from esmp.model.series import TRADES, Series, SeriesKey, one_way
from esmp.model.time import Interval


def trade_of(key: SeriesKey) -> SeriesKey:
    """What all the series of one trade share, whoever sent them. Production and the like keep their whole key."""
    return one_way(key.trade) if key.business_type in TRADES else key


def changes_by_trade(schedule: Schedule, before: Iterable[Series]) -> dict[SeriesKey, list[Interval]]:
    """The time in which the schedule's quantities differ from those before, for each trade that has such time."""
    unpaired = {(series.id, series.key): series for series in before}
    pairs = [(series, unpaired.pop((series.id, series.key), None)) for series in schedule.series]
    pairs += [(dropped, None) for dropped in unpaired.values()]
    changes: dict[SeriesKey, list[Interval]] = {}
    for series, other in pairs:
        if changed := changes_in(series, other):
            changes.setdefault(trade_of(series.key), []).extend(changed)
    return changes
