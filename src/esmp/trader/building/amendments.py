"""Keeps track of which steps of a schedule were changed, and why, so that no change goes without a finding."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import tzinfo
from typing import NamedTuple

from esmp.core.rules.book import Finding, listing
from esmp.core.rules.changes import changes_in
from esmp.model.curve import ZERO, Curve, combine, differences, spliced, total
from esmp.model.documents import Schedule
from esmp.model.series import Series
from esmp.model.time import Interval, time_in_both, time_outside
from esmp.model.units import size_of
from esmp.trader.building.defaults import MEGAWATT
from esmp.trader.building.series_names import descriptive_names, with_names_and_units
from esmp.trader.energy import in_other_unit
from esmp.trader.history.history import History
from esmp.trader.splicing import overwritten
from esmp.views.reports import words


class Cause(NamedTuple):
    """Why steps were changed, as a finding states it."""

    code: str
    rule: str
    text: str
    """The first sentence of the finding."""


class AmendedSchedule:
    """A next version whose series are being changed. A series is named by its index in `all_series`."""

    def __init__(self, schedule: Schedule, history: History) -> None:
        self.history = history
        self.all_series = list(schedule.series)
        self._original = schedule
        self._unamended = list(schedule.series)
        self._time_by_cause: dict[int, dict[Cause, tuple[Interval, ...]]] = defaultdict(dict)

    @property
    def schedule(self) -> Schedule:
        """The schedule with all the series as they are at present, in the order of `all_series`."""
        return replace(self._original, series=tuple(self.all_series))

    def add(self, zeros: Series) -> int:
        """Appends a series of zeros, and returns its index. If its identification is blank or taken, it gets one."""
        if any(series.id == zeros.id for series in self.all_series):
            zeros = replace(zeros, id="")
        *_, named = with_names_and_units([*self.all_series, zeros], self.history, descriptive_names)
        self._unamended.append(replace(named, version=self._original.version))
        self.all_series.append(self._unamended[-1])
        return len(self.all_series) - 1

    def amend(
        self, index: int, source: Series | None, intervals: Sequence[Interval], cause: Cause, step_length: int = 0
    ) -> None:
        """Gives a series the source's quantities during the intervals, as `overwritten` does.

        If that changes anything, the cause and the changed time are noted for `findings`. Each moment belongs to the
        last cause that changed it.
        """
        series = self.all_series[index]
        amended = overwritten(series, source, intervals, step_length)
        if amended is series:
            return
        self.all_series[index] = amended
        changed = changes_in(amended, series)
        time_by_cause = {other: time_outside(time, changed) for other, time in self._time_by_cause[index].items()}
        time_by_cause[cause] = time_by_cause.pop(cause, ()) + changed
        self._time_by_cause[index] = time_by_cause

    def finished(self) -> Schedule:
        """The schedule to send, without the added series that are still zeros."""
        original_count = len(self._original.series)
        added = [series for series in self.all_series[original_count:] if not series.curve.is_zero]
        return replace(self._original, series=(*self.all_series[:original_count], *added))

    def findings(self, compared_with: str) -> Iterator[Finding]:
        """Yields a warning for each changed series and each cause, with the intervals and the MWh.

        `compared_with` names the quantities before the changes, as in `version 2`.
        """
        for index in sorted(self._time_by_cause):
            series, original = self.all_series[index], self._unamended[index]
            changed = differences(_as_megawatts(series), _as_megawatts(original))
            for cause, time in reversed(self._time_by_cause[index].items()):
                if intervals := time_in_both(time, changed):
                    difference = difference_text(series, original, intervals, self.history.zone)
                    text = f"{cause.text} {difference} {compared_with}."
                    yield Finding(cause.code, text, series.id, intervals, severity="warn", rule=cause.rule)


def _as_megawatts(series: Series) -> Curve:
    """The curve of a series of power or energy in MW, in which any two can be compared. Any other stays as it is."""
    return in_other_unit(series, MEGAWATT).curve if size_of(series.unit) else series.curve


def difference_text(series: Series, other: Series, intervals: Sequence[Interval], zone: tzinfo) -> str:
    """The start of a sentence that compares two series: `In <the intervals>, it has 5 MWh less than`."""
    when = listing(words.interval_text(interval, zone) for interval in intervals)
    return f"In {when}, it has {_amounts_text(series, other, intervals)} than"


def _amounts_text(series: Series, original: Series, intervals: Sequence[Interval]) -> str:
    """Words such as `5 MWh less and 2 MWh more`, for how the series differs from the original in the intervals.

    If the unit is neither power nor energy, the words are `other quantities`.
    """
    if size_of(series.unit) is None:
        return "other quantities"
    difference = total([_as_megawatts(series), -_as_megawatts(original)])
    difference = spliced(Curve(), difference, intervals)
    amounts = []
    for word, curve in (("less", -difference), ("more", difference)):
        excess = combine(lambda megawatts: max(megawatts, ZERO), curve)
        if not excess.is_zero:
            amounts.append(f"{words.plain(words.hours_times(excess))} MWh {word}")
    return " and ".join(amounts)
