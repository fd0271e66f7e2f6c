"""Reads a deal's words and codes, in whichever type a data frame, a mapping or a sheet holds them.

A value that cannot be read raises ValueError, with a message for the user.
"""

import re
from decimal import Decimal
from enum import Enum

from esmp.errors import quoted
from esmp.formats.sheet_labels import capitalized_if_eic, usual_scheme
from esmp.model.series import Identifier
from esmp.support.digits import has_too_many_digits
from esmp.trader.building.sheets.codes import is_damaged

_BLANKS = frozenset({"", "None", "nan", "NaN", "NaT", "<NA>"})
"""How Python, numpy and pandas print a missing value."""
_LONGEST_CODE = 18
_GLN_AS_FLOAT = re.compile(r"([0-9]{13})[.,]0")


def text_of(value: object) -> str | None:
    """The value as trimmed text, or None for a blank.

    A whole number loses its `.0`, because a data frame turns a column of them into floats as soon as one is missing.
    """
    if isinstance(value, Enum):
        value = value.value
    can_be_written_out = isinstance(value, Decimal) and not has_too_many_digits((value,))
    text = f"{value:f}" if can_be_written_out else str(value).strip()
    if text in _BLANKS:
        return None
    return text if isinstance(value, str) else text.removesuffix(".0")


def identifier(value: object) -> Identifier:
    """The code of a party or an area, with its coding scheme. An EIC is put in capitals, and a GLN loses a `.0`."""
    code = text_of(value) or ""
    if is_damaged(code) or not 0 < len(code) <= _LONGEST_CODE:
        raise ValueError(f"{quoted(value)} is not the code of a party or an area: give its EIC or GLN, as text")
    gln = _GLN_AS_FLOAT.fullmatch(code)
    code = gln[1] if gln else capitalized_if_eic(code)
    return Identifier(code, getattr(value, "scheme", None) or usual_scheme(code))
