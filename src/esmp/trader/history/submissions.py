"""Prepares a schedule for the rules, with what the operator would know, as far as the party's own files show it."""

from collections.abc import Sequence
from dataclasses import replace

from esmp.core.rules.book import DayContext, Submission
from esmp.model.cutting import series_of_zeros
from esmp.model.documents import Confirmation, Schedule
from esmp.model.profile import Profile
from esmp.model.series import Series
from esmp.model.time import Interval, time_in_both, time_outside
from esmp.trader.history.confirmations import time_without_points, without_overruled
from esmp.trader.splicing import overwritten


def submission_for(
    schedule: Schedule,
    profile: Profile,
    in_force: Schedule | None,
    day_ahead: Schedule | None,
    final_confirmations: Sequence[Confirmation] = (),
) -> Submission:
    """The schedule as an operator would judge it, if it arrived at its creation time."""
    context = DayContext(day_ahead=day_ahead)
    submission = Submission(
        schedule=schedule, profile=profile, received_at=schedule.created, previous=in_force, _context=context
    )
    if not final_confirmations:
        return submission
    # A cut-off makes all the time before it final, even if the confirmation of an earlier cut-off is lost.
    cut_off = max(confirmation.interval.end for confirmation in final_confirmations)
    valid = without_overruled(final_confirmations)
    confirmed = {series.id: _as_confirmed(series, submission, valid) for series in schedule.series}
    context = replace(context, final=Interval(schedule.interval.start, cut_off), confirmed=confirmed)
    return replace(submission, after_cut_off=cut_off >= schedule.interval.end, _context=context)


def without_openings(submission: Submission) -> Submission:
    """The submission under gates that have no opening times, so that a change can be too late but never too early.

    Waiting would help a change that is too early, but not one that is too late.
    """
    gates = tuple(replace(gate, opens=None) for gate in submission.profile.gates)
    return replace(submission, profile=replace(submission.profile, gates=gates))


def _as_confirmed(series: Series, submission: Submission, confirmations: Sequence[Confirmation]) -> Series:
    """The quantities that are confirmed for a series. Where no confirmation lists any, they are those in force."""
    result = submission.earlier(series) or series_of_zeros(series, submission.schedule.interval)
    for confirmation in confirmations:
        for listed in _listed_for(series, confirmation):
            listed_time = time_in_both([period.interval for period in listed.periods], [confirmation.interval])
            result = overwritten(result, listed, time_outside(listed_time, time_without_points(listed)))
    return result


def _listed_for(series: Series, confirmation: Confirmation) -> list[Series]:
    """The series in the confirmation that give this series' quantities.

    They are the confirmed ones with its identification and key. If those are missing or all zero, the series that are
    imposed for the same trade are added.
    """
    confirmed = [listed for listed in confirmation.confirmed if listed.id == series.id and listed.key == series.key]
    if not all(listed.curve.is_zero for listed in confirmed):
        return confirmed
    return confirmed + [imposed for imposed in confirmation.imposed if imposed.key.trade == series.key.trade]
