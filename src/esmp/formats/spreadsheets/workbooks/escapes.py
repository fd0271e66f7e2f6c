"""A workbook's own way to write a character: `_x000D_` stands for U+000D (ECMA-376, part 1, 22.9.2.19)."""

import re

from esmp.formats.spreadsheets.limits import MAX_CELL_LENGTH

_ESCAPE = re.compile(r"_x([0-9A-Fa-f]{4})_")
_NOT_IN_XML = "\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff"
_NEEDS_ESCAPE = re.compile(f"[{_NOT_IN_XML}]|_(?=x[0-9A-Fa-f]{{4}}[_{_NOT_IN_XML}])")
"""Matches a character that XML cannot hold, and an underscore that a reader would take for the start of an escape."""


def with_escapes(text: str) -> str:
    """The text as a workbook stores it."""
    return _NEEDS_ESCAPE.sub(lambda match: f"_x{ord(match[0]):04X}_", text)


def without_escapes(stored: str) -> str:
    """The text with each escape, such as `_x000D_`, replaced by its character.

    A text that is too long for a cell is returned unchanged, because the parser may have cut it short. Replacing its
    escapes could bring it under the limit, and it must still be refused.
    """
    if "_x" not in stored or len(stored) > MAX_CELL_LENGTH:
        return stored
    text = _ESCAPE.sub(lambda match: chr(int(match[1], 16)), stored)
    # A character beyond U+FFFF is escaped as two halves, which this joins.
    return text.encode("utf-16", "surrogatepass").decode("utf-16", "surrogatepass")
