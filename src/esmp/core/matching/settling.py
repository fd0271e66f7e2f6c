"""Decides the quantities that both sides of each trade will hold, in six steps. A later step overrules an earlier."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import groupby, islice

from esmp.core.capacity import CapacityUse, possible_holders
from esmp.core.matching.assignment import is_registered
from esmp.core.matching.context import MatchingContext
from esmp.core.matching.pairing import Pairing
from esmp.core.matching.parts import (
    Parts,
    add_up,
    parts_outside,
    parts_within,
    period_intervals,
    replace_within,
    total_in_unit,
    where_parts_differ,
)
from esmp.core.matching.policies import apply_built_in_policy, apply_user_policy
from esmp.core.matching.replacements import TradeSchedules, divided_by_gates, undone
from esmp.core.matching.settlement import Authority, Disagreement, Settlement
from esmp.core.matching.sides import Pair, Side
from esmp.model.curve import ZERO, Curve, combine, differences, divided, spliced
from esmp.model.documents import Schedule
from esmp.model.periods import comparable, with_curve
from esmp.model.profile import Profile
from esmp.model.series import Series, SeriesKey, in_direction_of, one_way
from esmp.model.time import Interval, merged, time_in_both, time_outside


def settle(schedules: Sequence[Schedule], context: MatchingContext) -> list[Settlement]:
    """Settles every trade of one market. The schedules are those in force, the oldest first."""
    pairing = Pairing(schedules, context)
    trades = [compare_sides(pair, context) for pair in pairing.pairs()]
    trades = [resolve_disagreement(trade, context) for trade in trades]
    trades = ignore_late_schedules(trades, pairing, context)
    trades = cut_to_capacity_rights(trades, context)
    trades = apply_operators_series(trades)
    return [restore_final_time(trade, context) for trade in trades]


# Step 1


def compare_sides(pair: Pair, context: MatchingContext) -> Settlement:
    """Settles a pair at what was sent, if its sides agree or it needs no counterpart.

    Any other pair is settled at zero for now, with its disagreement noted for the next step. One side that sends only
    zeros is no disagreement, unless that would undo a firm trade.
    """
    nonzero_series = pair.nonzero_series
    if not pair.needs_counterpart:
        return Settlement(pair, add_up(nonzero_series))
    if not comparable(nonzero_series):
        return Settlement(pair, (), Disagreement.INCOMPARABLE)
    if pair.has_both_sides:
        if pair.buyer.curve == pair.seller.curve:
            return Settlement(pair, add_up(pair.buyer.nonzero_series))
        return Settlement(pair, (), Disagreement.MISMATCH)
    if nonzero_series:
        return Settlement(pair, (), Disagreement.NO_COUNTERPART)
    # Zeros need no counterpart, unless they would undo a firm trade.
    would_undo_firm_trade = context.is_firm and pair.claims and context.last_confirmed(pair)
    return Settlement(pair, (), Disagreement.NO_COUNTERPART if would_undo_firm_trade else None)


# Step 2


def resolve_disagreement(trade: Settlement, context: MatchingContext) -> Settlement:
    """Gives quantities to a trade whose sides do not match: a priority party's, the standing value, or a policy's.

    The trade keeps its disagreement, which the replies report. A series that does not count for the trade, as when
    another sender outranks its own, stays at zero. If the sides cannot be compared, or the silent party is not
    registered, only the standing value or zero can hold.
    """
    pair = trade.pair
    if trade.disagreement is None or not pair.sender_counts:
        return trade
    standing = context.last_confirmed(pair) if context.is_firm else None
    keeps_standing_value = context.is_firm
    if trade.disagreement is Disagreement.INCOMPARABLE or _has_unregistered_silent_side(pair, context.profile):
        parts = standing or ()
    elif priority_side := _side_with_priority(pair, context.profile):
        parts, keeps_standing_value = add_up(priority_side.nonzero_series), False
    elif trade.disagreement is Disagreement.MISMATCH:
        parts = _resolve_mismatch(pair, standing, context)
        keeps_standing_value = context.is_firm and not context.policy
    elif standing is not None:
        parts = standing
    else:
        parts = _resolve_missing_counterpart(pair, context.profile)
    cut_time = _time_at_cut_standing_value(trade, context)
    return Settlement(
        pair, parts, trade.disagreement, time_at_standing_value=cut_time, keeps_standing_value=keeps_standing_value
    )


def _time_at_cut_standing_value(trade: Settlement, context: MatchingContext) -> Sequence[Interval]:
    """The time in which a trade with a disagreement keeps a standing value that a capacity right had cut.

    There is none before the first firm run, or if a party with priority decides the trade.
    """
    pair = trade.pair
    if not context.is_firm or _side_with_priority(pair, context.profile):
        return ()
    cut_time = period_intervals(context.asked_when_last_cut(pair))
    if cut_time and trade.disagreement is Disagreement.MISMATCH:
        return time_in_both(cut_time, differences(pair.buyer.curve, pair.seller.curve))
    return cut_time


def _has_unregistered_silent_side(pair: Pair, profile: Profile) -> bool:
    """Whether a silent side's party may not send schedules. Such a party could not object, so nothing is imposed."""
    silent_parties = [side.party for side in pair.sides if side.party and not side.claims]
    return not all(is_registered(party, profile) for party in silent_parties)


