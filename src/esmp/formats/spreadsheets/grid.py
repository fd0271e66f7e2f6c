"""Rows of cells, whichever kind of file they came from."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from itertools import islice
from typing import Any, NamedTuple

from esmp.errors import DocumentError, quoted, refusal
from esmp.formats.sheet_labels import DEAL_HEADS, TELLING_DEAL_HEADS, label_in, plain
from esmp.formats.spreadsheets.limits import MAX_CELL_LENGTH

ROWS_TO_SNIFF = 500

# Each language has its own words. Nearly all end in ! or ?, but for its #N/A.
_ERROR = re.compile(
    r"""\#[¡¿]?[^\W\d_][\w/. ]{0,30}[!?]
    | \#[^\W\d_][/.][^\W\d_](?:\ .{0,80})?
    | \#(?:NV|YOK|SAKNAS|PUUTTUU|HIÁNYZIK|NENÍ_K_DISPOZICI|NEDOSTUPNÝ|GETTING_DATA|DATEN_ABRUFEN|ERROR|\#{2,})
    | (?:Err|Fehler|Erreur|Errore|Fout)\ ?:[57][0-9]{2}
    """,
    re.VERBOSE,
)


@dataclass(frozen=True, slots=True)
class Unusable:
    """What a cell holds in place of a value. It is refused only where it is used, and so not in a total or a note."""

    text: str
    why: str

    def __str__(self) -> str:
        return self.text


def error_value(text: str) -> Unusable:
    return Unusable(text[:80], f"{quoted(text)} is a spreadsheet's error: correct the formula")


def text_value(text: str) -> str | Unusable | None:
    if len(text) > MAX_CELL_LENGTH:
        return Unusable(text[:80], f"it is longer than the limit of {MAX_CELL_LENGTH} characters: shorten it")
    text = text.strip()
    return error_value(text) if _ERROR.fullmatch(text) else text or None


class Cell(NamedTuple):
    row: int
    column: int
    value: Any
    """Trimmed text, a Decimal, a date or time, an Unusable, or None for a blank."""

    @property
    def short_text(self) -> str:
        """Enough to tell what it is. One long text may stand in a million cells of a small workbook."""
        text = "" if self.value is None else str(self.value)
        return text if len(text) <= 200 else text[:200] + "..."

    @property
    def name(self) -> str:
        letters, rest = "", self.column + 1
        while rest:
            rest, digit = divmod(rest - 1, 26)
            letters = chr(ord("A") + digit) + letters
        return f"{letters}{self.row}"

    def refusal(self, message: str) -> DocumentError:
        return refusal(message, element=f"cell {self.name}")

    def usable(self) -> "Cell":
        if isinstance(self.value, Unusable):
            raise self.refusal(self.value.why)
        return self


class GridRow(NamedTuple):
    number: int
    values: dict[int, Any]
    """By column, without the blanks."""
    width: int = 0
    """In a CSV file: its cells, with the blanks."""

    def cell(self, column: int) -> Cell:
        return Cell(self.number, column, self.values.get(column))


@dataclass(frozen=True)
class Grid:
    rows: list[GridRow]
    delimiter: str | None = None
    """None for a workbook."""


class SheetKind(Enum):
    SCHEDULE = auto()
    DEALS = auto()


def has_label(line: Sequence[Any]) -> bool:
    return any(map(label_in, line[:10]))


def has_deal_heads(line: Sequence[Any]) -> bool:
    """Most of them are enough, so that a missing one can be named. A schedule may have a start and an end."""
    heads = TELLING_DEAL_HEADS.intersection(map(plain, line[:100]))
    return len(heads) > 2 and not heads.isdisjoint(("side", "counterpart", "counterparty"))


def layout_of(lines: Iterable[Sequence[Any]]) -> SheetKind | None:
    labels = 0
    for line in islice(lines, ROWS_TO_SNIFF):
        if has_deal_heads(line):
            return SheetKind.DEALS
        if (labels := labels + has_label(line)) > 2:
            return SheetKind.SCHEDULE
    return None


def grid_of(rows: list[GridRow], delimiter: str | None = None) -> Grid:
    for index, row in enumerate(rows[:ROWS_TO_SNIFF]):
        if has_deal_heads(list(row.values.values())):
            _check_deals(row, rows[index + 1 :])
            break
    return Grid(rows, delimiter)


def _check_deals(heads: GridRow, deals: list[GridRow]) -> None:
    """Every head is used, and every cell below one that is known."""
    columns = {column for column in heads.values if plain(heads.cell(column).usable().value) in DEAL_HEADS}
    for row in deals:
        for column, value in row.values.items():
            if isinstance(value, Unusable) and column in columns:
                raise row.cell(column).refusal(value.why)
