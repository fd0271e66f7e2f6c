"""Runs a command as a program: prints its warnings and errors, and ends with a truthful exit status."""

import gc
import io
import os
import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any, NoReturn, TextIO

import click

from esmp.cli.console import say_error, say_warning
from esmp.errors import EsmpError, EsmpWarning

# The exit statuses. Where several apply, the highest counts.
DONE = 0
REFUSED = 1
NOT_DONE = 2
INTERRUPTED = 130

_ALLOCATIONS_BETWEEN_COLLECTIONS = 100_000


class CommandGroup(click.Group):
    """A group of commands that turns the library's warnings and errors into lines for a person, and an exit status."""

    def __call__(self, *arguments: Any, **options: Any) -> Any:
        """Runs as the program itself, with buffered output and little garbage collection.

        What the program loads stays in use to its end, so looking for garbage there is wasted.
        """
        gc.set_threshold(_ALLOCATIONS_BETWEEN_COLLECTIONS)
        _buffer_standard_output()
        try:
            return super().__call__(*arguments, **options)
        finally:
            gc.freeze()

    def make_context(self, *arguments: Any, **options: Any) -> click.Context:
        """Parses the arguments. That can fail as a command can, because it prints `--help` and `--version`."""
        with _exit_on_failure(), _warnings_printed():
            return super().make_context(*arguments, **options)

    def invoke(self, ctx: click.Context) -> Any:
        """Runs the chosen command."""
        with _exit_on_failure(), _warnings_printed():
            return super().invoke(ctx)


@contextmanager
def _warnings_printed() -> Iterator[None]:
    """Prints each of the library's warnings at once, even one that repeats."""
    with warnings.catch_warnings(action="always", category=EsmpWarning):
        warnings.showwarning = lambda message, *_, **__: say_warning(message)
        yield


def _buffer_standard_output() -> None:
    """Gives standard output a buffer if it has none, as under PYTHONUNBUFFERED.

    Without a buffer, a write may stop part of the way and raise no error.
    """
    original = sys.__stdout__
    if original is None or original is not sys.stdout:
        return
    if isinstance(original.buffer, io.FileIO):
        unbuffered = io.FileIO(original.fileno(), "w", closefd=False)
        sys.stdout = io.TextIOWrapper(io.BufferedWriter(unbuffered), original.encoding, original.errors)


@contextmanager
def _exit_on_failure() -> Iterator[None]:
    """Turns an exception into a message and the exit status NOT_DONE or INTERRUPTED.

    Python and click would exit with status 1, which in esmp says that the work is done.
    """
    try:
        yield
    except (click.ClickException, click.exceptions.Exit):
        raise
    except (KeyboardInterrupt, click.Abort):
        _exit_with(INTERRUPTED, "interrupted")
    except BrokenPipeError:
        _exit_with(NOT_DONE, "")  # The reader of the output has gone, and needs no message.
    except (EsmpError, OSError) as error:
        _exit_with(NOT_DONE, str(error))
    except MemoryError:
        pass  # Reported below, once the exception has let go of the memory that its traceback holds.
    except Exception:  # noqa: BLE001 (it is shown in full)
        import traceback

        _exit_with(NOT_DONE, f"internal error; please report it:\n{traceback.format_exc().rstrip()}")
    else:
        return
    _exit_with(NOT_DONE, "there is not enough memory for this input")


def _exit_with(exit_status: int, message: str) -> NoReturn:
    """Prints the message as an error, and exits with this status even if the output streams are broken."""
    try:
        if sys.stdout:
            sys.stdout.flush()
    except (OSError, ValueError):
        _redirect_to_null(sys.stdout)
    try:
        say_error(message)
    except OSError:
        _redirect_to_null(sys.stderr)
    sys.exit(exit_status)


def _redirect_to_null(stream: TextIO) -> None:
    """Points a broken stream at the null device, so that Python does not complain when it flushes it at exit."""
    with suppress(OSError, ValueError):
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
