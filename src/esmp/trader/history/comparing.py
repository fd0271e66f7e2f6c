"""Finds, for each series of a party, the counterpart's series and the confirmed one."""

from collections import defaultdict
from collections.abc import Container, Iterable, Sequence
from dataclasses import replace

from esmp.model.curve import Curve, divided, total
from esmp.model.documents import Anomaly, Confirmation, Schedule
from esmp.model.reason_codes import NO_COUNTERPART
from esmp.model.series import CONSUMPTION, PRODUCTION, SIGNED_TRADE, Series, SeriesKey, mirrored
from esmp.trader.energy import EnergyAligner
from esmp.trader.history.comparison import SeriesComparison, can_be_compared
from esmp.trader.history.confirmations import ConfirmedSeries
from esmp.trader.history.history import History
from esmp.trader.history.sent_version import codes


def compare(history: History, schedule: Schedule | None, rejected_ids: Container[str] = ()) -> list[SeriesComparison]:
    """Compares a version of the schedule with the replies that hold for the last accepted version.

    `schedule` is None if the version is not among the files, and `rejected_ids` name its series that were refused.
    Returns a comparison for each series that the party sent, and then for each that only a reply shows.
    """
    comparer = _Comparer(history, schedule)
    comparer.add_own_series(rejected_ids)
    comparer.add_confirmed_series()
    comparer.add_counterparts()
    return comparer.comparisons


class _Comparer:
    """Collects the comparisons of one version. All series of energy that state one trade get one unit and one step."""

    def __init__(self, history: History, schedule: Schedule | None) -> None:
        self.comparisons: list[SeriesComparison] = []
        self._history = history
        self._schedule = schedule
        own_first = sorted(history.anomalies, key=history.is_own, reverse=True)
        all_series = [series for version in (schedule, history.accepted) if version for series in version.series]
        all_series += [anomaly.series for anomaly in own_first]
        all_series += [series for confirmation in history.confirmations for series in confirmation.series]
        self._aligned = EnergyAligner(all_series).aligned
        self._confirmations = list(map(self._aligned_confirmation, history.confirmations))

    def _aligned_confirmation(self, confirmation: Confirmation) -> Confirmation:
        """The confirmation with its series of energy in the unit and the steps of their trades."""
        confirmed = tuple(map(self._aligned, confirmation.confirmed))
        return replace(confirmation, confirmed=confirmed, imposed=tuple(map(self._aligned, confirmation.imposed)))

    def add_own_series(self, rejected_ids: Container[str]) -> None:
        """Starts a comparison for each series in the schedule or, without that, in the party's own anomalies."""
        history = self._history
        reported = [self._aligned(anomaly.series) for anomaly in history.anomalies if history.is_own(anomaly)]
        own_series = map(self._aligned, self._schedule.series) if self._schedule else joined_by_id(reported)
        ids_without_counterpart = {series.id for series in reported if NO_COUNTERPART in codes(series.reasons)}
        accepted = history.accepted.series if history.accepted else ()
        in_force_by_id = {series.id: series for series in map(self._aligned, accepted)}
        for series in own_series:
            comparison = self._add(series, series.curve, is_own=True)
            comparison.lacks_counterpart = series.id in ids_without_counterpart
            comparison.is_rejected = series.id in rejected_ids
            if in_force := in_force_by_id.get(series.id):
                comparison.in_force_curve = in_force.curve
                comparison.related_series.append(in_force)
            elif self._schedule:
                is_unknown = history.last_accepted.is_accepted and not history.accepted
                comparison.in_force_curve = None if is_unknown else Curve()

    def add_confirmed_series(self) -> None:
        """Adds each series of each confirmation to the comparison that it belongs to.

        A confirmed series is found by its identification, or else by its key and unit. An imposed one has the
        operator's identification, so only its key and unit count. If no comparison fits, a new one is started.
        """
        for index, confirmation in enumerate(self._confirmations):
            own_by_id = {comparison.series.id: comparison for comparison in self.comparisons if comparison.is_own}
            by_key_and_unit = {(each.series.key, each.series.unit): each for each in self.comparisons}
            for is_own, listed_series in ((True, confirmation.confirmed), (False, confirmation.imposed)):
                for series in listed_series:
                    comparison = own_by_id.get(series.id) if is_own else None
                    comparison = comparison or by_key_and_unit.get((series.key, series.unit))
                    if comparison is None:
                        comparison = self._add_reported(series, is_own=is_own)
                        by_key_and_unit[series.key, series.unit] = comparison
                    comparison.related_series.append(series)
                    comparison.confirmed_series[index].parts.append(series)

    def add_counterparts(self) -> None:
        """Gives the comparisons their counterparts' quantities, from the anomalies of other schedules.

        For a trade that only the counterpart sent, a new comparison is started.
        """
        history = self._history
        comparisons_by_trade: dict[SeriesKey, list[SeriesComparison]] = defaultdict(list)
        for comparison in self.comparisons:
            comparisons_by_trade[comparison.series.key.trade].append(comparison)
        taken_ids = {comparison.series.id for comparison in self.comparisons}
        others = [anomaly for anomaly in history.anomalies if not history.is_own(anomaly)]
        all_are_counterparts = all(
            anomaly.origin_sender == counterpart_of(history.party, anomaly.series.key) for anomaly in others
        )

        for trade, anomalies in _anomalies_by_trade(others, comparisons_by_trade).items():
            their_series = joined_by_id(self._aligned(anomaly.series) for anomaly in anomalies)
            their_sender = str(anomalies[0].origin_sender)
            series = their_series[0]
            if trade in comparisons_by_trade:
                _set_counterpart(comparisons_by_trade[trade], their_series, their_sender)
            # A trade that the party lacks is shown only if it surely concerns the party: every other series in the
            # report comes from one of its counterparts, or this series is marked as lacking its counterpart.
            elif all_are_counterparts or NO_COUNTERPART in codes(series.reasons):
                if series.id in taken_ids:
                    series = replace(series, id=f"{their_sender}/{series.id}")
                _set_counterpart([self._add_reported(series, is_own=False)], their_series, their_sender)

    def _add_reported(self, series: Series, *, is_own: bool) -> SeriesComparison:
        """Starts a comparison for a series that only a reply shows.

        If the schedule is among the files, the series is not in it, and so counts as sent with zeros. Otherwise what
        the party sent is unknown.
        """
        return self._add(series, Curve() if self._schedule else None, is_own=is_own)

    def _add(self, series: Series, sent: Curve | None, *, is_own: bool) -> SeriesComparison:
        """Starts a comparison in which what was sent is also in force.

        It is given every confirmation, because even one that leaves a series out may imply its quantities.
        """
        counterpart = counterpart_of(self._history.party, series.key)
        comparison = SeriesComparison(series, counterpart, is_own, sent_curve=sent, in_force_curve=sent)
        comparison.confirmed_series = [ConfirmedSeries(confirmation, []) for confirmation in self._confirmations]
        self.comparisons.append(comparison)
        return comparison


