"""A run of rows held as columns, and the conversions between columns and the binding's objects."""

from collections import deque
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, fields
from functools import cache
from itertools import compress, repeat
from operator import attrgetter, is_
from types import NoneType
from typing import Any

from esmp.formats.xml.fast_path.numbers import NumberColumn, is_left_out, number_column_of
from esmp.formats.xml.layout import Layout, Member, wrapped_member


@dataclass(frozen=True, eq=False)
class Rest:
    """What a row holds after its numbers, such as a point's reasons. Rows that hold the same share one instance."""

    values: Mapping[str, Any]
    """By the name of the row's field."""


@dataclass(frozen=True)
class Columns:
    """The rows of a run, without an object for each. It can stand in a binding in place of a list of points.

    Iterating over it builds the objects. `column_of` gives the values without building any.
    """

    values: list[Sequence[Any]]
    """One sequence for each of `RunLayout.columns`. It holds None where an optional number is left out."""
    rests: Sequence[Rest | None]
    """Each row's rest, or nothing if no row has one. Only writing uses it: the reader gives such rows as objects."""
    run: "RunLayout"

    def __len__(self) -> int:
        return len(self.values[0])

    def __iter__(self) -> Iterator[Any]:
        return iter(self.run.build(self.values, self.rests))


def column_of(rows: Columns | Sequence[Any], member: Member) -> Sequence[Any]:
    """Returns what each row holds in one member, out of any wrapper such as `<Qty v="1"/>`. None stands for absent."""
    if isinstance(rows, Columns):
        index = rows.run.index_by_member.get(member)
        return (None,) * len(rows) if index is None else rows.values[index]
    values = map(attrgetter(member.field), rows)
    inner = wrapped_member(member.content) if isinstance(member.content, Layout) else None
    if inner is None or member.is_list:
        return tuple(values)
    return tuple(map(getattr, values, repeat(inner.field), repeat(None)))


class RunLayout:
    """The layout of a repeated element such as a point, divided into its number columns and its other children."""

    def __init__(self, name: str, layout: Layout, columns: list[NumberColumn]) -> None:
        self.name = name
        """The name of a row's element in XML."""
        self.layout = layout
        self.columns = columns
        self.index_by_member = {column.member: index for index, column in enumerate(columns)}
        self.other_members = [member for member in layout.elements if member not in self.index_by_member]
        """The children that are no plain number, and so belong to a row's rest."""

    def build(self, columns: Sequence[Sequence[Any]], rests: Sequence[Rest | None]) -> list[Any]:
        """Builds one object of the binding for each row. No two of them share anything that can be changed."""
        rows = _new_instances(self.layout.binding, len(columns[0]))
        for column, numbers in zip(self.columns, columns, strict=True):
            field_values = numbers
            if column.wrapper and not is_left_out(numbers):
                field_values = _new_instances(column.wrapper.binding, len(rows))
                _set_field(field_values, "v", numbers)
            _set_field(rows, column.member.field, field_values)

        for rest in set(rests) or {None}:
            with_this_rest = list(compress(rows, map(is_, rests, repeat(rest)))) if rests else rows
            values = rest.values if rest else {}
            for member in self.other_members:
                value = values.get(member.field, absent_value(member))
                _set_field(with_this_rest, member.field, _deep_copies(value, len(with_this_rest)))
        return rows

    def columns_of(self, rows: Sequence[Any]) -> Columns | None:
        """Takes objects of the binding apart into columns. Returns None if any object is not of the expected class."""
        if set(map(type, rows)) != {self.layout.binding}:
            return None
        columns = [column_of(rows, column.member) for column in self.columns]
        for column, numbers in zip(self.columns, columns, strict=True):
            if column.wrapper:
                # Every row must have a wrapper such as `<Pos v="1"/>`, or none. An empty one would look left out.
                expected = NoneType if numbers[0] is None else column.wrapper.binding
                if set(map(type, map(attrgetter(column.member.field), rows))) != {expected}:
                    return None
        return Columns(columns, self._rests_of(rows), self)

    def _rests_of(self, rows: Sequence[Any]) -> list[Rest | None]:
        """Returns the rest of each row, with one instance for equal rests. The list is empty if no row has a rest."""
        values_by_field = {member.field: list(map(attrgetter(member.field), rows)) for member in self.other_members}
        absences = (values_by_field[member.field].count(absent_value(member)) for member in self.other_members)
        if all(count == len(rows) for count in absences):
            return []
        rests_by_repr: dict[str, Rest] = {}
        rests: list[Rest | None] = []
        for values_of_row in zip(*values_by_field.values(), strict=True):
            # The key is the repr, because equal values such as 1.0 and 1.00 can be written differently.
            key = repr(values_of_row)
            if key not in rests_by_repr:
                rests_by_repr[key] = Rest(dict(zip(values_by_field, values_of_row, strict=True)))
            rests.append(rests_by_repr[key])
        return rests


@cache
def run_layout_of(member: Member) -> RunLayout | None:
    """Returns the run layout of an element, or None if the fast path cannot handle the element.

    It can if the element repeats, holds only child elements, and requires none of them but plain numbers.
    """
    layout = member.content
    if not member.is_list or not isinstance(layout, Layout):
        return None
    if layout.attributes or layout.text:
        return None
    columns = [column for column in map(number_column_of, layout.elements) if column is not None]
    run = RunLayout(member.name, layout, columns)
    if not columns or any(other.min_occurs for other in run.other_members):
        return None
    return run


def absent_value(member: Member) -> Any:
    """Returns what a binding's field holds when its element is left out: an empty list, or None."""
    return [] if member.is_list else None


def _deep_copies(value: Any, count: int) -> Iterable[Any]:
    """Makes this many deep copies of a field's value. They are filled a field at a time, which is the fastest way."""
    if isinstance(value, list):
        if not value:
            return [[] for _ in range(count)]
        copies_of_each_item = [_deep_copies(item, count) for item in value]
        return map(list, zip(*copies_of_each_item, strict=False))
    if not hasattr(value, "__dataclass_fields__"):
        return repeat(value, count)  # A simple value cannot be changed, so the copies may share it.
    copies = _new_instances(type(value), count)
    for field in fields(value):
        _set_field(copies, field.name, _deep_copies(getattr(value, field.name), count))
    return copies


def _new_instances(binding: type, count: int) -> list[Any]:
    """Makes instances of a class without calling `__init__`. The caller must set every field."""
    return list(map(object.__new__, repeat(binding, count)))


def _set_field(instances: list[Any], field: str, values: Iterable[Any]) -> None:
    """Sets one field of each instance to the matching value. This is faster than calling `__init__` for each."""
    # A deque that keeps nothing runs the `map` to its end without a loop in Python.
    deque(map(setattr, instances, repeat(field), values), maxlen=0)
