"""One SQLite file that keeps what was received, what was answered, and what is in force.

It stores bytes and facts, and leaves reading and judging to its caller. docs/ledger.md gives the format.
"""

import json
import os
import sqlite3
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import asdict, dataclass
from datetime import datetime
from pathlib import Path
from typing import Any, NamedTuple

from esmp.codec.source import Payload
from esmp.errors import EsmpError
from esmp.model.documents import Market, Submitter
from esmp.model.time import Interval, utc_text
from esmp.rules.book import Finding

FORMAT = 1

_APPLICATION_ID = int.from_bytes(b"ESMP")
_WAIT_SECONDS = 600
_MARKET = "operator = ? AND interval = ? AND process_type = ?"
_TABLES = (
    """CREATE TABLE documents (id INTEGER PRIMARY KEY, sha256 TEXT UNIQUE, name TEXT, content BLOB NOT NULL,
        received_at TEXT NOT NULL, code TEXT, findings TEXT NOT NULL)""",
    """CREATE TABLE cut_offs (id INTEGER PRIMARY KEY, operator TEXT NOT NULL, interval TEXT NOT NULL,
        process_type TEXT NOT NULL, at TEXT NOT NULL, UNIQUE (operator, interval, process_type))""",
    """CREATE TABLE replies (id INTEGER PRIMARY KEY, document INTEGER REFERENCES documents,
        cut_off INTEGER REFERENCES cut_offs, kind TEXT NOT NULL, recipient TEXT NOT NULL, party TEXT NOT NULL,
        file_name TEXT NOT NULL, summary TEXT NOT NULL, content BLOB NOT NULL)""",
    """CREATE TABLE in_force (operator TEXT NOT NULL, interval TEXT NOT NULL, process_type TEXT NOT NULL,
        sender TEXT NOT NULL, party TEXT NOT NULL, document INTEGER NOT NULL REFERENCES documents,
        series TEXT NOT NULL, PRIMARY KEY (operator, interval, process_type, sender, party))""",
    "CREATE INDEX replies_by_document ON replies (document)",
    "CREATE INDEX replies_by_cut_off ON replies (cut_off)",
)


class StoredReply(NamedTuple):
    kind: str
    recipient: str
    party: str
    file_name: str
    summary: str
    content: bytes


class InForce(NamedTuple):
    """The last accepted document; and for each series, the document it came in and its zeroed intervals."""

    document: int
    series: dict[str, tuple[int, tuple[Interval, ...]]]


@dataclass(frozen=True)
class LedgerEntry:
    """A received document as it came, and the bytes of each reply to it."""

    name: str | None
    content: bytes
    received_at: datetime
    replies: tuple[bytes, ...]


class Ledger:
    """The ledger at `path`, created on first use. Any number of threads and processes may share it."""

    def __init__(self, path: str | os.PathLike[str]) -> None:
        self.path = Path(path)

    def __repr__(self) -> str:
        return f"Ledger({str(self.path)!r})"

    def entries(self) -> Iterator[LedgerEntry]:
        """Every received document, in the order of receipt."""
        number = 0
        while True:
            with transaction(self) as records:  # One each, so that a slow reader holds up no writer.
                found = records.entry_after(number)
            if found is None:
                return
            number, entry = found
            yield entry


def correspondence(ledger: Ledger) -> Iterator[Payload]:
    """Every document that was received and every reply that was given, the oldest first. Only reads."""
    if not ledger.path.is_file():
        raise EsmpError(f"there is no ledger {ledger.path}")
    with closing(sqlite3.connect(f"{ledger.path.absolute().as_uri()}?mode=ro", uri=True)) as database:
        for query in ("SELECT content, name FROM documents", "SELECT content, file_name FROM replies"):
            yield from (Payload(*row) for row in database.execute(query + " ORDER BY id").fetchall())


@contextmanager
def transaction(ledger: Ledger) -> Iterator["Records"]:
    """Holds the only write lock, and commits to the disk on the way out. An exception undoes everything."""
    try:
        # SQLite takes a file of one byte for an empty one, and would overwrite it.
        if ledger.path.is_file() and ledger.path.stat().st_size == 1:
            raise _not_a_ledger(ledger)
        with closing(sqlite3.connect(ledger.path.absolute(), timeout=_WAIT_SECONDS, isolation_level=None)) as database:
            database.execute("PRAGMA synchronous = EXTRA")
            database.execute("BEGIN IMMEDIATE")
            _prepare(database, ledger)
            yield Records(database)
            database.execute("COMMIT")
    except sqlite3.DatabaseError as error:
        name = getattr(error, "sqlite_errorname", "")
        if name == "SQLITE_NOTADB":
            raise _not_a_ledger(ledger) from error
        advice = {
            "FULL": "the disk is full: make room and try again",
            "IOERR": "the disk may be full: make room and try again",
            "BUSY": "another process has held it for too long",
            "CORRUPT": "it is damaged: restore it from a backup",
        }.get(f"{name}_".split("_")[1], "check that its folder exists and can be written")
        raise EsmpError(f"the ledger {ledger.path} recorded nothing ({error}); {advice}") from error


def _not_a_ledger(ledger: Ledger) -> EsmpError:
    return EsmpError(f"{ledger.path} is not an esmp ledger, and is left as it is: name another file")


