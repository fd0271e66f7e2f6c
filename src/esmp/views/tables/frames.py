"""Prepares records for polars, which takes each column's type from a sample: the first hundred rows.

Left alone, polars fails on a column whose first value comes after the sample, and silently rounds a number that has
more decimals than any in the sample.
"""

from collections.abc import Iterable
from decimal import Decimal
from functools import reduce
from itertools import chain, filterfalse, islice
from operator import itemgetter
from types import NoneType
from typing import Any

from esmp.formats.any_document.flat import Values
from esmp.model.curve import EXACT, ZERO

_SAMPLE_SIZE = 100


def fit_for_frames(records: list[Values], keys: list[str]) -> list[Values]:
    """The records, reordered and adjusted so that polars finds the type of each column in `keys` in the first rows.

    The records are changed in place. Numbers may gain trailing zeros. A column becomes text if it mixes types, or holds
    an infinity or a NaN.
    """
    if not records:
        return records
    columns = {key: list(map(itemgetter(key), records)) for key in keys}
    # The sample has the first row in which each column has a value, and is filled up with the earliest other rows.
    needed_rows = {next((row for row, cell in enumerate(column) if cell is not None), 0) for column in columns.values()}
    other_rows = filterfalse(needed_rows.__contains__, range(len(records)))
    sample = sorted([*needed_rows, *islice(other_rows, max(_SAMPLE_SIZE - len(needed_rows), 0))])
    for key, column in columns.items():
        fitted = _in_one_type(column, sample)
        if fitted is not column:
            for record, value in zip(records, fitted, strict=True):
                record[key] = value
    return [records[row] for row in chain(sample, other_rows)]


def _in_one_type(column: list[Any], sample: list[int]) -> list[Any]:
    """The column in a type that holds all its values, or the same list if it has one already.

    Mixed types become text, and so do numbers among which is an infinity or a NaN. If the rows of the sample show
    fewer decimals than the column needs, every number is padded with zeros.
    """
    types = set(map(type, column)) - {NoneType}
    numbers = [value for value in column if value is not None] if types == {Decimal} else []
    if len(types) > 1 or not all(map(Decimal.is_finite, numbers)):
        return [None if value is None else str(value) for value in column]
    if not numbers:
        return column
    needed = _zero_with_most_decimals(numbers)
    sampled = _zero_with_most_decimals(column[row] for row in sample[:_SAMPLE_SIZE] if column[row] is not None)
    if needed.same_quantum(sampled):
        return column
    return [None if value is None else EXACT.quantize(value, needed) for value in column]


def _zero_with_most_decimals(numbers: Iterable[Decimal]) -> Decimal:
    """A zero with as many decimals as the number that has the most: 0.00 for 1.5 and 2.25."""
    # An exact sum has as many decimals as the longest of its terms.
    exact_sum = reduce(EXACT.add, numbers, ZERO)
    return EXACT.multiply(exact_sum, 0).copy_abs()
