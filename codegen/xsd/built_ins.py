"""The built-in simple types of XSD that the generator supports, and their rules for white space."""

import re

from ..errors import not_supported
from .definitions import SimpleType

TEXT_TYPES = ("string", "normalizedString", "token", "language", "Name", "NCName", "NMTOKEN", "anyURI")
PARTIAL_DATE_TYPES = ("gYear", "gYearMonth", "gMonth", "gMonthDay", "gDay")
BINARY_TYPES = ("hexBinary", "base64Binary")
_OTHER_TYPES = ("decimal", "float", "double", "boolean", "date", "time", "dateTime", "duration")

_INTEGER_BOUNDS = {
    "integer": {},
    "positiveInteger": {"minInclusive": "1"},
    "nonNegativeInteger": {"minInclusive": "0"},
    "negativeInteger": {"maxInclusive": "-1"},
    "nonPositiveInteger": {"maxInclusive": "0"},
    "byte": {"minInclusive": "-128", "maxInclusive": "127"},
    "short": {"minInclusive": "-32768", "maxInclusive": "32767"},
    "int": {"minInclusive": "-2147483648", "maxInclusive": "2147483647"},
    "long": {"minInclusive": "-9223372036854775808", "maxInclusive": "9223372036854775807"},
    "unsignedByte": {"minInclusive": "0", "maxInclusive": "255"},
    "unsignedShort": {"minInclusive": "0", "maxInclusive": "65535"},
    "unsignedInt": {"minInclusive": "0", "maxInclusive": "4294967295"},
    "unsignedLong": {"minInclusive": "0", "maxInclusive": "18446744073709551615"},
}
"""Each kind of integer, as the facets that restrict `integer` to it."""

_WHITE_SPACE_RULES = {"string": "preserve", "normalizedString": "replace"}
"""The types that do not collapse white space."""


def built_in_type(name: str) -> SimpleType:
    """The built-in type with a name such as `token`. Raises a GenerationError if it is not supported."""
    if name in _INTEGER_BOUNDS:
        return SimpleType(f"xs:{name}", "integer", facets=_INTEGER_BOUNDS[name])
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
