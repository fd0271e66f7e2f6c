"""The base class of all simple types, and the types for text, codes, numbers and truth values."""

import re
from collections.abc import Container, Iterator, Mapping
from contextlib import suppress
from decimal import Decimal
from enum import Enum
from typing import Any, TypeAlias

from esmp.errors import quoted
from esmp.support.digits import plain_digits

BLANKS = " \t\r\n"
"""The characters that XML counts as white space."""
NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
"""Matches a character that no XML document can hold."""
MAX_LENGTH = 1_000
"""The most characters in a whole number, a duration, or a number with a pattern. Reading these takes quadratic time."""

_LONGEST_IDENTIFIER = 60
"""A text field that holds more characters than this is taken to be free text."""
_LONGEST_QUOTED_PATTERN = 200
_MAX_ADDED_ZEROS = 10_000
"""The zeros that may be written in place of a number's exponent."""
_MAX_PADDING = 20
"""The widths below this are tried when a pattern wants a number padded with zeros."""
_TOKEN = re.compile(r"[\w.:-]+")
_INTEGER = re.compile(r"[+-]?[0-9]+")
_DECIMAL = re.compile(r"[+-]?([0-9]++\.?[0-9]*+|\.[0-9]++)")
_FLOAT = re.compile(_DECIMAL.pattern + r"([eE][+-]?[0-9]{1,9})?|-?INF|NaN")


class InvalidValueError(ValueError):
    """A value that its type does not allow. The message tells the sender what to change."""


class LocalCode(str):
    """A code outside the official list that the market has agreed on. The writer lets it through."""

    label = "Local code"


LocalCodes: TypeAlias = Container[tuple[str, str]]
"""Pairs of a code list's name and a code that the market adds to it."""


class _EveryCode:
    """A container of local codes that holds every code."""

    def __contains__(self, code: object) -> bool:
        return True


EVERY_CODE: LocalCodes = _EveryCode()
"""Accepts any code as local, so that a document that was already checked stays readable under a later code list."""


def with_article(python_type: type) -> str:
    """Returns a type's name for a message, as in "a str" or "an int"."""
    name = python_type.__name__
    return f"an {name}" if re.match("[aeioAEIO]|Xml", name) else f"a {name}"


def full_name(python_type: type) -> str:
    """Returns a class's name with its module, for a message. The versions of a document share their names."""
    return f"{python_type.__module__}.{python_type.__name__}"


def check_length(text: str) -> None:
    """Refuses a text that is too long to be converted in reasonable time."""
    if len(text) > MAX_LENGTH:
        raise InvalidValueError(f"{quoted(text)} has {len(text):,} characters: at most {MAX_LENGTH:,} are read")


def describe_pattern(pattern: str) -> str:
    """Returns the words by which a message refers to a pattern. A long pattern is not quoted."""
    if len(pattern) > _LONGEST_QUOTED_PATTERN:
        return "the form that its schema gives"
    return f"the form {pattern}"


def ignored_padding(facets: Mapping[str, Any]) -> str:
    """Returns the characters that XML Schema ignores round a value. It ignores none round an xs:string."""
    return "" if facets.get("xsd_base") == "string" else BLANKS


def _to_str(value: object) -> str:
    """Returns `str(value)`. Python refuses that for an integer of thousands of digits, which makes it invalid."""
    try:
        return str(value)
    except ValueError:
        raise InvalidValueError("it holds a number that is too long to write") from None


