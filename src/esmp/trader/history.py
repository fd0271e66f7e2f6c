"""One schedule through its day: each version that was sent, the replies to it, and what is in force."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from datetime import datetime
from operator import attrgetter

from esmp.core.rules.intraday import day_ahead_positions, follows_day_ahead
from esmp.core.rules.verdict import expected
from esmp.errors import warn
from esmp.model.documents import DAY_AHEAD, Acknowledgement, AnomalyReport, Confirmation, Rejection, Schedule
from esmp.model.profile import Profile
from esmp.model.reason_codes import FULLY_ACCEPTED, FULLY_REFUSED, PARTLY_ACCEPTED
from esmp.model.series import Reason
from esmp.model.time import Interval, merged
from esmp.trader.versions import Past

SERIES_REFUSED = "A20"
SERIES_ZEROED = "A21"
NO_COUNTERPART = "A28"
_VERSION_CONFLICT = "A51"


def codes(reasons: tuple[Reason, ...]) -> set[str]:
    return {reason.code for reason in reasons}


def verdict_of(acknowledgement: Acknowledgement) -> str:
    """Whatever does not say that something is accepted is a refusal."""
    said = codes(acknowledgement.reasons)
    if FULLY_REFUSED in said or not said & {FULLY_ACCEPTED, PARTLY_ACCEPTED}:
        return FULLY_REFUSED
    of_series = {code for rejection in acknowledgement.rejections for code in codes(rejection.reasons)}
    return PARTLY_ACCEPTED if PARTLY_ACCEPTED in said or of_series & {SERIES_REFUSED, SERIES_ZEROED} else FULLY_ACCEPTED


@dataclass(eq=False)
class SentVersion:
    """One document that went to the operator. Without a `schedule`, it is known only from the replies."""

    id: str | None
    version: int | None
    created: datetime | None = None
    schedule: Schedule | None = None
    acknowledgements: list[Acknowledgement] = field(default_factory=list)
    reports: list[AnomalyReport | Confirmation] = field(default_factory=list)
    """The oldest first."""

    @property
    def confirmations(self) -> list[Confirmation]:
        return [report for report in self.reports if isinstance(report, Confirmation)]

    @property
    def acknowledgement(self) -> Acknowledgement | None:
        """The last one counts, as some operators check in two stages. To refuse a second copy takes nothing back."""
        taken = [one for one in self.acknowledgements if verdict_of(one) != FULLY_REFUSED]
        if not taken:
            return next(reversed(self.acknowledgements), None)
        last = self.acknowledgements[-1]
        still_holds = _VERSION_CONFLICT in codes(last.reasons) or self.reports
        return taken[-1] if still_holds else last

    @property
    def is_accepted(self) -> bool:
        """Wholly or in part. An operator reports only on a version that it has accepted."""
        if self.acknowledgement:
            return verdict_of(self.acknowledgement) != FULLY_REFUSED
        return bool(self.reports)

    @property
    def is_refused(self) -> bool:
        """As a whole."""
        return bool(self.acknowledgements) and not self.is_accepted

    @property
    def rejections(self) -> tuple[Rejection, ...]:
        if self.acknowledgement:
            return () if verdict_of(self.acknowledgement) == FULLY_ACCEPTED else self.acknowledgement.rejections
        told = self.confirmations[-1].confirmed if self.confirmations else ()
        return tuple(Rejection(id=one.id, reasons=one.reasons) for one in told if SERIES_REFUSED in codes(one.reasons))

    @property
    def came_too_late(self) -> bool:
        """It was refused because its version had been accepted already."""
        return self.is_refused and _VERSION_CONFLICT in codes(self.acknowledgements[-1].reasons)


@dataclass(eq=False)
class History:
    operator: str
    sender: str
    party: str
    interval: Interval | None
    """None if only acknowledgements are at hand, which do not name it."""
    process: str | None
    sendings: list[SentVersion] = field(default_factory=list)
    day_ahead: Schedule | None = None
    """What is in force in the day-ahead process, if this is the intraday total that follows it."""

    def put_in_order(self) -> None:
        """By version. But a new attempt under an old number is the latest, so that its refusal is not missed."""
        self.sendings.sort(key=lambda one: (one.version or 0, one.came_too_late, not one.is_refused))
        dated = sorted((one for one in self.sendings if one.created), key=_time)
        if len(dated) > 1 and _time(dated[-1]) > _time(dated[-2]) and not dated[-1].is_accepted:
            newest = dated[-1]
            # A higher version that only its replies show may be newer still.
            if all(one.created for one in self.sendings[self.sendings.index(newest) :]):
                self.sendings.sort(key=lambda one: one is newest)

    @property
    def schedules(self) -> tuple[Schedule, ...]:
        return tuple(sending.schedule for sending in self.sendings if sending.schedule)

    @property
    def accepted(self) -> SentVersion | None:
        return next((sending for sending in reversed(self.sendings) if sending.is_accepted), None)

    def in_force(self, expecting: Profile | None = None) -> Schedule | None:
        """As far as the versions at hand show it. With a profile, an unanswered one counts as its rules say."""
        held = None
        for sending in self.sendings:
            if sending.schedule and sending.is_accepted:
                held = _after(sending.schedule, sending.rejections, held, self.day_ahead)
            elif sending.schedule and expecting and not sending.is_refused:
                held = expected(sending.schedule, held, expecting) or held or sending.schedule
        return held

    def past(self, profile: Profile) -> Past | None:
        named = [sending for sending in self.sendings if sending.id]
        if not named:
            return None
        in_force, accepted = self.in_force(expecting=profile), self.accepted
        is_missing = accepted and accepted.id and not accepted.schedule
        is_certain = not (accepted and is_missing and (not in_force or in_force.version <= (accepted.version or 0)))
        if accepted and not is_certain:
            warn(f"version {accepted.version} was accepted and is not at hand, so every series counts as changed")
        identification = (accepted and accepted.id) or (in_force and in_force.id) or named[-1].id or ""
        return Past(identification, max(one.version or 1 for one in named), self.schedules, in_force, is_certain)


def day_ahead_of(total: History, others: Iterable[History], profile: Profile) -> Schedule | None:
    if not follows_day_ahead(total.process, profile):
        return None
    same = attrgetter("operator", "sender", "party", "interval")
    ahead = (one for one in others if same(one) == same(total) and one.process == DAY_AHEAD)
    return next((one.in_force(expecting=profile) for one in ahead), None)


def _time(sending: SentVersion) -> float:
    return sending.created.timestamp() if sending.created else 0


def _after(
    schedule: Schedule, rejections: tuple[Rejection, ...], before: Schedule | None, day_ahead: Schedule | None
) -> Schedule:
    """A refused series stays as it was, and a mended one has its faulty intervals zeroed."""
    earlier = {series.id: series for series in before.series} if before else {}
    faults = {rejection.id: rejection for rejection in rejections}
    earlier |= day_ahead_positions(schedule, faults, before, day_ahead)
    standing = []
    for series in schedule.series:
        if (fault := faults.get(series.id)) is None:
            standing.append(series)
        elif SERIES_ZEROED in codes(fault.reasons):
            standing.append(replace(series, zeroed=merged(error.interval for error in fault.interval_errors)))
        elif series.id in earlier:
            standing.append(earlier.pop(series.id))
    return replace(schedule, series=tuple(standing))
