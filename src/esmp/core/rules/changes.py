"""Finds the time in which a series differs from its earlier version, and the time in which it can no longer."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from datetime import datetime

from esmp.core.rules.book import BOOK, Finding, Submission, built_in_severities, context_of
from esmp.model.curve import Curve, differences
from esmp.model.gates import Gate
from esmp.model.profile import Profile
from esmp.model.series import Series
from esmp.model.time import Interval, interval_of_ticks, merged, time_in_both, time_outside, to_tick
from esmp.model.units import convertible, rates

_RULES_ON_LAYOUT = ("period", "coverage", "positions")
"""A fault against these can be mended at any time, because that changes no quantity."""


def changes_in(series: Series, before: Series | None) -> tuple[Interval, ...]:
    """The intervals in which the series' quantities differ from those `before`. A new series is compared with zero.

    Units that convert, such as MW and kWh, are first brought to a common rate, so a new unit or step length alone is no
    change. If the units do not convert, it is a change wherever either series is not zero.
    """
    if before is None:
        return differences(series.curve, Curve())
    if not convertible(series.unit, before.unit):
        return merged([*series.curve.where(bool), *before.curve.where(bool)])
    (new_curve, old_curve), _ = rates([series, before])
    return differences(new_curve, old_curve)


def changes_that_count(series: Series, before: Series | None, submission: Submission) -> tuple[Interval, ...]:
    """The intervals in which the series differs from `before`, except where it repeats what a cut-off confirmed.

    A party may repeat either what it sent or what was confirmed for the final time. Neither is a change.
    """
    changed = changes_in(series, before)
    context = context_of(submission)
    if not changed or context.final is None:
        return changed
    differs_from_confirmed = changes_in(series, context.confirmed.get(series.id))
    repeats_confirmed = time_outside([context.final], differs_from_confirmed)
    return time_outside(changed, repeats_confirmed)


def in_force_for(series: Series, submission: Submission) -> Series | None:
    """The series that this one would replace: its accepted version, or else the day-ahead series with its key."""
    if earlier := submission.earlier(series):
        return earlier
    day_ahead = context_of(submission).day_ahead
    day_ahead_series = day_ahead.series if day_ahead else ()
    return next((candidate for candidate in day_ahead_series if candidate.key == series.key), None)


def changes_within(span: Interval, series: Series, submission: Submission) -> tuple[Interval, ...]:
    """The intervals inside the span in which the series has changed since its last accepted version."""
    changed = changes_that_count(series, submission.earlier(series), submission)
    return time_in_both(changed, [span])


def without_unchangeable_time(findings: Iterable[Finding], submission: Submission) -> Iterator[Finding]:
    """Takes the `unchangeable_time` out of each refusal. A refusal that has no time left is dropped.

    The sender could not mend such a fault, so it would block every later change to the time that is still open.
    """
    series_by_id = {series.id: series for series in submission.schedule.series}
    for finding in findings:
        if finding.severity != "reject" or not finding.intervals or finding.rule in _RULES_ON_LAYOUT:
            yield finding
            continue
        at_fault = [series_by_id[finding.series]] if finding.series else submission.schedule.series
        if intervals := time_outside(finding.intervals, unchangeable_time(at_fault, submission)):
            yield replace(finding, intervals=intervals)


def unchangeable_time(all_series: Sequence[Series], submission: Submission) -> Sequence[Interval]:
    """The time in which each of the series repeats what is in force, and can no longer change."""
    time: Sequence[Interval] = [submission.schedule.interval]
    for series in all_series:
        time = steps_starting_before(_closed_until(series, submission), time, series.curve.grain or 1)
        if time:
            time = time_outside(time, changes_that_count(series, in_force_for(series, submission), submission))
    return time if all_series else ()


def _closed_until(series: Series, submission: Submission) -> datetime:
    """The time before which a change of the series is refused: by a cut-off, the matching period or a gate."""
    schedule, profile = submission.schedule, submission.profile
    moments = [schedule.interval.start]
    if final := context_of(submission).final:
        moments.append(final.end)
    if submission.previous and schedule.matching_period and refuses("history", profile):
        moments.append(schedule.matching_period.start)
    for gate in gates_in_effect(submission):
        if gate.closes and gate.scope.covers(schedule, series) and refuses("gate", profile):
            moments.append(gate.closes.passed_until(submission.received_at, profile.time_zone, profile.calendar))
    return max(moments)


def refuses(rule_name: str, profile: Profile) -> bool:
    """Whether breaking this built-in rule leads to a refusal under the profile."""
    return built_in_severities(profile).get(rule_name, BOOK[rule_name].severity) == "reject"


def gates_in_effect(submission: Submission) -> list[Gate]:
    """The profile's gates. Those that hold only for a first version are left out once a version has been accepted."""
    return [gate for gate in submission.profile.gates if submission.previous is None or not gate.first_version]


def steps_starting_before(moment: datetime, intervals: Sequence[Interval], step_length: int) -> tuple[Interval, ...]:
    """The part of the intervals that lies in steps which start before the moment. `step_length` is in ticks.

    A gate holds for whole steps, so a step that starts before the moment counts to its end.
    """
    moment_tick = to_tick(moment)
    spans = []
    for interval in intervals:
        start, end = map(to_tick, interval)
        # The first edge at or after the moment, of steps that are counted from the interval's start.
        next_step_start = moment_tick + (start - moment_tick) % step_length
        spans.append(interval_of_ticks(start, min(end, next_step_start)))
    return merged(spans)  # This also drops the empty spans of intervals that start after the moment.
