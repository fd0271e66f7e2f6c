"""The command that generates bindings."""

import shlex
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path

import click

from esmp.cli.console import say
from esmp.errors import EsmpError, warn
from esmp_bindings.registry import DOCUMENTS

_EXTRA = ("ruff", "py7zr", "toposort")


@click.command(epilog="Example: esmp generate schemas.zip --name dk_bindings --out dk")
@click.argument("package", type=click.Path(path_type=Path))
@click.option("--name", required=True, metavar="NAME", help="The name of the Python package.")
@click.option(
    "--out", required=True, metavar="DIR", type=click.Path(file_okay=False, path_type=Path), help="Write it here."
)
def generate(package: Path, name: str, out: Path) -> None:
    """Make installable bindings for your own XSDs. PACKAGE is a folder, a .zip or a .7z."""
    if not all(map(find_spec, _EXTRA)):
        raise EsmpError("the generator needs more packages: run pip install 'esmp[codegen]'")
    generator = import_module("esmp_codegen.own")
    try:
        generated = generator.generate_own(package, name, out, warn)
    except generator.GenerationError as error:
        raise EsmpError(str(error)) from error
    built_in = {(entry.namespace, entry.root) for entry in DOCUMENTS}
    if shadowed := [
        document.file for document in generated.documents if (document.namespace, document.root) in built_in
    ]:
        warn(f"esmp has its own bindings for these, and reads with those first: {', '.join(shadowed)}")
    counts = {"documents": generated.documents, "code lists": generated.lists.labels, "skipped": generated.skipped}
    say(", ".join(f"{noun}: {len(items)}" for noun, items in counts.items()))
    say(f"To use them: pip install {shlex.quote(str(out.absolute()))}")


COMMANDS = (generate,)
