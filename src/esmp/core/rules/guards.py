"""Refusals that no profile can soften: without them, a schedule would be accepted and never confirmed."""

from collections.abc import Collection, Iterator

from esmp.core.rules.book import Finding, Submission, context_of, listing
from esmp.core.rules.changes import news_within
from esmp.model.curve import spelled
from esmp.model.periods import added_steps, counts_as_sent
from esmp.model.series import Series
from esmp.model.time import local_text
from esmp.support.limits import MAX_ADDED_STEPS, MAX_ADDED_STEPS_IN_ALL, MAX_DIGITS, MAX_STEPS


def cut_off(submission: Submission) -> Iterator[Finding]:
    if submission.after_cut_off:
        yield Finding("A57", "The final confirmation has been given, so nothing can change any more.")
    elif final := context_of(submission).final:
        until = local_text(final.end, submission.profile.time_zone)
        for series in submission.schedule.series:
            if changed := news_within(final, series, submission):
                text = f"The time until {until} is final. Undo the changes in {listing(changed)}."
                yield Finding("A57", text, series.id, changed)


def limit(submission: Submission, refused: Collection[str | None]) -> Iterator[Finding]:
    """A reply may have to list each step of a series, and each digit, so both are bounded."""
    in_all = 0
    for series in (series for series in submission.schedule.series if series.id not in refused):
        if has_long_number(series):
            yield Finding("A42", f"A quantity has more than the limit of {MAX_DIGITS} digits. Round it.", series.id)
        added = 0 if series.grid else added_steps(series)
        if added <= 0 or (not submission.profile.is_trade(series.key) and counts_as_sent(series)):
            continue
        if not fits_a_reply(series):
            text = f"Its steps exceed its points by more than the limit of {MAX_ADDED_STEPS}."
            yield Finding("A41", f"{text} Use a coarser resolution.", series.id)
        else:
            in_all += added
    if in_all > MAX_ADDED_STEPS_IN_ALL:
        text = f"The series' steps exceed their points by more than the limit of {MAX_ADDED_STEPS_IN_ALL} in all."
        yield Finding("A41", f"{text} Use a coarser resolution, or list each step.")


def fits_a_reply(series: Series) -> bool:
    added = added_steps(series)
    return added <= MAX_ADDED_STEPS and added + sum(len(period.positions) for period in series.periods) <= MAX_STEPS


def has_long_number(series: Series) -> bool:
    digits = spelled(series.curve.values).replace("-", "").replace(".", "")
    return max(map(len, digits.split(" "))) > MAX_DIGITS
