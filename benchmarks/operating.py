"""A large day, as its operator runs it."""

import subprocess
import tempfile
import time
from pathlib import Path
from typing import Literal

import esmp
from benchmarks import workloads
from benchmarks.timing import ESMP, peak_megabytes, row, seconds, side_by_side, validate


def _confirmed(scratch: Path, mismatch_every: int) -> tuple[float, float, float]:
    """Our time, lxml's, and our peak memory."""
    files, peaks = workloads.large_day(scratch / "day", mismatch_every=mismatch_every), []

    def ours() -> None:
        out = tempfile.mkdtemp(dir=scratch)
        peaks.append(peak_megabytes(*ESMP, "confirm", scratch / "day", "--final", "--out", out))

    def theirs() -> None:
        for file in files:
            validate(file.read_bytes())

    return *side_by_side(ours, theirs, 2), max(peaks)


def _limit(work: str, measured: str, target: str, met: bool) -> None:
    print(f"| {work} | {measured} | | | {target} | {'met' if met else 'MISSED'} |", flush=True)


def day(scratch: Path) -> None:
    ours, theirs, peak = _confirmed(scratch, 20)
    row("`esmp confirm --final` on a large day", ours, theirs, within=3)
    _limit("its peak memory", f"{peak:.0f} MB", "at most 300", peak <= 300)


def differing(scratch: Path) -> None:
    ours, theirs, _ = _confirmed(scratch, 1)
    row("the same when every trade differs", ours, theirs, within=6)


def _next_version(schedule: Path, folder: Path) -> Path:
    """Writes a schedule's second version, in which its first trade has another first quantity."""
    data = schedule.read_bytes().replace(b"<revisionNumber>1<", b"<revisionNumber>2<")
    data = data.replace(b"<version>1<", b"<version>2<", 1).replace(b"<quantity>", b"<quantity>1", 1)
    path = folder / f"changed-{schedule.name}"
    path.write_bytes(data)
    return path


def _one_change(scratch: Path, first_stage: Literal["intermediate", "firm"], first_run: str) -> None:
    files, ledger = workloads.large_day(scratch / "day", parties=250), scratch / "day.db"

    def poll(source: Path) -> float:
        """Times a new operator, which has nothing but the ledger."""
        start = time.perf_counter()
        outcome = esmp.Operator(ledger=ledger).confirm(sources=source, changes_only=True)
        assert any(reply.kind == "confirmation" for reply in outcome.replies)
        return time.perf_counter() - start

    first = seconds(lambda: esmp.Operator(ledger=ledger).confirm(sources=scratch / "day", stage=first_stage))
    again = min(poll(_next_version(file, scratch)) for file in files[:5])
    row(f"one changed schedule among 250 parties, beside {first_run}", again, first, within=0.05)


def one_change(scratch: Path) -> None:
    _one_change(scratch, "intermediate", "the first run")


def one_change_when_firm(scratch: Path) -> None:
    _one_change(scratch, "firm", "the firm run before it")


def running(scratch: Path) -> None:
    files, ledger = workloads.large_day(scratch / "day"), scratch / "day.db"
    command = [*ESMP, "confirm", "--ledger", str(ledger), "--out", str(scratch / "out")]

    def run(*arguments: str | Path) -> None:
        subprocess.run([*command, *arguments], check=True, capture_output=True)

    def changed(party: int) -> Path:
        return _next_version(files[party], scratch)

    first = seconds(lambda: run(scratch / "day"))
    again = min(seconds(lambda path=path: run(path, "--changes-only")) for path in map(changed, (0, 1, 2)))  # type: ignore[misc]
    row("one changed schedule on its ledger, `--changes-only`, beside the first run", again, first, within=0.1)

    waits = []
    with subprocess.Popen(command, stderr=subprocess.DEVNULL) as settling:
        for party in range(3, len(files)):
            if settling.poll() is not None:
                break
            path, start = changed(party), time.perf_counter()
            assert esmp.acknowledge(path, ledger=ledger).accepted
            waits.append(time.perf_counter() - start)
            time.sleep(0.1)
    assert settling.returncode == 0
    work = f"the slowest of {len(waits)} acknowledgements while an intermediate run settles"
    _limit(work, f"{max(waits):.2f} s", "under 1 s", max(waits) < 1)


BENCHMARKS = (day, differing, one_change, one_change_when_firm, running)
