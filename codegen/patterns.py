"""Looks at the patterns of a simple type: which one Python can check, and whether it demands a time in UTC."""

import re
import warnings

from .xsd.built_ins import BINARY_TYPES, PARTIAL_DATE_TYPES
from .xsd.definitions import SimpleType

_MINUTE_TIMESTAMP_TYPE = "YMDHM_DateTime"
"""The schemas define this type as a string with a pattern. The bindings read it as a timestamp."""

_UTC_MINUTES = "2026-01-15T10:00Z"
_UTC_SECONDS = "2026-01-15T10:00:00Z"
_SAMPLE_TIMESTAMPS = (
    _UTC_MINUTES,
    _UTC_SECONDS,
    "2026-01-15 10:00:00Z",
    "2026-01-15T10:00",
    "2026-01-15T10:00:00",
    "2026-01-15T10:00:00.000Z",
    "2026-01-15T10:00:00+01:00",
)
"""One time in several forms. They are tried on a pattern, to find out which forms it allows."""

_DIFFERING_ESCAPES = set("pPiIcCwWsS")
"""The letters whose escape Python lacks, or reads otherwise than XSD does."""


def python_pattern(simple_type: SimpleType) -> str | None:
    """The first of the type's patterns that the reader can check with Python's `re`, or None if there is none.

    It is always None for an enumeration, a partial date or a binary type, whose patterns libxml2 checks.
    """
    if simple_type.enumeration or simple_type.base in (*PARTIAL_DATE_TYPES, *BINARY_TYPES):
        return None
    return next(filter(_means_the_same_in_python, simple_type.patterns), None)


def utc_format(simple_type: SimpleType) -> str | None:
    """The strftime format of a timestamp whose pattern allows only UTC, to the second or to the minute. Else None."""
    pattern = python_pattern(simple_type)
    if not pattern:
        return None
    matching_samples = [sample for sample in _SAMPLE_TIMESTAMPS if re.fullmatch(pattern, sample)]
    if simple_type.base == "dateTime" and matching_samples == [_UTC_SECONDS]:
        return "%Y-%m-%dT%H:%M:%SZ"
    is_minute_timestamp = simple_type.name == _MINUTE_TIMESTAMP_TYPE and simple_type.base == "string"
    if is_minute_timestamp and matching_samples == [_UTC_MINUTES]:
        return "%Y-%m-%dT%H:%MZ"
    return None


def _means_the_same_in_python(pattern: str) -> bool:
    """Whether an XSD pattern matches the same texts when Python's `re` reads it."""
    escaped_characters = set(re.findall(r"\\(.)", pattern))
    if escaped_characters & _DIFFERING_ESCAPES:
        return False
    without_escapes = re.sub(r"\\.", "x", pattern)
    # XSD can subtract one character class from another, as in [a-z-[aeiou]].
    has_nested_class = re.search(r"\[[^\]]*\[", without_escapes)
    if has_nested_class:
        return False
    # In XSD, ^ and $ are ordinary characters, and a dot does not match a carriage return.
    outside_classes = re.sub(r"\[.*?\]", "", without_escapes)
    if set(outside_classes) & set(".^$"):
        return False
    # A FutureWarning says that a later Python may read the pattern otherwise.
    with warnings.catch_warnings(action="error"):
        try:
            re.compile(pattern)
        except (re.error, FutureWarning):
            return False
    return True
