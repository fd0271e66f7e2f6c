"""Looks inside any binding. A member is an element, an attribute or the text of a binding class."""

from functools import cache
from typing import Any

from esmp.formats.xml.layout import Layout, Member


@cache
def members_of(layout: Layout) -> list[Member]:
    """Every member of a class: its text if it has one, then its elements, then its attributes."""
    text = [layout.text] if layout.text else []
    return [*text, *layout.elements, *layout.attributes.values()]


def children_of(binding: object, member: Member) -> Any:
    """What a binding holds in one member, as a sequence, even if the member cannot repeat.

    The result is `Columns` where the reader left a period's points in that form.
    """
    value = getattr(binding, member.field)
    if member.is_list:
        return value
    return () if value is None else (value,)


def wrapped_member(layout: Layout) -> Member | None:
    """The member in which a class that wraps one value keeps it: its text (CIM) or its attribute `v` (ESS)."""
    return layout.text or layout.attributes.get("v")
