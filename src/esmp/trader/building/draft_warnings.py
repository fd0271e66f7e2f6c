"""Warns of a draft that the rules accept, but that the history or the rest of the book speaks against."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from esmp.core.rules.book import Finding, listing
from esmp.core.rules.changes import changes_in
from esmp.model.documents import Schedule
from esmp.model.reason_codes import FULLY_REFUSED, NOT_MATCHING, NOT_YET_AVAILABLE
from esmp.model.series import SeriesKey, is_external
from esmp.model.time import Interval, time_in_both, time_outside
from esmp.trader.building.amendments import difference_text
from esmp.trader.history.comparing import compare
from esmp.trader.history.history import History
from esmp.trader.history.trades import changes_by_trade, trade_of
from esmp.views.reports import words


def missing_acknowledgements(history: History) -> Iterator[Finding]:
    """Warns of each version that the operator seems not to have, but that may still arrive."""
    for schedule in history.may_still_arrive:
        text = (
            f"Version {schedule.version} has no acknowledgement, and a later report names an earlier version, so it"
            " does not count as in force. Sending it again gets an acknowledgement."
        )
        yield Finding(NOT_YET_AVAILABLE, text, severity="warn", rule="unacknowledged")


def repeated_refusal(schedule: Schedule, history: History) -> Iterator[Finding]:
    """Warns, with the operator's reasons, if the schedule asks again for all that was refused of an earlier version."""
    for sent in reversed(history.sent_versions):
        if not sent.schedule or not (sent.is_refused or sent.rejected_ids):
            continue
        refused = [series for series in sent.schedule.series if sent.is_refused or series.id in sent.rejected_ids]
        trades = {trade_of(series.key) for series in refused}
        changes = changes_by_trade(schedule, sent.schedule.series)
        is_repeated = not changes if sent.is_refused else trades.isdisjoint(changes)
        if is_repeated and not trades.isdisjoint(changes_by_trade(schedule, history.series_in_force)):
            reasons = listing(dict.fromkeys(words.reason_text(reason) for reason, _ in sent.reasons(history.zone)))
            text = f"It repeats what the operator refused in version {sent.version}: {reasons}"
            yield Finding(FULLY_REFUSED, text, severity="warn", rule="refused-before")
            return


def repeated_differences(schedule: Schedule, history: History) -> Iterator[Finding]:
    """Warns of each series that goes back to quantities which the replies showed as mismatched or cut.

    In each step, the last version that had the same quantity and was reported on decides.
    """
    undecided: Mapping[SeriesKey, Sequence[Interval]] = changes_by_trade(schedule, history.series_in_force)
    failed: dict[SeriesKey, list[Interval]] = defaultdict(list)
    for earlier in history.as_reported():
        if not earlier.accepted:
            continue
        changes = changes_by_trade(schedule, earlier.accepted.series)
        repeated = {trade: time_outside(time, changes.get(trade, ())) for trade, time in undecided.items()}
        undecided = {trade: time_outside(time, repeated[trade]) for trade, time in undecided.items()}
        if any(repeated.values()):
            for comparison in compare(earlier, earlier.accepted):
                trade = trade_of(comparison.series.key)
                failed[trade] += time_in_both(repeated.get(trade, ()), comparison.differing_time())

    in_force_by_id = {series.id: series for series in history.series_in_force}
    for series in schedule.series if failed else ():
        in_force = in_force_by_id.get(series.id, replace(series, periods=()))
        if intervals := time_in_both(changes_in(series, in_force), failed[trade_of(series.key)]):
            difference = difference_text(series, in_force, intervals, history.zone)
            text = f"It goes back to quantities that the replies showed as mismatched or cut. {difference} is in force."
            yield Finding(NOT_MATCHING, text, series.id, intervals, severity="warn", rule="mismatched-before")


def uneven_transfers(
    history: History, schedules: Mapping[str, Schedule], operator_of_area: Mapping[str | None, str]
) -> Iterator[Finding]:
    """Warns of each transfer between two of the party's own areas that the other area's operator is not sent alike.

    `schedules` are those of one book, by their operator. The warnings are for the one that continues the history.
    """
    for series in schedules[history.operator].series:
        key = series.key
        if not is_external(key) or key.in_party != key.out_party:
            continue
        for area in (key.in_area, key.out_area):
            operator = operator_of_area.get(area, history.operator)
            all_series = schedules[operator].series if operator in schedules else ()
            same_trade = (other for other in all_series if other.key.trade == key.trade)
            other_side = next(same_trade, replace(series, periods=()))
            if intervals := changes_in(series, other_side):
                difference = difference_text(series, other_side, intervals, history.zone)
                text = f"Book this transfer alike in both areas. {difference} the book has in {area}, with {operator}."
                yield Finding(NOT_MATCHING, text, series.id, intervals, severity="warn", rule="transfer")
