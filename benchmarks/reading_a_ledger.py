"""`status` for one day, on a ledger that holds many."""

from datetime import date, timedelta
from pathlib import Path

import esmp
from benchmarks import workloads
from benchmarks.timing import row, side_by_side

_DAY = date(2026, 1, 15)
_PARTIES = 6


def _moved(schedule: bytes, days_later: int) -> bytes:
    """The same schedule, under the same identification, for another day."""
    interval = "<start>{}T23:00Z</start><end>{}T23:00Z</end>"
    day = _DAY + timedelta(days=days_later)
    old, new = (interval.format(end - timedelta(days=1), end).encode() for end in (_DAY, day))
    return schedule.replace(old, new)


def _ledger(path: Path, schedules: list[bytes], days_later: range) -> Path:
    """A ledger in which each of these days is closed."""
    for offset in days_later:
        esmp.confirm([_moved(schedule, offset) for schedule in schedules], ledger=path, final=True)
    return path


def status_of_a_day(scratch: Path) -> None:
    files = workloads.large_day(scratch / "day", parties=41)[:_PARTIES]
    schedules = [file.read_bytes() for file in files]
    many = _ledger(scratch / "many.db", schedules, range(-20, 20))
    single = _ledger(scratch / "single.db", schedules, range(1))
    entries = esmp.status(ledger=many, day=_DAY)
    assert [(entry.day, entry.state) for entry in entries] == [(_DAY, "final")] * _PARTIES
    times = side_by_side(lambda: esmp.status(ledger=many, day=_DAY), lambda: esmp.status(ledger=single, day=_DAY))
    row("`status` for one day on a ledger of 40 days, beside the same on a ledger of one", *times, within=1.5)


BENCHMARKS = (status_of_a_day,)
