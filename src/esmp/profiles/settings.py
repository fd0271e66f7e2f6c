"""Checks each key and value of a profile, and lays them over the profile that it extends."""

import re
import zoneinfo
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import fields, replace
from datetime import time
from typing import Any

from esmp.core.matching.policies import POLICIES
from esmp.core.rules.book import rules_of
from esmp.errors import refusal
from esmp.formats.dialects.versions import reply_versions
from esmp.formats.xml.code_lists import code_list_in_use
from esmp.model.documents import FINAL
from esmp.model.gates import Deadline, Gate, Scope
from esmp.model.profile import Precision, Profile
from esmp.model.time import Resolution
from esmp.profiles.calendars import extended_calendar, parse_country, parse_day_off
from esmp.profiles.parsers import (
    Parser,
    invalid_value,
    list_of,
    mapping_of,
    one_of,
    parse_boolean,
    table_of_keys,
    whole_number,
)
from esmp_bindings import codes

FORMAT = 1
"""The version of the profile format that this release reads."""

_CODE_LISTS = {code_list.__name__: code_list for code_list in codes.Code.__subclasses__()}
_KEYS_READ_BEFOREHAND = ("format", "extends", "local_codes")
_MOST_DECIMALS = 100
_LONGEST_PARTY_CODE = 16
_WAYS_TO_GIVE_A_DEADLINE = ({"minutes_before"}, {"day", "time"}, {"working_days", "time"}, {"months", "time"})


def apply_settings(base: Profile, settings: Mapping[str, Any]) -> Profile:
    """Returns the base profile with the settings of one TOML file laid over it. An invalid setting raises.

    The format is checked first, and then the local codes are added, because the other settings may use them.
    """
    parse_format = whole_number(lowest=1)
    if parse_format(settings.get("format", FORMAT), "format") != FORMAT:
        raise refusal(f"this release reads format {FORMAT} only: upgrade esmp", element="format")
    base = _with_local_codes(base, settings.get("local_codes", {}))
    other_settings = {key: value for key, value in settings.items() if key not in _KEYS_READ_BEFOREHAND}
    parse_settings = table_of_keys(_top_level_parsers(base))
    return _extended_profile(base, parse_settings(other_settings, ""))


def _with_local_codes(profile: Profile, table: Any) -> Profile:
    """Returns the profile with the codes of a `[local_codes]` table added to the local codes that it has."""
    parse_table = table_of_keys(dict.fromkeys(_CODE_LISTS, list_of(_parse_code)))
    added = {(name, code) for name, new_codes in parse_table(table, "local_codes").items() for code in new_codes}
    return replace(profile, local_codes=profile.local_codes | added, _built_in_codes=profile._built_in_codes - added)


def _extended_profile(base: Profile, parsed: Mapping[str, Any]) -> Profile:
    """Lays parsed settings over the base. A table is merged key by key, and any other value replaces the base's.

    Most keys have the name of their field in `Profile`. But each key of `[matching]` is a field by itself, as are
    `firm_type` and `mark_matched` of `[replies]`. The table `[rules]` is the field `severities`.
    """
    changes = dict(parsed)
    changes.update(changes.pop("matching", {}))
    changes["severities"] = {**base.severities, **changes.pop("rules", {})}
    changes["calendar"] = extended_calendar(base.calendar, parsed.get("calendar", {}))

    replies = dict(parsed.get("replies", {}))
    for name in ("firm_type", "mark_matched"):
        if name in replies:
            changes[name] = replies.pop(name)
    changes["replies"] = {**base.replies, **replies}

    for name in ("mandates", "operator_areas"):
        if name in parsed:
            changes[name] = {**(getattr(base, name) or {}), **parsed[name]}
    return replace(base, **changes)


