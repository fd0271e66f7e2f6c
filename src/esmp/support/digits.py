"""How a quantity's digits are written out and counted, and the limit on them."""

from collections.abc import Iterable
from decimal import Decimal

from esmp.support.limits import MAX_DIGITS
from esmp.support.packed import Packed

TOO_MANY_DIGITS = f"a number has more than the limit of {MAX_DIGITS} digits"


def plain_digits(number: Decimal) -> str:
    """Writes a number with all its digits, and with no exponent or negative zero."""
    # The format option "z" would drop that sign too, but in newer Pythons it is slow, and fails on long numbers.
    return f"{number.copy_abs() if number.is_zero() else number:f}"


def has_too_many_digits(numbers: Iterable[Decimal]) -> bool:
    """Whether any of the numbers, written out without an exponent, has more digits than the limit.

    Summing such numbers, or writing them once for each step, would cost far more than their input.
    """
    if isinstance(numbers, Packed) and not _may_hold_a_long_number(numbers.text):
        return False
    texts = list(map(str, numbers))
    # Counting is slow, and a short text without an exponent cannot be over the limit.
    all_are_short = max(map(len, texts), default=0) <= MAX_DIGITS
    if all_are_short and "e" not in "".join(texts).lower():
        return False
    return any(_count_digits(Decimal(text)) > MAX_DIGITS for text in texts)


def _may_hold_a_long_number(text: str) -> bool:
    """Whether a text of numbers, separated by spaces, could include one with more digits than the limit.

    The text is cut into pieces that are half as long as the limit. Such a number would fill a whole piece, so it is
    enough to look for a piece without a space.
    """
    piece_length = MAX_DIGITS // 2
    starts = range(0, len(text) - piece_length + 1, piece_length)
    return any(text.find(" ", start, start + piece_length) < 0 for start in starts)


def _count_digits(number: Decimal) -> int:
    """Counts the digits before and after the decimal point. The 0 in 0.5 counts too."""
    if not number.is_finite():
        return 0
    before_point = max(number.adjusted() + 1, 1)
    after_point = max(-int(number.as_tuple().exponent), 0)
    return before_point + after_point
