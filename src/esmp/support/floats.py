"""The one rule by which a caller's float becomes a Decimal."""

from decimal import Decimal
from numbers import Integral, Real


def is_float(value: object) -> bool:
    """Whether the value is a Python float, or a numpy float of any width."""
    if isinstance(value, float):
        return True
    is_numpy_number = isinstance(value, Real) and hasattr(value, "dtype")
    return is_numpy_number and not isinstance(value, Integral)


def float_as_decimal(value: object) -> Decimal:
    """A float as a Decimal, rounded to 15 significant digits, so that 0.1 * 3 is 0.3. NaN and infinity stay so.

    A numpy float of fewer than 64 bits is converted through its text. If it were widened to 64 bits directly, 10.1
    would become 10.1000003814697.
    """
    number = value if isinstance(value, float) else float(str(value))
    return Decimal(f"{number:.15g}")
