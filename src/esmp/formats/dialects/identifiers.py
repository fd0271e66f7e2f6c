"""Finds the identifiers whose length a dialect limits, and shortens those that are too long."""

from functools import cache
from typing import NamedTuple

from esmp.formats.dialects.names import elements_by_model_name
from esmp.formats.xml.layout import Layout, Member, wrapped_member
from esmp.formats.xml.simple_types.values import Text
from esmp.model.series import Identifier

_CHECKSUM_LENGTH = 8


class LimitedIdentifier(NamedTuple):
    """An element that holds an identifier of limited length."""

    model_name: str
    member: Member
    max_length: int


@cache
def limited_identifiers(layout: Layout) -> list[LimitedIdentifier]:
    """The elements of a binding class that hold an identifier of limited length."""
    identifiers = []
    for model_name, member in elements_by_model_name(layout).items():
        inner = wrapped_member(member.content) if isinstance(member.content, Layout) else None
        simple_type = inner.content if inner else member.content
        if not isinstance(simple_type, Text):
            continue
        if simple_type.is_identifier and simple_type.longest:
            identifiers.append(LimitedIdentifier(model_name, member, simple_type.longest))
    return identifiers


def shortened(identifier: str, max_length: int) -> str:
    """Cuts an identifier to `max_length`, and keeps its coding scheme.

    The result ends in a checksum of the whole, so that two identifiers with the same beginning stay different.
    """
    import hashlib  # Imported here, because it is slow to load, and few identifiers are too long.

    checksum = hashlib.sha256(identifier.encode(errors="replace")).hexdigest()
    ending = f"~{checksum[:_CHECKSUM_LENGTH]}"
    text = identifier[: max_length - len(ending)] + ending
    return Identifier(text, identifier.scheme) if isinstance(identifier, Identifier) else text
