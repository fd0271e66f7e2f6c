"""What `esmp.status` returns: one entry for each schedule."""

from dataclasses import dataclass, field
from datetime import date, datetime
from decimal import Decimal
from typing import NamedTuple, Self

from esmp.model.time import from_tick
from esmp.support.clock import Clock, read_clock
from esmp.trader.draft import Draft
from esmp.trader.history import History
from esmp.trader.status.adopting import adopt
from esmp.trader.status.comparison import SeriesComparison
from esmp.trader.status.progress import ScheduleProgress, State


class Difference(NamedTuple):
    """One step of one series in which the quantities differ. Times are in UTC, and what is not known is None."""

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
        """Makes the string of the code, and attaches the text and the series to it."""
        reason = super().__new__(cls, code)
        reason.text = text
        reason.series = series
        return reason

    @property
    def code(self) -> str:
        """The reason code as a plain string, such as A09."""
        return str(self)


@dataclass(frozen=True)
class Status:
    """One schedule, and what its operator has said of it. What no document at hand shows is None."""

    party: str
    operator: str
    day: date | None
    process: str | None
    sent_version: int | None
    accepted_version: int | None
    reasons: list[StatusReason]
    state: State
    differences: list[Difference] = field(repr=False)
    _progress: ScheduleProgress = field(repr=False, compare=False)

    def adopt(self, *, clock: Clock = None) -> Draft:
        """Builds the next version, with the counterpart's values where the two differ, or else the confirmed ones."""
        now = read_clock(clock).replace(microsecond=0)
        return adopt(self._progress, now)


def status_of(progress: ScheduleProgress) -> Status:
    """The entry that `esmp.status` gives for one schedule."""
    history = progress.history
    return Status(
        party=_plain_str(history.party),
        operator=_plain_str(history.operator),
        day=progress.day,
        process=_process_of(history),
        sent_version=progress.last_sent.version,
        accepted_version=progress.last_accepted.version,
        reasons=_distinct_reasons(progress),
        state=progress.state,
        differences=[difference for comparison in progress.comparisons for difference in _differences_in(comparison)],
        _progress=progress,
    )


def progress_of(status: Status) -> ScheduleProgress:
    """All that was worked out for an entry. The views need it, because they draw more than the steps that differ."""
    return status._progress


def _process_of(history: History) -> str | None:
    """The process type of the last schedule at hand, or else the one that the replies name."""
    process = history.schedules[-1].process_type if history.schedules else history.process
    return None if process is None else _plain_str(process)


def _distinct_reasons(progress: ScheduleProgress) -> list[StatusReason]:
    """The reasons in the replies, in their order. One with the same code, text and series as an earlier is left out."""
    distinct = {}
    for reason, series_id in progress.reasons():
        code = _plain_str(reason.code)
        text = None if reason.text is None else reason.text.strip()
        distinct[code, text, series_id] = StatusReason(code, text, series_id)
    return list(distinct.values())


def _differences_in(comparison: SeriesComparison) -> list[Difference]:
    """One row for each step of the series in which the quantities differ."""
    return [
        Difference(
            series=comparison.series.id,
            counterpart=comparison.counterpart,
            start=from_tick(comparison.edges[step]),
            end=from_tick(comparison.edges[step + 1]),
            sent=comparison.sent[step],
            counterpart_sent=comparison.counterpart_sent[step],
            confirmed=comparison.confirmed[step],
        )
        for step in comparison.differing_steps
    ]


def _plain_str(code: str) -> str:
    """The text of an identifier or of a code list's member as an exact `str`, which data frames and JSON take best."""
    return str.__str__(code)
