"""The command `python -m codegen PACKAGE`, which regenerates the built-in bindings and their lock file."""

import json
import sys
import tempfile
from pathlib import Path

import click

from . import folders, lock
from .errors import GenerationError
from .official import PROJECT, generate_official, missing_for_scheduling
from .xsd.files import read_schema_files, without_folders

# Both paths are relative to the root of the project.
_BINDINGS = Path("generated", "esmp_bindings")
_LOCK_FILE = Path("schemas", "package.lock.json")

_EXIT_OUT_OF_DATE = 1
_EXIT_FAILED = 2


@click.command(epilog="Example: python -m codegen CIM_xsd_package_v2026.7z")
@click.argument("package", type=click.Path(path_type=Path))
@click.option("--check", is_flag=True, help="Change nothing; exit 1 if a fresh run would differ.")
@click.option("--codes", is_flag=True, help="List each code that came or went.")
@click.option("--origin", help="Where the package came from, for the lock file.")
@click.option(
    "--project",
    type=click.Path(file_okay=False, path_type=Path),
    default=PROJECT,
    help="Write generated/ and the lock file below this folder, not the checkout.",
)
def main(package: Path, check: bool, codes: bool, origin: str | None, project: Path) -> None:
    """Generate esmp_bindings from the official ESMP schema PACKAGE: a folder, a .zip or a .7z."""
    try:
        _regenerate(package, project, origin, only_check=check, list_codes=codes)
    except (GenerationError, OSError, json.JSONDecodeError) as error:
        click.echo(f"error: {error}", err=True)
        raise SystemExit(_EXIT_FAILED) from error


def _regenerate(package: Path, project: Path, origin: str | None, *, only_check: bool, list_codes: bool) -> None:
    """Generates the bindings in a temporary folder and prints what changed. Then installs them, or only compares."""
    files = without_folders(read_schema_files(package))
    bindings = project / _BINDINGS
    lock_file = project / _LOCK_FILE
    old_lock = json.loads(lock_file.read_bytes()) if lock_file.exists() else None
    if origin is None:
        origin = lock.default_origin(old_lock, files, package)
    with tempfile.TemporaryDirectory() as scratch:
        generated = generate_official(files, Path(scratch) / _BINDINGS.name)
        new_lock = lock.make_lock(files, generated, origin)
        for file, cause in generated.skipped.items():
            click.echo(f"skipped {file}: {cause}")
        for warning in generated.warnings:
            click.echo(f"warning: {warning}", err=True)
        if old_lock:
            for line in lock.describe_changes(old_lock, new_lock, list_codes=list_codes):
                click.echo(line)
        if only_check:
            _check_up_to_date(bindings, generated.folder, lock_differs=new_lock != old_lock)
            return
        old_modules = folders.document_modules(bindings)
        new_modules = set(new_lock["documents"])
        _check_scheduling_is_served(old_modules, new_modules)
        _confirm_dropped_modules(old_modules, new_modules)
        lock_file.parent.mkdir(parents=True, exist_ok=True)
        folders.replace_folder(bindings, generated.folder)
        lock_file.write_text(json.dumps(new_lock, indent=2) + "\n", newline="\n")
    click.echo(f"{len(generated.documents)} documents, code list {generated.lists.version}")


def _check_up_to_date(bindings: Path, fresh_bindings: Path, *, lock_differs: bool) -> None:
    """Prints each file of the project that differs from a fresh run, and exits with status 1 if there is any."""
    differing_files = folders.differing_files(fresh_bindings, bindings)
    if lock_differs:
        differing_files.append(_LOCK_FILE.name)
    for file in differing_files:
        click.echo(f"differs from a fresh run: {file}")
    if differing_files:
        raise SystemExit(_EXIT_OUT_OF_DATE)
    click.echo("the bindings are up to date")


def _check_scheduling_is_served(old_modules: set[str], new_modules: set[str]) -> None:
    """Raises if the new bindings lose a document that scheduling needs. Only warns if the old ones lacked it too."""
    missing = missing_for_scheduling(new_modules)
    if not missing:
        return
    message = f"the scheduling process needs {', '.join(missing)}, which this package does not give"
    newly_missing = set(missing) - set(missing_for_scheduling(old_modules))
    if newly_missing:
        raise GenerationError(f"{message}. Nothing was replaced")
    click.echo(f"warning: {message}", err=True)


def _confirm_dropped_modules(old_modules: set[str], new_modules: set[str]) -> None:
    """Warns of each released module that the new bindings lack.

    In a terminal, it also asks whether to replace the project's bindings, and raises a GenerationError on a no. If the
    project has no bindings yet, nothing is asked, and the modules of this checkout count as the released ones.
    """
    released_modules = old_modules or folders.document_modules(PROJECT / _BINDINGS)
    dropped = ", ".join(sorted(released_modules - new_modules))
    if not dropped:
        return
    warning = f"these released modules are dropped, and programs that import them break: {dropped}"
    click.echo(f"warning: {warning}", err=True)
    should_ask = bool(old_modules) and sys.stdin.isatty()
    if should_ask and not click.confirm("Replace the bindings?", err=True):
        raise GenerationError("nothing was replaced")


if __name__ == "__main__":
    main()
