"""The fast path for long runs of elements that begin with numbers, such as a period's points.

A run is handled as columns. Each step here either proves the whole run plain and valid, or gives up and
leaves it to the general reader or writer, which names the fault. So this file never decides a verdict.
"""

import re
from collections import deque
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, fields
from decimal import Decimal
from functools import cache, lru_cache
from itertools import chain, compress, repeat
from operator import attrgetter
from typing import Any

from esmp.formats.xml.fast_path.extraction import Lifted
from esmp.formats.xml.layout import Layout, Member
from esmp.formats.xml.simple_types.values import InvalidValueError, Number
from esmp.support.packed import Packed

_NOT_AS_WRITTEN = re.compile(r" (?:-?0[0-9]|-0(?:\.0++)?+ )")
"""A leading zero, or zero with a minus."""
_USUAL_LENGTH = 1_500
_LETTERS = "EeNI"
"""An exponent, NaN and Infinity each have one of these."""


@dataclass(frozen=True, eq=False)
class NumberColumn:
    member: Member
    number: Number
    wrapper: Layout | None = None
    """The class round the number, where it is an attribute (`<Pos v="1"/>`) and not text."""
    attribute: Member | None = None

    @property
    def path(self) -> str:
        return f"{self.member.field}.{self.attribute.field}" if self.attribute else self.member.field

    def markup(self, number: str) -> str:
        name = self.member.name
        return f'<{name} {self.attribute.name}="{number}"/>' if self.attribute else f"<{name}>{number}</{name}>"

    def read(self, text: str) -> Sequence[Any] | None:
        """The values of plain numbers with a space between, if all are valid."""
        values: Sequence[Any]
        if self.number.python_type is Decimal:
            values = Packed(text)
        elif "." in text:
            return None
        else:
            first = int(text[:50].partition(" ")[0])
            values = range(first, first + text.count(" ") + 1)
            if text != _counted(values):
                values = list(map(int, text.split(" ")))
        return values if self._allows(values, text) else None

    def write(self, values: Sequence[Any]) -> list[str] | None:
        """The text of each value, if all are valid."""
        if isinstance(values, range) and len(values) <= _USUAL_LENGTH:
            return _written_range(self.number, values)
        if isinstance(values, Packed) and self.number.python_type is Decimal:
            text = values.text
        else:
            text = _spelt(values) if set(map(type, values)) == {self.number.python_type} else ""
        is_plain = text and not any(map(text.__contains__, _LETTERS)) and not _NOT_AS_WRITTEN.search(f" {text} ")
        if is_plain and self._allows(values, text):
            return text.split(" ")
        return _rendered(self.number, values)

    def _allows(self, values: Sequence[Any], text: str) -> bool:
        number = self.number
        if number.max_digits is not None or number.max_decimals is not None or number.pattern:
            texts = text.split(" ")
            if number.max_digits is not None and max(map(len, texts)) > number.max_digits:
                return False
            if number.max_decimals is not None and re.search(rf"\.[0-9]{{{number.max_decimals + 1}}}", text):
                return False
            if number.pattern and not all(map(number.pattern.fullmatch, texts)):
                return False
        if number.lowest is None and number.highest is None:
            return True
        ends = (values[0], values[-1]) if isinstance(values, range) else (min(values), max(values))
        return _written_ends(number, ends) is not None


@dataclass(frozen=True, eq=False)
class Rest:
    """What some rows hold after their numbers, such as a point's reasons, by field."""

    values: Mapping[str, Any]


@dataclass(frozen=True)
class Columns:
    """A run that is valid, but not made into objects."""

    values: list[Sequence[Any]]
    """One sequence for each of the run's columns. It holds None where an optional number is left out."""
    rests: Sequence[Rest | None] = ()
    """For writing only: a reading gives objects where rows hold more than numbers."""

    def __len__(self) -> int:
        return len(self.values[0])


