"""Finds the time in which a series differs from its earlier version."""

from esmp.core.rules.book import Submission, context_of
from esmp.model.curve import Curve, differences
from esmp.model.series import Series
from esmp.model.time import Interval, merged, time_in_both, time_outside
from esmp.model.units import convertible, rates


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


def changes_within(span: Interval, series: Series, submission: Submission) -> tuple[Interval, ...]:
    """The intervals inside the span in which the series has changed since its last accepted version."""
    changed = changes_that_count(series, submission.earlier(series), submission)
    return time_in_both(changed, [span])
