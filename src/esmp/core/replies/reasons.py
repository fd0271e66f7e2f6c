"""Turns what matching did to a trade into the causes that confirmations and anomaly reports give."""

from collections.abc import Sequence

from esmp.core.matching.settlement import Authority, Disagreement, Settlement
from esmp.core.matching.sides import Side
from esmp.core.replies.marking import SET_BY_OPERATOR
from esmp.model import reason_codes
from esmp.model.curve import differences, total
from esmp.model.periods import comparable
from esmp.model.series import Reason, Series
from esmp.model.time import Interval, time_in_both, time_outside

_REASON_FOR: dict[Disagreement | Authority, Reason] = {
    Disagreement.MISMATCH: Reason(reason_codes.NOT_MATCHING, "The counterpart's quantities differ"),
    Disagreement.INCOMPARABLE: Reason(
        reason_codes.NOT_MATCHING, "The counterpart's unit or resolution cannot be compared"
    ),
    Disagreement.NO_COUNTERPART: Reason(reason_codes.NO_COUNTERPART, "Counterpart time series missing"),
    Authority.GATE: Reason(reason_codes.DEADLINE_PASSED, "The gate had closed, so what was sent before it holds"),
    Authority.CAPACITY: Reason(reason_codes.CAPACITY_EXCEEDED, "The capacity right is exceeded"),
    Authority.OPERATOR: SET_BY_OPERATOR,
    Authority.FINAL: Reason(reason_codes.DEADLINE_PASSED, "These quantities were final already"),
}
_EXCEPT_WHERE_SET = ", except where the system operator has set it"
_STANDING_VALUE_HOLDS = ", and the standing value holds"


def reasons_for_change(
    sent: Series, settled: Series, trade: Settlement, side: Side, part_of_day: Interval | None
) -> list[Reason]:
    """Says why a series of one side was not settled as it was sent, in the order of the six steps of `settle`.

    The list is empty if nothing happened to the series. `part_of_day` is the time that the confirmation covers, if
    that is not the whole market.
    """
    if trade.rulings:
        causes = _causes_with_rulings(differences(sent.curve, settled.curve), trade, side, part_of_day)
        return list(dict.fromkeys(_reason_for(cause, trade) for cause in causes))
    if trade.disagreement is None:
        return []
    is_unchanged = settled is sent or settled.curve == sent.curve
    return [] if is_unchanged else [_reason_for(trade.disagreement, trade)]


def _reason_for(cause: Disagreement | Authority, trade: Settlement) -> Reason:
    """The reason that a confirmation gives for a cause. It says so if a disagreement leaves the standing value."""
    code, text = _REASON_FOR[cause]
    if cause is trade.disagreement and trade.keeps_standing_value:
        return Reason(code, f"{text}{_STANDING_VALUE_HOLDS}")
    return Reason(code, text)


def _causes_with_rulings(
    changed: Sequence[Interval], trade: Settlement, side: Side, part_of_day: Interval | None
) -> list[Disagreement | Authority]:
    """The disagreement and the rulings that explain why a series differs from what was sent in the `changed` intervals.

    They come in the order of the six steps of `settle`. A cause is left out if a later ruling replaced its result.
    """
    causes: list[Disagreement | Authority] = []
    unexplained = changed
    for authority, intervals, _ in reversed(trade.rulings):
        is_in_confirmed_time = part_of_day is None or time_in_both(intervals, [part_of_day])
        # The operator's series is named even if it sets just what the party sent.
        is_set_by_operator = authority is Authority.OPERATOR and is_in_confirmed_time
        if is_set_by_operator or time_in_both(unexplained, intervals):
            causes.append(authority)
        # Any other ruling replaces the earlier result. A capacity right only lowers it, so earlier causes still count.
        if authority is not Authority.CAPACITY:
            unexplained = time_outside(unexplained, intervals)
    # The disagreement is a cause only where the trade differed from this side before any ruling.
    before_rulings = trade.rulings[0].parts_before
    if comparable([*side.nonzero_series, *before_rulings]):
        changed_by_disagreement = differences(side.curve, total([part.curve for part in before_rulings]))
        unexplained = time_in_both(unexplained, changed_by_disagreement)
    if trade.disagreement and unexplained:
        causes.append(trade.disagreement)
    return causes[::-1]


def reasons_for_imposing(
    part: Series, trade: Settlement, side: Side, set_by_operator: Sequence[Interval]
) -> tuple[Reason, ...]:
    """Says where the quantities come from, for a part of a trade that a side is given without having sent it.

    They come from the counterpart's series or from the operator. The code list forbids both codes on one series, so if
    both hold, the text names the operator. `set_by_operator` is the time in which the operator set this part. If a
    capacity right has lowered the trade, that is a further reason.
    """
    other_side = trade.pair.seller if side is trade.pair.buyer else trade.pair.buyer
    counterpart = other_side.party if other_side.claims else None
    is_all_set_by_operator = set_by_operator and not time_outside(part.curve.where(bool), set_by_operator)
    cut = (_REASON_FOR[Authority.CAPACITY],) if _is_cut_to_its_right(trade) else ()
    if not counterpart or is_all_set_by_operator:
        return (*cut, SET_BY_OPERATOR)
    text = f"Imposed from the series of {counterpart}"
    if trade.keeps_standing_value:
        text += _STANDING_VALUE_HOLDS
    if set_by_operator:
        text += _EXCEPT_WHERE_SET
    return (Reason(reason_codes.IMPOSED_FROM_COUNTERPART, text), *cut)


def as_in_checksums(reasons: Sequence[Reason]) -> Sequence[Reason]:
    """A series' reasons in the form that the checksum of a report takes, which must be the same in every release.

    No text says that a standing value holds. And a reason that names both the counterpart and the operator, as
    `reasons_for_imposing` may give it, is split in two.
    """
    plain = []
    by_operator = []
    for code, text in reasons:
        if text and text.endswith(_EXCEPT_WHERE_SET):
            by_operator = [SET_BY_OPERATOR]
        plain.append(Reason(code, text and text.replace(_STANDING_VALUE_HOLDS, "").removesuffix(_EXCEPT_WHERE_SET)))
    return plain + by_operator


def reasons_for_anomaly(trade: Settlement) -> tuple[Reason, ...]:
    """Says why a trade belongs in an anomaly report: it does not match, or exceeds its right. Empty if neither."""
    reasons = []
    if trade.disagreement:
        reasons.append(_REASON_FOR[trade.disagreement])
    if _is_cut_to_its_right(trade):
        reasons.append(_REASON_FOR[Authority.CAPACITY])
    return tuple(reasons)


def _is_cut_to_its_right(trade: Settlement) -> bool:
    """Whether a capacity right has lowered the trade. A cut in final time does not count, because it was undone."""
    if not trade.rulings:
        return False
    return bool(time_outside(trade.ruled_by(Authority.CAPACITY), trade.ruled_by(Authority.FINAL)))
