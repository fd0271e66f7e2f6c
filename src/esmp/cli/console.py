"""What all commands share: their input and output, their common options, and their exit status."""

import gc
import io
import os
import sys
import traceback
import warnings
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from datetime import datetime
from pathlib import Path
from typing import Any, TextIO, TypeVar

import click

from esmp.errors import EsmpError, EsmpWarning, printable
from esmp.formats.sources import Payload, Source, load
from esmp.formats.xml.simple_types.times import instant
from esmp.support.files import write_whole

REFUSED = 1
NOT_DONE = 2
INTERRUPTED = 130

_T = TypeVar("_T")

INPUT = click.Path(exists=True, dir_okay=False, allow_dash=True)
FILE = click.Path(dir_okay=False, path_type=Path)

profile_option = click.option("--profile", metavar="P", help="A built-in profile such as de, or a TOML file.")
output_option = click.option("-o", "--output", type=FILE, metavar="OUT", help="Write here, not to standard output.")


class Commands(click.Group):
    """Turns the library's warnings and errors into lines for a person, and into the exit status."""

    def __call__(self, *arguments: Any, **options: Any) -> Any:
        """Only as the program itself. What it loads stays in use to its end, so looking for garbage there is wasted."""
        gc.set_threshold(100_000)
        _buffer_output()
        try:
            return super().__call__(*arguments, **options)
        finally:
            gc.freeze()

    def make_context(self, *arguments: Any, **options: Any) -> click.Context:
        with _never_mistaken_for_done():
            return super().make_context(*arguments, **options)

    def invoke(self, ctx: click.Context) -> Any:
        with _never_mistaken_for_done(), warnings.catch_warnings(action="always", category=EsmpWarning):
            warnings.showwarning = lambda message, *_, **__: say(f"warning: {message}")
            return super().invoke(ctx)


def _buffer_output() -> None:
    """Unbuffered, as under PYTHONUNBUFFERED, a write may stop part of the way without an error."""
    own = sys.__stdout__
    if own and own is sys.stdout and isinstance(own.buffer, io.FileIO):
        raw = io.FileIO(own.fileno(), "w", closefd=False)
        sys.stdout = io.TextIOWrapper(io.BufferedWriter(raw), own.encoding, own.errors)


@contextmanager
def _never_mistaken_for_done() -> Iterator[None]:
    """Python and click would end all of these with status 1, which here says that the work is done."""
    status, words = NOT_DONE, ""
    try:
        yield
        return
    except (click.ClickException, click.exceptions.Exit):
        raise
    except (KeyboardInterrupt, click.Abort):
        status, words = INTERRUPTED, "interrupted"
    except BrokenPipeError:
        pass  # Its reader has gone, and needs no words.
    except (EsmpError, OSError) as error:
        words = str(error)
    except MemoryError:
        words = "there is not enough memory for this input"
    except Exception:  # noqa: BLE001 (it is shown in full)
        words = f"internal error; please report it:\n{traceback.format_exc().rstrip()}"
    try:
        if sys.stdout:
            sys.stdout.flush()
    except (OSError, ValueError):
        _close_quietly(sys.stdout)
    try:
        complain(words)
    except OSError:
        _close_quietly(sys.stderr)
    sys.exit(status)


def _close_quietly(stream: TextIO) -> None:
    """Or Python would try to flush it on the way out, and complain."""
    with suppress(OSError, ValueError):
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


class Moment(click.ParamType):  # type: ignore[type-arg]
    name = "time"

    def __init__(self, *words: str) -> None:
        self.words = words

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> datetime | str:
        try:
            return value if value in self.words else instant(value)
        except ValueError as error:
            self.fail(f"{error}, as in 2026-01-14T13:30Z", param, ctx)


def say(words: object) -> None:
    click.echo(printable(words), err=True)


def complain(error: object) -> None:
    for line in filter(None, str(error).split("\n")):
        say(f"error: {line}")


def source(name: str) -> Source:
    return Payload(load(sys.stdin.buffer).data) if name == "-" else name


def optional_source(name: str | None) -> Source | None:
    return None if name is None else source(name)


def check_overwrites_none(output: Path | None, inputs: Iterable[str | Path | None]) -> None:
    if output is None or str(output) == "-":
        return
    for other in (Path(one) for one in inputs if one):
        if output.resolve() == other.resolve() or (output.is_file() and other.is_file() and output.samefile(other)):
            raise click.UsageError(f"That would overwrite {output}, which is an input: name another file.")


def emit(data: bytes, output: Path | None) -> None:
    """Bytes go out untouched, so that no platform changes their encoding or line ends."""
    if output is None or str(output) == "-":
        sys.stdout.buffer.write(data)
        sys.stdout.buffer.flush()
    else:
        write_whole(output, data)


def print_text(text: str) -> None:
    encoding = sys.stdout.encoding or "utf-8"
    click.echo(text.encode(encoding, errors="backslashreplace").decode(encoding), nl=False)


def with_progress(items: Sequence[_T], doing: str) -> Iterable[_T]:
    if len(items) < 20 or not sys.stderr.isatty():
        return items
    from rich.console import Console
    from rich.progress import track

    return track(items, doing, console=Console(stderr=True), transient=True)
