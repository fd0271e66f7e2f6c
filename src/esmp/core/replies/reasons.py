"""The series of a confirmation and of an anomaly report, each with the reasons for what happened to it."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from operator import gt, ne

from esmp.core.matching.settlement import Authority, Fault, Settlement
from esmp.core.matching.sharing import shares
from esmp.core.matching.sides import Claim, Side
from esmp.core.matching.terms import Terms
from esmp.core.replies.statements import Statement
from esmp.model.curve import Curve, differences, total, values_at
from esmp.model.cutting import clipped
from esmp.model.documents import Anomaly
from esmp.model.periods import comparable, in_single_periods, with_curve
from esmp.model.series import Period, Reason, Series
from esmp.model.time import Interval, outside, shared

MODIFIED = Reason("A63", "Time series modified")
NO_COUNTERPART = Reason("A28", "Counterpart time series missing")
MATCHED = Reason("A88", "Time series matched")
REFUSED = "A20"

_IN_FORCE = Reason("A26", "The last accepted quantities, or zeros, are in force")
_RAISED_OR_NOT = {True: (Reason("A43"),), False: (Reason("A44"),)}
_REASONS: dict[Fault | Authority, Reason] = {
    Fault.MISMATCH: Reason("A09", "The counterpart's quantities differ"),
    Fault.INCOMPARABLE: Reason("A09", "The counterpart's unit or resolution cannot be compared"),
    Fault.NO_COUNTERPART: NO_COUNTERPART,
    Authority.CAPACITY: Reason("A27", "The capacity right is exceeded"),
    Authority.OPERATOR: Reason("A26", "Set by the system operator"),
    Authority.FINAL: Reason("A57", "These quantities were final already"),
}


def confirmed_and_imposed(
    statement: Statement, terms: Terms, part_of_day: Interval | None
) -> tuple[list[Series], list[Series]]:
    """Every series of the party's schedule, in its order; and the series that it is given."""
    by_place: dict[int, Series] = {}
    imposed: list[Series] = []
    for trade, side in statement.trades:
        curves, given = shares(trade, side, terms)
        for claim, curve in curves.items():
            by_place[claim.place] = _confirmed(claim, curve, trade, side, terms, part_of_day)
        for part in given:
            imposed += _imposed(part, trade, side, part_of_day)
    confirmed = _with_refused([by_place[place] for place in sorted(by_place)], statement, part_of_day)
    return confirmed, list(_named_apart(imposed, confirmed))


def _confirmed(
    claim: Claim, share: Curve, trade: Settlement, side: Side, terms: Terms, part_of_day: Interval | None
) -> Series:
    sent = settled = claim.series
    if share is not claim.curve and share != claim.curve:
        settled = with_curve(sent, claim.in_own_terms(share))
    if part_of_day:
        sent, settled = clipped(sent, part_of_day), clipped(settled, part_of_day)
    causes = _causes(sent, settled, trade, side, part_of_day) if trade.fault or trade.rulings else []
    if not causes:
        is_matched = trade.pair.buyer.claims and trade.pair.seller.claims and not trade.fault
        return replace(settled, reasons=(MATCHED,)) if is_matched and terms.profile.mark_matched else settled
    periods = settled.periods
    if causes != [NO_COUNTERPART] or not settled.curve.is_zero:
        periods = tuple(_with_point_reasons(period, sent.curve) for period in periods)
    return replace(settled, periods=periods, reasons=(MODIFIED, *causes))


def _causes(sent: Series, settled: Series, trade: Settlement, side: Side, part_of_day: Interval | None) -> list[Reason]:
    """The steps that changed this series, in their order. One that a later step has overwritten does not count."""
    if not trade.rulings:
        return [_REASONS[trade.fault]] if trade.fault and settled is not sent and settled.curve != sent.curve else []
    changed: Sequence[Interval] = differences(sent.curve, settled.curve)
    causes = []
    for by, where, _ in reversed(trade.rulings):
        is_set = by is Authority.OPERATOR and (not part_of_day or shared(where, [part_of_day]))
        if is_set or shared(changed, where):
            causes.append(_REASONS[by])
        if by is not Authority.CAPACITY:
            changed = outside(changed, where)
    matched = trade.rulings[0].overruled
    if comparable([*side.flowing, *matched]):
        changed = shared(changed, differences(side.curve, total([part.curve for part in matched])))
    if trade.fault and changed:
        causes.append(_REASONS[trade.fault])
    return list(dict.fromkeys(reversed(causes)))


