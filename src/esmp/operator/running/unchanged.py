"""Spares a poll the markets in which nothing has changed since the parties were last told."""

import hashlib
from collections.abc import Iterator, Mapping
from typing import Any

from esmp.core.matching.settlement import Settlement
from esmp.model.documents import Market
from esmp.operator.environment import Environment
from esmp.operator.ledger.transaction import Transaction
from esmp.operator.running.markets import MarketOverview, find_markets
from esmp.operator.running.snapshot import Snapshot


def inputs_checksum(environment: Environment, transaction: Transaction, overview: MarketOverview) -> str:
    """Returns a checksum that changes with every document and setting that a market's reports depend on.

    It does not cover the market's stage, nor a user's own policy.
    """
    imposed = [(str(schedule.sender), schedule.id, schedule.version) for schedule in overview.imposed]
    inputs = (transaction.change_counters(overview.market), imposed, environment.text_of(overview.profile))
    return hashlib.sha256(ascii(inputs).encode()).hexdigest()


def is_unchanged(environment: Environment, transaction: Transaction, overview: MarketOverview) -> bool:
    """Whether a market's parties have had their reports on its present inputs.

    Format 1 kept no profile, so for a market that no run has settled since its migration, only the documents count.
    """
    state = overview.state
    if state.reported_inputs is None:
        return False
    if state.profile is None:
        return state.reported_inputs == transaction.change_counters(overview.market)
    return state.reported_inputs == inputs_checksum(environment, transaction, overview)


class SettledMarkets(Mapping[Market, list[Settlement] | None]):
    """How the trades of each market of a run settled. The value is None for a market that an earlier run closed.

    A market that the run passed over as unchanged is settled only if somebody asks for it, as the HTML report does.
    """

    def __init__(self, environment: Environment) -> None:
        self._environment = environment
        self._settlements: dict[Market, list[Settlement] | None] = {}
        self._passed_over: set[Market] = set()

    def add(self, market: Market, settlements: list[Settlement] | None) -> None:
        """Adds a market that the run has settled, or has found closed."""
        self._settlements[market] = settlements

    def add_unchanged(self, market: Market) -> None:
        """Adds a market that the run has passed over."""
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
            snapshot = Snapshot.take(transaction, overview, policy=None)
        return snapshot.settlements
