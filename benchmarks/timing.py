"""Times two pieces of work side by side, and prints their ratio."""

import gc
import os
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path

from lxml import etree

Work = Callable[[], object]

ESMP = [sys.executable, "-m", "esmp"]
XSD = etree.XMLSchema(file=Path(os.environ["ESMP_REFERENCE"]) / "esmp-xsd" / "iec62325-451-2-schedule_v5_2.xsd")

# A child's peak memory starts from its parent's, so a small process stands between.
_PEAK = (
    "import resource, subprocess, sys; subprocess.run(sys.argv[1:], check=True, capture_output=True);"
    "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
)


def seconds(work: Work) -> float:
    """Includes freeing the result, for both sides alike."""
    gc.collect()
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def side_by_side(ours: Work, theirs: Work, rounds: int = 5) -> tuple[float, float]:
    """The best of several rounds, taken in turns so that both meet the same machine."""
    mine, others = zip(*((seconds(ours), seconds(theirs)) for _ in range(rounds)), strict=True)
    return min(mine), min(others)


def row(work: str, ours: float, theirs: float, *, faster: float = 0, within: float = 0) -> None:
    if faster:
        ratio, target, met = f"{theirs / ours:.1f} times as fast", f"at least {faster}", theirs / ours >= faster
    else:
        ratio, target, met = f"{ours / theirs:.3g} times its time", f"at most {within}", ours / theirs <= within
    print(f"| {work} | {ours:.2f} s | {theirs:.2f} s | {ratio} | {target} | {'met' if met else 'MISSED'} |", flush=True)


def peak_megabytes(*command: str | Path) -> float:
    return int(subprocess.run([sys.executable, "-c", _PEAK, *command], check=True, capture_output=True).stdout) / 976.6


def validate(data: bytes) -> None:
    XSD.assertValid(etree.fromstring(data))
