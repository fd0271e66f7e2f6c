"""Gives the series of a confirmation their reason codes, no matter who decided their quantities."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from esmp.model import reason_codes
from esmp.model.curve import Curve, values_at
from esmp.model.cutting import split_steps
from esmp.model.series import ENERGY_UNITS, Period, Reason, Series

MATCHED = Reason(reason_codes.SERIES_MATCHED, "Time series matched")
MODIFIED = Reason(reason_codes.SERIES_MODIFIED, "Time series modified")
SET_BY_OPERATOR = Reason(reason_codes.SET_BY_OPERATOR, "Set by the system operator")
_EARLIER_VERSION_HOLDS = Reason(reason_codes.SET_BY_OPERATOR, "The last accepted quantities, or zeros, are in force")

# The reasons of a single point
_RAISED = (Reason(reason_codes.QUANTITY_RAISED),)
_LOWERED = (Reason(reason_codes.QUANTITY_LOWERED),)


def marked(sent: Series, settled: Series, causes: Sequence[Reason]) -> Series:
    """The settled series with its causes. If it is changed, it gets A63 too, and A43 or A44 on each changed point."""
    if not is_changed(sent, settled, causes):
        return replace(settled, reasons=tuple(causes)) if causes else settled
    periods = settled.periods
    if not is_zero_without_counterpart(settled, codes_of(causes)):
        sent_curve = in_steps_of(sent, settled).curve
        periods = tuple(_with_point_reasons(period, sent_curve) for period in periods)
    return replace(settled, periods=periods, reasons=led_by(MODIFIED, causes))


def is_changed(sent: Series, settled: Series, causes: Sequence[Reason]) -> bool:
    """Whether a quantity of a series differs from what was sent, or the operator has set the series (A26)."""
    if reason_codes.SET_BY_OPERATOR in codes_of(causes):
        return True
    return settled is not sent and settled.curve != in_steps_of(sent, settled).curve


def marked_as_refused(series: Series, cause: str | None) -> Series:
    """The series with reasons that say that its latest version was refused, why, and that earlier quantities hold.

    Its other reasons follow, except those that would repeat a code or contradict the refusal.
    """
    refusal = Reason(reason_codes.SERIES_REFUSED, cause)
    dropped_codes = (refusal.code, _EARLIER_VERSION_HOLDS.code, MATCHED.code, reason_codes.SERIES_PARTLY_ACCEPTED)
    other_reasons = [reason for reason in series.reasons if reason.code not in dropped_codes]
    return replace(series, reasons=(refusal, _EARLIER_VERSION_HOLDS, *other_reasons))


def codes_of(reasons: Sequence[Reason]) -> set[str]:
    return {reason.code for reason in reasons}


def led_by(first: Reason, reasons: Sequence[Reason]) -> tuple[Reason, ...]:
    """The reasons, with `first` before them. One that has the same code is not listed again, but adds its text."""
    texts = [reason.text for reason in (first, *reasons) if reason.code == first.code and reason.text]
    others = [reason for reason in reasons if reason.code != first.code]
    return Reason(first.code, ": ".join(dict.fromkeys(texts)) or None), *others


def is_zero_without_counterpart(series: Series, codes: set[str]) -> bool:
    """Whether a series with these codes is zero throughout, for no other cause than a missing counterpart."""
    return codes - {MODIFIED.code} == {reason_codes.NO_COUNTERPART} and series.curve.is_zero


def in_steps_of(sent: Series, settled: Series) -> Series:
    """A series as it was sent, with its steps of energy split if those of the settled series are finer.

    Amounts of energy can be compared only in equal steps.
    """
    if settled is sent or sent.unit not in ENERGY_UNITS:
        return sent
    resolutions = {period.resolution for period in settled.periods}
    if resolutions == {period.resolution for period in sent.periods}:
        return sent
    return split_steps(sent, settled.curve.grain)


def _with_point_reasons(period: Period, sent: Curve) -> Period:
    """The settled period, in which each point that differs from what was sent is marked as raised or lowered."""
    old_quantities = sent.values  # If the steps are the same, nothing has to be looked up by time.
    if sent.edges != period.grid or not period.is_complete:
        old_quantities = values_at(sent, (period.edge(position - 1) for position in period.positions))
    reasons = {}
    for index, (new, old) in enumerate(zip(period.quantities, old_quantities, strict=True)):
        if new != old:
            reasons[index] = _RAISED if new > old else _LOWERED
    return replace(period, reasons=reasons)


def with_unused_ids(imposed: Sequence[Series], confirmed: Sequence[Series]) -> list[Series]:
    """The imposed series, with `-2`, `-3` and so on added to each identification that the confirmation has already.

    An imposed series brings the identification that another sender chose, which this party may have chosen too.
    """
    used_ids = {series.id for series in confirmed}
    clashes: Counter[str] = Counter()
    renamed = []
    for series in imposed:
        new_id = series.id
        while new_id in used_ids:
            clashes[series.id] += 1
            new_id = f"{series.id}-{clashes[series.id] + 1}"
        used_ids.add(new_id)
        renamed.append(replace(series, id=new_id))
    return renamed
