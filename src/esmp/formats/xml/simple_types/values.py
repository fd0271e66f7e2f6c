"""Simple values as XML Schema defines them: text, codes, numbers and truth values."""

import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from decimal import Decimal
from enum import Enum
from typing import Any

from esmp.errors import quoted

BLANKS = " \t\r\n"
NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")

_LONGEST_IDENTIFIER = 60
_MAX_ADDED_ZEROS = 10_000
_MAX_PADDING = 20
MAX_LENGTH = 1_000
"""Characters of a whole number, a duration, or a number with a pattern: the cost of these grows with the square."""
_TOKEN = re.compile(r"[\w.:-]+")
_INTEGER = re.compile(r"[+-]?[0-9]+")
_DECIMAL = re.compile(r"[+-]?([0-9]++\.?[0-9]*+|\.[0-9]++)")
_FLOAT = re.compile(_DECIMAL.pattern + r"([eE][+-]?[0-9]{1,9})?|-?INF|NaN")


class InvalidValueError(ValueError):
    """Its text tells the sender what to change."""


class LocalCode(str):
    """A code outside the official list that the market has agreed on. The writer lets it through."""

    label = "Local code"


def with_article(python_type: type) -> str:
    name = python_type.__name__
    return f"an {name}" if re.match("[aeioAEIO]|Xml", name) else f"a {name}"


def check_length(text: str) -> None:
    if len(text) > MAX_LENGTH:
        raise InvalidValueError(f"{quoted(text)} has {len(text):,} characters: at most {MAX_LENGTH:,} are read")


def form_of(pattern: str) -> str:
    return f"the form {pattern}" if len(pattern) <= 200 else "the form that its schema gives"


def _text_of(value: object) -> str:
    try:
        return str(value)
    except ValueError:
        raise InvalidValueError("it holds a number that is too long to write") from None


class Value:
    """One field's type. Subclasses say how its text is read and written."""

    is_identifier = False
    """Blanks round it are padding, although XML Schema counts them as part of the value."""

    def __init__(self, python_type: type, facets: Mapping[str, Any]) -> None:
        self.python_type = python_type
        self.pattern = re.compile(facets["pattern"]) if "pattern" in facets else None

    def parse(self, text: str) -> Any:
        """The value, if the schema allows this text."""
        raise NotImplementedError

    def repair(self, text: str) -> Any:
        """The value of a text that the schema refuses, if its meaning is beyond doubt."""
        return self.parse(text.strip(BLANKS))

    def render(self, value: Any) -> str:
        """The value's text, if the schema allows it."""
        text = self.spell(value)
        try:
            self.parse(text)
        except InvalidValueError:
            for other in self.other_spellings(text):
                with suppress(InvalidValueError):
                    self.parse(other)
                    return other
            raise
        return text

    def other_spellings(self, text: str) -> Iterator[str]:
        """Texts of the same value, for a pattern that refuses the usual one."""
        return iter(())

    def spell(self, value: Any) -> str:
        self.require(value, self.python_type)
        return _text_of(value)

    def require(self, value: Any, *types: type) -> None:
        if not isinstance(value, types) or (isinstance(value, bool) and bool not in types):
            given, wanted = with_article(type(value)), with_article(types[0])
            raise InvalidValueError(f"{quoted(_text_of(value))} is {given}: give {wanted}")

    def check_pattern(self, text: str) -> None:
        if self.pattern and not self.pattern.fullmatch(text):
            raise InvalidValueError(f"{quoted(text)} does not have {form_of(self.pattern.pattern)}")


class Text(Value):
    def __init__(self, python_type: type, facets: Mapping[str, Any]) -> None:
        super().__init__(python_type, facets)
        self.shortest: int = facets.get("length", facets.get("min_length", 0))
        self.longest: int | None = facets.get("length", facets.get("max_length"))
        self.is_identifier = self.longest is not None and self.longest <= _LONGEST_IDENTIFIER

    def parse(self, text: str) -> str:
        if self.longest is not None and len(text) > self.longest:
            raise InvalidValueError(f"{quoted(text)} has {len(text)} characters: at most {self.longest} fit")
        if len(text) < self.shortest:
            characters = "1 character" if self.shortest == 1 else f"{self.shortest} characters"
            raise InvalidValueError(f"{quoted(text)} is too short: give at least {characters}")
        self.check_pattern(text)
        return text

    def repair(self, text: str) -> str:
        text = text.strip(BLANKS)
        if self.longest is not None and len(text) > self.longest:
            self.check_pattern(text)
            return text
        return self.parse(text)

    def spell(self, value: Any) -> str:
        text = super().spell(value)
        if character := NOT_XML.search(text):
            raise InvalidValueError(f"XML cannot hold the character {character[0]!r}: remove it")
        return text


