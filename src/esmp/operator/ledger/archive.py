"""Reads the documents and replies of a ledger of any format, and never changes it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from pathlib import Path
from typing import Any, NamedTuple

from esmp.errors import EsmpError
from esmp.formats.dialects.salvage import salvage_header
from esmp.formats.reply import Reply, decompressed
from esmp.formats.sources import Payload
from esmp.model.documents import Market, Received
from esmp.model.profile import Profile
from esmp.model.time import Interval, day_of, local, local_day
from esmp.operator.ledger.columns import IS_NEAR, near
from esmp.operator.ledger.database import has_file, read_rows
from esmp.operator.ledger.json_forms import state_from_json, states_from_rows
from esmp.operator.ledger.json_series import interval_from_text
from esmp.profiles.stored import profile_from

_ROWS_AT_ONCE = 16

Days = Sequence[date] | None
"""The delivery days whose replies are wanted, by the date that starts a reply's file name. None stands for all."""


class ReplyRow(NamedTuple):
    """Where a reply is stored, and what is needed to choose it without loading it."""

    id: int
    document_id: int | None
    """The document that it answers. None for a report of a run."""
    kind: str
    party: str


@dataclass(frozen=True)
class Archive:
    """A ledger as a reader sees it. The file is held open only for one query at a time.

    Documents and replies never change once they are stored. So one query chooses the rows of one moment, and later
    queries can load them while the operator works on.
    """

    path: Path

    def check_exists(self) -> None:
        """Raises if there is no such file, because a mistyped path must not look like an empty ledger."""
        if not has_file(self.path):
            raise EsmpError(f"there is no ledger {self.path}")

    def documents(self) -> Iterator[tuple[int, str | None, bytes, str]]:
        """Yields the id, name, bytes and time of receipt of every document, in the order of receipt."""
        document_ids = [row[0] for row in read_rows(self.path, "SELECT id FROM documents ORDER BY id", [])]
        return self._load("documents", "id, name, content, received_at", document_ids)

    def all_files(self) -> Iterator[Payload]:
        """Yields the bytes and the name of every document, in the order of receipt."""
        return (Payload(content, name) for _, name, content, _ in self.documents())

    def replies_to(self, document_id: int) -> list[bytes]:
        """Returns the stored content of each reply to a document, the oldest first."""
        rows = read_rows(self.path, "SELECT content FROM replies WHERE document = ? ORDER BY id", [document_id])
        return [content for (content,) in rows]

    def replies(self, day: date | None, party: str | None) -> Iterator[Reply]:
        """Yields the replies of one day or of all, the oldest first. If a party is given, only those about it."""
        rows = self._reply_rows_of(day) if day else self.reply_rows(None)
        reply_ids = [row.id for row in rows if party in (None, row.party)]
        for row in self._load("replies", "kind, recipient, party, file_name, summary, content", reply_ids):
            yield Reply(*row)

    def _reply_rows_of(self, day: date) -> list[ReplyRow]:
        """Lists the replies of a delivery day, the oldest first.

        Releases before 0.4.0 named a reply after the date on which its market starts. If that is not the delivery day
        of some market, only the interval in a reply, or in the document that it answers, tells its day.
        """
        text = self.profile_text(day)
        zone = (profile_from(text) if text else Profile()).time_zone
        query = f"SELECT DISTINCT interval FROM in_force WHERE {IS_NEAR}"
        day_by_start = {}
        for (interval,) in read_rows(self.path, query, near(local_day(day, zone))):
            market = interval_from_text(interval)
            if day_of(market, zone) != local(market.start, zone).date():
                day_by_start[market.start] = day_of(market, zone)
        named_after_day = self.reply_rows([day])
        if not day_by_start:
            return named_after_day
        found = []
        for row in self.reply_rows([day, *(local(start, zone).date() for start in day_by_start)]):
            (payload,) = self.answered_documents([row]) if row.kind == "acknowledgement" else self.reply_files([row])
            header = salvage_header(payload.data)
            interval = header.interval if isinstance(header, Received) else None
            if interval and interval.start in day_by_start:
                is_of_day = day_by_start[interval.start] == day
            else:
                is_of_day = row in named_after_day
            if is_of_day:
                found.append(row)
        return found

    def reply_rows(self, days: Days) -> list[ReplyRow]:
        """Lists the replies of some days, the oldest first."""
        query = "SELECT id, document, kind, party FROM replies"
        bounds = []
        if days is not None:
            query += " WHERE " + " OR ".join(["file_name BETWEEN ? AND ?"] * len(days))
            bounds = [bound for day in days for bound in _range_of_names(day)]
        return sorted(map(ReplyRow._make, read_rows(self.path, query, bounds)))

    def undelivered_ids(self) -> set[int]:
        """Returns the ids of the replies that are still to be delivered. Formats before 3 do not record that."""
        return {reply_id for (reply_id,) in read_rows(self.path, "SELECT reply FROM outbox", [], since_format=3)}

    def answered_documents(self, replies: Sequence[ReplyRow]) -> Iterator[Payload]:
        """Yields the documents that these replies answer, in the order of receipt."""
        document_ids = sorted({reply.document_id for reply in replies if reply.document_id})
        for content, name in self._load("documents", "content, name", document_ids):
            yield Payload(content, name)

    def reply_files(self, replies: Sequence[ReplyRow]) -> Iterator[Payload]:
        """Yields the XML and the file name of each of these replies."""
        for content, name in self._load("replies", "content, file_name", [reply.id for reply in replies]):
            yield Payload(decompressed(content), name)

    def profile_text(self, day: date | None) -> str | None:
        """Returns the stored profile that holds for a day, or None if no market has been settled.

        It is that of the latest settled market that starts by noon UTC on the day. Without a day, or without such a
        market, it is that of the latest settled market of all.
        """
        latest_start = f"{day or date.max}T12:00"
        query = """SELECT state FROM markets WHERE state LIKE '%"profile"%' ORDER BY interval > ?, interval DESC"""
        for (state,) in read_rows(self.path, query, [latest_start], since_format=2):
            if profile := state_from_json(state).profile:
                return profile
        return None

    def open_time(self) -> dict[Market, Interval]:
        """Returns the time that is not final, for each market that is not closed."""
        states = states_from_rows(read_rows(self.path, "SELECT * FROM markets", [], since_format=2))
        return {
            market: Interval(state.final_until or market.interval.start, market.interval.end)
            for market, state in states.items()
            if not state.is_closed
        }

    def _load(self, table: str, columns: str, ids: Sequence[int]) -> Iterator[Any]:
        """Yields some columns of the rows with these ascending ids. It fetches a few at a time, to save memory."""
        for first in range(0, len(ids), _ROWS_AT_ONCE):
            portion = ids[first : first + _ROWS_AT_ONCE]
            placeholders = ", ".join("?" * len(portion))
            query = f"SELECT {columns} FROM {table} WHERE id IN ({placeholders}) ORDER BY id"
            yield from read_rows(self.path, query, portion)


def _range_of_names(day: date) -> tuple[str, str]:
    """Returns two texts between which the file names of a day's replies sort. Such a name starts as `20260115_`."""
    digits = day.isoformat().replace("-", "")
    return digits, f"{digits}~"
