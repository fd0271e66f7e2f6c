"""Finds the identifiers whose length a dialect limits, and shortens those that are too long."""

from functools import cache

from esmp.formats.dialects.names import elements_by_model_name, unwrapped_content
from esmp.formats.xml.layout import Layout
from esmp.formats.xml.simple_types.values import Text
from esmp.model.series import Identifier

_CHECKSUM_LENGTH = 8


@cache
def identifier_lengths(layout: Layout) -> dict[str, int]:
    """The greatest length of each identifier in a binding class that has one, by the model's name."""
    lengths = {}
    for model_name, member in elements_by_model_name(layout).items():
        simple_type = unwrapped_content(member)
        if isinstance(simple_type, Text) and simple_type.is_identifier and simple_type.longest:
            lengths[model_name] = simple_type.longest
    return lengths


def shortened(identifier: str, max_length: int) -> str:
    """Cuts an identifier to `max_length`, and keeps its coding scheme.

    The result ends in a checksum of the whole, so that two identifiers with the same beginning stay different.
    """
    import hashlib  # Imported here, because it is slow to load, and few identifiers are too long.

    checksum = hashlib.sha256(identifier.encode(errors="replace")).hexdigest()
    ending = f"~{checksum[:_CHECKSUM_LENGTH]}"
    text = identifier[: max_length - len(ending)] + ending
    return Identifier(text, identifier.scheme) if isinstance(identifier, Identifier) else text
