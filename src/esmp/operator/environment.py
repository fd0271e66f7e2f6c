"""What an operator works with: its profile, its store, its clock and its source of identifications."""

import hashlib
import os
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from functools import cached_property, partial
from pathlib import Path

from esmp.answering.target import NewId, new_stamp
from esmp.core.rules.book import Check, describe
from esmp.formats.loading import Input, each_source
from esmp.model.documents import Market, concurrent_markets
from esmp.model.profile import Profile
from esmp.operator.ledger import LedgerSource, path_of
from esmp.operator.ledger.access import files_of
from esmp.operator.ledger.memory import MemoryStore
from esmp.operator.ledger.store import DiskStore
from esmp.operator.ledger.stored_types import MarketState
from esmp.operator.ledger.transaction import Transaction
from esmp.profiles import ProfileSource, load_profile
from esmp.profiles.stored import chosen_terms, profile_from, profile_text
from esmp.support.clock import Clock


class Environment:
    """The settings and the store that all the work of one operator shares."""

    def __init__(
        self, profile: ProfileSource, ledger: LedgerSource, rules: Iterable[Check], clock: Clock, new_id: NewId
    ) -> None:
        self.profile = load_profile(profile, rules=rules)
        self.is_profile_named = profile is not None
        self.has_ledger = ledger is not None
        self.store = MemoryStore() if ledger is None else DiskStore(path_of(ledger), self.profile.time_zone)
        self.new_stamp = partial(new_stamp, clock, new_id)
        """Reads the clock, and returns the stamp that gives replies that time and their identifications."""

    def each_source(self, sources: Input | Iterable[Input]) -> Iterator[Input]:
        """Yields each source, with a folder replaced by its files. The ledger, which may lie there, is left out."""
        ledger_files = files_of(self.store.path) if isinstance(self.store, DiskStore) else []
        for source in each_source(sources):
            is_ledger = isinstance(source, Path) and Path(os.path.realpath(source)) in ledger_files
            if not is_ledger:
                yield source

    def profile_for(self, stored_text: str | None) -> Profile:
        """Returns the profile to use for a market. `stored_text` is the one that the store has for it, if any.

        A profile that the caller named always holds. Otherwise it is the stored one, with the caller's own rules added,
        or else the default profile.
        """
        if self.is_profile_named or stored_text is None or stored_text == self._own_profile_text:
            return self.profile
        return replace(profile_from(stored_text), own_rules=self.profile.own_rules)

    def checksum_of(self, profile: Profile) -> str:
        """Returns a checksum of a profile's settings, and of the names and severities of the user's own rules."""
        rule_names = [describe(check).name for check in profile.own_rules]
        own_rules = [(name, profile.severities.get(name)) for name in rule_names]
        text = self._own_profile_text if profile is self.profile else profile_text(profile)
        return hashlib.sha256(f"{chosen_terms(text)}{own_rules}".encode()).hexdigest()

    @cached_property
    def _own_profile_text(self) -> str:
        return profile_text(self.profile)


def remembered_profile(transaction: Transaction, market: Market, states: Mapping[Market, MarketState]) -> str | None:
    """Returns the text of the profile that a market was last settled under.

    A new market takes that of another market at the same time, or else that of its operator's latest market.
    """
    for candidate in (market, *concurrent_markets(market, states)):
        state = states.get(candidate)
        if state and state.profile:
            return state.profile
    return transaction.latest_profile(market.operator)