def joined_by_id(parts: Iterable[Series]) -> list[Series]:
    """Joins the series that have one identification into one with all their periods.

    An ESS series has only one period, so a report lists a series that needs several once for each of them.
    """
    joined: dict[str, Series] = {}
    for part in parts:
        earlier = joined.get(part.id)
        joined[part.id] = replace(part, periods=earlier.periods + part.periods) if earlier else part
    return list(joined.values())


def _anomalies_by_trade(
    anomalies: Iterable[Anomaly], own_trades: Container[SeriesKey]
) -> dict[SeriesKey, list[Anomaly]]:
    """Groups the anomalies by trade.

    A signed trade, whose quantities may be negative, can be stated in either direction. If the party states it the
    other way round, the anomaly's series is mirrored first.
    """
    by_trade: dict[SeriesKey, list[Anomaly]] = defaultdict(list)
    for anomaly in anomalies:
        series = anomaly.series
        trade = series.key.trade
        runs_the_other_way = trade not in own_trades and trade.mirror in own_trades
        if trade.business_type == SIGNED_TRADE and runs_the_other_way:
            series = mirrored(series)
        by_trade[series.key.trade].append(replace(anomaly, series=series))
    return by_trade


def _set_counterpart(comparisons: Sequence[SeriesComparison], their_series: list[Series], their_sender: str) -> None:
    """Gives each comparison of one trade its share of the counterpart's quantities.

    Does nothing if any of the party's series cannot be compared with one of the counterpart's.
    """
    for comparison in comparisons:
        if not all(can_be_compared(comparison.series, series) for series in their_series):
            return
    for comparison, share in zip(comparisons, _counterpart_shares(comparisons, their_series), strict=True):
        comparison.counterpart_curve = share
        comparison.counterpart = comparison.counterpart or their_sender
        comparison.related_series += their_series


def _counterpart_shares(comparisons: Sequence[SeriesComparison], their_series: Sequence[Series]) -> list[Curve]:
    """For each of the party's series of one trade, the part of the counterpart's quantities to compare it with.

    If both sides split the trade by the same keys, each series gets the counterpart's series with its key. Otherwise
    the counterpart's total is shared out in order, as in matching: each series gets up to what it sent, and the last
    gets the rest. A difference thus falls on the last series first.
    """
    their_total = total([series.curve for series in their_series])
    if len(comparisons) == 1:
        return [their_total]
    their_curve_by_key = {series.key: series.curve for series in their_series}
    own_keys = [comparison.series.key for comparison in comparisons]
    their_keys_are_distinct = len(their_curve_by_key) == len(their_series)
    if their_keys_are_distinct and all(key in their_curve_by_key for key in own_keys):
        return [their_curve_by_key[key] for key in own_keys]
    return divided(their_total, [comparison.sent_curve or Curve() for comparison in comparisons])


def counterpart_of(party: str, key: SeriesKey) -> str | None:
    """The other party of a trade. None for production, for consumption, and for a series that is not the party's."""
    if key.business_type in PRODUCTION + CONSUMPTION:
        return None
    if party not in (key.in_party, key.out_party):
        return None
    counterpart = key.out_party if key.in_party == party else key.in_party
    return None if counterpart is None else str(counterpart)
