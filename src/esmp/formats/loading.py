"""From what a caller hands over to a binding or the model, and from the model to a binding."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from typing import Any, TypeAlias

from esmp.errors import DocumentError, Problem, refusal, warn
from esmp.formats.dialects.reading import to_model
from esmp.formats.dialects.writing import to_binding
from esmp.formats.sources import Payload, Source, load, members, named
from esmp.formats.xml.catalogue import entry_of, is_document
from esmp.formats.xml.reader import EVERY_CODE, LocalCodes, decode
from esmp.formats.xml.writer import encode_with_problems
from esmp.model.documents import AnomalyReport, Confirmation, Document, Schedule
from esmp.model.profile import Profile
from esmp.model.series import Identifier, Series
from esmp.support.files import files_in
from esmp_bindings.registry import Binding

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
    """Warns of each deviation that it passes over."""
    with named(payload.name):
        document, deviations = decode(payload.data, strict=strict, local_codes=local_codes, as_columns=as_columns)
        if expected is not None and not isinstance(document, expected):
            found, wanted = (f"{c.__module__}.{c.__name__}" for c in (type(document), expected))
            raise refusal(f"this is a {found}, not a {wanted}", element=entry_of(document).root)
    for deviation in deviations:
        warn(f"{payload.name}: {deviation}" if payload.name else str(deviation))
    return document


def binding_of(source: Input, profile: Profile, *, as_columns: bool = False) -> tuple[Any, str | None]:
    """Read tolerantly, with the source's name. `as_columns` is for a caller that needs no object for each point."""
    if is_document(source):
        data, problems = encode_with_problems(source, profile.local_codes)
        # What a tolerant read gives, such as a long identifier, is welcome if it comes back unchanged.
        with suppress(DocumentError):
            again, _ = decode(data, strict=False, local_codes=profile.local_codes)
            if not problems or again == source:
                return again, None
        raise DocumentError(problems or [Problem("it holds a blank where a value is needed")])
    payload = load(source)
    return read_binding(payload, profile.local_codes, as_columns=as_columns), payload.name


def schedule_of(binding: object, profile: Profile) -> Schedule:
    schedule = to_model(binding, profile.time_zone)
    if not isinstance(schedule, Schedule):
        raise refusal("a schedule is needed here", element=entry_of(binding).root)
    return schedule


def read_schedule(source: Input, profile: Profile) -> Schedule:
    """Reads a source that must hold a schedule."""
    binding, name = binding_of(source, profile, as_columns=True)
    with named(name):
        return schedule_of(binding, profile)


def in_dialect(document: Document, domain: str | None = None) -> Any:
    """The binding for a document whose every quantity and identity must stay as it is."""
    if document.dialect.family == "cim" and isinstance(document, Schedule | AnomalyReport | Confirmation):
        document = replace(document, domain=document.domain or _common_area(document.series, domain))
        if domain and domain != document.domain:
            warn(f"the domain {domain} is not used, because the document shows its own: {document.domain}")
    binding, losses = to_binding(document)
    if changed := [Problem(loss.message) for loss in losses if loss.changes_meaning]:
        raise DocumentError(changed)
    for loss in losses:
        warn(loss.message)
    return binding


def _common_area(series: tuple[Series, ...], given: str | None) -> Identifier:
    areas = [{area for area in (one.key.in_area, one.key.out_area) if area} for one in series]
    common = set.intersection(*areas) if areas else set()
    if len(common) == 1:
        return common.pop()
    if not given:
        raise refusal("CIM needs a domain, and the series share no single area: give one (--domain, or a Domain row)")
    return Identifier(given)


def listed(sources: Any) -> Iterable[Any]:
    """One source may stand for a list of them."""
    is_one = isinstance(sources, str | bytes | bytearray | memoryview | Payload) or hasattr(sources, "read")
    return [sources] if is_one or not isinstance(sources, Iterable) else sources


def each_source(sources: Any) -> Iterator[Input]:
    """A folder stands for its files."""
    return files_in(() if sources is None else listed(sources))


def payload_of(source: Input) -> Payload:
    """A binding is written as well as it can be."""
    return Payload(encode_with_problems(source, EVERY_CODE)[0]) if is_document(source) else load(source)


def documents_in(source: Input) -> Iterable[Input]:
    """A zip may hold several."""
    return [source] if is_document(source) else members(load(source))
