"""What `status` hands back: one entry for each schedule."""

from dataclasses import dataclass, field
from datetime import date, datetime
from decimal import Decimal
from typing import NamedTuple, Self

from esmp.model.time import from_tick
from esmp.support.clock import Clock, read_clock
from esmp.trader.draft import Draft
from esmp.trader.status.adopting import adopt
from esmp.trader.status.progress import ScheduleProgress, State


class Difference(NamedTuple):
    """One step of one series, in UTC. What is not known is None."""

    series: str
    counterpart: str | None
    start: datetime
    end: datetime
    sent: Decimal | None
    counterpart_sent: Decimal | None
    confirmed: Decimal | None


class StatusReason(str):
    """A reason in a reply. It equals its `code`, and carries its `text` and the `series` that it is about."""

    text: str | None
    series: str | None

    def __new__(cls, code: str, text: str | None = None, series: str | None = None) -> Self:
        reason = super().__new__(cls, code)
        reason.text, reason.series = text, series
        return reason

    @property
    def code(self) -> str:
        return str(self)


@dataclass(frozen=True)
class Status:
    """One schedule, and what its operator has said of it."""

    party: str
    operator: str
    day: date | None
    process: str | None
    sent_version: int | None
    accepted_version: int | None
    reasons: list[StatusReason]
    state: State
    differences: list[Difference] = field(repr=False)
    _standing: ScheduleProgress = field(repr=False, compare=False)

    def adopt(self, *, clock: Clock = None) -> Draft:
        """The next version, with the counterpart's values where the two differ, or else the confirmed ones."""
        return adopt(self._standing, read_clock(clock).replace(microsecond=0))


def status_of(standing: ScheduleProgress) -> Status:
    history = standing.history
    process = history.schedules[-1].process_type if history.schedules else history.process
    reasons = dict.fromkeys((_plain(r.code), r.text and r.text.strip(), series) for r, series in standing.reasons())
    return Status(
        party=_plain(history.party),
        operator=_plain(history.operator),
        day=standing.day,
        process=process and _plain(process),
        sent_version=standing.latest.version,
        accepted_version=standing.answered.version,
        reasons=[StatusReason(*reason) for reason in reasons],
        state=standing.state,
        differences=[
            Difference(
                line.series.id,
                line.counterpart,
                from_tick(line.edges[step]),
                from_tick(line.edges[step + 1]),
                line.sent[step],
                line.counterpart_sent[step],
                line.confirmed[step],
            )
            for line in standing.lines
            for step in line.differing
        ],
        _standing=standing,
    )


def progress_of(status: Status) -> ScheduleProgress:
    """For the views, which draw more than the steps that differ."""
    return status._standing


def _plain(code: str) -> str:
    """Data frames and JSON take a plain str better than a code list's member."""
    return str.__str__(code)
