"""Fits the long table to polars, which takes each column's type from the first hundred rows.

Left alone, it fails on a column that starts later, and silently rounds a number with more decimals than those show.
"""

from decimal import Decimal
from functools import reduce
from operator import itemgetter
from types import NoneType
from typing import Any

from esmp.formats.dialects.flat import Values
from esmp.model.curve import EXACT

_SAMPLE = 100


def fit_for_frames(records: list[Values], varying: list[str]) -> list[Values]:
    """`varying` are the keys that may need it. No value changes, unless it shares a column with another type."""
    columns = {key: list(map(itemgetter(key), records)) for key in varying}
    first_filled = {next((n for n, cell in enumerate(column) if cell is not None), 0) for column in columns.values()}
    sample = _sample_with(first_filled, len(records))
    for key, column in columns.items():
        if (fitted := _in_one_type(column, sample)) is not column:
            for record, value in zip(records, fitted, strict=True):
                record[key] = value
    if not sample or sample[-1] < len(sample):
        return records
    in_sample = set(sample)
    return [records[n] for n in sample] + [record for n, record in enumerate(records) if n not in in_sample]


def _sample_with(needed: set[int], length: int) -> list[int]:
    """The rows to put first: those that are needed, and the earliest of the others."""
    others = [n for n in range(min(length, _SAMPLE)) if n not in needed]
    return sorted([*needed, *others[: max(_SAMPLE - len(needed), 0)]])


def _in_one_type(column: list[Any], sample: list[int]) -> list[Any]:
    types = set(map(type, column)) - {NoneType}
    numbers = [value for value in column if value is not None] if types == {Decimal} else []
    if len(types) > 1 or not all(map(Decimal.is_finite, numbers)):
        return [None if value is None else str(value) for value in column]
    # An exact sum has as many decimals as the longest of its terms.
    zero = EXACT.multiply(reduce(EXACT.add, numbers, Decimal(0)), 0).copy_abs()
    shown = (column[n] for n in sample[:_SAMPLE] if column[n] is not None)
    if not numbers or zero.same_quantum(reduce(EXACT.add, shown, Decimal(0))):
        return column
    return [None if value is None else EXACT.quantize(value, zero) for value in column]
