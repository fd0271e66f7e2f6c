"""Tells a poll what has changed since the parties were last told, so that it can pass over the rest."""

import hashlib
from collections.abc import Iterator, Mapping
from typing import Any

from esmp.core.matching.settlement import Settlement
from esmp.model.documents import Market
from esmp.operator.environment import Environment
from esmp.operator.ledger.transaction import Transaction
from esmp.operator.running.markets import MarketOverview, find_markets
from esmp.operator.running.snapshot import Snapshot


def checksum_of_inputs(environment: Environment, transaction: Transaction, overview: MarketOverview) -> str:
    """Returns a checksum that changes with a market's profile, and with every document but a party's schedule."""
    imposed = [(str(schedule.sender), schedule.id, schedule.version) for schedule in overview.imposed]
    inputs = (transaction.change_counters(), imposed, environment.text_of(overview.profile))
    return hashlib.sha256(ascii(inputs).encode()).hexdigest()


def changed_parties(environment: Environment, transaction: Transaction, overview: MarketOverview) -> set[str] | None:
    """Returns the parties with a new schedule since a market's last reports, or None if more than that has changed.

    A ledger of format 1 kept no profile. So for a market that no run has settled since the ledger was migrated, a
    change of profile is not looked for.
    """
    state = overview.state
    if state.profile is None:
        present_checksum = transaction.change_counters()
    else:
        present_checksum = checksum_of_inputs(environment, transaction, overview)
    if state.reported_inputs != present_checksum:
        return None
    return transaction.parties_changed_after(overview.market, state.reported_document).union(state.unsteady)


class SettledMarkets(Mapping[Market, list[Settlement] | None]):
    """How the trades of each market of a run settled. The value is None for a market that an earlier run closed.

    A market that the run passed over, wholly or in part, is settled only if somebody asks, as the HTML report does.
    """

    def __init__(self, environment: Environment) -> None:
        self._environment = environment
        self._settlements: dict[Market, list[Settlement] | None] = {}
        self._passed_over: set[Market] = set()

    def add(self, market: Market, settlements: list[Settlement] | None) -> None:
        """Adds a market that the run has settled, or has found closed."""
        self._settlements[market] = settlements

    def add_passed_over(self, market: Market) -> None:
        """Adds a market that the run has passed over, wholly or in part."""
        self._settlements[market] = None
        self._passed_over.add(market)

    def __getitem__(self, market: Market) -> list[Settlement] | None:
        if market in self._passed_over:
            self._settlements[market] = self._settle(market)
            self._passed_over.discard(market)
        return self._settlements[market]

    def __iter__(self) -> Iterator[Market]:
        return iter(self._settlements)

    def __len__(self) -> int:
        return len(self._settlements)

    def __reduce__(self) -> tuple[Any, ...]:
        """Pickles as a plain dict, because a store cannot be pickled."""
        return dict, (list(self.items()),)

    def _settle(self, market: Market) -> list[Settlement] | None:
        """Settles a market as it stands, and records nothing. Returns None if it is closed or gone by this time."""
        with self._environment.store.reading() as transaction:
            overview = find_markets(self._environment, transaction, market.interval).get(market)
            if overview is None or overview.state.is_closed:
                return None
            snapshot = Snapshot.take(transaction, overview, policy=None, dialects_received={})
        return snapshot.settlements
