"""The rule that finds typing errors in the codes of parties and areas."""

import unicodedata
from collections.abc import Iterator, Sequence
from functools import lru_cache
from operator import mul
from string import ascii_uppercase, digits
from typing import NamedTuple

from esmp.core.rules.book import Finding, Submission, rule
from esmp.model.documents import Schedule
from esmp.model.series import Identifier


class _CodeFormat(NamedTuple):
    """What the codes of one coding scheme look like."""

    name: str
    characters: str
    """The characters that it may have, in the order of their values."""
    weights: Sequence[int]
    """The weight of each position in the check."""


_EIC = _CodeFormat("EIC", digits + ascii_uppercase + "-", range(16, 0, -1))
_GLN = _CodeFormat("GLN", digits, (1, 3) * 6 + (1,))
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
    for position, character in enumerate(code, 1):
        if character not in code_format.characters:
            unicode_name = f"U+{ord(character):04X} {unicodedata.name(character, '')}".strip()
            return f"{invalid}: character {position} is {character!r} ({unicode_name}). Type it again."
    if len(code) == len(code_format.weights) and _has_right_check_character(code, code_format):
        return None
    return f"{invalid}. Check it for a typing error."


def _has_right_check_character(code: str, code_format: _CodeFormat) -> bool:
    """Whether the weighted sum of an EIC's or a GLN's characters leaves no remainder, as the last one must ensure.

    A library for this would take a twentieth of the time of `esmp ack` just to import.
    """
    values = map(code_format.characters.index, code)
    remainder = sum(map(mul, code_format.weights, values)) % len(code_format.characters)
    return remainder == 0 and not code.endswith("-")
