"""`esmp.compose`: any binding, from plain values."""

from dataclasses import is_dataclass
from typing import Any, TypeVar

from esmp.errors import EsmpError, quoted
from esmp.formats.composing.composer import compose_binding
from esmp.formats.xml.layout import layout_of

_Composed = TypeVar("_Composed")


def compose(binding: type[_Composed], /, **fields: Any) -> _Composed:
    """Makes a document, or a part of one, from plain values.

    The result is valid against its schema. Otherwise `DocumentError` lists every fault with its path.

    Args:
        binding: A generated class, from `esmp_bindings` or from a package that `generate` made.
        **fields: The values, by the class's field names. A code is a string, a nested element is a dict, and an
            interval is a pair of aware times. A period may be a mapping, or a pandas series, from each step's
            aware start to its quantity or to a dict of the point's fields.

    Returns:
        An instance of the class, which `write` turns into XML.
    """
    if not isinstance(binding, type) or not is_dataclass(binding):
        raise EsmpError(f"expected a generated class, such as ScheduleMarketDocument, not {quoted(binding)}")
    composed: _Composed = compose_binding(layout_of(binding), fields)
    return composed
