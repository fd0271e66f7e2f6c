"""What a trade is settled at where its two sides differ."""

from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal

from esmp.model.curve import ZERO
from esmp.model.series import SeriesKey
from esmp.model.time import Interval


@dataclass(frozen=True, slots=True)
class Mismatch:
    """One interval of a trade in which the in party (`buyer`) and the out party (`seller`) disagree."""

    key: SeriesKey
    interval: Interval
    buyer: Decimal
    seller: Decimal


Policy = Callable[[Mismatch], Decimal]


def minimum(mismatch: Mismatch) -> Decimal:
    """The smaller magnitude, or zero if the signs differ."""
    if (mismatch.buyer < 0) != (mismatch.seller < 0):
        return ZERO
    return min(mismatch.buyer, mismatch.seller, key=Decimal.copy_abs)


def zero(mismatch: Mismatch) -> Decimal:
    return ZERO


def buyer(mismatch: Mismatch) -> Decimal:
    return mismatch.buyer


def seller(mismatch: Mismatch) -> Decimal:
    return mismatch.seller


POLICIES: dict[str, Policy] = {policy.__name__: policy for policy in (minimum, zero, buyer, seller)}
