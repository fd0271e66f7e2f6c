"""A series and its parts, to and from the lists and strings that stand for them in the ledger's JSON.

These forms are part of the ledger's format. Codes, keys, identifiers and intervals recur, so they are cached.
"""

from collections.abc import Iterable, Sequence
from datetime import UTC, datetime, timedelta, timezone, tzinfo
from functools import lru_cache
from typing import Any
from zoneinfo import ZoneInfo

from esmp.model.curve import join_quantities
from esmp.model.series import Identifier, Period, Series, SeriesKey
from esmp.model.time import Interval, Resolution
from esmp.support.packed import Packed
from esmp_bindings import codes

CODE_LISTS = {
    "sender_role": "RoleType",
    "receiver_role": "RoleType",
    "subject_role": "RoleType",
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
"""For each field of the model that holds a code, the name of its code list in the bindings."""


def series_to_list(series: Series) -> list[Any]:
    """Returns the stored form of a series. The sender's own reasons are left out, because they decide nothing."""
    periods = [_period_to_list(period) for period in series.periods]
    return [series.id, series.version, key_to_list(series.key), series.unit, series.curve_type, periods, series.zeroed]


def series_from_list(values: list[Any]) -> Series:
    """Rebuilds a series from its stored form."""
    identification, version, key, unit, curve_type, periods, zeroed = values
    return Series(
        id=identification,
        version=version,
        key=key_from_list(key),
        unit=code_from_text("unit", unit),
        curve_type=code_from_text("curve_type", curve_type),
        periods=tuple(map(_period_from_list, periods)),
        zeroed=intervals_from_pairs(zeroed) if zeroed else (),
    )


def key_to_list(key: SeriesKey) -> list[str | None]:
    """Returns the stored form of a series' key: its plain values, and then its identifiers."""
    plain_values = [key.business_type, key.product, key.aggregation, key.contract_type, key.agreement]
    identifiers = (key.in_area, key.out_area, key.in_party, key.out_party, key.metering_point, key.line)
    return [*plain_values, *map(identifier_to_text, identifiers)]


def key_from_list(values: list[Any]) -> SeriesKey:
    """Rebuilds a series' key from its stored form."""
    return _key_from(*values)


@lru_cache(maxsize=32768)
def _key_from(*values: Any) -> SeriesKey:
    business_type, product, aggregation, contract_type, agreement, *identifiers = values
    in_area, out_area, in_party, out_party, metering_point, line = map(identifier_from_text, identifiers)
    return SeriesKey(
        business_type=code_from_text("business_type", business_type),
        product=code_from_text("product", product),
        aggregation=code_from_text("aggregation", aggregation),
        in_area=in_area,
        out_area=out_area,
        metering_point=metering_point,
        in_party=in_party,
        out_party=out_party,
        contract_type=code_from_text("contract_type", contract_type),
        agreement=agreement,
        line=line,
    )


def _period_to_list(period: Period) -> list[Any]:
    """Returns the stored form of a period. Positions that run from 1 without a gap are stored as their count."""
    count = len(period.positions)
    positions = count if period.positions == range(1, count + 1) else list(period.positions)
    resolution = period.resolution
    zone = _zone_to_value(resolution.zone) if resolution.follows_calendar else None
    return [_interval_to_text(period.interval), resolution.text, zone, positions, join_quantities(period.quantities)]


def _period_from_list(values: list[Any]) -> Period:
    """Rebuilds a period from its stored form, in which the positions are either a list or only their count."""
    interval, resolution, zone, positions, quantities = values
    return Period(
        interval_from_text(interval),
        Resolution.parse(resolution, _zone_from_value(zone)),
        range(1, positions + 1) if isinstance(positions, int) else tuple(positions),
        Packed(quantities) if quantities else (),
    )


def _zone_to_value(zone: tzinfo) -> str | int:
    """Returns the stored form of a time zone: its name or, if it has none, its offset from UTC in minutes."""
    if isinstance(zone, ZoneInfo):
        return zone.key
    offset = zone.utcoffset(None) or timedelta()
    return offset // timedelta(minutes=1)


def _zone_from_value(value: str | int | None) -> tzinfo:
    """Rebuilds a time zone from its name, or from its offset in minutes. Where none is stored, it is UTC."""
    if value is None:
        return UTC
    if isinstance(value, str):
        return ZoneInfo(value)
    return timezone(timedelta(minutes=value))


@lru_cache(maxsize=1024)
def code_from_text(field_name: str, text: str | None) -> Any:
    """Returns a stored code as a member of its field's code list. A local code, or None, is returned as it is.

    A user's rule may look at the value, and must find the same type as in a document that was just read.
    """
    code_list = getattr(codes, CODE_LISTS[field_name])
    try:
        return code_list(text)
    except ValueError:
        return text


def identifier_to_text(identifier: Identifier | None) -> str | None:
    """Returns the stored form of an identifier: its coding scheme, a space and its code. None stays None."""
    return None if identifier is None else f"{identifier.scheme} {identifier}"


@lru_cache(maxsize=65536)
def identifier_from_text(text: str | None) -> Any:
    """Rebuilds an identifier from its coding scheme and its code, with a space between them. None stays None."""
    if text is None:
        return None
    scheme, _, code = text.partition(" ")
    return Identifier(code, scheme)


@lru_cache(maxsize=1024)
def _interval_to_text(interval: Interval) -> str:
    return str(interval)


@lru_cache(maxsize=1024)
def interval_from_text(text: str) -> Interval:
    """Reads an interval that is written as start/end."""
    start, end = text.split("/")
    return Interval(datetime.fromisoformat(start), datetime.fromisoformat(end))


def intervals_from_pairs(pairs: Iterable[Sequence[str]]) -> tuple[Interval, ...]:
    """Reads intervals that are each stored as a list of a start and an end."""
    return tuple(interval_from_text(f"{start}/{end}") for start, end in pairs)
