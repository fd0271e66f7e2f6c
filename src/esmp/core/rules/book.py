"""What a rule is, what it sees, and what it finds."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime
from functools import cached_property

from esmp.core.capacity import Capacity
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
class DayContext:
    """What the operator knows of the day, beside the previous version. Only the built-in rules look at it."""

    interval_with_same_id: Interval | None = None
    """The interval of an accepted schedule with this identification, which overlaps this one's and differs."""
    day_ahead: Schedule | None = None
    """The party's accepted day-ahead schedule, if this one is its intraday total."""
    final: Interval | None = None
    """The time that a partial cut-off has made final."""
    confirmed: Mapping[str, Series] = field(default_factory=dict)
    """For each series, by its identification: what was confirmed for the final time."""
    capacity: Capacity = field(default_factory=Capacity)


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
    _context: DayContext = field(default_factory=DayContext, repr=False)

    def earlier(self, series: Series) -> Series | None:
        """The last accepted version of a series."""
        return self._earlier.get(series.id)

    @cached_property
    def _earlier(self) -> dict[str, Series]:
        return {series.id: series for series in self.previous.series} if self.previous else {}


def context_of(submission: Submission) -> DayContext:
    return submission._context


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
    mended_by_zero: bool = False
    """Its findings go away if their intervals are set to zero."""
    sees_zeroed: bool = False
    """It guards what would be in force, so it sees the series after such zeroing."""
    user_may_override: bool = False
    """Its name was once free, so a user's rule may have it, and then takes its place. Every new rule must."""


BOOK: dict[str, Rule] = {}

_FINDINGS_IN_FULL = 5


def describe(check: Check, codes: str = "", severity: Severity | None = None, **traits: bool) -> Rule:
    """A function's name and docstring are its rule's name and description."""
    name = getattr(check, "__name__", type(check).__name__).replace("_", "-")
    return Rule(name, check, " ".join((check.__doc__ or "").split()), codes, severity, **traits)


def rule(codes: str, severity: Severity = "reject", **traits: bool) -> Callable[[Check], Check]:
    """Enters a rule that looks at the whole schedule."""

    def enter(check: Check) -> Check:
        described = describe(check, codes, severity, **traits)
        BOOK[described.name] = described
        return check

    return enter


def series_rule(codes: str, severity: Severity = "reject", **traits: bool) -> Callable[[SeriesCheck], Check]:
    """Enters a rule that looks at one series at a time. Its findings are about that series."""

    def enter(check_one: SeriesCheck) -> Check:
        def check(submission: Submission) -> Iterator[Finding]:
            for series in submission.schedule.series:
                if findings := list(check_one(series, submission)):
                    yield from (replace(finding, series=series.id) for finding in _in_brief(findings))

        check.__name__, check.__doc__ = check_one.__name__, check_one.__doc__
        return rule(codes, severity, **traits)(check)

    return enter


def _in_brief(findings: list[Finding]) -> list[Finding]:
    """One fault in each of a thousand periods is one finding, with a count."""
    if len(findings) <= _FINDINGS_IN_FULL:
        return findings
    intervals = [interval for finding in findings for interval in finding.intervals]
    text = f"{findings[0].text} There are {len(findings) - 1} more such faults."
    return [replace(findings[0], text=text, intervals=intervals)]


def rules_of(profile: Profile) -> list[Rule]:
    """The built-in rules and the profile's own, each with the severity that it has there."""
    own = [describe(check) for check in profile.own_rules]
    taken = {rule.name for rule in own}
    rules = [*(rule for rule in BOOK.values() if not (rule.user_may_override and rule.name in taken)), *own]
    chosen = profile.severities
    return [replace(rule, severity=chosen[rule.name]) if rule.name in chosen else rule for rule in rules]


def listing(values: Iterable[object], most: int = 8) -> str:
    texts = [str(value) for value in values]
    return ", ".join(texts[:most]) + (f" and {len(texts) - most} more" if len(texts) > most else "")
