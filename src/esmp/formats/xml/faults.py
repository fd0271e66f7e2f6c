"""Collects what is wrong with one document: one problem for each cause, with a count and the first place."""

import re
from dataclasses import dataclass
from typing import Generic, TypeVar

from esmp.errors import Problem
from esmp.support.limits import MAX_PROBLEMS

_Place = TypeVar("_Place")

_PARTICULARS = re.compile(r"""'(?:[^'\\]|\\.)*+'|"(?:[^"\\]|\\.)*+"|\b[0-9][0-9,]*+""")
_LONGEST_NAME = 200
CUT_SHORT = "reading stopped here"

_OTHER_CAUSES = f"this and more are at fault, beyond the {MAX_PROBLEMS:,} causes that are listed"


def was_cut_short(problem: Problem) -> bool:
    return problem.message.startswith(CUT_SHORT)


@dataclass
class _Cause(Generic[_Place]):
    first: _Place
    element: str
    message: str
    count: int = 0


class Faults(Generic[_Place]):
    """Two faults have one cause if they concern elements of one name, and differ only in the values they quote."""

    def __init__(self) -> None:
        self.causes: dict[tuple[str, str], _Cause[_Place]] = {}

    def add(self, place: _Place, element: str, message: str) -> None:
        key = element, _PARTICULARS.sub("", message)
        if key not in self.causes and len(self.causes) >= MAX_PROBLEMS:
            key, message = ("", ""), _OTHER_CAUSES
        if key not in self.causes:
            self.causes[key] = _Cause(place, element[:_LONGEST_NAME], message)
        self.causes[key].count += 1

    def add_last(self, place: _Place, element: str, message: str) -> None:
        """Why there are no more. It is listed however many causes there are."""
        self.causes["", message] = _Cause(place, element[:_LONGEST_NAME], message, 1)

    @property
    def count(self) -> int:
        return sum(cause.count for cause in self.causes.values())

    def listed(self, *, is_complete: bool = True) -> list[tuple[_Place, str, str]]:
        """The first place, the element and the message of each cause."""
        at_least = "" if is_complete else "at least "
        return [
            (cause.first, cause.element, cause.message)
            if cause.count == 1
            else (cause.first, cause.element, f"{cause.message} (the first of {at_least}{cause.count:,} like it)")
            for cause in self.causes.values()
        ]
