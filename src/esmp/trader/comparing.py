"""Lays what a party sent beside what its counterparts sent and what was confirmed, step by step."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from functools import cached_property, lru_cache

from esmp.model.curve import EXACT, ZERO, Curve, combine, from_blocks, total, values_at, zeroed
from esmp.model.documents import Anomaly, Confirmation, Schedule
from esmp.model.periods import share_a_resolution
from esmp.model.series import (
    CONSUMPTION,
    ENERGY_UNITS,
    PRODUCTION,
    SIGNED_TRADE,
    VARIABLE_BLOCKS,
    Period,
    Series,
    SeriesKey,
)
from esmp.model.time import Interval, Resolution, to_tick
from esmp.trader.energy import common_form
from esmp.trader.history import NO_COUNTERPART, SERIES_REFUSED, codes

Column = Sequence[Decimal | None]
"""One quantity for each step, or None where it is not known."""

SET_BY_OPERATOR = "A26"
_AS_SENT = {"A06", "A85"}
_CHANGES = {"A09", "A20", "A21", "A26", "A27", "A28", "A29", "A30", "A63", "A86"}
_CHANGED_POINT = {"A43", "A44", "A45"}
_ONE = Decimal(1)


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


@dataclass(eq=False)
class Line:
    """One series of the party, or one that it lacks and was told of."""

    series: Series
    counterpart: str | None
    is_own: bool
    as_sent: Curve | None
    in_force: Curve | None = None
    theirs: Curve | None = None
    is_unmatched: bool = False
    is_rejected: bool = False
    sources: list[Series] = field(default_factory=list)
    """Each series that has a say in how fine the steps are."""
    told: list[tuple[Confirmation, list[Series]]] = field(default_factory=list)

    @cached_property
    def edges(self) -> Sequence[int]:
        periods = [period for series in (self.series, *self.sources) for period in series.periods]
        grids = {_edges(period.interval, period.resolution) for period in periods}
        return grids.pop() if len(grids) == 1 else tuple(sorted({edge for grid in grids for edge in grid}))

    @cached_property
    def sent(self) -> Column:
        return self._column(self.as_sent)

    @cached_property
    def counterpart_sent(self) -> Column:
        return self._column(self.theirs)

    @cached_property
    def confirmed(self) -> Column:
        column = list(self._column(None))
        for confirmation, listed in self.told:
            start, end = map(to_tick, confirmation.interval)
            said = zip(self.edges, self._confirmed_by(confirmation, listed), strict=False)
            column = [new if start <= tick < end else old for (tick, new), old in zip(said, column, strict=True)]
        return column

    @cached_property
    def differing(self) -> list[int]:
        """The steps that are known to differ."""
        # Where nothing is confirmed yet, a refusal or a missing counterpart shows what will not hold.
        expected = self._column(Curve() if self.is_unmatched else self.in_force if self.is_rejected else None)
        marked = self._column(self._marks() if self.as_sent is None else None)
        found = []
        for step, (sent, theirs, confirmed) in enumerate(
            zip(self.sent, self.counterpart_sent, self.confirmed, strict=True)
        ):
            known = {sent, theirs, expected[step] if confirmed is None else confirmed} - {None}
            if len(known) > 1 or marked[step] or (sent is None and confirmed is None and theirs):
                found.append(step)
        return found

    def _column(self, curve: Curve | None) -> Column:
        starts = self.edges[:-1]
        if curve is None:
            return [None] * len(starts)
        return curve.values if tuple(curve.edges) == self.edges else values_at(curve, starts)

    def _confirmed_by(self, confirmation: Confirmation, listed: list[Series]) -> Column:
        reasons = {code for series in listed for code in codes(series.reasons)}
        if not any(series.periods for series in listed):
            if reasons & {SERIES_REFUSED, NO_COUNTERPART} or (self.in_force is not None and self.in_force.is_zero):
                return self._column(Curve())
            # A header speaks for series that are left out only if all are, or if it is known why.
            is_meant = codes(confirmation.reasons) & _AS_SENT and (self.is_rejected or not confirmation.confirmed)
            is_as_sent = not reasons & _CHANGES if listed else is_meant
            return self._column(self.in_force if is_as_sent else None)
        curve = total([series.curve for series in listed])
        if not curve.is_zero and not all(_comparable(self.series, series) for series in listed):
            return self._column(None)
        if SERIES_REFUSED in reasons and SET_BY_OPERATOR not in reasons and self.as_sent == curve:
            return self._column(Curve())  # It repeats what it refuses.
        unlisted = [
            _unlisted(period) for series in listed if series.curve_type != VARIABLE_BLOCKS for period in series.periods
        ]
        if not any(gaps.values for gaps in unlisted):
            return self._column(curve)
        pairs = zip(self._column(curve), self._column(total(unlisted)), strict=True)
        return [None if is_unlisted else quantity for quantity, is_unlisted in pairs]

    def _marks(self) -> Curve:
        """Without the schedule, only the confirmation's reasons show what was changed."""
        masks = []
        for index, (confirmation, listed) in enumerate(self.told):
            overruled = [later.interval for later, _ in self.told[index + 1 :]]
            marks = total([_changed_steps(series, series in confirmation.imposed) for series in listed])
            masks.append(zeroed(marks, overruled))
        return total(masks)


