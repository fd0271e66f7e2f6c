"""Generates bindings from a user's own schemas for `esmp generate`, and lists the installed ones for `--version`."""

from importlib import import_module
from pathlib import Path
from typing import Any

from esmp.errors import EsmpError, warn
from esmp.formats.spreadsheets.grid import listed
from esmp.formats.xml.packages import installed_packages
from esmp_bindings.registry import DOCUMENTS


def generate_bindings(schemas: Path, package_name: str, folder: Path, *, replace: bool = False) -> str:
    """Writes an installable package of bindings into `folder`, for the XSDs in a folder or archive.

    With `replace`, its bindings and code lists take the place of the built-in ones once it is installed. Returns a line
    that counts the documents, the code lists and the skipped schemas.
    """
    generator = import_module("esmp_codegen.own")
    try:
        generated = generator.generate_own(schemas, package_name, folder, warn, replaces=replace)
    except generator.GenerationError as error:
        raise EsmpError(str(error)) from error
    if replace:
        _warn_of_replacing_lists(generated.lists)
    else:
        _warn_of_shadowed(generated.documents)
    counts = f"documents: {len(generated.documents)}, code lists: {len(generated.lists.labels)}"
    return f"{counts}, skipped: {len(generated.skipped)}"


def describe_packages() -> list[str]:
    """Returns a line for each installed package of bindings, such as `dk_bindings (documents: 19, code list: 95)`."""
    lines = []
    for package in installed_packages():
        code_list = getattr(import_module(package.name), "CODE_LIST_VERSION", "unknown")
        line = f"{package.name} (documents: {len(package.documents)}, code list: {code_list})"
        lines.append(f"{line} replaces built-in bindings and code lists" if package.replaces else line)
    return lines


def _warn_of_shadowed(generated_documents: list[Any]) -> None:
    """Warns of each document that has the namespace and root of a built-in one, because the built-in one wins."""
    built_in = {(entry.namespace, entry.root) for entry in DOCUMENTS}
    shadowed = [document.file for document in generated_documents if (document.namespace, document.root) in built_in]
    if shadowed:
        files = ", ".join(shadowed)
        warn(f"esmp has its own bindings for these, and reads with those first: {files}. To use yours, give --replace")


def _warn_of_replacing_lists(lists: Any) -> None:
    """Warns if the package has several versions of the code lists, or if its lists lack built-in codes."""
    from esmp_bindings import codes

    if len(lists.files) > 1:
        warn(f"of {len(lists.files)} files of code lists, {lists.files[0]} takes the place of the built-in one")
    lost_codes = []
    for name, labels in lists.labels.items():
        if name not in lists.open_lists:
            lost_codes += [f"{name}.{code}" for code in getattr(codes, name, ()) if code not in labels]
    if lost_codes:
        lost = listed(lost_codes)
        warn(f"these built-in codes are not in the package's lists, so no document or reply can hold them: {lost}")
