"""From what a caller hands over to a binding or the model, and from the model to a binding."""

import os
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from typing import Any, TypeAlias

from esmp.codec.catalogue import entry_of, is_document
from esmp.codec.reader import LocalCodes, decode
from esmp.codec.source import Payload, Source, load, members, named
from esmp.codec.writer import draft
from esmp.dialects.reading import to_model
from esmp.dialects.writing import to_binding
from esmp.errors import DocumentError, Problem, refusal, warn
from esmp.files import files_in
from esmp.model.documents import AnomalyReport, Confirmation, Document, Schedule
from esmp.model.profile import Profile
from esmp.model.series import Identifier, Series
from esmp.rules.book import Submission
from esmp.rules.verdict import judge
from esmp_bindings.registry import Binding

Input: TypeAlias = Source | Binding
"""A path, bytes, a binary file, or a document from `esmp_bindings`."""


def read_binding(
    payload: Payload, local_codes: LocalCodes, *, strict: bool = False, expected: type | None = None
) -> Any:
    """Warns of each deviation that it passes over."""
    with named(payload.name):
        document, deviations = decode(payload.data, strict=strict, local_codes=local_codes)
        if expected is not None and not isinstance(document, expected):
            found, wanted = (f"{c.__module__}.{c.__name__}" for c in (type(document), expected))
            raise refusal(f"this is a {found}, not a {wanted}", element=entry_of(document).root)
    for deviation in deviations:
        warn(f"{payload.name}: {deviation}" if payload.name else str(deviation))
    return document


def binding_of(source: Input, profile: Profile) -> tuple[Any, str | None]:
    """Read tolerantly, with the source's name."""
    if is_document(source):
        data, problems = draft(source, profile.local_codes)
        # What a tolerant read gives, such as a long identifier, is welcome if it comes back unchanged.
        with suppress(DocumentError):
            again, _ = decode(data, strict=False, local_codes=profile.local_codes)
            if not problems or again == source:
                return again, None
        raise DocumentError(problems or [Problem("it holds a blank where a value is needed")])
    payload = load(source)
    return read_binding(payload, profile.local_codes), payload.name


def schedule_of(binding: object, profile: Profile) -> Schedule:
    schedule = to_model(binding, profile.time_zone)
    if not isinstance(schedule, Schedule):
        raise refusal("a schedule is needed here", element=entry_of(binding).root)
    return schedule


def accepted_part(previous: Input, profile: Profile) -> Schedule:
    """The caller vouches that it was accepted, but not that every series in it was."""
    binding, name = binding_of(previous, profile)
    with named(name):
        schedule = schedule_of(binding, profile)
    # Without the version before it, nothing can be said of its gates.
    submission = Submission(schedule=schedule, profile=replace(profile, gates=()), received_at=schedule.created)
    return judge(submission).in_force or schedule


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


def each_source(sources: Any) -> Iterator[Input]:
    """One source may stand for a list of them, and a folder stands for its files."""
    is_one = isinstance(sources, str | bytes | os.PathLike | Payload) or hasattr(sources, "read")
    return files_in([sources] if is_one or is_document(sources) else sources or ())


def documents_in(source: Input) -> Iterable[Input]:
    """A zip may hold several."""
    return [source] if is_document(source) else members(load(source))