class Value:
    """The simple type of one field. Each subclass says how a text is read, and how a value is written.

    `facets` is the field's metadata, which holds the restrictions of the schema. Whatever the type does not allow
    raises InvalidValueError.
    """

    is_identifier = False
    """Whether blanks round the value are mere padding, although XML Schema counts them as part of it."""

    def __init__(self, python_type: type, facets: Mapping[str, Any]) -> None:
        self.python_type = python_type
        self.pattern = re.compile(facets["pattern"]) if "pattern" in facets else None

    def parse(self, text: str) -> Any:
        """Returns the value of a text that the schema allows."""
        raise NotImplementedError

    def repair(self, text: str) -> Any:
        """Returns the value of a text that the schema refuses, if its meaning is beyond doubt."""
        return self.parse(text.strip(BLANKS))

    def render(self, value: Any) -> str:
        """Returns a text for the value that the schema allows: the usual one, or else the first alternative."""
        text = self.usual_text(value)
        try:
            self.parse(text)
        except InvalidValueError:
            for alternative in self.alternative_texts(text):
                with suppress(InvalidValueError):
                    self.parse(alternative)
                    return alternative
            raise
        return text

    def usual_text(self, value: Any) -> str:
        """Returns the usual text for a value. Its class is checked, but the schema's restrictions are not."""
        self.check_class(value, self.python_type)
        return _to_str(value)

    def alternative_texts(self, text: str) -> Iterator[str]:
        """Yields other texts for the same value, in case a pattern refuses the usual one."""
        return iter(())

    def check_class(self, value: Any, *classes: type) -> None:
        """Refuses a value that is of none of these classes. A bool does not count as an int."""
        is_unwanted_bool = isinstance(value, bool) and bool not in classes
        if is_unwanted_bool or not isinstance(value, classes):
            given = with_article(type(value))
            wanted = with_article(classes[0])
            raise InvalidValueError(f"{quoted(_to_str(value))} is {given}: give {wanted}")

    def check_pattern(self, text: str) -> None:
        """Refuses a text that does not match the field's pattern, if the field has one."""
        if self.pattern and not self.pattern.fullmatch(text):
            raise InvalidValueError(f"{quoted(text)} does not have {describe_pattern(self.pattern.pattern)}")


class Text(Value):
    """xs:string, perhaps with a pattern and with bounds on its length."""

    def __init__(self, python_type: type, facets: Mapping[str, Any]) -> None:
        super().__init__(python_type, facets)
        self.shortest: int = facets.get("length", facets.get("min_length", 0))
        self.longest: int | None = facets.get("length", facets.get("max_length"))
        self.is_identifier = self.longest is not None and self.longest <= _LONGEST_IDENTIFIER

    def parse(self, text: str) -> str:
        """Returns the text itself, after checking its length and its pattern."""
        if self.longest is not None and len(text) > self.longest:
            raise InvalidValueError(f"{quoted(text)} has {len(text)} characters: at most {self.longest} fit")
        if len(text) < self.shortest:
            raise InvalidValueError(f"{quoted(text)} is too short: its length must be at least {self.shortest}")
        self.check_pattern(text)
        return text

    def repair(self, text: str) -> str:
        """Returns the text without blanks round it. It may be too long, but must keep to every other restriction."""
        text = text.strip(BLANKS)
        if self.longest is not None and len(text) > self.longest:
            self.check_pattern(text)
            return text
        return self.parse(text)

    def usual_text(self, value: Any) -> str:
        """Returns the string itself, unless it has a character that XML cannot hold."""
        text = super().usual_text(value)
        if character := NOT_XML.search(text):
            raise InvalidValueError(f"XML cannot hold the character {character[0]!r}: remove it")
        return text


class CodeValue(Value):
    """A code from a code list. The list is an Enum."""

    def __init__(self, python_type: type[Enum], facets: Mapping[str, Any]) -> None:
        super().__init__(python_type, facets)
        self.members = {member.value: member for member in python_type}
        self.padding = ignored_padding(facets)
        self.unpadded_codes = facets.get("xsd_unpadded", ())
        """The codes that must have no blanks round them, although the others in the list may."""

    def parse(self, text: str) -> Any:
        """Returns the member of the code list that the text names."""
        member = self.members.get(text.strip(self.padding))
        has_forbidden_padding = member in self.unpadded_codes and text not in self.members
        if member is None or has_forbidden_padding:
            raise InvalidValueError(f"{quoted(text)} is not in the code list {self.python_type.__name__}")
        return member

    def repair(self, text: str) -> Any:
        """Ignores blanks round the code. A well-formed code that is not in the list is returned as a plain string."""
        code = text.strip(BLANKS)
        if code not in self.members and _TOKEN.fullmatch(code):
            return code
        return self.parse(code)

    def render(self, value: Any) -> str:
        """Returns the text of a code that is in the list, or that is a well-formed LocalCode."""
        self.check_class(value, str)
        if isinstance(value, LocalCode) and _TOKEN.fullmatch(value):
            return str(value)
        return str(self.parse(value))

    def is_local_code(self, code: str, local_codes: LocalCodes) -> bool:
        """Whether the market adds this code to the list."""
        return (self.python_type.__name__, code) in local_codes


