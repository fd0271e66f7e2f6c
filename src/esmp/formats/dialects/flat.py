"""The values in any part of any binding, as one flat mapping. It needs only the field metadata.

A nested value's key joins the field names on its path: `mkt_psrtype_psr_type`. Of repeated elements, the first has
the plain key and the others are numbered: `reason_code`, `reason_2_code`.
"""

from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import suppress
from datetime import datetime
from decimal import Decimal
from functools import cache
from operator import attrgetter
from typing import Any, TypeAlias

from esmp.errors import refusal
from esmp.formats.dialects.names import FIELDS, carrier
from esmp.formats.xml.fast_path.columns import Columns, run_of
from esmp.formats.xml.layout import Layout, Member
from esmp.formats.xml.simple_types.times import IntervalText, instant, interval_ends
from esmp.formats.xml.simple_types.values import InvalidValueError
from esmp.model.time import Interval
from esmp.support.digits import TOO_MANY_DIGITS, has_too_many_digits

Values: TypeAlias = dict[str, Any]
"""What is absent has no key. A time interval is one value."""

Naming: TypeAlias = dict[str, Member]
"""The members to flatten, by the key that each gets."""

SCHEME = "_coding_scheme"
"""Follows a code's key, for its coding scheme."""


@cache
def parts_of(layout: Layout) -> list[Member]:
    return [*filter(None, [layout.text]), *layout.elements, *layout.attributes.values()]


def children(item: object, member: Member) -> Any:
    """A sequence of them, or `Columns` where the reader left a run of numbers so."""
    value = getattr(item, member.field)
    return value if member.is_list else () if value is None else (value,)


def by_model_name(members: Iterable[Member]) -> Naming:
    """The plain members that the model knows get its short names, which are the same in every dialect."""
    naming: Naming = {}
    for member in members:
        is_plain = not member.is_list and not _is_group(member)
        name = FIELDS.get(member.name, member.field) if is_plain else member.field
        naming[member.field if name in naming else name] = member
    return naming


def flat(item: object, naming: Naming) -> Values:
    values: Values = {}
    for key, member in naming.items():
        _add(values, key, member, item)
    return values


def flat_each(item: object, member: Member, naming: Naming) -> list[Values]:
    """As `flat` for each child, but a column at a time, which is quicker for a period's many points."""
    items = children(item, member)
    rows: list[Values] = [{} for _ in range(len(items))]
    ready = _columns_in(items, member) if isinstance(items, Columns) else None
    for key, part in naming.items():
        if ready is not None:
            _fill(rows, key, ready.get(part, ()))
        elif path := _path_to_lone_value(part):
            _fill(rows, key, map(attrgetter(path), items))
        elif any(map(attrgetter(part.field), items)):
            for row, child in zip(rows, items, strict=True):
                _add(row, key, part, child)
    return rows


def _fill(rows: list[Values], key: str, column: Iterable[object]) -> None:
    for row, value in zip(rows, column, strict=False):
        if value is not None:
            row[key] = value


def _columns_in(columns: Columns, member: Member) -> dict[Member, Sequence[Any]]:
    run = run_of(member)
    assert run
    return {column.member: values for column, values in zip(run.columns, columns.values, strict=True)}


def keys_of(key: str, member: Member) -> Iterator[str]:
    """Every key that the member can give, but for the numbered ones."""
    yield key
    if isinstance(member.content, Layout):
        for part in parts_of(member.content):
            yield from keys_of(_key_of_part(key, part, member.content), part)


def put(values: Values, key: str, value: object) -> None:
    """Two paths may join into one key. Neither value is lost."""
    while key in values:
        key += "_"
    values[key] = value


def check_digits(numbers: Collection[Decimal], where: str) -> None:
    if has_too_many_digits(numbers):
        raise refusal(f"{TOO_MANY_DIGITS}: round it, or convert the document to json", element=where)


def _add(values: Values, key: str, member: Member, item: object) -> None:
    items = children(item, member)
    keys = [key if index == 0 else f"{key}_{index + 1}" for index in range(len(items))]
    if isinstance(items, Columns):
        naming = {part.field: part for part in _columns_in(items, member)}
        for numbered, row in zip(keys, flat_each(item, member, naming), strict=True):
            for field, value in row.items():
                put(values, f"{numbered}_{field}", value)
    else:
        for numbered, child in zip(keys, items, strict=True):
            _add_child(values, numbered, member, child)


def _add_child(values: Values, key: str, member: Member, child: Any) -> None:
    content = member.content
    if isinstance(content, IntervalText):
        put(values, key, Interval(*interval_ends(child)))
    elif not isinstance(content, Layout):
        put(values, key, content.render(child) if content.python_type is bytes else child)
    elif _is_interval(content) and (start := _moment(child.start)) and (end := _moment(child.end)):
        put(values, key, Interval(start, end))
    else:
        for part in parts_of(content):
            _add(values, _key_of_part(key, part, content), part, child)


def _moment(value: object) -> datetime | None:
    """A user's own schema may have a time as plain text."""
    if isinstance(value, str):
        with suppress(InvalidValueError):
            return instant(value)
    return value if isinstance(value, datetime) else None


def _key_of_part(key: str, part: Member, layout: Layout) -> str:
    return key if part is carrier(layout) else f"{key}_{part.field}"


@cache
def _is_interval(layout: Layout) -> bool:
    return [part.field for part in parts_of(layout)] == ["start", "end"]


def _is_group(member: Member) -> bool:
    return isinstance(member.content, Layout) and bool(member.content.elements) and not _is_interval(member.content)


def _path_to_lone_value(member: Member) -> str | None:
    """For a member that is one value as it stands, or that always wraps one (`<Qty v="1"/>`)."""
    content = member.content
    if member.is_list or isinstance(content, IntervalText):
        return None
    if not isinstance(content, Layout):
        return None if content.python_type is bytes else member.field
    inner = carrier(content)
    if member.min_occurs and inner and parts_of(content) == [inner] and _path_to_lone_value(inner):
        return f"{member.field}.{inner.field}"
    return None
