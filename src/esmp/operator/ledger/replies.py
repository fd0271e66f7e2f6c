"""The store's replies, and its outbox: the replies that are recorded, but not known to be delivered."""

import re
import sqlite3
from collections.abc import Iterable, Sequence
from datetime import UTC, datetime

from esmp.answering.acknowledging import Receipt
from esmp.formats.reply import Reply, content_of
from esmp.model.reason_codes import FULLY_REFUSED
from esmp.operator.ledger.json_forms import findings_from_json

_COLUMNS = "kind, recipient, party, file_name, summary, replies.content"
_SAME_REPLY = "file_name = ? AND content = ?"


class ReplyTable:
    """The tables `replies` and `outbox`, within one transaction."""

    def __init__(self, database: sqlite3.Connection) -> None:
        self._execute = database.execute

    def add(self, replies: Iterable[Reply], document_id: int | None = None, cut_off_id: int | None = None) -> None:
        """Records replies as not yet delivered. They may belong to a received document, or to a cut-off."""
        statement = "INSERT INTO replies VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?, ?)"
        for reply in replies:
            description = (reply.kind, reply.recipient, reply.party, reply.file_name, reply.summary)
            row = (document_id, cut_off_id, *description, content_of(reply), _creation_time(reply).isoformat())
            reply_id = self._execute(statement, row).lastrowid
            self._execute("INSERT INTO outbox VALUES (?)", [reply_id])

    def where(self, condition: str, parameters: Sequence[object]) -> list[Reply]:
        """Returns the stored replies that meet an SQL condition, the oldest first."""
        rows = self._execute(f"SELECT {_COLUMNS} FROM replies WHERE {condition} ORDER BY id", parameters)
        return [Reply(*row) for row in rows]

    def undelivered(self, recipient: str | None) -> dict[Reply, Receipt | None]:
        """Returns the replies in the outbox for one recipient or for all, the oldest first.

        An acknowledgement comes with its receipt. One without a stored verdict is the refusal of a status request.
        """
        query = f"""SELECT {_COLUMNS}, coalesce(code, ?), coalesce(findings, '[]'), name
            FROM outbox CROSS JOIN replies ON replies.id = reply LEFT JOIN documents ON documents.id = document
            WHERE recipient = coalesce(?, recipient) ORDER BY reply"""
        undelivered = {}
        for *reply_columns, code, findings, name in self._execute(query, (FULLY_REFUSED, recipient)):
            reply = Reply(*reply_columns)
            receipt = Receipt(code, findings_from_json(findings), reply, name)
            undelivered[reply] = receipt if reply.kind == "acknowledgement" else None
        return undelivered

    def mark_delivered(self, reply: Reply) -> None:
        """Takes a stored reply out of the outbox, if it is there."""
        statement = f"DELETE FROM outbox WHERE reply IN (SELECT id FROM replies WHERE {_SAME_REPLY})"
        self._execute(statement, (reply.file_name, content_of(reply)))

    def mark_undelivered(self, reply: Reply) -> None:
        """Puts a stored reply into the outbox again."""
        statement = f"INSERT OR IGNORE INTO outbox SELECT id FROM replies WHERE {_SAME_REPLY}"
        self._execute(statement, (reply.file_name, content_of(reply)))

    def last_report_time(self, party: str) -> datetime | None:
        """Returns when the latest anomaly report or confirmation about a party was created, in any market."""
        query = "SELECT max(at) FROM replies WHERE party = ? AND kind != 'acknowledgement'"
        (created,) = self._execute(query, [str(party)]).fetchone()
        return datetime.fromisoformat(created).replace(microsecond=0) if created else None


class ReplyTableWithoutArchive(ReplyTable):
    """Keeps a delivered reply only if it can be asked for again, as an acknowledgement or a final report can."""

    def mark_delivered(self, reply: Reply) -> None:
        """Takes a reply out of the outbox, and drops its content unless it belongs to a document or a cut-off.

        Emptied rows are deleted, except those of the party's latest report, which `last_report_time` needs.
        """
        super().mark_delivered(reply)
        is_needless = "document IS NULL AND cut_off IS NULL"
        statement = f"UPDATE replies SET content = x'' WHERE {_SAME_REPLY} AND {is_needless}"
        self._execute(statement, (reply.file_name, content_of(reply)))
        statement = "DELETE FROM replies WHERE party = ? AND kind != 'acknowledgement' AND at < ? AND content = x''"
        if last_time := self.last_report_time(reply.party):
            self._execute(statement, (reply.party, last_time.isoformat()))


def _creation_time(reply: Reply) -> datetime:
    """Returns when a reply was created, from the six numbers in the last part of its file name.

    `strptime` would refuse a year of fewer than four digits, which a caller's own clock may give.
    """
    last_part = reply.file_name.rpartition("_")[2]
    year, month, day, hour, minute, second = map(int, re.findall(r"\d+", last_part))
    return datetime(year, month, day, hour, minute, second, tzinfo=UTC)
