"""One version of a schedule that was sent, and what the operator's replies say of it."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import datetime, tzinfo
from typing import Any, Self

from esmp.model.documents import Acknowledgement, AnomalyReport, Confirmation, Rejection, Schedule
from esmp.model.reason_codes import (
    FULLY_ACCEPTED,
    FULLY_REFUSED,
    PARTLY_ACCEPTED,
    SERIES_PARTLY_ACCEPTED,
    SERIES_REFUSED,
    UNREADABLE,
    VERSION_CONFLICT,
)
from esmp.model.series import Reason, Series
from esmp.model.time import Interval, merged
from esmp.views.reports.words import interval_text

Report = AnomalyReport | Confirmation
"""A reply that comes from matching, unlike an acknowledgement."""


def codes(reasons: Iterable[Reason]) -> set[str]:
    """The codes of the reasons, without their texts."""
    return {reason.code for reason in reasons}


def codes_on(parts: Iterable[Series | Rejection]) -> set[str]:
    """The reason codes that any of these series or rejections carries."""
    return {reason.code for part in parts for reason in part.reasons}


def verdict_of(acknowledgement: Acknowledgement) -> str:
    """The acknowledgement's verdict, as one of FULLY_ACCEPTED, PARTLY_ACCEPTED and FULLY_REFUSED.

    A header that does not say that something is accepted is a refusal. One that says "fully accepted" counts as
    partly accepted if the acknowledgement also refuses a series, or a part of one.
    """
    header_codes = codes(acknowledgement.reasons)
    if FULLY_REFUSED in header_codes:
        return FULLY_REFUSED
    if PARTLY_ACCEPTED in header_codes:
        return PARTLY_ACCEPTED
    if FULLY_ACCEPTED not in header_codes:
        return FULLY_REFUSED
    if codes_on(acknowledgement.rejections) & {SERIES_REFUSED, SERIES_PARTLY_ACCEPTED}:
        return PARTLY_ACCEPTED
    return FULLY_ACCEPTED


@dataclass(eq=False)
class SentVersion:
    """One document that went to the operator, with the replies to it. What is not known of it is None."""

    id: str | None
    version: int | None
    created: datetime | None = None
    schedule: Schedule | None = None
    """None if the document is broken, or is known only from the replies."""
    type: str | None = None
    """The document type."""
    acknowledgements: list[Acknowledgement] = field(default_factory=list)
    """The oldest first."""
    reports: list[Report] = field(default_factory=list)
    """The oldest first."""
    last_named: float = 0
    """When the operator last made a report that gives this version's number, in seconds since 1970."""
    file_name: str = ""
    """The name of the file that holds it, without the folder."""
    is_said_to_be_accepted: bool = False
    """Whether the user vouches for its acceptance, so that it needs no reply."""

    @classmethod
    def of(cls, schedule: Schedule, **known: Any) -> Self:
        """The version whose document is this schedule. `known` gives further fields."""
        return cls(schedule.id, schedule.version, schedule.created, schedule, schedule.type, **known)

    def has_id(self, identification: str | None) -> bool:
        """Whether it was sent under this identification. False if the identification is None."""
        return identification is not None and self.id == identification

    @property
    def timestamp(self) -> float:
        """Its creation time in seconds since 1970, to sort by. It is 0 if that time is not known."""
        return self.created.timestamp() if self.created else 0

    @property
    def confirmations(self) -> list[Confirmation]:
        """The confirmations among its reports, the oldest first."""
        return [report for report in self.reports if isinstance(report, Confirmation)]

    @property
    def acknowledgement(self) -> Acknowledgement | None:
        """The acknowledgement that counts, or None if there is none.

        That is the last, because some operators check in two stages. But an earlier acceptance counts instead of a last
        refusal if that only refuses a second or an unreadable copy, or if the operator has reported on this version.
        """
        if not self.acknowledgements:
            return None
        last = self.acknowledgements[-1]
        acceptances = [reply for reply in self.acknowledgements if verdict_of(reply) != FULLY_REFUSED]
        if not acceptances:
            return last
        refuses_a_copy = codes(last.reasons) & {VERSION_CONFLICT, UNREADABLE}
        if refuses_a_copy or self.reports:
            return acceptances[-1]
        return last

    @property
    def is_accepted(self) -> bool:
        """Whether the operator accepted this version, wholly or in part.

        Without an acknowledgement, a report counts as acceptance: an operator reports only on what it has accepted.
        """
        if acknowledgement := self.acknowledgement:
            return verdict_of(acknowledgement) != FULLY_REFUSED
        return bool(self.reports) or self.is_said_to_be_accepted

    @property
    def is_refused(self) -> bool:
        """Whether the operator refused this version as a whole."""
        return bool(self.acknowledgements) and not self.is_accepted

    @property
    def is_unanswered(self) -> bool:
        """Whether there is no reply to this version."""
        return not self.acknowledgements and not self.is_accepted

    @property
    def has_version_conflict(self) -> bool:
        """Whether it was refused because the operator had accepted its version number already."""
        return self.is_refused and VERSION_CONFLICT in codes(self.acknowledgements[-1].reasons)

    @property
    def rejections(self) -> tuple[Rejection, ...]:
        """The series that the operator refused wholly or in part, by the acknowledgement or the last confirmation."""
        if acknowledgement := self.acknowledgement:
            if verdict_of(acknowledgement) == FULLY_ACCEPTED:
                return ()
            return acknowledgement.rejections
        if not self.confirmations:
            return ()
        refused = [series for series in self.confirmations[-1].confirmed if SERIES_REFUSED in codes(series.reasons)]
        return tuple(Rejection(id=series.id, reasons=series.reasons) for series in refused)

    @property
    def refused_time(self) -> Sequence[Interval]:
        """The time that the acknowledgement refuses in every series, by accepting in part and naming no series."""
        acknowledgement = self.acknowledgement
        if acknowledgement is None or acknowledgement.rejections or verdict_of(acknowledgement) != PARTLY_ACCEPTED:
            return ()
        return [error.interval for error in acknowledgement.interval_errors]

    @property
    def rejected_ids(self) -> set[str]:
        """The identifications of the series that the operator refused, wholly or for some time."""
        if self.schedule and self.refused_time:
            return {series.id for series in self.schedule.series}
        return {rejection.id for rejection in self.rejections}

    def reasons(self, zone: tzinfo) -> Iterator[tuple[Reason, str | None]]:
        """Yields each reason for accepting or refusing it, with the identification of its series if it has one."""
        acknowledgement = self.acknowledgement
        if acknowledgement:
            yield from ((reason, None) for reason in _reasons_in(acknowledgement, zone))
        for rejection in acknowledgement.rejections if acknowledgement else self.rejections:
            yield from ((reason, rejection.id) for reason in _reasons_in(rejection, zone))


def _reasons_in(part: Acknowledgement | Rejection, zone: tzinfo) -> Iterator[Reason]:
    """Yields the reasons of an acknowledgement or a rejection, and then those of its intervals that add a new code.

    The text of a reason ends with the intervals that have its code.
    """
    of_intervals = [reason for error in part.interval_errors for reason in error.reasons]
    with_new_codes = [reason for reason in of_intervals if reason.code not in codes(part.reasons)]
    for code, text in dict.fromkeys([*part.reasons, *with_new_codes]):
        intervals = merged(error.interval for error in part.interval_errors if code in codes(error.reasons))
        when = ", ".join(interval_text(interval, zone) for interval in intervals)
        yield Reason(code, f"{text or ''} ({when})" if when else text)
