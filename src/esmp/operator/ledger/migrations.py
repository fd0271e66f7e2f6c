"""The ledger's tables. A new file and an old one reach today's format by the same steps."""

import json
import sqlite3
from dataclasses import replace
from datetime import tzinfo
from functools import cache, partial

from esmp.core.rules.verdict import refusals
from esmp.errors import DocumentError
from esmp.formats.loading import schedule_of
from esmp.formats.sources import named
from esmp.formats.xml.padding import without_padding
from esmp.formats.xml.reader import EVERY_CODE, decode
from esmp.model.documents import InForce, Schedule, far_sides_in
from esmp.model.profile import Profile
from esmp.operator.ledger import json_forms
from esmp.operator.ledger.database import APPLICATION_ID, FORMAT
from esmp.operator.ledger.transaction import DiskRecords

_decode = partial(decode, strict=True, local_codes=EVERY_CODE, as_columns=True)

_MARKET = "operator TEXT NOT NULL, interval TEXT NOT NULL, process_type TEXT NOT NULL"
_FORMAT_1 = (
    """CREATE TABLE documents (id INTEGER PRIMARY KEY, sha256 TEXT UNIQUE, name TEXT, content BLOB NOT NULL,
        received_at TEXT NOT NULL, code TEXT, findings TEXT NOT NULL)""",
    f"""CREATE TABLE cut_offs (id INTEGER PRIMARY KEY, {_MARKET}, at TEXT NOT NULL,
        UNIQUE (operator, interval, process_type))""",
    """CREATE TABLE replies (id INTEGER PRIMARY KEY, document INTEGER REFERENCES documents,
        cut_off INTEGER REFERENCES cut_offs, kind TEXT NOT NULL, recipient TEXT NOT NULL, party TEXT NOT NULL,
        file_name TEXT NOT NULL, summary TEXT NOT NULL, content BLOB NOT NULL)""",
    f"""CREATE TABLE in_force ({_MARKET}, sender TEXT NOT NULL, party TEXT NOT NULL,
        document INTEGER NOT NULL REFERENCES documents, series TEXT NOT NULL,
        PRIMARY KEY (operator, interval, process_type, sender, party))""",
    "CREATE INDEX replies_by_document ON replies (document)",
    "CREATE INDEX replies_by_cut_off ON replies (cut_off)",
    f"PRAGMA application_id = {APPLICATION_ID}",
)
_FORMAT_2 = (
    "ALTER TABLE documents ADD COLUMN profile TEXT",
    "ALTER TABLE replies ADD COLUMN at TEXT",
    "ALTER TABLE in_force RENAME COLUMN series TO schedule",
    f"CREATE TABLE markets ({_MARKET}, state TEXT NOT NULL, PRIMARY KEY (operator, interval, process_type))",
    f"""CREATE TABLE standing ({_MARKET}, trade TEXT NOT NULL, confirmed TEXT NOT NULL,
        PRIMARY KEY (operator, interval, process_type, trade))""",
    f"""CREATE TABLE told ({_MARKET}, recipient TEXT NOT NULL, party TEXT NOT NULL, kind TEXT NOT NULL,
        gist TEXT NOT NULL, PRIMARY KEY (operator, interval, process_type, recipient, party, kind)) WITHOUT ROWID""",
    """CREATE TABLE far_sides (operator TEXT NOT NULL, border TEXT NOT NULL, sender TEXT NOT NULL,
        PRIMARY KEY (operator, border)) WITHOUT ROWID""",
    """CREATE TABLE directives (id INTEGER PRIMARY KEY, kind TEXT NOT NULL, sender TEXT NOT NULL,
        identification TEXT NOT NULL, interval TEXT NOT NULL, replaced INTEGER NOT NULL, at TEXT NOT NULL,
        document TEXT NOT NULL, content BLOB NOT NULL)""",
    """UPDATE replies SET at = coalesce((SELECT at FROM cut_offs WHERE id = cut_off),
        (SELECT received_at FROM documents WHERE id = document))""",
)


def migrate(database: sqlite3.Connection, found: int, zone: tzinfo) -> None:
    """Inside the caller's transaction, so that it happens wholly or not at all."""
    if found < 1:
        for statement in _FORMAT_1:
            database.execute(statement)
    if found < 2:
        for statement in _FORMAT_2:
            database.execute(statement)
        _restate_what_is_in_force(database, zone)
    database.execute(f"PRAGMA user_version = {FORMAT}")


def _restate_what_is_in_force(database: sqlite3.Connection, zone: tzinfo) -> None:
    """Format 1 noted only which document each series came in, and so had to read those again in every run."""
    records = DiskRecords(database)
    query = "SELECT document, schedule, findings FROM in_force JOIN documents ON id = document ORDER BY document"
    for number, noted, findings in database.execute(query).fetchall():
        sent, schedule, kept = _restored(database, number, json.loads(noted), zone)
        refused = {series.id for series in sent.series} - kept
        held = InForce(schedule, refusals(sent, json_forms.findings_from(findings), refused))
        records.put_in_force(schedule.submitter, held, number)
        for border in far_sides_in(schedule):
            records.hold_far_side(schedule.receiver, border, schedule.sender)
    closed = "SELECT operator, interval, process_type, ? FROM cut_offs"
    database.execute(f"INSERT OR REPLACE INTO markets {closed}", [json.dumps({"is_closed": True})])


def _restored(
    database: sqlite3.Connection, number: int, noted: dict[str, tuple[int, list[list[str]]]], zone: tzinfo
) -> tuple[Schedule, Schedule, set[str]]:
    """The last accepted document; what is in force; and the series that were accepted with that document."""

    @cache
    def read(document: int) -> Schedule:
        (content,) = database.execute("SELECT content FROM documents WHERE id = ?", [document]).fetchone()
        try:
            binding, _ = _decode(content)
        except DocumentError:  # It was accepted before there were today's limits.
            with named(f"document {document} of the ledger"):
                binding, _ = _decode(without_padding(content))
        return schedule_of(binding, Profile(time_zone=zone))

    places = {name: place for place, name in enumerate(noted)}
    series = [
        replace(one, zeroed=json_forms.intervals_from(noted[one.id][1]))
        for document in {came_in for came_in, _ in noted.values()}
        for one in read(document).series
        if one.id in noted and noted[one.id][0] == document
    ]
    series.sort(key=lambda one: places[one.id])
    kept = {name for name, (came_in, _) in noted.items() if came_in == number}
    return read(number), replace(read(number), series=tuple(series)), kept