def _top_level_parsers(profile: Profile) -> dict[str, Parser]:
    """Returns the parser for each top-level key. The profile's local codes and own rules count as valid values."""
    conditions = _condition_parsers(profile)
    parse_parties = list_of(_parse_party)
    parse_codes = list_of(_parse_code)
    parse_severity = one_of(["reject", "warn", "off"])
    return {
        # These are listed only so that a misspelling of one gets the right suggestion.
        **dict.fromkeys(_KEYS_READ_BEFOREHAND, lambda value, key: value),
        "time_zone": _parse_time_zone,
        "operators": parse_parties,
        "parties": parse_parties,
        "neighbours": parse_parties,
        "production_party": _parse_party,
        "consumption_party": _parse_party,
        "mandates": mapping_of(_parse_party, parse_parties),
        "areas": parse_codes,
        "domains": parse_codes,
        "one_to_one_areas": parse_codes,
        "operator_areas": mapping_of(_parse_party, _parse_code),
        "process_types": conditions["process_types"],
        "same_schedule": conditions["process_types"],
        "business_types": conditions["business_types"],
        "trade_types": conditions["business_types"],
        "sender_roles": conditions["sender_roles"],
        "units": conditions["units"],
        "document_types": _codes_from("MessageType", profile),
        "resolutions": list_of(_parse_resolution),
        "decimals": whole_number(0, _MOST_DECIMALS),
        "precisions": list_of(_precision_parser(conditions)),
        "partial": parse_boolean,
        "interval_errors": one_of(["reject", "zero"]),
        "gates": list_of(_gate_parser(conditions)),
        "calendar": table_of_keys(
            {"country": parse_country, "regions": parse_codes, "days_off": list_of(parse_day_off)}
        ),
        "replies": _replies_parser(profile),
        "rules": table_of_keys({rule.name: parse_severity for rule in rules_of(profile)}),
        "matching": table_of_keys(
            {"mismatch": one_of(POLICIES), "unmatched": one_of(["zero", "impose"]), "priority": parse_parties}
        ),
    }


def _valid_codes(list_name: str, profile: Profile) -> list[str]:
    """Returns the codes of an official code list, followed by those that the profile adds to it."""
    local_codes = sorted(code for name, code in profile.local_codes if name == list_name)
    return [*code_list_in_use(_CODE_LISTS[list_name]), *local_codes]


def _codes_from(list_name: str, profile: Profile) -> Parser:
    """Returns a parser for a list of codes, each from this code list or from the profile's additions to it."""
    return list_of(one_of(_valid_codes(list_name, profile)))


def _condition_parsers(profile: Profile) -> dict[str, Parser]:
    """Returns the parser for each condition: a key that limits a gate or a precision to some series."""
    parse_roles = _codes_from("RoleType", profile)
    return {
        "business_types": _codes_from("BusinessType", profile),
        "process_types": _codes_from("ProcessType", profile),
        "contract_types": _codes_from("ContractType", profile),
        "other_areas": list_of(_parse_code),
        "units": _codes_from("UnitOfMeasureType", profile),
        "sender_roles": parse_roles,
        "except_sender_roles": parse_roles,
    }


def _replies_parser(profile: Profile) -> Parser:
    """Returns the parser for the `[replies]` table. A firm confirmation may have any type but the final one's."""
    firm_types = [code for code in _valid_codes("MessageType", profile) if code != FINAL]
    version_parsers = dict.fromkeys(("acknowledgement", "anomaly_report", "confirmation"), _parse_reply_version)
    return table_of_keys({**version_parsers, "firm_type": one_of(firm_types), "mark_matched": parse_boolean})


def _parse_reply_version(value: Any, key: str) -> Any:
    """Parses the CIM version of the kind of reply that the key names. The version may come from a user's package."""
    parse_version = one_of(reply_versions(key.removeprefix("replies."), value))
    return parse_version(value, key)


