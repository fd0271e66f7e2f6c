"""Takes values out of a data frame of any library that narwhals knows. narwhals is imported only when one is read."""

from datetime import UTC
from typing import TYPE_CHECKING, Any

from esmp.errors import EsmpError, quoted
from esmp.model.time import from_tick

if TYPE_CHECKING:
    import narwhals

_BYTES_OF_A_FLOAT = 8


def is_data_frame(value: object) -> bool:
    """Whether the value's type has the attribute `columns`.

    The type is checked and not the value, because reading `columns` of a lazy frame would make it compute them.
    """
    return hasattr(type(value), "columns")


def frame_of(native_frame: Any) -> "narwhals.DataFrame[Any]":
    """Wraps the frame for narwhals, and collects it if it is lazy. Raises EsmpError if it cannot be read."""
    import narwhals

    try:
        frame: narwhals.DataFrame[Any] | narwhals.LazyFrame[Any] = narwhals.from_native(native_frame)
        return frame.collect() if isinstance(frame, narwhals.LazyFrame) else frame
    except (TypeError, narwhals.exceptions.NarwhalsError) as error:
        raise EsmpError(f"the data frame cannot be read ({error})") from error


def python_values(column: "narwhals.Series[Any]") -> list[Any]:
    """The values of a column as Python objects. Times that have a zone may come in UTC.

    A float of fewer than 64 bits counts to the digits that its type holds, so 10.1 does not become 10.1000003814697.
    """
    import narwhals

    if isinstance(column.dtype, narwhals.Datetime) and not column.null_count():
        # A day has few different times, and pandas is slow to make an object for each row.
        ticks = column.dt.timestamp("us").to_list()
        zone = UTC if column.dtype.time_zone else None
        moment_by_tick = {tick: from_tick(tick).replace(tzinfo=zone) for tick in set(ticks)}
        return [moment_by_tick[tick] for tick in ticks]
    values = column.to_list()
    if column.dtype == narwhals.Float64 or float not in map(type, values):
        return values
    numbers = column.drop_nulls()
    if column.dtype == narwhals.Float32:  # This way needs no numpy, which polars can do without.
        texts: Any = numbers.cast(narwhals.String).to_list()
    else:
        # Only numpy shows the width of a categorical or a sparse float, and writes one of 16 bits briefly.
        try:
            texts = numbers.to_numpy()
        except (ImportError, NotImplementedError):
            raise EsmpError(f"the column {quoted(column.name)} cannot be read exactly: give decimals or text") from None
        if texts.dtype.kind != "f" or texts.itemsize >= _BYTES_OF_A_FLOAT:
            return values
    meant = {widened: float(str(text)) for widened, text in zip(numbers.to_list(), texts, strict=True)}
    return [meant.get(value, value) for value in values]
