"""A large day, as its operator runs it."""

import tempfile
from pathlib import Path

from benchmarks import workloads
from benchmarks.timing import ESMP, peak_megabytes, row, side_by_side, validate


def day(scratch: Path) -> None:
    files, peaks = workloads.large_day(scratch / "day"), []

    def ours() -> None:
        with tempfile.TemporaryDirectory(dir=scratch) as out:
            peaks.append(peak_megabytes(*ESMP, "confirm", scratch / "day", "--final", "--out", out))

    def theirs() -> None:
        for file in files:
            validate(file.read_bytes())

    row("`esmp confirm --final` on a large day", *side_by_side(ours, theirs, 2), within=8)
    print(f"| its peak memory | {max(peaks):.0f} MB | | | under 1,000 | {'met' if max(peaks) < 1000 else 'MISSED'} |")


BENCHMARKS = (day,)
