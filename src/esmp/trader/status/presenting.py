"""The entries of `status` for a terminal, for a program, and for a browser."""

import json
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import fields
from datetime import date, datetime
from decimal import Decimal
from functools import reduce
from itertools import groupby

from esmp.errors import printable
from esmp.model.curve import EXACT, ZERO, from_blocks
from esmp.model.series import Reason
from esmp.model.time import between, utc_text
from esmp.trader.status.comparison import Column, SeriesComparison
from esmp.trader.status.position import net_position
from esmp.trader.status.progress import ScheduleProgress
from esmp.trader.status.results import Status, progress_of
from esmp.views.reports import words
from esmp.views.reports.status import Cut, Plot, StatusEntry, Stretch, render

_ALL_IS_WELL = {"A01", "A06", "A85", "A88"}
# The power of ten that turns a unit into MW, or into MWh.
_POWER = {"MAW": 0, "KWT": -3, "A90": 3}
_ENERGY = {"MWH": 0, "KWH": -3, "GWH": 3}
_SHOWN_IN_TERMINAL = 12


def as_json(statuses: Sequence[Status]) -> str:
    def entry(status: Status) -> dict[str, object]:
        values = {field.name: getattr(status, field.name) for field in fields(status) if not field.name.startswith("_")}
        values["reasons"] = [{"code": one.code, "text": one.text, "series": one.series} for one in status.reasons]
        return values | {"differences": [row._asdict() for row in status.differences]}

    return json.dumps(list(map(entry, statuses)), indent=2, default=_json_text) + "\n"


def _json_text(value: Decimal | date) -> str:
    if isinstance(value, Decimal):
        return words.plain(value)
    return utc_text(value) if isinstance(value, datetime) else value.isoformat()


def as_text(statuses: Sequence[Status]) -> str:
    heads = ("Day", "Party", "Operator", "Process", "Sent", "Accepted", "State")
    rows = [(s.day, s.party, s.operator, s.process, s.sent_version, s.accepted_version, s.state) for s in statuses]
    lines = list(_table([heads, *rows], left=len(heads)))
    for status in statuses:
        details = list(_details(_entry(status)))
        if status.state == "mismatched" and not status.differences:
            details.append("No step of this party is known to differ: `esmp show` spells out each reply.")
        if details:
            lines += ["", f"{status.day or 'Day unknown'}, {status.party} at {status.operator}:"]
            lines += [f"  {line}" for line in details]
    return "".join(f"{printable(line)}\n" for line in lines)


def _details(entry: StatusEntry) -> Iterator[str]:
    yield from _first_of(entry.reasons)
    if entry.cuts:
        yield from _table([("Counterpart", "Steps", "MWh cut", "MWh added"), *entry.cuts], left=1)
        stretches = [
            (plot.series, words.interval_text(stretch.interval, entry.zone), *stretch.quantities)
            for plot in entry.plots
            for stretch in plot.stretches
        ]
        heads = ("Series", "Interval", "Sent", "Counterpart", "Confirmed")
        yield from _first_of(list(_table([heads, *stretches], left=2)))


def _first_of(lines: Sequence[str]) -> Iterator[str]:
    yield from lines[:_SHOWN_IN_TERMINAL]
    if len(lines) > _SHOWN_IN_TERMINAL:
        yield f"and {len(lines) - _SHOWN_IN_TERMINAL} more: see --json or --report"


def _table(rows: Sequence[Sequence[object]], left: int) -> Iterator[str]:
    """So many columns are set to the left, and the rest to the right."""
    texts = [[words.plain(v) if isinstance(v, Decimal) else "-" if v is None else str(v) for v in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*texts, strict=True)]
    for row in texts:
        cells = (text.ljust(widths[n]) if n < left else text.rjust(widths[n]) for n, text in enumerate(row))
        yield "  ".join(cells).rstrip()


def as_html(statuses: Sequence[Status]) -> str:
    return render([_entry(status, with_position=True) for status in statuses])


def _entry(status: Status, with_position: bool = False) -> StatusEntry:
    standing = progress_of(status)
    lines = [line for line in standing.lines if line.differing]
    return StatusEntry(
        facts=status,
        interval=standing.interval,
        zone=standing.profile.time_zone,
        reasons=[
            (f"{reason.series}: " if reason.series else "") + words.reason_text(Reason(reason.code, reason.text))
            for reason in status.reasons
            if reason not in _ALL_IS_WELL
        ],
        cuts=list(_cuts(lines)),
        plots=[_plot(line) for line in lines],
        positions=list(_positions(standing)) if with_position else [],
    )


def _cuts(lines: Sequence[SeriesComparison]) -> Iterator[Cut]:
    by_counterpart: dict[str, list[SeriesComparison]] = defaultdict(list)
    for line in lines:
        by_counterpart[line.counterpart or f"none ({line.series.id})"].append(line)
    for counterpart, own in by_counterpart.items():
        steps = len({line.edges[step] for line in own for step in line.differing})
        yield Cut(counterpart, steps, _megawatt_hours(own, cut=True), _megawatt_hours(own, cut=False))


def _megawatt_hours(lines: Sequence[SeriesComparison], *, cut: bool) -> Decimal | None:
    """What was taken from the quantities that were sent, or added to them. None where no step shows both."""
    amounts = []
    for line in lines:
        gaps = [
            (line.edges[step], line.edges[step + 1], _gap(sent, confirmed) if cut else _gap(confirmed, sent))
            for step in line.differing
            if (sent := line.sent[step]) is not None and (confirmed := line.confirmed[step]) is not None
        ]
        unit = line.series.unit
        if gaps and unit in _POWER:
            amounts.append(EXACT.scaleb(words.hours_times(from_blocks(gaps)), _POWER[unit]))
        elif gaps and unit in _ENERGY:
            amounts += [EXACT.scaleb(gap, _ENERGY[unit]) for _, _, gap in gaps]
    return EXACT.normalize(reduce(EXACT.add, amounts)) if amounts else None


def _gap(before: Decimal, after: Decimal) -> Decimal:
    """How much of `before` is gone. A signed quantity that changes its sign is gone altogether."""
    is_turned = (before < 0) != (after < 0)
    return before.copy_abs() if is_turned else max(EXACT.subtract(before.copy_abs(), after.copy_abs()), ZERO)


def _plot(line: SeriesComparison) -> Plot:
    columns = (line.sent, line.counterpart_sent, line.confirmed)
    stretches: list[Stretch] = []
    # Steps that follow each other have the same distance from their place in the list.
    for (_, quantities), run in groupby(enumerate(line.differing), lambda at: (at[1] - at[0], _at(columns, at[1]))):
        steps = [step for _, step in run]
        stretches.append(Stretch(between(line.edges[steps[0]], line.edges[steps[-1] + 1]), quantities))
    return Plot(line.series.id, line.counterpart, line.series.unit, line.edges, columns, stretches)


def _positions(standing: ScheduleProgress) -> Iterator[Plot]:
    for unit, (edges, sent, confirmed) in net_position(standing).items():
        columns = (sent, [None] * len(sent), confirmed)
        steps = [Stretch(between(*edges[step : step + 2]), _at(columns, step)) for step in range(len(sent))]
        yield Plot("Net position", None, unit, edges, columns, steps)


def _at(columns: Sequence[Column], step: int) -> tuple[Decimal | None, ...]:
    return tuple(column[step] for column in columns)
