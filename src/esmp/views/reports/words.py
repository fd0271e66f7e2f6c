"""Codes, times and totals in words."""

from datetime import tzinfo
from decimal import Decimal
from enum import Enum
from fractions import Fraction
from functools import reduce

from esmp.model.calendar import has_known_calendar
from esmp.model.curve import EXACT, ZERO, Curve
from esmp.model.series import Reason, Series, blocks
from esmp.model.time import HOUR, Interval, local_text
from esmp.support.digits import TOO_MANY_DIGITS, has_too_many_digits
from esmp_bindings.codes import Code, ReasonCode
from esmp_bindings.registry import Entry

UNKNOWN_CALENDAR = "its steps fit no one time zone: set time_zone in a profile"

_ENERGY_OF_POWER = {"MAW": "MWh", "KWT": "kWh", "A90": "GWh"}
_SPELLED_OUT = {
    "crac": "contingency list, remedial actions and additional constraints",
    "eic": "EIC",
    "gl": "generation and load",
    "glsk": "generation and load shift keys",
    "hvdc": "HVDC",
    "ra": "remedial action",
    "ref": "reference",
    "rgce": "Continental Europe",
}


def title_of(entry: Entry) -> str:
    kind = " ".join(_SPELLED_OUT.get(word, word) for word in entry.kind.split("_"))
    return f"{entry.family.upper()} {kind} {entry.version}".strip()


def counted(number: int, noun: str) -> str:
    return f"{number} {noun}{'' if number == 1 else 's'}"


def code_text(code: object, code_list: type[Code] | None = None) -> str:
    member = next((member for member in code_list if member == code), None) if code_list else code
    # Each generated package has its own class for codes.
    label = getattr(member, "label", None) if isinstance(member, Enum) else None
    return f"{code} {label}" if label else str(code)


def reason_text(reason: Reason) -> str:
    spelled = code_text(reason.code, ReasonCode)
    return (
        spelled
        if not reason.text or spelled.lower().endswith(reason.text.lower())
        else f"{spelled}: {reason.text.strip()}"
    )


def interval_text(interval: Interval, zone: tzinfo) -> str:
    start, end = (local_text(moment, zone) for moment in interval)
    return f"{start} to {end.removeprefix(start[:11])}"


def plain(number: Decimal) -> str:
    return f"{number:f}"


def hours_times(curve: Curve) -> Decimal:
    """The area under a curve, to six decimals: energy, if the curve is power."""
    lengths = (after - before for before, after in zip(curve.edges, curve.edges[1:], strict=False))
    area = reduce(EXACT.add, map(EXACT.multiply, curve.values, lengths), ZERO)
    return EXACT.normalize(EXACT.scaleb(Decimal(round(Fraction(area) * 10**6 / HOUR)), -6))


def why_not_summed(series: Series) -> str | None:
    for period in series.periods:
        if has_too_many_digits(period.quantities):
            return TOO_MANY_DIGITS
        if not all(map(Decimal.is_finite, period.quantities)):
            return "a quantity is not a finite number"
        if not has_known_calendar(period):
            return UNKNOWN_CALENDAR
    return None


def total_text(series: Series) -> str:
    """The sum over all steps and, for power, the energy that it comes to."""
    if not series.is_blocks:
        return counted(sum(len(period.positions) for period in series.periods), "point")
    if obstacle := why_not_summed(series):
        return f"unknown, because {obstacle}"
    amounts = (
        EXACT.multiply(quantity, period.steps_until(end) - period.steps_until(start))
        for period in series.periods
        for start, end, quantity in blocks(period, series.curve_type)
    )
    text = f"the steps sum to {plain(reduce(EXACT.add, amounts, ZERO))} {series.unit}".strip()
    energy = _ENERGY_OF_POWER.get(series.unit)
    return f"{plain(hours_times(series.curve))} {energy} ({text})" if energy else text
