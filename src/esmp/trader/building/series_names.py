"""Gives an identification and a unit to each series that a sheet, the deals or `adopt` left without."""

import base64
import hashlib
import itertools
from collections.abc import Callable, Iterator, Sequence
from dataclasses import astuple, replace

from esmp.model.series import CONSUMPTION, EXTERNAL_TRADES, PRODUCTION, Series, SeriesKey
from esmp.trader.building.defaults import MEGAWATT
from esmp.trader.history.history import History

NamingScheme = Callable[[SeriesKey, str], Iterator[str]]
"""Takes a new series' key and its party, and yields without end the names that it may take, the best first."""

_KEY_CHECKSUM_LENGTH = 8


def numbered_names(key: SeriesKey, party: str) -> Iterator[str]:
    """A naming scheme that yields TS001, TS002 and so on, whatever the series is about."""
    return (f"TS{number:03}" for number in itertools.count(1))


def descriptive_names(key: SeriesKey, party: str) -> Iterator[str]:
    """A naming scheme that says what the series is, as in BUY-<seller>, and then adds -2, -3 and so on.

    The names depend on the key alone, so they stay the same from version to version even without the earlier one.
    The exception is a counterpart in two areas: only the earlier version says which series has the suffix.
    """
    name = _description_of(key, party)
    if key.business_type in EXTERNAL_TRADES:
        # Trades with one counterpart may differ in their border or agreement, for which a name has no room.
        key_text = "|".join(part or "" for part in astuple(key))
        name += "-" + checksum(key_text, _KEY_CHECKSUM_LENGTH)
    yield name
    for number in itertools.count(2):
        yield f"{name}-{number}"


def _description_of(key: SeriesKey, party: str) -> str:
    """A word for what the party does in this series, followed by the counterpart if there is one."""
    if key.business_type in PRODUCTION:
        return "PRODUCE"
    if key.business_type in CONSUMPTION:
        return "CONSUME"
    if key.business_type in EXTERNAL_TRADES and key.in_party == key.out_party:
        return "BORDER"
    if key.in_party == party:
        return f"BUY-{key.out_party or ''}"
    return f"SELL-{key.in_party or ''}"


def checksum(text: str, length: int) -> str:
    """A hash of the text, as `length` capital letters and digits. It is the same in every run."""
    hashed = hashlib.sha256(text.encode(errors="replace")).digest()
    return base64.b32encode(hashed).decode()[:length]


def with_names_and_units(all_series: Sequence[Series], history: History, scheme: NamingScheme) -> tuple[Series, ...]:
    """Fills in each blank identification and unit of the series.

    They are copied from the last series in the history that has the same key, so the order of the series does not
    matter. A series with a new key gets the scheme's first name that was never used, and the unit MW.
    """
    sent_before = [series for schedule in history.schedules for series in schedule.series]
    sent_before += history.series_in_force
    earlier_by_key = _last_sent_by_key(sent_before)
    taken_names = {series.id for series in (*all_series, *sent_before)}
    untried_by_best_name: dict[str, Iterator[str]] = {}

    def free_name(key: SeriesKey) -> str:
        # Series that would take the same names share one iterator, so that no name is tried twice.
        untried = untried_by_best_name.setdefault(next(scheme(key, history.party)), scheme(key, history.party))
        name = next(name for name in untried if name not in taken_names)
        taken_names.add(name)
        return name

    completed = []
    for series in all_series:
        if earlier := earlier_by_key.get(series.key):
            name = series.id or earlier.id
            unit = series.unit or earlier.unit
        else:
            name = series.id or free_name(series.key)
            unit = series.unit or MEGAWATT
        completed.append(replace(series, id=name, unit=unit))
    return tuple(completed)


def _last_sent_by_key(sent_before: Sequence[Series]) -> dict[SeriesKey, Series]:
    """For each key, the last of the series that has it, unless its identification is later used for another key.

    The series come oldest first, with those in force at the end, so the last use of an identification counts.
    """
    last_key_by_name = {series.id: series.key for series in sent_before}
    return {series.key: series for series in sent_before if last_key_by_name[series.id] == series.key}
