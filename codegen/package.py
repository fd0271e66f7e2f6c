"""Opens a schema package: a folder, a .zip or a .7z."""

import lzma
import tempfile
import zipfile
import zlib
from pathlib import Path

import py7zr
from lxml import etree

XS = "{http://www.w3.org/2001/XMLSchema}"

Files = dict[str, bytes]


class GenerationError(Exception):
    """The package, or one schema in it, cannot be generated."""


def open_package(path: Path) -> Files:
    """Every XSD of the package, by file name, in the order of the names."""
    if path.is_dir():
        return _schemas_below(path)
    if not path.exists():
        raise GenerationError(f"{path} does not exist")
    if not zipfile.is_zipfile(path) and not py7zr.is_7zfile(path):
        raise GenerationError(f"{path} is not a folder, a .zip or a .7z")
    opener = py7zr.SevenZipFile if py7zr.is_7zfile(path) else zipfile.ZipFile
    with tempfile.TemporaryDirectory() as folder:
        try:
            with opener(path) as archive:
                archive.extractall(folder)
        except (zipfile.BadZipFile, py7zr.exceptions.ArchiveError, lzma.LZMAError, zlib.error) as error:
            raise GenerationError(f"{path} is damaged: {error}") from error
        return _schemas_below(Path(folder))


def _schemas_below(folder: Path) -> Files:
    files: Files = {}
    for path in folder.rglob("*"):
        if path.suffix.lower() != ".xsd" or path.name.startswith(".") or not path.is_file():
            continue
        content = path.read_bytes()
        if files.setdefault(path.name, content) != content:
            raise GenerationError(f"the package holds two different files named {path.name}: keep one")
    return dict(sorted(files.items()))


def parse(name: str, files: Files) -> etree._Element:
    if name not in files:
        raise GenerationError(f"{name} is not in the package")
    parser = etree.XMLParser(resolve_entities=False, remove_comments=True, remove_pis=True)
    try:
        return etree.fromstring(files[name], parser)
    except etree.XMLSyntaxError as error:
        raise GenerationError(f"{name} is not well-formed: {error.msg}") from error


def with_includes(name: str, files: Files) -> list[etree._Element]:
    """A schema, then each schema that it includes."""
    names, schemas = [name], []
    for current in names:
        schemas.append(parse(current, files))
        for include in schemas[-1].iterchildren(XS + "include"):
            included = Path(include.get("schemaLocation", "")).name
            if included not in names:
                names.append(included)
    return schemas
