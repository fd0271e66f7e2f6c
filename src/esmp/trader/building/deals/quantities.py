"""Reads each deal's side and MW: from `side` and `quantity`, or from the sign and size of `bought` or `sold`."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import ROUND_HALF_UP, Decimal
from itertools import chain, repeat
from numbers import Integral
from typing import Any

from esmp.errors import quoted, warn
from esmp.formats.spreadsheets.grid import Cell
from esmp.formats.spreadsheets.numbers import QuantityReader, samples_of, within_digit_limit
from esmp.model.curve import EXACT, ZERO
from esmp.support.digits import has_too_many_digits
from esmp.support.floats import float_as_decimal, is_float
from esmp.trader.building.deals.column_mapping import QUANTITY_FIELDS, SIGNED_FIELDS
from esmp.trader.building.deals.column_reader import ColumnReader
from esmp.trader.building.deals.table import DealTable
from esmp.trader.building.deals.values import text_of

_NUMBER_WITH_EXPONENT = re.compile(r"[+-]?[0-9]([.,][0-9]{1,20})?[eE][+-]?[0-9]{1,3}")
"""Programs write a float with a small e and all its digits. A spreadsheet writes E, and only the digits it shows."""
_ACCOUNTANTS_NEGATIVE = re.compile(r"\(([0-9][^()]*)\)|([0-9][^-]*)-")


def rounded(quantity: Decimal, round_to: int | None) -> Decimal:
    """The quantity with at most `round_to` decimals, if given. A half rounds away from zero, as in a spreadsheet."""
    if round_to is None:
        return quantity
    decimals = -int(quantity.as_tuple().exponent)
    if decimals <= round_to:
        return quantity
    return quantity.quantize(Decimal(f"1E-{round_to}"), ROUND_HALF_UP, EXACT)


class _QuantityCell(Cell):
    """A deal's quantity, which errors name by its row alone, because only a sheet has letters for its columns."""

    @property
    def name(self) -> str:
        return f"quantity in row {self.row}"


