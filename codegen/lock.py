"""The lock file: which package the bindings came from, and what a regeneration changes."""

import hashlib
import json
from collections.abc import Iterator
from typing import Any

from codegen.generate import Generated
from codegen.package import Files

Lock = dict[str, Any]


def make_lock(package: Files, generated: Generated, origin: str) -> Lock:
    return {
        "origin": origin,
        "code_list": {"version": generated.lists.version, "released": generated.lists.released},
        "skipped": generated.skipped,
        "sha256": checksums(package),
        "documents": {f"{d.family}.{d.module}": d.namespace for d in generated.documents},
        "codes": {name: " ".join(codes) for name, codes in generated.lists.labels.items()},
    }


def checksums(package: Files) -> dict[str, str]:
    return {name: hashlib.sha256(content).hexdigest() for name, content in package.items()}


def encode(lock: Lock) -> bytes:
    return (json.dumps(lock, indent=2) + "\n").encode()


def changes(old: Lock, new: Lock) -> Iterator[str]:
    """One line for each document and each code that came or went."""
    for noun, before, after in (
        ("document", set(old["documents"]), set(new["documents"])),
        ("code", _codes(old), _codes(new)),
    ):
        yield from (f"added {noun} {name}" for name in sorted(after - before))
        yield from (f"removed {noun} {name}" for name in sorted(before - after))


def _codes(lock: Lock) -> set[str]:
    return {f"{name}.{code}" for name, codes in lock["codes"].items() for code in codes.split()}
