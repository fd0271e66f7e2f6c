"""Findings, states, documents and standing values, to and from the JSON in the ledger's columns.

These forms are part of the ledger's format.
"""

import json
from collections.abc import Container, Iterable, Sequence
from dataclasses import fields
from datetime import datetime
from typing import Any

from esmp.core.matching.context import Confirmed, Holder, NamedParties
from esmp.core.rules.book import Finding
from esmp.model.documents import Dialect, Document, InForce, Market, Refusal, Schedule
from esmp.model.series import Identifier, Series, SeriesKey, one_way
from esmp.model.time import Interval, utc_text
from esmp.operator.ledger.json_series import (
    CODE_LISTS,
    code_from_text,
    identifier_from_text,
    identifier_to_text,
    interval_from_text,
    intervals_from_pairs,
    key_from_list,
    key_to_list,
    series_from_list,
    series_to_list,
)
from esmp.operator.ledger.stored_types import ConfirmedTrades, Directive, MarketState

_PARTIES_IN_A_TRADE = slice(6, 8)
"""Where the list that `trade_to_json` writes has the in party and the out party."""


def findings_to_json(findings: Iterable[Finding]) -> str:
    """Writes findings as a JSON list, with an object for each.

    A user's rule may have given any object as the text, such as an exception, so that is stored as it prints.
    """
    return to_json([_field_values(finding) | {"text": str(finding.text)} for finding in findings])


def findings_from_json(text: str) -> tuple[Finding, ...]:
    """Rebuilds the findings that `findings_to_json` wrote."""
    findings = []
    for values in json.loads(text):
        values["intervals"] = intervals_from_pairs(values["intervals"])
        findings.append(Finding(**values))
    return tuple(findings)


def state_to_json(state: MarketState) -> str:
    """Writes a market's state as a JSON object, with a member for each field."""
    values = _field_values(state)
    values["silent"] = {identifier_to_text(party): dialect for party, dialect in state.silent.items()}
    return to_json(values)


def state_from_json(text: str) -> MarketState:
    """Rebuilds a market's state from its JSON. A field that is missing there gets its default."""
    values = json.loads(text)
    if values.get("final_until"):
        values["final_until"] = datetime.fromisoformat(values["final_until"])
    silent = values.get("silent", {})
    values["silent"] = {identifier_from_text(party): Dialect(*dialect) for party, dialect in silent.items()}
    return MarketState(**values)


def states_from_rows(rows: Iterable[Sequence[str]]) -> dict[Market, MarketState]:
    """Rebuilds each market and its state, from rows of the table `markets`."""
    return {
        Market(operator, interval_from_text(interval), process_type): state_from_json(state)
        for operator, interval, process_type, state in rows
    }


def in_force_to_json(in_force: InForce) -> str:
    """Writes a schedule in force, with the series that were refused in it, as a JSON object."""
    refusals = [(refusal.place, refusal.zeros, refusal.cause) for refusal in in_force.refusals]
    return to_json({"schedule": in_force.schedule, "refusals": refusals, "former": in_force.former_keys})


def in_force_from_json(text: str) -> InForce:
    """Rebuilds the schedule in force that `in_force_to_json` wrote."""
    values = json.loads(text)
    refusals = tuple(Refusal(place, series_from_list(zeros), cause) for place, zeros, cause in values["refusals"])
    former_keys = tuple(map(key_from_list, values.get("former", ())))
    return InForce(_document_from_dict(Schedule, values["schedule"]), refusals, former_keys)


def document_from_json(kind: type[Directive], text: str) -> Directive:
    """Rebuilds a schedule or a rights document from its JSON. `kind` says which of the two it is."""
    return _document_from_dict(kind, json.loads(text))


def trade_to_json(trade: SeriesKey) -> str:
    """Writes a trade's key as the text that identifies its row. Coding schemes are left out, as keys ignore them."""
    return to_json(list(_field_values(trade).values()))


