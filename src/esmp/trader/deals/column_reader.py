"""Converts the columns of a table of deals, and collects the faults, so that one error can name every faulty row."""

from collections.abc import Callable, Iterator, Sequence
from decimal import Decimal
from itertools import islice
from typing import Any, NamedTuple

from esmp.errors import DocumentError, Problem, quoted
from esmp.model.curve import ZERO
from esmp.support.digits import has_too_many_digits
from esmp.support.limits import MAX_PROBLEMS
from esmp.trader.deals.table import DealTable
from esmp.trader.deals.values import megawatts, quantity_reader_for


class _DealFault(NamedTuple):
    """Why one deal cannot be scheduled."""

    deal_index: int
    head: str | None
    """The column at fault, or None if the fault lies in several together."""
    message: str


class ColumnReader:
    """Converts a table's values. It notes each fault and goes on, until `refuse_faults` reports them all."""

    def __init__(self, table: DealTable) -> None:
        self.table = table
        self._faults: list[_DealFault] = []

    def convert_rows(
        self, convert: Callable[..., Any], columns: Sequence[Sequence[Any]], head: str | None = None
    ) -> list[Any]:
        """Calls `convert` with each row's values in `columns`, and returns the result for each row.

        Where it raises ValueError, the result is None and a fault is noted under `head`. Values repeat a lot, so
        rows with equal values share one call.
        """

        def rows() -> Iterator[tuple[Any, ...]]:
            # Zipping the columns again is quicker than keeping the rows in a list.
            return zip(*columns, strict=True)

        try:
            result_by_values: dict[tuple[Any, ...], Any] = dict.fromkeys(rows())
        except TypeError:  # A value, such as a list, cannot be a dictionary's key.
            return self.convert_rows(convert, [list(map(_hashable, column)) for column in columns], head)
        message_by_values = {}
        for values in result_by_values:
            try:
                result_by_values[values] = convert(*values)
            except ValueError as error:
                message_by_values[values] = str(error)
        if message_by_values:
            self._note_faults(map(message_by_values.get, rows()), head)
        return [result_by_values[values] for values in rows()]

    def quantities(self, decimal_mark: str | None, places: int | None) -> list[Decimal]:
        """Each deal's MW, rounded to `places` decimals if given. The list is meaningless if a fault was noted.

        Quantities seldom repeat, so unlike other values they are read one by one.
        """
        values = self.table.column("quantity")
        reader = quantity_reader_for(self.table, decimal_mark)
        quantities = []
        fault_count = 0
        for index, value in enumerate(values):
            try:
                quantities.append(megawatts(value, reader, places))
            except ValueError as error:
                self._faults.append(_DealFault(index, "quantity", str(error)))
                quantities.append(ZERO)
                fault_count += 1
                if fault_count > MAX_PROBLEMS:
                    break
        if has_too_many_digits(quantities):  # To ask for all at once is far quicker than for each.
            self._note_faults(map(_excess_digits_message, values, quantities), "quantity")
        return quantities

    def refuse_faults(self) -> None:
        """Raises a DocumentError that lists the noted faults in the order of their rows, if there are any."""
        if self._faults:
            faults = sorted(self._faults, key=lambda fault: fault.deal_index)
            raise DocumentError(map(self._as_problem, faults[:MAX_PROBLEMS]))

    def _note_faults(self, messages: Iterator[str | None], head: str | None) -> None:
        """Notes as many faults as an error can list. `messages` has an entry for each row: None if the row is good."""
        faults = (_DealFault(index, head, message) for index, message in enumerate(messages) if message is not None)
        self._faults += islice(faults, MAX_PROBLEMS)

    def _as_problem(self, fault: _DealFault) -> Problem:
        """The fault with its place in words, as in `row 3, start`."""
        row_name = self.table.row_name(fault.deal_index)
        return Problem(fault.message, element=f"{row_name}, {fault.head}" if fault.head else row_name)


def _excess_digits_message(value: object, quantity: Decimal) -> str | None:
    """What to tell the user if the quantity that was read from `value` has too many digits, and else None."""
    if has_too_many_digits((quantity,)):
        return f"{quoted(value)} is not a quantity that can be scheduled"
    return None


def _hashable(value: object) -> object:
    """The value itself if it can be a dictionary's key, and else its text."""
    try:
        hash(value)
    except TypeError:
        return repr(value)
    return value
