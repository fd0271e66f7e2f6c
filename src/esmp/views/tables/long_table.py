"""The long table: one plain dict for each step, or each point, of any document with periods."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal
from functools import cached_property
from itertools import chain, repeat
from types import NoneType

from esmp.errors import refusal, warn
from esmp.formats.dialects.flat import Values, check_digits, put
from esmp.formats.dialects.outline import AnyPeriod, Outline, joined
from esmp.formats.spreadsheets.limits import CELLS_FOR_A_POINT, MAX_ADDED_CELLS, MAX_ADDED_CELLS_IN_A_FILE
from esmp.formats.spreadsheets.output import CellValue, Table
from esmp.model.calendar import check_calendar
from esmp.model.point_times import USE_BLOCKS
from esmp.model.time import Interval
from esmp.support.limits import MAX_BYTES
from esmp.views.tables.frames import fit_for_frames

_PLAIN_TYPES = {str, int, bool, Decimal, datetime, NoneType}


@dataclass(frozen=True)
class PeriodRecords:
    """The records of one period, before they are made."""

    period: AnyPeriod
    around: tuple[Values, ...]
    """The values of the period, the series and the document."""
    blocks: bool
    length: int

    @cached_property
    def shared(self) -> Values:
        return joined(*self.around)

    @property
    def characters(self) -> int:
        """At most this much text would be written for its records."""
        longest_point = max(sum(map(len, map(str, point.values()))) for point in self.period.points)
        return self.length * (longest_point + sum(map(len, map(str, self.shared.values()))))

    def records(self, blank: Values) -> Iterator[Values]:
        template, points, placing = blank | self.shared, self.period.points, self.period.placing
        placed = placing.blocks() if self.blocks else placing.steps()
        for index, start, end in chain(placed, ((index, None, None) for index in placing.strays)):
            record = template | points[index]
            record["start"], record["end"] = start, end
            yield record


def stretches_of(outline: Outline, *, blocks: bool) -> Iterator[PeriodRecords]:
    """Checks and counts the records of one document, so that too many are refused before they cost anything."""
    for series in outline.series:
        where = f"series {series.id}".strip()
        for period in sorted(series.periods, key=lambda period: period.placing.period.interval):
            placing = period.placing
            check_calendar(placing.period, where)
            length = len(period.points) if blocks else placing.count_steps(where)
            if placing.strays:
                warn(f"{where} has positions outside {placing.period.interval}: their records have no start or end")
            if placing.has_repeats:
                warn(f"{where} repeats a position in {placing.period.interval}: each of those points is listed")
            if length:
                yield PeriodRecords(
                    period, (period.values, series.values, series.holders, outline.identity), blocks, length
                )


def long_table(stretches: Sequence[PeriodRecords], to: str) -> Table:
    """For a file, which repeats in full each text that records only share. Its lines are made as it is written."""
    blank, _ = _columns(stretches, MAX_ADDED_CELLS_IN_A_FILE[to])
    if sum(stretch.characters for stretch in stretches) > MAX_BYTES:
        raise refusal(f"the table would hold more than the limit of {MAX_BYTES // 10**6} MB: {USE_BLOCKS}")
    lines: Iterable[Iterable[CellValue]] = chain([blank.keys()], map(dict.values, _records(stretches, blank)))
    return Table(lines, len(blank), 1 + sum(stretch.length for stretch in stretches))


def records_for_frames(stretches: Sequence[PeriodRecords]) -> list[Values]:
    blank, varying = _columns(stretches, MAX_ADDED_CELLS)
    return fit_for_frames(list(_records(stretches, blank)), varying)


def _records(stretches: Sequence[PeriodRecords], blank: Values) -> Iterator[Values]:
    return chain.from_iterable(stretch.records(blank) for stretch in stretches)


def _columns(stretches: Sequence[PeriodRecords], limit: int) -> tuple[Values, list[str]]:
    """A blank record with every key, and those keys whose type a sample may not show."""
    # Joining the shared values has its own cost, so the least that the width can be is checked first.
    _check_size(stretches, max((sum(map(len, stretch.around)) for stretch in stretches), default=0), limit)
    points = [point for stretch in stretches for point in stretch.period.points]
    shared = [stretch.shared for stretch in stretches]
    _check_size(stretches, len({*_keys(points), *_keys(shared)}), limit)
    of_points, of_shared = _made_plain(points), _made_plain(shared)
    blank: Values = dict.fromkeys(["start", "end", *of_points, *of_shared])
    # Reasons come on a few late points. As empty text, they need not be moved to the front for a data frame.
    blank.update({key: "" for key in of_points if key.startswith("reason_") and key not in of_shared})
    always_text = {key for key, types in of_shared.items() if types == {str} and key not in of_points}
    times = ["start", "end"] if any(stretch.period.placing.strays for stretch in stretches) else []
    return blank, [key for key in (*times, *of_points, *of_shared) if key not in always_text]


def _check_size(stretches: Sequence[PeriodRecords], width: int, limit: int) -> None:
    length = sum(stretch.length for stretch in stretches)
    points = sum(len(stretch.period.points) for stretch in stretches)
    if length * width > limit + CELLS_FOR_A_POINT * points:
        advice = USE_BLOCKS if length > points else "convert the document to json"
        raise refusal(f"{length} rows of {width} columns are more than the limit of {limit} cells: {advice}")


def _made_plain(all_values: list[Values]) -> dict[str, set[type]]:
    """Leaves only built-in types, and gives those that each key has."""
    types = _types(all_values)
    if not all(map(_PLAIN_TYPES.issuperset, types.values())):
        for values in all_values:
            cells = [cell for key, value in values.items() for cell in _cells(key, value)]
            values.clear()
            for key, cell in cells:
                put(values, key, cell)
        types = _types(all_values)
    for key in (key for key in types if Decimal in types[key]):
        check_digits([value for value in _column(all_values, key) if type(value) is Decimal], key)
    return types


def _keys(all_values: list[Values]) -> Iterable[str]:
    return dict.fromkeys(chain.from_iterable(all_values))


def _column(all_values: list[Values], key: str) -> Iterator[object]:
    return map(dict.get, all_values, repeat(key))


def _types(all_values: list[Values]) -> dict[str, set[type]]:
    return {key: set(map(type, _column(all_values, key))) for key in _keys(all_values)}


def _cells(key: str, value: object) -> list[tuple[str, object]]:
    if isinstance(value, Interval):
        return [(f"{key}_start", value.start), (f"{key}_end", value.end)]
    return [(key, value if isinstance(value, datetime) or type(value) in _PLAIN_TYPES else str(value))]
