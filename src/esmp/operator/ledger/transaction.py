"""All that the operator reads from and writes to its store, as SQL on the ledger's tables."""

import json
import sqlite3
from collections.abc import Callable, Container, Iterable, Mapping, Sequence
from datetime import datetime
from functools import lru_cache
from typing import Any

from esmp.answering.acknowledging import Receipt
from esmp.core.matching.context import Confirmed, NamedParties
from esmp.core.matching.parts import period_intervals
from esmp.core.rules.book import Finding
from esmp.formats.reply import Reply
from esmp.formats.sources import Payload
from esmp.model.documents import InForce, Market, Schedule, Submitter, borders_relayed_in
from esmp.model.reason_codes import FULLY_REFUSED
from esmp.model.series import Border, SeriesKey
from esmp.model.time import Interval, span_of
from esmp.operator.ledger import columns, json_forms
from esmp.operator.ledger.columns import IS_MARKET, IS_NEAR
from esmp.operator.ledger.json_series import interval_from_text
from esmp.operator.ledger.replacements import ReplacementTable
from esmp.operator.ledger.replies import ReplyTable
from esmp.operator.ledger.stored_types import (
    ConfirmedTrades,
    Directive,
    MarketState,
    ReceiptKey,
    ReceiptRecord,
    ReportKey,
    StoredVerdict,
)

_directive_from_json: Callable[[type, str], Any] = lru_cache(maxsize=512)(json_forms.document_from_json)
"""Rebuilds a directive. Each schedule and each run reads those of its day again, so they are cached."""


