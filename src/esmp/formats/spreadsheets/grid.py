"""Rows of cells, whether they came from a CSV file or from a workbook."""

import re
from collections.abc import Iterable, Sequence
from collections.abc import Set as AbstractSet
from dataclasses import dataclass
from typing import Any, NamedTuple

from esmp.errors import DocumentError, quoted, refusal, warn
from esmp.formats.spreadsheets.limits import MAX_CELL_LENGTH

ROWS_TO_SNIFF = 500
"""How many rows are looked at to tell a file's separator, or what a sheet holds."""

_KEPT_OF_UNUSABLE_TEXT = 80
_SHORT_TEXT_LENGTH = 200
_NAMES_TO_LIST = 20

# What a spreadsheet shows for a failed formula. Each language has its own words, and nearly all of them end in
# ! or ?. The exceptions are the translations of #N/A, and LibreOffice's numbered errors.
_FORMULA_ERROR = re.compile(
    r"""\#[¡¿]?[^\W\d_][\w/. ]{0,30}[!?]
    | \#[^\W\d_][/.][^\W\d_](?:\ .{0,80})?
    | \#(?:NV|YOK|SAKNAS|PUUTTUU|HIÁNYZIK|NENÍ_K_DISPOZICI|NEDOSTUPNÝ|GETTING_DATA|DATEN_ABRUFEN|ERROR|\#{2,})
    | (?:Err|Fehler|Erreur|Errore|Fout)\ ?:[57][0-9]{2}
    """,
    re.VERBOSE,
)


@dataclass(frozen=True, slots=True)
class Unusable:
    """What a cell holds in place of a value, such as a formula's error, with the reason to refuse it.

    It is refused only where the cell is used, so that an error in a total or in a note does no harm.
    """

    text: str
    why: str

    def __str__(self) -> str:
        return self.text


def error_value(text: str) -> Unusable:
    """The value of a cell that shows a formula's error, such as `#REF!`."""
    return Unusable(text[:_KEPT_OF_UNUSABLE_TEXT], f"{quoted(text)} is a spreadsheet's error: correct the formula")


def text_value(text: str) -> str | Unusable | None:
    """The value of a cell that holds text: the trimmed text, None if blank, or Unusable if too long or an error."""
    if len(text) > MAX_CELL_LENGTH:
        why = f"it is longer than the limit of {MAX_CELL_LENGTH} characters: shorten it"
        return Unusable(text[:_KEPT_OF_UNUSABLE_TEXT], why)
    text = text.strip()
    if _FORMULA_ERROR.fullmatch(text):
        return error_value(text)
    return text or None


def column_letters(column: int) -> str:
    """A column's name in a spreadsheet: A for column 0, Z for 25, and AA for 26."""
    rounds_of_alphabet, letter = divmod(column, 26)
    prefix = column_letters(rounds_of_alphabet - 1) if rounds_of_alphabet else ""
    return prefix + chr(ord("A") + letter)


class Cell(NamedTuple):
    """A value and where it stands. Rows count from 1, as a spreadsheet shows them, and columns from 0."""

    row: int
    column: int
    value: Any
    """Trimmed text, a Decimal, a date or time, an Unusable, or None for a blank."""

    @property
    def short_text(self) -> str:
        """The value as text, cut to a length that is enough to tell what it is.

        One long text may stand in a million cells of a small workbook, so searching each in full would be slow.
        """
        text = "" if self.value is None else str(self.value)
        return text if len(text) <= _SHORT_TEXT_LENGTH else text[:_SHORT_TEXT_LENGTH] + "..."

    @property
    def name(self) -> str:
        """The cell's address, such as `B7`."""
        return f"{column_letters(self.column)}{self.row}"

    def refusal(self, message: str) -> DocumentError:
        """An error that names this cell, for the caller to raise."""
        return refusal(message, element=f"cell {self.name}")

    def usable(self) -> "Cell":
        """Returns the cell itself, or raises DocumentError if its value is Unusable."""
        if isinstance(self.value, Unusable):
            raise self.refusal(self.value.why)
        return self


class GridRow(NamedTuple):
    """A row that has at least one value."""

    number: int
    values: dict[int, Any]
    """The values by column, from left to right, without the blanks."""
    width: int = 0
    """In a CSV file, how many cells the row has, counting the blanks."""

    @classmethod
    def in_column_order(cls, number: int, values: dict[int, Any]) -> "GridRow":
        """The row with these values, which may come in any order."""
        return cls(number, dict(sorted(values.items())))

    def cell(self, column: int) -> Cell:
        return Cell(self.number, column, self.values.get(column))


@dataclass(frozen=True)
class Grid:
    """The rows of a CSV file or of one sheet in a workbook, in order, without the blank rows."""

    rows: list[GridRow]
    delimiter: str | None = None
    """The separator of a CSV file. None for a workbook."""
    hidden_rows: AbstractSet[int] = frozenset()
    """The numbers of the rows that a workbook hides, also by a filter or by a collapsed group."""
    hidden_columns: AbstractSet[int] = frozenset()

    def warn_of_hidden(self, row_numbers: Iterable[int], columns: Iterable[int]) -> None:
        """Warns if any of these rows and columns, which the caller reads, is hidden.

        Hidden cells are read like any other, as a spreadsheet's SUM does, but the user may not know that they are
        there.
        """
        hidden_rows = [str(number) for number in sorted(row_numbers) if number in self.hidden_rows]
        hidden_columns = [column_letters(column) for column in sorted(columns) if column in self.hidden_columns]
        for noun, names in (("row", hidden_rows), ("column", hidden_columns)):
            if len(names) == 1:
                warn(f"{noun} {names[0]} is hidden, but is read like any other: delete it if it must not count")
            elif names:
                warn(f"{noun}s {listed(names)} are hidden, but are read like any other: delete any that must not count")


def listed(names: Sequence[str]) -> str:
    """The names for a message. Of very many, only the first ones are listed, and the rest are counted."""
    text = ", ".join(names[:_NAMES_TO_LIST])
    return f"{text} and {len(names) - _NAMES_TO_LIST} more" if len(names) > _NAMES_TO_LIST else text
