"""Creates the ledger's tables. A new file and an old one reach the current format by the same steps."""

import hashlib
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
from esmp.formats.xml.reader import decode
from esmp.formats.xml.simple_types.values import EVERY_CODE
from esmp.model.documents import InForce, Schedule
from esmp.model.profile import Profile
from esmp.model.series import Series
from esmp.operator.ledger import replacements
from esmp.operator.ledger.columns import IS_MARKET
from esmp.operator.ledger.database import APPLICATION_ID, FORMAT
from esmp.operator.ledger.json_forms import findings_from_json
from esmp.operator.ledger.json_series import intervals_from_pairs
from esmp.operator.ledger.transaction import Transaction

_MARKET = "operator TEXT NOT NULL, interval TEXT NOT NULL, process_type TEXT NOT NULL"
_TO_FORMAT_1 = (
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
_TO_FORMAT_2 = (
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
_TO_FORMAT_3 = (
    "CREATE TABLE outbox (reply INTEGER PRIMARY KEY REFERENCES replies)",
    """CREATE TABLE receipts (sha256 TEXT NOT NULL, received_at TEXT NOT NULL, operator TEXT, interval TEXT,
        process_type TEXT, is_accepted INTEGER NOT NULL, PRIMARY KEY (sha256, received_at)) WITHOUT ROWID""",
    f"CREATE TABLE reopenings (id INTEGER PRIMARY KEY, {_MARKET}, at TEXT NOT NULL)",
    "CREATE INDEX replies_by_file_name ON replies (file_name)",
    "CREATE INDEX reports_by_party ON replies (party, at) WHERE kind != 'acknowledgement'",
    # A market may be closed more than once, and SQLite can drop a UNIQUE constraint only with its table.
    f"CREATE TABLE all_cut_offs (id INTEGER PRIMARY KEY, {_MARKET}, at TEXT NOT NULL)",
    "INSERT INTO all_cut_offs SELECT * FROM cut_offs",
    "DROP TABLE cut_offs",
    "ALTER TABLE all_cut_offs RENAME TO cut_offs",
    "CREATE INDEX cut_offs_by_market ON cut_offs (operator, interval, process_type)",
    # Times are in ticks. A row that is not pending, and does not bear on closed time, decides nothing and is deleted.
    """CREATE TABLE revisions (id INTEGER PRIMARY KEY, operator TEXT NOT NULL, interval TEXT NOT NULL,
        process_type TEXT NOT NULL, sender TEXT NOT NULL, party TEXT NOT NULL, trade TEXT NOT NULL,
        received_at INTEGER NOT NULL, replaced TEXT, open_from INTEGER NOT NULL, bears_on_closed_time INTEGER NOT NULL,
        repeats_day_ahead INTEGER NOT NULL, is_pending INTEGER NOT NULL)""",
    "CREATE INDEX revisions_by_trade ON revisions (operator, interval, process_type, trade)",
    "CREATE INDEX revisions_by_submitter ON revisions (operator, interval, process_type, sender, party, trade)",
)
_TO_FORMAT_4 = (
    f"""CREATE TABLE agreed ({_MARKET}, trade TEXT NOT NULL, profile TEXT NOT NULL,
    last_revision INTEGER NOT NULL, confirmed TEXT NOT NULL, PRIMARY KEY (operator, interval, process_type, trade))""",
)


def migrate(database: sqlite3.Connection, from_format: int, zone: tzinfo) -> None:
    """Brings a database from an older format, or from none, to the current one.

    The tables are changed first, and then their rows are filled in. It runs inside the caller's transaction, so it
    happens wholly or not at all. The schedules of format 1 are read in the time zone `zone`, because that format does
    not say which one their days and months follow.
    """
    for statements in (_TO_FORMAT_1, _TO_FORMAT_2, _TO_FORMAT_3, _TO_FORMAT_4)[from_format:]:
        for statement in statements:
            database.execute(statement)
    if from_format < 2:
        _store_schedules_in_force(database, zone)
        _close_markets_past_cut_off(database)
    if from_format < 3:
        _record_receipts(database, from_format)
        _fill_outbox(database)
        replacements.add_for_unsettled_schedules(database)
    if from_format == 1:
        _mark_markets_as_reported(database)
    database.execute(f"PRAGMA user_version = {FORMAT}")


def _store_schedules_in_force(database: sqlite3.Connection, zone: tzinfo) -> None:
    """Rewrites each row of `in_force` from format 1, so that it holds the whole schedule and its refused series.

    Format 1 noted only which document each series came in, and the intervals in which it was set to zero.
    """
    transaction = Transaction(database)
    query = "SELECT document, schedule, findings FROM in_force JOIN documents ON id = document ORDER BY document"
    for document_id, origins_json, findings_json in database.execute(query).fetchall():
        read_document = cache(partial(_read_stored_schedule, database, zone))
        last_sent = read_document(document_id)
        in_force: list[Series] = []
        refused_ids = {series.id for series in last_sent.series}
        for series_id, (origin_id, zeroed) in json.loads(origins_json).items():
            as_sent = [series for series in read_document(origin_id).series if series.id == series_id]
            in_force += [replace(series, zeroed=intervals_from_pairs(zeroed)) for series in as_sent]
            if origin_id == document_id:
                refused_ids.discard(series_id)
        schedule = replace(last_sent, series=tuple(in_force))
        refused = refusals(last_sent, findings_from_json(findings_json), refused_ids)

        transaction.put_in_force(schedule.submitter, InForce(schedule, refused), document_id)
        transaction.claim_far_sides(schedule)


def _read_stored_schedule(database: sqlite3.Connection, zone: tzinfo, document_id: int) -> Schedule:
    """Reads the XML of a schedule that the ledger has accepted."""
    (content,) = database.execute("SELECT content FROM documents WHERE id = ?", [document_id]).fetchone()
    decode_strictly = partial(decode, strict=True, local_codes=EVERY_CODE, as_columns=True)
    try:
        binding, _ = decode_strictly(content)
    except DocumentError:
        # The release that accepted the document had laxer limits. Without its padding, it may fit the current ones.
        with named(f"document {document_id} of the ledger"):
            binding, _ = decode_strictly(without_padding(content))
    return schedule_of(binding, Profile(time_zone=zone))


def _close_markets_past_cut_off(database: sqlite3.Connection) -> None:
    """Gives the state "closed" to each market for which format 1 recorded a cut-off."""
    statement = "INSERT OR REPLACE INTO markets SELECT operator, interval, process_type, ? FROM cut_offs"
    database.execute(statement, [json.dumps({"is_closed": True})])


def _record_receipts(database: sqlite3.Connection, from_format: int) -> None:
    """Gives each received document its row in `receipts`, so that a poll does not answer it again.

    In a ledger of format 2, a status request gets a row only if its answer was delivered, which a row of `told` without
    an operator shows. Format 1 kept no such note, so all its requests get one. A row names a market only if its
    document is a schedule in force, which is enough for a run to select that market.
    """
    notes = database.execute("SELECT process_type FROM told WHERE operator = ''")
    answered_requests = {note.removeprefix("request ") for (note,) in notes}
    database.execute("DELETE FROM told WHERE operator = ''")
    in_force = database.execute("SELECT document, operator, interval, process_type FROM in_force")
    markets = {document_id: market for document_id, *market in in_force}

    # A status request has no checksum in its row, and neither has a document that was judged again later.
    query = "SELECT id, sha256, CASE WHEN sha256 IS NULL THEN content END, received_at, code FROM documents ORDER BY id"
    for document_id, stored_sha256, content, received_at, code in database.execute(query):
        sha256 = stored_sha256 or hashlib.sha256(content).hexdigest()
        is_request = stored_sha256 is None and code is None
        if is_request and from_format == 2 and sha256 not in answered_requests:
            continue
        market_columns = markets.get(document_id, (None, None, None))
        row = (sha256, received_at, *market_columns, document_id in markets)
        database.execute("INSERT OR REPLACE INTO receipts VALUES (?, ?, ?, ?, ?, ?)", row)


def _fill_outbox(database: sqlite3.Connection) -> None:
    """Puts into the outbox the only replies that format 2 knew as undelivered: final reports without a row in `told`.

    Format 1 noted no delivery, so the reports of a market that it closed are not put in. Such a market is recognised by
    having no count of runs.
    """
    statement = f"""INSERT INTO outbox SELECT replies.id FROM cut_offs JOIN replies ON cut_off = cut_offs.id
        WHERE {IS_MARKET}
        AND (recipient, party, kind) NOT IN (SELECT recipient, party, kind FROM told WHERE {IS_MARKET})"""
    for *market_columns, state_json in database.execute("SELECT * FROM markets").fetchall():
        if json.loads(state_json).get("runs"):
            database.execute(statement, (*market_columns, *market_columns))


def _mark_markets_as_reported(database: sqlite3.Connection) -> None:
    """Marks each market's reports as up to date, so that a poll sends nothing until the market next changes.

    Format 1 stored no intermediate reports, so nothing shows what the parties really got.
    """
    transaction = Transaction(database)
    for market, state in transaction.market_states(near=None).items():
        inputs, document_id = transaction.change_counters(), transaction.last_document(market)
        transaction.put_state(market, replace(state, reported_inputs=inputs, reported_document=document_id))
