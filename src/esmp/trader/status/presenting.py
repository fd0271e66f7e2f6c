"""Writes the entries of `esmp.status` as text for a terminal, as JSON for a program, and as HTML for a browser."""

import json
from collections.abc import Sequence
from dataclasses import fields
from datetime import date, datetime
from decimal import Decimal

from esmp.errors import printable
from esmp.model.time import utc_text
from esmp.trader.status.entries import entry_for
from esmp.trader.status.results import Status
from esmp.views.reports import words
from esmp.views.reports.status import StatusEntry, render

_MAX_TERMINAL_LINES = 12
"""How many lines the terminal shows of one schedule's reasons, and how many of its table of differences."""


def as_html(statuses: Sequence[Status]) -> str:
    """One page with each schedule's state, a chart of each series that differs, and the net position."""
    return render([entry_for(status, with_net_position=True) for status in statuses])


def as_json(statuses: Sequence[Status]) -> str:
    """A JSON list with one object for each schedule. Quantities are strings, so that no digit is lost."""
    objects = [_json_object(status) for status in statuses]
    return json.dumps(objects, indent=2, default=_json_string) + "\n"


def _json_object(status: Status) -> dict[str, object]:
    """The entry's public fields by name, with each reason and each difference as a dict too."""
    public_names = [field.name for field in fields(status) if not field.name.startswith("_")]
    values = {name: getattr(status, name) for name in public_names}
    values["reasons"] = [
        {"code": reason.code, "text": reason.text, "series": reason.series} for reason in status.reasons
    ]
    values["differences"] = [difference._asdict() for difference in status.differences]
    return values


def _json_string(value: Decimal | date) -> str:
    """The text for a value that JSON has no type for: a quantity in plain digits, a time in UTC, or a date."""
    if isinstance(value, Decimal):
        return words.plain(value)
    if isinstance(value, datetime):
        return utc_text(value)
    return value.isoformat()


def as_text(statuses: Sequence[Status]) -> str:
    """A table with one row for each schedule, followed by the details of each schedule that has any."""
    lines = _overview_table(statuses)
    for status in statuses:
        if details := _detail_lines(status):
            lines += ["", f"{status.day or 'Day unknown'}, {status.party} at {status.operator}:"]
            lines += [f"  {line}" for line in details]
    return "".join(f"{printable(line)}\n" for line in lines)


def _overview_table(statuses: Sequence[Status]) -> list[str]:
    """The lines of a table with each schedule's day, parties, process, versions and state."""
    heads = ("Day", "Party", "Operator", "Process", "Sent", "Accepted", "State")
    rows = []
    for status in statuses:
        versions = (status.sent_version, status.accepted_version)
        rows.append((status.day, status.party, status.operator, status.process, *versions, status.state))
    return _table_lines([heads, *rows], left_aligned=len(heads))


def _detail_lines(status: Status) -> list[str]:
    """One schedule's reasons, then its totals for each counterpart, and then the intervals that differ."""
    entry = entry_for(status, with_net_position=False)
    lines = _shortened(entry.reasons)
    if entry.cuts:
        lines += _table_lines([("Counterpart", "Steps", "MWh cut", "MWh added"), *entry.cuts], left_aligned=1)
        lines += _shortened(_differences_table(entry))
    if status.state == "mismatched" and not status.differences:
        lines.append("No step of this party is known to differ: `esmp show` spells out each reply.")
    return lines


def _differences_table(entry: StatusEntry) -> list[str]:
    """The lines of a table with the three quantities of each interval in which a series differs."""
    heads = ("Series", "Interval", "Sent", "Counterpart", "Confirmed")
    rows = []
    for plot in entry.plots:
        for stretch in plot.stretches:
            rows.append((plot.series, words.interval_text(stretch.interval, entry.zone), *stretch.quantities))
    return _table_lines([heads, *rows], left_aligned=2)


def _shortened(lines: Sequence[str]) -> list[str]:
    """As many of the lines as the terminal shows. If some are left out, one more line says how many."""
    shown = list(lines[:_MAX_TERMINAL_LINES])
    if left_out := len(lines) - len(shown):
        shown.append(f"and {left_out} more: see --json or --report")
    return shown


def _table_lines(rows: Sequence[Sequence[object]], left_aligned: int) -> list[str]:
    """Lays the rows out in columns. The first `left_aligned` columns are aligned to the left, the rest to the right."""
    text_rows = [list(map(_cell_text, row)) for row in rows]
    widths = [max(map(len, column)) for column in zip(*text_rows, strict=True)]
    lines = []
    for row in text_rows:
        cells = []
        for column, text in enumerate(row):
            align = str.ljust if column < left_aligned else str.rjust
            cells.append(align(text, widths[column]))
        lines.append("  ".join(cells).rstrip())
    return lines


def _cell_text(value: object) -> str:
    """A value as a table shows it: a dash if it is unknown, and a quantity in plain digits."""
    if value is None:
        return "-"
    if isinstance(value, Decimal):
        return words.plain(value)
    return str(value)