class Transaction:
    """The store's contents, within one transaction. It stores and finds, and decides nothing."""

    def __init__(self, database: sqlite3.Connection) -> None:
        self._execute = database.execute
        self._execute_for_each = database.executemany
        self.replies = ReplyTable(database)
        self.replacements = ReplacementTable(database)

    # Received documents and replies

    def verdict_on(self, sha256: str, name: str | None) -> StoredVerdict | None:
        """Returns the latest verdict on the bytes with this checksum, if any, for a file that now has this name."""
        query = "SELECT id, code, findings, received_at, profile FROM documents WHERE sha256 = ? AND code NOT NULL"
        row = self._execute(query, [sha256]).fetchone()
        if row is None:
            return None
        document_id, code, findings, received_at, profile_checksum = row
        reply = self.replies.where("document = ?", [document_id])[0]
        receipt = Receipt(code, json_forms.findings_from_json(findings), reply, name)
        return StoredVerdict(receipt, datetime.fromisoformat(received_at), profile_checksum)

    def add_verdict(self, payload: Payload, sha256: str, verdict: StoredVerdict) -> int:
        """Records a document with its verdict and its acknowledgement, and returns the id of the document's row.

        An earlier row for the same bytes stays, but loses its checksum, so that `verdict_on` finds the new one.
        """
        self._execute("UPDATE documents SET sha256 = NULL WHERE sha256 = ?", [sha256])
        row = (
            sha256,
            *self._document_columns(payload, verdict.received_at),
            verdict.receipt.code,
            json_forms.findings_to_json(verdict.receipt.findings),
            verdict.profile_checksum,
        )
        document_id = self._insert("INSERT INTO documents VALUES (NULL, ?, ?, ?, ?, ?, ?, ?)", row)
        self.replies.add([verdict.receipt.reply], document_id=document_id)
        return document_id

    def archive_unanswered(self, payload: Payload, received_at: datetime, sha256: str) -> None:
        """Keeps a document that could not be answered. It is kept once, however often a polled inbox shows it."""
        row = (sha256, *self._document_columns(payload, received_at))
        self._execute("INSERT OR IGNORE INTO documents VALUES (NULL, ?, ?, ?, ?, NULL, '[]', NULL)", row)

    def archive_request(self, payload: Payload, received_at: datetime, replies: Sequence[Reply]) -> None:
        """Keeps a status request, and the replies that answered it."""
        row = self._document_columns(payload, received_at)
        document_id = self._insert("INSERT INTO documents VALUES (NULL, NULL, ?, ?, ?, NULL, '[]', NULL)", row)
        self.replies.add(replies, document_id=document_id)

    def receipt_record(self, key: ReceiptKey) -> ReceiptRecord | None:
        """Returns what is kept of a received file, or None if its bytes, or its given time of receipt, are new.

        If the same bytes came several times, a record that shows them as accepted is preferred.
        """
        query = """SELECT received_at, operator, interval, process_type, is_accepted FROM receipts WHERE sha256 = ?
            ORDER BY is_accepted DESC, operator DESC"""
        rows = self._execute(query, [key.sha256]).fetchall()
        times = [row[0] for row in rows]
        if not rows or (key.received_at and key.received_at.isoformat() not in times):
            return None
        _, operator, interval, process_type, is_accepted = rows[0]
        if operator is None:
            return ReceiptRecord()
        return ReceiptRecord(Market(operator, interval_from_text(interval), process_type), bool(is_accepted))

    def put_receipt_record(self, sha256: str, received_at: datetime, record: ReceiptRecord) -> None:
        """Records that a file with this checksum and time of receipt has been dealt with."""
        market_columns = columns.of_market(record.market) if record.market else (None, None, None)
        row = (sha256, received_at.isoformat(), *market_columns, record.is_accepted)
        self._execute("INSERT OR REPLACE INTO receipts VALUES (?, ?, ?, ?, ?, ?)", row)

    # Cut-offs

    def add_cut_off(self, market: Market, closed_at: datetime) -> int:
        """Records that a market was closed. Returns the id of the row, under which its reports are to be added."""
        row = (*columns.of_market(market), closed_at.isoformat())
        return self._insert("INSERT INTO cut_offs VALUES (NULL, ?, ?, ?, ?)", row)

    def final_replies(self, market: Market) -> list[Reply]:
        """Returns the reports with which a market was last closed."""
        condition = f"cut_off = (SELECT max(id) FROM cut_offs WHERE {IS_MARKET})"
        return self.replies.where(condition, columns.of_market(market))

    def add_reopening(self, market: Market, reopened_at: datetime) -> None:
        """Records that a market's final time was opened again."""
        row = (*columns.of_market(market), reopened_at.isoformat())
        self._execute("INSERT INTO reopenings VALUES (NULL, ?, ?, ?, ?)", row)

    def refused_schedules(self, market: Market) -> list[tuple[str, tuple[Finding, ...]]]:
        """Returns the name and findings of each refused schedule of a market, unless its sender has a later in force.

        A schedule that came without a file's name is named after its sender.
        """
        query = f"""SELECT coalesce(name, 'a schedule of ' || recipient), findings FROM documents
            JOIN replies ON replies.document = documents.id
            WHERE code = ? AND sha256 IN (SELECT sha256 FROM receipts WHERE {IS_MARKET})
            AND NOT EXISTS (SELECT 1 FROM in_force WHERE {IS_MARKET} AND sender = recipient AND document > documents.id)
            ORDER BY documents.id"""
        rows = self._execute(query, (FULLY_REFUSED, *columns.of_market(market), *columns.of_market(market)))
        return [(name, json_forms.findings_from_json(findings)) for name, findings in rows]

    def reopening_count(self, market: Market) -> int:
        """Returns how often a market was reopened."""
        query = f"SELECT count(*) FROM reopenings WHERE {IS_MARKET}"
        return int(self._execute(query, columns.of_market(market)).fetchone()[0])

    # Schedules in force

    def in_force(self, submitter: Submitter) -> InForce | None:
        """Returns the submitter's schedule in force, if it has one."""
        query = f"SELECT schedule FROM in_force WHERE {IS_MARKET} AND sender = ? AND party = ?"
        row = self._execute(query, columns.of_submitter(submitter)).fetchone()
        return json_forms.in_force_from_json(row[0]) if row else None

    def schedule_of(self, submitter: Submitter) -> Schedule | None:
        """Returns what `in_force` does, without the refused series."""
        in_force = self.in_force(submitter)
        return in_force.schedule if in_force else None

    def all_in_force(self, market: Market) -> list[InForce]:
        """Returns the schedule in force of each submitter in a market."""
        return list(filter(None, map(self.in_force, self.submitters(market))))

    def put_in_force(self, submitter: Submitter, in_force: InForce, document_id: int) -> None:
        """Makes a schedule the submitter's one in force. `document_id` names the document that it came in."""
        self._put_in_force_row(submitter, document_id, json_forms.in_force_to_json(in_force))

    def submitters(self, market: Market) -> list[Submitter]:
        """Returns the submitters that have a schedule in force in a market."""
        rows = self._execute(f"SELECT sender, party FROM in_force WHERE {IS_MARKET}", columns.of_market(market))
        return [Submitter(market, sender, party) for sender, party in rows]

    def last_document(self, market: Market) -> int:
        """Returns the id of the last document that put a schedule in force in a market, or 0 if none did."""
        query = f"SELECT max(document) FROM in_force WHERE {IS_MARKET}"
        return int(self._execute(query, columns.of_market(market)).fetchone()[0] or 0)

    def parties_changed_after(self, market: Market, document_id: int) -> set[str]:
        """Returns the parties of a market for which a schedule was put in force after that document."""
        query = f"SELECT party FROM in_force WHERE {IS_MARKET} AND document > ?"
        return {party for (party,) in self._execute(query, (*columns.of_market(market), document_id))}

    def far_sides(self, operator: str) -> Mapping[Border, str]:
        """Returns, for each of an operator's borders, the neighbour that first spoke for its far side."""
        rows = self._execute("SELECT border, sender FROM far_sides WHERE operator = ?", [str(operator)])
        return {frozenset(json.loads(border)): sender for border, sender in rows}

    def claim_far_sides(self, schedule: Schedule) -> None:
        """Records that a schedule's sender speaks for the far side of each border it relays, unless somebody does."""
        for border in borders_relayed_in(schedule):
            row = (str(schedule.receiver), json.dumps(sorted(border)), str(schedule.sender))
            self._execute("INSERT OR IGNORE INTO far_sides VALUES (?, ?, ?)", row)

    # Markets and their standing values

    def market_states(self, near: Interval | None) -> dict[Market, MarketState]:
        """Returns the state of each market that overlaps or touches an interval. None asks for all markets."""
        return json_forms.states_from_rows(self._execute(f"SELECT * FROM markets WHERE {IS_NEAR}", columns.near(near)))

    def latest_profile(self, operator: str) -> str | None:
        """Returns the text of the profile of an operator's latest market that has been settled, if there is one."""
        query = "SELECT state FROM markets WHERE operator = ? ORDER BY interval DESC, process_type DESC"
        for (state_json,) in self._execute(query, [str(operator)]):
            if profile := json_forms.state_from_json(state_json).profile:
                return profile
        return None

    def change_counters(self) -> str:
        """Returns a text that changes with each order and right, and when a border's far side gets its first sender."""
        query = "SELECT (SELECT max(id) FROM directives WHERE kind != 'confirmation'), (SELECT count(*) FROM far_sides)"
        return json.dumps(self._execute(query, []).fetchone())

    def put_state(self, market: Market, state: MarketState) -> None:
        """Records a market's state, in place of the one before."""
        row = (*columns.of_market(market), json_forms.state_to_json(state))
        self._execute("INSERT OR REPLACE INTO markets VALUES (?, ?, ?, ?)", row)

    def standing(self, market: Market, skipped: Container[NamedParties] = ()) -> ConfirmedTrades:
        """Returns what was last confirmed for the trades of a market, except those between some parties."""
        rows = self._execute(f"SELECT trade, confirmed FROM standing WHERE {IS_MARKET}", columns.of_market(market))
        return json_forms.standing_from_json(rows, skipped)

    def standing_of(self, market: Market, trade: SeriesKey) -> Sequence[Confirmed]:
        """Returns what was last confirmed for one trade."""
        query = f"SELECT trade, confirmed FROM standing WHERE {IS_MARKET} AND trade = ?"
        rows = self._execute(query, (*columns.of_market(market), json_forms.trade_to_json(trade)))
        return json_forms.standing_from_json(rows).get(trade, ())

    def put_standing(self, market: Market, before: ConfirmedTrades, after: ConfirmedTrades) -> None:
        """Changes a market's standing values from `before` to `after`. No replacement is pending afterwards."""
        for trade in {**before, **after}:
            if after.get(trade) == before.get(trade):
                continue
            row_key = (*columns.of_market(market), json_forms.trade_to_json(trade))
            if trade in after:
                row = (*row_key, json_forms.to_json(after[trade]))
                self._execute("INSERT OR REPLACE INTO standing VALUES (?, ?, ?, ?, ?)", row)
            else:
                self._execute(f"DELETE FROM standing WHERE {IS_MARKET} AND trade = ?", row_key)
        self.replacements.mark_stored_as_standing(market)

    # Directives: the operator's imposed series, and capacity rights

    def directives(self, kind: type[Directive], near: Interval | None, *, replaced: bool = False) -> list[Directive]:
        """Returns the directives of one kind that overlap or touch an interval, in the order in which they were given.

        These are the versions in force or, with `replaced`, the versions that a higher one has replaced.
        """
        query = f"SELECT document FROM directives WHERE kind = ? AND replaced = ? AND {IS_NEAR} ORDER BY id"
        rows = self._execute(query, (columns.DIRECTIVE_KINDS[kind], replaced, *columns.near(near)))
        return [_directive_from_json(kind, text) for (text,) in rows]

    def versions_of(self, directive: Directive) -> dict[int, Directive]:
        """Returns each stored directive with the same kind, sender and identification, by the id of its row."""
        query = "SELECT id, document FROM directives WHERE kind = ? AND sender = ? AND identification = ?"
        rows = self._execute(query, columns.of_directive(directive))
        return {row_id: _directive_from_json(type(directive), text) for row_id, text in rows}

    def add_directive(
        self, directive: Directive, payload: Payload, given_at: datetime, replaced_ids: Iterable[int]
    ) -> None:
        """Puts a directive in force, and marks the rows with the given ids as replaced."""
        replaced_rows = [(row_id,) for row_id in replaced_ids]
        self._execute_for_each("UPDATE directives SET replaced = 1 WHERE id = ?", replaced_rows)
        row = (
            *columns.of_directive(directive),
            str(span_of([directive.interval, *period_intervals(directive.series)])),
            given_at.isoformat(),
            json_forms.to_json(directive),
            self._content_column(payload),
        )
        self._execute("INSERT INTO directives VALUES (NULL, ?, ?, ?, ?, 0, ?, ?, ?)", row)

    def has_rights(self) -> bool:
        """Whether capacity rights were ever granted, for any day."""
        return self._execute("SELECT 1 FROM directives WHERE kind = 'rights'", []).fetchone() is not None

    # What each party was last told

    def last_told(self, market: Market) -> dict[ReportKey, str]:
        """Returns a checksum of the last report of each party and kind. That report may still be undelivered."""
        query = f"SELECT gist, recipient, party, kind FROM told WHERE {IS_MARKET}"
        return {ReportKey(*key): checksum for checksum, *key in self._execute(query, columns.of_market(market))}

    def put_last_told(self, market: Market, checksums: Mapping[ReportKey, str]) -> None:
        """Records the checksums of the latest reports. Where one is empty, the stored one is forgotten."""
        market_columns = columns.of_market(market)
        rows = [(*market_columns, *key, checksum) for key, checksum in checksums.items()]
        self._execute_for_each("INSERT OR REPLACE INTO told VALUES (?, ?, ?, ?, ?, ?, ?)", rows)
        self._execute(f"DELETE FROM told WHERE {IS_MARKET} AND gist = ''", market_columns)

    # Rows

    def _insert(self, statement: str, row: Sequence[object]) -> int:
        """Executes an INSERT, and returns the id of the new row."""
        return self._execute(statement, row).lastrowid or 0

    def _put_in_force_row(self, submitter: Submitter, document_id: int, schedule_json: str) -> None:
        """Writes a submitter's row in the table `in_force`. A market that is new gets its row too."""
        self._execute("INSERT OR IGNORE INTO markets VALUES (?, ?, ?, '{}')", columns.of_market(submitter.market))
        row = (*columns.of_submitter(submitter), document_id, schedule_json)
        self._execute("INSERT OR REPLACE INTO in_force VALUES (?, ?, ?, ?, ?, ?, ?)", row)

    def _document_columns(self, payload: Payload, received_at: datetime) -> tuple[str | None, bytes, str]:
        """Returns the columns `name`, `content` and `received_at` for a received document."""
        name = payload.name
        if name:
            name = name.encode(errors="replace").decode()  # A file's name may hold bytes that are not UTF-8.
        return name, self._content_column(payload), received_at.isoformat()

    def _content_column(self, payload: Payload) -> bytes:
        """Returns the bytes of a document that are to be archived: in a ledger, all of them."""
        return payload.data
