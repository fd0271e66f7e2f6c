"""Checks each key and value of a profile, and lays them over the profile that it extends."""

import re
import zoneinfo
from collections.abc import Mapping
from dataclasses import fields, replace
from datetime import date, time
from typing import Any

from esmp.core.matching.policies import POLICIES
from esmp.core.rules.book import rules_of
from esmp.errors import refusal
from esmp.formats.dialects.versions import reply_versions
from esmp.model.documents import FINAL
from esmp.model.gates import Calendar, Deadline, Gate, Scope
from esmp.model.profile import Precision, Profile
from esmp.model.time import Resolution
from esmp.profiles.parsers import Parser, list_of, mapping, one_of, require, table, truth, whole
from esmp_bindings import codes

FORMAT = 1

_MOST_DAYS_OFF = 180

_CODE_LISTS = {code_list.__name__: code_list for code_list in codes.Code.__subclasses__()}


def apply_settings(base: Profile, settings: Mapping[str, Any]) -> Profile:
    require(not isinstance(settings.get("format"), str), settings.get("format"), "format", "a number, without quotes")
    if settings.get("format", FORMAT) != FORMAT:
        raise refusal(f"this release reads format {FORMAT} only: upgrade esmp", element="format")
    added = table(dict.fromkeys(_CODE_LISTS, list_of(_word)))(settings.get("local_codes", {}), "local_codes")
    local_codes = base.local_codes | {(name, code) for name, listed in added.items() for code in listed}
    base = replace(base, local_codes=local_codes)

    values = table(_parsers(base))(settings, "")
    for handled in ("format", "extends", "local_codes"):
        values.pop(handled, None)
    values["severities"] = {**base.severities, **values.pop("rules", {})}
    replies = values.get("replies", {})
    values |= {name: replies.pop(name) for name in ("firm_type", "mark_matched") if name in replies}
    values["replies"] = {**base.replies, **replies}
    values["calendar"] = _calendar(base.calendar, values.get("calendar", {}))
    for name in values.keys() & {"mandates", "operator_areas"}:
        values[name] = {**(getattr(base, name) or {}), **values[name]}
    return replace(base, **values.pop("matching", {}), **values)


def _parsers(profile: Profile) -> dict[str, Parser]:
    def known(name: str) -> list[str]:
        return [*_CODE_LISTS[name], *sorted(code for code_list, code in profile.local_codes if code_list == name)]

    def codes_of(name: str) -> Parser:
        return list_of(one_of(known(name)))

    scope = {
        "business_types": codes_of("BusinessType"),
        "process_types": codes_of("ProcessType"),
        "contract_types": codes_of("ContractType"),
        "other_areas": list_of(_word),
        "units": codes_of("UnitOfMeasureType"),
        **dict.fromkeys(("sender_roles", "except_sender_roles"), codes_of("RoleType")),
    }
    deadline = {"minutes_before": whole(), "day": whole(), "time": _time}
    deadline |= {"working_days": whole(-30, 30), "months": whole(-120, 120)}
    gate = table({**scope, **deadline, "first_version": truth, "opens": table(deadline)})
    precision = table({**scope, "decimals": whole(0, 100)})
    versions = {kind: one_of(reply_versions(kind)) for kind in ("acknowledgement", "anomaly_report", "confirmation")}
    firm_type = one_of([code for code in known("MessageType") if code != FINAL])
    return {
        **dict.fromkeys(("format", "extends", "local_codes"), lambda value, key: value),
        **dict.fromkeys(("operators", "parties", "neighbours"), list_of(_party)),
        **dict.fromkeys(("areas", "domains", "one_to_one_areas"), list_of(_word)),
        **dict.fromkeys(("production_party", "consumption_party"), _party),
        **dict.fromkeys(("process_types", "same_schedule"), scope["process_types"]),
        **dict.fromkeys(("business_types", "trade_types"), scope["business_types"]),
        "time_zone": _zone,
        "mandates": mapping(_party, list_of(_party)),
        "operator_areas": mapping(_party, _word),
        "sender_roles": scope["sender_roles"],
        "document_types": codes_of("MessageType"),
        "units": scope["units"],
        "resolutions": list_of(_resolution),
        "decimals": whole(0, 100),
        "precisions": list_of(lambda value, key: _precision(precision(value, key), key)),
        "partial": truth,
        "interval_errors": one_of(["reject", "zero"]),
        "gates": list_of(lambda value, key: _gate(gate(value, key), key)),
        "calendar": table({"country": _country, "regions": list_of(_word), "days_off": list_of(_day_off)}),
        "replies": table({**versions, "firm_type": firm_type, "mark_matched": truth}),
        "rules": table({rule.name: one_of(["reject", "warn", "off"]) for rule in rules_of(profile)}),
        "matching": table(
            {"mismatch": one_of(POLICIES), "unmatched": one_of(["zero", "impose"]), "priority": list_of(_party)}
        ),
    }


