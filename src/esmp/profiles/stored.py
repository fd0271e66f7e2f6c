"""A profile as text, for a ledger to remember. It has the keys of a TOML profile, so later releases read it."""

import json
from dataclasses import asdict
from datetime import time
from functools import lru_cache
from typing import Any

from esmp.core.rules.book import BOOK, describe
from esmp.model.gates import Deadline, Gate, Scope
from esmp.model.profile import Profile

_AS_THEY_ARE = (
    "time_zone operators parties areas domains sender_roles process_types business_types units resolutions decimals"
    " production_party consumption_party partial interval_errors same_schedule document_types trade_types"
    " one_to_one_areas operator_areas"
)


def profile_text(profile: Profile) -> str:
    """Equal for equal settings. A user's own rules cannot be stored."""
    local_codes: dict[str, list[str]] = {}
    for name, code in sorted(profile.local_codes):
        local_codes.setdefault(name, []).append(code)
    built_in = BOOK.keys() - {describe(check).name for check in profile.own_rules}
    settings = _given(
        {name: getattr(profile, name) for name in _AS_THEY_ARE.split()}
        | {
            "local_codes": local_codes,
            "gates": [_gate(gate) for gate in profile.gates],
            "precisions": [_scope(one.scope) | {"decimals": one.decimals} for one in profile.precisions],
            "calendar": _given(asdict(profile.calendar)),
            "replies": {**profile.replies, "firm_type": profile.firm_type, "mark_matched": profile.mark_matched},
            "rules": {name: severity for name, severity in profile.severities.items() if name in built_in},
            "matching": {"mismatch": profile.mismatch, "unmatched": profile.unmatched, "priority": profile.priority},
        }
    )
    # Empty, these two allow nobody; absent, they allow everybody.
    authority = {"neighbours": profile.neighbours, "mandates": profile.mandates}
    settings |= {name: value for name, value in authority.items() if value is not None}
    return json.dumps(settings, default=str, sort_keys=True)


@lru_cache(maxsize=16)
def profile_from(text: str) -> Profile:
    from esmp.profiles.settings import apply_settings

    return apply_settings(Profile(), json.loads(text))


def _given(values: dict[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in values.items() if value not in (None, (), [], {})}


def _scope(scope: Scope) -> dict[str, Any]:
    return _given(asdict(scope))


def _gate(gate: Gate) -> dict[str, Any]:
    times = _given({"opens": _deadline(gate.opens)}) | _deadline(gate.closes)
    return _scope(gate.scope) | times | {"first_version": gate.first_version}


def _deadline(deadline: Deadline | None) -> dict[str, int | time]:
    if deadline is None:
        return {}
    if deadline.minutes_before is not None:
        return {"minutes_before": deadline.minutes_before}
    counted = "months" if deadline.months else "working_days" if deadline.working_days else "day"
    return {counted: getattr(deadline, counted), "time": deadline.at}
