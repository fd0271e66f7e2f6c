"""How an intraday total (process A18) builds on the day-ahead schedule (process A01).

An intraday total states the party's whole position, with the day-ahead quantities included. Unless the profile makes
the two processes one schedule, it is a market of its own, in which the day-ahead schedule is no earlier version.
"""

from collections.abc import Container
from dataclasses import replace

from esmp.model.documents import DAY_AHEAD, INTRADAY_TOTAL, Schedule
from esmp.model.profile import Profile
from esmp.model.series import Series


def follows_day_ahead(process_type: str | None, profile: Profile) -> bool:
    """Whether the process is an intraday total, in a market that the profile keeps apart from the day-ahead one."""
    return process_type == INTRADAY_TOTAL and DAY_AHEAD not in profile.processes_like(INTRADAY_TOTAL)


def day_ahead_positions(
    total: Schedule, refused: Container[str | None], previous: Schedule | None, day_ahead: Schedule | None
) -> dict[str, Series]:
    """The day-ahead series that stay in force in place of refused series of an intraday total, by identification.

    A refused series that has no earlier version in `previous` falls back to the day-ahead series with the same key.
    There is no fallback if another series in force states that trade, because the trade would then count twice.
    """
    if day_ahead is None:
        return {}
    earlier_by_id = {series.id: series for series in previous.series} if previous else {}
    accepted = [series for series in total.series if series.id not in refused]
    trades_in_force = {series.key.trade for series in (*earlier_by_id.values(), *accepted)}
    unused_by_key = {series.key: series for series in day_ahead.series if series.key.trade not in trades_in_force}
    fallbacks = {}
    for series in total.series:
        is_new_and_refused = series.id in refused and series.id not in earlier_by_id
        if is_new_and_refused and series.key in unused_by_key:
            fallbacks[series.id] = replace(unused_by_key.pop(series.key), id=series.id, version=1)
    return fallbacks
