"""Small parsers for TOML values, from which larger ones are built. Each error names the key and what to give."""

from collections.abc import Callable, Collection, Iterable, Mapping
from typing import Any

from esmp.errors import DocumentError, Problem, nearest, quoted, refusal

Parser = Callable[[Any, str], Any]
"""Takes a TOML value and the dotted key that it stands under. Returns the parsed value, or raises `DocumentError`."""


def invalid_value(value: Any, key: str, wanted: str) -> DocumentError:
    """Returns the error for a value that is not valid under its key. `wanted` says what to give instead."""
    return refusal(f"{quoted(value)} is not valid here: give {wanted}", element=key)


def parse_boolean(value: Any, key: str) -> bool:
    if not isinstance(value, bool):
        raise invalid_value(value, key, "true or false, without quotes")
    return value


def whole_number(lowest: int = -1_000_000, highest: int = 1_000_000) -> Parser:
    """Returns a parser for a whole number from `lowest` to `highest`. True and false are no numbers."""

    def parse(value: Any, key: str) -> int:
        if type(value) is not int or not lowest <= value <= highest:
            raise invalid_value(value, key, f"a whole number from {lowest} to {highest}, without quotes")
        return value

    return parse


def one_of(choices: Collection[str]) -> Parser:
    """Returns a parser for a text that must be one of the choices. Its error suggests the nearest."""

    def parse(value: Any, key: str) -> str:
        if not isinstance(value, str) or value not in choices:
            suggestion = nearest(str(value), choices)
            raise refusal(f'{quoted(value)} is not a valid value; did you mean "{suggestion}"?', element=key)
        return value

    return parse


def list_of(parse_item: Parser) -> Parser:
    """Returns a parser that turns a TOML list into a tuple of parsed items."""

    def parse(items: Any, key: str) -> tuple[Any, ...]:
        if not isinstance(items, list):
            raise invalid_value(items, key, "a list, in square brackets")
        return tuple(_parse_all((parse_item, item, key) for item in items))

    return parse


def table_of_keys(parsers: Mapping[str, Parser]) -> Parser:
    """Returns a parser for a table with fixed keys, each optional and with its own parser. Other keys are errors."""

    def refuse_unknown_key(value: Any, key: str) -> None:
        _, _, name = key.rpartition(".")
        raise refusal(f"unknown key; did you mean {nearest(name, parsers)}?", element=key)

    def parse(table: Any, key: str) -> dict[str, Any]:
        _check_is_table(table, key)
        # The key of the file's top level is empty.
        tasks = ((parsers.get(name, refuse_unknown_key), table[name], f"{key}.{name}".lstrip(".")) for name in table)
        return dict(zip(table, _parse_all(tasks), strict=True))

    return parse


def mapping_of(parse_name: Parser, parse_value: Parser) -> Parser:
    """Returns a parser for a table whose keys the user chooses, such as the codes of parties."""

    def parse(table: Any, key: str) -> dict[str, Any]:
        _check_is_table(table, key)
        names = _parse_all((parse_name, name, key) for name in table)
        values = _parse_all((parse_value, table[name], f"{key}.{name}") for name in names)
        return dict(zip(names, values, strict=True))

    return parse


def _check_is_table(value: Any, key: str) -> None:
    if not isinstance(value, dict):
        raise invalid_value(value, key, f"a table, as in [{key}]")


def _parse_all(tasks: Iterable[tuple[Parser, Any, str]]) -> list[Any]:
    """Runs each parser on its value and key, and returns the results.

    It goes on after a fault, and raises one error at the end, so that the user sees every fault at once.
    """
    results = []
    problems: list[Problem] = []
    for parse, value, key in tasks:
        try:
            results.append(parse(value, key))
        except DocumentError as error:
            problems += error.problems
    if problems:
        raise DocumentError(problems)
    return results
