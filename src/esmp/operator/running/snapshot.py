"""One market at one moment: what the store holds of it, and how it settles."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from datetime import datetime
from functools import cached_property

from esmp.core.matching.context import MatchingContext
from esmp.core.matching.pairing import oldest_first
from esmp.core.matching.policies import Policy
from esmp.core.matching.reach import reach_of
from esmp.core.matching.settlement import Settlement
from esmp.core.matching.settling import settle
from esmp.core.matching.sharing import confirmed_records
from esmp.core.matching.standing import agreed_values, unmoved_in, with_agreed_values
from esmp.core.replies.statements import Statement, make_statements
from esmp.model.documents import Dialect, InForce, Schedule
from esmp.model.series import Identifier
from esmp.model.time import Interval
from esmp.operator.ledger.stored_types import ConfirmedTrades, ReportKey
from esmp.operator.ledger.transaction import Transaction
from esmp.operator.receiving.context import capacity_in, final_time
from esmp.operator.running.markets import MarketOverview


@dataclass(frozen=True)
class Snapshot:
    """All that is needed to settle a market and to report on it, so that this work needs no open transaction."""

    overview: MarketOverview
    in_force: list[InForce]
    """The parties' schedules, the oldest first."""
    stored_context: MatchingContext
    """The context with the standing values as the last firm or final run left them, or as a poll updated them."""
    last_told: Mapping[ReportKey, str]
    """A checksum of the last report of each kind that each party got."""
    has_rights: bool
    """Whether the store holds capacity rights, for this day or any other."""
    dialects_received: Mapping[str, Dialect]
    """The dialect of each sender's last schedule for the market among the run's inputs, accepted or not."""
    only_parties: Collection[str | None] | None = None
    """The parties to report to, or None for all."""

    @classmethod
    def take(
        cls,
        transaction: Transaction,
        overview: MarketOverview,
        policy: Policy | None = None,
        dialects_received: Mapping[str, Dialect] | None = None,
        *,
        cut_off: datetime | None = None,
        changed_parties: Collection[str] | None = None,
    ) -> "Snapshot":
        """Loads a market's schedules, and all else that decides its quantities, from the store.

        With `changed_parties`, it settles and reports on only what new schedules of those parties can have changed.
        """
        market, profile = overview.market, overview.profile
        in_force = transaction.all_in_force(market)
        in_force.sort(key=lambda entry: oldest_first(entry.schedule))
        context = MatchingContext(
            profile=profile,
            policy=policy,
            imposed=overview.imposed,
            capacity=capacity_in(transaction, market.interval, profile),
            far_sides=transaction.far_sides(market.operator),
            replacements=transaction.replacements.of_market(market, overview.profile_checksum),
            is_firm=overview.state.is_firm,
            final=final_time(market, overview.state),
            cut_off=cut_off,
        )
        parties, skipped = (None, ()) if changed_parties is None else reach_of(changed_parties, in_force, context)
        context = replace(context, confirmed=transaction.standing(market, skipped), skipped_groups=skipped)
        context = with_agreed_values(
            context, transaction.replacements.agreed(market, overview.profile_checksum, skipped)
        )
        last_told, has_rights = transaction.last_told(market), transaction.has_rights()
        return cls(overview, in_force, context, last_told, has_rights, dialects_received or {}, parties)

    def reports_to(self, party: str) -> bool:
        """Whether a party is among those to report to."""
        return self.only_parties is None or party in self.only_parties

    @property
    def schedules(self) -> list[Schedule]:
        """The parties' schedules in force, the oldest first."""
        return [entry.schedule for entry in self.in_force]

    @cached_property
    def agreed(self) -> ConfirmedTrades:
        """The standing values of the trades with schedules that the stored values do not take into account."""
        return agreed_values(self.schedules, self.stored_context)

    @cached_property
    def context(self) -> MatchingContext:
        """The context with the standing values that hold, after all that the parties have agreed on."""
        return with_agreed_values(self.stored_context, self.agreed)

    @cached_property
    def settlements(self) -> list[Settlement]:
        """How each trade of the market settles."""
        return settle(self.schedules, self.context)

    @cached_property
    def statements(self) -> list[Statement]:
        """All that each party is to be told about the market."""
        # A report to a party without a schedule takes its header from another schedule. An open market has one.
        any_schedule = [*self.context.imposed, *self.schedules][0]
        silent_parties = self.overview.state.silent
        of_all = make_statements(self.in_force, self.settlements, silent_parties, any_schedule, self.overview.profile)
        return [statement for statement in of_all if self.reports_to(statement.party)]

    def silent_parties(self) -> dict[Identifier, Dialect]:
        """Returns the parties that get a confirmation without having sent a schedule, each with its dialect."""
        silent = {party: dialect for party, dialect in self.overview.state.silent.items() if not self.reports_to(party)}
        for statement in self.statements:
            if statement.sent_nothing:
                silent[statement.party] = self.dialect_for(statement)
        return silent

    def dialect_for(self, statement: Statement) -> Dialect:
        """Returns the dialect in which to report to a party: that of its schedule in force, if it has one.

        A party without one gets the dialect of what it sent in this run, because even a refused schedule shows what it
        can read. Failing that, it gets the dialect of its last confirmation, or else that of the statement's schedule.
        """
        if not statement.sent_nothing:
            return statement.schedule.dialect
        last_dialect = self.overview.state.silent.get(statement.party, statement.schedule.dialect)
        return self.dialects_received.get(statement.party, last_dialect)

    @property
    def reads_the_same_once_firm(self) -> bool:
        """Whether the reports stay as they are once this settlement is firm, so that the next poll may rely on them.

        Other reasons may be given for a trade that was overruled, or that is in dispute although only zeros were sent.
        """
        return not any(
            each.rulings or (each.disagreement and not each.pair.nonzero_series) for each in self.settlements
        )

    def store_standing_values(self, transaction: Transaction, open_from: datetime | None) -> None:
        """Stores what each trade settles at as its standing value. Only a firm or final run may do that.

        A cut-off for a part of the day moves no standing value from `open_from` on.
        """
        market, trades = self.overview.market, self.settlements
        if open_from:
            trades = [unmoved_in(Interval(open_from, market.interval.end), trade, self.context) for trade in trades]
        transaction.put_standing(market, self.stored_context.confirmed, confirmed_records(trades, self.context))
