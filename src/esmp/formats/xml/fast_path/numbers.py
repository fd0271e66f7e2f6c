"""Reads, checks and writes one number of every row at once, such as all the quantities of a period.

A column's text is its numbers with a space between. The checks here are quick and cautious. When they give up, the
general reader or writer takes over, and it alone decides whether there is a fault.
"""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import lru_cache
from typing import Any

from esmp.formats.xml.layout import Layout, Member, members_of
from esmp.formats.xml.simple_types.values import InvalidValueError, Number
from esmp.support.packed import Packed

_LEADING_OR_NEGATIVE_ZERO = re.compile(r" (?:-?0[0-9]|-0(?:\.0++)?+ )")
_LETTERS_IN_NUMBERS = "EeNI"
"""An exponent, NaN and Infinity each have one of these."""
_LONGEST_CACHED_RANGE = 1_500
"""A day in steps of one minute fits, even when the clock goes back."""


@dataclass(frozen=True, eq=False)
class NumberColumn:
    """A child element of a row that holds one number."""

    member: Member
    number: Number
    """The number's simple type."""
    wrapper: Layout | None = None
    """The element's class, if the number is in its attribute `v` (`<Pos v="1"/>`) and not in the text."""

    def markup(self, text: str) -> str:
        """Returns the element's markup, with this text as its number."""
        name = self.member.name
        if self.wrapper:
            return f'<{name} v="{text}"/>'
        return f"<{name}>{text}</{name}>"

    def read(self, text: str) -> Sequence[Any] | None:
        """Returns the values of plain numbers with a space between, or None if any of them may be invalid."""
        values: Sequence[Any]
        if self.number.python_type is Decimal:
            values = Packed(text)
        elif "." in text:
            return None
        else:
            values = _read_integers(text)
        return values if self._surely_allows(values, text) else None

    def write(self, values: Sequence[Any]) -> list[str]:
        """Returns the text of each value. The list is empty if any of them is invalid."""
        if isinstance(values, range) and len(values) <= _LONGEST_CACHED_RANGE:
            return _render_range(self.number, values)
        text = ""
        if isinstance(values, Packed) and self.number.python_type is Decimal:
            text = values.text
        elif set(map(type, values)) == {self.number.python_type}:
            text = _join_numbers(values)
        if _is_in_plain_digits(text) and self._surely_allows(values, text):
            return text.split(" ")
        return _render_each(self.number, values)

    def _surely_allows(self, values: Sequence[Any], text: str) -> bool:
        """Whether the schema is sure to allow all these values, which are written in `text`.

        A sign, a point and padding zeros count as digits here, so a valid number that is near a limit may fail.
        """
        number = self.number
        if number.max_digits is not None and max(map(len, text.split(" "))) > number.max_digits:
            return False
        if number.max_decimals is not None and re.search(rf"\.[0-9]{{{number.max_decimals + 1}}}", text):
            return False
        if number.pattern and not all(map(number.pattern.fullmatch, text.split(" "))):
            return False
        if not number.has_range:
            return True
        extremes = (values[0], values[-1]) if isinstance(values, range) else (min(values), max(values))
        return bool(_render_extremes(number, extremes))


def number_column_of(member: Member) -> NumberColumn | None:
    """Returns the column for a child element that holds one plain number, and None for any other element."""
    if member.is_list or member.fixed:
        return None
    content = member.content
    # The class must be Number itself, because a subclass may forbid more than a column checks.
    if type(content) is Number:
        return NumberColumn(member, content)
    if isinstance(content, Layout) and "v" in content.attributes and len(members_of(content)) == 1:
        (attribute,) = members_of(content)
        if type(attribute.content) is Number and not attribute.fixed:
            return NumberColumn(member, attribute.content, content)
    return None


def is_left_out(values: Sequence[Any]) -> bool:
    """Whether no row has a number in this column."""
    return not isinstance(values, Packed) and all(value is None for value in values)


def _read_integers(text: str) -> Sequence[int]:
    """Reads whole numbers with a space between. If they count up by one, as positions do, they become a range."""
    first_text, _, _ = text.partition(" ")
    first = int(first_text)
    consecutive = range(first, first + text.count(" ") + 1)
    if text == _join_range(consecutive):
        return consecutive
    return list(map(int, text.split(" ")))


def _is_in_plain_digits(text: str) -> bool:
    """Whether these numbers stand as the writer would write them: no exponent, no leading zero, no negative zero."""
    if not text or any(map(text.__contains__, _LETTERS_IN_NUMBERS)):
        return False
    return not _LEADING_OR_NEGATIVE_ZERO.search(f" {text} ")


def _render_each(number: Number, values: Iterable[Any]) -> list[str]:
    """Writes and validates the values one by one. The list is empty if any is invalid."""
    try:
        return list(map(number.render, values))
    except InvalidValueError:
        return []


def _join_numbers(values: Iterable[Any]) -> str:
    """Joins the numbers with spaces. The result is empty if one is an integer too long for Python to print."""
    try:
        return " ".join(map(str, values))
    except ValueError:
        return ""


# Nearly every period of a document has the same positions, so the work on them is cached.
_render_extremes = lru_cache(maxsize=256)(_render_each)
_render_range = lru_cache(maxsize=16)(_render_each)
_join_range = lru_cache(maxsize=8)(_join_numbers)
