"""The lock file, which records the schema package that the built-in bindings came from, and what it gave."""

import hashlib
from pathlib import Path
from typing import Any, TypeAlias

from .generate import GeneratedPackage
from .xsd.files import SchemaFiles

Lock: TypeAlias = dict[str, Any]
"""The content of a lock file. `make_lock` shows its keys."""


def make_lock(files: SchemaFiles, generated: GeneratedPackage, origin: str) -> Lock:
    """The lock for the bindings that were generated from these files. `origin` says where the files came from."""
    return {
        "origin": origin,
        "code_list": {"version": generated.lists.version, "released": generated.lists.released},
        "skipped": generated.skipped,
        "sha256": _checksums(files),
        "documents": {document.module: document.namespace for document in generated.documents},
        "codes": {name: " ".join(codes) for name, codes in generated.lists.labels.items()},
    }


def default_origin(old_lock: Lock | None, files: SchemaFiles, package: Path) -> str:
    """The origin to record if the user gives none: the old one if the files are the same, else the package's name."""
    if old_lock and old_lock["sha256"] == _checksums(files):
        return str(old_lock["origin"])
    return package.name


def describe_changes(old: Lock, new: Lock, *, list_codes: bool) -> list[str]:
    """Lines that name each added or removed document, and with `list_codes` each code. The totals come last."""
    lines = []
    totals = []
    for noun, before in _contents(old).items():
        after = _contents(new)[noun]
        added = sorted(after - before)
        removed = sorted(before - after)
        is_listed = list_codes or noun == "document"
        if is_listed:
            lines += [f"added {noun} {name}" for name in added]
            lines += [f"removed {noun} {name}" for name in removed]
        if added or removed:
            hint = "" if is_listed else " (--codes lists them)"
            totals.append(f"{noun}s: {len(added)} added, {len(removed)} removed{hint}")
    return lines + totals


def _contents(lock: Lock) -> dict[str, set[str]]:
    """The documents in a lock, and its codes with the name of their list in front: `RoleType.A04`."""
    codes = {f"{list_name}.{code}" for list_name, codes in lock["codes"].items() for code in codes.split()}
    return {"document": set(lock["documents"]), "code": codes}


def _checksums(files: SchemaFiles) -> dict[str, str]:
    """The SHA-256 of each file, by its name."""
    return {name: hashlib.sha256(content).hexdigest() for name, content in files.items()}