def compare(evidence: Evidence) -> list[Line]:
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


def _own_lines(evidence: Evidence) -> list[Line]:
    sent = evidence.schedule.series if evidence.schedule else _joined(a.series for a in evidence.own_anomalies)
    held = {series.id: series for series in evidence.in_force or ()}
    unmatched = {a.series.id for a in evidence.own_anomalies if NO_COUNTERPART in codes(a.series.reasons)}
    lines = []
    for series in sent:
        line = Line(series, _counterpart(series.key, evidence.party), is_own=True, as_sent=series.curve)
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


def _add_confirmation(lines: list[Line], confirmation: Confirmation, evidence: Evidence) -> None:
    by_name = {line.series.id: line for line in lines if line.is_own}
    by_key = {(line.series.key, line.series.unit): line for line in lines}
    listed: dict[Line, list[Series]] = defaultdict(list)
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


def _new_line(series: Series, evidence: Evidence, is_own: bool) -> Line:
    """A series that the schedule lacks was sent as nothing, if the schedule is at hand to show that."""
    as_sent = Curve() if evidence.schedule else None
    return Line(series, _counterpart(series.key, evidence.party), is_own=is_own, as_sent=as_sent, in_force=as_sent)


def _add_counterparts(lines: list[Line], evidence: Evidence) -> None:
    own: dict[SeriesKey, list[Line]] = defaultdict(list)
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
        if all(_comparable(line.series, series) for line in own[trade] for series in theirs):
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


def _shares(lines: Sequence[Line], theirs: Sequence[Series]) -> Iterator[Curve]:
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


def _comparable(one: Series, other: Series) -> bool:
    return one.unit == other.unit and (one.unit not in ENERGY_UNITS or share_a_resolution(one, other))


@lru_cache(maxsize=64)
def _edges(interval: Interval, resolution: Resolution) -> tuple[int, ...]:
    period, end = Period(interval, resolution), to_tick(interval.end)
    return tuple(min(period.edge(step), end) for step in range(period.steps + 1))


def _unlisted(period: Period) -> Curve:
    """Non-zero in the steps that have no point."""
    missing = () if period.is_complete else sorted(set(range(1, period.steps + 1)) - set(period.positions))
    return from_blocks((period.edge(position - 1), period.edge(position), _ONE) for position in missing)


def _changed_steps(series: Series, is_imposed: bool) -> Curve:
    """Non-zero in the steps that a confirmation marks, or in all if it marks only the series."""
    if is_imposed:
        return combine(Decimal.copy_abs, series.curve)
    flags = [
        [
            _ONE if codes(period.reasons.get(index, ())) & _CHANGED_POINT else ZERO
            for index in range(len(period.positions))
        ]
        for period in series.periods
    ]
    if not any(map(any, flags)):
        return combine(lambda _: _ONE, series.curve) if codes(series.reasons) & _CHANGES else Curve()
    periods = (replace(period, quantities=marks) for period, marks in zip(series.periods, flags, strict=True))
    return replace(series, periods=tuple(periods)).curve
