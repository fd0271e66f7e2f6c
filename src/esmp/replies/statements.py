"""Sorts a market's settlements by the party that is told of them, and gives each series its reasons."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

from esmp.matching.pairing import Claim, Side
from esmp.matching.settling import Fault, Settlement
from esmp.model.curve import Curve, values_at
from esmp.model.documents import Anomaly, Schedule
from esmp.model.periods import as_counted, in_single_periods, with_curve
from esmp.model.series import Identifier, Period, Reason, Series

MODIFIED = Reason("A63", "Time series modified")
NO_COUNTERPART = Reason("A28", "Counterpart time series missing")

_SET_BY_OPERATOR = Reason("A26", "Set by the system operator")
_RAISED, _LOWERED = (Reason("A43"),), (Reason("A44"),)
_REASONS = {
    Fault.MISMATCH: Reason("A09", "The counterpart's quantities differ"),
    Fault.INCOMPARABLE: Reason("A09", "The counterpart's unit or resolution cannot be compared"),
    Fault.NO_COUNTERPART: NO_COUNTERPART,
}


@dataclass(eq=False)
class Statement:
    """All that one party is told about one market."""

    party: Identifier
    schedule: Schedule
    """The party's own or, if it sent nothing, its counterpart's, or else the operator's."""
    sent_nothing: bool = False
    confirmed: list[Series] = field(default_factory=list)
    imposed: list[Series] = field(default_factory=list)
    anomalies: list[Anomaly] = field(default_factory=list)


def statements(schedules: Sequence[Schedule], settlements: Sequence[Settlement]) -> list[Statement]:
    of_schedule = {id(schedule): Statement(schedule.party, schedule) for schedule in schedules}
    # What concerns no series goes to the party's own schedule rather than to an agent's.
    own_last = sorted(of_schedule.values(), key=lambda statement: statement.schedule.sender == statement.party)
    of_party = {statement.party: statement for statement in own_last}
    confirmed: dict[int, Series] = {}
    for settlement in settlements:
        anomalies = _anomalies(settlement)
        for side in (settlement.pair.buyer, settlement.pair.seller):
            if side.party is None:
                continue
            if settlement.imposed and side.party not in of_party:
                source = (settlement.pair.claims or settlement.imposed)[0].schedule
                of_party[side.party] = Statement(side.party, source, sent_nothing=True)
            statement = of_schedule[id(side.claims[0].schedule)] if side.claims else of_party.get(side.party)
            if statement:
                confirmed.update(
                    (id(c.series), _confirmed(c, share, settlement)) for c, share in settlement.shares(side)
                )
                statement.imposed += _imposed(side, settlement)
                statement.anomalies += [] if statement.sent_nothing else anomalies

    for statement in of_schedule.values():
        statement.confirmed = [confirmed[id(series)] for series in statement.schedule.series]
    everyone = [*of_schedule.values(), *(statement for statement in of_party.values() if statement.sent_nothing)]
    for statement in everyone:
        _name_apart(statement)
    return sorted(everyone, key=lambda statement: statement.party)


def _as_accepted(series: Series, *reasons: Reason) -> Series:
    """With the operator's reasons in place of the sender's own."""
    series = as_counted(series)
    periods = tuple(replace(period, reasons={}) if period.reasons else period for period in series.periods)
    return replace(series, periods=periods, reasons=reasons)


def _confirmed(claim: Claim, share: Curve, settlement: Settlement) -> Series:
    series = claim.series
    cause = _SET_BY_OPERATOR if settlement.pair.set_by_operator else settlement.fault and _REASONS[settlement.fault]
    if not cause or (share == series.curve and cause is not _SET_BY_OPERATOR):
        return _as_accepted(series)
    changed = with_curve(series, share)
    periods = changed.periods
    if cause is not NO_COUNTERPART:
        periods = tuple(_with_point_reasons(period, series.curve) for period in periods)
    return replace(changed, periods=periods, reasons=(MODIFIED, cause))


def _with_point_reasons(period: Period, sent: Curve) -> Period:
    before = values_at(sent, (period.edge(position - 1) for position in period.positions))
    changed = enumerate(zip(before, period.quantities, strict=True))
    return replace(period, reasons={i: _RAISED if new > old else _LOWERED for i, (old, new) in changed if new != old})


def _imposed(side: Side, settlement: Settlement) -> Iterator[Series]:
    for claim in () if settlement.equivalents(side) else settlement.imposed:
        from_counterpart = Reason("A30", f"Imposed from the series of {claim.schedule.party}")
        series = _as_accepted(claim.series, _SET_BY_OPERATOR if settlement.pair.set_by_operator else from_counterpart)
        yield from in_single_periods(series)


def _anomalies(settlement: Settlement) -> list[Anomaly]:
    if settlement.fault is None:
        return []
    return [
        Anomaly(
            origin_sender=claim.schedule.sender,
            origin_id=claim.schedule.id,
            origin_version=claim.schedule.version,
            series=_as_accepted(claim.series, _REASONS[settlement.fault]),
        )
        for claim in settlement.pair.claims
    ]


def _name_apart(statement: Statement) -> None:
    """Senders choose their identifications alone, so an imposed series may bring one that is taken."""
    taken = {series.id for series in statement.confirmed}
    for index, series in enumerate(statement.imposed):
        name, number = series.id, 1
        while name in taken:
            number += 1
            name = f"{series.id}-{number}"
        taken.add(name)
        statement.imposed[index] = replace(series, id=name)
