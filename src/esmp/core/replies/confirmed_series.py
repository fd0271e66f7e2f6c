"""Builds the series of one party's confirmation: its own with the settled quantities, and those imposed on it.

Throughout, `part_of_day` is the time that a partial cut-off confirms, or None if the whole market is confirmed.
"""

from collections.abc import Sequence
from dataclasses import replace

from esmp.core.matching.context import MatchingContext
from esmp.core.matching.settlement import Authority, Settlement
from esmp.core.matching.sharing import share_out
from esmp.core.matching.sides import Claim, Side
from esmp.core.replies.marking import MATCHED, in_steps_of, marked, marked_as_refused, with_unused_ids
from esmp.core.replies.reasons import reasons_for_change, reasons_for_imposing
from esmp.core.replies.statements import Statement
from esmp.model.curve import Curve
from esmp.model.cutting import clipped, rejoined
from esmp.model.documents import Refusal
from esmp.model.periods import in_single_periods
from esmp.model.series import Series
from esmp.model.time import Interval, time_in_both


def confirmed_and_imposed(
    statement: Statement, context: MatchingContext, part_of_day: Interval | None
) -> tuple[list[Series], list[Series]]:
    """The two lists of a confirmation: every series of the party's schedule in its order, and the imposed series."""
    confirmed_by_index: dict[int, Series] = {}
    imposed: list[Series] = []
    for trade, side in statement.trades:
        shares = share_out(trade, side, context)
        for claim, share in shares.curves.items():
            confirmed_by_index[claim.index] = _confirm_series(claim, share, trade, side, context, part_of_day)
        for part in shares.imposed:
            imposed += _impose_part(part, trade, side, part_of_day)
    confirmed = [confirmed_by_index[index] for index in sorted(confirmed_by_index)]
    if statement.refusals:
        confirmed = _with_refused_series(confirmed, statement.refusals, part_of_day)
    if imposed:
        imposed = with_unused_ids(imposed, confirmed)
    return confirmed, imposed


def _confirm_series(
    claim: Claim, share: Curve, trade: Settlement, side: Side, context: MatchingContext, part_of_day: Interval | None
) -> Series:
    """The claim's series as it is confirmed: with its share of the trade as quantities, and reasons for any change."""
    sent = claim.series
    # Usually both are the same object, and then no quantities need to be compared.
    is_as_sent = share is claim.curve or share == claim.curve
    settled = sent if is_as_sent else claim.settled_at(share)
    if part_of_day:
        sent, settled = clipped(sent, part_of_day), clipped(settled, part_of_day)
    causes = reasons_for_change(in_steps_of(sent, settled), settled, trade, side, part_of_day)
    is_matched = trade.pair.has_both_sides and not trade.disagreement
    if context.profile.mark_matched and is_matched and not causes:
        causes = [MATCHED]
    return marked(sent, settled, causes)


def _in_steps_as_sent(part: Series, trade: Settlement) -> Series:
    """A part of a trade, joined back into the steps in which it was sent. It stays split if joining would change it."""
    pair = trade.pair
    for side in (*pair.sides, *pair.set_by_operator):
        for claim in side.claims:
            if claim.series.id == part.id:
                return rejoined(part, claim.series, pair.step_length)
    return part


def _impose_part(part: Series, trade: Settlement, side: Side, part_of_day: Interval | None) -> list[Series]:
    """The imposed series for a part of a trade that none of the side's own series can hold.

    There is usually one, and several if no single period could hold the part. Zeros are imposed only if the operator
    has set them.
    """
    part = _in_steps_as_sent(part, trade)
    if part_of_day:
        part = clipped(part, part_of_day)
    set_by_operator = time_in_both(trade.ruled_by(Authority.OPERATOR), [period.interval for period in part.periods])
    if part.curve.is_zero and not set_by_operator:
        return []
    reasons = reasons_for_imposing(part, trade, side, set_by_operator)
    return in_single_periods(replace(part, reasons=reasons))


def _with_refused_series(
    confirmed: Sequence[Series], refusals: Sequence[Refusal], part_of_day: Interval | None
) -> list[Series]:
    """The confirmed series, with those that the acknowledgement refused marked as such.

    A refused series that has an earlier version in force is in the list already. Any other is inserted as zeros, at the
    index that it had in the schedule.
    """
    all_series = list(confirmed)
    index_by_id = {series.id: index for index, series in enumerate(all_series)}
    never_accepted = []
    for refusal in refusals:
        index = index_by_id.get(refusal.zeros.id)
        if index is None:
            never_accepted.append(refusal)
        else:
            all_series[index] = marked_as_refused(all_series[index], refusal.cause)
    # Inserting moves the later series, so it waits until the indices above have been used.
    for refusal in never_accepted:
        zeros = clipped(refusal.zeros, part_of_day) if part_of_day else refusal.zeros
        all_series.insert(refusal.place, marked_as_refused(zeros, refusal.cause))
    return all_series
