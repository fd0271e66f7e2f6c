"""Quantities kept as the text that they came in. Most are only compared and written out again."""

import re
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from typing import Any, overload

_NOT_ZERO = re.compile("[1-9]")
_CACHE_SIZE = 16
_UNPACKINGS_UNTIL_KEPT = 8

_recently_unpacked: dict[str, tuple[Decimal, ...]] = {}
"""The numbers of the last few texts that were unpacked."""


class Packed(Sequence[Decimal]):
    """A sequence of `Decimal`s stored as one text, in a fifteenth of the memory. It equals a tuple of the same."""

    __slots__ = ("_decimals", "_times_unpacked", "text")

    def __init__(self, text: str) -> None:
        self.text = text
        """One number or more, with a space between. Each is digits, perhaps with a minus and a point."""
        self._decimals: tuple[Decimal, ...] = ()
        """The numbers themselves, once they have been needed so often that they are worth their memory."""
        self._times_unpacked = 0

    def __len__(self) -> int:
        return len(self._decimals) or self.text.count(" ") + 1

    def __iter__(self) -> Iterator[Decimal]:
        return iter(self._decimals or _unpacked(self.text))

    @overload
    def __getitem__(self, index: int) -> Decimal: ...
    @overload
    def __getitem__(self, index: slice) -> tuple[Decimal, ...]: ...
    def __getitem__(self, index: Any) -> Any:
        """The number at an index, or those of a slice. If the text has to be unpacked often, the numbers are kept.

        A loop that goes step by step through many series would otherwise unpack each of them for every step.
        """
        if self._decimals:
            return self._decimals[index]
        if self.text not in _recently_unpacked:
            self._times_unpacked += 1
        numbers = _unpacked(self.text)
        if self._times_unpacked > _UNPACKINGS_UNTIL_KEPT:
            self._decimals = numbers
        return numbers[index]

    def __add__(self, other: Iterable[Decimal]) -> tuple[Decimal, ...]:
        return (*self, *other)

    def __radd__(self, other: Iterable[Decimal]) -> tuple[Decimal, ...]:
        return (*other, *self)

    def __eq__(self, other: object) -> bool:
        """Whether the other is a `Packed` or a tuple with equal numbers, however they are spelled.

        The first numbers are compared first, because the rest need not be unpacked if those differ.
        """
        if isinstance(other, Packed):
            if self.text == other.text:
                return True
            return self._first == other._first and tuple(self) == tuple(other)
        if isinstance(other, tuple):
            return other[:1] == (self._first,) and tuple(self) == other
        return False

    @property
    def _first(self) -> Decimal:
        """The first number, read without unpacking the others."""
        return Decimal(self.text.partition(" ")[0])

    def __hash__(self) -> int:
        return hash(_unpacked(self.text))

    def __repr__(self) -> str:
        return repr(_unpacked(self.text))

    @property
    def is_zero(self) -> bool:
        """Whether all the numbers are zero, which the text shows without being unpacked."""
        return not _NOT_ZERO.search(self.text)


def _unpacked(text: str) -> tuple[Decimal, ...]:
    """The numbers in the text. They are cached briefly, so that a loop over the indices unpacks them only once."""
    numbers = _recently_unpacked.get(text)
    if numbers is None:
        if len(_recently_unpacked) >= _CACHE_SIZE:
            _recently_unpacked.clear()
        numbers = tuple(map(Decimal, text.split(" ")))
        _recently_unpacked[text] = numbers
    return numbers
