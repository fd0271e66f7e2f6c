"""Rows of cells, whichever kind of file they came from."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import islice
from typing import Any, NamedTuple

from esmp.errors import DocumentError, refusal
from esmp.limits import MAX_CELLS
from esmp.tables.labels import label_in

_ROWS_TO_SNIFF = 500


class Cell(NamedTuple):
    row: int
    column: int
    value: Any
    """Trimmed text, a Decimal, a date or time, or None for a blank."""

    @property
    def name(self) -> str:
        letters, rest = "", self.column + 1
        while rest:
            rest, digit = divmod(rest - 1, 26)
            letters = chr(ord("A") + digit) + letters
        return f"{letters}{self.row}"

    def refusal(self, message: str) -> DocumentError:
        return refusal(message, element=f"cell {self.name}")


class Row(NamedTuple):
    number: int
    values: dict[int, Any]
    """By column, without the blanks."""

    def cell(self, column: int) -> Cell:
        return Cell(self.number, column, self.values.get(column))


@dataclass(frozen=True)
class Grid:
    rows: list[Row]
    delimiter: str | None = None
    """None for a workbook."""


def rows_of(lines: Iterable[Iterable[Any]]) -> list[Row]:
    rows, cells = [], 0
    for number, line in enumerate(lines, 1):
        values = [value.strip() if isinstance(value, str) else value for value in line]
        cells += len(values) or 1
        if cells > MAX_CELLS:
            raise refusal(f"the sheet has more than the limit of {MAX_CELLS} cells")
        if filled := {column: value for column, value in enumerate(values) if value not in (None, "")}:
            rows.append(Row(number, filled))
    return rows


def labels_in(lines: Iterable[Iterable[Any]]) -> int:
    return sum(any(map(label_in, islice(line, 10))) for line in islice(lines, _ROWS_TO_SNIFF))
