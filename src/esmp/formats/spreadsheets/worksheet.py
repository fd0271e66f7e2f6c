"""The cells of one sheet in a workbook, each judged by its type and its stored value."""

import re
from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Iterator
from decimal import Decimal
from functools import lru_cache
from itertools import pairwise
from typing import Any, NamedTuple

from openpyxl.utils.cell import column_index_from_string
from openpyxl.utils.datetime import from_excel, from_ISO8601

from esmp.errors import quoted, refusal, warn
from esmp.formats.sheet_labels import label_in
from esmp.formats.spreadsheets.grid import Cell, GridRow, Unusable, error_value, text_value
from esmp.formats.spreadsheets.limits import MAX_COLUMNS, MAX_MERGED_CELLS, MAX_MERGES, MAX_ROWS
from esmp.formats.spreadsheets.workbook_contents import Shared, contents
from esmp.formats.spreadsheets.workbook_package import WorkbookPackage, unreadable
from esmp.support.limits import MAX_CELLS

_NAMES = frozenset(("row", "c", "f", "v", "t", "mergeCell"))
_RANGE = re.compile(r"([A-Z]{1,3})([0-9]{1,7}):([A-Z]{1,3})([0-9]{1,7})")
_DIGITS = "0123456789"

_NO_RESULT = Unusable("=", "the formula has no saved result: open the workbook and save it")
_STAND_IN = Unusable(
    "=",
    "the formula has no saved result, only the 0 that a program puts in its place:"
    " open the workbook and save it (in LibreOffice, after Data > Calculate > Recalculate Hard)",
)


class _Area(NamedTuple):
    left: int
    top: int
    right: int
    bottom: int


def worksheets(package: WorkbookPackage) -> "dict[str, Worksheet]":
    parts, shared = contents(package)
    return {name: Worksheet(package, part, shared) for name, part in parts.items()}


class Worksheet:
    def __init__(self, package: WorkbookPackage, part: str, shared: Shared) -> None:
        self._package, self._part, self._shared = package, part, shared
        self._areas: list[_Area] = []
        self._rounded: list[tuple[int, int, str]] = []
        self._formulas_by_zero: Counter[bool] = Counter()

    def head(self) -> Iterator[GridRow]:
        """The first rows, to tell what the sheet is. They are measured at once, and read when asked for."""
        self._package.measure(self._part, head=True)
        return self._rows(head=True)

    def read(self) -> list[GridRow]:
        self._package.measure(self._part)
        self._areas, self._rounded, self._formulas_by_zero = [], [], Counter()
        rows = sorted(self._rows(head=False), key=lambda row: row.number)
        for row, after in pairwise(rows):
            if row.number == after.number:
                raise unreadable(f"it has row {row.number} twice")
        _spread(rows, self._areas)
        self._warn_of_rounding()
        self._warn_of_zeros()
        return rows

    def _rows(self, *, head: bool) -> Iterator[GridRow]:
        number, column, count = 0, -1, 0
        values: dict[int, Any] = {}
        rounded: list[tuple[int, str]] = []
        stored: str | None = None
        formula: dict[str, str] | None = None
        inline: list[str] = []
        for parent, name, attributes, text in self._package.elements(self._part, _NAMES, head=head):
            if name == "v" and parent == "c":
                stored = text
            elif name == "c" and parent == "row":
                column = _column(attributes["r"].rstrip(_DIGITS)) if "r" in attributes else column + 1
                if column >= MAX_COLUMNS:
                    raise unreadable(f"a row has more than the limit of {MAX_COLUMNS} columns")
                if stored is None and formula is None and not inline:
                    continue
                if column in values:
                    raise unreadable(f"the row after row {number} has a cell twice")
                value = self._value(attributes, "".join(inline) if inline else stored, formula)
                if isinstance(value, _Rounded):
                    rounded.append((column, value.stored))
                    value = value.shown
                if value is not None:
                    values[column] = value
                stored, formula, inline = None, None, []
            elif name == "f" and parent == "c":
                formula = attributes
            elif name == "t" and parent in ("is", "r"):
                inline.append(text)
            elif name == "row" and parent == "sheetData":
                number = _row_number(attributes.get("r", str(number + 1)))
                self._rounded += [(number, *one) for one in rounded]
                if (count := count + len(values)) > MAX_CELLS:
                    raise refusal(f"the sheet has more than the limit of {MAX_CELLS} cells")
                if values:
                    yield GridRow(number, dict(sorted(values.items())))
                column, values, rounded = -1, {}, []
            elif name == "mergeCell":
                self._add_area(attributes.get("ref", ""))

    def _value(self, cell: dict[str, str], stored: str | None, formula: dict[str, str] | None) -> Any:
        kind = cell.get("t", "n")
        if formula is not None and (missing := self._missing_result(kind, stored)):
            if formula.get("t") == "array":  # Its other cells hold no formula, and no result either.
                self._add_area(formula.get("ref", ""))
            return missing
        if not stored:
            return None
        try:
            if kind == "n":
                return self._number(stored, cell.get("s", "0"))
            if kind == "s" and stored.strip().isdigit():
                return self._shared.texts[int(stored)]
            if kind in ("str", "inlineStr"):
                return text_value(stored)
            if kind == "e":
                return error_value(stored)
            if kind == "b":
                return Unusable(stored, "it holds TRUE or FALSE, which is no value here: correct it")
            if kind == "d":
                return from_ISO8601(stored)
        except (ValueError, IndexError, OverflowError):
            pass
        return Unusable(stored, f"{quoted(stored)} does not fit the cell's type or format: type it again")

    def _missing_result(self, kind: str, stored: str | None) -> Unusable | None:
        """Only text can be empty. A program that cannot calculate stores nothing, or else 0."""
        if stored is None or (not stored.strip() and kind not in ("str", "inlineStr")):
            return _NO_RESULT
        is_zero = kind != "s" and stored.strip() in ("0", "0.0")
        self._formulas_by_zero[is_zero] += 1
        return _STAND_IN if is_zero and not self._shared.is_calculated else None

    def _number(self, stored: str, style: str) -> Any:
        if style in self._shared.time_styles:
            return from_excel(float(stored), self._shared.epoch, self._shared.time_styles[style])
        return _exact(stored)

    def _add_area(self, reference: str) -> None:
        if corners := _RANGE.fullmatch(reference):
            self._areas.append(_Area(_column(corners[1]), int(corners[2]), _column(corners[3]), int(corners[4])))
        if len(self._areas) > MAX_MERGES:
            raise refusal(f"the sheet has more than the limit of {MAX_MERGES} merged ranges: unmerge them")

    def _warn_of_rounding(self) -> None:
        if self._rounded:
            row, column, stored = self._rounded[0]
            others = f"; so are {len(self._rounded)} numbers in all" if len(self._rounded) > 1 else ""
            warn(
                f"cell {Cell(row, column, None).name}: {float(stored)!r} is read as {_shown(stored):f},"
                f" the 15 digits that a spreadsheet shows{others}"
            )

    def _warn_of_zeros(self) -> None:
        """LibreOffice keeps a program's stand-in results on saving, and drops the mark that shows them to be such."""
        if self._shared.is_from_libreoffice and self._formulas_by_zero[True] > 1 and not self._formulas_by_zero[False]:
            warn("every formula's result is 0: if that is wrong, use Data > Calculate > Recalculate Hard, and save")


