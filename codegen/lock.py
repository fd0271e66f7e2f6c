"""The lock file, which records the schema package that the built-in bindings came from, and what it gave."""

import hashlib
import json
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


def read_lock(path: Path) -> Lock | None:
    """Reads a lock file. Returns None if there is none yet."""
    if not path.exists():
        return None
    lock: Lock = json.loads(path.read_bytes())
    return lock


def write_lock(path: Path, lock: Lock) -> None:
    """Writes a lock file, with the same bytes on every platform."""
    path.write_bytes((json.dumps(lock, indent=2) + "\n").encode())


def default_origin(old_lock: Lock | None, files: SchemaFiles, package: Path) -> str:
    """The origin to record if the user gives none: the old one if the files are the same, else the package's name."""
    if old_lock and old_lock["sha256"] == _checksums(files):
        return str(old_lock["origin"])
    return package.name


def describe_changes(old: Lock, new: Lock, *, list_codes: bool) -> list[str]:
    """Lines that name each added or removed document, and with `list_codes` each code. The totals come last."""
    old_documents = set(old["documents"])
    new_documents = set(new["documents"])
    old_codes = _qualified_codes(old)
    new_codes = _qualified_codes(new)

    lines = _name_changes("document", old_documents, new_documents)
    if list_codes:
        lines += _name_changes("code", old_codes, new_codes)
    if old_documents != new_documents:
        lines.append(f"documents: {_count_changes(old_documents, new_documents)}")
    if old_codes != new_codes:
        hint = "" if list_codes else " (--codes lists them)"
        lines.append(f"codes: {_count_changes(old_codes, new_codes)}{hint}")
    return lines


def _name_changes(noun: str, before: set[str], after: set[str]) -> list[str]:
    """A line for each name that was added, and then one for each that was removed."""
    added = [f"added {noun} {name}" for name in sorted(after - before)]
    removed = [f"removed {noun} {name}" for name in sorted(before - after)]
    return added + removed


def _count_changes(before: set[str], after: set[str]) -> str:
    return f"{len(after - before)} added, {len(before - after)} removed"


def _checksums(files: SchemaFiles) -> dict[str, str]:
    """The SHA-256 of each file, by its name."""
    return {name: hashlib.sha256(content).hexdigest() for name, content in files.items()}


def _qualified_codes(lock: Lock) -> set[str]:
    """Every code in the lock, with the name of its list in front: `RoleType.A04`."""
    return {f"{list_name}.{code}" for list_name, codes in lock["codes"].items() for code in codes.split()}
