"""Rules on every document that is no schedule, such as a bid. Breaking one refuses the whole document.

They check only what holds for all kinds of document. Some only warn, because operators really send what they find.
"""

from collections import Counter
from collections.abc import Iterator, Sequence

from esmp.core.rules.book import Finding, listing, other_document_rule, periods_rule
from esmp.core.rules.periods import describe_positions
from esmp.model.any_document import AnyDocument
from esmp.model.point_times import PointTimes, position_faults
from esmp.model.profile import Profile
from esmp.model.series import FIXED_BLOCKS


@other_document_rule("A53")
def addressee(document: AnyDocument, profile: Profile) -> Iterator[Finding]:
    """Neither the receiver nor the sender is one of the profile's `operators`."""
    header, operators = document.header, profile.operators
    involves_an_operator = header.receiver in operators or header.sender in operators
    if operators and not involves_an_operator:
        receiver = header.receiver or "The receiver"
        yield Finding("A53", f"{receiver} is not an operator of this market. Send to {listing(operators)}.")


@periods_rule("A04")
def empty_period(periods: Sequence[PointTimes], document: AnyDocument) -> Iterator[Finding]:
    """A period is empty or runs backwards."""
    for times in periods:
        if times.period.interval.is_empty:
            yield Finding("A04", f"The period {times.period.interval} must end after it starts.")


@periods_rule("A49")
def misplaced_point(periods: Sequence[PointTimes], document: AnyDocument) -> Iterator[Finding]:
    """A position is repeated, or lies past the end of its period."""
    for times in periods:
        period = times.period
        if times.has_repeats:
            repeated = listing(position_faults(period, times.curve_type).repeated)
            yield Finding("A49", f"Positions are repeated in the period {period.interval}: {repeated}. Give each once.")
        # An empty period has no room for any point, and another rule says so.
        if times.strays and not period.interval.is_empty:
            strays = listing(sorted({period.positions[index] for index in times.strays}))
            steps = f"the period {period.interval} at {period.resolution}"
            yield Finding("A49", f"Positions lie outside {steps}: {strays}. Correct them, or the period.")


@periods_rule("A49", "warn")
def missing_point(periods: Sequence[PointTimes], document: AnyDocument) -> Iterator[Finding]:
    """A curve of fixed blocks (A01, or no curve type) leaves out a position."""
    for times in periods:
        if times.curve_type not in (None, FIXED_BLOCKS):
            continue
        if gaps := position_faults(times.period, times.curve_type).missing:
            missing = listing(describe_positions(gap[0], gap[-1]) for gap in gaps)
            yield Finding("A49", f"Positions are missing in the period {times.period.interval}: {missing}. Give each.")


@periods_rule("A04", "warn")
def period_overlap(periods: Sequence[PointTimes], document: AnyDocument) -> Iterator[Finding]:
    """Two periods of one series overlap."""
    covered_until = None
    for interval in sorted(times.period.interval for times in periods):
        if interval.is_empty:
            continue
        if covered_until and interval.start < covered_until:
            yield Finding("A04", f"The period {interval} overlaps another. Give each time once.")
        covered_until = max(interval.end, covered_until or interval.end)


@periods_rule("A04", "warn")
def period_outside(periods: Sequence[PointTimes], document: AnyDocument) -> Iterator[Finding]:
    """A period lies outside the time interval in the document's header."""
    for times in periods:
        interval = times.period.interval
        if interval.is_empty or not document.intervals:
            continue
        if not any(whole.start <= interval.start and interval.end <= whole.end for whole in document.intervals):
            yield Finding("A04", f"The period {interval} must lie within {' or '.join(map(str, document.intervals))}.")


@other_document_rule("A55", "warn")
def repeated_id(document: AnyDocument, profile: Profile) -> Iterator[Finding]:
    """Two series share an identification."""
    for group in document.series_groups:
        id_counts = Counter(series.id for series in group if series.id is not None)
        for identification, count in id_counts.items():
            if count > 1:
                yield Finding("A55", f"{count} series have this identification. Give each its own.", identification)
