"""The built-in simple types of XSD that the generator supports, and their rules for white space."""

import re

from ..errors import not_supported
from .definitions import SimpleType

TEXT_TYPES = ("string", "normalizedString", "token", "language", "Name", "NCName", "NMTOKEN", "anyURI")
PARTIAL_DATE_TYPES = ("gYear", "gYearMonth", "gMonth", "gMonthDay", "gDay")
BINARY_TYPES = ("hexBinary", "base64Binary")
_OTHER_TYPES = ("decimal", "float", "double", "boolean", "date", "time", "dateTime", "duration")

_BITS_BY_SIZE = {"Byte": 8, "Short": 16, "Int": 32, "Long": 64}
_INTEGER_BOUNDS: dict[str, tuple[int | None, int | None]] = {
    "integer": (None, None),
    "positiveInteger": (1, None),
    "nonNegativeInteger": (0, None),
    "negativeInteger": (None, -1),
    "nonPositiveInteger": (None, 0),
    **{size.lower(): (-(2 ** (bits - 1)), 2 ** (bits - 1) - 1) for size, bits in _BITS_BY_SIZE.items()},
    **{f"unsigned{size}": (0, 2**bits - 1) for size, bits in _BITS_BY_SIZE.items()},
}
"""The lowest and the highest value of each kind of integer. None means that there is no bound."""

_WHITE_SPACE_RULES = {"string": "preserve", "normalizedString": "replace"}
"""The types that do not collapse white space."""


def built_in_type(name: str) -> SimpleType:
    """The built-in type with a name such as `token`. Raises a GenerationError if it is not supported."""
    if name in _INTEGER_BOUNDS:
        return _integer_type(name)
    base = "string" if name == "anySimpleType" else name
    if base not in (*TEXT_TYPES, *PARTIAL_DATE_TYPES, *BINARY_TYPES, *_OTHER_TYPES):
        raise not_supported(f"the type xs:{name}")
    return SimpleType(f"xs:{name}", base, white_space=_WHITE_SPACE_RULES.get(base, "collapse"))


def normalized(text: str, white_space: str) -> str:
    """The text after a whiteSpace rule of XSD is applied: `collapse`, `replace` or `preserve`."""
    if white_space == "collapse":
        return re.sub("[ \t\r\n]+", " ", text).strip(" ")
    if white_space == "replace":
        return re.sub("[\t\r\n]", " ", text)
    return text


def _integer_type(name: str) -> SimpleType:
    """A built-in kind of integer, such as `unsignedByte`, expressed as `integer` with bounds."""
    lowest, highest = _INTEGER_BOUNDS[name]
    facets = {}
    if lowest is not None:
        facets["minInclusive"] = str(lowest)
    if highest is not None:
        facets["maxInclusive"] = str(highest)
    return SimpleType(f"xs:{name}", "integer", facets=facets)
