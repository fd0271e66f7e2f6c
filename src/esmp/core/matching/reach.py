"""Finds the part of a market that new schedules can reach, so that a run need not settle the rest again.

Series can bear on each other only if they name the same parties, in either order, so trades are taken in such groups.
Trades across a border are the exception. They share capacity rights, and any schedule may show which of their sides is
at home, so every new schedule reaches them.
"""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from esmp.core.matching.context import MatchingContext, NamedParties, parties_named_in
from esmp.model.documents import InForce
from esmp.model.series import SeriesKey, is_external


class Reach(NamedTuple):
    """The parties whose reports may have changed, and the trades that have to be settled to write those reports."""

    parties: Collection[str | None]
    groups: Collection[NamedParties]


def reach_of(changed_parties: Collection[str], in_force: Sequence[InForce], context: MatchingContext) -> Reach:
    """The parties and groups of trades that a run must go through again, now that those parties have new schedules."""
    involved: dict[NamedParties, set[str | None]] = defaultdict(set)
    changed_groups = set()
    for key, party in _interests(in_force, context):
        involved[parties_named_in(key)].update((party, key.in_party, key.out_party))
        if is_external(key):
            changed_groups.add(parties_named_in(key))
    changed_groups |= {group for group, members in involved.items() if not members.isdisjoint(changed_parties)}

    parties: set[str | None] = set(changed_parties)
    for group in changed_groups:
        parties |= involved[group]
    parties.discard(None)
    groups = {group for group, members in involved.items() if not members.isdisjoint(parties)}
    return Reach(parties, groups)


def _interests(in_force: Sequence[InForce], context: MatchingContext) -> Iterator[tuple[SeriesKey, str | None]]:
    """Yields each series key that the market has or had, with the party of its schedule or of its confirmed sides.

    The key itself need not name that party.
    """
    for entry in in_force:
        party = entry.schedule.party
        for key in entry.keys:
            yield key, party
    for order in context.imposed:
        for series in order.series:
            yield series.key, order.party
    for records in context.confirmed.values():
        for record in records:
            yield record.key, record.buyer
            yield record.key, record.seller
