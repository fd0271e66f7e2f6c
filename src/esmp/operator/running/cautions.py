"""What the operator should know of a run, though nothing stops it."""

from collections.abc import Iterator, Sequence

from esmp.core.capacity import Capacity
from esmp.core.matching.settlement import Fault
from esmp.core.matching.sides import Pair, key_of
from esmp.core.rules.book import listing
from esmp.model.documents import OPERATOR_ROLES, Market, Schedule, concurrent, far_sides_in, relays
from esmp.model.series import one_way
from esmp.operator.ledger.store import Records
from esmp.operator.receiving.context import unchecked_borders
from esmp.operator.running.snapshot import Snapshot


def cautions(snapshot: Snapshot, settings: str) -> Iterator[str]:
    known, schedules = snapshot.known, snapshot.schedules
    if known.state.profile not in (None, settings):
        yield f"{known.day} was last settled under another profile; the one that is given holds from now on"
    if known.state.own_policy and not snapshot.terms.policy:
        yield f"{known.day} was settled with a policy of your own, and this run has none"
    if known.profile.neighbours is None and any(map(far_sides_in, schedules)):
        yield "a sender has an operator's role, which anybody may claim: list the real ones in the profile's neighbours"
    if known.profile.mandates is None and any(map(_is_from_an_agent, schedules)):
        yield "a sender speaks for another party, which anybody may claim: list the agents in the profile's mandates"
    if snapshot.has_rights:
        yield from unchecked_borders(schedules, snapshot.terms.capacity)


def _is_from_an_agent(schedule: Schedule) -> bool:
    return schedule.sender != schedule.party and not all(relays(schedule, series.key) for series in schedule.series)


def counterparts_elsewhere(snapshot: Snapshot, records: Records) -> Iterator[str]:
    """Two sides that chose different process types or intervals never meet."""
    market, profile = snapshot.known.market, snapshot.known.profile
    lonely = (trade.pair for trade in snapshot.trades if trade.fault is Fault.NO_COUNTERPART and trade.pair.is_heard)
    alone = {one_way(pair.key): pair for pair in lonely}
    for other in concurrent(market, records.markets(market.interval)) if alone else ():
        missed = [
            f"{pair.claims[0].series.id} of {pair.claims[0].schedule.sender} with {series.id} of {schedule.sender}"
            for schedule in _schedules_in(other, records)
            for series in schedule.series
            if (pair := alone.get(key_of(series, profile))) and _could_answer(schedule, pair)
        ]
        if missed:
            where = f"series in {_name(market)} have their counterparts in {_name(other)}"
            yield f"{where}, so they do not pair: {listing(missed)}"


def rights_used_elsewhere(snapshot: Snapshot, records: Records) -> Iterator[str]:
    """A right counts whole in each market. That is meant for a later process, not for a second interval."""
    market, capacity = snapshot.known.market, snapshot.terms.capacity
    if not capacity.borders:
        return
    here = _agreements_used(snapshot.schedules, capacity)
    for other in concurrent(market, records.markets(market.interval)):
        is_rival = other.process_type == market.process_type
        if is_rival and (both := here & _agreements_used(_schedules_in(other, records), capacity)):
            names = " and ".join(sorted([_name(market), _name(other)]))
            yield f"the rights of agreement {listing(sorted(both))} count in full in both {names}: check their sum"


def _agreements_used(schedules: Sequence[Schedule], capacity: Capacity) -> set[str]:
    using = (one for schedule in schedules for one in schedule.series if capacity.checks(one.key))
    return {series.key.agreement for series in using if series.key.agreement and not series.curve.is_zero}


def _schedules_in(market: Market, records: Records) -> list[Schedule]:
    return [held.schedule for one in records.submitters(market) if (held := records.in_force(one))]


def _could_answer(schedule: Schedule, pair: Pair) -> bool:
    silent = pair.seller if pair.buyer.claims else pair.buyer
    is_other = schedule.sender != pair.claims[0].schedule.sender
    return is_other and (schedule.party == silent.party or schedule.sender_role in OPERATOR_ROLES)


def _name(market: Market) -> str:
    return f"process {market.process_type} for {market.interval}"
