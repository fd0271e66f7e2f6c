"""What a rule is, what it may look at, what it finds, and the book in which the built-in rules are entered."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime, tzinfo
from functools import cached_property, partial, wraps
from typing import Any

from esmp.core.capacity import Capacity
from esmp.core.rules.marks import applies_to as applies_to
from esmp.core.rules.marks import classes_of, is_one_of, name_of
from esmp.model.any_document import AnyDocument
from esmp.model.documents import Schedule
from esmp.model.point_times import PointTimes
from esmp.model.profile import Profile, Severity
from esmp.model.series import Series
from esmp.model.time import Interval, local_text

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
    intervals: Sequence[Any] = ()
    """The time that is at fault, if the fault lies in some of the quantities.

    Each is an `Interval`, or a pair of aware times. The findings that esmp returns always hold `Interval`s.
    """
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


ScheduleCheck = Callable[[Submission], Iterable[Finding]]
"""The function of a rule that looks at a whole schedule."""
SeriesCheck = Callable[[Series, Submission], Iterable[Finding]]
"""The function of a rule that looks at one series of a schedule at a time."""
OtherDocumentCheck = Callable[[AnyDocument, Profile], Iterable[Finding]]
"""The function of a built-in rule that looks at a whole document that is no schedule."""
PeriodsCheck = Callable[[Sequence[PointTimes], AnyDocument], Iterable[Finding]]
"""The function of a built-in rule that looks at the periods of one series of such a document at a time."""
Check = ScheduleCheck | Callable[[Any, datetime], Iterable[Finding]]
"""A user's rule. One that is marked with `applies_to` takes the document's binding and the time of receipt."""


@dataclass(frozen=True)
class Rule:
    """A function that checks a document, with its name and the way in which its findings are treated."""

    name: str
    check: Callable[..., Iterable[Finding]]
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

    It does so only for the documents that it runs on. Every new rule must allow this, because a user may have a rule
    of that name already.
    """
    for_schedules: bool = True
    """Whether a built-in rule runs on schedules, or else on all other documents."""

    @property
    def classes(self) -> tuple[type, ...]:
        """The classes of document that `applies_to` has marked a user's rule with, if any."""
        return classes_of(self.check)

    def runs_on(self, binding: object, *, is_schedule: bool) -> bool:
        """Whether the rule is for a document.

        A rule that is marked with `applies_to` runs only if the binding is of one of its classes, so never if that is
        None.
        """
        if self.classes:
            return is_one_of(self.classes, binding)
        return self.for_schedules == is_schedule


BOOK: dict[str, Rule] = {}
"""The built-in rules by name, in the order in which they run."""


def describe(check: Callable[..., Iterable[Finding]]) -> Rule:
    """Makes a rule of a function. Its name, with hyphens, is the rule's name, and its docstring is the description."""
    docstring = check.__doc__ or ""
    return Rule(name=name_of(check).replace("_", "-"), check=check, description=" ".join(docstring.split()))


def rule(codes: str, severity: Severity = "reject", **flags: bool) -> Callable[[ScheduleCheck], None]:
    """A decorator that adds a function to `BOOK`, the built-in rules, as one that looks at the whole schedule.

    The severity holds unless a profile sets another. The `flags` are the boolean fields of `Rule`.
    """
    return lambda check: _enter_in_book(check, codes=codes, severity=severity, **flags)


def series_rule(codes: str, severity: Severity = "reject", **flags: bool) -> Callable[[SeriesCheck], None]:
    """A decorator like `rule`, for a function that looks at one series at a time."""
    return lambda check: rule(codes, severity, **flags)(_for_each_series(check))


def other_document_rule(codes: str, severity: Severity = "reject") -> Callable[[OtherDocumentCheck], None]:
    """A decorator like `rule`, for a function that looks at a whole document that is no schedule."""
    return partial(_enter_in_book, codes=codes, severity=severity, for_schedules=False, user_may_override=True)


def periods_rule(codes: str, severity: Severity = "reject") -> Callable[[PeriodsCheck], None]:
    """A decorator like `other_document_rule`, for a function that looks at the periods of one series at a time."""
    return lambda check: other_document_rule(codes, severity)(_for_all_periods(check))


