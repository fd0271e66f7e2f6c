"""Values of time as XML Schema defines them, and ESS's time interval."""

import calendar
import re
from collections.abc import Iterator, Mapping
from datetime import UTC, date, datetime, time, timedelta
from functools import lru_cache
from typing import Any

from xsdata.models.datatype import XmlDate, XmlDateTime, XmlDuration, XmlTime

from esmp.errors import quoted
from esmp.formats.xml.simple_types.values import BLANKS, InvalidValueError, Value, check_length
from esmp_bindings import timestamp

_DATE = r"(?P<year>-?(?:[1-9][0-9]{3,17}|0(?!000)[0-9]{3}))-(?P<month>0[1-9]|1[0-2])-(?P<day>0[1-9]|[1-3][0-9])"
_TIME = (
    r"(?P<hour>[01][0-9]|2[0-3]|24(?=:00:00(?!\.0*[1-9]))):(?P<minute>[0-5][0-9]):(?P<second>[0-5][0-9])"
    r"(?:\.(?P<fraction>[0-9]+))?"
)
_ZONE = r"(?P<zone>Z|[+-](?:(?:0[0-9]|1[0-3]):[0-5][0-9]|14:00))?"
_FORMS: dict[type, tuple[re.Pattern[str], str]] = {
    XmlDate: (re.compile(_DATE + _ZONE), "date: write YYYY-MM-DD"),
    XmlTime: (re.compile(_TIME + _ZONE), "time: write hh:mm:ssZ"),
    XmlDateTime: (re.compile(f"{_DATE}T{_TIME}{_ZONE}"), "timestamp: write YYYY-MM-DDThh:mm:ssZ"),
}
_LOOSE = re.compile(
    r"([0-9]{4}-[0-9]{2}-[0-9]{2})[T ]([0-9]{2})(:[0-9]{2}(?::[0-9]{2}(?:\.[0-9]+)?)?)(Z|[+-][0-9]{2}(?::?[0-9]{2})?)?"
)
_NAMED_ZONE = re.compile(r"\[[^\[\]]{1,60}\]|(?<=[0-9Z]) ?[A-Z]{1,3}(?:T|TC)(?=$|/)")


@lru_cache(maxsize=256)
def instant(text: str, form: str = "YYYY-MM-DDThh:mmZ") -> datetime:
    """An ISO 8601 timestamp of any precision and offset, in UTC."""
    match = _LOOSE.fullmatch(text)
    if not match:
        _refuse_named_zone(text)
        raise InvalidValueError(f"{quoted(text)} is not a date and time: write {form}, in UTC")
    day, hour, rest, zone = match.groups()
    if not zone:
        raise InvalidValueError(f"{quoted(text)} has no time zone: give the time in UTC, ending in Z")
    try:
        if hour == "24" and not rest.strip(":.0"):
            return (datetime.fromisoformat(f"{day}T00:00{zone}") + timedelta(days=1)).astimezone(UTC)
        return datetime.fromisoformat(text).astimezone(UTC)
    except (ValueError, OverflowError):
        raise InvalidValueError(f"{quoted(text)} is not a real date and time in the years 1 to 9999") from None


def _refuse_named_zone(text: str) -> None:
    if name := _NAMED_ZONE.search(text):
        advice = f"remove {quoted(name[0].strip())}, and write the time in UTC, ending in Z"
        raise InvalidValueError(f"{quoted(text)} names its time zone: {advice}")


def _serializable(moment: datetime, *, too_fine: bool = False) -> datetime:
    """xsdata prints a plain datetime in its field's format, which would drop seconds or a year's leading zeros."""
    return timestamp.Timestamp.combine(moment, moment.timetz()) if too_fine or moment.year < 1000 else moment


def in_utc(value: datetime) -> datetime:
    if value.utcoffset() is None:
        raise InvalidValueError(f"{value} has no time zone: give an aware datetime")
    try:
        return value.astimezone(UTC)
    except OverflowError:
        raise InvalidValueError(f"{value} lies outside the years 1 to 9999") from None


def spell_instant(value: datetime, *, seconds: bool = False) -> str:
    """In UTC and in whole minutes, unless seconds are asked for or would be lost."""
    value = in_utc(value)
    precision = "seconds" if seconds else "auto" if value.second or value.microsecond else "minutes"
    return value.replace(tzinfo=None).isoformat(timespec=precision) + "Z"


