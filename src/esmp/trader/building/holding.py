"""Takes the late changes out of a schedule, so that the operator does not refuse the timely ones with them."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace

from esmp.core.rules.book import BOOK, Finding, Submission
from esmp.core.rules.changes import in_force_for, refuses
from esmp.core.rules.guards import cut_off
from esmp.model.curve import common_grain
from esmp.model.documents import Schedule
from esmp.model.reason_codes import DEADLINE_PASSED
from esmp.model.series import ENERGY_UNITS, Series, SeriesKey
from esmp.model.time import MINUTE, Interval, interval_of_ticks, merged, to_tick
from esmp.model.units import convertible, measure_of
from esmp.trader.building.amendments import AmendedSchedule, Cause
from esmp.trader.building.versions import as_zeros
from esmp.trader.energy import in_other_unit
from esmp.trader.history.submissions import without_openings

_TIME_IS_FINAL = Cause(DEADLINE_PASSED, "held-back", "The time is final, so what is in force is kept.")
_GATE_HAS_CLOSED = Cause(DEADLINE_PASSED, "held-back", "The gate has closed, so what is in force is kept.")

_QUARTER_HOUR = 15 * MINUTE


def hold_back(amended: AmendedSchedule) -> tuple[Interval, ...]:
    """Puts back what is in force wherever a change is late, and returns the intervals that were put back.

    The rules themselves say which changes are late. If it is not known what is in force, nothing is put back, because
    a guess could cancel a deal.
    """
    history = amended.history
    if not history.is_certain:
        return ()
    if history.day_ahead and not history.in_force:
        _add_absent_series(amended, history.day_ahead)

    held_time: list[Interval] = []
    for cause, find_late_changes in ((_TIME_IS_FINAL, cut_off), (_GATE_HAS_CLOSED, _gate_refusals)):
        # With `after_cut_off`, the whole schedule would be refused without naming any series.
        submission = replace(without_openings(history.submission_of(amended.schedule)), after_cut_off=False)
        for index, intervals in _late_time_by_index(find_late_changes(submission), submission).items():
            held_time += _restore(amended, index, intervals, cause, submission)
    return merged(held_time)


def _add_absent_series(amended: AmendedSchedule, day_ahead: Schedule) -> None:
    """Adds as zeros each day-ahead series that the first intraday total leaves out.

    Leaving a series out sets it to zero, and that change can be late like any other.
    """
    keys = {series.key for series in amended.all_series}
    for series in day_ahead.series:
        if series.key not in keys:
            amended.add(as_zeros(series, day_ahead.interval))


def _gate_refusals(submission: Submission) -> Iterable[Finding]:
    """The refusals for closed gates. There are none if the profile lets a late change pass."""
    return BOOK["gate"].check(submission) if refuses("gate", submission.profile) else ()


def _late_time_by_index(findings: Iterable[Finding], submission: Submission) -> dict[int, Sequence[Interval]]:
    """The intervals to put back, by the index of the series. A series that has none is left out.

    They are those in which the series' own change is late, and those in which a change to the opposite direction of
    its trade is late. If only one direction were put back, both could flow at once.
    """
    time_by_id: dict[str | None, list[Interval]] = defaultdict(list)
    for finding in findings:
        time_by_id[finding.series] += finding.intervals
    all_series = submission.schedule.series
    time_by_trade: dict[SeriesKey, list[Interval]] = defaultdict(list)
    for series in all_series:
        if series.id in time_by_id and submission.profile.is_trade(series.key):
            time_by_trade[series.key.trade] += _in_whole_steps(time_by_id[series.id], series, submission)
    late_time: dict[int, Sequence[Interval]] = {}
    for index, series in enumerate(all_series):
        if intervals := [*time_by_id.get(series.id, ()), *time_by_trade.get(series.key.trade.mirror, ())]:
            late_time[index] = _in_whole_steps(intervals, series, submission)
    return late_time


def _restore(
    amended: AmendedSchedule, index: int, intervals: Sequence[Interval], cause: Cause, submission: Submission
) -> Sequence[Interval]:
    """Gives one series the quantities in force during the intervals, or zeros if it has none in force.

    Returns the intervals, or an empty tuple if the series did not have to change.
    """
    series = amended.all_series[index]
    in_force = in_force_for(series, submission)
    if in_force and _only_the_kind_of_unit_differs(series, in_force):
        # Go back to the unit in force, or else the rules would count every quantity as changed.
        amended.all_series[index] = in_other_unit(series, in_force.unit)
    amended.amend(index, in_force, intervals, cause, _finest_step(series, submission))
    return () if amended.all_series[index] is series else intervals


def _only_the_kind_of_unit_differs(series: Series, other: Series) -> bool:
    """Whether both hold power or energy, but in units that the rules do not convert, such as MW and MWh."""
    return measure_of(series.unit) == measure_of(other.unit) and not convertible(series.unit, other.unit)


def _in_whole_steps(intervals: Iterable[Interval], series: Series, submission: Submission) -> Sequence[Interval]:
    """The intervals, each with its end moved up to the next edge of the series' finest steps.

    That is needed because a cut-off may lie in the middle of a step.
    """
    step_length = _finest_step(series, submission)
    day_start = to_tick(submission.schedule.interval.start)
    lengthened = []
    for interval in intervals:
        start, end = map(to_tick, interval)
        lengthened.append(interval_of_ticks(start, end + (day_start - end) % step_length))
    return merged(lengthened)


def _finest_step(series: Series, submission: Submission) -> int:
    """The length in ticks of the steps into which the series may be divided.

    Power may take the profile's finest resolution, or else quarter-hours. Energy is divided no further than its version
    in force, because smaller amounts could have too many decimals.
    """
    versions = filter(None, [series, in_force_for(series, submission)])
    own_step = common_grain(version.curve for version in versions)
    if own_step and series.unit in ENERGY_UNITS:
        return own_step
    allowed_steps = [resolution.grain for resolution in submission.profile.resolutions]
    return math.gcd(own_step, min(allowed_steps, default=_QUARTER_HOUR))