class Number(Value):
    """xs:integer, xs:decimal and xs:float. No value passes through a Python float."""

    def __init__(self, python_type: type, facets: Mapping[str, Any]) -> None:
        super().__init__(python_type, facets)
        if python_type is int:
            self.syntax = _INTEGER
        elif facets.get("xsd_base") == "float":
            self.syntax = _FLOAT
        else:
            self.syntax = _DECIMAL
        self.lowest = facets.get("min_inclusive")
        self.highest = facets.get("max_inclusive")
        self.max_digits = facets.get("total_digits")
        self.max_decimals = facets.get("fraction_digits")
        self.has_range = self.lowest is not None or self.highest is not None

    def parse(self, text: str) -> Any:
        """Returns the int or Decimal that the text gives, after checking its form, its range and its digits."""
        text = text.strip(BLANKS)
        if not self.syntax.fullmatch(text):
            example = "a whole number" if self.python_type is int else "plain digits and a point, as in 1234.5"
            raise InvalidValueError(f"{quoted(text)} is not a number: write {example}")
        if self.pattern or self.python_type is int:
            check_length(text)
        self.check_pattern(text)
        number = Decimal(text)
        if self.has_range:
            self._check_range(number, text)
        if self.max_digits is not None or self.max_decimals is not None:
            self._check_digits(text)
        return self.python_type(number)

    def usual_text(self, value: Any) -> str:
        """Returns the number in plain digits, and zero without a sign.

        If writing out its exponent would take too many zeros, an xs:float keeps the exponent, and any other number is
        refused.
        """
        self.check_class(value, self.python_type, int)
        number = Decimal(_to_str(int(value)) if isinstance(value, int) else value)
        if _zeros_to_write_out(number) <= _MAX_ADDED_ZEROS:
            return plain_digits(number).replace("Infinity", "INF")
        if self.syntax is _FLOAT:
            return str(number)
        raise InvalidValueError(f"{quoted(value)} is too long to write in plain digits")

    def alternative_texts(self, text: str) -> Iterator[str]:
        """Yields the number padded with zeros, for a pattern that wants a number of decimals or leading zeros."""
        if not _DECIMAL.fullmatch(text):
            return
        whole, _, fraction = text.partition(".")
        fraction = fraction.rstrip("0")
        for decimals in range(1, _MAX_PADDING):
            yield f"{whole}.{fraction.ljust(decimals, '0')}"
        if not fraction:
            for width in range(_MAX_PADDING):
                yield whole.zfill(width)

    def _check_range(self, number: Decimal, text: str) -> None:
        """Refuses a number that lies outside the field's range. The message quotes the number's text."""
        if number.is_nan():
            raise InvalidValueError("NaN lies in no range: give a number")
        if self.lowest is not None and number < Decimal(str(self.lowest)):
            raise InvalidValueError(f"{quoted(text)} is below the lowest value, {self.lowest}")
        if self.highest is not None and number > Decimal(str(self.highest)):
            raise InvalidValueError(f"{quoted(text)} is above the highest value, {self.highest}")

    def _check_digits(self, text: str) -> None:
        """Refuses a number with more digits or decimals than the field allows. Padding zeros do not count."""
        whole, _, fraction = text.lstrip("+-0").partition(".")
        decimals = len(fraction.rstrip("0"))
        if self.max_digits is not None and len(whole) + decimals > self.max_digits:
            raise InvalidValueError(f"{quoted(text)} has too many digits: give at most {self.max_digits}")
        if self.max_decimals is not None and decimals > self.max_decimals:
            raise InvalidValueError(f"{quoted(text)} has too many decimals: give at most {self.max_decimals}")


def _zeros_to_write_out(number: Decimal) -> int:
    """Returns how many zeros stand for the exponent when the number is written in plain digits, as in 1E+3 or 1E-3."""
    if not number.is_finite():
        return 0
    trailing_zeros = int(number.as_tuple().exponent)
    leading_zeros = -number.adjusted()
    return max(trailing_zeros, leading_zeros)


class Boolean(Value):
    """xs:boolean."""

    def parse(self, text: str) -> bool:
        """Reads true or 1, and false or 0."""
        word = text.strip(BLANKS)
        if word not in ("true", "1", "false", "0"):
            raise InvalidValueError(f"{quoted(text)} is neither true nor false")
        self.check_pattern(word)
        return word in ("true", "1")

    def usual_text(self, value: Any) -> str:
        """Returns "true" or "false"."""
        return super().usual_text(value).lower()

    def alternative_texts(self, text: str) -> Iterator[str]:
        """Yields the digit that stands for the word."""
        yield "1" if text == "true" else "0"
