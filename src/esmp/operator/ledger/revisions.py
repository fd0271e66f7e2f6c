"""The table of revisions, which keeps what accepted schedules replaced, trade by trade."""

import sqlite3
from collections.abc import Iterable, Mapping
from datetime import datetime

from esmp.core.matching.revisions import Revision
from esmp.model.documents import Market, Schedule, Submitter
from esmp.model.series import SeriesKey
from esmp.model.time import from_tick, to_tick
from esmp.operator.ledger import columns, json_forms
from esmp.operator.ledger.columns import IS_MARKET

TABLES = (
    # Times are in ticks. A row that is neither pending nor late decides nothing, and is deleted.
    """CREATE TABLE revisions (id INTEGER PRIMARY KEY, operator TEXT NOT NULL, interval TEXT NOT NULL,
        process_type TEXT NOT NULL, sender TEXT NOT NULL, party TEXT NOT NULL, trade TEXT NOT NULL,
        received_at INTEGER NOT NULL, replaced TEXT, closed_until INTEGER, repeats_day_ahead INTEGER NOT NULL,
        is_pending INTEGER NOT NULL)""",
    "CREATE INDEX revisions_by_trade ON revisions (operator, interval, process_type, trade)",
    "CREATE INDEX revisions_by_submitter ON revisions (operator, interval, process_type, sender, party, trade)",
)
"""The statements that add the table to a ledger."""

_IS_SUBMITTER = f"{IS_MARKET} AND sender = ? AND party = ?"


class RevisionTable:
    """The revisions of all markets, within one transaction. Each trade's key is the one that `either_way` gives."""

    def __init__(self, database: sqlite3.Connection) -> None:
        self._database = database

    def add(self, market: Market, trade: SeriesKey, revision: Revision) -> None:
        """Records a revision, after all that the trade has."""
        row = (
            *columns.of_submitter(Submitter(market, revision.sender, revision.party)),
            json_forms.trade_to_json(trade),
            to_tick(revision.received_at),
            json_forms.document_to_json(revision.before) if revision.before else None,
            to_tick(revision.closed_until) if revision.closed_until else None,
            revision.repeats_day_ahead,
            revision.is_pending,
        )
        self._database.execute("INSERT INTO revisions VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)", row)

    def of_market(self, market: Market, trades: Iterable[SeriesKey] | None = None) -> dict[SeriesKey, list[Revision]]:
        """Returns the revisions of the given trades of a market, or of all, in the order in which they were added."""
        fields = "trade, sender, party, received_at, replaced, closed_until, repeats_day_ahead, is_pending"
        query = f"SELECT {fields} FROM revisions WHERE {IS_MARKET}"
        market_columns = columns.of_market(market)
        if trades is None:
            rows = self._database.execute(f"{query} ORDER BY id", market_columns).fetchall()
        else:
            rows = []
            for trade_text in set(map(json_forms.trade_to_json, trades)):
                rows += self._database.execute(f"{query} AND trade = ? ORDER BY id", (*market_columns, trade_text))
        by_trade: dict[SeriesKey, list[Revision]] = {}
        for trade_text, sender, party, received_at, replaced, closed_until, repeats_day_ahead, is_pending in rows:
            revision = Revision(
                sender=sender,
                party=party,
                received_at=from_tick(received_at),
                before=json_forms.document_from_json(Schedule, replaced) if replaced else None,
                closed_until=None if closed_until is None else from_tick(closed_until),
                repeats_day_ahead=bool(repeats_day_ahead),
                is_pending=bool(is_pending),
            )
            by_trade.setdefault(json_forms.trade_from_json(trade_text), []).append(revision)
        return by_trade

    def has_late(self, submitter: Submitter) -> bool:
        """Whether any revision of the submitter's schedule came after a gate had closed."""
        query = f"SELECT 1 FROM revisions WHERE {_IS_SUBMITTER} AND closed_until NOT NULL"
        return self._database.execute(query, columns.of_submitter(submitter)).fetchone() is not None

    def limit_closed_time(self, submitter: Submitter, limits: Mapping[SeriesKey, datetime]) -> None:
        """Lowers `closed_until` in the submitter's revisions of each trade, wherever it is later than the limit."""
        statement = f"UPDATE revisions SET closed_until = ? WHERE {_IS_SUBMITTER} AND trade = ? AND closed_until > ?"
        submitter_columns = columns.of_submitter(submitter)
        for trade, limit in limits.items():
            tick = to_tick(limit)
            self._database.execute(statement, (tick, *submitter_columns, json_forms.trade_to_json(trade), tick))

    def mark_folded(self, market: Market) -> None:
        """Records that the market's stored standing values take all its revisions into account."""
        market_columns = columns.of_market(market)
        self._database.execute(f"DELETE FROM revisions WHERE {IS_MARKET} AND closed_until IS NULL", market_columns)
        self._database.execute(f"UPDATE revisions SET is_pending = 0 WHERE {IS_MARKET} AND is_pending", market_columns)
