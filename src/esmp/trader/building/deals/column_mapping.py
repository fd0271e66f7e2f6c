"""Decides what each column of a list of deals holds, and tells the user of every column that is not read.

A `field` is what a column holds, such as `counterpart`. The column's `name` may spell the field, or be mapped to it by
the argument `columns`.
"""

from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import Any

from esmp.errors import DocumentError, EsmpError, Problem, nearest, quoted, refusal, warn
from esmp.formats.sheet_labels import simplified_name
from esmp.formats.spreadsheets.grid import listed
from esmp.trader.building.defaults import MEGAWATT
from esmp.trader.building.sheets.column_names import bare_name, stated_unit, warning_for
from esmp.trader.building.sheets.files import are_names_of_deals

SIGNED_FIELDS = ("bought", "sold")
"""The columns whose sign gives the side."""
QUANTITY_FIELDS = ("quantity", *SIGNED_FIELDS)
TIME_FIELDS = ("start", "end", "day")

_FIELDS_TO_SUGGEST = (
    "side",
    "counterpart",
    "start",
    "end",
    *QUANTITY_FIELDS,
    "delivery_area",
    "area",
    "contract_type",
    "agreement",
)
_FIELDS = (*_FIELDS_TO_SUGGEST, "day", "unit")
_FIELD_BY_SPELLING = {simplified_name(field): field for field in _FIELDS} | {
    "counterparty": "counterpart",
    "quantitymw": "quantity",
    "date": "day",
}
_SIMILARITY_OF_A_MISSPELLING = 0.75


class ColumnMapping:
    """The argument `columns`: the field that a column's name stands for, or None to leave that column unread."""

    def __init__(self, columns: Mapping[Any, str | None] | None) -> None:
        """Refuses a mapping to anything but a field or None."""
        if not isinstance(columns, Mapping | None):
            raise EsmpError(f"columns: expected a mapping such as {{'MW': 'bought'}}, not {type(columns).__name__}")
        self._field_by_name = {}
        for name, target in (columns or {}).items():
            field = _FIELD_BY_SPELLING.get(simplified_name(target))
            if field is None and target is not None:
                raise EsmpError(
                    f"columns: {quoted(name)} is mapped to {quoted(target)}, which is no column of deals:"
                    f" choose from {', '.join(_FIELDS)}"
                )
            self._field_by_name[name] = field
        self._field_by_spelling = {simplified_name(name): field for name, field in self._field_by_name.items()}
        self._field_by_spelling.pop("", None)

    def __bool__(self) -> bool:
        return bool(self._field_by_name)

    def are_names(self, values: Iterable[object]) -> bool:
        """Whether a row with these values names the columns of a list of deals, once the user's names are mapped."""
        return are_names_of_deals(self._field_by_spelling.get(simplified_name(value), value) for value in values)

    def locate(self, names: Sequence[Any], *, has_deals: bool = True) -> dict[str, int]:
        """The index in `names` of each field's column.

        Refuses two columns for one field. If the table has deals, it refuses the lack of a column that they need.
        """
        fields = self._known_fields(names)
        index_by_field: dict[str, int] = {}
        for index, name in enumerate(names):
            field = fields.get(name)
            if field in index_by_field:
                both = f"{quoted(names[index_by_field[field]])} and {quoted(name)}"
                advice = "keep one, or leave one unread with --column HEAD="
                raise refusal(f"two columns give the {field}, {both}: {advice}")
            if field:
                _check_name(name, field)
                index_by_field[field] = index
        if has_deals:
            _check_required_fields(index_by_field, names)
        return index_by_field

    def warn_of_unread(self, names: Sequence[Any], without_name: Sequence[str] = ()) -> None:
        """Gives one warning that names each column which is neither read nor mapped to None, and shows how to map one.

        `without_name` has the letters of a file's columns that hold values, but have no name.
        """
        fields = self._known_fields(names)
        unread_names = [name for name in dict.fromkeys(names) if name not in fields]
        sentences = []
        others = []
        for name in unread_names:
            if similar_field := nearest(str(name), _FIELDS_TO_SUGGEST, _SIMILARITY_OF_A_MISSPELLING):
                sentences.append(f"the column {quoted(name)} is passed over; did you mean {similar_field}?")
            else:
                others.append(quoted(name))
        others += [f"{letters} (which needs a head)" for letters in without_name]
        if len(others) == 1:
            sentences.append(f"the column {others[0]} is passed over.")
        elif others:
            sentences.append(f"the columns {', '.join(others)} are passed over.")
        if sentences:
            example = quoted(unread_names[0] if unread_names else "HEAD")
            warn(
                f"{' '.join(sentences)} If a column changes what is to be scheduled, apply it first, or map it with"
                f" columns={{{example}: 'NAME'}} or --column {example}=NAME. If not, say so with"
                f" columns={{{example}: None}} or --column {example}="
            )

    def _known_fields(self, names: Sequence[Any]) -> dict[Any, str | None]:
        """The field for each of the table's names that spells one or is mapped. Refuses a mapped name that fits none.

        A mapped name is first looked for exactly, and then without regard to letter case and punctuation. A table that
        has no columns at all, such as an empty list, fits any mapping.
        """
        fields: dict[Any, str | None] = {
            name: field for name in names if (field := _FIELD_BY_SPELLING.get(simplified_name(name)))
        }
        for mapped_name, mapped_field in self._field_by_name.items():
            fitting = [name for name in names if str(name) == str(mapped_name)]
            if not fitting and simplified_name(mapped_name):
                fitting = [name for name in names if simplified_name(name) == simplified_name(mapped_name)]
            if names and not fitting:
                similar_name = nearest(str(mapped_name), map(str, names), _SIMILARITY_OF_A_MISSPELLING)
                advice = f"did you mean {quoted(similar_name)}?" if similar_name else _list_of(names)
                raise refusal(f"columns: no column is headed {quoted(mapped_name)}; {advice}")
            fields |= dict.fromkeys(fitting, mapped_field)
        # A name such as `Start (UTC)` counts only for want of a plain one, beside which it is further information.
        wanted = _missing_fields(fields.values())
        if "quantity" in wanted:
            wanted += SIGNED_FIELDS
        for name in names:
            is_clear = stated_unit(name) or not warning_for(name, MEGAWATT, holds_times=True)
            if is_clear and bare_name(name) in wanted:
                fields.setdefault(name, bare_name(name))
        return fields


