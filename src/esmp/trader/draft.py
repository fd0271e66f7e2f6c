"""A schedule that is ready to be sent."""

import itertools
import os
from dataclasses import dataclass, field
from datetime import UTC, tzinfo
from pathlib import Path

from esmp.core.rules.book import DayContext, Finding, Submission
from esmp.core.rules.verdict import judge
from esmp.formats.dialects.reading import leaves
from esmp.formats.file_names import name_stem
from esmp.formats.loading import in_dialect
from esmp.formats.xml.reader import EVERY_CODE
from esmp.formats.xml.writer import encode
from esmp.model.documents import Schedule
from esmp.model.profile import Profile
from esmp.model.time import day_of
from esmp.support.files import write_new
from esmp_bindings.registry import AnySchedule


@dataclass(frozen=True)
class Draft:
    """A schedule that was built, and what the rules find in it."""

    document: AnySchedule
    findings: tuple[Finding, ...]
    _zone: tzinfo = field(default=UTC, repr=False, compare=False)

    @property
    def accepted(self) -> bool:
        """An operator with the same profile would refuse nothing."""
        return all(finding.severity != "reject" for finding in self.findings)

    @property
    def xml(self) -> bytes:
        return encode(self.document, EVERY_CODE)

    @property
    def file_name(self) -> str:
        header = leaves(self.document)
        day, party = day_of(header["interval"], self._zone), header.get("subject") or header["sender"]
        return f"{name_stem(day, party, header['receiver'], header['version'])}.xml"

    def save(self, folder: str | os.PathLike[str]) -> Path:
        """Writes it whole. If another file has its name, the name gets a number."""
        name = self.file_name
        numbered = (f"{name.removesuffix('.xml')}_{number}.xml" for number in itertools.count(2))
        return write_new(Path(folder), itertools.chain([name], numbered), self.xml)


def draft_of(schedule: Schedule, in_force: Schedule | None, day_ahead: Schedule | None, profile: Profile) -> Draft:
    document = in_dialect(schedule)
    encode(document, profile.local_codes)  # Refuses here what could not be written later.
    submission = Submission(
        schedule=schedule,
        profile=profile,
        received_at=schedule.created,
        previous=in_force,
        _context=DayContext(day_ahead=day_ahead),
    )
    return Draft(document, judge(submission).findings, profile.time_zone)
