"""What a rule is, what it sees, and what it finds."""

import inspect
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from functools import cached_property

from esmp.model.documents import Schedule
from esmp.model.profile import Profile, Severity
from esmp.model.series import Series
from esmp.model.time import Interval


@dataclass(frozen=True)
class Finding:
    """A broken rule: its reason code, and text that tells the sender what to change.

    It is about one `series`, named by its identification, or else about the whole document.
    """

    code: str
    text: str
    series: str | None = None
    intervals: Sequence[Interval] = ()
    severity: Severity = "reject"
    rule: str = ""

    def __str__(self) -> str:
        about = "" if self.series is None else f"series {self.series}: "
        return f"{'warning ' if self.severity == 'warn' else ''}{self.code} [{self.rule}] {about}{self.text}"


@dataclass(frozen=True, kw_only=True)
class Submission:
    """All that a rule may look at."""

    schedule: Schedule
    profile: Profile
    received_at: datetime
    previous: Schedule | None = None
    """What is in force from earlier versions."""
    after_cut_off: bool = False
    """The final confirmation for this market has been given."""

    def earlier(self, series: Series) -> Series | None:
        """The last accepted version of a series."""
        return self._earlier.get(series.id)

    @cached_property
    def _earlier(self) -> dict[str, Series]:
        return {series.id: series for series in self.previous.series} if self.previous else {}


Check = Callable[[Submission], Iterable[Finding]]
SeriesCheck = Callable[[Series, Submission], Iterable[Finding]]


@dataclass(frozen=True)
class Rule:
    name: str
    check: Check
    description: str
    codes: str = ""
    severity: Severity | None = None
    """None for a user's rule, whose findings each carry their own."""


BOOK: dict[str, Rule] = {}


def describe(check: Check, codes: str = "", severity: Severity | None = None) -> Rule:
    """A function's name and docstring are its rule's name and description."""
    name = getattr(check, "__name__", type(check).__name__).replace("_", "-")
    return Rule(name, check, " ".join((inspect.getdoc(check) or "").split()), codes, severity)


def rule(codes: str, severity: Severity = "reject") -> Callable[[Check], Check]:
    """Enters a rule that looks at the whole schedule."""

    def enter(check: Check) -> Check:
        described = describe(check, codes, severity)
        BOOK[described.name] = described
        return check

    return enter


def series_rule(codes: str, severity: Severity = "reject") -> Callable[[SeriesCheck], Check]:
    """Enters a rule that looks at one series at a time. Its findings are about that series."""

    def enter(check_one: SeriesCheck) -> Check:
        def check(submission: Submission) -> Iterator[Finding]:
            for series in submission.schedule.series:
                yield from (replace(finding, series=series.id) for finding in check_one(series, submission))

        check.__name__, check.__doc__ = check_one.__name__, check_one.__doc__
        return rule(codes, severity)(check)

    return enter


def rules_of(profile: Profile) -> list[Rule]:
    """The built-in rules and the profile's own, each with the severity that it has there."""
    rules = [*BOOK.values(), *map(describe, profile.own_rules)]
    return [replace(rule, severity=profile.severities.get(rule.name, rule.severity)) for rule in rules]


def listing(values: Iterable[object], most: int = 8) -> str:
    texts = [str(value) for value in values]
    return ", ".join(texts[:most]) + (f" and {len(texts) - most} more" if len(texts) > most else "")
