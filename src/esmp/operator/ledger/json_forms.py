"""The model as JSON, for the ledger's columns. These forms are part of the ledger's format."""

import json
from collections.abc import Callable, Iterable, Sequence
from dataclasses import asdict, fields
from datetime import UTC, datetime, timedelta, timezone
from functools import lru_cache, partial
from typing import Any
from zoneinfo import ZoneInfo

from esmp.core.matching.terms import Confirmed, Holder
from esmp.core.rules.book import Finding
from esmp.model.curve import spelled
from esmp.model.documents import Dialect, InForce, Refusal, Schedule
from esmp.model.series import Identifier, Period, Series, SeriesKey, one_way
from esmp.model.time import Interval, Resolution, utc_text
from esmp.operator.ledger.store import Directive, MarketState
from esmp.support.packed import Packed
from esmp_bindings import codes

_CODE_LISTS = {
    **dict.fromkeys(("sender_role", "receiver_role", "subject_role"), "RoleType"),
    "type": "MessageType",
    "process_type": "ProcessType",
    "classification": "ClassificationType",
    "business_type": "BusinessType",
    "product": "EnergyProductType",
    "aggregation": "ObjectAggregationType",
    "contract_type": "ContractType",
    "unit": "UnitOfMeasureType",
    "curve_type": "CurveType",
}


@lru_cache(maxsize=1024)
def _code(field: str, text: str | None) -> Any:
    """A member of its list, as when it was read, since a user's rule may see it. A local code stays text."""
    try:
        return getattr(codes, _CODE_LISTS[field])(text)
    except ValueError:
        return text


def _json(value: object) -> str:
    return json.dumps(value, default=utc_text, separators=(",", ":"))


def of_findings(findings: Iterable[Finding]) -> str:
    return _json([asdict(finding) for finding in findings])


def findings_from(text: str) -> tuple[Finding, ...]:
    return tuple(Finding(**one | {"intervals": intervals_from(one["intervals"])}) for one in json.loads(text))


def intervals_from(pairs: Iterable[Sequence[str]]) -> tuple[Interval, ...]:
    return tuple(interval_from("/".join(pair)) for pair in pairs)


@lru_cache(maxsize=1024)
def interval_from(text: str) -> Interval:
    return Interval(*map(datetime.fromisoformat, text.split("/")))


def of_state(state: MarketState) -> str:
    silent = {_of_identifier(party): dialect for party, dialect in state.silent.items()}
    return _json({field.name: getattr(state, field.name) for field in fields(state)} | {"silent": silent})


def state_from(text: str) -> MarketState:
    values = json.loads(text)
    until, silent = values.pop("final_until", None), values.pop("silent", {})
    dialects = {_identifier(party): Dialect(*dialect) for party, dialect in silent.items()}
    return MarketState(**values, final_until=until and datetime.fromisoformat(until), silent=dialects)


def of_in_force(held: InForce) -> str:
    refusals = [(one.place, _of_series(one.zeros), one.cause) for one in held.refusals]
    return _json({"schedule": _of_document(held.schedule), "refusals": refusals})


def in_force_from(text: str) -> InForce:
    values = json.loads(text)
    refusals = tuple(Refusal(place, _series(zeros), cause) for place, zeros, cause in values["refusals"])
    return InForce(_document(Schedule, values["schedule"]), refusals)


def of_document(document: Directive) -> str:
    return _json(_of_document(document))


def document_from(kind: type[Directive], text: str) -> Directive:
    return _document(kind, json.loads(text))


def of_trade(key: SeriesKey) -> str:
    """Without coding schemes, which tell no two trades apart."""
    return _json([getattr(key, field.name) for field in fields(key)])


def of_standing(confirmed: Iterable[Confirmed]) -> str:
    return _json(
        [
            {
                "key": _of_key(one.key),
                "detail": one.detail,
                "sides": [_of_identifier(one.buyer), _of_identifier(one.seller)],
                "parts": [_of_series(part) for part in one.parts],
                "shares": [(*holder, share and _of_series(share)) for holder, share in one.shares.items()],
                "asked": one.asked and _of_series(one.asked),
            }
            for one in confirmed
        ]
    )