def _list_of(names: Iterable[Any]) -> str:
    """Tells the user a table's column names."""
    return f"the heads are {listed([quoted(name) for name in names])}"


def _missing_fields(fields: Collection[str | None]) -> list[str]:
    """The fields without which no deal can be read, and which are not among these."""
    has_signed_quantities = any(field in fields for field in SIGNED_FIELDS)
    required = ("start", "end") if has_signed_quantities else ("side", "start", "end", "quantity")
    return [field for field in required if field not in fields]


def _check_name(name: object, field: str) -> None:
    """Refuses a column's name that states another unit than MW. Warns of a unit or a zone that does not count."""
    if stated_unit(name) not in (None, MEGAWATT):
        raise refusal(f"deals are in MW, but a column is headed {quoted(name)}: convert the quantities, and rename it")
    if warning := warning_for(name, MEGAWATT, holds_times=field in TIME_FIELDS):
        warn(warning)


def _check_required_fields(fields: Collection[str], names: Iterable[Any]) -> None:
    """Refuses a table that lacks a column without which no deal can be read. `names` are the table's own."""
    missing = _missing_fields(fields)
    if not missing:
        return
    may_be_only_production = "side" in fields and len(missing) == 1
    if "counterpart" not in fields and not may_be_only_production:
        missing.append("counterpart")
    messages = [f"no column is headed {field}: add it, or name yours with --column HEAD={field}" for field in missing]
    if "side" in missing:
        messages.append("a signed quantity needs no side: name it with --column HEAD=bought, or HEAD=sold")
    messages.append(f"this is read as a list of deals, and {_list_of(names)}; in Python, give columns=")
    raise DocumentError(map(Problem, messages))
