"""Works out in which steps the operator or a capacity right has set a trade's value.

A reply marks a whole series with the reason code for that, and not a step. So the steps are inferred from the
quantities.
"""

from collections import defaultdict
from dataclasses import replace
from decimal import Decimal
from functools import cached_property
from typing import NamedTuple

from esmp.model import reason_codes
from esmp.model.curve import ZERO
from esmp.model.reason_codes import CAPACITY_EXCEEDED, SERIES_REFUSED, SET_BY_OPERATOR
from esmp.model.series import SeriesKey
from esmp.trader.history.comparing import compare
from esmp.trader.history.comparison import SeriesComparison
from esmp.trader.history.history import History
from esmp.trader.history.sent_version import codes_on

_SETTING_CODES = {SET_BY_OPERATOR, CAPACITY_EXCEEDED}
_MISMATCH_CODES = {
    reason_codes.NOT_MATCHING,
    reason_codes.QUANTITIES_DIFFER,
    reason_codes.NO_COUNTERPART,
    reason_codes.IMPOSED_FROM_COUNTERPART,
}


class SetValue(NamedTuple):
    """A quantity that was set, whatever the two sides sent."""

    quantity: Decimal
    code: str
    """The reason code that says who set it: the operator, or a capacity right."""


class SetValues:
    """Finds the values that the operator or a capacity right has set, in the replies to one schedule.

    Once the party has adopted such a value, its step looks like any mismatch with a counterpart that sent more. So the
    replies to earlier versions are searched too.
    """

    def __init__(self, history: History) -> None:
        self._history = history

    def of(self, comparison: SeriesComparison) -> dict[int, SetValue]:
        """The values that are set for one series of the version in force, by step.

        They are those that the present or the earlier replies show. Only if there are none does `_possibly_set` guess.
        """
        set_values = self._still_set(comparison) | self._evident_in(comparison)
        return set_values or _possibly_set(comparison)

    def _evident_in(self, comparison: SeriesComparison) -> dict[int, SetValue]:
        """The set values that the replies plainly show, by step.

        The series must have a reason code that says that the operator or a capacity right set it. A step then counts if
        it is confirmed with another value than was sent, and a mismatch with the counterpart does not explain that.
        """
        code = _setting_code(codes_on(comparison.related_series))
        if code is None:
            return {}
        has_mismatch = bool(_confirmed_codes(comparison) & _MISMATCH_CODES)
        set_values = {}
        for step in comparison.differing_steps:
            confirmed = comparison.confirmed[step]
            if confirmed is None or confirmed == comparison.sent[step]:
                continue
            if not has_mismatch or not self._matching_explains(comparison, step):
                set_values[step] = SetValue(confirmed, code)
        return set_values

    def _matching_explains(self, comparison: SeriesComparison, step: int) -> bool:
        """Whether a mismatch alone can explain the confirmed value, without an operator's order or a capacity right.

        It can if the counterpart's value is unknown or is the confirmed one. It also can if the sides differ, zero is
        confirmed, and the profile sets mismatches to zero.
        """
        sent, confirmed = comparison.sent[step], comparison.confirmed[step]
        counterpart_sent = ZERO if comparison.lacks_counterpart else comparison.counterpart_sent[step]
        if counterpart_sent is None or confirmed == counterpart_sent:
            return True
        zeroes_mismatches = self._history.profile.mismatch == "zero"
        return zeroes_mismatches and confirmed == ZERO and sent != counterpart_sent

    def _still_set(self, comparison: SeriesComparison) -> dict[int, SetValue]:
        """The values that were set under an earlier version and may still hold, by step.

        There are none until the operator has reported on the version in force.
        """
        if not self._history.last_accepted.reports:
            return {}
        set_values = {}
        for earlier, earlier_values in self._earlier_by_flow.get(_flow_of(comparison), ()):
            for step, start in enumerate(comparison.edges[:-1]):
                # A step takes the value of the earlier step in which it starts.
                earlier_step = earlier.step_at(start)
                if earlier_step in earlier_values:
                    quantity, code = earlier_values[earlier_step]
                    set_value = SetValue(earlier.restated(quantity, earlier_step, comparison.span_of(step)), code)
                    if _may_still_hold(set_value, comparison, step):
                        set_values[step] = set_value
        return set_values

    @cached_property
    def _earlier_by_flow(self) -> dict[tuple[SeriesKey, str], list[tuple[SeriesComparison, dict[int, SetValue]]]]:
        """The set values that the last replies to each earlier version show, the oldest first, by `_flow_of`."""
        by_flow = defaultdict(list)
        for sent in self._history.sent_versions:
            is_marked = any(codes_on(confirmation.series) & _SETTING_CODES for confirmation in sent.confirmations)
            if not is_marked or sent is self._history.last_accepted:
                continue
            until_then = self._history.until(sent)
            for comparison in compare(until_then, until_then.accepted):
                if set_values := self._evident_in(comparison):
                    by_flow[_flow_of(comparison)].append((comparison, set_values))
        return by_flow


