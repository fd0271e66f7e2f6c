"""Runs the rules on a document, and decides what is refused and what is in force afterwards."""

from collections.abc import Container, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import datetime

from esmp.core.rules import guards
from esmp.core.rules.book import BOOK, Finding, Rule, Submission, describe, rules_for
from esmp.core.rules.changes import without_unchangeable_time
from esmp.core.rules.findings import FindingChecker, sets_to_zero
from esmp.core.rules.intraday import day_ahead_positions
from esmp.model.any_document import AnyDocument
from esmp.model.cutting import series_of_zeros
from esmp.model.documents import Refusal, Schedule
from esmp.model.profile import Profile
from esmp.model.reason_codes import FULLY_ACCEPTED, FULLY_REFUSED, PARTLY_ACCEPTED
from esmp.model.time import Interval, merged, time_outside

CUT_OFF_RULE = describe(guards.cut_off)


@dataclass(frozen=True)
class Verdict:
    """What the rules decide about one document."""

    code: str
    """The reason code for fully accepted, partly accepted or fully refused."""
    findings: tuple[Finding, ...]
    refused: frozenset[str] = frozenset()
    """The identifications of the series that stay as they were before, though the document is accepted."""
    zeroed: frozenset[str] = frozenset()
    """The identifications of the series that are kept, with their faulty intervals set to zero."""
    in_force: Schedule | None = None
    """The schedule that holds from now on. It is None if the document is refused, and so changes nothing."""


def judge(submission: Submission, binding: object = None, *, repeating: Submission | None = None) -> Verdict:
    """Runs all the rules on a schedule, and gives the verdict.

    If the profile or a finding with A21 asks for it, faulty intervals of a series are set to zero where that removes
    all its faults. The rules that check what would be in force run after that, and may still refuse the series.

    `binding` is the schedule as its generated class, for the user's rules that are marked with that class.
    `repeating` takes the submission's place in deciding which time is repeated and can no longer change.
    """
    rules = rules_for(submission.profile, binding, is_schedule=True)
    zeroing_rules = _names_of_zeroing_rules(rules, submission.profile)
    as_received = (binding, submission.received_at)

    first_rules = [rule for rule in rules if not rule.sees_zeroed]
    findings = _run_rules(first_rules, submission.schedule, (submission,), as_received)
    findings = tuple(without_unchangeable_time(findings, repeating or submission))
    intervals_to_zero = _intervals_to_zero(findings, zeroing_rules)
    after_zeroing = replace(submission, schedule=_with_zeroed(submission.schedule, intervals_to_zero))

    later_rules = [rule for rule in rules if rule.sees_zeroed]
    findings += _run_rules([*later_rules, CUT_OFF_RULE], after_zeroing.schedule, (after_zeroing,), as_received)
    refused_so_far = faults_by_series(findings).keys() - _intervals_to_zero(findings, zeroing_rules).keys()
    findings += tuple(replace(finding, rule="limit") for finding in guards.limit(after_zeroing, refused_so_far))

    # A series that was zeroed is kept only if the later rules found no other fault in it.
    zeroed_ids = frozenset(intervals_to_zero.keys() & _intervals_to_zero(findings, zeroing_rules).keys())
    return _decide(after_zeroing, findings, zeroed_ids)


def judge_other(document: AnyDocument, binding: object, profile: Profile, received_at: datetime) -> Verdict:
    """Runs the rules on a document that is no schedule. It is accepted wholly or not at all.

    `binding` is the document as its generated class, for the user's rules that are marked with that class.
    """
    rules = rules_for(profile, binding, is_schedule=False)
    return _all_or_nothing(_run_rules(rules, document, (document, profile), (binding, received_at)))


def verdict_from(
    findings: tuple[Finding, ...], document: Schedule | AnyDocument, profile: Profile, received_at: datetime
) -> Verdict:
    """Gives the verdict that follows from the findings on a document. It runs no rule."""
    if isinstance(document, AnyDocument):
        return _all_or_nothing(findings)
    zeroing_rules = _names_of_zeroing_rules(BOOK.values(), profile)
    zeroed_ids = frozenset(_intervals_to_zero(findings, zeroing_rules))
    return _decide(Submission(schedule=document, profile=profile, received_at=received_at), findings, zeroed_ids)


def _all_or_nothing(findings: tuple[Finding, ...]) -> Verdict:
    """The verdict on a document that is no schedule, which any fault refuses wholly."""
    return Verdict(FULLY_REFUSED if faults_by_series(findings) else FULLY_ACCEPTED, findings)


def _decide(submission: Submission, findings: tuple[Finding, ...], zeroed_ids: frozenset[str]) -> Verdict:
    """Turns the findings into a verdict. Each series with a fault is refused, unless it is among the zeroed ones."""
    faults = faults_by_series(findings)
    has_document_fault = None in faults
    if has_document_fault:
        return Verdict(FULLY_REFUSED, findings)
    refused_ids = frozenset(series_id for series_id in faults if series_id is not None) - zeroed_ids
    if refused_ids:
        all_are_refused = all(series.id in refused_ids for series in submission.schedule.series)
        if all_are_refused or not submission.profile.partial:
            return Verdict(FULLY_REFUSED, findings)
    code = PARTLY_ACCEPTED if faults else FULLY_ACCEPTED
    return Verdict(code, findings, refused_ids, zeroed_ids, schedule_in_force(submission, refused_ids))


