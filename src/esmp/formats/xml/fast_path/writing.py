"""Writes a run of rows a column at a time, with one line for each row."""

from collections.abc import Callable, Sequence
from functools import lru_cache

from esmp.formats.xml.fast_path.columns import Columns, Rest, RunLayout
from esmp.formats.xml.fast_path.numbers import NumberColumn, is_left_out

_SEPARATOR = "\0"
_GAP = _SEPARATOR * 2
"""Stands for a value in a row's template. Splitting at the separator leaves an empty string in its place."""


def write_rows(columns: Columns, indent: str, render_rest: Callable[[Rest], str | None]) -> str | None:
    """Returns the markup of all the rows, or None if any of them may be invalid.

    `render_rest` gives the markup that follows a row's numbers, or None if that is invalid.
    """
    run = columns.run
    texts_by_column = {
        column: column.write(values)
        for column, values in zip(run.columns, columns.values, strict=True)
        if column.member.min_occurs or not is_left_out(values)
    }
    written_columns = tuple(texts_by_column)
    text_columns = list(texts_by_column.values())
    if not text_columns or not all(text_columns):
        return None

    markup_by_rest: dict[Rest | None, str] = {}
    for rest in set(columns.rests) or {None}:  # Rows without any rest have to be checked too.
        markup = render_rest(rest) if rest else ""
        if markup is None or not _is_valid_row(run, written_columns, rest):
            return None
        markup_by_rest[rest] = markup
    if columns.rests:
        text_columns.append(list(map(markup_by_rest.__getitem__, columns.rests)))

    # The template has a gap at each odd index. It is repeated for each row, and filled one column at a time.
    template = _row_template(run.name, indent, written_columns, has_rest=bool(columns.rests))
    pieces = template * len(columns)
    for column_index, texts in enumerate(text_columns):
        pieces[2 * column_index + 1 :: len(template)] = texts
    return "".join(pieces)


def _is_valid_row(run: RunLayout, columns: Sequence[NumberColumn], rest: Rest | None) -> bool:
    """Whether a row of these numbers followed by this rest keeps the schema's order, and satisfies its choices."""
    number_members = [column.member for column in columns]
    rest_values = rest.values if rest else {}
    rest_members = [member for member in run.other_members if rest_values.get(member.field) not in (None, [])]
    if rest_members and rest_members[0].rank <= number_members[-1].rank:
        return False
    present_members = number_members + rest_members
    return not run.layout.choice_faults(lambda member: member in present_members)


@lru_cache(maxsize=256)
def _row_template(name: str, indent: str, columns: tuple[NumberColumn, ...], *, has_rest: bool) -> list[str]:
    """Returns the pieces of one row's line: fixed markup, with an empty string for each number and for the rest."""
    content = "".join(column.markup(_GAP) for column in columns)
    if has_rest:
        content += _GAP
    return f"{indent}<{name}>{content}</{name}>\n".split(_SEPARATOR)
