"""Goes through a class's fields beside the caller's values, and makes the binding or lists every fault."""

from collections.abc import Iterator, Mapping
from dataclasses import is_dataclass
from typing import Any

from esmp.errors import DocumentError, Problem, nearest, quoted
from esmp.formats.any_document.shapes import PeriodShape, period_shape
from esmp.formats.composing.shorthand import fields_from_shorthand, fixed_value, is_pair_of_times, with_coding_scheme
from esmp.formats.composing.simple_values import checked_value
from esmp.formats.composing.steps import Steps, is_steps
from esmp.formats.xml.layout import Layout, Member, members_of, wrapped_member
from esmp.formats.xml.simple_types.values import InvalidValueError, full_name
from esmp.support.limits import MAX_PROBLEMS

_MISSING_SCHEME = 'it is missing, and only an EIC or a GLN shows its own: give {"value": ..., "coding_scheme": ...}'


def compose_binding(layout: Layout, fields: Mapping[str, Any]) -> Any:
    """Makes an instance of a class from the values of its fields. Raises DocumentError with every fault."""
    composer = _Composer()
    instance = composer.compose_from_fields(with_coding_scheme(fields, layout), layout, path="")
    problems = composer.problems[:MAX_PROBLEMS]
    if unlisted := len(composer.problems) - len(problems):
        problems.append(Problem(f"{unlisted:,} more faults are not listed"))
    if problems:
        raise DocumentError(problems)
    return instance


class _PointsByStart(dict[str, Any]):
    """The points of a period that was given as steps, by the text of each step's start.

    A message names such a point by its start, and not by an index.
    """


class _Composer:
    """Makes the parts of one binding, and collects their faults. Once there is a fault, it only looks for more.

    In every method, `path` says where the value is, as in `time_series[0].mrid`. It is for messages.
    """

    def __init__(self) -> None:
        self.problems: list[Problem] = []

    def _add_fault(self, path: str, message: str) -> None:
        self.problems.append(Problem(message, element=path or None))

    def _compose_instance(self, value: Any, layout: Layout, path: str) -> Any:
        """Makes an instance of the layout's class from a binding of that class, a dict or a shorter form.

        A period may also be given as `Steps`. Raises InvalidValueError for a value that is none of these.
        """
        if isinstance(value, layout.binding):
            # It is made anew from its fields, because a constructor checks nothing.
            own_fields = {member.field: getattr(value, member.field) for member in members_of(layout)}
            return self.compose_from_fields(own_fields, layout, path)
        shape = period_shape(layout)
        if shape and is_steps(value):
            return self._compose_period(Steps(value, shape), layout, shape, path)
        if is_dataclass(value):
            wanted = full_name(layout.binding)
            raise InvalidValueError(f"it is of another class than {wanted}: give one of that class, or a dict")
        fields = with_coding_scheme(fields_from_shorthand(value, layout), layout)
        return self.compose_from_fields(fields, layout, path)

    def compose_from_fields(self, fields: Mapping[Any, Any], layout: Layout, path: str) -> Any:
        """Makes an instance from its values by field name. Returns None if any fault has been recorded so far.

        A value of None counts as left out. What is required and left out is filled in if the schema fixes it.
        """
        members = {member.field: member for member in members_of(layout)}
        for name in fields:
            if name not in members:
                suggestion = f"; did you mean {nearest(str(name), members)}?" if members else ""
                message = f"{layout.binding.__name__} has no field {quoted(name)}{suggestion}"
                self._add_fault(_joined(path, str(name)), message)
        arguments = {}
        for name, member in members.items():
            is_wrapped = member is wrapped_member(layout) and bool(path)
            member_path = path if is_wrapped else _joined(path, name)
            value = fields.get(name)
            if value is None and member.min_occurs:
                value = fixed_value(member)
            if value is not None:
                composed = self._compose_member(value, member, member_path)
                if member.fixed is None:  # The class sets a fixed value itself, and takes no argument for it.
                    arguments[name] = composed
            elif member.min_occurs:
                self._add_fault(member_path, _MISSING_SCHEME if name == "coding_scheme" else "it is missing: add it")
        for message in layout.choice_faults(lambda member: arguments.get(member.field, []) != []):
            self._add_fault(path, message)
        return None if self.problems else layout.binding(**arguments)

    def _compose_member(self, value: Any, member: Member, path: str) -> Any:
        """Makes what one field holds: a list for an element that may repeat, and otherwise one value."""
        if not member.is_list:
            return self._compose_item(value, member, path)
        item_by_path = _items_by_path(value, member, path)
        if fault := member.count_fault(len(item_by_path)):
            self._add_fault(path, fault)
        return [self._compose_item(item, member, item_path) for item_path, item in item_by_path.items()]

    def _compose_item(self, value: Any, member: Member, path: str) -> Any:
        """Makes one occurrence of a member. Whatever is wrong with the value is recorded as a fault."""
        try:
            if isinstance(member.content, Layout):
                return self._compose_instance(value, member.content, path)
            return checked_value(value, member, path)
        except InvalidValueError as error:
            self._add_fault(path, str(error))
            return None

    def _compose_period(self, steps: Steps, layout: Layout, shape: PeriodShape, path: str) -> Any:
        """Makes a period from its steps."""
        points = _PointsByStart(steps.points())
        fields: dict[str, Any] = {shape.points.field: points}
        for wrapper in reversed(shape.wrappers):
            fields = {wrapper.field: fields}
        try:
            fields |= steps.timing()
        except InvalidValueError:
            if points:  # Record the faults in the points too, before the fault in the timing is raised.
                self._compose_member(points, shape.points, _joined(path, shape.points.field))
            raise
        return self.compose_from_fields(fields, layout, path)


def _items_by_path(value: Any, member: Member, path: str) -> dict[str, Any]:
    """The items that were given for an element that may repeat, each by its path. A single one needs no list."""
    if isinstance(value, _PointsByStart):
        return {f"{path}[{start}]": point for start, point in value.items()}
    holds_intervals = isinstance(member.content, Layout) or member.content.python_type is str
    is_one_interval = holds_intervals and is_pair_of_times(value)
    if is_one_interval or not isinstance(value, list | tuple | Iterator):
        return {path: value}
    return {f"{path}[{index}]": item for index, item in enumerate(value)}


def _joined(path: str, field: str) -> str:
    return f"{path}.{field}" if path else field
