"""Keeps text in a CSV file from running as a formula, by an apostrophe wherever a cell could start.

A spreadsheet splits lines at its own locale's separator, whatever the file uses, and quotes do not stop it.
"""

import re

_CELL_START = r"(?:^|(?<=[,;|\t\r\n]))"
_FORMULA = r"""(?=[ "]*[=+\-@'\t\r])"""
_NEEDS_GUARD = re.compile(_CELL_START + _FORMULA)
_GUARD = re.compile(f"{_CELL_START}'{_FORMULA}")


def guarded(text: str) -> str:
    """Puts an apostrophe before each part of the text that a spreadsheet could take for a formula."""
    return _NEEDS_GUARD.sub("'", text)


def unguarded(text: str) -> str:
    """Removes the apostrophes that `guarded` puts in."""
    return _GUARD.sub("", text)
