"""A deal's codes and its quantity, in whichever type a frame, a mapping or a sheet holds them."""

import re
from decimal import ROUND_HALF_UP, Decimal
from enum import Enum
from numbers import Integral, Real

from esmp.errors import DocumentError, quoted
from esmp.formats.sheet_labels import usual_scheme
from esmp.formats.spreadsheets.grid import Cell
from esmp.formats.spreadsheets.numbers import QuantityReader
from esmp.formats.xml.simple_types.values import NOT_XML
from esmp.model.curve import EXACT, ZERO
from esmp.model.series import Identifier
from esmp.support.limits import MAX_DIGITS
from esmp.trader.deals.table import DealTable

# How Python, numpy and pandas print what is missing.
_BLANKS = frozenset({"", "None", "nan", "NaN", "NaT", "<NA>"})
_LONGEST_CODE = 18
_EIC = re.compile(r"[0-9]{2}[a-z][a-z0-9-]{13}", re.IGNORECASE)
_GLN_AS_FLOAT = re.compile(r"([0-9]{13})[.,]0")
_SHORTENED_NUMBER = re.compile(r"[0-9]E\+[0-9]")
# As programs print a float. A capital E is a spreadsheet's, which saves only the digits that it shows.
_WITH_EXPONENT = re.compile(r"-?[0-9]([.,][0-9]{1,20})?e[+-]?[0-9]{1,3}")
_DIGITS_ALIKE = bytes.maketrans(b"23456789", b"11111111")


def text_of(value: object) -> str | None:
    """None for a blank. A frame turns a column of whole numbers into floats as soon as one is missing."""
    value = value.value if isinstance(value, Enum) else value
    text = f"{value:f}" if isinstance(value, Decimal) and abs(value.adjusted()) < MAX_DIGITS else str(value).strip()
    if text in _BLANKS:
        return None
    return text if isinstance(value, str) else text.removesuffix(".0")


def identifier(value: object) -> Identifier:
    code = text_of(value) or ""
    if not code or NOT_XML.search(code) or len(code) > _LONGEST_CODE or _SHORTENED_NUMBER.search(code):
        raise ValueError(f"{quoted(value)} is not the code of a party or an area: give its EIC or GLN, as text")
    if gln := _GLN_AS_FLOAT.fullmatch(code):
        code = gln[1]
    elif _EIC.fullmatch(code):
        code = code.upper()
    return Identifier(code, getattr(value, "scheme", None) or usual_scheme(code))


def rounded(quantity: Decimal, places: int | None) -> Decimal:
    """Half away from zero, as a spreadsheet does."""
    if places is None or -int(quantity.as_tuple().exponent) <= places:
        return quantity
    return quantity.quantize(Decimal(f"1E-{places}"), ROUND_HALF_UP, EXACT)


class _QuantityCell(Cell):
    """Only a sheet has letters for its columns."""

    @property
    def name(self) -> str:
        return f"quantity in row {self.row}"


def numbers_in(table: DealTable, decimal_mark: str | None) -> QuantityReader:
    """To show the decimal mark, 12.5 is as good as 34.6. So the first quantity of each shape is enough."""
    firsts: dict[bytes, Cell] = {}
    for value, row in zip(table.column("quantity"), table.row_numbers, strict=True):
        if isinstance(value, str) and (shape := value.encode(errors="replace").translate(_DIGITS_ALIKE)) not in firsts:
            firsts[shape] = _QuantityCell(row, 0, value.strip())
    return QuantityReader(firsts.values(), table.delimiter, decimal_mark)


def megawatts(value: object, numbers: QuantityReader, places: int | None) -> Decimal:
    """Raises ValueError, with words for the user."""
    quantity = _number(value, numbers)
    if quantity is None:
        raise ValueError("it is blank: give the MW, or delete the deal")
    if not quantity.is_finite() or abs(quantity.adjusted()) >= MAX_DIGITS:
        raise ValueError(f"{quoted(value)} is not a quantity that can be scheduled")
    if quantity < ZERO:
        raise ValueError(f"{quoted(value)} is negative: the side gives the direction")
    return rounded(quantity, places)


def _number(value: object, numbers: QuantityReader) -> Decimal | None:
    if isinstance(value, str):
        return _spelled(value.strip(), numbers)
    if isinstance(value, float) and value == value:  # Only NaN differs from itself.
        return Decimal(f"{value:.15g}")
    if text_of(value) is None:
        return None
    if isinstance(value, Decimal):
        return value
    if isinstance(value, Integral) and not isinstance(value, bool):
        return Decimal(int(value))
    if isinstance(value, Real) and hasattr(value, "dtype"):
        return Decimal(f"{float(str(value)):.15g}")  # numpy prints a narrow float with the digits that it has.
    return _as_in_a_sheet(value, numbers)


def _spelled(text: str, numbers: QuantityReader) -> Decimal | None:
    if (quantity := numbers.simple_quantity(text)) is not None:
        return quantity
    if text in _BLANKS:
        return None
    if "e" in text and _WITH_EXPONENT.fullmatch(text):
        return Decimal(text.replace(",", "."))
    return _as_in_a_sheet(text, numbers)


def _as_in_a_sheet(value: object, numbers: QuantityReader) -> Decimal:
    try:
        return numbers.quantity(Cell(0, 0, value))
    except DocumentError as error:
        raise ValueError(error.problems[0].message) from None
