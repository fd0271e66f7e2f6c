"""A schedule that has been built and checked with the rules, but not sent yet."""

import itertools
import os
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from datetime import UTC, tzinfo
from pathlib import Path

from esmp.core.rules.book import Finding
from esmp.core.rules.verdict import judge
from esmp.formats.dialects.reading import single_values
from esmp.formats.file_names import name_stem
from esmp.formats.loading import in_dialect
from esmp.formats.xml.simple_types.values import EVERY_CODE
from esmp.formats.xml.writer import encode
from esmp.model.documents import Schedule
from esmp.model.time import day_of
from esmp.support.files import write_new
from esmp.trader.building.amendments import AmendedSchedule
from esmp.trader.building.draft_warnings import missing_acknowledgements, repeated_differences, repeated_refusal
from esmp.trader.building.holding import hold_back
from esmp.trader.building.versions import with_series_versions
from esmp.trader.history.history import History
from esmp.trader.history.trades import changes_by_trade
from esmp_bindings.registry import AnySchedule


@dataclass(frozen=True)
class Draft:
    """A schedule that was built, and what the rules find in it."""

    document: AnySchedule
    findings: tuple[Finding, ...]
    _zone: tzinfo = field(default=UTC, repr=False, compare=False)
    """The time zone in which the file name counts the delivery day."""
    changed: bool = field(default=True, compare=False)
    """False if it has the quantities that are already in force, so that there is no need to send it."""

    @property
    def version(self) -> int:
        """The schedule's version."""
        return int(single_values(self.document)["version"])

    @property
    def accepted(self) -> bool:
        """Whether an operator with the same profile would accept all of it."""
        return all(finding.severity != "reject" for finding in self.findings)

    @property
    def xml(self) -> bytes:
        """The document as the bytes to send."""
        return encode(self.document, EVERY_CODE)

    @property
    def file_name(self) -> str:
        """The customary name of its file, made of the delivery day, the party, the receiver and the version."""
        header = single_values(self.document)
        day = day_of(header["interval"], self._zone)
        party = header.get("subject") or header["sender"]
        stem = name_stem(day, party, header["receiver"], header["version"])
        return f"{stem}.xml"

    def save(self, folder: str | os.PathLike[str]) -> Path:
        """Writes the schedule into the folder, whole or not at all, and returns the file's path.

        Nothing is overwritten: if another file has its name, the name gets a number.
        """
        name = self.file_name
        stem = name.removesuffix(".xml")
        numbered_names = (f"{stem}_{number}.xml" for number in itertools.count(2))
        return write_new(Path(folder), itertools.chain([name], numbered_names), self.xml)


def checked_draft(schedule: Schedule, history: History, *, hold_late: bool = False, is_adopted: bool = False) -> Draft:
    """Makes a draft of the schedule, with the findings of an operator that receives it at its creation time.

    With `hold_late`, the steps that can no longer change keep what is in force, and warnings say so. A schedule
    that `is_adopted` follows the latest replies, so it gets no warning for quantities that failed before.
    """
    profile = history.profile
    held_back: list[Finding] = []
    if hold_late:
        amended = AmendedSchedule(schedule, history)
        hold_back(amended)
        schedule = amended.finished()
        held_back += amended.findings(compared_with="you gave")
    if history.id:
        schedule = with_series_versions(schedule, history)
    document = in_dialect(schedule)
    # A document that cannot be written is refused here, and not only when the user asks for its XML.
    encode(document, profile.local_codes)
    findings = judge(history.submission_of(schedule)).findings
    warnings = [*held_back, *missing_acknowledgements(history), *repeated_refusal(schedule, history)]
    if not is_adopted:
        warnings += repeated_differences(schedule, history)
    is_known = history.in_force is not None and history.is_certain and not history.may_still_arrive
    changed = not is_known or bool(changes_by_trade(schedule, history.series_in_force))
    return Draft(document, (*findings, *warnings), profile.time_zone, changed)


def with_findings(draft: Draft, findings: Iterable[Finding]) -> Draft:
    """The draft with these findings after its own."""
    return replace(draft, findings=(*draft.findings, *findings))
