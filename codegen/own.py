"""Generates an installable package of bindings for a user's own schemas. `esmp generate` runs this."""

import keyword
import re
import sys
import tempfile
from collections.abc import Callable
from functools import partial
from importlib import metadata
from pathlib import Path

from . import folders, names
from .errors import GenerationError
from .generate import DocumentModule, GeneratedPackage, document_module, notice_for
from .xsd.definitions import ComplexType
from .xsd.files import read_schema_files
from .xsd.package import SchemaPackage
from .xsd.schema import Schema

__all__ = ["GenerationError", "generate_own"]

_COMMAND = "esmp generate"
_RESERVED_PACKAGES = {"esmp", "esmp_bindings", "esmp_codegen", *sys.stdlib_module_names}


def generate_own(
    source: Path, name: str, out: Path, warn: Callable[[str], None], *, replaces: bool = False
) -> GeneratedPackage:
    """Writes a `pyproject.toml` and the Python package `name` into `out`, for the schemas in `source`.

    Only what an earlier run wrote is replaced. All warnings are given before anything is replaced.
    With `replaces`, esmp is to use the package in place of its built-in bindings and code lists.
    """
    package_folder = out / _import_name(name)
    project_file = out / "pyproject.toml"
    _check_replaceable(package_folder, file_with_notice=package_folder / "__init__.py")
    _check_replaceable(project_file, file_with_notice=project_file)
    files = read_schema_files(source)
    if not files:
        raise GenerationError(f"{source} holds no .xsd file")

    with tempfile.TemporaryDirectory() as scratch:
        schemas = SchemaPackage(files)
        generated = GeneratedPackage(schemas, Path(scratch) / package_folder.name, _COMMAND, replaces=replaces)
        generated.add_documents(files, partial(_name_module, generated, schemas))
        generated.finish()
        for file, cause in generated.skipped.items():
            warn(f"skipped {file}: {cause}")
        for warning in generated.warnings:
            warn(warning)
        dropped = folders.document_modules(package_folder) - folders.document_modules(generated.folder)
        if dropped:
            warn(f"these modules are dropped, and programs that import them break: {', '.join(sorted(dropped))}")
        folders.replace_folder(package_folder, generated.folder)
        project_file.write_text(generated.render("pyproject.toml"), encoding="utf-8", newline="\n")
    return generated


def _name_module(
    generated: GeneratedPackage, schemas: SchemaPackage, schema: Schema, root_type: ComplexType
) -> DocumentModule:
    """The module for a user's document. The root element gives its kind.

    The version comes from the namespace, or else from the schema's `version`. But if several schemas declare this root
    in this namespace, and the root has a fixed version attribute, that attribute gives the version.
    """
    root = root_type.title
    fixed_version = None
    for attribute in root_type.attributes:
        if attribute.is_fixed and "version" in attribute.name.lower():
            fixed_version = attribute.default
    if fixed_version and schemas.count_declarations(schema.namespace, root) > 1:
        version = names.document_version("", fixed_version)
    else:
        version = names.document_version(schema.namespace, schema.root.get("version", ""))
    return generated.made_unique(document_module(generated.folder.name, version, schema, root))


def _import_name(name: str) -> str:
    """The name by which the package is imported. Raises if that is no valid name, or would hide another package."""
    import_name = name.replace("-", "_")
    if not re.fullmatch("[A-Za-z]([A-Za-z0-9_]*[A-Za-z0-9])?", import_name) or keyword.iskeyword(import_name):
        raise GenerationError(f"{name!r} cannot name a Python package: give letters, digits and _, as in dk_bindings")
    installed = metadata.distributions(name=import_name)
    is_another_project = any(not project.entry_points.select(group="esmp.bindings") for project in installed)
    if import_name in _RESERVED_PACKAGES or is_another_project:
        raise GenerationError(f"the name {name} is taken, and installing it would hide that package: give another")
    return import_name


def _check_replaceable(path: Path, file_with_notice: Path) -> None:
    """Raises a GenerationError if the path exists, unless the notice in the given file shows that esmp wrote it."""
    if not path.exists():
        return
    notice = notice_for(_COMMAND).encode()
    is_generated = file_with_notice.is_file() and file_with_notice.read_bytes().startswith(notice)
    if not is_generated:
        raise GenerationError(f"{path} was not written by {_COMMAND}, so it stays: give another --out")
