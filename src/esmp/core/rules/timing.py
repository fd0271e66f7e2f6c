"""Rules on when a quantity may change."""

from collections.abc import Iterator, Sequence
from datetime import datetime, timedelta

from esmp.core.rules.book import Finding, Submission, context_of, listing, rule, series_rule
from esmp.core.rules.changes import news_in, news_within
from esmp.model.curve import common_grain
from esmp.model.cutting import zeros
from esmp.model.gates import Deadline, Gate, Scope
from esmp.model.series import Series
from esmp.model.time import Interval, between, local_text, merged, outside, to_tick

_AN_INSTANT = timedelta(microseconds=1)


@series_rule("A42", sees_zeroed=True, user_may_override=True)
def history(series: Series, submission: Submission) -> Iterator[Finding]:
    """A quantity before the matching period differs from the last accepted version†."""
    schedule = submission.schedule
    if submission.previous and schedule.matching_period:
        past = Interval(schedule.interval.start, schedule.matching_period.start)
        if changed := news_within(past, series, submission):
            text = f"{listing(changed)} lies before the matching period. Repeat the accepted quantities there."
            yield Finding("A42", text, intervals=changed)


@rule("A57", sees_zeroed=True)
def gate(submission: Submission) -> Iterator[Finding]:
    """A quantity changed after one of the profile's `gates` closed, or before it opened. A first version and a
    new series are changes from zero, or in process A18 from the accepted A01. A gate that opens for all series
    at once refuses the document, and so does one for a first version."""
    gates = [one for one in submission.profile.gates if not (one.first_version and submission.previous)]
    if not gates:
        return
    clock, schedule = _GateTimes(submission, gates), submission.schedule
    for one in gates:
        is_due = one.first_version and one.scope.covers_all_of(schedule)
        if one.closes and is_due and clock.closed_until[one] > schedule.interval.start:
            yield Finding("A57", f"{clock.too_late([one], schedule.interval.start)} A first version was due by then.")
        opens_at_once = one.opens and one.opens.minutes_before is None and one.scope == Scope()
        if one.opens and opens_at_once and clock.opened_until[one] < schedule.interval.end:
            yield Finding("A57", clock.too_early(one.opens, max(schedule.interval.start, clock.opened_until[one])))
            return
    for series, before, is_sent in _with_predecessors(submission):
        for text, intervals in clock.faults(series, before):
            if is_sent:
                yield Finding("A57", text, series.id, intervals)
            else:
                yield Finding("A57", f"The day-ahead series {series.id} is absent. {text}", intervals=intervals)


def _with_predecessors(submission: Submission) -> Iterator[tuple[Series, Series | None, bool]]:
    """Each series, what it takes the place of, and whether it was sent at all."""
    schedule, day_ahead = submission.schedule, context_of(submission).day_ahead
    ahead = {series.key: series for series in day_ahead.series} if day_ahead else {}
    for series in schedule.series:
        same_key = ahead.pop(series.key, None) if ahead else None
        yield series, submission.earlier(series) or same_key, True
    if not submission.previous:
        yield from ((zeros(series, schedule.interval), series, False) for series in ahead.values())


class _GateTimes:
    """The gates as they stand at the time of receipt."""

    def __init__(self, submission: Submission, gates: Sequence[Gate]) -> None:
        self.submission = submission
        self.gates = gates
        self.zone, self.days = submission.profile.time_zone, submission.profile.calendar
        now = submission.received_at
        just_after = now + _AN_INSTANT if now.year < datetime.max.year else now  # noqa: DTZ901 (only the year)
        self.closed_until = {g: g.closes.passed_until(now, self.zone, self.days) for g in gates if g.closes}
        self.opened_until = {g: g.opens.passed_until(just_after, self.zone, self.days) for g in gates if g.opens}

    def faults(self, series: Series, before: Series | None) -> Iterator[tuple[str, tuple[Interval, ...]]]:
        schedule, covered = self.submission.schedule, _span(series, before)
        closed = [g for g, until in self.closed_until.items() if until > covered.start]
        unopened = [g for g, until in self.opened_until.items() if until < covered.end]
        closed, unopened = ([g for g in found if g.scope.covers(schedule, series)] for found in (closed, unopened))
        changed = news_in(series, before, self.submission) if closed or unopened else ()
        step = common_grain([one.curve for one in (series, before) if one]) or 1
        if closed and (late := _started_before(max(map(self.closed_until.__getitem__, closed)), changed, step)):
            yield f"{self.too_late(closed, late[0].start)} Undo the changes in {listing(late)}.", late
        for one in unopened:
            if one.opens and (early := outside(changed, _started_before(self.opened_until[one], changed, step))):
                yield self.too_early(one.opens, early[0].start), early

    def too_late(self, closed: Sequence[Gate], start: datetime) -> str:
        closing = min(one.closes.of_step(start, self.zone, self.days) for one in closed if one.closes)
        came = self.local(self.submission.received_at)
        return f"The gate for {self.local(start)} closed at {self.local(closing)}, and this came at {came}."

    def too_early(self, opens: Deadline, start: datetime) -> str:
        opening = opens.of_step(start, self.zone, self.days)
        return f"The gate for {self.local(start)} opens at {self.local(opening)}. Send it again then."

    def local(self, moment: datetime) -> str:
        return local_text(moment, self.zone)


def _span(series: Series, before: Series | None) -> Interval:
    ends = [end for one in (series, before) if one for period in one.periods for end in period.interval]
    return Interval(min(ends), max(ends)) if ends else between(0, 0)


def _started_before(moment: datetime, changed: Sequence[Interval], step: int) -> tuple[Interval, ...]:
    """A gate holds for whole steps, so one that starts before the moment counts to its end."""
    limit, spans = to_tick(moment), ((to_tick(start), to_tick(end)) for start, end in changed)
    return merged(between(start, min(end, limit + (start - limit) % step)) for start, end in spans)
