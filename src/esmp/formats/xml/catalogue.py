"""Finds the registry's entry for a root element, or for a document that is already a binding."""

from dataclasses import is_dataclass
from typing import TYPE_CHECKING

from esmp.errors import DocumentError, EsmpError, Problem, nearest, quoted, refusal
from esmp.formats.xml.layout import Member, layout_of
from esmp.formats.xml.packages import (
    VERSION_AT_END,
    check_one_package,
    entries_in_place_of,
    installed,
    is_built_in,
    is_ess_3_namespace,
)
from esmp.formats.xml.parsing.nodes import Element, local_name
from esmp.formats.xml.simple_types.facets import Restricted
from esmp.formats.xml.simple_types.values import InvalidValueError
from esmp_bindings.registry import DOCUMENTS, Binding, Entry

if TYPE_CHECKING:
    from typing_extensions import TypeIs

ROOTS = {entry.root for entry in DOCUMENTS}
"""The names of the built-in documents' root elements."""

_OWN_PACKAGES = ("esmp", "esmp_bindings")
_PLACEHOLDER_NAMESPACE = "urn:ebix.eu:ProofOfConcept:1:0"
"""An official schema declares this in place of a real namespace. Documents in it are read, but it is never advised."""
_LONGEST_QUOTED_NAMESPACE = 200
_LIKENESS_OF_A_TYPO = 0.85


class _UnsupportedProblem(Problem):
    """No binding reads this family or version, so nothing is known of the document's validity."""


def is_unsupported(problem: Problem) -> bool:
    """Whether the problem is that no binding reads the document, as opposed to a fault in the document."""
    return isinstance(problem, _UnsupportedProblem)


def is_document(value: object) -> "TypeIs[Binding]":
    """Whether the value is a whole document, of a built-in or an installed binding."""
    return entry_of_class(type(value)) is not None


def entry_of(document: object) -> Entry:
    """Returns the registry's entry for a document. Any other object raises EsmpError."""
    entry = entry_of_class(type(document))
    if entry is None:
        expected = "a document from esmp_bindings, or from generated bindings that are installed"
        raise EsmpError(f"expected {expected}, not {type(document).__name__}")
    return entry


def entry_of_class(binding: type) -> Entry | None:
    """Returns the entry for a document's class, or None for any other class."""
    return next((entry for entry in entries_in_module_of(binding) if entry.class_name == binding.__name__), None)


def entries_in_module_of(binding: type) -> list[Entry]:
    """Returns the entries for the documents in the module that defines a class, which may be a part of a document.

    The installed packages are searched only for a dataclass from outside `esmp` and `esmp_bindings`.
    """
    if not is_dataclass(binding):
        return []
    package, _, _ = binding.__module__.partition(".")
    known = DOCUMENTS if package in _OWN_PACKAGES else installed()
    return [entry for entry in known if entry.module == binding.__module__]


def other_versions(entry: Entry) -> list[Entry]:
    """Returns the other versions of a document, for a message to suggest.

    Versions from users' packages are included only if the entry is itself from one. The version with the placeholder
    namespace is never included.
    """
    known = DOCUMENTS if is_built_in(entry) else (*DOCUMENTS, *installed())
    versions = [other for other in known if other.family == entry.family and other.root == entry.root]
    return [other for other in _without_placeholder(versions) if other.version != entry.version]


def candidates(root: Element, expected: type | None = None) -> tuple[list[Entry], list[Problem]]:
    """Returns the entries that a root element may be, the likeliest first, and any deviation in its namespace.

    The `expected` class is the only candidate if it can have this root. A root that no binding fits is refused.
    """
    expected_entry = entry_of_class(expected) if expected else None
    if expected_entry and _fits_expected(root, expected_entry):
        return [expected_entry], []
    root_name = local_name(root)
    versions = [entry for entry in reversed(DOCUMENTS) if entry.root == root_name]
    if exact_matches := _exact_matches(root, versions):
        return exact_matches, []
    if not versions:
        raise _unknown_root_error(root)
    return _inexact_matches(root, versions)


def _fits_expected(root: Element, entry: Entry) -> bool:
    """Whether the root has the entry's name and namespace.

    If the entry is built in and has no namespace, as in early ESS, the root's DtdVersion must match too.
    """
    if entry.root != local_name(root) or entry.namespace != _namespace_of(root):
        return False
    if entry.namespace or not is_built_in(entry):
        return True
    return bool(_with_same_dtd_version(root, [entry]))


def _exact_matches(root: Element, versions: list[Entry]) -> list[Entry]:
    """Returns the entries with the root's namespace or, if it has none, with its DtdVersion.

    The built-in `versions`, or their replacements, are tried first, and then the installed packages. Of several
    matches, those whose fixed attributes the root has are preferred. Raises an EsmpError if several packages still
    match.
    """
    namespace = _namespace_of(root)
    if namespace:
        built_in = [entry for entry in versions if entry.namespace == namespace]
    else:
        built_in = _with_same_dtd_version(root, versions)
    matches = _in_use(built_in)
    if not matches:
        matches = [entry for entry in installed() if entry.namespace == namespace and entry.root == local_name(root)]
    if len(matches) > 1:
        matches = [entry for entry in matches if _has_fixed_attributes_of(entry, root)] or matches
        check_one_package(matches)
    return matches


