"""python -m codegen PACKAGE"""

import json
import shutil
import tempfile
from pathlib import Path

import click

from codegen import lock
from codegen.generate import PROJECT, generate
from codegen.package import GenerationError, open_package


@click.command(epilog="Example: python -m codegen CIM_xsd_package_v2026.7z")
@click.argument("package", type=click.Path(path_type=Path))
@click.option("--check", is_flag=True, help="Change nothing; exit 1 if a fresh run would differ.")
@click.option("--origin", help="Where the package came from, for the lock file.")
@click.option(
    "--project",
    type=click.Path(file_okay=False, path_type=Path),
    default=PROJECT,
    help="Write generated/ and the lock file below this folder, not the checkout.",
)
def main(package: Path, check: bool, origin: str | None, project: Path) -> None:
    """Generate esmp_bindings from the official ESMP schema PACKAGE: a folder, a .zip or a .7z."""
    bindings = project / "generated" / "esmp_bindings"
    lock_file = project / "schemas" / "package.lock.json"
    try:
        files = open_package(package)
        old = json.loads(lock_file.read_bytes()) if lock_file.exists() else None
        if origin is None:
            origin = old["origin"] if old and old["sha256"] == lock.checksums(files) else package.name
        with tempfile.TemporaryDirectory() as scratch:
            fresh = Path(scratch) / "esmp_bindings"
            generated = generate(files, fresh)
            new = lock.make_lock(files, generated, origin)
            for name, cause in generated.skipped.items():
                click.echo(f"skipped {name}: {cause}")
            for change in lock.changes(old, new) if old else ():
                click.echo(change)
            if check:
                _check(_differences(fresh, bindings) + ([lock_file.name] if new != old else []))
                return
            lock_file.parent.mkdir(parents=True, exist_ok=True)
            _replace(bindings, fresh)
            lock_file.write_bytes(lock.encode(new))
    except (GenerationError, OSError, json.JSONDecodeError) as error:
        click.echo(f"error: {error}", err=True)
        raise SystemExit(2) from error
    click.echo(f"{len(generated.documents)} documents, code list {generated.lists.version}")


def _check(differences: list[str]) -> None:
    for name in differences:
        click.echo(f"differs from a fresh run: {name}")
    if differences:
        raise SystemExit(1)
    click.echo("the bindings are up to date")


def _differences(*folders: Path) -> list[str]:
    fresh, committed = (
        {
            path.relative_to(folder).as_posix(): path.read_bytes()
            for path in folder.rglob("*")
            if path.is_file() and "__pycache__" not in path.parts
        }
        for folder in folders
    )
    return sorted(name for name in fresh.keys() | committed.keys() if fresh.get(name) != committed.get(name))


def _replace(bindings: Path, fresh: Path) -> None:
    """Swaps by renaming within one folder, so that a failure leaves the old bindings whole."""
    bindings.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=bindings.parent) as staging:
        new, old = shutil.copytree(fresh, Path(staging) / "new"), Path(staging) / "old"
        try:
            if bindings.exists():
                bindings.rename(old)
            new.rename(bindings)
        finally:
            if old.exists() and not bindings.exists():
                old.rename(bindings)


if __name__ == "__main__":
    main()
