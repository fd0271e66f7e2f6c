"""Keeps text in a CSV file from running as a formula, by an apostrophe wherever a cell could start.

A spreadsheet splits lines at its own locale's separator, whatever the file uses, and quotes do not stop it.
"""

import re

_CELL_START = r"(?:^|(?<=[,;|\t\r\n]))"
_FORMULA = r"""(?=[ "]*[=+\-@'\t\r])"""
_NEEDS_GUARD = re.compile(_CELL_START + _FORMULA)
_GUARD = re.compile(f"{_CELL_START}'{_FORMULA}")


def guarded(text: str) -> str:
    return _NEEDS_GUARD.sub("'", text)


def unguarded(text: str) -> str:
    return _GUARD.sub("", text)