class CodeValue(Value):
    def __init__(self, python_type: type[Enum], facets: Mapping[str, Any]) -> None:
        super().__init__(python_type, facets)
        self.members = {member.value: member for member in python_type}
        self.padding = "" if facets.get("xsd_base") == "string" else BLANKS
        self.unpadded = facets.get("xsd_unpadded", ())

    def parse(self, text: str) -> Any:
        member = self.members.get(text.strip(self.padding))
        if member is None or (self.unpadded and text not in self.members and member.value in self.unpadded):
            raise InvalidValueError(f"{quoted(text)} is not in the code list {self.python_type.__name__}")
        return member

    def repair(self, text: str) -> Any:
        code = text.strip(BLANKS)
        return code if code not in self.members and _TOKEN.fullmatch(code) else self.parse(code)

    def render(self, value: Any) -> str:
        self.require(value, str)
        return str(value if isinstance(value, LocalCode) and _TOKEN.fullmatch(value) else self.parse(value))


class Number(Value):
    """xs:integer, xs:decimal and xs:float. No value passes through a Python float."""

    def __init__(self, python_type: type, facets: Mapping[str, Any]) -> None:
        super().__init__(python_type, facets)
        is_float = facets.get("xsd_base") == "float"
        self.form = _INTEGER if python_type is int else _FLOAT if is_float else _DECIMAL
        self.lowest, self.highest = facets.get("min_inclusive"), facets.get("max_inclusive")
        self.digits, self.decimals = facets.get("total_digits"), facets.get("fraction_digits")

    def parse(self, text: str) -> Any:
        text = text.strip(BLANKS)
        if not self.form.fullmatch(text):
            example = "a whole number" if self.python_type is int else "plain digits and a point, as in 1234.5"
            raise InvalidValueError(f"{quoted(text)} is not a number: write {example}")
        if self.pattern or self.python_type is int:
            check_length(text)
        self.check_pattern(text)
        number = Decimal(text)
        if number.is_nan() and (self.lowest, self.highest) != (None, None):
            raise InvalidValueError("NaN lies in no range: give a number")
        if self.lowest is not None and number < Decimal(str(self.lowest)):
            raise InvalidValueError(f"{quoted(text)} is below the lowest value, {self.lowest}")
        if self.highest is not None and number > Decimal(str(self.highest)):
            raise InvalidValueError(f"{quoted(text)} is above the highest value, {self.highest}")
        whole, _, fraction = text.lstrip("+-0").partition(".")
        if self.digits is not None and len(whole + fraction.rstrip("0")) > self.digits:
            raise InvalidValueError(f"{quoted(text)} has too many digits: give at most {self.digits}")
        if self.decimals is not None and len(fraction.rstrip("0")) > self.decimals:
            raise InvalidValueError(f"{quoted(text)} has too many decimals: give at most {self.decimals}")
        return self.python_type(number)

    def spell(self, value: Any) -> str:
        self.require(value, self.python_type, int)
        number = Decimal(_text_of(int(value)) if isinstance(value, int) else value)
        if number.is_finite() and max(int(number.as_tuple().exponent), -number.adjusted()) > _MAX_ADDED_ZEROS:
            if self.form is _FLOAT:
                return str(number)
            raise InvalidValueError(f"{quoted(value)} is too long to write in plain digits")
        return f"{number:zf}".replace("Infinity", "INF")

    def other_spellings(self, text: str) -> Iterator[str]:
        # A pattern may insist on a point, on a number of decimals, or on leading zeros.
        if _DECIMAL.fullmatch(text):
            whole, _, fraction = text.partition(".")
            for decimals in range(1, _MAX_PADDING):
                yield f"{whole}.{fraction.rstrip('0').ljust(decimals, '0')}"
            if not fraction.strip("0"):
                yield from map(whole.zfill, range(_MAX_PADDING))


class Boolean(Value):
    def parse(self, text: str) -> bool:
        if text.strip(BLANKS) not in ("true", "1", "false", "0"):
            raise InvalidValueError(f"{quoted(text)} is neither true nor false")
        self.check_pattern(text.strip(BLANKS))
        return text.strip(BLANKS) in ("true", "1")

    def spell(self, value: Any) -> str:
        return super().spell(value).lower()

    def other_spellings(self, text: str) -> Iterator[str]:
        yield "1" if text == "true" else "0"
