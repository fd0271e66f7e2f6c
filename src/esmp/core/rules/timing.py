"""Rules on when a quantity may change."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime

from esmp.core.rules.book import Finding, Submission, context_of, listing, local_listing, rule, series_rule
from esmp.core.rules.changes import changes_that_count, changes_within, gates_in_effect, steps_starting_before
from esmp.model.curve import common_grain
from esmp.model.cutting import series_of_zeros
from esmp.model.gates import Deadline, Gate, Scope
from esmp.model.series import Series
from esmp.model.time import Interval, from_tick, local_text, time_outside, to_tick


@series_rule("A42", sees_zeroed=True, user_may_override=True)
def history(series: Series, submission: Submission) -> Iterator[Finding]:
    """A quantity before the matching period differs from the last accepted version. The code is our choice†."""
    schedule = submission.schedule
    if submission.previous is None or schedule.matching_period is None:
        return
    past = Interval(schedule.interval.start, schedule.matching_period.start)
    if changed := changes_within(past, series, submission):
        text = f"{listing(changed)} lies before the matching period. Repeat the accepted quantities there."
        yield Finding("A42", text, intervals=changed)


@rule("A57", sees_zeroed=True)
def gate(submission: Submission) -> Iterator[Finding]:
    """A quantity changed after one of the profile's `gates` closed, or before it opened. A first version and a
    new series are changes from zero, or in process A18 from the accepted A01. A gate that opens for all series
    at once refuses the document, and so does one for a first version."""
    gates = gates_in_effect(submission)
    if not gates:
        return
    checker = _GateChecker(submission, gates)
    yield from checker.check_first_version()
    if too_early := checker.check_opening_of_schedule():
        yield too_early
        return
    day_ahead = context_of(submission).day_ahead
    unclaimed_day_ahead = {series.key: series for series in day_ahead.series} if day_ahead else {}
    for series in submission.schedule.series:
        day_ahead_series = unclaimed_day_ahead.pop(series.key, None) if unclaimed_day_ahead else None
        before = submission.earlier(series) or day_ahead_series
        yield from checker.check_series(series, before)
    if submission.previous is None:
        for absent_series in unclaimed_day_ahead.values():
            yield from checker.check_absence(absent_series)


class _GateChecker:
    """Checks one submission against the gates, as they stand at its time of receipt."""

    def __init__(self, submission: Submission, gates: Sequence[Gate]) -> None:
        """Works out, for each gate, up to which time of delivery it has closed, and up to which it has opened."""
        self.submission = submission
        self.zone = submission.profile.time_zone
        self.calendar = submission.profile.calendar
        # A gate has closed, or opened, for each step that starts before the time that these dicts give for it. They
        # leave out the gates that forbid nothing in the schedule's interval.
        self.closed_until: dict[Gate, datetime] = {}
        self.opened_until: dict[Gate, datetime] = {}
        # A schedule that comes exactly when a gate opens or closes is in time. So openings are checked a tick later.
        received_at = submission.received_at
        just_after_receipt = from_tick(to_tick(received_at) + 1)
        start, end = submission.schedule.interval
        for gate in gates:
            if gate.closes and (until := gate.closes.passed_until(received_at, self.zone, self.calendar)) > start:
                self.closed_until[gate] = until
            if gate.opens and (until := gate.opens.passed_until(just_after_receipt, self.zone, self.calendar)) < end:
                self.opened_until[gate] = until

    def check_first_version(self) -> Iterator[Finding]:
        """Refuses the document for each closed gate that is a deadline for its whole first version."""
        schedule = self.submission.schedule
        for gate in self.closed_until:
            if gate.first_version and gate.scope.covers_all_of(schedule):
                too_late = self._too_late_text([gate], schedule.interval.start)
                yield Finding("A57", f"{too_late} A first version was due by then.")

    def check_opening_of_schedule(self) -> Finding | None:
        """Refuses the document if a gate opens for all series at one time of day, and that time has not come."""
        for gate, until in self.opened_until.items():
            if gate.opens and gate.opens.minutes_before is None and gate.scope == Scope():
                first_unopened_step = max(self.submission.schedule.interval.start, until)
                return Finding("A57", self._too_early_text(gate.opens, first_unopened_step))
        return None

    def check_series(self, series: Series, before: Series | None) -> Iterator[Finding]:
        """Refuses a series that differs from the one `before` it in time whose gate has closed, or has not opened."""
        closed, unopened = self._gates_for(series, self.closed_until), self._gates_for(series, self.opened_until)
        if not closed and not unopened:
            return
        changed = changes_that_count(series, before, self.submission)
        step_length = common_grain(version.curve for version in (series, before) if version) or 1
        if closed:
            closed_until = max(self.closed_until[gate] for gate in closed)
            if late := steps_starting_before(closed_until, changed, step_length):
                advice = f"Undo the changes from {local_listing(late, self.zone)}."
                text = f"{self._too_late_text(closed, late[0].start)} {advice}"
                yield Finding("A57", text, series.id, late)
        for gate in unopened:
            early = time_outside(changed, steps_starting_before(self.opened_until[gate], changed, step_length))
            if early and gate.opens:
                yield Finding("A57", self._too_early_text(gate.opens, early[0].start), series.id, early)

    def check_absence(self, day_ahead_series: Series) -> Iterator[Finding]:
        """Refuses a first intraday total that leaves out a day-ahead series, if a gate forbids setting that to zero."""
        as_zeros = series_of_zeros(day_ahead_series, self.submission.schedule.interval)
        for finding in self.check_series(as_zeros, before=day_ahead_series):
            text = f"The day-ahead series {day_ahead_series.id} is absent. {finding.text}"
            yield Finding("A57", text, intervals=finding.intervals)

    def _gates_for(self, series: Series, gates: Iterable[Gate]) -> list[Gate]:
        """Those of the gates that apply to the series."""
        return [gate for gate in gates if gate.scope.covers(self.submission.schedule, series)]

    def _too_late_text(self, gates: Sequence[Gate], step_start: datetime) -> str:
        """A sentence that says when the first of the gates closed for a step, and when the schedule came."""
        closings = [gate.closes.of_step(step_start, self.zone, self.calendar) for gate in gates if gate.closes]
        step = local_text(step_start, self.zone)
        closed_at = local_text(min(closings), self.zone)
        received_at = local_text(self.submission.received_at, self.zone)
        return f"The gate for {step} closed at {closed_at}, and this came at {received_at}."

    def _too_early_text(self, opens: Deadline, step_start: datetime) -> str:
        """Two sentences that say when a gate opens for a step, and ask to send again then."""
        step = local_text(step_start, self.zone)
        opens_at = local_text(opens.of_step(step_start, self.zone, self.calendar), self.zone)
        return f"The gate for {step} opens at {opens_at}. Send it again then."