def trade_from_json(text: str) -> SeriesKey:
    """Rebuilds a key that equals the one that `trade_to_json` wrote, and so can be looked up in its place."""
    names = [field.name for field in fields(SeriesKey)]
    return SeriesKey(**dict(zip(names, json.loads(text), strict=True)))


def standing_from_json(rows: Iterable[tuple[str, str]], skipped: Container[NamedParties] = ()) -> ConfirmedTrades:
    """Rebuilds standing values from the JSON of each trade and of its records, except between some parties."""
    standing = {}
    for trade, text in rows:
        if frozenset(json.loads(trade)[_PARTIES_IN_A_TRADE]) not in skipped:
            records = tuple(map(_confirmed_from_dict, json.loads(text)))
            # A record's key has the coding schemes, which that of the row lacks.
            standing[one_way(records[0].key) if records else trade_from_json(trade)] = records
    return standing


def _confirmed_to_dict(confirmed: Confirmed) -> dict[str, Any]:
    """Returns the stored form of what one pair was confirmed at. Each share is its holder's fields, then its series."""
    return {
        "key": confirmed.key,
        "detail": confirmed.detail,
        "sides": [identifier_to_text(confirmed.buyer), identifier_to_text(confirmed.seller)],
        "parts": confirmed.parts,
        "shares": [(*holder, share) for holder, share in confirmed.shares.items()],
        "asked": confirmed.asked,
    }


def _confirmed_from_dict(values: dict[str, Any]) -> Confirmed:
    """Rebuilds what one pair was confirmed at, from its stored form."""
    buyer, seller = values["sides"]
    return Confirmed(
        key_from_list(values["key"]),
        tuple(values["detail"]),
        identifier_from_text(buyer),
        identifier_from_text(seller),
        tuple(map(series_from_list, values["parts"])),
        {Holder(*holder): series_from_list(share) if share else None for *holder, share in values["shares"]},
        series_from_list(values["asked"]) if values["asked"] else None,
    )


def _document_to_dict(document: Document) -> dict[str, Any]:
    """Returns the stored form of a schedule or a rights document: each field by its name."""
    values = _field_values(document)
    for name, value in values.items():
        if isinstance(value, Identifier):
            values[name] = identifier_to_text(value)
        elif isinstance(value, Interval):
            values[name] = str(value)
    return values


def _document_from_dict(kind: type[Directive], values: dict[str, Any]) -> Directive:
    """Rebuilds a document of the given class from its stored fields."""
    return kind(**{name: _read_document_field(name, value) for name, value in values.items()})


def _read_document_field(name: str, value: Any) -> Any:
    """Turns the stored value of one field of a document back into the type that the model gives that field."""
    if value is None:
        return None
    if name in CODE_LISTS:
        return code_from_text(name, value)
    match name:
        case "sender" | "receiver" | "domain" | "subject":
            return identifier_from_text(value)
        case "interval" | "matching_period":
            return interval_from_text(value)
        case "dialect":
            return Dialect(*value)
        case "created":
            return datetime.fromisoformat(value)
        case "series":
            return tuple(map(series_from_list, value))
    return value


def _field_values(instance: Any) -> dict[str, Any]:
    """Returns the fields of a dataclass by their names. Unlike `asdict`, it leaves their values as they are."""
    return {field.name: getattr(instance, field.name) for field in fields(instance)}


def to_json(value: object) -> str:
    """Writes JSON without spaces. The value may hold documents, standing values, series, keys and times."""
    return json.dumps(value, default=_stored_form, separators=(",", ":"))


def _stored_form(value: Any) -> object:
    """Returns what stands in JSON for an object that JSON has no form for."""
    match value:
        case Series():
            return series_to_list(value)
        case SeriesKey():
            return key_to_list(value)
        case Confirmed():
            return _confirmed_to_dict(value)
        case Document():
            return _document_to_dict(value)
    return utc_text(value)
