"""Finds the registry's entry for a root element, or for a document that is already a binding."""

import re
from functools import cache
from typing import TYPE_CHECKING

from esmp.errors import DocumentError, EsmpError, Problem, nearest, quoted, refusal, warn
from esmp.formats.xml.parsing.nodes import Element, local_name
from esmp_bindings.registry import DOCUMENTS, Binding, Entry

if TYPE_CHECKING:
    from typing_extensions import TypeIs

ROOTS = {entry.root for entry in DOCUMENTS}
"""The names of the built-in documents' root elements."""

_BUILT_IN_BY_CLASS = {(entry.module, entry.class_name): entry for entry in DOCUMENTS}
_OWN_PACKAGES = ("esmp", "esmp_bindings")
_VERSION_AT_END = re.compile(r"(\d+)[:.-](\d+)$")
_LONGEST_QUOTED_NAMESPACE = 200
_LIKENESS_OF_A_TYPO = 0.85


class NotSupportedError(DocumentError):
    """No binding reads this family or version, so nothing is known of the document's validity."""


class _UnsupportedProblem(Problem):
    """The problem in a NotSupportedError. Its class tells it apart where only the problems are passed on."""


def is_unsupported(problem: Problem) -> bool:
    """Whether the problem is that no binding reads the document, as opposed to a fault in the document."""
    return isinstance(problem, _UnsupportedProblem)


@cache
def installed() -> tuple[Entry, ...]:
    """Returns the documents of the installed packages that `esmp generate` made.

    Finding the packages takes time, so callers look among the built-in documents first.
    """
    from importlib.metadata import entry_points

    entries = []
    for package in sorted(entry_points(group="esmp.bindings"), key=lambda package: package.name):
        try:
            entries += [Entry(*fields) for fields in package.load()]
        except Exception as error:  # noqa: BLE001 - One broken package must not stop the others.
            warn(f"the bindings {package.name} are passed over ({error}): generate and install them again")
    return tuple(map(_with_distinct_kind, entries))


def _with_distinct_kind(entry: Entry) -> Entry:
    """Renames the kind of a user's document if a built-in document has the same kind.

    The kind is what admits a document to the scheduling process, which knows only the built-in bindings.
    """
    if any(built_in.kind == entry.kind for built_in in DOCUMENTS):
        return entry._replace(kind=f"custom_{entry.kind}")
    return entry


def is_document(value: object) -> "TypeIs[Binding]":
    """Whether the value is a whole document, of a built-in or an installed binding."""
    return _entry_of_class(type(value)) is not None


def entry_of(document: object) -> Entry:
    """Returns the registry's entry for a document. Any other object raises EsmpError."""
    entry = _entry_of_class(type(document))
    if entry is None:
        expected = "a document from esmp_bindings, or from generated bindings that are installed"
        raise EsmpError(f"expected {expected}, not {type(document).__name__}")
    return entry


def _entry_of_class(binding: type) -> Entry | None:
    """Returns the entry for a document's class. Installed packages are searched only for a foreign dataclass."""
    full_name = (binding.__module__, binding.__name__)
    package, _, _ = binding.__module__.partition(".")
    if package in _OWN_PACKAGES or not hasattr(binding, "__dataclass_fields__"):
        return _BUILT_IN_BY_CLASS.get(full_name)
    return next((entry for entry in installed() if (entry.module, entry.class_name) == full_name), None)


def candidates(root: Element) -> tuple[list[Entry], list[Problem]]:
    """Returns the entries that a root element may be, the likeliest first, and any deviation in its namespace.

    A root that no binding fits is refused.
    """
    versions = [entry for entry in reversed(DOCUMENTS) if entry.root == local_name(root)]
    if exact_matches := _exact_matches(root, versions):
        return exact_matches, []
    if not versions:
        raise _unknown_root_error(root)

    # The root's name is known, but its namespace or its version is not.
    uses_dtd_version = root.get("DtdVersion") is not None or not any(entry.namespace for entry in versions)
    if uses_dtd_version:
        matches = _with_same_dtd_version(root, versions)
        version_sent = f"DtdVersion {quoted(root.get('DtdVersion'))}"
    else:
        matches = _guess_from_namespace(_namespace_of(root), versions)
        version_sent = f"the version in the namespace {_quote_namespace(_namespace_of(root))}"
    if not matches:
        raise _unknown_version_error(root, versions, version_sent)
    if uses_dtd_version and _has_ess_3_namespace(root):
        return matches, []
    official = matches[0].namespace or "none"
    message = f"the namespace {quoted(_namespace_of(root))} is not the official one: use {official}"
    return matches, [Problem(message, root.sourceline, local_name(root))]