def _side_with_priority(pair: Pair, profile: Profile) -> Side | None:
    """The side whose party comes first in the profile's `priority` list, or None if neither party is listed."""
    for party in profile.priority:
        for side in pair.sides:
            if side.party == party:
                return side
    return None


def _resolve_mismatch(pair: Pair, standing: Parts | None, context: MatchingContext) -> Parts:
    """The quantities of a trade whose two sides differ. `standing` is None until the market's first firm run.

    A user's policy decides if there is one, and if the standing value can be compared with what was sent. Otherwise
    the standing value holds wherever the sides differ or, before a firm run, the profile's policy decides.
    """
    sent = pair.nonzero_series
    if context.policy and comparable([*sent, *(standing or ())]):
        standing_curve = None if standing is None else total_in_unit(standing, sent[0].unit)
        curve = apply_user_policy(pair, context.policy, standing_curve)
    elif standing is not None:
        disputed = differences(pair.buyer.curve, pair.seller.curve)
        return replace_within(add_up(pair.buyer.nonzero_series), standing, disputed)
    else:
        curve = apply_built_in_policy(pair, context.profile.mismatch)
    return () if curve.is_zero else (with_curve(sent[0], curve),)


def _resolve_missing_counterpart(pair: Pair, profile: Profile) -> Parts:
    """The quantities of a trade that only one side sent: zero, unless the profile imposes it on the silent party.

    Nothing is imposed for time in which the silent party has sent the opposite direction.
    """
    both_parties_are_known = pair.buyer.party and pair.seller.party
    if profile.unmatched == "impose" and both_parties_are_known:
        return parts_outside(add_up(pair.nonzero_series), pair.opposed)
    return ()


# Step 3


def ignore_late_schedules(trades: list[Settlement], pairing: Pairing, context: MatchingContext) -> list[Settlement]:
    """Settles each interval of delivery time without the schedules that came after the gate for it had closed."""
    if not context.replacements:
        return trades
    result = []
    for (_, counts), group in groupby(trades, key=lambda trade: (trade.pair.key, trade.pair.sender_counts)):
        pieces = list(group)
        if counts and pieces[0].pair.needs_counterpart:
            pieces = _restore_closed_time(pieces, pairing, context)
        result += pieces
    return result


