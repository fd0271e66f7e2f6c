"""An intraday total (A18) that is a market of its own still holds the day-ahead position."""

from collections.abc import Container
from dataclasses import replace

from esmp.model.documents import DAY_AHEAD, INTRADAY_TOTAL, Schedule
from esmp.model.profile import Profile
from esmp.model.series import Series


def follows_day_ahead(process_type: str | None, profile: Profile) -> bool:
    return process_type == INTRADAY_TOTAL and DAY_AHEAD not in profile.processes_like(INTRADAY_TOTAL)


def day_ahead_positions(
    total: Schedule, refused: Container[str | None], previous: Schedule | None, day_ahead: Schedule | None
) -> dict[str, Series]:
    """What stays in force for each refused series that is new, by its identification."""
    if day_ahead is None:
        return {}
    earlier = {series.id: series for series in previous.series} if previous else {}
    accepted = (series for series in total.series if series.id not in refused)
    taken = {series.key.trade for series in (*earlier.values(), *accepted)}
    ahead = {series.key: series for series in day_ahead.series if series.key.trade not in taken}
    positions = {}
    for series in total.series:
        if series.id in refused and series.id not in earlier and series.key in ahead:
            positions[series.id] = replace(ahead.pop(series.key), id=series.id, version=1)
    return positions
