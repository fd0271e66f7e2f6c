"""How an intraday total (process A18) builds on the day-ahead schedule (process A01).

An intraday total states the party's whole position, with the day-ahead quantities included. Unless the profile makes
the two processes one schedule, it is a market of its own, in which the day-ahead schedule is no earlier version.
"""

from collections.abc import Container
from dataclasses import replace

from esmp.core.rules.book import Submission, context_of
from esmp.model.documents import DAY_AHEAD, INTRADAY_TOTAL
from esmp.model.profile import Profile
from esmp.model.series import Series


def follows_day_ahead(process_type: str | None, profile: Profile) -> bool:
    """Whether the process is an intraday total, in a market that the profile keeps apart from the day-ahead one."""
    return process_type == INTRADAY_TOTAL and DAY_AHEAD not in profile.processes_like(INTRADAY_TOTAL)


def day_ahead_positions(submission: Submission, refused: Container[str]) -> dict[str, Series]:
    """The day-ahead series that stay in force in place of refused series of an intraday total, by identification.

    A refused series that has no earlier version falls back to the day-ahead series with the same key.
    There is no fallback if another series in force states that trade, because the trade would then count twice.
    """
    total, day_ahead = submission.schedule, context_of(submission).day_ahead
    if day_ahead is None:
        return {}
    in_force = [series for series in total.series if series.id not in refused]
    in_force += submission.previous.series if submission.previous else ()
    trades_in_force = {series.key.trade for series in in_force}
    unused_by_key = {series.key: series for series in day_ahead.series if series.key.trade not in trades_in_force}
    fallbacks = {}
    for series in total.series:
        is_new_and_refused = series.id in refused and not submission.earlier(series)
        if is_new_and_refused and series.key in unused_by_key:
            fallbacks[series.id] = replace(unused_by_key.pop(series.key), id=series.id, version=1)
    return fallbacks