def standing_from(text: str) -> tuple[SeriesKey, tuple[Confirmed, ...]]:
    confirmed = tuple(
        Confirmed(
            _key(one["key"]),
            tuple(one["detail"]),
            _identifier(one["sides"][0]),
            _identifier(one["sides"][1]),
            tuple(map(_series, one["parts"])),
            {Holder(*holder): share and _series(share) for *holder, share in one["shares"]},
            one["asked"] and _series(one["asked"]),
        )
        for one in json.loads(text)
    )
    return one_way(confirmed[0].key), confirmed


def _of_document(document: Directive) -> dict[str, Any]:
    values = {field.name: getattr(document, field.name) for field in fields(document)}
    for name, value in values.items():
        if isinstance(value, Identifier | Interval):
            values[name] = _of_identifier(value) if isinstance(value, Identifier) else str(value)
    return values | {"series": [_of_series(series) for series in document.series]}


def _document(kind: type[Directive], values: dict[str, Any]) -> Directive:
    readers: dict[str, Callable[[Any], Any]] = {
        **dict.fromkeys(("sender", "receiver", "domain", "subject"), _identifier),
        **dict.fromkeys(("interval", "matching_period"), interval_from),
        **{name: partial(_code, name) for name in _CODE_LISTS},
        "dialect": lambda parts: Dialect(*parts),
        "created": datetime.fromisoformat,
        "series": lambda listed: tuple(map(_series, listed)),
    }
    read = {name: readers[name](value) for name, value in values.items() if name in readers and value is not None}
    return kind(**values | read)


def _of_identifier(code: Identifier | None) -> str | None:
    return None if code is None else f"{code.scheme} {code}"


@lru_cache(maxsize=65536)
def _identifier(text: str | None) -> Any:
    scheme, _, code = (text or "").partition(" ")
    return None if text is None else Identifier(code, scheme)


def _of_key(key: SeriesKey) -> list[str | None]:
    named = (key.in_area, key.out_area, key.in_party, key.out_party, key.metering_point, key.line)
    plain = [key.business_type, key.product, key.aggregation, key.contract_type, key.agreement]
    return [*plain, *map(_of_identifier, named)]


def _key(values: list[Any]) -> SeriesKey:
    business_type, product, aggregation, contract_type, agreement, *named = values
    in_area, out_area, in_party, out_party, metering_point, line = map(_identifier, named)
    return SeriesKey(
        business_type=_code("business_type", business_type),
        product=_code("product", product),
        aggregation=_code("aggregation", aggregation),
        in_area=in_area,
        out_area=out_area,
        metering_point=metering_point,
        in_party=in_party,
        out_party=out_party,
        contract_type=_code("contract_type", contract_type),
        agreement=agreement,
        line=line,
    )


def _of_series(series: Series) -> list[Any]:
    """Without reasons: the sender's own count for nothing."""
    periods = [_of_period(period) for period in series.periods]
    return [series.id, series.version, _of_key(series.key), series.unit, series.curve_type, periods, series.zeroed]


def _series(values: list[Any]) -> Series:
    name, version, key, unit, curve_type, periods, zeroed = values
    return Series(
        id=name,
        version=version,
        key=_key(key),
        unit=_code("unit", unit),
        curve_type=_code("curve_type", curve_type),
        periods=tuple(map(_period, periods)),
        zeroed=intervals_from(zeroed) if zeroed else (),
    )


def _of_period(period: Period) -> list[Any]:
    """Positions that count from 1 are given by their number."""
    count, zone = len(period.positions), period.resolution.zone
    positions = count if period.positions == range(1, count + 1) else list(period.positions)
    clock = zone.key if isinstance(zone, ZoneInfo) else (zone.utcoffset(None) or timedelta()) // timedelta(minutes=1)
    steps = [period.resolution.text, clock if period.resolution.follows_calendar else None]
    return [_interval_text(period.interval), *steps, positions, spelled(period.quantities)]


def _period(values: list[Any]) -> Period:
    interval, resolution, clock, positions, quantities = values
    zone = UTC if clock is None else ZoneInfo(clock) if isinstance(clock, str) else timezone(timedelta(minutes=clock))
    positions = range(1, positions + 1) if isinstance(positions, int) else tuple(positions)
    steps = Resolution.parse(resolution, zone)
    return Period(interval_from(interval), steps, positions, Packed(quantities) if quantities else ())


_interval_text = lru_cache(maxsize=1024)(Interval.__str__)