def _precision_parser(conditions: Mapping[str, Parser]) -> Parser:
    """Returns the parser for one entry of `precisions`: the decimals allowed in the series that meet its conditions."""
    parse_table = table_of_keys({**conditions, "decimals": whole_number(0, _MOST_DECIMALS)})

    def parse(table: Any, key: str) -> Precision:
        values = parse_table(table, key)
        if "decimals" not in values:
            raise refusal("a precision needs its decimals", element=key)
        return Precision(scope=_scope_of(values), decimals=values["decimals"])

    return parse


def _gate_parser(conditions: Mapping[str, Parser]) -> Parser:
    """Returns the parser for one entry of `gates`.

    The keys of the closing time stand in the gate's own table, and those of the opening time in its table `opens`.
    Only a gate that has an opening time may leave out the closing time.
    """
    deadline_parsers = {
        "minutes_before": whole_number(),
        "day": whole_number(),
        "working_days": whole_number(-30, 30),
        "months": whole_number(-120, 120),
        "time": _parse_local_time,
    }
    parse_table = table_of_keys(
        {**conditions, **deadline_parsers, "first_version": parse_boolean, "opens": table_of_keys(deadline_parsers)}
    )

    def parse(table: Any, key: str) -> Gate:
        values = parse_table(table, key)
        opens = _deadline_of(values["opens"], f"{key}.opens") if "opens" in values else None
        closing_values = {name: value for name, value in values.items() if name in deadline_parsers}
        only_opens = opens is not None and not closing_values
        return Gate(
            scope=_scope_of(values),
            first_version=values.get("first_version", False),
            opens=opens,
            closes=None if only_opens else _deadline_of(closing_values, key),
        )

    return parse


def _scope_of(values: Mapping[str, Any]) -> Scope:
    """Returns the conditions among the parsed values of a gate or a precision."""
    return Scope(**{field.name: values[field.name] for field in fields(Scope) if field.name in values})


def _deadline_of(values: Mapping[str, Any], key: str) -> Deadline:
    """Returns a gate's opening or closing time. Raises unless its keys are one of the four ways to give a time."""
    if set(values) not in _WAYS_TO_GIVE_A_DEADLINE:
        wanted = "either minutes_before, or both day and time; working_days or months may stand in place of day"
        raise refusal(f"a gate needs {wanted}", element=key)
    counts = {name: value for name, value in values.items() if name != "time"}
    return Deadline(at=values.get("time", time()), **counts)


def _parse_code(value: Any, key: str) -> str:
    """Parses a code that no list holds, such as an area's: any text that is not empty and has no blanks."""
    if not isinstance(value, str) or not re.fullmatch(r"\S+", value):
        raise invalid_value(value, key, "a code, in quotes")
    return value


def _parse_party(value: Any, key: str) -> str:
    code = _parse_code(value, key)
    if len(code) > _LONGEST_PARTY_CODE:
        raise invalid_value(value, key, f"a code of at most {_LONGEST_PARTY_CODE} characters")
    return code


def _parse_time_zone(value: Any, key: str) -> zoneinfo.ZoneInfo:
    """Parses a name such as `Europe/Oslo`. Listing all zones is slow, so that is done only to suggest the nearest."""
    try:
        return zoneinfo.ZoneInfo(value)
    except (KeyError, TypeError, ValueError, OSError):
        parse_listed_zone = one_of(sorted(zoneinfo.available_timezones()))
        return zoneinfo.ZoneInfo(parse_listed_zone(value, key))


def _parse_resolution(value: Any, key: str) -> Resolution:
    with suppress(ValueError):
        resolution = Resolution.parse(str(value))
        if resolution.is_positive:
            return resolution
    raise invalid_value(value, key, 'a positive duration such as "PT15M"')


def _parse_local_time(value: Any, key: str) -> time:
    """Parses a time of day such as `16:00` or `16:00:30`, with or without TOML's quotes."""
    text = str(value)
    if not re.fullmatch(r"([01][0-9]|2[0-3]):[0-5][0-9](:[0-5][0-9])?", text):
        raise invalid_value(value, key, 'a local time such as "16:00"')
    return time.fromisoformat(text)
