"""The table `revisions`, which keeps what accepted schedules replaced, trade by trade, and the table `agreed`.

`agreed` only saves time. It holds the standing values that a poll got by replaying a trade's replacements, so that the
next poll replays only the newer ones. A firm or final run empties it, and replays them all.
"""

import sqlite3
from collections.abc import Container, Mapping
from datetime import datetime

from esmp.core.matching.context import NamedParties
from esmp.core.matching.replacements import Replacement, split_by_trade
from esmp.model.documents import Market, Schedule, Submitter
from esmp.model.profile import Profile
from esmp.model.series import SeriesKey
from esmp.model.time import from_tick, to_tick
from esmp.operator.ledger import columns, json_forms
from esmp.operator.ledger.columns import IS_MARKET
from esmp.operator.ledger.json_series import interval_from_text
from esmp.operator.ledger.stored_types import ConfirmedTrades
from esmp.profiles.stored import profile_from

_IS_SUBMITTER = f"{IS_MARKET} AND sender = ? AND party = ?"


class ReplacementTable:
    """The replacements of all markets, within one transaction. Each trade's key is the one that `either_way` gives."""

    def __init__(self, database: sqlite3.Connection) -> None:
        self._database = database

    def add(self, market: Market, trade: SeriesKey, replacement: Replacement) -> None:
        """Records a replacement as the latest one of the trade."""
        row = (
            *columns.of_submitter(Submitter(market, *replacement.source)),
            json_forms.trade_to_json(trade),
            to_tick(replacement.received_at),
            json_forms.to_json(replacement.before) if replacement.before else None,
            to_tick(replacement.open_from),
            replacement.bears_on_closed_time,
            replacement.repeats_day_ahead,
            replacement.is_pending,
        )
        self._database.execute("INSERT INTO revisions VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)", row)

    def of_market(self, market: Market, profile_checksum: str) -> dict[SeriesKey, list[Replacement]]:
        """Returns the replacements of each trade that still matter, in the order in which they were added.

        One that `agreed` takes into account under that profile is not pending, and matters only for closed time.
        """
        query = f"""SELECT revisions.*, id > coalesce(last_revision, 0) AS is_new FROM revisions
            LEFT JOIN (SELECT * FROM agreed WHERE profile = ?) USING (operator, interval, process_type, trade)
            WHERE {IS_MARKET} AND (is_new OR bears_on_closed_time) ORDER BY id"""
        rows = self._database.execute(query, (profile_checksum, *columns.of_market(market)))
        rows.row_factory = sqlite3.Row
        by_trade: dict[SeriesKey, list[Replacement]] = {}
        for row in rows:
            by_trade.setdefault(json_forms.trade_from_json(row["trade"]), []).append(_replacement_from(row))
        return by_trade

    def agreed(self, market: Market, profile_checksum: str, skipped: Container[NamedParties]) -> ConfirmedTrades:
        """Returns what `put_agreed` stored under a profile, except for the trades between some parties."""
        query = f"SELECT trade, confirmed FROM agreed WHERE profile = ? AND {IS_MARKET}"
        rows = self._database.execute(query, (profile_checksum, *columns.of_market(market)))
        return json_forms.standing_from_json(rows, skipped)

    def put_agreed(self, market: Market, profile_checksum: str, agreed: ConfirmedTrades) -> None:
        """Stores the standing values that some trades have after all of their replacements."""
        statement = f"""INSERT OR REPLACE INTO agreed SELECT operator, interval, process_type, trade, ?, max(id), ?
            FROM revisions WHERE {IS_MARKET} AND trade = ?"""
        for trade, records in agreed.items():
            values = (profile_checksum, json_forms.to_json(records))
            self._database.execute(statement, (*values, *columns.of_market(market), json_forms.trade_to_json(trade)))

    def forget_agreed(self, market: Market, trade: SeriesKey | None = None) -> None:
        """Makes the next run replay all pending replacements of one trade, or of a whole market."""
        statement = f"DELETE FROM agreed WHERE {IS_MARKET} AND trade = coalesce(?, trade)"
        self._database.execute(statement, (*columns.of_market(market), trade and json_forms.trade_to_json(trade)))

    def last_receipt(self, market: Market, trade: SeriesKey) -> datetime | None:
        """Returns the latest time of receipt among a trade's pending replacements, if it has any."""
        query = f"SELECT max(received_at) FROM revisions WHERE {IS_MARKET} AND trade = ? AND is_pending"
        (tick,) = self._database.execute(
            query, (*columns.of_market(market), json_forms.trade_to_json(trade))
        ).fetchone()
        return None if tick is None else from_tick(tick)

    def has_any(self, submitter: Submitter) -> bool:
        """Whether the submitter's schedule has a replacement in any trade."""
        query = f"SELECT 1 FROM revisions WHERE {_IS_SUBMITTER}"
        return self._database.execute(query, columns.of_submitter(submitter)).fetchone() is not None

    def limit_closed_time(self, submitter: Submitter, limits: Mapping[SeriesKey, datetime]) -> None:
        """Makes the submitter's late replacements count from the time in `limits` for their trade, if that is earlier.

        That is, it lowers `open_from` in the rows with `bears_on_closed_time`.
        """
        statement = f"""UPDATE revisions SET open_from = ?
            WHERE {_IS_SUBMITTER} AND trade = ? AND bears_on_closed_time AND open_from > ?"""
        submitter_columns = columns.of_submitter(submitter)
        for trade, limit in limits.items():
            tick = to_tick(limit)
            parameters = (tick, *submitter_columns, json_forms.trade_to_json(trade), tick)
            if self._database.execute(statement, parameters).rowcount:
                self.forget_agreed(submitter.market, trade)

    def mark_stored_as_standing(self, market: Market) -> None:
        """Records that the market's stored standing values take all its replacements into account.

        None is pending any more. Only those that came after a gate had closed are still needed, so the others are
        deleted.
        """
        market_columns = columns.of_market(market)
        self._database.execute(f"DELETE FROM revisions WHERE {IS_MARKET} AND NOT bears_on_closed_time", market_columns)
        self._database.execute(f"UPDATE revisions SET is_pending = 0 WHERE {IS_MARKET} AND is_pending", market_columns)


