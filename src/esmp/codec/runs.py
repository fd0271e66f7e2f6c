"""The fast path for long runs of elements that hold only numbers, such as a period's points.

A run is handled as columns. Each step here either proves the whole run plain and valid, or gives up and
leaves it to the general reader or writer, which names the fault. So this file never decides a verdict.
"""

import re
from collections import deque
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cache, lru_cache
from itertools import repeat
from operator import attrgetter
from typing import Any

from lxml import etree

from esmp.codec.layout import Layout, Member
from esmp.codec.values import Number

_BLANKS = r"[ \t\n]*+"
_PLAIN = {int: r"([0-9]{1,9}+)", Decimal: r"(-?+[0-9]++(?:\.[0-9]++)?+)"}
_COUNTING = [str(number) for number in range(1, 1501)]


@dataclass(frozen=True)
class Column:
    member: Member
    number: Number
    wrapper: Layout | None = None
    """The class round the number, where it is an attribute (`<Pos v="1"/>`) and not text."""
    attribute: Member | None = None

    @property
    def path(self) -> str:
        return f"{self.member.field}.{self.attribute.field}" if self.attribute else self.member.field

    def markup(self, prefix: str, number: str) -> str:
        name = prefix + self.member.name
        return f'<{name} {self.attribute.name}="{number}"/>' if self.attribute else f"<{name}>{number}</{name}>"

    def in_range(self, values: Sequence[Any]) -> bool:
        lowest, highest = self.number.lowest, self.number.highest
        return (lowest is None or min(values) >= lowest) and (highest is None or max(values) <= highest)


@dataclass(frozen=True)
class Columns:
    """A run that has been read and checked, but not yet made into objects."""

    values: list[Sequence[Any]]

    def __len__(self) -> int:
        return len(self.values[0])


class Run:
    def __init__(self, name: str, layout: Layout, columns: list[Column]) -> None:
        self.name = name
        self.layout = layout
        self.columns = columns
        self.optional = [member for member in layout.elements if not member.min_occurs]

    def read(self, parent: etree._Element, first: etree._Element) -> Columns | None:
        """The numbers in `first` and all its following siblings."""
        # lxml has parsed the file; this is its own normal form, free of comments, CDATA and references.
        text = etree.tostring(parent, encoding="unicode", with_tail=False)
        parts = _pattern(self, first.prefix).split(text)
        stride = len(self.columns) + 1
        count = len(parts) // stride
        reaches_the_end = parts[-1].startswith("</") and parts[-1].count("<") == 1
        if not reaches_the_end or any(parts[stride:-1:stride]) or parent.index(first) + count != len(parent):
            return None
        columns = [_numbers(c.number, parts[index::stride]) for index, c in enumerate(self.columns, 1)]
        if not all(column.in_range(values) for column, values in zip(self.columns, columns, strict=True)):
            return None
        return Columns(columns)

    def build(self, columns: Sequence[Sequence[Any]]) -> list[Any]:
        """One object for each row of the columns, with nothing optional set."""
        count = len(columns[0])
        fields: dict[str, Iterable[Any]] = {}
        for column, values in zip(self.columns, columns, strict=True):
            if column.wrapper and column.attribute:
                values = _instances(column.wrapper.binding, count, {column.attribute.field: values})
            fields[column.member.field] = values
        for member in self.optional:
            fields[member.field] = [[] for _ in range(count)] if member.is_list else repeat(None)
        return _instances(self.layout.binding, count, fields)

    def write(self, items: Sequence[Any], indent: str, rest_of: Callable[[int], str]) -> str | None:
        """`rest_of` writes the optional elements of the item at an index, such as a point's reasons."""
        if not self._has_right_classes(items):
            return None
        columns = [list(map(attrgetter(column.path), items)) for column in self.columns]
        for column, values in zip(self.columns, columns, strict=True):
            if set(map(type, values)) != {column.number.python_type}:
                return None
            texts = list(map(str, values))
            # An exponent, NaN and Infinity each have one of these letters.
            if any(map("".join(texts).__contains__, "EeNI")) or not column.in_range(values):
                return None
            values[:] = texts
        cells = "".join(column.markup("", "%s") for column in self.columns)
        if not self._is_bare(items):
            if self.optional[0].rank < self.columns[-1].member.rank:
                return None
            columns, cells = [*columns, list(map(rest_of, range(len(items))))], cells + "%s"
        row = f"{indent}<{self.name}>{cells}</{self.name}>\n"
        return "".join(map(row.__mod__, zip(*columns, strict=True)))

    def _has_right_classes(self, items: Sequence[Any]) -> bool:
        return set(map(type, items)) == {self.layout.binding} and all(
            set(map(type, map(attrgetter(column.member.field), items))) == {column.wrapper.binding}
            for column in self.columns
            if column.wrapper
        )

    def _is_bare(self, items: Sequence[Any]) -> bool:
        return all(
            list(map(attrgetter(member.field), items)).count([] if member.is_list else None) == len(items)
            for member in self.optional
        )


@cache
def run_of(member: Member) -> Run | None:
    """The fast path for this member, if it repeats and all that it must hold is plain numbers."""
    layout = member.content
    if not member.is_list or not isinstance(layout, Layout) or layout.attributes or not layout.required:
        return None
    columns = [column for required in layout.required if (column := _column(required))]
    return Run(member.name, layout, columns) if len(columns) == len(layout.required) else None


def _column(member: Member) -> Column | None:
    number, wrapper, attribute = member.content, None, None
    if isinstance(number, Layout) and len(number.attributes) == 1 and not number.elements and not number.text:
        wrapper, (attribute,) = number, number.attributes.values()
        number = attribute.content
    if member.is_list or not isinstance(number, Number):
        return None
    if number.pattern or number.digits is not None or number.decimals is not None:
        return None
    return Column(member, number, wrapper, attribute)


@lru_cache(maxsize=256)
def _pattern(run: Run, prefix: str | None) -> re.Pattern[str]:
    prefix = f"{prefix}:" if prefix else ""
    cells = [re.escape(c.markup(prefix, "\0")).replace("\0", _PLAIN[c.number.python_type]) for c in run.columns]
    name = re.escape(prefix + run.name)
    return re.compile(_BLANKS.join([f"<{name}>", *cells, f"</{name}>", ""]))


def _numbers(number: Number, texts: list[str]) -> Sequence[Any]:
    if number.python_type is int and texts == _COUNTING[: len(texts)]:
        return range(1, len(texts) + 1)
    return list(map(number.python_type, texts))


def _instances(binding: type, count: int, fields: dict[str, Iterable[Any]]) -> list[Any]:
    """Fills slots a column at a time, which is faster than calling __init__ for each row."""
    instances: list[Any] = list(map(object.__new__, repeat(binding, count)))
    for field, values in fields.items():
        deque(map(setattr, instances, repeat(field), values), maxlen=0)
    return instances
