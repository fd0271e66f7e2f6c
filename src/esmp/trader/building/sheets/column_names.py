"""Finds the units and time zones in the names of columns, as in `Time (UTC)` and `Wind [kW]`."""

import re
from collections.abc import Iterable
from datetime import datetime, tzinfo
from functools import lru_cache

from esmp.errors import quoted, refusal
from esmp.formats.sheet_labels import simplified_name
from esmp.formats.spreadsheets.dates import ENGLISH_ZONES, clock_in, zone_with_offset

# A word ends at anything but a letter, and also where a capital follows a small letter, as in `HourUTC`.
_WORD = r"(?:(?<![^\W\d_])|(?-i:(?<=[a-z])(?=[A-Z])))({})(?:(?![^\W\d_])|(?-i:(?=[A-Z][a-z])))"
_SYMBOL = r"[kMG]?Wh/h|[kMG]Wh?|Wh|MAW|KWT|[kM]VA(?:rh?)?|(?:kilo|mega|giga)watts?(?:[ -]?hours?)?"
_UNIT = re.compile(_WORD.format(rf"{_SYMBOL}|(?<=[(\[])W(?=[)\]])|^W$"), re.IGNORECASE)
_UNIT_ALONE = re.compile(rf"(?:^|[(\[{{])\s*(?:in )?({_SYMBOL}|W)\s*(?:$|[)\]}}])", re.IGNORECASE)
_ZONE = re.compile(
    _WORD.format(
        r"(?:UTC|GMT)(?: ?[+-] ?[0-9]{1,2}(?::?[0-9]{2})?)?|CES?T|EES?T|MES?Z|OES?Z|BST|MSK|(?-i:WES?T|[ECMP][SD]T)"
        r"|(?:Africa|America|Asia|Atlantic|Europe)/[a-z_]+|(?<=[(\[])(?:Z|[+-][0-9]{2}:?[0-9]{2})(?=[)\]])"
    ),
    re.IGNORECASE,
)
_SPELLED_OUT = re.compile(r"(?<=K)ILO|(?<=M)EGA|(?<=G)IGA|ATTS?[ -]?|OURS?|H/H")
"""What a unit loses to become a symbol: KILOWATT HOURS gives KWH, and MWH/H gives MW."""
CODE_BY_SYMBOL = {"W": "WTT", "KW": "KWT", "MW": "MAW", "GW": "A90", "KVAR": "KVR", "MVAR": "MAR", "MVARH": "MAH"}
_WINTER_AND_SUMMER = (datetime(2026, 1, 1), datetime(2026, 7, 1))  # noqa: DTZ001 (they are tried in a zone)
_LONGEST_NAME = 200


def unit_code(symbol: str) -> str:
    """The code of a unit, such as MAW for `MW`. Any other text is only put in capitals."""
    symbol = _SPELLED_OUT.sub("", symbol.upper())
    return CODE_BY_SYMBOL.get(symbol, symbol)


def bare_name(name: object) -> str:
    """The name in lower case, without its units, zones and punctuation: `Start (UTC)` gives `start`."""
    return _bare_text(_text(name))


@lru_cache(maxsize=4096)
def _bare_text(text: str) -> str:
    """Works out `bare_name` once for each text. The first rows of a file are searched several times."""
    return simplified_name(_ZONE.sub("", _UNIT.sub("", text)))


def stated_unit(name: object) -> str | None:
    """The code of the unit that is the whole name, or stands alone in brackets. None if there is none."""
    match = _UNIT_ALONE.search(_text(name))
    return unit_code(match[1]) if match else None


def zones_in(name: object) -> list[str]:
    """The time zones in a name, as it spells them."""
    return _ZONE.findall(_text(name))


def warning_for(name: object, unit: str | None, *, holds_times: bool) -> str | None:
    """The warning for a column's name that mentions what does not count, or None if it needs none.

    That is any unit but the one that the column is known to have, and a zone above anything but times.
    """
    unread = [symbol for symbol in _UNIT.findall(_text(name)) if unit_code(symbol) != unit]
    if not holds_times:
        unread += zones_in(name)
    if not unread:
        return None
    return (
        f"{quoted(unread[0])} in the head {quoted(name)} is passed over: a unit counts only alone or in brackets above"
        " quantities, and a time zone only above times"
    )


def stated_zone(names: Iterable[object], profile_zone: tzinfo) -> tzinfo | None:
    """The zone that the names of the columns of times state, or None. Refuses an unknown zone, and two that differ.

    The name that the profile's zone has in winter or in summer, such as CET, stands for that zone all year.
    """
    own_names = {str(profile_zone).upper(), *map(profile_zone.tzname, _WINTER_AND_SUMMER)}
    stated = None
    for name in names:
        for text in zones_in(name):
            spelling = text.upper().replace(" ", "")
            is_own = ENGLISH_ZONES.get(spelling, spelling) in own_names
            zone = profile_zone if is_own else zone_with_offset(spelling)
            if zone is None:
                raise refusal(
                    f"the head {quoted(name)} names {text}, but the profile's time zone is {profile_zone}:"
                    " give the times in that zone, or name their offset, as in UTC+2"
                )
            if stated not in (None, zone):
                raise refusal(f"the head {quoted(name)} names {text}, but the times are also said to be in {stated}")
            stated = zone
    return stated


def check_offset(value: object, zone: tzinfo) -> None:
    """Raises ValueError if the text of a time has an offset from UTC that its column's zone never has."""
    clock = clock_in(value) if isinstance(value, str) else None
    own_zone = zone_with_offset(clock.zone) if clock else None
    if own_zone and own_zone.utcoffset(None) not in map(zone.utcoffset, _WINTER_AND_SUMMER):
        raise ValueError(f"{quoted(value)} is not in {zone}, which its head names: correct one of them")


def _text(name: object) -> str:
    """The start of a name that is text. One long text may stand in a million cells of a small workbook."""
    return name[:_LONGEST_NAME] if isinstance(name, str) else ""
