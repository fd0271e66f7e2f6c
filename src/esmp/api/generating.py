"""Runs the generator of bindings on a user's own schemas, for `esmp generate`."""

from collections.abc import Iterable
from importlib import import_module
from pathlib import Path
from typing import Any, NamedTuple

from esmp.errors import EsmpError, warn
from esmp_bindings.registry import DOCUMENTS


class GeneratedCounts(NamedTuple):
    """How many documents and code lists got bindings, and how many schemas were skipped."""

    documents: int
    code_lists: int
    skipped: int


def generate_bindings(schemas: Path, package_name: str, folder: Path) -> GeneratedCounts:
    """Writes an installable package of bindings into `folder`, for the XSDs in a folder or archive."""
    generator = import_module("esmp_codegen.own")
    try:
        generated = generator.generate_own(schemas, package_name, folder, warn)
    except generator.GenerationError as error:
        raise EsmpError(str(error)) from error
    _warn_of_shadowed(generated.documents)
    return GeneratedCounts(len(generated.documents), len(generated.lists.labels), len(generated.skipped))


def _warn_of_shadowed(generated_documents: Iterable[Any]) -> None:
    """Warns of each document that has the namespace and root of a built-in one, because the built-in one wins."""
    built_in = {(entry.namespace, entry.root) for entry in DOCUMENTS}
    shadowed = [document.file for document in generated_documents if (document.namespace, document.root) in built_in]
    if shadowed:
        warn(f"esmp has its own bindings for these, and reads with those first: {', '.join(shadowed)}")
