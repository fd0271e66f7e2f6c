"""The types of argument and the options that several commands share."""

import os
import sys
from collections.abc import Iterable
from datetime import datetime
from pathlib import Path
from typing import Any

import click

from esmp.api.arguments import STANDARD_STREAM, PathOrPayload, parse_time, read_stream

INPUT_FILE = click.Path(exists=True, dir_okay=False, allow_dash=True)
INPUT_FILE_OR_FOLDER = click.Path(exists=True, allow_dash=True)
# These two need not exist yet.
ANY_FILE = click.Path(dir_okay=False, path_type=Path)
ANY_FOLDER = click.Path(file_okay=False, path_type=Path)


class TimeArgument(click.ParamType):  # type: ignore[type-arg]
    """The type of an option that takes a time with its zone, or else one of some keywords, such as `file`."""

    name = "time"

    def __init__(self, *keywords: str) -> None:
        self.keywords = keywords

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> datetime | str:
        """Returns the time or keyword that the user typed. Anything else is a usage error."""
        if value in self.keywords:
            return str(value)
        try:
            return parse_time(value)
        except ValueError as error:
            self.fail(f"{error}, as in 2026-01-14T13:30Z", param, ctx)


class FileOrFolder(click.Path):
    """The type of an option that takes a file or a folder to write to. A name that ends in a slash is made a folder."""

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        if str(value).endswith(("/", os.sep)):
            Path(value).mkdir(parents=True, exist_ok=True)
        return super().convert(value, param, ctx)


profile_option = click.option("--profile", metavar="P", help="A built-in profile such as de, or a TOML file.")
output_option = click.option(
    "-o",
    "--output",
    type=FileOrFolder(path_type=Path),
    metavar="OUT",
    help="Write to this file, or into this folder, not to standard output.",
)
ledger_option = click.option(
    "--ledger", type=ANY_FILE, metavar="DB", help="Keep documents, replies and what is in force in this file."
)
received_at_option = click.option(
    "--received-at",
    type=TimeArgument("file"),
    help="The time of receipt, or 'file' for each file's modification time."
    " Default: now if a ledger is kept, else the document's creation time.",
)
rights_option = click.option(
    "--rights",
    type=INPUT_FILE,
    multiple=True,
    metavar="FILE",
    help="A document of capacity rights. May be repeated.",
)


def source_of(argument: str) -> PathOrPayload:
    """Returns what the library is to read for a file argument: its path, or for `-` all of standard input."""
    if argument == STANDARD_STREAM:
        return read_stream(sys.stdin.buffer)
    return argument


def optional_source_of(argument: str | None) -> PathOrPayload | None:
    """As `source_of`, but returns None for an option that was not given."""
    return None if argument is None else source_of(argument)


def refuse_overwriting(output: Path | None, inputs: Iterable[str | Path | None]) -> None:
    """Raises a usage error if the output file is one of the inputs. None stands for an option that was not given."""
    if output is None or str(output) == STANDARD_STREAM:
        return
    for input_path in inputs:
        if input_path and _is_same_file(output, Path(input_path)):
            raise click.UsageError(f"That would overwrite {output}, which is an input: name another file.")


def _is_same_file(path: Path, other_path: Path) -> bool:
    """Whether two paths lead to the same file, even through a symbolic or hard link. The file need not exist yet."""
    if path.is_file() and other_path.is_file():
        return path.samefile(other_path)
    return path.resolve() == other_path.resolve()