class RunLayout:
    def __init__(self, name: str, layout: Layout, columns: list[NumberColumn]) -> None:
        self.name = name
        self.layout = layout
        self.columns = columns
        self.others = [member for member in layout.elements if all(member is not c.member for c in columns)]
        """The elements that are no plain number. All are optional."""

    def read(self, lifted: Lifted) -> Columns | None:
        """The numbers of a run whose first row is known to be valid, if those of all the others are too."""
        texts = {cell.name: text for cell, text in zip(lifted.cells, lifted.columns, strict=True)}
        values = []
        for column in self.columns:
            text = texts.get(column.member.name)
            numbers = (None,) * lifted.length if text is None else column.read(text)
            if numbers is None:
                return None
            values.append(numbers)
        return Columns(values)

    def rest_of(self, row: Any, lifted: Lifted) -> Rest | None:
        """What a row holds beside its numbers, unless it has a number that was not lifted with the others."""
        given = [column.member.name for column in self.columns if getattr(row, column.member.field) is not None]
        if given != [cell.name for cell in lifted.cells]:
            return None
        return Rest({one.field: value for one in self.others if (value := getattr(row, one.field)) not in (None, [])})

    def build(self, columns: Sequence[Sequence[Any]], rests: Sequence[Rest | None] = ()) -> list[Any]:
        """One object for each row. No two share anything that can be changed."""
        rows = _blanks(self.layout.binding, len(columns[0]))
        for column, values in zip(self.columns, columns, strict=True):
            if column.wrapper and column.attribute and not _is_left_out(values):
                values = _fill(_blanks(column.wrapper.binding, len(rows)), column.attribute.field, values)
            _fill(rows, column.member.field, values)
        distinct = dict.fromkeys(rests or [None])
        for rest in distinct:
            alike = rows if len(distinct) == 1 else list(compress(rows, (one is rest for one in rests)))
            for member in self.others:
                value = (rest.values if rest else {}).get(member.field, _nothing(member))
                _fill(alike, member.field, _copies(value, len(alike)))
        return rows

    def columns_of(self, rows: Sequence[Any]) -> Columns | None:
        """The content of these objects, if all are of the right classes."""
        if set(map(type, rows)) != {self.layout.binding}:
            return None
        columns: list[Sequence[Any]] = []
        for column in self.columns:
            values = list(map(attrgetter(column.member.field), rows))
            if column.wrapper and not _is_left_out(values):
                if set(map(type, values)) != {column.wrapper.binding}:
                    return None
                values = list(map(attrgetter(column.path), rows))
                if values[0] is None:
                    return None
            columns.append(values)
        return Columns(columns, self._rests_of(rows))

    def _rests_of(self, rows: Sequence[Any]) -> list[Rest | None]:
        others = {member.field: list(map(attrgetter(member.field), rows)) for member in self.others}
        if all(others[member.field].count(_nothing(member)) == len(rows) for member in self.others):
            return []
        rests: dict[str, Rest] = {}
        alike: list[Rest | None] = []
        for values in zip(*others.values(), strict=True):
            # Equal values can be written differently, as 1.0 and 1.00 are, but their reprs then differ too.
            if (key := repr(values)) not in rests:
                rests[key] = Rest(dict(zip(others, values, strict=True)))
            alike.append(rests[key])
        return alike

    def write(self, columns: Columns, indent: str, markup_of: Callable[[Rest], str | None]) -> str | None:
        """One line for each row, if all are valid."""
        pairs = zip(self.columns, columns.values, strict=True)
        given = [(column, values) for column, values in pairs if column.member.min_occurs or not _is_left_out(values)]
        markup = {rest: markup_of(rest) if rest else "" for rest in set(columns.rests)}
        if not given or None in markup.values() or not all(self._fits(given, rest) for rest in markup or [None]):
            return None
        rests: list[Any] = list(map(markup.__getitem__, columns.rests))
        # The row's fixed parts and its values take turns in one list, which is then joined.
        row = _row(self.name, indent, tuple(column for column, _ in given), bool(rests))
        stride, parts = len(row), row * len(columns)
        for index, (column, values) in enumerate(given):
            if (texts := column.write(values)) is None:
                return None
            parts[2 * index + 1 :: stride] = texts
        if rests:
            parts[stride - 2 :: stride] = rests
        return "".join(parts)

    def _fits(self, given: Sequence[tuple[NumberColumn, Any]], rest: Rest | None) -> bool:
        """The numbers come first, and all that a row holds goes together."""
        numbers = [column.member for column, _ in given]
        others = [one for one in self.others if rest and rest.values.get(one.field) not in (None, [])]
        is_in_order = not others or others[0].rank > numbers[-1].rank
        return is_in_order and not self.layout.misfits((numbers + others).__contains__)


