"""The next version of a schedule, with the counterpart's values or else the confirmed ones."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import datetime
from decimal import Decimal
from itertools import zip_longest

from esmp.core.rules.book import Finding
from esmp.core.rules.changes import changes_in
from esmp.errors import EsmpError
from esmp.model.curve import Curve, common_grain, from_blocks, spliced, zeroed
from esmp.model.documents import Schedule
from esmp.model.periods import with_curve
from esmp.model.series import ENERGY_UNITS, TRADES, Period, Series, SeriesKey
from esmp.model.time import Interval, Resolution, between, shared, to_tick
from esmp.trader.draft import Draft, draft_of
from esmp.trader.energy import as_energy
from esmp.trader.sheets.schedule import USUAL_KEY
from esmp.trader.status.comparison import SeriesComparison
from esmp.trader.status.progress import ScheduleProgress
from esmp.trader.versions import cancelled, next_version, telling_names

_NOT_AT_HAND = "the last version that was sent is not among the files"
_FINAL = Finding("A57", "The final confirmation has been given, so expect a refusal.", severity="warn", rule="cut-off")
_PARTLY = Finding("A57", "The steps whose gate is not open stay as they were.", severity="warn", rule="gate")

Closed = Mapping[SeriesKey, Sequence[Interval]]
"""For each trade, the time that can no longer be changed."""


def adopt(standing: ScheduleProgress, now: datetime) -> Draft:
    sent = standing.latest.schedule
    if sent is None or (past := standing.history.past(standing.profile)) is None:
        raise EsmpError(f"{_NOT_AT_HAND}, so the next cannot be built: add it")
    header, day_ahead = replace(sent, created=now), standing.history.day_ahead
    schedule = next_version(header, adopted_series(standing, sent), past, telling_names)
    draft = draft_of(schedule, past.in_force, day_ahead, standing.profile)
    if in_time := _still_open(standing, sent, _behind_gates(schedule, draft.findings)):
        draft = draft_of(next_version(header, in_time, past, telling_names), past.in_force, day_ahead, standing.profile)
        draft = replace(draft, findings=(*draft.findings, _PARTLY))
    return replace(draft, findings=(*draft.findings, _FINAL)) if standing.state == "final" else draft


def _still_open(standing: ScheduleProgress, sent: Schedule, closed: Closed) -> list[Series] | None:
    """The series with only the open steps adopted. None if no gate is in the way, or no change is left."""
    if not closed:
        return None
    adopted = adopted_series(standing, sent, closed)
    return adopted if any(changes_in(new, old) for new, old in zip_longest(adopted, sent.series)) else None


def _behind_gates(schedule: Schedule, findings: Iterable[Finding]) -> Closed:
    trades = {series.id: series.key.trade for series in schedule.series}
    closed: dict[SeriesKey, list[Interval]] = defaultdict(list)
    for finding in findings:
        if finding.rule == "gate" and finding.severity == "reject" and finding.series:
            for way in (trades[finding.series], trades[finding.series].mirror):
                closed[way] += finding.intervals
    return closed


def obstacle(standing: ScheduleProgress) -> str | None:
    """Why there is no point in a next version."""
    sent = standing.latest.schedule
    if sent is None:
        return _NOT_AT_HAND
    if standing.state == "unanswered":
        return "the last version has no answer yet"
    return "the replies give no other values" if adopted_series(standing, sent) == list(sent.series) else None


def adopted_series(standing: ScheduleProgress, sent: Schedule, closed: Closed | None = None) -> list[Series]:
    all_series = list(sent.series)
    for line in standing.lines:
        late = (closed or {}).get(line.series.key.trade, ())
        adopted = _adopted_steps(line, standing, sent)
        if steps := [step for step in adopted if not (late and shared(late, [between(*step[:2])]))]:
            place = _place_of(line, all_series, sent)
            if line.series.unit in ENERGY_UNITS:
                all_series[place] = as_energy(all_series[place], line.series.unit, _resolution(line))
            taken = from_blocks(steps, common_grain(series.curve for series in (line.series, *line.sources)))
            spans = [between(start, end) for start, end, _ in steps]
            _put(all_series, place, spliced(all_series[place].curve, taken, spans))
            _clear_opposite(all_series, all_series[place], taken)
    return all_series


def _adopted_steps(
    line: SeriesComparison, standing: ScheduleProgress, schedule: Schedule
) -> Iterator[tuple[int, int, Decimal]]:
    first, last = map(to_tick, schedule.matching_period or schedule.interval)
    is_open = standing.state != "final"
    for step in line.differing:
        start, end = line.edges[step : step + 2]
        sent, theirs, confirmed = line.sent[step], line.counterpart_sent[step], line.confirmed[step]
        # Where the sides agree on more than their right, or after a partial cut-off, only the confirmed can hold.
        exceeds_right = theirs == sent and line.exceeds_right
        keeps_confirmed = theirs is None or exceeds_right or (is_open and standing.is_final(start))
        quantity = confirmed if keeps_confirmed else theirs
        if quantity is not None and first <= start and end <= last:
            yield start, end, quantity


def _place_of(line: SeriesComparison, all_series: list[Series], schedule: Schedule) -> int:
    """Adds an empty series for a trade that the party had not sent."""
    told = line.series
    key = told.key
    if not line.is_own and key.business_type in TRADES:
        key = replace(key.trade, aggregation=USUAL_KEY.aggregation)
    for place, series in enumerate(all_series):
        if series.key == key and (series.id == told.id or not line.is_own):
            return place
    frame = Period(schedule.interval, _resolution(line))
    new = Series(id=told.id if line.is_own else "", key=key, unit=told.unit, periods=(frame,))
    all_series.append(cancelled(new, schedule.interval))
    return len(all_series) - 1


def _resolution(line: SeriesComparison) -> Resolution:
    return next(period.resolution for series in (line.series, *line.sources) for period in series.periods)


def _put(all_series: list[Series], place: int, curve: Curve) -> None:
    if curve != all_series[place].curve:
        all_series[place] = with_curve(all_series[place], curve)


def _clear_opposite(all_series: list[Series], adopted: Series, taken: Curve) -> None:
    """A trade runs one way at a time."""
    opposite = adopted.key.trade.mirror
    if opposite.business_type not in TRADES or opposite == adopted.key.trade:
        return
    for place, series in enumerate(all_series):
        if series.key.trade == opposite:
            _put(all_series, place, zeroed(series.curve, taken.where(bool)))
