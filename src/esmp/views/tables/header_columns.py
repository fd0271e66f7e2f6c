"""The last columns of a long table: the fields of each document's header, other than those that identify it.

They have limits of their own, and never cause a table to be refused. Those that do not fit are left out.
"""

from esmp.errors import warn
from esmp.formats.any_document.flat import Values
from esmp.views.tables.plain_values import keys_in, make_plain


def fit_headers(headers: list[Values], max_columns: int, max_characters: int | None) -> dict[str, set[type]]:
    """Changes the headers in place to hold plain types, within the limits. Returns the types that each key then has.

    `max_characters` bounds the text of one header. A warning tells of the fields that are left out.
    """
    left_out: list[str] = []
    for header in headers:
        make_plain([header])
        if max_characters is not None:
            left_out += _cut_to_length(header, max_characters)
    kept_keys = set(list(keys_in(headers))[: max(max_columns, 0)])
    for header in headers:
        surplus_keys = [key for key in header if key not in kept_keys]
        for key in surplus_keys:
            del header[key]
        left_out += surplus_keys
    if left_out:
        others = f" and {len(set(left_out)) - 1} more" if len(set(left_out)) > 1 else ""
        warn(f"the table is too large to hold the header's {left_out[0]}{others}: use blocks, or convert it to json")
    return make_plain(headers)


def _cut_to_length(header: Values, max_characters: int) -> list[str]:
    """Removes each value that would make the header's text longer than `max_characters`, and returns their keys."""
    removed_keys = []
    characters_left = max_characters
    for key, value in list(header.items()):
        length = len(str(value))
        if length <= characters_left:
            characters_left -= length
        else:
            del header[key]
            removed_keys.append(key)
    return removed_keys
