"""Finds, for each series of a party, the counterpart's series and the confirmed one."""

from collections import defaultdict
from collections.abc import Container, Iterable, Sequence
from dataclasses import dataclass, replace

from esmp.model.curve import Curve, divided, total
from esmp.model.documents import Anomaly, Confirmation, Schedule
from esmp.model.reason_codes import NO_COUNTERPART
from esmp.model.series import CONSUMPTION, PRODUCTION, SIGNED_TRADE, Series, SeriesKey, mirrored
from esmp.trader.energy import EnergyAligner
from esmp.trader.history.comparison import SeriesComparison, can_be_compared
from esmp.trader.history.confirmations import ConfirmedListing
from esmp.trader.history.sent_version import codes


@dataclass(frozen=True)
class Evidence:
    """All that is known of one version of a party's schedule."""

    party: str
    schedule: Schedule | None
    """The version as it was sent, or None if it is not at hand."""
    in_force: Sequence[Series] | None
    """None if the version that was accepted is not at hand."""
    rejected_ids: frozenset[str]
    """The identifications of the series that the operator refused, wholly or in part."""
    own_anomalies: Sequence[Anomaly]
    """The party's own series that an anomaly report shows."""
    other_anomalies: Sequence[Anomaly]
    """The series from other schedules that the report shows beside them."""
    confirmations: Sequence[Confirmation]
    """Where they overlap, the last one counts."""

    def all_series(self) -> list[Series]:
        """Every series in the schedule, in force, in the anomalies and in the confirmations, in that order."""
        all_series = list(self.schedule.series) if self.schedule else []
        all_series += self.in_force or ()
        all_series += [anomaly.series for anomaly in (*self.own_anomalies, *self.other_anomalies)]
        for confirmation in self.confirmations:
            all_series += confirmation.series
        return all_series


def compare(evidence: Evidence) -> list[SeriesComparison]:
    """Returns a comparison for each series that the party sent, and then for each that only a reply shows."""
    evidence = _with_energy_aligned(evidence)
    comparisons = _compare_own_series(evidence)
    parts_by_confirmation = []
    for confirmation in evidence.confirmations:
        parts_by_confirmation.append(_assign_confirmed_series(confirmation, comparisons, evidence))
    _add_counterparts(comparisons, evidence)

    # Only now do all comparisons exist. Each gets a listing from every confirmation, because even one that leaves a
    # series out may imply its quantities.
    for confirmation, parts in zip(evidence.confirmations, parts_by_confirmation, strict=True):
        for comparison in comparisons:
            comparison.listings.append(ConfirmedListing(confirmation, parts.get(comparison, [])))
    return comparisons


def _with_energy_aligned(evidence: Evidence) -> Evidence:
    """The evidence with all the series of energy that state one trade in the same unit and the same steps."""
    aligner = EnergyAligner(evidence.all_series())

    def align_all(all_series: Iterable[Series]) -> tuple[Series, ...]:
        return tuple(aligner.aligned(series) for series in all_series)

    def align_anomalies(anomalies: Iterable[Anomaly]) -> list[Anomaly]:
        return [replace(anomaly, series=aligner.aligned(anomaly.series)) for anomaly in anomalies]

    schedule = evidence.schedule
    return replace(
        evidence,
        schedule=replace(schedule, series=align_all(schedule.series)) if schedule else None,
        in_force=None if evidence.in_force is None else align_all(evidence.in_force),
        own_anomalies=align_anomalies(evidence.own_anomalies),
        other_anomalies=align_anomalies(evidence.other_anomalies),
        confirmations=[
            replace(confirmation, confirmed=align_all(confirmation.confirmed), imposed=align_all(confirmation.imposed))
            for confirmation in evidence.confirmations
        ],
    )


def _compare_own_series(evidence: Evidence) -> list[SeriesComparison]:
    """Starts a comparison for each series in the schedule or, if that is not at hand, in the party's own anomalies."""
    reported = [anomaly.series for anomaly in evidence.own_anomalies]
    own_series = evidence.schedule.series if evidence.schedule else _joined_by_id(reported)
    ids_without_counterpart = {series.id for series in reported if NO_COUNTERPART in codes(series.reasons)}
    in_force_by_id = {series.id: series for series in evidence.in_force or ()}
    comparisons = []
    for series in own_series:
        in_force = in_force_by_id.get(series.id)
        comparison = SeriesComparison(
            series=series,
            counterpart=counterpart_of(evidence.party, series.key),
            is_own=True,
            sent_curve=series.curve,
            in_force_curve=_curve_in_force(series, in_force, evidence),
            lacks_counterpart=series.id in ids_without_counterpart,
            is_rejected=series.id in evidence.rejected_ids,
            related_series=[in_force] if in_force else [],
        )
        comparisons.append(comparison)
    return comparisons


