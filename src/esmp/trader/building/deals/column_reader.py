"""Converts the columns of a table of deals, and collects the problems, so that one error can name every faulty row."""

from collections.abc import Callable, Sequence
from functools import cache
from typing import Any

from esmp.errors import DocumentError, Problem
from esmp.support.limits import MAX_PROBLEMS
from esmp.trader.building.deals.table import DealTable


class ColumnReader:
    """Converts a table's values. It notes each problem and goes on, until `refuse_faults` reports them all."""

    def __init__(self, table: DealTable) -> None:
        self.table = table
        self._problems: list[tuple[int, Problem]] = []
        """Each problem, after the index of its deal."""

    def convert_each(
        self, convert: Callable[..., Any], columns: Sequence[Sequence[Any]], field: str | None, default: Any = None
    ) -> list[Any]:
        """Calls `convert` with each row's values in `columns`, and returns the result for each row.

        Where it raises ValueError, the result is `default`, and a problem is noted under `field`. After as many
        problems as an error can list, all the remaining rows give `default` too.
        """
        results = []
        problems = []
        for index, values in enumerate(zip(*columns, strict=True)):
            try:
                results.append(convert(*values))
            except ValueError as error:
                results.append(default)
                row_name = self.table.row_name(index)
                problems.append((index, Problem(str(error), element=f"{row_name}, {field}" if field else row_name)))
                if len(problems) == MAX_PROBLEMS:
                    break
        self._problems += problems
        return results + [default] * (len(columns[0]) - len(results))

    def convert_rows(
        self, convert: Callable[..., Any], columns: Sequence[Sequence[Any]], field: str | None = None
    ) -> list[Any]:
        """As `convert_each`, for values that repeat a lot. Rows with equal values share one call."""
        try:
            return self.convert_each(cache(convert), columns, field)
        except TypeError:  # A value, such as a list, cannot be a key of the cache.
            return self.convert_each(convert, columns, field)

    def refuse_faults(self) -> None:
        """Raises a DocumentError that lists the noted problems by row, up to `MAX_PROBLEMS`, if there are any."""
        if self._problems:
            self._problems.sort(key=lambda entry: entry[0])
            raise DocumentError(problem for _, problem in self._problems[:MAX_PROBLEMS])
