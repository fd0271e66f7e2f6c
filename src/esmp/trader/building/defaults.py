"""The defaults of any schedule that is built: its header, its unit, and the keys of its series."""

from datetime import datetime
from typing import Any

from esmp.errors import DocumentError, Problem
from esmp.model.documents import BALANCE_RESPONSIBLE, DAY_AHEAD, SYSTEM_OPERATOR, Dialect, Schedule
from esmp.model.profile import Profile
from esmp.model.series import EXPLICIT_CAPACITY, Identifier, SeriesKey, is_external
from esmp.model.time import day_of

MEGAWATT = "MAW"
USUAL_KEY = SeriesKey(product="8716867000016", aggregation="A01")
"""What every built series' key starts from: active power, summed for an area."""

# Business types
PRODUCTION_TYPE = "A01"
CONSUMPTION_TYPE = "A04"
_INTERNAL_TRADE_TYPE = "A02"
_EXTERNAL_TRADE_TYPE = "A06"

_BALANCE_RESPONSIBLE_SCHEDULE = "A01"
_DETAIL_CLASSIFICATION = "A01"

_FIELDS_KEPT_FROM_PREVIOUS = (
    "sender",
    "receiver",
    "type",
    "process_type",
    "classification",
    "sender_role",
    "receiver_role",
    "domain",
    "subject",
    "subject_role",
)
LABEL_BY_ARGUMENT = {"sender": "SenderIdentification", "receiver": "ReceiverIdentification", "domain": "Domain"}


def header_from(
    stated: dict[str, Any], dialect: Dialect, profile: Profile, previous: Schedule | None, now: datetime
) -> Schedule:
    """A schedule without series, from the `stated` values of its fields, which must include the interval.

    A field that is not stated stays as it was in `previous`, or has its default.
    """
    values = _default_header_values(profile, now)
    if previous:
        values |= {name: getattr(previous, name) for name in _FIELDS_KEPT_FROM_PREVIOUS}
    values |= stated
    _check_parties_are_known(values)
    if not values.get("subject"):
        values["subject_role"] = None
    day = day_of(values["interval"], profile.time_zone)
    party = values.get("subject") or values["sender"]
    values.setdefault("id", f"{day:%Y%m%d}_{values['process_type']}_{party}")
    return Schedule(dialect=dialect, **values)


def _default_header_values(profile: Profile, now: datetime) -> dict[str, Any]:
    """The defaults of a schedule's fields. The receiver has one only if the profile names exactly one operator."""
    values: dict[str, Any] = {
        "version": 1,
        "type": _BALANCE_RESPONSIBLE_SCHEDULE,
        "process_type": next(iter(profile.process_types), DAY_AHEAD),
        "classification": _DETAIL_CLASSIFICATION,
        "sender_role": BALANCE_RESPONSIBLE,
        "receiver_role": SYSTEM_OPERATOR,
        "created": now,
    }
    if len(profile.operators) == 1:
        values["receiver"] = Identifier(profile.operators[0])
    return values


def _check_parties_are_known(values: dict[str, Any]) -> None:
    """Refuses header values that lack the sender or the receiver."""
    missing_names = [name for name in ("sender", "receiver") if name not in values]
    if missing_names:
        raise DocumentError(
            Problem(f"the {name} is not known: give --{name}, or a {LABEL_BY_ARGUMENT[name]} row in a schedule's sheet")
            for name in missing_names
        )


def business_type_of(key: SeriesKey, profile: Profile) -> str | None:
    """The business type that the areas and parties imply for a key that has none, or None if they imply none."""
    if key.out_party and key.out_party == profile.production_party:
        return PRODUCTION_TYPE
    if key.in_party and key.in_party == profile.consumption_party:
        return CONSUMPTION_TYPE
    if is_external(key):
        return EXPLICIT_CAPACITY if key.agreement else _EXTERNAL_TRADE_TYPE
    if key.in_party and key.out_party:
        return _INTERNAL_TRADE_TYPE
    # What only flows in is produced, and what only flows out is consumed. The parties decide, or else the areas.
    if key.in_party:
        return PRODUCTION_TYPE
    if key.out_party:
        return CONSUMPTION_TYPE
    if key.in_area and not key.out_area:
        return PRODUCTION_TYPE
    if key.out_area and not key.in_area:
        return CONSUMPTION_TYPE
    return None
