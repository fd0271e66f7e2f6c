"""The simple types for dates, times and durations, and for ESS's time interval."""

import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from datetime import UTC, date, datetime, time, timedelta
from functools import lru_cache
from typing import Any

from xsdata.models.datatype import XmlDate, XmlDateTime, XmlDuration, XmlTime

from esmp.errors import quoted
from esmp.formats.xml.simple_types.values import BLANKS, InvalidValueError, Value, check_length, ignored_padding
from esmp.model.time import utc_text
from esmp_bindings import timestamp

_DATE = r"-?(?:[1-9][0-9]{3,17}|0(?!000)[0-9]{3})-[0-9]{2}-[0-9]{2}"
_TIME = r"(?:[01][0-9]|2[0-3]|24(?=:00:00(?!\.0*[1-9]))):[0-5][0-9]:[0-5][0-9](?:\.[0-9]+)?"
_ZONE = r"(?:Z|[+-](?:(?:0[0-9]|1[0-3]):[0-5][0-9]|14:00))?"
_SYNTAX_AND_ADVICE: dict[type, tuple[re.Pattern[str], str]] = {
    XmlDate: (re.compile(_DATE + _ZONE), "date: write YYYY-MM-DD"),
    XmlTime: (re.compile(_TIME + _ZONE), "time: write hh:mm:ssZ"),
    XmlDateTime: (re.compile(f"{_DATE}T{_TIME}{_ZONE}"), "timestamp: write YYYY-MM-DDThh:mm:ssZ"),
}
_BEYOND_MICROSECONDS = re.compile(r"\.[0-9]{6}0*[1-9]")
_BEYOND_NANOSECONDS = re.compile(r"(?<=\.[0-9]{9})[0-9]+")
_ISO_TIMESTAMP = re.compile(
    r"(?P<day>[0-9]{4}-[0-9]{2}-[0-9]{2})[T ](?P<hour>[0-9]{2})"
    r"(?P<after_hour>:[0-9]{2}(?::[0-9]{2}(?:\.[0-9]+)?)?)"
    r"(?P<zone>Z|[+-](?:(?:0[0-9]|1[0-3])(?::?[0-5][0-9])?|14(?::?00)?))?"
)
"""Wider than XML Schema's form: the seconds may be left out, and a space may stand for the T."""
_SECONDS_FRACTION_ZONE = re.compile(r"(.*:[0-9]{2}:[0-9]{2})\.?([0-9]*?)0{0,9}(Z|[+-].*|)")
"""Splits a time into all up to its seconds, their fraction without trailing zeros, and its zone."""
_UTC_ENDINGS = ("Z", "+00:00")
_DATE_LENGTH = len("YYYY-MM-DD")
_NANOSECOND_DIGITS = 9
_FIRST_FOUR_DIGIT_YEAR = 1000


@lru_cache(maxsize=256)
def instant(text: str, form: str = "YYYY-MM-DDThh:mmZ") -> datetime:
    """Reads an ISO 8601 timestamp of any precision and offset, and returns it in UTC.

    `form` is what the error advises the sender to write.
    """
    parts = _ISO_TIMESTAMP.fullmatch(text)
    if not parts:
        raise InvalidValueError(f"{quoted(text)} is not a date and time: write {form}, in UTC")
    if not parts["zone"]:
        raise InvalidValueError(f"{quoted(text)} has no time zone: give the time in UTC, ending in Z")
    is_end_of_day = parts["hour"] == "24" and not parts["after_hour"].strip(":.0")
    try:
        if is_end_of_day:
            start_of_day = datetime.fromisoformat(f"{parts['day']}T00:00{parts['zone']}")
            return (start_of_day + timedelta(days=1)).astimezone(UTC)
        return datetime.fromisoformat(text).astimezone(UTC)
    except (ValueError, OverflowError):
        raise InvalidValueError(f"{quoted(text)} is not a real date and time in the years 1 to 9999") from None


def interval_ends(text: str) -> tuple[datetime, datetime]:
    """Reads `start/end`, and returns both in UTC.

    As ISO 8601 allows, the end may leave out its date or the first parts of it, which are then taken from the start:
    `2026-01-15T10:00Z/12:00Z`.
    """
    start, slash, end = (part.strip(BLANKS) for part in text.partition("/"))
    if not slash:
        raise InvalidValueError(f"{quoted(text)} is not a time interval: write start/end")
    end_date, _, end_time = end.replace(" ", "T").rpartition("T")
    characters_left_out = max(_DATE_LENGTH - len(end_date), 0)
    return instant(start), instant(f"{start[:characters_left_out]}{end_date}T{end_time}")


def in_utc(value: datetime) -> datetime:
    """Converts a datetime to UTC. One without a time zone is refused."""
    if value.utcoffset() is None:
        raise InvalidValueError(f"{value} has no time zone: give an aware datetime")
    try:
        return value.astimezone(UTC)
    except OverflowError:
        raise InvalidValueError(f"{value} lies outside the years 1 to 9999") from None


def format_instant(value: datetime, *, seconds: bool = False) -> str:
    """Writes a datetime in UTC, ending in Z. It is written to the minute, unless seconds are asked for or needed."""
    value = in_utc(value)
    return value.replace(tzinfo=None).isoformat(timespec="seconds") + "Z" if seconds else utc_text(value)


