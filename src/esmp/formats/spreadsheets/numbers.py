"""Reads quantities as people spell them. Where a comma or a point could mean two things, nothing is guessed."""

import re
from collections.abc import Iterable, Sequence
from decimal import Decimal
from functools import cache

from esmp.errors import quoted
from esmp.formats.spreadsheets.grid import Cell, Unusable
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
_NONZERO_DIGITS_TO_1 = bytes.maketrans(b"23456789", b"11111111")
_NO_QUANTITY = "is not a quantity: write plain digits, as in 12.5"
_TOO_LONG = f"is not a quantity that can be scheduled: shorten it to the limit of {MAX_DIGITS} digits"


class QuantityReader:
    """Reads the quantities of one sheet or list of deals, all with the same decimal mark.

    The mark is `chosen_mark` if the user gave one. Otherwise it is the one that the `samples` prove, as `12,5` does and
    `1,234` does not. Failing that it follows from the file's separator, and with tabs or bars it stays unknown.
    """

    def __init__(self, samples: Sequence[Cell], delimiter: str | None, chosen_mark: str | None) -> None:
        self._decimal_mark = chosen_mark or _proven_mark(samples) or _USUAL_MARK_BY_DELIMITER.get(delimiter)
        # In a sheet with decimal points, 1,234 may be a typo for 1.234. It is read as 1234 only if the user chose the
        # decimal mark, or a cell such as 1,234.5 shows that the sheet groups thousands.
        self._groups_thousands = bool(chosen_mark) or any(_proves_grouping(cell.value) for cell in samples)
        decimals = f"([{self._decimal_mark}][0-9]{{1,50}})?" if self._decimal_mark in _MARK_NAMES else ""
        self._simple_number = re.compile(r"[0-9]{1,50}" + decimals)
        self._parse_once = cache(self._parse)

    def quantity(self, value: object) -> Decimal:
        """The quantity in a cell's value. Raises ValueError for anything else, and if it could mean two things."""
        if isinstance(value, str):
            return self._parse_once(value)
        if isinstance(value, Decimal) and value.is_finite():
            return within_digit_limit(value)
        raise ValueError(value.why if isinstance(value, Unusable) else f"{quoted(value)} {_NO_QUANTITY}")

    def simple_quantity(self, text: str) -> Decimal | None:
        """Quickly reads the usual case: only digits, perhaps with the sheet's decimal mark. None for other text."""
        return Decimal(text.replace(",", ".")) if self._simple_number.fullmatch(text) else None

    def _parse(self, spelling: str) -> Decimal:
        """Reads a text in any spelling: with a sign, or with marks or spaces between its thousands."""
        if (quantity := self.simple_quantity(spelling)) is not None:
            return quantity
        if len(spelling) > _LONGEST_TEXT:
            raise ValueError(f"{quoted(spelling)} {_TOO_LONG}")
        text = _normalized(spelling)
        possible_marks = _possible_marks(text)
        mark = self._decimal_mark
        if not possible_marks:
            raise ValueError(f"{quoted(spelling)} {_NO_QUANTITY}")
        if mark and mark not in possible_marks:
            raise ValueError(f"{quoted(spelling)} does not have a decimal {_MARK_NAMES[mark]}")
        parts = re.split("[.,]", text)
        is_ambiguous = len(parts) > 1 and len(possible_marks) > 1
        is_settled = mark and (mark in text or self._groups_thousands)
        if is_ambiguous and not is_settled:
            raise ValueError(f"{quoted(spelling)} may be {'.'.join(parts)} or {''.join(parts)}: give --decimal-mark")
        digits = text.replace(".", "").replace(",", ".") if mark == "," else text.replace(",", "")
        return within_digit_limit(Decimal(digits))


def samples_of(cells: Iterable[tuple[int, int, object]]) -> list[Cell]:
    """The first text of each shape among these (row, column, value), from which the decimal mark can be learned.

    Texts have the same shape if they differ only in the digits 1 to 9, as 12.5 and 34.6 do. The second says nothing
    new about the decimal mark, and to look at every quantity would be slow.
    """
    cell_by_shape: dict[bytes, Cell] = {}
    for row, column, value in cells:
        if isinstance(value, str) and len(value) <= _LONGEST_TEXT:
            shape = value.encode(errors="replace").translate(_NONZERO_DIGITS_TO_1)
            if shape not in cell_by_shape:
                cell_by_shape[shape] = Cell(row, column, value)
    return list(cell_by_shape.values())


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


def within_digit_limit(quantity: Decimal) -> Decimal:
    """Returns the quantity, or raises ValueError if it has too many digits."""
    if has_too_many_digits((quantity,)):
        raise ValueError(f"{quoted(format(quantity, 'g'))} {_TOO_LONG}")
    return quantity
