"""What `esmp.status` returns: one entry for each schedule."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date, datetime
from decimal import Decimal
from typing import NamedTuple, Self

from esmp.errors import EsmpError, quoted, warn
from esmp.model.time import from_tick
from esmp.support.clock import Clock, read_clock
from esmp.trader.building.draft import Draft
from esmp.trader.history.comparison import SeriesComparison
from esmp.trader.history.history import History
from esmp.trader.status.adopting import adopt
from esmp.trader.status.progress import ScheduleProgress, State


class Difference(NamedTuple):
    """One step of one series in which a party, its counterpart and the operator do not have the same quantity.

    The quantities are in the unit of the series. One that no document shows is None.

    Attributes:
        series: The identification of the series. If the party sent none for this trade, it is the one in the reply.
        counterpart: The other party of the trade. None for production and consumption.
        start: The start of the step, in UTC.
        end: The end of the step, in UTC.
        sent: What the party sent. It is zero if its schedule lacks the series.
        counterpart_sent: What the counterpart sent, as an anomaly report shows it. None if it sent no such series.
        confirmed: What the operator confirmed.
    """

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
    """Where one schedule stands with its operator, as `esmp.status` returns it. What no document shows is None.

    Attributes:
        party: The code of the party whose schedule it is.
        operator: The code of the operator that it was sent to.
        day: The delivery day. An acknowledgement alone does not name it.
        process: The process type, such as A01.
        sent_version: The version that was sent last.
        accepted_version: The last version that the operator accepted, wholly or in part.
        reasons: The reasons in the replies that still hold. Each equals its `code`, and has a `text` and a `series`.
        state: "unanswered", "refused", "accepted", "mismatched", "confirmed" or "final".
        differences: One row for each step of each series that differs.
    """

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

    def adopt(self, counterparts: str | Iterable[str] | None = None, *, clock: Clock = None) -> Draft:
        """Builds the next version from the last one sent, and changes a step only for a reason about that step.

        The reasons are, in order: its time is final or its gate has closed; the operator or a capacity right set its
        value; the counterpart sent another value.

        Args:
            counterparts: The codes of the counterparts whose differences are adopted. By default all differences are.
                Late changes are undone in any series.
            clock: A function that gives the current time, which becomes the time of creation.

        Returns:
            The draft. Each changed series has a finding with the intervals, the MWh and the reason.

        Raises:
            EsmpError: If the last version that was sent is not among the files.
        """
        now = read_clock(clock).replace(microsecond=0)
        chosen = None if counterparts is None else _read_counterparts(counterparts, self._progress)
        return adopt(self._progress, now, chosen)


def _read_counterparts(counterparts: str | Iterable[str], progress: ScheduleProgress) -> set[str]:
    """The counterparts' codes as a set. Raises EsmpError for a code that is not a string.

    Warns of each code that no series has as its counterpart, because it may be mistyped.
    """
    is_list = isinstance(counterparts, Iterable) and not isinstance(counterparts, str)
    given = list(counterparts) if is_list else [counterparts]
    known = {comparison.counterpart for comparison in progress.comparisons}
    chosen = set()
    for code in given:
        if not isinstance(code, str):
            raise EsmpError(f"counterparts holds {quoted(code)}: give a list of parties' codes")
        if known and code not in known:
            warn(f"no series of this schedule or its replies has the counterpart {quoted(code)}")
        chosen.add(code)
    return chosen


def status_of(history: History) -> Status:
    """The entry that `esmp.status` gives for one schedule."""
    progress = ScheduleProgress(history)
    process = history.schedules[-1].process_type if history.schedules else history.process
    return Status(
        party=str(history.party),
        operator=str(history.operator),
        day=history.day,
        process=process and str(process),
        sent_version=progress.last_sent.version,
        accepted_version=history.last_accepted.version,
        reasons=_distinct_reasons(progress),
        state=progress.state,
        differences=[difference for comparison in progress.differing for difference in _differences_in(comparison)],
        _progress=progress,
    )


def progress_of(status: Status) -> ScheduleProgress:
    """All that was worked out for an entry. The views need it, because they draw more than the steps that differ."""
    return status._progress


def _distinct_reasons(progress: ScheduleProgress) -> list[StatusReason]:
    """The reasons in the replies, in their order. One with the same code, text and series as an earlier is left out."""
    distinct = {}
    for reason, series_id in progress.reasons():
        code = str(reason.code)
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
