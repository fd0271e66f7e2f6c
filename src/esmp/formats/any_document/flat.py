"""Turns any part of any binding into one flat mapping of its values. It needs only the field metadata.

A nested value's key joins the field names on its path: `mkt_psrtype_psr_type`. Of repeated elements, the first has
the plain key and the others are numbered: `reason_code`, `reason_2_code`.
"""

import re
from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import suppress
from datetime import UTC, datetime
from decimal import Decimal
from functools import cache
from operator import attrgetter
from typing import Any, TypeAlias

from esmp.errors import refusal
from esmp.formats.dialects.names import MODEL_NAMES
from esmp.formats.xml.fast_path.columns import Columns, column_of
from esmp.formats.xml.fast_path.numbers import number_column_of
from esmp.formats.xml.layout import Layout, Member, children_of, members_of, wrapped_member
from esmp.formats.xml.simple_types.times import IntervalText, instant, interval_ends
from esmp.formats.xml.simple_types.values import InvalidValueError, Value
from esmp.model.time import Interval
from esmp.support.digits import TOO_MANY_DIGITS, has_too_many_digits

Values: TypeAlias = dict[str, Any]
"""A flat mapping of values. What is absent has no key. A time interval is one value."""

MembersByKey: TypeAlias = dict[str, Member]
"""The members to flatten, by the key that each gets."""

SCHEME_SUFFIX = "_coding_scheme"
"""The suffix that turns the key of a code into the key of its coding scheme."""

_FREE_TEXT_KEY = re.compile(r"(^|_)(id|mrid|identification|agreement|name|title|description|text|attribute_value)$")
"""Matches the key of a name or a remark. Such a value stays text, even if it looks like a time interval."""


def keyed_by_model_name(members: Iterable[Member]) -> MembersByKey:
    """The members by the model's names for them, which are the same in every dialect.

    A member's key is its field name instead if it repeats or has child elements, if the model has no name for it, or if
    an earlier member has that name.
    """
    members_by_key: MembersByKey = {}
    for member in members:
        key = MODEL_NAMES.get(member.name, member.field)
        content = member.content
        # A time interval has child elements too, but is one value.
        holds_elements = isinstance(content, Layout) and content.elements and not _is_interval(content)
        if member.is_list or holds_elements or key in members_by_key:
            key = member.field
        members_by_key[key] = member
    return members_by_key


def flatten(binding: object, members_by_key: MembersByKey) -> Values:
    """The values that a binding holds in the given members, however deeply they are nested."""
    values: Values = {}
    for key, member in members_by_key.items():
        _add_member(values, key, member, binding)
    return values


def flatten_each(children: Columns | Sequence[Any], members_by_key: MembersByKey) -> list[Values]:
    """One flat mapping for each child in a repeated member, such as each point of a period.

    The result is that of `flatten` on each child. It is filled a column at a time, which is quicker for many points.
    """
    rows: list[Values] = [{} for _ in range(len(children))]
    for key, member in members_by_key.items():
        if _is_plain(member):
            for row, value in zip(rows, column_of(children, member), strict=True):
                if value is not None:
                    row[key] = value
        elif not isinstance(children, Columns) and any(map(attrgetter(member.field), children)):
            for row, child in zip(rows, children, strict=True):
                _add_member(row, key, member, child)
    return rows


def possible_keys(key: str, member: Member) -> Iterator[str]:
    """Every key that flattening the member under `key` can give, except the numbered keys of repeats."""
    yield key
    if isinstance(member.content, Layout):
        for inner in members_of(member.content):
            yield from possible_keys(_inner_key(key, inner, member.content), inner)


def add_without_overwriting(values: Values, key: str, value: object) -> None:
    """Adds a value without overwriting another: underscores are appended to a key that is taken.

    Two different paths in a binding may join into the same key, and neither value may be lost.
    """
    while key in values:
        key += "_"
    values[key] = value


def check_digits(numbers: Collection[Decimal], where: str) -> None:
    """Raises a DocumentError about the element `where` if a number has too many digits to be put in a table."""
    if has_too_many_digits(numbers):
        raise refusal(f"{TOO_MANY_DIGITS}: round it, or convert the document to json", element=where)


def _add_member(values: Values, first_key: str, member: Member, parent: object) -> None:
    """Adds to `values` all that the parent holds in one member. The keys of repeats end in `_2`, `_3` and so on."""
    content = member.content
    for number, child in enumerate(children_of(parent, member), 1):
        key = first_key if number == 1 else f"{first_key}_{number}"
        if not isinstance(content, Layout):
            add_without_overwriting(values, key, _simple_value(key, content, child))
        elif _is_interval(content) and (start := _as_datetime(child.start)) and (end := _as_datetime(child.end)):
            add_without_overwriting(values, key, Interval(start, end))
        else:
            for inner in members_of(content):
                _add_member(values, _inner_key(key, inner, content), inner, child)


def _simple_value(key: str, simple_type: Value, value: Any) -> Any:
    """A simple value as a flat mapping holds it. Bytes become text, and a text `start/end` becomes an Interval.

    An interval is recognised by its text and not by its type, because a user's schema may declare it as any kind of
    text. A value whose key is that of a name or a remark always stays text.
    """
    if simple_type.python_type is bytes:
        return simple_type.render(value)
    may_be_interval = type(value) is str and "/" in value
    if may_be_interval and not _FREE_TEXT_KEY.search(key):
        with suppress(InvalidValueError):
            return Interval(*interval_ends(value))
    return value


def _as_datetime(value: object) -> datetime | None:
    """The instant that a value states, in UTC, or None. A user's schema may declare a time as text."""
    if isinstance(value, datetime) and value.tzinfo is UTC:
        return value
    if isinstance(value, datetime | str):
        with suppress(InvalidValueError):
            return instant(str(value))
    return None


def _inner_key(outer_key: str, inner: Member, layout: Layout) -> str:
    """The key for a member of a nested class: the outer key, an underscore and the member's field.

    The one value that a wrapper holds, such as the `v` in `<Qty v="1"/>`, gets the outer key alone.
    """
    if inner is wrapped_member(layout):
        return outer_key
    return f"{outer_key}_{inner.field}"


@cache
def _is_interval(layout: Layout) -> bool:
    """Whether the class has a start, an end, and nothing else."""
    return [member.field for member in members_of(layout)] == ["start", "end"]


def _is_plain(member: Member) -> bool:
    """Whether the member holds one value that goes into a flat mapping as it is, or is a wrapper round one number."""
    content = member.content
    if isinstance(content, Layout):
        return number_column_of(member) is not None
    needs_converting = isinstance(content, IntervalText) or content.python_type is bytes
    return not member.is_list and not needs_converting
