"""Writes the entries of `esmp.status` as text for a terminal, and as JSON for a program."""

import json
from collections.abc import Iterable, Sequence
from dataclasses import fields
from datetime import date, datetime
from decimal import Decimal
from typing import Any

from esmp.errors import printable
from esmp.model.time import utc_text
from esmp.views.reports import words
from esmp.views.status.entries import StatusEntry

_MAX_TERMINAL_LINES = 12
"""How many lines the terminal shows of one schedule's reasons, and how many of its table of differences."""


def as_json(statuses: Iterable[Any]) -> str:
    """A JSON list with one object for each `esmp.Status`. Quantities are strings, so that no digit is lost."""
    objects = [_json_object(status) for status in statuses]
    return json.dumps(objects, indent=2, default=_json_string) + "\n"


def _json_object(status: Any) -> dict[str, object]:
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


def as_text(entries: Sequence[StatusEntry]) -> str:
    """A table with one row for each schedule, followed by the details of each schedule that has any."""
    overview: list[Sequence[object]] = [("Day", "Party", "Operator", "Process", "Sent", "Accepted", "State")]
    all_details = []
    for entry in entries:
        status = entry.status
        versions = (status.sent_version, status.accepted_version)
        overview.append((status.day, status.party, status.operator, status.process, *versions, status.state))
        if details := _detail_lines(entry):
            all_details += ["", f"{status.day or 'Day unknown'}, {status.party} at {status.operator}:"]
            all_details += [f"  {line}" for line in details]
    lines = _table_lines(overview, left_aligned=len(overview[0])) + all_details
    return "".join(f"{printable(line)}\n" for line in lines)


def _detail_lines(entry: StatusEntry) -> list[str]:
    """One schedule's reasons, then its totals for each counterpart, and then the intervals that differ."""
    lines = _shortened(entry.reasons())
    if entry.plots:
        lines += _table_lines([("Counterpart", "Steps", "MWh cut", "MWh added"), *entry.totals()], left_aligned=1)
        rows: list[Sequence[object]] = [("Series", "Interval", "Sent", "Counterpart", "Confirmed")]
        for plot in entry.plots:
            for interval, quantities in plot.differences():
                rows.append((plot.series, words.interval_text(interval, entry.zone), *quantities))
        lines += _shortened(_table_lines(rows, left_aligned=2))
    elif entry.status.state == "mismatched":
        lines.append("No step of this party is known to differ: `esmp show` spells out each reply.")
    return lines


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