class _Rounded(NamedTuple):
    stored: str
    shown: Decimal


def _shown(stored: str) -> Decimal:
    return Decimal(f"{float(stored):.15g}")


@lru_cache(maxsize=4096)
def _exact(stored: str) -> Decimal | _Rounded:
    """A workbook keeps a number in binary, and means its first 15 digits."""
    if len(stored) > 400:
        raise ValueError("no spreadsheet stores so many digits")
    if stored.lstrip("+-").isdigit():
        return Decimal(int(stored))
    shown = _shown(stored)
    if not shown.is_finite():
        raise ValueError("no spreadsheet stores this")
    return shown if float(shown) == float(stored) else _Rounded(stored, shown)


def _column(letters: str) -> int:
    try:
        return column_index_from_string(letters) - 1
    except ValueError:
        raise unreadable(f"{quoted(letters)} is none of the limit of {MAX_COLUMNS} columns") from None


def _row_number(text: str) -> int:
    match = re.fullmatch(r"([0-9]{1,7})(\.0*)?", text)
    if not match or not 0 < int(match[1]) <= MAX_ROWS:
        raise unreadable(f"{quoted(text)} is none of the limit of {MAX_ROWS} rows")
    return int(match[1])


def _spread(rows: list[GridRow], merged: list[_Area]) -> None:
    """A merged cell's value is stored in its first corner, and meant for all that it covers."""
    numbers = [row.number for row in rows]
    width = max((max(row.values) + 1 for row in rows), default=0)
    allowed = MAX_MERGED_CELLS
    touched: dict[int, GridRow] = {}
    for area in merged:
        covered = range(bisect_left(numbers, area.top), bisect_right(numbers, area.bottom))
        columns = range(area.left, min(area.right + 1, width))
        if not covered or not columns or numbers[covered[0]] != area.top:
            continue
        corner = rows[covered[0]].cell(area.left)
        if corner.value is None or area.left == 0 or label_in(corner.value):
            continue
        if (allowed := allowed - len(covered) * len(columns)) < 0:
            raise corner.refusal(f"merged ranges cover more than the limit of {MAX_MERGED_CELLS} cells: unmerge them")
        for index in covered:
            touched[index] = rows[index]
            rows[index].values.update(dict.fromkeys(columns, corner.value))
    for index, row in touched.items():
        rows[index] = GridRow(row.number, dict(sorted(row.values.items())))
