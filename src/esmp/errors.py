"""The errors and warnings of esmp, and helpers for messages that say where a fault is and what to change."""

import inspect
import warnings
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

_LONGEST_QUOTE = 80
_LONGEST_COMPARED_WORD = 100


class EsmpError(Exception):
    """The work could not be done. A broken business rule never raises this: it is reported as a finding."""


class EsmpWarning(UserWarning):
    """Something in the input was passed over, or did not fit the output."""


class LostReplyWarning(EsmpWarning):
    """A reply cannot be read, and might have needed action."""


@dataclass(frozen=True)
class Problem:
    """One fault. `element` is an element's name or path, a sheet's cell, or a profile's key."""

    message: str
    line: int | None = None
    element: str | None = None

    def __str__(self) -> str:
        """The message, after its line and its element if those are known."""
        line = f"line {self.line}" if self.line else None
        place = ", ".join(filter(None, [line, self.element]))
        return f"{place}: {self.message}" if place else self.message


class DocumentError(EsmpError):
    """A document, sheet or profile cannot be read, written or converted.

    `problems` lists the faults, and `source` is the name of the file, if that is known.
    """

    def __init__(self, problems: Iterable[Problem], source: str | None = None) -> None:
        self.problems = tuple(problems)
        self.source = source
        super().__init__(self.problems, source)

    def __str__(self) -> str:
        """One line for each problem, with the file's name in front."""
        prefix = f"{self.source}: " if self.source else ""
        return "\n".join(f"{prefix}{problem}" for problem in self.problems)


class NoReplyError(DocumentError):
    """A document gets no acknowledgement, because none can be addressed, or because it is one itself."""


def refusal(message: str, line: int | None = None, element: str | None = None) -> DocumentError:
    """The error for a document with one problem. The caller raises it."""
    return DocumentError([Problem(message, line, element)])


def warn(message: str, category: type[EsmpWarning] = EsmpWarning) -> None:
    """Issues a warning that points at the user's line that called esmp, however deep in the package it arises."""
    package_folder = str(Path(__file__).parent)
    stack_level = 1
    frame = inspect.currentframe()
    while frame and frame.f_code.co_filename.startswith(package_folder):
        stack_level += 1
        frame = frame.f_back
    warnings.warn(message, category, stacklevel=stack_level)


def quoted(value: object) -> str:
    """A value from the input, in quotes for a message. A long one is cut short, and control characters are escaped."""
    text = str(value)
    if len(text) > _LONGEST_QUOTE:
        text = text[: _LONGEST_QUOTE - len("...")] + "..."
    return repr(text)


def printable(text: object) -> str:
    """The text with an escape in place of each character that could steer a terminal, or that is invisible."""
    return "".join(char if char.isprintable() else char.encode("unicode_escape").decode() for char in str(text))


def nearest(word: str, valid: Iterable[str], cutoff: float = 0) -> str | None:
    """The valid word that is most like the given one, ignoring case, to suggest in an error.

    Gives None if no word's likeness, which runs from 0 to 1, reaches the cutoff.
    """
    import difflib  # Imported here, so that a command without an error starts sooner.

    by_lower_case = {candidate.lower(): str(candidate) for candidate in valid}
    matches = difflib.get_close_matches(word[:_LONGEST_COMPARED_WORD].lower(), by_lower_case, n=1, cutoff=cutoff)
    return by_lower_case[matches[0]] if matches else None
