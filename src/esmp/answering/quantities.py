"""Lays the quantities that a caller has decided over the steps of a schedule's series."""

import math
from bisect import bisect_right
from collections.abc import Iterable, Mapping, Sequence, Set
from datetime import datetime
from decimal import Decimal
from itertools import pairwise
from typing import Any, NamedTuple

from esmp.errors import EsmpError, quoted, warn
from esmp.formats.composing.simple_values import aware_time, checked_value
from esmp.formats.composing.steps import starts_and_values
from esmp.formats.frames import frame_of, is_data_frame, python_values
from esmp.formats.xml.layout import Member
from esmp.formats.xml.simple_types.values import InvalidValueError, Number, with_article
from esmp.model.curve import Curve, values_at
from esmp.model.cutting import rejoined, shares_of, split_steps
from esmp.model.periods import with_curve
from esmp.model.point_times import check_step_count, step_edges
from esmp.model.series import ENERGY_UNITS, Period, Series, extent_of, periods_in_order
from esmp.model.time import Resolution, from_tick, interval_of_ticks, to_tick, utc_text
from esmp.support.digits import TOO_MANY_DIGITS, has_too_many_digits

_COLUMNS = ("series", "start", "end", "quantity")
_ANY_DECIMAL = Member(
    "quantity", "quantity", 0, Number(Decimal, {}), is_list=False, min_occurs=1, max_occurs=1, fixed=None, xsd_type=None
)


class Step(NamedTuple):
    """A decided quantity for one step, or for an even part of one. Its times are in ticks."""

    start: int
    end: int
    quantity: Decimal
    is_part: bool = False


class Rows(list[Sequence[Any]]):
    """The rows of one series, each as (start, end, quantity)."""


def by_series(quantities: Any) -> Mapping[str, Any]:
    """Returns what the caller gave for each series, by its identification. Rows are grouped into `Rows`."""
    if quantities is None or isinstance(quantities, Mapping):
        return quantities or {}
    if is_data_frame(quantities):
        frame = frame_of(quantities)
        if frame.is_empty():  # A frame that is made from no rows has no columns either.
            return {}
        if not set(_COLUMNS) <= set(frame.columns):
            raise EsmpError(f"the data frame in `quantities` needs the columns {', '.join(_COLUMNS)}")
        quantities = zip(*(python_values(frame.get_column(name)) for name in _COLUMNS), strict=True)
    rows_by_series: dict[str, Rows] = {}
    for row in quantities if _is_a_list(quantities) else [quantities]:
        if not isinstance(row, list | tuple) or len(row) != len(_COLUMNS):
            forms = f"a mapping from series to values, or rows of ({', '.join(_COLUMNS)})"
            raise EsmpError(f"`quantities` takes {forms}, not {quoted(row)}")
        rows_by_series.setdefault(row[0], Rows()).append(row[1:])
    return rows_by_series


def steps_from(given: Any, series: Series, other_periods: Sequence[Period] = ()) -> list[Step]:
    """Returns the steps that the caller gave for a series, in order of time. A mistake raises EsmpError.

    A time that is in none of the series' own periods may lie in one of the `other_periods`.
    """
    periods = [period for period in periods_in_order(series) if period.divides]
    for period in periods:
        check_step_count(period, f"series {series.id}")
    all_edges = [step_edges(period) for period in (*periods, *other_periods)]
    try:
        if isinstance(given, Rows):
            steps = [_step_of_row(start, end, value, all_edges) for start, end, value in given]
        elif hasattr(given, "keys"):  # A mapping, or a pandas series.
            _warn_of_repeated_hour(given.keys(), series)
            steps = [_step_at(start, value, all_edges) for start, value in starts_and_values(given)]
        else:
            steps = _each_step(given, all_edges[: len(periods)])
        if has_too_many_digits(step.quantity for step in steps):
            raise InvalidValueError(TOO_MANY_DIGITS)
        steps.sort()
        for earlier, later in pairwise(steps):
            if later.start < earlier.end:
                raise InvalidValueError(f"the step at {_text_of(later.start)} is given twice: give it once")
    except InvalidValueError as error:
        raise EsmpError(f"series {series.id}: {error}") from None
    return steps


def with_steps(series: Series, steps: Sequence[Step]) -> Series:
    """Returns the series with other quantities in some steps. It gets finer steps only if the quantities need them."""
    if not steps:
        return series
    if series.unit not in ENERGY_UNITS:
        finer_length = math.gcd(*(step.end - step.start for step in steps if step.is_part))
        return _overlaid(series, steps, finer_length)

    # An amount of energy belongs to its whole step, so all amounts are first shared out among equal steps.
    edges = _all_edges(series.curve, steps)
    grain = math.gcd(series.curve.grain, *(tick - edges[0] for tick in edges))
    check_step_count(Period(extent_of(series), Resolution.fixed(grain)), f"series {series.id}")
    shares = []
    for start, end, amount, _ in steps:
        starts = range(start, end, grain)
        amounts = shares_of(amount, len(starts), series.unit) if len(starts) > 1 else [amount]
        shares += [Step(tick, tick + grain, share) for tick, share in zip(starts, amounts, strict=True)]
    return rejoined(_overlaid(split_steps(series, grain), shares, grain), series, grain)


