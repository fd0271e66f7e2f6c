"""Rules on how a series is laid out in periods, steps and positions. Breaking one refuses that series."""

from collections.abc import Iterator

from esmp.core.rules.book import Finding, Submission, listing, series_rule
from esmp.model.calendar import has_known_calendar
from esmp.model.point_times import position_faults
from esmp.model.series import Period, Series
from esmp.model.step_limits import MAX_STEPS, too_many_for_a_period
from esmp.model.time import Interval, interval_of_ticks, uncovered


@series_rule("A04")
def period(series: Series, submission: Submission) -> Iterator[Finding]:
    """A period is empty, lies outside the schedule interval, or overlaps another."""
    whole = submission.schedule.interval
    covered_until = None
    for span in sorted(period.interval for period in series.periods):
        if span.is_empty:
            yield Finding("A04", f"The period {span} must end after it starts.")
            continue
        if span.start < whole.start or span.end > whole.end:
            yield Finding("A04", f"The period {span} must lie within {whole}.", intervals=uncovered(span, [whole]))
        if covered_until and span.start < covered_until:
            overlap = Interval(span.start, min(span.end, covered_until))
            yield Finding("A04", f"The period {span} overlaps another. Give each time once.", intervals=[overlap])
        if covered_until is None or span.end > covered_until:
            covered_until = span.end


@series_rule("A04", "off")
def coverage(series: Series, submission: Submission) -> Iterator[Finding]:
    """The periods do not cover the schedule interval."""
    whole, covered = submission.schedule.interval, [period.interval for period in series.periods]
    if whole not in covered and (gaps := uncovered(whole, covered)):
        yield Finding("A04", f"No period covers {listing(gaps)}. Send zeros for that time.", intervals=gaps)


@series_rule("A41")
def resolution(series: Series, submission: Submission) -> Iterator[Finding]:
    """The resolution is not positive, does not divide the period, cuts it into more than 999,999 steps, or
    is not in the profile's `resolutions`."""
    allowed = submission.profile.resolutions
    for period in series.periods:
        step = period.resolution
        if not step.is_positive:
            yield Finding("A41", f"The resolution {step} must be a positive number of microseconds, as PT15M is.")
        elif not period.divides and not period.interval.is_empty:
            yield Finding("A41", f"The resolution {step} must divide the period {period.interval}.")
        elif not has_known_calendar(period):
            yield Finding("A41", f"The steps of {step} in {period.interval} fit no one time zone. Start at midnight.")
        elif too_many_for_a_period(period.steps):
            yield Finding("A41", f"{step} gives more than the limit of {MAX_STEPS} steps. Use a coarser one.")
        elif allowed and step not in allowed:
            yield Finding("A41", f"The resolution {step} is not used in this market. Use {listing(allowed)}.")


@series_rule("A59")
def curve_type(series: Series, submission: Submission) -> Iterator[Finding]:
    """The curve is not made of blocks (A01 or A03)."""
    if not series.is_blocks:
        yield Finding("A59", f"Curve type {series.curve_type} cannot be scheduled. Use A01 or A03.")


@series_rule("A49")
def positions(series: Series, submission: Submission) -> Iterator[Finding]:
    """A position is missing, repeated or past the end of its period. Curve type A03 needs position 1 only."""
    # Other rules refuse a curve that is not made of blocks, and a period that is not made of whole steps.
    if not series.is_blocks:
        return
    for period in series.periods:
        if not period.divides:
            continue
        missing_runs, repeated, past_end = position_faults(period, series.curve_type)
        if missing_runs:
            missing = listing(describe_positions(run[0], run[-1]) for run in missing_runs)
            spans = [_time_of_positions(period, run[0], run[-1]) for run in missing_runs]
            yield Finding("A49", f"Positions are missing: {missing}. Give each a quantity.", intervals=spans)
        if repeated:
            inside_period = [position for position in repeated if position <= period.steps]
            spans = [_time_of_positions(period, position, position) for position in inside_period]
            yield Finding("A49", f"Positions are repeated: {listing(repeated)}. Give each once.", intervals=spans)
        if past_end:
            yield Finding("A49", f"The period has {period.steps} steps. Remove positions {listing(past_end)}.")


def describe_positions(first: int, last: int) -> str:
    """Names a run of positions, as `3 to 7`, or as `3` if it is only one."""
    return str(first) if first == last else f"{first} to {last}"


def _time_of_positions(period: Period, first: int, last: int) -> Interval:
    """The time from the start of the period's position `first` to the end of its position `last`."""
    return interval_of_ticks(period.edge(first - 1), period.edge(last))