def _exact_matches(root: Element, versions: list[Entry]) -> list[Entry]:
    """Returns the built-in versions with the root's namespace or DtdVersion, or else the installed ones that fit."""
    namespace = _namespace_of(root)
    if namespace:
        built_in = [entry for entry in versions if entry.namespace == namespace]
    else:
        built_in = _with_same_dtd_version(root, versions)
    if built_in:
        return built_in
    return [entry for entry in installed() if entry.namespace == namespace and entry.root == local_name(root)]


def _with_same_dtd_version(root: Element, versions: list[Entry]) -> list[Entry]:
    """Returns the versions that have no namespace, and whose major number is the root's DtdVersion."""
    major = root.get("DtdVersion", "").strip()
    return [entry for entry in versions if not entry.namespace and entry.version.split(".")[0] == major]


def _guess_from_namespace(namespace: str, versions: list[Entry]) -> list[Entry]:
    """Returns the versions to try for an unofficial namespace. A version that it names at its end comes first.

    An official namespace with other numbers gets none. It is another version, whose meaning is not known.
    """
    official_stems = {_VERSION_AT_END.sub("", entry.namespace) for entry in versions}
    if namespace and _VERSION_AT_END.sub("", namespace) in official_stems:
        return []
    numbers = _VERSION_AT_END.search(namespace)
    named_version = ".".join(numbers.groups()) if numbers else None
    return sorted(versions, key=lambda entry: entry.version != named_version)


def _has_ess_3_namespace(root: Element) -> bool:
    """Whether the root is in an official namespace of ESS 3.0 to 3.3, although the bindings of those have none."""
    official = rf"urn:entsoe\.eu:wgedi:ess:{local_name(root).lower()}:3:[0-3]"
    return re.fullmatch(official, _namespace_of(root)) is not None


def _unknown_version_error(root: Element, versions: list[Entry], version_sent: str) -> DocumentError:
    """Makes the error for a known root whose version is missing or not supported. It lists the known versions."""
    known_versions = ", ".join(dict.fromkeys(entry.version for entry in reversed(versions)))
    if not _namespace_of(root) and not root.get("DtdVersion", "").strip():
        message = f"DtdVersion is missing; the known versions are {known_versions}"
        return refusal(message, root.sourceline, local_name(root))
    return _not_supported_error(f"{version_sent} is not supported (the known versions are {known_versions})", root)


def _unknown_root_error(root: Element) -> DocumentError:
    """Makes the error for a root of an unknown name.

    A wrong name in a known namespace, or a near miss without a namespace, makes the document invalid. Any other
    document is merely not supported.
    """
    namespace = _namespace_of(root)
    name = local_name(root)
    roots_in_namespace = {entry.root for entry in (*DOCUMENTS, *installed()) if entry.namespace == namespace}
    least_likeness = 0 if namespace else _LIKENESS_OF_A_TYPO
    if suggestion := nearest(name, roots_in_namespace, least_likeness):
        message = f"this is not the root of any CIM or ESS document; did you mean {suggestion}?"
        return refusal(message, root.sourceline, name)
    if namespace:
        return _not_supported_error(f"the namespace {_quote_namespace(namespace)} is not supported", root)
    return _not_supported_error("this root, which has no namespace, is not supported", root)


def _not_supported_error(cause: str, root: Element) -> NotSupportedError:
    """Makes the error for a document that no binding reads, with the advice to generate one."""
    advice = "make bindings from its XSD with `esmp generate PACKAGE --name NAME --out DIR`, and install them"
    return NotSupportedError([_UnsupportedProblem(f"{cause}: {advice}", root.sourceline, local_name(root))])


def _namespace_of(root: Element) -> str:
    """Returns the element's namespace, which is empty if it has none."""
    return str(root.tag).lstrip("{").rpartition("}")[0]


def _quote_namespace(namespace: str) -> str:
    """Quotes a namespace in full unless it is huge. Official namespaces are long, and differ only at their end."""
    return repr(namespace) if len(namespace) <= _LONGEST_QUOTED_NAMESPACE else quoted(namespace)
