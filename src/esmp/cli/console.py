"""The output of all commands. Results go to standard output or a file, and messages go to standard error."""

import sys
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import TypeVar

import click

from esmp.api.arguments import STANDARD_STREAM, write_output
from esmp.errors import printable

_FEWEST_ITEMS_FOR_PROGRESS = 20

_Item = TypeVar("_Item")


def say(message: object) -> None:
    """Prints one line to standard error, with control characters escaped."""
    click.echo(printable(message), err=True)


def say_lines(lines: Iterable[object]) -> None:
    """Prints each line to standard error, with control characters escaped."""
    for line in lines:
        say(line)


def say_warning(warning: object) -> None:
    say(f"warning: {warning}")


def say_error(error: object) -> None:
    """Prints each line of an error to standard error, after `error: `. Empty lines are left out."""
    for line in str(error).split("\n"):
        if line:
            say(f"error: {line}")


def write_result(data: bytes, output: Path | None) -> None:
    """Writes a command's result to the file `output`, or to standard output if that is None or `-`.

    The bytes go out untouched, so that no platform changes their encoding or line ends.
    """
    if output is None or str(output) == STANDARD_STREAM:
        sys.stdout.buffer.write(data)
        sys.stdout.buffer.flush()
    else:
        write_output(data, output)


def print_text(text: str) -> None:
    """Prints text to standard output, with an escape for each character that the console's encoding lacks."""
    encoding = sys.stdout.encoding or "utf-8"
    click.echo(text.encode(encoding, errors="backslashreplace").decode(encoding), nl=False)


def with_progress(items: Sequence[_Item], caption: str) -> Iterable[_Item]:
    """Returns the items. If they are many and standard error is a terminal, iterating them shows a progress bar."""
    if len(items) < _FEWEST_ITEMS_FOR_PROGRESS or not sys.stderr.isatty():
        return items
    from rich.console import Console
    from rich.progress import track

    return track(items, caption, console=Console(stderr=True), transient=True)
