"""Works out a period's interval, resolution and positions from the start of each of its steps."""

from collections.abc import Iterator, Mapping
from datetime import UTC, datetime, time, timedelta, tzinfo
from itertools import pairwise
from typing import Any
from zoneinfo import ZoneInfo

from esmp.formats.any_document.shapes import PeriodShape
from esmp.formats.composing.simple_values import aware_time
from esmp.formats.xml.simple_types.values import InvalidValueError
from esmp.model.calendar import resolution_of
from esmp.model.time import Interval, Resolution, from_tick, local, to_tick, utc_text

_DAY = timedelta(days=1)
_DAYS_IN_A_MONTH = 30.44


class Steps:
    """The steps of one period, which the caller gave as a mapping or a pandas series from each start to a value."""

    def __init__(self, given: Any, shape: PeriodShape) -> None:
        """Puts the steps in order. Raises InvalidValueError for a start that is no instant, or is repeated."""
        self._shape = shape
        pairs = starts_and_values(given)
        self._value_by_start: dict[datetime, Any] = {}
        for key, value in pairs:
            start = aware_time(key)
            if start in self._value_by_start:
                raise InvalidValueError(f"two steps start at {utc_text(start)}: give each once")
            self._value_by_start[start] = value
        self._starts = sorted(self._value_by_start)
        self._zone = _named_zone_of(pairs[0][0]) if pairs else UTC

    def points(self) -> dict[str, Any]:
        """The fields of each step's point, with its position, by the text of the step's start."""
        return {utc_text(start): self._point_fields(start, position) for position, start in enumerate(self._starts, 1)}

    def _point_fields(self, start: datetime, position: int) -> dict[Any, Any]:
        """The fields of one step's point, with its position. The caller gave the step a quantity, or a dict of fields.

        Raises InvalidValueError if the dict has another position, or if a quantity is None or the point has no field
        for it.
        """
        value = self._value_by_start[start]
        position_field = self._shape.position.field
        if isinstance(value, Mapping):
            if value.get(position_field, position) != position:
                raise InvalidValueError(f"the step at {utc_text(start)} is number {position}: leave out its position")
            return {**value, position_field: position}
        if self._shape.quantity is None:
            names = [member.field for member in self._shape.point_layout.elements if member.field != position_field]
            raise InvalidValueError(f"its points have no quantity: give each step a dict of {', '.join(names)}")
        if value is None:
            raise InvalidValueError(f"the step at {utc_text(start)} is blank: give its quantity")
        return {position_field: position, self._shape.quantity.field: value}

    def timing(self) -> dict[str, Any]:
        """The period's fields for its interval and its resolution. Raises InvalidValueError if none fit the starts."""
        if len(self._starts) < 2:
            raise InvalidValueError(f"it takes two steps to show how long one is: {self._how_to_state_period()}")
        first = self._starts[0]
        ticks = list(map(to_tick, self._starts))
        for resolution in self._possible_resolutions():
            if all(resolution.after(first, index) == tick for index, tick in enumerate(ticks)):
                end = from_tick(resolution.after(first, len(ticks)))
                return {self._shape.interval.field: (first, end), self._shape.resolution.field: str(resolution)}
        length_by_start = {start: end - start for start, end in pairwise(ticks)}
        shortest = min(length_by_start.values())
        start = next(start for start, length in length_by_start.items() if length > shortest)
        long_step = f"the one at {utc_text(from_tick(start))} lasts {Resolution.fixed(length_by_start[start])}"
        # Python takes the two times of a repeated hour for equal, so a dict keeps only one of them.
        advice = f"give every step (in UTC, if the clock repeats an hour), or {self._how_to_state_period()}"
        cause = f"the steps are uneven ({long_step}, and another {Resolution.fixed(shortest)})"
        raise InvalidValueError(f"{cause}: {advice}")

    def _possible_resolutions(self) -> Iterator[Resolution]:
        """Yields the resolutions that the first step may have: in months, in days, and last of all a fixed length."""
        first, second = self._starts[:2]
        extent = Interval(first, self._starts[-1])
        days = round((second - first) / _DAY)
        months = round(days / _DAYS_IN_A_MONTH)
        if months:
            text = f"P{months}M" if months % 12 else f"P{months // 12}Y"
            resolution = resolution_of(text, extent, self._zone)
            if local(first, resolution.zone).day == 1 and _keeps_a_calendar(first, resolution.zone):
                yield resolution
        if days:
            resolution = resolution_of(f"P{days}D", extent, self._zone)
            if _keeps_a_calendar(first, resolution.zone):
                yield resolution
        yield Resolution.fixed(to_tick(second) - to_tick(first))

    def _how_to_state_period(self) -> str:
        """The advice to give the period's own fields, with an example in this class's names."""
        shape = self._shape
        quantity = f'"{shape.quantity.field}": 5' if shape.quantity else "..."
        points = f'"{shape.points.field}": [{{"{shape.position.field}": 1, {quantity}}}]'
        for wrapper in reversed(shape.wrappers):
            points = f'"{wrapper.field}": {{{points}}}'
        timing = f'"{shape.interval.field}": (start, end), "{shape.resolution.field}": "PT15M"'
        return f"state the period, as in {{{timing}, {points}}}"


def is_steps(value: Any) -> bool:
    """Whether a period is given by its steps: as a pandas series, or as a mapping whose keys are no field names."""
    if isinstance(value, Mapping):
        has_field_name = any(isinstance(key, str) and key.isidentifier() for key in value)
        return not has_field_name
    has_series_methods = hasattr(value, "index") and hasattr(value, "to_numpy")
    return has_series_methods and getattr(value, "ndim", None) == 1


def starts_and_values(steps: Any) -> list[tuple[Any, Any]]:
    """Each key of a mapping or of a pandas series, with its value."""
    if isinstance(steps, Mapping):
        return list(steps.items())
    # A series' own `items` would widen a float32, and so turn 10.1 into 10.1000003814697.
    return list(zip(steps.index, steps.to_numpy(), strict=True))


def _named_zone_of(start: object) -> tzinfo:
    """The time zone of a start if it has a name, as those of zoneinfo and pytz do. Otherwise UTC."""
    zone = getattr(start, "tzinfo", None)
    if isinstance(zone, ZoneInfo):
        return zone
    name = getattr(zone, "zone", None)
    return ZoneInfo(name) if name else UTC


def _keeps_a_calendar(start: datetime, zone: tzinfo) -> bool:
    """Whether steps from this start may be written as calendar days or months of the zone.

    In a zone such as Europe/Berlin they may start at any hour, as gas days do. In a zone with a fixed offset, such as
    UTC, they must start at midnight. Otherwise whoever reads the document would count the days in their own zone.
    """
    has_fixed_offset = zone.utcoffset(None) is not None
    return not has_fixed_offset or local(start, zone).time() == time()
