"""Builds the next version of a schedule with the counterpart's values, or else the confirmed ones."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from datetime import datetime
from decimal import Decimal
from itertools import zip_longest
from typing import NamedTuple

from esmp.core.rules.book import Finding
from esmp.core.rules.changes import changes_in
from esmp.errors import EsmpError
from esmp.model.curve import Curve, common_grain, from_blocks, spliced, zeroed
from esmp.model.documents import Schedule
from esmp.model.periods import with_curve
from esmp.model.reason_codes import DEADLINE_PASSED
from esmp.model.series import ENERGY_UNITS, TRADES, Period, Series, SeriesKey
from esmp.model.time import Interval, interval_of_ticks, time_in_both, to_tick
from esmp.trader.draft import Draft, draft_of
from esmp.trader.energy import as_energy
from esmp.trader.series_names import descriptive_names
from esmp.trader.sheets.schedule import USUAL_KEY
from esmp.trader.status.comparison import SeriesComparison
from esmp.trader.status.progress import ScheduleProgress
from esmp.trader.versions import as_zeros, next_version

_NOT_AT_HAND = "the last version that was sent is not among the files"
_ALREADY_FINAL = Finding(
    DEADLINE_PASSED, "The final confirmation has been given, so expect a refusal.", severity="warn", rule="cut-off"
)
_CLOSED_STEPS_KEPT = Finding(
    DEADLINE_PASSED, "The steps whose gate is not open stay as they were.", severity="warn", rule="gate"
)

ClosedTime = Mapping[SeriesKey, Sequence[Interval]]
"""For each trade, the time that cannot be changed because its gate is not open."""


class _AdoptedStep(NamedTuple):
    """A step, from its start tick to its end tick, and the quantity that the next version gives it."""

    start: int
    end: int
    quantity: Decimal


def adopt(progress: ScheduleProgress, now: datetime) -> Draft:
    """Builds the version after the last one sent, in which each step that differs takes the other side's value.

    If a gate refuses some of those changes but not all, only the others are made, and a finding says so.
    """
    sent = progress.last_sent.schedule
    earlier = progress.history.earlier_versions(progress.profile) if sent else None
    if sent is None or earlier is None:
        raise EsmpError(f"{_NOT_AT_HAND}, so the next cannot be built: add it")
    header = replace(sent, created=now)
    day_ahead = progress.history.day_ahead

    schedule = next_version(header, _adopted_series(progress, sent, closed_time={}), earlier, descriptive_names)
    draft = draft_of(schedule, earlier.in_force, day_ahead, progress.profile)
    if closed_time := _time_refused_by_gates(schedule, draft.findings):
        adopted_while_open = _adopted_series(progress, sent, closed_time)
        if _changes_a_quantity(adopted_while_open, sent):
            schedule = next_version(header, adopted_while_open, earlier, descriptive_names)
            draft = draft_of(schedule, earlier.in_force, day_ahead, progress.profile)
            draft = _with_finding(draft, _CLOSED_STEPS_KEPT)
    if progress.state == "final":
        return _with_finding(draft, _ALREADY_FINAL)
    return draft


def why_nothing_to_adopt(progress: ScheduleProgress) -> str | None:
    """Says why there is nothing to adopt for this schedule, or returns None if there is something."""
    sent = progress.last_sent.schedule
    if sent is None:
        return _NOT_AT_HAND
    if progress.state == "unanswered":
        return "the last version has no answer yet"
    if _adopted_series(progress, sent, closed_time={}) == list(sent.series):
        return "the replies give no other values"
    return None


def _with_finding(draft: Draft, finding: Finding) -> Draft:
    return replace(draft, findings=(*draft.findings, finding))


def _time_refused_by_gates(schedule: Schedule, findings: Iterable[Finding]) -> ClosedTime:
    """For each trade of the schedule, in both directions, the intervals that the findings refuse because of a gate."""
    trade_by_series_id = {series.id: series.key.trade for series in schedule.series}
    closed_time: dict[SeriesKey, list[Interval]] = defaultdict(list)
    for finding in findings:
        is_refused_by_gate = finding.rule == "gate" and finding.severity == "reject"
        if is_refused_by_gate and finding.series:
            trade = trade_by_series_id[finding.series]
            closed_time[trade] += finding.intervals
            closed_time[trade.mirror] += finding.intervals
    return closed_time


def _changes_a_quantity(adopted: Sequence[Series], sent: Schedule) -> bool:
    """Whether the adopted series differ anywhere from those sent. They are in the same order, with new ones last."""
    return any(changes_in(series, sent_series) for series, sent_series in zip_longest(adopted, sent.series))


def _adopted_series(progress: ScheduleProgress, sent: Schedule, closed_time: ClosedTime) -> list[Series]:
    """The sent series with the adopted quantities outside the closed time, and then any series that has to be added."""
    editor = _SeriesEditor(sent)
    for comparison in progress.comparisons:
        steps = _steps_to_adopt(comparison, progress, sent)
        if closed := closed_time.get(comparison.series.key.trade):
            steps = [step for step in steps if not time_in_both(closed, [interval_of_ticks(step.start, step.end)])]
        if steps:
            editor.set_steps(comparison, steps)
    return editor.all_series


def _steps_to_adopt(comparison: SeriesComparison, progress: ScheduleProgress, sent: Schedule) -> list[_AdoptedStep]:
    """The differing steps of one series that lie in the schedule's matching period, and whose new quantity is known."""
    first, last = map(to_tick, sent.matching_period or sent.interval)
    steps = []
    for step in comparison.differing_steps:
        start, end = comparison.span_of(step)
        quantity = _quantity_to_adopt(comparison, step, progress)
        is_inside = first <= start and end <= last
        if is_inside and quantity is not None:
            steps.append(_AdoptedStep(start, end, quantity))
    return steps