def _replacement_from(row: sqlite3.Row) -> Replacement:
    """Rebuilds a replacement from its row."""
    return Replacement(
        source=(row["sender"], row["party"]),
        received_at=from_tick(row["received_at"]),
        before=json_forms.document_from_json(Schedule, row["replaced"]) if row["replaced"] else None,
        open_from=from_tick(row["open_from"]),
        bears_on_closed_time=bool(row["bears_on_closed_time"]),
        repeats_day_ahead=bool(row["repeats_day_ahead"]),
        is_pending=bool(row["is_pending"] and row["is_new"]),
    )


def add_for_unsettled_schedules(database: sqlite3.Connection) -> None:
    """Gives pending replacements to each schedule of a firm market that no run has confirmed, in a ledger of format 2.

    In that format only a run moved standing values. So they lack whatever the parties agreed on after the last run.
    """
    # A reply's name starts with the eight digits of its day. `document IS NULL` leaves out answers to requests.
    last_confirmations = """SELECT recipient, party, substr(file_name, 1, 8) AS day, max(id) AS id FROM replies
        WHERE kind = 'confirmation' AND document IS NULL GROUP BY recipient, party, day"""
    query = f"""SELECT operator, interval, process_type, state, schedule, received_at FROM in_force
        JOIN markets USING (operator, interval, process_type)
        JOIN documents ON documents.id = in_force.document
        JOIN replies AS answer ON answer.document = in_force.document
        LEFT JOIN ({last_confirmations}) AS told
            ON told.recipient = in_force.sender AND told.party = in_force.party
            AND told.day = substr(answer.file_name, 1, 8)
        WHERE answer.id > coalesce(told.id, 0) ORDER BY in_force.document"""
    table = ReplacementTable(database)
    for operator, interval, process_type, state_json, schedule_json, received_at in database.execute(query):
        state = json_forms.state_from_json(state_json)
        if not state.is_firm or state.is_closed:
            continue
        market = Market(operator, interval_from_text(interval), process_type)
        schedule = json_forms.in_force_from_json(schedule_json).schedule
        replacement = Replacement(
            source=(schedule.sender, schedule.party),
            received_at=datetime.fromisoformat(received_at),
            before=None,
            open_from=market.interval.start,
            is_pending=True,
        )
        for trade in split_by_trade(schedule, profile_from(state.profile) if state.profile else Profile()):
            table.add(market, trade, replacement)
