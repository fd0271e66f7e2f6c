"""Builds the next version of a schedule from the last one sent, with the values that the replies call for.

A step changes only for a reason that is about that step. So the replies are compared with the version that they answer,
and the changes of a later version are kept in every step in which the replies call for no other value.
"""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from datetime import datetime
from decimal import Decimal
from typing import NamedTuple

from esmp.core.rules.book import Finding, listing
from esmp.errors import EsmpError
from esmp.model import reason_codes
from esmp.model.curve import common_grain, from_blocks
from esmp.model.documents import Schedule
from esmp.model.periods import with_curve
from esmp.model.series import TRADES, Period, Series
from esmp.model.time import Interval, interval_of_ticks, merged, time_in_both, time_outside
from esmp.support.clock import read_clock
from esmp.trader.building.amendments import AmendedSchedule, Cause
from esmp.trader.building.defaults import USUAL_KEY
from esmp.trader.building.draft import Draft, checked_draft, with_findings
from esmp.trader.building.holding import hold_back
from esmp.trader.building.series_names import descriptive_names
from esmp.trader.building.versions import as_zeros, next_version
from esmp.trader.history.comparing import compare
from esmp.trader.history.comparison import SeriesComparison
from esmp.trader.history.history import History
from esmp.trader.history.sent_version import codes_on
from esmp.trader.status.progress import ScheduleProgress
from esmp.trader.status.set_values import SetValues
from esmp.views.reports import words

_NOT_AT_HAND = "the last version that was sent is not among the files"

_RULE = "adopted"
_FINAL = Cause(reason_codes.DEADLINE_PASSED, _RULE, "The time is final, so the confirmed quantities are adopted.")
_COUNTERPART_DIFFERS = Cause(reason_codes.NOT_MATCHING, _RULE, "The counterpart sent other quantities.")
_COUNTERPART_IS_SILENT = Cause(reason_codes.NO_COUNTERPART, _RULE, "The counterpart sent no such series.")
_SET_BY = {
    reason_codes.SET_BY_OPERATOR: Cause(reason_codes.SET_BY_OPERATOR, _RULE, "The operator set the quantities."),
    reason_codes.CAPACITY_EXCEEDED: Cause(reason_codes.CAPACITY_EXCEEDED, _RULE, "The capacity right is exceeded."),
}


class _Adoption(NamedTuple):
    """The quantities that one series takes for one cause."""

    comparison: SeriesComparison
    cause: Cause
    source: Series
    """The compared series, with the new quantities during the intervals and zero elsewhere."""
    intervals: Sequence[Interval]


def adopt(progress: ScheduleProgress, now: datetime, counterparts: Collection[str] | None = None) -> Draft:
    """Builds the version after the last one sent. Its findings name each change, and why it was made.

    If `counterparts` are given, only the differences with them are adopted. Late changes are undone in any series,
    because they would get the draft refused.
    """
    amended, findings = _amend_last_version(progress, now, counterparts)
    return with_findings(checked_draft(amended.finished(), progress.history, is_adopted=True), findings)


def why_nothing_to_adopt(progress: ScheduleProgress) -> str | None:
    """Says why adopting would change nothing in this schedule at present. None if there is something to adopt."""
    if progress.last_sent.schedule is None:
        return _NOT_AT_HAND
    if progress.state == "unanswered":
        return "the last version has no answer yet"
    _, findings = _amend_last_version(progress, read_clock(None), counterparts=None)
    if any(finding.series for finding in findings):
        return None
    return "the gate has closed for all that differs" if findings else "the replies give no other values"


def _amend_last_version(
    progress: ScheduleProgress, now: datetime, counterparts: Collection[str] | None
) -> tuple[AmendedSchedule, list[Finding]]:
    """Adopts the differences and then undoes all late changes. Returns the result, and the findings that explain it.

    Raises EsmpError if the last version that was sent is missing.
    """
    history, sent = progress.history, progress.last_sent.schedule
    if sent is None:
        raise EsmpError(f"{_NOT_AT_HAND}, so the next cannot be built: add it")
    history.warn_if_uncertain()
    unchanged = next_version(replace(sent, created=now), sent.series, history, descriptive_names)
    amended = AmendedSchedule(unchanged, history)
    # Each adoption clears the opposite direction of its trade. Final and set values must prevail, so they come last.
    for adoption in sorted(_adoptions(progress, sent, counterparts), key=_overrules_the_counterpart):
        _apply(adoption, amended, sent.interval)
    held_time = hold_back(amended)

    findings = list(amended.findings(compared_with=f"version {sent.version}"))
    undone_time = [interval for finding in findings if finding.rule != _RULE for interval in finding.intervals]
    if not_adopted := time_outside(held_time, undone_time):
        when = listing(words.interval_text(interval, history.zone) for interval in not_adopted)
        text = f"It is too late to adopt the differences in {when}, so those steps stay as they were."
        findings.append(Finding(reason_codes.DEADLINE_PASSED, text, severity="warn", rule="gate"))
    return amended, findings