def _curve_in_force(sent: Series, in_force: Series | None, evidence: Evidence) -> Curve | None:
    """The quantities that hold for a sent series, given the series in force with its name. None if they are unknown."""
    if in_force:
        return in_force.curve
    if evidence.in_force is not None:
        # All that is in force is known, and this series is not part of it.
        return Curve()
    if evidence.schedule is None:
        # The series comes from an anomaly report, which repeats what is in force.
        return sent.curve
    return None


def _joined_by_id(parts: Iterable[Series]) -> list[Series]:
    """Joins the series that have one identification into one with all their periods.

    An ESS series has only one period, so a report lists a series that needs several once for each of them.
    """
    joined: dict[str, Series] = {}
    for part in parts:
        earlier = joined.get(part.id)
        joined[part.id] = replace(part, periods=earlier.periods + part.periods) if earlier else part
    return list(joined.values())


def _assign_confirmed_series(
    confirmation: Confirmation, comparisons: list[SeriesComparison], evidence: Evidence
) -> dict[SeriesComparison, list[Series]]:
    """Adds each series of the confirmation to the comparison that it belongs to, and returns the series by comparison.

    A confirmed series is found by its identification, or else by its key and unit. An imposed one has the operator's
    identification, so only its key and unit count. If no comparison fits, a new one is appended to `comparisons`.
    """
    own_by_id = {comparison.series.id: comparison for comparison in comparisons if comparison.is_own}
    by_key_and_unit = {(comparison.series.key, comparison.series.unit): comparison for comparison in comparisons}
    parts: dict[SeriesComparison, list[Series]] = defaultdict(list)
    for is_own, listed_series in ((True, confirmation.confirmed), (False, confirmation.imposed)):
        for series in listed_series:
            if is_own and series.id in own_by_id:
                comparison = own_by_id[series.id]
            elif (series.key, series.unit) in by_key_and_unit:
                comparison = by_key_and_unit[series.key, series.unit]
            else:
                comparison = _compare_reported_series(series, evidence, is_own=is_own)
                by_key_and_unit[series.key, series.unit] = comparison
                comparisons.append(comparison)
            comparison.related_series.append(series)
            parts[comparison].append(series)
    return parts


def _compare_reported_series(series: Series, evidence: Evidence, *, is_own: bool) -> SeriesComparison:
    """Starts a comparison for a series that only a reply shows.

    If the schedule is at hand, the series is not in it, and so counts as sent with zeros. Otherwise what the party sent
    is unknown.
    """
    sent_curve = Curve() if evidence.schedule else None
    return SeriesComparison(
        series=series,
        counterpart=counterpart_of(evidence.party, series.key),
        is_own=is_own,
        sent_curve=sent_curve,
        in_force_curve=sent_curve,
    )


def _add_counterparts(comparisons: list[SeriesComparison], evidence: Evidence) -> None:
    """Gives the comparisons their counterparts' quantities, from the anomalies of other schedules.

    For a trade that only the counterpart sent, a new comparison is appended to `comparisons`.
    """
    comparisons_by_trade: dict[SeriesKey, list[SeriesComparison]] = defaultdict(list)
    for comparison in comparisons:
        comparisons_by_trade[comparison.series.key.trade].append(comparison)
    taken_ids = {comparison.series.id for comparison in comparisons}
    all_are_counterparts = all(_is_from_counterpart(anomaly, evidence.party) for anomaly in evidence.other_anomalies)

    for trade, anomalies in _anomalies_by_trade(evidence.other_anomalies, comparisons_by_trade).items():
        their_series = _joined_by_id(anomaly.series for anomaly in anomalies)
        their_sender = str(anomalies[0].origin_sender)
        if trade in comparisons_by_trade:
            _set_counterpart(comparisons_by_trade[trade], their_series, their_sender)
            continue
        # The party has no series for this trade. The trade is shown only if it surely concerns the party: every other
        # series in the report comes from one of its counterparts, or this series is marked as lacking its counterpart.
        series = their_series[0]
        if all_are_counterparts or NO_COUNTERPART in codes(series.reasons):
            if series.id in taken_ids:
                series = replace(series, id=f"{their_sender}/{series.id}")
            comparison = _compare_reported_series(series, evidence, is_own=False)
            _set_counterpart([comparison], their_series, their_sender)
            comparisons.append(comparison)


def _is_from_counterpart(anomaly: Anomaly, party: str) -> bool:
    """Whether the anomaly's series is a trade of this party, and was sent by the other side of that trade."""
    return anomaly.origin_sender == counterpart_of(party, anomaly.series.key)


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
