"""Decides what each column of a list of deals holds, and tells the user of every column that is not read.

A `head` is esmp's name for a column, such as `counterpart`. The user's `name` for it may be spelled in other ways,
or be mapped to it by the argument `columns`.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import Any

from esmp.errors import DocumentError, EsmpError, Problem, nearest, quoted, refusal, warn
from esmp.formats.sheet_labels import simplified_name
from esmp.trader.building.sheets.files import are_deal_heads

SIGNED_HEADS = ("bought", "sold")
"""The columns whose sign gives the side."""
QUANTITY_HEADS = ("quantity", *SIGNED_HEADS)
TIME_HEADS = ("start", "end", "day")

_HEADS = (
    "side",
    "counterpart",
    "start",
    "end",
    *QUANTITY_HEADS,
    "delivery_area",
    "area",
    "contract_type",
    "agreement",
    "day",
    "unit",
)
_HEADS_TO_SUGGEST = frozenset(_HEADS) - {"day", "unit"}
_HEAD_BY_SPELLING = {simplified_name(head): head for head in _HEADS} | {
    "counterparty": "counterpart",
    "quantitymw": "quantity",
    "date": "day",
}
_SIMILARITY_OF_A_MISSPELLING = 0.75
_NAMES_TO_LIST_IN_AN_ERROR = 40


class ColumnMapping:
    """The argument `columns`: the head that a user's name stands for, or None to leave that column unread."""

    def __init__(self, columns: Mapping[Any, str | None] | None) -> None:
        """Refuses a mapping to a name that is no head."""
        if columns is not None and not isinstance(columns, Mapping):
            raise EsmpError(f"columns: expected a mapping such as {{'MW': 'bought'}}, not {type(columns).__name__}")
        self._head_by_name = {name: _checked_head(name, head) for name, head in (columns or {}).items()}
        self._head_by_spelling = {simplified_name(name): head for name, head in self._head_by_name.items()}
        self._head_by_spelling.pop("", None)

    def __bool__(self) -> bool:
        return bool(self._head_by_name)

    def are_heads(self, values: Sequence[object]) -> bool:
        """Whether a row with these values heads a list of deals, once the user's names are mapped."""
        mapped = [self._head_by_spelling.get(simplified_name(value), value) for value in values]
        return are_deal_heads(mapped)

    def locate(self, name_by_place: Mapping[Any, Any]) -> dict[str, Any]:
        """Finds the column for each head, and returns what identifies that column, by head.

        `name_by_place` has the user's name of each column, by the column's index in a file, or by its key in a data
        frame or a mapping. Refuses two columns with the same head, and a mapped name that no column has.
        """
        mapped_heads = self._mapped_heads(name_by_place.values())
        place_by_head: dict[str, Any] = {}
        for place, name in name_by_place.items():
            head = mapped_heads.get(name, _head_spelled(name))
            if head is None:
                continue
            if head in place_by_head:
                both = f"{quoted(name_by_place[place_by_head[head]])} and {quoted(name)}"
                raise refusal(f"two columns give the {head}, {both}: keep one, or leave one unread with --column HEAD=")
            place_by_head[head] = place
        return place_by_head

    def warn_of_unread(self, name_lists: Sequence[Collection[Any]], without_name: Sequence[str] = ()) -> None:
        """Gives one warning that names each column which is neither read nor mapped to None.

        A file or a data frame has one list of column names. Deals that are given as mappings may differ in their keys,
        and so have several. `without_name` has the letters of a file's columns that hold values under a blank head.
        """
        mapped_heads = self._mapped_heads(name for names in name_lists for name in names)
        absent_heads_by_name: dict[Any, set[str]] = defaultdict(set)
        for names in name_lists:
            absent_heads = _HEADS_TO_SUGGEST.difference(mapped_heads.get(name, _head_spelled(name)) for name in names)
            for name in names:
                if name not in mapped_heads and _head_spelled(name) is None:
                    absent_heads_by_name[name] |= absent_heads
        if absent_heads_by_name or without_name:
            warn(_unread_message(absent_heads_by_name, without_name))

    def _mapped_heads(self, names: Iterable[Any]) -> dict[Any, str | None]:
        """The head for each of the table's column names that the user mapped. Refuses a mapped name that fits none.

        A name is first looked for exactly, and then without regard to letter case and punctuation. A table that has no
        columns at all, such as an empty list, fits any mapping.
        """
        names = list(dict.fromkeys(names))
        mapped_heads: dict[Any, str | None] = {}
        for users_name, head in self._head_by_name.items():
            fitting = [name for name in names if str(name) == str(users_name)]
            if not fitting and simplified_name(users_name):
                fitting = [name for name in names if simplified_name(name) == simplified_name(users_name)]
            if names and not fitting:
                raise _absent_column(users_name, names)
            mapped_heads |= dict.fromkeys(fitting, head)
        return mapped_heads


