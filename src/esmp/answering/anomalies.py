"""Makes an anomaly report, from the series that a caller has found fault with."""

from collections.abc import Iterable
from typing import Any, TypeVar, overload

from esmp.answering.schedules import as_sent, schedule_in
from esmp.answering.target import NewId, Target, new_stamp
from esmp.core.replies.marking import codes_of
from esmp.core.replies.report_headers import anomaly_report_on, as_anomaly
from esmp.core.rules.book import Finding
from esmp.core.rules.findings import as_reasons
from esmp.errors import EsmpError, quoted
from esmp.formats.loading import Input, as_source_list
from esmp.model.documents import Anomaly, Schedule
from esmp.model.reason_codes import SERIES_REFUSED
from esmp.profiles import ProfileSource, load_profile
from esmp.support.clock import Clock
from esmp_bindings.registry import AnyAnomalyReport

_Class = TypeVar("_Class")


@overload
def make_anomaly_report(
    schedule: Input,
    anomalies: Iterable[tuple[Input, Finding]],
    *,
    to: type[_Class],
    profile: ProfileSource = None,
    clock: Clock = None,
    new_id: NewId = None,
) -> _Class: ...
@overload
def make_anomaly_report(
    schedule: Input,
    anomalies: Iterable[tuple[Input, Finding]],
    *,
    to: None = None,
    profile: ProfileSource = None,
    clock: Clock = None,
    new_id: NewId = None,
) -> AnyAnomalyReport: ...
def make_anomaly_report(
    schedule: Input,
    anomalies: Iterable[tuple[Input, Finding]],
    *,
    to: type | None = None,
    profile: ProfileSource = None,
    clock: Clock = None,
    new_id: NewId = None,
) -> Any:
    """Makes an anomaly report from your own findings. It runs no rule, and matches nothing.

    Args:
        schedule: The schedule whose sender gets the report. It gives only the header. It may be a schedule from
            `esmp_bindings` or your own package, a path, bytes or a binary file.
        anomalies: Pairs of a schedule and a `Finding` on one of its series. The report lists that series as it was
            sent, once, with the code and the text of each finding. A mismatch is two pairs with A09, one for each side.
        to: The class of the report. Without one, it is the class that `confirm` would choose.
        profile: A profile, as `load_profile` takes it. It gives the local codes, the time zone, and the version to
            reply in.
        clock: A function that gives the current time as an aware datetime, in place of the system's clock.
        new_id: A function that gives the identification of the reply, in place of a random one.

    Returns:
        The anomaly report, as a valid instance of a generated class.
    """
    profile = load_profile(profile)
    answered = schedule_in(schedule, profile)
    target = Target("anomaly_report", to, answered.dialect, profile)
    pairs = list(as_source_list(anomalies))  # This keeps each source alive, so that no other gets its `id`.
    schedule_by_source = {id(schedule): answered}
    # The findings on one series share an entry, even if its schedule is given once as a file and once as an object.
    findings_by_entry: dict[tuple[object, ...], tuple[Schedule, list[Finding]]] = {}
    for pair in pairs:
        source, finding = _unpacked(pair)
        if id(source) not in schedule_by_source:
            schedule_by_source[id(source)] = schedule_in(source, profile)
        origin = schedule_by_source[id(source)]
        for fault in target.faults_among([finding], origin.series, "anomalies"):
            key = (origin.submitter, origin.id, origin.version, fault.series)
            _, findings = findings_by_entry.setdefault(key, (origin, []))
            findings.append(fault)
    entries = [entry for origin, findings in findings_by_entry.values() for entry in _entries_for(origin, findings)]
    return target.binding_of(anomaly_report_on(answered, entries, target.dialect, new_stamp(clock, new_id)))


def _unpacked(pair: Any) -> tuple[Input, Finding]:
    """Returns the schedule and the finding of one anomaly. Raises EsmpError unless the finding names a series."""
    match pair:
        case (source, Finding(series=str()) as finding):
            return source, finding
    raise EsmpError(f"`anomalies` takes pairs of a schedule and a finding that names a series, not {quoted(pair)}")


def _entries_for(origin: Schedule, findings: list[Finding]) -> list[Anomaly]:
    """Lists the series that the findings name. One that they refuse (A20) is listed with whatever faults it has."""
    same_id = [series for series in origin.series if series.id == findings[0].series]
    reasons = as_reasons(dict.fromkeys(findings))
    all_series = same_id if SERIES_REFUSED in codes_of(reasons) else [as_sent(same_id)]
    return [as_anomaly(origin, series, reasons) for series in all_series]