def _prepare(database: sqlite3.Connection, ledger: Ledger) -> None:
    application, version, tables = (
        database.execute(query).fetchone()[0]
        for query in ("PRAGMA application_id", "PRAGMA user_version", "SELECT count(*) FROM sqlite_master")
    )
    if not (application or version or tables):
        for statement in (*_TABLES, f"PRAGMA application_id = {_APPLICATION_ID}", f"PRAGMA user_version = {FORMAT}"):
            database.execute(statement)
    elif application != _APPLICATION_ID:
        raise _not_a_ledger(ledger)
    elif version > FORMAT:
        raise EsmpError(f"the ledger {ledger.path} has format {version}, from a newer release: upgrade esmp")


class Records:
    """The ledger's contents, within one transaction."""

    def __init__(self, database: sqlite3.Connection) -> None:
        self.run = database.execute

    def add_document(
        self,
        name: str | None,
        content: bytes,
        received_at: datetime,
        replies: Sequence[StoredReply] = (),
        answer: tuple[str, str, Sequence[Finding]] | None = None,
    ) -> int:
        """`answer` is the checksum, code and findings, for a document that always gets this same reply."""
        sha256, code, findings = answer or (None, None, ())
        name = name and name.encode(errors="replace").decode()
        row = (sha256, name, content, received_at.isoformat(), code, _json([asdict(f) for f in findings]))
        number = self.run("INSERT INTO documents VALUES (NULL, ?, ?, ?, ?, ?, ?)", row).lastrowid or 0
        self._add_replies(replies, document=number)
        return number

    def answer_to(self, sha256: str) -> tuple[str, tuple[Finding, ...], StoredReply] | None:
        row = self.run("SELECT id, code, findings FROM documents WHERE sha256 = ?", [sha256]).fetchone()
        if row is None:
            return None
        findings = (Finding(**f | {"intervals": _intervals(f["intervals"])}) for f in json.loads(row[2]))
        return row[1], tuple(findings), self._replies("document", row[0])[0]

    def content(self, document: int) -> bytes:
        return bytes(self.run("SELECT content FROM documents WHERE id = ?", [document]).fetchone()[0])

    def entry_after(self, document: int) -> tuple[int, LedgerEntry] | None:
        query = "SELECT id, name, content, received_at FROM documents WHERE id > ? ORDER BY id LIMIT 1"
        for number, name, content, received_at in self.run(query, [document]).fetchall():
            replies = tuple(reply.content for reply in self._replies("document", number))
            return number, LedgerEntry(name, content, datetime.fromisoformat(received_at), replies)
        return None

    def in_force(self, submitter: Submitter) -> InForce | None:
        query = f"SELECT document, series FROM in_force WHERE {_MARKET} AND sender = ? AND party = ?"
        return next(map(_in_force, self.run(query, _submitter(submitter)).fetchall()), None)

    def all_in_force(self, market: Market) -> list[InForce]:
        query = f"SELECT document, series FROM in_force WHERE {_MARKET}"
        return [_in_force(row) for row in self.run(query, _market(market)).fetchall()]

    def put_in_force(self, submitter: Submitter, state: InForce) -> None:
        row = (*_submitter(submitter), state.document, _json(state.series))
        self.run("INSERT OR REPLACE INTO in_force VALUES (?, ?, ?, ?, ?, ?, ?)", row)

    def markets(self) -> list[Market]:
        columns = "SELECT operator, interval, process_type"
        rows = self.run(f"{columns} FROM in_force UNION {columns} FROM cut_offs").fetchall()
        return [Market(operator, _intervals([span.split("/")])[0], process) for operator, span, process in rows]

    def cut_off(self, market: Market) -> int | None:
        row = self.run(f"SELECT id FROM cut_offs WHERE {_MARKET}", _market(market)).fetchone()
        return row[0] if row else None

    def final_replies(self, cut_off: int) -> list[StoredReply]:
        return self._replies("cut_off", cut_off)

    def add_cut_off(self, market: Market, at: datetime, replies: Sequence[StoredReply]) -> None:
        row = (*_market(market), at.isoformat())
        self._add_replies(replies, cut_off=self.run("INSERT INTO cut_offs VALUES (NULL, ?, ?, ?, ?)", row).lastrowid)

    def _add_replies(
        self, replies: Sequence[StoredReply], document: int | None = None, cut_off: int | None = None
    ) -> None:
        for reply in replies:
            self.run("INSERT INTO replies VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?)", (document, cut_off, *reply))

    def _replies(self, column: str, number: int) -> list[StoredReply]:
        query = f"SELECT {', '.join(StoredReply._fields)} FROM replies WHERE {column} = ? ORDER BY id"
        return [StoredReply(*row) for row in self.run(query, [number])]


def _market(market: Market) -> tuple[str, ...]:
    return str(market.operator), str(market.interval), str(market.process_type)


def _submitter(submitter: Submitter) -> tuple[str, ...]:
    return *_market(submitter.market), str(submitter.sender), str(submitter.party)


def _json(value: object) -> str:
    return json.dumps(value, default=utc_text)


def _intervals(pairs: list[list[str]]) -> tuple[Interval, ...]:
    return tuple(Interval(*map(datetime.fromisoformat, pair)) for pair in pairs)


def _in_force(row: Any) -> InForce:
    return InForce(
        row[0], {name: (came_in, _intervals(zeroed)) for name, (came_in, zeroed) in json.loads(row[1]).items()}
    )
