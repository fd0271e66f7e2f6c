"""Converts the columns of a table of deals, and collects the faults, so that one error can name every faulty row."""

from collections.abc import Callable, Iterator, Sequence
from itertools import islice
from typing import Any, NamedTuple

from esmp.errors import DocumentError, Problem
from esmp.support.limits import MAX_PROBLEMS
from esmp.trader.building.deals.table import DealTable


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

    def convert_each(
        self, convert: Callable[..., Any], columns: Sequence[Sequence[Any]], head: str | None, default: Any
    ) -> list[Any]:
        """As `convert_rows`, but with one call for each row, for values that seldom repeat.

        A faulty row gives `default`. After more faults than an error can list, so do all the remaining rows.
        """
        results = []
        fault_count = 0
        for index, values in enumerate(zip(*columns, strict=True)):
            try:
                results.append(convert(*values))
            except ValueError as error:
                self._faults.append(_DealFault(index, head, str(error)))
                results.append(default)
                fault_count += 1
                if fault_count > MAX_PROBLEMS:
                    break
        return results + [default] * (len(columns[0]) - len(results))

    def refuse_faults(self) -> None:
        """Raises a DocumentError that lists the noted faults by row, up to `MAX_PROBLEMS`, if there are any."""
        if self._faults:
            faults = sorted(self._faults, key=lambda fault: fault.deal_index)
            raise DocumentError(map(self._as_problem, faults[:MAX_PROBLEMS]))

    def _note_faults(self, messages: Iterator[str | None], head: str | None) -> None:
        """Notes as many faults as an error can list. `messages` has an entry for each row: None if the row is good."""
        faults = (_DealFault(index, head, message) for index, message in enumerate(messages) if message is not None)
        self._faults += islice(faults, MAX_PROBLEMS)

    def _as_problem(self, fault: _DealFault) -> Problem:
        """The fault as a Problem that names its row and column, as in `row 3, start`."""
        row_name = self.table.row_name(fault.deal_index)
        return Problem(fault.message, element=f"{row_name}, {fault.head}" if fault.head else row_name)


def _hashable(value: object) -> object:
    """The value itself if it can be a dictionary's key, and else its text."""
    try:
        hash(value)
    except TypeError:
        return repr(value)
    return value
