"""Finds the part of a market that new schedules can reach, so that a run need not settle the rest again.

Series can bear on each other only if they name the same parties, in either order, so trades are taken in such groups.
Trades across a border are the exception. They share capacity rights, and any schedule may show which of their sides is
at home, so every new schedule reaches them.
"""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace

from esmp.core.matching.context import MatchingContext, NamedParties, parties_named_in
from esmp.core.matching.pairing import Pairing
from esmp.core.matching.settling import compare_sides
from esmp.model.documents import InForce
from esmp.model.series import SeriesKey, is_external


def reach_of(
    changed_parties: Collection[str], in_force: Sequence[InForce], context: MatchingContext
) -> tuple[set[str | None], set[NamedParties]]:
    """The parties whose reports may differ now that some have new schedules, and the groups that those do not need.

    The context need not have the standing values. A group that only has a standing value is never skipped.
    """
    involved: dict[NamedParties, set[str | None]] = defaultdict(set)
    changed_groups = set()
    for key, party in _interests(in_force, context):
        involved[parties_named_in(key)].update((party, key.in_party, key.out_party))
        if is_external(key):
            changed_groups.add(parties_named_in(key))
    own_groups = {group for group, members in involved.items() if not members.isdisjoint(changed_parties)}
    if context.is_firm:
        own_groups = _unsettled(in_force, replace(context, skipped_groups=involved.keys() - own_groups))
    changed_groups |= own_groups

    parties: set[str | None] = set(changed_parties)
    for group in changed_groups:
        parties |= involved[group]
    parties.discard(None)
    skipped = {group for group, members in involved.items() if members.isdisjoint(parties)}
    if context.final:
        # A lifted order may have left final production with a party that neither sends it nor is named in it.
        skipped = {group for group in skipped if None not in group}
    return parties, skipped


def _unsettled(in_force: Sequence[InForce], context: MatchingContext) -> set[NamedParties]:
    """The groups to settle in a firm market that hold a trade which has changed, or whose sides do not agree.

    A party's report does not mention its counterpart's schedule in any other trade.
    """
    keys = context.pending_trades
    for pair in Pairing([entry.schedule for entry in in_force], context).pairs():
        if not pair.has_both_sides or compare_sides(pair, context).disagreement:
            keys.append(pair.key)
    return set(map(parties_named_in, keys))


def _interests(in_force: Sequence[InForce], context: MatchingContext) -> Iterator[tuple[SeriesKey, str | None]]:
    """Yields each series key that the market has or had, with the party of its schedule.

    The key itself need not name that party.
    """
    for entry in in_force:
        party = entry.schedule.party
        for key in entry.keys:
            yield key, party
    for order in context.imposed:
        for series in order.series:
            yield series.key, order.party
