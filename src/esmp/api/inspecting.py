"""Judges or describes each document in a file, for `esmp validate` and `esmp show`. A zip may hold several."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from esmp.errors import DocumentError, EsmpError, Problem, printable, warn
from esmp.formats.loading import read_binding
from esmp.formats.sources import Payload, Source, load, members, named
from esmp.formats.xml.catalogue import entry_of, is_unsupported
from esmp.formats.xml.faults import was_cut_short
from esmp.formats.xml.official import OfficialSchemas
from esmp.model.profile import Profile
from esmp.profiles import ProfileSource, load_profile
from esmp.views.reports.words import title_of


class SchemaVerdict(NamedTuple):
    """What the schema says of one document. The document is valid if there are no problems."""

    name: str | None
    """The name of its file, or of its member in a zip. None if it came from a stream."""
    problems: Sequence[Problem]
    title: str = ""
    """What kind of document it is, such as `CIM schedule 5.2`, if it could be read."""

    @property
    def summary(self) -> str:
        """The verdict in a few words. A document that esmp has no bindings for is not called invalid."""
        if not self.problems:
            return f"valid {self.title}"
        if all(is_unsupported(problem) for problem in self.problems):
            return "not supported"
        return "invalid"


class SchemaJudge:
    """Checks documents against esmp's bindings and, as a second opinion, against the official XSDs in a folder."""

    def __init__(self, profile: ProfileSource, xsd_folder: Path | None) -> None:
        self._local_codes = load_profile(profile).local_codes
        self._official = OfficialSchemas(xsd_folder) if xsd_folder else None

    def verdicts(self, source: Source) -> Iterable[SchemaVerdict]:
        """Returns the verdict on each document in the source."""
        try:
            return map(self._verdict, members(load(source)))
        except DocumentError as error:  # The file as a whole is refused, as when it is too large.
            return [SchemaVerdict(name=None, problems=error.problems)]

    def _verdict(self, payload: Payload) -> SchemaVerdict:
        """Returns the verdict on one document: the problems that esmp finds, and then those of the official XSD."""
        try:
            entry = entry_of(read_binding(payload, self._local_codes, strict=True))
        except DocumentError as error:
            problems = list(error.problems)
            # The XSD knows no more of an unsupported document, and would have to read all of a flood of faults.
            if self._official and not any(is_unsupported(problem) or was_cut_short(problem) for problem in problems):
                with suppress(EsmpError):  # The document may be too broken for a second opinion.
                    problems += self._official.problems(payload.data)
            return SchemaVerdict(payload.name, problems)
        problems = []
        if self._official and entry.family == "ess":
            warn(f"{payload.name or '-'}: ESS has no official XSD in the package, so only esmp's own schema applies")
        elif self._official:
            problems = self._official.problems(payload.data)
        return SchemaVerdict(payload.name, problems, title_of(entry))


def descriptions(source: Source, profile: Profile) -> Iterator[str | DocumentError]:
    """Yields each document in the source as text for a person, under its name if there are several.

    For a document that cannot be read it yields the error, so that the others are still shown.
    """
    from esmp.views.reports.text import describe  # Imported here, so that `validate` starts sooner.

    payloads = members(load(source))
    for payload in payloads:
        try:
            with named(payload.name):
                text = describe(read_binding(payload, profile.local_codes), profile.time_zone)
        except DocumentError as error:
            yield error
            continue
        if len(payloads) > 1:
            text = f"== {printable(payload.name)}\n{text}\n"
        yield text
