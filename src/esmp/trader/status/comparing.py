"""Finds, for each series of a party, its counterpart's and the confirmed one."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from esmp.model.curve import EXACT, Curve, combine, total
from esmp.model.documents import Anomaly, Confirmation, Schedule
from esmp.model.series import (
    CONSUMPTION,
    PRODUCTION,
    SIGNED_TRADE,
    Series,
    SeriesKey,
)
from esmp.trader.energy import common_form
from esmp.trader.history import NO_COUNTERPART, codes
from esmp.trader.status.comparison import SeriesComparison, fit_together


@dataclass(frozen=True)
class Evidence:
    """All that is known of one version of a schedule."""

    party: str
    schedule: Schedule | None
    in_force: Sequence[Series] | None
    """None if the version that was accepted is not at hand."""
    rejected: frozenset[str]
    own_anomalies: Sequence[Anomaly]
    other_anomalies: Sequence[Anomaly]
    confirmations: Sequence[Confirmation]
    """Where they overlap, the last one counts."""


def compare(evidence: Evidence) -> list[SeriesComparison]:
    evidence = _restated(evidence)
    lines = _own_lines(evidence)
    for confirmation in evidence.confirmations:
        _add_confirmation(lines, confirmation, evidence)
    _add_counterparts(lines, evidence)
    for line in lines:
        # A line that came in later was not listed in the confirmations before it.
        told = {id(confirmation): listed for confirmation, listed in line.told}
        line.told = [(confirmation, told.get(id(confirmation), [])) for confirmation in evidence.confirmations]
    return lines


def _restated(evidence: Evidence) -> Evidence:
    anomalies = [*evidence.own_anomalies, *evidence.other_anomalies]
    restate = common_form(
        [
            *(evidence.schedule.series if evidence.schedule else ()),
            *(evidence.in_force or ()),
            *(anomaly.series for anomaly in anomalies),
            *(series for confirmation in evidence.confirmations for series in confirmation.series),
        ]
    )

    def each(all_series: Iterable[Series]) -> tuple[Series, ...]:
        return tuple(map(restate, all_series))

    return replace(
        evidence,
        schedule=evidence.schedule and replace(evidence.schedule, series=each(evidence.schedule.series)),
        in_force=evidence.in_force and each(evidence.in_force),
        own_anomalies=[replace(one, series=restate(one.series)) for one in evidence.own_anomalies],
        other_anomalies=[replace(one, series=restate(one.series)) for one in evidence.other_anomalies],
        confirmations=[
            replace(c, confirmed=each(c.confirmed), imposed=each(c.imposed)) for c in evidence.confirmations
        ],
    )


def _own_lines(evidence: Evidence) -> list[SeriesComparison]:
    sent = evidence.schedule.series if evidence.schedule else _joined(a.series for a in evidence.own_anomalies)
    held = {series.id: series for series in evidence.in_force or ()}
    unmatched = {a.series.id for a in evidence.own_anomalies if NO_COUNTERPART in codes(a.series.reasons)}
    lines = []
    for series in sent:
        line = SeriesComparison(series, _counterpart(series.key, evidence.party), is_own=True, as_sent=series.curve)
        line.is_unmatched, line.is_rejected = series.id in unmatched, series.id in evidence.rejected
        if series.id in held:
            line.in_force = held[series.id].curve
            line.sources.append(held[series.id])
        elif evidence.in_force is not None:
            line.in_force = Curve()
        elif not evidence.schedule:  # An anomaly report repeats what is in force.
            line.in_force = series.curve
        lines.append(line)
    return lines


def _joined(parts: Iterable[Series]) -> list[Series]:
    """ESS lists a series once for each period, where one period will not do."""
    whole: dict[str, Series] = {}
    for part in parts:
        before = whole.get(part.id)
        whole[part.id] = replace(part, periods=before.periods + part.periods) if before else part
    return list(whole.values())


def _add_confirmation(lines: list[SeriesComparison], confirmation: Confirmation, evidence: Evidence) -> None:
    by_name = {line.series.id: line for line in lines if line.is_own}
    by_key = {(line.series.key, line.series.unit): line for line in lines}
    listed: dict[SeriesComparison, list[Series]] = defaultdict(list)
    for is_own, told in ((True, confirmation.confirmed), (False, confirmation.imposed)):
        for series in told:
            line = (by_name.get(series.id) if is_own else None) or by_key.get((series.key, series.unit))
            if line is None:
                line = by_key[series.key, series.unit] = _new_line(series, evidence, is_own)
                lines.append(line)
            line.sources.append(series)
            listed[line].append(series)
    for line, all_series in listed.items():
        line.told.append((confirmation, all_series))


def _new_line(series: Series, evidence: Evidence, is_own: bool) -> SeriesComparison:
    """A series that the schedule lacks was sent as nothing, if the schedule is at hand to show that."""
    as_sent = Curve() if evidence.schedule else None
    return SeriesComparison(
        series, _counterpart(series.key, evidence.party), is_own=is_own, as_sent=as_sent, in_force=as_sent
    )


def _add_counterparts(lines: list[SeriesComparison], evidence: Evidence) -> None:
    own: dict[SeriesKey, list[SeriesComparison]] = defaultdict(list)
    for line in lines:
        own[line.series.key.trade].append(line)
    names = {line.series.id for line in lines}
    # With no series of its own, a report can be read only if all that it shows are the party's counterparts.
    is_clear = all(a.origin_sender == _counterpart(a.series.key, evidence.party) for a in evidence.other_anomalies)
    for trade, anomalies in _by_trade(evidence.other_anomalies, own).items():
        theirs = _joined(anomaly.series for anomaly in anomalies)
        if trade not in own:
            if not is_clear and NO_COUNTERPART not in codes(theirs[0].reasons):
                continue
            name = f"{anomalies[0].origin_sender}/{theirs[0].id}" if theirs[0].id in names else theirs[0].id
            own[trade].append(_new_line(replace(theirs[0], id=name), evidence, is_own=False))
            lines += own[trade]
        if all(fit_together(line.series, series) for line in own[trade] for series in theirs):
            for line, share in zip(own[trade], _shares(own[trade], theirs), strict=True):
                line.theirs, line.counterpart = share, line.counterpart or str(anomalies[0].origin_sender)
                line.sources += theirs


def _by_trade(anomalies: Iterable[Anomaly], own: Mapping[SeriesKey, object]) -> dict[SeriesKey, list[Anomaly]]:
    """A signed trade is turned into the direction in which the party states it."""
    trades: dict[SeriesKey, list[Anomaly]] = defaultdict(list)
    for anomaly in anomalies:
        series, trade = anomaly.series, anomaly.series.key.trade
        if trade.business_type == SIGNED_TRADE and trade not in own and trade.mirror in own:
            periods = tuple(replace(p, quantities=tuple(map(EXACT.minus, p.quantities))) for p in series.periods)
            series = replace(series, key=series.key.mirror, periods=periods)
        trades[series.key.trade].append(replace(anomaly, series=series))
    return trades


def _shares(lines: Sequence[SeriesComparison], theirs: Sequence[Series]) -> Iterator[Curve]:
    """Where the two sides split a trade in different ways, a gap falls on the last series first, as a cut does."""
    by_key = {series.key: series.curve for series in theirs}
    if len(theirs) == len(by_key) and all(line.series.key in by_key for line in lines) and len(lines) > 1:
        yield from (by_key[line.series.key] for line in lines)
        return
    rest = total([series.curve for series in theirs])
    for line in lines[:-1]:
        share = combine(min, line.as_sent or Curve(), rest)
        rest = combine(EXACT.subtract, rest, share)
        yield share
    yield rest


def _counterpart(key: SeriesKey, party: str) -> str | None:
    if key.business_type in PRODUCTION + CONSUMPTION or party not in (key.in_party, key.out_party):
        return None
    other = key.out_party if key.in_party == party else key.in_party
    return other and str(other)
