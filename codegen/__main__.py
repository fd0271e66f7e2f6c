"""python -m codegen PACKAGE"""

import json
import sys
import tempfile
from pathlib import Path

import click

from . import folders, lock
from .official import PROJECT, generate_official, lacking
from .xsd.package import GenerationError, open_package

_BINDINGS = Path("generated", "esmp_bindings")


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
    bindings, lock_file = project / _BINDINGS, project / "schemas" / "package.lock.json"
    try:
        files = open_package(package)
        old = json.loads(lock_file.read_bytes()) if lock_file.exists() else None
        if origin is None:
            origin = old["origin"] if old and old["sha256"] == lock.checksums(files) else package.name
        with tempfile.TemporaryDirectory() as scratch:
            generated = generate_official(files, Path(scratch) / bindings.name)
            new = lock.make_lock(files, generated, origin)
            for name, cause in generated.skipped.items():
                click.echo(f"skipped {name}: {cause}")
            for change in lock.changes(old, new, each_code=codes) if old else ():
                click.echo(change)
            if check:
                _check(folders.differences(generated.target, bindings) + ([lock_file.name] if new != old else []))
                return
            _say_what_is_lost(folders.modules_in(bindings), set(new["documents"]))
            lock_file.parent.mkdir(parents=True, exist_ok=True)
            folders.swap(bindings, generated.target)
            lock_file.write_bytes(lock.encode(new))
    except (GenerationError, OSError, json.JSONDecodeError) as error:
        click.echo(f"error: {error}", err=True)
        raise SystemExit(2) from error
    click.echo(f"{len(generated.documents)} documents, code list {generated.lists.version}")


def _say_what_is_lost(before: set[str], after: set[str]) -> None:
    """Refuses to take from working bindings what the process needs. A released module may go, but not in silence."""
    needed = lacking(after)
    lack = f"the scheduling process needs {', '.join(needed)}, which this package does not give"
    if set(needed) - set(lacking(before)):
        raise GenerationError(f"{lack}. Nothing was replaced")
    if needed:
        click.echo(f"warning: {lack}", err=True)
    if dropped := sorted((before or folders.modules_in(PROJECT / _BINDINGS)) - after):
        listed = ", ".join(dropped)
        click.echo(
            f"warning: these released modules are dropped, and programs that import them break: {listed}", err=True
        )
        if before and sys.stdin.isatty() and not click.confirm("Replace the bindings?", err=True):
            raise GenerationError("nothing was replaced")


def _check(differences: list[str]) -> None:
    for name in differences:
        click.echo(f"differs from a fresh run: {name}")
    if differences:
        raise SystemExit(1)
    click.echo("the bindings are up to date")


if __name__ == "__main__":
    main()
