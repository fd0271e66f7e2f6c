"""What can go wrong, in terms that say where and what to change."""

import difflib
import inspect
import warnings
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path


class EsmpError(Exception):
    """The work could not be done. A broken business rule is a finding, never this."""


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
        place = ", ".join(filter(None, [f"line {self.line}" if self.line else None, self.element]))
        return f"{place}: {self.message}" if place else self.message


class DocumentError(EsmpError):
    """A document, sheet or profile cannot be read, written or converted."""

    def __init__(self, problems: Iterable[Problem], source: str | None = None) -> None:
        self.problems = tuple(problems)
        self.source = source
        super().__init__(self.problems, source)

    def __str__(self) -> str:
        prefix = f"{self.source}: " if self.source else ""
        return "\n".join(f"{prefix}{problem}" for problem in self.problems)


class NoReplyError(DocumentError):
    """No acknowledgement can be addressed, or the document is itself one."""


def refusal(message: str, line: int | None = None, element: str | None = None) -> DocumentError:
    return DocumentError([Problem(message, line, element)])


def warn(message: str, category: type[EsmpWarning] = EsmpWarning) -> None:
    """Warns in the name of the caller's own line, wherever in the package this is called."""
    level, frame, package = 1, inspect.currentframe(), str(Path(__file__).parent)
    while frame and frame.f_code.co_filename.startswith(package):
        level, frame = level + 1, frame.f_back
    warnings.warn(message, category, stacklevel=level)


def quoted(value: object) -> str:
    """A value from the input, short and printable enough for a message."""
    text = str(value)
    return repr(text if len(text) <= 80 else text[:77] + "...")


def printable(text: object) -> str:
    """With escapes in place of all that could steer a terminal, or hide from the reader."""
    return "".join(c if c.isprintable() else c.encode("unicode_escape").decode() for c in str(text))


def nearest(word: str, valid: Iterable[str], cutoff: float = 0) -> str | None:
    by_lower_case = {candidate.lower(): str(candidate) for candidate in valid}
    matches = difflib.get_close_matches(word[:100].lower(), by_lower_case, n=1, cutoff=cutoff)
    return by_lower_case[matches[0]] if matches else None
