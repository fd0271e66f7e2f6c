"""Interprets a confirmation's reason codes, and the steps that it leaves out. Operators differ widely in both."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from typing import NamedTuple

from esmp.model import reason_codes
from esmp.model.curve import ZERO, Curve, combine, from_blocks, total
from esmp.model.documents import Confirmation
from esmp.model.point_times import unlisted_stretches
from esmp.model.series import VARIABLE_BLOCKS, Period, Series
from esmp.model.time import Interval, uncovered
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

_MARK = Decimal(1)
"""A mask is a curve that is not zero in the time that it marks. This is its usual value there."""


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


class ConfirmedListing(NamedTuple):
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

    def unlisted_mask(self) -> Curve:
        """A curve that is not zero in the steps for which the parts have no point.

        A part made of variable blocks marks nothing, because each of its points lasts until the next.
        """
        masks = []
        for series in self.parts:
            if series.curve_type != VARIABLE_BLOCKS:
                masks += [_mask_of_unlisted_steps(period) for period in series.periods]
        return total(masks)

    def changed_mask(self) -> Curve:
        """A curve that is not zero where the confirmation marks a change, or imposes a quantity other than zero."""
        masks = []
        for series in self.parts:
            if series in self.confirmation.imposed:
                masks.append(combine(Decimal.copy_abs, series.curve))
            else:
                masks.append(_mask_of_changed_steps(series))
        return total(masks)


def _mask_of_unlisted_steps(period: Period) -> Curve:
    """A curve that is not zero in the period's steps that have no point."""
    return from_blocks((start, end, _MARK) for start, end in unlisted_stretches(period))


def _mask_of_changed_steps(series: Series) -> Curve:
    """A curve that is not zero in the steps whose points are marked as changed.

    If no point is marked, but the series' own reasons say that it was changed, all its steps are marked.
    """
    marked_periods = tuple(replace(period, quantities=_marks_of_points(period)) for period in series.periods)
    if any(_MARK in period.quantities for period in marked_periods):
        return replace(series, periods=marked_periods).curve
    if codes(series.reasons) & _NOT_AS_SENT:
        return combine(lambda _quantity: _MARK, series.curve)
    return Curve()


def _marks_of_points(period: Period) -> list[Decimal]:
    """For each point of the period, 1 if its reasons say that its quantity was changed, and otherwise 0."""
    changed = {index for index, reasons in period.reasons.items() if codes(reasons) & _POINT_CHANGED}
    return [_MARK if index in changed else ZERO for index in range(len(period.positions))]
