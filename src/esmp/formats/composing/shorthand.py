"""The short ways to give a nested element: a bare value, a pair of times, a code without its scheme, or nothing."""

from collections.abc import Mapping
from datetime import datetime
from typing import Any

from esmp.errors import quoted
from esmp.formats.sheet_labels import evident_scheme
from esmp.formats.xml.layout import Layout, Member, members_of, wrapped_member
from esmp.formats.xml.simple_types.facets import Restricted
from esmp.formats.xml.simple_types.values import InvalidValueError, with_article
from esmp.model.series import Identifier


def is_pair(value: object) -> bool:
    return isinstance(value, list | tuple) and len(value) == 2


def is_pair_of_times(value: Any) -> bool:
    return is_pair(value) and all(isinstance(end, datetime) for end in value)


def fields_from_shorthand(value: Any, layout: Layout) -> Mapping[Any, Any]:
    """The values of a nested element by field name, from a dict of them or from something shorter.

    A pair stands for the start and the end of an interval. A bare value stands for the one value that the class
    wraps, such as ESS's `v`, or for its only field.
    """
    wrapped = wrapped_member(layout)
    field_names = [member.field for member in members_of(layout)]
    if isinstance(value, Mapping):
        if wrapped is None or wrapped.field in value or "value" in field_names:
            return value
        # The caller may write CIM's key `value` for the field that ESS calls `v`.
        return {wrapped.field if name == "value" else name: item for name, item in value.items()}
    if wrapped:
        return {wrapped.field: value}
    if len(field_names) == 1:
        return {field_names[0]: value}
    if field_names != ["start", "end"]:
        wanted = f"a dict of the fields of {layout.binding.__name__}"
        raise InvalidValueError(f"this is {with_article(type(value))}: give {wanted}")
    if not is_pair(value):
        raise InvalidValueError(f"{quoted(value)} is no interval: give a pair of aware times, (start, end)")
    return dict(zip(field_names, value, strict=True))


def with_coding_scheme(fields: Mapping[Any, Any], layout: Layout) -> Mapping[Any, Any]:
    """The fields, with `coding_scheme` added if the class has that field and the caller left it out.

    The scheme is that of an Identifier, or follows from the form of an EIC or a GLN. For any other code it is None. A
    scheme that the caller gave as None is kept, so that an optional one can be left out.
    """
    wrapped = wrapped_member(layout)
    has_scheme = any(member.field == "coding_scheme" and fixed_value(member) is None for member in members_of(layout))
    if wrapped is None or not has_scheme or "coding_scheme" in fields:
        return fields
    code = fields.get(wrapped.field)
    scheme = code.scheme if isinstance(code, Identifier) else evident_scheme(str(code))
    return {**fields, "coding_scheme": scheme}


def fixed_value(member: Member) -> Any:
    """The one value that the schema allows for a member, as a caller would give it. None if the caller must choose.

    A nested element is fixed if all that it requires is fixed, as in `<Unit v="MAW"/>`. An empty dict stands for it.
    """
    content = member.content
    value: Any = member.fixed
    if isinstance(content, Restricted) and content.fixed is not None:
        value = content.fixed
    elif isinstance(content, Layout):
        deciding = [inner for inner in members_of(content) if inner.min_occurs] or members_of(content)
        if deciding and None not in map(fixed_value, deciding):
            value = {}
    return [value] * member.min_occurs if member.is_list and value is not None else value
