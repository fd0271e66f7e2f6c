"""Works out the standing values from those of the last firm or final run, and the schedules accepted since.

An accepted schedule moves a standing value in the time in which it makes the two sides agree. Nothing else counts
here: not a policy, a priority party, a capacity right or the operator's series, and not any intermediate run.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import pairwise

from esmp.core.matching.context import Confirmed, MatchingContext
from esmp.core.matching.pairing import Pairing
from esmp.core.matching.parts import add_up, parts_outside, replace_within, where_parts_differ
from esmp.core.matching.replacements import (
    TradeSchedules,
    both_directions,
    divided_by_gates,
    in_order_of_receipt,
    undone,
)
from esmp.core.matching.settlement import Authority, Disagreement, Settlement
from esmp.core.matching.sharing import confirmed_records
from esmp.core.matching.sides import Pair
from esmp.model.curve import differences
from esmp.model.documents import Schedule
from esmp.model.periods import comparable
from esmp.model.series import SeriesKey, in_direction_of, one_way
from esmp.model.time import Interval, time_outside


def agreed_values(schedules: Sequence[Schedule], context: MatchingContext) -> dict[SeriesKey, list[Confirmed]]:
    """The standing values of both directions of each trade that has pending replacements, after replaying those.

    The schedules are those in force.
    """
    pending = context.pending_trades
    if not pending:
        return {}
    pairing = Pairing(schedules, context)
    return {
        trade: [record for key in both_directions(trade) for record in _replay(key, pairing, context)]
        for trade in pending
    }


def with_agreed_values(context: MatchingContext, agreed: Mapping[SeriesKey, Sequence[Confirmed]]) -> MatchingContext:
    """The context, in which what `agreed_values` gave takes the place of those trades' standing values."""
    confirmed = dict(context.confirmed)
    for trade, records in agreed.items():
        for key in both_directions(trade):
            confirmed.pop(key, None)
        for record in records:
            key = one_way(record.key)
            confirmed[key] = (*confirmed.get(key, ()), record)
    return replace(context, confirmed=confirmed)


def _replay(key: SeriesKey, pairing: Pairing, context: MatchingContext) -> Sequence[Confirmed]:
    """The records of a trade's standing value, after replaying the schedules accepted since it was stored.

    Each of those is a pending replacement. They are applied one by one, in their order of receipt.
    """
    replacements = context.replacements_of(key)
    pending = in_order_of_receipt(replacement for replacement in replacements if replacement.is_pending)
    in_force = pairing.schedules_of(key)
    states = [undone(in_force, pending[index:]) for index in range(len(pending) + 1)]

    records = context.confirmed.get(key, ())
    received = [replacement for replacement in replacements if not replacement.is_pending]
    for replacement, (before, after) in zip(pending, pairwise(states), strict=True):
        received.append(replacement)
        for interval, late in divided_by_gates(Interval(replacement.open_from, pairing.interval.end), received):
            standing = replace(context, confirmed={key: records})
            records = _apply_change(key, undone(before, late), undone(after, late), interval, pairing, standing)
    return records


def _apply_change(
    key: SeriesKey,
    before: TradeSchedules,
    after: TradeSchedules,
    interval: Interval,
    pairing: Pairing,
    context: MatchingContext,
) -> Sequence[Confirmed]:
    """The records of a trade's standing value, after its schedules change from `before` to `after`.

    The value moves only inside the interval, where the change makes the sides agree, and never in final time.
    """
    records = context.confirmed[key]
    open_time = time_outside([interval], [context.final] if context.final else [])
    old_pairs = {pair.detail: pair for pair in pairing.pairs_from(key, before, records)}
    new_pairs = pairing.pairs_from(key, after, records)
    agreed_times = [_newly_agreed(old_pairs.get(pair.detail), pair, open_time) for pair in new_pairs]
    if not any(agreed_times):
        return records
    moved = [_moved(pair, agreed, context) for pair, agreed in zip(new_pairs, agreed_times, strict=True)]
    return confirmed_records(moved, context).get(key, ())


def _newly_agreed(old: Pair | None, new: Pair, within: Sequence[Interval]) -> Sequence[Interval]:
    """The time in which the new pair's sides agree, and the old pair's did not agree on that same quantity."""
    agreed = _agreed_time(new, within)
    if old is None or not agreed:
        return agreed
    old_quantities = tuple(in_direction_of(series, new.key) for series in old.buyer.nonzero_series)
    changed = where_parts_differ(old_quantities, tuple(new.buyer.nonzero_series))
    agreed_already = time_outside(_agreed_time(old, within), changed)
    return time_outside(agreed, agreed_already)


def _agreed_time(pair: Pair, within: Sequence[Interval]) -> Sequence[Interval]:
    """The part of the given time in which both sides have sent the same quantity. It is empty if a side is silent."""
    if not pair.has_both_sides or not comparable(pair.nonzero_series):
        return ()
    return time_outside(within, differences(pair.buyer.curve, pair.seller.curve))


def _moved(pair: Pair, agreed: Sequence[Interval], context: MatchingContext) -> Settlement:
    """Settles a pair at the quantity that both sides sent in the `agreed` time, and at its standing value elsewhere."""
    parts = replace_within(context.last_confirmed(pair), add_up(pair.buyer.nonzero_series), agreed)
    still_asked = parts_outside(context.asked_when_last_cut(pair), agreed)
    # Marking it as a mismatch makes `share_out` keep each series' earlier share where the old standing value holds.
    return Settlement(pair, parts, Disagreement.MISMATCH, asked=next(iter(still_asked), None))


def unmoved_in(open_time: Interval, trade: Settlement, context: MatchingContext) -> Settlement:
    """A trade as it stands after a cut-off for a part of the day, which tells the parties nothing about `open_time`.

    There it keeps its standing value. A market that was never firm has none, but gets them if it is reopened. Its
    trades keep what matching gave them before any right or order, as those may still be lifted.
    """
    if context.is_firm:
        kept, kept_request = context.last_confirmed(trade.pair), context.asked_when_last_cut(trade.pair)
    else:
        by_operator = [ruling for ruling in trade.rulings if ruling.authority is not Authority.GATE]
        kept, kept_request = by_operator[0].parts_before if by_operator else trade.parts, ()
    requests = replace_within((trade.asked,) if trade.asked else (), kept_request, [open_time])
    return replace(trade, asked=next(iter(requests), None)).kept_at(kept, open_time)