@dataclass(frozen=True)
class DealQuantities:
    """Reads the quantities of one list of deals, or of any selection from it, all with the same decimal mark."""

    _numbers: QuantityReader
    _round_to: int | None
    """The number of decimals to round each deal to. None rounds nothing."""

    @classmethod
    def for_table(cls, table: DealTable, decimal_mark: str | None, round_to: int | None) -> "DealQuantities":
        """A reader for the table. Unless `decimal_mark` is given, it learns the mark from the table's quantities."""
        cells = (zip(table.row_numbers, repeat(0), table.columns.get(field, ())) for field in QUANTITY_FIELDS)
        samples = [
            _QuantityCell(row, column, _with_leading_minus(text.strip()))
            for row, column, text in samples_of(chain.from_iterable(cells))
        ]
        numbers = QuantityReader(samples, table.delimiter, decimal_mark)
        for cell in samples:
            # 2.5E+00 may be a spreadsheet's shortening of 2.54.
            if "E" in cell.value and _NUMBER_WITH_EXPONENT.fullmatch(cell.value) and _shows_whole_megawatts(cell.value):
                warn(
                    f"quantities such as {quoted(cell.value)} in row {cell.row} are read as they stand, but a"
                    " spreadsheet may have dropped decimals from them: format the column as plain numbers, and save it"
                )
                break
        return cls(numbers, round_to)

    def sides_and_megawatts(self, reader: ColumnReader) -> tuple[Sequence[Any], list[Decimal]]:
        """Each deal's side, and its MW without a sign. The lists are meaningless if a fault was noted."""
        table = reader.table
        fields = [field for field in QUANTITY_FIELDS if field in table.columns]
        field_to_blame = fields[0] if len(fields) == 1 else None
        if any(field in fields for field in SIGNED_FIELDS):
            columns = [table.column(field) for field in ("side", *QUANTITY_FIELDS)]
            deals = reader.convert_each(self._side_and_megawatts, columns, field_to_blame, default=("buy", ZERO))
            sides: Sequence[Any] = [side for side, _ in deals]
            quantities = [quantity for _, quantity in deals]
        else:
            sides = table.column("side")
            quantities = reader.convert_each(self._unsigned, [table.column("quantity")], "quantity", default=ZERO)
        if has_too_many_digits(quantities):  # One check of all is far quicker, so rows are checked only if it fails.
            reader.convert_each(within_digit_limit, [quantities], field_to_blame)
        return sides, quantities

    def _side_and_megawatts(self, side: object, quantity: object, bought: object, sold: object) -> tuple[Any, Decimal]:
        """The side and the MW of one deal, in a table that has the column `bought` or `sold`.

        A negative purchase is a sale, and a negative sale is a purchase. If both cells are blank, the deal's `side` and
        `quantity` are used. Raises ValueError if the deal is given in more than one of these ways.
        """
        purchase, sale = self._signed(bought), self._signed(sold)
        if purchase is None and sale is None:
            return side, self._unsigned(quantity)
        if text_of(side) or text_of(quantity):
            raise ValueError(
                "bought or sold takes the place of side and quantity: clear those, or leave them unread with"
                " --column HEAD="
            )
        if purchase and sale:
            raise ValueError("it is both bought and sold: give one of them")
        net_purchase = purchase or (sale or ZERO).copy_negate()
        return ("sell" if net_purchase < ZERO else "buy"), net_purchase.copy_abs()

    def _unsigned(self, value: object) -> Decimal:
        """A value of the column `quantity`, rounded. It must be there, and must not be negative."""
        quantity = self._finite_number(value)
        if quantity is None:
            raise ValueError("it is blank: give the MW, or delete the deal")
        if quantity < ZERO:
            raise ValueError(
                f"{quoted(value)} is negative: the side gives the direction, unless the column is bought or sold"
            )
        return rounded(quantity, self._round_to)

    def _signed(self, value: object) -> Decimal | None:
        """A value of the column `bought` or `sold`, rounded. None for a blank."""
        quantity = self._finite_number(value)
        return None if quantity is None else rounded(quantity, self._round_to)

    def _finite_number(self, value: object) -> Decimal | None:
        """A number of any type as a Decimal, or None for a blank. Raises ValueError for an infinity or a non-number."""
        if value is None:
            return None
        if isinstance(value, str):
            return _read_text(value.strip(), self._numbers)
        if is_float(value):
            value = float_as_decimal(value)
        if isinstance(value, Decimal) and value.is_finite():
            return value
        if text_of(value) is None:
            return None
        if isinstance(value, Integral) and not isinstance(value, bool):
            return Decimal(int(value))
        return self._numbers.quantity(value)


def _shows_whole_megawatts(text: str) -> bool:
    """Whether a number with an exponent shows its digits down to the units: 1.234E+03 does, 1.23E+03 does not."""
    return int(Decimal(text.replace(",", ".")).as_tuple().exponent) <= 0


def _read_text(text: str, numbers: QuantityReader) -> Decimal | None:
    """The number that a text spells, as a sheet or a program would write it. None for a blank.

    Raises ValueError for any other text, and for a number that a spreadsheet has shortened, such as 1.23E+03.
    """
    size = numbers.simple_quantity(text.removeprefix("-"))
    if size is not None:
        return size.copy_negate() if text[0] == "-" else size
    if text_of(text) is None:
        return None
    text = _with_leading_minus(text)
    if not _NUMBER_WITH_EXPONENT.fullmatch(text):
        return numbers.quantity(text)
    if "E" in text and not _shows_whole_megawatts(text):
        raise ValueError(f"{quoted(text)} is not a quantity with all its digits: format the column as plain numbers")
    return Decimal(text.replace(",", "."))


def _with_leading_minus(text: str) -> str:
    """Turns `(2.5)` and `2.5-`, as accounting systems write a negative number, into `-2.5`."""
    match = _ACCOUNTANTS_NEGATIVE.fullmatch(text)
    return f"-{match[1] or match[2]}" if match else text
