"""Tells a poll what has changed since the parties were last told, so that it can pass over the rest."""

import hashlib
from collections.abc import Iterator, Mapping
from typing import Any

from esmp.core.matching.settlement import Settlement
from esmp.model.documents import Market
from esmp.operator.environment import Environment
from esmp.operator.ledger.stored_types import MarketState
from esmp.operator.ledger.transaction import Transaction
from esmp.operator.running.markets import MarketOverview, find_markets
from esmp.operator.running.snapshot import Snapshot


def checksum_of_inputs(transaction: Transaction, overview: MarketOverview) -> str:
    """Returns a checksum that changes with a market's profile, and with every document but a party's schedule."""
    imposed = [(str(schedule.sender), schedule.id, schedule.version) for schedule in overview.imposed]
    inputs = (transaction.change_counters(), imposed, overview.profile_text)
    return hashlib.sha256(ascii(inputs).encode()).hexdigest()


def changed_parties(transaction: Transaction, overview: MarketOverview) -> set[str] | None:
    """Returns the parties with a new schedule since a market's last reports, or None if more than that has changed.

    A ledger of format 1 kept no profile. So for a market that no run has settled since the ledger was migrated, a
    change of profile is not looked for.
    """
    state = overview.state
    present_checksum = checksum_of_inputs(transaction, overview) if state.profile else transaction.change_counters()
    if state.reported_inputs != present_checksum:
        return None
    return transaction.parties_changed_after(overview.market, state.reported_document)


class SettledMarkets(Mapping[Market, list[Settlement] | str]):
    """How the trades of each market of a run settled, or the words that say why they cannot be shown.

    A market that the run passed over, wholly or in part, is settled only if somebody asks, as the HTML report does.
    """

    def __init__(self, environment: Environment) -> None:
        self._environment = environment
        self.known: dict[Market, list[Settlement] | str | MarketState] = {}
        """A market that was passed over has the state that the run left it in."""

    def __getitem__(self, market: Market) -> list[Settlement] | str:
        settled = self.known[market]
        if isinstance(settled, MarketState):
            settled = self.known[market] = self._settle(market, settled)
        return settled

    def __iter__(self) -> Iterator[Market]:
        return iter(self.known)

    def __len__(self) -> int:
        return len(self.known)

    def __reduce__(self) -> tuple[Any, ...]:
        """Pickles as a plain dict, because a store cannot be pickled."""
        return dict, (list(self.items()),)

    def _settle(self, market: Market, state: MarketState) -> list[Settlement] | str:
        """Settles a market if it is still as the run left it, and records nothing."""
        with self._environment.store.reading() as transaction:
            overview = find_markets(self._environment, transaction, market.interval).get(market)
            if not overview or overview.state != state or changed_parties(transaction, overview) != set():
                return "it has changed since this run, so its trades cannot be shown"
            snapshot = Snapshot.take(transaction, overview)
        return snapshot.settlements