def schedule_in_force(submission: Submission, refused_ids: frozenset[str]) -> Schedule:
    """The schedule with each refused series replaced by its last accepted version, or left out if it has none.

    In an intraday total, a refused series without such a version may fall back to the day-ahead series.
    """
    schedule = submission.schedule
    fallbacks = {series.id: submission.earlier(series) for series in schedule.series if series.id in refused_ids}
    fallbacks |= day_ahead_positions(submission, refused_ids)
    in_force = []
    for series in schedule.series:
        if series.id not in refused_ids:
            in_force.append(series)
        # Several refused series may have one identification, so each fallback is taken out when it is used.
        elif fallback := fallbacks.pop(series.id, None):
            in_force.append(fallback)
    return replace(schedule, series=tuple(in_force))


def _names_of_zeroing_rules(rules: Iterable[Rule], profile: Profile) -> set[str]:
    """The rules whose faulty intervals are set to zero under this profile, instead of refusing the series."""
    if profile.interval_errors != "zero":
        return set()
    return {rule.name for rule in rules if rule.mended_by_zero}


def _intervals_to_zero(findings: Iterable[Finding], zeroing_rules: Container[str]) -> dict[str, tuple[Interval, ...]]:
    """The faulty intervals of each series whose faults are all mended by zeros, by the series' identification."""
    intervals_by_series = {}
    for series_id, faults in faults_by_series(findings).items():
        if series_id is not None and all(_is_mended_by_zero(fault, faults, zeroing_rules) for fault in faults):
            intervals_by_series[series_id] = merged(interval for fault in faults for interval in fault.intervals)
    return intervals_by_series


def _is_mended_by_zero(fault: Finding, faults_of_series: Iterable[Finding], zeroing_rules: Container[str]) -> bool:
    """Whether a series is kept in spite of a fault, with zero in the fault's intervals.

    That holds for the `zeroing_rules`, and for a fault that lies within the time for which its own rule gave A21,
    or for which the caller of `make_acknowledgement` did.
    """
    if fault.rule in zeroing_rules:
        return True
    zeroing = [other for other in faults_of_series if sets_to_zero(other) and other.rule in (fault.rule, "")]
    time_at_zero = [interval for other in zeroing for interval in other.intervals]
    return bool(fault.intervals) and not time_outside(fault.intervals, time_at_zero)


def _with_zeroed(schedule: Schedule, intervals_by_series: Mapping[str, tuple[Interval, ...]]) -> Schedule:
    """The schedule with the given intervals of its series marked as set to zero."""
    all_series = []
    for series in schedule.series:
        if series.id in intervals_by_series:
            series = replace(series, zeroed=intervals_by_series[series.id])
        all_series.append(series)
    return replace(schedule, series=tuple(all_series))


def _run_rules(
    rules: Sequence[Rule], document: Schedule | AnyDocument, arguments: Sequence[object], if_marked: Sequence[object]
) -> tuple[Finding, ...]:
    """The findings of all the rules that are not switched off, in order and without repeats.

    A rule is called with the `arguments`, or with those `if_marked` if `applies_to` has limited it to certain classes.
    Each finding gets the name of its rule, and the rule's severity if that has one.
    """
    checker = FindingChecker(document.series)
    findings = []
    for rule in rules:
        if rule.severity == "off":
            continue
        found = rule.check(*if_marked) if rule.classes else rule.check(*arguments)
        # A user's rule may return None when it finds nothing.
        for finding in found or ():
            if isinstance(finding, Finding):
                finding = replace(finding, rule=rule.name, severity=rule.severity or finding.severity)
            findings.append(checker.checked(finding, f"rule {rule.name}"))
    return tuple(dict.fromkeys(findings))


def faults_by_series(findings: Iterable[Finding]) -> dict[str | None, list[Finding]]:
    """Groups the findings that are not mere warnings by their series. Those on the whole document are under None."""
    faults: dict[str | None, list[Finding]] = {}
    for finding in findings:
        if finding.severity == "reject":
            faults.setdefault(finding.series, []).append(finding)
    return faults


def accepted_part(previous: Schedule, profile: Profile) -> Schedule:
    """An earlier schedule without the series that the rules refuse.

    The caller vouches that the schedule was accepted, but not that every series in it was. So if the rules would
    refuse the whole document, it is returned as it is. The time of receipt is not known, so no gate refuses it.

    A later version is taken to repeat what was in force in the time that had closed when it was created. So a fault
    there does not count, unless the profile sets such faults to zero.
    """
    submission = Submission(schedule=previous, profile=replace(profile, gates=()), received_at=previous.created)
    may_repeat_faults = previous.version > 1 and profile.interval_errors != "zero"
    repeating = replace(submission, profile=profile, previous=previous) if may_repeat_faults else None
    return judge(submission, repeating=repeating).in_force or previous


def refusals(schedule: Schedule, findings: Iterable[Finding], refused: Container[str]) -> tuple[Refusal, ...]:
    """Records each refused series with its cause, so that a confirmation can list it later.

    Of several series with one identification, only the first is recorded.
    """
    faults = faults_by_series(findings)
    refusal_by_id = {}
    for index, series in enumerate(schedule.series):
        if series.id in refused and series.id not in refusal_by_id:
            cause = " ".join(f"{fault.code}: {fault.text}" for fault in faults.get(series.id, ()))
            refusal_by_id[series.id] = Refusal(index, series_of_zeros(series, schedule.interval), cause)
    return tuple(refusal_by_id.values())
