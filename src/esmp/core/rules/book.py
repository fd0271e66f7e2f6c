"""What a rule is, what it may look at, what it finds, and the book in which the built-in rules are entered."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime
from functools import cached_property

from esmp.core.capacity import Capacity
from esmp.model.documents import Schedule
from esmp.model.profile import Profile, Severity
from esmp.model.series import Series
from esmp.model.time import Interval

_MAX_SEPARATE_FINDINGS = 5
"""How many findings one rule may give for one series before they are joined into one."""
_MAX_LISTED_VALUES = 8
"""How many values a message names before it only counts the rest."""


@dataclass(frozen=True)
class Finding:
    """A broken rule: its reason code, and text that tells the sender what to change.

    It is about one `series`, named by its identification, or else about the whole document.
    """

    code: str
    text: str
    series: str | None = None
    intervals: Sequence[Interval] = ()
    """The time that is at fault, if the fault lies in some of the quantities."""
    severity: Severity = "reject"
    rule: str = ""
    """The name of the rule. It is filled in when the rule is run."""

    def __str__(self) -> str:
        """One line, such as `warning A22 [own-trade] series S1: ...`."""
        warning = "warning " if self.severity == "warn" else ""
        series = "" if self.series is None else f"series {self.series}: "
        return f"{warning}{self.code} [{self.rule}] {series}{self.text}"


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
    """What was confirmed for each series in the final time, by the series' identification."""
    capacity: Capacity = field(default_factory=Capacity)


@dataclass(frozen=True, kw_only=True)
class Submission:
    """A schedule that is to be judged, and all else that a rule may look at."""

    schedule: Schedule
    profile: Profile
    received_at: datetime
    previous: Schedule | None = None
    """What is in force from earlier versions."""
    after_cut_off: bool = False
    """Whether the final confirmation for this market has been given."""
    _context: DayContext = field(default_factory=DayContext, repr=False)

    def earlier(self, series: Series) -> Series | None:
        """The last accepted version of a series, or None if the series is new."""
        return self._earlier_by_id.get(series.id)

    @cached_property
    def _earlier_by_id(self) -> dict[str, Series]:
        """The series that are in force from earlier versions, by their identification."""
        if self.previous is None:
            return {}
        return {series.id: series for series in self.previous.series}


def context_of(submission: Submission) -> DayContext:
    """What the operator knows of the submission's day. The attribute is private, so that users do not rely on it."""
    return submission._context


Check = Callable[[Submission], Iterable[Finding]]
"""The function of a rule that looks at a whole schedule."""
SeriesCheck = Callable[[Series, Submission], Iterable[Finding]]
"""The function of a rule that looks at one series at a time."""


@dataclass(frozen=True)
class Rule:
    """A function that checks a schedule, with its name and the way in which its findings are treated."""

    name: str
    check: Check
    description: str
    codes: str = ""
    """The reason codes that it can give, as `esmp rules` prints them."""
    severity: Severity | None = None
    """The severity of all its findings. It is None for a user's rule, whose findings each carry their own."""
    mended_by_zero: bool = False
    """Whether its findings go away if their intervals are set to zero. A profile may ask for that zeroing."""
    sees_zeroed: bool = False
    """Whether it runs after such zeroing, because it checks what would be in force and not what was sent."""
    user_may_override: bool = False
    """Whether a user's rule may have the same name, and then takes its place.

    Every new rule must allow this, because a user may have a rule of that name already.
    """


BOOK: dict[str, Rule] = {}
"""The built-in rules by name, in the order in which they run."""


def describe(check: Check) -> Rule:
    """Makes a rule of a function. Its name, with hyphens, is the rule's name, and its docstring is the description."""
    function_name = getattr(check, "__name__", type(check).__name__)
    docstring = check.__doc__ or ""
    return Rule(name=function_name.replace("_", "-"), check=check, description=" ".join(docstring.split()))


def rule(codes: str, severity: Severity = "reject", **flags: bool) -> Callable[[Check], Check]:
    """A decorator that enters a function in the book, as a rule that looks at the whole schedule.

    The severity holds unless a profile sets another. The `flags` are the boolean fields of `Rule`.
    """

    def enter_in_book(check: Check) -> Check:
        described = describe(check)
        BOOK[described.name] = Rule(described.name, check, described.description, codes, severity, **flags)
        return check

    return enter_in_book


def series_rule(codes: str, severity: Severity = "reject", **flags: bool) -> Callable[[SeriesCheck], Check]:
    """A decorator like `rule`, for a function that looks at one series at a time."""

    def enter_in_book(series_check: SeriesCheck) -> Check:
        return rule(codes, severity, **flags)(_for_each_series(series_check))

    return enter_in_book


def _for_each_series(series_check: SeriesCheck) -> Check:
    """Turns a check of one series into a check of a whole schedule, whose findings each name their series."""

    def check_each_series(submission: Submission) -> Iterator[Finding]:
        for series in submission.schedule.series:
            findings = list(series_check(series, submission))
            if len(findings) > _MAX_SEPARATE_FINDINGS:
                findings = [_join_findings(findings)]
            for finding in findings:
                yield replace(finding, series=series.id)

    # The rule takes its name and its description from these.
    check_each_series.__name__ = series_check.__name__
    check_each_series.__doc__ = series_check.__doc__
    return check_each_series


def _join_findings(findings: Sequence[Finding]) -> Finding:
    """One finding in place of many. It has the first one's text, a count of the others, and the intervals of all."""
    first = findings[0]
    text = f"{first.text} There are {len(findings) - 1} more such faults."
    intervals = [interval for finding in findings for interval in finding.intervals]
    return replace(first, text=text, intervals=intervals)


def rules_of(profile: Profile) -> list[Rule]:
    """The rules that apply under a profile: the built-in ones and then the user's, with the profile's severities."""
    user_rules = [describe(check) for check in profile.own_rules]
    user_names = {user_rule.name for user_rule in user_rules}
    built_in_rules = []
    for built_in in BOOK.values():
        is_overridden = built_in.user_may_override and built_in.name in user_names
        if not is_overridden:
            built_in_rules.append(built_in)
    return [_with_profile_severity(each_rule, profile) for each_rule in built_in_rules + user_rules]


def _with_profile_severity(original: Rule, profile: Profile) -> Rule:
    """The rule with the severity that the profile sets for it, or unchanged if the profile sets none."""
    if original.name in profile.severities:
        return replace(original, severity=profile.severities[original.name])
    return original


def listing(values: Iterable[object]) -> str:
    """Joins values with commas, for a message. A long list is cut short, and ends like `and 3 more`."""
    texts = [str(value) for value in values]
    listed = ", ".join(texts[:_MAX_LISTED_VALUES])
    if len(texts) > _MAX_LISTED_VALUES:
        return f"{listed} and {len(texts) - _MAX_LISTED_VALUES} more"
    return listed
