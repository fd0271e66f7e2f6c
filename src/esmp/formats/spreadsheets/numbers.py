"""Reads quantities as people spell them. Where a comma or a point could mean two things, nothing is guessed."""

import re
from collections.abc import Iterable
from decimal import Decimal

from esmp.errors import DocumentError, quoted
from esmp.formats.spreadsheets.grid import Cell
from esmp.support.digits import has_too_many_digits
from esmp.support.limits import MAX_DIGITS


def _number_pattern(decimal_mark: str, group_mark: str) -> re.Pattern[str]:
    """Matches a signed number with this decimal mark. Its thousands may be set apart by the group mark."""
    grouped_digits = rf"[1-9][0-9]{{0,2}}([{group_mark}][0-9]{{3}})+"
    return re.compile(rf"[+-]?(?=.*[0-9])({grouped_digits}|[0-9]*)([{decimal_mark}][0-9]*)?")


_PATTERN_BY_MARK = {".": _number_pattern(".", ","), ",": _number_pattern(",", ".")}
_MARK_NAMES = {".": "point", ",": "comma"}
_USUAL_MARK_BY_DELIMITER = {",": ".", ";": ",", None: "."}
"""The decimal mark that goes with a CSV file's separator. None stands for a workbook or a data frame."""
_SPACE_BETWEEN_THOUSANDS = re.compile("(?<=[0-9])[ \u00a0\u202f\u2009'\u2019](?=[0-9]{3}(?![0-9]))")
_TO_ASCII = {0x2212: "-"} | {ord(character) + 0xFEE0: character for character in "0123456789+-.,"}
"""Translates the typographic minus sign, and the full-width forms that East Asian keyboards type."""
_LONGEST_TEXT = 2 * MAX_DIGITS
"""Characters in a quantity, which leaves room for its sign and the marks between its thousands."""


class QuantityReader:
    """Reads the quantities of one sheet, all with the same decimal mark.

    The mark is `chosen_mark` if the user gave one. Otherwise it is the one that `cells` prove, as `12,5` does and
    `1,234` does not. Failing that it follows from the file's separator, and with tabs or bars it stays unknown.
    """

    def __init__(self, cells: Iterable[Cell], delimiter: str | None, chosen_mark: str | None) -> None:
        samples = _first_cell_of_each_text(cells)
        self._decimal_mark = chosen_mark or _proven_mark(samples) or _USUAL_MARK_BY_DELIMITER.get(delimiter)
        # In a sheet with decimal points, 1,234 may be a typo for 1.234. It is read as 1234 only if the user chose the
        # decimal mark, or a cell such as 1,234.5 shows that the sheet groups thousands.
        self._groups_thousands = bool(chosen_mark) or any(_proves_grouping(cell.value) for cell in samples)
        decimals = f"([{self._decimal_mark}][0-9]{{1,50}})?" if self._decimal_mark in _MARK_NAMES else ""
        self._simple_number = re.compile(r"[0-9]{1,50}" + decimals)
        self._quantity_by_text: dict[str, Decimal] = {}

    def quantity(self, cell: Cell) -> Decimal:
        """The cell's quantity. Refuses a cell that holds anything else, or a number that could mean two things."""
        value = cell.value
        if isinstance(value, Decimal) and value.is_finite():
            return _within_digit_limit(value, cell)
        if not isinstance(value, str):
            raise _not_a_quantity(cell.usable())
        if value not in self._quantity_by_text:
            quantity = self.simple_quantity(value)
            if quantity is None:
                quantity = _within_digit_limit(self._parse(cell), cell)
            self._quantity_by_text[value] = quantity
        return self._quantity_by_text[value]

    def simple_quantity(self, text: str) -> Decimal | None:
        """Quickly reads the usual case: only digits, perhaps with the sheet's decimal mark. None for other text."""
        return Decimal(text.replace(",", ".")) if self._simple_number.fullmatch(text) else None

    def _parse(self, cell: Cell) -> Decimal:
        """Reads a text cell in any spelling: with a sign, or with marks or spaces between its thousands."""
        if len(cell.value) > _LONGEST_TEXT:
            raise _too_many_digits(cell)
        text = _normalized(cell.value)
        possible_marks = _possible_marks(text)
        if not possible_marks:
            raise _not_a_quantity(cell)
        if self._decimal_mark and self._decimal_mark not in possible_marks:
            raise cell.refusal(f"{quoted(cell.value)} does not have a decimal {_MARK_NAMES[self._decimal_mark]}")
        has_mark = "." in text or "," in text
        if has_mark and len(possible_marks) > 1 and not self._knows_meaning_of_mark_in(text):
            before, after = re.split("[.,]", text)
            raise cell.refusal(f"{quoted(cell.value)} may be {before}.{after} or {before}{after}: give --decimal-mark")
        if self._decimal_mark == ",":
            return Decimal(text.replace(".", "").replace(",", "."))
        return Decimal(text.replace(",", ""))

    def _knows_meaning_of_mark_in(self, text: str) -> bool:
        """Whether it is known what the point or comma means in an ambiguous text such as `1,234`.

        It is known if the character is the sheet's decimal mark. The other character is taken to separate thousands
        only if the user chose the decimal mark, or a cell such as `1,234.5` shows that the sheet groups thousands.
        """
        if self._decimal_mark is None:
            return False
        return self._decimal_mark in text or self._groups_thousands


