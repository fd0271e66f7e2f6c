"""Quantities kept as the text that they came in. Most are only compared and written out again."""

import re
from collections.abc import Iterator, Sequence
from decimal import Decimal
from functools import lru_cache
from typing import Any, overload

_NOT_ZERO = re.compile("[1-9]")


class Packed(Sequence[Decimal]):
    """A sequence of `Decimal`s in a fifteenth of their memory. It equals the tuple of them."""

    __slots__ = ("text",)

    def __init__(self, text: str) -> None:
        self.text = text
        """One number or more, with a space between. Each is digits, perhaps with a minus and a point."""

    def __len__(self) -> int:
        return self.text.count(" ") + 1

    def __iter__(self) -> Iterator[Decimal]:
        return iter(_unpacked(self.text))

    @overload
    def __getitem__(self, index: int) -> Decimal: ...
    @overload
    def __getitem__(self, index: slice) -> tuple[Decimal, ...]: ...
    def __getitem__(self, index: Any) -> Any:
        return _unpacked(self.text)[index]

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Packed):
            return self.text == other.text or _unpacked(self.text) == _unpacked(other.text)
        return _unpacked(self.text) == other

    def __hash__(self) -> int:
        return hash(_unpacked(self.text))

    def __repr__(self) -> str:
        return repr(_unpacked(self.text))

    @property
    def is_zero(self) -> bool:
        return not _NOT_ZERO.search(self.text)


@lru_cache(maxsize=16)
def _unpacked(text: str) -> tuple[Decimal, ...]:
    """Remembered briefly, so that a loop over the indices unpacks once."""
    return tuple(map(Decimal, text.split(" ")))