def _with_point_reasons(period: Period, sent: Curve) -> Period:
    new = tuple(period.quantities)
    if sent.edges == period.grid and period.is_complete:
        old = tuple(sent.values)
    else:
        old = tuple(values_at(sent, (period.edge(position - 1) for position in period.positions)))
    steps = enumerate(zip(map(ne, new, old), map(gt, new, old), strict=True))
    return replace(period, reasons={index: _RAISED_OR_NOT[raised] for index, (changed, raised) in steps if changed})


def _imposed(part: Series, trade: Settlement, side: Side, part_of_day: Interval | None) -> list[Series]:
    part = clipped(part, part_of_day) if part_of_day else part
    ordered = shared(trade.ruled_by(Authority.OPERATOR), [period.interval for period in part.periods])
    if part.curve.is_zero and not ordered:
        return []
    source = next((other.party for other in trade.pair.sides if other is not side and other.claims), None)
    reasons = []
    if source and (not ordered or outside(part.curve.where(bool), ordered)):
        reasons.append(Reason("A30", f"Imposed from the series of {source}"))
    if _is_cut_to_its_right(trade):
        reasons.append(_REASONS[Authority.CAPACITY])
    if ordered or not source:
        reasons.append(_REASONS[Authority.OPERATOR])
    return in_single_periods(replace(part, reasons=tuple(reasons)))


def _with_refused(confirmed: list[Series], statement: Statement, part_of_day: Interval | None) -> list[Series]:
    places = {series.id: place for place, series in enumerate(confirmed)} if statement.refusals else {}
    for refusal in (refusal for refusal in statement.refusals if refusal.zeros.id in places):
        series = confirmed[places[refusal.zeros.id]]
        others = (reason for reason in series.reasons if reason.code not in (_IN_FORCE.code, MATCHED.code))
        confirmed[places[series.id]] = replace(series, reasons=(Reason(REFUSED, refusal.cause), _IN_FORCE, *others))
    for refusal in (refusal for refusal in statement.refusals if refusal.zeros.id not in places):
        zeros = clipped(refusal.zeros, part_of_day) if part_of_day else refusal.zeros
        confirmed.insert(refusal.place, replace(zeros, reasons=(Reason(REFUSED, refusal.cause), _IN_FORCE)))
    return confirmed


def _named_apart(imposed: Sequence[Series], confirmed: Sequence[Series]) -> Iterator[Series]:
    """Senders choose their identifications alone, so an imposed series may bring one that is taken."""
    taken = {series.id for series in confirmed} if imposed else set()
    tried: Counter[str] = Counter()
    for series in imposed:
        name = series.id
        while name in taken:
            tried[series.id] += 1
            name = f"{series.id}-{tried[series.id] + 1}"
        taken.add(name)
        yield replace(series, id=name)


def anomalies(statement: Statement) -> list[Anomaly]:
    """Both sides of each trade that does not match, or exceeds its right."""
    listed = []
    for trade, _ in () if statement.sent_nothing else statement.trades:
        causes = [trade.fault, Authority.CAPACITY if _is_cut_to_its_right(trade) else None]
        if reasons := tuple(_REASONS[cause] for cause in causes if cause):
            listed += [_anomaly(claim, reasons) for claim in trade.pair.claims]
    return listed


def _is_cut_to_its_right(trade: Settlement) -> bool:
    """A right that is curtailed for time that is final cuts nothing."""
    return bool(outside(trade.ruled_by(Authority.CAPACITY), trade.ruled_by(Authority.FINAL)))


def _anomaly(claim: Claim, reasons: tuple[Reason, ...]) -> Anomaly:
    origin, series = claim.schedule, replace(claim.series, reasons=reasons)
    return Anomaly(origin_sender=origin.sender, origin_id=origin.id, origin_version=origin.version, series=series)