def _quantity_to_adopt(comparison: SeriesComparison, step: int, progress: ScheduleProgress) -> Decimal | None:
    """The counterpart's quantity in this step or, if that is unknown or cannot hold, the confirmed one."""
    counterpart_sent = comparison.counterpart_sent[step]
    confirmed = comparison.confirmed[step]
    if counterpart_sent is None:
        return confirmed
    sides_agree = counterpart_sent == comparison.sent[step]
    if sides_agree and comparison.exceeds_capacity_right:
        return confirmed
    # After a partial cut-off, a change in the final time would get the open rest of the day refused too.
    if progress.state != "final" and progress.is_final_at(comparison.edges[step]):
        return confirmed
    return counterpart_sent


class _SeriesEditor:
    """Holds the series of a sent schedule while adopted quantities are written into them."""

    def __init__(self, sent: Schedule) -> None:
        self.all_series = list(sent.series)
        self._day = sent.interval

    def set_steps(self, comparison: SeriesComparison, steps: Sequence[_AdoptedStep]) -> None:
        """Writes the steps into the series that the comparison is about, and clears the opposite direction there."""
        index = self._find_or_add(comparison)
        unit = comparison.series.unit
        if unit in ENERGY_UNITS:
            # The adopted amounts belong to the steps in which they were compared.
            self.all_series[index] = as_energy(self.all_series[index], unit, comparison.periods[0].resolution)
        grain = common_grain(series.curve for series in (comparison.series, *comparison.related_series))
        adopted_curve = from_blocks(steps, grain)
        adopted_time = [interval_of_ticks(step.start, step.end) for step in steps]
        self._set_curve(index, spliced(self.all_series[index].curve, adopted_curve, adopted_time))
        self._clear_opposite_direction(self.all_series[index].key.trade, adopted_curve)

    def _find_or_add(self, comparison: SeriesComparison) -> int:
        """Returns the index of the series that the comparison is about. If the schedule lacks it, adds it as zeros."""
        compared = comparison.series
        key = compared.key
        if not comparison.is_own and key.business_type in TRADES:
            # Of another party's key, only the part that both sides share holds for this party.
            key = replace(key.trade, aggregation=USUAL_KEY.aggregation)
        for index, series in enumerate(self.all_series):
            # The identification that another party or the operator gave says nothing about the party's own.
            id_fits = series.id == compared.id or not comparison.is_own
            if id_fits and series.key == key:
                return index
        # A blank identification is filled in when the next version is made.
        identification = compared.id if comparison.is_own else ""
        frame = Period(self._day, comparison.periods[0].resolution)
        new_series = Series(id=identification, key=key, unit=compared.unit, periods=(frame,))
        self.all_series.append(as_zeros(new_series, self._day))
        return len(self.all_series) - 1

    def _set_curve(self, index: int, curve: Curve) -> None:
        """Gives a series these quantities. If it has them already, it keeps its points exactly as they were sent."""
        series = self.all_series[index]
        if curve != series.curve:
            self.all_series[index] = with_curve(series, curve)

    def _clear_opposite_direction(self, trade: SeriesKey, adopted_curve: Curve) -> None:
        """Sets the trade's mirror to zero wherever the adopted curve is not, because a trade runs one way at a time."""
        opposite = trade.mirror
        if trade.business_type not in TRADES or opposite == trade:
            return
        for index, series in enumerate(self.all_series):
            if series.key.trade == opposite:
                self._set_curve(index, zeroed(series.curve, adopted_curve.where(bool)))