def _word(value: Any, key: str) -> Any:
    return require(isinstance(value, str) and re.fullmatch(r"\S+", value), value, key, "a code, in quotes")


def _party(value: Any, key: str) -> Any:
    return require(len(_word(value, key)) <= 16, value, key, "a code of at most 16 characters")


def _zone(value: Any, key: str) -> zoneinfo.ZoneInfo:
    try:
        return zoneinfo.ZoneInfo(value)
    except (KeyError, TypeError, ValueError, OSError):
        return zoneinfo.ZoneInfo(one_of(sorted(zoneinfo.available_timezones()))(value, key))


def _resolution(value: Any, key: str) -> Resolution | None:
    try:
        resolution = Resolution.parse(str(value))
    except ValueError:
        resolution = None
    require(resolution and resolution.is_positive, value, key, 'a positive duration such as "PT15M"')
    return resolution


def _time(value: Any, key: str) -> time:
    is_clock = re.fullmatch(r"([01][0-9]|2[0-3]):[0-5][0-9](:[0-5][0-9])?", str(value))
    return time.fromisoformat(str(require(is_clock, value, key, 'a local time such as "16:00"')))


def _day_off(value: Any, key: str) -> str:
    text = str(value)
    try:
        date.fromisoformat(f"2000-{text}" if len(text) == len("12-24") else text)
    except ValueError:
        text = ""
    require(re.fullmatch(r"([0-9]{4}-)?[0-9]{2}-[0-9]{2}", text), value, key, 'a day such as "12-24" or "2026-12-24"')
    return text


def _country(value: Any, key: str) -> Any:
    is_code = isinstance(value, str) and re.fullmatch("[A-Z]{2}", value)
    return require(is_code and _regions_of(value) is not None, value, key, "a country's ISO code of two capitals")


def _regions_of(country: str) -> tuple[str, ...] | None:
    """None if its holidays are not known."""
    import holidays

    try:
        return holidays.country_holidays(country).subdivisions
    except NotImplementedError:
        return None


def _calendar(base: Calendar, values: dict[str, Any]) -> Calendar:
    if values.get("country", base.country) != base.country:
        base = replace(base, regions=())  # They were another country's.
    calendar = replace(base, **values)
    if len({day for day in calendar.days_off if len(day) == len("12-24")}) > _MOST_DAYS_OFF:
        text = f"too few working days are left: give at most {_MOST_DAYS_OFF} days for every year"
        raise refusal(text, element="calendar.days_off")
    if calendar.regions:
        named, key = ", ".join(calendar.regions), "calendar.regions"
        require(calendar.country, named, key, "their country too")
        regions = _regions_of(str(calendar.country)) or ()
        require(regions, named, key, "none for this country")
        list_of(one_of(regions))(list(calendar.regions), key)
    return calendar


def _scope(values: dict[str, Any]) -> Scope:
    """Takes the conditions out of the values."""
    return Scope(**{field.name: values.pop(field.name) for field in fields(Scope) if field.name in values})


def _precision(values: dict[str, Any], key: str) -> Precision:
    if "decimals" not in values:
        raise refusal("a precision needs its decimals", element=key)
    return Precision(scope=_scope(values), decimals=values["decimals"])


def _gate(values: dict[str, Any], key: str) -> Gate:
    scope, first_version, opens = _scope(values), values.pop("first_version", False), values.pop("opens", None)
    return Gate(
        scope=scope,
        first_version=first_version,
        opens=None if opens is None else _deadline(opens, f"{key}.opens"),
        closes=_deadline(values, key) if values or opens is None else None,
    )


def _deadline(values: dict[str, Any], key: str) -> Deadline:
    if values.keys() not in ({"minutes_before"}, {"day", "time"}, {"working_days", "time"}, {"months", "time"}):
        wanted = "either minutes_before, or both day and time; working_days or months may stand in place of day"
        raise refusal(f"a gate needs {wanted}", element=key)
    return Deadline(at=values.pop("time", time()), **values)
