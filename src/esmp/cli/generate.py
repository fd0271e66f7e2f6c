"""`esmp generate`: makes bindings for a user's own schemas."""

import shlex
from importlib.util import find_spec
from pathlib import Path

import click

from esmp.cli.console import say
from esmp.cli.options import ANY_FOLDER
from esmp.errors import EsmpError

_PACKAGES_OF_THE_CODEGEN_EXTRA = ("ruff", "py7zr", "toposort")


@click.command(epilog="Example: esmp generate schemas.zip --name dk_bindings --out dk")
@click.argument("package", type=click.Path(path_type=Path))
@click.option("--name", required=True, metavar="NAME", help="The name of the Python package.")
@click.option("--out", required=True, metavar="DIR", type=ANY_FOLDER, help="Write it here.")
@click.option(
    "--replace",
    is_flag=True,
    help="Once it is installed, use its bindings and code lists in place of the built-in ones with the same namespace.",
)
def generate(package: Path, name: str, out: Path, replace: bool) -> None:
    """Make installable bindings for your own XSDs. PACKAGE is a folder, a .zip or a .7z."""
    from esmp.api.generating import generate_bindings

    if not all(find_spec(needed) for needed in _PACKAGES_OF_THE_CODEGEN_EXTRA):
        raise EsmpError("the generator needs more packages: run pip install 'esmp[codegen]'")
    say(generate_bindings(package, name, out, replace=replace))
    say(f"To use them: pip install {shlex.quote(str(out.absolute()))}")
