"""Checks each key and value of a profile, and lays them over the profile that it extends."""

import re
import zoneinfo
from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import replace
from datetime import time
from typing import Any

from esmp.dialects.versions import entries
from esmp.errors import DocumentError, Problem, nearest, quoted, refusal
from esmp.matching.policies import POLICIES
from esmp.model.profile import Gate, Profile
from esmp.model.time import Resolution
from esmp.rules.book import rules_of
from esmp_bindings import codes

FORMAT = 1

Parser = Callable[[Any, str], Any]
"""Takes a TOML value and the key that it stands under."""

_CODE_LISTS = {code_list.__name__: code_list for code_list in codes.Code.__subclasses__()}


def apply_settings(base: Profile, settings: Mapping[str, Any]) -> Profile:
    if settings.get("format", FORMAT) != FORMAT:
        raise refusal(f"this release reads format {FORMAT} only: upgrade esmp", element="format")
    added = _table(dict.fromkeys(_CODE_LISTS, _list_of(_word)))(settings.get("local_codes", {}), "local_codes")
    local_codes = base.local_codes | {(name, code) for name, listed in added.items() for code in listed}
    base = replace(base, local_codes=local_codes)

    values = _table(_parsers(base))(settings, "")
    for handled in ("format", "extends", "local_codes"):
        values.pop(handled, None)
    values["severities"] = {**base.severities, **values.pop("rules", {})}
    values["replies"] = {**base.replies, **values.get("replies", {})}
    return replace(base, **values.pop("matching", {}), **values)


def _parsers(profile: Profile) -> dict[str, Parser]:
    def codes_of(name: str) -> Parser:
        local = [code for code_list, code in profile.local_codes if code_list == name]
        return _list_of(_one_of([*_CODE_LISTS[name], *sorted(local)]))

    gate = _table(
        {"business_types": codes_of("BusinessType"), "minutes_before": _whole(), "day": _whole(), "time": _time}
    )
    return {
        **dict.fromkeys(("format", "extends", "local_codes"), lambda value, key: value),
        **dict.fromkeys(("operators", "parties"), _list_of(_party)),
        **dict.fromkeys(("areas", "domains"), _list_of(_word)),
        **dict.fromkeys(("production_party", "consumption_party"), _party),
        "time_zone": _zone,
        "sender_roles": codes_of("RoleType"),
        "process_types": codes_of("ProcessType"),
        "business_types": codes_of("BusinessType"),
        "units": codes_of("UnitOfMeasureType"),
        "resolutions": _list_of(_resolution),
        "decimals": _whole(0, 100),
        "partial": _truth,
        "interval_errors": _one_of(["reject", "zero"]),
        "gates": _list_of(lambda value, key: _gate(gate(value, key), key)),
        "replies": _table(
            {
                kind: _one_of([entry.version for entry in entries(kind).values() if entry.family == "cim"])
                for kind in ("acknowledgement", "anomaly_report", "confirmation")
            }
        ),
        "rules": _table({rule.name: _one_of(["reject", "warn", "off"]) for rule in rules_of(profile)}),
        "matching": _table(
            {"mismatch": _one_of(POLICIES), "unmatched": _one_of(["zero", "impose"]), "priority": _list_of(_party)}
        ),
    }


def _collect(items: Iterator[tuple[Parser, Any, str]]) -> list[Any]:
    """Parses them all, so that every fault is reported at once."""
    values = []
    problems: list[Problem] = []
    for parse, value, key in items:
        try:
            values.append(parse(value, key))
        except DocumentError as error:
            problems += error.problems
    if problems:
        raise DocumentError(problems)
    return values


def _table(parsers: Mapping[str, Parser]) -> Parser:
    def unknown(value: Any, key: str) -> None:
        raise refusal(f"unknown key; did you mean {nearest(key.rpartition('.')[2], parsers)}?", element=key)

    def parse(table: Any, key: str) -> dict[str, Any]:
        _require(isinstance(table, dict), table, key, f"a table, as in [{key}]")
        items = ((parsers.get(name, unknown), value, f"{key}.{name}".lstrip(".")) for name, value in table.items())
        return dict(zip(table, _collect(items), strict=True))

    return parse


def _list_of(parse_item: Parser) -> Parser:
    def parse(items: Any, key: str) -> tuple[Any, ...]:
        _require(isinstance(items, list), items, key, "a list, in square brackets")
        return tuple(_collect((parse_item, item, key) for item in items))

    return parse


def _one_of(choices: Collection[str]) -> Parser:
    def parse(value: Any, key: str) -> str:
        if not isinstance(value, str) or value not in choices:
            match = nearest(str(value), choices)
            raise refusal(f'{quoted(value)} is not a valid value; did you mean "{match}"?', element=key)
        return value

    return parse


def _whole(lowest: int = -1_000_000, highest: int = 1_000_000) -> Parser:
    def parse(value: Any, key: str) -> Any:
        fits = type(value) is int and lowest <= value <= highest
        return _require(fits, value, key, f"a whole number from {lowest} to {highest}, without quotes")

    return parse


def _require(holds: object, value: Any, key: str, wanted: str) -> Any:
    if not holds:
        raise refusal(f"{quoted(value)} is not valid here: give {wanted}", element=key)
    return value


def _truth(value: Any, key: str) -> Any:
    return _require(isinstance(value, bool), value, key, "true or false, without quotes")


def _word(value: Any, key: str) -> Any:
    return _require(isinstance(value, str) and re.fullmatch(r"\S+", value), value, key, "a code, in quotes")


def _party(value: Any, key: str) -> Any:
    return _require(len(_word(value, key)) <= 16, value, key, "a code of at most 16 characters")


def _zone(value: Any, key: str) -> zoneinfo.ZoneInfo:
    try:
        return zoneinfo.ZoneInfo(value)
    except (KeyError, TypeError, ValueError, OSError):
        return zoneinfo.ZoneInfo(_one_of(sorted(zoneinfo.available_timezones()))(value, key))


def _resolution(value: Any, key: str) -> Resolution | None:
    try:
        resolution = Resolution.parse(str(value))
    except ValueError:
        resolution = None
    _require(resolution and resolution.is_positive, value, key, 'a positive duration such as "PT15M"')
    return resolution


def _time(value: Any, key: str) -> time:
    is_clock = re.fullmatch(r"([01]\d|2[0-3]):[0-5]\d(:[0-5]\d)?", str(value))
    return time.fromisoformat(str(_require(is_clock, value, key, 'a local time such as "16:00"')))


def _gate(values: dict[str, Any], key: str) -> Gate:
    if values.keys() - {"business_types"} not in ({"minutes_before"}, {"day", "time"}):
        raise refusal("a gate needs either minutes_before, or both day and time", element=key)
    return Gate(at=values.pop("time", time()), **values)
