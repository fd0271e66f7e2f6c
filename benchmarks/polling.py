"""A poll costs what has changed, however much came before it."""

import subprocess
import time
from datetime import date, timedelta
from pathlib import Path

import esmp
from benchmarks import workloads
from benchmarks.timing import ESMP, Work, row, side_by_side

_PARTIES = 10
_FIRST_DAY = date(2026, 1, 15)


def _moved(schedule: bytes, days: int) -> bytes:
    """Returns a schedule of the first day, for a day that much later."""
    day = _FIRST_DAY + timedelta(days=days)
    interval = f"<start>{day - timedelta(days=1)}T23:00Z</start><end>{day}T23:00Z</end>"
    return schedule.replace(b"<start>2026-01-14T23:00Z</start><end>2026-01-15T23:00Z</end>", interval.encode())


def _idle_poll(folder: Path, schedules: list[Path], days: int) -> Work:
    """Fills an inbox with some days of schedules, answers them, and returns a poll. Every day stays open."""
    inbox, ledger, replies = folder / "inbox", folder / "ledger.db", folder / "replies"
    inbox.mkdir(parents=True)
    for number in range(days):
        for schedule in schedules:
            (inbox / f"{number}-{schedule.name}").write_bytes(_moved(schedule.read_bytes(), number))
    outcome = esmp.confirm(inbox, ledger=ledger, received_at="file")
    assert sum(receipt.accepted for receipt in outcome.receipts) == days * len(schedules)
    options = ["--ledger", str(ledger), "--out", str(replies), "--changes-only", "--received-at", "file"]

    def poll() -> None:
        subprocess.run([*ESMP, "confirm", str(inbox), *options], check=True, capture_output=True)
        assert not replies.exists()

    return poll


def polling(scratch: Path) -> None:
    # The files of ten parties out of a market of 50, so most of their trades lack a counterpart.
    schedules = workloads.large_day(scratch / "day", parties=50)[:_PARTIES]
    many, one = side_by_side(_idle_poll(scratch / "40", schedules, 40), _idle_poll(scratch / "1", schedules, 1))
    row("an idle poll of an inbox with 40 days of files, beside one with a day's", many, one, within=5)


def _poll_after(versions: int, ledger: Path) -> float:
    """Times a poll once a schedule with ten series has changed, and been polled, so often since a firm run."""
    first = workloads.one_schedule(10)
    esmp.Operator(ledger=ledger).confirm(sources=[first, *workloads.counterparts(10)], stage="firm")
    times = []
    for version in range(2, versions + 3):
        data = first.replace(b"<revisionNumber>1<", b"<revisionNumber>%d<" % version)
        data = data.replace(b"<version>1<", b"<version>%d<" % version)
        data = data.replace(b"<position>1</position><quantity>", b"<position>1</position><quantity>%d" % version)
        start = time.perf_counter()
        outcome = esmp.Operator(ledger=ledger).confirm(sources=data, changes_only=True)
        times.append(time.perf_counter() - start)
        assert outcome.receipts[0].accepted and len(outcome.replies) > 10
    return min(times[-3:])


def many_versions(scratch: Path) -> None:
    many, few = _poll_after(200, scratch / "many.db"), _poll_after(10, scratch / "few.db")
    row("a poll after 200 versions since a firm run, beside one after 10", many, few, within=2)


BENCHMARKS = (polling, many_versions)
