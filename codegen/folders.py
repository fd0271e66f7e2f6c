"""Lists, compares and replaces folders of bindings."""

import shutil
import tempfile
from pathlib import Path


def document_modules(folder: Path) -> set[str]:
    """The dotted paths of the document modules in a folder of bindings, such as `cim.schedule_v5_2`."""
    return {".".join(path.relative_to(folder).with_suffix("").parts) for path in folder.rglob("*_v[0-9]*.py")}


def differing_files(first: Path, second: Path) -> list[str]:
    """The relative paths of the files that differ between two folders, or that only one of them has."""
    in_only_one = _read_files(first).items() ^ _read_files(second).items()
    return sorted({name for name, _ in in_only_one})


def replace_folder(folder: Path, replacement: Path) -> None:
    """Replaces the folder with a copy of `replacement`. A failure leaves the old folder whole.

    The copy is made beside the folder first, so that the exchange itself is only two renames.
    """
    folder.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=folder.parent) as staging:
        new = shutil.copytree(replacement, Path(staging) / "new")
        old = Path(staging) / "old"
        try:
            if folder.exists():
                folder.rename(old)
            new.rename(folder)
        finally:
            if old.exists() and not folder.exists():
                old.rename(folder)


def _read_files(folder: Path) -> dict[str, bytes]:
    """The content of every file below the folder, by relative path. Python's caches are left out."""
    return {
        path.relative_to(folder).as_posix(): path.read_bytes()
        for path in folder.rglob("*")
        if path.is_file() and "__pycache__" not in path.parts
    }