def _absent_column(users_name: object, names: Sequence[Any]) -> DocumentError:
    """The error for a mapped name that is not among the table's names. It suggests a similar one, or lists them."""
    similar_name = nearest(str(users_name), map(str, names), _SIMILARITY_OF_A_MISSPELLING)
    advice = f"did you mean {quoted(similar_name)}?" if similar_name else f"the heads are {_listed(names)}"
    return refusal(f"columns: no column is headed {quoted(users_name)}; {advice}")


def _listed(names: Iterable[Any]) -> str:
    """A table's column names in quotes, for an error. Of very many, only the first ones are listed."""
    return ", ".join(map(quoted, list(names)[:_NAMES_TO_LIST_IN_AN_ERROR]))


def _head_spelled(name: object) -> str | None:
    """The head that a name spells, or None if it spells none."""
    return _HEAD_BY_SPELLING.get(simplified_name(name))


def _checked_head(users_name: object, target: object) -> str | None:
    """The head that the user mapped a name to, or None for a column that is to stay unread.

    Raises EsmpError if the target is not a head.
    """
    head = _head_spelled(target)
    if head is None and target is not None:
        raise EsmpError(
            f"columns: {quoted(users_name)} is mapped to {quoted(target)}, which is no column of deals:"
            f" choose from {', '.join(_HEADS)}"
        )
    return head


def check_required_heads(heads: Collection[str], names: Iterable[Any]) -> None:
    """Refuses a table that lacks a column without which no deal can be read. `names` are the table's own."""
    has_signed_quantities = any(head in heads for head in SIGNED_HEADS)
    required = ("start", "end") if has_signed_quantities else ("side", "start", "end", "quantity")
    missing_heads = [head for head in required if head not in heads]
    if not missing_heads:
        return
    needs_counterpart = has_signed_quantities or "side" not in heads
    if "counterpart" not in heads and (needs_counterpart or len(missing_heads) > 1):
        missing_heads.append("counterpart")
    messages = [
        f"no column is headed {head}: add it, or name yours with --column HEAD={head}" for head in missing_heads
    ]
    if "side" in missing_heads:
        messages.append("a signed quantity needs no side: name it with --column HEAD=bought, or HEAD=sold")
    messages.append(f"this is read as a list of deals with the heads {_listed(names)}; in Python, give columns=")
    raise DocumentError(map(Problem, messages))


def _unread_message(absent_heads_by_name: Mapping[Any, set[str]], without_name: Sequence[str]) -> str:
    """Names the unread columns, each with any absent head that it resembles, and shows how to map one."""
    sentences = []
    other_names = []
    for name, absent_heads in absent_heads_by_name.items():
        if similar_head := nearest(str(name), sorted(absent_heads), _SIMILARITY_OF_A_MISSPELLING):
            sentences.append(f"the column {quoted(name)} is passed over; did you mean {similar_head}?")
        else:
            other_names.append(quoted(name))
    other_names += [f"{letters} (which needs a head)" for letters in without_name]
    if len(other_names) == 1:
        sentences.append(f"the column {other_names[0]} is passed over.")
    elif other_names:
        sentences.append(f"the columns {', '.join(other_names)} are passed over.")
    example = quoted(next(iter(absent_heads_by_name), "HEAD"))
    sentences.append(
        f"If a column changes what is to be scheduled, apply it first, or map it with columns={{{example}: 'NAME'}}"
        f" or --column {example}=NAME. If not, say so with columns={{{example}: None}} or --column {example}="
    )
    return " ".join(sentences)
