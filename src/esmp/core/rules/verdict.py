"""Runs the rule book, and decides what is refused and what is in force afterwards."""

from collections.abc import Container, Iterable
from dataclasses import dataclass, replace

from esmp.core.rules import guards
from esmp.core.rules.book import Finding, Rule, Submission, context_of, describe, rules_of
from esmp.core.rules.intraday import day_ahead_positions
from esmp.errors import EsmpError
from esmp.model.cutting import zeros
from esmp.model.documents import Refusal, Schedule
from esmp.model.profile import Profile
from esmp.model.reason_codes import FULLY_ACCEPTED, FULLY_REFUSED, PARTLY_ACCEPTED
from esmp.model.time import Interval, merged

_CUT_OFF = describe(guards.cut_off)


@dataclass(frozen=True)
class Verdict:
    code: str
    findings: tuple[Finding, ...]
    refused: frozenset[str] = frozenset()
    """The series that stay as they were before, though the document is accepted."""
    zeroed: frozenset[str] = frozenset()
    """The series that are kept, with their faulty intervals set to zero."""
    in_force: Schedule | None = None
    """What holds from now on; None if the document is refused, and so changes nothing."""


def judge(submission: Submission) -> Verdict:
    schedule, rules = submission.schedule, rules_of(submission.profile)
    zeroing = {rule.name for rule in rules if rule.mended_by_zero and submission.profile.interval_errors == "zero"}
    findings = _findings(submission, [rule for rule in rules if not rule.sees_zeroed])
    mendable = _mendable(findings, zeroing)
    mended = tuple(replace(s, zeroed=mendable[s.id]) if s.id in mendable else s for s in schedule.series)
    after_zeroing = replace(submission, schedule=replace(schedule, series=mended))
    findings += _findings(after_zeroing, [*(rule for rule in rules if rule.sees_zeroed), _CUT_OFF])
    already_refused = faults_by_series(findings).keys() - _mendable(findings, zeroing).keys()
    findings += tuple(replace(finding, rule="limit") for finding in guards.limit(after_zeroing, already_refused))

    faults = faults_by_series(findings)
    zeroed = frozenset(mendable.keys() & _mendable(findings, zeroing).keys())
    refused = faults.keys() - zeroed
    all_refused = all(series.id in refused for series in schedule.series)
    if None in refused or (refused and (all_refused or not submission.profile.partial)):
        return Verdict(FULLY_REFUSED, findings)

    kept = {series.id: submission.earlier(series) for series in mended if series.id in refused}
    kept |= day_ahead_positions(schedule, refused, submission.previous, context_of(submission).day_ahead)
    refused_ids = frozenset(kept)
    standing = (kept.pop(series.id, None) if series.id in refused else series for series in mended)
    in_force = replace(schedule, series=tuple(filter(None, standing)))
    return Verdict(PARTLY_ACCEPTED if faults else FULLY_ACCEPTED, findings, refused_ids, zeroed, in_force)


def expected(schedule: Schedule, before: Schedule | None, profile: Profile) -> Schedule | None:
    """What the rules would put in force. The time of receipt is not known, so nothing can be said of the gates."""
    ungated = replace(profile, gates=())
    return judge(Submission(schedule=schedule, profile=ungated, received_at=schedule.created, previous=before)).in_force


def accepted_part(previous: Schedule, profile: Profile) -> Schedule:
    """The series of an earlier schedule that pass the rules.

    The caller vouches that the schedule was accepted, but not that every series in it was.
    """
    return expected(previous, None, profile) or previous


def _mendable(findings: Iterable[Finding], zeroing: Container[str]) -> dict[str, tuple[Interval, ...]]:
    """The series whose every fault goes away if these intervals are zero."""
    return {
        series: merged(span for finding in found for span in finding.intervals)
        for series, found in faults_by_series(findings).items()
        if series is not None and all(finding.rule in zeroing for finding in found)
    }


def refusals(schedule: Schedule, findings: Iterable[Finding], refused: Container[str]) -> tuple[Refusal, ...]:
    """What a confirmation has to say of the refused series. Of several with one identification, it lists one."""
    faults, listed = faults_by_series(findings), {}
    for place, series in enumerate(schedule.series):
        if series.id in refused and series.id not in listed:
            cause = " ".join(f"{finding.code}: {finding.text}" for finding in faults.get(series.id, ()))
            listed[series.id] = Refusal(place, zeros(series, schedule.interval), cause)
    return tuple(listed.values())


def faults_by_series(findings: Iterable[Finding]) -> dict[str | None, list[Finding]]:
    """The findings that refuse something. Those about the whole document stand under None."""
    faults: dict[str | None, list[Finding]] = {}
    for finding in findings:
        if finding.severity == "reject":
            faults.setdefault(finding.series, []).append(finding)
    return faults


def _findings(submission: Submission, rules: Iterable[Rule]) -> tuple[Finding, ...]:
    names = {None, *(series.id for series in submission.schedule.series)}
    findings = []
    for rule in rules:
        for finding in (rule.check(submission) or ()) if rule.severity != "off" else ():
            if not isinstance(finding, Finding) or finding.series not in names:
                raise EsmpError(f"rule {rule.name} must yield findings on the document or one of its series")
            severity = rule.severity or finding.severity
            if severity not in ("reject", "warn"):
                raise EsmpError(f"rule {rule.name} gave the severity {severity!r}: use 'reject' or 'warn'")
            findings.append(replace(finding, rule=rule.name, severity=severity, intervals=merged(finding.intervals)))
    return tuple(dict.fromkeys(findings))
