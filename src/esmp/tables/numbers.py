"""Quantities as people spell them. Where a comma or a point could mean two things, nothing is guessed."""

import re
from collections.abc import Iterable
from decimal import Decimal

from esmp.errors import quoted
from esmp.tables.grid import Cell

_SPACES = re.compile("(?<=[0-9])[ \u00a0\u202f\u2009'\u2019](?=[0-9]{3}(?![0-9]))")
_FORMS = {
    mark: re.compile(rf"[+-]?(?=.*[0-9])([1-9][0-9]{{0,2}}([{group}][0-9]{{3}})+|[0-9]*)([{mark}][0-9]*)?")
    for mark, group in (".,", ",.")
}
_NAMES = {".": "point", ",": "comma"}


class Numbers:
    """Reads one sheet's quantities, once its cells have shown which decimal mark it uses."""

    def __init__(self, cells: Iterable[Cell], delimiter: str | None, chosen: str | None) -> None:
        texts = [(cell, _text(cell)) for cell in cells if isinstance(cell.value, str)]
        proofs = {marks[0]: cell for cell, text in reversed(texts) if len(marks := _marks(text)) == 1}
        if len(proofs) > 1 and not chosen:
            first, second = sorted(proofs.values())
            raise second.refusal(f"{quoted(second.value)} has another decimal mark than {first.name}: use one")
        self.mark = chosen or next(iter(proofs), None) or {",": ".", ";": ",", None: "."}.get(delimiter)
        # 1,234 among decimal points may be a slip of the hand, unless the sheet plainly groups thousands.
        self.groups = bool(chosen) or any(_plainly_groups(text) for _, text in texts)

    def quantity(self, cell: Cell) -> Decimal:
        if isinstance(cell.value, Decimal) and cell.value.is_finite():
            return cell.value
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


def _text(cell: Cell) -> str:
    return _SPACES.sub("", cell.value).replace("\u2212", "-")


def _marks(text: str) -> list[str]:
    """The decimal marks under which the text is a number."""
    return [mark for mark, form in _FORMS.items() if form.fullmatch(text)]


def _plainly_groups(text: str) -> bool:
    return text.count(".") + text.count(",") > 1 and bool(_marks(text))
