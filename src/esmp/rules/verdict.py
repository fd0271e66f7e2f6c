"""Runs the rule book, and decides what is refused and what is in force afterwards."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

from esmp.errors import EsmpError
from esmp.model.documents import Schedule
from esmp.model.time import Interval, merged
from esmp.rules.book import Finding, Submission, rules_of

FULLY_ACCEPTED = "A01"
FULLY_REFUSED = "A02"
PARTLY_ACCEPTED = "A03"

_MENDED_BY_ZERO = ("sign", "decimals", "netting")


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
    schedule, profile = submission.schedule, submission.profile
    findings = tuple(dict.fromkeys(_findings(submission)))
    faults = faults_by_series(findings)
    zeroed: dict[str, tuple[Interval, ...]] = {
        series: merged(span for finding in found for span in finding.intervals)
        for series, found in faults.items()
        if series is not None
        and profile.interval_errors == "zero"
        and all(finding.rule in _MENDED_BY_ZERO for finding in found)
    }
    refused = faults.keys() - zeroed.keys()
    all_refused = all(series.id in refused for series in schedule.series)
    if None in refused or (refused and (all_refused or not profile.partial)):
        return Verdict(FULLY_REFUSED, findings)

    kept = {series.id: submission.earlier(series) for series in schedule.series if series.id in refused}
    accepted = [
        replace(series, zeroed=zeroed[series.id]) if series.id in zeroed else series
        for series in schedule.series
        if series.id not in refused
    ]
    in_force = replace(schedule, series=(*accepted, *filter(None, kept.values())))
    return Verdict(
        PARTLY_ACCEPTED if faults else FULLY_ACCEPTED, findings, frozenset(kept), frozenset(zeroed), in_force
    )


def faults_by_series(findings: Iterable[Finding]) -> dict[str | None, list[Finding]]:
    """The findings that refuse something. Those about the whole document stand under None."""
    faults: dict[str | None, list[Finding]] = {}
    for finding in findings:
        if finding.severity == "reject":
            faults.setdefault(finding.series, []).append(finding)
    return faults


def _findings(submission: Submission) -> Iterator[Finding]:
    known = {None, *(series.id for series in submission.schedule.series)}
    for rule in rules_of(submission.profile):
        for finding in (rule.check(submission) or ()) if rule.severity != "off" else ():
            if not isinstance(finding, Finding) or finding.series not in known:
                raise EsmpError(f"rule {rule.name} must yield findings on the document or one of its series")
            severity = rule.severity or finding.severity
            if severity not in ("reject", "warn"):
                raise EsmpError(f"rule {rule.name} gave the severity {severity!r}: use 'reject' or 'warn'")
            yield replace(finding, rule=rule.name, severity=severity, intervals=merged(finding.intervals))