class Timestamp(Value):
    """A timestamp whose pattern demands UTC, to the minute or to the second."""

    def __init__(self, python_type: type, facets: Mapping[str, Any]) -> None:
        super().__init__(datetime, facets)
        self.seconds = "%S" in facets["format"]
        self.form = "YYYY-MM-DDThh:mm:ssZ" if self.seconds else "YYYY-MM-DDThh:mmZ"
        self.padding = "" if facets.get("xsd_base") == "string" else BLANKS

    def parse(self, text: str) -> datetime:
        text = text.strip(self.padding)
        if self.pattern and not self.pattern.fullmatch(text):
            raise InvalidValueError(f"{quoted(text)} is not a UTC time of the form {self.form}")
        return self.repair(text)

    def repair(self, text: str) -> datetime:
        moment = instant(text.strip(BLANKS), self.form)
        return _serializable(moment, too_fine=bool(moment.microsecond or (moment.second and not self.seconds)))

    def spell(self, value: Any) -> str:
        self.require(value, datetime)
        return spell_instant(value, seconds=self.seconds)


class IntervalText(Value):
    """`start/end` in one string. It is always read into its full form."""

    def parse(self, text: str) -> str:
        if self.pattern and not self.pattern.fullmatch(text):
            raise InvalidValueError(f"{quoted(text)} is not of the form YYYY-MM-DDThh:mmZ/YYYY-MM-DDThh:mmZ")
        return self.repair(text)

    def repair(self, text: str) -> str:
        return "/".join(map(spell_instant, interval_ends(text)))


def interval_ends(text: str) -> tuple[datetime, datetime]:
    _refuse_named_zone(text)
    start, slash, end = (part.strip(BLANKS) for part in text.partition("/"))
    if not slash:
        raise InvalidValueError(f"{quoted(text)} is not a time interval: write start/end")
    # ISO 8601 lets the end leave out the leading parts that it shares with the start.
    day, _, clock = end.replace(" ", "T").rpartition("T")
    return instant(start), instant(f"{start[: max(10 - len(day), 0)]}{day}T{clock}")


class DateOrTime(Value):
    """xs:date, xs:time and an xs:dateTime whose pattern, if any, does not demand one form in UTC."""

    def parse(self, text: str) -> Any:
        text = text.strip(BLANKS)
        form, advice = _FORMS[self.python_type]
        match = form.fullmatch(text)
        if not match or not _is_real_day(match.groupdict()):
            _refuse_named_zone(text)
            raise InvalidValueError(f"{quoted(text)} is not a {advice}")
        self.check_pattern(text)
        parts = match.groupdict()
        zone, fraction = parts.pop("zone"), parts.pop("fraction", None) or ""
        if zone and self.python_type is XmlDateTime and not fraction[6:].strip("0"):
            try:
                return _serializable(instant(text))
            except InvalidValueError:
                pass  # Valid, but beyond the years that a datetime holds.
        numbers = [int(number) for number in parts.values()]
        if "hour" in parts:
            numbers.append(int(fraction[:9].ljust(9, "0")))
        return self.python_type(*numbers, _offset(zone))

    def spell(self, value: Any) -> str:
        if self.python_type is XmlDateTime and isinstance(value, datetime):
            return in_utc(value).isoformat().replace("+00:00", "Z")
        if (self.python_type, type(value)) in ((XmlDate, date), (XmlTime, time)):
            return str(value.isoformat())
        return super().spell(value)

    def other_spellings(self, text: str) -> Iterator[str]:
        # A pattern may insist on an offset, or on a number of decimals.
        if parts := re.fullmatch(r"(.*:[0-9]{2}:[0-9]{2})\.?([0-9]*?)0{0,9}(Z|[+-].*|)", text):
            start, fraction, zone = parts.groups()
            for ending in ("Z", "+00:00") if zone in ("Z", "+00:00") else (zone,):
                for decimals in range(10):
                    yield f"{start}.{fraction.ljust(decimals, '0')}".rstrip(".") + ending


def _is_real_day(parts: dict[str, str]) -> bool:
    if "day" not in parts:
        return True
    year_alike = 2000 if calendar.isleap(int(parts["year"])) else 2001
    return int(parts["day"]) <= calendar.monthrange(year_alike, int(parts["month"]))[1]


def _offset(zone: str | None) -> int | None:
    if zone in (None, "Z"):
        return 0 if zone else None
    return int(zone[0] + "1") * (int(zone[1:3]) * 60 + int(zone[4:]))


class Duration(Value):
    def parse(self, text: str) -> XmlDuration:
        text = text.strip(BLANKS)
        check_length(text)
        self.check_pattern(text)
        try:
            if not text.endswith("P"):
                return XmlDuration(text)
        except ValueError:
            pass
        raise InvalidValueError(f"{quoted(text)} is not an ISO 8601 duration such as PT15M")

    def spell(self, value: Any) -> str:
        self.require(value, XmlDuration, str)
        return str(value)
