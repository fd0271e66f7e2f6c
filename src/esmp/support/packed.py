"""Quantities kept as the text that they came in. Most are only compared and written out again."""

import re
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from typing import Any, overload

_NOT_ZERO = re.compile("[1-9]")
_RECENT = 16
_TIMES_UNTIL_KEPT = 8

_recent: dict[str, tuple[Decimal, ...]] = {}


class Packed(Sequence[Decimal]):
    """A sequence of `Decimal`s in a fifteenth of their memory. It equals the tuple of them."""

    __slots__ = ("_kept", "_times_unpacked", "text")

    def __init__(self, text: str) -> None:
        self.text = text
        """One number or more, with a space between. Each is digits, perhaps with a minus and a point."""
        self._kept: tuple[Decimal, ...] = ()
        self._times_unpacked = 0

    def __len__(self) -> int:
        return len(self._kept) or self.text.count(" ") + 1

    def __iter__(self) -> Iterator[Decimal]:
        return iter(self._kept or _unpacked(self.text))

    @overload
    def __getitem__(self, index: int) -> Decimal: ...
    @overload
    def __getitem__(self, index: slice) -> tuple[Decimal, ...]: ...
    def __getitem__(self, index: Any) -> Any:
        if not self._kept and self.text not in _recent:
            self._times_unpacked += 1
            # A loop that goes step by step through many series would otherwise unpack each for every step.
            if self._times_unpacked > _TIMES_UNTIL_KEPT:
                self._kept = _unpacked(self.text)
        return (self._kept or _unpacked(self.text))[index]

    def __add__(self, other: Iterable[Decimal]) -> tuple[Decimal, ...]:
        return (*self, *other)

    def __radd__(self, other: Iterable[Decimal]) -> tuple[Decimal, ...]:
        return (*other, *self)

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Packed):
            return self.text == other.text or (self._first == other._first and tuple(self) == tuple(other))
        return isinstance(other, tuple) and other[:1] == (self._first,) and tuple(self) == other

    @property
    def _first(self) -> Decimal:
        """Where that differs, the rest need not be unpacked."""
        return Decimal(self.text.partition(" ")[0])

    def __hash__(self) -> int:
        return hash(_unpacked(self.text))

    def __repr__(self) -> str:
        return repr(_unpacked(self.text))

    @property
    def is_zero(self) -> bool:
        return not _NOT_ZERO.search(self.text)


def _unpacked(text: str) -> tuple[Decimal, ...]:
    """Remembered briefly, so that a loop over the indices unpacks once."""
    if (values := _recent.get(text)) is None:
        if len(_recent) >= _RECENT:
            _recent.clear()
        values = _recent[text] = tuple(map(Decimal, text.split(" ")))
    return values
