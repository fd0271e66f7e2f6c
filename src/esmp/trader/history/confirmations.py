"""Interprets a confirmation's reason codes, and the steps that it leaves out. Operators differ widely in both."""

from collections.abc import Sequence
from typing import NamedTuple

from esmp.core.rules.changes import changes_in
from esmp.model import reason_codes
from esmp.model.documents import Confirmation
from esmp.model.point_times import position_faults
from esmp.model.series import VARIABLE_BLOCKS, Series, point_spans
from esmp.model.time import Interval, interval_of_ticks, merged, time_in_both, uncovered
from esmp.trader.history.sent_version import codes, codes_on

# Codes in a confirmation's header
_AS_SENT = {reason_codes.SCHEDULE_ACCEPTED, reason_codes.CONFIRMED_WITHOUT_ADJUSTMENT}
_ADJUSTED = {
    reason_codes.SCHEDULE_PARTLY_ACCEPTED,
    reason_codes.SCHEDULE_REFUSED,
    reason_codes.CONFIRMED_WITH_ADJUSTMENT,
    reason_codes.ACTION_NEEDED,
}
_REFUSED = {reason_codes.FULLY_REFUSED, reason_codes.SCHEDULE_REFUSED}

# Codes on a series
_MISMATCHED = {
    reason_codes.NOT_MATCHING,
    reason_codes.CAPACITY_EXCEEDED,
    reason_codes.NO_COUNTERPART,
    reason_codes.QUANTITIES_DIFFER,
}
_IMPOSED_OR_MODIFIED = {reason_codes.IMPOSED_FROM_COUNTERPART, reason_codes.SERIES_MODIFIED}
_NOT_AS_SENT = {
    *_MISMATCHED,
    *_IMPOSED_OR_MODIFIED,
    reason_codes.SERIES_REFUSED,
    reason_codes.SERIES_PARTLY_ACCEPTED,
    reason_codes.SET_BY_OPERATOR,
    reason_codes.CONFIRMED_WITH_ADJUSTMENT,
}

# Codes on a point
_POINT_CHANGED = {reason_codes.QUANTITY_RAISED, reason_codes.QUANTITY_LOWERED, reason_codes.DEFAULT_QUANTITY}


def covers_day(confirmations: Sequence[Confirmation], day: Interval | None) -> bool:
    """Whether there are confirmations, the day is known, and together they leave none of it out."""
    if day is None or not confirmations:
        return False
    return not uncovered(day, [confirmation.interval for confirmation in confirmations])


def without_overruled(confirmations: Sequence[Confirmation]) -> list[Confirmation]:
    """Leaves out each confirmation whose whole interval is covered by those after it."""
    valid: list[Confirmation] = []
    for confirmation in reversed(confirmations):
        if uncovered(confirmation.interval, [later.interval for later in valid]):
            valid.append(confirmation)
    return valid[::-1]


def header_says_as_sent(confirmation: Confirmation) -> bool:
    """Whether the confirmation's header says that the schedule is confirmed without a change."""
    return bool(codes(confirmation.reasons) & _AS_SENT)


def header_says_adjusted(confirmation: Confirmation) -> bool:
    """Whether the confirmation's header says that something was changed or refused."""
    return bool(codes(confirmation.reasons) & _ADJUSTED)


def shows_a_refusal(confirmation: Confirmation) -> bool:
    """Whether the confirmation says that the schedule, or one of its series, was refused."""
    series_codes = codes_on(confirmation.series)
    if reason_codes.SERIES_REFUSED in series_codes:
        return True
    if series_codes & _MISMATCHED:
        # The header also says "refused" if every series lacks its counterpart, but that is a mismatch.
        return False
    return bool(codes(confirmation.reasons) & _REFUSED)


def shows_a_mismatch(series: Series) -> bool:
    """Whether a confirmed series' reasons say that matching changed it, and not just an order of the operator."""
    series_codes = codes(series.reasons)
    if series_codes & _MISMATCHED:
        return True
    if reason_codes.SET_BY_OPERATOR in series_codes:
        return False
    return bool(series_codes & _IMPOSED_OR_MODIFIED)


def is_listed_as(series: Series, listed: Series, confirmation: Confirmation) -> bool:
    """Whether a confirmed series is this one: the same version, with its quantities unless matching changed them."""
    if (series.id, series.version) != (listed.id, listed.version):
        return False
    is_modified = reason_codes.SERIES_MODIFIED in codes(listed.reasons)
    return is_modified or not time_in_both(changes_in(series, listed), [confirmation.interval])


class ConfirmedSeries(NamedTuple):
    """What one confirmation lists for one series of the party."""

    confirmation: Confirmation
    parts: list[Series]
    """Usually one series. There are none if the confirmation leaves it out, and several if it lists it in pieces."""

    @property
    def has_quantities(self) -> bool:
        """Whether any part has a period. Some operators list a series with nothing but its reasons."""
        return any(series.periods for series in self.parts)

    @property
    def is_marked_as_changed(self) -> bool:
        """Whether the reasons on any part say that it is not confirmed as it was sent."""
        return bool(codes_on(self.parts) & _NOT_AS_SENT)

    def changed_time(self) -> list[Interval]:
        """The time in which the confirmation marks a change, or imposes a quantity other than zero."""
        intervals: list[Interval] = []
        for series in self.parts:
            intervals += series.curve.where(bool) if series in self.confirmation.imposed else _marked_time(series)
        return intervals


def time_without_points(series: Series) -> list[Interval]:
    """The steps of a confirmed series that have no point. Some operators leave steps out.

    A series of variable blocks has none, because each of its points lasts until the next.
    """
    intervals = []
    for period in () if series.curve_type == VARIABLE_BLOCKS else series.periods:
        for gap in position_faults(period, series.curve_type).missing:
            intervals.append(interval_of_ticks(period.edge(gap[0] - 1), period.edge(gap[-1])))
    return intervals


def _marked_time(series: Series) -> Sequence[Interval]:
    """The steps whose points are marked as changed.

    If no point is marked, but the series' own reasons say that it was changed, that is all its time.
    """
    marked_time = []
    for period in series.periods:
        for index, first, last in point_spans(period.positions, series.curve_type, period.steps):
            if codes(period.reasons.get(index, ())) & _POINT_CHANGED:
                marked_time.append(interval_of_ticks(period.edge(first), period.edge(last)))
    if not marked_time and codes(series.reasons) & _NOT_AS_SENT:
        return [period.interval for period in series.periods]
    return merged(marked_time)
