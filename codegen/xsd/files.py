"""Reads the XSD files of a schema package, which is a folder, a .zip or a .7z."""

import lzma
import posixpath
import tempfile
import zipfile
import zlib
from operator import attrgetter
from pathlib import Path, PurePosixPath
from typing import TypeAlias

import py7zr

from ..errors import GenerationError

SchemaFiles: TypeAlias = dict[str, bytes]
"""The content of each XSD file, by its path within the package, with a slash after each folder."""


def read_schema_files(path: Path) -> SchemaFiles:
    """Reads every XSD in a folder, a .zip or a .7z. The result is sorted by file name."""
    if path.is_dir():
        return _read_folder(path)
    if not path.exists():
        raise GenerationError(f"{path} does not exist")
    is_7z = py7zr.is_7zfile(path)
    if not is_7z and not zipfile.is_zipfile(path):
        raise GenerationError(f"{path} is not a folder, a .zip or a .7z")
    open_archive = py7zr.SevenZipFile if is_7z else zipfile.ZipFile
    with tempfile.TemporaryDirectory() as folder:
        try:
            with open_archive(path) as archive:
                archive.extractall(folder)
        except (zipfile.BadZipFile, py7zr.exceptions.ArchiveError, lzma.LZMAError, zlib.error) as error:
            raise GenerationError(f"{path} is damaged: {error}") from error
        return _read_folder(Path(folder))


def without_folders(files: SchemaFiles) -> SchemaFiles:
    """The files by their names alone. Files with the same name must have the same content."""
    by_name: SchemaFiles = {}
    for file, content in files.items():
        name = posixpath.basename(file)
        if by_name.setdefault(name, content) != content:
            raise GenerationError(f"the package holds two different files named {name}: keep one")
    return by_name


def _read_folder(folder: Path) -> SchemaFiles:
    """Reads every XSD in the folder and its subfolders, in the order of their names and then of their paths."""
    files = {}
    for path in folder.rglob("*"):
        # A zip from Windows may have backslashes in its paths, and other systems unpack those as part of a name.
        file = PurePosixPath(path.relative_to(folder).as_posix().replace("\\", "/"))
        is_schema = file.suffix.lower() == ".xsd" and path.is_file()
        if is_schema and not file.name.startswith("."):
            files[file] = path.read_bytes()
    return {str(file): files[file] for file in sorted(files, key=attrgetter("name", "parts"))}
