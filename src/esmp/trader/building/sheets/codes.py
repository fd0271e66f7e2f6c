"""Reads the codes in a sheet or a list of deals."""

import re
from typing import Any

from esmp.errors import nearest, quoted
from esmp.formats.xml.code_lists import code_list_in_use
from esmp.formats.xml.simple_types.values import NOT_XML, LocalCode
from esmp.model.profile import Profile

_SIMILARITY_OF_A_MISSPELLING = 0.5
_SHORTENED_NUMBER = re.compile(r"[0-9][.,]?[0-9]*E\+[0-9]+")
"""What a spreadsheet makes of a long code of digits, as in 4.01235E+12."""


def is_damaged(text: str) -> bool:
    """Whether the text has a character that XML cannot hold, or is a code that a spreadsheet has shortened."""
    return bool(NOT_XML.search(text) or _SHORTENED_NUMBER.fullmatch(text))


def code_in(code_list: Any, text: str, profile: Profile) -> Any:
    """The member of the code list, or the profile's local code, that the text names. Raises ValueError for others."""
    code_list = code_list_in_use(code_list)
    if (code_list.__name__, text) in profile.local_codes:
        return LocalCode(text)
    try:
        return code_list(text.upper())
    except ValueError:
        similar_code = nearest(text, code_list, _SIMILARITY_OF_A_MISSPELLING)
        advice = f"did you mean {similar_code}?" if similar_code else f"give one such as {min(code_list)}"
        raise ValueError(f"{quoted(text)} is not a {code_list.__name__} code; {advice}") from None
