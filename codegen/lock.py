"""The lock file: which package the bindings came from, and what a regeneration changes."""

import hashlib
import json
from typing import Any

from .generate import Generated
from .xsd.package import Files

Lock = dict[str, Any]


def make_lock(package: Files, generated: Generated, origin: str) -> Lock:
    return {
        "origin": origin,
        "code_list": {"version": generated.lists.version, "released": generated.lists.released},
        "skipped": generated.skipped,
        "sha256": checksums(package),
        "documents": {d.module: d.namespace for d in generated.documents},
        "codes": {name: " ".join(codes) for name, codes in generated.lists.labels.items()},
    }


def checksums(package: Files) -> dict[str, str]:
    return {name: hashlib.sha256(content).hexdigest() for name, content in package.items()}


def encode(lock: Lock) -> bytes:
    return (json.dumps(lock, indent=2) + "\n").encode()


def changes(old: Lock, new: Lock, *, each_code: bool) -> list[str]:
    """Each document that came or went, each code if asked for, and how many of both."""
    lines, counts = [], []
    for noun, before, after, is_listed in (
        ("document", set(old["documents"]), set(new["documents"]), True),
        ("code", _codes(old), _codes(new), each_code),
    ):
        added, removed = sorted(after - before), sorted(before - after)
        if is_listed:
            lines += [f"added {noun} {name}" for name in added] + [f"removed {noun} {name}" for name in removed]
        if added or removed:
            hint = "" if is_listed else " (--codes lists them)"
            counts.append(f"{noun}s: {len(added)} added, {len(removed)} removed{hint}")
    return lines + counts


def _codes(lock: Lock) -> set[str]:
    return {f"{name}.{code}" for name, codes in lock["codes"].items() for code in codes.split()}
