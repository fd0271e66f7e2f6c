"""Quantities as people spell them. Where a comma or a point could mean two things, nothing is guessed."""

import re
from collections.abc import Iterable
from decimal import Decimal

from esmp.errors import DocumentError, quoted
from esmp.formats.spreadsheets.grid import Cell
from esmp.support.limits import MAX_DIGITS

_SPACES = re.compile("(?<=[0-9])[ \u00a0\u202f\u2009'\u2019](?=[0-9]{3}(?![0-9]))")
_FORMS = {
    mark: re.compile(rf"[+-]?(?=.*[0-9])([1-9][0-9]{{0,2}}([{group}][0-9]{{3}})+|[0-9]*)([{mark}][0-9]*)?")
    for mark, group in (".,", ",.")
}
_NAMES = {".": "point", ",": "comma"}
_LONGEST = 2 * MAX_DIGITS
"""With its sign and its groups."""


class Numbers:
    """Reads one sheet's quantities, once its cells have shown which decimal mark it uses."""

    def __init__(self, cells: Iterable[Cell], delimiter: str | None, chosen: str | None) -> None:
        firsts: dict[str, Cell] = {}
        for cell in cells:
            if isinstance(cell.value, str) and cell.value not in firsts and len(cell.value) <= _LONGEST:
                firsts[cell.value] = cell
        texts = [(cell, _text(cell)) for cell in firsts.values()]
        proofs = {marks[0]: cell for cell, text in reversed(texts) if len(marks := _marks(text)) == 1}
        if len(proofs) > 1 and not chosen:
            first, second = sorted(proofs.values())
            raise second.refusal(f"{quoted(second.value)} has another decimal mark than {first.name}: use one")
        self.mark = chosen or next(iter(proofs), None) or {",": ".", ";": ",", None: "."}.get(delimiter)
        # 1,234 among decimal points may be a slip of the hand, unless the sheet plainly groups thousands.
        self.groups = bool(chosen) or any(_plainly_groups(text) for _, text in texts)
        self._plain = re.compile(r"[0-9]{1,50}" + (f"([{self.mark}][0-9]{{1,50}})?" if self.mark in _FORMS else ""))
        self._read: dict[str, Decimal] = {}

    def quantity(self, cell: Cell) -> Decimal:
        if isinstance(cell.value, Decimal) and cell.value.is_finite():
            return _within_limit(cell.value, cell)
        if not isinstance(cell.value, str):
            return self._parse(cell.usable())
        if cell.value not in self._read:
            plain = self.plain(cell.value)
            self._read[cell.value] = _within_limit(self._parse(cell), cell) if plain is None else plain
        return self._read[cell.value]

    def plain(self, text: str) -> Decimal | None:
        """None unless it is only digits, perhaps with the sheet's decimal mark."""
        return Decimal(text.replace(",", ".")) if self._plain.fullmatch(text) else None

    def _parse(self, cell: Cell) -> Decimal:
        if isinstance(cell.value, str) and len(cell.value) > _LONGEST:
            raise _too_long(cell)
        text = _text(cell) if isinstance(cell.value, str) else ""
        marks = _marks(text)
        if not marks:
            raise cell.refusal(f"{quoted(cell.value)} is not a quantity: write plain digits, as in 12.5")
        if self.mark and self.mark not in marks:
            raise cell.refusal(f"{quoted(cell.value)} does not have a decimal {_NAMES[self.mark]}")
        used = set(text) & set(_FORMS)
        if len(marks) > 1 and used - {self.mark} and not (self.mark and self.groups):
            whole, fraction = re.split("[.,]", text)
            raise cell.refusal(
                f"{quoted(cell.value)} may be {whole}.{fraction} or {whole}{fraction}: give --decimal-mark"
            )
        return Decimal(text.replace(".", "").replace(",", ".") if self.mark == "," else text.replace(",", ""))


def _within_limit(quantity: Decimal, cell: Cell) -> Decimal:
    whole, decimals = max(quantity.adjusted() + 1, 1), max(-int(quantity.as_tuple().exponent), 0)
    if whole + decimals > MAX_DIGITS:
        raise _too_long(cell)
    return quantity


def _too_long(cell: Cell) -> DocumentError:
    return cell.refusal(f"{quoted(cell.value)} is not a quantity within the limit of {MAX_DIGITS} digits: shorten it")


def _text(cell: Cell) -> str:
    return _SPACES.sub("", cell.value).replace("\u2212", "-")


def _marks(text: str) -> list[str]:
    """The decimal marks under which the text is a number."""
    return [mark for mark, form in _FORMS.items() if form.fullmatch(text)]


def _plainly_groups(text: str) -> bool:
    return text.count(".") + text.count(",") > 1 and bool(_marks(text))
