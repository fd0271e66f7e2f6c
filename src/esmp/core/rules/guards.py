"""Refusals that no profile can soften. Without them, a schedule could be accepted and then never be confirmed."""

from collections.abc import Collection, Iterator

from esmp.core.rules.book import Finding, Submission, context_of, local_listing
from esmp.core.rules.changes import changes_within
from esmp.model.periods import counts_as_sent
from esmp.model.profile import Profile
from esmp.model.series import Series
from esmp.model.step_limits import (
    MAX_ADDED_STEPS,
    MAX_ADDED_STEPS_IN_ALL,
    added_steps,
    fits_a_reply,
    too_many_added_to_a_reply,
)
from esmp.model.time import local_text
from esmp.support.digits import has_too_many_digits
from esmp.support.limits import MAX_DIGITS


def cut_off(submission: Submission) -> Iterator[Finding]:
    """Refuses a schedule for a market that is final or, if only part of the day is, each series that changes it."""
    if submission.after_cut_off:
        yield Finding("A57", "The final confirmation has been given, so nothing can change any more.")
        return
    final = context_of(submission).final
    if final is None:
        return
    zone = submission.profile.time_zone
    until = local_text(final.end, zone)
    for series in submission.schedule.series:
        if changed := changes_within(final, series, submission):
            text = f"The time until {until} is final. Undo the changes from {local_listing(changed, zone)}."
            yield Finding("A57", text, series.id, changed)


def limit(submission: Submission, refused_ids: Collection[str | None]) -> Iterator[Finding]:
    """Refuses what would make a reply too large: quantities with too many digits, and series with too many steps.

    A reply may have to list each step of a series, and each digit. Series that are refused already do not count.
    """
    added_in_all = 0
    for series in submission.schedule.series:
        if series.id in refused_ids:
            continue
        if has_too_many_digits(series.curve.values):
            yield Finding("A42", f"A quantity has more than the limit of {MAX_DIGITS} digits. Round it.", series.id)
        added = _steps_a_reply_may_add(series, submission.profile)
        if added <= 0:
            continue
        if fits_a_reply(series):
            added_in_all += added
        else:
            text = f"Its steps exceed its points by more than the limit of {MAX_ADDED_STEPS}."
            yield Finding("A41", f"{text} Use a coarser resolution.", series.id)
    if too_many_added_to_a_reply(added_in_all):
        text = f"The series' steps exceed their points by more than the limit of {MAX_ADDED_STEPS_IN_ALL} in all."
        yield Finding("A41", f"{text} Use a coarser resolution, or list each step.")


def _steps_a_reply_may_add(series: Series, profile: Profile) -> int:
    """How many more points than were sent a reply may need for this series."""
    if series.grid:
        return 0  # It lists each of its steps already.
    if not profile.is_trade(series.key) and counts_as_sent(series):
        return 0  # It is matched with nothing, so a reply repeats its points as they are.
    return added_steps(series)
