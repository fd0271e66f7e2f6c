"""Records what an accepted schedule replaces, in each trade whose quantity may later depend on that."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime

from esmp.core.matching.replacements import Replacement, split_by_trade
from esmp.core.rules.intraday import follows_day_ahead
from esmp.model.curve import common_grain, differences
from esmp.model.documents import DAY_AHEAD, Schedule, Submitter, relays
from esmp.model.gates import Gate
from esmp.model.profile import Profile
from esmp.model.series import Series, SeriesKey
from esmp.model.time import MINUTE, Interval, from_tick, time_in_both, to_tick
from esmp.operator.ledger.transaction import Transaction


def record_replacements(
    transaction: Transaction,
    submitter: Submitter,
    accepted: Schedule,
    received_at: datetime,
    profile: Profile,
    *,
    is_timed_by_clock: bool,
) -> None:
    """Stores the replacements that an accepted schedule makes. Call it before the schedule is put in force.

    There are none until the market is firm or a gate has closed, because only the latest schedules count until then.

    A clock may step back. So a schedule that esmp's own clock timed counts after all that were judged before it,
    although its gates go by `received_at`.
    """
    market = submitter.market
    state = transaction.market_states(market.interval).get(market)
    is_firm = state is not None and state.is_firm
    closed_gates = gates_closed_at(profile, received_at, market.interval.start)
    has_replacements = transaction.replacements.has_any(submitter)
    if not (is_firm or closed_gates or has_replacements):
        return

    comparison = _Comparison(transaction, submitter, accepted, profile)
    open_from = {trade: comparison.open_from(trade, closed_gates) for trade in comparison.trades}
    if has_replacements:
        # If a gate was moved, this schedule may have met a deadline that an earlier version missed.
        transaction.replacements.limit_closed_time(submitter, open_from)
    for trade, moment in open_from.items():
        closed = Interval(market.interval.start, moment)
        is_late = not closed.is_empty and comparison.may_change(trade, closed)
        if is_late or (is_firm and comparison.may_change(trade, accepted.interval)):
            last_receipt = max(received_at, transaction.replacements.last_receipt(market, trade) or received_at)
            counts_at = last_receipt if is_timed_by_clock else received_at
            if counts_at < last_receipt:
                transaction.replacements.forget_agreed(market, trade)  # It was worked out without this schedule.
            replacement = Replacement(
                source=(submitter.sender, submitter.party),
                received_at=counts_at,
                before=comparison.before(trade),
                open_from=moment,
                bears_on_closed_time=is_late,
                repeats_day_ahead=comparison.repeats_day_ahead(trade),
                is_pending=is_firm,
            )
            transaction.replacements.add(market, trade, replacement)


def gates_closed_at(profile: Profile, received_at: datetime, market_start: datetime) -> dict[Gate, datetime]:
    """Returns each gate that has closed for some of a market's steps, with the delivery time up to which it has.

    If the profile makes the rule `gate` a warning, or turns it off, late changes are meant to count. The result is then
    empty.
    """
    if profile.severities.get("gate", "reject") != "reject":
        return {}
    closed = {}
    for gate in profile.gates:
        if gate.closes:
            closed[gate] = gate.closes.passed_until(received_at, profile.time_zone, profile.calendar)
    return {gate: until for gate, until in closed.items() if until > market_start}


class _Comparison:
    """Compares an accepted schedule with the one that it replaces, trade by trade."""

    def __init__(self, transaction: Transaction, submitter: Submitter, accepted: Schedule, profile: Profile) -> None:
        self._accepted = accepted
        self._profile = profile
        self._previous = transaction.schedule_of(submitter)
        self._old = split_by_trade(self._previous, profile)
        self._new = split_by_trade(accepted, profile)
        market = submitter.market
        day_ahead = None
        if follows_day_ahead(market.process_type, profile):
            day_ahead = transaction.schedule_of(submitter._replace(market=market._replace(process_type=DAY_AHEAD)))
        self._day_ahead = split_by_trade(day_ahead, profile)

        rivals = [
            other for other in transaction.submitters(market) if other.party == submitter.party and other != submitter
        ]
        has_agent = any(submitter.party in parties for parties in (profile.mandates or {}).values())
        self._party_has_several_senders = has_agent or bool(rivals)
        # Without mandates, a party's first own schedule outranks those of its agents, even in trades that it omits.
        self._of_agents: dict[SeriesKey, list[Series]] = {}
        if self._previous is None and submitter.sender == submitter.party and profile.mandates is None:
            for agent in rivals:
                self._of_agents |= split_by_trade(transaction.schedule_of(agent), profile)

    @property
    def trades(self) -> list[SeriesKey]:
        """The trades of the accepted schedule, of the one that it replaces, and of any agents that it outranks."""
        return list({**self._old, **self._new, **self._of_agents})

    def before(self, trade: SeriesKey) -> Schedule | None:
        """Returns the replaced schedule with its series for one trade, or None if no schedule is replaced."""
        if self._previous is None:
            return None
        return replace(self._previous, series=tuple(self._old[trade]))

    def open_from(self, trade: SeriesKey, closed_gates: dict[Gate, datetime]) -> datetime:
        """Returns the delivery time from which the accepted schedule counts for a trade. Earlier gates had closed."""
        # An intraday total that repeats the day-ahead quantities counts from the start, or closed time would be zero.
        # That is not needed if the market imposes the counterpart's quantities on a party that has sent none.
        if self.repeats_day_ahead(trade) and self._profile.unmatched != "impose":
            return self._accepted.interval.start
        latest = self._new[trade] or self._old[trade] or self._of_agents[trade]
        moments = [self._accepted.interval.start]
        for gate, closed_until in closed_gates.items():
            is_in_effect = self._previous is None or not gate.first_version
            if is_in_effect and any(gate.scope.covers(self._accepted, series) for series in latest):
                moments.append(_next_step_start([*latest, *self._old[trade]], closed_until))
        return min(max(moments), self._accepted.interval.end)

    def repeats_day_ahead(self, trade: SeriesKey) -> bool:
        """Whether the accepted schedule is an intraday total that takes the trade over from a day-ahead schedule."""
        return trade in self._day_ahead and not self._old[trade]

    def may_change(self, trade: SeriesKey, span: Interval) -> bool:
        """Whether the accepted schedule could change how a trade settles, or where its sides agree, in some time.

        It could if it may outrank another sender, if its series are new or differ in anything but their quantities, or
        if a quantity differs in that time.
        """
        old, new = self._old[trade], self._new[trade]
        if self._may_outrank_another(trade) or list(map(_form_of, old)) != list(map(_form_of, new)):
            return True
        changes = (differences(before.curve, after.curve) for before, after in zip(old, new, strict=True))
        return any(time_in_both(changed, [span]) for changed in changes)

    def _may_outrank_another(self, trade: SeriesKey) -> bool:
        """Whether somebody else may send the same side of a trade, so that a new version could change who counts."""
        names_no_party = not (trade.in_party or trade.out_party)
        is_one_of_several_neighbours = relays(self._accepted, trade) and len(self._profile.neighbours or ()) > 1
        return self._party_has_several_senders or names_no_party or is_one_of_several_neighbours


def _next_step_start(versions: Sequence[Series], moment: datetime) -> datetime:
    """Returns the first time at or after the moment at which a step of the series could start.

    A gate closes for whole steps, so it holds until then.
    """
    curves = [series.curve for series in versions]
    origin = next((curve.edges[0] for curve in curves if curve.edges), 0)
    tick = to_tick(moment)
    return from_tick(tick + (origin - tick) % (common_grain(curves) or MINUTE))


def _form_of(series: Series) -> object:
    """Returns all that matching looks at in a series, apart from its quantity at each moment."""
    steps = [(period.interval, period.resolution) for period in series.periods]
    return series.id, series.key, series.unit, series.curve.is_zero, steps
