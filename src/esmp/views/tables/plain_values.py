"""Turns the values of a document into the built-in types that a data frame or a spreadsheet can hold."""

from collections.abc import Iterable, Iterator
from datetime import datetime
from decimal import Decimal
from itertools import chain, repeat
from types import NoneType

from esmp.formats.any_document.flat import Values, add_without_overwriting, check_digits
from esmp.model.time import Interval

_PLAIN_TYPES = {str, int, bool, Decimal, datetime, NoneType}


def make_plain(rows: list[Values]) -> dict[str, set[type]]:
    """Changes the rows in place to hold only plain types, and returns the types that each key then has.

    Refuses a number that has too many digits.
    """
    types_by_key = _types_by_key(rows)
    if not all(map(_PLAIN_TYPES.issuperset, types_by_key.values())):
        for row in rows:
            _make_row_plain(row)
        types_by_key = _types_by_key(rows)
    for key, types in types_by_key.items():
        if Decimal in types:
            check_digits([value for value in _column(rows, key) if type(value) is Decimal], key)
    return types_by_key


def keys_in(rows: list[Values]) -> Iterable[str]:
    """Each key that any of the rows has, once, in order of first appearance."""
    return dict.fromkeys(chain.from_iterable(rows))


def _column(rows: list[Values], key: str) -> Iterator[object]:
    """Each row's value for the key, or None where the row lacks it."""
    return map(dict.get, rows, repeat(key))


def _types_by_key(rows: list[Values]) -> dict[str, set[type]]:
    """The types of the values that each key has. A row that lacks the key adds the type of None."""
    return {key: set(map(type, _column(rows, key))) for key in keys_in(rows)}


def _make_row_plain(row: Values) -> None:
    """Splits each interval in the row into its start and its end, and turns any other unusual value into text."""
    items = list(row.items())
    row.clear()
    for key, value in items:
        if isinstance(value, Interval):
            add_without_overwriting(row, f"{key}_start", value.start)
            add_without_overwriting(row, f"{key}_end", value.end)
        elif isinstance(value, datetime) or type(value) in _PLAIN_TYPES:
            add_without_overwriting(row, key, value)
        else:
            add_without_overwriting(row, key, str(value))
