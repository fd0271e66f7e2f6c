"""Finds the installed packages of bindings that `esmp generate` made, and relates their documents to the built-in ones.

Each package announces its registry through an entry point. A replacing package was generated with `--replace`.
"""

import os
import re
import sys
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import fields
from functools import cache
from importlib import import_module
from pathlib import Path
from types import ModuleType
from typing import NamedTuple

from esmp.errors import EsmpError, warn
from esmp_bindings.registry import DOCUMENTS, Entry

VERSION_AT_END = re.compile(r"(\d+)[:.-](\d+)$")

_ENTRY_POINT_GROUP = "esmp.bindings"
_REPLACING_ENTRY_POINT = ".registry:REPLACING_DOCUMENTS"
"""How the entry point of a replacing package ends."""
_CIM_PREFIX = re.compile(r"^(urn:iec62325\.351:tc57wg16:451-\w:|https://cim4\.eu/esmp/ns/)")
"""Matches the start of a CIM namespace. ENTSO-E's newer schemas have the second form."""
_BUILT_IN_KINDS = {entry.kind for entry in DOCUMENTS}


class InstalledPackage(NamedTuple):
    """One installed package of bindings."""

    name: str
    """The name by which it is imported."""
    replaces: bool
    """Whether its bindings and code lists take the place of the built-in ones."""
    documents: tuple[Entry, ...]

    def codes(self) -> ModuleType:
        """Imports the module with its code lists."""
        return import_module(f"{self.name}.codes")


@cache
def replacing_packages() -> list[InstalledPackage]:
    """Returns the installed packages that replace built-in bindings and code lists. No other package is loaded."""
    return installed_packages(only_replacing=True)


def installed_packages(*, only_replacing: bool = False) -> list[InstalledPackage]:
    """Returns each installed package, in the order of their names. A broken one gets a warning instead."""
    if not _may_have_entry_point(_REPLACING_ENTRY_POINT if only_replacing else _ENTRY_POINT_GROUP):
        return []
    from importlib.metadata import entry_points

    packages = []
    for entry_point in sorted(entry_points(group=_ENTRY_POINT_GROUP), key=lambda entry_point: entry_point.name):
        replaces = entry_point.value.endswith(_REPLACING_ENTRY_POINT)
        if only_replacing and not replaces:
            continue
        try:
            documents = tuple(_classified(Entry(*values)) for values in entry_point.load())
        except Exception as error:  # noqa: BLE001 - One broken package must not stop the others.
            warn(f"the bindings {entry_point.name} are passed over ({error}): generate and install them again")
        else:
            packages.append(InstalledPackage(entry_point.module.partition(".")[0], replaces, documents))
    return packages


@cache
def installed() -> tuple[Entry, ...]:
    """Returns the documents of all the installed packages.

    Finding the packages takes time, so callers look among the built-in documents first.
    """
    return tuple(entry for package in installed_packages() for entry in package.documents)


def _may_have_entry_point(text: str) -> bool:
    """Whether an installed project may have this text in its list of entry points. False means that none has.

    Importing `importlib.metadata` would slow the start of every command, so this quick look comes first.
    """
    for location in sys.path:
        try:
            names = os.listdir(location or os.curdir)  # noqa: PTH208
        except NotADirectoryError:
            return True  # This may be a zip of packages, which is not searched here.
        except OSError:
            continue
        projects = [name for name in names if name.endswith((".dist-info", ".egg-info"))]
        for project in projects:
            with suppress(OSError):
                if text.encode() in Path(location, project, "entry_points.txt").read_bytes():
                    return True
    return False


def entries_in_place_of(built_in: Entry) -> list[Entry]:
    """Returns the entries that a replacing package has for a built-in one, or else only the built-in one itself."""
    replacements = []
    for package in replacing_packages():
        replacements += [entry for entry in package.documents if is_same_version(entry, built_in)]
    check_one_package(replacements)
    return replacements or [built_in]


def is_same_version(first: Entry, second: Entry) -> bool:
    """Whether two entries stand for the same version of the same document, whichever packages they are from."""
    return (first.root, first.namespace, first.version) == (second.root, second.namespace, second.version)


def package_of(entry: Entry) -> str:
    """Returns the name of the package that holds the entry's class."""
    return entry.module.partition(".")[0]


def is_built_in(entry: Entry) -> bool:
    return package_of(entry) == "esmp_bindings"


def check_one_package(entries: list[Entry]) -> None:
    """Raises an EsmpError if these entries for one root and namespace come from several packages."""
    packages = {package_of(entry) for entry in entries}
    if len(packages) > 1:
        namespace = entries[0].namespace
        claimed = f"the namespace {namespace}" if namespace else f"the root {entries[0].root} without a namespace"
        raise conflict_error(packages, claimed)


def conflict_error(packages: Iterable[str], claimed: str) -> EsmpError:
    """Makes the error for packages that claim the same thing. It is no DocumentError, since no document is at fault."""
    return EsmpError(
        f"the installed packages {' and '.join(sorted(packages))} each claim {claimed}:"
        " uninstall all but one, or generate one package from all the schemas"
    )


def built_in_versions_of(entry: Entry) -> list[Entry]:
    """Returns the built-in entries with the same root, whose namespace differs from this one's at most in version."""
    return [other for other in DOCUMENTS if other.root == entry.root and _lineage(other) == _lineage(entry)]


def is_ess_3_namespace(namespace: str, root: str) -> bool:
    """Whether this is an official namespace of ESS 3.0 to 3.3, although the built-in bindings of those have none."""
    return re.fullmatch(rf"urn:entsoe\.eu:wgedi:ess:{re.escape(root.lower())}:3:[0-3]", namespace) is not None


def _has_dtd_version(entry: Entry) -> bool:
    """Whether the entry is identified by a DtdVersion, as in early ESS: it has no namespace, or one of ESS 3."""
    return not entry.namespace or is_ess_3_namespace(entry.namespace, entry.root)


def _dtd_version(entry: Entry) -> str:
    """Returns the DtdVersion that a user's schema fixes for the root, or else the major number of the version."""
    root_fields = () if is_built_in(entry) else fields(entry.load())
    for field in root_fields:
        if field.metadata.get("name") == "DtdVersion" and isinstance(field.default, str | int):
            return str(field.default)
    return entry.version.partition(".")[0]


def _lineage(entry: Entry) -> str:
    """Returns a key that is equal for related versions of a document.

    It is the namespace without its version, with both forms of CIM's prefix made alike. For early ESS it is the
    DtdVersion.
    """
    if _has_dtd_version(entry):
        return _dtd_version(entry)
    stem = VERSION_AT_END.sub("", entry.namespace).rstrip(":/")
    return _CIM_PREFIX.sub("cim:", stem)


def _classified(entry: Entry) -> Entry:
    """Gives a user's document the family and kind of the built-in one that it is a version of, if there is one.

    For early ESS it gets the version and the DOCTYPE too. The kind is what admits a document to the scheduling process.
    So an unrelated document whose kind has a built-in name gets `custom_` before that name.
    """
    versions = built_in_versions_of(entry)
    if not versions:
        is_kind_taken = entry.kind in _BUILT_IN_KINDS
        return entry._replace(kind=f"custom_{entry.kind}") if is_kind_taken else entry
    newest = versions[-1]
    if _has_dtd_version(entry):
        return entry._replace(family=newest.family, kind=newest.kind, version=newest.version, doctype=newest.doctype)
    return entry._replace(family=newest.family, kind=newest.kind)
