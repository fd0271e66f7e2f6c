"""Codes, times and totals in words."""

from datetime import tzinfo
from decimal import Decimal
from enum import Enum
from fractions import Fraction
from functools import reduce
from itertools import pairwise

from esmp.model.calendar import has_known_calendar
from esmp.model.curve import EXACT, ZERO, Curve
from esmp.model.series import Reason, Series, blocks
from esmp.model.time import HOUR, Interval, local_text
from esmp.model.units import POWER_UNITS
from esmp.support.digits import TOO_MANY_DIGITS, has_too_many_digits
from esmp_bindings.codes import ReasonCode
from esmp_bindings.registry import Entry

UNKNOWN_CALENDAR = "its steps fit no one time zone: set time_zone in a profile"

_DECIMALS_OF_ENERGY = 6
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
"""The abbreviations in the names of kinds of document, as a title shows them."""


def title_of(entry: Entry) -> str:
    """Returns the title of a kind and version of document, such as `CIM schedule 5.2`."""
    kind = " ".join(_SPELLED_OUT.get(word, word) for word in entry.kind.split("_"))
    return f"{entry.family.upper()} {kind} {entry.version}".strip()


def counted(number: int, noun: str) -> str:
    """Returns the number with its noun in the singular or plural: `1 point`, `2 points`."""
    return f"1 {noun}" if number == 1 else f"{number} {noun}s"


def code_text(code: object) -> str:
    """Returns a member of a code list with its label, such as `A02 Internal trade`, and any other value as text."""
    # Each generated package has its own base class for codes, so a code is known by being an Enum with a label.
    label = getattr(code, "label", None) if isinstance(code, Enum) else None
    return f"{code} {label}" if label else str(code)


def reason_text(reason: Reason) -> str:
    """Returns a reason's code and the code's label, and then the reason's own text unless that repeats the label."""
    listed_code = next((member for member in ReasonCode if member == reason.code), None)
    code_and_label = str(reason.code) if listed_code is None else code_text(listed_code)
    if not reason.text or code_and_label.lower().endswith(reason.text.lower()):
        return code_and_label
    return f"{code_and_label}: {reason.text.strip()}"


def interval_text(interval: Interval, zone: tzinfo) -> str:
    """Returns an interval in local time. The end's date is left out if it is the start's."""
    start = local_text(interval.start, zone)
    end = local_text(interval.end, zone)
    date_of_start = start[: len("YYYY-MM-DD ")]
    return f"{start} to {end.removeprefix(date_of_start)}"


def plain(number: Decimal) -> str:
    """Returns the number with all its digits, and never with an exponent."""
    return f"{number:f}"


def hours_times(curve: Curve) -> Decimal:
    """Returns the sum of each quantity times the hours that it lasts, to six decimals. For MW, that gives MWh."""
    durations = (end - start for start, end in pairwise(curve.edges))
    quantity_times_ticks = reduce(EXACT.add, map(EXACT.multiply, curve.values, durations), ZERO)
    quantity_times_hours = Fraction(quantity_times_ticks) / HOUR
    rounded_digits = round(quantity_times_hours * 10**_DECIMALS_OF_ENERGY)
    return EXACT.normalize(EXACT.scaleb(Decimal(rounded_digits), -_DECIMALS_OF_ENERGY))


def why_not_summed(series: Series) -> str | None:
    """Returns the reason why the series' quantities cannot be added up, or None if they can."""
    for period in series.periods:
        if has_too_many_digits(period.quantities):
            return TOO_MANY_DIGITS
        if not all(map(Decimal.is_finite, period.quantities)):
            return "a quantity is not a finite number"
        if not has_known_calendar(period):
            return UNKNOWN_CALENDAR
    return None


def total_text(series: Series) -> str:
    """Returns the sum over all steps of a series in words and, for power, the energy that it comes to.

    Points that stand for instants, and not for blocks of time, have no sum. They are only counted. If the quantities
    cannot be added up for another reason, the text gives that reason.
    """
    if not series.is_blocks:
        return counted(sum(len(period.positions) for period in series.periods), "point")
    obstacle = why_not_summed(series)
    if obstacle:
        return f"unknown, because {obstacle}"
    sum_text = f"the steps sum to {plain(_sum_of_steps(series))} {series.unit}".strip()
    if series.unit not in POWER_UNITS:
        return sum_text
    return f"{plain(hours_times(series.curve))} {POWER_UNITS[series.unit]} ({sum_text})"


def _sum_of_steps(series: Series) -> Decimal:
    """Adds up the quantity of every step. A variable block counts once for each step that it spans.

    Of points that repeat a position only the last counts, as in the series' curve.
    """
    total = ZERO
    for period in series.periods:
        for start, end, quantity in blocks(period, series.curve_type):
            step_count = period.steps_until(end) - period.steps_until(start)
            total = EXACT.add(total, EXACT.multiply(quantity, step_count))
    return total