def _flow_of(comparison: SeriesComparison) -> tuple[SeriesKey, str]:
    """The series' key and unit. The aggregation is left out, as an imposed series and its adoption may differ in it."""
    return replace(comparison.series.key, aggregation=None), comparison.series.unit


def _may_still_hold(set_value: SetValue, comparison: SeriesComparison, step: int) -> bool:
    """Whether a value that was set earlier may still hold in this step. It does not if another value is confirmed.

    The operator marks a series for as long as its order holds, so a confirmation without that mark ends the value.
    A capacity right is named only while it cuts something, so its mark may be gone. A right's value therefore counts
    for as long as the counterpart sends more.
    """
    confirmed = comparison.confirmed[step]
    if confirmed is not None and confirmed != set_value.quantity:
        return False
    if set_value.code == SET_BY_OPERATOR:
        return confirmed is None or SET_BY_OPERATOR in _confirmed_codes(comparison)
    return _counterpart_sent_more(comparison, step, set_value.quantity)


def _possibly_set(comparison: SeriesComparison) -> dict[int, SetValue]:
    """Guesses the set values of a series whose reason code says that it was set, although no step shows where.

    The guess is each step that differs from the counterpart's, but is confirmed as sent. For a capacity right, the
    counterpart must have sent more. The operator may have set just what the party sent, and then adopting the
    counterpart's value would be useless, because it would never be confirmed.
    """
    series_codes = codes_on(comparison.related_series)
    if SERIES_REFUSED in series_codes:
        # A refused series has the operator's code only to say that its earlier version holds.
        series_codes -= {SET_BY_OPERATOR}
    code = _setting_code(series_codes)
    if code is None:
        return {}
    set_values = {}
    for step in comparison.differing_steps:
        confirmed = comparison.confirmed[step]
        if confirmed is None or confirmed != comparison.sent[step]:
            continue
        if code == SET_BY_OPERATOR or _counterpart_sent_more(comparison, step, confirmed):
            set_values[step] = SetValue(confirmed, code)
    return set_values


def _counterpart_sent_more(comparison: SeriesComparison, step: int, quantity: Decimal) -> bool:
    counterpart_sent = comparison.counterpart_sent[step]
    return counterpart_sent is not None and counterpart_sent > quantity


def _setting_code(series_codes: set[str]) -> str | None:
    """The code among these that says who set a value. The operator overrules a capacity right."""
    if SET_BY_OPERATOR in series_codes:
        return SET_BY_OPERATOR
    return CAPACITY_EXCEEDED if CAPACITY_EXCEEDED in series_codes else None


def _confirmed_codes(comparison: SeriesComparison) -> set[str]:
    """The codes on the series in the confirmations."""
    return codes_on(part for entry in comparison.confirmed_series for part in entry.parts)
