"""Collects what is wrong with one document: one problem for each cause, with a count and where it first occurs."""

import re
from dataclasses import dataclass
from typing import Generic, TypeVar

from esmp.errors import Problem
from esmp.support.limits import MAX_PROBLEMS

_Place = TypeVar("_Place")
"""Where a fault is: an element for the reader, and a path for the writer."""

CUT_SHORT = "reading stopped here"
"""How the message begins when a limit has stopped the reader."""

_QUOTES_AND_NUMBERS = re.compile(r"""'(?:[^'\\]|\\.)*+'|"(?:[^"\\]|\\.)*+"|\b[0-9][0-9,]*+""")
_LONGEST_NAME = 200
_OTHER_CAUSES_KEY = ("", "")
_OTHER_CAUSES = f"this and more are at fault, beyond the {MAX_PROBLEMS:,} causes that are listed"


def was_cut_short(problem: Problem) -> bool:
    """Whether this problem says that a limit stopped the reader before the document's end."""
    return problem.message.startswith(CUT_SHORT)


@dataclass
class FaultGroup(Generic[_Place]):
    """The faults that have one cause. `place` says where the first one is, and `message` is its message."""

    place: _Place
    element: str
    message: str
    count: int = 0

    def message_with_count(self, *, is_complete: bool = True) -> str:
        """Returns the message, and says how many such faults there are if there are several."""
        if self.count == 1:
            return self.message
        at_least = "" if is_complete else "at least "
        return f"{self.message} (the first of {at_least}{self.count:,} like it)"


class Faults(Generic[_Place]):
    """The faults of one document, grouped by cause.

    Two faults have one cause if they concern elements of one name, and differ only in the values that they quote.
    """

    def __init__(self) -> None:
        self.groups: dict[tuple[str, str], FaultGroup[_Place]] = {}
        """By the element's name, and the message without its values."""

    def add(self, place: _Place, element: str, message: str) -> None:
        """Counts a fault in the group for its cause. Causes beyond the limit share one last group."""
        cause = (element, _QUOTES_AND_NUMBERS.sub("", message))
        if cause not in self.groups and len(self.groups) >= MAX_PROBLEMS:
            cause = _OTHER_CAUSES_KEY
            message = _OTHER_CAUSES
        if cause not in self.groups:
            self.groups[cause] = FaultGroup(place, element[:_LONGEST_NAME], message)
        self.groups[cause].count += 1

    def add_reason_for_stopping(self, place: _Place, element: str, message: str) -> None:
        """Adds the fault that says why no more were looked for. It is listed however many causes there are."""
        self.groups["", message] = FaultGroup(place, element[:_LONGEST_NAME], message, count=1)

    @property
    def count(self) -> int:
        """The number of faults in all the groups."""
        return sum(group.count for group in self.groups.values())