def _inexact_matches(root: Element, versions: list[Entry]) -> tuple[list[Entry], list[Problem]]:
    """Returns the candidates for a root whose name is known but whose namespace is not, and the deviation to report.

    An official namespace of ESS 3 is no deviation. Raises a DocumentError if the root's version is missing or unknown.
    """
    namespace = _namespace_of(root)
    uses_dtd_version = root.get("DtdVersion") is not None or not any(entry.namespace for entry in versions)
    if uses_dtd_version:
        matches = _with_same_dtd_version(root, versions)
        version_sent = f"DtdVersion {quoted(root.get('DtdVersion'))}"
    else:
        matches = _guess_from_namespace(namespace, versions)
        version_sent = f"the version in the namespace {_quote_namespace(namespace)}"
    if not matches:
        raise _unknown_version_error(root, versions, version_sent)
    if uses_dtd_version and is_ess_3_namespace(namespace, local_name(root)):
        return _in_use(matches), []
    message = f"the namespace {quoted(namespace)} is not the official one: use {matches[0].namespace or 'none'}"
    return _in_use(matches), [Problem(message, root.sourceline, local_name(root))]


def _in_use(built_in_entries: list[Entry]) -> list[Entry]:
    """Returns the built-in entries. Where a package made with `--replace` has the same version, its entry is used."""
    return [entry for built_in in built_in_entries for entry in entries_in_place_of(built_in)]


def _without_placeholder(entries: list[Entry]) -> list[Entry]:
    return [entry for entry in entries if entry.namespace != _PLACEHOLDER_NAMESPACE]


def _has_fixed_attributes_of(entry: Entry, root: Element) -> bool:
    """Whether each attribute of the root whose value the entry's schema fixes, such as a version, has that value."""
    members = layout_of(entry.load()).attributes
    return all(_keeps_fixed_value(members[name], text) for name, text in root.items() if name in members)


def _keeps_fixed_value(attribute: Member, text: str) -> bool:
    """Whether the text is the attribute's fixed value. Any text will do if the attribute has none.

    A required text has its fixed value in `attribute.fixed`. Any other fixed value, such as a number, is a facet of the
    attribute's type, and is checked by parsing the text.
    """
    if attribute.fixed:
        return text.strip() == attribute.fixed
    if isinstance(attribute.content, Restricted) and attribute.content.fixed is not None:
        try:
            attribute.content.parse(text)
        except InvalidValueError:
            return False
    return True


def _with_same_dtd_version(root: Element, versions: list[Entry]) -> list[Entry]:
    """Returns the versions that have no namespace, and whose major number is the root's DtdVersion."""
    major = root.get("DtdVersion", "").strip()
    return [entry for entry in versions if not entry.namespace and entry.version.split(".")[0] == major]


def _guess_from_namespace(namespace: str, versions: list[Entry]) -> list[Entry]:
    """Returns the versions to try for an unofficial namespace. The version that the namespace ends in comes first.

    The list is empty if the namespace differs from an official one only in its version. That is an unknown version of
    the document, whose meaning must not be guessed.
    """
    official_stems = {VERSION_AT_END.sub("", entry.namespace) for entry in versions}
    if namespace and VERSION_AT_END.sub("", namespace) in official_stems:
        return []
    numbers = VERSION_AT_END.search(namespace)
    named_version = ".".join(numbers.groups()) if numbers else None
    return sorted(
        versions, key=lambda entry: (entry.namespace == _PLACEHOLDER_NAMESPACE, entry.version != named_version)
    )


def _unknown_version_error(root: Element, versions: list[Entry], version_sent: str) -> DocumentError:
    """Makes the error for a known root whose version is missing or not supported. It lists the known versions."""
    added = [entry for entry in installed() if (entry.family, entry.root) == (versions[0].family, versions[0].root)]
    known = _without_placeholder([*reversed(versions), *added])
    known_versions = ", ".join(dict.fromkeys(entry.version for entry in known))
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
    known = _without_placeholder([*DOCUMENTS, *installed()])
    roots_in_namespace = {entry.root for entry in known if entry.namespace == namespace}
    least_likeness = 0 if namespace else _LIKENESS_OF_A_TYPO
    if suggestion := nearest(name, roots_in_namespace, least_likeness):
        message = f"this is not the root of any CIM or ESS document; did you mean {suggestion}?"
        return refusal(message, root.sourceline, name)
    if namespace:
        return _not_supported_error(f"the namespace {_quote_namespace(namespace)} is not supported", root)
    return _not_supported_error("this root, which has no namespace, is not supported", root)


def _not_supported_error(cause: str, root: Element) -> DocumentError:
    """Makes the error for a document that no binding reads, with the advice to generate one."""
    advice = "make bindings from its XSD with `esmp generate PACKAGE --name NAME --out DIR`, and install them"
    return DocumentError([_UnsupportedProblem(f"{cause}: {advice}", root.sourceline, local_name(root))])


def _namespace_of(root: Element) -> str:
    """Returns the element's namespace, which is empty if it has none."""
    return str(root.tag).lstrip("{").rpartition("}")[0]


def _quote_namespace(namespace: str) -> str:
    """Quotes a namespace in full unless it is huge. Official namespaces are long, and differ only at their end."""
    return repr(namespace) if len(namespace) <= _LONGEST_QUOTED_NAMESPACE else quoted(namespace)