def _adoptions(progress: ScheduleProgress, sent: Schedule, counterparts: Collection[str] | None) -> Iterator[_Adoption]:
    """Yields the quantities to adopt, for each series and each cause.

    They are limited to the time that the schedule may change: its matching period, or else its whole interval.
    """
    history = progress.history
    comparisons = dict.fromkeys(compare(history, history.accepted), history) | progress.unresolved
    set_values_in = {until: SetValues(until) for until in comparisons.values()}
    for comparison, until in comparisons.items():
        if counterparts is not None and comparison.counterpart not in counterparts:
            continue
        blocks_by_cause = defaultdict(list)
        for step, (quantity, cause) in sorted(_quantities_to_adopt(comparison, history, set_values_in[until]).items()):
            # Of the reports on an earlier version, only what is unresolved counts.
            if until is history or step in comparison.differing_steps:
                blocks_by_cause[cause].append((*comparison.span_of(step), quantity))
        grain = common_grain(series.curve for series in (comparison.series, *comparison.related_series))
        for cause, blocks in blocks_by_cause.items():
            steps = merged(interval_of_ticks(start, end) for start, end, _quantity in blocks)
            intervals = time_in_both(steps, [sent.matching_period or sent.interval])
            yield _Adoption(comparison, cause, with_curve(comparison.series, from_blocks(blocks, grain)), intervals)


def _overrules_the_counterpart(adoption: _Adoption) -> bool:
    """Whether the quantities hold whatever the counterpart sends: they are final, or set by the operator or a right."""
    return adoption.cause not in (_COUNTERPART_DIFFERS, _COUNTERPART_IS_SILENT)


def _quantities_to_adopt(
    comparison: SeriesComparison, history: History, set_values: SetValues
) -> dict[int, tuple[Decimal, Cause]]:
    """The new quantity and its cause, for each step that has a reason to change.

    In final time, only the confirmed quantity is taken. Elsewhere it is a value that the operator or a capacity right
    set, or else the counterpart's quantity, or else, if that is not known, the confirmed one.
    """
    set_by_step = set_values.of(comparison)
    final_steps = comparison.steps_in(history.final_time)
    adopted = {}
    for step in {*comparison.differing_steps, *set_by_step}:
        sent, counterpart_sent = comparison.sent[step], comparison.counterpart_sent[step]
        confirmed = comparison.confirmed[step]
        if step in final_steps:
            if confirmed is not None:
                adopted[step] = confirmed, _FINAL
        elif set_value := set_by_step.get(step):
            adopted[step] = set_value.quantity, _SET_BY[set_value.code]
        elif counterpart_sent is not None:
            if counterpart_sent != sent:
                adopted[step] = counterpart_sent, _COUNTERPART_DIFFERS
        elif confirmed is not None and confirmed != sent:
            adopted[step] = confirmed, _cause_of_confirmed_values(comparison)
    return adopted


def _cause_of_confirmed_values(comparison: SeriesComparison) -> Cause:
    """Why a series is not confirmed as it was sent, if the replies do not show the counterpart's quantities."""
    if comparison.lacks_counterpart or reason_codes.NO_COUNTERPART in codes_on(comparison.related_series):
        return _COUNTERPART_IS_SILENT
    if comparison.counterpart is None:
        return _SET_BY[reason_codes.SET_BY_OPERATOR]
    return _COUNTERPART_DIFFERS


def _apply(adoption: _Adoption, amended: AmendedSchedule, day: Interval) -> None:
    """Writes the quantities into their series, and clears the opposite direction: a trade runs one way at a time."""
    index = _find_or_add(adoption.comparison, amended, day)
    amended.amend(index, adoption.source, adoption.intervals, adoption.cause)
    trade = amended.all_series[index].key.trade
    if trade.business_type not in TRADES or trade.mirror == trade:
        return
    flowing_time = time_in_both(adoption.source.curve.where(bool), adoption.intervals)
    for other_index, series in enumerate(amended.all_series):
        runs_the_other_way = series.key.in_party == trade.out_party and series.key.trade == trade.mirror
        if runs_the_other_way:
            amended.amend(other_index, None, flowing_time, adoption.cause, adoption.source.curve.grain)


def _find_or_add(comparison: SeriesComparison, amended: AmendedSchedule, day: Interval) -> int:
    """Returns the index of the series that the comparison is about. If the schedule lacks it, adds it as zeros."""
    compared = comparison.series
    # If the party did not send this trade, copy only the part of the key that both sides of a trade share.
    is_foreign_trade = not comparison.is_own and compared.key.business_type in TRADES
    key = replace(compared.key.trade, aggregation=USUAL_KEY.aggregation) if is_foreign_trade else compared.key
    for index, series in enumerate(amended.all_series):
        id_fits = series.id == compared.id or not comparison.is_own
        if id_fits and series.key == key:
            return index
    for index, series in enumerate(amended.all_series):
        if is_foreign_trade and series.key.trade == key.trade:
            return index
    frame = Period(day, comparison.periods[0].resolution)
    identification = compared.id if comparison.is_own else ""
    return amended.add(as_zeros(Series(id=identification, key=key, unit=compared.unit, periods=(frame,)), day))
