"""A profile as JSON text, for a ledger to remember. It has the keys of a TOML profile, so later releases read it."""

import json
from collections.abc import Iterable
from dataclasses import asdict
from datetime import time
from functools import lru_cache
from typing import Any

from esmp.core.rules.book import built_in_severities
from esmp.model.gates import Deadline, Gate, Scope
from esmp.model.profile import Profile
from esmp.profiles import as_built_in, built_in_with_local_codes

_BUILT_IN_CODES = "built_in_codes"
"""The one key that a TOML profile does not have. It holds the local codes that came with a built-in profile."""

_FIELDS_STORED_UNDER_THEIR_NAME = (
    "time_zone",
    "operators",
    "parties",
    "areas",
    "domains",
    "sender_roles",
    "process_types",
    "business_types",
    "units",
    "resolutions",
    "decimals",
    "production_party",
    "consumption_party",
    "partial",
    "interval_errors",
    "same_schedule",
    "document_types",
    "trade_types",
    "one_to_one_areas",
    "operator_areas",
)


def profile_text(profile: Profile) -> str:
    """Returns the profile's settings as JSON. Equal settings give equal text. A user's own rules are left out."""
    settings = {name: getattr(profile, name) for name in _FIELDS_STORED_UNDER_THEIR_NAME}
    settings |= {
        "local_codes": _codes_table(profile.local_codes - profile._built_in_codes),
        _BUILT_IN_CODES: _codes_table(profile.local_codes & profile._built_in_codes),
        "gates": [_gate_table(gate) for gate in profile.gates],
        "precisions": [_conditions(one.scope) | {"decimals": one.decimals} for one in profile.precisions],
        "calendar": _without_empty(asdict(profile.calendar)),
        "replies": {**profile.replies, "firm_type": profile.firm_type, "mark_matched": profile.mark_matched},
        "rules": built_in_severities(profile),
        "matching": {"mismatch": profile.mismatch, "unmatched": profile.unmatched, "priority": profile.priority},
    }
    settings = _without_empty(settings)
    # These two are stored even when they are empty: empty allows nobody, and absent allows everybody.
    if profile.neighbours is not None:
        settings["neighbours"] = profile.neighbours
    if profile.mandates is not None:
        settings["mandates"] = profile.mandates
    return json.dumps(settings, default=str, sort_keys=True)


@lru_cache(maxsize=16)
def profile_from(text: str) -> Profile:
    """Returns the profile that `profile_text` turned into this text.

    A built-in profile comes back with the local codes that it has in this release.
    """
    from esmp.profiles.settings import apply_settings  # Imported here, so that other runs start sooner.

    settings = json.loads(_as_built_in_today(text))
    with_codes = apply_settings(Profile(), {"local_codes": settings.pop(_BUILT_IN_CODES, {})})
    return apply_settings(as_built_in(with_codes), settings)


def _as_built_in_today(text: str) -> str:
    """Updates the stored text of a built-in profile to the local codes that the profile has in this release.

    A text that matches no built-in profile in all its other settings is returned as it is.
    """
    for built_in_text in map(profile_text, built_in_with_local_codes()):
        if chosen_terms(built_in_text) == chosen_terms(text):
            return built_in_text
    return text


@lru_cache(maxsize=16)
def chosen_terms(text: str) -> str:
    """Returns a profile's text in the form in which to compare it with another, to see whether the user changed it.

    The local codes of built-in profiles are left out, because they can change with an upgrade of esmp alone.
    """
    settings = json.loads(text)
    settings.pop(_BUILT_IN_CODES, None)
    return json.dumps(settings, sort_keys=True)


def _without_empty(table: dict[str, Any]) -> dict[str, Any]:
    """Returns the table without the keys whose value is None, an empty list or an empty table. Zero and False stay."""
    return {name: value for name, value in table.items() if value not in (None, (), [], {})}


def _codes_table(local_codes: Iterable[tuple[str, str]]) -> dict[str, list[str]]:
    """Returns local codes, sorted, under the name of the code list that each is added to."""
    table: dict[str, list[str]] = {}
    for list_name, code in sorted(local_codes):
        table.setdefault(list_name, []).append(code)
    return table


def _conditions(scope: Scope) -> dict[str, Any]:
    """Returns the TOML keys that limit a gate or a precision to some series."""
    return _without_empty(asdict(scope))


def _gate_table(gate: Gate) -> dict[str, Any]:
    """Returns a gate as a TOML profile would give it, with the keys of its closing time in the gate's own table."""
    table = {**_conditions(gate.scope), "first_version": gate.first_version}
    if gate.opens is not None:
        table["opens"] = _deadline_keys(gate.opens)
    if gate.closes is not None:
        table.update(_deadline_keys(gate.closes))
    return table


def _deadline_keys(deadline: Deadline) -> dict[str, int | time]:
    """Returns the TOML keys that give a gate's opening or closing time."""
    if deadline.minutes_before is not None:
        return {"minutes_before": deadline.minutes_before}
    if deadline.months:
        return {"months": deadline.months, "time": deadline.at}
    if deadline.working_days:
        return {"working_days": deadline.working_days, "time": deadline.at}
    return {"day": deadline.day, "time": deadline.at}
