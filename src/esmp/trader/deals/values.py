"""Reads a deal's codes and its quantity, in whichever type a data frame, a mapping or a sheet holds them.

A value that cannot be read raises ValueError, with a message for the user.
"""

import math
import re
from decimal import ROUND_HALF_UP, Decimal
from enum import Enum
from numbers import Integral, Real

from esmp.errors import DocumentError, quoted
from esmp.formats.sheet_labels import capitalized_if_eic, usual_scheme
from esmp.formats.spreadsheets.grid import Cell
from esmp.formats.spreadsheets.numbers import QuantityReader
from esmp.formats.xml.simple_types.values import NOT_XML
from esmp.model.curve import EXACT, ZERO
from esmp.model.series import Identifier
from esmp.support.digits import has_too_many_digits
from esmp.trader.deals.table import DealTable

_BLANKS = frozenset({"", "None", "nan", "NaN", "NaT", "<NA>"})
"""How Python, numpy and pandas print a missing value."""
_LONGEST_CODE = 18
_GLN_AS_FLOAT = re.compile(r"([0-9]{13})[.,]0")
_SHORTENED_NUMBER = re.compile(r"[0-9]E\+[0-9]")
"""What a spreadsheet makes of a long code of digits, as in 4.01235E+12."""
_FLOAT_WITH_EXPONENT = re.compile(r"-?[0-9]([.,][0-9]{1,20})?e[+-]?[0-9]{1,3}")
"""A float as programs print it. A capital E is not taken: a spreadsheet writes that, with only the digits it shows."""
_NONZERO_DIGITS_TO_1 = bytes.maketrans(b"23456789", b"11111111")


def text_of(value: object) -> str | None:
    """The value as trimmed text, or None for a blank.

    A whole number loses its `.0`, because a data frame turns a column of them into floats as soon as one is missing.
    """
    if isinstance(value, Enum):
        value = value.value
    can_be_written_out = isinstance(value, Decimal) and not has_too_many_digits((value,))
    text = f"{value:f}" if can_be_written_out else str(value).strip()
    if text in _BLANKS:
        return None
    return text if isinstance(value, str) else text.removesuffix(".0")


def identifier(value: object) -> Identifier:
    """The code of a party or an area, with its coding scheme. An EIC is put in capitals, and a GLN loses a `.0`."""
    code = text_of(value) or ""
    is_damaged = NOT_XML.search(code) or _SHORTENED_NUMBER.search(code)
    if is_damaged or not 0 < len(code) <= _LONGEST_CODE:
        raise ValueError(f"{quoted(value)} is not the code of a party or an area: give its EIC or GLN, as text")
    gln = _GLN_AS_FLOAT.fullmatch(code)
    code = gln[1] if gln else capitalized_if_eic(code)
    return Identifier(code, getattr(value, "scheme", None) or usual_scheme(code))


def rounded(quantity: Decimal, places: int | None) -> Decimal:
    """The quantity with at most `places` decimals, if given. A half rounds away from zero, as in a spreadsheet."""
    if places is None:
        return quantity
    decimals = -int(quantity.as_tuple().exponent)
    if decimals <= places:
        return quantity
    return quantity.quantize(Decimal(f"1E-{places}"), ROUND_HALF_UP, EXACT)


class _QuantityCell(Cell):
    """A deal's quantity, which errors name by its row alone, because only a sheet has letters for its columns."""

    @property
    def name(self) -> str:
        return f"quantity in row {self.row}"


def quantity_reader_for(table: DealTable, decimal_mark: str | None) -> QuantityReader:
    """A reader for the table's quantities. Unless `decimal_mark` is given, it learns the mark from them.

    For that, 12.5 tells as much as 34.6. So to save time, it is shown only the first text of each shape.
    """
    first_cell_by_shape: dict[bytes, Cell] = {}
    for value, row_number in zip(table.column("quantity"), table.row_numbers, strict=True):
        if not isinstance(value, str):
            continue
        shape = value.encode(errors="replace").translate(_NONZERO_DIGITS_TO_1)
        if shape not in first_cell_by_shape:
            first_cell_by_shape[shape] = _QuantityCell(row_number, 0, value.strip())
    return QuantityReader(first_cell_by_shape.values(), table.delimiter, decimal_mark)


def megawatts(value: object, reader: QuantityReader, places: int | None) -> Decimal:
    """A deal's quantity, rounded to `places` decimals if given. It must be a finite number, and not negative."""
    quantity = _read_number(value, reader)
    if quantity is None:
        raise ValueError("it is blank: give the MW, or delete the deal")
    if not quantity.is_finite():
        raise ValueError(f"{quoted(value)} is not a quantity that can be scheduled")
    if quantity < ZERO:
        raise ValueError(f"{quoted(value)} is negative: the side gives the direction")
    return rounded(quantity, places)


def _read_number(value: object, reader: QuantityReader) -> Decimal | None:
    """A number of any type as a Decimal, or None for a blank. A float counts to 15 digits, so 0.1 * 3 is 0.3."""
    if isinstance(value, str):
        return _read_text(value.strip(), reader)
    if isinstance(value, float):
        return None if math.isnan(value) else Decimal(f"{value:.15g}")
    if isinstance(value, Decimal):
        return None if value.is_qnan() else value
    if text_of(value) is None:
        return None
    if isinstance(value, Integral) and not isinstance(value, bool):
        return Decimal(int(value))
    is_numpy_float = isinstance(value, Real) and hasattr(value, "dtype")
    if is_numpy_float:
        return Decimal(f"{float(str(value)):.15g}")  # Its text has only the digits that a narrow float holds.
    return _read_as_cell(value, reader)


def _read_text(text: str, reader: QuantityReader) -> Decimal | None:
    """The number that a text spells, as a sheet or a program would write it. None for a blank."""
    quantity = reader.simple_quantity(text)
    if quantity is not None:
        return quantity
    if text in _BLANKS:
        return None
    if "e" in text and _FLOAT_WITH_EXPONENT.fullmatch(text):
        return Decimal(text.replace(",", "."))
    return _read_as_cell(text, reader)


def _read_as_cell(value: object, reader: QuantityReader) -> Decimal:
    """Reads the value as a sheet's cell is read, but raises ValueError, so that the caller can name the deal's row."""
    try:
        return reader.quantity(Cell(0, 0, value))
    except DocumentError as error:
        raise ValueError(error.problems[0].message) from None
