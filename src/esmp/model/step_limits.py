"""The limits on how many steps esmp lists, and the functions that count steps and compare them with those limits.

One variable block can span any number of steps, so a small document could grow past what fits in memory. Whoever
lists steps one by one asks here first. A step is "added" if it has to be listed although no point was sent for it.
"""

import math
from collections.abc import Iterable, Sequence

from esmp.model.series import Period, Series
from esmp.model.time import to_tick

MAX_STEPS = 999_999
"""Steps in one period: the highest position that the formats allow."""

MAX_ADDED_STEPS = 110_000
"""Steps that a reply may list for one trade, beyond the points that were sent. A day of seconds fits."""

MAX_ADDED_STEPS_IN_ALL = 1_000_000
"""Steps that a reply may list for all the trades of one schedule, beyond the points that were sent."""

MAX_LISTED_STEPS = 5_000_000
"""Steps of one document that are listed one by one in place of variable blocks: for ESS, a sheet, or rows."""


def too_many_for_a_period(steps: int) -> bool:
    """Whether one period cannot have so many steps, because the formats allow no position that high."""
    return steps > MAX_STEPS


def too_many_added_to_a_series(added: int) -> bool:
    """Whether so many added steps are more than one series, or one trade, may gain."""
    return added > MAX_ADDED_STEPS


def too_many_added_to_a_reply(added: int) -> bool:
    """Whether so many added steps are more than all the series of one reply may gain together."""
    return added > MAX_ADDED_STEPS_IN_ALL


def too_many_to_list(steps: int) -> bool:
    """Whether so many steps are more than may be listed for one document: as ESS, as a sheet, or as rows."""
    return steps > MAX_LISTED_STEPS


def fits_a_reply(series: Series) -> bool:
    """Whether a reply could list each step of the series in one period, within the limits."""
    if too_many_added_to_a_series(added_steps(series)):
        return False
    return not too_many_for_a_period(steps_when_joined(series.periods))


def has_too_many_unlisted_steps(all_series: Iterable[Series]) -> bool:
    """Whether the steps that have no point of their own exceed the limit for one series, or that for a document.

    Each period is counted at its own resolution, for a caller that lists the periods without joining them.
    """
    counts = [sum(map(_count_unlisted_steps, series.periods)) for series in all_series]
    return any(map(too_many_added_to_a_series, counts)) or too_many_to_list(sum(counts))


def _count_unlisted_steps(period: Period) -> int:
    return max(period.steps - len(period.positions), 0)


def added_steps(*all_series: Series) -> int:
    """Returns the steps of one period that spans all the series, less the points that they have. May be negative."""
    periods = [period for series in all_series for period in series.periods]
    points_sent = sum(len(period.positions) for period in periods)
    return steps_when_joined(periods) - points_sent


def steps_when_joined(periods: Sequence[Period]) -> int:
    """How many steps the periods have when they are joined into one. A single period keeps its own steps."""
    if len(periods) == 1:
        return periods[0].steps
    return common_steps(periods)


def common_steps(periods: Sequence[Period]) -> int:
    """How many equal steps reach from the earliest start to the latest end, with an edge wherever a period has one."""
    if not periods:
        return 0
    ends = [to_tick(end) for period in periods for end in period.interval]
    first, last = min(ends), max(ends)
    grains = [period.resolution.grain for period in periods]
    offsets = [end - first for end in ends]
    step_length = math.gcd(*grains, *offsets)
    return (last - first) // step_length if step_length else 0