def _first_cell_of_each_text(cells: Iterable[Cell]) -> list[Cell]:
    """The text cells without repeats, leaving out those that are too long to be a quantity."""
    cell_by_text: dict[str, Cell] = {}
    for cell in cells:
        is_new_text = isinstance(cell.value, str) and cell.value not in cell_by_text
        if is_new_text and len(cell.value) <= _LONGEST_TEXT:
            cell_by_text[cell.value] = cell
    return list(cell_by_text.values())


def _proven_mark(text_cells: Iterable[Cell]) -> str | None:
    """The decimal mark that the cells prove, or None if they prove none. `12,5` proves a comma, and `1,234` nothing.

    Raises a DocumentError if one cell proves a comma and another a point.
    """
    first_proof_by_mark: dict[str, Cell] = {}
    for cell in text_cells:
        marks = _possible_marks(_normalized(cell.value))
        if len(marks) == 1:
            first_proof_by_mark.setdefault(marks[0], cell)
    if len(first_proof_by_mark) > 1:
        first, second = sorted(first_proof_by_mark.values())
        raise second.refusal(f"{quoted(second.value)} has another decimal mark than {first.name}: use one")
    return next(iter(first_proof_by_mark), None)


def _proves_grouping(text: str) -> bool:
    """Whether the text is a number with several points or commas, one of which must then set thousands apart."""
    has_several_marks = text.count(".") + text.count(",") > 1
    return has_several_marks and bool(_possible_marks(_normalized(text)))


def _normalized(text: str) -> str:
    """The text with ASCII digits and signs, and without spaces or apostrophes between its thousands."""
    return _SPACE_BETWEEN_THOUSANDS.sub("", text.translate(_TO_ASCII))


def _possible_marks(text: str) -> list[str]:
    """The decimal marks under which the text is a number."""
    return [mark for mark, pattern in _PATTERN_BY_MARK.items() if pattern.fullmatch(text)]


def _within_digit_limit(quantity: Decimal, cell: Cell) -> Decimal:
    """Returns the quantity, or refuses its cell if it has too many digits."""
    if has_too_many_digits((quantity,)):
        raise _too_many_digits(cell)
    return quantity


def _too_many_digits(cell: Cell) -> DocumentError:
    return cell.refusal(f"{quoted(cell.value)} is not a quantity within the limit of {MAX_DIGITS} digits: shorten it")


def _not_a_quantity(cell: Cell) -> DocumentError:
    return cell.refusal(f"{quoted(cell.value)} is not a quantity: write plain digits, as in 12.5")
