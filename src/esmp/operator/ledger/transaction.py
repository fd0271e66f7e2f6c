"""The ledger's contents, as rows of its tables."""

import json
import sqlite3
from collections.abc import Iterable, Mapping, Sequence
from datetime import UTC, datetime

from esmp.formats.file_names import NAME_TIME
from esmp.formats.reply import Reply, content_of
from esmp.formats.sources import Payload
from esmp.model.documents import InForce, Market, Rights, Schedule, Submitter
from esmp.model.series import Border, SeriesKey
from esmp.model.time import Interval, local
from esmp.operator.ledger import json_forms
from esmp.operator.ledger.store import ConfirmedTrades, Directive, MarketState, ReportKey, StoredVerdict, span_of

_MARKET = "operator = ? AND interval = ? AND process_type = ?"
# Both ends of an interval are written to the minute, so they compare as text.
_ENDS = "substr(interval, 1, 16), substr(interval, -17, 16)"
_NEAR = f"min({_ENDS}) <= ? AND max({_ENDS}) >= ?"
_REPLY = "kind, recipient, party, file_name, summary, content"


class DiskRecords:
    def __init__(self, database: sqlite3.Connection) -> None:
        self.run = database.execute
        self.run_each = database.executemany

    def answer_to(self, sha256: str) -> StoredVerdict | None:
        query = "SELECT id, code, findings, received_at, profile FROM documents WHERE sha256 = ? AND code NOT NULL"
        for number, code, findings, received_at, profile in self.run(query, [sha256]).fetchall():
            reply, moment = self._replies("document = ?", [number])[0], datetime.fromisoformat(received_at)
            return StoredVerdict(sha256, code, json_forms.findings_from(findings), reply, moment, profile)
        return None

    def add_document(
        self,
        payload: Payload,
        received_at: datetime,
        replies: Sequence[Reply] = (),
        answer: StoredVerdict | None = None,
    ) -> int:
        sha256, code, profile = (answer.sha256, answer.code, answer.profile) if answer else (None, None, None)
        self.run("UPDATE documents SET sha256 = NULL WHERE sha256 = ?", [sha256])
        findings = json_forms.of_findings(answer.findings if answer else ())
        row = (sha256, _name_of(payload), payload.data, received_at.isoformat(), code, findings, profile)
        number = self.run("INSERT INTO documents VALUES (NULL, ?, ?, ?, ?, ?, ?, ?)", row).lastrowid or 0
        self._add_replies(replies, document=number)
        return number

    def add_unanswered(self, payload: Payload, received_at: datetime, sha256: str) -> None:
        row = (sha256, _name_of(payload), payload.data, received_at.isoformat())
        self.run("INSERT OR IGNORE INTO documents VALUES (NULL, ?, ?, ?, ?, NULL, '[]', NULL)", row)

    def in_force(self, submitter: Submitter) -> InForce | None:
        query = f"SELECT schedule FROM in_force WHERE {_MARKET} AND sender = ? AND party = ?"
        row = self.run(query, _submitter(submitter)).fetchone()
        return json_forms.in_force_from(row[0]) if row else None

    def put_in_force(self, submitter: Submitter, held: InForce, document: int) -> None:
        self.run("INSERT OR IGNORE INTO markets VALUES (?, ?, ?, '{}')", _market(submitter.market))
        row = (*_submitter(submitter), document, json_forms.of_in_force(held))
        self.run("INSERT OR REPLACE INTO in_force VALUES (?, ?, ?, ?, ?, ?, ?)", row)

    def submitters(self, market: Market) -> list[Submitter]:
        rows = self.run(f"SELECT sender, party FROM in_force WHERE {_MARKET}", _market(market))
        return [Submitter(market, sender, party) for sender, party in rows]

    def markets(self, near: Interval | None) -> dict[Market, MarketState]:
        rows = self.run(f"SELECT operator, interval, process_type, state FROM markets WHERE {_NEAR}", _near(near))
        return {
            Market(operator, json_forms.interval_from(span), process): json_forms.state_from(state)
            for operator, span, process, state in rows
        }

    def put_state(self, market: Market, state: MarketState) -> None:
        self.run("INSERT OR REPLACE INTO markets VALUES (?, ?, ?, ?)", (*_market(market), json_forms.of_state(state)))

    def standing(self, market: Market, trades: Iterable[SeriesKey] | None = None) -> ConfirmedTrades:
        query, where = f"SELECT confirmed FROM standing WHERE {_MARKET}", _market(market)
        if trades is None:
            rows = self.run(query, where).fetchall()
        else:
            rows = [
                row for key in trades for row in self.run(f"{query} AND trade = ?", (*where, json_forms.of_trade(key)))
            ]
        return dict(json_forms.standing_from(text) for (text,) in rows)

    def put_standing(self, market: Market, changes: ConfirmedTrades) -> None:
        for trade, confirmed in changes.items():
            where = (*_market(market), json_forms.of_trade(trade))
            if confirmed:
                row = (*where, json_forms.of_standing(confirmed))
                self.run("INSERT OR REPLACE INTO standing VALUES (?, ?, ?, ?, ?)", row)
            else:
                self.run(f"DELETE FROM standing WHERE {_MARKET} AND trade = ?", where)

    def far_sides(self, operator: str) -> Mapping[Border, str]:
        rows = self.run("SELECT border, sender FROM far_sides WHERE operator = ?", [str(operator)])
        return {frozenset(json.loads(border)): sender for border, sender in rows}

    def hold_far_side(self, operator: str, border: Border, sender: str) -> None:
        row = (str(operator), json.dumps(sorted(border)), str(sender))
        self.run("INSERT OR IGNORE INTO far_sides VALUES (?, ?, ?)", row)

    def directives(self, kind: type[Directive], near: Interval | None, *, replaced: bool = False) -> list[Directive]:
        query = f"SELECT document FROM directives WHERE kind = ? AND replaced = ? AND {_NEAR} ORDER BY id"
        return [
            json_forms.document_from(kind, text) for (text,) in self.run(query, (_kind(kind), replaced, *_near(near)))
        ]

    def versions(self, document: Directive) -> dict[int, Directive]:
        query = "SELECT id, document FROM directives WHERE kind = ? AND sender = ? AND identification = ?"
        rows = self.run(query, _identity(document))
        return {number: json_forms.document_from(type(document), text) for number, text in rows}

    def add_directive(self, document: Directive, payload: Payload, at: datetime, replaces: Iterable[int]) -> None:
        self.run_each("UPDATE directives SET replaced = 1 WHERE id = ?", [(number,) for number in replaces])
        span = "/".join(f"{_minute(end)}Z" for end in span_of(document))
        row = (*_identity(document), span, at.isoformat(), json_forms.of_document(document), payload.data)
        self.run("INSERT INTO directives VALUES (NULL, ?, ?, ?, ?, 0, ?, ?, ?)", row)

    def has_rights(self) -> bool:
        return bool(self.run("SELECT 1 FROM directives WHERE kind = ?", [_kind(Rights)]).fetchone())

    def add_reports(self, market: Market, at: datetime, replies: Sequence[Reply], *, closing: bool = False) -> None:
        row = (*_market(market), at.isoformat())
        cut_off = self.run("INSERT INTO cut_offs VALUES (NULL, ?, ?, ?, ?)", row).lastrowid if closing else None
        self._add_replies(replies, cut_off=cut_off)

    def final_replies(self, market: Market) -> list[Reply]:
        return self._replies(f"cut_off = (SELECT id FROM cut_offs WHERE {_MARKET})", _market(market))

    def told(self, market: Market) -> dict[ReportKey, str]:
        rows = self.run(f"SELECT recipient, party, kind, gist FROM told WHERE {_MARKET}", _market(market))
        return {ReportKey(recipient, party, kind): gist for recipient, party, kind, gist in rows}

    def put_told(self, market: Market, gists: Mapping[ReportKey, str | None]) -> None:
        where = _market(market)
        forgotten = [(*where, *map(str, topic)) for topic, gist in gists.items() if not gist]
        self.run_each(f"DELETE FROM told WHERE {_MARKET} AND recipient = ? AND party = ? AND kind = ?", forgotten)
        rows = [(*where, *map(str, topic), gist) for topic, gist in gists.items() if gist]
        self.run_each("INSERT OR REPLACE INTO told VALUES (?, ?, ?, ?, ?, ?, ?)", rows)

    def _add_replies(self, replies: Sequence[Reply], document: int | None = None, cut_off: int | None = None) -> None:
        for reply in replies:
            at = datetime.strptime(reply.file_name.rpartition("_")[2], f"{NAME_TIME}.xml").replace(tzinfo=UTC)
            about = (reply.kind, reply.recipient, reply.party, reply.file_name, reply.summary)
            row = (document, cut_off, *about, content_of(reply), at.isoformat())
            self.run(f"INSERT INTO replies (document, cut_off, {_REPLY}, at) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)", row)

    def _replies(self, condition: str, parameters: Sequence[object]) -> list[Reply]:
        rows = self.run(f"SELECT {_REPLY} FROM replies WHERE {condition} ORDER BY id", parameters)
        return [Reply(*row) for row in rows]


def _market(market: Market) -> tuple[str, ...]:
    return str(market.operator), str(market.interval), str(market.process_type)


def _submitter(submitter: Submitter) -> tuple[str, ...]:
    return *_market(submitter.market), str(submitter.sender), str(submitter.party)


def _name_of(payload: Payload) -> str | None:
    return payload.name and payload.name.encode(errors="replace").decode()


def _kind(kind: type) -> str:
    return "rights" if kind is Rights else "imposed"


def _identity(document: Schedule | Rights) -> tuple[str, str, str]:
    return _kind(type(document)), str(document.sender), document.id


def _minute(moment: datetime) -> str:
    return local(moment, UTC).isoformat()[:16]


def _near(interval: Interval | None) -> tuple[str, str]:
    return ("9999-99", "0000") if interval is None else (_minute(max(interval)), _minute(min(interval)))
