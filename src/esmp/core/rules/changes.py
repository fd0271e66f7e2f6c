"""Where a series differs from the one before it."""

from esmp.core.rules.book import Submission, context_of
from esmp.model.curve import Curve, differences
from esmp.model.series import Series
from esmp.model.time import Interval, merged, outside, shared
from esmp.model.units import convertible, rates


def changes_in(series: Series, before: Series | None) -> tuple[Interval, ...]:
    """Energy is compared as amounts, whatever its steps. Any other change of unit changes all that is not zero."""
    if before is None:
        return differences(series.curve, Curve())
    if not convertible(series.unit, before.unit):
        return merged([*series.curve.where(bool), *before.curve.where(bool)])
    return differences(*rates([series, before])[0])


def news_in(series: Series, before: Series | None, submission: Submission) -> tuple[Interval, ...]:
    """The same, but in the final time it is no change to repeat what was confirmed."""
    changed, final = changes_in(series, before), context_of(submission).final
    if not (changed and final):
        return changed
    repeated = outside([final], changes_in(series, context_of(submission).confirmed.get(series.id)))
    return outside(changed, repeated)


def news_within(span: Interval, series: Series, submission: Submission) -> tuple[Interval, ...]:
    return shared(news_in(series, submission.earlier(series), submission), [span])
