"""Turns what a caller hands over into a binding or the model, and the model into a binding."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from typing import Any, TypeAlias

from esmp.errors import DocumentError, Problem, refusal, warn
from esmp.formats.dialects.reading import to_model
from esmp.formats.dialects.writing import to_binding
from esmp.formats.sources import Payload, Source, load, members, named
from esmp.formats.xml.catalogue import entry_of, is_document
from esmp.formats.xml.simple_types.values import EVERY_CODE, LocalCodes
from esmp.formats.xml.writer import encode_with_problems
from esmp.model.documents import AnomalyReport, Confirmation, Document, Schedule
from esmp.model.profile import Profile
from esmp.model.series import Identifier, Series
from esmp.support.files import files_in
from esmp_bindings.registry import Binding, Entry

Input: TypeAlias = Source | Binding
"""A path, bytes, a binary file, a draft, a reply, or a document from `esmp_bindings`."""


def read_binding(
    payload: Payload,
    local_codes: LocalCodes,
    *,
    strict: bool = False,
    expected: type | None = None,
    as_columns: bool = False,
) -> Any:
    """Parses XML into a binding, and warns of each deviation from the schema that a tolerant read passes over.

    If `expected` is given, a document of any other class is refused. `binding_of` explains `as_columns`.
    """
    from esmp.formats.xml.reader import decode  # Imported here, because work on a caller's binding needs no reader.

    with named(payload.name):
        document, deviations = decode(
            payload.data, strict=strict, local_codes=local_codes, as_columns=as_columns, expected=expected
        )
        if expected is not None and not isinstance(document, expected):
            entry = entry_of(document)
            message = f"this is a {entry.module}.{entry.class_name}, not a {expected.__module__}.{expected.__name__}"
            raise refusal(message, element=entry.root)
    for deviation in deviations:
        warn(f"{payload.name}: {deviation}" if payload.name else str(deviation))
    return document


def binding_of(source: Input, profile: Profile, *, as_columns: bool = False) -> tuple[Any, str | None]:
    """Reads any input tolerantly. Returns its binding, and the name of the source if it has one.

    An input that is already a binding is checked and copied. With `as_columns`, the points of any other input may stay
    columns of numbers. That is quicker, if the caller needs no object for each point.
    """
    if is_document(source):
        return _checked_copy(source, profile.local_codes), None
    payload = load(source)
    return read_binding(payload, profile.local_codes, as_columns=as_columns), payload.name


def _checked_copy(binding: object, local_codes: LocalCodes) -> Any:
    """Checks a caller's binding by writing it and reading it back. Returns the copy, or raises a DocumentError.

    A binding that breaks its schema is accepted if it comes back unchanged. A tolerant read can give such a binding,
    for example with an identifier that is too long.
    """
    from esmp.formats.xml.reader import decode

    data, problems = encode_with_problems(binding, local_codes)
    with suppress(DocumentError):
        copy, _ = decode(data, strict=False, local_codes=local_codes, expected=type(binding))
        if not problems or copy == binding:
            return copy
    raise DocumentError(problems or [Problem("it holds a blank where a value is needed")])


def schedule_of(binding: object, profile: Profile) -> Schedule:
    """The model of a schedule's binding. Raises a DocumentError for any other kind of document."""
    schedule = to_model(binding, profile.time_zone)
    if not isinstance(schedule, Schedule):
        raise refusal("a schedule is needed here", element=entry_of(binding).root)
    return schedule


def read_schedule(source: Input, profile: Profile) -> Schedule:
    """Reads a source that must hold a schedule."""
    binding, name = binding_of(source, profile, as_columns=True)
    with named(name):
        return schedule_of(binding, profile)


def in_dialect(document: Document, domain: str | None = None, entry: Entry | None = None) -> Any:
    """The document as a binding of its own dialect, with every quantity and identity unchanged.

    Raises a DocumentError if the dialect would change the meaning, and warns of any lesser loss.
    A CIM document without a domain gets the one area that all its series name, or else `domain`.
    `entry` names the class, where several have that dialect.
    """
    if document.dialect.family == "cim" and isinstance(document, Schedule | AnomalyReport | Confirmation):
        document = replace(document, domain=document.domain or _domain_for(document.series, domain))
        if domain and domain != document.domain:
            warn(f"the domain {domain} is not used, because the document shows its own: {document.domain}")
    binding, losses = to_binding(document, entry)
    if problems := [Problem(message) for message, changes_meaning in losses.items() if changes_meaning]:
        raise DocumentError(problems)
    for message in losses:
        warn(message)
    return binding


def _domain_for(all_series: tuple[Series, ...], fallback: str | None) -> Identifier:
    """The one area that every series names, or else the fallback. Raises a DocumentError if there is neither."""
    areas_by_series = [set(filter(None, (series.key.in_area, series.key.out_area))) for series in all_series]
    common_areas = set.intersection(*areas_by_series) if areas_by_series else set()
    if len(common_areas) == 1:
        return common_areas.pop()
    if not fallback:
        raise refusal("CIM needs a domain, and the series share no single area: give one (--domain, or a Domain row)")
    return Identifier(fallback)


def as_source_list(sources: Any) -> Iterable[Any]:
    """The sources in an argument that may be either one source or a collection of them."""
    # Text, bytes and open files can be iterated, and yet each is a single source.
    is_single = isinstance(sources, str | bytes | bytearray | memoryview | Payload) or hasattr(sources, "read")
    if is_single or not isinstance(sources, Iterable):
        return [sources]
    return sources


def each_source(sources: Any) -> Iterator[Input]:
    """Each source in an argument that may be None, one source or several. A folder is replaced by its files."""
    return files_in(() if sources is None else as_source_list(sources))


def payload_of(source: Input) -> Payload:
    """The bytes of any input. A binding is written as XML even if it is invalid, so that a reader finds its faults."""
    if is_document(source):
        data, _ = encode_with_problems(source, EVERY_CODE)
        return Payload(data)
    return load(source)


def documents_in(source: Input) -> Iterable[Input]:
    """Each document in one input. A zip may hold several, and any other input is one."""
    if is_document(source):
        return [source]
    return members(load(source))
