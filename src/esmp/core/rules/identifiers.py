"""The rule that finds typing errors in the codes of parties and areas."""

import unicodedata
from collections.abc import Iterator
from functools import lru_cache
from string import ascii_uppercase, digits
from typing import NamedTuple

from esmp.core.rules.book import Finding, Submission, rule
from esmp.model.documents import Schedule
from esmp.model.series import Identifier


class _CodeFormat(NamedTuple):
    """What the codes of one coding scheme look like."""

    name: str
    length: int
    characters: str


_EIC = _CodeFormat("EIC", 16, ascii_uppercase + digits + "-")
_GLN = _CodeFormat("GLN", 13, digits)
_FORMAT_OF_SCHEME = {"A01": _EIC, "A10": _GLN}


@rule("A78, A80, A22, A23", "warn")
def check_character(submission: Submission) -> Iterator[Finding]:
    """An EIC or GLN of the sender (A78), the domain (A80), a party (A22) or an area (A23) is mistyped."""
    for identifier, reason_code, series_id in _identifiers_in(submission.schedule):
        if not identifier:
            continue
        if complaint := _describe_typing_error(identifier, identifier.scheme):
            yield Finding(reason_code, complaint, series_id)


def _identifiers_in(schedule: Schedule) -> Iterator[tuple[Identifier | None, str, str | None]]:
    """Each party and area to check, as (its code, the reason code for a fault, its series or None in the header)."""
    yield schedule.sender, "A78", None
    yield schedule.subject, "A22", None
    yield schedule.domain, "A80", None
    for series in schedule.series:
        yield series.key.in_party, "A22", series.id
        yield series.key.out_party, "A22", series.id
        yield series.key.in_area, "A23", series.id
        yield series.key.out_area, "A23", series.id


@lru_cache(maxsize=4096)
def _describe_typing_error(code: str, scheme: str) -> str | None:
    """Says what is wrong with an EIC or a GLN. Gives None for a valid one, and for a code of any other scheme."""
    code_format = _FORMAT_OF_SCHEME.get(scheme)
    if code_format is None:
        return None
    invalid = f"{code} is not a valid {code_format.name}"
    # stdnum would quietly take a character for the one that it looks like, but the code would pair with nothing.
    for position, character in enumerate(code, 1):
        if character not in code_format.characters:
            unicode_name = f"U+{ord(character):04X} {unicodedata.name(character, '')}".strip()
            return f"{invalid}: character {position} is {character!r} ({unicode_name}). Type it again."
    if len(code) == code_format.length and _has_right_check_character(code, code_format):
        return None
    return f"{invalid}. Check it for a typing error."


def _has_right_check_character(code: str, code_format: _CodeFormat) -> bool:
    """Whether the last character of an EIC or a GLN is the one that follows from the others."""
    from stdnum import ean  # It is slow to import, and only this rule needs it.
    from stdnum.eu import eic

    validator = eic if code_format is _EIC else ean
    return bool(validator.is_valid(code))