def _overlaid(series: Series, steps: Sequence[Step], grain: int) -> Series:
    """Returns the series with the quantities of the steps in place of its own. Finer steps will divide `grain`."""
    edges = _all_edges(series.curve, steps)
    values = list(values_at(series.curve, edges[:-1]))
    index_of = {tick: index for index, tick in enumerate(edges)}
    for start, end, quantity, _ in steps:
        for index in range(index_of[start], index_of[end]):
            if quantity != values[index]:  # An unchanged quantity keeps its sender's decimals.
                values[index] = quantity
    return with_curve(series, Curve(edges, tuple(values), grain))


def _all_edges(curve: Curve, steps: Sequence[Step]) -> Sequence[int]:
    """Returns the edges of the curve and of the steps, in order."""
    edges = sorted({*curve.edges, *(step.start for step in steps), *(step.end for step in steps)})
    # The model is quickest if a curve has the very edges of its series.
    return curve.edges if len(edges) == len(curve.edges) else edges


def _each_step(given: Any, all_edges: Sequence[Sequence[int]]) -> list[Step]:
    """Pairs a list of values with the steps of all periods, in order of time."""
    bounds = [step for edges in all_edges for step in pairwise(edges)]
    advice = f"give one value for each of its {len(bounds)} steps, or a mapping from the start of a step to its value"
    if not _is_a_list(given):
        raise InvalidValueError(f"{quoted(given)} is {with_article(type(given))}: {advice}")
    # Iterating over a polars series would widen a float32, and so turn 10.1 into 10.1000003814697.
    values = list(given.to_numpy() if hasattr(given, "to_numpy") else given)
    if len(values) != len(bounds):
        raise InvalidValueError(f"there are {len(values)} values: {advice}")
    return [_checked_step(start, end, value) for (start, end), value in zip(bounds, values, strict=True)]


def _warn_of_repeated_hour(starts: Iterable[object], series: Series) -> None:
    """Warns of a local time that occurs twice. Python takes both for one key, so a dict has lost one of the values."""
    for start in starts:
        if type(start) is datetime and start.utcoffset() != start.replace(fold=1).utcoffset():
            warn(f"series {series.id}: the clocks change at {start}, so a dict may have lost a step: give times in UTC")


def _step_at(moment: object, value: object, all_edges: Sequence[Sequence[int]]) -> Step:
    """Returns the step that starts at the moment, with the value as its quantity."""
    tick = to_tick(aware_time(moment))
    start, end = _step_around(tick, all_edges)
    if start != tick:
        raise InvalidValueError(f"no step starts at {_text_of(tick)}: that is within {interval_of_ticks(start, end)}")
    return _checked_step(start, end, value)


def _step_of_row(row_start: object, row_end: object, value: object, all_edges: Sequence[Sequence[int]]) -> Step:
    """Returns a row as a step, if it is one step of the series or an even part of one."""
    start, end = to_tick(aware_time(row_start)), to_tick(aware_time(row_end))
    step_start, step_end = _step_around(start, all_edges)
    length = end - start
    is_even_part = length > 0 and (step_end - step_start) % length == 0 and (start - step_start) % length == 0
    if not is_even_part:
        row, step = interval_of_ticks(start, end), interval_of_ticks(step_start, step_end)
        raise InvalidValueError(f"the row for {row} is neither the step {step} nor an even part of it")
    return _checked_step(start, end, value)._replace(is_part=length < step_end - step_start)


def _step_around(tick: int, all_edges: Sequence[Sequence[int]]) -> tuple[int, int]:
    """Returns the start and the end of the step in which a tick lies."""
    for edges in all_edges:
        if edges[0] <= tick < edges[-1]:
            index = bisect_right(edges, tick)
            return edges[index - 1], edges[index]
    raise InvalidValueError(f"no step starts at {_text_of(tick)}, which is outside its periods")


def _checked_step(start: int, end: int, value: object) -> Step:
    """Returns a step whose quantity is the value, which is taken as `compose` takes a number."""
    if isinstance(value, Decimal) and value.is_finite():
        return Step(start, end, value)
    if value is None:
        raise InvalidValueError(f"the step at {_text_of(start)} is blank: give its quantity")
    try:
        return Step(start, end, checked_value(value, _ANY_DECIMAL, "quantity"))
    except InvalidValueError as error:
        raise InvalidValueError(f"the step at {_text_of(start)}: {error}") from None


def _is_a_list(value: object) -> bool:
    """Whether a value holds several others in an order, as a list, an array or a generator does."""
    return isinstance(value, Iterable) and not isinstance(value, str | bytes | Set)


def _text_of(tick: int) -> str:
    return utc_text(from_tick(tick))
