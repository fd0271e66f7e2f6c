"""Makes the confirmation of one schedule, from the quantities and causes that a caller has decided."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any, TypeVar, overload

from esmp.answering.quantities import by_series, steps_from, with_steps
from esmp.answering.schedules import as_sent, schedule_in, series_by_id
from esmp.answering.target import NewId, Target, new_stamp
from esmp.core.replies.marking import (
    MODIFIED,
    SET_BY_OPERATOR,
    codes_of,
    in_steps_of,
    is_changed,
    led_by,
    marked,
    marked_as_refused,
    with_unused_ids,
)
from esmp.core.replies.report_headers import confirmation_of
from esmp.core.rules.book import Finding
from esmp.core.rules.findings import as_reasons, sets_to_zero, unknown_series
from esmp.core.rules.verdict import faults_by_series
from esmp.errors import EsmpError
from esmp.formats.dialects.reading import series_to_model
from esmp.formats.loading import Input, as_source_list
from esmp.model import reason_codes
from esmp.model.curve import Curve, differences
from esmp.model.cutting import series_of_zeros
from esmp.model.documents import FINAL, INTERMEDIATE, Confirmation
from esmp.model.periods import as_counted, in_single_periods
from esmp.model.series import NEVER_NEGATIVE, Reason, Series
from esmp.model.time import Interval, merged, time_in_both, time_outside, utc_text
from esmp.profiles import ProfileSource, load_profile
from esmp.support.clock import Clock
from esmp_bindings.registry import AnyConfirmation

_Class = TypeVar("_Class")

_IMPOSING_CODES = (reason_codes.SET_BY_OPERATOR, reason_codes.IMPOSED_FROM_COUNTERPART)
_ZEROING_CODES = {reason_codes.SERIES_REFUSED, reason_codes.SERIES_PARTLY_ACCEPTED}
_VERDICT_CODES = {
    reason_codes.FULLY_REFUSED,
    reason_codes.PARTLY_ACCEPTED,
    reason_codes.SCHEDULE_ACCEPTED,
    reason_codes.SCHEDULE_PARTLY_ACCEPTED,
    reason_codes.SCHEDULE_REFUSED,
}


@overload
def make_confirmation(
    schedule: Input,
    quantities: Any = None,
    *,
    final: bool = False,
    reasons: Iterable[Finding] = (),
    imposed: Iterable[object] = (),
    to: type[_Class],
    profile: ProfileSource = None,
    clock: Clock = None,
    new_id: NewId = None,
) -> _Class: ...
@overload
def make_confirmation(
    schedule: Input,
    quantities: Any = None,
    *,
    final: bool = False,
    reasons: Iterable[Finding] = (),
    imposed: Iterable[object] = (),
    to: None = None,
    profile: ProfileSource = None,
    clock: Clock = None,
    new_id: NewId = None,
) -> AnyConfirmation: ...
def make_confirmation(
    schedule: Input,
    quantities: Any = None,
    *,
    final: bool = False,
    reasons: Iterable[Finding] = (),
    imposed: Iterable[object] = (),
    to: type | None = None,
    profile: ProfileSource = None,
    clock: Clock = None,
    new_id: NewId = None,
) -> Any:
    """Makes the confirmation of one schedule from your own quantities. It runs no rule, and matches nothing.

    It works out the header and its verdict, A63 on each changed series, and A43 or A44 on each changed point. A mistake
    raises `EsmpError`, which names the series and the step.

    Args:
        schedule: A schedule from `esmp_bindings` or your own package, a path, bytes or a binary file.
        quantities: A mapping from a series' identification to one value for each of its steps, or to a mapping or
            pandas series from the aware start of a step to its value. It may instead be rows as `esmp.rows` gives
            them, or a data frame of those. Whatever it leaves out is confirmed as sent.
        final: True makes a final confirmation (type A08), and False an intermediate one (A07).
        reasons: The causes, as findings on a series or on the header. A26 makes a series changed. A20 refuses it, and
            makes zero each step that `quantities` leaves out. A21 does that to its intervals. Warnings are left out.
        imposed: Series of any class of schedule, which the party did not send. Each gets A26, unless `reasons` gives
            it A30.
        to: The class of the confirmation. Without one, it is the class that `confirm` would choose.
        profile: A profile, as `load_profile` takes it. It gives the local codes, the time zone, and the version to
            reply in.
        clock: A function that gives the current time as an aware datetime, in place of the system's clock.
        new_id: A function that gives the identification of the reply, in place of a random one.

    Returns:
        The confirmation, as a valid instance of a generated class.
    """
    profile = load_profile(profile)
    sent = schedule_in(schedule, profile)
    target = Target("confirmation", to, sent.dialect, profile)
    own = series_by_id(sent)
    extra = [series_to_model(one, profile.time_zone, profile.local_codes) for one in as_source_list(imposed)]
    causes = faults_by_series(target.faults_among(reasons, [*extra, *sent.series], "reasons"))
    decided = by_series(quantities)
    for series_id in decided:
        if series_id not in own:
            raise EsmpError(f"`quantities` must name series of the schedule: {unknown_series(series_id, own)}")

    imposed_series = []
    for series in extra:
        its_causes = causes.get(series.id, [])
        if series.id in own:  # Then the code tells which of the two series a cause is for.
            its_causes = [cause for cause in its_causes if cause.code in _IMPOSING_CODES]
        imposed_series += _imposed(series, its_causes, sent.interval)
    for series in extra:
        causes[series.id] = [cause for cause in causes.get(series.id, []) if cause.code not in _IMPOSING_CODES]

    confirmed = [
        _confirmed(same_id, decided.get(series_id, {}), causes.get(series_id, []), sent.interval)
        for series_id, same_id in own.items()
    ]
    imposed_series = with_unused_ids(imposed_series, confirmed)
    document_type = FINAL if final else INTERMEDIATE
    stamp = new_stamp(clock, new_id)
    confirmation = confirmation_of(sent, confirmed, imposed_series, document_type, target.dialect, stamp)
    return target.binding_of(_with_header_reasons(confirmation, as_reasons(causes.get(None, []))))


def _confirmed(same_id: list[Series], given: Any, causes: Sequence[Finding], interval: Interval) -> Series:
    """Returns one of the party's own series, with the quantities that are given for it and with all its reasons."""
    reasons = as_reasons(causes)
    if reason_codes.SERIES_REFUSED in codes_of(reasons):
        return _refused(same_id[0], given, reasons, interval)
    sent = settled = as_sent(same_id)
    if time_at_zero := merged(time for cause in causes if sets_to_zero(cause) for time in cause.intervals):
        if not time_in_both(time_at_zero, [interval]):
            raise EsmpError(f"series {sent.id}: the intervals of A21 lie outside the schedule's interval, {interval}")
        settled = as_counted(replace(sent, zeroed=time_at_zero))
    settled = with_steps(settled, steps_from(given, sent))
    _check_sign(settled, in_steps_of(sent, settled).curve)
    if MODIFIED.code in codes_of(reasons) and not is_changed(sent, settled, reasons):
        raise EsmpError(f"series {sent.id}: it is confirmed as sent, so leave A63 out of `reasons`")
    return marked(sent, settled, reasons)