@cache
def run_of(member: Member) -> RunLayout | None:
    """The fast path for this member, if it repeats and all that it must hold is plain numbers."""
    layout = member.content
    if not member.is_list or not isinstance(layout, Layout) or layout.attributes or layout.text:
        return None
    columns = [column for element in layout.elements if (column := _column(element))]
    run = RunLayout(member.name, layout, columns)
    return run if columns and not any(other.min_occurs for other in run.others) else None


def joined(parts: Sequence[Columns]) -> Columns:
    """One run of several that follow each other."""
    values: list[Sequence[Any]] = []
    for column in zip(*(part.values for part in parts), strict=True):
        if all(isinstance(part, Packed) for part in column):
            values.append(Packed(" ".join(part.text for part in column)))
        else:
            values.append(list(chain.from_iterable(column)))
    return Columns(values)


def _column(member: Member) -> NumberColumn | None:
    number, wrapper, attribute = member.content, None, None
    if isinstance(number, Layout) and len(number.attributes) == 1 and not number.elements and not number.text:
        wrapper, (attribute,) = number, number.attributes.values()
        number = attribute.content
    # A subclass of Number, or a fixed value, may forbid more than is checked here.
    if member.is_list or type(number) is not Number or member.fixed or (attribute and attribute.fixed):
        return None
    return NumberColumn(member, number, wrapper, attribute)


@lru_cache(maxsize=256)
def _row(name: str, indent: str, columns: tuple[NumberColumn, ...], has_rest: bool) -> list[str]:
    """The fixed parts of a row's line, with an empty place between each two."""
    cells = "".join(column.markup("\0\0") for column in columns) + "\0\0" * has_rest
    return f"{indent}<{name}>{cells}</{name}>\n".split("\0")


def _rendered(number: Number, values: Iterable[Any]) -> list[str] | None:
    try:
        return list(map(number.render, values))
    except InvalidValueError:
        return None


_written_range = lru_cache(maxsize=16)(_rendered)
_written_ends = lru_cache(maxsize=256)(_rendered)


@lru_cache(maxsize=8)
def _counted(numbers: range) -> str:
    return _spelt(numbers)


def _spelt(values: Iterable[Any]) -> str:
    try:
        return " ".join(map(str, values))
    except ValueError:  # An integer too long for Python to print.
        return ""


def _nothing(member: Member) -> Any:
    return [] if member.is_list else None


def _is_left_out(values: Sequence[Any]) -> bool:
    return not isinstance(values, Packed) and all(value is None for value in values)


def _copies(value: Any, length: int) -> Iterable[Any]:
    """Deep copies of a field's value, made a field at a time."""
    if isinstance(value, list):
        if not value:
            return [[] for _ in range(length)]
        return map(list, zip(*(_copies(item, length) for item in value), strict=False))
    if not hasattr(value, "__dataclass_fields__"):
        return repeat(value, length)
    copies = _blanks(type(value), length)
    for field in fields(value):
        _fill(copies, field.name, _copies(getattr(value, field.name), length))
    return copies


def _blanks(binding: type, length: int) -> list[Any]:
    return list(map(object.__new__, repeat(binding, length)))


def _fill(instances: list[Any], field: str, values: Iterable[Any]) -> list[Any]:
    """Fills slots a column at a time, which is faster than calling __init__ for each row."""
    deque(map(setattr, instances, repeat(field), values), maxlen=0)
    return instances