def _enter_in_book(check: Callable[..., Iterable[Finding]], **settings: Any) -> None:
    """Makes a built-in rule of a function. The `settings` are further fields of `Rule`."""
    described = describe(check)
    BOOK[described.name] = replace(described, **settings)


def _for_each_series(series_check: SeriesCheck) -> ScheduleCheck:
    """Turns a check of one series into a check of a whole schedule, whose findings each name their series."""

    @wraps(series_check)
    def check_each_series(submission: Submission) -> Iterator[Finding]:
        for series in submission.schedule.series:
            if findings := list(series_check(series, submission)):
                yield from (replace(finding, series=series.id) for finding in _joined_if_many(findings))

    return check_each_series


def _for_all_periods(periods_check: PeriodsCheck) -> OtherDocumentCheck:
    """Turns a check of one list of periods into a check of a whole document, whose findings each name their series.

    If a series has no identification, its findings are on the document, and their text gives the series' number.
    """

    @wraps(periods_check)
    def check_all_periods(document: AnyDocument, profile: Profile) -> Iterator[Finding]:
        # Series with the same periods share one list object, so the findings are cached by that object's `id`.
        findings_by_periods: dict[int, Sequence[Finding]] = {}
        for number, series in enumerate(document.series, start=1):
            for periods in series.periods_by_kind:
                if id(periods) not in findings_by_periods:
                    findings_by_periods[id(periods)] = _joined_if_many(list(periods_check(periods, document)))
                for finding in findings_by_periods[id(periods)]:
                    text = finding.text if series.id else f"Series number {number}: {finding.text}"
                    yield replace(finding, text=text, series=series.id)

    return check_all_periods


def _joined_if_many(findings: Sequence[Finding]) -> Sequence[Finding]:
    """The findings, or one in place of many: with the first one's text, a count of the others, and all intervals."""
    if len(findings) <= _MAX_SEPARATE_FINDINGS:
        return findings
    first = findings[0]
    text = f"{first.text} There are {len(findings) - 1} more such faults."
    intervals = [interval for finding in findings for interval in finding.intervals]
    return [replace(first, text=text, intervals=intervals)]


def rules_of(profile: Profile) -> list[Rule]:
    """All rules under a profile: the built-in ones and then the user's, with the profile's severities."""
    built_in = _with_severities(BOOK.values(), built_in_severities(profile))
    return built_in + _with_severities(map(describe, profile.own_rules), profile.severities)


def rules_for(profile: Profile, binding: object, *, is_schedule: bool) -> list[Rule]:
    """The rules that run on one document. A user's rule takes the place of a built-in one with its name."""
    rules = [candidate for candidate in rules_of(profile) if candidate.runs_on(binding, is_schedule=is_schedule)]
    # Only built-in rules can be overridden, so these names include those of all the user's rules.
    fixed_names = {candidate.name for candidate in rules if not candidate.user_may_override}
    return [candidate for candidate in rules if not candidate.user_may_override or candidate.name not in fixed_names]


def built_in_severities(profile: Profile) -> dict[str, Severity]:
    """The severities that a profile sets for built-in rules.

    If a user's rule for schedules has the name of a built-in rule, as may happen when a release adds one, the severity
    for that name belongs to the user's rule, and is left out here.
    """
    user_names = {describe(check).name for check in profile.own_rules if not classes_of(check)}
    built_in_names = BOOK.keys() - user_names
    return {name: severity for name, severity in profile.severities.items() if name in built_in_names}


def _with_severities(rules: Iterable[Rule], severities: Mapping[str, Severity]) -> list[Rule]:
    """The rules, each with the severity that is set for its name, or unchanged if none is."""
    return [replace(one, severity=severities[one.name]) if one.name in severities else one for one in rules]


def listing(values: Iterable[object]) -> str:
    """Joins values with commas, for a message. A long list is cut short, and ends like `and 3 more`."""
    texts = [str(value) for value in values]
    listed = ", ".join(texts[:_MAX_LISTED_VALUES])
    if len(texts) > _MAX_LISTED_VALUES:
        return f"{listed} and {len(texts) - _MAX_LISTED_VALUES} more"
    return listed


def local_listing(intervals: Iterable[Interval], zone: tzinfo) -> str:
    """Joins intervals with commas, in local time, for a message. A long list is cut short, as in `listing`."""
    return listing(f"{local_text(start, zone)} to {local_text(end, zone)}" for start, end in intervals)
