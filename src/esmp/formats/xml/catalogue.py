"""Chooses the binding for a root element, and says which registry entry a binding is."""

import re
from functools import cache
from typing import TYPE_CHECKING

from lxml import etree

from esmp.errors import DocumentError, EsmpError, Problem, nearest, quoted, refusal, warn
from esmp_bindings.registry import DOCUMENTS, Binding, Entry

if TYPE_CHECKING:
    from typing_extensions import TypeIs

ROOTS = {entry.root for entry in DOCUMENTS}

_BY_CLASS = {(entry.module, entry.class_name): entry for entry in DOCUMENTS}
_VERSION = re.compile(r"(\d+)[:.-](\d+)$")


class NotSupportedError(DocumentError):
    """No binding reads this family or version, so nothing is known of the document's validity."""


class _Unsupported(Problem):
    pass


def is_unsupported(problem: Problem) -> bool:
    return isinstance(problem, _Unsupported)


def _not_supported(what: str, root: etree._Element) -> NotSupportedError:
    advice = "make bindings from its XSD with `esmp generate PACKAGE --name NAME --out DIR`, and install them"
    return NotSupportedError([_Unsupported(f"{what}: {advice}", root.sourceline, str(root.tag).rpartition("}")[2])])


@cache
def installed() -> tuple[Entry, ...]:
    """The documents of the packages that `esmp generate` made. Finding them takes time, so this is asked last."""
    from importlib.metadata import entry_points

    entries = []
    for point in sorted(entry_points(group="esmp.bindings"), key=lambda point: point.name):
        try:
            entries += [Entry(*entry) for entry in point.load()]
        except Exception as error:  # noqa: BLE001 - One broken package must not stop the others.
            warn(f"the bindings {point.name} are passed over ({error}): generate and install them again")
    # A kind's name is what admits a document to the scheduling process, which knows only its own bindings.
    own_kinds = {entry.kind for entry in DOCUMENTS}
    return tuple(entry._replace(kind=f"custom_{entry.kind}") if entry.kind in own_kinds else entry for entry in entries)


def is_document(value: object) -> "TypeIs[Binding]":
    return _entry_of_class(type(value)) is not None


def entry_of(document: object) -> Entry:
    if not (entry := _entry_of_class(type(document))):
        expected = "a document from esmp_bindings, or from generated bindings that are installed"
        raise EsmpError(f"expected {expected}, not {type(document).__name__}")
    return entry


def _entry_of_class(binding: type) -> Entry | None:
    key = binding.__module__, binding.__name__
    if not hasattr(binding, "__dataclass_fields__") or key[0].partition(".")[0] in ("esmp", "esmp_bindings"):
        return _BY_CLASS.get(key)
    return next((entry for entry in installed() if (entry.module, entry.class_name) == key), None)


def candidates(root: etree._Element) -> tuple[list[Entry], list[Problem]]:
    """The entries that the root may be, the likeliest first, and what a strict read would refuse."""
    namespace, _, name = str(root.tag).lstrip("{").rpartition("}")
    entries = [entry for entry in reversed(DOCUMENTS) if entry.root == name]
    major = root.get("DtdVersion")
    numbered = [e for e in entries if not e.namespace and e.version.split(".")[0] == (major or "").strip()]
    exact = [entry for entry in entries if entry.namespace == namespace] if namespace else numbered
    if exact := exact or [entry for entry in installed() if (entry.namespace, entry.root) == (namespace, name)]:
        return exact, []
    if not entries:
        raise _unknown_root(root, namespace, name)

    if major is not None or not any(entry.namespace for entry in entries):
        matching, asked = numbered, f"DtdVersion {quoted(major)}"
        official = bool(re.fullmatch(rf"urn:entsoe\.eu:wgedi:ess:{name.lower()}:3:[0-3]", namespace))
    else:
        # A known namespace with other numbers is another version, whose meaning we cannot know.
        other_version = any(_VERSION.sub("", e.namespace) == _VERSION.sub("", namespace) for e in entries)
        version = ".".join(numbers.groups()) if (numbers := _VERSION.search(namespace)) else None
        matching = [] if other_version and namespace else sorted(entries, key=lambda e: e.version != version)
        asked, official = f"the version in the namespace {_in_full(namespace)}", False
    if not matching:
        known = ", ".join(dict.fromkeys(entry.version for entry in reversed(entries)))
        if not namespace and not (major or "").strip():
            raise refusal(f"DtdVersion is missing; the known versions are {known}", root.sourceline, name)
        raise _not_supported(f"{asked} is not supported (the known versions are {known})", root)
    if official:
        return matching, []
    message = f"the namespace {quoted(namespace)} is not the official one: use {matching[0].namespace or 'none'}"
    return matching, [Problem(message, root.sourceline, name)]


def _unknown_root(root: etree._Element, namespace: str, name: str) -> DocumentError:
    """A wrong name within a known family is invalid; any other family is merely not supported."""
    roots = {entry.root for entry in (*DOCUMENTS, *installed()) if entry.namespace == namespace}
    if meant := nearest(name, roots, 0 if namespace else 0.85):
        return refusal(f"this is not the root of any CIM or ESS document; did you mean {meant}?", root.sourceline, name)
    family = f"the namespace {_in_full(namespace)}" if namespace else "this root, which has no namespace,"
    return _not_supported(f"{family} is not supported", root)


def _in_full(namespace: str) -> str:
    """Official namespaces are long, and differ at the end."""
    return repr(namespace) if len(namespace) <= 200 else quoted(namespace)