def _safe_for_xsdata(moment: datetime, *, is_finer_than_format: bool = False) -> datetime:
    """Returns the moment in a class that xsdata's serializers print without loss.

    They print a plain datetime in its field's format, which would drop extra precision or a year's leading zeros.
    """
    if is_finer_than_format or moment.year < _FIRST_FOUR_DIGIT_YEAR:
        return timestamp.Timestamp.combine(moment, moment.timetz())
    return moment


class Timestamp(Value):
    """A timestamp whose pattern demands UTC, to the minute or to the second."""

    def __init__(self, python_type: type, facets: Mapping[str, Any]) -> None:
        super().__init__(datetime, facets)
        self.has_seconds = "%S" in facets["format"]
        self.form = "YYYY-MM-DDThh:mm:ssZ" if self.has_seconds else "YYYY-MM-DDThh:mmZ"
        self.padding = ignored_padding(facets)

    def parse(self, text: str) -> datetime:
        """Reads a timestamp in the one form that the field's pattern allows."""
        text = text.strip(self.padding)
        if self.pattern and not self.pattern.fullmatch(text):
            raise InvalidValueError(f"{quoted(text)} is not a UTC time of the form {self.form}")
        return self.repair(text)

    def repair(self, text: str) -> datetime:
        """Reads a timestamp of any precision and offset."""
        moment = instant(text.strip(BLANKS), self.form)
        has_extra_seconds = moment.second != 0 and not self.has_seconds
        return _safe_for_xsdata(moment, is_finer_than_format=has_extra_seconds or moment.microsecond != 0)

    def usual_text(self, value: Any) -> str:
        """Writes a datetime in UTC, with seconds if the field has them."""
        self.check_class(value, datetime)
        return format_instant(value, seconds=self.has_seconds)


class IntervalText(Value):
    """ESS's time interval: `start/end` in one string."""

    def parse(self, text: str) -> str:
        """Returns the full form of an interval that the field's pattern allows."""
        if self.pattern and not self.pattern.fullmatch(text):
            raise InvalidValueError(f"{quoted(text)} is not of the form YYYY-MM-DDThh:mmZ/YYYY-MM-DDThh:mmZ")
        return self.repair(text)

    def repair(self, text: str) -> str:
        """Returns the full form of an interval of any precision and offset: both ends written out, in UTC."""
        start, end = interval_ends(text)
        return f"{format_instant(start)}/{format_instant(end)}"


class DateOrTime(Value):
    """xs:date, xs:time and an xs:dateTime whose pattern, if any, does not demand one form in UTC."""

    def parse(self, text: str) -> Any:
        """Returns a datetime if one can hold the value exactly, and otherwise an XmlDate, XmlTime or XmlDateTime."""
        text = text.strip(BLANKS)
        xsdata_class: Any = self.python_type
        syntax, advice = _SYNTAX_AND_ADVICE[xsdata_class]
        if syntax.fullmatch(text):
            self.check_pattern(text)
            if xsdata_class is XmlDateTime and not _BEYOND_MICROSECONDS.search(text):
                with suppress(InvalidValueError):  # A valid time may have no zone, or a year that no datetime holds.
                    return _safe_for_xsdata(instant(text))
            with suppress(ValueError):  # xsdata checks that the month has the day.
                return xsdata_class.from_string(_BEYOND_NANOSECONDS.sub("", text))
        raise InvalidValueError(f"{quoted(text)} is not a {advice}")

    def usual_text(self, value: Any) -> str:
        """Writes a value of xsdata's class for this type, or of Python's own datetime, date or time."""
        if self.python_type is XmlDateTime and isinstance(value, datetime):
            return in_utc(value).isoformat().replace("+00:00", "Z")
        is_python_date = self.python_type is XmlDate and type(value) is date
        is_python_time = self.python_type is XmlTime and type(value) is time
        if is_python_date or is_python_time:
            return str(value.isoformat())
        return super().usual_text(value)

    def alternative_texts(self, text: str) -> Iterator[str]:
        """Yields the time with each number of decimals, and with both ways to write UTC. A pattern may want any."""
        parts = _SECONDS_FRACTION_ZONE.fullmatch(text)
        if not parts:
            return
        up_to_seconds, fraction, zone = parts.groups()
        endings = _UTC_ENDINGS if zone in _UTC_ENDINGS else (zone,)
        for ending in endings:
            for decimals in range(_NANOSECOND_DIGITS + 1):
                padded = f"{up_to_seconds}.{fraction.ljust(decimals, '0')}"
                yield padded.rstrip(".") + ending


class Duration(Value):
    """xs:duration."""

    def parse(self, text: str) -> XmlDuration:
        """Reads a duration such as PT15M."""
        text = text.strip(BLANKS)
        check_length(text)
        self.check_pattern(text)
        if not text.endswith("P"):  # xsdata would take a P with nothing after it.
            with suppress(ValueError):
                return XmlDuration(text)
        raise InvalidValueError(f"{quoted(text)} is not an ISO 8601 duration such as PT15M")

    def usual_text(self, value: Any) -> str:
        """Writes an XmlDuration, or a string that holds a duration."""
        self.check_class(value, XmlDuration, str)
        return str(value)