def _refused(sent: Series, given: Any, reasons: Sequence[Reason], interval: Interval) -> Series:
    """Returns a refused series, which is zero throughout the schedule's interval except where quantities are given."""
    zeros = series_of_zeros(sent, interval)
    settled = with_steps(zeros, steps_from(given, sent, zeros.periods))
    _check_sign(settled, zeros.curve)
    refusal, *others = led_by(Reason(reason_codes.SERIES_REFUSED), reasons)
    return marked_as_refused(replace(settled, reasons=tuple(others)), refusal.text)


def _imposed(series: Series, causes: Sequence[Finding], interval: Interval) -> list[Series]:
    """Returns a series as it is imposed, with A26 or A30. There are several if no single period could hold it."""
    series = as_sent([series])
    _check_sign(series, Curve())
    if outside := time_outside((period.interval for period in series.periods), [interval]):
        raise EsmpError(f"series {series.id}: it is imposed for {outside[0]}, but the schedule is for {interval}")
    reasons: Sequence[Reason] = as_reasons(causes)
    codes = codes_of(reasons)
    if codes & _ZEROING_CODES:
        raise EsmpError(f"series {series.id}: A20 and A21 are for own series: impose the quantities that hold")
    if reason_codes.IMPOSED_FROM_COUNTERPART in codes:
        # The code list forbids both codes on one series, so the text of A26 joins that of A30.
        code = reason_codes.IMPOSED_FROM_COUNTERPART
        renamed = [Reason(code, reason.text) if reason.code in _IMPOSING_CODES else reason for reason in reasons]
        reasons = led_by(Reason(code), renamed)
    elif SET_BY_OPERATOR.code not in codes:
        reasons = [*reasons, SET_BY_OPERATOR]
    return in_single_periods(replace(series, reasons=tuple(reasons)))


def _check_sign(series: Series, before: Curve) -> None:
    """Refuses a change from the quantities `before` to a negative one, unless the series is signed."""
    if series.curve is before or series.key.business_type not in NEVER_NEGATIVE:
        return
    negative = series.curve.where(lambda quantity: quantity < 0)
    if negative and (changed := time_in_both(negative, differences(series.curve, before))):
        cause = f"the step at {utc_text(changed[0].start)} is negative, but business type {series.key.business_type}"
        raise EsmpError(f"series {series.id}: {cause} is not signed: impose the other direction as a series of its own")


def _with_header_reasons(confirmation: Confirmation, reasons: Sequence[Reason]) -> Confirmation:
    """Adds the caller's reasons after the header's verdict. One that gives another verdict is refused."""
    (verdict,) = confirmation.reasons
    for code in codes_of(reasons) - {verdict.code}:
        if code in _VERDICT_CODES:
            raise EsmpError(f"the series show the verdict {verdict.code}: leave {code} out of `reasons`")
        if code in _ZEROING_CODES:
            raise EsmpError(f"{code} in `reasons` names no series: give it for each series that it is about")
    return replace(confirmation, reasons=led_by(verdict, reasons))