def _restore_closed_time(pieces: list[Settlement], pairing: Pairing, context: MatchingContext) -> list[Settlement]:
    """Undoes the effect of late schedules on the pieces of one trade, in the time whose gate had closed.

    `compare_sides` and `resolve_disagreement` run again without those schedules. Where that gives another total, it
    overrules the pieces.
    """
    pair = pieces[0].pair
    replacements = [
        replacement for replacement in context.replacements_of(pair.key) if replacement.bears_on_closed_time
    ]
    if not replacements:
        return pieces
    in_force = pairing.schedules_of(pair.key)
    with_late = _total_of(pieces, pair)
    restored: list[Series] = []
    changed: list[Interval] = []
    for interval, late in divided_by_gates(pairing.interval, replacements):
        if not late:
            continue
        timely = _settle_sides(pair.key, undone(in_force, late), pairing, context)
        if not any(each.pair.claims for each in timely):
            # No intraday total came in time, so the day-ahead quantities that the late ones repeat still hold.
            new_in_intraday = [replacement for replacement in late if not replacement.repeats_day_ahead]
            timely = _settle_sides(pair.key, undone(in_force, new_in_intraday), pairing, context)
        pieces = [_with_standing_time_of(timely, piece, interval) for piece in pieces]
        without_late = _total_of(timely, pair)
        if differing := time_in_both([interval], where_parts_differ(with_late, without_late)):
            restored += parts_within(without_late, differing)
            changed += differing
    if not changed:
        return pieces
    return _overrule_total(pieces, Authority.GATE, add_up(restored), merged(changed))


def _settle_sides(
    key: SeriesKey, schedules: TradeSchedules, pairing: Pairing, context: MatchingContext
) -> list[Settlement]:
    """The pieces of a trade after `compare_sides` and `resolve_disagreement`, if the given schedules are in force."""
    pairs = pairing.pairs_from(key, schedules, context.confirmed.get(one_way(key), ()))
    return [resolve_disagreement(compare_sides(pair, context), context) for pair in pairs]


def _with_standing_time_of(timely: Sequence[Settlement], piece: Settlement, interval: Interval) -> Settlement:
    """Returns a copy of the piece that takes its `time_at_standing_value` within the interval from `timely`.

    `timely` is the same trade, settled without the schedules that came too late for the interval.
    """
    timely_time = [interval for each in timely for interval in each.time_at_standing_value]
    outside = time_outside(piece.time_at_standing_value, [interval])
    within = time_in_both(timely_time, [interval])
    return replace(piece, time_at_standing_value=(*outside, *within))


def _total_of(pieces: Sequence[Settlement], pair: Pair) -> Parts:
    """The sum of a trade's pieces, in the direction of the pair."""
    return add_up([in_direction_of(part, pair.key) for piece in pieces for part in piece.parts])


# Step 4


def cut_to_capacity_rights(trades: list[Settlement], context: MatchingContext) -> list[Settlement]:
    """Cuts each trade that exceeds its capacity right. It takes all trades at once, as several may share one right."""
    checked = [trade for trade in trades if context.capacity.checks(trade.pair.key) and trade.parts]
    uses = {trade: [_capacity_use(part, trade, context) for part in trade.parts] for trade in checked}
    # There is one allowed curve for each use, in the same order, so each trade takes its own from the front.
    allowed = iter(context.capacity.allowed([use for trade in checked for use in uses[trade]]))
    cut = {trade: _cut_trade(trade, uses[trade], islice(allowed, len(trade.parts))) for trade in checked}
    return [cut.get(trade, trade) for trade in trades]


def _capacity_use(part: Series, trade: Settlement, context: MatchingContext) -> CapacityUse:
    """Describes what one part of a trade asks of the capacity rights, and whose rights it may use."""
    pair = trade.pair
    holders = possible_holders(pair.key, pair.buyer.party, pair.seller.party)
    profile = context.profile
    decimals = profile.decimals_for(pair.claims[0].schedule, part) if pair.claims else profile.decimals
    return CapacityUse(_capacity_request(part, trade, context), holders, decimals)


def _capacity_request(part: Series, trade: Settlement, context: MatchingContext) -> Series:
    """The quantities with which a part of a trade competes for its capacity right. Usually they are its own.

    A standing value may itself be the result of an earlier cut. The trade then asks for as much as it did before that
    cut, or else each run would cut it again.
    """
    if not trade.time_at_standing_value:
        return part
    earlier_requests = context.asked_when_last_cut(trade.pair)
    if not comparable([part, *earlier_requests]):
        return part
    request = combine(max, part.curve, total_in_unit(earlier_requests, part.unit))
    return with_curve(part, spliced(part.curve, request, trade.time_at_standing_value))


