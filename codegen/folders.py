"""A folder of bindings that is about to be replaced."""

import shutil
import tempfile
from pathlib import Path


def modules_in(folder: Path) -> set[str]:
    """Its document modules, as dotted paths."""
    return {".".join(path.relative_to(folder).with_suffix("").parts) for path in folder.rglob("*_v[0-9]*.py")}


def differences(*folders: Path) -> list[str]:
    fresh, committed = (
        {
            path.relative_to(folder).as_posix(): path.read_bytes()
            for path in folder.rglob("*")
            if path.is_file() and "__pycache__" not in path.parts
        }
        for folder in folders
    )
    return sorted(name for name in fresh.keys() | committed.keys() if fresh.get(name) != committed.get(name))


def swap(bindings: Path, fresh: Path) -> None:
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
