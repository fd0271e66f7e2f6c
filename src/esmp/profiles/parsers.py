"""Small parsers for TOML values, which name the key and the nearest valid choice."""

from collections.abc import Callable, Collection, Iterator, Mapping
from typing import Any

from esmp.errors import DocumentError, Problem, nearest, quoted, refusal

Parser = Callable[[Any, str], Any]
"""Takes a TOML value and the key that it stands under."""


def _collect(items: Iterator[tuple[Parser, Any, str]]) -> list[Any]:
    """Parses them all, so that every fault is reported at once."""
    values = []
    problems: list[Problem] = []
    for parse, value, key in items:
        try:
            values.append(parse(value, key))
        except DocumentError as error:
            problems += error.problems
    if problems:
        raise DocumentError(problems)
    return values


def table(parsers: Mapping[str, Parser]) -> Parser:
    def unknown(value: Any, key: str) -> None:
        raise refusal(f"unknown key; did you mean {nearest(key.rpartition('.')[2], parsers)}?", element=key)

    def parse(entries: Any, key: str) -> dict[str, Any]:
        require(isinstance(entries, dict), entries, key, f"a table, as in [{key}]")
        items = ((parsers.get(name, unknown), value, f"{key}.{name}".lstrip(".")) for name, value in entries.items())
        return dict(zip(entries, _collect(items), strict=True))

    return parse


def list_of(parse_item: Parser) -> Parser:
    def parse(items: Any, key: str) -> tuple[Any, ...]:
        require(isinstance(items, list), items, key, "a list, in square brackets")
        return tuple(_collect((parse_item, item, key) for item in items))

    return parse


def one_of(choices: Collection[str]) -> Parser:
    def parse(value: Any, key: str) -> str:
        if not isinstance(value, str) or value not in choices:
            match = nearest(str(value), choices)
            raise refusal(f'{quoted(value)} is not a valid value; did you mean "{match}"?', element=key)
        return value

    return parse


def whole(lowest: int = -1_000_000, highest: int = 1_000_000) -> Parser:
    def parse(value: Any, key: str) -> Any:
        fits = type(value) is int and lowest <= value <= highest
        return require(fits, value, key, f"a whole number from {lowest} to {highest}, without quotes")

    return parse


def require(holds: object, value: Any, key: str, wanted: str) -> Any:
    if not holds:
        raise refusal(f"{quoted(value)} is not valid here: give {wanted}", element=key)
    return value


def truth(value: Any, key: str) -> Any:
    return require(isinstance(value, bool), value, key, "true or false, without quotes")


def mapping(parse_name: Parser, parse_value: Parser) -> Parser:
    """A table whose keys are the user's."""

    def parse(entries: Any, key: str) -> dict[str, Any]:
        require(isinstance(entries, dict), entries, key, f"a table, as in [{key}]")
        names = _collect((parse_name, name, key) for name in entries)
        return dict(zip(names, _collect((parse_value, entries[name], f"{key}.{name}") for name in names), strict=True))

    return parse