def _cut_trade(trade: Settlement, uses: Sequence[CapacityUse], allowed_curves: Iterable[Curve]) -> Settlement:
    """The trade with each part held between zero and its allowed curve. There is one use and one curve for each part.

    If that changes any quantity, a ruling says where. If the trade got less than it asked for, its request is noted.
    """
    cut_parts: list[Series] = []
    cut_intervals: list[Interval] = []
    unmet_request = None
    for part, use, allowed in zip(trade.parts, uses, allowed_curves, strict=True):
        curve = combine(lambda quantity, limit: max(min(quantity, limit), ZERO), part.curve, allowed)
        if not curve.is_zero:
            cut_parts.append(with_curve(part, curve))
        cut_intervals += differences(part.curve, curve)
        if use.series.curve != curve:
            unmet_request = use.series
    trade = replace(trade, asked=unmet_request)
    if not cut_intervals:
        return trade
    return trade.overrule(Authority.CAPACITY, merged(cut_intervals), tuple(cut_parts))


# Step 5


def apply_operators_series(trades: list[Settlement]) -> list[Settlement]:
    """Sets the trades for which the operator has series of its own. Of two documents, the later one holds."""
    result = []
    # The pieces of a split trade come one after another, and share the operator's series for it.
    for _, group in groupby(trades, key=_group_of_pieces):
        pieces = list(group)
        for operators_side in pieces[0].pair.set_by_operator:
            imposed = add_up([claim.normalised for claim in operators_side.claims])
            pieces = _overrule_total(pieces, Authority.OPERATOR, imposed, merged(period_intervals(imposed)))
        result += pieces
    return result


def _group_of_pieces(trade: Settlement) -> object:
    """The `groupby` key that keeps the pieces of one trade together, if the operator has series for that trade.

    Any other settlement is its own key, and so forms a group by itself.
    """
    if trade.pair.set_by_operator and trade.pair.needs_counterpart:
        return trade.pair.key
    return trade


def _overrule_total(
    pieces: list[Settlement], authority: Authority, imposed: Parts, intervals: Sequence[Interval]
) -> list[Settlement]:
    """Overrules the pieces of one trade, so that they add up to the imposed quantities in the intervals.

    Usually there is one piece.
    """
    overruled = []
    for piece, portion in zip(pieces, _divide_among_pieces(imposed, pieces, intervals), strict=True):
        new_parts = add_up([*parts_outside(piece.parts, intervals), *portion])
        overruled.append(piece.overrule(authority, intervals, new_parts))
    return overruled


def _divide_among_pieces(imposed: Parts, pieces: Sequence[Settlement], intervals: Sequence[Interval]) -> list[Parts]:
    """Each piece's portion of the quantities that are imposed on a trade in the intervals.

    Earlier pieces keep their own quantities as far as the total reaches, and the last piece takes the rest. If units
    or steps do not allow such a division, the last piece takes all.
    """
    if len(pieces) == 1:
        return [imposed]
    existing_parts = [part for piece in pieces for part in piece.parts]
    can_be_divided = len(imposed) == 1 and comparable([*imposed, *existing_parts])
    if not can_be_divided:
        return [*(() for _ in pieces[:-1]), imposed]
    (series,) = imposed
    own_curves = [total_in_unit(parts_within(piece.parts, intervals), series.unit) for piece in pieces]
    return [(with_curve(series, curve),) for curve in divided(series.curve, own_curves)]


# Step 6


def restore_final_time(trade: Settlement, context: MatchingContext) -> Settlement:
    """Puts back what was last confirmed, wherever the earlier steps have changed a trade in time that is final."""
    if context.final is None:
        return trade
    return trade.kept_at(context.last_confirmed(trade.pair), context.final)
