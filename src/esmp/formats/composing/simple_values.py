"""Turns a caller's value into that of a simple field: a text, a code, a number, a time or a duration."""

import re
from contextlib import suppress
from datetime import datetime, timedelta
from decimal import Decimal
from enum import Enum
from numbers import Integral
from typing import Any

from xsdata.models.datatype import XmlDateTime, XmlDuration

from esmp.errors import quoted
from esmp.formats.composing.shorthand import is_pair
from esmp.formats.xml.layout import Member
from esmp.formats.xml.simple_types.times import format_instant, in_utc, instant
from esmp.formats.xml.simple_types.values import InvalidValueError, LocalCode, Value, with_article
from esmp.model.time import Resolution
from esmp.support.floats import float_as_decimal, is_float

_PATH_OF_A_VERSION = re.compile(r"(?<![a-z])(version|revision|release)[^.]*$")
_TICK = timedelta(microseconds=1)


def checked_value(value: Any, member: Member, path: str) -> Any:
    """The value of a simple field, as reading the document would give it. Raises InvalidValueError if it is invalid."""
    simple_type = member.content
    assert isinstance(simple_type, Value)
    if isinstance(value, Enum):
        value = value.value
    if simple_type.python_type is str:
        value = _as_text(value, is_version=bool(_PATH_OF_A_VERSION.search(path)))
    else:
        value = _as_field_type(value, simple_type)
    text = simple_type.render(value)
    if member.fixed is not None and text != member.fixed:
        raise InvalidValueError(f"it must be {member.fixed}: leave it out")
    return value if isinstance(value, LocalCode) else simple_type.parse(text)


def aware_time(value: object) -> datetime:
    """The instant in UTC, from an aware datetime, a pandas timestamp, or ISO 8601 text with an offset."""
    if isinstance(value, str):
        return instant(value)
    if not isinstance(value, datetime):
        raise InvalidValueError(f"{quoted(value)} is {with_article(type(value))}: give an aware datetime")
    if str(value) == "NaT":
        raise InvalidValueError("it is blank (NaT): give an aware datetime")
    moment = in_utc(value)
    return datetime.combine(moment.date(), moment.timetz())


def _as_text(value: Any, *, is_version: bool) -> Any:
    """Converts a value for a text field: a version's number, a pair of times or a datetime becomes text.

    Any other value is returned as it is. So a number is later refused as an identification, because it may have lost
    its leading zeros.
    """
    if is_version and _is_whole_number(value):
        return f"{Decimal(int(value)):f}"
    if is_pair(value):
        return "/".join(format_instant(aware_time(end)) for end in value)
    if isinstance(value, datetime):
        return format_instant(aware_time(value))
    return value


def _as_field_type(value: Any, simple_type: Value) -> Any:
    """The value in the type of a field that is no text. What cannot be converted is left for the field to refuse."""
    field_type = simple_type.python_type
    if field_type is XmlDateTime and isinstance(value, str):
        # The schema's own form is tried first, because it may hold what a datetime cannot, such as nanoseconds.
        with suppress(InvalidValueError):
            return simple_type.parse(value)
    if field_type in (datetime, XmlDateTime) and not isinstance(value, XmlDateTime):
        return aware_time(value)
    if issubclass(field_type, Enum):
        return value
    if isinstance(value, str):
        return simple_type.parse(value)
    if field_type is XmlDuration and isinstance(value, timedelta):
        return str(Resolution.fixed(value // _TICK))
    if field_type in (int, Decimal):
        return _as_number(value, wants_whole=field_type is int)
    return value


def _as_number(value: Any, *, wants_whole: bool) -> Any:
    """An int or a Decimal for a number of any type, including numpy's. Any other value is returned as it is."""
    if _is_whole_number(value):
        return int(value)
    if is_float(value):
        value = float_as_decimal(value)
        if value.is_nan():
            raise InvalidValueError("it is blank (NaN): give a number")
    if not wants_whole or not isinstance(value, Decimal):
        return value
    if not value.is_finite() or value != value.to_integral_value():
        raise InvalidValueError(f"{quoted(value)} is not a whole number")
    return int(value)


def _is_whole_number(value: object) -> bool:
    """Whether the value is an integer of Python or of numpy. A bool is not."""
    return isinstance(value, Integral) and not isinstance(value, bool)
